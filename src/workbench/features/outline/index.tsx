/**
 * The Outline panel: the document's tree, to filter, select in and rearrange. Only the rows in sight are
 * drawn, and `tree.ts` finds them without a list of all rows.
 */
import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  startTransition,
  useCallback,
  useEffect,
  useReducer,
  useRef,
  useState,
} from "react";
import { cached, later } from "../../../base/index.ts";
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import { type AuthorNode, type Cursor, idOf, toOffset, toPos } from "../../../model/index.ts";
import { copyToClipboard } from "../../../view/index.ts";
import {
  type DocumentProps,
  hasXml,
  insertionMenus,
  offsetBeside,
  previewOf,
  type Problem,
  problemsWithin,
  useProblems,
  useWorkbench,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { forDocument } from "../../shell/index.ts";
import {
  ActionMenu,
  FilterField,
  type MenuGroups,
  type MenuRequest,
  ROW_HEIGHT,
  type RowDragging,
  SeverityIcon,
  shortcutOf,
  Tree,
  TreeRow,
  type TreeRowProps,
} from "../../ui/index.ts";
import { navigate, Outline } from "./outline.ts";
import { dropSides, type Row } from "./tree.ts";

// What the outline's menu, keys and dragging do to the selected rows.

export interface Operation {
  readonly label: string;
  /** As `keyName` spells it. */
  readonly shortcut?: string;
  /** Without it, the operation applies to any selection. */
  readonly appliesTo?: (nodes: readonly AuthorNode[]) => boolean;
  /** The id of the command that does it, in place of `run`. */
  readonly command?: string;
  run?(
    doc: TagwrightDocument,
    nodes: readonly AuthorNode[],
    outline: Outline,
  ): Outcome | void | Promise<Outcome>;
}

const isOneElement = (nodes: readonly AuthorNode[]): boolean =>
  nodes.length === 1 && nodes[0]!.cursor.kind === "element";
const sparesRoot = (nodes: readonly AuthorNode[]): boolean =>
  !nodes.some(({ cursor }) => cursor.isRootElement);

const deleting = (doc: TagwrightDocument, nodes: readonly AuthorNode[]): Outcome | Promise<Outcome> =>
  doc.pacing("Delete", () => doc.structure.delete(nodes));

function moving(label: string, shortcut: string, side: "before" | "after"): Operation {
  const neighbour = (nodes: readonly AuthorNode[]): Cursor | undefined =>
    side === "before" ? nodes[0]!.cursor.previousSibling : nodes.at(-1)!.cursor.nextSibling;
  return {
    label,
    shortcut,
    appliesTo: (nodes) => sparesRoot(nodes) && neighbour(nodes) !== undefined,
    run: (doc, nodes) =>
      doc.pacing(label, () => doc.structure.move(nodes, offsetBeside(neighbour(nodes)!, side))),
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
      run: (doc, [node]) => doc.pacing("Toggle comment", () => doc.structure.toggleComment(node!)),
    },
  ],
  [moving("Move up", "Alt+ArrowUp", "before"), moving("Move down", "Alt+ArrowDown", "after")],
  [
    {
      label: "Cut",
      shortcut: "Mod+X",
      appliesTo: sparesRoot,
      run: (doc, nodes) =>
        copyToClipboard(doc, {
          content: () => doc.structure.copy(nodes),
          remove: () => deleting(doc, nodes),
        }),
    },
    {
      label: "Copy",
      shortcut: "Mod+C",
      run: (doc, nodes) => copyToClipboard(doc, { content: () => doc.structure.copy(nodes) }),
    },
    { label: "Paste before", appliesTo: sparesRoot, command: "paste.before" },
    { label: "Paste after", appliesTo: sparesRoot, command: "paste.after" },
    { label: "Paste as child", appliesTo: isOneElement, command: "paste.child" },
    {
      label: "Delete",
      shortcut: "Delete",
      appliesTo: sparesRoot,
      run: deleting,
    },
    {
      label: "Delete tags only",
      appliesTo: (nodes) => isOneElement(nodes) && sparesRoot(nodes),
      run: (doc, [node]) => doc.pacing("Delete tags", () => doc.structure.unwrap(node!)),
    },
  ],
  [opening("Expand all", true), opening("Collapse all", false)],
];

/** Without those whose command belongs to a feature that is off. */
const operationsIn = ({ commands }: Workbench): Operation[][] =>
  OPERATIONS.map((group) => group.filter(({ command }) => !command || commands.has(command)));

function outlineMenu(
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

interface Drag {
  readonly nodes: readonly AuthorNode[];
  /** By offset and effect. Each answer costs a trial of the edit. */
  readonly verdicts: Map<string, boolean>;
}

/** Drag to move or copy. A closed row opens when the drag rests on it. */
function useDragging(
  { doc, view }: DocumentProps,
  outline: Outline,
  change: (action: () => void) => void,
): RowDragging {
  const wb = useWorkbench();
  const drag = useRef<Drag>(undefined);
  return {
    effects: "copyMove",
    start: () => (drag.current = { nodes: outline.selectedNodes(), verdicts: new Map() }),
    sideAt(index, height, copy) {
      const { nodes, verdicts } = drag.current!;
      const row = outline.tree.rowAt(index);
      return dropSides(row, height).find((side) => {
        const offset = offsetBeside(row.cursor, side);
        return cached(verdicts, `${offset} ${copy}`, () =>
          doc.structure.mayMove(
            nodes.map(({ cursor }) => cursor),
            toPos(offset),
            copy,
          ),
        );
      });
    },
    drop(index, side, copy) {
      const offset = offsetBeside(outline.tree.rowAt(index).cursor, side);
      const move = (): Outcome => doc.structure.move(drag.current!.nodes, offset, { copy });
      void Promise.resolve(view.withoutFocus(() => doc.pacing("Move", move))).then(wb.notify);
    },
    dwell(index) {
      const row = index < outline.tree.rowCount ? outline.tree.rowAt(index) : undefined;
      if (row?.isExpandable && !row.isOpen) change(() => outline.setOpen(row.cursor, true));
    },
  };
}

/** A filter reads the whole document, so it waits for a pause in the typing. */
const FILTER_DELAY_MS = 120;

/** What is open in a document's outline outlasts a visit to another tab. */
const outlines = new WeakMap<TagwrightDocument, Outline>();

function currentOutline(doc: TagwrightDocument): Outline {
  const outline = cached(outlines, doc, () => new Outline(doc));
  outline.follow();
  return outline;
}

function OutlineView({ doc, view }: DocumentProps): ReactNode {
  const wb = useWorkbench();
  // The rows read as the page does, with the text of keys, which arrives later.
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  useEffect(() => doc.references.subscribe(() => startTransition(redraw)), [doc]);
  const problems = useProblems(doc);
  const outline = currentOutline(doc);
  const [, refresh] = useReducer((count: number) => count + 1, 0);
  /** Acts on the outline or the document, and keeps the focus here. */
  const change = useCallback(
    <Result,>(action: () => Result): Result => {
      refresh();
      return view.withoutFocus(action);
    },
    [view],
  );

  const [filter, setFilter] = useState(outline.filter);
  useEffect(() => {
    if (filter !== outline.filter)
      return later(FILTER_DELAY_MS, () => change(() => outline.setFilter(filter)));
  }, [filter, outline, change]);

  const { tree, focusIndex } = outline;

  const field = useRef<HTMLInputElement>(null);
  const scroller = useRef<HTMLDivElement>(null);

  const dragging = useDragging({ doc, view }, outline, change);
  const [menu, setMenu] = useState<MenuRequest>();

  const operate = (operation: Operation): void =>
    change(() => {
      const nodes = outline.selectedNodes();
      if (operation.appliesTo?.(nodes) === false) return;
      if (operation.command) void wb.run(operation.command);
      else void Promise.resolve(operation.run!(doc, nodes, outline)).then(wb.notify);
    });
  const pickUnlessSelected = (cursor: Cursor): void =>
    change(() => void (outline.isSelected(cursor) || outline.pick(cursor)));
  const openMenu = (cursor: Cursor, x: number, y: number): void => {
    pickUnlessSelected(cursor);
    setMenu({ groups: outlineMenu(wb, { doc, view }, outline.selectedNodes(), operate), x, y });
  };

  const onTreeKey = (event: KeyboardEvent): void => {
    const { key, shiftKey, altKey } = event;
    const modKey = event.ctrlKey || event.metaKey;
    const shortcut = shortcutOf(event.nativeEvent);
    const operation = operationsIn(wb)
      .flat()
      .find((each) => each.shortcut === shortcut.replace("Backspace", "Delete"));
    const rowsPerPage = Math.max(Math.floor(event.currentTarget.clientHeight / ROW_HEIGHT) - 1, 1);
    if (operation) operate(operation);
    else if (shortcut === "Enter" || shortcut === "Escape") view.focus();
    else if (altKey || !change(() => navigate(outline, { key, shiftKey, modKey }, rowsPerPage))) {
      // The browser goes on to act wherever the focus is by then.
      if (shortcut === "Mod+V") doc.select(toOffset(outline.selectedCursors().at(-1)!.end));
      else if (key.length === 1 && !modKey && !altKey) field.current!.focus();
      return;
    }
    event.preventDefault();
  };
  const onFilterKey = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    if (event.key === "Escape") return filter ? setFilter("") : view.focus();
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    event.preventDefault();
    change(() => {
      outline.setFilter(filter);
      outline.pickFirstMatch();
    });
    scroller.current!.focus();
  };
  const onRowClick = (cursor: Cursor, { shiftKey, ctrlKey, metaKey }: MouseEvent): void =>
    change(() => outline.pick(cursor, shiftKey ? "range" : ctrlKey || metaKey ? "toggle" : "only"));

  return (
    <div className="panel-view">
      <div className="panel-bar">
        <FilterField
          ref={field}
          label="Filter the outline"
          value={filter}
          onChange={setFilter}
          onKeyDown={onFilterKey}
        />
      </div>
      {tree.rowCount === 0 && (
        <p className="panel-note" role="status">
          Nothing matches.
        </p>
      )}
      <Tree
        ref={scroller}
        aria-label="Document structure"
        aria-multiselectable
        count={tree.rowCount}
        current={focusIndex}
        currentKey={`${idOf(outline.focus.node)} ${outline.filter}`}
        dragging={dragging}
        onKeyDown={onTreeKey}
        onMenu={(x, y) => openMenu(outline.focus, x, y)}
      >
        {(index, own) => {
          const row = tree.rowAt(index);
          const { cursor } = row;
          return (
            <OutlineRow
              doc={doc}
              key={index}
              {...own}
              row={row}
              problems={problems}

              aria-selected={outline.isSelected(cursor)}

              draggable={!cursor.isRootElement}
              onTwist={() => change(() => outline.setOpen(cursor, !row.isOpen))}
              onClick={(event) => onRowClick(cursor, event)}
              onDoubleClick={() => view.focus()}
              onDragStart={() => pickUnlessSelected(cursor)}
              onContextMenu={({ clientX, clientY }) => openMenu(cursor, clientX, clientY)}
            />
          );
        }}
      </Tree>
      {menu && <ActionMenu label="Outline actions" {...menu} onClose={() => setMenu(undefined)} />}
    </div>
  );
}

const OutlinePanel = forDocument(OutlineView, "Open a document to see its outline.");

/** How many messages a row's tooltip lists. */
const MESSAGES_SHOWN = 5;

function labelOf(node: Cursor): string {
  const { kind, tag, context } = node;
  if (kind === "element") return context.labelOf?.(node) ?? tag.name;
  if (kind === "reference") return `&${tag.name};`;
  return kind === "instruction" ? `?${tag.name}` : kind;
}

interface OutlineRowProps extends TreeRowProps {
  readonly doc: TagwrightDocument;
  readonly row: Row;
  /** Those of the whole document. */
  readonly problems: readonly Problem[];
}

/** Marked with its own problems, and with those of the nodes in it that have no row in sight. */
function OutlineRow({ doc, row, problems, ...props }: OutlineRowProps): ReactNode {
  const { cursor, level, isExpandable, isOpen } = row;
  const own = problemsWithin(problems, cursor).filter(({ from }) => !row.hasRowFor(toPos(from)));
  const worst = own.find(({ severity }) => severity === "error") ?? own[0];
  const preview = previewOf(doc, cursor);
  const messages = own.slice(0, MESSAGES_SHOWN).map(({ message }) => message.replaceAll("`", ""));
  return (
    <TreeRow
      aria-level={level}
      aria-posinset={row.position}
      aria-setsize={row.siblingCount}
      aria-expanded={isExpandable ? isOpen : undefined}

      data-kind={cursor.kind}
      data-severity={worst?.severity}
      title={messages.join("\n") || preview}

      {...props}
    >
      <span className="outline-name">{labelOf(cursor)}</span>{" "}
      <span className="outline-preview">{preview}</span>
      {worst && <SeverityIcon severity={worst.severity} />}
    </TreeRow>
  );
}

export const feature: WorkbenchFeature = {
  name: "The Outline panel",
  panels: [{ id: "outline", title: "Outline", pane: "outline", isOffered: hasXml, Body: OutlinePanel }],
};
