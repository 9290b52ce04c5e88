/** The ways to put blocks at the caret, from the one that keeps the most structure to the one that keeps the least. */
import {
  blockOf,
  type Edit,
  insertBlocks,
  isBlankElement,
  isHeading,
  isListItem,
  isTablePart,
  leaveParagraph,
  nearestLine,
  refuse,
  type Way,
} from "../../edit/index.ts";
import { type Cursor, isBetweenBlocks } from "../../model/index.ts";
import type { Within } from "./line-writer.ts";
import { fillLine, readNew, wantsLine } from "./placing.ts";
import type { Pasted } from "./read-clipboard.ts";
import { insertItems, insertSteps, placeAmongSteps, stepsFrom } from "./steps.ts";
import { type Block, idsIn, type List, splitAtHeading } from "./tree.ts";
import { paste, pasteInSlices } from "./verbatim.ts";
import type { PasteVocabulary } from "./vocabulary.ts";
import { BlockWriter } from "./writer.ts";

export class Conversion {
  private readonly vocabulary: PasteVocabulary;
  readonly writer: BlockWriter;

  /** `losses` gets the name of whatever the vocabulary cannot hold. */
  constructor(
    private readonly edit: Edit,
    private readonly blocks: readonly Block[],
    private readonly losses: Set<string>,
    private readonly ids: ReadonlySet<string> = new Set(idsIn(blocks)),
  ) {
    this.vocabulary = edit.context.rules.paste!(edit.caret.parent);
    this.writer = this.writerIn(edit.caret.parent);
  }

  *ways({ isWords, text = "" }: Pasted): Generator<Way> {
    const { edit, blocks, writer, vocabulary, within } = this;
    const [only, ...others] = blocks;
    const { parent } = edit.caret;
    const line = "runs" in only! && others.length === 0 ? only.runs : undefined;
    const asWords = (isApart: boolean): void => {
      const title = isHeading(blockOf(parent), edit.context.rules);
      const xml =
        writer.line(line!, { ...within, title }) ||
        refuse("This kind of document has no counterpart of what was copied.");
      // HTML drops the spaces at its ends, which the plain text of the same clipboard still has.
      const { atStart, atEnd } = edit.caret;
      const space = (edge: RegExp, isAtEdge: boolean): string =>
        (isApart ? !isAtEdge : edge.test(text) && !parent.isEmpty) ? " " : "";
      const spaced = space(/^[ \u00a0]/, atStart) + xml + space(/[ \u00a0]$/, atEnd);
      const inPlace = (): void => edit.select(edit.insert(edit.head, readNew(edit, spaced, parent)));
      edit.firstOf([...(isBetweenBlocks(edit.caret) ? [] : [inPlace]), () => paste(edit, { xml: spaced })]);
    };
    const isInText = !isBetweenBlocks(edit.caret) && !isBlankElement(parent);
    if (line && (isWords ?? (only!.kind === "paragraph" || isInText))) return yield () => asWords(false);

    const place = placeAmongSteps(edit, vocabulary);
    const lists = blocks.filter((block) => block.kind === "list");
    if ("runs" in only! && !(place && lists.length > 0) && wantsLine(edit, vocabulary))
      yield () => this.startInLine(only, others);

    const [opening, headed] = splitAtHeading(blocks);
    const insert = (xml: string): void => insertBlocks(edit, readNew(edit, xml, parent));
    const endingInLine =
      (way: () => void): Way =>
      () => {
        way();
        edit.select(nearestLine(edit.root, edit.head, -1));
      };
    if (headed.length > 0) {
      yield endingInLine(() => {
        if (opening.length > 0) insert(writer.blocks(opening, within));
        else leaveParagraph(edit);
        edit.firstOf(this.sectionPlaces(headed));
      });
    }
    const list = only!.kind === "list" && others.length === 0 ? only : undefined;
    if (place && (place.isInFirstLine || lists.some(({ isLoose }) => isLoose))) {
      for (const steps of stepsFrom(blocks, writer, vocabulary, place.level))
        yield () => insertSteps(edit, place, steps());
    }
    if (list) yield () => this.pasteItems(list);
    if (within.note && !within.footnote && blocks.some(({ kind }) => kind === "note"))
      yield endingInLine(() => this.pasteBeyondNote());
    yield endingInLine(() => insert(writer.blocks(blocks, within)));
    if (vocabulary.steps?.haveOwnPlace && lists.some(({ type }) => type !== "bullets")) {
      for (const write of stepsFrom(blocks, writer, vocabulary, 0))
        yield endingInLine(() => {
          const { steps, outcome } = write();
          insert(vocabulary.steps!.list(steps, 0) + outcome);
        });
    }
    if (line && !isBetweenBlocks(edit.caret)) yield () => asWords(true);
    yield () => pasteInSlices(edit, { xml: writer.blocks(blocks, within) });
  }

  /** What the caret is inside. */
  get within(): Within {
    const around = [...this.edit.caret.parent.ancestry()].filter(({ kind }) => kind === "element");
    const isIn = (meaning: RegExp): boolean =>
      around.some((each) => meaning.test(this.vocabulary.reading.meaningOf(each) ?? ""));
    const footnote = isIn(/^footnote/);
    return {
      cell: footnote || around.some(isTablePart),
      note: footnote || isIn(/^note:/),
      quote: isIn(/^quotation/),
      footnote,
    };
  }

  private startInLine({ id, runs }: Extract<Block, { runs: unknown }>, others: readonly Block[]): void {
    const { edit } = this;
    const { parent } = edit.caret;
    const within = { ...this.within, title: isHeading(parent, edit.context.rules) };
    fillLine(edit, readNew(edit, this.writer.blocks([{ kind: "paragraph", id, runs }], within), parent));
    if (others.length === 0) return;
    edit.select(edit.caret.parent.end);
    edit.firstOf(new Conversion(edit, others, this.losses, this.ids).ways({ isWords: false }));
  }

  /** No note holds another, so from the first pasted note on, the blocks follow the caret's. */
  private pasteBeyondNote(): void {
    const { edit, blocks, writer, within } = this;
    const { parent } = edit.caret;
    const note = [...parent.ancestry()].findLast(
      (each) => each.kind === "element" && this.vocabulary.reading.meaningOf(each)?.startsWith("note:"),
    )!;
    const first = blocks.findIndex(({ kind }) => kind === "note");
    const end = edit.track(note.end, -1);
    if (first > 0) insertBlocks(edit, readNew(edit, writer.blocks(blocks.slice(0, first), within), parent));
    const xml = writer.blocks(blocks.slice(first), { ...within, note: false });
    edit.select(edit.insert(end(), readNew(edit, xml, note.parent!)));
  }

  private writerIn(parent: Cursor): BlockWriter {
    const { rules } = this.edit.context;
    const [table = () => refuse("This kind of document has no tables.")] = Object.values(
      rules.tables?.kinds ?? {},
    );
    return new BlockWriter(rules.paste!(parent), table, this.ids, this.losses);
  }

  /** Sections start at the caret, or after the elements that end there. */
  private *sectionPlaces(blocks: readonly Block[]): Generator<Way> {
    const { edit } = this;
    for (let place = edit.caret; ; place = edit.at(place.parent.end)) {
      const { pos, parent, atEnd } = place;
      if (isTablePart(parent) || isListItem(parent)) return;
      yield () => {
        const start = edit.track(edit.caret.parent.pos, -1);
        edit.select(edit.insert(pos, readNew(edit, this.writerIn(parent).sections(blocks), parent)));
        edit.complete(start());
      };
      if (!atEnd || parent.isRootElement || !parent.parent) return;
    }
  }

  /** Items that were copied alone go beside the caret's. So do those of a list of the same kind, in an empty item. */
  private pasteItems(pasted: List): void {
    const { edit, vocabulary } = this;
    const { meaningOf } = vocabulary.reading;
    const isList = (node: Cursor): boolean =>
      node.kind === "element" && /^(bullets|numbers)$/.test(meaningOf(node) ?? "");
    const { parent } = edit.caret;
    const item = isList(parent) ? undefined : parent.closest((node) => isListItem(node) || isTablePart(node));
    const list = item?.parent ?? parent;
    const isAlike = isList(list) && (meaningOf(list) === "bullets") === (pasted.type === "bullets");
    if (!isList(list) || (item && !pasted.isLoose && !(isAlike && isBlankElement(item))))
      refuse("The caret is not where items go.");
    insertItems(edit, item, readNew(edit, this.writer.items(pasted, this.within).join(""), list));
  }
}
