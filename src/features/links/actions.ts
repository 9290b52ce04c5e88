/** The actions on references. They are asynchronous, since they must read their targets first. */
import { type Action, InvalidEditException, type Outcome, type TagwrightDocument } from "../../edit/index.ts";
import { type Arguments, destinationOf } from "./arguments.ts";
import { build, insertAtCaret } from "./insertion.ts";
import { generateIds, insertLink } from "./links.ts";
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

/** The page has dialogs of its own for them, which give the arguments. */
const command = (id: string, label: string, run: ReferenceAction): Action => ({
  id,
  label,
  needsArguments: true,
  async run(doc, args = {}) {
    try {
      return await run(doc, args);
    } catch (error) {
      if (error instanceof InvalidEditException) return error.message;
      throw error;
    }
  },
});

export const REFERENCE_COMMANDS: readonly Action[] = [
  command("link.insert", "Insert link", insertLink),
  command("key.insert", "Insert key", insertKey),
  command("reuse.insert", "Reuse content", insertReuse),
  command("reuse.replace", "Replace reference by its content", replaceByContent),
  command("reuse.extract", "Make reusable", extractComponent),
  command("id.generate", "Generate ids", generateIds),
  command("name.rename", "Rename id or key", renameName),
  command("file.rename", "Rename file", renameFile),
  command("profiling.set", "Set conditions", setProfiling),
  command("map.insert", "Insert map entry", insertEntry),
  command("map.setProperties", "Set an entry's properties", setProperties),
  command("map.defineKey", "Define key", defineKey),
  command("map.insertRelationshipTable", "Insert relationship table", insertRelationshipTable),
];
