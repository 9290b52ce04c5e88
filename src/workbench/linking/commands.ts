/** The commands of references, maps and conditions. */
import { idOfTag } from "../../assembly/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import { currentReference } from "../../features/links/index.ts";
import type { Command } from "../commands.ts";
import { pickConditionSet } from "../conditions/sets.ts";
import { activeDocument } from "../store.ts";
import { chooseConditions, publicationOf, useReferenceContext } from "./context.ts";
import { openSource } from "./navigate.ts";
import {
  type Copied,
  extractComponent,
  insertKey,
  insertLink,
  insertRange,
  insertReuse,
  pasteAs,
} from "./pickers.tsx";

type Run = (doc: TagwrightDocument) => ReturnType<Command["run"]>;

const onDocument = (id: string, label: string, run: Run, shortcut?: string): Command => ({
  id,
  label,
  shortcut,
  run() {
    const doc = activeDocument()?.doc;
    return doc ? run(doc) : "Open a document first.";
  },
});

const action = (id: string, label: string): Command => onDocument(id, label, (doc) => doc.run(id));

let copied: Copied | undefined;

/** Remembers where a copy came from, for pasting it as a link or a reference. */
export function noteCopy(): void {
  const open = activeDocument();
  if (!open) return;
  const element = open.doc.structure.current().cursor;
  const holder = element.closest(({ tag }) => idOfTag(tag) !== undefined);
  copied = { url: open.doc.url, ownId: idOfTag(element.tag), nearestId: holder && idOfTag(holder.tag) };
}

function goToSource(doc: TagwrightDocument): ReturnType<Run> {
  const reference = currentReference(doc);
  return reference ? openSource(doc, reference) : "There is no reference here.";
}

async function checkPublication(): Promise<string | undefined> {
  const doc = activeDocument()?.doc;
  const own = doc && (await publicationOf(doc));
  const root = own?.isWhole ? own.root.url : useReferenceContext.getState().root;
  if (!root) return "Open a map or a book first, or choose one in the Map panel.";
  return void (await (await import("./check.ts")).checkPublication(root));
}

export const REFERENCE_COMMANDS: readonly Command[] = [
  onDocument("link.insert", "Insert a link…", insertLink, "Mod+K"),
  onDocument("key.insert", "Insert a key reference…", insertKey, "Mod+Alt+Shift+L"),
  onDocument("reuse.insert", "Reuse content…", insertReuse, "Mod+Alt+R"),
  onDocument("reuse.insertRange", "Reuse a range of elements…", insertRange),
  onDocument("reuse.extract", "Make a reusable component…", extractComponent),
  action("reuse.replace", "Replace the reference by its content"),
  onDocument("paste.link", "Paste as a link", (doc) => pasteAs(doc, "link.insert", copied)),
  onDocument("paste.reference", "Paste as a content reference", (doc) =>
    pasteAs(doc, "reuse.insert", copied),
  ),
  action("id.generate", "Generate an id"),
  action("map.insertRelationshipTable", "Insert a relationship table"),
  onDocument("reference.open", "Go to the source", goToSource, "Mod+Shift+Enter"),
  onDocument("reference.find", "Find references…", async (doc) =>
    (await import("./names.ts")).findReferences(doc),
  ),
  onDocument("reference.rename", "Rename an id or key…", async (doc) =>
    (await import("./names.ts")).renameName(doc),
  ),
  { id: "publication.check", label: "Check the whole publication", run: checkPublication },
  {
    id: "map.chooseRoot",
    label: "Choose the root map…",
    run: async () => (await import("../map/root-picker.ts")).pickRoot(),
  },
  {
    id: "map.read",
    label: "Read the map as one page",
    run: async () => (await import("../map/reader.tsx")).readMap(),
  },
  onDocument("conditions.edit", "Edit the profiling attributes…", async (doc) =>
    (await import("../conditions/profiling-dialog.tsx")).editProfiling(doc),
  ),
  onDocument("conditions.choose", "Choose a condition set…", (doc) =>
    pickConditionSet(doc.references.vocabulary),
  ),
  onDocument("conditions.new", "New condition set…", async (doc) =>
    (await import("../conditions/set-dialog.tsx")).editSet(doc),
  ),
  onDocument("conditions.editSet", "Edit a condition set…", async (doc) =>
    (await import("../conditions/set-dialog.tsx")).pickSetToEdit(doc),
  ),
  {
    id: "conditions.show",
    label: "Show profiling attributes",
    run: () => chooseConditions({ showsProfiling: !useReferenceContext.getState().showsProfiling }),
  },
  {
    id: "conditions.hide",
    label: "Hide excluded content",
    run: () => chooseConditions({ hidesExcluded: !useReferenceContext.getState().hidesExcluded }),
  },
];
