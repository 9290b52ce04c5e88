/** Edits to a map, each at the entry that the selection is in, and what may be written where it defines keys. */
import { Fragment } from "prosemirror-model";
import type { MapMarkup, NewElement, SourceElement, Vocabulary } from "../../assembly/index.ts";
import { canonicalUrl, fileNameOf } from "../../base/index.ts";
import {
  type Edit,
  type Outcome,
  refuse,
  setAttribute,
  type TagwrightDocument,
  type Way,
} from "../../edit/index.ts";
import { type Cursor, rootElement } from "../../model/index.ts";
import { moveSection } from "../sections/index.ts";
import { type Arguments, currentElement, destinationOf, textArgument } from "./arguments.ts";
import { build } from "./insertion.ts";

function markupOf(doc: TagwrightDocument): MapMarkup {
  const markup = doc.references.vocabulary.markup.map;
  return markup?.isMap(rootElement(doc.editor.root)) ? markup : refuse("This document is not a map.");
}

export type Side = "before" | "after" | "inside";

const entryAtCaret = (doc: TagwrightDocument): Cursor =>
  currentElement(doc).closest(markupOf(doc).isEntry) ?? rootElement(doc.editor.root);

/** Some children, such as relationship tables and back matter, must stay last. */
const positionsIn = (parent: Cursor): number[] => [
  parent.contentEnd,
  ...Array.from(parent.childElements(), ({ pos }) => pos).reverse(),
];

/** The ways to add one of the choices at an entry, and select it. At the map itself it always goes inside. */
function waysAt(edit: Edit, entry: Cursor, choices: readonly NewElement[], where = "after"): Way[] {
  const isInside = where === "inside" || entry.isRootElement;
  const positions = isInside ? positionsIn(entry) : [where === "before" ? entry.pos : entry.end];
  const nodes = choices.map((choice) => build(edit, isInside ? entry : entry.parent!, choice));
  return positions.flatMap((pos) =>
    nodes.map((node) => () => edit.select(pos, edit.insert(pos, Fragment.from(node)))),
  );
}

/** A topic or submap by `href` or `key`, or else a heading by `title`. */
export async function insertEntry(doc: TagwrightDocument, args: Arguments): Promise<Outcome> {
  const { entry, heading } = markupOf(doc);
  const title = textArgument(args, "title");
  const isHeading = title && !args.href && !args.key;
  const choices = isHeading ? heading(title) : entry(await destinationOf(doc, args), doc.url);
  return doc.edit((edit) =>
    edit.firstOf(waysAt(edit, entryAtCaret(doc), choices, textArgument(args, "where"))),
  );
}

/** The key `name` stands for `text`, for the target at `href`, or for both. */
export async function defineKey(doc: TagwrightDocument, args: Arguments): Promise<Outcome> {
  const { keyDefinition, keys } = markupOf(doc);
  const { vocabulary } = doc.references;
  const name = textArgument(args, "name") ?? refuse("Give the key a name.");
  checkKeyName(name, vocabulary);
  const destination = textArgument(args, "href") ? await destinationOf(doc, { href: args.href }) : undefined;
  const definitions = keyDefinition(name, textArgument(args, "text"), destination, doc.url);
  const rival = await definitionElsewhere(doc, name);

  return doc.edit((edit) => {
    const map = rootElement(edit.root);
    const holder = [...map.childElements()].find(({ tag }) => tag.name === keys.holder);
    const inHolder = (): void =>
      edit.firstOf(
        holder
          ? waysAt(edit, holder, definitions, "inside")
          : waysAt(
              edit,
              map,
              definitions.map((each) => ({ name: keys.holder, children: [each] })),
            ),
      );
    const asAsked = (): void =>
      edit.firstOf(waysAt(edit, entryAtCaret(doc), definitions, textArgument(args, "where")));
    edit.firstOf([asAsked, inHolder]);

    const added = edit.nodeAt(edit.selection.from);
    const key = added.tag.name === keys.holder ? added.firstChild! : added;
    checkUnused(key, [name], vocabulary);
    if (rival && !key.closest((each) => !!each.attribute(keys.scopeAttribute)))
      refuse(`The key “${name}” is already defined in ${fileNameOf(rival.file.url)}.`);
  });
}

/** Another map's definition, which a new one would override, or be overridden by. */
async function definitionElsewhere(
  { references, url }: TagwrightDocument,
  name: string,
): Promise<SourceElement | undefined> {
  const keys = (await references.publication()).keys(url);
  const element = keys.find(({ reference }) => reference === name)?.element;
  const isChosen = element?.closest((each) => isConditional(each, references.vocabulary));
  return isChosen || element?.file.url === canonicalUrl(url) ? undefined : element;
}

/** `values` has the text of each attribute to change. An empty one is removed. */
export function setProperties(doc: TagwrightDocument, { values }: Arguments): Outcome {
  const { pos } =
    currentElement(doc).closest(markupOf(doc).isEntry) ?? refuse("Put the caret in an entry first.");
  const texts = Object.entries(values ?? {}).map(([name, value]) => [name, String(value).trim()] as const);
  const { attribute } = markupOf(doc).keys;
  return doc.edit((edit) => {
    // The keys come last, since a new scope or condition decides whether they clash.
    for (const [name, text] of texts.sort(([a], [b]) => Number(a === attribute) - Number(b === attribute))) {
      checkKeys(edit.nodeAt(pos), name, text, doc.references.vocabulary);
      setAttribute(edit, edit.nodeAt(pos), name, text || null);
    }
  });
}

/** Moves an entry beside or into another, under the name that its new place calls for. */
export function moveEntry(doc: TagwrightDocument, entry: Cursor, target: Cursor, side: Side): Outcome {
  const { isEntry, levels } = markupOf(doc);
  const pos = { before: target.pos, after: target.end, inside: target.contentEnd }[side];
  return doc.edit((edit) =>
    moveSection(edit, entry, pos, { isSection: isEntry, ...levels }, side === "inside" ? undefined : target),
  );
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

const wordsOf = (value: string | undefined): string[] => value?.match(/\S+/g) ?? [];

export function checkKeyName(name: string, { markup }: Vocabulary): void {
  const fault = markup.map?.keys.faultOf(name);
  if (fault) refuse(fault);
}

/**
 * Refuses a value that would give an element a malformed key or scope name, or a key that its scope in this
 * map has already. Only the first of two definitions counts, unless a condition chooses between them.
 */
export function checkKeys(element: Cursor, attribute: string, value: string, vocabulary: Vocabulary): void {
  const { map } = vocabulary.markup;
  if (!map?.isMap(rootElement(element.root))) return;
  if (attribute !== map.keys.attribute && attribute !== map.keys.scopeAttribute) return;
  const written = wordsOf(element.attribute(attribute));
  const added = wordsOf(value).filter((name) => !written.includes(name));
  for (const name of added) checkKeyName(name, vocabulary);
  if (attribute === map.keys.attribute) checkUnused(element, added, vocabulary);
}

export const isConditional = (
  element: { attribute(name: string): string | undefined },
  { profiling }: Vocabulary,
): boolean => profiling.attributes.some((name) => element.attribute(name));

export function checkUnused(element: Cursor, names: readonly string[], vocabulary: Vocabulary): void {
  const { attribute, scopeAttribute } = vocabulary.markup.map!.keys;
  const opensScope = (node: Cursor): boolean => node.isRootElement || !!node.attribute(scopeAttribute);
  const scope = element.closest(opensScope)!;
  if (element.closest((node) => node.depth > scope.depth && isConditional(node, vocabulary))) return;

  function visit(node: Cursor): void {
    const keys = node.pos === element.pos ? [] : wordsOf(node.attribute(attribute));
    const taken = names.find((name) => keys.includes(name));
    if (taken) refuse(`The key “${taken}” is already defined in this map.`);
    for (const child of node.childElements())
      if (!opensScope(child) && !isConditional(child, vocabulary)) visit(child);
  }
  visit(scope);
}
