/** Follows one paragraph back through the versions of its file. */
import { align } from "./align/matcher.ts";
import { NONE, type Version } from "./version.ts";

/** The start of the innermost block at an offset. */
export function blockAt(version: Version, offset: number): number {
  let block = version.tokenAt(offset);
  if (version.isEnd(block)) block = version.mates[block]!;
  while (!(version.isStart(block) && version.isBlock(block)) && version.parents[block] !== NONE)
    block = version.parents[block]!;
  return block;
}

/** Where an earlier version has a block just as it is. Undefined if it was written or changed since. Moving it is no change. */
export function unchangedIn(earlier: Version, version: Version, block: number): number | undefined {
  const partner = align(earlier, version).backward[block]!;
  return partner !== NONE && earlier.digestOf(partner) === version.digestOf(block) ? partner : undefined;
}
