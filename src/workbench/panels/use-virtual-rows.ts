import { type RefObject, useEffect, useState } from "react";
import { flushSync } from "react-dom";

/** The theme's `--tw-row-height`. */
export const ROW_HEIGHT = 26;
/** Rows drawn beyond each edge, so that a quick scroll shows no blank. */
const OVERSCAN = 6;

export interface VirtualRows {
  /** The rows to draw. */
  readonly indexes: readonly number[];
  readonly height: number;
}

/**
 * The rows of a scroller that are in sight. All are one height, so a change of `count` costs nothing.
 * The current row (-1 for none) is always drawn, and is scrolled to whenever `currentKey` changes.
 */
export function useVirtualRows(
  scroller: RefObject<HTMLElement | null>,
  count: number,
  current: number,
  currentKey: unknown = current,
): VirtualRows {
  const [first, setFirst] = useState(0);
  const [inSight, setInSight] = useState(0);
  useEffect(() => {
    const dom = scroller.current!;
    const measure = (): void => {
      setFirst(Math.floor(dom.scrollTop / ROW_HEIGHT));
      setInSight(Math.ceil(dom.clientHeight / ROW_HEIGHT) + 1);
    };
    const measureNow = (): void => flushSync(measure);
    const resizing = new ResizeObserver(measure);
    resizing.observe(dom);
    dom.addEventListener("scroll", measureNow, { passive: true });
    return () => {
      resizing.disconnect();
      dom.removeEventListener("scroll", measureNow);
    };
  }, [scroller]);
  useEffect(() => {
    if (current >= 0) reveal(scroller.current!, current);
    // Rows that open above the current one change its index, and must not pull the list back to it.
    // eslint-disable-next-line react-hooks/exhaustive-deps
  }, [scroller, currentKey]);

  const end = Math.min(first + inSight + OVERSCAN, count);
  const start = Math.max(Math.min(first, count - inSight) - OVERSCAN, 0);
  const indexes = Array.from({ length: end - start }, (_, offset) => start + offset);
  if (current >= 0 && !indexes.includes(current)) indexes.push(current);
  return { indexes, height: count * ROW_HEIGHT };
}

/** A step scrolls as little as it can. A leap puts the row in the middle, with its neighbours around it. */
function reveal(scroller: HTMLElement, index: number): void {
  const { scrollTop, clientHeight } = scroller;
  const top = index * ROW_HEIGHT;
  const nearest = Math.min(Math.max(scrollTop, top + ROW_HEIGHT - clientHeight), top);
  const isLeap = Math.abs(nearest - scrollTop) > 2 * ROW_HEIGHT;
  if (nearest !== scrollTop) scroller.scrollTop = isLeap ? top - (clientHeight - ROW_HEIGHT) / 2 : nearest;
}
