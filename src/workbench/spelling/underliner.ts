import { TYPING_PAUSE_MS } from "../../base/index.ts";
import type { Range } from "../../edit/index.ts";
import { type Word, wordsIn } from "../../features/spelling/index.ts";
import type { DocumentProps } from "../panels/for-document.tsx";
import { misspeltAmong } from "./lexicon.ts";

const HIGHLIGHT = "tw-misspelt";

export const misspeltIn = ({ doc: { editor } }: DocumentProps, ranges: readonly Range[]): Promise<Word[]> =>
  misspeltAmong(ranges.flatMap((range) => wordsIn(editor.root, editor.context.rules, range)));

/** Underlines the misspelt words of what is drawn. A key only restarts a timer; the work waits for a pause. */
export class Underliner {
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Tells a check that a later one is due. */
  private turn = 0;
  /** A word that is still being typed is not wrong yet. */
  private isTyping = false;
  private readonly stops: (() => void)[];

  constructor(readonly open: DocumentProps) {
    this.stops = [
      open.view.highlights.onRedraw(() => this.schedule()),
      open.doc.editor.subscribe(({ docChanged, doc, before }) => {
        if (this.isTyping) this.schedule();
        this.isTyping = docChanged && Math.abs(doc.nodeSize - before.nodeSize) === 1;
      }),
    ];
    this.schedule();
  }

  schedule(delay = TYPING_PAUSE_MS): void {
    this.turn++;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.check(), delay);
  }

  destroy(): void {
    this.turn++;
    clearTimeout(this.timer);
    for (const stop of this.stops) stop();
    this.open.view.highlights.show(HIGHLIGHT, []);
  }

  private async check(): Promise<void> {
    const { turn, open } = this;
    const words = await misspeltIn(open, open.view.highlights.drawn);
    const finished = words.filter(({ to }) => !this.isTyping || to !== open.doc.editor.head);
    if (turn === this.turn) open.view.highlights.show(HIGHLIGHT, finished);
  }
}
