/** A rename across the project, which can be made and taken back any number of times, each time whole or not at all. */
import type { Codec } from "../xml/index.ts";
import type { PlannedFiles } from "./plan-renaming.ts";
import { addTo } from "./source.ts";
import {
  type EditsFor,
  fitsText,
  type Move,
  movedUrl,
  reversalOf,
  type TextEdit,
  type UpdatePlan,
} from "./updates.ts";

export interface Rewrite {
  /** For the file as it is saved, or as an editor has it. Throws if it has changed so that they no longer fit. */
  editsFor(text: string, codec: Codec): readonly TextEdit[];
  /** The author to track them as. Without one they are tracked only where the file keeps tracking on. */
  readonly trackedAs: string | undefined;
}

export interface FileRewrite extends Rewrite {
  /** Before any move. */
  readonly url: string;
  /** Set for the document that asks for the rename, which edits itself. To be called once the files have changed. */
  readonly editItself?: () => void;
}

/** How a rename reaches the project's files. */
export interface ProjectFiles extends PlannedFiles {
  /** Makes all of it, or rejects with the reason and changes nothing. */
  change(rewrites: readonly FileRewrite[], move?: Move): Promise<void>;
  /** Tells the writer that an undo or a redo has failed. Left out, that goes where the editor's warnings go. */
  warn?(message: string): void;
}

/** The edits for one version of a file. */
interface Way {
  readonly size: number;
  readonly editsFor: EditsFor;
}

const NO_EDITS: Way = { size: 0, editsFor: () => [] };

export class Renaming {
  /** By the file's present URL. */
  private ways = new Map<string, Way[]>();

  constructor(
    private readonly files: ProjectFiles,
    plan: UpdatePlan,
    private readonly trackedAs: string | undefined,
    /** What the next `toggle` moves. */
    public move?: Move,
  ) {
    this.add(plan);
  }

  /** Lets the next `toggle` take in references that were added or removed since the last. */
  async revise(plan: UpdatePlan): Promise<void> {
    const [present, planned] = [new Set(await this.files.urls()), new Set(plan.files.map(({ url }) => url))];
    for (const [url, ways] of this.ways) {
      if (planned.has(url)) continue;
      if (present.has(url)) ways.push(NO_EDITS);
      else this.ways.delete(url);
    }
    this.add(plan);
  }

  /** Makes it, or takes it back if it is made. `own` is the document that asks for it, if that edits itself. */
  async toggle(own?: Required<Pick<FileRewrite, "url" | "editItself">>): Promise<void> {
    const { files, move, trackedAs } = this;
    const reversals = new Map<string, Way[]>();
    const rewrites = [...this.ways].map(([url, known]): FileRewrite => {
      const editItself = url === own?.url ? own.editItself : undefined;
      // Edits for fewer references may fit by chance. A document's history can go back past its last save.
      const ways = [...known.toSorted((a, b) => b.size - a.size), ...(editItself ? [NO_EDITS] : [])];
      const editsFor: Rewrite["editsFor"] = (text, codec) => {
        const edits = ways.reduce<ReturnType<EditsFor>>(
          (found, way) => found ?? way.editsFor(text),
          undefined,
        );
        if (!edits) throw new Error("Its references have changed meanwhile.");
        addTo(reversals, move ? movedUrl(url, move) : url, {
          size: edits.length,
          editsFor: reversalOf(text, edits, codec),
        });
        return edits;
      };
      return { url, editsFor, trackedAs, editItself };
    });
    await files.change(rewrites, move);
    this.ways = reversals;
    this.move = move && { from: move.to, to: move.from };
  }

  private add({ files, saved = [] }: UpdatePlan): void {
    const urls = new Set([...files, ...saved].flatMap(({ url, edits }) => (edits.length > 0 ? url : [])));
    const inEditors = new Set(files.map(({ url }) => url));
    for (const { url, edits } of [...files, ...saved].filter(({ url }) => urls.has(url))) {
      addTo(this.ways, url, {
        size: edits.length,
        editsFor: (text) => (fitsText(text, edits) ? edits : undefined),
      });
      if (!inEditors.has(url)) addTo(this.ways, url, NO_EDITS);
    }
  }
}
