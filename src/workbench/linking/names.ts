/** Finding the uses of a file, an id or a key, and renaming them. */
import { currentReference, type TagwrightDocument } from "../../editing/index.ts";
import { fileNameOf, type Name, type Usage } from "../../references/index.ts";
import { askText, showPicker } from "../controls/index.ts";
import type { Move } from "../files/operations.ts";
import { fileUrl, pathOfUrl } from "../files/project.ts";
import { counted } from "../find/store.ts";
import { chooseRoot, publicationOf, useReferenceContext } from "./context.ts";
import { showFindings } from "./findings.ts";
import { projectUrls, references } from "./project.ts";
import { applyPlan, confirmPlan } from "./updates.tsx";

/** Those that the reference at the caret uses, then those of the elements around the caret. */
async function namesAtCaret(doc: TagwrightDocument): Promise<Name[]> {
  const publication = await publicationOf(doc);
  const around = [...doc.structure.current().cursor.ancestry()].filter(({ kind }) => kind === "element");
  const elements = [currentReference(doc) ?? [], around].flat();
  const names = (await Promise.all(elements.map((element) => publication.namesOf(element)))).flat();
  const isSame = (a: Name, b: Name): boolean =>
    a.kind === b.kind && a.name === b.name && a.element === b.element;
  return names.filter((name, index) => names.findIndex((other) => isSame(name, other)) === index);
}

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
  const items = namesAtCaret(doc).then((names) => [...names.map(itemFor), file]);
  const chosen = await showPicker({ title: "Find the references to", items });
  if (chosen) await findReferencesTo(chosen.subject);
}

export async function renameName(doc: TagwrightDocument): Promise<string | undefined> {
  const items = (await namesAtCaret(doc)).map(itemFor);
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
      const plan = await references.planRename(subject, typed.trim(), await projectUrls());
      if (typeof plan === "string") return plan;
      if (
        plan.files.length > 0 &&
        (await confirmPlan(plan, { title: `Rename ${subject.name} to ${typed.trim()}` }))
      )
        outcome = await applyPlan(plan);
      return undefined;
    },
  });
  return outcome;
}

/** Offers to keep the references to what moves, and those in it, true. */
export async function beforeMove({
  from,
  to,
  files,
}: Move): Promise<"cancel" | (() => Promise<string | undefined>)> {
  const slash = files.has(from) ? "" : "/";
  references.refresh();
  const plan = await references.planMove(fileUrl(from) + slash, fileUrl(to) + slash, await projectUrls());
  const isNeeded = plan.files.length + plan.unchanged.length > 0;
  const answer = isNeeded
    ? await confirmPlan(plan, { title: `${from} becomes ${to}`, canSkip: true })
    : "skip";
  if (!answer) return "cancel";
  return async () => {
    const chosen = files.get(pathOfUrl(useReferenceContext.getState().chosenRoot ?? "") ?? "");
    if (chosen) chooseRoot(fileUrl(chosen));
    return answer === "update" ? applyPlan(plan, (path) => files.get(path) ?? path) : undefined;
  };
}
