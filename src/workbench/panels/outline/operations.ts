/** What the outline's menu and keys do to the selected rows. */
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import type { AuthorNode, Cursor } from "../../../model/index.ts";
import { copyToClipboard } from "../../../view/index.ts";
import { runCommand } from "../../commands.ts";
import { offsetBeside } from "./drop.ts";
import type { Outline } from "./outline.ts";

export interface Operation {
  readonly label: string;
  /** As `keyName` spells it. */
  readonly shortcut?: string;
  /** Without it, the operation applies to any selection. */
  readonly appliesTo?: (nodes: readonly AuthorNode[]) => boolean;
  run(doc: TagwrightDocument, nodes: readonly AuthorNode[], outline: Outline): Outcome | void;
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

const pasting = (id: string, label: string, appliesTo: Operation["appliesTo"]): Operation => ({
  label,
  appliesTo,
  run: () => void runCommand(id),
});

const opening = (label: string, isOpen: boolean): Operation => ({
  label,
  run: (_doc, nodes, outline) => nodes.forEach(({ cursor }) => outline.setOpen(cursor, isOpen, true)),
});

/** In the menu's groups. */
export const OPERATIONS: readonly (readonly Operation[])[] = [
  [
    {
      label: "Edit attributes",
      shortcut: "Alt+Enter",
      appliesTo: isOneElement,
      run: () => void runCommand("attributes"),
    },
    { label: "Rename", shortcut: "F2", appliesTo: isOneElement, run: () => void runCommand("rename") },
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
    pasting("paste.before", "Paste before", sparesRoot),
    pasting("paste.after", "Paste after", sparesRoot),
    pasting("paste.child", "Paste as child", isOneElement),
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
