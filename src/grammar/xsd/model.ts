import { nameKey } from "../names.ts";
import type { AttributeUse, TypeDefinition } from "./components.ts";
import type { Definitions } from "./definitions.ts";
import { ElementReader } from "./elements.ts";
import { definedName, XSD_NAMESPACE } from "./schema-node.ts";
import { BUILT_IN_TYPES, TypeReader } from "./types.ts";

/** The global components of a schema. Maps are keyed by `nameKey`. */
export interface SchemaModel {
  readonly definitions: Definitions;
  readonly elements: ElementReader;
  readonly attributes: ReadonlyMap<string, AttributeUse>;
  /** All that `xsi:type` can name. */
  readonly namedTypes: ReadonlyMap<string, TypeDefinition>;
}

export function readModel(definitions: Definitions): SchemaModel {
  const types = new TypeReader(definitions);
  const namedTypes = new Map<string, TypeDefinition>();
  for (const node of definitions.all("type"))
    namedTypes.set(nameKey(definedName(node)), types.definition(node));
  for (const [localName, type] of BUILT_IN_TYPES)
    namedTypes.set(nameKey({ namespace: XSD_NAMESPACE, localName }), type);
  // A group that nothing uses is read only for its faults.
  for (const node of definitions.all("attributeGroup")) types.attributes.declaredIn(node);
  const attributes = definitions.all("attribute").map(types.attributes.use);
  return {
    definitions,
    elements: new ElementReader(definitions, types),
    attributes: new Map(attributes.map((use) => [nameKey(use.name), use])),
    namedTypes,
  };
}
