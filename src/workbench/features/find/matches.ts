/** The matches in the front document: kept up to date, highlighted, stepped through and replaced. */
import { firstIndex, Job, Queue } from "../../../base/index.ts";
import type { Range } from "../../../edit/index.ts";
import type { Query, Replaced } from "../../../features/find/index.ts";
import {
  activeTab,
  defineStore,
  perWorkbench,
  type Searchable,
  searchableOf,
  type Workbench,
} from "../../services/index.ts";
import { CANCELLED, counted, messageOf, withProgressDialog } from "../../ui/index.ts";
import { activeQuery, findStore, runSearch } from "./search.ts";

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

export const matchStore = defineStore<Matches>(() => ({ current: -1 }));

interface Run {
  readonly target: Searchable;
  readonly version: object;
  readonly query: Query;
  readonly stopping: AbortController;
  /** Undefined if it failed or was stopped. */
  readonly places: Promise<readonly Place[] | undefined>;
}

interface Searching {
  run?: Run;
  readonly recount: Job;
  /** Commands wait for one another, so that keys pressed during a long search all count. */
  readonly commands: Queue;
}

const searchingOf = perWorkbench((wb): Searching => ({
  recount: new Job(() => start(wb)),
  commands: new Queue(),
}));

/** After an edit, the matches are counted again once the writer has paused this long. */
const PAUSE_MS = 350;

function stop(wb: Workbench): void {
  const searching = searchingOf(wb);
  searching.recount.cancel();
  searching.run?.stopping.abort();
  for (const kind of ["matches", "current"] as const) searching.run?.target.highlight(kind, []);
  searching.run = undefined;
  matchStore(wb).setState({ current: -1 }, true);
}

/** With `leadsOn`, the first match from the selection's start is selected as soon as it is found. */
function start(wb: Workbench, leadsOn = false): Run | undefined {
  const [target, query] = [searchableOf(wb.activeTab), activeQuery(findStore(wb).getState())];
  const searching = searchingOf(wb);
  if (target !== searching.run?.target || !query.text) stop(wb);
  if (!target || !query.text) return undefined;
  searching.recount.cancel();
  searching.run?.stopping.abort();
  const stopping = new AbortController();
  const { version } = target;
  const places = gather(wb, target, query, stopping.signal, leadsOn);
  return (searching.run = { target, query, stopping, version, places });
}

async function gather(
  wb: Workbench,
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
    show(wb, target, []);
    matchStore(wb).setState({ places: undefined, error: messageOf(error) });
    return undefined;
  }
  if (signal.aborted || target.version !== version) return undefined;
  if (isLooking && places[0]) lead(places[0]);
  show(wb, target, places);
  return places;
}

const isSame = (one: Range | undefined, other: Range): boolean =>
  one?.from === other.from && one.to === other.to;

function show(wb: Workbench, target: Searchable, places: readonly Place[]): void {
  target.highlight(
    "matches",
    places.filter(({ attribute }) => !attribute),
  );
  matchStore(wb).setState({ places, error: undefined });
  markCurrent(wb, target, indexOfSelection(wb, target, places));
}

/** Matches in the attributes of one element share its range, so there the selection alone cannot tell. */
function indexOfSelection(wb: Workbench, { selection }: Searchable, places: readonly Place[]): number {
  const candidates = [
    matchStore(wb).getState().current,
    firstIndex(places, ({ from }) => from >= selection.from),
  ];
  return candidates.find((index) => isSame(places[index], selection)) ?? -1;
}

function markCurrent(wb: Workbench, target: Searchable, current: number): void {
  const place = matchStore(wb).getState().places?.[current];
  target.highlight("current", place && !place.attribute ? [place] : []);
  matchStore(wb).setState({ current });
}

type MatchCommand = (run: Run, places: readonly Place[]) => Promise<string | undefined> | string | undefined;

function withMatches(wb: Workbench, command: MatchCommand): Promise<string | undefined> {
  const perform = async (): Promise<string | undefined> => {
    const target = searchableOf(wb.activeTab);
    const { run } = searchingOf(wb);
    const fresh = run && run.target === target && run.version === target.version ? run : start(wb);
    const places = await fresh?.places;
    if (!fresh || !places || fresh.version !== fresh.target.version) return matchStore(wb).getState().error;
    return places.length > 0 ? command(fresh, places) : `“${fresh.query.text}” was not found.`;
  };
  return searchingOf(wb).commands.run(perform);
}

/** Selects the match at an index, going round at either end. */
function goTo(
  wb: Workbench,
  target: Searchable,
  places: readonly Place[],
  index: number,
): string | undefined {
  const wrapped = (index + places.length) % places.length;
  target.select(places[wrapped]!);
  markCurrent(wb, target, wrapped);
  if (wrapped === index) return undefined;
  return index < 0 ? "The search went on from the end." : "The search went on from the start.";
}

export function step(wb: Workbench, direction: -1 | 1): Promise<string | undefined> {
  return withMatches(wb, ({ target }, places) => {
    const current = indexOfSelection(wb, target, places);
    const next = firstIndex(places, ({ from }) => from >= target.selection.from);
    return goTo(wb, target, places, current >= 0 ? current + direction : next - Number(direction < 0));
  });
}

/** Replaces the selected match and goes to the next. With none selected, it only goes there. */
export function replaceCurrent(wb: Workbench): Promise<string | undefined> {
  return withMatches(wb, async ({ target, query }, places) => {
    const current = indexOfSelection(wb, target, places);
    const next = firstIndex(places, ({ from }) => from >= target.selection.from);
    if (current < 0) return goTo(wb, target, places, next);
    const work = target.replace(query, findStore(wb).getState().replacement, (index) => index === current);
    const result = await withProgressDialog(wb, "Replace", work);
    if (result === CANCELLED) return result;
    if (result.refusal) return result.refusal;
    const left = await start(wb)?.places;
    // Counted from the end, since the replacement may itself match.
    if (left?.length) goTo(wb, target, left, Math.max(left.length - (places.length - current - 1), 0));
    return result.skipped > 0 ? describeReplaced(result) : undefined;
  });
}

export function replaceAll(wb: Workbench): Promise<string | undefined> {
  return withMatches(wb, async ({ target, query }) => {
    const work = target.replace(query, findStore(wb).getState().replacement, () => true);
    const result = await withProgressDialog(wb, "Replace all", work);
    if (result === CANCELLED) return result;
    start(wb);
    return result.refusal ? `Nothing was replaced. ${result.refusal}` : describeReplaced(result);
  });
}

export function describeReplaced({ count, skipped }: Omit<Replaced, "refusal">, where = ""): string {
  const left = ` Left ${counted(skipped, "match", "matches")} in text that comes from an entity.`;
  return `Replaced ${counted(count, "match", "matches")}${where}.${skipped > 0 ? left : ""}`;
}

/** Follows the bar, the front tab and its edits. */
export function followFindBar(wb: Workbench): void {
  findStore(wb).subscribe((state, old) => {
    const hasNewQuery = state.query !== old.query || state.showsScope !== old.showsScope;
    if (state.bar !== "find") stop(wb);
    else if (hasNewQuery || old.bar !== "find") start(wb, old.bar === "find" && !state.inProject);
  });
  wb.store.subscribe((state, old) => {
    const target = searchableOf(activeTab(state));
    const isOpen = findStore(wb).getState().bar === "find";
    if (target !== searchableOf(activeTab(old))) return isOpen ? void start(wb) : stop(wb);
    const { run, recount } = searchingOf(wb);
    if (!run || state.revision === old.revision) return;
    const { places } = matchStore(wb).getState();
    if (run.version === run.target.version)
      return places && markCurrent(wb, run.target, indexOfSelection(wb, run.target, places));
    if (!isOpen) return stop(wb);
    recount.schedule(PAUSE_MS);
  });
}
