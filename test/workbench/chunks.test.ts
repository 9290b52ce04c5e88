import { expect, test } from "vitest";
import { joined, spliceBetween } from "../../src/workbench/services/storage/chunks.ts";
import { seededRandom } from "../support/seeded-random.ts";

test("a splice turns the old bytes into the new, and is no longer than the edit that was made", () => {
  const random = seededRandom(1);
  // Two values only, so that the edit often resembles its surroundings.
  const bytes = (most) => Array.from({ length: random.below(most) }, () => random.below(2));
  for (let round = 0; round < 2000; round++) {
    const [head, removed, added, tail] = [bytes(20), bytes(6), bytes(6), bytes(20)];
    const [first, last] = [bytes(9), bytes(9)].map((shared) => Uint8Array.from(shared));
    const chunksWith = (middle) => [
      first,
      Uint8Array.of(9, ...head, ...middle).subarray(1),
      Uint8Array.from(tail),
      last,
    ];
    const [old, current] = [joined(chunksWith(removed)), [...first, ...head, ...added, ...tail, ...last]];
    const oldChunks = random.chance(0.5) ? [old] : chunksWith(removed);
    const { start, end, bytes: piece } = spliceBetween(oldChunks, chunksWith(added));
    expect([...old.subarray(0, start), ...piece, ...old.subarray(end)]).toEqual(current);
    expect(start).toBeLessThanOrEqual(end);
    expect(piece.length).toBeLessThanOrEqual(added.length);
  }
});
