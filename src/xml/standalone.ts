import type { Dtd } from "./dtd.ts";
import { collapseSpaces } from "./entities.ts";
import { type Source, XmlError } from "./errors.ts";
import type { StartTag } from "./events.ts";
import { attributeValue } from "./namespaces.ts";
import type { Problem } from "./problem.ts";
import { readDocument } from "./reader.ts";
import { IGNORING_SINK } from "./sink.ts";

/** The ways in which a document that says `standalone="yes"` depends on external declarations; each once. */
export function standaloneViolations(source: Source, dtd: Dtd): Problem[] {
  if (dtd.externalSubset !== "loaded" && dtd.parameterEntities === "none") return [];
  const found = new Map<string, number>();
  const note = (reliance: string, at: number): void => void (found.has(reliance) || found.set(reliance, at));
  const open: string[] = [];

  function startElement(tag: StartTag, _scope: unknown, at: number): void {
    open.push(tag.name);
    for (const { name, type, defaultValue, isExternalMarkup } of dtd.attributes.get(tag.name)?.values() ??
      []) {
      if (!isExternalMarkup) continue;
      const value = attributeValue(tag, name);
      if (value === undefined) {
        if (defaultValue !== undefined) note(`the default of \`${name}\` on \`${tag.name}\``, at);
      } else if (type !== "CDATA" && collapseSpaces(value) !== value) {
        note(`the trimming of spaces in \`${name}\` on \`${tag.name}\``, at);
      }
    }
  }

  function text(_raw: string, at: number): void {
    const element = dtd.elements.get(open.at(-1) ?? "");
    if (element?.isExternalMarkup && element.content.kind === "children") {
      note(`the ignoring of whitespace in \`${element.name}\``, at);
    }
  }

  // Without their types, values arrive as a processor that skips the declarations would see them.
  const attributes = new Map(
    [...dtd.attributes].map(([element, list]) => [
      element,
      new Map([...list].filter(([name]) => name.startsWith("xmlns"))),
    ]),
  );
  try {
    const sink = { ...IGNORING_SINK, startElement, text, endElement: () => void open.pop() };
    readDocument(source.text, sink, { dtd: { ...dtd, attributes } });
  } catch (error) {
    // Whoever reads the document will be told that it is ill-formed.
    if (!(error instanceof XmlError)) throw error;
  }
  return [...found].map(([reliance, at]) => {
    const { line, column } = source.place(at);
    const message = `The document says \`standalone="yes"\`, but ${reliance} comes from a declaration outside it.`;
    return { line, column, severity: "error", source: "grammar", code: "not-standalone", message };
  });
}
