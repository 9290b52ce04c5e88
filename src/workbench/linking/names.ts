/** Finding the uses of a file, an id or a key, and renaming an id or a key. */
import { type Name, planNaming, type UpdatePlan, type Usage } from "../../assembly/index.ts";
import { fileNameOf } from "../../base/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import { carryOut, namesAtCaret } from "../../features/links/index.ts";
import { askText, showPicker } from "../controls/index.ts";
import { pathOfUrl } from "../files/project.ts";
import { saveFile } from "../files/save.ts";
import { counted } from "../find/store.ts";
import { tabAt } from "../store.ts";
import { holdsUnsavedWork } from "../tab.ts";
import { publicationOf } from "./context.ts";
import { showFindings } from "./findings.ts";
import { projectFiles } from "./project-files.ts";
import { projectUrls, references } from "./project.ts";
import { confirmPlan, listNotUpdated, sizeOf } from "./updates.tsx";

/** They depend on the root map, which may still be being looked for. */
const namesIn = (doc: TagwrightDocument): Promise<Name[]> => publicationOf(doc).then(() => namesAtCaret(doc));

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

export function findReferencesTo(subject: string | Name): Promise<void> {
  const name = typeof subject === "string" ? fileNameOf(subject) : `the ${subject.kind} \`${subject.name}\``;
  return showFindings(`Looking for references to ${name}…`, async () => {
    references.refresh();
    const usages = await references.find(subject, await projectUrls());
    const found = usages.length === 0 ? "Nothing refers" : `${counted(usages.length, "reference")}`;
    return {
      summary: `${found} to ${name}.`,
      findings: usages.map((usage) => ({ ...usage, message: excerptOf(usage) })),
    };
  });
}

export async function findReferences(doc: TagwrightDocument): Promise<void> {
  const file = { label: fileNameOf(doc.url), detail: "this file", subject: doc.url };
  const items = namesIn(doc).then((names) => [...names.map(itemFor), file]);
  const chosen = await showPicker({ title: "Find the references to", items });
  if (chosen) await findReferencesTo(chosen.subject);
}

export async function renameName(doc: TagwrightDocument): Promise<string | undefined> {
  const items = (await namesIn(doc)).map(itemFor);
  if (items.length === 0) return "There is no id or key here.";
  const subject = (
    items.length === 1 ? items[0] : await showPicker({ title: "Rename which id or key?", items })
  )?.subject;
  if (!subject) return undefined;
  let outcome: string | undefined;
  await askText({
    title: `Rename the ${subject.kind} ${subject.name}`,
    label: "New name",
    submit: "Preview",
    value: subject.name,
    async accept(typed) {
      const plan = await planNaming(references, projectFiles, subject, typed.trim());
      if (typeof plan === "string") return plan;
      if (
        plan.files.length > 0 &&
        (await confirmPlan(plan, { title: `Rename ${subject.name} to ${typed.trim()}` }))
      )
        outcome = await renameFrom(doc, plan);
      return undefined;
    },
  });
  return outcome;
}

async function renameFrom(doc: TagwrightDocument, plan: UpdatePlan): Promise<string> {
  const { file } = tabAt(pathOfUrl(doc.url)!)!;
  const isUnsaved = (): boolean => tabAt(file.path) !== undefined && holdsUnsavedWork(tabAt(file.path)!);
  const wasSaved = !isUnsaved();
  // The files that cannot be read were named in the preview, and are listed below.
  const refusal = await carryOut(doc, { ...plan, unread: [] });
  if (refusal) return refusal;
  // A tracked rename may have got another second's time in the file than in the tab.
  if (wasSaved && isUnsaved()) await saveFile(file);
  listNotUpdated(plan);
  return `Updated ${sizeOf(plan.files)}. Undo here takes it all back.`;
}
