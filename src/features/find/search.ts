/** Finds the matches of a query, and keeps them in place while the document is edited. */
import type { Node } from "prosemirror-model";
import type { Mappable } from "prosemirror-transform";
import { firstIndex } from "../../base/index.ts";
import type { Editor, Range } from "../../edit/index.ts";
import { AuthorAttribute, AuthorNode, AuthorTextNode, type Cursor, toPos } from "../../model/index.ts";
import { evaluateXPath, XPathError } from "../../query/index.ts";
import { OBJECT, type Passage, passagesIn, WrittenValue } from "./passages.ts";
import { endOf, Pattern, type PatternOptions } from "./pattern.ts";

export interface Query extends PatternOptions {
  readonly text: string;
  /** Look in attribute values as well as in text. */
  readonly inAttributes?: boolean;
  /** An XPath expression. Only the nodes that it selects are searched. */
  readonly scope?: string;
}

export interface TextMatch extends Range {
  readonly found: RegExpExecArray;
  readonly passage: Passage;
  readonly attribute?: undefined;
}

/** Its range is the element's. */
export interface AttributeMatch extends Range {
  readonly found: RegExpExecArray;
  readonly attribute: WrittenValue;
}

export type Match = TextMatch | AttributeMatch;

/**
 * The matches of one passage after another, in document order. Most batches are empty: they let a
 * caller stop or pause anywhere. Throws a `PatternError` or an `XPathError` for a bad query.
 */
export function* search(editor: Editor, query: Query): Generator<readonly Match[]> {
  const pattern = new Pattern(query.text, query);
  const scope = query.scope?.trim() ? new Scope(editor, query.scope) : undefined;
  let batch: Match[] = [];

  const searchAttributes = ({ tag, pos: from, end: to }: Cursor): void => {
    const searchesAll = query.inAttributes && (!scope || scope.holds({ from, to }));
    for (const attribute of tag.attributes.length > 0 ? WrittenValue.allOf(tag) : []) {
      if (!searchesAll && !scope?.selectsAttribute(from, attribute.name)) continue;
      for (const found of pattern.all(attribute.text)) batch.push({ from, to, found, attribute });
    }
  };
  const onElement = query.inAttributes || scope?.hasAttributes ? searchAttributes : undefined;
  const skips = onElement || query.regex ? undefined : (block: Cursor) => lacks(block, pattern);

  for (const passage of passagesIn(editor.root, editor.context.rules, undefined, { onElement, skips })) {
    const hasAttributes = batch.length > 0;
    const { text } = passage;
    for (let found = pattern.next(text); found; found = pattern.next(text, endOf(found))) {
      const [from, to] = [passage.positionAt(found.index, 1), passage.positionAt(endOf(found), -1)];
      const isText = found[0][0] !== OBJECT || /[^\uFFFC]/.test(found[0]);
      if (isText && (!scope || scope.holds({ from, to }))) batch.push({ from, to, found, passage });
    }
    yield hasAttributes ? batch.sort((a, b) => a.from - b.from) : batch;
    batch = [];
  }
  yield batch;
}

/** The size of the blocks that are tried whole. */
const SIFTED_SIZE = 20_000;

/** Plain text that is not among a block's characters is in none of its passages, and telling so needs no styles. */
function lacks({ node, parent }: Cursor, { expression }: Pattern): boolean {
  if (node.nodeSize > SIFTED_SIZE || parent!.node.nodeSize <= SIFTED_SIZE) return false;
  return charactersOf(node).search(expression) < 0;
}

function charactersOf(node: Node): string {
  let text = "";
  for (const child of node.children) text += child.text ?? charactersOf(child);
  return text;
}

export const findAll = (editor: Editor, query: Query): Match[] => [...search(editor, query)].flat();

/** Every text that `search` would run its pattern on. */
export function searchedTexts({ root, context }: Editor): string[] {
  const texts: string[] = [];
  const addValues = ({ tag }: Cursor): void => void texts.push(...tag.attributes.map(({ value }) => value));
  for (const { text } of passagesIn(root, context.rules, undefined, { onElement: addValues }))
    texts.push(text);
  return texts;
}

/** The part of a document that a node stands in: for an attribute, its element. */
export function rangeOfNode(item: AuthorNode | AuthorAttribute): Range {
  if (item instanceof AuthorAttribute) return rangeOfNode(item.getOwnerElement());
  if (item instanceof AuthorTextNode) return { from: toPos(item.getStartOffset()), to: item.getEndOffset() };
  const { pos, end, contentEnd, parent } = item.cursor;
  return parent ? { from: pos, to: end } : { from: 0, to: contentEnd };
}

/** What an XPath expression selects: nodes with all that they hold, and single attributes. */
export class Scope {
  /** In order, and apart. */
  private readonly ranges: Range[] = [];
  private readonly attributes = new Set<string>();

  /** Throws an `XPathError` if the expression is bad, or selects anything but nodes. */
  constructor({ root, nodes }: Editor, xpath: string) {
    const selected: Range[] = [];
    for (const item of evaluateXPath(xpath, root, nodes)) {
      if (item instanceof AuthorAttribute) this.attributes.add(`${rangeOfNode(item).from} ${item.getName()}`);
      else if (item instanceof AuthorNode) selected.push(rangeOfNode(item));
      else throw new XPathError(xpath, "a scope must select nodes, not values");
    }
    for (const range of selected.sort((a, b) => a.from - b.from || b.to - a.to)) {
      if (range.to > (this.ranges.at(-1)?.to ?? -1)) this.ranges.push(range);
    }
  }

  get hasAttributes(): boolean {
    return this.attributes.size > 0;
  }

  holds({ from, to }: Range): boolean {
    const range = this.ranges[firstIndex(this.ranges, (each) => each.to >= to)];
    return range !== undefined && range.from <= from;
  }

  selectsAttribute(elementPos: number, name: string): boolean {
    return this.attributes.has(`${elementPos} ${name}`);
  }
}

/** Ranges, in order of their starts, that follow edits. An edit costs nothing until a range is asked for. */
export class MovingRanges {
  private readonly edits: Pick<Mappable, "map">[] = [];

  constructor(private readonly ranges: readonly Range[]) {}

  follow(edit: Pick<Mappable, "map">): void {
    this.edits.push(edit);
  }

  at(index: number): Range {
    return this.moved(this.ranges[index]!);
  }

  /** Those that reach into a range and whose length no edit has changed. They must not overlap. */
  intactIn({ from, to }: Range): Range[] {
    const { ranges } = this;
    const found: Range[] = [];
    for (
      let index = firstIndex(ranges, (each) => this.moved(each).to > from);
      index < ranges.length;
      index++
    ) {
      const [old, range] = [ranges[index]!, this.at(index)];
      if (range.from >= to) break;
      if (range.to - range.from === old.to - old.from) found.push(range);
    }
    return found;
  }

  private moved({ from, to }: Range): Range {
    for (const edit of this.edits) {
      from = edit.map(from, 1);
      to = Math.max(edit.map(to, -1), from);
    }
    return { from, to };
  }
}
