/** The grid's bar, and which list it shows. The document's caret is the current row, so undo and the panels lead there. */
import "./grid.css";

import { ArrowUp, ListMinus, ListPlus } from "lucide-react";
import { type ReactNode, useCallback, useEffect, useMemo, useState, useSyncExternalStore } from "react";
import type { Edit, TagwrightDocument } from "../../../edit/index.ts";
import {
  addRecord,
  type List,
  listAround,
  listsIn,
  RecordGrid,
  removeRecord,
} from "../../../features/grid/index.ts";
import { type Cursor, placeAt } from "../../../model/index.ts";
import { type OpenDocument, useWorkbench } from "../../services/index.ts";
import { counted, IconButton, PushButton } from "../../ui/index.ts";
import { Cells } from "./cells.tsx";

export const hasRows = (doc: TagwrightDocument): boolean => listsIn(doc.root).length > 0;

/** Names a list by its place around the caret, which holds through every edit. */
interface Choice {
  readonly depth: number;
  readonly name: string;
}

const choiceOf = ({ parent, name }: List): Choice => ({ depth: parent.depth, name });

function firstRowOf({ parent, name }: List): Cursor | undefined {
  for (const child of parent.children())
    if (child.kind === "element" && child.tag.name === name) return child;
  return undefined;
}

/** The chosen one while the caret is in it, or else the outermost around the caret, or else the longest. */
function listToShow(root: Cursor, caret: number, choice: Choice | undefined): List | undefined {
  const around = [...placeAt(root, caret).parent.ancestry()];
  const parent = around.find(({ depth }) => depth === choice?.depth);
  const chosen = parent && { parent, name: choice!.name };
  if (chosen && firstRowOf(chosen)) return chosen;
  const lists = listsIn(root);
  return (
    lists.find((list) =>
      around.some(({ tag, parent }) => tag.name === list.name && parent?.pos === list.parent.pos),
    ) ?? lists[0]
  );
}

const labelOf = ({ parent, name }: List): string =>
  [name, ...[...parent.ancestry()].flatMap(({ kind, tag }) => (kind === "element" ? tag.name : []))]
    .reverse()
    .join(" › ");

export function GridView({ open }: { readonly open: OpenDocument }): ReactNode {
  const wb = useWorkbench();
  const { doc, view } = open;
  const subscribe = useCallback((listener: () => void) => doc.subscribe(listener), [doc]);
  const root = useSyncExternalStore(subscribe, () => doc.root);
  const caret = useSyncExternalStore(subscribe, () => doc.editor.head);
  const [choice, setChoice] = useState<Choice>();
  const list = listToShow(root, caret, choice);
  if (list && (list.name !== choice?.name || list.parent.depth !== choice.depth)) setChoice(choiceOf(list));
  // eslint-disable-next-line react-hooks/exhaustive-deps -- A list is a new object each time, and these three are all that it is.
  const grid = useMemo(() => list && new RecordGrid(list), [root, list?.parent.pos, list?.name]);

  useEffect(
    () => () => {
      if (wb.activeDocument !== open) return;
      open.shown();
      open.focus();
      view.revealCaret();
    },
    [wb, open, view],
  );

  const moveTo = (pos: number): void => view.withoutFocus(() => doc.editor.select(pos));
  const edit = (build: (edit: Edit) => void): string | undefined => view.withoutFocus(() => doc.edit(build));
  const show = (other: List, pos = firstRowOf(other)!.contentStart): void => {
    setChoice(choiceOf(other));
    moveTo(pos);
  };
  const leave = <PushButton label="Show the page" onClick={() => wb.run("grid.toggle")} />;
  if (!grid)
    return (
      <div className="grid-view">
        <div className="grid-bar">
          <p>No element repeats in this document, so it has no rows.</p>
          {leave}
        </div>
      </div>
    );

  const row = grid.rowAt(caret);
  const outer = listAround(grid.list.parent);
  const act = (change: typeof addRecord) => (): void => {
    open.focus();
    void wb.attempt(() =>
      edit((each) => change(each, new RecordGrid(listToShow(doc.root, doc.editor.head, choice)!), row)),
    );
  };
  return (
    <div className="grid-view" data-region="editor">
      <div className="grid-bar">
        {outer && (
          <IconButton
            icon={ArrowUp}
            label={`Back to the ${outer.name} rows`}
            onPress={() => show(outer, caret)}
          />
        )}
        <ListPicker root={root} shown={grid.list} show={show} />
        <p>{counted(grid.height, "row")}</p>
        <IconButton icon={ListPlus} label="Add a row below" onPress={act(addRecord)} />
        <IconButton icon={ListMinus} label="Delete the row" onPress={act(removeRecord)} />
        {leave}
      </div>
      <Cells
        key={labelOf(grid.list)}
        {...{ open, grid, row, moveTo, edit, show }}
        goBack={outer && (() => show(outer, caret))}
      />
    </div>
  );
}

interface ListPickerProps {
  readonly root: Cursor;
  readonly shown: List;
  readonly show: (list: List) => void;
}

function ListPicker({ root, shown, show }: ListPickerProps): ReactNode {
  const outermost = useMemo(() => listsIn(root), [root]);
  const lists = new Map([...outermost, shown].map((list) => [labelOf(list), list]));
  return (
    <select
      className="wb-button"
      aria-label="Rows"
      value={labelOf(shown)}
      onChange={({ target }) => show(lists.get(target.value)!)}
    >
      {[...lists.keys()].map((label) => (
        <option key={label}>{label}</option>
      ))}
    </select>
  );
}
