import type { Node } from "prosemirror-model";
import {
  type Cursor,
  holdsRawText,
  isElement,
  kindOf,
  type Place,
  rootElement,
  tagOf,
} from "../../model/index.ts";
import { type XmlName, XMLNS_NAMESPACE } from "../../xml/index.ts";
import type { AttributeProposal, Proposals } from "./proposals.ts";

interface Usage {
  readonly name: XmlName;
  readonly children: Map<string, XmlName>;
  readonly attributes: Map<string, { readonly name: XmlName; readonly values: Set<string> }>;
}

/** More distinct values than this are no help as a list. */
const MAX_VALUES = 30;

/** For a document with no grammar: proposes what it has done before. What is learned is never forgotten. */
export class LearnedProposals implements Proposals {
  private readonly usages = new Map<string, Usage>();
  private readonly learned = new WeakSet<Node>();

  constructor(private readonly root: () => Cursor) {}

  elementsAt({ parent }: Place): readonly XmlName[] {
    return this.childrenOf(parent);
  }

  childrenOf(parent: Cursor): readonly XmlName[] {
    if (holdsRawText(parent.node) || parent.kind === "document") return [];
    const known = this.childrenOfName(parent.tag);
    return known.length > 0 ? known : this.allElements();
  }

  childrenOfName({ name }: XmlName): readonly XmlName[] {
    return [...(this.current().get(name)?.children.values() ?? [])];
  }

  allElements(): readonly XmlName[] {
    return Array.from(this.current().values(), ({ name }) => name);
  }

  rootElements(): readonly XmlName[] {
    return [rootElement(this.root()).tag];
  }

  allowsText({ parent }: Place): boolean {
    return parent.kind !== "document";
  }

  textValues(): readonly string[] {
    return [];
  }

  attributesOf({ tag }: Cursor): readonly AttributeProposal[] {
    return Array.from(this.current().get(tag.name)?.attributes.values() ?? [], ({ name, values }) => ({
      name,
      required: false,
      defaultValue: undefined,
      values: values.size > MAX_VALUES ? [] : [...values],
      isEnumeration: false,
      idType: undefined,
      description: undefined,
    }));
  }

  describe(): undefined {
    return undefined;
  }

  private current(): ReadonlyMap<string, Usage> {
    this.learn(this.root().node, undefined);
    return this.usages;
  }

  private learn(node: Node, parent: Usage | undefined): void {
    const usage = isElement(node) ? this.usageOf(node) : parent;
    if (isElement(node)) parent?.children.set(usage!.name.name, usage!.name);
    if (this.learned.has(node)) return;
    this.learned.add(node);
    for (const child of node.children)
      if (isElement(child) || kindOf(child) === "reference") this.learn(child, usage);
  }

  private usageOf(element: Node): Usage {
    const tag = tagOf(element);
    if (!this.usages.has(tag.name))
      this.usages.set(tag.name, { name: tag, children: new Map(), attributes: new Map() });
    const usage = this.usages.get(tag.name)!;
    for (const attribute of tag.attributes.filter(({ namespace }) => namespace !== XMLNS_NAMESPACE)) {
      if (!usage.attributes.has(attribute.name))
        usage.attributes.set(attribute.name, { name: attribute, values: new Set() });
      const { values } = usage.attributes.get(attribute.name)!;
      if (values.size <= MAX_VALUES) values.add(attribute.value);
    }
    return usage;
  }
}
