/** Writes review markup into text. */
import { markerFor, referToUnencodable } from "../model/index.ts";
import { editPairs, formatPairs, markersIn, type NewPairs } from "../review/index.ts";
import type { Marker } from "../model/index.ts";
import type { Codec } from "../xml/index.ts";
import type { Hunk } from "./align/alignment.ts";
import { attributesOf } from "./tags.ts";
import type { Version } from "./version.ts";

export const insertStart = (pairs: NewPairs): string => `<?oxy_insert_start${formatPairs(pairs)}?>`;
export const INSERT_END = "<?oxy_insert_end?>";

/** `source` is what rejecting it puts back. */
export function deletionOf(source: string, pairs: NewPairs): string {
  const content = withoutMarkers(source).replace(/<\?tw_anchor \w+\?>/g, "");
  return `<?oxy_delete${formatPairs({ ...pairs, content, tw_source: source === content ? undefined : source })}?>`;
}

export const NO_ATTRIBUTE_CHANGES = "<?oxy_attributes?>";

/** Adds to an `oxy_attributes` instruction that these attributes of `tag` were once as in `old`. */
export function withAttributeChanges(
  instruction: string,
  [old, tag]: readonly [string, string],
  names: readonly string[],
  pairsFor: (name: string) => NewPairs,
): string {
  const [olds, news] = [attributesOf(old), attributesOf(tag)];
  const changes = names.map((name) => {
    const was = olds.get(name);
    const change = {
      type: !was ? "inserted" : news.has(name) ? "modified" : "removed",
      oldValue: was?.value,
      ...pairsFor(name),
      tw_source:
        was && (was.written !== ` ${name}="${was.value}"` || /[&>]/.test(was.written))
          ? was.written
          : undefined,
      tw_index: was && !news.has(name) ? String([...olds.keys()].indexOf(name)) : undefined,
    };
    return [name, `<change${formatPairs(change)} />`];
  });
  return editPairs(instruction, Object.fromEntries(changes));
}

/** Puts something else in place of each review instruction. */
export function replaceMarkers(text: string, replace: (marker: Marker) => string): string {
  if (!text.includes("<?oxy_")) return text;
  let [result, done] = ["", 0];
  for (const { marker, at } of markersIn(text)) {
    result += text.slice(done, at) + replace(marker);
    done = at + marker.raw.length;
  }
  return result + text.slice(done);
}

export const withoutMarkers = (text: string): string => replaceMarkers(text, () => "");

/** From one offset in a text to another. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/**
 * Which characters a hunk exchanges. The gaps at its two ends stay as the first version has them wherever that
 * reads the same, and are otherwise exchanged too.
 */
export function rangesOf(one: Version, other: Version, hunk: Hunk): readonly [Range, Range] {
  const { old: own, current: theirs } = hunk;
  const serves = (gap: number, wanted: number): boolean =>
    other.isLayout(wanted) || one.isSpaced(gap) === other.isSpaced(wanted);
  let [keepsFirst, keepsLast] = [serves(own.from, theirs.from), serves(own.to, theirs.to)];
  if (keepsFirst && keepsLast && (own.from === own.to || theirs.from === theirs.to)) {
    // There is only one gap to keep. Indentation belongs to the block after it, or to the tag before words.
    const [version, first] = own.from === own.to ? [other, theirs.from] : [one, own.from];
    keepsFirst = version.isEnd(first) || (version.isText(first) && version.isLayout(first));
    keepsLast = !keepsFirst;
  }
  const range = (version: Version, { from, to }: Range): Range => ({
    from: keepsFirst ? version.starts[from]! : version.gapStart(from),
    to: keepsLast ? version.gapStart(to) : version.starts[to]!,
  });
  return [range(one, own), range(other, theirs)];
}

/** With references for the characters that an encoding lacks. A comment or a name can have none, so `encode` may still refuse. */
export function encodable(text: string, codec: Codec): string {
  if (codec.isUnicode) return text;
  return text.replace(
    /<!--[^]*?-->|<!\[CDATA\[[^]*?]]>|<\?([^\s?]+)[^]*?\?>|<[^\s>]*|[^<]+/g,
    (piece, target) => {
      if (piece.startsWith("<![")) return referToUnencodable(piece, codec, (each) => `]]>${each}<![CDATA[`);
      return !piece.startsWith("<") || (target && markerFor(target, piece))
        ? referToUnencodable(piece, codec)
        : piece;
    },
  );
}
