/** Bars in the margin of the front page, beside what differs from the last commit. */
import { atOnce, Job } from "../../../base/index.ts";
import { trackDifferences, withRangesMarked } from "../../../diff/index.ts";
import type { Range } from "../../../edit/index.ts";
import { markersOf, readModelInSlices } from "../../../model/index.ts";
import { create } from "../../../view/index.ts";
import { XmlError } from "../../../xml/index.ts";
import { type OpenDocument, textOf, type Workbench } from "../../services/index.ts";
import { loadVersions } from "../compare/index.tsx";
import { gitStore, versionOf } from "./client.ts";

const PAUSE_MS = 700;
/** Comparing holds the keys up, so a longer document is compared only when it is saved, and a book not at all. */
const LONGEST = { whileTyping: 100_000, atAll: 2_000_000 };

export function showChangeBars(wb: Workbench): void {
  let bars: ChangeBars | undefined;
  const follow = (open: OpenDocument | undefined): void => {
    bars?.destroy();
    bars = open && new ChangeBars(wb, open, wb.activeTab!.path);
  };
  wb.onActiveDocument(follow);
  follow(wb.activeDocument);
}

class ChangeBars {
  private readonly dom = create("div", { className: "git-bars", ariaHidden: "true" });
  private readonly comparing = new Job(() => this.compare());
  private readonly stops: (() => void)[];
  /** Positions. A deletion is a point. */
  private ranges: readonly Range[] = [];
  private committed: { readonly head: string; readonly text: Promise<string | undefined> } | undefined;
  private frame = 0;

  constructor(
    private readonly wb: Workbench,
    private readonly open: OpenDocument,
    private readonly path: string,
  ) {
    const { doc, view } = open;
    const sheet = view.review.margin.parentElement!;
    const resizes = new ResizeObserver(() => this.drawSoon());
    sheet.append(this.dom);
    resizes.observe(sheet);
    this.stops = [
      () => resizes.disconnect(),
      view.highlights.onRedraw(() => this.drawSoon()),
      gitStore(wb).subscribe(
        ({ status }, previous) => status !== previous.status && this.comparing.schedule(0),
      ),
      wb.store.subscribe(({ tabs }, previous) => {
        const wasSaving = previous.tabs.some((tab) => tab.content === open && tab.isSaving);
        if (tabs !== previous.tabs && wasSaving) this.comparing.schedule(PAUSE_MS);
      }),
      doc.onChange(({ docChanged, mapping }) => {
        if (!docChanged) return;
        this.ranges = this.ranges.map(({ from, to }) => ({
          from: mapping.map(from, -1),
          to: mapping.map(to, from < to ? 1 : -1),
        }));
        if (doc.version.nodeSize < LONGEST.whileTyping) this.comparing.schedule(PAUSE_MS);
      }),
    ];
    this.comparing.schedule(0);
  }

  destroy(): void {
    for (const stop of this.stops.splice(0)) stop();
    this.comparing.cancel();
    cancelAnimationFrame(this.frame);
    this.dom.remove();
  }

  private async compare(): Promise<void> {
    const { wb, open, path } = this;
    const head = gitStore(wb).getState().status?.head;
    if (!head || open.doc.version.nodeSize > LONGEST.atAll) return;
    const { readable } = await loadVersions();
    if (this.committed?.head !== head)
      this.committed = {
        head,
        text: versionOf(wb, path, head).then(
          (bytes) => bytes && readable(bytes),
          () => undefined,
        ),
      };
    const old = await this.committed.text;
    if (this.stops.length === 0) return;
    try {
      this.ranges = old === undefined ? [] : changedRanges(open, old);
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      this.ranges = [];
    }
    this.drawSoon();
  }

  private drawSoon(): void {
    cancelAnimationFrame(this.frame);
    if (this.ranges.length + this.dom.childElementCount > 0)
      this.frame = requestAnimationFrame(() => this.draw());
  }

  private draw(): void {
    const { review, highlights } = this.open.view;
    const bars = highlights.drawn.flatMap((drawn) =>
      this.ranges.flatMap(({ from, to }) => {
        if (to < drawn.from || from > drawn.to) return [];
        const [first, last] = [
          review.placeAt(Math.max(from, drawn.from)),
          review.placeAt(Math.min(to, drawn.to)),
        ];
        if (!first || !last) return [];
        const bar = create("div", {
          title: from < to ? "Changed since the last commit" : "Deleted since the last commit",
        });
        bar.dataset.kind = from < to ? "changed" : "deleted";
        bar.style.cssText = `top: ${first.top}px; height: ${Math.max(last.foot - first.top, 8)}px`;
        return bar;
      }),
    );
    this.dom.replaceChildren(...bars);
  }
}

/** Review markup takes no room, so marks in a copy of the text give the positions in the document itself. */
function changedRanges(open: OpenDocument, old: string): Range[] {
  const text = textOf(open);
  if (text === old) return [];
  const { context } = open.doc.editor;
  const stamp = { author: "", timestamp: "" };
  const { changes } = trackDifferences(old, text, stamp, context);
  const marked = withRangesMarked(text, changes, "current", stamp);
  const markers = markersOf(
    atOnce(readModelInSlices(marked, { ...context, cascadeFor: () => context.cascade })).doc,
  );
  const ends = markers.positions.filter((_, index) => markers.items[index]!.kind.startsWith("insert"));
  return ends.flatMap((from, index) => (index % 2 === 0 ? { from, to: ends[index + 1]! } : []));
}
