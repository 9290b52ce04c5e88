/**
 * Writes the difference between two versions as tracked changes. The result is the old text, with what went
 * moved into deletions and what came put inside insertions, so rejecting all gives the old bytes.
 *
 * Review markup can say that words, elements, attributes, wraps and splits are new. It has nothing for a move,
 * a join, a rename or an unwrap, so there the old element counts as deleted and the result as inserted.
 */
import { firstIndex } from "../base/index.ts";
import { type Marker, opened } from "../model/index.ts";
import { editPairs, type NewPairs, type Stamp } from "../review/index.ts";
import type { Alignment, Hunk } from "./align/alignment.ts";
import { align } from "./align/matcher.ts";
import { Groups } from "./groups.ts";
import { keyOfText } from "./hash.ts";
import {
  deletionOf,
  INSERT_END,
  insertStart,
  NO_ATTRIBUTE_CHANGES,
  type Range,
  rangesOf,
  replaceMarkers,
  withAttributeChanges,
  withoutMarkers,
} from "./markup.ts";
import { type Dialect, readVersion } from "./read.ts";
import { changedAttributes, withAttributeOf } from "./tags.ts";
import { Kind, NONE, Role, type Span, type Version } from "./version.ts";

export interface Splice extends Range {
  readonly text: string;
}

/** What is accepted or rejected together, such as a word, both ends of a move, or a column. */
export interface TrackedChange {
  /** The `tw_group` of its marks. */
  readonly id: string;
  /** Where its parts are in each text. One that a text lacks is a point there. */
  readonly parts: readonly Readonly<Record<"old" | "current", Range>>[];
  /** What takes it back in the new text, in order. No other byte of that changes. */
  readonly undo: readonly Splice[];
}

export interface Tracked {
  /** The XML declaration and the DOCTYPE, with whatever stands above it. No mark can record a change there. */
  readonly prologs: Readonly<Record<"old" | "current", string>>;
  readonly hasNewProlog: boolean;
  /** All that follows the prolog. */
  readonly body: string;
  readonly changes: readonly TrackedChange[];
}

/** Changes that are pending in either text count as accepted. The old one's comments stay. */
export function trackDifferences(oldText: string, newText: string, stamp: Stamp, dialect?: Dialect): Tracked {
  const [old, current] = [oldText, newText].map((text) => readVersion(text, dialect, { skipsMarkers: true }));
  return new Tracker(align(old!, current!), stamp).write();
}

/** A hunk, or a start whose attributes changed. */
interface Part extends Hunk {
  readonly isTag?: boolean;
}

const isAnnotation = ({ kind }: Marker): boolean => /^(comment|custom|options)/.test(kind);
const withoutPending = (text: string): string =>
  replaceMarkers(text, (marker) => (isAnnotation(marker) ? marker.raw : ""));

class Tracker {
  private readonly old: Version;
  private readonly current: Version;
  /** Old tokens and new ones that were partners until the markup had no way to say so. */
  private readonly separated: (readonly [number, number])[] = [];
  private readonly prefix: string;
  private anchors = 0;

  constructor(
    private readonly alignment: Alignment,
    private readonly stamp: Stamp,
  ) {
    ({ old: this.old, current: this.current } = alignment);
    this.prefix = keyOfText(stamp.timestamp).toString(36).slice(-4);
  }

  write(): Tracked {
    const { old, current } = this;
    const [oldStart, newStart] = [old.outline.bodyStart, current.outline.bodyStart];
    const parts = this.findParts();
    const groups = this.group(parts);
    const changes = new Map<Part, { id: string; parts: TrackedChange["parts"][number][]; undo: Splice[] }>();
    const body: string[] = [];
    let done = old.gapStart(oldStart);
    for (const part of parts) {
      const leader = groups.leaderOf(part);
      if (!changes.has(leader))
        changes.set(leader, { id: `${this.prefix}${changes.size}`, parts: [], undo: [] });
      const change = changes.get(leader)!;
      const pairs = { ...this.stamp, tw_group: change.id };
      const { from, to, text } = part.isTag ? this.retag(part, pairs) : this.exchange(part, pairs);
      // Content that comes into `<a/>` rewrites the end of a tag that may have been written already.
      if (from < done) body.push(opened(body.pop()!), text.slice(1));
      else body.push(withoutPending(old.text.slice(done, from)), text);
      done = to;
      change.parts.push({ old: rangeOf(old, part.old), current: rangeOf(current, part.current) });
      change.undo.push(this.undoing(part));
    }
    body.push(withoutPending(old.text.slice(done)));
    return {
      prologs: {
        old: old.text.slice(0, old.gapStart(oldStart)),
        current: current.text.slice(0, current.gapStart(newStart)),
      },
      hasNewProlog: String(old.keys.subarray(0, oldStart)) !== String(current.keys.subarray(0, newStart)),
      body: body.join(""),
      changes: [...changes.values()],
    };
  }

  private findParts(): Part[] {
    const { alignment, old, current } = this;
    this.keepExpressible();
    const body = (version: Version): Span => ({ from: version.outline.bodyStart, to: version.length });
    const tags = alignment.retagged().map((from) => {
      const start = alignment.forward[from]!;
      return { isTag: true, old: { from, to: from + 1 }, current: { from: start, to: start + 1 } };
    });
    const spaces = alignment.respaced().filter((hunk) => !old.isRaw(old.parents[hunk.old.from]!));
    return [...alignment.hunksIn({ old: body(old), current: body(current) }), ...spaces, ...tags].sort(
      (a, b) => a.old.from - b.old.from || a.old.to - b.old.to,
    );
  }

  /** Takes the partners from each old element that changed in a way that the markup cannot say. */
  private keepExpressible(): void {
    const { alignment, old, current } = this;
    const { forward, backward } = alignment;
    alignment.unlink({ from: 0, to: old.outline.bodyStart });
    for (let token = 0; token < current.outline.bodyStart; token++)
      if (backward[token] !== NONE) alignment.unlink(old.spanOf(backward[token]!));
    const canStay = (start: number, partner: number): boolean =>
      partner !== NONE &&
      !alignment.moved.has(start) &&
      (old.isRaw(start)
        ? old.digestOf(start) === current.digestOf(partner)
        : old.keys[start] === current.keys[partner] || old.nameOf(start) === current.nameOf(partner));
    const joined: number[] = [];
    for (let start = 0; start < old.length; start++) {
      if (!old.isStart(start)) continue;
      if (canStay(start, forward[start]!)) {
        if (forward[old.mates[start]!] === NONE) joined.push(start);
        continue;
      }
      const span = old.spanOf(start);
      for (let token = start; token < span.to; token++)
        if (
          forward[token] !== NONE &&
          (token === start || forward[token] !== forward[token - 1]! + 1 || old.isEnd(token))
        )
          this.separated.push([token, forward[token]!]);
      alignment.unlink(span);
      start = span.to - 1;
    }
    for (const start of joined) alignment.link(old.mates[start]!, current.mates[forward[start]!]!);
  }

  private group(parts: readonly Part[]): Groups<Part> {
    const { alignment, old, current } = this;
    const groups = new Groups<Part>();
    const partAt = (side: "old" | "current", token: number): Part | undefined => {
      const part = parts[firstIndex(parts, (each) => each[side].to > token)];
      return part && part[side].from <= token ? part : undefined;
    };
    const join = (one: Part | undefined, other: Part | undefined): unknown =>
      one && other && groups.join(one, other);
    for (const [was, is] of this.separated) join(partAt("old", was), partAt("current", is));
    const ofTables = new Map<number, Part[]>();
    const withNewGrid = new Set<number>();
    for (const part of parts) {
      const [olds, news] = [old.nodesIn(part.old), current.nodesIn(part.current)];
      for (const tag of news)
        if (current.isEnd(tag) && alignment.isWrap(tag)) join(partAt("current", current.mates[tag]!), part);
      const roles = [...olds.map((node) => old.roles[node]), ...news.map((node) => current.roles[node])];
      const around = part.isTag || old.isEnd(part.old.from) ? part.old.from : old.parents[part.old.from]!;
      const table = part.old.from < old.length ? old.closest(around, Role.table) : NONE;
      const isInCell = old.closest(around, Role.cell) > table && !(part.isTag && roles[0] === Role.cell);
      if (table === NONE || isInCell) continue;
      if (!ofTables.get(table)?.push(part)) ofTables.set(table, [part]);
      if (roles.includes(Role.cell)) withNewGrid.add(table);
    }
    for (const table of withNewGrid)
      for (const part of ofTables.get(table)!) join(ofTables.get(table)![0], part);
    return groups;
  }

  private retag({ old: { from }, current }: Part, pairs: NewPairs): Splice {
    const [was, is] = [this.old.raw(from), this.current.raw(current.from)];
    const names = changedAttributes(was, is);
    const tag = names.reduce((each, name) => withAttributeOf(each, is, name), was);
    const text = withAttributeChanges(NO_ATTRIBUTE_CHANGES, [was, tag], names, () => pairs) + tag;
    return { from: this.old.starts[from]!, to: this.old.ends[from]!, text };
  }

  private exchange(hunk: Hunk, pairs: NewPairs): Splice {
    const { old, current } = this;
    const [gone, come] = rangesOf(old, current, hunk);
    const text = this.deletion(gone, pairs) + this.insertions(hunk.current, come, pairs);
    if (!old.isImplied(hunk.old.from)) return { ...gone, text };
    const start = hunk.old.from - 1;
    const ending = old.raw(start).slice(opened(old.raw(start)).length - 1, -1);
    const marked = text.replace("?>", ` tw_emptyTag="${ending}"?>`);
    return { from: gone.from - ending.length - 1, to: gone.to, text: `>${marked}</${old.nameOf(start)}>` };
  }

  /** A comment in deleted content waits beside the deletion, and returns with it. */
  private deletion({ from, to }: Range, pairs: NewPairs): string {
    let waiting = "";
    const source = replaceMarkers(this.old.text.slice(from, to), (marker) => {
      if (!isAnnotation(marker)) return "";
      const id = `${this.prefix}a${++this.anchors}`;
      waiting += editPairs(marker.raw, { tw_anchor: id });
      return `<?tw_anchor ${id}?>`;
    });
    return source && deletionOf(source, pairs) + waiting;
  }

  private insertions(span: Span, range: Range, pairs: NewPairs): string {
    const { alignment, current } = this;
    type Type = "plain" | "split" | "surround" | "unmarked";
    const runs: { type: Type; text: string }[] = [];
    const add = (type: Type, from: number, to: number): void => {
      const text = withoutMarkers(current.text.slice(from, to));
      if (runs.at(-1)?.type === type && type !== "surround") runs.at(-1)!.text += text;
      else if (text) runs.push({ type, text });
    };
    let [done, last] = [range.from, undefined as Type | undefined];
    const addGap = (token: number, to: number, next: Type | undefined): void => {
      if (last === "split" && next === "split") add("split", done, to);
      else if (!current.isLayout(token) || last === "plain" || next === "plain") add("plain", done, to);
    };
    for (const node of current.nodesIn(span)) {
      const isLone = current.isEnd(node) || current.after(node) > span.to;
      const wrapType = current.isStart(node) ? "surround" : "unmarked";
      const type = !isLone ? "plain" : alignment.isWrap(node) ? wrapType : "split";
      addGap(node, current.starts[node]!, type);
      done = current.ends[isLone ? node : current.after(node) - 1]!;
      add((last = type), current.starts[node]!, done);
    }
    addGap(span.to, range.to, undefined);
    return runs
      .map(({ type, text }) =>
        type === "unmarked"
          ? text
          : insertStart({ ...pairs, type: type === "plain" ? undefined : type }) + text + INSERT_END,
      )
      .join("");
  }

  private undoing(part: Part): Splice {
    const { old, current } = this;
    if (part.isTag) {
      const [was, is] = [old.raw(part.old.from), current.raw(part.current.from)];
      const tag = changedAttributes(was, is).reduce((each, name) => withAttributeOf(each, was, name), is);
      // The ending is left out, since a splice of the content may rewrite it.
      const ending = is.length - opened(is).length + 1;
      const from = current.starts[part.current.from]!;
      return { from, to: from + is.length - ending, text: tag.slice(0, -ending) };
    }
    const [own, olds] = rangesOf(current, old, { old: part.current, current: part.old });
    // The ends of a range may lie on both sides of it, so they stay.
    let ends = "";
    replaceMarkers(
      current.text.slice(own.from, own.to),
      ({ kind, raw }) => (ends += /Start|End/.test(kind) ? raw : ""),
    );
    const text = withoutMarkers(old.text.slice(olds.from, olds.to)) + ends;
    if (!current.isImplied(part.current.from)) return { ...own, text };
    const tag = current.raw(part.current.from - 1);
    const from = own.from - (tag.length - opened(tag).length + 1);
    return { from, to: own.to, text: `>${text}</${current.nameOf(part.current.from)}>` };
  }
}

function rangeOf(version: Version, { from, to }: Span): Range {
  if (from < to) return { from: version.starts[from]!, to: version.ends[to - 1]! };
  const at = version.kinds[from] === Kind.end ? version.gapStart(from) : version.starts[from]!;
  return { from: at, to: at };
}

/** Makes splices that are in order and apart. */
export function spliced(text: string, splices: readonly Splice[]): string {
  let [result, done] = ["", 0];
  for (const splice of splices) {
    result += text.slice(done, splice.from) + splice.text;
    done = splice.to;
  }
  return result + text.slice(done);
}

/** One of the two texts, with what the changes touch in it marked as inserted, and with no other review markup. */
export function withRangesMarked(
  text: string,
  changes: readonly TrackedChange[],
  side: "old" | "current",
  stamp: Stamp,
): string {
  const ranges = changes.flatMap(({ id, parts }) => parts.map((part) => ({ id, ...part[side] })));
  let [result, done] = ["", 0];
  for (const { id, from, to } of ranges.sort((a, b) => a.from - b.from || a.to - b.to)) {
    const [before, inside] = [text.slice(done, from), text.slice(from, to)].map(withoutMarkers);
    result += before + insertStart({ ...stamp, tw_group: id }) + inside + INSERT_END;
    done = to;
  }
  return result + withoutMarkers(text.slice(done));
}
