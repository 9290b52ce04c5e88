import { expect, test } from "vitest";
import { parseSettings } from "../../src/framework/index.ts";
import {
  withConditionSet,
  withoutConditionSet,
} from "../../src/workbench/features/conditions/settings-text.ts";

const namesIn = (text) =>
  parseSettings(new TextEncoder().encode(text)).profiling.conditionSets.map(({ name }) => name);
const isWithin = (part, whole) =>
  [...whole].reduce((at, character) => at + Number(part[at] === character), 0) === part.length;
const sets = (lines) => `{\n  "profiling": {\n    "conditionSets": {\n${lines}\n    }\n  }\n}\n`;

test.each([
  "",
  "// nothing yet",
  "{}",
  '{"author":"Ann"}',
  '{\r\n\t"author": "Ann" // who\r\n}',
  '{ "author": "Ann", /* , */ }',
  "{\n  // none\n}",
  '{"profiling":{"values":{"os":["a"]}}}',
])("a set is added to %j, and every character of that stays", (text) => {
  const result = withConditionSet(text, 'Mac "pro"', { os: ["mac"] });
  expect(namesIn(result)).toEqual(['Mac "pro"']);
  expect(isWithin(text, result)).toBe(true);
  expect(namesIn(withoutConditionSet(result, 'Mac "pro"'))).toEqual([]);
});

test("a new set follows the file's indentation and line ends, and a comment keeps its line", () =>
  expect(withConditionSet('{\r\n\t"author": "Ann" // who\r\n}', "Mac", { os: ["mac"] })).toBe(
    '{\r\n\t"author": "Ann", // who\r\n\t"profiling": {\r\n\t\t"conditionSets": {\r\n\t\t\t"Mac": { "os": ["mac"] }\r\n\t\t}\r\n\t}\r\n}',
  ));

test("a change touches only the name and the lists that differ", () =>
  expect(
    withConditionSet(
      sets('      "A": { "os": [ "x" ], /* why */ "arch": ["y"], "vendor": ["v"] }'),
      "B",
      { os: ["x"], arch: ["y", "z"], audience: ["all"] },
      "A",
    ),
  ).toBe(sets('      "B": { "os": [ "x" ], /* why */ "arch": ["y", "z"], "audience": ["all"] }')));

test.each([
  ["A", '      // first\n      "B": {}'],
  ["B", '      "A": {}\n      // first'],
])("deleting %s leaves the others and the comments", (name, rest) =>
  expect(withoutConditionSet(sets('      "A": {},\n      // first\n      "B": {}'), name)).toBe(sets(rest)),
);
