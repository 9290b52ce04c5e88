/** The Map panel's edits. Its undo and redo take back only these, and never an edit made elsewhere. */
import type { MapMarkup, Publication, SourceElement } from "../../../assembly/index.ts";
import { fileNameOf, Queue, relativeUrl } from "../../../base/index.ts";
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import { elementOf, moveEntry as moveInDocument } from "../../../features/links/index.ts";
import { type AuthorNode, toOffset } from "../../../model/index.ts";
import {
  fileUrl,
  folderOf,
  pathOfUrl,
  perWorkbench,
  type Side,
  type Workbench,
} from "../../services/index.ts";
import { askText, showPicker } from "../../ui/index.ts";
import { askForNewFile, type FileItem, openNewFile, titledFiles } from "../files/index.tsx";
import { type Change, changeFile, fileChanges, outsideItem, type TargetItem } from "../links/index.tsx";

const CHANGED = "The map has changed. Try again.";

/** Selects the element, and then makes the change. */
export function changeAt(
  wb: Workbench,
  source: SourceElement,
  change: (doc: TagwrightDocument, node: AuthorNode) => ReturnType<Change>,
): Promise<Outcome> {
  const { url } = source.file;
  return changeFile(wb, url, async (doc) => {
    const element = elementOf(doc.editor, source);
    if (!element) return CHANGED;
    const before = doc.version;
    doc.select(toOffset(element.end), toOffset(element.pos));
    const refusal = await change(doc, doc.nodeFor(element));
    noteChange(wb, { url, before, after: doc.version });
    return refusal;
  });
}

export const insertAt = (wb: Workbench, at: SourceElement, where: Side, args: object): Promise<Outcome> =>
  changeAt(wb, at, (doc) => doc.run("map.insert", { ...args, where }));

export async function addNewTopic(
  wb: Workbench,
  at: SourceElement,
  where: Side,
  markup: MapMarkup,
  near = at.file.url,
): Promise<Outcome> {
  const path = await askForNewFile(wb, folderOf(pathOfUrl(near) ?? ""), {
    name: "topic",
    accepts: markup.isTopicTemplate,
  });
  if (path === undefined) return undefined;
  const refusal = await insertAt(wb, at, where, { href: relativeUrl(fileUrl(path), at.file.url) });
  await openNewFile(wb, path);
  return refusal;
}

export async function addExistingTopic(wb: Workbench, at: SourceElement, where: Side): Promise<Outcome> {
  const paths = wb.project
    .urls()
    .then((urls) => urls.filter((url) => url !== at.file.url).map((url) => pathOfUrl(url)!));
  const chosen = await showPicker<FileItem | TargetItem>(wb, {
    title: "Add a topic, a map or a web address",
    items: titledFiles(wb, paths),
    itemForText: outsideItem,
  });
  if (!chosen) return undefined;
  return insertAt(
    wb,
    at,
    where,
    "path" in chosen ? { href: relativeUrl(fileUrl(chosen.path), at.file.url) } : chosen.args!,
  );
}

export async function addHeading(wb: Workbench, at: SourceElement, where: Side): Promise<void> {
  await askText(wb, {
    title: "Add a heading",
    label: "Title",
    submit: "Add",
    accept: (title) => (title.trim() ? insertAt(wb, at, where, { title }) : "Give the heading a title."),
  });
}

export const removeEntry = (wb: Workbench, source: SourceElement): Promise<Outcome> =>
  changeAt(wb, source, (doc, node) => doc.structure.delete([node]));

export async function moveEntry(
  wb: Workbench,
  source: SourceElement,
  to: SourceElement,
  side: Side,
): Promise<Outcome> {
  if (source.file !== to.file)
    return `An entry moves within its own map, which is ${fileNameOf(source.file.url)}.`;
  return changeAt(wb, source, (doc, node) => {
    const target = elementOf(doc.editor, to);
    return target ? moveInDocument(doc, node.cursor, target, side) : CHANGED;
  });
}

/** A map's content on either side of a change. */
interface MapChange {
  readonly url: string;
  readonly before: TagwrightDocument["version"];
  readonly after: TagwrightDocument["version"];
}

/** The latest last. */
const historyOf = perWorkbench(() => ({
  done: [] as MapChange[],
  undone: [] as MapChange[],
  steps: new Queue(),
}));

function noteChange(wb: Workbench, change: MapChange): void {
  if (change.before.eq(change.after)) return;
  const { done, undone } = historyOf(wb);
  done.push(change);
  undone.length = 0;
}

/** Only changes to the maps that the panel now shows count. */
export function travel(
  wb: Workbench,
  direction: "undo" | "redo",
  publication: Publication,
): Promise<Outcome> {
  const { done, undone, steps } = historyOf(wb);
  const [from, to] = direction === "undo" ? [done, undone] : [undone, done];
  async function step(): Promise<Outcome> {
    await fileChanges(wb).drained;
    const change = from.findLast(({ url }) => publication.has(url));
    if (!change) return `There is no change of the map to ${direction}.`;
    return changeFile(wb, change.url, (doc) => {
      if (!retrace(doc, direction, change))
        return `${fileNameOf(change.url)} has been edited or closed since. Use ${direction} in its own tab.`;
      to.push(...from.splice(from.indexOf(change), 1));
      return undefined;
    });
  }
  return steps.run(step);
}

/** Takes the document's next step in its history if that is this very change. */
function retrace(doc: TagwrightDocument, direction: "undo" | "redo", { before, after }: MapChange): boolean {
  const [start, goal] = direction === "undo" ? [after, before] : [before, after];
  if (!doc.version.eq(start) || !doc[direction]()) return false;
  if (doc.version.eq(goal)) return true;
  doc[direction === "undo" ? "redo" : "undo"]();
  return false;
}
