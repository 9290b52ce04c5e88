/** The way from ill-formed source text back to the styled page. */
import type { TagwrightDocument } from "../../editing/index.ts";
import { notify, tabOf, updateTab } from "../store.ts";
import type { DiskFile } from "./disk-file.ts";
import { messageOf, parse, readingOf } from "./read-content.ts";
import { show } from "./tabs.ts";

/** Brings the tab's fault up to date. Resolves to the document if the text, as it now is, is well-formed. */
export async function checkSource(file: DiskFile): Promise<TagwrightDocument | undefined> {
  const tab = tabOf(file);
  if (tab?.content.kind !== "source") return undefined;
  const source = tab.content;
  const { text } = source;
  try {
    const { doc, fault } = await parse(file.path, source.snapshot().bytes, source.encoding);
    if (source.text !== text || tabOf(file)?.content !== source) return undefined;
    source.markFault(fault);
    updateTab(file, { fault });
    return doc;
  } catch (error) {
    notify(messageOf(error));
    return undefined;
  }
}

export function showStyledPage(file: DiskFile): Promise<void> {
  return file.inTurn(async () => {
    const doc = await checkSource(file);
    const { content, fault } = tabOf(file) ?? {};
    if (content?.kind !== "source") return;
    if (doc) return show(file, readingOf(doc, !content.isUnsaved));
    if (fault) notify("The text is not well-formed yet.");
    content.goToFault();
  });
}
