import { getBOMEncoding, normalizeEncoding } from "@exodus/bytes/encoding-browser.js";
import { codePointLabel } from "../characters.ts";
import { EncodingError, LIMITS, type Place, REFUSALS, Source, XmlError } from "../errors.ts";
import { afterBom, declaredEncoding } from "../prolog.ts";
import { type Encoder, type Encoding, encodingFor, UTF_16BE, UTF_16LE, UTF_8 } from "./encodings.ts";

/** Writes text back in the encoding that it came in. */
export interface Codec {
  readonly name: string;
  readonly hasBom: boolean;
  readonly isUnicode: boolean;
  canEncode(codePoint: number): boolean;
  /** Takes text without a BOM, and adds one if `hasBom`. Throws an `EncodingError` on what it cannot encode. */
  encode(text: string): Uint8Array;
}

export interface DecodeOptions {
  /** Overrides what the file declares. */
  readonly encoding?: string;
  readonly url?: string;
}

/** Enough bytes for an XML declaration, however it is spaced. */
const DECLARATION_BYTES = 1024;

/** Never substitutes a character: bytes that do not fit throw an `EncodingError`. The text has no BOM. */
export function decodeXml(
  bytes: Uint8Array,
  { encoding: override, url = "" }: DecodeOptions = {},
): { text: string; codec: Codec } {
  const start: Place = { url, line: 1, column: 1 };
  if (bytes.length > LIMITS.fileBytes) throw new XmlError(REFUSALS.fileBytes, start);
  const encoding = chooseEncoding(bytes, override, start);
  const hasBom = startsWithBom(bytes, encoding);
  const body = hasBom ? bytes.subarray(encoding.bom!.length) : bytes;
  const text = encoding.decode(body);
  if (text === undefined) throw undecodable(body, encoding, url);
  return { text, codec: createCodec(encoding, hasBom, encoding.encoder({ bytes: body, text })) };
}

/**
 * Decodes a file that is not XML: by its byte order mark, or else in the encoding that its format
 * declares. Bytes that do not fit throw an `EncodingError`.
 */
export function decodeText(
  bytes: Uint8Array,
  { encoding: declared = "UTF-8", url = "" }: DecodeOptions = {},
): { text: string; codec: Codec } {
  const encoding = getBOMEncoding(bytes) ?? normalizeEncoding(declared) ?? declared;
  try {
    return decodeXml(bytes, { encoding, url });
  } catch (error) {
    if (!(error instanceof EncodingError)) throw error;
    const cause = error.problem.message.replace(/\. .*/, ". Save the file as UTF-8.");
    throw new EncodingError(cause, { ...error.problem, url }, error.declared, error.suggested);
  }
}

/** The codec for a document given as a string. A leading U+FEFF asks for a BOM; remove it from the text. */
export function codecForText(text: string): Codec {
  const label = declaredEncoding(text) ?? "UTF-8";
  const encoding = encodingFor(label) ?? unknownEncoding(label, "UTF-8", { url: "", line: 1, column: 1 });
  // Plain "UTF-16" leaves the byte order to the mark.
  const hasBom = encoding.bom !== undefined && (afterBom(text) > 0 || /^utf-16$/i.test(label));
  return createCodec(encoding, hasBom, encoding.encoder());
}

/** The codec that had this `name` and `hasBom`. */
export function codecNamed(name: string, hasBom: boolean): Codec {
  const encoding = encodingFor(name) ?? unknownEncoding(name, "UTF-8", { url: "", line: 1, column: 1 });
  return createCodec(encoding, hasBom, encoding.encoder());
}

const startsWith = (bytes: Uint8Array, prefix: readonly number[]): boolean =>
  prefix.every((byte, index) => bytes[index] === byte);
const startsWithBom = (bytes: Uint8Array, { bom }: Encoding): boolean =>
  bom !== undefined && startsWith(bytes, bom);
const isUtf16 = (encoding: Encoding | undefined): boolean => encoding === UTF_16LE || encoding === UTF_16BE;

/** The encoding that the first bytes give away, whatever the file declares. */
function evidentEncoding(bytes: Uint8Array): Encoding | undefined {
  const marked = [UTF_8, UTF_16LE, UTF_16BE].find((encoding) => startsWithBom(bytes, encoding));
  if (marked) return marked;
  if (startsWith(bytes, [0x3c, 0])) return UTF_16LE;
  return startsWith(bytes, [0, 0x3c]) ? UTF_16BE : undefined;
}

function chooseEncoding(bytes: Uint8Array, override: string | undefined, start: Place): Encoding {
  if (
    [
      [0xff, 0xfe, 0, 0],
      [0, 0, 0xfe, 0xff],
      [0x3c, 0, 0, 0],
      [0, 0, 0, 0x3c],
    ].some((head) => startsWith(bytes, head))
  ) {
    throw new XmlError("The file is in UTF-32, which is not supported. Convert it to UTF-8.", start);
  }
  const evident = evidentEncoding(bytes);
  const label =
    override ?? declaredEncoding(new TextDecoder(evident?.name).decode(bytes.subarray(0, DECLARATION_BYTES)));
  if (label === undefined) return evident ?? UTF_8;

  const likely = (): string => evident?.name ?? guessEncoding(bytes);
  const named = encodingFor(label) ?? unknownEncoding(label, likely(), start);
  if (evident && isUtf16(evident) && isUtf16(named)) return evident;
  if (override === undefined && (evident ? evident !== named : isUtf16(named))) {
    throw new EncodingError(
      `The file declares ${label} but was saved as ${likely()}. Reopen it as ${likely()}.`,
      start,
      label,
      likely(),
    );
  }
  return named;
}

const guessEncoding = (bytes: Uint8Array): string =>
  UTF_8.decode(bytes) === undefined ? "windows-1252" : "UTF-8";

function unknownEncoding(label: string, suggested: string, place: Place): never {
  throw new EncodingError(
    `The encoding "${label}" is not supported. Try ${suggested}.`,
    place,
    label,
    suggested,
  );
}

function undecodable(bytes: Uint8Array, encoding: Encoding, url: string): EncodingError {
  let good = 0;
  for (let bad = bytes.length + 1; bad - good > 1;) {
    const middle = (good + bad) >>> 1;
    if (encoding.decode(bytes.subarray(0, middle), true) === undefined) bad = middle;
    else good = middle;
  }
  const before = encoding.decode(bytes.subarray(0, good), true) ?? "";
  const suggested = guessEncoding(bytes);
  const cause = `The bytes here are not ${encoding.name}. The file may have been saved as ${suggested}; try reopening it as that.`;
  return new EncodingError(cause, new Source(before, url).place(before.length), encoding.name, suggested);
}

function createCodec({ name, bom }: Encoding, hasBom: boolean, { canEncode, encode }: Encoder): Codec {
  return {
    name,
    hasBom,
    isUnicode: bom !== undefined,
    canEncode,
    encode(text) {
      try {
        return encode(hasBom ? `\uFEFF${text}` : text);
      } catch (error) {
        for (const { 0: character, index } of text.matchAll(/[^\t\n\r -~]/gu)) {
          const codePoint = character.codePointAt(0)!;
          if (canEncode(codePoint)) continue;
          const cause = `The character ${character} (${codePointLabel(codePoint)}) cannot be written in ${name}.`;
          throw new EncodingError(cause, new Source(text).place(index), name, "UTF-8");
        }
        throw error;
      }
    },
  };
}
