/** The Elements panel: what can go at the caret, around the selection, or beside an element. */
import { type KeyboardEvent, memo, type ReactNode, useCallback, useMemo, useState } from "react";
import { Tab, TabList, TabPanel, Tabs } from "react-aria-components";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { maySurround } from "../../../features/completion/index.ts";
import type { ElementChoice } from "../../../features/structure/index.ts";
import { toOffset } from "../../../model/index.ts";
import {
  type DocumentProps,
  useRevision,
  useWorkbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { AncestorPicker, forDocument, usePickedAncestor } from "../../shell/index.ts";
import { FilterField, OptionList, useHighlight, useSlowFilter } from "../../ui/index.ts";
import { type ElementRow, elementRows, filterElementRows } from "./rows.ts";

type Where = "caret" | "before" | "after";

/** Finding what can surround a selection tries many edits, so it waits until the selection rests. */
const SURROUND_DELAY_MS = 250;
const NO_CHOICES: readonly ElementChoice[] = [];

/** For a selection, what fits at its start stands in until the trials are done. */
function useElementRows(doc: TagwrightDocument, target: number | "selection"): ElementRow[] {
  const { structure, selection } = doc;
  useRevision();
  const isSelection = target === "selection";
  const candidates = useMemo(
    () => (isSelection ? structure.surroundCandidates() : NO_CHOICES),
    // eslint-disable-next-line react-hooks/exhaustive-deps
    [structure, isSelection, doc.editor.root, selection.anchor, selection.head],
  );
  const surrounds = useCallback(({ name }: ElementChoice) => maySurround(doc, name), [doc]);
  const { passed, isDone } = useSlowFilter(candidates, surrounds, SURROUND_DELAY_MS);
  if (isSelection && isDone) return elementRows(passed, candidates);
  const offset = isSelection ? Math.min(selection.anchor, selection.head) : target;
  return elementRows(structure.insertable(offset), structure.possibleChildren(offset));
}

function Elements({ doc, view }: DocumentProps): ReactNode {
  const [where, setWhere] = useState<Where>("caret");
  const ancestor = usePickedAncestor(doc);
  const { anchor, head } = doc.selection;
  const { pos, end } = ancestor.element;
  const atCaret = anchor === head ? head : ("selection" as const);
  const target = { caret: atCaret, before: toOffset(pos), after: toOffset(end) }[where];
  const rows = useSame(useElementRows(doc, target));
  // Typing changes none of what the tabs are given, and so costs them nothing.
  const place = where === "caret" && target !== "selection" ? "caret" : target;
  const picker = where === "caret" ? undefined : <AncestorPicker {...ancestor} />;
  return <ElementTabs {...{ doc, view, where, setWhere, picker, rows }} target={place} />;
}

/** The rows that were given last, for as long as the new ones say the same. */
function useSame(rows: readonly ElementRow[]): readonly ElementRow[] {
  const key = rows.map(({ name, isAllowed, description }) => `${name} ${isAllowed} ${description}`).join();
  // eslint-disable-next-line react-hooks/exhaustive-deps
  return useMemo(() => rows, [key]);
}

interface ElementTabsProps extends ElementListProps {
  readonly where: Where;
  readonly setWhere: (where: Where) => void;
  readonly picker: ReactNode;
}

const ElementTabs = memo(function ElementTabs({
  where,
  setWhere,
  picker,
  ...list
}: ElementTabsProps): ReactNode {
  return (
    <Tabs
      className="panel-view elements"
      selectedKey={where}
      onSelectionChange={(key) => setWhere(key as Where)}
    >
      <div className="panel-bar">
        <TabList aria-label="Where to insert" className="segments">
          <Tab id="caret">Caret</Tab>
          <Tab id="before">Before</Tab>
          <Tab id="after">After</Tab>
        </TabList>
        {picker}
      </div>
      <TabPanel id={where} className="panel-view">
        <ElementList {...list} />
      </TabPanel>
    </Tabs>
  );
});

interface ElementListProps extends DocumentProps {
  readonly target: number | "caret" | "selection";
  readonly rows: readonly ElementRow[];
}

function ElementList({ doc, view, target, rows }: ElementListProps): ReactNode {
  const wb = useWorkbench();
  const [filter, setFilter] = useState("");
  const shown = useMemo(() => filterElementRows(rows, filter), [rows, filter]);
  const highlight = useHighlight(shown.length, -1);
  const highlighted = shown[highlight.index];
  const nothingFits =
    target === "selection" ? "No element can surround the selection." : "No element can go here.";
  const note = !rows[0]?.isAllowed ? nothingFits : shown.length === 0 && "No element matches.";

  const changeFilter = (text: string): void => {
    setFilter(text);
    highlight.set(text ? 0 : -1);
  };
  const insert = ({ name, isAllowed }: ElementRow): void => {
    if (!isAllowed && doc.schemaAware && target !== "selection")
      return wb.notify(`\`${name}\` is not allowed at this place.`);
    const refusal = doc.structure.insert(name, typeof target === "number" ? target : undefined);
    if (refusal) return wb.notify(refusal);
    changeFilter("");
    view.focus();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    highlight.steer(event);
    if (event.key === "Escape") return filter ? changeFilter("") : view.focus();
    if (event.key !== "Enter" || !highlighted) return;
    event.preventDefault();
    insert(highlighted);
  };

  return (
    <>
      <div className="panel-bar">
        <FilterField
          {...highlight.comboboxProps}
          label="Filter elements"
          value={filter}
          onChange={changeFilter}
          onKeyDown={onKeyDown}
        />
      </div>
      {note && <p className="panel-note">{note}</p>}
      <OptionList
        label="Choices"
        items={shown}
        highlight={highlight}
        optionProps={(row) => ({
          "aria-disabled": !row.isAllowed,
          title: row.description,
          onDoubleClick: () => insert(row),
        })}
      >
        {({ name, description }) => (
          <>
            <span className="option-name">{name}</span>
            <span className="option-description">{description}</span>
          </>
        )}
      </OptionList>
      {highlighted && (
        <div className="panel-footer">
          <span>{highlighted.description ?? highlighted.name}</span>
          <button
            type="button"
            className="wb-button"
            disabled={!highlighted.isAllowed && doc.schemaAware}
            onClick={() => insert(highlighted)}
          >
            {target === "selection" ? "Surround" : "Insert"}
          </button>
        </div>
      )}
    </>
  );
}

export const ElementsPanel = forDocument(Elements, "Open a document to see what can be inserted.");

export const feature: WorkbenchFeature = {
  name: "The Elements panel",
  panels: [{ id: "elements", title: "Elements", pane: "elements", Body: ElementsPanel }],
};
