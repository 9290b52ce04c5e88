/** What an index can be asked. Each question is answered for each file. */
import type { Outgoing } from "./outgoing.ts";
import type { Summary } from "./summary.ts";
import type { IndexedTarget, IndexedTitle } from "./targets.ts";
import { mayHoldAll, maySpell } from "./words.ts";

export type Question =
  | { readonly kind: "stamp" | "title" | "targets" }
  /** A match holds all the texts of one of the `ways`. */
  | { readonly kind: "text"; readonly ways: readonly (readonly string[])[] }
  /** `name` is that of a file, a folder, an id or a key. */
  | { readonly kind: "references"; readonly name: string };

export interface Answers {
  /** Differs whenever the file's content does. */
  stamp: string;
  title: IndexedTitle;
  targets: readonly IndexedTarget[];
  /** Whether the file may hold a match. */
  text: boolean;
  references: Outgoing & { readonly maySpell: boolean };
}

/** Null where the index cannot tell. */
export type Answer<Asked extends Question = Question> = Answers[Asked["kind"]] | null;

/** The paths of a project's files, and an answer for each. */
export interface Answered {
  readonly paths: readonly string[];
  readonly answers: readonly Answer[];
}

/** Whether a wrong answer could lose something, and not just show an old title. */
export const mustBeSure = ({ kind }: Question): boolean => kind !== "title" && kind !== "targets";

export function answererOf(question: Question): (summary: Summary) => Answer | undefined {
  if (question.kind === "text") {
    const tests = question.ways.map(mayHoldAll);
    return ({ words }) => words && tests.some((test) => test(words));
  }
  if (question.kind === "references") {
    const test = maySpell(question.name);
    return ({ structure }) =>
      structure && {
        ...structure.outgoing,
        maySpell: structure.hasFormerMarkup || test(structure.nameParts),
      };
  }
  return question.kind === "title" ? ({ title }) => title : ({ structure }) => structure?.targets;
}
