import { FlatDocument, patch, PatchError, type SourceText } from "../../query/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import { messagesAt, type Transformed } from "./job.ts";

/** What a source becomes if it is to mean what `xml` does. A result that would lose something is a failure. */
export function edited(source: SourceText, xml: () => string): Transformed {
  const { url, text } = source;
  try {
    const { notes, ...patched } = patch(new FlatDocument(source), xml());
    return {
      url,
      source: text,
      result: { url, ...patched },
      further: [],
      messages: messagesAt(source, notes, "warning"),
    };
  } catch (error) {
    if (!(error instanceof PatchError)) throw error;
    return { url, source: text, further: [], messages: messagesAt(source, [error], "error") };
  }
}

/** An open document as it would be saved. */
export function sourceOf(doc: TagwrightDocument): SourceText {
  const { url, dtd, namespaces, attributeDefaults, codec } = doc.editor.context;
  const text = doc.toXml();
  return { url, text, dtd, namespaces, attributeDefaults, codec, isEntity: /^<\?xml\s+encoding/.test(text) };
}
