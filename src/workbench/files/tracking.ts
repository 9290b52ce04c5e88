/** Whether changes are tracked belongs to the file, and outlasts its document, its tab, its name and the page. */
import type { TagwrightDocument } from "../../edit/index.ts";
import { activeTab, useWorkbench } from "../store.ts";
import { Stored, stringsIn } from "../stored.ts";
import { documentOf, type Tab } from "../tab.ts";
import { isWithin, movedPath } from "./file-kind.ts";

const VERSION = 1;

let stored: Stored | undefined;
let tracked = new Set<string>();

/** To be called before the first file is read. */
export function rememberTracking(project: string): void {
  stored = new Stored(`tagwright.tracking.${project}`, VERSION);
  tracked = new Set(stringsIn(stored.read().paths));
  useWorkbench.subscribe(noteTracking);
  window.addEventListener("pagehide", noteTracking);
}

/** Takes note of how the open documents stand. */
export function noteTracking(): void {
  for (const tab of useWorkbench.getState().tabs) {
    const doc = documentOf(tab);
    if (doc) setTracked(tab.path, doc.review.tracking);
  }
}

export function isTracked(path: string): boolean {
  noteTracking();
  return tracked.has(path);
}

export function setTracked(path: string, isOn: boolean): void {
  if (tracked.has(path) === isOn) return;
  tracked[isOn ? "add" : "delete"](path);
  // Another page may have noted other files.
  const others = stringsIn(stored?.read().paths).filter((each) => each !== path);
  stored?.update({ paths: isOn ? [...others, path] : others });
}

export function moveTracking(from: string, to: string): void {
  for (const path of [...tracked].filter((each) => isWithin(each, from))) {
    setTracked(path, false);
    setTracked(movedPath(path, from, to), true);
  }
}

/** Shown as a page or as source. Edits that it starts in other files are tracked if its own are. */
export function frontDocument(): TagwrightDocument | undefined {
  const tab = activeTab();
  return tab && documentOf(tab);
}

/** Tracks some edits of `doc` if `front` is tracking, and leaves the document's own setting as it was. */
export async function trackedLike<Result>(
  front: TagwrightDocument | undefined,
  doc: TagwrightDocument | undefined,
  edits: () => Result | Promise<Result>,
): Promise<Result> {
  if (!doc || doc.review.tracking || !front?.review.tracking) return edits();
  const { author } = doc;
  [doc.author, doc.review.tracking] = [front.author, true];
  try {
    return await edits();
  } finally {
    [doc.author, doc.review.tracking] = [author, false];
  }
}

/** For a document that is about to be shown in the tab. */
export function resumeTracking(tab: Tab, { review }: TagwrightDocument): void {
  const before = documentOf(tab)?.review;
  const wasTurnedOff = before?.keepsTracking === true && !before.tracking;
  review.tracking = !wasTurnedOff && (review.tracking || isTracked(tab.path));
}
