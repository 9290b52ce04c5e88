/**
 * A light, read-only tree of a file: elements and text, and where each element stands.
 *
 * It is our own because a problem and a rename need each tag's offset and spelling, in the document or in its
 * entity's file, and because a whole book must fit in memory. `slimdom` keeps neither, and takes over three times
 * the room for a large table.
 */
import { addTo, inSlices, LineIndex, resolveUrl } from "../base/index.ts";
import { BUILT_IN_WORDS, type Words } from "../style/index.ts";
import {
  type Attribute,
  attributeValue,
  type Dtd,
  IGNORING_SINK,
  type NamespaceScope,
  normalizeLineEnds,
  type Place,
  type Problem,
  readDocumentInSlices,
  readFragment,
  type StartTag,
  valueAmong,
  type XmlSink,
} from "../xml/index.ts";
import { type Converted, originOf, problemsInSource } from "./converted.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** What a file's DOCTYPE and framework say about reading it. */
export interface FileType {
  readonly dtd: Dtd;
  readonly namespaces: NamespaceScope | undefined;
  readonly attributeDefaults: (tag: StartTag) => readonly Attribute[];
  readonly vocabulary?: () => Promise<Vocabulary>;
  readonly words?: Words;
  /** Why its own DTD or schema cannot be used. `attributeDefaults` are then at best those of a standard one. */
  readonly grammarFault?: string;
}

/** The text of a document, or of one of its external entities. */
export class Origin {
  readonly lines: LineIndex;

  constructor(
    readonly url: string,
    readonly text: string,
  ) {
    this.lines = new LineIndex(text);
  }

  place(offset: number): Place {
    return { url: this.url, ...this.lines.locate(offset) };
  }
}

export type SourceNode = SourceElement | string;

export const isSourceElement = (node: SourceNode): node is SourceElement => typeof node !== "string";

export const idOfTag = (tag: StartTag): string | undefined =>
  (attributeValue(tag, "xml:id") ?? attributeValue(tag, "id"))?.trim();

/** Names an element by the nearest id and the names below it. Edits elsewhere leave that true; twins share it. */
export const addressWithin = (parentAddress: string, tag: StartTag): string =>
  idOfTag(tag) ?? `${parentAddress}/${tag.name}`;

const PAIR = /(?<![\w.-])([\w.-]+)\s*=\s*(["'])(.*?)\2/gs;

export const NO_OFFSET = -1;

export class SourceElement {
  children: SourceNode[] = [];
  private defaults: readonly Attribute[] | undefined;
  /** What is missing from its own text and attributes, such as an entity that is not declared. */
  declare gaps?: (Problem & Place)[];
  /** The processing instructions that stand right in it. */
  declare instructions?: { readonly target: string; readonly data: string }[];

  constructor(
    readonly file: SourceFile,
    readonly parent: SourceElement | undefined,
    readonly tag: StartTag,
    readonly origin: Origin,
    /** The offset of the start tag in `origin`, or of the internal entity that holds it. */
    readonly at: number,
  ) {}

  get name(): string {
    return this.tag.localName;
  }

  get id(): string | undefined {
    return idOfTag(this.tag);
  }

  get address(): string {
    return addressWithin(this.parent?.address ?? "", this.tag);
  }

  get place(): Place {
    return this.at === NO_OFFSET ? { url: this.origin.url, line: 0, column: 0 } : this.origin.place(this.at);
  }

  /** What its relative references start from. */
  get base(): string {
    const outer = this.parent?.origin === this.origin ? this.parent.base : this.origin.url;
    const own = attributeValue(this.tag, "xml:base");
    return (own && resolveUrl(own, outer)) || outer;
  }

  get elements(): SourceElement[] {
    return this.children.filter(isSourceElement);
  }

  /** The value as written, or else the default that the DTD or grammar gives. */
  attribute(name: string): string | undefined {
    return (
      valueAmong(this.tag.attributes, name) ??
      valueAmong((this.defaults ??= this.file.type.attributeDefaults(this.tag)), name)
    );
  }

  /** A value in one of its instructions, as `<?dbhtml filename="a.html"?>` has one. */
  instructed(target: string, name: string): string | undefined {
    for (const instruction of this.instructions ?? []) {
      const pairs = instruction.target === target ? instruction.data.matchAll(PAIR) : [];
      for (const [, key, , value] of pairs) if (key === name) return value;
    }
    return undefined;
  }

  /** An element of an open document is resolved through a copy of its tag, which has no offset. */
  isOrCopies(other: SourceElement): boolean {
    if (this.at !== NO_OFFSET) return this === other;
    return this.file === other.file && this.tag.raw === other.tag.raw && (!!this.id || !other.parent);
  }

  closest(test: (element: SourceElement) => boolean): SourceElement | undefined {
    return test(this) ? this : this.parent?.closest(test);
  }

  /** This element and all in it, in document order. */
  subtree(into: SourceElement[] = []): SourceElement[] {
    into.push(this);
    for (const child of this.children) if (isSourceElement(child)) child.subtree(into);
    return into;
  }
}

const SLICE_MS = 4;

/** Hears the events from which a tree is built. */
export interface Listener {
  readonly sink: XmlSink;
  done(file: SourceFile, problems: readonly Problem[]): Promise<void>;
}

export class SourceFile extends Origin {
  root!: SourceElement;
  /** The elements that have attributes, in document order. Only they can have an id or a condition. */
  readonly attributed: SourceElement[] = [];
  private byId: Map<string, SourceElement[]> | undefined;

  private constructor(
    url: string,
    text: string,
    readonly type: FileType,
    /** Set if `text` is not XML. Its elements then stand where what they were made from does. */
    readonly converted?: Converted,
  ) {
    super(url, text);
  }

  /** Rejects with an `XmlError` if the text is ill-formed. A long text is read between keys. */
  static async read(
    url: string,
    text: string,
    type: FileType,
    listener?: Listener,
    converted?: Converted,
  ): Promise<SourceFile> {
    const file = new SourceFile(url, text, type, converted);
    const top: SourceNode[] = [];
    const { dtd, namespaces } = type;
    const builder = treeBuilder(file, file, 0, { nodes: top, start: 0 });
    const sink = listener ? alongside(builder, listener.sink) : builder;
    const problems = await inSlices(readDocumentInSlices(file.xml, sink, { url, dtd, namespaces }), SLICE_MS);
    file.root = top.find(isSourceElement)!;
    for (const problem of [...dtd.problems, ...problems])
      if (problem.code === "control-character") (file.root.gaps ??= []).push({ ...problem, url });
    for (const problem of converted ? problemsInSource(converted, text) : [])
      if (problem.severity === "error") (file.root.gaps ??= []).push({ ...problem, url });
    if (listener) await listener.done(file, problems);
    return file;
  }

  get xml(): string {
    return this.converted?.xml ?? this.text;
  }

  /** The generated words of its project. */
  get words(): Words {
    return this.type.words ?? BUILT_IN_WORDS;
  }

  /** In document order. Some vocabularies let an id recur in one file. */
  elementsWithId(id: string): readonly SourceElement[] {
    if (!this.byId) {
      this.byId = new Map();
      for (const element of this.attributed) {
        const { id } = element;
        if (id) addTo(this.byId, id, element);
      }
    }
    return this.byId.get(id) ?? [];
  }
}

interface OpenElement {
  readonly element?: SourceElement;
  readonly scope?: NamespaceScope;
  /** Its children so far are those from `start` on. */
  readonly nodes: SourceNode[];
  readonly start: number;
}

/** The builder heeds only some events, and the other all. */
const alongside = (builder: XmlSink, other: XmlSink): XmlSink => ({
  ...other,
  startElement: (tag, scope, at) => (
    builder.startElement(tag, scope, at),
    other.startElement(tag, scope, at)
  ),
  endElement: (raw, at) => (builder.endElement(raw, at), other.endElement(raw, at)),
  text: (raw, at) => (builder.text(raw, at), other.text(raw, at)),
  cdata: (raw, at) => (builder.cdata(raw, at), other.cdata(raw, at)),
  character: (value, raw, at) => (builder.character(value, raw, at), other.character(value, raw, at)),
  startEntity: (name, problem, at) => (
    builder.startEntity(name, problem, at),
    other.startEntity(name, problem, at)
  ),
  endEntity: () => (builder.endEntity(), other.endEntity()),
  instruction: (target, gap, raw, at) => (
    builder.instruction(target, gap, raw, at),
    other.instruction(target, gap, raw, at)
  ),
  gap: builder.gap,
});

/** The reader places an entity's content at the reference, so an external entity is read again on its own. */
function treeBuilder(file: SourceFile, origin: Origin, shift: number, outer: OpenElement): XmlSink {
  const { dtd } = file.type;
  const mayHaveReturns = dtd.entityFiles.size > 0 || file.xml.includes("\r");
  let { element: open } = outer;
  const scopes = [outer.scope];
  /** The children of all the open elements, and where those of each start. Each gets its own at its end, with no spare room. */
  const { nodes } = outer;
  const starts = [outer.start];
  let entity: { url: string; text: string; start: number } | undefined;
  const gapsInTag: (Problem & Place)[] = [];

  function append(characters: string): void {
    if (entity) return;
    const last = nodes.length - 1;
    if (last >= starts[starts.length - 1]! && typeof nodes[last] === "string") nodes[last] += characters;
    else nodes.push(characters);
  }
  const appendRaw = (raw: string): void => append(mayHaveReturns ? normalizeLineEnds(raw) : raw);

  return {
    ...IGNORING_SINK,
    startElement(tag, scope, at) {
      if (entity) return;
      const offset = file.converted ? originOf(file.converted, at) : at + shift;
      open = new SourceElement(file, open, tag, origin, offset);
      if (gapsInTag.length > 0) open.gaps = gapsInTag.splice(0);
      if (tag.attributes.length > 0) file.attributed.push(open);
      starts.push(nodes.push(open));
      scopes.push(scope);
    },
    endElement() {
      if (entity) return;
      const start = starts.pop()!;
      if (nodes.length > start) open!.children = nodes.splice(start);
      scopes.pop();
      open = open!.parent;
    },
    text: appendRaw,
    cdata: appendRaw,
    character: append,
    instruction(target, _, data) {
      if (open && !entity) (open.instructions ??= []).push({ target, data });
    },
    gap(message, at, isInTag) {
      if (entity) return;
      const gaps = isInTag ? gapsInTag : (open!.gaps ??= []);
      gaps.push({
        ...origin.place(at + shift),
        severity: "error",
        source: "xml",
        code: "unavailable-entity",
        message,
      });
    },
    startEntity(name) {
      const found = dtd.entityFiles.get(name);
      if (found && "text" in found) entity = found;
    },
    endEntity() {
      if (!entity) return;
      const { url, text, start } = entity;
      const around = { element: open, scope: scopes.at(-1), nodes, start: starts.at(-1)! };
      entity = undefined;
      const sink = treeBuilder(file, new Origin(url, text), start, around);
      readFragment(text.slice(start), sink, { dtd, scope: around.scope });
    },
  };
}
