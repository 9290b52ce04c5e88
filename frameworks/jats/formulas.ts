/** Formulas that are written only in TeX are published as MathML. */
import { type Composed, mathmlOfTex, type SourceElement, SourceFile } from "tagwright/framework";

/** Publishers wrap each formula in a whole document, and in the signs that start mathematics. */
const DOCUMENT = /\\begin\{document\}([^]*)\\end\{document\}/;
const DELIMITED = /^(?:\$\$?|\\[[(])([^]*?)(?:\$\$?|\\[\])])$/;

const isPreferred = ({ name }: SourceElement): boolean => /^(math|table|(inline-)?graphic)$/.test(name);

/** A formula that cannot be read stays as it is, and the stylesheet reports it. */
export async function withTexSet(node: Composed): Promise<Composed> {
  const { source } = node;
  if (source?.name === "tex-math")
    return (await mathOf(source, node.children.filter((each) => typeof each === "string").join(""))) ?? node;
  if (source?.name === "math" || (source?.name === "alternatives" && source.elements.some(isPreferred)))
    return node;
  const children: Composed["children"][number][] = [];
  for (const child of node.children)
    children.push(typeof child === "string" ? child : await withTexSet(child));
  return { ...node, children };
}

async function mathOf(source: SourceElement, written: string): Promise<Composed | undefined> {
  const tex = (DOCUMENT.exec(written)?.[1] ?? written).trim();
  const isBlock = source.closest(({ name }) => name.endsWith("-formula"))?.name !== "inline-formula";
  const xml = await mathmlOfTex(DELIMITED.exec(tex)?.[1] ?? tex, isBlock);
  if (!xml) return undefined;
  const { url, type } = source.file;
  // The lines before it put what is said of the formula at its own line.
  return composedOf((await SourceFile.read(url, "\n".repeat(source.place.line - 1) + xml, type)).root);
}

const composedOf = (source: SourceElement): Composed => ({
  source,
  attributes: new Map(source.tag.attributes.map(({ name, value }) => [name, value])),
  children: source.children.map((child) => (typeof child === "string" ? child : composedOf(child))),
});
