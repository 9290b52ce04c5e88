import { pauseIfDue } from "../base/index.ts";
import type { GrammarProblem, Validator } from "../grammar/index.ts";
import { type FileCache, type Tree, TreeBuilder, XPathNode } from "../query/index.ts";
import { IGNORING_SINK, type XmlSink } from "../xml/index.ts";
import { giveWayToInput } from "./interrupt.ts";
import type { Session } from "./scope.ts";

/** Work that pauses often. Where it yields a promise, it cannot go on until that has settled. */
export type Checking<Result> = Generator<void | Promise<unknown>, Result>;

/** A schema that needs the whole document at once: Schematron, or NVDL. */
export interface Rules {
  check(document: XPathNode, session: Session): Checking<GrammarProblem[]>;
}

/** A rule may read the whole document, however long it is. */
const MS_PER_NODE = 0.1;

/** Checks one document against several schemas in one reading. Feed it through `sink`, then run `finish`. */
export class DocumentCheck {
  readonly sink: XmlSink;
  /** Only rules need the document as a tree. */
  private readonly tree: TreeBuilder | undefined;

  constructor(
    private readonly validators: readonly Validator[],
    private readonly schematron: readonly Rules[],
    private readonly context: Tree & { readonly files?: FileCache },
    /** Further checks that share the reading, and report for themselves. */
    others: readonly XmlSink[] = [],
  ) {
    this.tree = schematron.length > 0 ? new TreeBuilder(context) : undefined;
    this.sink = toAll([...validators, ...(this.tree ? [this.tree] : []), ...others]);
  }

  *finish(): Checking<GrammarProblem[]> {
    let problems = this.validators.flatMap((validator) => validator.finish());
    if (!this.tree) return problems;
    const { document, size } = this.tree;
    const session = { files: this.context.files, extraMs: size * MS_PER_NODE, onTick: giveWayToInput };
    for (const rules of this.schematron) problems = problems.concat(yield* rules.check(document, session));
    return problems;
  }
}

/** Runs a check to its end. In a page, input gets through. */
export async function finished<Result>(work: Checking<Result>): Promise<Result> {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
    const pause = value ?? pauseIfDue();
    if (pause) await pause;
  }
}

const EVENTS = Object.keys(IGNORING_SINK) as (keyof XmlSink)[];

/** Each event goes only to the sinks that heed it, and straight to the one if there is no other. */
function toAll(sinks: readonly XmlSink[]): XmlSink {
  type Handler = (a: unknown, b: unknown, c: unknown, d: unknown) => void;
  const inTurn =
    (first: Handler, second: Handler): Handler =>
    (a, b, c, d) => (first(a, b, c, d), second(a, b, c, d));
  const all = { ...IGNORING_SINK } as unknown as Record<keyof XmlSink, Handler>;
  for (const event of EVENTS) {
    for (const sink of sinks) {
      if (sink[event] === IGNORING_SINK[event]) continue;
      const handler = (sink[event] as Handler).bind(sink);
      all[event] = all[event] === IGNORING_SINK[event] ? handler : inTurn(all[event], handler);
    }
  }
  return all as unknown as XmlSink;
}
