/** Records the differences between two versions of a document as the changes that a writer would have made on the page. */
import { Fragment } from "prosemirror-model";
import { forEachInSlices, type Progressing } from "../../base/index.ts";
import { type Edit, isTablePart } from "../../edit/index.ts";
import { type Cursor, type Difference, markedText, placeAt } from "../../model/index.ts";

/** Sorting takes time for each pair, so more than this many are one operation. */
const MOST_SORTED = 300;

interface Described {
  readonly removed: string;
  readonly added: string;
  readonly hasTags: boolean;
  /** The position of the table whose rows, columns or spans it changes. */
  readonly table: number | undefined;
}

/** Indentation, line breaks and the spelling of a character are nobody's changes. */
export function isSpelling(root: Cursor, difference: Difference): boolean {
  if (!("content" in difference)) return difference.attr === "layout";
  const { from, to, content } = difference;
  const old = placeAt(root, from).parent.contentBetween(from, to);
  return !holdsTags(old) && !holdsTags(content) && markedText(old) === markedText(content);
}

const holdsTags = ({ content }: Fragment): boolean => content.some(({ isText }) => !isText);

/** `differences` go from the end backwards. Those that have nothing to do with each other are decided apart. */
export function* recordDifferences(edit: Edit, differences: readonly Difference[]): Progressing<void> {
  const operations = operationsIn(edit.root, differences);
  const locators = new Map(
    operations
      .slice(1)
      .flat()
      .map((each) => [
        each,
        "content" in each ? edit.track(each.from, each.from < each.to ? 1 : -1) : edit.track(each.pos),
      ]),
  );
  yield* forEachInSlices(operations, function* (operation) {
    const starts = operation.map((each) => locators.get(each)?.());
    yield* forEachInSlices([...operation.keys()], (index) =>
      record(edit, startingAt(operation[index]!, starts[index])),
    );
    edit.flushMarkers(true);
    edit.recorder.beginOperation();
  });
}

function startingAt(difference: Difference, pos: number | undefined): Difference {
  if (pos === undefined) return difference;
  return "content" in difference
    ? { ...difference, from: pos, to: pos + difference.to - difference.from }
    : { ...difference, pos };
}

function record(edit: Edit, difference: Difference): void {
  const { recorder, root } = edit;
  if ("content" in difference && !isSpelling(root, difference)) {
    const { from, to, content } = difference;
    recorder.replaced(edit.at(from).parent, from, to, content);
  } else if ("attr" in difference && difference.attr === "tag") {
    recorder.retagged(edit.nodeAt(difference.pos), difference.value, true);
  }
  edit.overwrite([difference], recorder.markers);
}

/** Text that left one place for another stays one change, and so does what happened to a table's grid. */
function operationsIn(root: Cursor, differences: readonly Difference[]): Difference[][] {
  if (differences.length > MOST_SORTED) return [[...differences]];
  const described = differences.map((each) => describe(root, each));
  const overlaps = (one: string, other: string): boolean =>
    one !== "" && other !== "" && (one.includes(other) || other.includes(one));
  const areRelated = (a: Described, b: Described): boolean =>
    (a.table !== undefined && a.table === b.table) ||
    ((a.hasTags || b.hasTags) && (overlaps(a.removed, b.added) || overlaps(a.added, b.removed)));
  const left = new Set(described.keys());
  return Array.from(left, (first) => {
    const members = new Set([first]);
    for (const member of members) {
      left.delete(member);
      for (const other of left) if (areRelated(described[member]!, described[other]!)) members.add(other);
    }
    return [...members].sort((a, b) => a - b).map((index) => differences[index]!);
  });
}

function describe(root: Cursor, difference: Difference): Described {
  const isContent = "content" in difference;
  const { parent, after } = placeAt(root, isContent ? difference.from : difference.pos);
  const [old, content] = isContent
    ? [parent.contentBetween(difference.from, difference.to), difference.content]
    : [Fragment.empty, Fragment.empty];
  const isTable = (node: Cursor): boolean => node.style.display.endsWith("table");
  const isOfGrid = isContent
    ? isTable(parent) || (isTablePart(parent) && parent.style.display !== "table-cell")
    : isTable(after!) || isTablePart(after!);
  const textOf = (fragment: Fragment): string => fragment.textBetween(0, fragment.size).trim();
  return {
    removed: textOf(old),
    added: textOf(content),
    hasTags: holdsTags(old) || holdsTags(content),
    table: isOfGrid ? (isContent ? parent : after!).closest(isTable)?.pos : undefined,
  };
}
