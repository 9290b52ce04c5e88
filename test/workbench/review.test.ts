import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { arrange, crowded, GAP, overflowing } from "../../src/workbench/features/review/callout-layout.ts";
import { summaryOf } from "../../src/workbench/features/review/summary.ts";
import { marksOf, threadsOf } from "../../src/workbench/features/review/threads.ts";
import { ditaTopic, open } from "../support/editing.ts";
import { as, tracked } from "../support/review.ts";

const summaries = (doc) =>
  threadsOf(doc).all.map(({ parts }) =>
    summaryOf(doc, marksOf(doc, parts))
      .map(({ text }) => text)
      .join(" "),
  );

const setId = (value) => (doc) => doc.structure.setAttribute(doc.structure.current(), "id", value);
const moveToStart = ({ structure, controller }) =>
  structure.move([structure.current()], controller.findNodesByXPath("//p")[0].getStartOffset());
const TABLE =
  '<table><tgroup cols="2"><tbody><row><entry>a‸</entry><entry>b</entry></row><row><entry>c</entry><entry>d</entry></row></tbody></tgroup></table>';

describe("a change in words", () => {
  test.each([
    ["<p>a⟦b⟧c</p>", ["x", "y"], ["Replaced b with xy"]],
    ["<p>ab‸c</p>", ["Backspace", "x"], ["Replaced b with x"]],
    ["<p>ab‸c</p>", ["Backspace", as("B"), "x"], ["Deleted b", "Inserted x"]],
    ["<p>a‸b</p>", ["Space"], ["Inserted space"]],
    ["<p><b>a‸b</b></p>", ["Enter"], ["Split p"]],
    ["<p>a‸</p>", ["x", "Enter", "y", "Enter", "z"], ["Inserted x · y · z"]],
    ["<p>a<!--b‸--></p>", ["c"], ["Replaced b with bc"]],
    [TABLE, [{ run: "table.joinCellBelow" }], ["Joined table cells"]],
    ["<p>a‸</p><p>b</p>", ["Delete"], ["Joined p with the one before"]],
    ["<p>a⟦b</p><p>c⟧d</p>", ["Delete"], ["Deleted b · c"]],
    ["<p>a ⟦b⟧</p>", ["Mod+B"], ["Tagged as b b"]],
    ["<p>a <b>⟦c⟧</b></p>", ["Mod+B"], ["Removed the tags b from c"]],
    ["<p><b>a‸</b></p>", [(doc) => doc.structure.rename(doc.structure.current(), "i")], ["Renamed b to i"]],
    ["<p>a</p><p>b</p><p>c‸</p>", [moveToStart], ["Moved c"]],
    ['<p id="a">‸</p>', [setId("b")], ["Changed id of p from a to b"]],
    ['<p id="a">‸</p>', [setId(null)], ["Removed id of p"]],
    [TABLE, [{ run: "table.deleteRow" }], ["Deleted table row a · b"]],
    [TABLE, [{ run: "table.deleteColumn" }], ["Deleted table cells a · c"]],
    [TABLE, [{ run: "table.insertRow" }], ["Inserted table row"]],
  ])("%s %j", async (marked, steps, expected) => {
    expect(summaries(await tracked(ditaTopic(marked), steps))).toEqual(expected);
  });
});

describe("threads", () => {
  const comment = (text, pairs, second = 0) =>
    `<?oxy_comment_start author="A" timestamp="20260114T09300${second}+0100" comment="${text}" ${pairs}?><?oxy_comment_end?>`;
  const threads = async (markup) => {
    const doc = await open(`<p>‸a${markup}</p>`);
    return threadsOf(doc).all.map(({ parts, replies }) =>
      marksOf(doc, [...parts, ...replies]).map((mark) => mark.comment),
    );
  };

  test("replies to replies join the first comment, oldest first", async () => {
    const markup =
      comment("c", 'parentID="2"', 3) + comment("a", 'id="1"') + comment("b", 'id="2" parentID="1"', 2);
    expect(await threads(markup)).toEqual([["a", "b", "c"]]);
  });

  test("a reply with no parent, or in a circle, is still shown", async () => {
    const markup =
      comment("a", 'parentID="9"') +
      comment("b", 'id="1" parentID="2"') +
      comment("c", 'id="2" parentID="1"');
    expect(await threads(markup)).toEqual([["a"], ["b"], ["c"]]);
  });

  test("typing on does not gather them again", async () => {
    const doc = await tracked("<p>a‸</p>", ["b"]);
    const before = threadsOf(doc);
    doc.type("c");
    expect(threadsOf(doc)).toBe(before);
  });
});

describe("the margin", () => {
  test("callouts that collide share the distance, and the open one stays beside its text", () => {
    const wishes = [100, 100, 400].map((top) => ({ top, height: 36 }));
    expect(arrange(wishes, -1, 0)).toEqual([80, 120, 400]);
    expect(arrange(wishes, 0, 0)).toEqual([100, 140, 400]);
    expect(arrange(wishes, 1, 0)).toEqual([60, 100, 400]);
    expect(arrange(wishes, 1, 90)).toEqual([90, 130, 400]);
  });

  test("no two ever overlap", () => {
    const wish = fc.record({
      top: fc.double({ min: -50, max: 900, noNaN: true }),
      height: fc.integer({ min: 20, max: 300 }),
    });
    const holds = (wishes, pinned) => {
      const tops = arrange(wishes, pinned, 0);
      return tops.every(
        (top, index) => top >= (index ? tops[index - 1] + wishes[index - 1].height + GAP : 0),
      );
    };
    fc.assert(fc.property(fc.array(wish, { maxLength: 40 }), fc.integer({ min: -1, max: 20 }), holds), {
      seed: 1,
    });
  });

  test("only a crowd is cut to lines, and only a crush is left to the panel", () => {
    expect(crowded([0, 10, 500, 500, 500, 500, 1000])).toEqual([false, false, true, true, true, true, false]);
    const spread = (count, height) =>
      Array.from({ length: count }, (_, index) => ({ top: (index * height) / count, isComment: false }));
    expect(overflowing(spread(30, 600))).not.toContain(true);
    expect(overflowing(spread(300, 600)).filter((isLeftOut) => !isLeftOut).length).toBeLessThan(45);
  });
});
