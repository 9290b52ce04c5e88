/** Elements that have their place near the caret, but not after it: earlier, or in a part such as the body. */
import { type Outcome, outcomeOf, refuse, type TagwrightDocument } from "../../edit/index.ts";
import { type Cursor, type Place, placeAt, toOffset } from "../../model/index.ts";
import { BASE_SCOPE } from "../../xml/index.ts";
import type { Completion } from "./completions.ts";
import { byName } from "./ranking.ts";

/** How many siblings to look past on each side. Further off, the start and the end of the parent stand for the rest. */
const REACH = 8;
/** Deep enough for a step, in the steps, in the body. */
const DEPTH = 2;

/** The blocks beside a child, nearest first. With no child, the first ones. */
function blocksAround(parent: Cursor, child?: Cursor): Cursor[] {
  const blocks: Cursor[] = [];
  let [before, after] = [child?.previousSibling, child ? child.nextSibling : parent.firstChild];
  for (let count = 0; count < REACH; count++, before = before?.previousSibling, after = after?.nextSibling)
    blocks.push(
      ...[after, before].filter((node) => node?.kind === "element" && node.isBlock).map((node) => node!),
    );
  return blocks;
}

/** Each name that is not yet `offered`, at its nearest place. */
export function nearby(doc: TagwrightDocument, caret: Place, offered: Iterable<string>): Completion[] {
  const { structure, editor } = doc;
  const seen = new Set(offered);
  const found: Completion[] = [];
  const namesAt = (pos: number): string[] => structure.insertable(toOffset(pos)).map(({ name }) => name);
  const isAmongBlocks = (pos: number): boolean => !editor.proposals.allowsText(placeAt(editor.root, pos));

  function offerAt(pos: number, where: string): void {
    const offset = toOffset(pos);
    if (!isAmongBlocks(pos)) return;
    for (const choice of structure.insertable(offset).toSorted(byName)) {
      if (!seen.has(choice.name))
        found.push({
          ...choice,
          kind: "further",
          where,
          apply: () => structure.moveOnTo(choice.name, offset),
        });
      seen.add(choice.name);
    }
  }

  function offerIn(parent: Cursor, child: Cursor | undefined, depth: number): void {
    const blocks = blocksAround(parent, child);
    const inside = `in the ${parent.tag.name}`;
    if (child) offerAt(child.pos, `before this ${child.tag.name}`);
    for (const { pos, end, tag } of blocks) {
      offerAt(end, child ? `after the ${tag.name}` : inside);
      offerAt(pos, child ? `before the ${tag.name}` : inside);
    }
    for (const pos of [parent.contentStart, parent.contentEnd]) offerAt(pos, inside);
    // A part that there can be only one of is where its kind of content belongs. One of many, such as a section, is not.
    const isOnlyOne = ({ end, tag, isReplaced }: Cursor): boolean =>
      !isReplaced && !namesAt(end).includes(tag.name);
    if (depth < DEPTH) for (const block of blocks.filter(isOnlyOne)) offerIn(block, undefined, depth + 1);
  }

  /** What belongs in a part that is missing, as a task's body may be. */
  function offerInNewPart(pos: number): void {
    const { naturalElements } = editor.context.rules;
    const place = placeAt(editor.root, pos);
    for (const part of editor.proposals
      .elementsAt(place)
      .filter(({ localName }) => naturalElements.includes(localName))) {
      const content = editor.states?.grammar.start.enter(
        { ...part, attributes: [], raw: "" },
        BASE_SCOPE,
      ).content;
      for (const child of content && !content.allowsText ? content.allowedElements() : []) {
        const { name } = child;
        if (seen.has(name)) continue;
        seen.add(name);
        found.push({
          kind: "further",
          name,
          description: editor.proposals.describe(child),
          where: `in a new ${part.name}`,
          apply: () => insertInNew(doc, part.name, name, pos),
        });
      }
    }
  }

  const blocks = [...caret.parent.ancestry()].filter((node) => node.kind === "element" && node.isBlock);
  for (const block of blocks) if (!block.isRootElement) offerIn(block.parent!, block, 0);
  for (const block of blocks.filter(({ parent }) => parent?.isRootElement))
    for (const { end } of [block, ...blocksAround(block.parent!, block)]) offerInNewPart(end);
  return found;
}

function insertInNew(doc: TagwrightDocument, part: string, name: string, pos: number): Outcome {
  const { editor, structure } = doc;
  const insert = (element: string, at: number): void => {
    const refusal = structure.insert(element, toOffset(at));
    if (refusal) refuse(refusal);
  };
  return outcomeOf(() =>
    editor.atomically(() => {
      insert(part, pos);
      const made = placeAt(editor.root, pos).after!;
      if (made.firstChild?.tag.name === name) return;
      // A new part comes with a first place to type, which goes unless the grammar requires it.
      doc.edit((edit) => edit.remove(made.contentStart, made.contentEnd));
      insert(name, made.contentStart);
    }),
  );
}
