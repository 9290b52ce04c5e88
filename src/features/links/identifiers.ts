import { idOfTag } from "../../assembly/index.ts";
import {
  isHeading,
  type Outcome,
  refuse,
  setAttribute,
  type TagwrightDocument,
  UsedIds,
} from "../../edit/index.ts";
import type { Cursor } from "../../model/index.ts";
import { currentElement } from "./arguments.ts";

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
