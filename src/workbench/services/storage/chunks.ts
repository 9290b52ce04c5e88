import { sharedEnds } from "../../../base/index.ts";

/** Puts `bytes` in the place of the old bytes from `start` up to `end`. */
export interface ByteSplice {
  readonly start: number;
  readonly end: number;
  readonly bytes: Uint8Array;
}

/** Bytes in several arrays, so that two versions of a long file can share most of them. */
export type Chunks = readonly Uint8Array[];

export const lengthOf = (chunks: Chunks): number => chunks.reduce((sum, { length }) => sum + length, 0);

export function joined(chunks: Chunks): Uint8Array {
  if (chunks.length === 1) return chunks[0]!;
  const bytes = new Uint8Array(lengthOf(chunks));
  let end = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, end);
    end += chunk.length;
  }
  return bytes;
}

/** One short splice that turns `old` into `current`. The chunks that they share at either end are not read. */
export function spliceBetween(old: Chunks, current: Chunks): ByteSplice {
  const { head, tail } = sharedEnds(old, current);
  const middleOf = (chunks: Chunks): Uint8Array => joined(chunks.slice(head, chunks.length - tail));
  const { start, end, bytes } = shortestSplice(middleOf(old), middleOf(current));
  const offset = lengthOf(old.slice(0, head));
  return { start: offset + start, end: offset + end, bytes };
}

const WORD = 4;

function shortestSplice(old: Uint8Array, current: Uint8Array): ByteSplice {
  const [one, other] = [viewOf(old), viewOf(current)];
  const most = Math.min(old.length, current.length);
  let head = 0;
  while (head + WORD <= most && one.getInt32(head) === other.getInt32(head)) head += WORD;
  while (head < most && old[head] === current[head]) head++;
  const growth = current.length - old.length;
  const lowest = head - Math.min(growth, 0);
  let end = old.length;
  while (end - WORD >= lowest && one.getInt32(end - WORD) === other.getInt32(end - WORD + growth))
    end -= WORD;
  while (end > lowest && old[end - 1] === current[end - 1 + growth]) end--;
  return { start: head, end, bytes: current.subarray(head, end + growth) };
}

const viewOf = ({ buffer, byteOffset, length }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, length);
