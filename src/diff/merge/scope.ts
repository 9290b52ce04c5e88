/**
 * Merges one scope: the whole file, or the inside of an element that a side moved.
 *
 * Edits that meet form a cluster, which either combines or is a conflict. A conflict then grows until each side
 * of it is balanced XML. Last, the tags of the result are checked, since two edits that do not meet can still
 * cross, as overlapping bold and italic do. Where they do, that is one more conflict.
 */
import { firstIndex } from "../../base/index.ts";
import { type Alignment, type Hunk, isEmpty } from "../align/alignment.ts";
import { NONE, type Span, type Version } from "../version.ts";
import { balanced, narrowed } from "./balance.ts";
import {
  type Added,
  type Dispute,
  type Edit,
  type Extent,
  extentOf,
  hull,
  type Part,
  type Piece,
  type Sides,
  spanOfExtent,
} from "./edits.ts";
import { combine, echo, strands } from "./overlap.ts";
import { deletesEditedTag } from "./start-tags.ts";

interface Cluster extends Extent {
  readonly added: readonly Added[] | undefined;
  /** It is in a line of text, where it cannot be told apart from a conflict that it touches. */
  readonly isInline: boolean;
}

interface Region extends Extent {
  readonly links: readonly object[];
}

export class Scope {
  /** The moved elements that a conflict reaches. The merge must be done again without their moves. */
  readonly entangled = new Set<number>();
  private readonly base: Version;
  private readonly bounds = new Map<Alignment, Hunk>();
  private readonly edits = new Map<Alignment, Edit[]>();

  /** `element` is `NONE` for the whole file. `sealed` are the elements that are scopes of their own. */
  constructor(
    private readonly sides: Sides,
    private readonly element: number,
    private readonly sealed: ReadonlySet<number>,
  ) {
    this.base = sides.ours.old;
    for (const side of [sides.ours, sides.theirs]) {
      const bounds = element === NONE ? side.whole : side.inside(element);
      this.bounds.set(side, bounds);
      this.edits.set(
        side,
        side.hunksIn(bounds, sealed).map((hunk) => ({ ...hunk, ...extentOf(hunk.old), side })),
      );
    }
  }

  merge(disputes: readonly Dispute[]): Piece[] {
    const clusters = this.clusters();
    let regions: Region[] = [
      ...clusters.flatMap(({ low, high, added }) => (added ? [] : { low, high, links: [] })),
      ...disputes.map(({ parts, link }) => ({
        ...hull(parts.map((part) => this.extentOf(part))),
        links: link ? [link] : [],
      })),
    ];
    for (;;) {
      regions = this.grown(regions, clusters);
      if (this.entangled.size > 0) return [];
      const pieces = this.pieces(clusters, regions);
      const crossings = this.crossings(pieces);
      if (crossings.length === 0) return pieces;
      regions = regions.concat(crossings.map((extent) => ({ ...extent, links: [] })));
    }
  }

  private clusters(): Cluster[] {
    const { sides, base } = this;
    const groups: Edit[][] = [];
    let high = -1;
    for (const edit of [...this.edits.values()].flat().sort((a, b) => a.low - b.low)) {
      const last = groups
        .at(-1)
        ?.findLast((other) => other.side !== edit.side && other.old.to === edit.old.from);
      if (edit.low <= high || (last && (echo(last, edit) || strands(last, edit)))) groups.at(-1)!.push(edit);
      else groups.push([edit]);
      high = Math.max(high, edit.high);
    }
    return groups.map((edits) => {
      const [{ side, old, current }] = edits as [Edit];
      const isInline = isEmpty(old) ? !side.current.isBlock(current.from) : !base.isBlock(old.from);
      let added: Added[] | undefined;
      if (sides.lacksBase || edits.some((edit) => deletesEditedTag(edit, sides))) added = undefined;
      else if (edits.length > 1) added = combine(edits, sides, (of, token) => this.locate(of, token).low);
      else added = isEmpty(current) ? [] : [{ kind: "added", side, span: current }];
      return { ...hull(edits), added, isInline };
    });
  }

  /** Where a side's token is in the base. */
  private locate(side: Alignment, token: number): Extent {
    const edits = this.edits.get(side)!;
    const edit = edits[firstIndex(edits, ({ current }) => current.to > token)];
    if (edit && edit.current.from <= token) return edit;
    const bounds = this.bounds.get(side)!.current;
    if (token < bounds.from || token >= bounds.to) return extentOf(this.base.spanOf(this.element));
    return extentOf({ from: side.backward[token]!, to: side.backward[token]! + 1 });
  }

  private extentOf({ side, span }: Part): Extent {
    return side ? hull([this.locate(side, span.from), this.locate(side, span.to - 1)]) : extentOf(span);
  }

  /** What a side has for a stretch of the base that cuts through none of its edits. */
  private imageOf(side: Alignment, extent: Extent): Span {
    const edits = this.edits.get(side)!;
    const bounds = this.bounds.get(side)!;
    const { from, to } = spanOfExtent(extent);
    const first = edits[firstIndex(edits, ({ high }) => high >= extent.low)];
    const last = edits[firstIndex(edits, ({ low }) => low > extent.high) - 1];
    const start = from === bounds.old.to ? bounds.current.to : side.forward[from]!;
    const end = to === bounds.old.from ? bounds.current.from : side.forward[to - 1]! + 1;
    return {
      from: first && first.old.from <= from ? first.current.from : start,
      to: last && last.old.to >= to ? last.current.to : end,
    };
  }

  /** In order and apart, each with the whole of every cluster that it meets, and balanced on both sides. */
  private grown(seeds: readonly Region[], clusters: readonly Cluster[]): Region[] {
    const regions: Region[] = [];
    for (const seed of seeds.toSorted((a, b) => a.low - b.low)) {
      let { links } = seed;
      let extent: Extent = seed;
      for (let size = -1; size < extent.high - extent.low;) {
        size = extent.high - extent.low;
        const last = regions.at(-1);
        if (last && last.high >= extent.low) {
          links = links.concat(regions.pop()!.links);
          if (last.low <= extent.low && extent.high <= last.high) [extent, size] = [last, Infinity];
          else [extent, size] = [hull([last, extent]), -1];
        } else extent = this.widened(extent, clusters);
      }
      regions.push({ low: extent.low, high: extent.high, links });
    }
    for (const region of this.sealed.size > 0 ? regions : []) this.noteMovesIn(region);
    return regions;
  }

  private widened(extent: Extent, clusters: readonly Cluster[]): Extent {
    const { from, to } = spanOfExtent(extent);
    const met: Extent[] = [extent];
    for (let index = firstIndex(clusters, ({ high }) => high >= 2 * from - 1); clusters[index]; index++) {
      const cluster = clusters[index]!;
      if (cluster.low > 2 * to + 1) break;
      if (cluster.isInline || (cluster.low <= extent.high && extent.low <= cluster.high)) met.push(cluster);
    }
    const whole = hull(met);
    const bounds = this.bounds.get(this.sides.ours)!.old;
    if (whole.low < 2 * bounds.from || whole.high > 2 * bounds.to) {
      this.entangled.add(this.element);
      return extent;
    }
    if (whole.low < extent.low || whole.high > extent.high) return whole;
    for (const side of this.edits.keys()) {
      const image = this.imageOf(side, extent);
      const span = balanced(side.current, image);
      if (span.from < image.from || span.to > image.to) met.push(this.extentOf({ side, span }));
    }
    return hull(met);
  }

  private noteMovesIn(region: Region): void {
    if (this.entangled.has(this.element)) return;
    const { from, to } = spanOfExtent(region);
    for (let token = from; token < to; token++) if (this.sealed.has(token)) this.entangled.add(token);
    for (const side of this.edits.keys()) {
      const image = this.imageOf(side, region);
      for (const partner of side.backward.subarray(image.from, image.to))
        if (this.sealed.has(partner)) this.entangled.add(partner);
    }
  }

  private pieces(clusters: readonly Cluster[], regions: readonly Region[]): Piece[] {
    const { sides } = this;
    const bounds = this.bounds.get(sides.ours)!.old;
    const pieces: Piece[] = [];
    let [done, high] = [bounds.from, -1];
    const keep = (to: number): unknown =>
      to > done && pieces.push({ kind: "kept", span: { from: done, to } });
    for (const next of [...regions, ...clusters].sort((a, b) => a.low - b.low)) {
      if (next.low <= high) continue;
      const { from, to } = spanOfExtent(next);
      keep(from);
      const made =
        "links" in next
          ? narrowed(sides, this.imageOf(sides.ours, next), this.imageOf(sides.theirs, next), next.links)
          : next.added!;
      for (const piece of made) pieces.push(piece);
      [done, high] = [to, next.high];
    }
    keep(bounds.to);
    return pieces;
  }

  /** Where an end would close an element that is not its own, or a new wrap is left with nothing in it. */
  private crossings(pieces: readonly Piece[]): Extent[] {
    interface Tag {
      readonly name: string;
      readonly extent: Extent;
      /** For a tag of a wrap, its start in each side that has it. */
      readonly wraps: readonly string[];
      readonly count: number;
    }
    const { base, sides } = this;
    const crossings: Extent[] = [];
    let open: Tag[] = [];
    let count = 0;
    for (const piece of pieces) {
      count++;
      if (piece.kind === "conflict") continue;
      const version = piece.kind === "kept" ? base : piece.side.current;
      for (const node of version.nodesIn(piece.span)) {
        if (node > piece.span.from) count++;
        if (!version.isEnd(node) && version.after(node) <= piece.span.to) continue;
        const tag = { count, ...(piece.kind === "kept" ? this.keptTag(node) : this.addedTag(piece, node)) };
        if (version.isStart(node)) {
          open.push(tag);
          continue;
        }
        const start = open.pop();
        const fits =
          start?.name === tag.name &&
          (start.wraps.length + tag.wraps.length === 0 ||
            (start.wraps.some((each) => tag.wraps.includes(each)) &&
              (count > start.count + 1 || tag.wraps.length > 1)));
        // After a first fault, what was open before it is unknown.
        if (fits || (!start && crossings.length > 0)) continue;
        crossings.push(hull([start?.extent ?? tag.extent, tag.extent]));
        open = [];
      }
    }
    return crossings.length > 0 || sides.lacksBase ? crossings : open.map(({ extent }) => extent);
  }

  private keptTag(token: number): { name: string; extent: Extent; wraps: string[] } {
    const name = this.base.nameOf(token);
    const names = [...this.edits.keys()].map((side) => side.current.nameOf(side.forward[token]!));
    return {
      name: names.find((each) => each !== name) ?? name,
      extent: extentOf({ from: token, to: token + 1 }),
      wraps: [],
    };
  }

  private addedTag(
    { side, span, twin }: Added,
    token: number,
  ): { name: string; extent: Extent; wraps: string[] } {
    const wrap = (of: Alignment, tag: number): string[] =>
      of.isWrap(tag) ? [`${of === this.sides.ours} ${Math.min(tag, of.current.mates[tag]!)}`] : [];
    const wraps = [
      ...wrap(side, token),
      ...(twin === undefined ? [] : wrap(this.sides.theirs, twin + token - span.from)),
    ];
    return { name: side.current.nameOf(token), extent: this.locate(side, token), wraps };
  }
}
