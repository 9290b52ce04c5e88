/** A code block so long that its equal runs are linked first. */
import { expect, test } from "vitest";
import { differencesBetween } from "../../src/diff/differences.ts";
import { readVersion } from "../../src/diff/read.ts";

const LINES = Array.from({ length: 6000 }, (_, line) => `set value${line} to ${line % 7} now`);
const block = (lines) => readVersion(`<pre xml:space="preserve">${lines.join("\n")}</pre>`);
const found = (lines) =>
  differencesBetween(block(LINES), block(lines)).map(({ kind, before = "", after = "" }) => [
    kind,
    before.trim(),
    after.trim(),
  ]);

test("each change is found, at the ends too", () => {
  const lines = LINES.with(0, "let value0 to 0 now")
    .with(3000, "set <b>value3000</b> to 4 now")
    .with(3001, "set value3001 to 9 now")
    .with(5999, "set value5999 to 0 later");
  expect(found(lines)).toEqual([
    ["text", "set", "let"],
    ["wrap", "", "value3000"],
    ["text", "5", "9"],
    ["text", "now", "later"],
  ]);
});

test("a long deletion is one difference", () => {
  const [only, ...others] = found(LINES.toSpliced(1000, 2000));
  expect(others).toEqual([]);
  expect(only[1].match(/value\d+/g)).toEqual(LINES.slice(1000, 3000).map((line) => line.split(" ")[1]));
});
