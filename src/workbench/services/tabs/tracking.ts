import type { TagwrightDocument } from "../../../edit/index.ts";
import { isWithin, movedPath } from "../files/paths.ts";
import { Stored, stringsIn } from "../stored.ts";
import { perWorkbench, type Workbench } from "../workbench.ts";
import { documentOf, type Tab } from "./tab.ts";

/** Whether changes are tracked belongs to the file, and outlasts its document, its tab, its name and the page. */
class TrackedFiles {
  private stored: Stored | undefined;
  private paths = new Set<string>();

  constructor(private readonly wb: Workbench) {}

  /** To be called before the first file is read. */
  restore(project: string): void {
    this.stored = new Stored(`tagwright.tracking.${project}`, 1);
    this.paths = new Set(stringsIn(this.stored.read().paths));
    this.wb.store.subscribe(this.noteOpenDocuments);
    window.addEventListener("pagehide", this.noteOpenDocuments);
  }

  readonly noteOpenDocuments = (): void => {
    for (const tab of this.wb.state.tabs) {
      const doc = documentOf(tab);
      if (doc) this.set(tab.path, doc.review.tracking);
    }
  };

  has(path: string): boolean {
    this.noteOpenDocuments();
    return this.paths.has(path);
  }

  set(path: string, isOn: boolean): void {
    if (this.paths.has(path) === isOn) return;
    this.paths[isOn ? "add" : "delete"](path);
    // Another page may have noted other files.
    const others = stringsIn(this.stored?.read().paths).filter((each) => each !== path);
    this.stored?.update({ paths: isOn ? [...others, path] : others });
  }

  move(from: string, to: string): void {
    for (const path of [...this.paths].filter((each) => isWithin(each, from))) {
      this.set(path, false);
      this.set(movedPath(path, from, to), true);
    }
  }
}

export const trackedFiles = perWorkbench((wb) => new TrackedFiles(wb));

/** Shown as a page or as source. Edits that it starts in other files are tracked if its own are. */
export function frontDocument(wb: Workbench): TagwrightDocument | undefined {
  const tab = wb.activeTab;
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
export function resumeTracking(wb: Workbench, tab: Tab, { review }: TagwrightDocument): void {
  const before = documentOf(tab)?.review;
  const wasTurnedOff = before?.keepsTracking === true && !before.tracking;
  review.tracking = !wasTurnedOff && (review.tracking || trackedFiles(wb).has(tab.path));
}
