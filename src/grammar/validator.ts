import {
  isTemplateGroup,
  type NamespaceScope,
  normalizeLineEnds,
  type StartTag,
  type XmlSink,
} from "../xml/index.ts";
import { NO_NAMESPACES } from "./builder.ts";
import { type CheckListener, ContentCheck, IdCheck } from "./content-check.ts";
import type { DocumentChecker, Grammar, GrammarProblem } from "./grammar.ts";
import { GrammarError } from "./source.ts";

interface OpenElement {
  readonly tag: StartTag;
  readonly at: number;
  readonly parent: ContentCheck<number>;
}

/** Validates a document as it is read. Give it to the reader as its sink, then call `finish`. */
export class Validator implements XmlSink {
  private readonly problems: GrammarProblem[] = [];
  private readonly ids = new IdCheck<number>((violation, at) =>
    this.report({ source: "id", ...violation }, at),
  );
  private readonly listener: CheckListener<number> = {
    problem: (violation, at) => this.report({ source: "grammar", ...violation }, at),
    id: (use, at) => this.ids.add(use, at),
  };
  private readonly checkers: readonly DocumentChecker[];
  private readonly open: OpenElement[] = [];
  /** Absent once the grammar has proved unusable. */
  private check: ContentCheck<number> | undefined;
  private textForCheckers = "";

  /** With `reports` as "checkers", only the rules that no pattern states are reported. */
  constructor(
    private readonly grammar: Grammar,
    private readonly reports: "all" | "checkers" = "all",
  ) {
    this.check = this.documentCheck();
    this.checkers = (grammar.schema.checkers ?? []).map((create) =>
      create((each) => this.problems.push(each)),
    );
  }

  /** All the problems, in document order. */
  finish(): GrammarProblem[] {
    if (this.check) this.ids.finish();
    return this.problems.sort((a, b) => a.at - b.at);
  }

  startElement(tag: StartTag, scope: NamespaceScope, at: number): void {
    const parent = this.check;
    if (!parent) return;
    try {
      const content = parent.startChild(tag, scope, at);
      this.open.push({ tag, at, parent });
      this.check = new ContentCheck(content, tag, scope, this.listener);
      if (this.checkers.length === 0) return;
      this.flushText();
      for (const checker of this.checkers)
        checker.startElement(tag, scope, at, isTemplateGroup(tag) ? undefined : content.definition);
    } catch (error) {
      this.giveUp(error, at);
    }
  }

  endElement(_raw: string, at: number): void {
    if (!this.check) return;
    const element = this.open.pop()!;
    try {
      element.parent.endChild(element.tag, this.check.end(element.at));
      // A fragment may have several roots. Each is checked as if it were the only one.
      this.check = this.open.length > 0 ? element.parent : this.documentCheck();
      if (this.checkers.length === 0) return;
      this.flushText();
      for (const checker of this.checkers) checker.endElement(at);
    } catch (error) {
      this.giveUp(error, at);
    }
  }

  text(raw: string, at: number): void {
    if (!this.check || this.open.length === 0) return;
    const { allowsText, hasTypedText } = this.check.state;
    const value = hasTypedText || this.checkers.length > 0 ? normalizeLineEnds(raw) : raw;
    if (this.checkers.length > 0) this.textForCheckers += value;
    try {
      this.check.text(value, allowsText ? at : at + Math.max(raw.search(/[^ \t\r\n]/), 0));
    } catch (error) {
      this.giveUp(error, at);
    }
  }

  character(value: string, _raw: string, at: number): void {
    this.escapedText(value, at);
  }

  cdata(raw: string, at: number): void {
    this.escapedText(normalizeLineEnds(raw), at);
  }

  startEntity(_name: string, _problem: string | undefined, at: number): void {
    this.check?.markup(at);
  }

  comment(_raw: string, at: number): void {
    this.check?.markup(at);
  }

  instruction(_target: string, _gap: string, _raw: string, at: number): void {
    this.check?.markup(at);
  }

  /** Some content of the open element is unknown. */
  noteGap(): void {
    this.check?.noteGap();
  }

  declaration(): void {}

  doctype(): void {}

  endEntity(): void {}

  private documentCheck(): ContentCheck<number> {
    return new ContentCheck(this.grammar.start, undefined, NO_NAMESPACES, this.listener);
  }

  private escapedText(value: string, at: number): void {
    if (this.checkers.length > 0) this.textForCheckers += value;
    try {
      this.check?.escapedText(value, at);
    } catch (error) {
      this.giveUp(error, at);
    }
  }

  private flushText(): void {
    if (this.textForCheckers === "") return;
    for (const checker of this.checkers) checker.text(this.textForCheckers);
    this.textForCheckers = "";
  }

  private giveUp(error: unknown, at: number): void {
    if (!(error instanceof GrammarError)) throw error;
    this.report({ ...error.asProblem(), source: "grammar" }, at);
    this.check = undefined;
  }

  private report(found: Omit<GrammarProblem, "at" | "severity">, at: number): void {
    if (this.reports === "all") this.problems.push({ at, severity: "error", ...found });
  }
}
