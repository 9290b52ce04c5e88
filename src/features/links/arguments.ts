/** What the reference actions are given, and what they act on. */
import { type Destination, UnavailableFileError } from "../../assembly/index.ts";
import { isRemote, percentDecoded, resolveUrl, splitFragment } from "../../base/index.ts";
import { refuse, type TagwrightDocument } from "../../edit/index.ts";
import { type Cursor, placeAt } from "../../model/index.ts";

export type Arguments = Readonly<Record<string, unknown>>;

export const textArgument = (args: Arguments, name: string): string | undefined =>
  (typeof args[name] === "string" && args[name].trim()) || undefined;

/** The element that is selected whole, or else the one that the caret is in. */
export function currentElement({ editor }: TagwrightDocument): Cursor {
  const [from, to] = [Math.min(editor.anchor, editor.head), Math.max(editor.anchor, editor.head)];
  const { after } = placeAt(editor.root, from);
  const node = after?.end === to ? after : placeAt(editor.root, editor.head).parent;
  return node.closest(({ kind }) => kind === "element") ?? refuse("Put the caret in an element first.");
}

/** The file that an external entity's content comes from. */
export function entityUrl({ kind, tag, context }: Cursor): string | undefined {
  const file = kind === "reference" ? context.dtd.entityFiles.get(tag.name) : undefined;
  return file && "text" in file ? file.url : undefined;
}

/** The reference that the selection is in or, failing that, touches. */
export function currentReference(doc: TagwrightDocument): Cursor | undefined {
  const { root, anchor, head } = doc.editor;
  const { parent, before, after } = placeAt(root, Math.min(anchor, head));
  const refers = (node: Cursor | undefined): boolean =>
    !!node && (doc.references.refers(node.tag) || entityUrl(node) !== undefined);
  if (after?.end === Math.max(anchor, head) && refers(after)) return after;
  return parent.closest(refers) ?? (anchor === head ? [before, after].find(refers) : undefined);
}

/** Reads `key` (a key, or `key/id`), `href` (a relative or outside address, with any fragment) or `id`. */
export async function destinationOf(doc: TagwrightDocument, args: Arguments): Promise<Destination> {
  const [key, id] = [textArgument(args, "key"), textArgument(args, "id")];
  const href = textArgument(args, "href") ?? (id && `#${id}`);
  if (!key && href && isRemote(href)) return { url: href, isExternal: true };
  doc.references.refresh();
  const publication = await doc.references.publication();

  async function elementAt(url: string, fragment: string): Promise<Destination["element"]> {
    const targets = await publication.ids(url, doc.url).catch((error) => {
      if (error instanceof UnavailableFileError) refuse(error.message);
      throw error;
    });
    const target =
      targets.find(({ reference }) => reference.endsWith(`#${fragment}`)) ??
      targets.find(({ name }) => name === percentDecoded(fragment));
    return target?.element ?? refuse(`There is no id “${fragment}” there.`);
  }

  if (key) {
    const [name, inner] = key.split("/");
    const definition = publication.keys(doc.url).find(({ reference }) => reference === name);
    if (!definition && publication.isWhole) refuse(`The key “${name}” is not defined.`);
    const link = await definition?.link();
    const element = inner && link ? await elementAt(link.url, inner) : link?.element;
    return { ...link, element, key };
  }
  const [path, fragment] = splitFragment(href ?? refuse("Give the target as `href`, `key` or `id`."));
  const url = resolveUrl(path, doc.url) ?? refuse(`“${href}” is not a valid address.`);
  if (fragment) {
    const element = await elementAt(
      !path && publication.vocabulary.sharesIds ? publication.root.url : url,
      fragment,
    );
    return { url: element!.file.url, element };
  }
  const file = await doc.references.project.read(url);
  return typeof file === "string" ? refuse(file) : { url, element: file?.root };
}
