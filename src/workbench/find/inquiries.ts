/** The two questions that can be put to a file, or to every file of the project. */
import type { Range } from "../../edit/index.ts";
import { type Query, rangeOfNode } from "../../features/find/index.ts";
import { AuthorAttribute, AuthorNode, AuthorTextNode, markedText } from "../../model/index.ts";
import { evaluateXPath, formatXPathItem, type XPathItem } from "../../query/index.ts";
import { runSearch } from "./run-search.ts";
import type { Searchable } from "./searchable.ts";

/** A row of the results. */
export interface Finding {
  /** Undefined for a value that XPath computed. */
  readonly range: Range | undefined;
  readonly place: string;
  readonly found?: RegExpExecArray;
  readonly markup?: string;
  readonly text?: string;
}

export interface Inquiry {
  /** As it follows "for" in a sentence. */
  readonly subject: string;
  /** Set if what it finds can be replaced. */
  readonly query?: Query;
  /** The `searchKey` of the bar when it was made. */
  readonly key?: string;
  ask(target: Searchable, signal: AbortSignal): Promise<Finding[]>;
}

export function textInquiry(query: Query, key: string): Inquiry {
  return {
    subject: `“${query.text}”`,
    query,
    key,
    async ask(target, signal) {
      const { version } = target;
      const findings: Finding[] = [];
      await runSearch(target, query, signal, ({ from, to, found, attribute }) => {
        if (target.version !== version) return;
        const place = attribute ? `${target.placeOf(from + 1)} › @${attribute.name}` : target.placeOf(from);
        findings.push({ range: { from, to }, found, place });
      });
      return target.version === version ? findings : this.ask(target, signal);
    },
  };
}

/** A relative expression starts from the element at the caret or, if not `fromCaret`, from the document. */
export function xpathInquiry(expression: string, fromCaret: boolean): Inquiry {
  return {
    subject: `\`${expression}\``,
    async ask(target) {
      if (!target.doc) throw new Error("XPath needs the styled page, and this file is shown as source text.");
      const { editor, structure } = target.doc;
      const context = fromCaret ? structure.current().cursor : editor.root;
      return evaluateXPath(expression, context, editor.nodes).map((item) => findingFor(item, target));
    },
  };
}

/** More than a row can show. */
const EXCERPT_LENGTH = 300;

function findingFor(item: XPathItem, target: Searchable): Finding {
  if (!(item instanceof AuthorNode || item instanceof AuthorAttribute))
    return { range: undefined, place: "", text: formatXPathItem(item) };
  const range = rangeOfNode(item);
  if (item instanceof AuthorAttribute)
    return { range, place: target.placeOf(range.from + 1), markup: `@${item.getName()}`, text: String(item) };
  const place = target.placeOf(range.from);
  if (item instanceof AuthorTextNode) return { range, place, text: item.getTextContent() };
  const { tag, node } = item.cursor;
  const text = markedText(node.content, 0, EXCERPT_LENGTH)
    .replace(/\0{2,}/g, " ")
    .replaceAll("\0", "");
  return { range, place, markup: tag.raw || tag.name, text };
}
