/** The project's files as a rename reaches them: through their tabs if they are open, and else in the storage. */
import { type Outcome, rewriteDocument } from "../../editing/index.ts";
import { rewriteFile } from "../../framework/index.ts";
import type { Leftover, ProjectFiles, Rewrite } from "../../references/index.ts";
import { moveFile } from "../files/operations.ts";
import { fileUrl, loadResource, pathOfUrl, readFile, readProject, writeFile } from "../files/project.ts";
import { saveFile } from "../files/save.ts";
import { reloadFile } from "../files/tabs.ts";
import { tabAt } from "../store.ts";
import { editableOf, holdsUnsavedWork } from "../tab.ts";
import { type Finding, showFindings } from "./findings.ts";
import { projectUrls, references } from "./project.ts";

function pathOf(url: string): string {
  const path = pathOfUrl(url);
  if (path === undefined) throw new Error("It is outside the project.");
  return path.replace(/\/$/, "");
}

/** An open document is saved unless it had unsaved edits already. If that fails, its tab says so and keeps them. */
async function rewriteAt(path: string, rewrite: Rewrite): Promise<void> {
  const tab = tabAt(path);
  const isUnsaved = tab !== undefined && holdsUnsavedWork(tab);
  let refusal: Outcome = "It has unsaved edits as source text.";
  if (tab?.content.kind === "document") {
    refusal = rewriteDocument(tab.content.doc, rewrite);
    if (!refusal) return void (isUnsaved || (await saveFile(tab.file)));
  }
  if (isUnsaved) throw new Error(refusal);
  const [{ bytes, etag }, { author }] = await Promise.all([readFile(path), readProject()]);
  await writeFile(
    path,
    await rewriteFile(bytes, rewrite, { url: fileUrl(path), load: loadResource, author }),
    etag,
  );
  if (tab && editableOf(tab)) await reloadFile(tab);
}

const findingsOf = ({ url, edits, reason }: Leftover): Finding[] =>
  edits.map(({ line, column, before, after }) => ({
    url,
    line,
    column,
    severity: "error",
    message: `\`${before}\` should be \`${after}\`. ${reason}`,
  }));

export const projectFiles: ProjectFiles = {
  urls: () => projectUrls(),
  rewrite: async (url, rewrite) => rewriteAt(pathOf(url), rewrite),
  move: async ({ from, to }) => moveFile(pathOf(from), pathOf(to)),
  finished(leftovers) {
    references.refresh();
    listNotUpdated(leftovers.flatMap(findingsOf));
  },
};

export function listNotUpdated(findings: readonly Finding[]): void {
  if (findings.length > 0)
    void showFindings("", async () => ({ summary: "These references were not updated.", findings }));
}
