import { useMemo } from "react";
import { fileNameOf } from "../../references/index.ts";
import { readingEach, useGrowing } from "../controls/use-growing.ts";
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
  const source = useMemo(() => {
    const read = async ({ key, entry }: MapRow): Promise<[string, string][]> => [
      [key, plain((await entry.title()) ?? "")],
    ];
    return isOn ? readingEach(all, () => [], read) : NO_TITLES;
  }, [all, isOn]);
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
