import { expect, test, vi } from "vitest";
import { PieceEncoder } from "../../src/model/index.ts";
import { codecNamed } from "../../src/xml/index.ts";

const joined = (chunks) => Uint8Array.from(Buffer.concat(chunks));

test.each([
  ["UTF-8", false],
  ["UTF-8", true],
  ["UTF-16LE", true],
  ["UTF-16BE", false],
  ["ISO-2022-JP", false],
])("pieces in %s (mark: %s) give the bytes of the whole text", (name, hasBom) => {
  const codec = codecNamed(name, hasBom);
  const encoder = new PieceEncoder();
  const versions = [["<a>", "凧", "糸", "</a>"], ["<a>", "風と", "糸", "", "糸", "</a>"], []];
  if (codec.isUnicode) versions.push(["<a>\uD83D", "\uDE00</a>"], ["\uFEFF", "<a>"]);
  for (const pieces of versions)
    expect(joined(encoder.encode(pieces, codec))).toEqual(codec.encode(pieces.join("")));
});

test("only the pieces that are new are encoded, unless the encoding is", () => {
  const [plain, wide] = [codecNamed("UTF-8", false), codecNamed("UTF-16LE", false)];
  const encoder = new PieceEncoder();
  encoder.encode(["one", "two"], plain);
  const encode = vi.spyOn(plain, "encode");
  encoder.encode(["one", "and", "two"], plain);
  expect(encode.mock.calls.join("")).toBe("and");
  expect(joined(encoder.encode(["one"], wide))).toEqual(wide.encode("one"));
});
