/**
 * Accepts and rejects changes, within the schema and the grids of tables.
 *
 * One thing is kept true: rejecting all that is still pending gives a sound document. So an acceptance is
 * first tried together with the rejection of everything around it, and a rejection is simply tried. Where
 * the trial fails, ever wider circles of changes are taken along until it works, and then as many as can
 * be are spared again.
 */
import { asPart, atOnce, forEachInSlices, type Progressing } from "../../base/index.ts";
import {
  contentOf,
  type Edit,
  InvalidEditException,
  outcomeOf,
  type Range,
  refuse,
} from "../../edit/index.ts";
import { commonParent, type Cursor, type Markers } from "../../model/index.ts";
import {
  entriesOf,
  type Entry,
  insertionAfter,
  isChange,
  isHidden,
  isMoved,
  sourceOf,
  withoutEntries,
} from "../../review/index.ts";
import { changesTouching, extentOf, rangeOf } from "./changes.ts";
import { Dependencies, type Verdict } from "./dependencies.ts";
import { ReviewMark } from "./mark.ts";
import { rejectExactly } from "./rejection.ts";
import { checkGrids, tablesAround } from "./table-changes.ts";

/** Past this many positions, an element is too large to try rejections in on each acceptance. */
const MAX_TRIAL_SIZE = 200_000;
/** And so it is with this many characters of deleted source in it. */
const MAX_TRIAL_DELETED = 400_000;
/** Of more changes than this that come along, none is tried for whether it could stay. */
const MAX_SPARED = 40;

/** One decision on the present state of an edit. */
class Decision {
  private readonly root: Cursor;
  private readonly markers: Markers;
  private readonly dependencies: Dependencies;
  /** Stays where the edit began. */
  private readonly start: Edit;

  constructor(
    private readonly edit: Edit,
    private readonly verdict: Verdict,
  ) {
    this.root = edit.root;
    this.markers = edit.recorder.markers;
    this.start = edit.fork(this.markers);
    this.dependencies = new Dependencies(this.root, this.markers, edit.context.rules.tables);
  }

  closure(chosen: Iterable<Entry>): Entry[] {
    return this.dependencies.closure(this.verdict, chosen);
  }

  /** The fewest changes around the chosen with which a decision `works`; undefined if there are none. */
  widened(chosen: readonly Entry[], works: (entries: readonly Entry[]) => boolean): Entry[] | undefined {
    let size = chosen.length;
    for (const wider of this.widenings(chosen)) {
      let entries = this.closure([...chosen, ...wider]);
      const isNew = entries.length > size;
      size = entries.length;
      if (!isNew || !works(entries)) continue;
      const extra = entries.filter(
        (entry) => !chosen.includes(entry) && this.dependencies.partsOf(entry)[0] === entry,
      );
      // One may be needed only for the sake of another, so they are tried until none can be spared.
      for (let isSpared = extra.length <= MAX_SPARED; isSpared;) {
        isSpared = false;
        for (const change of extra) {
          const parts = this.dependencies.partsOf(change);
          const fewer = this.closure(entries.filter((entry) => !parts.includes(entry)));
          if (fewer.length < entries.length && works(fewer)) [entries, isSpared] = [fewer, true];
        }
      }
      return entries;
    }
    return undefined;
  }

  /** Their neighbours, and then all the changes in each element around them. */
  private *widenings(chosen: readonly Entry[]): Generator<readonly Entry[]> {
    const { root, markers } = this;
    const near = chosen.flatMap((entry) => changesTouching(markers, rangeOf(markers, entry)));
    yield near;
    const { from, to } = extentOf(markers, chosen);
    for (const parent of commonParent(root, from, to).ancestry()) {
      const within = changesTouching(markers, contentOf(parent));
      const isChild = (entry: Entry): boolean => {
        const range = rangeOf(markers, entry);
        return commonParent(root, range.from, range.to).depth <= parent.depth;
      };
      yield [...near, ...within.filter(isChild)];
      yield within;
    }
  }

  /** Rejects them in an edit that stands where this one did, and refuses if a table comes to harm. */
  *rejectIn(edit: Edit, entries: readonly Entry[], isLastResort = false): Progressing<void> {
    yield* rejectExactly(edit, entries, isLastResort);
    const scopes = this.tablesOf(entries).map(({ pos, contentEnd }) => ({ from: pos, to: contentEnd }));
    const original = (): Cursor | undefined => this.rejecting(this.markers, scopes, entries);
    if (scopes.length > 0)
      checkGrids(edit.context.rules.tables!, [this.root, edit.root], original, isLastResort);
  }

  canReject(entries: readonly Entry[]): boolean {
    const trial = this.start.fork(this.markers);
    return !outcomeOf(() => {
      atOnce(this.rejectIn(trial, entries));
      this.edit.guide?.check(this.root, trial.root);
    });
  }

  /** Whether the changes around some accepted ones could all still be rejected, with as sound a result as before. */
  keepsOthersRejectable(entries: readonly Entry[]): boolean {
    const { edit, root, markers } = this;
    const after = withoutEntries(markers, entries);
    const extent = extentOf(markers, entries);
    const tables = this.tablesOf(entries);
    const parent = [this.reachOf(extent), ...tables]
      .filter(({ contentStart, contentEnd }) => contentStart <= extent.from && extent.to <= contentEnd)
      .reduce((outer, node) => (node.depth < outer.depth ? node : outer));
    // The attributes of a table's own element stand in front of it.
    const scope =
      tables.length > 0 ? { from: Math.max(parent.pos, 0), to: parent.contentEnd } : contentOf(parent);
    if (parent.node.nodeSize > MAX_TRIAL_SIZE || changesTouching(after, scope).length === 0) return true;
    const deleted = changesTouching(markers, scope).filter(({ kind, held }) => kind === "delete" && !held);
    if (deleted.reduce((size, { marker }) => size + sourceOf(marker).length, 0) > MAX_TRIAL_DELETED)
      return true;
    const was = this.rejecting(markers, [scope]);
    const will = was && this.rejecting(after, [scope]);
    if (!was || !will) return !was;
    const isValidAs = (earlier: Cursor): boolean => !outcomeOf(() => edit.guide?.check(earlier, will));
    if (![was, root].some(isValidAs)) return false;
    return (
      tables.length === 0 || !outcomeOf(() => checkGrids(edit.context.rules.tables!, [root, will], () => was))
    );
  }

  /** The element whose content a decision bears on. What is accepted in new elements keeps those too, so it is the one that they went into. */
  private reachOf({ from, to }: Range): Cursor {
    let reach = commonParent(this.root, from, to);
    for (const { pos, parent } of [...reach.ancestry()]) {
      if (!parent || parent.node.nodeSize > MAX_TRIAL_SIZE) break;
      const opener = insertionAfter(this.markers, pos);
      if (opener && !isMoved(opener)) reach = parent;
    }
    return reach;
  }

  /** The document with every change in some ranges rejected, and those `besides`; undefined if that cannot be done. */
  private rejecting(
    markers: Markers,
    scopes: readonly Range[],
    besides: readonly Entry[] = [],
  ): Cursor | undefined {
    const trial = this.start.fork(markers);
    const dependencies =
      markers === this.markers
        ? this.dependencies
        : new Dependencies(this.root, markers, trial.context.rules.tables);
    const within = scopes.flatMap((scope) => changesTouching(markers, scope));
    const entries = dependencies.closure("reject", [...within, ...besides]);
    return outcomeOf(() => atOnce(rejectExactly(trial, entries))) ? undefined : trial.root;
  }

  private tablesOf(entries: readonly Entry[]): Cursor[] {
    const positions = entries.map((entry) => {
      const isOfElement = entry.kind === "attribute" && !entry.held;
      return Math.min(rangeOf(this.markers, entry).from + Number(isOfElement), this.root.contentEnd);
    });
    return tablesAround(this.root, this.edit.context.rules.tables, positions);
  }
}

/** Takes along the changes that they depend on, and those that could not be rejected afterwards. */
export function accept(edit: Edit, chosen: readonly Entry[]): void {
  const decision = new Decision(edit, "accept");
  const works = (entries: readonly Entry[]): boolean => decision.keepsOthersRejectable(entries);
  const entries = decision.closure(chosen);
  const enough = works(entries) ? entries : (decision.widened(entries, works) ?? entries);
  edit.recorder.markers = withoutEntries(edit.recorder.markers, enough);
}

/** Takes along the changes that depend on them, or refuses if the schema or a table would break whatever it took. */
export function* reject(edit: Edit, chosen: readonly Entry[]): Progressing<void> {
  const decision = new Decision(edit, "reject");
  const entries = decision.closure(chosen);
  function* ways(): Generator<() => Progressing<void>> {
    yield () => decision.rejectIn(edit, entries);
    const wider = decision.widened(entries, (each) => decision.canReject(each));
    yield () => decision.rejectIn(edit, wider ?? entries, !wider);
  }
  try {
    yield* edit.firstOfInSlices(ways());
  } catch (error) {
    if (error instanceof InvalidEditException) refuse(`This cannot be rejected. ${error.message}`);
    throw error;
  }
}

/** Gives back the original, valid or not. Returns the reason if a deletion had to stay. */
export function* rejectEverything(edit: Edit): Progressing<string | undefined> {
  const { markers } = edit.recorder;
  const changes = entriesOf(markers).filter(isChange);
  const reasons: (string | undefined)[] = [];
  const checking = forEachInSlices(changes, function* (entry) {
    reasons.push(yield* new ReviewMark(entry, markers, edit.root).unreadable());
  });
  yield* asPart(checking, 0, 0.1);
  const readable = changes.filter((_, index) => !reasons[index]);
  if (readable.length > 0) yield* asPart(rejectExactly(edit, readable, true), 0.1, 1);
  return reasons.find(Boolean);
}

/** The changes besides the chosen that a decision ended, judging by the markers before and after it. */
export function decidedWith(chosen: readonly Entry[], before: Markers, after: Markers): Entry[] {
  const listed = (markers: Markers): Entry[] =>
    entriesOf(markers).filter((entry) => isChange(entry) && !isHidden(entry));
  const likeOf = ({ kind, attribute, pairs }: Entry): string =>
    [kind, attribute, pairs.get("author"), pairs.get("timestamp")].join();
  const [old, left, own] = [listed(before), listed(after), new Set(chosen)];
  const [oldKeys, keys] = [old, left].map((all) => new Set(all.map(({ key }) => key)));
  const groups = new Set([...left, ...chosen].flatMap((entry) => entry.group ?? []));
  // A change that comes to light out of a deletion has a new key.
  const renamed = left.filter((entry) => !entry.group && !oldKeys!.has(entry.key)).map(likeOf);
  return old.filter((entry) => {
    if (own.has(entry) || keys!.has(entry.key)) return false;
    if (entry.group) return !groups.has(entry.group);
    const index = renamed.indexOf(likeOf(entry));
    if (index >= 0) renamed.splice(index, 1);
    return index < 0;
  });
}
