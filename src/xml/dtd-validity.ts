import { isNCName, isNmtoken } from "./characters.ts";
import type { AttributeDeclaration, Dtd } from "./dtd.ts";
import type { Finding } from "./dtd-parser.ts";

type Declarations = Pick<Dtd, "elements" | "attributes" | "entities" | "notations">;

/** The validity constraints of XML 1.0 that declarations can break with no document at hand. */
export function* invalidDeclarations(dtd: Declarations): Generator<Finding> {
  for (const element of dtd.elements.values()) {
    const repeated = element.content.kind === "mixed" ? firstRepeated(element.content.names) : undefined;
    if (repeated)
      yield { place: element, message: `The content of \`${element.name}\` lists \`${repeated}\` twice.` };
  }
  for (const entity of dtd.entities.values()) {
    if (entity.notation !== undefined && !dtd.notations.has(entity.notation)) {
      yield { place: entity, message: `The notation \`${entity.notation}\` is not declared.` };
    }
  }
  for (const [element, list] of dtd.attributes) {
    const types = new Set<string>();
    for (const attribute of list.values()) {
      const { name, type } = attribute;
      const isSecond = (type === "ID" || type === "NOTATION") && types.has(type);
      types.add(type);
      const fault = isSecond ? `is its second of type ${type}` : attributeFault(attribute, element, dtd);
      if (fault) yield { place: attribute, message: `The attribute \`${name}\` of \`${element}\` ${fault}.` };
    }
  }
}

function attributeFault(
  attribute: AttributeDeclaration,
  element: string,
  dtd: Declarations,
): string | undefined {
  const { name, type, enumeration, defaultValue } = attribute;
  const repeated = enumeration && firstRepeated(enumeration);
  if (repeated) return `lists \`${repeated}\` twice`;
  if (type === "NOTATION") {
    if (dtd.elements.get(element)?.content.kind === "empty")
      return "names a notation, but the element is EMPTY";
    const unknown = enumeration?.find((notation) => !dtd.notations.has(notation));
    if (unknown) return `lists the notation \`${unknown}\`, which is not declared`;
  }
  if (name === "xml:space" && !enumeration?.every((value) => value === "default" || value === "preserve")) {
    return "must be a choice of `default` and `preserve`";
  }
  if (defaultValue === undefined) return undefined;
  if (type === "ID") return "is an ID, which cannot have a default";
  return suitsType(defaultValue, attribute)
    ? undefined
    : `has the default "${defaultValue}", which its type does not allow`;
}

function suitsType(value: string, { type, enumeration }: AttributeDeclaration): boolean {
  if (enumeration) return enumeration.includes(value);
  if (type === "CDATA") return true;
  const isList = type === "IDREFS" || type === "ENTITIES" || type === "NMTOKENS";
  return (isList ? value.split(" ") : [value]).every(type.startsWith("NMTOKEN") ? isNmtoken : isNCName);
}

function firstRepeated(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name).size);
}
