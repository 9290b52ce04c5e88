/**
 * The map as a flat list of rows, and its filter. A book that has no map gets its tree from its own parts,
 * chapters and sections.
 */
import { useMemo, useState } from "react";
import type { ExpandedElement, OutlineEntry, Publication, SourceElement } from "../../../assembly/index.ts";
import { fileNameOf, splitFragment } from "../../../base/index.ts";
import { isInclude } from "../../../xml/index.ts";
import { titleOf, useWorkbench } from "../../services/index.ts";
import { readingEach, useGrowing } from "../../ui/index.ts";

export interface MapRow {
  readonly entry: OutlineEntry;
  /** Names the row by what it and those above it refer to, so that it outlasts edits elsewhere. */
  readonly key: string;
  readonly parent: MapRow | undefined;
  readonly level: number;
  readonly position: number;
  readonly siblings: readonly OutlineEntry[];
}

/** Every row, in order. */
export function rowsOf(siblings: readonly OutlineEntry[], parent?: MapRow, rows: MapRow[] = []): MapRow[] {
  const counts = new Map<string, number>();
  for (const [position, entry] of siblings.entries()) {
    const name = entry.url ?? entry.label;
    counts.set(name, (counts.get(name) ?? 0) + 1);
    const key = `${parent?.key ?? ""}\n${name} ${counts.get(name)}`;
    const row = { entry, key, parent, level: (parent?.level ?? 0) + 1, position, siblings };
    rows.push(row);
    rowsOf(entry.children, row, rows);
  }
  return rows;
}

export const ancestorsOf = ({ parent }: MapRow): MapRow[] => (parent ? [parent, ...ancestorsOf(parent)] : []);

export function shownRows(rows: readonly MapRow[], open: ReadonlySet<string>): MapRow[] {
  let hiddenBelow = Infinity;
  return rows.filter(({ level, key }) => {
    if (level > hiddenBelow) return false;
    hiddenBelow = open.has(key) ? Infinity : level;
    return true;
  });
}

interface FilteredRows {
  /** The rows that match, with those above them. */
  readonly rows: readonly MapRow[];
  readonly matches: readonly MapRow[];
  readonly progress: string | undefined;
}

const NO_TITLES: readonly [string, string][] = [];

const plain = (text: string): string => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** Finds the rows whose title, file name or keys hold every word of a filter. Titles are read from the first letter on. */
export function useFiltered(all: readonly MapRow[], filter: string): FilteredRows | undefined {
  const wb = useWorkbench();
  const isOn = filter.trim() !== "";
  // While a changed map is read again, its rows go by the titles that they had.
  const [lastKnown] = useState(() => new Map<string, string>());
  const source = useMemo(() => {
    if (!isOn) return NO_TITLES;
    const known = ({ key }: MapRow): [string, string][] => [[key, lastKnown.get(key) ?? ""]];
    async function read(row: MapRow): Promise<[string, string][]> {
      lastKnown.set(row.key, plain((await row.entry.title()) ?? ""));
      return known(row);
    }
    const topics = all.flatMap(({ entry: { kind, url } }) =>
      kind === "topic" && url ? splitFragment(url)[0] : [],
    );
    return wb.referenceCache.readingFiles(topics, readingEach(all, known, read));
  }, [wb, all, isOn, lastKnown]);
  const { items, progress } = useGrowing(source);
  const titles = useMemo(() => new Map(items), [items]);
  return useMemo(() => {
    if (!isOn) return undefined;
    const words = plain(filter).match(/\S+/g) ?? [];
    const matches = all.filter(({ key, entry: { label, keys = "", url = "", element } }) => {
      // The sections of a book share the file that they are in, whose name says nothing of them.
      const names = url === element.origin.url ? "" : plain(`${label} ${keys} ${fileNameOf(url)}`);
      const text = `${titles.get(key) ?? ""} ${names}`;
      return words.every((word) => text.includes(word));
    });
    const kept = new Set(matches.flatMap((row) => [row, ...ancestorsOf(row)]));
    return { rows: all.filter((row) => kept.has(row)), matches, progress };
  }, [all, filter, isOn, titles, progress]);
}

type Part = SourceElement | ExpandedElement;

export async function bookOutline(publication: Publication): Promise<OutlineEntry[]> {
  const isDivision = publication.vocabulary.markup.titles?.isDivision;
  if (!isDivision) return [];

  async function entriesIn(children: readonly (Part | string)[]): Promise<OutlineEntry[]> {
    const entries: OutlineEntry[] = [];
    for (const child of children) if (typeof child !== "string") entries.push(...(await entriesFor(child)));
    return entries;
  }

  async function entriesFor(part: Part): Promise<OutlineEntry[]> {
    const element = "source" in part ? part.source : part;
    const entry = { element, scope: "", url: element.origin.url, label: element.name };
    if (isInclude(element.tag)) {
      const content = "source" in part ? [part] : await publication.expandElement(element);
      const isBroken = content.some((node) => typeof node !== "string" && node.source === element);
      if (!isBroken) return entriesIn(content);
      const label = element.attribute("href") ?? element.name;
      const problem = async (): Promise<string> => `“${label}” could not be included.`;
      return [{ ...entry, label, kind: "topic", children: [], title: async () => undefined, problem }];
    }
    if (!isDivision!(element)) return [];
    const title = (): Promise<string | undefined> => titleOf(element, publication);
    return [
      {
        ...entry,
        kind: "topic",
        children: await entriesIn(part.children),
        title,
        problem: async () => undefined,
      },
    ];
  }

  return entriesIn(publication.root.root.children);
}
