/** List items that are pasted among steps become steps. */
import { Fragment, type Node } from "prosemirror-model";
import { type Cursor, dropRepeatedNamespaces, standaloneXml, stringValue } from "../../model/index.ts";
import { ownConditions } from "../conditions.ts";
import type { Edit } from "../edit.ts";
import { type ClipboardContent, keepConditions } from "../handlers/clipboard.ts";
import { nearestLine } from "../navigation.ts";
import { refuse } from "../refusal.ts";
import { blockOf, isBlankElement, isParagraph, isTablePart } from "../rules.ts";
import { readCopied, readNew, withAttributesOf } from "./placing.ts";
import type { Block, Item, List } from "./tree.ts";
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

/** The numbered lists among the blocks give steps, or else all lists do. What follows a list belongs to its last step. */
export function* stepsFrom(
  blocks: readonly Block[],
  writer: BlockWriter,
  { steps }: PasteVocabulary,
  level: number,
): Generator<() => string> {
  const lists = blocks.filter((block) => block.kind === "list");
  const type = lists.find((list) => list.type !== "bullets")?.type ?? "bullets";
  const opening: Block[] = [];
  const items: Item[] = [];
  for (const block of blocks) {
    if (block.kind === "list" && block.type === type)
      items.push(...block.items.map((item) => ({ ...item, blocks: [...item.blocks] })));
    else (items.at(-1)?.blocks ?? opening).push(block);
  }
  if (items.length === 0) return;
  const write = (some: List["items"]): string => writer.steps({ type, items: some }, level);
  if (opening.length === 0) return yield () => write(items);
  yield () => steps!.remark(writer.blocks(opening)) + write(items);
  yield () => write([{ blocks: opening }, ...items]);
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
