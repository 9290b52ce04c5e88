/**
 * Finding the uses of a file, an id or a key, and keeping them true when it is renamed, moved, copied or
 * deleted. The edits are planned first, and the writer sees them before any is made.
 */
import type { ReactNode } from "react";
import {
  applyUpdate,
  type FileUpdate,
  findUsages,
  type Move,
  movedUrl,
  type Name,
  planMoving,
  planNaming,
  Renaming,
  type UpdatePlan,
  type Usage,
} from "../../../assembly/index.ts";
import { canonicalUrl, fileNameOf } from "../../../base/index.ts";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { carryOut, namesAtCaret, trackedAuthor } from "../../../features/links/index.ts";
import {
  checkMove,
  displayUrl,
  fileUrl,
  folderOf,
  frontDocument,
  holdsUnsavedWork,
  nameOf,
  pathOfUrl,
  publicationOf,
  saveFile,
  type Workbench,
} from "../../services/index.ts";
import {
  askText,
  type Close,
  counted,
  Dialog,
  DialogButtons,
  PushButton,
  showDialog,
  showPicker,
} from "../../ui/index.ts";
import { type Finding, showFindings } from "./findings.tsx";
import { projectFilesOf } from "./other-files.ts";

/** They depend on the root map, which may still be being looked for. */
const namesIn = (wb: Workbench, doc: TagwrightDocument): Promise<Name[]> =>
  publicationOf(wb, doc).then(() => namesAtCaret(doc));

const itemFor = (subject: Name): { label: string; detail: string; subject: Name } => ({
  label: subject.name,
  detail: `${subject.kind} of ${subject.element.name} in ${fileNameOf(subject.element.file.url)}`,
  subject,
});

const EXCERPT_REACH = 70;

/** The tag that holds a usage, or as much of it as a row can show. */
function excerptOf({ origin: { text }, range, text: spelt }: Usage): string {
  if (!range) return spelt;
  const start = Math.max(text.lastIndexOf("<", range.from), range.from - EXCERPT_REACH);
  const end = Math.min(text.indexOf(">", range.to) + 1, range.to + EXCERPT_REACH);
  return `${text.slice(start, range.from)}\`${spelt}\`${text.slice(range.to, end)}`.replace(/\s+/g, " ");
}

export function findReferencesTo(wb: Workbench, subject: string | Name): Promise<void> {
  const name = typeof subject === "string" ? fileNameOf(subject) : `the ${subject.kind} \`${subject.name}\``;
  return showFindings(wb, `Looking for references to ${name}…`, async () => {
    await wb.referenceCache.catchUp();
    const usages = await findUsages(wb.references, projectFilesOf(wb), subject);
    const found = usages.length === 0 ? "Nothing refers" : `${counted(usages.length, "reference")}`;
    return {
      summary: `${found} to ${name}.`,
      findings: usages.map((usage) => ({ ...usage, message: excerptOf(usage) })),
    };
  });
}

export async function findReferences(wb: Workbench, doc: TagwrightDocument): Promise<void> {
  const file = { label: fileNameOf(doc.url), detail: "this file", subject: doc.url };
  const items = namesIn(wb, doc).then((names) => [...names.map(itemFor), file]);
  const chosen = await showPicker(wb, { title: "Find the references to", items });
  if (chosen) await findReferencesTo(wb, chosen.subject);
}

export async function renameName(wb: Workbench, doc: TagwrightDocument): Promise<string | undefined> {
  const items = (await namesIn(wb, doc)).map(itemFor);
  if (items.length === 0) return "There is no id or key here.";
  const subject = (
    items.length === 1 ? items[0] : await showPicker(wb, { title: "Rename which id or key?", items })
  )?.subject;
  if (!subject) return undefined;
  let outcome: string | undefined;
  await askText(wb, {
    title: `Rename the ${subject.kind} ${subject.name}`,
    label: "New name",
    submit: "Preview",
    value: subject.name,
    async accept(typed) {
      const plan = await planNaming(
        wb.references,
        projectFilesOf(wb),
        subject,
        typed.trim(),
        doc.review.tracking,
      );
      if (typeof plan === "string") return plan;
      if (
        plan.files.length > 0 &&
        (await confirmPlan(wb, plan, { title: `Rename ${subject.name} to ${typed.trim()}` }))
      )
        outcome = await renameFrom(wb, doc, plan);
      return undefined;
    },
  });
  return outcome;
}

async function renameFrom(wb: Workbench, doc: TagwrightDocument, plan: UpdatePlan): Promise<string> {
  const { file } = wb.tabAt(pathOfUrl(doc.url)!)!;
  const isUnsaved = (): boolean =>
    wb.tabAt(file.path) !== undefined && holdsUnsavedWork(wb.tabAt(file.path)!);
  const wasSaved = !isUnsaved();
  // The files that cannot be read were named in the preview, and are listed below.
  const refusal = await carryOut(doc, { ...plan, unread: [] });
  if (refusal) return refusal;
  // A tracked rename may have got another second's time in the file than in the tab.
  if (wasSaved && isUnsaved()) await saveFile(wb, file);
  listNotUpdated(wb, plan);
  return `Updated ${sizeOf(plan.files)}. Undo here takes it all back.`;
}

type Answer = "update" | "skip";

interface PlanQuestion {
  readonly title: string;
  /** Whether going on without the edits makes sense. */
  readonly canSkip?: boolean;
}

const MOST_FILES_SHOWN = 300;

export const sizeOf = (files: readonly FileUpdate[]): string =>
  `${counted(
    files.reduce((sum, { edits }) => sum + edits.length, 0),
    "place",
  )} in ${counted(files.length, "file")}`;

const confirmPlan = (wb: Workbench, plan: UpdatePlan, question: PlanQuestion): Promise<Answer | undefined> =>
  showDialog<Answer>(wb, (close) => <Preview {...plan} {...question} close={close} />);

function listNotUpdated(wb: Workbench, { unchanged, unread = [] }: UpdatePlan): void {
  const findings = [
    ...unread.map(({ url, reason }): Finding => ({
      url,
      line: 1,
      column: 1,
      severity: "error",
      message: reason,
    })),
    ...unchanged.map((usage): Finding => ({
      ...usage,
      severity: "warning",
      message: usage.isPending
        ? `Rejecting this tracked change brings back \`${usage.text}\`.`
        : `An entity spells \`${usage.text}\` here.`,
    })),
  ];
  if (findings.length > 0)
    void showFindings(wb, "", async () => ({ summary: "These references were not updated.", findings }));
}

function Preview({
  title,
  canSkip,
  files,
  unchanged,
  unread = [],
  close,
}: UpdatePlan & PlanQuestion & { close: Close<Answer> }): ReactNode {
  const actions = (
    <>
      {canSkip && <PushButton label="Leave the references" onClick={() => close("skip")} />}
      <DialogButtons close={close} submit="Update the references" focusesSubmit />
    </>
  );
  return (
    <Dialog title={title} size="medium" actions={actions} onSubmit={() => close("update")}>
      <p>{sizeOf(files)} will change, and nothing else.</p>
      <ul className="update-preview" aria-label="Changes" tabIndex={0}>
        {files.slice(0, MOST_FILES_SHOWN).map(({ url, edits }) => (
          <li key={url}>
            <strong>{displayUrl(url)}</strong>
            {edits.map(({ from, line, before, after }) => (
              <div key={from}>
                <span>{line}</span> <del>{before}</del> <ins>{after}</ins>
              </div>
            ))}
          </li>
        ))}
        {files.length > MOST_FILES_SHOWN && <li>And {sizeOf(files.slice(MOST_FILES_SHOWN))}.</li>}
      </ul>
      {unread.length > 0 && (
        <div role="alert">
          <p>{counted(unread.length, "file")} cannot be read, and will not be updated:</p>
          <ul className="update-preview" aria-label="Files that cannot be read" tabIndex={0}>
            {unread.slice(0, MOST_FILES_SHOWN).map(({ url, reason }) => (
              <li key={url}>
                <strong>{displayUrl(url)}</strong> {reason}
              </li>
            ))}
          </ul>
        </div>
      )}
      {unchanged.length > 0 && (
        <p>
          An entity or a tracked change spells {counted(unchanged.length, "more reference")}. Those are listed
          afterwards, to change by hand.
        </p>
      )}
    </Dialog>
  );
}

const MOST_USERS_NAMED = 5;

async function moveOf(wb: Workbench, from: string, to: string): Promise<Move> {
  const slash = (await wb.project.listFiles()).some((path) => path.startsWith(`${from}/`)) ? "/" : "";
  return { from: canonicalUrl(fileUrl(from) + slash), to: canonicalUrl(fileUrl(to) + slash) };
}

/** Every file that the plan changes, as an editor has it or as it is saved. */
const updatesOf = ({ files, saved = [] }: UpdatePlan): FileUpdate[] =>
  [...files, ...saved].filter(({ edits }) => edits.length > 0);

/**
 * Moves a file or folder, and offers to keep the references to it, and those in it, true. Resolves to what
 * takes all of that back, or to nothing if the writer cancels.
 */
export async function moveWithReferences(
  wb: Workbench,
  from: string,
  to: string,
): Promise<(() => Promise<void>) | undefined> {
  await checkMove(wb, from, to);
  const move = await moveOf(wb, from, to);
  const plan = await planMoving(wb.references, projectFilesOf(wb), move);
  const updates = updatesOf(plan);
  const files = updates.filter(({ url }, index) => updates.findIndex((each) => each.url === url) === index);
  const isNeeded = files.length + plan.unchanged.length + (plan.unread?.length ?? 0) > 0;
  const answer = isNeeded
    ? await confirmPlan(wb, { ...plan, files }, { title: titleOfMove(from, to), canSkip: true })
    : "update";
  if (!answer) return undefined;
  const doc = frontDocument(wb);
  const renaming = new Renaming(
    projectFilesOf(wb),
    answer === "update" ? plan : { files: [], unchanged: [] },
    doc && trackedAuthor(doc),
    move,
  );
  await renaming.toggle();
  if (answer === "skip") return () => renaming.toggle();
  listNotUpdated(wb, {
    ...plan,
    unread: plan.unread?.map((each) => ({ ...each, url: movedUrl(each.url, move) })),
  });
  return async () => {
    await renaming.revise(await planMoving(wb.references, projectFilesOf(wb), renaming.move!));
    await renaming.toggle();
  };
}

/** What makes a file's content, saved or not, refer to the same things from another path. Nothing of it is tracked. */
export async function adapterFor(
  wb: Workbench,
  from: string,
  to: string,
): Promise<(bytes: Uint8Array) => Promise<Uint8Array>> {
  if (!(await projectFilesOf(wb).urls()).includes(fileUrl(from))) return async (bytes) => bytes;
  const move = await moveOf(wb, from, to);
  const plan = await planMoving(wb.references, projectFilesOf(wb), move, move.from);
  listNotUpdated(wb, plan);
  const updates = updatesOf(plan).sort((a, b) => b.edits.length - a.edits.length);
  return async (bytes) => updates.map((update) => applyUpdate(bytes, update)).find(Boolean) ?? bytes;
}

/** A sentence on the other files that refer to a file, or into a folder. Undefined if none does. */
export async function describeUsers(wb: Workbench, path: string): Promise<string | undefined> {
  // Those are the files that would change if it were moved.
  const move = await moveOf(wb, path, `${path}~`);
  const plan = await planMoving(wb.references, projectFilesOf(wb), move);
  const urls = [...updatesOf(plan), ...plan.unchanged, ...(plan.unread ?? [])].map(({ url }) => url);
  const users = [...new Set(urls.filter((url) => movedUrl(url, move) === url))];
  if (users.length === 0) return undefined;
  const named = users.slice(0, MOST_USERS_NAMED).map((url) => `\`${displayUrl(url)}\``);
  const others = users.length > named.length ? ` and ${users.length - named.length} more` : "";
  return `${counted(users.length, "file refers", "files refer")} to it: ${named.join(", ")}${others}. Those references will break.`;
}

const titleOfMove = (from: string, to: string): string =>
  folderOf(from) === folderOf(to) ? `${nameOf(from)} becomes ${nameOf(to)}` : `${from} becomes ${to}`;
