/**
 * Identity follows text. When an element loses its tags and its text stays, as in a join, what the
 * tags said of that text is handed down to it: to the blocks that hold it, or else to a phrase around it.
 * Where that cannot be done, the edit is refused.
 */
import type { Cursor } from "../../model/index.ts";
import { attributeValue } from "../../xml/index.ts";
import { ownConditions, type Setting, settingsWithout, spelled } from "../conditions.ts";
import type { Edit } from "../edit.ts";
import { setAttribute } from "../elements.ts";
import { idAttributesOf } from "../ids.ts";
import type { Range } from "../primitives.ts";
import { contentOf, nodesIn } from "../ranges.ts";
import { InvalidEditException } from "../refusal.ts";
import { isHeaded, isListItem, isParagraph, nameLike } from "../rules.ts";

/** Refuses an edit that is valid, but would make text lose what its tags say of it. */
export class LossException extends InvalidEditException {}

function refuseLoss(reason: string): never {
  throw new LossException(reason);
}

/** Like conditions, these hold for all that an element contains. */
const INHERITED = ["xml:lang", "lang", "dir", "translate", "rev", "revisionflag"];
/** These say how an inline element looks, and no more than its name does. */
const STYLING = ["role", "rend", "class", "outputclass", "style"];

/** What a start tag says, by what must become of it when the tag goes. */
export interface Identity {
  readonly ids: readonly Setting[];
  readonly inherited: readonly Setting[];
  /** Such as a note's type or a link's target. */
  readonly others: readonly Setting[];
}

export function identityOf(edit: Edit, node: Cursor): Identity {
  const said = node.tag.attributes.filter(({ name }) => !/^xml(ns(:|$)|:space$)/.test(name));
  const ids = idAttributesOf(node.tag, edit.context);
  const inherited = [...ownConditions(node), ...said.filter(({ name }) => INHERITED.includes(name))];
  return { ids, inherited, others: settingsWithout(said, [...ids, ...inherited]) };
}

/** Whether its tags say no more than how it looks. */
export function isPlainMarkup(edit: Edit, node: Cursor): boolean {
  const { ids, inherited, others } = identityOf(edit, node);
  return ids.length + inherited.length === 0 && others.every(({ name }) => STYLING.includes(name));
}

export function setAll(edit: Edit, pos: number, settings: readonly Setting[]): void {
  for (const { name, value } of settings) setAttribute(edit, edit.nodeAt(pos), name, value);
}

export function removeAll(edit: Edit, pos: number, settings: readonly Setting[]): void {
  for (const { name } of settings) setAttribute(edit, edit.nodeAt(pos), name, null);
}

/**
 * Gives the content of a range in one parent the ids and the inherited attributes. Each id goes on its
 * first part with text, and the others on every part. Returns where the range ends then.
 */
export function handDown(edit: Edit, range: Range, { ids = [], inherited = [] }: Partial<Identity>): number {
  const size = edit.root.node.content.size;
  const grown = (): Range => ({ from: range.from, to: range.to + edit.root.node.content.size - size });
  for (const setting of inherited)
    for (const part of partsOf(edit, grown()).reverse()) mark(edit, part, setting, { inherited: [setting] });
  for (const id of ids) {
    const parts = partsOf(edit, grown());
    const first =
      parts.find(({ from, to }) => edit.root.node.textBetween(from, to).trim() !== "") ?? parts[0];
    if (first) mark(edit, first, id, { ids: [id] });
  }
  return grown().to;
}

/** The block elements of a range, and the stretches between them that a reader would see. */
function partsOf(edit: Edit, range: Range): Range[] {
  const { parent } = edit.at(range.from);
  const parts: Range[] = [];
  let from = range.from;
  const addRun = (to: number): void => {
    const speaks = parent.contentBetween(from, to).content.some(({ text, type }) => {
      return text === undefined ? !/comment|instruction/.test(type.name) : text.trim() !== "";
    });
    if (speaks) parts.push({ from, to });
  };
  for (const block of nodesIn(parent, range).filter(({ kind, isBlock }) => kind === "element" && isBlock)) {
    addRun(block.pos);
    parts.push({ from: block.pos, to: (from = block.end) });
  }
  addRun(range.to);
  return parts;
}

function mark(edit: Edit, part: Range, setting: Setting, asIdentity: Partial<Identity>): void {
  const { parent, after } = edit.at(part.from);
  const whole = after?.kind === "element" && after.end === part.to ? after : undefined;
  const present = whole && attributeValue(whole.tag, setting.name);
  if (present === setting.value) return;
  const { phrase } = edit.context.rules;
  const cannot = (): never =>
    refuseLoss(`The text would lose ${spelled([setting])}, which has no other place here.`);
  const onElement = (): void => {
    // A cell that is filtered out would leave a hole in its row.
    const isFree = whole && present === undefined && whole.style.display !== "table-cell";
    if (!isFree || !(whole.isBlock || whole.isEmpty || whole.tag.localName === phrase)) cannot();
    setAll(edit, part.from, [setting]);
  };
  const onPhrase = (): void => {
    if (!phrase || whole?.isBlock) cannot();
    edit.wrap(part.from, part.to, edit.parse(`<${nameLike(parent, phrase!)}/>`, parent).firstChild!);
    setAll(edit, part.from, [setting]);
  };
  const inside = (): void => {
    if (!whole || whole.isReplaced || (whole.isEmpty && whole.tag.attributes.length > 0)) cannot();
    handDown(edit, contentOf(whole!), asIdentity);
  };
  if (!edit.succeeds(onElement, onPhrase, inside)) cannot();
}

/** Text that joins a paragraph takes on its look, as in a word processor. But a danger notice never becomes a tip. */
function differencesInKind(edit: Edit, first: Cursor, second: Cursor): Setting[] {
  if (isParagraph(first, edit.context.rules) || isListItem(first)) return [];
  const [one, other] = [identityOf(edit, first).others, identityOf(edit, second).others];
  return [...settingsWithout(one, other), ...settingsWithout(other, one)];
}

export const isOfOneKind = (edit: Edit, first: Cursor, second: Cursor): boolean =>
  differencesInKind(edit, first, second).length === 0;

/**
 * Joins the two elements that meet at a position, and returns where their contents meet.
 * The result says of all its text what both said; the rest is handed down. It takes the second one's id
 * if it has none, unless it `willSplit` again, which would part that id from its text.
 */
export function joinKeepingIdentity(edit: Edit, seam: number, willSplit = false): number {
  const { before: first, after: second } = edit.at(seam) as { before: Cursor; after: Cursor };
  const [upper, lower] = [identityOf(edit, first), identityOf(edit, second)];
  const ofUpper = settingsWithout(upper.inherited, lower.inherited);
  const ofLower = settingsWithout(lower.inherited, upper.inherited);
  const lowerKind = settingsWithout(lower.others, upper.others);
  const differences = [
    ...differencesInKind(edit, first, second),
    // Filtered, the section would stay as an empty title.
    ...(isHeaded(first, edit.context.rules) ? ofUpper : []),
    ...(first.isBlock ? [] : [...ofUpper, ...ofLower, ...lower.ids]),
  ];
  if (differences[0])
    refuseLoss(
      `These two \`${first.tag.name}\` differ in \`${differences[0].name}\`, and so are not joined.`,
    );

  const [id] = [...upper.ids, ...lower.ids];
  if (id && !willSplit && [first, second].every(({ node }) => node.textContent.trim() !== ""))
    edit.notices.push(
      `The id “${id.value}” now names the joined text. Whatever reuses it shows all of that.`,
    );
  edit.join(seam);
  removeAll(edit, first.pos, ofUpper);
  const takesIds = upper.ids.length === 0 && !willSplit;
  if (takesIds) setAll(edit, first.pos, lower.ids);
  const { from, to } = contentOf(edit.nodeAt(first.pos));
  const ids = takesIds ? [] : lower.ids;
  if (ids[0])
    edit.notices.push(
      `The id “${ids[0].value}” stays on its text, which is no longer a \`${second.tag.name}\` of its own.`,
    );
  handDown(edit, { from: seam - 1, to }, { ids, inherited: [...ofLower, ...lowerKind] });
  return handDown(edit, { from, to: seam - 1 }, { inherited: ofUpper });
}

/** Takes off an element's tags, and hands down its id and what its content inherits. Returns where the content ends. */
export function dissolve(
  edit: Edit,
  node: Cursor,
  identity: Partial<Identity> = identityOf(edit, node),
): number {
  const end = edit.track(node.end, -1);
  edit.unwrap(node);
  return handDown(edit, { from: node.pos, to: end() }, identity);
}

/** For a writer who asks for just that. A block's conditions stay on its content; of a phrase's the writer is told. */
export function deleteTags(edit: Edit, node: Cursor): void {
  const conditions = ownConditions(node);
  dissolve(edit, node, { inherited: node.isBlock ? conditions : [] });
  if (!node.isBlock && conditions.length > 0)
    edit.notices.push(`The text is no longer limited to ${spelled(conditions)}.`);
}
