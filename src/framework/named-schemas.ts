import { pseudoAttributes, type Sniffed } from "../xml/index.ts";

const XSI_NAMESPACE = "http://www.w3.org/2001/XMLSchema-instance";

export interface NamedSchema {
  readonly href: string;
  readonly by: "xml-model" | "xsi";
  readonly isSchematron: boolean;
}

/** The schemas that a document names for itself, other than by its DOCTYPE. */
export function namedSchemas({ instructions, root }: Sniffed): NamedSchema[] {
  const models = instructions
    .filter(({ target }) => target === "xml-model")
    .map(({ data }) => pseudoAttributes(data))
    .flatMap(({ href, schematypens = "" }): NamedSchema[] =>
      href
        ? [{ href, by: "xml-model", isSchematron: /schematron/i.test(schematypens) || /\.sch$/i.test(href) }]
        : [],
    );
  const tokens = (localName: string): string[] =>
    root?.attributes
      .find((each) => each.namespace === XSI_NAMESPACE && each.localName === localName)
      ?.value.match(/\S+/g) ?? [];
  const locations = [
    ...tokens("noNamespaceSchemaLocation"),
    ...tokens("schemaLocation").filter((_, index) => index % 2),
  ];
  return [...models, ...locations.map((href): NamedSchema => ({ href, by: "xsi", isSchematron: false }))];
}
