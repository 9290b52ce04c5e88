/** The `name="value"` pairs that review instructions hold. An XML parser leaves their escapes to us. */
import { type Marker, markerFor, type MarkerTarget, referToUnencodable } from "../model/index.ts";
import { type Codec, withoutIllegalCharacters } from "../xml/index.ts";

export type Pairs = ReadonlyMap<string, string>;
/** An undefined value leaves the pair out. */
export type NewPairs = Readonly<Record<string, string | undefined>>;

const PAIR = /\s+([^\s="'<>?/]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const NAMED: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const ESCAPES = Object.fromEntries(
  Object.entries(NAMED).map(([name, character]) => [character, `&${name};`]),
);

function decodeValue(written: string): string {
  return written.replace(
    /&(?:(amp|lt|gt|quot|apos)|#(\d{1,7})|#x([\da-fA-F]{1,6}));/g,
    (whole, name, decimal, hex) => {
      const codePoint = decimal ? Number(decimal) : parseInt(hex, 16);
      return NAMED[name] ?? (codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : whole);
    },
  );
}

/** `>` is escaped too, so no value can end its instruction. */
function encodeValue(value: string, codec: Codec | undefined): string {
  const escaped = withoutIllegalCharacters(value).replace(/[&<>"']/g, (character) => ESCAPES[character]!);
  return codec ? referToUnencodable(escaped, codec) : escaped;
}

export function parsePairs(written: string): Pairs {
  return new Map(
    Array.from(written.matchAll(PAIR), ([, name, double, single]) => [name!, decodeValue(double ?? single!)]),
  );
}

/** With a space before each. */
export function formatPairs(pairs: NewPairs, codec?: Codec): string {
  return Object.entries(pairs)
    .map(([name, value]) => (value === undefined ? "" : ` ${name}="${encodeValue(value, codec)}"`))
    .join("");
}

const parsed = new WeakMap<Marker, Pairs>();

export function pairsOf(marker: Marker): Pairs {
  let pairs = parsed.get(marker);
  if (!pairs) parsed.set(marker, (pairs = parsePairs(marker.raw)));
  return pairs;
}

export function createMarker(target: MarkerTarget, pairs: NewPairs = {}, codec?: Codec): Marker {
  return markerFor(target, `<?${target}${formatPairs(pairs, codec)}?>`)!;
}

/** Sets and removes pairs in an instruction or an empty tag, and leaves its other bytes alone. */
export function editPairs(written: string, changes: NewPairs, codec?: Codec): string {
  const added = { ...changes };
  const edited = written.replace(PAIR, (whole, name: string) => {
    if (!Object.hasOwn(changes, name)) return whole;
    added[name] = undefined;
    return formatPairs({ [name]: changes[name] }, codec);
  });
  const end = edited.endsWith("/>") ? edited.slice(0, -2).trimEnd().length : edited.length - 2;
  return edited.slice(0, end) + formatPairs(added, codec) + edited.slice(end);
}

export function withPairs(marker: Marker, changes: NewPairs, codec?: Codec): Marker {
  return withBytes(marker, editPairs(marker.raw, changes, codec));
}

/** With references for the characters that the file's encoding lacks. */
export const encodable = (marker: Marker, codec: Codec): Marker =>
  withBytes(marker, referToUnencodable(marker.raw, codec));

/** The same marker, as far as keys go, with other bytes. */
export function withBytes(marker: Marker, raw: string): Marker {
  if (raw === marker.raw) return marker;
  const edited = { kind: marker.kind, raw };
  serials.set(edited, serialOf(marker));
  return edited;
}

const serials = new WeakMap<Marker, number>();
let lastSerial = 0;

/** Tells a marker from all others, and stays the same when its pairs are edited. */
export function serialOf(marker: Marker): number {
  if (!serials.has(marker)) serials.set(marker, ++lastSerial);
  return serials.get(marker)!;
}
