/**
 * A document as one string of units: a unit for each character, and a mark for each tag, comment and instruction.
 * A *position* counts units. All that is only spelling lies in tables beside the string.
 */
import { markerFor } from "../model/index.ts";
import {
  type Attribute,
  BASE_SCOPE,
  type Codec,
  type Dtd,
  type NamespaceScope,
  readDocument,
  readFragment,
  type StartTag,
  XMLNS_NAMESPACE,
  type XmlSink,
} from "../xml/index.ts";
import type { Note } from "./notes.ts";

/** A file's text, and what its DOCTYPE and its framework say about reading it. */
export interface SourceText {
  readonly url: string;
  readonly text: string;
  readonly dtd: Dtd;
  /** The prefixes that count as declared above the root. */
  readonly namespaces?: NamespaceScope;
  readonly attributeDefaults?: (tag: StartTag) => readonly Attribute[];
  /** Characters that it lacks are written as references. */
  readonly codec?: Codec;
  /** The file is another document's entity, so its declaration need name no version. */
  readonly isEntity?: boolean;
}

/** The unit of a start tag, a comment or an instruction. XML forbids both marks as characters. */
export const OPEN = "\ufffe";
/** The unit of an end tag. */
export const CLOSE = "\uffff";

export const isMark = (unit: string | undefined): boolean => unit === OPEN || unit === CLOSE;

/** An element, a comment or an instruction, or the document around them. */
export interface Item {
  readonly parent: Item | undefined;
  readonly children: Item[];
  /** The position of its first unit, and the one after its last. The document starts at -1. */
  readonly pos: number;
  end: number;
  /** Its offset in the text, and that of its end tag. */
  readonly at: number;
  endAt: number;
  /** An element's name, `?target`, `!` for a comment, or "" for the document. */
  readonly name: string;
  readonly tag?: StartTag;
  /** Defaults included, and namespace declarations left out. */
  readonly attributes: readonly Attribute[];
  readonly scope: NamespaceScope;
  /** What a comment or an instruction says. */
  readonly data: string;
  /** The start tag, or the whole comment or instruction. */
  readonly raw: string;
  endTag: string;
}

/** Source that has no units, and so stands in the gap before a position. */
export interface Aside {
  /** `outer` is whatever lies around the root: the declaration, the DOCTYPE and whitespace. */
  readonly kind: "outer" | "review" | "empty";
  readonly pos: number;
  readonly at: number;
  readonly raw: string;
  readonly parent: Item;
}

export interface Span {
  readonly pos: number;
  readonly end: number;
}

export interface Reference extends Span {
  readonly name: string;
  readonly at: number;
  readonly parent: Item;
}

export class FlatDocument {
  readonly units: string;
  readonly top: Item;
  /** By the position of each mark. */
  readonly items = new Map<number, Item>();
  readonly asides: Aside[] = [];
  /** To entities that have content. */
  readonly references: Reference[] = [];
  readonly cdataSections: Span[] = [];
  /** Character references and unusual line ends, by position. */
  readonly spellings = new Map<number, string>();
  /** Where an entity's content is missing. */
  readonly gaps: Note[] = [];
  readonly lineEnd: string;
  readonly version: string;

  /** Throws an `XmlError`. With `showsReview`, review markup is read as any other instruction. */
  constructor(
    readonly source: SourceText,
    showsReview = false,
  ) {
    const { text, url, dtd, namespaces } = source;
    this.lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
    this.version = /^<\?xml\s+version\s*=\s*["']1\.1/.test(text) ? "1.1" : "1.0";
    const scope = Object.assign(Object.create(null), BASE_SCOPE, namespaces);
    this.top = newItem(undefined, -1, 0, { name: "", scope });
    const pieces: string[] = [];
    const sink = this.sinkInto(pieces, showsReview);
    if (source.isEntity) {
      const [declaration = ""] = /^<\?xml\s[^>]*>/.exec(text) ?? [];
      if (declaration) sink.declaration(declaration);
      readFragment(text.slice(declaration.length), sink, { dtd, scope });
    } else readDocument(text, sink, { url, dtd, namespaces });
    this.units = pieces.join("");
    this.top.end = this.units.length + 1;
  }

  get root(): Item {
    return this.top.children.find(({ tag }) => tag)!;
  }

  /** Whether it has one root and no text beside that. An entity's file need not. */
  get isDocument(): boolean {
    const { children } = this.top;
    const size = children.reduce((sum, { pos, end }) => sum + end - pos, 0);
    return children.filter(({ tag }) => tag).length === 1 && size === this.units.length;
  }

  private sinkInto(pieces: string[], showsReview: boolean): XmlSink {
    let [parent, pos] = [this.top, 0];
    let entity: Omit<Reference, "end"> | undefined;
    const add = (units: string): void => {
      pieces.push(units);
      pos += units.length;
    };
    const aside = (kind: Aside["kind"], raw: string, at: number): void => {
      if (!entity) this.asides.push({ kind, pos, at, raw, parent });
    };
    const characters = (raw: string): void => {
      let shortened = 0;
      if (this.lineEnd !== "\n" || raw.includes("\r")) {
        for (const { 0: lineEnd, index } of entity ? [] : raw.matchAll(/\r\n?|\n/g)) {
          if (lineEnd !== this.lineEnd) this.spellings.set(pos + index - shortened, lineEnd);
          shortened += lineEnd.length - 1;
        }
      }
      add(withPlainLineEnds(raw));
    };
    const open = (at: number, parts: Partial<Item> & Pick<Item, "name">): Item => {
      const item = newItem(parent, pos, at, parts);
      this.items.set(pos, item);
      parent.children.push(item);
      add(OPEN);
      return item;
    };
    return {
      declaration: (raw) => aside("outer", raw, 0),
      doctype: (raw) => aside("outer", raw, 0),
      startElement: (tag, scope, at) => {
        parent = open(at, { name: tag.name, tag, raw: tag.raw, ...this.withDefaults(tag, scope) });
      },
      endElement: (raw, at) => {
        this.items.set(pos, parent);
        add(CLOSE);
        Object.assign(parent, { end: pos, endAt: at, endTag: raw });
        parent = parent.parent!;
      },
      text: (raw, at) => (parent === this.top && !raw.trim() ? aside("outer", raw, at) : characters(raw)),
      character: (value, raw) => {
        this.spellings.set(pos, raw);
        add(value);
      },
      cdata: (raw, at) => {
        if (!raw) return aside("empty", "<![CDATA[]]>", at);
        const start = pos;
        characters(raw);
        this.cdataSections.push({ pos: start, end: pos });
      },
      comment: (raw, at) => void open(at, { name: "!", data: withPlainLineEnds(raw), raw: `<!--${raw}-->` }),
      instruction: (target, gap, data, at) => {
        const raw = `<?${target}${gap}${data}?>`;
        const marker = showsReview ? undefined : markerFor(target, raw);
        if (marker) aside(marker.kind === "options" && parent === this.top ? "outer" : "review", raw, at);
        else open(at, { name: `?${target}`, data: withPlainLineEnds(data), raw });
      },
      startEntity: (name, _problem, at) => void (entity = { name, pos, at, parent }),
      endEntity: () => {
        const reference = { ...entity!, end: pos };
        entity = undefined;
        if (reference.pos < pos) this.references.push(reference);
        else aside("empty", `&${reference.name};`, reference.at);
      },
      gap: (message, at) => void this.gaps.push({ message, at }),
    };
  }

  /** A grammar's default may be in a namespace that the document never declares. */
  private withDefaults(tag: StartTag, scope: NamespaceScope): Pick<Item, "attributes" | "scope"> {
    const attributes = tag.attributes.filter(({ namespace }) => namespace !== XMLNS_NAMESPACE);
    for (const each of this.source.attributeDefaults?.(tag) ?? []) {
      const { name, prefix } = each;
      if ((prefix || name) === "xmlns" || attributes.some((written) => written.name === name)) continue;
      if (prefix && !scope[prefix] && each.namespace) scope = { ...scope, [prefix]: each.namespace };
      if (!prefix || scope[prefix]) attributes.push(each);
    }
    return { attributes, scope };
  }
}

function newItem(
  parent: Item | undefined,
  pos: number,
  at: number,
  parts: Partial<Item> & Pick<Item, "name">,
): Item {
  const { name, tag, attributes = [], scope = parent!.scope, data = "", raw = "" } = parts;
  return {
    parent,
    children: [],
    pos,
    end: pos + 1,
    at,
    endAt: at,
    name,
    tag,
    attributes,
    scope,
    data,
    raw,
    endTag: "",
  };
}

const withPlainLineEnds = (raw: string): string => (raw.includes("\r") ? raw.replace(/\r\n?/g, "\n") : raw);

/** An item and all in it, in document order. */
export function subtree(item: Item, into: Item[] = []): Item[] {
  into.push(item);
  for (const child of item.children) subtree(child, into);
  return into;
}

/** Equal for items that mean the same, whatever they hold. */
export function signatureOf(item: Item): string {
  return `${item.name} ${item.tag?.namespace ?? ""} ${valuesOf(item)}`;
}

/** Its attributes, in no order of the source's, or else its data. */
export function valuesOf({ attributes, data }: Item): string {
  if (attributes.length === 0) return data;
  return attributes
    .map(({ name, value }) => `${name}=${value}`)
    .sort()
    .join(OPEN);
}
