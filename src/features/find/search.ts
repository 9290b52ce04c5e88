import type { Node } from "prosemirror-model";
import type { Editor, Range } from "../../edit/index.ts";
import type { Cursor } from "../../model/index.ts";
import { OBJECT, type Passage, passagesIn } from "./passages.ts";
import { endOf, Pattern, type PatternOptions } from "./pattern.ts";
import { Scope } from "./scope.ts";
import { WrittenValue } from "./written-value.ts";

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
