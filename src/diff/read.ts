/** Reads a text as tokens. Entities are not expanded: a file is compared as it is written. */
import type { Grammar } from "../grammar/index.ts";
import { markerFor } from "../model/index.ts";
import { parsePairs } from "../review/index.ts";
import { Cascade, type ComputedStyle, type Subject } from "../style/index.ts";
import {
  attributeValue,
  BASE_SCOPE,
  type Dtd,
  EMPTY_DTD,
  IGNORING_SINK,
  isSpace,
  type NamespaceScope,
  readDocument,
  readFragment,
  sniff,
  type StartTag,
  XmlError,
  type XmlSink,
} from "../xml/index.ts";
import { Hash, keyOfText } from "./hash.ts";
import { meaningOfTag } from "./tags.ts";
import { type Columns, Gap, Kind, NONE, Role, Version } from "./version.ts";
import { WordScanner } from "./words.ts";

/** What is known of a kind of document. With none of it, an element that has no text is taken to hold blocks. */
export interface Dialect {
  /** Says what is a block, a table or a code block. */
  readonly cascade?: Cascade;
  /** Says which elements hold no text, so that whitespace in them is only indentation. */
  readonly grammar?: Grammar;
  /** For the prefixes that it declares by default. */
  readonly dtd?: Dtd;
  readonly namespaces?: NamespaceScope;
  /** Whether an element shows reused content in place of its own. */
  readonly replaces?: (tag: StartTag) => boolean;
}

export interface ReadOptions {
  readonly url?: string;
  /** Leaves review markup in the gaps, so that only the content counts. */
  readonly skipsMarkers?: boolean;
  /**
   * The version that this one was made from. What was inserted with tracking since then matches no word of
   * that, even as the copy that a tracked move makes: another's edit in the copy would go if it were rejected.
   */
  readonly base?: Version;
}

/** Takes a document, or the content of an entity. Throws an `XmlError` if the text is neither. */
export function readVersion(text: string, dialect: Dialect = {}, options: ReadOptions = {}): Version {
  const { attributes } = dialect.dtd ?? EMPTY_DTD;
  const dtd: Dtd = { ...EMPTY_DTD, externalSubset: "skipped", attributes };
  const { namespaces } = dialect;
  try {
    const reader = new TokenReader(text, dialect, options);
    readDocument(text, reader.sink, { url: options.url, dtd, namespaces });
    return reader.finish(true);
  } catch (error) {
    if (!(error instanceof XmlError) || sniff(text).doctype || !/^\s*$|<[^!?]/.test(text)) throw error;
    const reader = new TokenReader(text, dialect, options);
    const declaration = /^<\?xml\s[^>]*>/.exec(text)?.[0] ?? "";
    if (declaration) reader.sink.declaration(declaration);
    const content = " ".repeat(declaration.length) + text.slice(declaration.length);
    try {
      readFragment(content, reader.sink, { dtd, scope: { ...BASE_SCOPE, ...namespaces } });
    } catch (second) {
      throw second instanceof XmlError && sniff(text).root ? error : second;
    }
    return reader.finish(false);
  }
}

const ROLES: Readonly<Record<string, number>> = {
  table: Role.table,
  "inline-table": Role.table,
  "table-row": Role.row,
  "table-cell": Role.cell,
};

/** The head, the brackets, and each declaration of the internal subset. */
const DOCTYPE_PIECE =
  /<!--[^]*?-->|<\?[^]*?\?>|<!DOCTYPE(?:\s*(?:[^\s[>"']|"[^"]*"|'[^']*'))*|<(?:[^>"']|"[^"]*"|'[^']*')*>|%[^;]*;|\S/g;

/** Quoted parts count as they are, with either quote. Whitespace outside them does not. */
const meaningOfDeclaration = (raw: string): string =>
  raw.replace(/"([^"]*)"|'([^']*)'|\s+/g, (_, double, single) =>
    (double ?? single) === undefined ? "" : `"${(double ?? single).replace(/\r\n?/g, "\n")}"`,
  );

/** What an element gives those in it. Most tags recur, so each is looked at once in each setting. */
interface Setting {
  readonly subject: Subject;
  readonly style: ComputedStyle;
  readonly role: number;
  readonly holdsOnlyElements: boolean;
  readonly key: number;
  readonly id: string | undefined;
  readonly isReplaced?: boolean;
  inner?: Map<StartTag, Setting>;
}

interface OpenElement {
  readonly start: number;
  readonly setting: Setting;
  readonly digest: Hash;
  hasText: boolean;
}

/** Prose has a token for every five or six characters. Room that is never written to costs nothing. */
const TOKENS_PER_CHARACTER = 1 / 4;

class TokenReader {
  readonly sink: XmlSink = {
    ...IGNORING_SINK,
    declaration: (raw) => this.declaration(raw.toLowerCase(), this.text.indexOf("<"), raw.length),
    doctype: (raw) => this.doctype(raw),
    startElement: (tag, _scope, at) => this.startElement(tag, at),
    endElement: (raw, at) => this.endElement(at, at + raw.length),
    comment: (raw, at) => this.rawText(Role.comment, at, "<!--".length, raw.length),
    cdata: (raw, at) => this.rawText(Role.cdata, at, "<![CDATA[".length, raw.length),
    instruction: (target, gap, raw, at) => this.instruction(target, `<?${target}${gap}${raw}?>`, at),
  };
  private columns: Columns;
  private length = 0;
  private bodyStart = 0;
  /** All text before it is in tokens or gaps. */
  private cursor = 0;
  /** The bits of the gap that is being read. */
  private gap: number = Gap.layout;
  private readonly cascade: Cascade;
  private readonly scanner: WordScanner;
  private readonly outer: OpenElement[] = [];
  private open: OpenElement;
  private readonly ids = new Map<number, string>();
  private readonly replaced = new Set<number>();
  private readonly markers: number[] = [];
  private readonly openRanges = new Map<string, number[]>();
  private readonly markersOfBase: ReadonlySet<number> | undefined;
  /** Not 0 inside an insertion that the base lacks. */
  private insertionKey = 0;
  private readonly textless = new Map<string, boolean>();

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
    private readonly options: ReadOptions,
  ) {
    this.columns = columnsFor(Math.ceil(text.length * TOKENS_PER_CHARACTER) + 2);
    this.scanner = new WordScanner(text);
    const { base } = options;
    this.markersOfBase = base && new Set(base.outline.markers.map((marker) => base.keys[marker]!));
    this.cascade = dialect.cascade ?? new Cascade([]);
    const subject = subjectFor(NO_TAG, undefined);
    const style = this.cascade.styleOf(subject, undefined);
    const setting = { subject, style, role: Role.block, holdsOnlyElements: false, key: 0, id: undefined };
    this.open = { start: NONE, setting, digest: new Hash(), hasText: false };
  }

  finish(isDocument: boolean): Version {
    const { text, ids, replaced, markers } = this;
    this.words(text.length);
    const { columns, length, bodyStart } = this;
    columns.starts[length] = columns.ends[length] = text.length;
    columns.kinds[length] = Kind.instruction;
    columns.parents[length] = NONE;
    columns.gaps[length] = this.gap | Gap.layout;
    if (!this.open.hasText) this.makeBlocks(0, length);
    return new Version(text, columns, { length, bodyStart, isDocument, ids, replaced, markers });
  }

  private add(kind: number, start: number, end: number, key: number, role: number = Role.inline): number {
    const columns = this.roomFor(1);
    const token = this.length++;
    columns.kinds[token] = kind;
    columns.roles[token] = role;
    columns.keys[token] = key;
    columns.gaps[token] = this.gap;
    columns.starts[token] = start;
    columns.ends[token] = end;
    columns.mates[token] = NONE;
    columns.parents[token] = this.open.start;
    this.open.digest.addKey(key);
    this.cursor = end;
    // Layout reaches across what a reader does not see.
    this.gap = kind > Kind.end ? this.gap & Gap.layout : 0;
    return token;
  }

  /** Reads the text from the cursor up to the next markup. */
  private words(limit: number, salt = 0): void {
    const { text, scanner, open, insertionKey } = this;
    const { hash } = scanner;
    const preserves = salt === 0 ? open.setting.style.preservesSpace : salt === Role.cdata;
    const { kinds, gaps, starts, ends, keys, mates, parents } = this.roomFor(limit - this.cursor);
    const plainGap = preserves ? Gap.preserved : 0;
    let gap = plainGap || this.gap;
    let token = this.length;
    // This is `add`, written out: a book has millions of words, and a key that is passed on goes to the heap.
    for (let at = this.cursor; at < limit;) {
      const isBlank = isSpace(text.charCodeAt(at));
      if (isBlank && !preserves) {
        gap |= Gap.spaced;
        at++;
        continue;
      }
      starts[token] = at;
      ends[token] = at = isBlank ? scanner.scanBlank(at, limit, salt) : scanner.scan(at, limit, salt);
      hash.low ^= insertionKey;
      kinds[token] = scanner.kind;
      gaps[token] = gap;
      keys[token] = hash.key;
      mates[token] = NONE;
      parents[token++] = open.start;
      open.digest.add(hash.low);
      open.digest.add(hash.high);
      gap = plainGap;
    }
    open.hasText ||= token > this.length;
    this.length = token;
    this.gap = gap;
    this.cursor = limit;
  }

  private roomFor(tokens: number): Columns {
    const { columns, length } = this;
    if (length + tokens + 2 <= columns.kinds.length) return columns;
    this.columns = columnsFor(2 * length + tokens + 2);
    for (const [name, column] of Object.entries(columns))
      this.columns[name as keyof Columns].set(column.subarray(0, length));
    return this.columns;
  }

  private declaration(raw: string, at: number, length = raw.length): void {
    this.cursor = at;
    this.gap |= Gap.layout;
    this.bodyStart = this.add(Kind.declaration, at, at + length, keyOfText(meaningOfDeclaration(raw))) + 1;
  }

  private doctype(raw: string): void {
    const at = this.text.indexOf(raw, this.cursor);
    for (const { 0: piece, index } of raw.matchAll(DOCTYPE_PIECE)) this.declaration(piece, at + index);
  }

  private startElement(tag: StartTag, at: number): void {
    this.words(at);
    const setting = this.settingFor(tag);
    const { starts, kinds, gaps } = this.columns;
    const last = this.length - 1;
    let start = at;
    let { key } = setting;
    if (kinds[last] === Kind.marker && this.text.startsWith("<?oxy_attributes", starts[last])) {
      [start, this.gap, this.length] = [starts[last]!, gaps[last]!, this.markers.pop()!];
      key = keyOfText(`${key} ${this.columns.keys[last]}`);
    }
    // A lone space between two elements shows that they stand in a line.
    if (kinds[last] === Kind.end && this.text[at - 1] === " " && this.text[at - 2] === ">")
      this.open.hasText = true;
    this.enter(start, at + tag.raw.length, key, setting);
    if (setting.id !== undefined) this.ids.set(this.open.start, setting.id);
    if (setting.isReplaced) this.replaced.add(this.open.start);
  }

  private enter(from: number, to: number, key: number, setting: Setting): void {
    const start = this.add(Kind.start, from, to, key, setting.role);
    const digest = new Hash().reset(0);
    digest.addKey(key);
    this.outer.push(this.open);
    this.open = { start, setting, digest, hasText: false };
  }

  private endElement(from: number, to: number): void {
    this.words(from);
    const { start, hasText } = this.open;
    const end = this.leave(from, to);
    if (this.columns.roles[start]! >= Role.block) this.markBorders(start);
    if (!hasText && !this.dialect.cascade) this.makeBlocks(start + 1, end);
  }

  private leave(from: number, to: number): number {
    const { start, setting, digest } = this.open;
    this.open = this.outer.pop()!;
    const end = this.add(Kind.end, from, to, digest.key, setting.role);
    this.columns.mates[start] = end;
    this.columns.mates[end] = start;
    return end;
  }

  /** A comment or a CDATA section. */
  private rawText(role: number, at: number, openerLength: number, length: number): void {
    this.words(at);
    const layout = role === Role.comment ? this.gap & Gap.layout : 0;
    if (role === Role.cdata) this.open.hasText = true;
    const contentEnd = at + openerLength + length;
    this.enter(at, at + openerLength, role, { ...this.open.setting, role });
    if (role === Role.comment) this.gap = Gap.layout;
    this.words(contentEnd, role);
    if (role === Role.comment) this.gap |= Gap.layout;
    this.leave(contentEnd, contentEnd + 3);
    this.gap = layout;
  }

  private instruction(target: string, raw: string, at: number): void {
    this.words(at);
    const kind = markerFor(target, raw)?.kind;
    const end = at + raw.length;
    if (!kind) return void this.add(Kind.instruction, at, end, keyOfText(raw.replace(/\s+/g, " ")));
    if (this.options.skipsMarkers) return void (this.cursor = end);
    const pairs = parsePairs(raw);
    const range = kind.startsWith("insert") ? "" : `${kind.slice(0, 3)} ${pairs.get("mid") ?? ""}`;
    // Insertions never nest, so a second start leaves the first unclosed.
    if (kind === "insertStart" || !this.openRanges.has(range)) this.openRanges.set(range, []);
    const start = kind.endsWith("End") ? this.openRanges.get(range)!.pop() : undefined;
    // A mark stays the same one when it is answered, done or renumbered.
    const identity =
      kind === "attributes" ? raw : ["author", "timestamp", "content"].map((name) => pairs.get(name));
    const key = keyOfText(`${kind} ${start === undefined ? identity : this.columns.keys[start]}`);
    const marker = this.add(Kind.marker, at, end, key);
    this.markers.push(marker);
    if (range === "")
      this.insertionKey = kind === "insertStart" && this.markersOfBase?.has(key) === false ? key | 1 : 0;
    if (kind.endsWith("Start")) this.openRanges.get(range)!.push(marker);
    if (start === undefined) return;
    this.columns.mates[start] = marker;
    this.columns.mates[marker] = start;
  }

  private settingFor(tag: StartTag): Setting {
    const around = this.open.setting;
    const known = (around.inner ??= new Map()).get(tag);
    if (known) return known;
    const subject = subjectFor(tag, around.subject);
    const style = this.cascade.styleOf(subject, around.style);
    const setting = {
      subject,
      style,
      role: ROLES[style.display] ?? (style.isBlock || around.holdsOnlyElements ? Role.block : Role.inline),
      holdsOnlyElements: this.forbidsText(tag),
      key: keyOfText(tag.attributes.length > 0 ? meaningOfTag(tag.raw) : `<${tag.name}`),
      id: attributeValue(tag, "xml:id") ?? attributeValue(tag, "id"),
      isReplaced: this.dialect.replaces?.(tag),
    };
    if (setting.id === undefined) around.inner.set(tag, setting);
    return setting;
  }

  private forbidsText(tag: StartTag): boolean {
    if (!this.textless.has(tag.name)) this.textless.set(tag.name, !!this.dialect.grammar?.forbidsText(tag));
    return this.textless.get(tag.name)!;
  }

  private makeBlocks(from: number, to: number): void {
    const { kinds, roles, mates } = this.columns;
    for (
      let child = from;
      child < to;
      child = Math.max(child, kinds[child] === Kind.start ? mates[child]! : 0) + 1
    ) {
      if (kinds[child] !== Kind.start || roles[child] !== Role.inline) continue;
      roles[child] = roles[mates[child]!] = Role.block;
      this.markBorders(child);
    }
  }

  /** Makes layout of the gaps on both sides of a block's two tags. */
  private markBorders(start: number): void {
    this.markAround(start);
    this.markAround(this.columns.mates[start]!);
  }

  private markAround(tag: number): void {
    for (let gap = tag; this.markLayout(gap) && this.isUnseen(gap - 1);) gap = this.across(gap - 1);
    for (let gap = tag + 1; this.markLayout(gap) && this.isUnseen(gap);) gap = this.across(gap) + 1;
  }

  private markLayout(token: number): boolean {
    const { gaps } = this.columns;
    if (token === this.length) this.gap |= Gap.layout;
    else if (!(gaps[token]! & Gap.preserved)) gaps[token]! |= Gap.layout;
    return token < this.length && !(gaps[token]! & Gap.preserved);
  }

  private isUnseen(token: number): boolean {
    return this.columns.kinds[token]! > Kind.end || this.columns.roles[token] === Role.comment;
  }

  /** The far end of an instruction or a comment. */
  private across(token: number): number {
    return this.columns.roles[token] === Role.comment ? this.columns.mates[token]! : token;
  }
}

function columnsFor(length: number): Columns {
  return {
    kinds: new Uint8Array(length),
    roles: new Uint8Array(length),
    gaps: new Uint8Array(length),
    starts: new Int32Array(length),
    ends: new Int32Array(length),
    keys: new Float64Array(length),
    mates: new Int32Array(length),
    parents: new Int32Array(length),
  };
}

const NO_TAG: StartTag = { name: "", prefix: "", localName: "", namespace: "", attributes: [], raw: "" };

/**
 * Selectors see an element's ancestors, but neither its siblings nor its content. So an element is a block
 * in every version or in none, and its style is known as soon as its tag is read.
 */
function subjectFor(tag: StartTag, parent: Subject | undefined): Subject {
  return {
    kind: parent ? "element" : "document",
    tag,
    identity: {},
    lineage: tag,
    index: 0,
    parent,
    previousSibling: undefined,
    nextSibling: undefined,
    firstChild: undefined,
    lastChild: undefined,
    hasText: true,
  };
}
