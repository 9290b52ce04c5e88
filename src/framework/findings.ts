/** The problems of several publications, each once. One that not all of them have says which do. */
import { type ConditionSet, problemKey, type ReferenceProblem } from "../assembly/index.ts";
import { fileNameOf } from "../base/index.ts";

/** What a problem was found in. */
export interface Circumstances {
  /** The URL of a map or book. */
  readonly root?: string;
  readonly set?: ConditionSet;
}

interface Finding {
  readonly problem: ReferenceProblem;
  readonly roots: Set<string>;
  readonly sets: Set<ConditionSet>;
}

export class Findings {
  private readonly found = new Map<string, Finding>();
  /** By a file's URL. */
  private readonly rootsHolding = new Map<string, Set<string>>();

  constructor(private readonly setCount: number) {}

  add(problems: readonly ReferenceProblem[], { root, set }: Circumstances = {}): void {
    for (const problem of problems) {
      const key = problemKey(problem);
      const { roots, sets } = this.found.get(key) ?? {
        roots: new Set<string>(),
        sets: new Set<ConditionSet>(),
      };
      this.found.set(key, {
        problem,
        roots: root ? roots.add(root) : roots,
        sets: set ? sets.add(set) : sets,
      });
    }
  }

  noteHolder(url: string, root: string): void {
    this.rootsHolding.set(url, (this.rootsHolding.get(url) ?? new Set<string>()).add(root));
  }

  get problems(): ReferenceProblem[] {
    return Array.from(this.found.values(), ({ problem, roots, sets }) => {
      const inSome = remark("In", [...roots].map(fileNameOf), this.rootsHolding.get(problem.url)?.size ?? 0);
      const underSome = remark(
        "Under",
        [...sets].map(({ name }) => name),
        this.setCount,
      );
      return { ...problem, message: problem.message + inSome + underSome };
    });
  }
}

const remark = (word: string, names: readonly string[], all: number): string =>
  names.length > 0 && names.length < all ? ` (${word} ${names.join(", ")}.)` : "";
