/** Puts `bytes` in the place of the old bytes from `start` up to `end`. */
export interface ByteSplice {
  readonly start: number;
  readonly end: number;
  readonly bytes: Uint8Array;
}

const WORD = 4;

/** The shortest single splice that turns `old` into `current`. */
export function spliceBetween(old: Uint8Array, current: Uint8Array): ByteSplice {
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
