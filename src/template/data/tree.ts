/** The tree that all data becomes. Most of its elements hold only text, so they keep it without a node for it. */
import { cached } from "../../base/index.ts";
import { NO_NAME, NODE_TYPE, plainName, type Tree, XPathNode } from "../../query/index.ts";
import {
  isBlank,
  isNCName,
  normalizeLineEnds,
  type StartTag,
  withoutIllegalCharacters,
  type XmlSink,
} from "../../xml/index.ts";

export interface DataTree extends Tree {
  /** It comes from XML, which tells attributes from elements. */
  readonly isXml: boolean;
  /** The name as the data has it, which may be in other capitals. */
  readonly spellingOf?: (name: string) => string;
}

/** No start tag is spelt so. */
const LISTED = "[]";

export class DataNode extends XPathNode {
  /** Its source has it in a list, though perhaps as the only one. */
  get isListed(): boolean {
    return this.tag?.raw === LISTED;
  }

  /** Its children, or none if it holds only text. Asking makes no node. */
  get fields(): readonly XPathNode[] {
    return this.knownChildren ?? NONE;
  }

  override get data(): string {
    return this.knownChildren ? super.data : this.text;
  }

  override get children(): readonly XPathNode[] {
    if (!this.knownChildren && this.text) this.append(textNode(this, this.text));
    return this.knownChildren ?? NONE;
  }
}

/** JSON's `false` and `""`, which no condition should take for true merely because they are there. */
class FalseNode extends DataNode {
  override get isTrue(): boolean {
    return false;
  }
}

const NONE: readonly XPathNode[] = [];

const textNode = (parent: XPathNode, text: string): XPathNode =>
  new XPathNode(NODE_TYPE.text, NO_NAME, parent, parent.tree, 0, text);

const documentOf = (tree: DataTree): DataNode => new DataNode(NODE_TYPE.document, NO_NAME, null, tree);

/** Stands where there is no record, as in an empty cell of a cross-tab. Every field of it is missing. */
export const NO_RECORD = documentOf({ url: "", isData: true, isXml: false });

/** Leaves out comments, instructions and the indentation between elements. */
export class XmlData implements XmlSink {
  readonly document: DataNode;
  private current: DataNode;
  private pending = "";

  constructor(url: string) {
    this.current = this.document = documentOf({ url, isData: true, isXml: true });
  }

  startElement(tag: StartTag): void {
    const { current } = this;
    if (this.pending) this.placeText();
    this.current = current.append(new DataNode(NODE_TYPE.element, tag, current, current.tree));
  }

  endElement(): void {
    const { current } = this;
    if (current.fields.length === 0) current.text = this.pending;
    else if (this.pending) this.placeText();
    this.pending = "";
    this.current = current.parent as DataNode;
  }

  text(raw: string): void {
    this.pending += normalizeLineEnds(raw);
  }

  cdata(raw: string): void {
    this.text(raw);
  }

  character(value: string): void {
    this.pending += value;
  }

  declaration(): void {}
  doctype(): void {}
  startEntity(): void {}
  endEntity(): void {}
  comment(): void {}
  instruction(): void {}

  private placeText(): void {
    const { current, pending } = this;
    const isLayout = current === this.document || (isBlank(pending) && pending.includes("\n"));
    if (!isLayout) current.append(textNode(current, pending));
    this.pending = "";
  }
}

/** A name that XPath can spell: `Unit price` becomes `Unit_price`. */
export function nameFor(label: string): string {
  const spelt = Array.from(label.normalize(), (each) => (isNCName(`_${each}`) ? each : " ")).join("");
  const word = spelt.trim().replace(/ +/g, "_");
  return isNCName(word) ? word : `_${word}`;
}

/** Names for the fields of one record. `Net %` must not become a second `Net`, and be added up with it. */
function distinctNames(labels: readonly string[]): string[] {
  const taken = new Set(labels.filter((label) => nameFor(label) === label));
  const unused = new Set(taken);
  return labels.map((label) => {
    const stem = nameFor(label);
    if (stem === label && unused.delete(label)) return label;
    let name = stem;
    for (let count = 2; taken.has(name); count++) name = `${stem}_${count}`;
    taken.add(name);
    return name;
  });
}

/** Builds the tree of data that is not XML. */
export class RecordData {
  readonly document = documentOf({
    url: "",
    isData: true,
    isXml: false,
    spellingOf: (name) => this.spellingOf(name),
  });
  private readonly spellings = new Map<string, string>();
  private readonly tags = new Map<string, StartTag>();
  private readonly names = new Map<string, string[]>();

  /** Headings get retyped, and each database has its own taste in capitals. */
  private spellingOf(name: string): string {
    return cached(this.spellings, name, () => {
      const names = Array.from(this.tags.values(), ({ localName }) => localName);
      return names.includes(name)
        ? name
        : (names.find((each) => each.toLowerCase() === name.toLowerCase()) ?? name);
    });
  }

  namesFor(labels: readonly string[]): readonly string[] {
    return cached(this.names, labels.join("\0"), () => distinctNames(labels));
  }

  /** It shows as 0, and holds in no condition. */
  addZeroForFalse(parent: DataNode, label: string): void {
    this.add(parent, label, false).text = "0";
  }

  /** One of a list. */
  addItem(parent: DataNode, label: string, value?: string | boolean): DataNode {
    return this.add(parent, label, value, LISTED);
  }

  add(parent: DataNode, label: string, value?: string | boolean, raw = ""): DataNode {
    const tag = cached(this.tags, raw + label, () => ({ ...plainName(nameFor(label)), attributes: [], raw }));
    const text = withoutIllegalCharacters(String(value ?? ""));
    const Node = value === false || value === "" ? FalseNode : DataNode;
    return parent.append(new Node(NODE_TYPE.element, tag, parent, parent.tree, 0, text));
  }
}
