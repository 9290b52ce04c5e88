/** Links and ids. A target that has no id is given one. */
import { type Destination, idOfTag, type SourceElement } from "../../assembly/index.ts";
import {
  type Edit,
  isHeading,
  type Outcome,
  refuse,
  setAttribute,
  type TagwrightDocument,
  UsedIds,
} from "../../edit/index.ts";
import type { Cursor } from "../../model/index.ts";
import { type Arguments, currentElement, destinationOf, textArgument } from "./arguments.ts";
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

const WORDS_IN_AN_ID = 4;

/** Gives an id to each element that is selected whole and has none, or else to the current element. */
export async function generateIds(doc: TagwrightDocument): Promise<Outcome> {
  const { vocabulary } = doc.references;
  const publication = vocabulary.sharesIds ? await doc.references.publication() : undefined;
  const elsewhere = (await publication?.ids(publication.root.url)) ?? [];
  return doc.edit((edit) => {
    const { from, to } = edit.selection;
    const selected = [...edit.at(from).parent.childElements()].filter(
      ({ pos, end }) => from <= pos && end <= to,
    );
    const elements = (selected.length > 0 ? selected : [currentElement(doc)]).filter(
      ({ tag }) => !idOfTag(tag),
    );
    if (elements.length === 0) refuse("It has an id already.");
    const used = new UsedIds(edit.root, edit.context);
    for (const { name } of elsewhere) used.claim(name);
    for (const element of elements) {
      const allowed = doc.editor.proposals.attributesOf(element).map(({ name }) => name.name);
      const attribute = ["id", "xml:id"].find((name) => allowed.includes(name)) ?? "xml:id";
      const id = idFromWords(openingOf(doc, element), element.tag.localName, used);
      setAttribute(edit, edit.nodeAt(element.pos), attribute, id);
    }
  });
}

/** The start of an element's title, or else of its text. */
function openingOf({ editor }: TagwrightDocument, element: Cursor): string {
  const { node } =
    [...element.childElements()].find((child) => isHeading(child, editor.context.rules)) ?? element;
  return node.textBetween(0, Math.min(node.content.size, 200));
}

/** Takes an id that a person can recognise: the first words of a text, or else the element's name and a number. */
export function idFromWords(text: string, elementName: string, used: UsedIds): string {
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const stem = (plain.match(/[a-z][a-z\d]*/g) ?? []).slice(0, WORDS_IN_AN_ID).join("-");
  return stem && used.claim(stem) ? stem : used.generate(stem || elementName);
}
