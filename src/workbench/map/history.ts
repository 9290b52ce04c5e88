/** Undo and redo in the Map panel. They take back the panel's own changes, and never an edit made elsewhere. */
import type { Publication } from "../../assembly/index.ts";
import { fileNameOf } from "../../base/index.ts";
import type { Outcome, TagwrightDocument } from "../../edit/index.ts";
import { changeFile, changesMade } from "../linking/file-edits.ts";

/** A map's text on either side of a change. */
interface MapChange {
  readonly url: string;
  readonly before: string;
  readonly after: string;
}

/** The latest last. */
const done: MapChange[] = [];
const undone: MapChange[] = [];

export function noteChange(change: MapChange): void {
  if (change.before === change.after) return;
  done.push(change);
  undone.length = 0;
}

let travelling: Promise<unknown> = Promise.resolve();

/** Only changes to the maps that the panel now shows count. */
export function travel(direction: "undo" | "redo", publication: Publication): Promise<Outcome> {
  const [from, to] = direction === "undo" ? [done, undone] : [undone, done];
  async function step(): Promise<Outcome> {
    await changesMade();
    const change = from.findLast(({ url }) => publication.has(url));
    if (!change) return `There is no change of the map to ${direction}.`;
    return changeFile(change.url, (doc) => {
      if (!retrace(doc, direction, change))
        return `${fileNameOf(change.url)} has been edited or closed since. Use ${direction} in its own tab.`;
      to.push(...from.splice(from.indexOf(change), 1));
      return undefined;
    });
  }
  const outcome = travelling.then(step);
  travelling = outcome.catch(() => undefined);
  return outcome;
}

/** Takes the document's next step in its history if that is this very change. */
function retrace(doc: TagwrightDocument, direction: "undo" | "redo", { before, after }: MapChange): boolean {
  const [start, goal] = direction === "undo" ? [after, before] : [before, after];
  if (doc.toXml() !== start || !doc[direction]()) return false;
  if (doc.toXml() === goal) return true;
  doc[direction === "undo" ? "redo" : "undo"]();
  return false;
}
