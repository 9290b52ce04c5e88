import type { Attribute, StartTag, XmlSink } from "../xml/index.ts";
import type { GrammarProblem } from "./schema.ts";
import { RuleTree, type Schematron } from "./schematron/index.ts";
import type { Validator } from "./validator.ts";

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
    this.tree = schematron.length > 0 ? new RuleTree(attributeDefaults, url) : undefined;
    this.sink = toAll([...validators, ...(this.tree ? [this.tree] : []), ...others]);
  }

  /** Pauses often, for a caller that has other things to do. */
  *finish(): Generator<void, GrammarProblem[]> {
    let problems = this.validators.flatMap((validator) => validator.finish());
    for (const rules of this.schematron) problems = problems.concat(yield* rules.check(this.tree!));
    return problems;
  }
}

function toAll(sinks: readonly XmlSink[]): XmlSink {
  if (sinks.length === 1) return sinks[0]!;
  return {
    declaration: (raw) => sinks.forEach((sink) => sink.declaration(raw)),
    doctype: (raw) => sinks.forEach((sink) => sink.doctype(raw)),
    startElement: (tag, scope, at) => sinks.forEach((sink) => sink.startElement(tag, scope, at)),
    endElement: (raw, at) => sinks.forEach((sink) => sink.endElement(raw, at)),
    text: (raw, at) => sinks.forEach((sink) => sink.text(raw, at)),
    character: (value, raw, at) => sinks.forEach((sink) => sink.character(value, raw, at)),
    startEntity: (name, problem, at) => sinks.forEach((sink) => sink.startEntity(name, problem, at)),
    endEntity: () => sinks.forEach((sink) => sink.endEntity()),
    comment: (raw, at) => sinks.forEach((sink) => sink.comment(raw, at)),
    instruction: (target, gap, raw, at) => sinks.forEach((sink) => sink.instruction(target, gap, raw, at)),
    cdata: (raw, at) => sinks.forEach((sink) => sink.cdata(raw, at)),
  };
}
