import type { GrammarProblem } from "../grammar/index.ts";
import type { Validator } from "../grammar/index.ts";
import { type Attribute, IGNORING_SINK, type StartTag, type XmlSink } from "../xml/index.ts";
import type { Schematron } from "./index.ts";
import { RuleTree } from "./tree.ts";

/** Checks one document against several schemas in one reading. Feed it through `sink`, then run `finish`. */
export class DocumentCheck {
  readonly sink: XmlSink;
  /** Only Schematron needs the document as a tree. */
  private readonly tree: RuleTree | undefined;

  constructor(
    private readonly validators: readonly Validator[],
    private readonly schematron: readonly Schematron[],
    { url, attributeDefaults }: { url: string; attributeDefaults: (tag: StartTag) => readonly Attribute[] },
    /** Further checks that share the reading, and report for themselves. */
    others: readonly XmlSink[] = [],
  ) {
    this.tree = schematron.length > 0 ? new RuleTree({ url, attributeDefaults }) : undefined;
    this.sink = toAll([...validators, ...(this.tree ? [this.tree] : []), ...others]);
  }

  /** Pauses often, for a caller that has other things to do. */
  *finish(): Generator<void, GrammarProblem[]> {
    let problems = this.validators.flatMap((validator) => validator.finish());
    for (const rules of this.schematron) problems = problems.concat(yield* rules.check(this.tree!));
    return problems;
  }
}

/** Each event goes only to the sinks that heed it, and straight to the one if there is no other. */
function toAll(sinks: readonly XmlSink[]): XmlSink {
  type Handler = (a: unknown, b: unknown, c: unknown, d: unknown) => void;
  const handlers = Object.entries(IGNORING_SINK).map(([event, ignore]) => {
    const heeding = sinks.flatMap((sink) => {
      const handler = sink[event as keyof XmlSink] as Handler;
      return handler === ignore ? [] : handler.bind(sink);
    });
    const toEach: Handler = (a, b, c, d) => {
      for (const handler of heeding) handler(a, b, c, d);
    };
    return [event, heeding.length === 1 ? heeding[0] : toEach];
  });
  return Object.fromEntries(handlers);
}
