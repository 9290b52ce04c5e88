/** The Elements panel: what can go at the caret, around the selection, or beside an element. */
import { memo, type ReactNode, useCallback, useMemo, useState } from "react";
import { Tab, TabList, TabPanel, Tabs } from "react-aria-components";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { maySurround } from "../../../features/completion/index.ts";
import type { ElementChoice } from "../../../features/structure/index.ts";
import { toOffset } from "../../../model/index.ts";
import {
  type DocumentProps,
  hasXml,
  mayWrite,
  useRevision,
  useWorkbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { AncestorPicker, forDocument, usePickedAncestor } from "../../shell/index.ts";
import { InsertList, useSlowFilter } from "../../ui/index.ts";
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
    [structure, isSelection, doc.root, selection.anchor, selection.head],
  );
  const surrounds = useCallback(({ name }: ElementChoice) => maySurround(doc, name), [doc]);
  const { passed, isDone } = useSlowFilter(candidates, surrounds, SURROUND_DELAY_MS);
  if (isSelection && isDone) return elementRows(passed, candidates);
  const offset = isSelection ? Math.min(selection.anchor, selection.head) : target;
  return elementRows(structure.insertable(offset), structure.possibleChildren(offset));
}

function Elements({ doc }: DocumentProps): ReactNode {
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
  return <ElementTabs {...{ doc, where, setWhere, picker, rows }} target={place} />;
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

interface ElementListProps {
  readonly doc: TagwrightDocument;
  readonly target: number | "caret" | "selection";
  readonly rows: readonly ElementRow[];
}

function ElementList({ doc, target, rows }: ElementListProps): ReactNode {
  const wb = useWorkbench();
  const isSelection = target === "selection";
  const nothingFits = isSelection ? "No element can surround the selection." : "No element can go here.";
  function insert({ name, isAllowed }: ElementRow): boolean {
    const refusal =
      !isAllowed && doc.schemaAware && !isSelection
        ? `\`${name}\` is not allowed at this place.`
        : doc.structure.insert(name, typeof target === "number" ? target : undefined);
    wb.notify(refusal);
    return !refusal;
  }
  return (
    <InsertList
      label="Choices"
      filterLabel="Filter elements"
      matching={(filter) => filterElementRows(rows, filter)}
      noteFor={(shown) => (rows[0]?.isAllowed ? shown.length === 0 && "No element matches." : nothingFits)}
      insert={insert}
      buttonFor={({ isAllowed }) => ({
        label: isSelection ? "Surround" : "Insert",
        disabled: !isAllowed && doc.schemaAware,
      })}
    />
  );
}

const ElementsPanel = forDocument(Elements, "Open a document to see what can be inserted.");

export const feature: WorkbenchFeature = {
  name: "The Elements panel",
  panels: [
    {
      id: "elements",
      title: "Elements",
      pane: "elements",
      isOffered: (wb) => hasXml(wb) && mayWrite(wb),
      Body: ElementsPanel,
    },
  ],
};
