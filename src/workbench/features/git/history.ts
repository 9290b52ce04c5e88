/** A file's earlier versions: comparing with one, restoring one, and finding who last changed a paragraph. */
import { blockAt, readVersion, unchangedIn } from "../../../diff/index.ts";
import type { Commit } from "../../../features/merge/index.ts";
import { sourceWithOffsets } from "../../../features/source/index.ts";
import { XmlError } from "../../../xml/index.ts";
import { editableOf, nameOf, type Tab, textOf, type Workbench } from "../../services/index.ts";
import { askChoice, showPicker } from "../../ui/index.ts";
import { loadVersions, showComparison } from "../compare/index.tsx";
import { askGit, versionOf } from "./client.ts";

const NO_FILE = "Open a file first.";

const when = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
const short = ({ hash }: Commit): string => hash.slice(0, 7);
const itemFor = (commit: Commit): { label: string; detail: string; commit: Commit } => ({
  label: commit.subject,
  detail: `${commit.author}, ${when(commit.time)}, ${short(commit)}`,
  commit,
});

/** Empty if the revision lacks the file. */
async function textAt(wb: Workbench, path: string, revision: string): Promise<string> {
  const bytes = await versionOf(wb, path, revision);
  return bytes ? (await loadVersions()).readable(bytes) : "";
}

/** As an edit, which can be undone. Git may store other line ends than the file has. */
async function restore(wb: Workbench, { file }: Tab, text: string, label: string): Promise<string> {
  const editable = editableOf(wb.tabOf(file));
  if (!editable || !text) return `That version has no ${nameOf(file.path)}.`;
  const hasOtherEnds = textOf(editable).includes("\r\n") && !text.includes("\r");
  await (await loadVersions()).putText(wb, file, hasOtherEnds ? text.replaceAll("\n", "\r\n") : text);
  return `Restored the version of ${label}. Save the file to keep it.`;
}

/** What a commit did to the file. `earlier` is the one before it in the file's history. */
async function showCommit(
  wb: Workbench,
  tab: Tab,
  commit: Commit,
  earlier: Commit | undefined,
): Promise<string | void> {
  const text = await textAt(wb, commit.path, commit.hash);
  const before =
    (await textAt(wb, commit.path, `${commit.hash}^`)) ||
    (earlier ? await textAt(wb, earlier.path, earlier.hash) : "");
  const choice = await showComparison(wb, {
    title: `${commit.subject} (${commit.author}, ${when(commit.time)})`,
    path: tab.path,
    old: { label: "Before", text: before },
    current: { label: commit.author, text },
    choices: { restore: "Restore this version" },
  });
  if (choice) return restore(wb, tab, text, when(commit.time));
}

export async function showHistory(wb: Workbench): Promise<string | void> {
  const tab = wb.activeTab;
  if (!tab || !editableOf(tab)) return NO_FILE;
  const commits = await askGit(wb, "history", { path: tab.path });
  if (commits.length === 0) return `${nameOf(tab.path)} has never been committed.`;
  const { commit } =
    (await showPicker(wb, { title: `History of ${nameOf(tab.path)}`, items: commits.map(itemFor) })) ?? {};
  if (commit) return showCommit(wb, tab, commit, commits[commits.indexOf(commit) + 1]);
}

export async function compareWithRevision(wb: Workbench): Promise<string | void> {
  const tab = wb.activeTab;
  if (!tab || !editableOf(tab)) return NO_FILE;
  const { path } = tab;
  const [commits, branches] = await Promise.all([
    askGit(wb, "history", { path }),
    askGit(wb, "branches", {}),
  ]);
  const named = (label: string, detail: string): { label: string; detail: string; commit?: Commit } => ({
    label,
    detail,
  });
  const chosen = await showPicker(wb, {
    title: `Compare ${nameOf(path)} with`,
    placeholder: "A branch, a tag or a commit",
    items: [...branches.map(({ name }) => named(name, "branch")), ...commits.map(itemFor)],
    itemForText: (text) => (text.startsWith("-") ? undefined : named(text, "a tag, or a commit's hash")),
  });
  if (!chosen) return;
  const { commit } = chosen;
  const label = commit ? short(commit) : chosen.label;
  const text = await textAt(wb, commit?.path ?? path, commit?.hash ?? label);
  if (!text) return `Git knows no version of ${nameOf(path)} in ${label}.`;
  const choice = await showComparison(wb, {
    title: `${nameOf(path)} and its version in ${label}`,
    old: { label, text },
    ...(await loadVersions()).presentVersion(wb, tab),
    choices: { restore: "Restore that version" },
  });
  if (choice) return restore(wb, tab, text, label);
}

/** `git blame` goes by lines, and would name whoever last reflowed the paragraph. This goes by its content. */
export async function showLastChange(wb: Workbench): Promise<string | void> {
  const [tab, open] = [wb.activeTab, wb.activeDocument];
  if (!tab || !open) return "This needs a document that is shown as a page.";
  const { source, offsets } = sourceWithOffsets(open.doc.editor, [open.doc.editor.head]);
  wb.notify("Looking through the history…");
  const [commits, { dialect }] = await Promise.all([
    askGit(wb, "history", { path: tab.path }),
    (await loadVersions()).readingFor(wb, tab.path, [source]),
  ]);
  let version = readVersion(source, dialect, { skipsMarkers: true });
  let block: number | undefined = blockAt(version, offsets[0]!);
  let unchanged = 0;
  for (const { path, hash } of commits) {
    try {
      const earlier = readVersion(await textAt(wb, path, hash), dialect, { skipsMarkers: true });
      [block, version] = [unchangedIn(earlier, version, block), earlier];
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      block = undefined;
    }
    if (block === undefined) break;
    unchanged++;
  }
  const commit = commits[unchanged - 1];
  if (!commit) return "This paragraph has changes that are not committed yet.";
  wb.notify(`${commit.author} last changed this paragraph.`);
  const choice = await askChoice(wb, {
    title: `${commit.author} last changed this paragraph`,
    message: `That was on ${when(commit.time)}, in the commit \`${short(commit)}\`:`,
    details: [commit.subject],
    choices: [{ id: "show", label: "Show the change", tone: "primary" }],
  });
  if (choice) return showCommit(wb, tab, commit, commits[unchanged]);
}
