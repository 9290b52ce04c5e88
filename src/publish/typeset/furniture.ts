/** What stands in the margins of a page: the boxes of `@page`, or else the document's own header and footer. */
import { isOnPage } from "../boxes/index.ts";
import type { Typeset } from "./index.ts";
import { type Page, PAPER_EDGE, RUNNING_GAP } from "./pages.ts";
import { heightOf, type Strip } from "./strips.ts";

export interface Furniture {
  readonly slot: "header" | "footer";
  readonly x: number;
  readonly y: number;
  readonly strips: readonly Strip[];
}

export function furnitureOf(page: Page, typeset: Typeset): Furniture[] {
  const { master, running, index } = page;
  const { pages } = typeset.pages;
  return (["header", "footer"] as const).flatMap((slot) => {
    const own = running.filter(({ traits }) => traits.slot === slot);
    if (own.length === 0) return marginBoxes(page, slot, typeset);
    const strips = own
      .filter((box) =>
        isOnPage(box, !pages[index - 1]?.running.includes(box), !pages[index + 1]?.running.includes(box)),
      )
      .flatMap((box) => typeset.pages.aside(box, master));
    const y =
      slot === "footer"
        ? page.bottom + RUNNING_GAP
        : Math.max(page.top - RUNNING_GAP - heightOf(strips), Math.min(PAPER_EDGE, page.top / 3));
    return { slot, x: master.margin[3], y, strips };
  });
}

function marginBoxes(
  { master, strings }: Page,
  slot: Furniture["slot"],
  { tree, setter }: Typeset,
): Furniture[] {
  const valueOf = (name: string, policy: string): string => {
    const [start = "", first] = [strings.start.get(name), strings.first.get(name)];
    if (policy === "first-except") return first === undefined ? start : "";
    return policy === "start" ? start : ((policy === "last" ? strings.last.get(name) : first) ?? start);
  };
  const [edge, margin] = slot === "header" ? ["top", master.margin[0]] : ["bottom", master.margin[2]];
  const boxes = ["left", "center", "right"].map((place) =>
    tree.masters.marginBox(master, `${edge}-${place}`, valueOf),
  );
  const room = master.width - master.margin[1] - master.margin[3];
  const [left = 0, center = 0, right = 0] = boxes.map((box) => (box ? setter.extentOf(box)[1] + 12 : 0));
  // The middle one stays in the middle. Otherwise they share the room by what they hold.
  const middle = left + right === 0 ? room : Math.min(center, room / 2);
  const first = center > 0 ? (room - middle) / 2 : (room * left) / (left + right || 1);
  const widths = [first, center && middle, room - first - (center && middle)];
  let x = master.margin[3];
  return boxes.flatMap((box, index) => {
    x += widths[index - 1] ?? 0;
    if (!box) return [];
    const strips = setter.whole(box, widths[index]!, true);
    const y = Math.max((margin - heightOf(strips)) / 2, 0);
    return { slot, x, y: slot === "header" ? y : master.height - y - heightOf(strips), strips };
  });
}
