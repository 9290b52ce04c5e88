import { TextDecoder } from "@exodus/bytes/encoding-browser.js";
import type { Encoder } from "./encodings.ts";
import { Spellings } from "./spellings.ts";

/*
 * Encoders for the East Asian encodings. Those of `@exodus/bytes` will not do: they have one spelling for
 * each character where a file may have two, and write vendors' extensions that other XML tools reject.
 * Their tables would also add 150 kB to the page. So each table is got by running the decoder backwards.
 *
 * A spelling is a string with one character for each byte. In ISO-2022-JP it starts with the escape
 * sequence of its character set, twice if the file repeats an escape that was already in force.
 */

type Range = readonly [first: number, last: number];

interface Scheme {
  /** Matches the bytes of one character. */
  readonly sequence: RegExp;
  /** The byte ranges used for new characters. Vendors' extensions are left out: other tools reject them. */
  readonly standard: readonly (readonly Range[])[];
}

const ESCAPE = "\x1B";
const ASCII_SET = `${ESCAPE}(B`;
const ASCII: Range[] = [[0x09, 0x7e]];
const HIGH: Range = [0xa1, 0xfe];
const LEAD: Range = [0x81, 0xfe];
const TRAIL: Range = [0x40, 0xfe];
const DIGIT: Range = [0x30, 0x39];
const PAIR = /[\x81-\xFE][^]|[^]/g;
const PAIR_OR_FOUR = /[\x81-\xFE](?:\d[^]\d|[^])|[^]/g;
const exactly = (bytes: string): Range[] =>
  [...bytes].map((byte) => [byte.charCodeAt(0), byte.charCodeAt(0)]);

const SCHEMES = {
  shift_jis: {
    sequence: /[\x81-\x9F\xE0-\xFC][^]|[^]/g,
    standard: [ASCII, [[0xa1, 0xdf]], [[0x81, 0x84], TRAIL], [[0x88, 0x9f], TRAIL], [[0xe0, 0xea], TRAIL]],
  },
  "euc-jp": {
    sequence: /\x8F[^]{2}|[\x8E\xA1-\xFE][^]|[^]/g,
    standard: [ASCII, [[0xa1, 0xa8], HIGH], [[0xb0, 0xf4], HIGH], [[0x8e, 0x8e], HIGH]],
  },
  "iso-2022-jp": {
    sequence: /[^]/g,
    standard: [
      [...exactly(ASCII_SET), ...ASCII],
      [...exactly(`${ESCAPE}$B`), [0x21, 0x28], [0x21, 0x7e]],
      [...exactly(`${ESCAPE}$B`), [0x30, 0x74], [0x21, 0x7e]],
    ],
  },
  "euc-kr": { sequence: PAIR, standard: [ASCII, [HIGH, HIGH]] },
  big5: {
    sequence: PAIR,
    standard: [
      ASCII,
      [[0xa4, 0xc5], TRAIL],
      [
        [0xc6, 0xc6],
        [0x40, 0x7e],
      ],
      [[0xc9, 0xf9], TRAIL],
      [[0xa1, 0xa3], TRAIL],
    ],
  },
  gbk: { sequence: PAIR_OR_FOUR, standard: [ASCII, [LEAD, TRAIL]] },
  gb18030: { sequence: PAIR_OR_FOUR, standard: [ASCII, [LEAD, TRAIL], [[0x81, 0x84], DIGIT, LEAD, DIGIT]] },
} satisfies Record<string, Scheme>;

const GB2312: Scheme["standard"] = [ASCII, [[0xa1, 0xf7], HIGH]];

type MultiByteId = keyof typeof SCHEMES;

export const isMultiByte = (id: string): id is MultiByteId => Object.hasOwn(SCHEMES, id);

function toBytes(spelling: string): Uint8Array {
  const bytes = new Uint8Array(spelling.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = spelling.charCodeAt(index);
  return bytes;
}

function toSpelling(bytes: Uint8Array): string {
  let spelling = "";
  for (let start = 0; start < bytes.length; start += 8192)
    spelling += String.fromCharCode(...bytes.subarray(start, start + 8192));
  return spelling;
}

function sequencesIn(ranges: readonly Range[]): string[] {
  return ranges.reduce(
    (heads, [first, last]) =>
      heads.flatMap((head) =>
        Array.from({ length: last - first + 1 }, (_, index) => head + String.fromCharCode(first + index)),
      ),
    [""],
  );
}

const standardTables = new Map<string, Map<string, string>>();

function standardTable(id: MultiByteId, name: string): Map<string, string> {
  let table = standardTables.get(name);
  if (table) return table;
  table = new Map();
  const decoder = new TextDecoder(id, { ignoreBOM: true });
  for (const spelling of (name === "GB2312" ? GB2312 : (SCHEMES[id] as Scheme).standard).flatMap(
    sequencesIn,
  )) {
    const character = decoder.decode(toBytes(spelling));
    const isUsable =
      character.length === 1 && character !== "\uFFFD" && (id === "gb18030" || !/\p{Co}/u.test(character));
    if (isUsable && !table.has(character)) table.set(character, spelling);
  }
  standardTables.set(name, table);
  return table;
}

/** GB18030 counts through the supplementary planes in four bytes. */
function supplementarySpelling(codePoint: number): string {
  const index = codePoint - 0x10000;
  const digits = [
    0x90 + index / 12600,
    0x30 + ((index / 1260) % 10),
    0x81 + ((index / 10) % 126),
    0x30 + (index % 10),
  ];
  return String.fromCharCode(...digits.map(Math.floor));
}

function* iso2022Spellings(file: string): Generator<string> {
  let set = ASCII_SET;
  for (const [index, part] of file.split(ESCAPE).entries()) {
    const next = index === 0 ? set : ESCAPE + part.slice(0, 2);
    let repeat = index > 0 && next === set ? set : "";
    set = next;
    const width = set[1] === "$" ? 2 : 1;
    for (let offset = index === 0 ? 0 : 2; offset < part.length; offset += width, repeat = "") {
      yield repeat + set + part.slice(offset, offset + width);
    }
  }
}

/** Keeps an escape sequence only where it changes the character set or the file repeated it. */
function joinIso2022(spellings: readonly string[]): string {
  let set = ASCII_SET;
  let file = "";
  for (const spelling of spellings) {
    const next = spelling.slice(0, 3);
    file += next === set || spelling[3] === ESCAPE ? spelling.slice(3) : spelling;
    set = next;
  }
  return set[1] === "$" ? file + ASCII_SET : file;
}

export function multiByteEncoder(
  id: MultiByteId,
  name: string,
  original?: { bytes: Uint8Array; text: string },
): Encoder {
  const isStateful = id === "iso-2022-jp";
  const file = original ? toSpelling(original.bytes) : "";
  let learned: Spellings | undefined;

  function learn(): Spellings {
    const decoder = new TextDecoder(id, { ignoreBOM: true });
    const sequences = isStateful ? iso2022Spellings(file) : (file.match(SCHEMES[id].sequence) ?? []);
    return new Spellings(original?.text ?? "", sequences, (spelling) =>
      decoder.decode(toBytes(isStateful ? spelling.slice(spelling.lastIndexOf(ESCAPE)) : spelling)),
    );
  }

  function standardSpelling(character: string): string | undefined {
    if (id === "gb18030" && character.length === 2) return supplementarySpelling(character.codePointAt(0)!);
    return standardTable(id, name).get(character);
  }

  return {
    canEncode(codePoint) {
      const character = String.fromCodePoint(codePoint);
      return (learned ??= learn()).has(character) || standardSpelling(character) !== undefined;
    },
    encode(text) {
      if (text === original?.text) return toBytes(file);
      const spellings = (learned ??= learn()).spell(text, standardSpelling);
      if (!isStateful) return toBytes(spellings.join(""));
      const joined = joinIso2022(spellings);
      const trailer = file.at(-3) === ESCAPE && joined.at(-3) !== ESCAPE ? file.slice(-3) : "";
      return toBytes(joined + trailer);
    },
  };
}
