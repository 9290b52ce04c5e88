/** The actions on references. They are asynchronous, since they must read their targets first. */
import type { TagwrightDocument } from "../document.ts";
import { setAttribute } from "../elements.ts";
import { InvalidEditException, type Outcome, refuse } from "../refusal.ts";
import { type Arguments, currentElement, destinationOf, textArgument } from "./arguments.ts";
import { generateIds } from "./identifiers.ts";
import { build, insertAtCaret, wrapSelection } from "./insertion.ts";
import { defineKey, insertEntry, insertRelationshipTable, setProperties } from "./maps.ts";
import { renameFile, renameName } from "./renaming.ts";
import { extractComponent, insertReuse, replaceByContent } from "./reuse.ts";

type ReferenceAction = (doc: TagwrightDocument, args: Arguments) => Outcome | Promise<Outcome>;

/** Selected text becomes the link's own words. So does `text`. */
async function insertLink(doc: TagwrightDocument, args: Arguments): Promise<Outcome> {
  const destination = await destinationOf(doc, args);
  const text = textArgument(args, "text");
  return doc.edit((edit) => {
    const wraps = !text && edit.anchor !== edit.head;
    const { namespace } = currentElement(doc).tag;
    const choices = doc.references.vocabulary.markup.link(destination, doc.url, {
      namespace,
      hasText: wraps || !!text,
    });
    if (wraps) return wrapSelection(edit, choices);
    insertAtCaret(edit, (parent) =>
      choices.map((each) => build(edit, parent, text ? { ...each, children: [text] } : each)),
    );
  });
}

/** As text, a link or an image, whichever the key stands for. */
async function insertKey(doc: TagwrightDocument, args: Arguments): Promise<Outcome> {
  const destination = await destinationOf(doc, { key: args.key });
  const choices = doc.references.vocabulary.markup.key?.(destination) ?? [];
  return doc.edit((edit) =>
    insertAtCaret(edit, (parent) => choices.map((each) => build(edit, parent, each))),
  );
}

/** `values` has a list for each attribute to change. An empty list removes the attribute. */
function setProfiling(doc: TagwrightDocument, { values }: Arguments): Outcome {
  if (typeof values !== "object" || !values) refuse("Give `values`: a list for each profiling attribute.");
  const { pos } = currentElement(doc);
  const { separator } = doc.references.vocabulary.profiling;
  return doc.edit((edit) => {
    for (const [name, list] of Object.entries(values))
      setAttribute(edit, edit.nodeAt(pos), name, [list].flat().join(separator) || null);
  });
}

const ACTIONS = new Map<string, ReferenceAction>([
  ["link.insert", insertLink],
  ["key.insert", insertKey],
  ["reuse.insert", insertReuse],
  ["reuse.replace", replaceByContent],
  ["reuse.extract", extractComponent],
  ["id.generate", generateIds],
  ["name.rename", renameName],
  ["file.rename", renameFile],
  ["profiling.set", setProfiling],
  ["map.insert", insertEntry],
  ["map.setProperties", setProperties],
  ["map.defineKey", defineKey],
  ["map.insertRelationshipTable", insertRelationshipTable],
]);

export const isReferenceAction = (id: string): boolean => ACTIONS.has(id);

export async function runReferenceAction(
  doc: TagwrightDocument,
  id: string,
  args: Arguments = {},
): Promise<Outcome> {
  try {
    return await ACTIONS.get(id)!(doc, args);
  } catch (error) {
    if (error instanceof InvalidEditException) return error.message;
    throw error;
  }
}
