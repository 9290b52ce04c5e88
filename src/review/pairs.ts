/** The `name="value"` pairs that review instructions hold. An XML parser leaves their escapes to us. */
import { cached, LONG, type Progressing } from "../base/index.ts";
import { type Marker, markerFor, type MarkerTarget, referToUnencodable } from "../model/index.ts";
import { type Codec, withoutIllegalCharacters } from "../xml/index.ts";

export type Pairs = ReadonlyMap<string, string>;
/** An undefined value leaves the pair out. */
export type NewPairs = Readonly<Record<string, string | undefined>>;

const PAIR = /\s+([^\s="'<>?/]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&apos;",
};

function decodeValue(written: string): string {
  if (!written.includes("&")) return written;
  // Several times as quick as a function that is called for each.
  const value = written
    .replaceAll("&lt;", "<")
    .replaceAll("&gt;", ">")
    .replaceAll("&quot;", '"')
    .replaceAll("&apos;", "'");
  if (!value.includes("&#")) return value.replaceAll("&amp;", "&");
  return value.replace(/&(?:amp|#(\d{1,7})|#x([\da-fA-F]{1,6}));/g, (whole, decimal, hex) => {
    const codePoint = decimal ? Number(decimal) : parseInt(hex, 16);
    return whole === "&amp;" ? "&" : codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : whole;
  });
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

const parsed = new WeakMap<object, Pairs>();

/** Of a marker, or of another instruction whose bytes stay as they are. */
export function pairsOf(marker: Pick<Marker, "raw">): Pairs {
  let pairs = parsed.get(marker);
  if (!pairs) parsed.set(marker, (pairs = parsePairs(marker.raw)));
  return pairs;
}

export function createMarker(target: MarkerTarget, pairs: NewPairs = {}, codec?: Codec): Marker {
  return markerFor(target, `<?${target}${formatPairs(pairs, codec)}?>`)!;
}

/** In characters. */
const PIECE_LENGTH = 50_000;

/** As `createMarker`, for values that may hold a whole book. Those are escaped a piece at a time, and never read back. */
export function* createMarkerInSlices(
  target: MarkerTarget,
  pairs: NewPairs,
  codec: Codec,
): Progressing<Marker> {
  const given = Object.entries(pairs).filter((pair): pair is [string, string] => pair[1] !== undefined);
  const total = given.reduce((sum, [, value]) => sum + value.length, 0);
  if (total <= LONG) return createMarker(target, pairs, codec);
  const [written, known] = [[`<?${target}`], new Map<string, string>()];
  let done = 0;
  for (const [name, value] of given) {
    let isLegal = true;
    written.push(` ${name}="`);
    for (let from = 0, to; from < value.length; from = to) {
      to = from + PIECE_LENGTH + Number(value.codePointAt(from + PIECE_LENGTH - 1)! > 0xffff);
      const piece = value.slice(from, to);
      isLegal &&= withoutIllegalCharacters(piece).length === piece.length;
      written.push(encodeValue(piece, codec));
      yield (done += piece.length) / total;
    }
    written.push('"');
    known.set(name, isLegal ? value : withoutIllegalCharacters(value));
  }
  const marker = markerFor(target, [...written, "?>"].join(""))!;
  parsed.set(marker, known);
  return marker;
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
  const edited = withBytes(marker, editPairs(marker.raw, changes, codec));
  if (marker.raw.length > LONG && parsed.has(marker)) {
    const pairs = new Map(pairsOf(marker));
    for (const [name, value] of Object.entries(changes))
      if (value === undefined) pairs.delete(name);
      else pairs.set(name, withoutIllegalCharacters(value));
    parsed.set(edited, pairs);
  }
  return edited;
}

/** Asks each marker only once. The page asks at every key, and a deletion may hold a whole book. */
export function remembered<Answer>(ask: (marker: Marker) => Answer): (marker: Marker) => Answer {
  const answers = new WeakMap<Marker, Answer>();
  return (marker) => (marker.raw.length < 1000 ? ask(marker) : cached(answers, marker, () => ask(marker)));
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
