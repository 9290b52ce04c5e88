/** LaTeX to MathML and back. The LaTeX is kept in the formula, as the annotation that other tools use too. */
import temml from "temml";
import { readFormula } from "../../view/index.ts";
import { attributeValue, type TreeElement } from "../../xml/index.ts";

const ENCODING = "application/x-tex";

/** Throws with the cause if the LaTeX has a fault. */
export function mathOfLatex(latex: string, isBlock: boolean): string {
  const markup = temml.renderToString(latex, {
    annotate: true,
    xml: true,
    displayMode: isBlock,
    throwOnError: true,
  });
  // Classes and styles are for Temml's own stylesheet, and mean nothing in a document.
  return markup.replace(/<[^>]+>/g, (tag) => tag.replace(/ (class|style)="[^"]*"/g, ""));
}

export function latexOf(math: string): string | undefined {
  const partsOf = (element?: TreeElement): TreeElement[] =>
    element?.children.filter((child) => typeof child !== "string") ?? [];
  const [semantics, ...others] = partsOf(readFormula(math));
  const annotation = partsOf(semantics).find(({ tag }) => attributeValue(tag, "encoding") === ENCODING);
  return others.length === 0 ? annotation?.children.join("") : undefined;
}
