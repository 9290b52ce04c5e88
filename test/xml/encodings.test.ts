import { describe, expect, test } from "vitest";
import { codecForText, decodeXml, EncodingError, LIMITS } from "../../src/xml/index.ts";
import { errorOf } from "./helpers.ts";

const declare = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>`;
/** `body` has one character for each byte. */
const file = (encoding, body) => Buffer.from(`${declare(encoding)}<a>${body}</a>`, "latin1");
const hex = (bytes) => Buffer.from(bytes).toString("hex");

describe("text comes back as the same bytes", () => {
  test.each([
    ["UTF-8", "\xC3\xA9\xEF\xBF\xBD", "é\uFFFD"],
    ["US-ASCII", "x", "x"],
    ["ISO-8859-1", "\xE9\x80", "é\x80"],
    ["ISO-8859-9", "\xD0\x80", "Ğ\x80"],
    ["ISO-8859-15", "\xA4", "€"],
    ["windows-1252", "\x80", "€"],
    ["windows-1251", "\xDF", "Я"],
    ["KOI8-R", "\xF1", "Я"],
    ["Shift_JIS", "\x93\xFA\x95\x5C", "日表"],
    ["EUC-JP", "\xC6\xFC\x8F\xB0\xA1", "日丂"],
    ["ISO-2022-JP", "\x1B$BF|\x1B(B", "日"],
    ["GB2312", "\xD6\xD0", "中"],
    ["GBK", "\x81\x40", "丂"],
    ["GB18030", "\x94\x39\xFC\x36", "😀"],
    ["Big5", "\xA4\xA4\x88\x62", "中Ê\u0304"],
    ["EUC-KR", "\xC7\xD1", "한"],
  ])("%s", (encoding, body, characters) => {
    const { text, codec } = decodeXml(file(encoding, body));
    expect([text, codec.name]).toEqual([`${declare(encoding)}<a>${characters}</a>`, encoding]);
    expect(hex(codec.encode(text))).toBe(hex(file(encoding, body)));
    expect(hex(codec.encode(text.replace("<a>", "<a>x")))).toBe(hex(file(encoding, `x${body}`)));
  });

  test.each(
    ["UTF-8", "UTF-16LE", "UTF-16BE"].flatMap((name) => [
      [name, true],
      [name, false],
    ]),
  )("%s, BOM %s", (name, hasBom) => {
    const source = `${declare(name.replace(/.E$/, ""))}<a>é😀</a>`;
    const bytes = Buffer.from((hasBom ? "\uFEFF" : "") + source, name === "UTF-8" ? "utf8" : "utf16le");
    if (name === "UTF-16BE") bytes.swap16();
    const { text, codec } = decodeXml(bytes);
    expect([text, codec.name, codec.hasBom, hex(codec.encode(text))]).toEqual([
      source,
      name,
      hasBom,
      hex(bytes),
    ]);
  });

  test.each([
    ["Shift_JIS", "\x81\xE0", "\x87\x90"],
    ["Big5", "\xA4\x51", "\xA2\xCC"],
    ["GBK", "\x80", "\xA2\xE3"],
    ["ISO-2022-JP", "\x1B$BF|\x1B(B", "\x1B$@F|\x1B(Jx\x1B(B"],
    ["ISO-2022-JP", "q", "\x1B(Bq"],
  ])("%s keeps two spellings of a character through edits on both sides", (encoding, one, other) => {
    const middle = `first comes ${one} and after it ${other} and then ${one} once more`;
    const { text, codec } = decodeXml(file(encoding, middle));
    const character = decodeXml(file(encoding, one)).text.at(-5);
    const edit = (start) => hex(codec.encode(text.replace("<a>", `<a>${start}`).replace("</a>", "2</a>")));
    expect(edit("1")).toBe(hex(file(encoding, `1${middle}2`)));
    expect(edit(character)).toBe(hex(file(encoding, `${one}${middle}2`)));
  });
});

describe("new characters", () => {
  test.each([
    ["ISO-8859-1", "é", "€"],
    ["US-ASCII", "~", "é"],
    ["windows-1252", "€", "😀"],
    ["Shift_JIS", "語ｱ", "é"],
    ["EUC-JP", "語", "한"],
    ["ISO-2022-JP", "語a語", "é"],
    ["GB2312", "语", "丂"],
    ["Big5", "語", "语"],
    ["EUC-KR", "글", "😀"],
    ["GB18030", "语ß😀", "\uD800"],
    ["UTF-16", "😀", "\uD800"],
  ])("%s writes %s and refuses %j", (encoding, possible, impossible) => {
    const text = `${declare(encoding)}\n${possible}`;
    const codec = codecForText(text);
    expect([...possible].every((character) => codec.canEncode(character.codePointAt(0)))).toBe(true);
    expect(decodeXml(codec.encode(text)).text).toBe(text);
    expect(codec.canEncode(impossible.codePointAt(0))).toBe(false);
    expect(errorOf(() => codec.encode(text + impossible)).problem).toMatchObject({
      line: 2,
      column: possible.length + 1,
    });
  });

  test("a string with a BOM is saved with one", () => {
    expect(hex(codecForText("\uFEFF<a/>").encode("<a/>"))).toBe("efbbbf3c612f3e");
  });
});

describe("wrong encodings", () => {
  test("Windows-1252 declared as UTF-8 names both, and can be reopened", () => {
    const bytes = file("UTF-8", "\ncaf\xE9 x");
    const error = errorOf(() => decodeXml(bytes));
    expect(error).toBeInstanceOf(EncodingError);
    expect(error).toMatchObject({
      declared: "UTF-8",
      suggested: "windows-1252",
      problem: { line: 2, column: 4 },
    });
    expect(error.message).toMatch(/UTF-8.*windows-1252/);
    const { text, codec } = decodeXml(bytes, { encoding: error.suggested });
    expect([text.includes("café"), hex(codec.encode(text))]).toEqual([true, hex(bytes)]);
  });

  test.each([
    ["UTF-16", file("UTF-16", "x"), "UTF-8"],
    ["US-ASCII", file("US-ASCII", "\xC3\xA9"), "UTF-8"],
    ["klingon", file("klingon", "x"), "UTF-8"],
    ["UTF-8", Buffer.from(`\uFEFF${declare("UTF-8")}<a/>`, "utf16le"), "UTF-16LE"],
  ])("a false %s", (declared, bytes, suggested) => {
    expect(errorOf(() => decodeXml(bytes))).toMatchObject({ declared, suggested });
    expect(decodeXml(bytes, { encoding: suggested }).text).toContain("<a");
  });

  test("a file past the size limit is refused", () => {
    expect(() => decodeXml(new Uint8Array(LIMITS.fileBytes + 1))).toThrow("file size limit of 100 MB");
  });
});
