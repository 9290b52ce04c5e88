/**
 * Pastes markup of the document's own vocabulary, changing no more of it than the place demands. What
 * cannot stand at the caret, such as a whole topic or steps outside a task, becomes ordinary blocks, and
 * all that is inside those stays as it was written.
 */
import { Fragment, type Node } from "prosemirror-model";
import type { Progressing, Work } from "../../base/index.ts";
import {
  blockOf,
  deleteSelection,
  type Edit,
  insertBlocks,
  isHeading,
  isParagraph,
  keepsLineBreaks,
  leaveParagraph,
  outcomeOf,
  parseNew,
  parsePasted,
  refuse,
  type Way,
  withUnusedIds,
} from "../../edit/index.ts";
import { type Cursor, isElement, plainText, schema, standaloneXml, tagOf } from "../../model/index.ts";
import { ASIDE_NAMES, type Losses } from "./losses.ts";
import { fillLine, readCopied, wantsLine, withAttributesOf } from "./placing.ts";
import type { Copied } from "./source.ts";
import { pasteItemsAsSteps, placeAmongSteps } from "./steps.ts";
import { pasteInSlices } from "./verbatim.ts";
import type { PasteVocabulary } from "./vocabulary.ts";

export function pasteOwn(edit: Edit, copied: Copied, losses: Losses): Work<void> {
  const start = edit.at(edit.selection.from);
  const vocabulary = edit.context.rules.paste?.(start.parent);
  const asItIs: Way = () => pasteInSlices(edit, copied);
  if (!vocabulary || !edit.guide) return asItIs();

  /** `change` gets the caret's parent, holding the content. */
  const changed = (change: (holder: Cursor) => string): Way =>
    losses.telling(() => {
      deleteSelection(edit);
      const { parent } = edit.caret;
      const outer = parent.closest(({ style }) => !style.preservesSpace) ?? parent;
      const xml = change(outer.holding(readCopied(edit, copied, outer)));
      if (!xml || xml === copied.xml) refuse("That cannot be pasted here.");
      return pasteInSlices(edit, {
        ...copied,
        xml,
        expandedXml: undefined,
        openStart: false,
        openEnd: false,
      });
    });
  const asBlocks = (holder: Cursor): string => {
    const isNumbered = /<[uo]l\b/.exec(copied.source!.description)?.[0] !== "<ul";
    const xml = demoted(edit, holder, vocabulary, losses, isNumbered);
    // Blocks that cannot follow a heading would end up in the next line's text.
    if (isHeading(blockOf(edit.caret.parent), edit.context.rules))
      edit.rehearse(() => insertBlocks(edit, parsePasted(edit, xml)));
    leaveParagraph(edit);
    return xml;
  };
  const asSteps = (): void => {
    deleteSelection(edit);
    const place = placeAmongSteps(edit, vocabulary) ?? refuse("The caret is not among steps.");
    pasteItemsAsSteps(edit, copied, place, vocabulary);
  };
  function* withItsTags(): Progressing<void> {
    const insertions = edit.watchInsertions();
    yield* pasteInSlices(edit, copied);
    const lacking = new Set(copied.source!.names!.split(" "));
    for (const { from, to } of insertions()) {
      for (const node of edit.at(from).parent.ancestry()) lacking.delete(node.tag.localName);
      edit.root.node.nodesBetween(from, to, (node, pos) => {
        if (isElement(node)) lacking.delete(tagOf(node).localName);
        return pos < from;
      });
    }
    if (lacking.size > 0) refuse(`A \`${[...lacking][0]}\` cannot go here.`);
  }

  if (!keepsLineBreaks(start) && placeAmongSteps(edit, vocabulary) && edit.succeeds(asSteps)) return;
  const hasLines = !!copied.source?.names && !!copied.text?.includes("\n") && !keepsLineBreaks(start);
  const startingInLine: Way = () => {
    const { parent } = edit.caret;
    const content = withUnusedIds(edit.root, edit.context, readCopied(edit, copied, parent), parent.scope);
    const xml = standaloneXml(fillLine(edit, content, copied), edit.context);
    if (!xml.trim()) return;
    edit.select(edit.caret.parent.end);
    return pasteOwn(edit, { ...copied, xml, expandedXml: undefined, openStart: false }, losses);
  };
  return edit.firstOfInSlices([
    ...(!keepsLineBreaks(start) && wantsLine(edit, vocabulary) ? [startingInLine] : []),
    ...(hasLines ? [withItsTags, changed(asBlocks)] : []),
    asItIs,
    changed((holder) => standaloneXml(withoutAsides(holder, vocabulary, losses), edit.context)),
  ]);
}

/** What goes wherever a paragraph does, or nearly. */
const ORDINARY = /^(definitions|note:.*|figure|quotation|listing|lines|heading:.*|comment|index)$/;

const LIST = /^(bullets|numbers)$/;

/** `holder` is the caret's parent, holding the content. `isNumbered` says what list its loose items come from. */
export function demoted(
  edit: Edit,
  holder: Cursor,
  vocabulary: PasteVocabulary,
  losses: Set<string>,
  isNumbered: boolean,
): string {
  const { meaningOf } = vocabulary.reading;
  const { rules } = edit.context;
  const xmlOf = (nodes: readonly Node[]): string => standaloneXml(Fragment.from(nodes), edit.context).trim();
  const isCondition = (name: string): boolean =>
    Object.values(vocabulary.conditions?.attributes ?? {}).includes(name);
  const fits = (content: Fragment): boolean =>
    !outcomeOf(() => edit.rehearse(() => insertBlocks(edit, content)));
  const fitsAsParagraph = (line: string): boolean => fits(parseNew(edit, vocabulary.paragraph(line), holder));
  const takesParagraphs = fitsAsParagraph("");
  // What the grammar lacks has no style here. It is part of another type of topic, so most likely a block.
  const isBlock = (node: Cursor): boolean =>
    node.isBlock || (node.kind === "element" && !edit.guide!.create(edit.caret, node.tag));

  /** Of phrases that belong to the element that they were in, only the content is left. */
  const lineOf = (parent: Cursor, nodes: readonly Node[]): string => {
    const line = xmlOf(nodes);
    if (!line || !takesParagraphs || fitsAsParagraph(line)) return line;
    const visit = (node: Node): Node[] => {
      const isAside = isElement(node) && rules.asides?.includes(tagOf(node).localName);
      if (!isElement(node) || isAside || fitsAsParagraph(xmlOf([node]))) return [node];
      losses.add(`the markup \`${tagOf(node).name}\``);
      return [...node.children.flatMap(visit), ...(parent.hasText ? [] : [schema.text(" ")])];
    };
    return xmlOf(nodes.flatMap(visit));
  };

  const blocksIn = (parent: Cursor): string[] => {
    const blocks: string[] = [];
    let start = 0;
    const endLine = (end?: number): void => {
      const line = lineOf(parent, parent.node.children.slice(start, end));
      if (line) blocks.push(vocabulary.paragraph(line));
    };
    for (const child of parent.children()) {
      if (!isBlock(child)) continue;
      endLine(child.index);
      blocks.push(...blocksFor(child));
      start = child.index + 1;
    }
    endLine();
    return blocks;
  };

  const blocksFor = (element: Cursor): string[] => {
    if (element.kind !== "element") return [xmlOf([element.node])];
    const meaning = meaningOf(element) ?? "";
    const isOrdinary =
      ORDINARY.test(meaning) || isParagraph(element, rules) || rules.tables?.modelOf(element);
    // Where no block fits, a list that the grammar knows is left for the paste to find a place for.
    const staysList = LIST.test(meaning) && !takesParagraphs && edit.guide!.create(edit.caret, element.tag);
    if (isOrdinary || staysList || (meaning !== "step" && fits(Fragment.from(element.node))))
      return [xmlOf([element.node])];
    if (element.isReplaced) refuse(`This reused \`${element.tag.name}\` cannot go here.`);
    if (meaning !== "item")
      losses.add(meaning === "metadata" ? `\`${element.tag.name}\`` : `the markup \`${element.tag.name}\``);
    if (meaning === "metadata") return [];
    return partsFor(element, meaning).map((xml, index) =>
      withAttributesOf(
        element,
        xml,
        (name) => isCondition(name) || (index === 0 && name === vocabulary.idAttribute),
      ),
    );
  };

  const partsFor = (element: Cursor, meaning: string): string[] => {
    if (meaning === "title") return [vocabulary.heading(2, xmlOf(element.node.children))];
    if (meaning === "step" || meaning === "item")
      return [vocabulary.item(blocksIn(element).join("") || vocabulary.paragraph(""))];
    const parts = blocksIn(element);
    return meaning === "steps" || LIST.test(meaning) ? inLists(parts, meaning !== "bullets") : parts;
  };

  const itemStart = vocabulary.item("x").split(">")[0]!;
  /** With a list around each row of items. */
  const inLists = (parts: readonly string[], isOrdered: boolean): string[] => {
    const rows: (string | string[])[] = [];
    for (const part of parts) {
      const last = rows.at(-1);
      if (!part.startsWith(`${itemStart}>`) && !part.startsWith(`${itemStart} `)) rows.push(part);
      else if (Array.isArray(last)) last.push(part);
      else rows.push([part]);
    }
    return rows.map((row) => (Array.isArray(row) ? vocabulary.list(isOrdered, row) : row));
  };

  return inLists(blocksIn(holder), isNumbered).join("");
}

/** For a place that takes no comments, index terms or footnotes. A footnote's words stay, in brackets. */
export function withoutAsides(holder: Cursor, vocabulary: PasteVocabulary, losses: Set<string>): Fragment {
  const elements = new Map(Array.from(holder.childElements(), (child) => [child.node, child]));
  const nodes = holder.node.children.flatMap((node) => {
    const element = elements.get(node);
    if (!element) return node;
    const meaning = vocabulary.reading.meaningOf(element);
    if (meaning !== "footnote" && meaning !== "comment" && meaning !== "index")
      return node.copy(withoutAsides(element, vocabulary, losses));
    losses.add(ASIDE_NAMES[meaning]);
    if (meaning !== "footnote") return [];
    return schema.text(` (${plainText(element, element.pos, element.end).replaceAll("\n", " ")})`);
  });
  return Fragment.fromArray(nodes);
}
