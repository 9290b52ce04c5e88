import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { TimedRegExp, withinTimeLimit } from "../../src/base/index.ts";
import { XPath } from "../../src/query/index.ts";

const evaluate = (expression) => new XPath(expression).evaluate(undefined);

/** Each look at the clock takes some milliseconds, so that a limit is reached at once, and surely. */
function hurryTheClock(step = 1) {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => (now += step));
}

afterEach(() => vi.restoreAllMocks());

describe("a timed regular expression", () => {
  const { pattern } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom("a", "b", ".", "[ab]", "[^a]", "\\w", "\\s", "\\.", "A"),
      fc.tuple(fc.constantFrom("(", "(?:"), tie("pattern")).map(([open, inner]) => `${open}${inner})`),
    ),
    term: fc.oneof(
      fc
        .tuple(tie("atom"), fc.constantFrom("", "", "*", "+", "?", "*?", "+?", "??", "{2}", "{1,2}", "{1,}"))
        .map((parts) => parts.join("")),
      {
        weight: 1,
        arbitrary: fc.constantFrom("^", "$", "\\b", "(?=a)", "(?!b)", "(?<=a+)", "(?<!b)", "(.)\\1"),
      },
    ),
    pattern: fc
      .array(fc.array(tie("term"), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((branches) => branches.map((terms) => terms.join("")).join("|")),
  }));
  const text = fc.string({ unit: fc.constantFrom("a", "b", "A", " ", ".", "\n"), maxLength: 7 });

  test("matches what the built-in engine does", () => {
    const flags = fc.constantFrom("g", "gi", "gm", "gsu");
    const found = (regex, input) => [...input.matchAll(regex)].map((match) => [match.index, ...match]);
    fc.assert(
      fc.property(pattern, flags, text, (source, flag, input) => {
        expect(found(new TimedRegExp(source, flag), input)).toEqual(found(new RegExp(source, flag), input));
      }),
      { seed: 15, numRuns: 2000 },
    );
  });

  test("takes names, properties, characters outside the BMP and long texts", () => {
    expect("é😀1".replace(new TimedRegExp("(?<l>\\p{L})(.)", "gu"), "$2$<l>")).toBe("😀é1");
    expect(`${"a".repeat(200_000)}b`.replace(new TimedRegExp("^a*", "g"), "")).toBe("b");
  });

  test("is given up when it backtracks, and sooner the next time", () => {
    hurryTheClock();
    const run = () => withinTimeLimit("nested", () => new TimedRegExp("(a+)+b").test("a".repeat(60)));
    expect(run).toThrow("it ran past the time limit of 3 seconds");
    const before = performance.now();
    expect(run).toThrow("time limit");
    expect(performance.now() - before).toBeLessThan(400);
  });
});

describe("an XPath of a project", () => {
  const ten = "(0, 1, 2, 3, 4, 5, 6, 7, 8, 9)";
  const names = [..."abcdefghijkl"];

  test.each([
    "let $r := 1 to 100000 return count(for $i in $r, $j in $r return ())",
    `let $x := ${ten} return some ${names.map((name) => `$${name} in $x`).join(", ")} satisfies $l = $a + 10`,
    `count(${names.map(() => ten).join(" ! ")} ! ())`,
    `function-lookup(xs:QName('fn:replace'), 3)('${"a".repeat(60)}', '(a+)+b', '')`,
    `matches('${"a".repeat(300)}', '.*.*.*.*.*.*b')`,
    "let $f := function($f, $n) { if ($n = 0) then 1 else $f($f, $n - 1) + $f($f, $n - 1) } return $f($f, 60)",
    `replace('${"a".repeat(60)}', '(a+)+b', '')`,
    `'${"a".repeat(60)}' => fn:tokenize('(a+)+b')`,
    `matches#3('${"a".repeat(60)}', '(a+)+b', 'i')`,
  ])("ends at the time limit: %s", (expression) => {
    hurryTheClock(100);
    expect(() => evaluate(expression)).toThrow("it ran past the time limit");
  });

  test.each([". || .", "concat(., .)", "(., .) => string-join()"])(
    "cannot double a string for ever: %s",
    (step) => {
      expect(() => evaluate(`'ab'${` ! (${step})`.repeat(40)}`)).toThrow("limit of 10 million characters");
    },
  );

  test.each([
    ["sum(1 to 1000000000000)", "items past the limit of 10 million"],
    ["let $f := function($f) { 1 + $f($f) } return $f($f)", "limit on memory"],
    [`${"(".repeat(20_000)}1${")".repeat(20_000)}`, "limit on memory"],
    ["fold-left(1 to 40, 3, function($n, $_) { $n * $n })", "more than 2000 digits"],
    ["fold-left(1 to 40, 1.1, function($n, $_) { $n * $n })", "more than 2000 digits"],
  ])("cannot fill the memory (%#)", (expression, limit) => {
    expect(() => evaluate(expression)).toThrow(limit);
  });

  test("may be given up by its caller", () => {
    const onTick = () => {
      throw new Error("A key is waiting.");
    };
    expect(() => new XPath("sum(1 to 100000)").evaluate(undefined, { onTick })).toThrow("A key is waiting.");
  });
});
