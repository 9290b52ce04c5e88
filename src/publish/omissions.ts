/** What could not be published, each with its file and line. Any of them gives exit status 1. */
import { problemKey, type ReferenceProblem } from "../references/index.ts";
import type { Manuscript } from "./manuscript.ts";

/** Those of reading and those of writing, each once. Ask after the output is made. */
export function problemsOf({ problems, structure }: Manuscript): ReferenceProblem[] {
  const all = [...problems, ...structure.root.part.omissions];
  return [...new Map(all.map((problem) => [problemKey(problem), problem])).values()];
}
