import { useVirtualizer } from "@tanstack/react-virtual";
import { type RefObject, useEffect } from "react";

/** The theme's `--tw-row-height`. */
export const ROW_HEIGHT = 26;

export interface VirtualRows {
  /** The rows to draw. */
  readonly indexes: readonly number[];
  readonly height: number;
}

/**
 * The rows of a scroller that are in sight.
 * The current row (-1 for none) is always drawn, and is scrolled to whenever `currentKey` changes.
 */
export function useVirtualRows(
  scroller: RefObject<HTMLElement | null>,
  count: number,
  current: number,
  currentKey: unknown = current,
): VirtualRows {
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
  });
  useEffect(() => {
    if (current >= 0) reveal(scroller.current!, current);
    // Rows that open above the current one change its index, and must not pull the list back to it.
    // eslint-disable-next-line react-hooks/exhaustive-deps
  }, [scroller, currentKey]);

  const indexes = virtualizer.getVirtualItems().map(({ index }) => index);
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
