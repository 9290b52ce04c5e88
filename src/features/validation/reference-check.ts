import type { Node } from "prosemirror-model";
import type { Mapping } from "prosemirror-transform";
import type { ReferenceProblem, Resolution } from "../../assembly/index.ts";
import { delayAfter, fileNameOf, Job, LineIndex, nextTask, TYPING_PAUSE_MS } from "../../base/index.ts";
import { type Editor, type Fault, type LocatedProblem, MovingProblems } from "../../edit/index.ts";
import { isMissingIdAmong } from "../../grammar/index.ts";
import {
  type Chunk,
  chunksOf,
  type Cursor,
  isElement,
  isWide,
  locateInSource,
  tagOf,
  toOffset,
  toPos,
} from "../../model/index.ts";
import { diagnosisOf, isInclude, type Problem } from "../../xml/index.ts";
import type { DocumentReferences } from "../links/index.ts";
import { type AssemblyCheck, type AssemblyFindings, NO_FINDINGS } from "./assembly-check.ts";

/** So few that what is on the screen never waits long for its files. */
const REFERENCES_AT_ONCE = 12;
const SLICE_MS = 3;
/** A node up to this size costs less to search again than to remember. */
const SMALL_NODE = 1000;

/** Finds the broken references of an open document, from its side table, and what is wrong with it in its book. */
export class ReferenceCheck {
  isCurrent = false;
  private found = new MovingProblems();
  /** One file alone cannot tell whether an id is missing from its book, or whether an include may stand where it does. */
  overrules: AssemblyFindings["overrules"] = () => false;
  private readonly holders = new WeakMap<Node | Chunk, boolean>();
  private lastRunMs = 0;
  private readonly job = new Job(() => this.run());
  private running: AbortController | undefined;
  private unsubscribe: (() => void) | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly references: DocumentReferences,
    private readonly assembly: AssemblyCheck,
    private readonly onResult: () => void,
  ) {}

  get problems(): readonly LocatedProblem[] {
    return this.found.all;
  }

  schedule(): void {
    this.giveUp();
    if (!this.isCurrent) this.job.schedule(delayAfter(this.lastRunMs, TYPING_PAUSE_MS));
    this.unsubscribe ??= this.references.subscribe((isOutdated) => {
      if (!isOutdated) return;
      this.isCurrent = false;
      this.schedule();
    });
  }

  /** From now on it does not hear of changes to other files. */
  stop(): void {
    this.giveUp();
    this.job.cancel();
    this.unsubscribe?.();
    this.unsubscribe = undefined;
    if (this.holders.get(this.editor.doc)) this.isCurrent = false;
  }

  outdate(mapping: Mapping): void {
    this.found.follow(mapping);
    this.isCurrent = false;
  }

  /** Adds the broken references to the problems that `validate` finds in the document's text. */
  async joinedWith(validate: () => Promise<Problem[]>): Promise<Problem[]> {
    const { root, context } = this.editor;
    const [own, { problems, overrules }] = await Promise.all([validate(), this.find(root)]);
    const kept = own.filter((problem) => !overrules(problem));
    if (problems.length === 0) return kept;
    const positions = problems.map(({ from }) => toPos(from));
    const { source: text, offsets } = locateInSource(root.node, positions, context.codec);
    const lines = new LineIndex(text);
    const placed = problems.map((problem, index) => ({
      ...lines.locate(offsets[index]!),
      ...diagnosisOf(problem),
    }));
    return [...kept, ...placed].sort((a, b) => a.line - b.line || a.column - b.column);
  }

  private giveUp(): void {
    this.running?.abort();
    this.running = undefined;
  }

  private async run(): Promise<void> {
    // Its refresh is on the way, and starts this again.
    if (this.references.isStale) return;
    const { signal } = (this.running = new AbortController());
    const startedAt = performance.now();
    const findings = await this.find(this.editor.root, signal);
    if (signal.aborted) return;
    this.running = undefined;
    this.found = new MovingProblems(findings.problems);
    this.overrules = findings.overrules;
    this.lastRunMs = performance.now() - startedAt;
    this.isCurrent = true;
    this.onResult();
  }

  private async find(root: Cursor, signal?: AbortSignal): Promise<AssemblyFindings> {
    const { references } = this;
    const found: [Cursor, readonly ReferenceProblem[]][] = [];
    const ids = new Set<string>();
    const inclusions = new Map<number, Resolution | undefined>();
    const batch: Promise<void>[] = [];
    const note = async (element: Cursor): Promise<void> => {
      const resolution = await references.resolve(element);
      if (isInclude(element.tag)) inclusions.set(element.pos, resolution);
      for (const id of resolution?.ids ?? []) ids.add(id);
      if (!resolution?.problems.length) return;
      const { judge } = await references.publication();
      if (!element.closest((each) => judge(each).isExcluded)) found.push([element, resolution.problems]);
    };
    let deadline = performance.now() + SLICE_MS;
    const pauseIfDue = async (): Promise<void> => {
      if (performance.now() < deadline) return;
      await nextTask();
      deadline = performance.now() + SLICE_MS;
    };
    for (const element of references.canRead ? this.referencesIn(root) : []) {
      if (element) batch.push(note(element));
      if (batch.length === REFERENCES_AT_ONCE) await Promise.all(batch.splice(0));
      await pauseIfDue();
      if (signal?.aborted) break;
    }
    await Promise.all(batch);

    let assembled = NO_FINDINGS;
    if (references.canRead && (inclusions.size > 0 || references.context.root !== undefined)) {
      const work = await this.assembly.prepare(root, await references.publication(), inclusions);
      for (let step = work.next(); !signal?.aborted; step = work.next()) {
        if (step.done) {
          assembled = step.value;
          break;
        }
        await (step.value ?? pauseIfDue());
      }
    }
    const isAnswered = (problem: Fault): boolean => isMissingIdAmong(problem, ids);
    return {
      problems: [
        ...atTheirReferences(found, root.context.url),
        ...assembled.problems.filter((problem) => !isAnswered(problem)),
      ],
      overrules: (problem) => isAnswered(problem) || assembled.overrules(problem),
    };
  }

  /** Remembers the subtrees and runs that hold none. Yields nothing now and then, as a chance to pause. */
  private *referencesIn(parent: Cursor): Generator<Cursor | undefined, boolean> {
    const { content } = parent.node;
    let holds = false;
    let [index, pos] = [0, parent.contentStart];
    for (const run of chunksOf(content)) {
      const inRun = this.holders.get(run) !== false && (yield* this.referencesInRun(parent, run, index, pos));
      if (isWide(content)) this.holders.set(run, inRun);
      holds ||= inRun;
      index += run.content.length;
      pos += run.size;
    }
    if (!parent.parent) this.holders.set(parent.node, holds);
    return holds;
  }

  private *referencesInRun(
    parent: Cursor,
    run: Chunk,
    first: number,
    start: number,
  ): Generator<Cursor | undefined, boolean> {
    let holds = false;
    let [index, pos] = [first, start];
    for (const node of run.content) {
      if (!node.isText && this.mayHold(node)) {
        const child = parent.child(index, pos);
        const refers = this.refers(node);
        yield refers ? child : undefined;
        // What a reference replaces, such as a fallback, counts only through it.
        const inside = child.isReplaced ? false : yield* this.referencesIn(child);
        if (node.nodeSize > SMALL_NODE) this.holders.set(node, refers || inside);
        holds ||= refers || inside;
      }
      index++;
      pos += node.nodeSize;
    }
    yield undefined;
    return holds;
  }

  private mayHold(node: Node): boolean {
    if (node.nodeSize > SMALL_NODE) return this.holders.get(node) !== false;
    return !node.isText && (this.refers(node) || node.children.some((child) => this.mayHold(child)));
  }

  private refers(node: Node): boolean {
    return isElement(node) && this.references.refers(tagOf(node));
  }
}

/** A fault further along, as in reused content or a key's definition, is told at the reference that leads to it. */
function atTheirReferences(
  found: readonly [Cursor, readonly ReferenceProblem[]][],
  url: string,
): LocatedProblem[] {
  const isDirect = ({ line }: ReferenceProblem): boolean => line === 0;
  const told = new Set(
    found.flatMap(([, problems]) => problems.filter(isDirect).map(({ message }) => message)),
  );
  return found
    .toSorted(([a], [b]) => a.pos - b.pos)
    .flatMap(([{ pos, end }, problems]) => {
      const own = problems.filter(isDirect);
      const further = problems.filter(
        (each) => !isDirect(each) && !(each.url === url && told.has(each.message)),
      );
      const [first, ...more] = further.sort((a, b) => a.severity.localeCompare(b.severity));
      const rest = more.length > 0 ? ` The content has ${more.length} more.` : "";
      if (first)
        own.push({
          ...first,
          message: `In ${fileNameOf(first.url)}, line ${first.line}: ${first.message}${rest}`,
        });
      return own.map(({ severity, code, message }): LocatedProblem => ({
        from: toOffset(pos),
        to: toOffset(end),
        severity,
        source: "reference",
        code,
        message,
      }));
    });
}
