import type { TagwrightDocument } from "../../../edit/index.ts";
import type { Codec } from "../../../xml/index.ts";
import type { DiskFile } from "../files/disk-file.ts";
import type { OpenSource } from "../source/open-source.ts";
import { type Chunks, joined } from "../storage/chunks.ts";
import type { OpenDocument } from "./open-document.ts";
import { type Sharing, sharingOf } from "./sharing.ts";

/** The content at one moment, so that what is typed during a save still counts as unsaved. */
export class Snapshot {
  constructor(
    readonly chunks: Chunks,
    readonly markSaved: () => void,
  ) {}

  get bytes(): Uint8Array {
    return joined(this.chunks);
  }
}

/** What the shell asks of anything that can be edited and saved. */
export interface Editable {
  readonly dom: HTMLElement;
  readonly typeName: string;
  readonly encoding: string;
  readonly codec: Codec;
  readonly isUnsaved: boolean;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  undo(): void;
  redo(): void;
  /** Finishes what is not in the content yet, before that is written or moved. Throws if that must not go on. */
  beforeSave?(): Promise<void>;
  /** Throws if the content cannot be written in its encoding. */
  snapshot(): Snapshot;
  /** The text as it now is, for a draft. It never throws, and the pieces may be asked for later. */
  sourcePieces(): Iterable<string>;
  /** As `sourcePieces`, for the page behind a source whose edits are yet to be tracked against it. */
  pagePieces?(): Iterable<string> | undefined;
  /** For content that did not come from the file as it now is. It stays unsaved until the next save. */
  markUnsaved(): void;
  /** Calls the listener after each change of the content or the selection, until `destroy`. */
  subscribe(listener: () => void): void;
  /** To be called once `dom` is in the page, and each time it comes back to the front. */
  shown(): void;
  focus(): void;
  destroy(): void;
}

/** Why a file is not well-formed, and where. */
export interface Fault {
  readonly message: string;
  readonly line: number;
  readonly column: number;
  /** Set when the fault is in another file, such as an entity. */
  readonly file?: string;
}

export interface Unopened {
  readonly kind: "unopened";
  readonly message: string;
  /** Set when the encoding is at fault. */
  readonly suggestedEncoding?: string;
}

export type TabContent =
  | OpenDocument
  | OpenSource
  | Unopened
  | { readonly kind: "loading"; readonly progress?: number }
  | { readonly kind: "image" };

export interface SaveFailure {
  readonly kind: "conflict" | "unreachable" | "failed";
  readonly message: string;
}

/** A version on disk that the tab has not taken over. */
export interface DiskChange {
  /** Null if the file has gone. */
  readonly etag: string | null;
  /** Why it cannot be read. */
  readonly failure?: string;
}

/** Unsaved edits that an earlier page left behind. */
export interface DraftOffer {
  readonly time: number;
  readonly text: string;
  /** Of the file that the edits were made to. */
  readonly etag: string | undefined;
  restore(): Promise<void>;
  discard(): Promise<void>;
}

export interface Tab {
  readonly path: string;
  readonly file: DiskFile;
  readonly content: TabContent;
  /** The encoding that the writer chose in place of the declared one. */
  readonly encoding?: string;
  /** Where the caret stood on the last visit, until the file has been read. */
  readonly caret?: number;
  /** As of the last frame. Ask the content itself before dropping it. */
  readonly isUnsaved: boolean;
  readonly isSaving: boolean;
  readonly saveFailure?: SaveFailure;
  readonly diskChange?: DiskChange;
  /** The newest comes first. */
  readonly draftOffers?: readonly DraftOffer[];
  /** Whether another page has unsaved edits to the same file. */
  readonly isEditedElsewhere?: boolean;
  readonly fault?: Fault;
  /** What was missing or odd, until it is dismissed. */
  readonly notices: readonly string[];
}

export function editableOf(tab: Pick<Tab, "content"> | undefined): Editable | undefined {
  const content = tab?.content;
  return content?.kind === "document" || content?.kind === "source" ? content : undefined;
}

/** The tab's document, whether it is shown as a page or waits behind its source. */
export function documentOf({ content }: Pick<Tab, "content">): TagwrightDocument | undefined {
  return content.kind === "document"
    ? content.doc
    : content.kind === "source"
      ? content.page?.doc
      : undefined;
}

export const sharingOfTab = (tab: Pick<Tab, "content"> | undefined): Sharing | undefined =>
  sharingOf(tab && documentOf(tab));

export const textOf = (editable: Editable): string => [...editable.sourcePieces()].join("");

/** Whether closing the tab now could lose an edit. */
export function holdsUnsavedWork(tab: Tab): boolean {
  return tab.isSaving || editableOf(tab)?.isUnsaved === true;
}

/** The tab's editor, if it shows XML as source. */
export function xmlSourceOf(tab: Tab | undefined): OpenSource | undefined {
  return tab?.content.kind === "source" && tab.content.isXml ? tab.content : undefined;
}
