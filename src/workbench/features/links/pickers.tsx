/** The pickers of what to link to or reuse: what they offer, and an excerpt of the highlighted target. */
import { type ReactNode, useMemo } from "react";
import type {
  ExpandedElement,
  Publication,
  SourceElement,
  SourceFile,
  Target,
} from "../../../assembly/index.ts";
import { cached, canonicalUrl, fileNameOf, isRemote, relativeUrl } from "../../../base/index.ts";
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import { elementAtPlaceOf, linkToUnnamed } from "../../../features/links/index.ts";
import { parseDocument } from "../../../framework/index.ts";
import { drawExcerpt } from "../../../view/index.ts";
import {
  createFile,
  type DocumentProps,
  extensionOf,
  kindByName,
  pathOfUrl,
  perWorkbench,
  publicationOf,
  useWorkbench,
  wordingOf,
  type Workbench,
} from "../../services/index.ts";
import { askText, messageOf, showPicker, useAwaited } from "../../ui/index.ts";
import { changeFile } from "./other-files.ts";
import { type ListedTarget, type TargetItem, targetsFor } from "./targets.ts";

/** The picker opens at once, so that what is typed next goes to it and not into the document. */
async function pickTarget(
  wb: Workbench,
  doc: TagwrightDocument,
  title: string,
  purpose: "link" | "reuse",
  arrange: (items: readonly ListedTarget[]) => ListedTarget[],
): Promise<TargetItem | undefined> {
  let publication!: Publication;
  const chosen = await showPicker<ListedTarget | TargetItem>(wb, {
    title,
    async items(show, signal) {
      publication = await publicationOf(wb, doc);
      const read = await targetsFor(wb, purpose, doc, publication);
      return arrange(await read(({ items, progress }) => show({ items: arrange(items), progress }), signal));
    },
    itemForText: purpose === "link" ? outsideItem : undefined,
    preview: (item) =>
      "read" in item ? (
        <TargetPreview target={item} publication={publication} />
      ) : (
        <div className="reference-excerpt" />
      ),
  });
  return chosen && "read" in chosen ? chosen.read() : chosen;
}

function TargetPreview({
  target,
  publication,
}: {
  target: ListedTarget;
  publication: Publication;
}): ReactNode {
  const element = useAwaited(useMemo(() => target.read().catch(() => undefined), [target]))?.element;
  return element ? (
    <Excerpt element={element} publication={publication} />
  ) : (
    <div className="reference-excerpt" />
  );
}

export function outsideItem(text: string): TargetItem | undefined {
  const href = /^www\./i.test(text) ? `https://${text}` : text;
  // A title such as "Note: winds" looks like an address too.
  const isCertain = /^(\w+:\/\/|mailto:)/i.test(href);
  return isRemote(href) ? { label: href, detail: "outside address", args: { href }, isCertain } : undefined;
}

export async function insertLink(wb: Workbench, { doc }: DocumentProps): Promise<Outcome> {
  const chosen = await pickTarget(wb, doc, "Link to a topic, an element or a web address", "link", (items) =>
    items.toSorted((a, b) => Number(!a.hasTitle) - Number(!b.hasTitle)),
  );
  if (!chosen || chosen.args) return chosen && doc.run("link.insert", chosen.args);
  const { label: title, topicKey } = chosen;
  const element = chosen.element!;
  return linkToUnnamed(doc, {
    element,
    title,
    topicKey,
    setElsewhere: (attribute, id) =>
      changeFile(wb, element.origin.url, (other) => {
        const target = elementAtPlaceOf(other.editor, element);
        if (!target) return `${fileNameOf(element.origin.url)} has changed. Try again.`;
        return other.structure.setAttribute(other.nodeFor(target), attribute, id);
      }),
  });
}

function reusable(doc: TagwrightDocument): (items: readonly ListedTarget[]) => ListedTarget[] {
  const own = canonicalUrl(doc.url);
  const { sharesIds } = doc.references.vocabulary;
  const canBeReused = ({ url, isRoot }: ListedTarget): boolean => (sharesIds ? url !== own : !isRoot);
  // What can stand at the caret comes first.
  const near = new Set(doc.structure.possibleChildren().map(({ name }) => name.replace(/.*:/, "")));
  const rank = ({ name }: ListedTarget): number => (near.has(name) ? 0 : 1);
  return (items) => items.filter(canBeReused).sort((a, b) => rank(a) - rank(b));
}

export async function insertReuse(wb: Workbench, { doc }: DocumentProps): Promise<Outcome> {
  const chosen = await pickTarget(wb, doc, "Reuse content", "reuse", reusable(doc));
  return chosen && doc.run("reuse.insert", chosen.args);
}

export async function insertRange(wb: Workbench, { doc }: DocumentProps): Promise<Outcome> {
  const arrange = reusable(doc);
  const followers = ({ element: first }: TargetItem): SourceElement[] =>
    first!.parent?.elements.filter(({ id, at }) => id && at > first!.at) ?? [];
  const first = await pickTarget(wb, doc, "The first element of the range", "reuse", (items) =>
    arrange(items).filter(({ isFollowed }) => isFollowed),
  );
  if (!first) return undefined;
  const publication = await publicationOf(wb, doc);
  const items = followers(first).map(async (element) => ({
    label: (await wordingOf(element, publication)) || element.id!,
    detail: `${element.name} · ${element.id}`,
    element,
  }));
  const last = await showPicker(wb, {
    title: "The last element of the range",
    items: Promise.all(items),
    preview: ({ element }) => <Excerpt element={element} publication={publication} />,
  });
  return last && doc.run("reuse.insert", { ...first.args, end: last.element.id });
}

/** Beyond these, a key's text shows only in the preview. */
const MOST_KEYS_READ = 1000;

export async function insertKey(wb: Workbench, { doc }: DocumentProps): Promise<Outcome> {
  let publication!: Publication;
  /** A key that gives no text and leads nowhere, as a subject's does, is of no use in a sentence. */
  async function itemsFor(
    key: Target,
    index: number,
  ): Promise<{ label: string; detail?: string; key: Target }[]> {
    if (index >= MOST_KEYS_READ) return [{ label: key.reference, key }];
    const detail = await key.title();
    return detail || (await key.link()) ? [{ label: key.reference, detail, key }] : [];
  }
  const items = publicationOf(wb, doc).then(async (found) => {
    publication = found;
    const keys = found.keys(doc.url);
    if (keys.length === 0)
      throw new Error("No keys are defined. Choose a root map in the Map panel, or define a key there.");
    return (await Promise.all(keys.map(itemsFor))).flat();
  });
  const chosen = await showPicker(wb, {
    title: "Insert a key reference",
    items,
    preview: ({ key }) => <KeyPreview key={key.reference} target={key} publication={publication} />,
  });
  return chosen && doc.run("key.insert", { key: chosen.key.reference });
}

function KeyPreview({ target, publication }: { target: Target; publication: Publication }): ReactNode {
  const wb = useWorkbench();
  const [text, link] =
    useAwaited(useMemo(() => Promise.all([target.title(), target.link()]), [target])) ?? [];
  if (link?.element) return <Excerpt element={link.element} publication={publication} />;
  const isImage = link && !link.isExternal && kindByName(link.url) === "image";
  return (
    <div className="reference-excerpt">
      {isImage ? <img src={wb.project.imageUrl(link.url, link.url)} alt={text ?? ""} /> : <p>{text}</p>}
      {link && <small>{link.isExternal ? link.url : fileNameOf(link.url)}</small>}
      <small>Defined in {fileNameOf(target.element.file.url)}</small>
    </div>
  );
}

export async function extractComponent(wb: Workbench, { doc }: DocumentProps): Promise<void> {
  const { tag } = doc.structure.current().cursor;
  const stem = doc.structure.current().cursor.attribute("id") ?? `shared-${tag.localName}`;
  const save = async (url: string, bytes: Uint8Array): Promise<void> => {
    const path = pathOfUrl(url);
    if (path === undefined) throw new Error("The file must be inside the project.");
    await createFile(wb, path, bytes);
  };
  await askText(wb, {
    title: `Make this ${tag.name} reusable`,
    label: "New file",
    hint: "The element moves there, and a reference takes its place. The path starts at this file's folder.",
    submit: "Create",
    value: stem + extensionOf(doc.url),
    selection: [0, stem.length],
    accept: (path) =>
      doc.run("reuse.extract", {
        href: path.trim().split("/").map(encodeURIComponent).join("/"),
        title: stem,
        save,
      }),
  });
}

export interface Copied {
  readonly url: string;
  /** Of the element itself, and of the nearest that has one. */
  readonly ownId: string | undefined;
  readonly nearestId: string | undefined;
}

export async function pasteAs(
  doc: TagwrightDocument,
  action: "link.insert" | "reuse.insert",
  copied: Copied | undefined,
): Promise<Outcome> {
  if (!copied) return "Copy an element in one of the project's documents first.";
  const id = action === "link.insert" ? copied.nearestId : copied.ownId;
  if (!id) return "What was copied has no id. Give it one with Generate an id, and copy it again.";
  return doc.run(action, { href: `${relativeUrl(copied.url, doc.url)}#${id}` });
}

const hostsOf = perWorkbench(() => new Map<string, Promise<TagwrightDocument>>());

/** An empty document of the file's kind. */
function hostFor(
  wb: Workbench,
  { url, xml: text, converted, root, type }: SourceFile,
): Promise<TagwrightDocument> {
  const { name, namespace, raw } = root.tag;
  const key = [name, namespace, type.dtd.doctype?.publicId].join();
  const xml = text.slice(0, converted?.origins[0]![0] ?? root.at) + raw.replace(/\/?>$/, "/>");
  return cached(hostsOf(wb), key, () => parseDocument(xml, { url, load: wb.project.load }));
}

export async function drawExpanded(
  wb: Workbench,
  element: ExpandedElement,
  { judge }: Publication,
): Promise<HTMLElement> {
  return drawExcerpt(element, await hostFor(wb, element.source.file), {
    imageUrl: wb.project.imageUrl,
    judge,
  });
}

function Excerpt({ element, publication }: { element: SourceElement; publication: Publication }): ReactNode {
  const wb = useWorkbench();
  const drawing = useMemo(async () => {
    const [expanded] = await publication.expandElement(element);
    return typeof expanded === "object"
      ? drawExpanded(wb, expanded, publication)
      : "The condition set excludes it.";
  }, [wb, element, publication]);
  const content = useAwaited(useMemo(() => drawing.catch(messageOf), [drawing]));
  return <div ref={(holder) => holder?.replaceChildren(content ?? "")} className="reference-excerpt" />;
}
