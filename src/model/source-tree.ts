import type { Subject } from "../style/index.ts";
import { isBlank, type StartTag, type XmlSink } from "../xml/index.ts";
import { carriesEmptyTag, EMPTY_TAG_PAIR, type Marker, markerFor } from "./markers.ts";
import { CDATA_TAG, COMMENT_TAG, DOCUMENT_TAG, type NodeKind, pseudoTag } from "./schema.ts";

/** A character reference, or one of the five predefined entities. */
export class SpelledCharacter {
  constructor(
    readonly value: string,
    readonly raw: string,
  ) {}
}

/** Review markup. It stands among the items, but is no node: selectors do not see it. */
export class SourceMarker {
  constructor(
    readonly marker: Marker,
    readonly parts: readonly [target: string, gap: string, data: string],
  ) {}
}

export type SourceItem = SourceNode | SourceMarker | SpelledCharacter | string;

const NO_ITEMS: SourceItem[] = [];

/**
 * A node as read, with all its whitespace. The tree is needed whole before the model can be built,
 * because selectors decide which whitespace is layout, and they may look ahead.
 */
export class SourceNode implements Subject {
  items: SourceItem[] = NO_ITEMS;
  previousSibling: SourceNode | undefined;
  nextSibling: SourceNode | undefined;
  firstChild: SourceNode | undefined;
  lastChild: SourceNode | undefined;
  /** An element's end tag, an instruction's gap, or a reference's problem. */
  detail = "";
  /** How many nodes other than text it holds, at any depth. */
  descendants = 0;

  constructor(
    readonly kind: NodeKind,
    public tag: StartTag,
    readonly parent: Subject | undefined,
    readonly index = 0,
  ) {}

  get identity(): object {
    return this;
  }

  get lineage(): object {
    return this;
  }

  get contents(): readonly SourceItem[] {
    return this.items;
  }

  get hasText(): boolean {
    const holdsMarkup = this.kind === "element" || this.kind === "reference" || this.kind === "document";
    return this.items.some((item) =>
      typeof item === "string"
        ? holdsMarkup
          ? !isBlank(item)
          : item !== ""
        : item instanceof SpelledCharacter,
    );
  }

  /** Most nodes hold one item, and a first `push` would make room for seventeen. */
  add(item: SourceItem): void {
    if (this.items.length === 0) this.items = [item];
    else this.items.push(item);
  }

  append(kind: NodeKind, tag: StartTag): SourceNode {
    const child = new SourceNode(kind, tag, this, (this.lastChild?.index ?? -1) + 1);
    child.previousSibling = this.lastChild;
    if (this.lastChild) this.lastChild.nextSibling = child;
    else this.firstChild = child;
    this.lastChild = child;
    this.descendants++;
    this.add(child);
    return child;
  }
}

/** How `]]>` is written inside CDATA: the section closes after `]]` and reopens before `>`. */
export const CDATA_BREAK = "]]><![CDATA[";

export class SourceTreeBuilder implements XmlSink {
  xmlDeclaration = "";
  doctypeSource = "";
  /** The comments and instructions that stand above the DOCTYPE. */
  aboveDoctype: ReadonlySet<SourceItem> = new Set();
  private entityDepth = 0;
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
    items.forEach((item, index) => {
      if (!(item instanceof SourceMarker)) return;
      this.plainInstruction(...item.parts);
      items[index] = items.pop()!;
    });
    this.aboveDoctype = new Set(items);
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
    else if (raw) current.add(raw);
  }

  character(value: string, raw: string): void {
    this.current.add(new SpelledCharacter(value, raw));
  }

  startEntity(name: string, problem: string | undefined): void {
    this.current = this.current.append("reference", pseudoTag(name));
    this.current.detail = problem ?? "";
    this.entityDepth++;
  }

  endEntity(): void {
    this.entityDepth--;
    this.close();
  }

  comment(raw: string): void {
    this.rawText("comment", COMMENT_TAG, raw);
  }

  instruction(target: string, gap: string, raw: string): void {
    const marker = this.entityDepth === 0 ? markerFor(target, `<?${target}${gap}${raw}?>`) : undefined;
    if (marker) this.current.add(new SourceMarker(this.closingEmptyTag(marker), [target, gap, raw]));
    else this.plainInstruction(target, gap, raw);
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

  private plainInstruction(target: string, gap: string, raw: string): void {
    this.rawText("instruction", pseudoTag(target), raw).detail = gap;
  }

  /** Moves the ending of an empty tag from a marker back to the tag, where the writer would move it out again. */
  private closingEmptyTag(marker: Marker): Marker {
    const { current } = this;
    const ending = carriesEmptyTag(marker) ? EMPTY_TAG_PAIR.exec(marker.raw)?.[1] : undefined;
    const isFirst = (): boolean =>
      current.items.every((item) => item instanceof SourceMarker && !carriesEmptyTag(item.marker));
    if (!ending || current === this.root || !/\S>$/.test(current.tag.raw) || !isFirst()) return marker;
    current.tag = { ...current.tag, raw: `${current.tag.raw.slice(0, -1)}${ending}>` };
    return { ...marker, raw: marker.raw.replace(EMPTY_TAG_PAIR, "") };
  }

  private rawText(kind: NodeKind, tag: StartTag, raw: string): SourceNode {
    const node = this.current.append(kind, tag);
    node.add(raw);
    return node;
  }

  private close(): void {
    const { descendants, parent } = this.current;
    this.current = parent as SourceNode;
    this.current.descendants += descendants;
  }
}
