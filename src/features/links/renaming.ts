/** Renames a file, an id or a key across the project, as one undo step of the document that asks for it. */
import {
  type Move,
  movedUrl,
  type Name,
  planMoving,
  planNaming,
  type ProjectFiles,
  Renaming,
  type UpdatePlan,
} from "../../assembly/index.ts";
import { canonicalUrl, fileNameOf, resolveUrl } from "../../base/index.ts";
import { type Edit, type Outcome, refuse, type TagwrightDocument } from "../../edit/index.ts";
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
  const plan = await planNaming(doc.references.project, filesOf(doc), subject, to, doc.review.tracking);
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
  return carryOut(doc, await planMoving(doc.references.project, filesOf(doc), { from, to }), {
    from,
    to,
  });
}

/** The other files follow each undo and redo. If the document's own file moves, there is no history to tie them to. */
export async function carryOut(doc: TagwrightDocument, plan: UpdatePlan, move?: Move): Promise<Outcome> {
  const { references, editor } = doc;
  if (editor.readOnlyReason) return editor.readOnlyReason;
  const url = canonicalUrl(doc.url);
  const renaming = new Renaming(filesOf(doc), plan, trackedAuthor(doc), move);
  const toggle: Toggle = (editItself) =>
    renaming.toggle(editItself && { url, editItself }).then(
      () => undefined,
      (error: Error) => error.message,
    );
  const unread =
    plan.unread?.map(({ url, reason }) => `${fileNameOf(url)} was not updated. ${reason}`).join(" ") ||
    undefined;
  if (move && movedUrl(url, move) !== url) return (await references.inTurn(() => toggle())) ?? unread;
  if (plan.files.length === 0 && !move) return unread;

  const edits = plan.files.find((file) => file.url === url)?.edits ?? [];
  const build = (edit: Edit): void => {
    makeEdits(edit, new ElementFinder(editor), edits);
    edit.followers.push(followTravel);
  };
  const followTravel = travelFollower(doc, toggle);
  let ownEdit: { readonly refusal: Outcome } | undefined;
  const editOnce = (): Outcome => (ownEdit ??= { refusal: doc.edit(build) }).refusal;
  const failure = editor.refusalOf(build) ?? (await references.inTurn(() => toggle(editOnce)));
  if (failure) return failure;
  const refusal = editOnce();
  if (refusal) await references.inTurn(() => toggle(() => undefined));
  return refusal ?? unread;
}

/** Resolves to the reason if it fails. */
type Toggle = (editItself?: () => void) => Promise<Outcome>;

/** Where the files cannot follow an undo or a redo, the document goes back, so that they still agree. */
function travelFollower(doc: TagwrightDocument, toggle: Toggle): () => void {
  const { editor, references } = doc;
  const isMade = { inDocument: true, inFiles: true };
  return () => {
    isMade.inDocument = !isMade.inDocument;
    const content = editor.doc;
    void references.inTurn(async () => {
      if (isMade.inFiles === isMade.inDocument) return;
      const failure = await toggle(() => undefined);
      if (!failure) return void (isMade.inFiles = !isMade.inFiles);
      if (editor.doc === content && isMade.inFiles !== isMade.inDocument)
        editor[isMade.inFiles ? "redo" : "undo"]();
      (filesOf(doc).warn ?? editor.warn)(
        `The rename cannot be ${isMade.inFiles ? "undone" : "redone"}. ${failure}`,
      );
    });
  };
}
