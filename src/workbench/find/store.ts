import { create } from "zustand";
import type { Query } from "../../features/find/index.ts";

/** What the writer has entered in the find bar and the XPath bar. It outlasts their closing. */
export interface FindState {
  readonly bar: "find" | "xpath" | undefined;
  readonly query: Query;
  readonly replacement: string;
  readonly xpath: string;
  readonly showsReplace: boolean;
  readonly showsScope: boolean;
  readonly inProject: boolean;
  /** Which of the project's files to search, as `fileFilter` reads it. */
  readonly files: string;
}

export const useFind = create<FindState>(() => ({
  bar: undefined,
  query: { text: "" },
  replacement: "",
  xpath: "",
  showsReplace: false,
  showsScope: false,
  inProject: false,
  files: "",
}));

export function setQuery(changes: Partial<Query>): void {
  useFind.setState(({ query }) => ({ query: { ...query, ...changes } }));
}

/** A scope that is out of sight does not count. */
export function activeQuery({ query, showsScope } = useFind.getState()): Query {
  return showsScope ? query : { ...query, scope: undefined };
}

/** All that decides what a search finds. Two searches are the same if this is. */
export function searchKey(state = useFind.getState()): string {
  const options = Object.entries(activeQuery(state)).filter(([, value]) => value);
  return JSON.stringify([options.sort(), state.inProject && state.files]);
}

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
