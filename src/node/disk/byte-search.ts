/** Looks through a long file for a few words, a piece at a time. That is ten times as fast as reading it as text. */
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { LIMITS } from "../../xml/index.ts";

/** It stays in the processor's cache. */
const PIECE_BYTES = 2 ** 18;

/** False only if the file surely has none of these ASCII words. It does not judge a short file, or one that it cannot read. */
export function mayContain(path: string, words: readonly string[]): boolean {
  let descriptor: number | undefined;
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size <= PIECE_BYTES || stats.size > LIMITS.fileBytes) return true;
    descriptor = openSync(path, "r");
    const buffer = Buffer.allocUnsafe(PIECE_BYTES);
    const ends = [...new Set(words.map(endOf))];
    const overlap = Math.max(...words.map(({ length }) => length));
    for (let position = 0; position < stats.size; position += PIECE_BYTES - overlap) {
      const piece = buffer.subarray(0, readSync(descriptor, buffer, 0, PIECE_BYTES, position));
      // UTF-16 spells the words otherwise, and has a zero in each bracket.
      if (position === 0 && piece.includes(0)) return true;
      if (piece.length < Math.min(PIECE_BYTES, stats.size - position)) return true;
      const found = ends.filter((end) => piece.includes(end));
      if (words.some((word) => found.includes(endOf(word)) && piece.includes(word))) return true;
    }
    return false;
  } catch {
    return true;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A search stops at each byte that begins what it looks for, and markup is full of brackets. So the word's end is tried first. */
const endOf = (word: string): string => word.slice(-5);
