/**
 * Applies an edit to a document that others have changed since the edit was made.
 *
 * The edit is first made on its own base, which shows what each primitive was aimed at. Then each is
 * mapped and applied in turn. Its positions go back through the edit's earlier steps, forward through the
 * others' changes, and forward through those earlier steps as they were just made. That is the scheme of
 * `prosemirror-collab`, and it holds for positions inside the edit's own new content.
 *
 * Positions alone would give a valid document that nobody meant, so each primitive also compares what it
 * finds with what it was aimed at. It adapts where the meaning is plain. Otherwise the whole edit is
 * refused: it never takes away, and never brings back, anything that its writer has not seen.
 */
import type { Range } from "./primitives.ts";
import { Fragment } from "prosemirror-model";
import { Mapping, type StepMap } from "prosemirror-transform";
import {
  Cursor,
  holdsRawText,
  idOf,
  isElement,
  type Layout,
  layoutOf,
  markedText,
  type Marker,
  type Markers,
  nameEnd,
  placeAt,
  prologOf,
  renamed,
  withAttribute,
  withoutAttribute,
  writeContent,
  writtenAttributes,
} from "../model/index.ts";
import { attributeValue, parseStartTag } from "../xml/index.ts";
import { refusingMisfits } from "./apply.ts";
import type { Change } from "./change.ts";
import type { Edit } from "./edit.ts";
import { runHooks } from "./feature.ts";
import { repeatedIds } from "./ids.ts";
import { withoutOuterLayout } from "./indentation.ts";
import { type Primitive, primitiveFor, type Splice, type Verbatim } from "./primitives.ts";
import { outcomeOf, refuse, refusingBadXml } from "./refusal.ts";
import type { EditContext } from "./rules.ts";
import { checkReplacement } from "./well-formedness.ts";

/** The document as one primitive meets it. */
interface Version {
  readonly root: Cursor;
  readonly markers: Markers;
}

const versionOf = ({ root, recorder }: Edit): Version => ({ root, markers: recorder.markers });

function conflict(): never {
  refuse("Someone else has changed this part in the meantime.");
}

export class Rebase {
  /** What the edit makes of its own base. */
  readonly alone: Change;
  /** From `alone.doc` to the changed document: with the edit in it, once `applyTo` has succeeded. */
  mapping: Mapping;
  private readonly versions: (Version & { readonly stepCount: number })[] = [];

  /** `base` is a new edit of the version that the primitives were made on, and `since` leads on from that. */
  constructor(
    private readonly primitives: readonly Primitive[],
    private readonly base: Edit,
    private readonly since: Mapping,
  ) {
    for (const primitive of primitives) {
      this.versions.push({ ...versionOf(base), stepCount: base.steps.length });
      base.apply(primitive);
    }
    this.alone = base.finish(false);
    this.mapping = joined(new Mapping(base.steps.map((step) => step.getMap().invert()).reverse()), since);
  }

  applyTo(edit: Edit): void {
    const { primitives, versions, base } = this;
    const [earlier, count] = [edit.root, base.steps.length];
    const mapping = this.mapping.slice();
    const mayMove = primitives.some(
      (each) => each.op !== "wrap" && "content" in each && each.content.size > 0,
    );
    primitives.forEach((primitive, index) => {
      const [first, end] = [versions[index]!.stepCount, versions[index + 1]?.stepCount ?? count];
      const mapper = new Mapper(versions[index]!, versionOf(edit), mapping.slice(count - first), mayMove);
      const done = edit.steps.length;
      for (const mapped of mapper.map(primitive)) refusingMisfits(() => edit.apply(mapped));
      // A step that inserts what its twin did is that one's mirror, so positions in the new content come through.
      const made = edit.steps.slice(done).map((step) => step.getMap());
      let twin = end;
      const mirrors = made.toReversed().map((map) => {
        if (!insertedSizes(map)) return undefined;
        while (--twin >= first)
          if (insertedSizes(base.steps[twin]!.getMap()) === insertedSizes(map)) return count - 1 - twin;
        return undefined;
      });
      for (const map of made) mapping.appendMap(map, mirrors.pop());
    });
    this.check(earlier, edit);
    this.mapping = mapping;
  }

  /** Two edits that are each sound may still break the grammar or a table together, or give two elements one id. */
  private check(earlier: Cursor, edit: Edit): void {
    const { alone, since } = this;
    const { context, guide, root } = edit;
    const [base, later] = [Cursor.root(alone.before, context), this.base.root];
    if (guide && root !== earlier && !outcomeOf(() => guide.check(base, later))) guide.check(earlier, root);
    const mappings = { earlier: since, later: alone.mapping };
    runHooks(context, "checkConcurrent", { base, earlier, later, mappings, extent: alone.extent }, () => {});
    const bringsTags = edit.steps.some((step) => {
      const primitive = primitiveFor(step);
      return (
        primitive.op === "setTag" || (primitive.op === "splice" && primitive.content.content.some(isElement))
      );
    });
    const repeated = bringsTags ? repeatedIds(root, context) : [];
    const known = repeated.length > 0 ? [earlier, later].flatMap((each) => repeatedIds(each, context)) : [];
    const id = repeated.find((each) => !known.includes(each));
    if (id) refuse(`Someone else has used the id “${id}” in the meantime.`);
  }
}

/** One mapping and then another. `appendMapping` takes the square of the second's length to find its mirrors. */
export function joined(first: Mapping, second: Mapping): Mapping {
  const mirrorsOf = (mapping: Mapping): number[] => (mapping as { mirror?: number[] }).mirror ?? [];
  const shifted = mirrorsOf(second).map((index) => index + first.maps.length);
  return new Mapping(first.maps.concat(second.maps), mirrorsOf(first).concat(shifted));
}

/** "" for a step that inserts nothing. */
function insertedSizes(map: StepMap): string {
  const sizes: number[] = [];
  map.forEach((_from, _to, from, to) => sizes.push(to - from));
  return sizes.some((size) => size > 0) ? sizes.join() : "";
}

/** Maps one primitive from the version that it was made for to the present one. */
class Mapper {
  /** The edit `mayMove` content if it inserts any: that may be a copy of what it removes. */
  constructor(
    private readonly old: Version,
    private readonly now: Version,
    private readonly mapping: Mapping,
    private readonly mayMove: boolean,
  ) {}

  map(primitive: Primitive): Primitive[] {
    switch (primitive.op) {
      case "text":
        return [{ ...primitive, pos: this.point(primitive.pos, primitive.continues && -1) }];
      case "insert":
        return [{ ...primitive, pos: this.point(primitive.pos) }];
      case "texts":
        return [
          { op: "texts", changes: primitive.changes.map((each) => ({ ...each, ...this.intact(each) })) },
        ];
      case "remove":
        return this.remains(primitive).map((range) => ({ op: "remove", ...range }));
      case "split":
        return this.splits(primitive.pos);
      case "join": {
        const { before, after } = placeAt(this.old.root, primitive.pos);
        const [first, second] = [this.unchanged(before!), this.unchanged(after!)];
        return first.end === second.pos ? [{ op: "join", pos: second.pos }] : conflict();
      }
      case "wrap":
        return [{ ...primitive, ...this.around(primitive) }];
      case "unwrap":
        return [{ op: "unwrap", pos: this.unchanged(this.oldNode(primitive.pos)).pos }];
      case "retag": {
        const node = this.node(primitive.pos) ?? conflict();
        return [
          { op: "retag", pos: node.pos, raw: mergedTag(this.oldNode(primitive.pos), primitive.raw, node) },
        ];
      }
      case "setTag": {
        const [old, node] = [this.oldNode(primitive.pos), this.node(primitive.pos) ?? conflict()];
        const raw = mergedTag(old, primitive.tag.raw, node);
        if (primitive.tag.name !== old.tag.name && layoutOf(node.node).endTag !== layoutOf(old.node).endTag)
          conflict();
        const tag = refusingBadXml(() => parseStartTag(raw, node.parent!.scope, node.context.dtd));
        return [{ op: "setTag", pos: node.pos, tag }];
      }
      case "indent":
      case "setLayout": {
        const node = this.node(primitive.pos);
        const [old, wanted] = [this.oldNode(primitive.pos), primitive.layout];
        // Layout is not worth a conflict, but an end tag holds the element's name.
        const isOwn = ([part, value]: [string, unknown]): boolean =>
          value !== layoutOf(old.node)[part as keyof Layout] &&
          (part !== "endTag" || node!.tag.name === old.tag.name);
        if (!node || node.style.preservesSpace !== old.style.preservesSpace) return [];
        const layout = {
          ...layoutOf(node.node),
          ...Object.fromEntries(Object.entries(wanted).filter(isOwn)),
        };
        return [{ op: primitive.op, pos: node.pos, layout }];
      }
      case "splice":
        return this.splices(primitive);
      case "markup":
        return [this.markup(primitive)];
      case "root":
        this.intact({ from: 0, to: this.old.root.contentEnd });
        return [primitive];
      case "doctype":
      case "setDocument":
        return prologOf(this.old.root.node) === prologOf(this.now.root.node) ? [primitive] : conflict();
    }
  }

  private oldNode(pos: number): Cursor {
    return placeAt(this.old.root, pos).after!;
  }

  /** The node that started at a position, unless its start tag has gone. */
  private node(pos: number): Cursor | undefined {
    const mapped = this.mapping.mapResult(pos, 1);
    return mapped.deleted ? undefined : placeAt(this.now.root, mapped.pos).after;
  }

  /** The same node with the same tags, whatever has happened inside it. */
  private unchanged(old: Cursor): Cursor {
    const node = this.node(old.pos);
    return node?.tag.raw === old.tag.raw && node.end === this.mapping.map(old.end, -1) ? node : conflict();
  }

  /** Where new content goes: by default after what others have put there, and not into an element that they have opened there. */
  private point(pos: number, preferred = 1): number {
    const { parent } = placeAt(this.old.root, pos);
    const places = [preferred, -preferred].map((side) => {
      const { pos: mapped, deletedAcross } = this.mapping.mapResult(pos, side);
      const place = placeAt(this.now.root, mapped);
      return deletedAcross && idOf(place.parent.node) !== idOf(parent.node) ? conflict() : place;
    });
    const place = places.find((each) => each.parent.tag.name === parent.tag.name) ?? places[0]!;
    return holdsRawText(place.parent.node) === holdsRawText(parent.node) ? place.pos : conflict();
  }

  /** A range whose ends still have one parent, with whatever lies between them now. */
  private around({ from, to }: Range): Range {
    if (from === to) return { from: this.point(from), to: this.point(from) };
    const range = { from: this.mapping.map(from, 1), to: this.mapping.map(to, -1) };
    const [start, end] = [range.from, range.to].map((pos) => placeAt(this.now.root, pos).parent);
    return range.from < range.to && start!.pos === end!.pos ? range : conflict();
  }

  /** A range in one parent that holds the same bytes as it did. */
  private intact(old: Range): Range {
    const range = this.around(old);
    return sourceOf(this.old, old) === sourceOf(this.now, range) ? range : conflict();
  }

  /** What is left of the content of a range in one parent, last piece first. What others have put in between is spared. */
  private remains({ from, to }: Range): Range[] {
    const pieces: Range[] = [];
    const add = (start: number, end: number): void =>
      void pieces.push({ from: pieces.at(-1)?.to === start ? pieces.pop()!.from : start, to: end });
    placeAt(this.old.root, from)
      .parent.contentBetween(from, to)
      .forEach((node, offset) => {
        const start = from + offset;
        if (node.isText) {
          for (let pos = start; pos < start + node.nodeSize; pos++) {
            const mapped = this.mapping.mapResult(pos, 1);
            if (!mapped.deleted) add(mapped.pos, mapped.pos + 1);
            // A move would bring back what others have deleted.
            else if (this.mayMove) conflict();
          }
        } else if (this.mayMove || this.mapping.map(start, 1) < this.mapping.map(start + node.nodeSize, -1)) {
          const range = this.intact({ from: start, to: start + node.nodeSize });
          add(range.from, range.to);
        }
      });
    return pieces.reverse();
  }

  /** Elements that others have since put around the place are split too. */
  private splits(old: number): Primitive[] {
    const pos = this.point(old);
    const { name } = placeAt(this.old.root, old).parent.tag;
    const { parent } = placeAt(this.now.root, pos);
    const outermost = parent.closest((node) => node.tag.name === name || node.isBlock);
    if (outermost?.tag.name !== name) conflict();
    return Array.from({ length: parent.depth - outermost.depth + 1 }, (_, level) => ({
      op: "split",
      pos: pos + level,
    }));
  }

  private splices(splice: Splice): Primitive[] {
    const { from, to, content, open, gap, keepsPositions } = splice;
    const [start, end] = [placeAt(this.old.root, from).parent, placeAt(this.old.root, to).parent];
    if (gap) {
      const [opening, closing] = [this.tags(from, gap[0]), this.tags(gap[1], to, -1)];
      const range = { from: opening.from, to: closing.to };
      if (opening.to > closing.from || !haveOneParent(this.now, opening.to, closing.from)) conflict();
      return [{ ...splice, ...range, gap: [opening.to, closing.from, gap[2]] }];
    }
    if (keepsPositions) return [{ ...splice, ...this.intact(splice) }];
    if (open || start.pos !== end.pos) return [{ ...splice, ...this.tags(from, to) }];
    const removals = this.remains(splice).map((range): Splice => ({
      op: "splice",
      ...range,
      content: Fragment.empty,
    }));
    const all = [...removals];
    if (content.size > 0) {
      const pos = (removals.at(-1) ?? this.tags(from, from)).from;
      all.push({ ...splice, from: pos, to: pos });
    }
    const { codec } = this.now.root.context as EditContext;
    for (const each of all)
      checkReplacement(placeAt(this.now.root, each.from).parent, each.from, each.to, each.content, codec);
    return all;
  }

  /** A stretch of tags, or a mere place, that has the same names and the same review markup around it as it had. */
  private tags(from: number, to: number, side = 1): Range {
    const start = from === to ? this.mapping.map(from, side) : this.mapping.map(from, 1);
    const range = { from: start, to: from === to ? start : this.mapping.map(to, -1) };
    if (from === to) this.point(from);
    const surroundings = ({ root, markers }: Version, ends: Range): string =>
      JSON.stringify([
        ends.to - ends.from,
        [ends.from, ends.to].map((pos) => placeAt(root, pos).parent.tag[from === to ? "name" : "raw"]),
        rawsIn(markers, ends),
      ]);
    return surroundings(this.old, { from, to }) === surroundings(this.now, range) ? range : conflict();
  }

  /** Markers come in pairs and groups, so nobody else may have added or removed one between the first gap and the last. */
  private markup({ gaps }: Extract<Verbatim, { op: "markup" }>): Primitive {
    const { old, now, mapping } = this;
    const [from, to] = [gaps[0]!.pos, gaps.at(-1)!.pos];
    const span = { from: mapping.map(from, -1), to: mapping.map(to, 1) };
    if (rawsIn(old.markers, { from, to }) !== rawsIn(now.markers, span)) conflict();
    const mapped = gaps.map(({ pos, markers }) => {
      this.point(pos);
      const held = rawsIn(old.markers, { from: pos, to: pos });
      const sides = [mapping.map(pos, 1), mapping.map(pos, -1)];
      return {
        pos: sides.find((at) => rawsIn(now.markers, { from: at, to: at }) === held) ?? conflict(),
        markers,
      };
    });
    const staysApart = mapped.every(({ pos }, index) => pos > (mapped[index - 1]?.pos ?? -1));
    // An insertion grows without a new marker, and what its author has added must not be decided unseen.
    const isSeen = (): boolean => releasedText(old, gaps) === releasedText(now, mapped);
    return staysApart && isSeen() ? { op: "markup", gaps: mapped } : conflict();
  }
}

const haveOneParent = ({ root }: Version, from: number, to: number): boolean =>
  placeAt(root, from).parent.pos === placeAt(root, to).parent.pos;

const sourceOf = ({ root }: Version, { from, to }: Range): string =>
  writeContent(withoutOuterLayout(placeAt(root, from).parent.contentBetween(from, to)));

/** Without their times, since an authority puts its own in place of the writer's. */
const rawsIn = (markers: Markers, { from, to }: Range): string =>
  markers
    .within(from, to)
    .items.map(({ raw }) => raw)
    .join("")
    .replace(/\d{8}T\d{6}[+-]\d{4}/g, "");

/** The content that lies in insertions, and with these gaps would lie in another or in none. */
function releasedText({ root, markers }: Version, gaps: Extract<Verbatim, { op: "markup" }>["gaps"]): string {
  /** A reply or a note leaves an insertion the same. */
  const insertionAfter = (items: readonly Marker[], before: string): string => {
    const edge = items.findLast(({ kind }) => kind.startsWith("insert"));
    if (edge?.kind !== "insertStart") return edge ? "" : before;
    return edge.raw.replace(/ (id|comment|timestamp|tw_group)="[^"]*"/g, "");
  };
  const [from, to] = [gaps[0]!.pos, gaps.at(-1)!.pos];
  const tables = [markers, markers.withGaps(gaps)];
  const positions = tables.flatMap((each) => each.positions.slice(each.slotBefore(from), each.slotAfter(to)));
  const edges = [...new Set(positions)].sort((a, b) => a - b);
  let states = tables.map(() => insertionAfter(markers.items.slice(0, markers.slotBefore(from)), ""));
  let text = "";
  for (const [index, pos] of edges.entries()) {
    states = tables.map((each, side) =>
      insertionAfter(each.items.slice(each.slotBefore(pos), each.slotAfter(pos)), states[side]!),
    );
    if (states[0] && states[0] !== states[1])
      text += markedText(root.node.content, pos, edges[index + 1] ?? pos);
  }
  return text;
}

/** The changes from an element's `old` start tag to the `wanted`, made in its present one. Two changes of one thing conflict. */
function mergedTag(old: Cursor, wanted: string, { tag: { raw }, context }: Cursor): string {
  if (raw === old.tag.raw) return wanted;
  const [base, own, theirs] = [old.tag.raw, wanted, raw].map(
    (each) =>
      new Map([
        ["", each.slice(1, nameEnd(each))],
        ...writtenAttributes(each).map(
          ({ name, valueStart, end }) => [name, each.slice(valueStart, end - 1)] as const,
        ),
      ]),
  ) as [Map<string, string>, Map<string, string>, Map<string, string>];
  const parsed = refusingBadXml(() => parseStartTag(wanted, old.parent!.scope, context.dtd));
  return [...new Set([...base.keys(), ...own.keys()])].reduce((merged, name) => {
    if (own.get(name) === base.get(name) || own.get(name) === theirs.get(name)) return merged;
    if (theirs.get(name) !== base.get(name)) conflict();
    if (name === "") return renamed(merged, parsed.name);
    const value = attributeValue(parsed, name);
    return value === undefined
      ? withoutAttribute(merged, name)
      : withAttribute(merged, name, value, (context as EditContext).codec);
  }, raw);
}
