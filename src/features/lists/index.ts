/**
 * Lists: making them and changing their kind (`lists.ts`), and moving items in and out by a level
 * (`levels.ts`). An item is whatever the stylesheet shows as one, so the keys work in any vocabulary. Only
 * the names of lists come from a framework, which makes its commands with `listAction`.
 */
import type { Feature } from "../../edit/index.ts";
import { changeLevel, liftItems, selectedItems, unlistItem } from "./levels.ts";

export const lists: Feature = {
  hooks: {
    tab({ edit, direction, isPassingThrough }, next) {
      const items = isPassingThrough ? [] : selectedItems(edit);
      return items.length > 0 ? [() => changeLevel(edit, items, direction), ...next()] : next();
    },
    leaveList: ({ edit, item, isBlank }) => [
      () => liftItems(edit, [item]),
      ...(isBlank ? [] : [() => unlistItem(edit, item)]),
    ],
  },
};
export { changeLevel, selectedItems } from "./levels.ts";
export { listAction, type ListKind } from "./lists.ts";
