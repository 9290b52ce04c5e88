import { useEffect } from "react";
import type { TagwrightDocument } from "../../edit/index.ts";
import { useRevision } from "../hooks.ts";
import { scheduleRevision } from "../revision.ts";
import type { Problem } from "./problems.ts";

/**
 * Keeps the document under validation, and renders the component again as `useRevision` does and when
 * a check ends. Problems move with every key, so they too wait for the frame.
 */
export function useProblems(doc: TagwrightDocument): readonly Problem[] {
  useRevision();
  useEffect(() => doc.validation.subscribe(scheduleRevision), [doc]);
  return doc.validation.problems;
}

const checked = new WeakSet<TagwrightDocument>();

/** Once it is true it stays so, or "Checking…" would flash at every word. */
export function hasBeenChecked(doc: TagwrightDocument): boolean {
  if (doc.validation.isCurrent) checked.add(doc);
  return checked.has(doc);
}
