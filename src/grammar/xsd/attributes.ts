import type { SimpleType } from "../datatypes/index.ts";
import { nameKey } from "../names.ts";
import { type AttributeSet, type AttributeUse, readPreset } from "./components.ts";
import type { Definitions } from "./definitions.ts";
import {
  childNamed,
  definedName,
  fail,
  keyword,
  oncePerNode,
  required,
  type SchemaNode,
} from "./schema-node.ts";
import { allowsNamespace, combineWildcards, readWildcard } from "./wildcard.ts";

/** Reads attribute declarations and attribute groups. */
export class AttributeReader {
  constructor(
    private readonly definitions: Definitions,
    private readonly typeOf: (attribute: SchemaNode) => SimpleType,
  ) {}

  readonly use = oncePerNode((node): AttributeUse => {
    const use = keyword(node, "use", ["optional", "required", "prohibited"]) ?? "optional";
    if (use === "required" && node.attributes.has("default")) {
      fail(node, "A required attribute cannot have a default.");
    }
    const ref = node.attributes.get("ref");
    const global = ref === undefined ? undefined : this.use(this.definitions.resolve("attribute", node, ref));
    const type = global?.type ?? this.typeOf(node);
    return {
      name: global?.name ?? definedName(node),
      type,
      use,
      preset: global?.preset?.fixed ? global.preset : (readPreset(node, type) ?? global?.preset),
      documentation: node.documentation ?? global?.documentation,
      node,
    };
  });

  /** The attributes that a type, a derivation or an attribute group lists itself. */
  readonly declaredIn = oncePerNode((node): AttributeSet => {
    const uses = new Map<string, AttributeUse>();
    const own = childNamed(node, "anyAttribute");
    let wildcard = own && readWildcard(own);
    for (const child of node.children) {
      if (child.name === "attribute") addUse(uses, this.use(child));
      if (child.name !== "attributeGroup") continue;
      const group = this.declaredIn(
        this.definitions.resolve("attributeGroup", child, required(child, "ref")),
      );
      for (const use of group.uses.values()) addUse(uses, use);
      if (wildcard && group.wildcard) wildcard = combineWildcards("intersection", wildcard, group.wildcard);
      wildcard ??= group.wildcard;
    }
    return { uses, wildcard };
  });
}

export function extendAttributes(base: AttributeSet, own: AttributeSet): AttributeSet {
  const uses = new Map(base.uses);
  for (const use of own.uses.values()) if (use.use !== "prohibited") addUse(uses, use);
  const both = own.wildcard && base.wildcard && combineWildcards("union", own.wildcard, base.wildcard);
  return { uses, wildcard: both ?? own.wildcard ?? base.wildcard };
}

/** A restriction inherits the attributes that it does not mention, but never the wildcard. */
export function restrictAttributes(base: AttributeSet, own: AttributeSet): AttributeSet {
  const uses = new Map(base.uses);
  for (const [key, use] of own.uses) {
    const { namespace, localName } = use.name;
    if (base.uses.get(key)?.use === "required" && use.use !== "required") {
      fail(use.node, `The attribute "${localName}" is required in the base type, and must stay so.`);
    }
    if (use.use === "prohibited") uses.delete(key);
    else if (base.uses.has(key) || (base.wildcard && allowsNamespace(base.wildcard, namespace)))
      uses.set(key, use);
    else fail(use.node, `A restriction cannot add the attribute "${localName}", which its base type lacks.`);
  }
  return { uses, wildcard: own.wildcard };
}

/** Two routes to one declaration, as through two attribute groups, are no conflict. */
function addUse(uses: Map<string, AttributeUse>, use: AttributeUse): void {
  const key = nameKey(use.name);
  const earlier = uses.get(key);
  if (!earlier || earlier.use === "prohibited") uses.set(key, use);
  else if (use.use !== "prohibited" && earlier.name !== use.name) {
    fail(use.node, `The attribute "${use.name.localName}" is declared twice for one element.`);
  }
}
