/** Draws the others' carets with their names, and tints their selections. */
import { addTo, afterFrame, cached, Job } from "../../../base/index.ts";
import type { Range } from "../../../edit/index.ts";
import type { Client } from "../../../sync/index.ts";
import { authorClass, type DocumentView } from "../../../view/index.ts";

/** Those that are further than this from the screen, in pixels, are not drawn. */
const MARGIN = 200;
const LONGEST_NAME = 22;

/** Gives the function that takes them away. */
export function showCarets(view: DocumentView, client: Client): () => void {
  const layer = Object.assign(document.createElement("div"), {
    className: "together-carets",
    ariaHidden: "true",
  });
  const flags = new Map<string, HTMLElement>();
  let tinted: string[] = [];
  let isBehind = false;

  function place(): void {
    if (!isBehind || !layer.offsetParent || view.isComposing) return;
    const { others } = client;
    const rects = others.map(({ head }) => view.rectAt(head));
    const origin = layer.getBoundingClientRect();
    // Measuring has had the page laid out.
    isBehind = false;
    const gone = new Map(flags);
    others.forEach(({ writer, name }, index) => {
      const rect = rects[index];
      if (!rect || rect.bottom < -MARGIN || rect.top > innerHeight + MARGIN) return;
      const flag = cached(flags, writer, () => layer.appendChild(flagFor(name)));
      const [x, y] = [rect.left - origin.left, rect.top - origin.top].map(Math.round);
      // A transform or a clip on each flag would make every frame sort them all into layers.
      const css = `left: ${x! - 1}px; top: ${y}px; width: ${rect.width || 2}px; height: ${rect.height || 2}px`;
      if (flag.dataset.place !== css) flag.style.cssText = flag.dataset.place = css;
      flag.classList.toggle("together-at-right", x! > origin.width * 0.8);
      gone.delete(writer);
    });
    for (const [writer, flag] of gone) if (flags.delete(writer)) flag.remove();

    const selections = new Map<string, Range[]>();
    for (const { name, anchor, head } of others.filter((each) => each.anchor !== each.head))
      addTo(selections, `${authorClass(name)}-selection`, {
        from: Math.min(anchor, head),
        to: Math.max(anchor, head),
      });
    for (const name of new Set([...tinted, ...selections.keys()]))
      view.highlights.show(name, apart(selections.get(name) ?? []), -1);
    tinted = [...selections.keys()];
  }

  const job = new Job(place);
  // After the others' edits that wait for the same frame.
  const placeSoon = (): void => job.schedule(0);
  function outdate(): void {
    isBehind = true;
    afterFrame(placeSoon);
  }
  const stops = [
    client.subscribe(outdate),
    view.addLayer(layer, outdate),
    // In the same frame as their edits, since a key may have to wait out each frame.
    view.doc.onChange(({ parts }) => parts && queueMicrotask(place)),
  ];
  return () => stops.forEach((stop) => stop());
}

function flagFor(name: string): HTMLElement {
  const flag = document.createElement("div");
  flag.className = `together-caret ${authorClass(name)}`;
  const letters = [...name];
  flag.dataset.name = letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME).join("")}…` : name;
  return flag;
}

/** People may share a colour, and a highlight's ranges must not overlap. */
function apart(ranges: readonly Range[]): Range[] {
  const merged: Range[] = [];
  for (const range of ranges.toSorted((a, b) => a.from - b.from)) {
    const last = merged.at(-1);
    if (last && range.from <= last.to)
      merged[merged.length - 1] = { ...last, to: Math.max(last.to, range.to) };
    else merged.push(range);
  }
  return merged;
}
