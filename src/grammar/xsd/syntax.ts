import { isNCName, tokensOf } from "../../xml/index.ts";
import { fail, isGlobal, type SchemaNode, token } from "./schema-node.ts";

export const FACETS = tokensOf(`length minLength maxLength pattern enumeration whiteSpace totalDigits
  fractionDigits minInclusive minExclusive maxInclusive maxExclusive`);
export const MODEL_GROUPS = ["group", "all", "choice", "sequence"];

interface Rule {
  readonly attributes: readonly string[];
  readonly children: readonly string[];
  /** Of these children there may be one at most. */
  readonly single: readonly string[];
}

function rule(attributes: string, single = "", repeated = ""): Rule {
  return {
    attributes: tokensOf(`id ${attributes}`),
    children: tokensOf(`${single} ${repeated}`),
    single: tokensOf(single),
  };
}

const OCCURS = "minOccurs maxOccurs";
const MODEL = MODEL_GROUPS.join(" ");
const PARTICLES = "element any group choice sequence";
const ATTRIBUTES = "attribute attributeGroup anyAttribute";
const OF_TYPE = `${ATTRIBUTES} assert`;
const TEST = "test xpathDefaultNamespace";
const REDEFINABLE = "simpleType complexType group attributeGroup";

/** What each element of XML Schema may hold. `parent/name` takes precedence over `name`. */
const RULES = new Map<string, Rule>(
  Object.entries({
    schema: rule(
      "targetNamespace version elementFormDefault attributeFormDefault blockDefault finalDefault xpathDefaultNamespace",
      "",
      `include import redefine override element attribute notation ${REDEFINABLE}`,
    ),
    include: rule("schemaLocation"),
    import: rule("namespace schemaLocation"),
    redefine: rule("schemaLocation", "", REDEFINABLE),
    override: rule("schemaLocation", "", `element attribute notation ${REDEFINABLE}`),
    notation: rule("name public system"),
    element: rule(
      `name ref type substitutionGroup default fixed nillable abstract block final form ${OCCURS}`,
      "simpleType complexType",
      "alternative unique key keyref",
    ),
    attribute: rule("name ref type use default fixed form", "simpleType"),
    attributeGroup: rule("name ref", "", ATTRIBUTES),
    group: rule(`name ref ${OCCURS}`, "all choice sequence"),
    all: rule(OCCURS, "", "element"),
    choice: rule(OCCURS, "", PARTICLES),
    sequence: rule(OCCURS, "", PARTICLES),
    any: rule(`namespace processContents ${OCCURS}`),
    anyAttribute: rule("namespace processContents"),
    complexType: rule("name mixed abstract block final", `simpleContent complexContent ${MODEL}`, OF_TYPE),
    simpleContent: rule("", "restriction extension"),
    complexContent: rule("mixed", "restriction extension"),
    "simpleContent/restriction": rule("base", "simpleType", `${FACETS.join(" ")} assertion ${OF_TYPE}`),
    "simpleContent/extension": rule("base", "", OF_TYPE),
    "complexContent/restriction": rule("base", MODEL, OF_TYPE),
    "complexContent/extension": rule("base", MODEL, OF_TYPE),
    simpleType: rule("name final", "restriction list union"),
    restriction: rule("base", "simpleType", `${FACETS.join(" ")} assertion`),
    list: rule("itemType", "simpleType"),
    union: rule("memberTypes", "", "simpleType"),
    unique: rule("name", "selector", "field"),
    key: rule("name", "selector", "field"),
    keyref: rule("name refer", "selector", "field"),
    assert: rule(TEST),
    assertion: rule(TEST),
    alternative: rule(`${TEST} type`, "simpleType complexType"),
    selector: rule("xpath"),
    field: rule("xpath"),
    ...Object.fromEntries(FACETS.map((facet) => [facet, rule("value fixed")])),
  }),
);

/** The elements and attributes of version 1.1 that are not supported. */
const LACKING =
  tokensOf(`openContent defaultOpenContent explicitTimezone defaultAttributes defaultAttributesApply
  inheritable notNamespace notQName`);
const lacking = (name: string): string => `"${name}" is a part of XML Schema 1.1 that is not supported.`;
const EXCLUSIVE_ATTRIBUTES = [
  ["name", "ref"],
  ["type", "ref"],
  ["default", "fixed"],
] as const;

/** Refuses what would otherwise be silently ignored, such as a misspelt attribute. */
export function checkSyntax(node: SchemaNode): void {
  const { attributes, children, single } =
    RULES.get(`${node.parent?.name}/${node.name}`) ?? RULES.get(node.name)!;
  for (const name of node.attributes.keys()) {
    if (LACKING.includes(name)) fail(node, lacking(name));
    const misplaced = isGlobal(node) && ["ref", "use", "minOccurs", "maxOccurs"].includes(name);
    if (misplaced || !attributes.includes(name)) {
      fail(node, `The attribute "${name}" is not allowed on this ${node.name}.`);
    }
  }
  for (const [one, other] of EXCLUSIVE_ATTRIBUTES) {
    if (node.attributes.has(one) && node.attributes.has(other)) {
      fail(node, `This ${node.name} cannot have both "${one}" and "${other}".`);
    }
  }
  const name = token(node, "name");
  if (name !== undefined && !isNCName(name)) fail(node, `"${name}" is not a valid name.`);
  if (node.attributes.has("ref") && node.children.length > 0) {
    fail(node, `This ${node.name} refers to a definition, so it cannot hold one too.`);
  }

  let chosen: SchemaNode | undefined;
  for (const child of node.children) {
    if (LACKING.includes(child.name)) fail(child, lacking(child.name));
    if (!children.includes(child.name)) fail(child, `"${child.name}" is not allowed in "${node.name}".`);
    if (chosen && (single.includes(child.name) || chosen.name.endsWith("Content"))) {
      fail(child, `"${child.name}" is not allowed after "${chosen.name}".`);
    }
    if (single.includes(child.name)) chosen = child;
    checkSyntax(child);
  }
}
