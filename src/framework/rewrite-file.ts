import { applyUpdate, type Rewrite, type TextEdit } from "../assembly/index.ts";
import { rewriteDocument } from "../features/links/index.ts";
import { decodeXml, sniff, XmlError } from "../xml/index.ts";
import { parseDocument, type ParseOptions } from "./parse-document.ts";

/**
 * A closed file with a rename's edits made. No instruction can record an edit above the root element, or in a
 * file that is no document by itself, so those are never tracked.
 */
export async function rewriteFile(
  bytes: Uint8Array,
  { editsFor, trackedAs }: Rewrite,
  options: ParseOptions & { readonly url: string },
): Promise<Uint8Array> {
  const { url } = options;
  const { text, codec } = decodeXml(bytes, { url });
  const edits = editsFor(text, codec);
  const untracked = (source: Uint8Array, chosen: readonly TextEdit[]): Uint8Array =>
    applyUpdate(source, { url, edits: chosen })!;
  if (trackedAs === undefined && !text.includes("<?oxy_options")) return untracked(bytes, edits);

  const doc = await parseDocument(bytes, options).catch((error) => {
    if (!(error instanceof XmlError)) throw error;
  });
  if (!doc) return untracked(bytes, edits);
  const { prologEnd } = sniff(text);
  const inProlog = edits.filter(({ from }) => from < prologEnd);
  const refusal = rewriteDocument(doc, { trackedAs, editsFor: () => edits.slice(inProlog.length) });
  doc.close();
  if (refusal) throw new Error(refusal);
  return untracked(doc.toBytes(), inProlog);
}
