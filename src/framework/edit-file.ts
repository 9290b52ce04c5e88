/** Gives a closed file a new text, as the editor would. */
import { decodeXml, type Problem } from "../xml/index.ts";
import { parseDocument, type ParseOptions } from "./parse-document.ts";
import type { ResolveOptions } from "./resolve.ts";
import { validateDocument } from "./validate.ts";

/** The file's bytes with `text` as their content, in their own encoding. Rejects with the reason if it cannot be tracked. */
export async function withNewText(
  bytes: Uint8Array,
  text: string,
  { isTracked, ...options }: ParseOptions & { readonly url: string; readonly isTracked?: boolean },
): Promise<Uint8Array> {
  const old = decodeXml(bytes, options);
  if (old.text === text) return bytes;
  if (!isTracked) return old.codec.encode(text);
  const doc = await parseDocument(bytes, options);
  try {
    doc.review.tracking = true;
    const refusal = doc.replaceSource(text);
    if (refusal) throw new Error(refusal);
    return doc.toBytes();
  } finally {
    doc.close();
  }
}

/** Whether the file asks to be opened with tracking on. */
export const keepsTracking = (text: string): boolean =>
  /<\?oxy_options\s[^>]*track_changes=["']on["']/.test(text);

/** The errors against the grammar, and the repeated ids, that `after` has and `before` has not. */
export async function newErrors(before: string, after: string, options: ResolveOptions): Promise<Problem[]> {
  const errorsOf = async (text: string): Promise<Problem[]> =>
    (await validateDocument(text, options)).filter(
      ({ severity, source }) => severity === "error" && source !== "schematron",
    );
  const found = await errorsOf(after);
  if (found.length === 0) return [];
  const keyOf = ({ code, subject }: Problem): string => `${code} ${subject?.element} ${subject?.attribute}`;
  const known = (await errorsOf(before)).map(keyOf);
  return found.filter((problem) => {
    const index = known.indexOf(keyOf(problem));
    return index < 0 || !known.splice(index, 1);
  });
}
