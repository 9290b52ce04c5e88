import type { Cursor } from "../../model/index.ts";
import { pathTo } from "../../query/index.ts";

/** Makes the path to an element, with options. */
export class AuthorXPathExpressionBuilder {
  private includesIndexes = true;

  /** @internal */
  constructor(private readonly element: Cursor) {}

  /** Without indexes, the path selects the element's namesakes too. */
  includeIndexInParent(includes: boolean): this {
    this.includesIndexes = includes;
    return this;
  }

  getXpathExpression(): string {
    const path = pathTo(this.element);
    return this.includesIndexes ? path : path.replace(/\[\d+\](?=\/|$)/g, "");
  }
}
