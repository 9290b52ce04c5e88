/**
 * An index as it is stored: a line with a digest of the rest, a line of JSON, and then the tables of words. One that
 * is damaged, or was written by another release, counts as empty.
 */
import { version as release } from "../../package.json";
import { digestOf } from "../base/index.ts";
import type { Summary } from "./summary.ts";

/** To be raised whenever a file's summary changes. */
const VERSION = 1;

export interface Entry {
  readonly stamp: string;
  readonly summary: Summary;
}

/** In JSON, a table of words stands as its length. */
type StoredEntry = [path: string, stamp: string, words: number, rest: Omit<Summary, "words">];

const NEW_LINE = 10;

const firstLineFor = (rest: Uint8Array): string =>
  `tagwright-index ${VERSION} ${release} ${digestOf(rest)}\n`;

function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((offset, part) => (whole.set(part, offset), offset + part.length), 0);
  return whole;
}

export function writeCache(entries: ReadonlyMap<string, Entry>): Uint8Array {
  const tables: Uint8Array[] = [];
  const stored = Array.from(entries, ([path, { stamp, summary }]): StoredEntry => {
    const { words, ...rest } = summary;
    if (words) tables.push(words);
    return [path, stamp, words?.length ?? 0, rest];
  });
  const encoder = new TextEncoder();
  const rest = joined([encoder.encode(`${JSON.stringify(stored)}\n`), ...tables]);
  return joined([encoder.encode(firstLineFor(rest)), rest]);
}

export function readCache(bytes: Uint8Array = new Uint8Array()): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  const decoder = new TextDecoder();
  const start = bytes.indexOf(NEW_LINE) + 1;
  if (decoder.decode(bytes.subarray(0, start)) !== firstLineFor(bytes.subarray(start))) return entries;
  let offset = bytes.indexOf(NEW_LINE, start) + 1;
  const stored: StoredEntry[] = JSON.parse(decoder.decode(bytes.subarray(start, offset)));
  for (const [path, stamp, length, rest] of stored) {
    const words = length > 0 ? bytes.subarray(offset, (offset += length)) : undefined;
    entries.set(path, { stamp, summary: Object.assign(rest, { words }) });
  }
  return entries;
}
