/** The ways to put blocks at the caret, from the one that keeps the most structure to the one that keeps the least. */
import { type Cursor, isBetweenBlocks } from "../../model/index.ts";
import type { Edit, Way } from "../edit.ts";
import { insertBlocks, leaveParagraph } from "../handlers/blocks.ts";
import { paste, pasteInSteps } from "../handlers/clipboard.ts";
import { nearestLine } from "../navigation.ts";
import { refuse } from "../refusal.ts";
import { blockOf, isBlankElement, isHeading, isListItem, isTablePart } from "../rules.ts";
import type { Within } from "./line-writer.ts";
import { readNew } from "./placing.ts";
import type { Pasted } from "./read-clipboard.ts";
import { insertItems, placeAmongSteps, stepsFrom } from "./steps.ts";
import { type Block, idsIn, type List, splitAtHeading } from "./tree.ts";
import type { PasteVocabulary } from "./vocabulary.ts";
import { BlockWriter } from "./writer.ts";

export class Conversion {
  private readonly vocabulary: PasteVocabulary;
  private readonly ids: ReadonlySet<string>;
  readonly writer: BlockWriter;

  /** `losses` gets the name of whatever the vocabulary cannot hold. */
  constructor(
    private readonly edit: Edit,
    private readonly blocks: readonly Block[],
    private readonly losses: Set<string>,
  ) {
    this.vocabulary = edit.context.rules.paste!(edit.caret.parent);
    this.ids = new Set(idsIn(blocks));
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
    const place = placeAmongSteps(edit, vocabulary);
    if (place && (place.isInFirstLine || list?.isLoose)) {
      for (const steps of stepsFrom(blocks, writer, vocabulary, place.level))
        yield () => insertItems(edit, place.step, readNew(edit, steps(), place.list));
    }
    if (list) yield () => this.pasteItems(list);
    yield endingInLine(() => insert(writer.blocks(blocks, within)));
    if (
      vocabulary.steps?.haveOwnPlace &&
      blocks.some((block) => block.kind === "list" && block.type !== "bullets")
    ) {
      for (const steps of stepsFrom(blocks, writer, vocabulary, 0))
        yield endingInLine(() => insert(vocabulary.steps!.list(steps(), 0)));
    }
    if (line && !isBetweenBlocks(edit.caret)) yield () => asWords(true);
    yield () => pasteInSteps(edit, { xml: writer.blocks(blocks, within) });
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
