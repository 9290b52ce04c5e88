/** Edits to a map. Each acts at the entry that the selection is in. */
import { Fragment } from "prosemirror-model";
import { type Cursor, rootElement } from "../../model/index.ts";
import type { MapMarkup, NewElement } from "../../references/index.ts";
import { isNmtoken } from "../../xml/index.ts";
import type { TagwrightDocument } from "../document.ts";
import type { Edit } from "../edit.ts";
import { setAttribute } from "../elements.ts";
import { type Outcome, refuse } from "../refusal.ts";
import { type Arguments, currentElement, destinationOf, textArgument } from "./arguments.ts";
import { build } from "./insertion.ts";

function markupOf(doc: TagwrightDocument): MapMarkup {
  const markup = doc.references.vocabulary.markup.map;
  return markup?.isMap(rootElement(doc.editor.root)) ? markup : refuse("This document is not a map.");
}

/** `where` is "before", "after" or "inside". At the map itself it is always inside. */
function place(doc: TagwrightDocument, choices: readonly NewElement[], where = "after"): Outcome {
  const { isEntry } = markupOf(doc);
  const entry = currentElement(doc).closest(isEntry) ?? rootElement(doc.editor.root);
  const isInside = where === "inside" || entry.isRootElement;
  // Some children, such as relationship tables and back matter, must stay last.
  const inside = [entry.contentEnd, ...Array.from(entry.childElements(), ({ pos }) => pos).reverse()];
  const positions = isInside ? inside : [where === "before" ? entry.pos : entry.end];
  return doc.edit((edit) => {
    const parent = isInside ? entry : entry.parent!;
    const nodes = choices.map((choice) => build(edit, parent, choice));
    edit.firstOf(
      positions.flatMap((pos) => nodes.map((node) => () => insertSelected(edit, pos, Fragment.from(node)))),
    );
  });
}

function insertSelected(edit: Edit, pos: number, content: Fragment): void {
  edit.select(pos, edit.insert(pos, content));
}

/** A topic or submap by `href` or `key`, or else a heading by `title`. */
export async function insertEntry(doc: TagwrightDocument, args: Arguments): Promise<Outcome> {
  const { entry, heading } = markupOf(doc);
  const title = textArgument(args, "title");
  const isHeading = title && !args.href && !args.key;
  const choices = isHeading ? heading(title) : entry(await destinationOf(doc, args), doc.url);
  return place(doc, choices, textArgument(args, "where"));
}

/** The key `name` stands for `text`, for the target at `href`, or for both. */
export async function defineKey(doc: TagwrightDocument, args: Arguments): Promise<Outcome> {
  const { keyDefinition } = markupOf(doc);
  const name = textArgument(args, "name") ?? "";
  if (!isNmtoken(name)) refuse('A key is made of letters, digits, "-", "_" and ".".');
  const destination = textArgument(args, "href") ? await destinationOf(doc, { href: args.href }) : undefined;
  const definition = keyDefinition(name, textArgument(args, "text"), destination, doc.url);
  return place(doc, [definition], textArgument(args, "where"));
}

/** `values` has the text of each attribute to change. An empty one is removed. */
export function setProperties(doc: TagwrightDocument, { values }: Arguments): Outcome {
  const { pos } =
    currentElement(doc).closest(markupOf(doc).isEntry) ?? refuse("Put the caret in an entry first.");
  return doc.edit((edit) => {
    for (const [name, value] of Object.entries(values ?? {}))
      setAttribute(edit, edit.nodeAt(pos), name, String(value).trim() || null);
  });
}

export function insertRelationshipTable(doc: TagwrightDocument): Outcome {
  const { relationshipTable } = markupOf(doc);
  return doc.edit((edit) => {
    const map = rootElement(edit.root);
    edit.insert(map.contentEnd, Fragment.from(build(edit, map, relationshipTable)));
    const firstLeaf = (node: Cursor): Cursor => (node.firstChild ? firstLeaf(node.firstChild) : node);
    edit.select(firstLeaf(edit.nodeAt(map.contentEnd).lastChild!).contentStart);
  });
}
