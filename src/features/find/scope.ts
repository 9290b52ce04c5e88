import { firstIndex } from "../../base/index.ts";
import type { Editor, Range } from "../../edit/index.ts";
import { AuthorAttribute, AuthorNode, AuthorTextNode, toPos } from "../../model/index.ts";
import { evaluateXPath, XPathError } from "../../query/index.ts";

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
