import type { Grammar } from "../grammar/index.ts";
import {
  type Attribute,
  type Dtd,
  EMPTY_DTD,
  type StartTag,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
} from "../xml/index.ts";

type Defaults = (tag: StartTag) => readonly Attribute[];

/** The topics of a map have one grammar and add nothing to it, so one table serves them all. */
const byGrammar = new WeakMap<Grammar, Defaults>();

/** Gives the attributes that an element has unless its tag says otherwise: the DTD's, then the grammar's. */
export function attributeDefaults(dtd: Dtd, grammar: Grammar | undefined): Defaults {
  if (!grammar || (grammar.schema.language !== "dtd" && dtd.attributes.size > 0))
    return tableOf(dtd, grammar);
  if (!byGrammar.has(grammar)) byGrammar.set(grammar, tableOf(EMPTY_DTD, grammar));
  return byGrammar.get(grammar)!;
}

function tableOf(dtd: Dtd, grammar: Grammar | undefined): Defaults {
  /** By namespace, then by name: a key made of both would be hashed anew at each call. */
  const known = new Map<string, Map<string, readonly Attribute[]>>();
  const collect = (tag: StartTag): readonly Attribute[] => {
    const fromGrammar = grammar?.attributeDefaults(tag) ?? [];
    if (grammar?.schema.language === "dtd") return fromGrammar;
    const declared = [...(dtd.attributes.get(tag.name)?.values() ?? [])].flatMap(({ name, defaultValue }) =>
      defaultValue === undefined ? [] : [attributeNamed(name, defaultValue)],
    );
    return [...declared, ...fromGrammar.filter(({ name }) => !declared.some((each) => each.name === name))];
  };
  return (tag) => {
    let byName = known.get(tag.namespace);
    if (!byName) known.set(tag.namespace, (byName = new Map()));
    let defaults = byName.get(tag.name);
    if (!defaults) byName.set(tag.name, (defaults = collect(tag)));
    return defaults;
  };
}

function attributeNamed(name: string, value: string): Attribute {
  const colon = name.indexOf(":");
  const prefix = name.slice(0, Math.max(colon, 0));
  const namespace = prefix === "xml" ? XML_NAMESPACE : (prefix || name) === "xmlns" ? XMLNS_NAMESPACE : "";
  return { name, prefix, localName: name.slice(colon + 1), namespace, value };
}
