/** Finds the position at a point. The browser's own answer knows nothing of tags, placeholders or gaps. */
import { graphemesOf } from "../edit/index.ts";
import { placeAt } from "../model/index.ts";
import { characterRect, edgeOf, runsRightToLeft } from "./caret-geometry.ts";
import { boxOf, type BoxView, type DrawnOrnament } from "./node-views.ts";
import type { Surface } from "./surface.ts";

export interface Hit {
  readonly pos: number;
  /** -1 if the point is past the end of a wrapped line. */
  readonly affinity: -1 | 1;
}

/** A hit, and the piece of a line that gave it. */
interface LineHit extends Hit {
  readonly line: DOMRect;
}

/** How far the cells of a table reach. */
interface Extent {
  left: number;
  right: number;
}

interface Cell {
  readonly rect: DOMRect;
  readonly table: Extent;
}

/** One line's worth of a text node or an ornament. */
interface Fragment {
  readonly rect: DOMRect;
  readonly box: BoxView;
  readonly source: Text | DrawnOrnament;
  /** The table cell that it is in, if any. */
  readonly cell: Cell | undefined;
}

interface HitOptions {
  /** Where to look; by default everywhere. */
  readonly within?: BoxView;
  /** Whether a tag is a target, with a position on either side of it. */
  readonly hitsTags?: boolean;
  readonly accepts?: (rect: DOMRect) => boolean;
}

/** A line in another column of a table counts as this much further away. */
const OTHER_COLUMN = 400;

const distance = (value: number, low: number, high: number): number => Math.max(low - value, value - high, 0);
const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);
const noExtent = (): Extent => ({ left: Infinity, right: -Infinity });

export function hitTest(
  surface: Surface,
  x: number,
  y: number,
  options: HitOptions = {},
): LineHit | undefined {
  const { within = surface.box(surface.drawing.root)!, hitsTags = false, accepts = () => true } = options;
  const fragments = collect(within, hitsTags, { table: noExtent() }, []).filter(({ rect }) => accepts(rect));
  const nearest = least(fragments, ({ rect, cell }) => {
    // A point beside a table belongs to its nearest column.
    const across = cell
      ? distance(clamp(x, cell.table.left, cell.table.right), cell.rect.left, cell.rect.right)
      : 0;
    return distance(y, rect.top, rect.bottom) + (across > 0 ? OTHER_COLUMN + across : 0);
  });
  if (!nearest) return undefined;
  const isOnLine = ({ rect, cell }: Fragment): boolean =>
    cell === nearest.cell &&
    Math.min(rect.bottom, nearest.rect.bottom) - Math.max(rect.top, nearest.rect.top) >=
      Math.min(rect.height, nearest.rect.height) / 2;
  const fragment = least(fragments.filter(isOnLine), ({ rect }) => distance(x, rect.left, rect.right))!;
  return { ...hitFragment(surface, fragment, x), line: fragment.rect };
}

function hitFragment(surface: Surface, { source, rect, box }: Fragment, x: number): Hit {
  if (source instanceof Text) return hitText(surface, source, rect, x);
  const node = placeAt(surface.drawing.root, surface.positionOf(box) + 1).parent;
  if (source.ornament.role === "reused")
    return { pos: x < rect.left + rect.width / 2 ? node.pos : node.end, affinity: 1 };
  const isLeading = box.leading.includes(source);
  const isOuterHalf = x < rect.left + rect.width / 2 === isLeading;
  const isOutside =
    source.ornament.role === "tag" ? isOuterHalf : !node.isBlock && distance(x, rect.left, rect.right) > 0;
  if (isOutside && node.parent)
    return { pos: x < rect.left + rect.width / 2 ? node.pos : node.end, affinity: 1 };
  return { pos: isLeading ? node.contentStart : node.contentEnd, affinity: 1 };
}

function least<Item>(items: readonly Item[], score: (item: Item) => number): Item | undefined {
  let best: Item | undefined;
  let bestScore = Infinity;
  for (const item of items) {
    const each = score(item);
    if (each < bestScore) [best, bestScore] = [item, each];
  }
  return best;
}

function collect(
  box: BoxView,
  hitsTags: boolean,
  outer: { readonly table: Extent; readonly cell?: Cell },
  fragments: Fragment[],
): Fragment[] {
  const table = box.dom.classList.contains("tw-table") ? noExtent() : outer.table;
  let { cell } = outer;
  if (box.dom.localName === "td") {
    cell = { rect: box.dom.getBoundingClientRect(), table };
    table.left = Math.min(table.left, cell.rect.left);
    table.right = Math.max(table.right, cell.rect.right);
  }
  const add = (source: Fragment["source"], rects: Iterable<DOMRect>): void => {
    for (const rect of rects) if (rect.height > 0) fragments.push({ rect, box, source, cell });
  };
  const visit = (parent: Node): void => {
    for (const child of parent.childNodes) {
      const inner = boxOf(child);
      if (inner) collect(inner, hitsTags, { table, cell }, fragments);
      else if (child instanceof Text) add(child, rectsOf(child));
      else visit(child);
    }
  };
  visit(box.contentDOM);
  const isEmpty = !box.contentDOM.firstChild;
  for (const drawn of [...box.leading, ...box.trailing]) {
    const { role, parts } = drawn.ornament;
    const isImage = parts.some((part) => "image" in part || "formula" in part);
    if (role === "tag" && hitsTags) add(drawn, drawn.dom.firstElementChild!.getClientRects());
    else if (role === "reused") add(drawn, box.dom.getClientRects());
    else if (box.dom.classList.contains("tw-reuse")) continue;
    else if (role === "placeholder" || (role === "generated" && (isEmpty || isImage)))
      add(drawn, drawn.dom.getClientRects());
  }
  return fragments;
}

function rectsOf(text: Text): DOMRectList {
  const range = new Range();
  range.selectNodeContents(text);
  return range.getClientRects();
}

/** Lines follow each other down the page, so the line is found by halving; within it, text may run either way. */
function hitText(surface: Surface, text: Text, line: DOMRect, x: number): Hit {
  const middleOf = (offset: number): number => {
    const rect = characterRect(text, offset);
    return rect ? rect.top + rect.height / 2 : line.top;
  };
  let first = 0;
  for (let last = text.length - 1; first < last;) {
    const middle = (first + last) >> 1;
    if (middleOf(middle) < line.top) first = middle + 1;
    else last = middle;
  }
  const edges: { offset: number; x: number; affinity: -1 | 1 }[] = [];
  for (const { index, segment } of graphemesOf(text.data.slice(first, first + LONGEST_LINE))) {
    const offset = first + index;
    const rect = characterRect(text, offset);
    if (!rect || rect.top + rect.height / 2 > line.bottom) break;
    const isRightToLeft = runsRightToLeft(text, segment);
    edges.push({ offset, x: edgeOf(rect, -1, isRightToLeft).x, affinity: 1 });
    if (segment !== "\n")
      edges.push({ offset: offset + segment.length, x: edgeOf(rect, 1, isRightToLeft).x, affinity: -1 });
  }
  const { offset, affinity } = least(edges, (edge) => Math.abs(edge.x - x)) ?? { offset: first, affinity: 1 };
  return { pos: surface.positionAt({ node: text, offset }), affinity };
}

const LONGEST_LINE = 1_000;
