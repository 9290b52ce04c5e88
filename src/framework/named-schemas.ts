import { schemaLocations } from "../grammar/index.ts";
import { pseudoAttributes, type Sniffed } from "../xml/index.ts";

export interface XmlModel {
  readonly href: string;
  /** Only the file's Schematron rules are wanted, even if it is a grammar. */
  readonly isSchematron: boolean;
  readonly phase?: string;
}

/** The `xml-model` instructions. One in a `group` applies only when that group is asked for, so never. */
export function xmlModels({ instructions }: Sniffed): XmlModel[] {
  return instructions
    .filter(({ target }) => target === "xml-model")
    .map(({ data }) => pseudoAttributes(data))
    .flatMap(({ href, schematypens = "", group, phase }) =>
      href && !group
        ? { href, phase, isSchematron: /schematron/i.test(schematypens) || /\.sch$/i.test(href) }
        : [],
    );
}

/** Every schema that a document names for itself. */
export function namedSchemas(sniffed: Sniffed): string[] {
  const { doctype, root } = sniffed;
  return [
    ...(doctype?.systemId ? [doctype.systemId] : []),
    ...xmlModels(sniffed).map(({ href }) => href),
    ...(root ? schemaLocations(root) : []),
  ];
}
