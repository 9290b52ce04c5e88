/**
 * What review markup claims that people have said. A *stamp* is a kind of mark with its author and time, and
 * names one piece of work however often that has been cut or moved. Its claims are read from source text, so
 * they are the same whether the work stands in the document or is held in a deletion.
 */
import { addTo } from "../base/index.ts";
import { type Marker, writtenAttributes } from "../model/index.ts";
import {
  attributeChangesOf,
  isElementStart,
  isMoved,
  pairsOf,
  rejectAttributeChanges,
  sourceOf,
  type Token,
  tokenize,
} from "../review/index.ts";
import type { Codec } from "../xml/index.ts";

type Pairs = ReadonlyMap<string, string>;

export interface Claim {
  readonly kind: string;
  readonly author: string;
  /** The source that it has inserted or deleted, without whitespace and end tags. */
  readonly pieces: string[];
  /** Its comment, or the note on it. */
  readonly remarks: string[];
  /** What else a reviewer has to leave as it is. */
  readonly facts: string[];
}

export type Claims = ReadonlyMap<string, Claim>;

export const stampOf = (kind: string, pairs: Pairs): string =>
  JSON.stringify([kind, pairs.get("author"), pairs.get("timestamp")]);

const KINDS: Partial<Record<Marker["kind"], string>> = {
  insertStart: "insert",
  delete: "delete",
  commentStart: "comment",
};

export function claimsIn(source: string, codec: Codec): Claims {
  const claims = new Map<string, Claim>();
  function claimFor(kind: string, pairs: Pairs): Claim {
    const stamp = stampOf(kind, pairs);
    const author = pairs.get("author") ?? "";
    if (!claims.has(stamp)) claims.set(stamp, { kind, author, pieces: [], remarks: [], facts: [] });
    const claim = claims.get(stamp)!;
    const [comment, parent] = [pairs.get("comment"), pairs.get("parentID")];
    if (comment !== undefined) claim.remarks.push(JSON.stringify([comment, parent]));
    if (pairs.has("id")) claim.facts.push(`id ${pairs.get("id")}`);
    // A reply is marked as done along with its thread.
    if (kind === "comment" && !parent) claim.facts.push(`flag ${pairs.get("flag")}`);
    return claim;
  }
  /** The start tag as it was before its attribute changes. */
  function readAttributes(marker: Marker, tag: string): string {
    for (const { name, layer, pairs } of attributeChangesOf(marker)) {
      const then = rejectAttributeChanges(marker, tag, (each) => each.layer < layer, codec).tag;
      const written = writtenAttributes(then).find((each) => each.name === name);
      claimFor("attribute", pairs).facts.push(
        `${name}=${written && then.slice(written.valueStart, written.end - 1)}`,
      );
    }
    return rejectAttributeChanges(marker, tag, () => true, codec).tag;
  }
  /** Gives what lies in no insertion of new content. */
  function read(text: string): string {
    const pieces = new Map<Token, string[]>();
    let [attributes, rest]: [Marker | undefined, string] = [undefined, ""];
    for (const token of tokenize(text)) {
      const { kind, marker, insertion } = token;
      if (marker?.kind === "attributes") attributes = marker;
      else if (marker?.kind === "insertStart") claimFor("insert", pairsOf(marker));
      else if (marker && KINDS[marker.kind]) {
        const claim = claimFor(KINDS[marker.kind]!, pairsOf(marker));
        if (marker.kind === "delete") claim.pieces.push(read(sourceOf(marker)));
      } else if (kind === "text" || kind === "start" || kind === "leaf") {
        let { raw } = token;
        if (isElementStart(token)) {
          raw = (attributes ? readAttributes(attributes, raw) : raw).replace(/\/>$/, ">");
          attributes = undefined;
        }
        const bare = raw.replace(/\s+/g, "").replaceAll("&gt;", ">");
        if (insertion && !isMoved(insertion.marker!)) addTo(pieces, insertion, bare);
        else if (!raw.startsWith("<?tw_")) rest += bare;
      }
    }
    for (const [{ marker }, parts] of pieces)
      claims.get(stampOf("insert", pairsOf(marker!)))!.pieces.push(parts.join(""));
    return rest;
  }
  if (source.includes("<?oxy_")) read(source);
  return claims;
}

/** The items of one list that another lacks, each as often as it is lacking. */
export function lacking(items: Iterable<string>, other: Iterable<string>): string[] {
  const counts = new Map<string, number>();
  for (const item of other) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...items].filter((item) => {
    const count = counts.get(item) ?? 0;
    counts.set(item, count - 1);
    return count <= 0;
  });
}

/** In characters. Past it the oldest are forgotten, and the edits that took them away cannot be undone. */
const MOST_WITHDRAWN = 200_000;

/** The claims that a document has had and lost. An edit may bring these back, as an undo does. */
export class Withdrawn {
  /** For each stamp, the letters that it has lost and then its remarks. The latest to lose any comes last. */
  private readonly byStamp: Map<string, readonly string[]>;
  private size = 0;

  constructor(entries: Iterable<readonly [string, readonly string[]]> = []) {
    this.byStamp = new Map(entries);
    for (const [stamp, texts] of this.byStamp) this.size += sizeOf(stamp, texts);
  }

  get(stamp: string): { letters: string; remarks: readonly string[] } | undefined {
    const [letters, ...remarks] = this.byStamp.get(stamp) ?? [];
    return letters === undefined ? undefined : { letters, remarks };
  }

  note(before: Claims, after: Claims): void {
    for (const [stamp, old] of before) {
      const now = after.get(stamp);
      const letters = old.kind === "insert" ? lacking(old.pieces.join(""), now?.pieces.join("") ?? "") : [];
      const remarks = old.remarks.filter((remark) => !now?.remarks.includes(remark));
      if (now && letters.length + remarks.length === 0) continue;
      const known = this.get(stamp);
      const texts = [
        (known?.letters ?? "") + letters.join(""),
        ...new Set([...(known?.remarks ?? []), ...remarks]),
      ];
      this.forget(stamp);
      this.byStamp.set(stamp, texts);
      this.size += sizeOf(stamp, texts);
    }
    // What the last edit took stays, however much that is.
    const oldest = this.byStamp.keys();
    while (this.size > MOST_WITHDRAWN && this.byStamp.size > before.size) this.forget(oldest.next().value!);
  }

  toJSON(): (readonly [string, readonly string[]])[] {
    return [...this.byStamp];
  }

  private forget(stamp: string): void {
    const texts = this.byStamp.get(stamp);
    if (texts) this.size -= sizeOf(stamp, texts);
    this.byStamp.delete(stamp);
  }
}

const sizeOf = (stamp: string, texts: readonly string[]): number => stamp.length + texts.join("").length;
