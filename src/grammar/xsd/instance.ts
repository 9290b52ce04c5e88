import { type NamespaceScope, type StartTag, tokensOf } from "../../xml/index.ts";
import { resolveQName } from "../datatypes/index.ts";
import { nameKey } from "../names.ts";
import { testedAttributes } from "./assertions.ts";
import { derivationSteps, type ElementDeclaration, type TypeDefinition } from "./components.ts";
import { XSI_NAMESPACE } from "./schema-node.ts";
import { ANY_TYPE, ERROR_TYPE } from "./types.ts";

/** What a start tag makes of its element's declaration, through its `xsi` attributes and the type alternatives. */
export interface Assessment {
  readonly type: TypeDefinition;
  readonly nil: boolean;
  readonly errors: readonly string[];
}

const XSI_ATTRIBUTES = ["type", "nil", "schemaLocation", "noNamespaceSchemaLocation"];

function xsiAttribute(tag: StartTag, name: string): string | undefined {
  return tag.attributes.find(({ namespace, localName }) => namespace === XSI_NAMESPACE && localName === name)
    ?.value;
}

/** Whether the start tag may give its element another type than the declaration's, or make it nil. */
export function needsAssessing(tag: StartTag, declaration: ElementDeclaration | undefined): boolean {
  return (
    !!declaration?.type.abstract ||
    !!declaration?.alternatives.length ||
    tag.attributes.some(({ namespace }) => namespace === XSI_NAMESPACE)
  );
}

export function hasXsiType(tag: StartTag): boolean {
  return xsiAttribute(tag, "type") !== undefined;
}

/** The schema files that a root element names, that of its own namespace first. */
export function schemaLocations(root: StartTag): string[] {
  const words = tokensOf(xsiAttribute(root, "schemaLocation") ?? "");
  const hints = words.flatMap((href, index) =>
    index % 2 === 1 ? { namespace: words[index - 1], href } : [],
  );
  const href = xsiAttribute(root, "noNamespaceSchemaLocation")?.trim();
  if (href) hints.push({ namespace: "", href });
  const own = hints.filter(({ namespace }) => namespace === root.namespace);
  return [...new Set([...own, ...hints].map(({ href }) => href))];
}

/** An element that a wildcard lets in may have no `declaration`. `namedTypes` is keyed by `nameKey`. */
export function assess(
  tag: StartTag,
  scope: NamespaceScope,
  declaration: ElementDeclaration | undefined,
  namedTypes: ReadonlyMap<string, TypeDefinition>,
): Assessment {
  const errors = tag.attributes
    .filter(({ namespace, localName }) => namespace === XSI_NAMESPACE && !XSI_ATTRIBUTES.includes(localName))
    .map(({ name }) => `Attribute \`${name}\` is not allowed on \`${tag.name}\`.`);

  let type = declaration ? declaredType(tag, scope, declaration) : ANY_TYPE;
  if (type === ERROR_TYPE)
    errors.push(`The schema does not allow \`${tag.name}\` with the attributes that it has here.`);
  const typeName = xsiAttribute(tag, "type")?.trim();
  if (typeName !== undefined) {
    const name = resolveQName(typeName, scope);
    const chosen = name && namedTypes.get(nameKey(name));
    const refusal = chosen
      ? whyNotUsable(chosen, type, declaration?.block ?? [])
      : "the schema has no such type";
    if (refusal) errors.push(`\`${tag.name}\` cannot have the type \`${typeName}\`: ${refusal}.`);
    // Even a refused type says best what the writer meant the content to be.
    type = chosen ?? type;
  } else if (type.abstract) {
    errors.push(`\`${tag.name}\` needs an \`xsi:type\`, because its type \`${type.name}\` is abstract.`);
  }

  const nilText = xsiAttribute(tag, "nil")?.trim();
  if (nilText === undefined || !declaration) return { type, nil: false, errors };
  const nil = declaration.nillable && (nilText === "true" || nilText === "1");
  if (!declaration.nillable) errors.push(`\`xsi:nil\` is not allowed on \`${tag.name}\`.`);
  else if (!nil && nilText !== "false" && nilText !== "0") errors.push("`xsi:nil` must be true or false.");
  else if (nil && declaration.preset?.fixed)
    errors.push(`\`${tag.name}\` has a fixed value, so it cannot be nil.`);
  return { type, nil, errors };
}

/** A test that cannot be evaluated counts as false. */
function declaredType(
  tag: StartTag,
  scope: NamespaceScope,
  { type, alternatives }: ElementDeclaration,
): TypeDefinition {
  if (alternatives.length === 0) return type;
  const element = { tag, scope, attributes: testedAttributes(tag, scope), children: [] };
  return alternatives.find(({ test }) => !test || test.holds(element, [], scope) === true)?.type ?? type;
}

function whyNotUsable(
  chosen: TypeDefinition,
  declared: TypeDefinition,
  block: readonly string[],
): string | undefined {
  const steps = derivationSteps(chosen, declared);
  if (!steps)
    return `it does not derive from ${declared.name ? `\`${declared.name}\`` : "the element's own type"}`;
  const blocked = steps.find(
    ({ derivation }) => block.includes(derivation) || declared.block.includes(derivation),
  );
  if (blocked) return `the schema blocks types derived by ${blocked.derivation} here`;
  return chosen.abstract ? "it is abstract" : undefined;
}
