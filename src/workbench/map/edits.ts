/** The Map panel's edits. */
import type { MapMarkup, SourceElement } from "../../assembly/index.ts";
import { fileNameOf, relativeUrl } from "../../base/index.ts";
import type { Outcome, TagwrightDocument } from "../../edit/index.ts";
import { elementOf, moveEntry as moveInDocument } from "../../features/links/index.ts";
import { type AuthorNode, toOffset } from "../../model/index.ts";
import { askText, showPicker } from "../controls/index.ts";
import { askForNewFile, openNewFile } from "../file-actions/new-file.tsx";
import { type FileItem, titledFiles } from "../file-actions/quick-open.tsx";
import { folderOf } from "../files/file-kind.ts";
import { fileUrl, pathOfUrl } from "../files/project.ts";
import { type Change, changeFile } from "../linking/file-edits.ts";
import { outsideItem } from "../linking/pickers.tsx";
import { projectUrls } from "../linking/project.ts";
import type { TargetItem } from "../linking/targets.ts";
import type { Side } from "../panels/outline/drop.ts";
import { noteChange } from "./history.ts";

const CHANGED = "The map has changed. Try again.";

/** Selects the element, and then makes the change. */
export function changeAt(
  source: SourceElement,
  change: (doc: TagwrightDocument, node: AuthorNode) => ReturnType<Change>,
): Promise<Outcome> {
  const { url } = source.file;
  return changeFile(url, async (doc) => {
    const element = elementOf(doc.editor, source);
    if (!element) return CHANGED;
    const before = doc.toXml();
    doc.select(toOffset(element.end), toOffset(element.pos));
    const refusal = await change(doc, doc.editor.nodes.nodeFor(element));
    noteChange({ url, before, after: doc.toXml() });
    return refusal;
  });
}

export const insertAt = (at: SourceElement, where: Side, args: object): Promise<Outcome> =>
  changeAt(at, (doc) => doc.run("map.insert", { ...args, where }));

export async function addNewTopic(
  at: SourceElement,
  where: Side,
  markup: MapMarkup,
  near = at.file.url,
): Promise<Outcome> {
  const path = await askForNewFile(folderOf(pathOfUrl(near) ?? ""), {
    name: "topic",
    accepts: markup.isTopicTemplate,
  });
  if (path === undefined) return undefined;
  const refusal = await insertAt(at, where, { href: relativeUrl(fileUrl(path), at.file.url) });
  await openNewFile(path);
  return refusal;
}

export async function addExistingTopic(at: SourceElement, where: Side): Promise<Outcome> {
  const paths = projectUrls().then((urls) =>
    urls.filter((url) => url !== at.file.url).map((url) => pathOfUrl(url)!),
  );
  const chosen = await showPicker<FileItem | TargetItem>({
    title: "Add a topic, a map or a web address",
    items: titledFiles(paths),
    itemForText: outsideItem,
  });
  if (!chosen) return undefined;
  return insertAt(
    at,
    where,
    "path" in chosen ? { href: relativeUrl(fileUrl(chosen.path), at.file.url) } : chosen.args!,
  );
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
    return target ? moveInDocument(doc, node.cursor, target, side) : CHANGED;
  });
}
