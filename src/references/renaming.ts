/** A rename across the project, which can be made and taken back any number of times. */
import type { Codec } from "../xml/index.ts";
import {
  type EditsFor,
  type FileUpdate,
  fitsText,
  type Move,
  movedUrl,
  reversalOf,
  type TextEdit,
} from "./updates.ts";

export interface Rewrite {
  /** Throws if the file has changed so that they no longer fit. */
  editsFor(text: string, codec: Codec): readonly TextEdit[];
  /** The author to track them as. Without one they are tracked only where the file keeps tracking on. */
  readonly trackedAs: string | undefined;
}

/** A file whose references were left as they were, with the edits that it needs. */
export interface Leftover extends FileUpdate {
  readonly reason: string;
}

/** How a rename reaches the project's files. Each method rejects with the reason if it cannot do its part. */
export interface ProjectFiles {
  /** Of all the XML files. */
  urls(): Promise<string[]>;
  rewrite(url: string, rewrite: Rewrite): Promise<void>;
  move(move: Move): Promise<void>;
  /** Hears after each run what could not be changed, which is mostly nothing. */
  finished(leftovers: readonly Leftover[]): void;
}

interface Part extends FileUpdate {
  readonly editsFor: EditsFor;
}

export class Renaming {
  private parts: readonly Part[];

  constructor(
    private readonly files: ProjectFiles,
    updates: readonly FileUpdate[],
    private readonly trackedAs: string | undefined,
    private move?: Move,
  ) {
    this.parts = updates.map(({ url, edits }) => ({
      url,
      edits,
      editsFor: (text) => (fitsText(text, edits) ? edits : undefined),
    }));
  }

  /** Makes it, or takes it back if it is made. If the move fails, this rejects and nothing has changed. */
  async toggle(): Promise<Leftover[]> {
    const { files, move, trackedAs } = this;
    if (move) await files.move(move);
    this.move = move && { from: move.to, to: move.from };
    const done: Part[] = [];
    const leftovers: Leftover[] = [];
    for (const part of this.parts) {
      const url = move ? movedUrl(part.url, move) : part.url;
      let next!: Part;
      const editsFor: Rewrite["editsFor"] = (text, codec) => {
        const edits = part.editsFor(text);
        if (!edits) throw new Error("It has changed meanwhile.");
        const swapped = edits.map((edit) => ({ ...edit, before: edit.after, after: edit.before }));
        next = { url, edits: swapped, editsFor: reversalOf(text, edits, codec) };
        return edits;
      };
      await files.rewrite(url, { editsFor, trackedAs }).then(
        () => done.push(next),
        (error: Error) => leftovers.push({ url, edits: part.edits, reason: error.message }),
      );
    }
    this.parts = done;
    files.finished(leftovers);
    return leftovers;
  }
}
