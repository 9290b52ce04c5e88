import { createStore } from "zustand";
import { firstIndex, Job, Queue } from "../../../base/index.ts";
import type { Outcome, Range } from "../../../edit/index.ts";
import type { Query, Replaced } from "../../../features/find/index.ts";
import { CANCELLED, withProgress } from "../../../view/index.ts";
import {
  activeTab,
  perWorkbench,
  type Searchable,
  searchableOf,
  type Workbench,
} from "../../services/index.ts";
import { counted, messageOf } from "../../ui/index.ts";
import { activeQuery, type FindState, findStore, runSearch } from "./search.ts";

/** A book can have a million matches, so only their places are kept. */
interface Place extends Range {
  readonly attribute: string | undefined;
}

interface Found {
  /** Undefined until a search has ended. */
  readonly places?: readonly Place[];
  /** The index of the one that is selected; -1 for none. */
  readonly current: number;
  readonly error?: string;
}

interface Run {
  readonly target: Searchable;
  readonly version: object;
  readonly query: Query;
  readonly stopping: AbortController;
  /** Undefined if it failed or was stopped. */
  readonly places: Promise<readonly Place[] | undefined>;
}

/** After an edit, the matches are counted again once the writer has paused this long. */
const PAUSE_MS = 350;

const isSame = (one: Range | undefined, other: Range): boolean =>
  one?.from === other.from && one.to === other.to;

type MatchCommand = (run: Run, places: readonly Place[]) => Outcome | Promise<Outcome>;

/** The matches in the front document: kept up to date, highlighted, stepped through and replaced. */
class Matches {
  readonly store = createStore<Found>(() => ({ current: -1 }));
  private run: Run | undefined;
  private readonly recount = new Job(() => this.start());
  /** Commands wait for one another, so that keys pressed during a long search all count. */
  private readonly commands = new Queue();

  constructor(private readonly wb: Workbench) {}

  /** Follows the bar, the front tab and its edits from now on. */
  follow(): void {
    findStore(this.wb).subscribe((state, old) => {
      const hasNewQuery = state.query !== old.query || state.showsScope !== old.showsScope;
      if (state.bar !== "find") this.stop();
      else if (hasNewQuery || old.bar !== "find") this.start(old.bar === "find" && !state.inProject);
    });
    this.wb.store.subscribe((state, old) => {
      const isOpen = this.bar.bar === "find";
      if (searchableOf(activeTab(state)) !== searchableOf(activeTab(old)))
        return isOpen ? void this.start() : this.stop();
      if (!this.run || state.revision === old.revision) return;
      const { target, version } = this.run;
      const { places } = this.store.getState();
      if (version === target.version)
        return places && this.markCurrent(target, this.indexOfSelection(target, places));
      if (isOpen) this.recount.schedule(PAUSE_MS);
      else this.stop();
    });
  }

  step(direction: -1 | 1): Promise<Outcome> {
    return this.perform(({ target }, places) => {
      const current = this.indexOfSelection(target, places);
      return this.goTo(
        target,
        places,
        current >= 0 ? current + direction : indexOfNext(target, places) - Number(direction < 0),
      );
    });
  }

  /** Replaces the selected match and goes to the next. With none selected, it only goes there. */
  replaceCurrent(): Promise<Outcome> {
    return this.perform(async ({ target, query }, places) => {
      const current = this.indexOfSelection(target, places);
      if (current < 0) return this.goTo(target, places, indexOfNext(target, places));
      const work = target.replace(query, this.bar.replacement, (index) => index === current);
      const result = await withProgress(this.wb, "Replace", work);
      if (result === CANCELLED) return result;
      if (result.refusal) return result.refusal;
      const left = await this.start()?.places;
      // Counted from the end, since the replacement may itself match.
      if (left?.length) this.goTo(target, left, Math.max(left.length - (places.length - current - 1), 0));
      return result.skipped > 0 ? describeReplaced(result) : undefined;
    });
  }

  replaceAll(): Promise<Outcome> {
    return this.perform(async ({ target, query }) => {
      const work = target.replace(query, this.bar.replacement, () => true);
      const result = await withProgress(this.wb, "Replace all", work);
      if (result === CANCELLED) return result;
      this.start();
      return result.refusal ? `Nothing was replaced. ${result.refusal}` : describeReplaced(result);
    });
  }

  private get bar(): FindState {
    return findStore(this.wb).getState();
  }

  private stop(): void {
    this.recount.cancel();
    this.run?.stopping.abort();
    for (const kind of ["matches", "current"] as const) this.run?.target.highlight(kind, []);
    this.run = undefined;
    this.store.setState({ current: -1 }, true);
  }

  /** With `leadsOn`, the first match from the selection's start is selected as soon as it is found. */
  private start(leadsOn = false): Run | undefined {
    const [target, query] = [searchableOf(this.wb.activeTab), activeQuery(this.bar)];
    if (target !== this.run?.target || !query.text) this.stop();
    if (!target || !query.text) return undefined;
    this.recount.cancel();
    this.run?.stopping.abort();
    const [{ version }, stopping] = [target, new AbortController()];
    const places = this.gather(target, query, stopping.signal, leadsOn);
    return (this.run = { target, query, stopping, version, places });
  }

  private async gather(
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
      this.show(target, []);
      return void this.store.setState({ places: undefined, error: messageOf(error) });
    }
    if (signal.aborted || target.version !== version) return undefined;
    if (isLooking && places[0]) lead(places[0]);
    this.show(target, places);
    return places;
  }

  private show(target: Searchable, places: readonly Place[]): void {
    const inText = places.filter(({ attribute }) => !attribute);
    target.highlight("matches", inText);
    this.store.setState({ places, error: undefined });
    this.markCurrent(target, this.indexOfSelection(target, places));
  }

  /** Matches in the attributes of one element share its range, so there the selection alone cannot tell. */
  private indexOfSelection(target: Searchable, places: readonly Place[]): number {
    const { selection } = target;
    const candidates = [this.store.getState().current, indexOfNext(target, places)];
    return candidates.find((index) => isSame(places[index], selection)) ?? -1;
  }

  private markCurrent(target: Searchable, current: number): void {
    const place = this.store.getState().places?.[current];
    target.highlight("current", place && !place.attribute ? [place] : []);
    this.store.setState({ current });
  }

  private perform(command: MatchCommand): Promise<Outcome> {
    return this.commands.run(async () => {
      const { run } = this;
      const target = searchableOf(this.wb.activeTab);
      const fresh = run && run.target === target && run.version === target.version ? run : this.start();
      const places = await fresh?.places;
      if (!fresh || !places || fresh.version !== fresh.target.version) return this.store.getState().error;
      return places.length > 0 ? command(fresh, places) : `“${fresh.query.text}” was not found.`;
    });
  }

  /** Selects the match at an index, going round at either end. */
  private goTo(target: Searchable, places: readonly Place[], index: number): Outcome {
    const wrapped = (index + places.length) % places.length;
    target.select(places[wrapped]!);
    this.markCurrent(target, wrapped);
    if (wrapped === index) return undefined;
    return index < 0 ? "The search went on from the end." : "The search went on from the start.";
  }
}

export const matchesOf = perWorkbench((wb) => new Matches(wb));

const indexOfNext = ({ selection }: Searchable, places: readonly Place[]): number =>
  firstIndex(places, ({ from }) => from >= selection.from);

export function describeReplaced({ count, skipped }: Omit<Replaced, "refusal">, where = ""): string {
  const left = ` Left ${counted(skipped, "match", "matches")} in text that comes from an entity.`;
  return `Replaced ${counted(count, "match", "matches")}${where}.${skipped > 0 ? left : ""}`;
}
