import { canonicalUrl, digestOf, fileNameOf, resolveUrl } from "../../../base/index.ts";
import { type CheckedProject, RepeatedCheck } from "../../../framework/index.ts";
import {
  canonicalFileUrl,
  conditionSet,
  contextStore,
  editedBytesOf,
  fileUrl,
  perWorkbench,
  ReadAhead,
  type Workbench,
} from "../../services/index.ts";
import { counted } from "../../ui/index.ts";
import { showFindings } from "./findings.tsx";

const checkOf = perWorkbench((wb) => new RepeatedCheck(wb.project.load, wb.references));

/** The files as they are now, with their unsaved edits. */
async function projectNow(wb: Workbench): Promise<CheckedProject> {
  const stamps = new Map<string, string | null>();
  for (const [path, stamp] of await wb.project.askIndex({ kind: "stamp" }))
    stamps.set(canonicalFileUrl(path), stamp);
  const unsaved = new Map<string, Uint8Array>();
  for (const tab of wb.state.tabs) {
    const bytes = editedBytesOf(tab);
    if (bytes) unsaved.set(canonicalFileUrl(tab.path), bytes);
  }
  for (const [url, bytes] of unsaved) stamps.set(url, digestOf(bytes));
  let ahead: ReadAhead | undefined;
  return {
    folder: fileUrl(""),
    stamps,
    expect: (urls) => void (ahead = new ReadAhead(wb.project, urls)),
    async load(request) {
      const url = resolveUrl(request.href, request.base) ?? "";
      const bytes = unsaved.get(url);
      if (bytes) return { url, bytes };
      const saved = (await ahead?.take(url)) ?? (await wb.project.load(request));
      // A catalog may lead to a file that is being edited.
      return { url: saved.url, bytes: unsaved.get(canonicalUrl(saved.url)) ?? saved.bytes };
    },
  };
}

/** What `tagwright validate` reports for a map or book, under the chosen conditions and with unsaved edits taken into account. */
export function checkPublication(wb: Workbench, root: string): Promise<void> {
  const chosen = contextStore(wb).getState().conditions;
  const name = fileNameOf(root) + (chosen ? ` under ${chosen.name}` : "");
  return showFindings(wb, `Following the references of ${name}…`, async (tell) => {
    wb.references.refresh();
    // The open documents are to show what the check finds, and the filter is to be as it is now.
    const caughtUp = wb.referenceCache.catchUp();
    const conditions = chosen && (await caughtUp.then(() => conditionSet(wb, chosen)));
    if (chosen && !conditions)
      throw new Error(`The condition set ${chosen.name} cannot be read, so nothing was checked.`);
    const { problems, fileCount } = await checkOf(wb).run(
      root,
      conditions,
      () => projectNow(wb),
      (done, total) => tell(`Validating file ${done} of ${total}…`),
    );
    const errors = problems.filter(({ severity }) => severity === "error").length;
    const warnings = problems.length - errors;
    const counts = [errors > 0 && counted(errors, "error"), warnings > 0 && counted(warnings, "warning")];
    const found = counts.filter(Boolean).join(" and ") || "no problems";
    return { summary: `${name}: ${found} in ${counted(fileCount, "file")}.`, findings: problems };
  });
}
