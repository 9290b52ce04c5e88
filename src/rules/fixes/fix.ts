import type { Question } from "../../edit/index.ts";
import type { XPathNode } from "../../query/index.ts";
import type { TreeChanges } from "../../patch/index.ts";

/** Gives the changes to the tree that a node is in. A fix may reach several files. */
export type ChangesOf = (node: XPathNode) => TreeChanges;

/** One way to put a problem right. It speaks of the tree that the problem was found in. */
export interface Fix {
  readonly title: string;
  readonly description?: string;
  readonly questions: readonly Question[];
  /** It may be applied with nobody looking: it is the problem's default or only fix, and has no questions. */
  readonly isAutomatic: boolean;
  /** `answers` are for the questions, in their order. It may throw `NotReadYet`, and is then called afresh. */
  make(changesOf: ChangesOf, answers: readonly string[]): void;
}

/** A fix is faulty, or cannot be made with these answers. The message is for the user. */
export class FixError extends Error {
  override readonly name = "FixError";
}

export const question = (
  message: string,
  defaultValue?: string,
  values: readonly string[] = [],
): Question => ({
  message,
  kind: values.length > 0 ? "list" : "text",
  choices: values.map((value) => ({ value, label: value })),
  defaultValue: defaultValue ?? values[0],
});
