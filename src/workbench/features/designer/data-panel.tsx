/** The structure and the values of the sample. A row is dragged onto the page, or put at the caret. */
import { Braces, Calendar, Hash, Rows3, Type } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { relativeUrl, resolveUrl } from "../../../base/index.ts";
import type { Outcome } from "../../../edit/index.ts";
import { rootElement } from "../../../model/index.ts";
import {
  directivesOf,
  INSERTIONS,
  isField,
  kindOf,
  lineage,
  pathBetween,
  type Shape,
} from "../../../template/index.ts";
import {
  displayUrl,
  type DocumentProps,
  extensionOf,
  fileUrl,
  useRevision,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import { forDocument } from "../../shell/index.ts";
import {
  ActionMenu,
  MenuButton,
  type MenuGroups,
  type MenuRequest,
  Message,
  Tree,
  TreeRow,
  useAwaited,
} from "../../ui/index.ts";
import { designOf, useDesign } from "./design.ts";
import { insert, setDirective } from "./insert.ts";

/** The likeliest to be data come first. */
const EXTENSIONS = [".csv", ".tsv", ".xlsx", ".json", ".xml"];

/** Settings, translations and published output. */
const NOT_DATA =
  /^out\/|(^|\/)(translations\/[^/]+|tagwright|import-styles|package(-lock)?|framework)\.json$/;

/** The files of the project that could be a template's sample. */
export async function sampleUrls(wb: Workbench): Promise<string[]> {
  const rank = (path: string): number => EXTENSIONS.indexOf(extensionOf(path).toLowerCase());
  const paths = (await wb.project.listFiles()).filter((path) => rank(path) >= 0 && !NOT_DATA.test(path));
  return paths.sort((a, b) => rank(a) - rank(b)).map(fileUrl);
}
const DRAG_TYPE = "application/x-tagwright-field";
const ICONS = { number: Hash, date: Calendar, text: Type };

type Kind = keyof typeof INSERTIONS;

const KINDS: readonly (readonly [Kind, string, (shape: Shape) => boolean])[] = [
  ["usual", "Insert", () => true],
  ["sum", "Insert its sum", (shape) => kindOf(shape) === "number"],
  ["runningTotal", "Insert its running total", (shape) => kindOf(shape) === "number"],
  ["count", "Insert its count", (shape) => shape.repeats],
  [
    "chart",
    "Insert a chart",
    (shape) => kindOf(shape) === "number" && lineage(shape).some(({ repeats }) => repeats),
  ],
  ["barcode", "Insert as a barcode", isField],
  ["qrCode", "Insert as a QR code", isField],
  ["image", "Insert as an image", (shape) => isField(shape) && kindOf(shape) === "text"],
];

const keyOf = (shape: Shape): string =>
  lineage(shape)
    .map(({ name }) => name)
    .join("/");

function SampleChoice({ doc }: Pick<DocumentProps, "doc">): ReactNode {
  const wb = useWorkbench();
  useRevision();
  const urls = useAwaited(useMemo(() => sampleUrls(wb), [wb])) ?? [];
  const root = rootElement(doc.root);
  const { data } = directivesOf(root);
  const chosen = (data && resolveUrl(data, doc.url)) || "";
  const choose = (url: string): void =>
    wb.notify(setDirective(doc, root.pos, "data", relativeUrl(url, doc.url)));
  return (
    <div className="wb-field">
      <select aria-label="Sample data" value={chosen} onChange={({ target }) => choose(target.value)}>
        {!chosen && <option value="">Sample data…</option>}
        {[...new Set([chosen, ...urls])].map(
          (url) =>
            url &&
            url !== doc.url && (
              <option key={url} value={url}>
                {displayUrl(url)}
              </option>
            ),
        )}
      </select>
    </div>
  );
}

export const DataPanel = forDocument(function DataOfDocument({ doc, view }: DocumentProps): ReactNode {
  const wb = useWorkbench();
  const { sample, lack } = useDesign(doc);
  const [closed, setClosed] = useState<readonly string[]>([]);
  const [currentKey, setCurrentKey] = useState<string>();
  const [menu, setMenu] = useState<MenuRequest>();
  const tree = useRef<HTMLDivElement>(null);
  const dragged = useRef<Shape>(undefined);

  const rowsIn = (shape: Shape): Shape[] =>
    shape.children.flatMap((child) => [child, ...(closed.includes(keyOf(child)) ? [] : rowsIn(child))]);
  const rows = sample ? rowsIn(sample.shape) : [];
  const current = rows.findIndex((shape) => keyOf(shape) === currentKey);

  function put(shape: Shape, kind: Kind = "usual"): Outcome {
    const context = designOf(doc).contextAt(doc.caret.parent);
    view.focus();
    return context && insert(doc, INSERTIONS[kind](context, shape));
  }

  useEffect(() => {
    const onDrop = (event: DragEvent): void => {
      if (!dragged.current || !event.dataTransfer?.types.includes(DRAG_TYPE)) return;
      event.preventDefault();
      event.stopPropagation();
      if (view.selectAtPoint(event.clientX, event.clientY)) wb.notify(put(dragged.current));
    };
    // The caret shows where it would land.
    const onDragOver = (event: DragEvent): void =>
      void (
        event.dataTransfer?.types.includes(DRAG_TYPE) && view.selectAtPoint(event.clientX, event.clientY)
      );
    const listening = new AbortController();
    view.dom.addEventListener("drop", onDrop, { capture: true, signal: listening.signal });
    view.dom.addEventListener("dragover", onDragOver, { signal: listening.signal });
    return () => listening.abort();
  });

  const entriesFor = (shape: Shape | undefined): MenuGroups => [
    KINDS.flatMap(([kind, label, suits]) =>
      shape && suits(shape) ? { label, run: () => put(shape, kind) } : [],
    ),
  ];
  const setOpen = (shape: Shape, isOpen: boolean): void =>
    setClosed([...closed.filter((key) => key !== keyOf(shape)), ...(isOpen ? [] : [keyOf(shape)])]);

  function onKeyDown(event: KeyboardEvent): void {
    const shape = rows[current];
    const next =
      rows[{ ArrowDown: current + 1, ArrowUp: current - 1, Home: 0, End: rows.length - 1 }[event.key] ?? -1];
    if (next) setCurrentKey(keyOf(next));
    else if (shape && event.key === "Enter") wb.notify(put(shape));
    else if (shape && /^Arrow(Left|Right)$/.test(event.key)) setOpen(shape, event.key === "ArrowRight");
    else return;
    event.preventDefault();
  }

  return (
    <div className="panel-view designer-data">
      <div className="panel-bar">
        <SampleChoice doc={doc} />
        <MenuButton label="Insert as" isDisabled={current < 0} groups={() => entriesFor(rows[current])} />
      </div>
      {lack && (
        <p className="panel-note">
          <Message text={lack} />
        </p>
      )}
      {sample && (
        <Tree
          ref={tree}
          aria-label="Fields of the data"
          count={rows.length}
          current={current}
          currentKey={currentKey}
          onKeyDown={onKeyDown}
          onMenu={(x, y) => setMenu({ groups: entriesFor(rows[current]), x, y })}
        >
          {(index, own) => {
            const shape = rows[index]!;
            const key = keyOf(shape);
            const Icon = shape.repeats ? Rows3 : isField(shape) ? ICONS[kindOf(shape)] : Braces;
            return (
              <TreeRow
                key={key}
                {...own}
                aria-label={shape.name}
                aria-level={lineage(shape).length - 1}
                aria-selected={index === current}
                aria-expanded={shape.children.length > 0 ? !closed.includes(key) : undefined}
                title={shape.values.slice(0, 5).join("\n").slice(0, 400)}
                draggable
                onTwist={() => setOpen(shape, closed.includes(key))}
                onClick={() => setCurrentKey(key)}
                onDoubleClick={() => wb.notify(put(shape))}
                onContextMenu={({ clientX: x, clientY: y }) => (
                  setCurrentKey(key),
                  setMenu({ groups: entriesFor(shape), x, y })
                )}
                onDragStart={({ dataTransfer }) => {
                  dragged.current = shape;
                  dataTransfer.setData(DRAG_TYPE, key);
                  dataTransfer.setData("text/plain", pathBetween(sample.shape, shape));
                }}
              >
                <Icon size={13} aria-hidden />
                <b>{shape.name}</b>
                <small>{shape.repeats ? "repeats" : shape.values[0]?.slice(0, 80)}</small>
              </TreeRow>
            );
          }}
        </Tree>
      )}
      {menu && <ActionMenu label="Insert" {...menu} onClose={() => setMenu(undefined)} />}
    </div>
  );
});
