/** The Map panel's edits. Each is made in the map's own document, which opens in a tab behind the others. */
import { elementOf, type Outcome, type TagwrightDocument } from "../../editing/index.ts";
import { type AuthorNode, toOffset } from "../../model/index.ts";
import { fileNameOf, relativeUrl, type SourceElement } from "../../references/index.ts";
import { askText, showPicker } from "../controls/index.ts";
import { askForNewFile, openNewFile } from "../file-actions/new-file.tsx";
import { folderOf } from "../files/file-kind.ts";
import { displayUrl, fileUrl, pathOfUrl } from "../files/project.ts";
import { saveFile } from "../files/save.ts";
import { openBehind } from "../files/tabs.ts";
import { offsetBeside, type Side } from "../panels/outline/drop.ts";
import { projectUrls, references } from "../linking/project.ts";
import { activeDocument } from "../store.ts";
import { holdsUnsavedWork } from "../tab.ts";

type Change = (doc: TagwrightDocument) => Outcome | Promise<Outcome>;

/** The maps that the panel has changed, the latest last. */
const edited: string[] = [];
const undone: string[] = [];

/** A map with no unsaved edits of its own is saved at once, so that the panel and the disk agree. */
async function changeFile(url: string, change: Change): Promise<Outcome> {
  const path = pathOfUrl(url);
  const tab = path === undefined ? undefined : await openBehind(path);
  if (tab?.content.kind !== "document")
    return `${fileNameOf(url)} must be open as a styled page to be changed here.`;
  const { doc, view } = tab.content;
  const wasSaved = !holdsUnsavedWork(tab);
  doc.references.attach();
  if (activeDocument() !== tab.content) doc.references.rest();
  view.focusOnSelect = false;
  try {
    const refusal = await change(doc);
    if (refusal) return refusal;
  } finally {
    view.focusOnSelect = true;
  }
  references.refresh();
  return !wasSaved || (await saveFile(tab.file))
    ? undefined
    : `${fileNameOf(url)} could not be saved. Its tab says why.`;
}

const CHANGED = "The map has changed. Try again.";

/** Selects the element, and then makes the change. */
export async function changeAt(
  source: SourceElement,
  change: (doc: TagwrightDocument, node: AuthorNode) => ReturnType<Change>,
): Promise<Outcome> {
  const refusal = await changeFile(source.file.url, (doc) => {
    const element = elementOf(doc.editor, source);
    if (!element) return CHANGED;
    doc.select(toOffset(element.end), toOffset(element.pos));
    return change(doc, doc.editor.nodes.nodeFor(element));
  });
  if (refusal) return refusal;
  edited.push(source.file.url);
  undone.length = 0;
  return undefined;
}

export async function travel(direction: "undo" | "redo"): Promise<Outcome> {
  const [from, to] = direction === "undo" ? [edited, undone] : [undone, edited];
  const url = from.pop();
  if (!url) return `There is no change of the map to ${direction}.`;
  to.push(url);
  return changeFile(url, (doc) =>
    doc[direction]() ? undefined : `There is no change of the map to ${direction}.`,
  );
}

export const insertAt = (at: SourceElement, where: Side, args: object): Promise<Outcome> =>
  changeAt(at, (doc) => doc.run("map.insert", { ...args, where }));

export async function addNewTopic(at: SourceElement, where: Side, near = at.file.url): Promise<Outcome> {
  const path = await askForNewFile(folderOf(pathOfUrl(near) ?? ""));
  if (path === undefined) return undefined;
  const refusal = await insertAt(at, where, { href: relativeUrl(fileUrl(path), at.file.url) });
  await openNewFile(path);
  return refusal;
}

export async function addExistingTopic(at: SourceElement, where: Side): Promise<Outcome> {
  const items = projectUrls().then((urls) =>
    urls
      .filter((url) => url !== at.file.url)
      .map((url) => ({
        label: fileNameOf(url),
        detail: folderOf(displayUrl(url)),
        href: relativeUrl(url, at.file.url),
      })),
  );
  const itemForText = (href: string): Awaited<typeof items>[number] | undefined =>
    /^https?:\/\//i.test(href) ? { label: href, detail: "outside address", href } : undefined;
  const chosen = await showPicker({ title: "Add a topic, a map or a web address", items, itemForText });
  return chosen && insertAt(at, where, { href: chosen.href });
}

export async function addHeading(at: SourceElement, where: Side): Promise<void> {
  await askText({
    title: "Add a heading",
    label: "Title",
    submit: "Add",
    accept: (title) => (title.trim() ? insertAt(at, where, { title }) : "Give the heading a title."),
  });
}

export const removeEntry = (source: SourceElement): Promise<Outcome> =>
  changeAt(source, (doc, node) => doc.structure.delete([node]));

export async function moveEntry(source: SourceElement, to: SourceElement, side: Side): Promise<Outcome> {
  if (source.file !== to.file)
    return `An entry moves within its own map, which is ${fileNameOf(source.file.url)}.`;
  return changeAt(source, (doc, node) => {
    const target = elementOf(doc.editor, to);
    return target ? doc.structure.move([node], offsetBeside(target, side)) : CHANGED;
  });
}
