/** Reads a Word template of XML Publisher's as one of ours. */
import { type Imported, readWord, Report, type WordDocument } from "../../convert/index.ts";
import { TEMPLATE_NAMESPACE } from "../../xml/index.ts";
import { TemplateError } from "../errors.ts";
import { XHTML_NAMESPACE } from "../language/source.ts";
import { TEMPLATE_VERSION } from "../language/syntax.ts";
import { Template } from "../template.ts";
import { Draft, isContent } from "./draft.ts";
import { Layout, pageRule } from "./layout.ts";
import { Tags } from "./tags.ts";

function runningIn(word: WordDocument, name: "header" | "footer", layout: Layout, report: Report): Draft[] {
  const margins = word[`${name}s`];
  const [first, usual] = ["first", "default"].map((type) => margins.find((each) => each.type === type));
  const hasFirst =
    first &&
    word.sections[0]?.children.some((each) => typeof each !== "string" && each.tag.localName === "titlePg");
  if (margins.filter(({ type }) => type === "default").length > 1)
    report.add(`the ${name}s of later sections`);
  const draft = (margin: typeof first, pages?: string): Draft[] =>
    margin ? [new Draft(name, { "t:running": name, "t:pages": pages }, layout.blocks(margin.blocks))] : [];
  const drafts = hasFirst ? [...draft(first, "first"), ...draft(usual, "not-first")] : draft(usual);
  return drafts.filter((each) =>
    each.all.some((item) => item !== each && (isContent(item) || (item as Draft).source)),
  );
}

/** Takes out the markers, and what was there only to hold them. */
function tidy(body: Draft): void {
  for (const marker of body.elements.filter(({ name }) => name === "")) {
    let gone = marker;
    const holdsOnly = ({ name, children, attributes }: Draft): boolean =>
      /^(span|a|p|h[1-6])$/.test(name) &&
      children.every((child) => child === gone || (typeof child === "string" && !child.trim())) &&
      !Object.entries(attributes).some(
        ([key, value]) => (key.startsWith("t:") && value !== undefined) || /break-/.test(String(value)),
      );
    while (holdsOnly(gone.parent!)) gone = gone.parent!;
    gone.replaceWith();
  }
}

/** The report lists every tag that could not be converted. Throws an `ImportError`. */
export async function importTemplate(bytes: Uint8Array, url: string): Promise<Imported> {
  const report = new Report();
  const word = readWord(bytes, report);
  const layout = new Layout(report);
  const [headers, footers] = [
    runningIn(word, "header", layout, report),
    runningIn(word, "footer", layout, report),
  ];
  const body = new Draft("body", {}, [...headers, ...layout.blocks(word.body), ...footers]);
  const failures: string[] = [];
  const tags = new Tags(body, (source, reason) =>
    failures.push(`the tag ${source.replace(/\s+/g, " ").slice(0, 200)}${reason && `: ${reason}`}`),
  );
  tags.convert();
  tidy(body);
  // In a batch, each document has headers and footers of its own, with its own fields.
  const [section] = tags.sections;
  for (const running of section?.parent === body && section.name === "div" ? [...body.children] : []) {
    if (typeof running === "string" || !running.attributes["t:running"]) continue;
    running.replaceWith();
    section!.splice(running.attributes["t:running"] === "header" ? 0 : section!.children.length, 0, running);
  }

  const style = new Draft("style", {}, [
    `${pageRule(word.sections[0])} td > p, th > p { margin: 0; }`.trim(),
  ]);
  const head = new Draft("head", {}, [new Draft("title", {}, [word.title ?? ""]), style, ...tags.parameters]);
  const root = {
    xmlns: XHTML_NAMESPACE,
    "xmlns:t": TEMPLATE_NAMESPACE,
    ...tags.root,
    "xml:lang": word.language,
    "t:version": TEMPLATE_VERSION,
    "t:names": "deep",
  };
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE html>\n${new Draft("html", root, [head, body]).xml}\n`;
  const faults = await Template.read(url, () => Promise.reject(new Error("It names no other file.")), {
    text,
  })
    .then((template) => template.check())
    .then(
      () => [],
      (error) =>
        error instanceof TemplateError
          ? [`line ${error.place.line} of the result needs mending: ${error.message}`]
          : Promise.reject(error),
    );
  return {
    files: [{ url, bytes: new TextEncoder().encode(text) }],
    report: [...new Set(failures), ...faults, ...report.lines],
  };
}
