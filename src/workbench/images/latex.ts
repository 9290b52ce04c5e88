/** LaTeX to MathML and back. The LaTeX is kept in the formula, as the annotation that other tools use too. */
import temml from "temml";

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
  const annotations = new DOMParser()
    .parseFromString(math, "application/xml")
    .getElementsByTagNameNS("*", "annotation");
  return (
    [...annotations].find((each) => each.getAttribute("encoding") === ENCODING)?.textContent ?? undefined
  );
}
