/** The XHTML in the making, as a tree that can be rearranged. Tags that mark a stretch stand in it until they are paired. */
import { escapeText } from "../../xml/index.ts";
import { tag } from "../design/markup.ts";

const BLOCK_HOLDER = /^(html|head|body|header|footer|section|div|table|colgroup|thead|tbody|tr|ul|ol)$/;

export class Draft {
  parent: Draft | undefined;
  children: (Draft | string)[] = [];
  /** Of a tag of XML Publisher's, whose `name` is "". */
  source: string | undefined;
  /** It is only there for its directives. */
  isWrapper = false;

  constructor(
    readonly name: string,
    readonly attributes: Record<string, string | number | undefined> = {},
    children: readonly (Draft | string)[] = [],
  ) {
    this.add(...children);
  }

  add(...children: readonly (Draft | string)[]): this {
    return this.splice(this.children.length, 0, ...children);
  }

  splice(start: number, count: number, ...children: readonly (Draft | string)[]): this {
    for (const child of children) if (typeof child !== "string") child.parent = this;
    this.children.splice(start, count, ...children);
    return this;
  }

  get index(): number {
    return this.parent!.children.indexOf(this);
  }

  replaceWith(...others: readonly (Draft | string)[]): void {
    this.parent!.splice(this.index, 1, ...others);
  }

  /** Itself, and then those around it. */
  get ancestry(): Draft[] {
    return [this, ...(this.parent?.ancestry ?? [])];
  }

  closest(name: RegExp): Draft | undefined {
    return this.ancestry.find((each) => name.test(each.name));
  }

  /** Itself and all in it, in order. */
  get all(): (Draft | string)[] {
    return [this, ...this.children.flatMap((child) => (typeof child === "string" ? child : child.all))];
  }

  get elements(): Draft[] {
    return this.all.filter((each) => typeof each !== "string");
  }

  addStyle(declaration: string): void {
    this.attributes.style = [this.attributes.style, declaration].filter(Boolean).join("; ");
  }

  get xml(): string {
    const parts = this.children.map((child) => (typeof child === "string" ? escapeText(child) : child.xml));
    const holdsBlocks =
      BLOCK_HOLDER.test(this.name) ||
      this.children.some((child) => typeof child !== "string" && /^(p|tr|table|div)$/.test(child.name));
    return tag(this.name, this.attributes, holdsBlocks && parts.length > 0 ? parts : parts.join(""));
  }
}

/** Whether a reader would see it. */
export const isContent = (item: Draft | string): boolean =>
  typeof item === "string"
    ? item.trim() !== ""
    : item.name === "img" ||
      (!item.isWrapper &&
        item.children.length === 0 &&
        Object.keys(item.attributes).some((name) => name.startsWith("t:")));
