import { useMemo, useState } from "react";
import { fileNameOf, splitFragment } from "../../base/index.ts";
import { readingEach, useGrowing } from "../controls/use-growing.ts";
import { readingFiles } from "../linking/project.ts";
import { ancestorsOf, type MapRow } from "./rows.ts";

export interface Filtered {
  /** The rows that match, with those above them. */
  readonly rows: readonly MapRow[];
  readonly matches: readonly MapRow[];
  readonly progress: string | undefined;
}

const NO_TITLES: readonly [string, string][] = [];

const plain = (text: string): string => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** Finds the rows whose title, file name or keys hold every word of a filter. Titles are read from the first letter on. */
export function useFiltered(all: readonly MapRow[], filter: string): Filtered | undefined {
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
    return readingFiles(topics, readingEach(all, known, read));
  }, [all, isOn, lastKnown]);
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
