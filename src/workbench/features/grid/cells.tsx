/** The grid's heads and cells, with a spreadsheet's keys. Only the rows in sight are drawn. */
import { ArrowDown, ArrowUp } from "lucide-react";
import {
  type ClipboardEvent,
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import type { Direction, Edit, Outcome } from "../../../edit/index.ts";
import {
  type List,
  marksOfCell,
  marksOfRow,
  type RecordGrid,
  setCells,
  sortRecords,
} from "../../../features/grid/index.ts";
import { parseTabSeparated, sheetOfValues, toTabSeparated } from "../../../features/tables/index.ts";
import { idOf } from "../../../model/index.ts";
import { type OpenDocument, usePendingValue, useWorkbench } from "../../services/index.ts";
import { ROW_HEIGHT, useVirtualRows } from "../../ui/index.ts";
import { markedWith } from "./marks.ts";

interface CellsProps {
  readonly open: OpenDocument;
  readonly grid: RecordGrid;
  readonly row: number;
  readonly moveTo: (pos: number) => void;
  readonly edit: (build: (edit: Edit) => void) => Outcome;
  readonly show: (list: List) => void;
  readonly goBack: (() => void) | undefined;
}

/** What is being typed, and the row that it is for. */
interface Typing {
  readonly rowId: number;
  readonly text: string;
}

const ROWS_PER_PAGE = 20;
const ROWS_MEASURED = 40;
const LONGEST_SHOWN = 300;

const within = (index: number, count: number): number => Math.max(Math.min(index, count - 1), 0);

/** In characters. */
function widthOf(grid: RecordGrid, column: number): number {
  const lengths = Array.from(
    { length: Math.min(grid.height, ROWS_MEASURED) },
    (_, row) => grid.cell(row, column).text.length,
  );
  return Math.min(Math.max(grid.columns[column]!.key.length + 3, 8, ...lengths), 44) + 3;
}

export function Cells({ open, grid, row, moveTo, edit, show, goBack }: CellsProps): ReactNode {
  const wb = useWorkbench();
  const id = useId();
  const [table, heads, scroller] = [
    useRef<HTMLDivElement>(null),
    useRef<HTMLDivElement>(null),
    useRef<HTMLDivElement>(null),
  ];
  const [wanted, setWanted] = useState({ key: "", index: 0 });
  const [typing, setTyping] = useState<Typing>();
  const [order, setOrder] = useState<{ column: number; direction: Direction; version: object }>();
  // A column keeps its first width, so that nothing moves under the pointer.
  const [widths] = useState(() => new Map<string, number>());
  const { columns, height } = grid;
  // Columns come and go as rows gain and lose fields.
  const found = columns.findIndex(({ key }) => key === wanted.key);
  const column = found < 0 ? within(wanted.index, columns.length) : found;
  const setColumn = (index: number): void => setWanted({ key: columns[index]!.key, index });
  const { indexes, height: pixels } = useVirtualRows(scroller, height, row);
  const rowId = idOf(grid.row(row).node);
  const typed = typing?.rowId === rowId ? typing.text : undefined;
  const sorted = order?.version === open.doc.version ? order : undefined;

  useEffect(() => {
    const standIn = table.current!;
    open.standIn = standIn;
    standIn.focus();
    return () => void (open.standIn === standIn && (open.standIn = undefined));
  }, [open, table]);
  useLayoutEffect(() => {
    const [cell, dom] = [heads.current!.querySelectorAll("button")[column]?.parentElement, scroller.current!];
    if (cell)
      dom.scrollLeft = Math.min(
        Math.max(dom.scrollLeft, cell.offsetLeft + cell.offsetWidth - dom.clientWidth),
        cell.offsetLeft - (heads.current!.querySelector("[role=columnheader]") as HTMLElement).offsetWidth,
      );
  }, [column, heads, scroller]);

  const put = (values: string[][]): Outcome => edit((each) => setCells(each, grid, row, column, values));

  /** A value that is refused stays in its field. */
  function commit(): Outcome {
    const refusal = typed === undefined ? undefined : put([[typed]]);
    if (!refusal) setTyping(undefined);
    if (!refusal && typed !== undefined && table.current!.contains(document.activeElement))
      table.current!.focus();
    return refusal;
  }
  usePendingValue(commit);

  function go(down: number, across: number): void {
    const refusal = commit();
    if (refusal) return wb.notify(refusal);
    // An edit of this row has moved those after it.
    const [target, growth] = [
      within(down, height),
      open.doc.version.nodeSize - grid.list.parent.root.node.nodeSize,
    ];
    setColumn(within(across, columns.length));
    moveTo(grid.row(target).contentStart + (target > row ? growth : 0));
  }

  function enter(text?: string): void {
    const cell = grid.cell(row, column);
    if (cell.list) return show(cell.list);
    if (cell.kind !== "markup") return setTyping({ rowId, text: text ?? cell.text });
    moveTo(cell.element.contentStart);
    void wb.run("grid.toggle");
  }

  function sort(by: number): void {
    if (typed !== undefined) return wb.notify(commit());
    const direction = sorted?.column === by && sorted.direction > 0 ? -1 : 1;
    const refusal = edit((each) => sortRecords(each, grid, by, direction));
    if (!refusal) setOrder({ column: by, direction, version: open.doc.version });
    setColumn(by);
    wb.notify(refusal ?? `The rows are now in the order of \`${columns[by]!.key}\`, in the file too.`);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, shiftKey, altKey } = event;
    const mod = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    const whileTyping: Record<string, (() => void) | false> = {
      Enter: !shiftKey && (() => go(row + 1, column)),
      Tab: () => go(row, column + (shiftKey ? -1 : 1)),
      Escape: () => (setTyping(undefined), table.current!.focus()),
    };
    const otherwise: Record<string, (() => void) | undefined> = {
      ArrowDown: () => (altKey ? sort(column) : go(mod ? height : row + 1, column)),
      ArrowUp: () => go(mod ? 0 : row - 1, column),
      ArrowRight: () => go(row, mod ? columns.length : column + 1),
      ArrowLeft: () => go(row, mod ? 0 : column - 1),
      PageDown: () => go(row + ROWS_PER_PAGE, column),
      PageUp: () => go(row - ROWS_PER_PAGE, column),
      Home: () => go(mod ? 0 : row, 0),
      End: () => go(mod ? height : row, columns.length),
      Enter: () => enter(),
      F2: () => enter(),
      Process: () => enter(""),
      Delete: () => wb.notify(put([[""]])),
      Backspace: () => wb.notify(put([[""]])),
      Escape: goBack,
      // The browser would select the whole window.
      a: mod ? () => {} : undefined,
    };
    // Alt with a plain letter is a shortcut. On a Mac, it types another character.
    const isCharacter = [...key].length === 1 && !mod && !(altKey && /\w/.test(key));
    const run = typed === undefined ? (isCharacter ? () => enter(key) : otherwise[key]) : whileTyping[key];
    if (!run || event.nativeEvent.isComposing) return;
    event.preventDefault();
    run();
  }

  const onClipboard = (event: ClipboardEvent): void => {
    if (typed !== undefined) return;
    event.preventDefault();
    const { clipboardData } = event;
    if (event.type === "paste") {
      const text = clipboardData.getData("text/plain");
      return wb.notify(text ? put(parseTabSeparated(text)) : "The clipboard has no text.");
    }
    // Quoted, a value with a line break in it is still one cell.
    clipboardData.setData("text/plain", toTabSeparated(sheetOfValues([[grid.cell(row, column).text]])));
    if (event.type === "cut") wb.notify(put([[""]]));
  };

  for (const [index, { key }] of columns.entries())
    if (!widths.has(key)) widths.set(key, widthOf(grid, index));
  const gridTemplateColumns = [String(height).length + 3, ...columns.map(({ key }) => widths.get(key))]
    .map((width) => `${width}ch`)
    .join(" ");
  const marks = new Map(indexes.map((down) => [down, marksOfRow(open.doc.review, grid, down)]));
  const SortIcon = sorted?.direction === 1 ? ArrowUp : ArrowDown;
  return (
    <div
      ref={table}
      className="grid-table"
      role="grid"
      tabIndex={0}
      aria-label={`The ${grid.list.name} elements`}
      aria-rowcount={height + 1}
      aria-activedescendant={id}
      onKeyDown={onKeyDown}
      onCopy={onClipboard}
      onCut={onClipboard}
      onPaste={onClipboard}
    >
      <div ref={heads} className="grid-heads" role="rowgroup">
        <div role="row" aria-rowindex={1} style={{ gridTemplateColumns }}>
          <div role="columnheader" className="grid-number">
            #
          </div>
          {columns.map(({ key }, index) => (
            <div
              key={key}
              role="columnheader"
              aria-sort={
                sorted?.column !== index ? undefined : sorted.direction > 0 ? "ascending" : "descending"
              }
            >
              <button
                tabIndex={-1}
                title="Sort the rows by this column"
                onMouseDown={(event) => event.preventDefault()}
                onClick={() => (table.current!.focus(), sort(index))}
              >
                {key === "." ? grid.list.name : key}
                {sorted?.column === index && <SortIcon size={13} aria-hidden />}
              </button>
            </div>
          ))}
        </div>
      </div>
      <div
        ref={scroller}
        className="grid-rows"
        role="rowgroup"
        tabIndex={0}
        onScroll={({ currentTarget }) => (heads.current!.scrollLeft = currentTarget.scrollLeft)}
      >
        <div role="presentation" style={{ height: pixels }}>
          {indexes.map((down) => (
            <div
              key={down}
              role="row"
              aria-rowindex={down + 2}
              aria-selected={down === row}
              style={{ gridTemplateColumns, top: down * ROW_HEIGHT }}
            >
              <div role="rowheader" className="grid-number" {...markedWith(marks.get(down)!)}>
                {down + 1}
              </div>
              {columns.map(({ key }, across) => {
                const { kind, text } = grid.cell(down, across);
                const isCurrent = down === row && across === column;
                const isTyped = isCurrent && typed !== undefined;
                return (
                  <div
                    key={key}
                    id={isCurrent ? id : undefined}
                    role="gridcell"
                    dir="auto"
                    aria-selected={isCurrent}
                    data-kind={kind}
                    {...markedWith(marksOfCell(marks.get(down)!, grid, down, across))}
                    onMouseDown={
                      isTyped
                        ? undefined
                        : (event) => (
                            event.preventDefault(),
                            typed === undefined && table.current!.focus(),
                            go(down, across)
                          )
                    }
                    onDoubleClick={isTyped ? undefined : () => enter()}
                  >
                    {isTyped ? (
                      <textarea
                        aria-label={key}
                        autoFocus
                        spellCheck={false}
                        value={typed}
                        onFocus={({ target }) => target.setSelectionRange(typed.length, typed.length)}
                        onChange={({ target }) => setTyping({ rowId, text: target.value })}
                        onBlur={({ relatedTarget }) => relatedTarget !== table.current && wb.notify(commit())}
                      />
                    ) : (
                      text.slice(0, LONGEST_SHOWN)
                    )}
                  </div>
                );
              })}
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}
