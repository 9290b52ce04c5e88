/** What can be wrong with a reference, from the fault at an element to the problem at a line. */
import type { Place } from "../xml/index.ts";
import type { Problem } from "../xml/index.ts";
import type { SourceElement } from "./source.ts";

/** Includes and content references inside one another. */
export const DEPTH_LIMIT = 50;

export interface ReferenceProblem extends Problem, Place {
  /** The standard allows it, so a check only warns. But the output lacks something, so publishing fails. */
  readonly isOmission?: boolean;
  /** The URL of a file that belongs in the publication and could not be read. */
  readonly unread?: string;
}

/** `element` is where the fault stands: for a key that leads nowhere, that is the key's definition. */
export interface Fault {
  readonly element: SourceElement;
  readonly message: string;
  /** As in `Problem`. By default, `bad-reference`. */
  readonly code?: string;
  readonly subject?: Problem["subject"];
  /** An error, unless it says otherwise. */
  readonly severity?: "warning";
  /** As in `ReferenceProblem`. */
  readonly isOmission?: boolean;
  readonly unread?: string;
}

export function problemOf({ element, ...rest }: Fault): ReferenceProblem {
  return { ...element.place, severity: "error", source: "reference", code: "bad-reference", ...rest };
}

/** What a reference comes to that fails. */
export const faultAt = (
  element: SourceElement,
  message: string,
  code?: string,
): { faults: readonly Fault[] } => ({
  faults: [{ element, message, ...(code && { code }) }],
});

export const warningAt = (element: SourceElement, message: string, code = "likely-mistake"): Fault => ({
  element,
  code,
  message,
  severity: "warning",
});

/** The standard allows it, so a check only warns. But the output would lack something, so publishing fails. */
export const omissionAt = (element: SourceElement, message: string): Fault => ({
  ...warningAt(element, message, "not-published"),
  isOmission: true,
});

/** A reference to `name` that leads back to itself, or else one too many within others. */
export const endlessAt = (element: SourceElement, name: string, isCycle: boolean): Fault => ({
  element,
  code: isCycle ? "circular-reference" : "limit",
  message: isCycle
    ? `The reference to "${name}" makes a cycle: it leads back here.`
    : `The reference to "${name}" goes past the limit of ${DEPTH_LIMIT} levels of references.`,
});

/** Each once, in the order of file, line and column. Of two that read the same, the later counts. */
export function inOrder(problems: Iterable<ReferenceProblem>): ReferenceProblem[] {
  const byPlace = (a: ReferenceProblem, b: ReferenceProblem): number =>
    a.url === b.url ? a.line - b.line || a.column - b.column : a.url < b.url ? -1 : 1;
  return [...new Map([...problems].map((problem) => [problemKey(problem), problem])).values()].sort(byPlace);
}

export const problemKey = ({ url, line, column, message }: ReferenceProblem): string =>
  `${url} ${line} ${column} ${message}`;
