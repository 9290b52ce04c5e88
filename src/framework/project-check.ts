import { isAboutRootName, isMissingIdAmong } from "../grammar/index.ts";
import {
  addTo,
  canonicalUrl,
  problemKey,
  type Publication,
  type ReferenceProblem,
  type References,
} from "../references/index.ts";
import type { Problem } from "../xml/index.ts";
import type { ResolveOptions } from "./resolve.ts";
import { validateDocument } from "./validate.ts";

/**
 * The references of some files, each followed in the context of the maps and books among them. It
 * joins what it finds with what validating one file alone finds.
 */
export class ProjectCheck {
  private readonly named: ReadonlySet<string>;
  private readonly broken = new Map<string, ReferenceProblem[]>();
  /** The files of maps and books, each with its publication. */
  private readonly parts = new Map<string, { text: string; publication: Publication }>();

  private constructor(urls: readonly string[]) {
    this.named = new Set(urls.map(canonicalUrl));
  }

  /** `referring` are those of `urls` that may hold references. The others are read only if one leads there. */
  static async of(references: References, urls: readonly string[], referring = urls): Promise<ProjectCheck> {
    const check = new ProjectCheck(urls);
    const distinct = new Map<string, ReferenceProblem>();
    for (const publication of await references.cover(referring)) {
      const { problems, uses } = await publication.survey();
      for (const problem of problems) distinct.set(problemKey(problem), problem);
      if (!publication.isWhole) continue;
      for (const { url, text } of uses.keys()) check.parts.set(url, { text, publication });
    }
    for (const problem of distinct.values()) addTo(check.broken, problem.url, problem);
    return check;
  }

  /** The other files that belong to a map or book, or that hold a broken reference. */
  get reached(): string[] {
    const urls = new Set([...this.parts.keys(), ...this.broken.keys()]);
    return [...urls].filter((url) => !this.named.has(url)).sort();
  }

  /** All the problems of a named file, in order. `validate` checks it alone. */
  async problemsOf(url: string, validate: () => Promise<readonly Problem[]>): Promise<Problem[]> {
    return this.joined(canonicalUrl(url), await validate());
  }

  /** Those of a file in `reached`. */
  async problemsOfPart(url: string, sources: Pick<ResolveOptions, "load" | "store">): Promise<Problem[]> {
    const text = this.parts.get(url)?.text;
    const own = text === undefined ? [] : await validateDocument(text, { ...sources, url });
    // An included file may hold any element, and the grammar cannot judge some of them out of place.
    return this.joined(
      url,
      own.some(isAboutRootName) ? own.filter(({ source }) => source !== "grammar") : own,
    );
  }

  private async joined(url: string, alone: readonly Problem[]): Promise<Problem[]> {
    const ids =
      alone.some(({ source }) => source === "id") && (await this.parts.get(url)?.publication.referencedIds());
    const own = alone.filter((problem) => !ids || !isMissingIdAmong(problem, ids));
    return [...own, ...(this.broken.get(url) ?? [])]
      .map(({ line, column, severity, source, message }) => ({ line, column, severity, source, message }))
      .sort((a, b) => a.line - b.line || a.column - b.column);
  }
}
