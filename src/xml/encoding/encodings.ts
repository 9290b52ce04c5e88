import { normalizeEncoding, TextDecoder } from "@exodus/bytes/encoding-browser.js";
import { createSinglebyteDecoder, createSinglebyteEncoder } from "@exodus/bytes/single-byte.js";
import { utf16fromString } from "@exodus/bytes/utf16.js";
import { isMultiByte, multiByteEncoder } from "./multi-byte.ts";

export interface Encoder {
  canEncode(codePoint: number): boolean;
  /** Throws on a character that it cannot encode. */
  encode(text: string): Uint8Array;
}

export interface Encoding {
  readonly name: string;
  /** Only the Unicode encodings have one. */
  readonly bom?: readonly number[];
  /** Undefined if the bytes are not in this encoding. A `partial` input may end inside a character. */
  decode(bytes: Uint8Array, partial?: boolean): string | undefined;
  /** Given a file's content, the encoder spells characters as that file does. */
  encoder(original?: { bytes: Uint8Array; text: string }): Encoder;
}

function standardDecoder(label: string): Encoding["decode"] {
  return (bytes, partial = false) => {
    try {
      return new TextDecoder(label, { fatal: true, ignoreBOM: true }).decode(bytes, { stream: partial });
    } catch (error) {
      if (error instanceof TypeError) return undefined;
      throw error;
    }
  };
}

function unicode(name: string, bom: number[], encode: Encoder["encode"]): Encoding {
  const canEncode = (codePoint: number): boolean => codePoint < 0xd800 || codePoint > 0xdfff;
  return { name, bom, decode: standardDecoder(name), encoder: () => ({ canEncode, encode }) };
}

/** Chromium's `encode` is several times slower than its `encodeInto`. Most of a document takes a byte a character. */
function utf8Of(text: string): Uint8Array {
  if (!text.isWellFormed()) throw new RangeError("The text has a lone surrogate.");
  const head = new Uint8Array(text.length);
  const { read, written } = new TextEncoder().encodeInto(text, head);
  if (read === text.length) return head;
  const all = new Uint8Array(written + 3 * (text.length - read));
  all.set(head.subarray(0, written));
  return all.slice(
    0,
    written + new TextEncoder().encodeInto(text.slice(read), all.subarray(written)).written,
  );
}

export const UTF_8 = unicode("UTF-8", [0xef, 0xbb, 0xbf], utf8Of);
export const UTF_16LE = unicode("UTF-16LE", [0xff, 0xfe], (text) => utf16fromString(text, "uint8-le"));
export const UTF_16BE = unicode("UTF-16BE", [0xfe, 0xff], (text) => utf16fromString(text, "uint8-be"));

function singleByte(name: string, table = name.toLowerCase(), size = 256): Encoding {
  const decodeLoosely = createSinglebyteDecoder(table, true);
  const encode = createSinglebyteEncoder(table);
  const repertoire = decodeLoosely(Uint8Array.from({ length: size }, (_, byte) => byte)).replaceAll(
    "\uFFFD",
    "",
  );
  const outside = size === 128 ? /[^\0-\x7F]/ : /\uFFFD/;
  const encoder: Encoder = {
    canEncode: (codePoint) => repertoire.includes(String.fromCodePoint(codePoint)),
    encode(text) {
      if (outside.test(text)) throw new RangeError(`The text is not all ${name}.`);
      return encode(text);
    },
  };
  return {
    name,
    decode(bytes) {
      const text = decodeLoosely(bytes);
      return outside.test(text) ? undefined : text;
    },
    encoder: () => encoder,
  };
}

/** Browsers read these labels as Windows code pages. Other XML tools do not, so neither do we. */
const NOT_WINDOWS: Record<string, string> = {
  "windows-1252": "ISO-8859-1",
  "windows-1254": "ISO-8859-9",
  "windows-874": "ISO-8859-11",
};

const ALIASES: Record<string, string> = {
  cp932: "shift_jis",
  cp936: "gbk",
  cp949: "euc-kr",
  cp950: "big5",
  "latin-1": "latin1",
  latin9: "l9",
};

export function encodingFor(label: string): Encoding | undefined {
  const lower = label.trim().toLowerCase();
  if (/^(us-ascii|ascii|ansi_x3\.4-1968|iso646-us)$/.test(lower))
    return singleByte("US-ASCII", "iso-8859-1", 128);
  const id = normalizeEncoding(Object.hasOwn(ALIASES, lower) ? ALIASES[lower]! : lower);
  if (!id || id === "replacement" || id === "x-user-defined") return undefined;
  const unicodeEncoding = [UTF_8, UTF_16LE, UTF_16BE].find(({ name }) => name.toLowerCase() === id);
  if (unicodeEncoding) return unicodeEncoding;
  if (isMultiByte(id)) {
    const name = id === "gbk" && lower.includes("2312") ? "GB2312" : displayName(id);
    return { name, decode: standardDecoder(id), encoder: (original) => multiByteEncoder(id, name, original) };
  }
  return singleByte((/125\d|874/.test(lower) ? undefined : NOT_WINDOWS[id]) ?? displayName(id));
}

function displayName(id: string): string {
  if (id === "shift_jis") return "Shift_JIS";
  if (id === "big5") return "Big5";
  return /^(iso|koi|ibm|euc|gb)/.test(id) ? id.toUpperCase() : id;
}
