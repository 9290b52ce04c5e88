/**
 * Finds broken grids in a text as it is read.
 *
 * Most rows of a long table have the very tags of the row before, and with no span from above they are laid out as
 * that one is. So of such a run only two rows are kept, with the offsets of the others. If that short table is sound
 * and no cell spans rows, so is the whole. Otherwise the rows are made again, and the whole is read.
 */
import type { Fault } from "../../edit/index.ts";
import {
  type Attribute,
  attributeValue,
  IGNORING_SINK,
  type StartTag,
  valueAmong,
  type XmlSink,
} from "../../xml/index.ts";
import { asFault, readGrid } from "./grid.ts";
import type { TableElement, TableFault, TableModel, TableVocabulary } from "./model.ts";

type Defaults = (tag: StartTag) => readonly Attribute[];

const NO_CHILDREN: readonly never[] = [];

class ReadElement implements TableElement {
  /** Kept for the parts of a table, but not for what is in its cells. */
  children: this[] | undefined;
  /** Of a table. */
  model: TableModel | undefined;
  /** That of the innermost table around it. */
  partOf: TableModel | undefined;
  /** For each like row after this one that was left out, the offsets of the row and of its children. */
  repeats: number[] | undefined;

  constructor(
    readonly tag: StartTag,
    readonly parent: ReadElement | undefined,
    readonly at: number,
    private readonly defaults: Defaults,
  ) {}

  attribute(name: string): string | undefined {
    return attributeValue(this.tag, name) ?? valueAmong(this.defaults(this.tag), name);
  }

  childElements(): readonly this[] {
    return this.children ?? NO_CHILDREN;
  }

  /** Whether both have the same tags, and no third level. */
  isLike(other: ReadElement): boolean {
    const own = this.children;
    const others = other.children;
    if (this.tag !== other.tag || !own || own.length !== others?.length) return false;
    for (let index = 0; index < own.length; index++) {
      const child = own[index]!;
      if (child.tag !== others[index]!.tag || child.children || others[index]!.children) return false;
    }
    return true;
  }

  /** For a row that has just ended. */
  leaveOutIfRepeated(): void {
    const rows = this.parent!.children!;
    if (rows.length < 3) return;
    const last = rows[rows.length - 2]!;
    if (!this.isLike(last) || !(last.repeats || last.isLike(rows[rows.length - 3]!))) return;
    rows.pop();
    const offsets = (last.repeats ??= []);
    offsets.push(this.at);
    for (const cell of this.children!) offsets.push(cell.at);
  }

  /** Says whether any row in it had been left out. */
  restoreRows(): boolean {
    let hasGrown = false;
    const all: ReadElement[] = [];
    for (const child of this.childElements()) {
      hasGrown = child.restoreRows() || hasGrown || child.repeats !== undefined;
      all.push(child);
      const offsets = child.repeats ?? NO_CHILDREN;
      for (let next = 0; next < offsets.length;) {
        const row = new ReadElement(child.tag, this, offsets[next++]!, this.defaults);
        row.children = child.children?.map(
          ({ tag }) => new ReadElement(tag, row, offsets[next++]!, this.defaults),
        );
        all.push(row);
      }
      child.repeats = undefined;
    }
    if (hasGrown) this.children = all as this[];
    return hasGrown;
  }
}

function faultsOf(table: ReadElement, model: TableModel): readonly TableFault<ReadElement>[] {
  const { faults, cells } = readGrid(table, model);
  const isPlain = faults.length === 0 && cells.every(({ rowspan }) => rowspan === 1);
  return isPlain || !table.restoreRows() ? faults : readGrid(table, model).faults;
}

/** Checks each table when its end tag is read. `at` is where the start tag at fault stands in the text. */
export function tableCheck(
  vocabulary: TableVocabulary,
  defaults: Defaults,
  report: (problem: Fault & { at: number }) => void,
): XmlSink {
  let open: ReadElement | undefined;
  return {
    ...IGNORING_SINK,
    startElement(tag, _scope, at) {
      const parent = open;
      open = new ReadElement(tag, parent, at, defaults);
      open.model = vocabulary.modelOf(open);
      if (!parent) return;
      const around = parent.model ?? parent.partOf;
      if (!around || (!parent.children && !parent.model && around.roleOf(parent) === "cell")) return;
      open.partOf = around;
      if (parent.children) parent.children.push(open);
      else parent.children = [open];
    },
    endElement() {
      const element = open!;
      open = element.parent;
      if (element.model)
        for (const fault of faultsOf(element, element.model))
          report({ ...asFault(fault), at: fault.element.at });
      else if (element.children && element.partOf!.roleOf(element) === "row") element.leaveOutIfRepeated();
    },
  };
}
