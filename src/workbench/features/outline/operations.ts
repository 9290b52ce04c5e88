/** What the outline's menu, keys and dragging do to the selected rows. */
import { type ComponentProps, type DragEvent, useEffect, useRef, useState } from "react";
import { later } from "../../../base/index.ts";
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import type { AuthorNode, Cursor } from "../../../model/index.ts";
import { copyToClipboard } from "../../../view/index.ts";
import {
  type DocumentProps,
  insertionMenus,
  offsetBeside,
  type Side,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import { type MenuGroups, ROW_HEIGHT } from "../../ui/index.ts";
import type { Outline } from "./outline.ts";
import { dropSides, type Row } from "./tree.ts";

export interface Operation {
  readonly label: string;
  /** As `keyName` spells it. */
  readonly shortcut?: string;
  /** Without it, the operation applies to any selection. */
  readonly appliesTo?: (nodes: readonly AuthorNode[]) => boolean;
  /** The id of the command that does it, in place of `run`. */
  readonly command?: string;
  run?(doc: TagwrightDocument, nodes: readonly AuthorNode[], outline: Outline): Outcome | void;
}

const isOneElement = (nodes: readonly AuthorNode[]): boolean =>
  nodes.length === 1 && nodes[0]!.cursor.kind === "element";
const sparesRoot = (nodes: readonly AuthorNode[]): boolean =>
  !nodes.some(({ cursor }) => cursor.isRootElement);

const copy = (doc: TagwrightDocument, nodes: readonly AuthorNode[]): Outcome =>
  copyToClipboard(doc.structure.copy(nodes));

function moving(label: string, shortcut: string, side: "before" | "after"): Operation {
  const neighbour = (nodes: readonly AuthorNode[]): Cursor | undefined =>
    side === "before" ? nodes[0]!.cursor.previousSibling : nodes.at(-1)!.cursor.nextSibling;
  return {
    label,
    shortcut,
    appliesTo: (nodes) => sparesRoot(nodes) && neighbour(nodes) !== undefined,
    run: (doc, nodes) => doc.structure.move(nodes, offsetBeside(neighbour(nodes)!, side)),
  };
}

const opening = (label: string, isOpen: boolean): Operation => ({
  label,
  run: (_doc, nodes, outline) => nodes.forEach(({ cursor }) => outline.setOpen(cursor, isOpen, true)),
});

/** In the menu's groups. */
const OPERATIONS: readonly (readonly Operation[])[] = [
  [
    {
      label: "Edit attributes",
      shortcut: "Alt+Enter",
      appliesTo: isOneElement,
      command: "attributes",
    },
    { label: "Rename", shortcut: "F2", appliesTo: isOneElement, command: "rename" },
    {
      label: "Toggle comment",
      appliesTo: (nodes) => nodes.length === 1 && sparesRoot(nodes),
      run: (doc, [node]) => doc.structure.toggleComment(node!),
    },
  ],
  [moving("Move up", "Alt+ArrowUp", "before"), moving("Move down", "Alt+ArrowDown", "after")],
  [
    {
      label: "Cut",
      shortcut: "Mod+X",
      appliesTo: sparesRoot,
      run: (doc, nodes) => copy(doc, nodes) ?? doc.structure.delete(nodes),
    },
    { label: "Copy", shortcut: "Mod+C", run: copy },
    { label: "Paste before", appliesTo: sparesRoot, command: "paste.before" },
    { label: "Paste after", appliesTo: sparesRoot, command: "paste.after" },
    { label: "Paste as child", appliesTo: isOneElement, command: "paste.child" },
    {
      label: "Delete",
      shortcut: "Delete",
      appliesTo: sparesRoot,
      run: (doc, nodes) => doc.structure.delete(nodes),
    },
    {
      label: "Delete tags only",
      appliesTo: (nodes) => isOneElement(nodes) && sparesRoot(nodes),
      run: (doc, [node]) => doc.structure.unwrap(node!),
    },
  ],
  [opening("Expand all", true), opening("Collapse all", false)],
];

/** Without those whose command belongs to a feature that is off. */
export const operationsIn = ({ commands }: Workbench): Operation[][] =>
  OPERATIONS.map((group) => group.filter(({ command }) => !command || commands.has(command)));

export function outlineMenu(
  wb: Workbench,
  open: DocumentProps,
  nodes: readonly AuthorNode[],
  operate: (operation: Operation) => void,
): MenuGroups {
  const insertions = insertionMenus(open, nodes[0]!.cursor);
  return [
    nodes.length === 1 ? insertions : insertions.map((menu) => ({ ...menu, isDisabled: true })),
    ...operationsIn(wb).map((group) =>
      group.map((operation) => ({
        label: operation.label,
        shortcut: operation.shortcut,
        isDisabled: operation.appliesTo?.(nodes) === false,
        run: () => operate(operation),
      })),
    ),
  ];
}

/** Tells our own drags from those of files and text. */
const DRAG_TYPE = "application/x-tagwright-outline";
const HOVER_TO_OPEN_MS = 700;

interface Drag {
  readonly nodes: readonly AuthorNode[];
  /** By offset and effect. Each answer costs a trial of the edit. */
  readonly verdicts: Map<string, boolean>;
}

interface Hover {
  readonly row: Row;
  /** Undefined where the nodes may not go. */
  readonly side: Side | undefined;
}

const isCopy = (event: DragEvent): boolean => event.ctrlKey || event.altKey;

/** Drag to move or copy. The handlers go on the element that holds all the rows, since a row may scroll away. */
export function useDrag(
  { doc, view }: DocumentProps,
  outline: Outline,
  change: (action: () => void) => void,
): { hover: Hover | undefined; handlers: ComponentProps<"div"> } {
  const wb = useWorkbench();
  const drag = useRef<Drag>(undefined);
  const [hover, setHover] = useState<Hover>();
  const closed: Cursor | undefined =
    hover?.row.isExpandable && !hover.row.isOpen ? hover.row.cursor : undefined;
  useEffect(
    () => closed && later(HOVER_TO_OPEN_MS, () => change(() => outline.setOpen(closed, true))),
    [closed, outline, change],
  );

  const hoverAt = (event: DragEvent): Hover | undefined => {
    const at = (event.clientY - event.currentTarget.getBoundingClientRect().top) / ROW_HEIGHT;
    const isOurs = event.dataTransfer.types.includes(DRAG_TYPE);
    if (!drag.current || !isOurs || at < 0 || at >= outline.tree.rowCount) return undefined;
    const { nodes, verdicts } = drag.current;
    const row = outline.tree.rowAt(Math.floor(at));
    const copy = isCopy(event);
    const side = dropSides(row, at % 1).find((each) => {
      const offset = offsetBeside(row.cursor, each);
      const key = `${offset} ${copy}`;
      if (!verdicts.has(key)) verdicts.set(key, doc.structure.canMove(nodes, offset, { copy }));
      return verdicts.get(key);
    });
    return { row, side };
  };
  const onDragOver = (event: DragEvent): void => {
    const next = hoverAt(event);
    if (next?.row.index !== hover?.row.index || next?.side !== hover?.side) setHover(next);
    if (!next?.side) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = isCopy(event) ? "copy" : "move";
  };
  const handlers: ComponentProps<"div"> = {
    onDragStart(event) {
      drag.current = { nodes: outline.selectedNodes(), verdicts: new Map() };
      event.dataTransfer.effectAllowed = "copyMove";
      event.dataTransfer.setData(DRAG_TYPE, "rows");
    },
    onDragEnter: onDragOver,
    onDragOver,
    onDragLeave(event) {
      if (!event.currentTarget.contains(event.relatedTarget as Node | null)) setHover(undefined);
    },
    onDragEnd: () => setHover(undefined),
    onDrop(event) {
      const target = hoverAt(event);
      setHover(undefined);
      if (!target?.side) return;
      event.preventDefault();
      const offset = offsetBeside(target.row.cursor, target.side);
      view.withoutFocus(() =>
        wb.notify(doc.structure.move(drag.current!.nodes, offset, { copy: isCopy(event) })),
      );
    },
  };
  return { hover, handlers };
}
