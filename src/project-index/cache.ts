/**
 * An index's entries, and how they are stored. The titles come first, since they are wanted soonest and are a small part
 * of the whole. The rest is not looked at until it is needed. Each of the two parts starts with a line that has its
 * length and digest, and one that is damaged, or was written by another release, counts as empty.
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

type Heading = [path: string, stamp: string, title?: Summary["title"] | null];
/** The tables of words follow the JSON, in which each stands as its length. */
type Details = [words: number, structure?: Summary["structure"] | null];

const NEW_LINE = 10;

const encoded = (text: string): Uint8Array => new TextEncoder().encode(text);
const decoded = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((offset, part) => (whole.set(part, offset), offset + part.length), 0);
  return whole;
}

const lineFor = (body: Uint8Array): string =>
  `tagwright-index ${VERSION} ${release} ${digestOf(body)} ${body.length}\n`;

const partOf = (body: Uint8Array): Uint8Array[] => [encoded(lineFor(body)), body];

/** The body of the part that `bytes` start with, if that is sound, and what follows it. */
function readPart(bytes: Uint8Array): [body: Uint8Array, rest: Uint8Array] | [] {
  const start = bytes.indexOf(NEW_LINE) + 1;
  const line = decoded(bytes.subarray(0, start));
  const end = start + Number(line.split(" ").at(-1));
  const body = bytes.subarray(start, end);
  return line === lineFor(body) ? [body, bytes.subarray(end)] : [];
}

export class Cache {
  /** By path. An entry may lack all but its title. */
  readonly withTitles = new Map<string, Entry>();
  /** The entries that were stored, in order, and their details, until those are read. */
  private unread: { readonly entries: [string, Entry][]; readonly bytes: Uint8Array } | undefined;

  constructor(stored: Uint8Array = new Uint8Array()) {
    const [body, bytes] = readPart(stored);
    if (!body || !bytes) return;
    for (const [path, stamp, title] of JSON.parse(decoded(body)) as Heading[])
      this.withTitles.set(path, { stamp, summary: { title: title ?? undefined } });
    this.unread = { entries: [...this.withTitles], bytes };
  }

  /** The same map, with each entry whole. */
  get whole(): Map<string, Entry> {
    const { unread, withTitles: entries } = this;
    this.unread = undefined;
    if (!unread) return entries;
    const [body] = readPart(unread.bytes);
    if (!body) {
      for (const [path, entry] of unread.entries) if (entries.get(path) === entry) entries.delete(path);
      return entries;
    }
    let offset = body.indexOf(NEW_LINE) + 1;
    const details: Details[] = JSON.parse(decoded(body.subarray(0, offset)));
    for (const [index, [length, structure]] of details.entries()) {
      const words = length > 0 ? body.subarray(offset, (offset += length)) : undefined;
      Object.assign(unread.entries[index]![1].summary, { words, structure: structure ?? undefined });
    }
    return entries;
  }

  toBytes(): Uint8Array {
    const entries = [...this.whole];
    const headings = entries.map(([path, { stamp, summary }]): Heading => [path, stamp, summary.title]);
    const details = entries.map(([, { summary }]): Details => [
      summary.words?.length ?? 0,
      summary.structure,
    ]);
    const tables = entries.flatMap(([, { summary }]) => (summary.words ? [summary.words] : []));
    return joined([
      ...partOf(encoded(JSON.stringify(headings))),
      ...partOf(joined([encoded(`${JSON.stringify(details)}\n`), ...tables])),
    ]);
  }
}
