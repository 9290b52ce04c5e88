/** What the pickers offer. */
import type { TagwrightDocument } from "../../editing/index.ts";
import {
  canonicalUrl,
  fileNameOf,
  type OutlineEntry,
  type Publication,
  relativeUrl,
  type SourceElement,
  type SourceNode,
  type Target,
} from "../../references/index.ts";
import type { PickerItem } from "../controls/index.ts";
import { projectUrls } from "./project.ts";

export interface TargetItem extends PickerItem {
  /** For `doc.run`. */
  readonly args: { readonly href?: string; readonly key?: string };
  readonly element?: SourceElement;
  readonly hasTitle?: boolean;
}

/** Beyond these, a file is offered by its name alone, unread. */
const MOST_FILES_READ = 600;
const LABEL_LENGTH = 56;

function wordsOf(element: SourceElement): string {
  let text = "";
  const gather = (node: SourceNode): void => {
    if (typeof node === "string") text += node.replace(/\s+/g, " ");
    else for (const child of node.children) if (text.length < LABEL_LENGTH) gather(child);
  };
  gather(element);
  return text.trim().slice(0, LABEL_LENGTH);
}

/** For each topic that a key names, that key. A reference by key outlasts a move of the file. */
async function keysOfTopics(
  publication: Publication,
  from: string,
  urls: ReadonlySet<string>,
): Promise<Map<SourceElement, string>> {
  const entries = (level: readonly OutlineEntry[]): OutlineEntry[] =>
    level.flatMap((entry) => [entry, ...entries(entry.children)]);
  const naming = new Set(
    entries(publication.outline).flatMap(({ element, url = "" }) => (urls.has(url) ? element : [])),
  );
  const keys = publication.keys(from).filter(({ element }) => naming.has(element));
  const links = await Promise.all(keys.map((key) => key.link()));
  const pairs = keys.flatMap(({ reference }, index) =>
    links[index]?.element ? [[links[index].element, reference] as const] : [],
  );
  return new Map(pairs.reverse());
}

/** Every element with an id in the publication, those of the document first. Without a map, those of the project. */
export async function elementItems(
  doc: TagwrightDocument,
  publication: Publication,
  scope: "publication" | "project",
): Promise<TargetItem[]> {
  const from = canonicalUrl(doc.url);
  const { vocabulary } = publication;
  const isOneFile = vocabulary.sharesIds && scope === "publication";
  const others = scope === "project" || !publication.isWhole ? await projectUrls() : [];
  const all = isOneFile
    ? [publication.root.url]
    : [from, ...publication.members, ...others.map(canonicalUrl)];
  const urls = [...new Set(all)].filter((url) => url === from || !vocabulary.rootNames?.test(url));
  const read = urls.slice(0, MOST_FILES_READ);
  const keys = await keysOfTopics(publication, from, new Set(read));

  async function itemFor(target: Target): Promise<TargetItem> {
    const { element, name, reference } = target;
    const title = await target.title();
    const { root, url } = element.file;
    const topicKey =
      url !== from && (element === root || reference.endsWith(`#${root.id}/${name}`)) && keys.get(root);
    const key = topicKey && (element === root ? topicKey : `${topicKey}/${name}`);
    const href = reference.includes("#") ? reference : `${relativeUrl(url, from)}#${name}`;
    const detail = `${element.name} · ${key ? `[${key}]` : decodeURI(isOneFile ? reference : href)}`;
    return {
      label: title ?? (wordsOf(element) || name),
      detail,
      args: key ? { key } : { href },
      element,
      hasTitle: !!title,
    };
  }

  const targets = await Promise.all(read.map((url) => publication.ids(url, from).catch(() => [])));
  const distinct = new Map(targets.flat().map((target) => [target.element, target]));
  const unread = urls.slice(MOST_FILES_READ).map((url) => fileItem(url, from));
  return [...(await Promise.all([...distinct.values()].map(itemFor))), ...unread];
}

export function fileItem(url: string, from: string): TargetItem {
  const href = relativeUrl(url, from);
  return { label: fileNameOf(url), detail: decodeURI(href), args: { href } };
}
