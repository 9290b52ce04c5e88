import { expect, test } from "vitest";
import { differences } from "../../src/workbench/features/compare/differences.ts";
import { pathIn } from "../../src/workbench/services/files/paths.ts";

const shown = (left, right) =>
  differences(left, right).map(({ lines, parts }) => {
    const marked = parts.map(({ text, only }) => ({ left: `[-${text}]`, right: `[+${text}]` })[only] ?? text);
    return `${lines.left},${lines.right} ${marked.join("")}`;
  });

test("two versions differ by lines and then by words, whatever their line ends", () => {
  expect(shown("a\r\nb\r\n", "a\nb\n")).toEqual([]);
  expect(shown("", "a")).toEqual(["1,1 [+a]"]);
  expect(shown("a\nb\nc\nred fox\n", "new\na\nb\nc\nred hen\n")).toEqual([
    "1,1 [+new\n]a\n",
    "4,5 c\nred [-fox][+hen]\n",
  ]);
  expect(shown("</ul>", "<li/></ul>")).toEqual(["1,1 [+<li/>]</ul>"]);
  expect(shown("a\u2028b\n", "a\u2029b\n")).toEqual(["1,1 a[-\u2028][+\u2029]b\n"]);
});

test("a file of one long line shows only what is near the change", () => {
  const filler = "word ".repeat(5000);
  const [hunk] = shown(`${filler}fox ${filler}`, `${filler}hen ${filler}`);
  expect(hunk).toMatch(/^1,1 ….{90}\[-fox\]\[\+hen\].{90}…$/);
});

test("a typed name becomes a path in the project, or is refused with the reason", () => {
  expect(["b.xml", " ..\\c d.xml ", "/e/f.xml"].map((name) => pathIn("a", name))).toEqual([
    "a/b.xml",
    "c d.xml",
    "e/f.xml",
  ]);
  const refusals = {
    "": "Type a name",
    "b/": "Type a name",
    "../../b": "outside",
    ".git/b": "hidden",
    "b?": "cannot hold `?`",
  };
  for (const [name, reason] of Object.entries(refusals)) expect(() => pathIn("a", name)).toThrow(reason);
});
