import type { Subject } from "../style/index.ts";
import type { StartTag, XmlSink } from "../xml/index.ts";
import { CDATA_TAG, COMMENT_TAG, DOCUMENT_TAG, type NodeKind, pseudoTag } from "./schema.ts";

/** A character reference, or one of the five predefined entities. */
export class SpelledCharacter {
  constructor(
    readonly value: string,
    readonly raw: string,
  ) {}
}

export type SourceItem = SourceNode | SpelledCharacter | string;

/**
 * A node as read, with all its whitespace. The tree is needed whole before the model can be built,
 * because selectors decide which whitespace is layout, and they may look ahead.
 */
export class SourceNode implements Subject {
  readonly items: SourceItem[] = [];
  previousSibling: SourceNode | undefined;
  nextSibling: SourceNode | undefined;
  firstChild: SourceNode | undefined;
  lastChild: SourceNode | undefined;
  hasText = false;
  /** An element's end tag, an instruction's gap, or a reference's problem. */
  detail = "";

  constructor(
    readonly kind: NodeKind,
    readonly tag: StartTag,
    readonly parent: Subject | undefined,
  ) {}

  get identity(): object {
    return this;
  }

  append(kind: NodeKind, tag: StartTag): SourceNode {
    const child = new SourceNode(kind, tag, this);
    child.previousSibling = this.lastChild;
    if (this.lastChild) this.lastChild.nextSibling = child;
    else this.firstChild = child;
    this.lastChild = child;
    this.items.push(child);
    return child;
  }
}

export const isBlank = (text: string): boolean => !/[^ \t\r\n]/.test(text);

/** How `]]>` is written inside CDATA: the section closes after `]]` and reopens before `>`. */
export const CDATA_BREAK = "]]><![CDATA[";

export class SourceTreeBuilder implements XmlSink {
  xmlDeclaration = "";
  doctypeSource = "";
  /** The last comment or instruction that stands above the DOCTYPE. */
  lastAboveDoctype: SourceNode | undefined;
  private current: SourceNode;

  constructor(readonly root = new SourceNode("document", DOCUMENT_TAG, undefined)) {
    this.current = root;
  }

  declaration(raw: string): void {
    this.xmlDeclaration = raw;
  }

  doctype(raw: string): void {
    const { items } = this.root;
    const lead = typeof items.at(-1) === "string" ? (items.pop() as string) : "";
    this.doctypeSource = lead + raw;
    this.lastAboveDoctype = this.root.lastChild;
  }

  startElement(tag: StartTag): void {
    this.current = this.current.append("element", tag);
  }

  endElement(raw: string): void {
    // Only an end tag with whitespace before its `>` has a spelling of its own.
    if (raw.length > this.current.tag.name.length + 3) this.current.detail = raw;
    this.close();
  }

  text(raw: string): void {
    const { current } = this;
    const last = current.items.length - 1;
    if (last >= 0 && typeof current.items[last] === "string") current.items[last] += raw;
    else if (raw) current.items.push(raw);
    current.hasText ||= !isBlank(raw);
  }

  character(value: string, raw: string): void {
    this.current.items.push(new SpelledCharacter(value, raw));
    this.current.hasText = true;
  }

  startEntity(name: string, problem: string | undefined): void {
    this.current = this.current.append("reference", pseudoTag(name));
    this.current.detail = problem ?? "";
  }

  endEntity(): void {
    this.close();
  }

  comment(raw: string): void {
    this.rawText("comment", COMMENT_TAG, raw);
  }

  instruction(target: string, gap: string, raw: string): void {
    this.rawText("instruction", pseudoTag(target), raw).detail = gap;
  }

  cdata(raw: string): void {
    const previous = this.current.items.at(-1);
    const tail = previous instanceof SourceNode && previous.kind === "cdata" ? previous.items : [];
    const last = tail.at(-1);
    if (raw.startsWith(">") && typeof last === "string" && last.endsWith("]]")) {
      tail.push(new SpelledCharacter(">", `${CDATA_BREAK}>`), raw.slice(1));
    } else {
      this.rawText("cdata", CDATA_TAG, raw);
    }
  }

  private rawText(kind: NodeKind, tag: StartTag, raw: string): SourceNode {
    const node = this.current.append(kind, tag);
    node.items.push(raw);
    node.hasText = raw !== "";
    return node;
  }

  private close(): void {
    this.current = this.current.parent as SourceNode;
  }
}
