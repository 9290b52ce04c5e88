/** Says what differs between two versions, in a writer's terms. */
import { LineIndex } from "../base/index.ts";
import { expandCharacters } from "../xml/index.ts";
import { type Alignment, type Hunk, isEmpty } from "./align/alignment.ts";
import { cellsOf } from "./align/columns.ts";
import { align } from "./align/matcher.ts";
import { attributesOf, changedAttributes } from "./tags.ts";
import { Kind, NONE, Role, type Span, type Version, withoutChanges } from "./version.ts";

export type DifferenceKind =
  | "text"
  | "insert"
  | "delete"
  | "attribute"
  | "rename"
  | "split"
  | "join"
  | "wrap"
  | "unwrap"
  | "move"
  | "insert-row"
  | "delete-row"
  | "insert-column"
  | "delete-column"
  | "review"
  | "prolog";

export interface Place {
  readonly line: number;
  readonly column: number;
}

export interface Difference {
  readonly kind: DifferenceKind;
  /** Of the element that it concerns or lies in: in the new version, unless only the old one has it. */
  readonly path: string;
  readonly element: string;
  readonly attribute?: string;
  /** Those of an element that came or went, if it has any. */
  readonly attributes?: Readonly<Record<string, string>>;
  /** Of a column, counted from 1. */
  readonly index?: number;
  /** The words, the attribute's value or the name: as it was, and as it is. */
  readonly before?: string;
  readonly after?: string;
  /** For words, those that stand on either side. */
  readonly context?: readonly [string, string];
  readonly old: Place;
  readonly new: Place;
}

/** In the order of the new version. */
export const differencesBetween = (old: Version, current: Version): Difference[] =>
  new Report(align(old, current)).all();

const CONTEXT_TOKENS = 4;

/** Tokens of the old version and of the new. */
type Places = readonly [number, number];

class Report {
  private readonly old: Describer;
  private readonly current: Describer;
  private readonly found: Difference[] = [];
  private readonly columns = new Set<string>();

  constructor(private readonly alignment: Alignment) {
    this.old = new Describer(alignment.old);
    this.current = new Describer(alignment.current);
  }

  all(): Difference[] {
    const { alignment } = this;
    const { old, current, forward } = alignment;
    for (const start of alignment.retagged()) this.retag(start, forward[start]!);
    for (const start of alignment.moved) {
      const partner = forward[start]!;
      this.add("move", [start, partner], this.current, partner, {
        after: this.current.wordsIn(current.spanOf(partner)),
      });
    }
    for (const marker of old.outline.markers) {
      const [before, after] = [old.raw(marker), current.raw(forward[marker]!)];
      if (forward[marker] !== NONE && before.replace(/\s+/g, " ") !== after.replace(/\s+/g, " "))
        this.add("review", [marker, forward[marker]!], this.old, old.parents[marker]!, { before, after });
    }
    for (const hunk of alignment.allHunks()) this.hunk(hunk);
    for (const hunk of alignment.respaced()) {
      const isSpaced = current.isSpaced(hunk.current.from);
      this.words(hunk, { before: isSpaced ? "" : " ", after: isSpaced ? " " : "" });
    }
    return this.found.sort((a, b) => a.new.line - b.new.line || a.new.column - b.new.column);
  }

  private add(
    kind: DifferenceKind,
    places: Places,
    side: Describer,
    element: number,
    rest: Partial<Difference> = {},
  ): void {
    this.found.push({
      kind,
      path: side.pathOf(element),
      element: element === NONE ? "" : side.version.nameOf(element),
      ...rest,
      old: this.old.placeOf(places[0]),
      new: this.current.placeOf(places[1]),
    });
  }

  private retag(start: number, partner: number): void {
    const { old, current } = this.alignment;
    const add = (kind: DifferenceKind, rest: Partial<Difference>): void =>
      this.add(kind, [start, partner], this.current, partner, rest);
    const [was, is] = [withoutChanges(old.raw(start)), withoutChanges(current.raw(partner))];
    if (old.nameOf(start) !== current.nameOf(partner))
      add("rename", { before: old.nameOf(start), after: current.nameOf(partner) });
    for (const attribute of changedAttributes(was, is)) {
      const [before, after] = [was, is].map((tag) => attributesOf(tag).get(attribute)?.value);
      add("attribute", { attribute, before, after });
    }
    const before = old.raw(start).slice(0, -was.length).trim();
    const after = current.raw(partner).slice(0, -is.length).trim();
    if (before !== after) add("review", { before, after });
  }

  private hunk(hunk: Hunk): void {
    const [gone, come] = [this.half(hunk, false), this.half(hunk, true)];
    for (const kind of ["prolog", "review", "text"] as const) {
      const [before, after] = [gone[kind], come[kind]];
      // A mark that is set inside a word cuts it in two, and changes none of it.
      if (before + after === "" || (kind === "text" && before === after && gone.review + come.review))
        continue;
      if (kind === "text") this.words(hunk, { before, after });
      else
        this.add(
          kind,
          [hunk.old.from, hunk.current.from],
          this.current,
          this.current.around(hunk.current.from),
          { before, after },
        );
    }
  }

  /** Reports the elements that one side of a hunk has, and gives the rest as text. */
  private half(hunk: Hunk, isNew: boolean): Record<"prolog" | "review" | "text", string> {
    const { alignment } = this;
    const [side, span, partners] = isNew
      ? [this.current, hunk.current, alignment.backward]
      : [this.old, hunk.old, alignment.forward];
    const { version } = side;
    const rest = { prolog: "", review: "", text: "" };
    const append = (part: keyof typeof rest, node: number, source: string): void => {
      rest[part] += (rest[part] && version.isSpaced(node) ? " " : "") + source;
    };
    for (let next = span.from; next < span.to;) {
      const node = next;
      next = version.after(node) <= span.to ? version.after(node) : node + 1;
      if (partners[node] !== NONE || version.isEnd(node)) continue;
      if (version.isText(node)) {
        while (next < span.to && partners[next] === NONE && side.readsOn(next)) next++;
        append("text", node, side.readingOf(node, next));
        continue;
      }
      const add = (kind: DifferenceKind, element = node, more?: Partial<Difference>): void =>
        this.add(kind, isNew ? [hunk.old.from, node] : [node, hunk.current.from], side, element, more);
      const content = (of: Span): Partial<Difference> => ({
        [isNew ? "after" : "before"]: side.wordsIn(of),
        ...side.attributesOf(node),
      });
      const own = version.spanOf(node);
      const verb = isNew ? "insert" : "delete";
      if (own.to > span.to) {
        const isHalf = (isNew ? alignment.splits : alignment.joins).has(node);
        add(isHalf ? (isNew ? "split" : "join") : isNew ? "wrap" : "unwrap", node, content(own));
      } else if (version.roles[node] === Role.cell && version.closest(node, Role.table) !== NONE) {
        const table = version.closest(node, Role.table);
        const index = cellsOf(version, version.parents[node]!).indexOf(node) + 1;
        const key = `${verb} ${table} ${index}`;
        if (!this.columns.has(key)) add(`${verb}-column`, table, { index, ...content(own) });
        this.columns.add(key);
      } else if (version.roles[node] === Role.row) add(`${verb}-row`, node, content(own));
      else if (version.isBlock(node) || version.roles[node] === Role.comment) add(verb, node, content(own));
      else {
        const kind = version.kinds[node];
        const part = kind === Kind.declaration ? "prolog" : kind === Kind.marker ? "review" : "text";
        append(part, node, version.source(own).replace(/\s+/g, " "));
      }
    }
    return rest;
  }

  private words({ old, current }: Hunk, words: Pick<Difference, "before" | "after">): void {
    const { version } = this.current;
    const isInLine = (token: number): boolean =>
      token >= 0 && token < version.length && !version.isBlock(token);
    let { from, to } = current;
    while (current.from - from < CONTEXT_TOKENS && isInLine(from - 1)) from--;
    while (to - current.to < CONTEXT_TOKENS && isInLine(to)) to++;
    const [side, span] = isEmpty(current) && !isEmpty(old) ? [this.alignment.old, old] : [version, current];
    const space = (token: number): string =>
      side.isSpaced(token) && !side.isLayout(token) && !isEmpty(span) ? " " : "";
    const context = [
      this.current.wordsIn({ from, to: current.from }) + space(span.from),
      space(span.to) + this.current.wordsIn({ from: current.to, to }),
    ] as const;
    this.add("text", [old.from, current.from], this.current, this.current.around(current.from), {
      ...words,
      context,
    });
  }
}

class Describer {
  private readonly lines: LineIndex;
  private readonly paths = new Map<number, string>([[NONE, ""]]);
  private readonly ordinals: Int32Array;

  constructor(readonly version: Version) {
    this.lines = new LineIndex(version.text);
    this.ordinals = new Int32Array(version.length);
  }

  placeOf(token: number): Place {
    return this.lines.locate(this.version.starts[token]!);
  }

  /** The element in which the gap before a token lies. */
  around(token: number): number {
    const { version } = this;
    return token === version.length
      ? NONE
      : version.isEnd(token)
        ? version.mates[token]!
        : version.parents[token]!;
  }

  /** An XPath. */
  pathOf(element: number): string {
    if (!this.paths.has(element)) {
      const name = this.version.nameOf(element).replace("#comment", "comment()");
      const step = name === "#cdata" ? "" : `/${name}[${this.ordinalOf(element)}]`;
      this.paths.set(element, this.pathOf(this.version.parents[element]!) + step);
    }
    return this.paths.get(element)!;
  }

  /** Its number among the siblings of its name, all of which are counted with it. */
  private ordinalOf(element: number): number {
    const { version, ordinals } = this;
    if (ordinals[element] === 0) {
      const parent = version.parents[element]!;
      const counts = new Map<string, number>();
      const { from, to } = parent === NONE ? version.whole : version.inside(parent);
      for (let child = version.nextStart(from); child < to; child = version.nextStart(version.after(child))) {
        const name = version.nameOf(child);
        counts.set(name, (ordinals[child] = (counts.get(name) ?? 0) + 1));
      }
    }
    return ordinals[element]!;
  }

  attributesOf(start: number): Pick<Difference, "attributes"> {
    const { version } = this;
    const all = version.isRaw(start) ? [] : [...attributesOf(withoutChanges(version.raw(start)))];
    return all.length > 0
      ? { attributes: Object.fromEntries(all.map(([name, { value }]) => [name, value])) }
      : {};
  }

  /** Whether a token after one of text is text too, and the gap between them is written as it reads. */
  readsOn(token: number): boolean {
    const { version } = this;
    const gap = version.starts[token]! - version.ends[token - 1]!;
    if (!version.isText(token) || gap !== Number(version.isSpaced(token))) return false;
    return gap === 0 || version.text[version.ends[token - 1]!] === " ";
  }

  /** Of tokens of text that read on, with characters for their references. */
  readingOf(from: number, to: number): string {
    const { version } = this;
    const source = version.source({ from, to });
    return version.isRaw(version.parents[from]!) ? source : expandCharacters(source);
  }

  /** As a reader sees them. Where there are none, the first tag speaks for the content. */
  wordsIn({ from, to }: Span): string {
    const { version } = this;
    let [words, isApart] = ["", false];
    for (let token = from; token < to; token++) {
      isApart ||= version.isSpaced(token) || version.isBlock(token);
      if (!version.isText(token)) continue;
      const first = token;
      while (token + 1 < to && this.readsOn(token + 1)) token++;
      words += (words && isApart ? " " : "") + this.readingOf(first, token + 1);
      isApart = false;
    }
    const isElement = version.isStart(from) && version.after(from) === to;
    return words || (isElement ? withoutChanges(version.raw(from)).replace(/\s+/g, " ") : "");
  }
}
