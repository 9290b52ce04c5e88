/** Hands a filled document to the publisher, in its template's place. */
import { problemsOf, readEdition } from "../../publish/index.ts";
import { type Filled, type Template, TemplateError } from "../../template/index.ts";
import type { LoadResource } from "../../xml/index.ts";
import { FORMATS, type FormatName } from "../publish/formats.ts";
import type { FillOptions } from "./fill.ts";

/** What cannot be shown fails the run, since nobody reads each of a thousand invoices before it is sent. */
export async function published(
  filled: Filled,
  { source, assets }: Template,
  to: string,
  options: FillOptions,
): Promise<Uint8Array> {
  const { url } = source.root;
  const bytes = new TextEncoder().encode(filled.text);
  const load: LoadResource = async (request) =>
    request.href === url ? { url, bytes } : assets.load(request);
  const format = FORMATS[to as FormatName];
  const edition = await readEdition(url, { load, stylesheets: assets.stylesheets, medium: format.medium });
  const { pageSize, signal = new AbortController().signal } = options;
  const made = await format.make(edition, { paper: { pageSize }, signal, onStep() {} });
  const problem = problemsOf(edition).find(({ severity }) => severity === "error");
  if (problem) throw new TemplateError(problem.message, problem.url === url ? source.root : problem);
  return made;
}
