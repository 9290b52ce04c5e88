/** Branch filtering: a part of a map is there once for each `ditavalref` that it has. */
import {
  conditionJudge,
  type ConditionRule,
  type Files,
  type Judge,
  problemOf,
  type ProfilingValue,
  type ReferenceProblem,
  type SourceElement,
  type SourceFile,
  Unavailable,
} from "../../../src/assembly/index.ts";
import { isRemote } from "../../../src/base/index.ts";
import { childOf, valueOf } from "./classes.ts";
import { readFilter } from "./ditaval.ts";
import { profiling } from "./profiling.ts";
import { replaces } from "./reuse.ts";
import type { Affixes, SettingChanges } from "./setting.ts";

export class BranchFilters {
  /** Each of these stops all publishing, since the branch would come out unfiltered. */
  readonly refusals: ReferenceProblem[] = [];
  readonly rules: (readonly ConditionRule[])[] = [];
  private readonly judges = new Map<SourceFile, Judge | undefined>();

  constructor(
    private readonly files: Files,
    private readonly controlled: readonly ProfilingValue[],
  ) {}

  get isUsed(): boolean {
    return this.judges.size > 0;
  }

  /** What a `ditavalref` does to its copy of the branch. */
  async changesBy(reference: SourceElement): Promise<SettingChanges> {
    return {
      filter: await this.filterOf(reference),
      fileAffixes: affixesOf(reference, "Resource"),
      scopeAffixes: affixesOf(reference, "Keyscope"),
    };
  }

  private async filterOf(element: SourceElement): Promise<Judge | undefined> {
    const refuse = (message: string): undefined => void this.refusals.push(problemOf({ element, message }));
    const href = valueOf(element, "href");
    if (valueOf(element, "keyref")) return refuse("A filter is named by href, and cannot be named by a key.");
    if (replaces(element.tag)) return refuse("The content reference of this filter leads nowhere.");
    if (href === undefined) return undefined;
    if (isRemote(href)) return refuse(`The filter "${href}" is not a file of the project.`);
    const file = await this.files.xml(href, element.base);
    if (file instanceof Unavailable) return refuse(file.describe(href));
    if (!this.judges.has(file)) {
      const filter = readFilter(file);
      if (!filter) return refuse(`"${href}" is not a filter: its root element must be <val>.`);
      this.refusals.push(...(filter.faults ?? []));
      this.rules.push(filter.rules);
      this.judges.set(file, conditionJudge(filter, profiling, this.controlled));
    }
    return this.judges.get(file);
  }
}

function affixesOf(reference: SourceElement, kind: "Resource" | "Keyscope"): Affixes | undefined {
  const metadata = childOf(reference, "ditavalref-d/ditavalmeta");
  const [prefix = "", suffix = ""] = ["Prefix", "Suffix"].map((side) =>
    childOf(metadata, `ditavalref-d/dvr${kind}${side}`)
      ?.subtree()
      .flatMap(({ children }) => children.filter((child) => typeof child === "string"))
      .join("")
      .trim(),
  );
  return prefix || suffix ? { prefix, suffix } : undefined;
}
