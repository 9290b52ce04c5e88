import type { TagMode, TagwrightDocument } from "../edit/index.ts";
import { openFile } from "./files/tabs.ts";
import { activeDocument } from "./store.ts";
import { setTagMode } from "./tag-modes.ts";

/** `window.tagwright`: the editor, for scripts and tests. */
export interface PageApi {
  /** The front document, once it can be edited. */
  readonly active: TagwrightDocument | undefined;
  /** Resolves to undefined for a file that is not shown as a styled page; its tab says why. */
  open(path: string): Promise<TagwrightDocument | undefined>;
  setTagMode(mode: TagMode): void;
}

declare global {
  interface Window {
    tagwright: PageApi;
  }
}

export const pageApi: PageApi = {
  get active() {
    return activeDocument()?.doc;
  },
  async open(path) {
    const content = (await openFile(path))?.content;
    return content?.kind === "document" ? content.doc : undefined;
  },
  setTagMode,
};
