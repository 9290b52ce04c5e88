import { fileNameOf, pauseIfDue } from "../../../base/index.ts";
import { ProjectCheck, SchemaStore } from "../../../framework/index.ts";
import { BrokenRules } from "../../../rules/index.ts";
import { conditionSet, contextStore, fileUrl, type Workbench } from "../../services/index.ts";
import { counted } from "../../ui/index.ts";
import { type Finding, showFindings } from "./findings.tsx";

/** What `tagwright validate` reports for a map or book, under the chosen conditions and with unsaved edits taken into account. */
export function checkPublication(wb: Workbench, root: string): Promise<void> {
  const chosen = contextStore(wb).getState().conditions;
  const name = fileNameOf(root) + (chosen ? ` under ${chosen.name}` : "");
  return showFindings(wb, `Following the references of ${name}…`, async (tell) => {
    wb.references.refresh();
    wb.references.changedUnder(fileUrl(""));
    const conditions = chosen && (await conditionSet(wb, chosen));
    if (chosen && !conditions)
      throw new Error(`The condition set ${chosen.name} cannot be read, so nothing was checked.`);
    const sources = { load: wb.project.load, store: new SchemaStore(wb.project.load) };
    const check = await ProjectCheck.ofRoot(wb.references, root, sources, {
      conditionSets: conditions && [conditions],
      projectFiles: async () => (await wb.project.listFiles()).map(fileUrl),
    });
    const urls = [root, ...check.reached];
    const findings: Finding[] = [];
    const broken = new BrokenRules();

    for (const [index, url] of [...new Set([...urls, ...check.unused])].entries()) {
      for (const problem of broken.sift(await check.problemsOf(url), fileNameOf(url)))
        findings.push({ ...problem, url });
      const pause = pauseIfDue();
      if (!pause) continue;
      tell(`Validating file ${Math.min(index + 1, urls.length)} of ${urls.length}…`);
      await pause;
    }
    for (const [url, problems] of broken.byFile) findings.push(...problems.map((each) => ({ ...each, url })));
    const found = findings.length === 0 ? "no problems" : counted(findings.length, "problem");
    return { summary: `${name}: ${found} in ${counted(urls.length, "file")}.`, findings };
  });
}
