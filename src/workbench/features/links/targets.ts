/** What the pickers of links and of reuse offer. Most of a large project is listed from its index, and never read. */
import type {
  OutlineEntry,
  Publication,
  SourceElement,
  SourceNode,
  Target,
} from "../../../assembly/index.ts";
import {
  addTo,
  canonicalUrl,
  fileNameOf,
  percentDecoded,
  relativeUrl,
  splitFragment,
} from "../../../base/index.ts";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { documentNames } from "../../../framework/index.ts";
import type { IndexedTarget } from "../../../project-index/index.ts";
import { canonicalFileUrl, editableOf, titleOf, wordingOf, type Workbench } from "../../services/index.ts";
import { type Growing, type PickerItem, readingEach } from "../../ui/index.ts";

export interface TargetItem extends PickerItem {
  /** For `doc.run`. An element that must first be given an id has none. */
  readonly args?: { readonly href?: string; readonly key?: string };
  readonly element?: SourceElement;
  /** The key of the topic that an element with no id is in. */
  readonly topicKey?: string;
}

type ReadItem = TargetItem & { readonly element: SourceElement; readonly hasTitle: boolean };

/** An element, whose file may not have been read yet. */
export interface ListedTarget
  extends PickerItem, Pick<IndexedTarget, "name" | "hasTitle" | "isRoot" | "isFollowed"> {
  readonly url: string;
  /** Rejects if it is not there after all. */
  read(): Promise<TargetItem>;
}

/** So many of the nearest files are read in any case, which shows each target just as a reference will reach it. */
const ALWAYS_READ = 200;

/** The keys that lead to each file, by its URL. A reference by key outlasts a move of the file. */
function keysByFile(publication: Publication, from: string): Map<string | undefined, Target[]> {
  const entries = (level: readonly OutlineEntry[]): OutlineEntry[] =>
    level.flatMap((entry) => [entry, ...entries(entry.children)]);
  const urls = new Map(entries(publication.outline).map(({ element, url }) => [element, url]));
  const keys = new Map<string | undefined, Target[]>();
  for (const key of publication.keys(from)) addTo(keys, urls.get(key.element), key);
  return keys;
}

/** By URL, for each of the project's documents. Null for one that is open, or of which the index cannot tell. */
async function indexedTargets(wb: Workbench): Promise<Map<string, readonly IndexedTarget[] | null>> {
  const [all, isDocument] = await Promise.all([
    wb.project.askIndex({ kind: "targets" }),
    documentNames(wb.project.load),
  ]);
  for (const tab of wb.state.tabs) if (editableOf(tab) && all.has(tab.path)) all.set(tab.path, null);
  return new Map(
    [...all].flatMap(([path, targets]) => (isDocument.test(path) ? [[canonicalFileUrl(path), targets]] : [])),
  );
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
): Promise<Growing<ListedTarget>> {
  const from = canonicalUrl(doc.url);
  const { vocabulary } = publication;
  const isOneSpace = vocabulary.sharesIds && purpose === "link";
  const { members, isWhole } = publication;
  const spansProject = !isOneSpace && (purpose === "reuse" || !isWhole);
  const indexed =
    spansProject || (!isOneSpace && members.length > ALWAYS_READ) ? await indexedTargets(wb) : undefined;
  const all = [from, ...members, ...(spansProject ? indexed!.keys() : [])];
  const urls = [...new Set(all)].filter((url) => url === from || !vocabulary.rootNames?.test(url));
  const keys = keysByFile(publication, from);
  const isWantedUnnamed = (element: SourceElement): boolean =>
    purpose === "link"
      ? vocabulary.markup.titles?.of(element) !== undefined
      : vocabulary.sharesIds && !element.parent;

  async function keyOf(root: SourceElement): Promise<string | undefined> {
    for (const key of keys.get(root.file.url) ?? [])
      if ((await key.link())?.element === root) return key.reference;
    return undefined;
  }

  async function itemsIn(url: string): Promise<ReadItem[]> {
    const { root } = await publication.file(url);
    const path = relativeUrl(url, from);
    const named = new Map((await publication.ids(url, from)).map((target) => [target.element, target]));
    const fileKey = url === from ? undefined : await keyOf(root);

    async function itemFor(element: SourceElement): Promise<ReadItem> {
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
    const items: ReadItem[] = [];
    for (const element of wanted) items.push(await itemFor(element));
    return items;
  }

  const listed = async (url: string): Promise<ListedTarget[]> =>
    (await itemsIn(url)).map((item) => {
      const { file, name, parent, at } = item.element;
      const isFollowed = purpose === "reuse" && (parent?.children.findLast(hasId)?.at ?? at) > at;
      return { ...item, url: file.url, name, isRoot: !parent, isFollowed, read: async () => item };
    });

  function unread(url: string): ListedTarget[] {
    const targets = indexed?.get(url) ?? [];
    const [path, key] = [percentDecoded(relativeUrl(url, from)), keys.get(url)?.[0]?.reference];
    return targets
      .filter(({ id }) => id || purpose === "link")
      .map((target) => {
        const { at, name, id, isRoot, label } = target;
        const address = isRoot && key ? `[${key}]` : id ? `${path}#${id}` : `in ${path}`;
        async function read(): Promise<TargetItem> {
          const found = (await itemsIn(url)).find(({ element }) => element.at === at && element.id === id);
          if (found) return found;
          wb.references.changed(url);
          throw new Error(`${fileNameOf(url)} has changed. Try again.`);
        }
        let reading: Promise<TargetItem> | undefined;
        return {
          ...target,
          url,
          label: label || id!,
          detail: `${name} · ${address}`,
          read: () => (reading ??= read()),
        };
      });
  }

  /** A vocabulary may have titles by other names, and lets a whole file be reused if its ids are shared. */
  function needsReading(url: string, index: number): boolean {
    const targets = indexed?.get(url);
    if (!targets || index < ALWAYS_READ || vocabulary.sharesIds) return true;
    return (
      purpose === "link" &&
      (!targets[0]?.isRoot || !targets[0].hasTitle || targets.some(({ isUnsure }) => isUnsure))
    );
  }

  // A book's entities are read with the file that holds them.
  const held = new Set(isOneSpace ? entityFilesOf(publication) : []);
  const files = urls.filter((url) => !held.has(url));
  return wb.referenceCache.readingFiles(
    files.filter(needsReading),
    readingEach(files, unread, listed, needsReading),
  );
}

const hasId = (node: SourceNode): node is SourceElement => typeof node !== "string" && !!node.id;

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
