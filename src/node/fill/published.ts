/** Has the publisher make the pages of a filled document. */
import { type PaperJob, problemsOf } from "../../publish/index.ts";
import { type Filled, NOTE, type Template, TemplateError } from "../../template/index.ts";
import { FORMATS, type FormatName } from "../publish/formats.ts";
import type { FillOptions } from "./fill.ts";

/** What cannot be shown fails the run, since nobody reads each of a thousand invoices before it is sent. */
export async function published(
  filled: Filled,
  template: Template,
  to: string,
  options: FillOptions,
): Promise<Uint8Array> {
  const { editionOf } = await import("../../template/outputs/edition.ts");
  const { root } = template.source;
  const [total] = filled.notes;
  if (to === "docx" && total)
    throw new TemplateError(
      "Word breaks its pages itself, so it cannot show their totals. Make a PDF",
      total.place,
    );
  const format = FORMATS[to as FormatName];
  const edition = await editionOf(filled, template, format.medium);
  const { pageSize, signal = new AbortController().signal } = options;
  const formatTotal: PaperJob["formatTotal"] = (total, field) =>
    filled.notes[Number(field.attribute(NOTE))]?.format?.spell(total) ?? total;
  const made = await format.make(edition, { paper: { pageSize }, signal, onStep() {}, formatTotal });
  const problem = problemsOf(edition).find(({ severity }) => severity === "error");
  if (!problem) return made;
  throw new TemplateError(
    (filled.burst ? `In ${filled.burst.name}: ` : "") + problem.message,
    template.assets.placeOf(problem.url) ?? (problem.url === root.url ? root : problem),
  );
}
