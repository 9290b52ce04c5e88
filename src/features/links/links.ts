/** Links, to what has an id and to what must be given one. */
import type { Destination, SourceElement } from "../../assembly/index.ts";
import {
  type Edit,
  type Outcome,
  refuse,
  setAttribute,
  type TagwrightDocument,
  UsedIds,
} from "../../edit/index.ts";
import { type Arguments, currentElement, destinationOf, textArgument } from "./arguments.ts";
import { idFromWords } from "./identifiers.ts";
import { build, insertAtCaret, wrapSelection } from "./insertion.ts";
import { elementAtPlaceOf } from "./places.ts";

/** Selected text becomes the link's own words. So does `text`. */
function link(doc: TagwrightDocument, edit: Edit, destination: Destination, text?: string): void {
  const wraps = !text && edit.anchor !== edit.head;
  const { namespace } = currentElement(doc).tag;
  const hasText = wraps || !!text;
  const choices = doc.references.vocabulary.markup.link(destination, doc.url, { namespace, hasText });
  if (wraps) return wrapSelection(edit, choices);
  insertAtCaret(edit, (parent) =>
    choices.map((each) => build(edit, parent, text ? { ...each, children: [text] } : each)),
  );
}

export async function insertLink(doc: TagwrightDocument, args: Arguments): Promise<Outcome> {
  const destination = await destinationOf(doc, args);
  return doc.edit((edit) => link(doc, edit, destination, textArgument(args, "text")));
}

export interface UnnamedTarget {
  readonly element: SourceElement;
  /** The id is made from its first words. */
  readonly title: string;
  /** The key of its topic, if the link should go by way of that. */
  readonly topicKey?: string;
  /** Writes the id, where the element is in another file. */
  setElsewhere(attribute: string, id: string): Promise<Outcome>;
}

/** Gives the target an id and links to it. In one document that is one undo step. A refused link leaves no id. */
export async function linkToUnnamed(doc: TagwrightDocument, target: UnnamedTarget): Promise<Outcome> {
  const { element, title, topicKey } = target;
  const { vocabulary } = doc.references;
  const publication = await doc.references.publication();
  const shared = vocabulary.sharesIds ? await publication.ids(publication.root.url) : [];
  const used = new UsedIds(doc.editor.root, doc.editor.context);
  for (const { name } of shared) used.claim(name);
  for (const { id } of element.file.root.subtree()) if (id) used.claim(id);
  const id = idFromWords(title, element.name, used);
  const attribute = vocabulary.markup.titles!.idAttribute(element);
  const destination = { url: element.file.url, element, id, key: topicKey && `${topicKey}/${id}` };
  const insert = (edit: Edit): void => link(doc, edit, destination);

  if (element.origin.url === (await publication.file(doc.url)).url) {
    return doc.edit((edit) => {
      const own =
        elementAtPlaceOf(doc.editor, element) ?? refuse("The document changed meanwhile. Try again.");
      setAttribute(edit, edit.nodeAt(own.pos), attribute, id);
      insert(edit);
    });
  }
  const refusal = doc.editor.readOnlyReason ?? doc.editor.refusalOf(insert);
  return refusal ?? (await target.setElsewhere(attribute, id)) ?? doc.edit(insert);
}
