/** What rules say of a document. */
import type { GrammarProblem } from "../grammar/index.ts";
import { NODE_TYPE, type XPathNode } from "../query/index.ts";
import type { Diagnosis, Place, Problem, ProblemSubject, TreeElement } from "../xml/index.ts";
import type { Scope } from "./scope.ts";
import type { RuleError } from "./source.ts";

declare module "../xml/errors.ts" {
  interface ProblemSubject {
    /** The id of the assertion or, failing that, of its rule or its pattern. */
    readonly rule?: string;
    /** As the assertion or its rule gives them. */
    readonly role?: string;
    readonly flag?: string;
    readonly see?: string;
    /** For a rule that cannot run: where it is written, why, and whether that is so for every document. */
    readonly fault?: Place & { readonly cause: string; readonly isStanding: boolean };
  }
}

/** Where an assertion spoke, with all that a quick fix needs. */
export interface Finding {
  /** The rule's context node. */
  readonly node: XPathNode;
  readonly assertion: TreeElement;
  readonly rule: TreeElement;
  /** The rule's children, with those of the abstract rules that it extends. */
  readonly ruleContent: readonly TreeElement[];
  /** The schema's top-level elements, with what it includes. */
  readonly schemaContent: readonly TreeElement[];
  readonly scope: Scope;
}

/** A problem is plain data that gets copied and sent. Its `subject` stays the same object as long as it stays here. */
const findings = new WeakMap<ProblemSubject, Finding>();

/** A finding holds its whole document, so it is kept only for an assertion that names a fix. */
export const findingOf = ({ subject }: Pick<Diagnosis, "subject">): Finding | undefined =>
  subject && findings.get(subject);

export function keepFinding(subject: ProblemSubject, finding: Finding): void {
  if (finding.assertion.tag.attributes.some(({ localName, namespace }) => namespace && localName === "fix"))
    findings.set(subject, finding);
}

/** A problem of the document node marks the root element. */
export function problemAt(node: XPathNode, diagnosis: Omit<Diagnosis, "source">): GrammarProblem {
  const { at } = (node.nodeType === NODE_TYPE.document && node.children.find(({ tag }) => tag)) || node;
  return {
    ...diagnosis,
    at,
    source: "schematron",
    attribute: node.nodeType === NODE_TYPE.attribute ? node.name : undefined,
  };
}

export const FAILED_RULE = "failed-rule";
export const BROKEN_RULE = "broken-rule";

/** Whether running the rules found it, and not loading them. */
export const isOfAssertion = ({ code }: Pick<Diagnosis, "code">): boolean =>
  code === FAILED_RULE || code === BROKEN_RULE;

export const brokenRule = (error: RuleError, isStanding: boolean): Omit<Diagnosis, "source"> => ({
  severity: error.lacksFunction ? "warning" : "error",
  code: BROKEN_RULE,
  message: `${isStanding ? "The rules have a fault." : "A rule could not be checked here."} ${error.placedMessage}`,
  subject: { fault: { ...error.place, cause: error.message, isStanding } },
});

/** Takes the rules that cannot run out of many documents' problems, to tell each once, where it is written. */
export class BrokenRules {
  /** By the URL of the file of rules. */
  readonly byFile = new Map<string, Problem[]>();

  /** Gives the other problems back. `name` is the document's. */
  sift<Each extends Diagnosis & { readonly line: number }>(problems: readonly Each[], name: string): Each[] {
    return problems.filter(({ severity, source, code, subject, line }) => {
      if (!subject?.fault) return true;
      const { url, cause, isStanding, ...place } = subject.fault;
      const told = this.byFile.get(url) ?? [];
      if (told.some((each) => each.line === place.line && each.column === place.column)) return false;
      const message = isStanding ? cause : `This could not be checked in ${name}, line ${line}. ${cause}`;
      this.byFile.set(
        url,
        [...told, { ...place, severity, source, code, message }].sort((a, b) => a.line - b.line),
      );
      return false;
    });
  }
}
