import { diffArrays } from "diff";
import { expect, it } from "vitest";
import { longestCommon } from "../../src/diff/align/myers.ts";
import { seededRandom } from "../support/seeded-random.ts";

function pairsByPackage(one, other, most) {
  const runs = diffArrays(one, other, { maxEditLength: most });
  let [a, b] = [0, 0];
  return runs?.flatMap(({ added, removed, count }) => {
    const pairs = added || removed ? [] : Array.from({ length: count }, (_, step) => [a + step, b + step]);
    [a, b] = [a + (added ? 0 : count), b + (removed ? 0 : count)];
    return pairs;
  });
}

it("finds the very pairs that the diff package does, and gives up where that does", () => {
  const random = seededRandom(1);
  for (let run = 0; run < 5000; run++) {
    const kinds = 1 + random.below(6);
    const list = () => Array.from({ length: random.below(14) }, () => 1 + random.below(kinds));
    const [one, other, most] = [list(), list(), random.below(20)];
    expect(longestCommon(one, other, most), `${one} / ${other}`).toEqual(pairsByPackage(one, other, most));
  }
});
