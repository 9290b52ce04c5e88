/** The matches in the front document: kept up to date, highlighted, stepped through and replaced. */
import { create } from "zustand";
import { firstIndex } from "../../base/index.ts";
import type { Range } from "../../edit/index.ts";
import type { Query, Replaced } from "../../features/find/index.ts";
import { CANCELLED, withProgressDialog } from "../controls/progress.tsx";
import { messageOf } from "../files/read-content.ts";
import { activeTab, useWorkbench } from "../store.ts";
import { runSearch } from "./run-search.ts";
import { type Searchable, searchableOf } from "./searchable.ts";
import { activeQuery, counted, useFind } from "./store.ts";

/** A book can have a million matches, so only their places are kept. */
interface Place extends Range {
  readonly attribute: string | undefined;
}

interface Matches {
  /** Undefined until a search has ended. */
  readonly places?: readonly Place[];
  /** The index of the one that is selected; -1 for none. */
  readonly current: number;
  readonly error?: string;
}

export const useMatches = create<Matches>(() => ({ current: -1 }));

interface Run {
  readonly target: Searchable;
  readonly version: object;
  readonly query: Query;
  readonly stopping: AbortController;
  /** Undefined if it failed or was stopped. */
  readonly places: Promise<readonly Place[] | undefined>;
}

let run: Run | undefined;
let pause: ReturnType<typeof setTimeout> | undefined;

/** After an edit, the matches are counted again once the writer has paused this long. */
const PAUSE_MS = 350;

function stop(): void {
  clearTimeout(pause);
  run?.stopping.abort();
  run?.target.highlight("matches", []);
  run?.target.highlight("current", []);
  run = undefined;
  useMatches.setState({ current: -1 }, true);
}

/** With `leadsOn`, the first match from the selection's start is selected as soon as it is found. */
function start(leadsOn = false): Run | undefined {
  const [target, query] = [searchableOf(activeTab()), activeQuery()];
  if (target !== run?.target || !query.text) stop();
  if (!target || !query.text) return undefined;
  clearTimeout(pause);
  run?.stopping.abort();
  const stopping = new AbortController();
  run = {
    target,
    query,
    stopping,
    version: target.version,
    places: gather(target, query, stopping.signal, leadsOn),
  };
  return run;
}

async function gather(
  target: Searchable,
  query: Query,
  signal: AbortSignal,
  leadsOn: boolean,
): Run["places"] {
  const { version, selection } = target;
  const places: Place[] = [];
  let isLooking = leadsOn;
  const lead = (place: Place): void => {
    if (target.version === version && isSame(target.selection, selection)) target.select(place);
    isLooking = false;
  };
  try {
    await runSearch(target, query, signal, ({ from, to, attribute }) => {
      places.push({ from, to, attribute: attribute?.name });
      if (isLooking && from >= selection.from) lead(places.at(-1)!);
    });
  } catch (error) {
    if (signal.aborted) return undefined;
    show(target, []);
    useMatches.setState({ places: undefined, error: messageOf(error) });
    return undefined;
  }
  if (signal.aborted || target.version !== version) return undefined;
  if (isLooking && places[0]) lead(places[0]);
  show(target, places);
  return places;
}

const isSame = (one: Range | undefined, other: Range): boolean =>
  one?.from === other.from && one.to === other.to;

function show(target: Searchable, places: readonly Place[]): void {
  target.highlight(
    "matches",
    places.filter(({ attribute }) => !attribute),
  );
  useMatches.setState({ places, error: undefined });
  markCurrent(target, indexOfSelection(target, places));
}

/** Matches in the attributes of one element share its range, so there the selection alone cannot tell. */
function indexOfSelection({ selection }: Searchable, places: readonly Place[]): number {
  const candidates = [
    useMatches.getState().current,
    firstIndex(places, ({ from }) => from >= selection.from),
  ];
  return candidates.find((index) => isSame(places[index], selection)) ?? -1;
}

function markCurrent(target: Searchable, current: number): void {
  const place = useMatches.getState().places?.[current];
  target.highlight("current", place && !place.attribute ? [place] : []);
  useMatches.setState({ current });
}

/** Commands wait for one another, so that keys pressed during a long search all count. */
let lastCommand: Promise<unknown> = Promise.resolve();

type Command = (run: Run, places: readonly Place[]) => Promise<string | undefined> | string | undefined;

function withMatches(command: Command): Promise<string | undefined> {
  const perform = async (): Promise<string | undefined> => {
    const target = searchableOf(activeTab());
    const fresh = run && run.target === target && run.version === target.version ? run : start();
    const places = await fresh?.places;
    if (!fresh || !places || fresh.version !== fresh.target.version) return useMatches.getState().error;
    return places.length > 0 ? command(fresh, places) : `“${fresh.query.text}” was not found.`;
  };
  return (lastCommand = lastCommand.then(perform, perform));
}

/** Selects the match at an index, going round at either end. */
function goTo(target: Searchable, places: readonly Place[], index: number): string | undefined {
  const wrapped = (index + places.length) % places.length;
  target.select(places[wrapped]!);
  markCurrent(target, wrapped);
  if (wrapped === index) return undefined;
  return index < 0 ? "The search went on from the end." : "The search went on from the start.";
}

export function step(direction: -1 | 1): Promise<string | undefined> {
  return withMatches(({ target }, places) => {
    const current = indexOfSelection(target, places);
    const next = firstIndex(places, ({ from }) => from >= target.selection.from);
    return goTo(target, places, current >= 0 ? current + direction : next - Number(direction < 0));
  });
}

/** Replaces the selected match and goes to the next. With none selected, it only goes there. */
export function replaceCurrent(): Promise<string | undefined> {
  return withMatches(async ({ target, query }, places) => {
    const current = indexOfSelection(target, places);
    const next = firstIndex(places, ({ from }) => from >= target.selection.from);
    if (current < 0) return goTo(target, places, next);
    const work = target.replace(query, useFind.getState().replacement, (index) => index === current);
    const result = await withProgressDialog("Replace", work);
    if (result === CANCELLED) return result;
    if (result.refusal) return result.refusal;
    const left = await start()?.places;
    // Counted from the end, since the replacement may itself match.
    if (left?.length) goTo(target, left, Math.max(left.length - (places.length - current - 1), 0));
    return result.skipped > 0 ? describeReplaced(result) : undefined;
  });
}

export function replaceAll(): Promise<string | undefined> {
  return withMatches(async ({ target, query }) => {
    const work = target.replace(query, useFind.getState().replacement, () => true);
    const result = await withProgressDialog("Replace all", work);
    if (result === CANCELLED) return result;
    start();
    return result.refusal ? `Nothing was replaced. ${result.refusal}` : describeReplaced(result);
  });
}

export function describeReplaced({ count, skipped }: Omit<Replaced, "refusal">, where = ""): string {
  const left = ` Left ${counted(skipped, "match", "matches")} in text that comes from an entity.`;
  return `Replaced ${counted(count, "match", "matches")}${where}.${skipped > 0 ? left : ""}`;
}

/** Follows the bar, the front tab and its edits. */
export function followFindBar(): void {
  useFind.subscribe((state, old) => {
    const hasNewQuery = state.query !== old.query || state.showsScope !== old.showsScope;
    if (state.bar !== "find") stop();
    else if (hasNewQuery || old.bar !== "find") start(old.bar === "find" && !state.inProject);
  });
  useWorkbench.subscribe((state, old) => {
    const target = searchableOf(activeTab(state));
    const isOpen = useFind.getState().bar === "find";
    if (target !== searchableOf(activeTab(old))) return isOpen ? void start() : stop();
    if (!run || state.revision === old.revision) return;
    const { places } = useMatches.getState();
    if (run.version === run.target.version)
      return places && markCurrent(run.target, indexOfSelection(run.target, places));
    if (!isOpen) return stop();
    clearTimeout(pause);
    pause = setTimeout(() => start(), PAUSE_MS);
  });
}
