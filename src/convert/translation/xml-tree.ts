/** XML as a tree in which every node knows its offsets, and its style. An entity's content is not in it. */
import { pseudoTag } from "../../model/index.ts";
import type { Cascade, ComputedStyle, Subject, SubjectKind } from "../../style/index.ts";
import {
  type Attribute,
  attributeValue,
  IGNORING_SINK,
  type NamespaceScope,
  type StartTag,
  type XmlSink,
} from "../../xml/index.ts";
import { type Atom, atomsIn } from "./sentences.ts";

export interface Styling {
  readonly cascade: Cascade;
  readonly attributeDefaults: (tag: StartTag) => readonly Attribute[];
}

export class Node implements Subject {
  /** Text is there word by word. */
  readonly children: (Node | Atom)[] = [];
  readonly index: number;
  /** Where its end tag starts, and where it ends. */
  contentEnd = 0;
  to = 0;
  /** Of an entity: what it reads as, and whether there are elements in that. */
  expansion = "";
  expandsToMarkup = false;
  firstChild: Node | undefined;
  lastChild: Node | undefined;
  previousSibling: Node | undefined;
  nextSibling: Node | undefined;
  private knownStyle: ComputedStyle | undefined;

  constructor(
    readonly kind: SubjectKind,
    readonly tag: StartTag,
    readonly parent: Node | undefined,
    readonly from: number,
    readonly scope: NamespaceScope | undefined,
    private readonly styling: Styling,
  ) {
    this.index = parent?.children.length ?? 0;
  }

  static document(styling: Styling): Node {
    return new Node("document", pseudoTag("#document"), undefined, 0, undefined, styling);
  }

  get identity(): object {
    return this;
  }

  get lineage(): object {
    return this;
  }

  get hasText(): boolean {
    return this.children.some(({ kind }) => kind === "word");
  }

  get style(): ComputedStyle {
    return (this.knownStyle ??= this.styling.cascade.styleOf(this, this.parent?.style));
  }

  attribute(name: string): string | undefined {
    const { tag } = this;
    return (
      attributeValue(tag, name) ??
      this.styling.attributeDefaults(tag).find((each) => each.name === name)?.value
    );
  }

  add(kind: SubjectKind, tag: StartTag, from: number, to = from, scope = this.scope): Node {
    const child = new Node(kind, tag, this, from, scope, this.styling);
    child.to = to;
    this.children.push(child);
    child.previousSibling = this.lastChild;
    if (this.lastChild) this.lastChild.nextSibling = child;
    this.firstChild ??= child;
    this.lastChild = child;
    return child;
  }

  /** A parent for text that is read in this node's place, such as its attribute's. Selectors look through it. */
  annex(): Node {
    return new Node("reference", pseudoTag(""), this, 0, this.scope, this.styling);
  }
}

/** Builds the content of `top` from a text that stands at the offset `shift` of its file. */
export function treeBuilder(top: Node, shift: number): XmlSink {
  let open = top;
  let entity: Node | undefined;

  function leaf(kind: SubjectKind, name: string, at: number, length: number): Node | undefined {
    return entity ? undefined : open.add(kind, pseudoTag(name), shift + at, shift + at + length);
  }

  function append(parent: Node, text: string, at: number): void {
    for (const atom of atomsIn(text, shift + at)) parent.children.push(atom);
  }

  return {
    ...IGNORING_SINK,
    startElement(tag, scope, at) {
      if (entity) entity.expandsToMarkup = true;
      else open = open.add("element", tag, shift + at, undefined, scope);
    },
    endElement(raw, at) {
      if (entity) return;
      [open.contentEnd, open.to] = [shift + at, shift + at + raw.length];
      open = open.parent!;
    },
    text(raw, at) {
      if (entity) entity.expansion += raw;
      else append(open, raw, at);
    },
    character(text, raw, at) {
      if (entity) entity.expansion += text;
      else {
        const kind = /[ \t\r\n]/.test(text) ? "space" : "word";
        open.children.push({ kind, text, from: shift + at, to: shift + at + raw.length });
      }
    },
    cdata(raw, at) {
      if (entity) entity.expansion += raw;
      else append(leaf("cdata", "CDATA", at, `<![CDATA[${raw}]]>`.length)!, raw, at + "<![CDATA[".length);
    },
    startEntity: (name, _problem, at) => void (entity = leaf("reference", name, at, `&${name};`.length)),
    endEntity: () => (entity = undefined),
    comment: (raw, at) => void leaf("comment", "#comment", at, `<!--${raw}-->`.length),
    instruction: (target, gap, raw, at) =>
      void leaf("instruction", target, at, `<?${target}${gap}${raw}?>`.length),
  };
}
