/** Turns references into content, and content into references. */
import { Fragment } from "prosemirror-model";
import { addressAttributes, expandedXml, idOfTag, type Vocabulary } from "../../assembly/index.ts";
import { canonicalUrl, isRemote, relativeUrl, resolveUrl, splitFragment } from "../../base/index.ts";
import {
  type Edit,
  fit,
  isHeading,
  type Outcome,
  refuse,
  setAttribute,
  type TagwrightDocument,
  UsedIds,
  withUnusedIds,
} from "../../edit/index.ts";
import {
  type Cursor,
  dropRepeatedNamespaces,
  isElement,
  mapChildren,
  markersOf,
  prologOf,
  rootElement,
  standaloneXml,
  tagOf,
  withAttribute,
  withAttrs,
  withoutAttribute,
  writeDocument,
} from "../../model/index.ts";
import { extendScope, type NamespaceScope, parseStartTag } from "../../xml/index.ts";
import {
  type Arguments,
  currentElement,
  currentReference,
  destinationOf,
  textArgument,
} from "./arguments.ts";
import { buildStandIn, insertAtCaret, insertInclude } from "./insertion.ts";

export async function insertReuse(doc: TagwrightDocument, args: Arguments): Promise<Outcome> {
  const destination = await destinationOf(doc, args);
  const target =
    destination.element ?? refuse("Only an element of an XML file in the project can be reused.");
  const lastId = textArgument(args, "end");
  const last = lastId
    ? target.parent?.elements.find(({ id, at }) => id === lastId && at > target.at)
    : undefined;
  if (lastId && !last) refuse(`“${lastId}” is not a later sibling of the target.`);
  const markup = doc.references.vocabulary.markup.reuse({ ...destination, element: target, last }, doc.url);
  if (typeof markup === "string") return markup;
  if (markup.name === "xi:include") return insertInclude(doc, markup, target);
  return doc.edit((edit) => insertAtCaret(edit, (parent) => [buildStandIn(edit, parent, markup, target)]));
}

/** One level only: references within the content stay references, and are made to work from here. */
export async function replaceByContent(doc: TagwrightDocument): Promise<Outcome> {
  const reference = currentReference(doc) ?? refuse("There is no reference here.");
  if (reference.kind === "reference") {
    return doc.edit((edit) => {
      edit.remove(reference.pos, reference.end);
      edit.select(reference.pos, edit.insert(reference.pos, reference.node.content));
    });
  }
  doc.references.refresh();
  const written = await (await doc.references.publication()).writtenContent(reference);
  const resolution = await doc.references.resolve(reference);
  if (reference.root.node !== doc.editor.doc) refuse("The document changed meanwhile. Try again.");
  const { vocabulary } = doc.references;
  const { pos, end, parent, tag } = reference;
  if (written) {
    return doc.edit((edit) => {
      const nodes = edit.parse(expandedXml(written.content, parent!.scope), parent!);
      edit.remove(pos, end);
      const content = relocated(edit, nodes, parent!.scope, { from: written.base, to: doc.url, vocabulary });
      edit.select(pos, edit.insert(pos, withUnusedIds(edit.root, edit.context, content, parent!.scope)));
    });
  }
  const { text, link, image, problems = [] } = resolution ?? {};
  if (!text || image || !reference.isEmpty)
    return problems[0]?.message ?? "This reference brings in no content.";
  return doc.edit((edit) => {
    // A link stays a link, and only gets words of its own.
    const naming = link ? [] : (vocabulary.markup.keyAttributes ?? []);
    edit.retag(reference, naming.reduce(withoutAttribute, tag.raw));
    edit.select(edit.insertText(reference.contentStart, text) + 1);
  });
}

/** `href` names a new file, and `save(url, bytes)` makes it. The current element moves there. */
export async function extractComponent(doc: TagwrightDocument, args: Arguments): Promise<Outcome> {
  const { save } = args;
  const url = resolveUrl(textArgument(args, "href") ?? "", doc.url);
  if (!url || url === canonicalUrl(doc.url) || typeof save !== "function")
    refuse("Give the new file as `href`, and a function `save` that writes it.");
  const element = currentElement(doc);
  if (element.isRootElement) refuse("The whole document is reusable as it is. Choose an element in it.");
  if (element.isReplaced) refuse("This content is reused already.");
  const markers = markersOf(doc.editor.doc);
  if (markers.slotAfter(element.contentEnd) > markers.slotBefore(element.contentStart))
    refuse("Its tracked changes and comments would be lost. Settle them first.");
  const { project, vocabulary } = doc.references;
  const { text, id } = componentFile(doc, element, url, textArgument(args, "title") ?? element.tag.localName);

  // The reference is tried before the file is made, so that a refusal leaves nothing behind.
  const file = await project.parse(url, text);
  const target = (id && file.elementsWithId(id).at(-1)) || file.root;
  const markup = vocabulary.markup.reuse({ url, element: target }, doc.url);
  if (typeof markup === "string") return markup;
  const replace = (edit: Edit): void => {
    if (element.root.node !== edit.root.node) refuse("The document changed meanwhile. Try again.");
    // Where an id belongs to its file, links to the element must still find it here.
    const ownId = vocabulary.sharesIds ? undefined : element.attribute("id");
    const standIn = { ...markup, attributes: { ...(ownId && { id: ownId }), ...markup.attributes } };
    edit.insert(element.end, Fragment.from(buildStandIn(edit, element.parent!, standIn, target)));
    edit.remove(element.pos, element.end);
    edit.select(element.pos, edit.nodeAt(element.pos).end);
  };
  const refusal = doc.editor.refusalOf(replace);
  if (refusal) return refusal;
  await save(url, doc.editor.context.codec.encode(text));
  project.changed(url);
  return doc.edit(replace);
}

/** The element as the root of a file, or else in the least that the document's own grammar needs around it. */
function componentFile(
  doc: TagwrightDocument,
  element: Cursor,
  url: string,
  title: string,
): { text: string; id?: string } {
  const { vocabulary } = doc.references;
  const edit = doc.editor.draft();
  const moved = (node: Cursor): Fragment =>
    relocated(edit, Fragment.from(node.node), node.parent!.scope, { from: doc.url, to: url, vocabulary });
  const { declaration, doctype, lineEnd } = prologOf(edit.root.node);
  if (vocabulary.sharesIds) {
    const ownDoctype = doctype.replace(/(<!DOCTYPE\s+)[^\s[>]+/, `$1${element.tag.name}`).trim();
    const parts = [declaration, ownDoctype, standaloneXml(moved(element), edit.context)];
    return { text: parts.filter(Boolean).join(lineEnd) + lineEnd };
  }

  const id = idOfTag(element.tag) ?? new UsedIds(edit.root, edit.context).generate(element.tag.localName);
  setAttribute(edit, element, "id", id);
  const content = moved(edit.nodeAt(element.pos));
  const { pos, contentStart, contentEnd } = rootElement(edit.root);
  edit.remove(contentStart, contentEnd);
  if (idOfTag(edit.nodeAt(pos).tag)) setAttribute(edit, edit.nodeAt(pos), "id", `${id}-source`);
  edit.complete(pos);
  const heading = edit.nodeAt(pos).firstChild;
  if (heading && isHeading(heading, edit.context.rules)) edit.insertText(heading.contentStart, title);
  fit(
    edit,
    edit.nodeAt(pos).contentEnd,
    dropRepeatedNamespaces(content, edit.nodeAt(pos).scope, edit.context.dtd),
  );
  if (!new UsedIds(edit.root, edit.context).all.has(id))
    refuse(`\`${element.tag.name}\` cannot stand in a file of its own. Choose the element around it.`);
  return { text: writeDocument(edit.root.node, edit.context.codec), id };
}

interface Relocation {
  readonly from: string;
  readonly to: string;
  readonly vocabulary: Vocabulary;
}

/** Content whose relative addresses lead to the same places from another file. */
function relocated(edit: Edit, content: Fragment, scope: NamespaceScope, relocation: Relocation): Fragment {
  const { from, to, vocabulary } = relocation;
  return mapChildren(content, (node) => {
    if (!isElement(node)) return node;
    const written = tagOf(node);
    let { raw } = written;
    for (const { name, value } of addressAttributes(written, vocabulary)) {
      const [path, fragment] = splitFragment(value);
      const url = isRemote(value) ? undefined : resolveUrl(path, from);
      if (!url || resolveUrl(path, to) === url) continue;
      const address = relativeUrl(url, to) + (fragment === undefined ? "" : `#${fragment}`);
      raw = withAttribute(raw, name, address, edit.context.codec);
    }
    const tag = raw === written.raw ? written : parseStartTag(raw, scope, edit.context.dtd);
    return withAttrs(node, { tag }, relocated(edit, node.content, extendScope(scope, tag), relocation));
  });
}
