import type { Grammar } from "../grammar/index.ts";
import { type Attribute, type Dtd, type StartTag, XML_NAMESPACE, XMLNS_NAMESPACE } from "../xml/index.ts";

/** Gives the attributes that an element has unless its tag says otherwise: the DTD's, then the grammar's. */
export function attributeDefaults(
  dtd: Dtd,
  grammar: Grammar | undefined,
): (tag: StartTag) => readonly Attribute[] {
  const known = new Map<string, readonly Attribute[]>();
  const collect = (tag: StartTag): readonly Attribute[] => {
    const fromGrammar = grammar?.attributeDefaults(tag) ?? [];
    if (grammar?.schema.language === "dtd") return fromGrammar;
    const declared = [...(dtd.attributes.get(tag.name)?.values() ?? [])].flatMap(({ name, defaultValue }) =>
      defaultValue === undefined ? [] : [attributeNamed(name, defaultValue)],
    );
    return [...declared, ...fromGrammar.filter(({ name }) => !declared.some((each) => each.name === name))];
  };
  return (tag) => {
    const key = `${tag.namespace} ${tag.name}`;
    if (!known.has(key)) known.set(key, collect(tag));
    return known.get(key)!;
  };
}

function attributeNamed(name: string, value: string): Attribute {
  const colon = name.indexOf(":");
  const prefix = name.slice(0, Math.max(colon, 0));
  const namespace = prefix === "xml" ? XML_NAMESPACE : (prefix || name) === "xmlns" ? XMLNS_NAMESPACE : "";
  return { name, prefix, localName: name.slice(colon + 1), namespace, value };
}
