import { useEffect, useReducer } from "react";
import type { TagwrightDocument } from "../../editing/index.ts";
import type { Problem } from "./problems.ts";

/** Keeps the document under validation, and renders the component again when a check ends. */
export function useProblems(doc: TagwrightDocument): readonly Problem[] {
  const [, refresh] = useReducer((count: number) => count + 1, 0);
  useEffect(() => doc.validation.subscribe(refresh), [doc]);
  return doc.validation.problems;
}
