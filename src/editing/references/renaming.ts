/** Renames a file, an id or a key across the project, as one undo step of the document that asks for it. */
import {
  canonicalUrl,
  fileNameOf,
  type Move,
  movedUrl,
  type Name,
  type ProjectFiles,
  Renaming,
  resolveUrl,
  type UpdatePlan,
} from "../../references/index.ts";
import type { TagwrightDocument } from "../document.ts";
import { type Outcome, refuse } from "../refusal.ts";
import { type Arguments, currentReference, textArgument } from "./arguments.ts";
import { ElementFinder } from "./places.ts";
import { makeEdits } from "./updates.ts";

const filesOf = ({ references }: TagwrightDocument): ProjectFiles =>
  references.files ?? refuse("This document was opened without a way to change the project's files.");

export const trackedAuthor = (doc: TagwrightDocument): string | undefined =>
  doc.review.tracking ? doc.author : undefined;

/** Those that the reference at the caret uses, then those of the elements around the caret. */
export async function namesAtCaret(doc: TagwrightDocument): Promise<Name[]> {
  doc.references.refresh();
  const publication = await doc.references.publication();
  const around = [...doc.structure.current().cursor.ancestry()].filter(({ kind }) => kind === "element");
  const elements = [currentReference(doc) ?? [], around].flat();
  const names = (await Promise.all(elements.map((element) => publication.namesOf(element)))).flat();
  const isSame = (a: Name, b: Name): boolean =>
    a.kind === b.kind && a.name === b.name && a.element === b.element;
  return names.filter((name, index) => names.findIndex((other) => isSame(name, other)) === index);
}

/** `name` chooses among the ids and keys at the caret. */
export async function renameName(doc: TagwrightDocument, args: Arguments): Promise<Outcome> {
  const to = textArgument(args, "to") ?? refuse("Give the new name as `to`.");
  const name = textArgument(args, "name");
  const subject = (await namesAtCaret(doc)).find((each) => (name ?? each.name) === each.name);
  if (!subject) refuse(name ? `There is no id or key “${name}” here.` : "There is no id or key here.");
  const plan = await doc.references.project.planRename(subject, to, await filesOf(doc).urls());
  return typeof plan === "string" ? plan : carryOut(doc, plan);
}

/** `href` is by default the document's own file. */
export async function renameFile(doc: TagwrightDocument, args: Arguments): Promise<Outcome> {
  const urlOf = (href: string): string =>
    resolveUrl(href, doc.url) ?? refuse(`“${href}” is not a valid address.`);
  const from = urlOf(textArgument(args, "href") ?? "");
  const to = urlOf(textArgument(args, "to") ?? refuse("Give the new address as `to`."));
  if (from.endsWith("/") !== to.endsWith("/"))
    refuse("End both addresses in a slash for a folder, and neither for a file.");
  doc.references.attach();
  doc.references.refresh();
  return carryOut(doc, await doc.references.project.planMove(from, to, await filesOf(doc).urls()), {
    from,
    to,
  });
}

/** The other files follow each undo and redo. If the document's own file moves, there is no history to tie them to. */
export async function carryOut(doc: TagwrightDocument, { files }: UpdatePlan, move?: Move): Promise<Outcome> {
  const { references, editor } = doc;
  if (editor.readOnlyReason) return editor.readOnlyReason;
  const url = canonicalUrl(doc.url);
  const stays = !move || movedUrl(url, move) === url;
  const own = stays ? files.find((file) => file.url === url) : undefined;
  const others = files.filter((file) => file !== own);
  const renaming = new Renaming(filesOf(doc), others, trackedAuthor(doc), move);
  const toggle = async (): Promise<Outcome> => {
    const leftovers = await references.inTurn(() => renaming.toggle());
    const reasons = leftovers.map((each) => `${fileNameOf(each.url)} was not updated. ${each.reason}`);
    return reasons.join(" ") || undefined;
  };
  const shortfall = await toggle().catch((error: Error) => refuse(error.message));
  if (!stays || (files.length === 0 && !move)) return shortfall;
  const refusal = doc.edit((edit) => {
    if (own) makeEdits(edit, new ElementFinder(editor), own.edits);
    edit.echo(async () => {
      const failure = await toggle().catch((error: Error) => error.message);
      if (failure) editor.warn(failure);
    });
  });
  if (refusal) await toggle();
  return refusal ?? shortfall;
}
