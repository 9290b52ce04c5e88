/** What a paste could not carry over, gathered for one notice. */
import { slicesOf } from "../../base/index.ts";
import type { Edit, Way } from "../../edit/index.ts";
import { type Block, partsOf } from "./tree.ts";

export const ASIDE_NAMES = {
  comment: "draft comments",
  index: "index terms",
  footnote: "the place of a footnote, which is now in brackets",
} as const;

const MOST_NAMED = 12;

/** Holds the losses of the way that is being tried. */
export class Losses extends Set<string> {
  /** `earlier` are lost whichever way is taken. */
  constructor(
    private readonly edit: Edit,
    private readonly earlier: readonly string[] = [],
  ) {
    super();
  }

  get refusal(): string {
    return `Nothing was pasted. This document cannot take ${this.list}.`;
  }

  addAside(kind: keyof typeof ASIDE_NAMES): void {
    this.add(ASIDE_NAMES[kind]);
  }

  /** For blocks of which only the text goes in. */
  addUnseen(blocks: readonly Block[]): void {
    for (const block of blocks) {
      for (const { inset, conditions } of "runs" in block ? block.runs : []) {
        if (inset?.kind === "comment" || inset?.kind === "index" || inset?.kind === "footnote")
          this.addAside(inset.kind);
        if (conditions?.length) this.add("conditions");
      }
      this.addUnseen(partsOf(block));
    }
  }

  announce(): void {
    if (this.list) this.edit.notices.push(`Pasted, but this could not be carried over: ${this.list}.`);
  }

  /** The same way, which if it is taken says what it has lost. */
  telling(way: Way): Way {
    const [start, end] = [(): void => this.clear(), (): void => this.announce()];
    return function* () {
      start();
      yield* slicesOf(way());
      end();
    };
  }

  /** Attributes matter least, so they come last. */
  private get list(): string {
    const isMinor = (name: string): number => Number(/^the (attribute|markup) /.test(name));
    const names = [...new Set([...this, ...this.earlier])].sort((a, b) => isMinor(a) - isMinor(b));
    const more = names.length > MOST_NAMED ? [`${names.length - MOST_NAMED} more`] : [];
    return [...names.slice(0, MOST_NAMED), ...more].join("; ");
  }
}
