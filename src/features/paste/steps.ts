/** List items that are pasted among steps become steps. */
import { Fragment, type Node } from "prosemirror-model";
import {
  blockOf,
  type ClipboardContent,
  type Edit,
  isBlankElement,
  isParagraph,
  isTablePart,
  keepConditions,
  nearestLine,
  ownConditions,
  refuse,
} from "../../edit/index.ts";
import { type Cursor, dropRepeatedNamespaces, standaloneXml, stringValue, tagOf } from "../../model/index.ts";
import { readCopied, readNew, withAttributesOf } from "./placing.ts";
import { type Block, isPicture, type Item } from "./tree.ts";
import type { PasteVocabulary } from "./vocabulary.ts";
import type { BlockWriter } from "./writer.ts";

export interface StepPlace {
  readonly list: Cursor;
  readonly level: number;
  /** The step that the caret is in. */
  readonly step?: Cursor;
  /** False further down in a step, where a whole list is meant as a list. */
  readonly isInFirstLine: boolean;
}

export function placeAmongSteps(edit: Edit, { steps, reading }: PasteVocabulary): StepPlace | undefined {
  const { parent } = edit.caret;
  const isItem = (node: Cursor): boolean =>
    node.kind === "element" &&
    (isTablePart(node) || /^(step|item|footnote|comment)$/.test(reading.meaningOf(node) ?? ""));
  const step = steps?.levelOf(parent) === undefined ? parent.closest(isItem) : undefined;
  const list = step?.parent ?? parent;
  const level = steps?.levelOf(list);
  if (level === undefined) return undefined;
  const block = blockOf(parent);
  const isInFirstLine =
    !step || isBlankElement(step) || (block.depth === step.depth + 1 && !block.previousSibling);
  return { list, level, step, isInFirstLine };
}

/** After the caret's step, or before it from its very start. A blank step gives way. */
export function insertItems(edit: Edit, item: Cursor | undefined, items: Fragment): void {
  const isBlank = item && isBlankElement(item);
  const isBefore =
    item && !isBlank && !stringValue(item.holding(item.contentBetween(item.contentStart, edit.head)).node);
  edit.select(edit.insert(item ? (isBefore ? item.pos : item.end) : edit.head, items));
  if (isBlank && item.tag.attributes.length === 0) edit.remove(item.pos, item.end);
  edit.select(nearestLine(edit.root, edit.head, -1));
}

/** Steps as XML, and the blocks that are to follow their list. */
export interface WrittenSteps {
  readonly steps: string;
  readonly outcome: string;
}

/**
 * The ways to write blocks as steps, best first. Their numbered lists give steps, or else all their lists do.
 * What stands before a list introduces it, or where it cannot is a step itself. What follows the last
 * list is its outcome, or else goes on with the last step, if that would not put it under a condition.
 */
export function* stepsFrom(
  blocks: readonly Block[],
  writer: BlockWriter,
  { steps }: PasteVocabulary,
  level: number,
): Generator<() => WrittenSteps> {
  const lists = blocks.filter((block) => block.kind === "list");
  const type = lists.find((list) => list.type !== "bullets")?.type ?? "bullets";
  const groups: { opening: Block[]; items: Item[] }[] = [];
  let closing: Block[] = [];
  for (const block of blocks) {
    const last = groups.at(-1)?.items.at(-1);
    if (block.kind === "list" && block.type === type) {
      groups.push({
        opening: closing,
        items: block.items.map((item) => ({ ...item, blocks: [...item.blocks] })),
      });
      closing = [];
    } else if (last && type !== "steps" && closing.length === 0 && isPicture(block)) last.blocks.push(block);
    else closing.push(block);
  }
  const last = groups.at(-1)?.items.at(-1);
  if (!last) return;

  type Aside = (aside: Block[]) => string;
  const write = (items: Item[]): string => writer.steps({ type, items }, level);
  const asRemark: Aside = (aside) => steps!.remark(writer.blocks(aside));
  const asStep: Aside = (aside) => write([{ blocks: aside }]);
  const all = (introduce: Aside, ending: readonly Block[] = []): string =>
    groups
      .map(({ opening, items }) => {
        const ended = items.map((item) =>
          item === last ? { ...item, blocks: [...item.blocks, ...ending] } : item,
        );
        return (opening.length > 0 ? introduce(opening) : "") + write(ended);
      })
      .join("");
  const goesOn = closing.length === 0 || (type !== "steps" && !last.conditions?.length);
  for (const introduce of groups.some(({ opening }) => opening.length > 0)
    ? [asRemark, asStep]
    : [asRemark]) {
    if (closing.length > 0 && level === 0 && steps?.outcome)
      yield () => ({ steps: all(introduce), outcome: steps.outcome!(writer.blocks(closing)) });
    if (goesOn) yield () => ({ steps: all(introduce, closing), outcome: "" });
    else
      for (const end of [asRemark, asStep])
        yield () => ({ steps: all(introduce) + end(closing), outcome: "" });
  }
}

/** An outcome can only follow the last of all steps. It opens the one that is there already. */
export function insertSteps(edit: Edit, { list, step }: StepPlace, { steps, outcome }: WrittenSteps): void {
  const insertions = edit.watchInsertions();
  insertItems(edit, step, readNew(edit, steps, list));
  if (!outcome) return;
  const { end, contentEnd, parent } = edit.nodeAt(list.pos);
  if (insertions()[0]!.to < contentEnd) refuse("More steps follow.");
  const [written, present] = [readNew(edit, outcome, parent!).firstChild!, edit.at(end).after];
  const isShared = present?.tag.name === tagOf(written).name && ownConditions(present).length === 0;
  const after = isShared
    ? edit.insert(present.contentStart, written.content)
    : edit.insert(end, Fragment.from(written));
  edit.select(nearestLine(edit.root, after, -1));
}

/** For items or a list of the document's own vocabulary. Their markup and their attributes stay. */
export function pasteItemsAsSteps(
  edit: Edit,
  copied: ClipboardContent,
  place: StepPlace,
  vocabulary: PasteVocabulary,
): void {
  const { reading, steps, allowsBareText } = vocabulary;
  const isList = (node: Cursor): boolean => /^(bullets|numbers)$/.test(reading.meaningOf(node) ?? "");
  const itemsIn = (holder: Cursor): Cursor[] | undefined => {
    const children = [...holder.children()];
    const isItem = (node: Cursor): boolean =>
      node.kind === "element" && reading.meaningOf(node) === "item" && !node.isReplaced;
    return children.length > 0 && !holder.hasText && children.every(isItem) ? children : undefined;
  };
  const xmlOf = (nodes: readonly Node[]): string => standaloneXml(Fragment.from(nodes), edit.context);

  const stepOf = (item: Cursor, level: number): string => {
    const nodes = item.node.children;
    const blocks = [...item.childElements()].filter(
      ({ isBlock, parent }) => isBlock && parent!.node === item.node,
    );
    const [first] = blocks;
    let [line, end] = [xmlOf(nodes.slice(0, first?.index)).trim(), first?.index ?? nodes.length];
    const isLine =
      first &&
      isParagraph(first, edit.context.rules) &&
      !first.isReplaced &&
      ![...first.children()].some(({ isBlock }) => isBlock);
    if (!line && isLine && allowsBareText) {
      const words = xmlOf(first.node.children);
      [line, end] = [
        first.tag.attributes.length > 0 ? withAttributesOf(first, vocabulary.phrase(words)) : words,
        end + 1,
      ];
    }
    const sublist =
      level + 1 < steps!.levels
        ? blocks.find((each) => reading.meaningOf(each) === "numbers" && itemsIn(each))
        : undefined;
    const at = sublist?.index ?? nodes.length;
    const substeps =
      sublist &&
      steps!.list(
        itemsIn(sublist)!
          .map((each) => stepOf(each, level + 1))
          .join(""),
        level + 1,
      );
    const parts = {
      line,
      before: xmlOf(nodes.slice(end, at)).trim(),
      substeps: substeps ? withAttributesOf(sublist, substeps) : "",
      after: xmlOf(nodes.slice(at + 1)).trim(),
    };
    return withAttributesOf(item, steps!.step(parts, level));
  };

  const holder = place.list.holding(readCopied(edit, copied, place.list));
  const list =
    holder.node.childCount === 1 && holder.firstChild?.kind === "element" && isList(holder.firstChild)
      ? holder.firstChild
      : undefined;
  const items =
    itemsIn(list && place.isInFirstLine && !list.isReplaced ? list : holder) ??
    refuse("These are no list items.");
  const written = items.map((item) => stepOf(item, place.level)).join("");
  const content = dropRepeatedNamespaces(
    readNew(edit, written, place.list),
    place.list.scope,
    edit.context.dtd,
  );
  const insertions = edit.watchInsertions();
  insertItems(edit, place.step, content);
  const conditions = [...(list ? ownConditions(list) : []), ...(copied.conditions ?? [])];
  keepConditions(edit, insertions()[0]!, { conditions });
}
