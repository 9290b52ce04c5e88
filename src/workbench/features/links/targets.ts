/** What the pickers offer. */
import type { OutlineEntry, Publication, SourceElement, Target } from "../../../assembly/index.ts";
import {
  addTo,
  canonicalUrl,
  fileNameOf,
  percentDecoded,
  relativeUrl,
  splitFragment,
} from "../../../base/index.ts";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { titleOf, wordingOf, type Workbench } from "../../services/index.ts";
import { type Growing, type PickerItem, readingEach } from "../../ui/index.ts";

export interface TargetItem extends PickerItem {
  /** For `doc.run`. An element that must first be given an id has none. */
  readonly args?: { readonly href?: string; readonly key?: string };
  readonly element?: SourceElement;
  readonly hasTitle?: boolean;
  /** The key of the topic that an element with no id is in. */
  readonly topicKey?: string;
}

/** Finds the key that names a file's topic. A reference by key outlasts a move of the file. */
function keyFinder(
  publication: Publication,
  from: string,
): (root: SourceElement) => Promise<string | undefined> {
  const entries = (level: readonly OutlineEntry[]): OutlineEntry[] =>
    level.flatMap((entry) => [entry, ...entries(entry.children)]);
  const urls = new Map(entries(publication.outline).map(({ element, url }) => [element, url]));
  const keys = new Map<string | undefined, Target[]>();
  for (const key of publication.keys(from)) addTo(keys, urls.get(key.element), key);
  return async (root) => {
    for (const key of keys.get(root.file.url) ?? [])
      if ((await key.link())?.element === root) return key.reference;
    return undefined;
  };
}

/**
 * For a link, whatever has a title or an id in the publication; for reuse, whatever has an id in the project.
 * Those of the document come first. Without a map, links lead anywhere in the project.
 */
export async function targetsFor(
  wb: Workbench,
  purpose: "link" | "reuse",
  doc: TagwrightDocument,
  publication: Publication,
): Promise<Growing<TargetItem>> {
  const from = canonicalUrl(doc.url);
  const { vocabulary } = publication;
  const isOneSpace = vocabulary.sharesIds && purpose === "link";
  const others = !isOneSpace && (purpose === "reuse" || !publication.isWhole) ? await wb.project.urls() : [];
  const all = [from, ...publication.members, ...others.map(canonicalUrl)];
  const urls = [...new Set(all)].filter((url) => url === from || !vocabulary.rootNames?.test(url));
  const keyOf = keyFinder(publication, from);
  const isWantedUnnamed = (element: SourceElement): boolean =>
    purpose === "link"
      ? vocabulary.markup.titles?.of(element) !== undefined
      : vocabulary.sharesIds && !element.parent;

  async function itemsIn(url: string): Promise<TargetItem[]> {
    const { root } = await publication.file(url);
    const path = relativeUrl(url, from);
    const named = new Map((await publication.ids(url, from)).map((target) => [target.element, target]));
    const fileKey = url === from ? undefined : await keyOf(root);

    async function itemFor(element: SourceElement): Promise<TargetItem> {
      const target = named.get(element);
      const title = (await target?.title()) ?? (await titleOf(element, publication));
      const label = title ?? ((await wordingOf(element, publication)) || describe(element));
      const item = { label, element, hasTitle: !!title };
      const detail = (address: string): string => `${element.name} · ${address}`;
      if (element === root && fileKey)
        return { ...item, detail: detail(`[${fileKey}]`), args: { key: fileKey } };
      if (!target && element === root && !isOneSpace && url !== from)
        return { ...item, detail: detail(percentDecoded(path)), args: { href: path } };
      if (!target) {
        const topicKey = isInNestedTopic(element, named) ? undefined : fileKey;
        return {
          ...item,
          detail: detail(`in ${percentDecoded(relativeUrl(element.origin.url, from))}`),
          topicKey,
        };
      }
      const { name, reference } = target;
      if (fileKey && reference.endsWith(`#${root.id}/${name}`))
        return { ...item, detail: detail(`[${fileKey}/${name}]`), args: { key: `${fileKey}/${name}` } };
      const href = reference.includes("#") ? reference : `${path}#${name}`;
      return { ...item, detail: detail(percentDecoded(isOneSpace ? reference : href)), args: { href } };
    }

    const wanted = root
      .subtree()
      .filter((element) => named.has(element) || (!element.id && isWantedUnnamed(element)));
    const items: TargetItem[] = [];
    for (const element of wanted) items.push(await itemFor(element));
    return items;
  }

  // A book's entities are read with the file that holds them.
  const held = new Set(isOneSpace ? entityFilesOf(publication) : []);
  const files = urls.filter((url) => !held.has(url));
  return wb.referenceCache.readingFiles(
    files,
    readingEach(files, () => [], itemsIn),
  );
}

function entityFilesOf({ root }: Publication): string[] {
  return [...root.type.dtd.entityFiles.values()].flatMap((file) =>
    "text" in file ? canonicalUrl(file.url) : [],
  );
}

/** An element that is addressed by its id alone is a topic, and a key reaches only into the topic that it names. */
function isInNestedTopic(
  element: SourceElement,
  named: ReadonlyMap<SourceElement, { reference: string }>,
): boolean {
  const isTopic = (each: SourceElement): boolean =>
    named.has(each) && !splitFragment(named.get(each)!.reference)[1]?.includes("/");
  return element.closest(isTopic)?.parent !== undefined;
}

/** For an element with no words, such as a picture: what it leads to, or else its id. */
function describe(element: SourceElement): string {
  const pointer = element
    .subtree()
    .flatMap(({ tag }) => tag.attributes)
    .find(({ name }) => /(ref|src)$/.test(name));
  return pointer ? fileNameOf(pointer.value) : (element.id ?? fileNameOf(element.file.url));
}
