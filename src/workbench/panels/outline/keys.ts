import type { Outline } from "./outline.ts";

export interface TreeKey {
  readonly key: string;
  readonly shiftKey: boolean;
  /** Ctrl or Cmd, which moves the focus without selecting. */
  readonly modKey: boolean;
}

/** The keys of a tree view that move, select, open and close. Returns whether the key is one of them. */
export function navigate(outline: Outline, { key, shiftKey, modKey }: TreeKey, rowsPerPage: number): boolean {
  const { tree } = outline;
  if (tree.rowCount === 0) return false;
  const from = outline.focusIndex;
  const { cursor, isOpen, isExpandable, level } = tree.rowAt(Math.max(from, 0));
  const goTo = (index: number): void => {
    const target = tree.rowAt(Math.min(Math.max(index, 0), tree.rowCount - 1)).cursor;
    if (modKey && !shiftKey) outline.moveFocus(target);
    else outline.pick(target, shiftKey ? "range" : "only");
  };
  const actions: Record<string, () => void> = {
    ArrowDown: () => goTo(from + 1),
    ArrowUp: () => goTo(from - 1),
    PageDown: () => goTo(from + rowsPerPage),
    PageUp: () => goTo(from - rowsPerPage),
    Home: () => goTo(0),
    End: () => goTo(tree.rowCount - 1),
    ArrowRight() {
      if (isOpen) goTo(from + 1);
      else if (isExpandable) outline.setOpen(cursor, true);
    },
    ArrowLeft() {
      if (isOpen) outline.setOpen(cursor, false);
      else if (level > 1) goTo(tree.indexOf(cursor.parent!));
    },
    "*": () => outline.setOpen(cursor, true, true),
    " ": () => outline.pick(cursor, modKey ? "toggle" : shiftKey ? "range" : "only"),
  };
  actions[key]?.();
  return key in actions;
}
