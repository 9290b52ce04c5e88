import type { AuthorNode } from "../../../model/index.ts";
import { insertionMenus } from "../../context-menu/insertions.ts";
import type { MenuGroups } from "../../controls/action-menu.tsx";
import type { DocumentProps } from "../for-document.tsx";
import { type Operation, OPERATIONS } from "./operations.ts";

export function outlineMenu(
  open: DocumentProps,
  nodes: readonly AuthorNode[],
  operate: (operation: Operation) => void,
): MenuGroups {
  const insertions = insertionMenus(open, nodes[0]!.cursor);
  return [
    nodes.length === 1 ? insertions : insertions.map((menu) => ({ ...menu, isDisabled: true })),
    ...OPERATIONS.map((group) =>
      group.map((operation) => ({
        label: operation.label,
        shortcut: operation.shortcut,
        isDisabled: operation.appliesTo?.(nodes) === false,
        run: () => operate(operation),
      })),
    ),
  ];
}
