/** The actions on references. They are asynchronous, since they must read their targets first. */
import type { TagwrightDocument } from "../../edit/document.ts";
import { InvalidEditException, type Outcome } from "../../edit/refusal.ts";
import { type Arguments, destinationOf } from "./arguments.ts";
import { generateIds } from "./identifiers.ts";
import { build, insertAtCaret } from "./insertion.ts";
import { insertLink } from "./links.ts";
import { defineKey, insertEntry, insertRelationshipTable, setProperties } from "./maps.ts";
import { setProfiling } from "./profiling.ts";
import { renameFile, renameName } from "./renaming.ts";
import { extractComponent, insertReuse, replaceByContent } from "./reuse.ts";

type ReferenceAction = (doc: TagwrightDocument, args: Arguments) => Outcome | Promise<Outcome>;

/** As text, a link or an image, whichever the key stands for. */
async function insertKey(doc: TagwrightDocument, args: Arguments): Promise<Outcome> {
  const destination = await destinationOf(doc, { key: args.key });
  const choices = doc.references.vocabulary.markup.key?.(destination) ?? [];
  return doc.edit((edit) =>
    insertAtCaret(edit, (parent) => choices.map((each) => build(edit, parent, each))),
  );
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
