import { expect, it } from "vitest";
import { mergeTexts } from "../../src/workbench/features/compare/merge.ts";

it.for([
  ["edits in two places", "<p>a b</p>", "<p>x a b</p>", "<p>a b y</p>", "<p>x a b y</p>"],
  ["letters typed against one word", "<p>go</p>", "<p>goA</p>", "<p>goB</p>", "<p>goAB</p>"],
  ["the same edit twice", "<p>a b</p>", "<p>a c</p>", "<p>a c</p>", "<p>a c</p>"],
  ["an attribute and the text", "<p>a</p>", '<p id="x">a</p>', "<p>a b</p>", '<p id="x">a b</p>'],
  ["letters outside the basic plane", "<p>𝐀</p>", "<p>𝐁𝐀</p>", "<p>𝐀𝐂</p>", "<p>𝐁𝐀𝐂</p>"],
  ["no two spellings of one word", "<p>two</p>", "<p>twelve</p>", "<p>twenty</p>", undefined],
  ["no two edits of one tag", "<p>a</p>", '<p id="x">a</p>', '<p id="y">a</p>', undefined],
  ["no typing inside what was deleted", "<a><p>b c</p></a>", "<a></a>", "<a><p>b x c</p></a>", undefined],
  ["no two elements for one place", "<a></a>", "<a><b/></a>", "<a><c/></a>", undefined],
])("merges %s", ([, base, first, second, merged]) => {
  expect(mergeTexts(base, first, second)).toBe(merged);
});
