import { expect, test } from "vitest";
import { spliceBetween } from "../../src/workbench/storage/byte-splice.ts";
import { seededRandom } from "../support/seeded-random.ts";

test("a splice turns the old bytes into the new, and is no longer than the edit that was made", () => {
  const random = seededRandom(1);
  // Two values only, so that the edit often resembles its surroundings.
  const bytes = (most) => Array.from({ length: random.below(most) }, () => random.below(2));
  for (let round = 0; round < 2000; round++) {
    const [head, removed, added, tail] = [bytes(20), bytes(6), bytes(6), bytes(20)];
    const old = Uint8Array.of(9, ...head, ...removed, ...tail).subarray(1);
    const current = [...head, ...added, ...tail];
    const { start, end, bytes: piece } = spliceBetween(old, Uint8Array.from(current));
    expect([...old.subarray(0, start), ...piece, ...old.subarray(end)]).toEqual(current);
    expect(start).toBeLessThanOrEqual(end);
    expect(piece.length).toBeLessThanOrEqual(added.length);
  }
});
