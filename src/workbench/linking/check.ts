import { fileNameOf } from "../../base/index.ts";
import { ProjectCheck, SchemaStore } from "../../framework/index.ts";
import { conditionSet } from "../conditions/sets.ts";
import { fileUrl, listFiles, loadResource } from "../files/project.ts";
import { counted } from "../find/store.ts";
import { useReferenceContext } from "./context.ts";
import { type Finding, showFindings } from "./findings.ts";
import { references } from "./project.ts";

const SLICE_MS = 30;

/** What `tagwright validate` reports for a map or book, under the chosen conditions and with unsaved edits taken into account. */
export function checkPublication(root: string): Promise<void> {
  const chosen = useReferenceContext.getState().conditions;
  const name = fileNameOf(root) + (chosen ? ` under ${chosen.name}` : "");
  return showFindings(`Following the references of ${name}…`, async (tell) => {
    references.refresh();
    references.changedUnder(fileUrl(""));
    const conditions = chosen && (await conditionSet(chosen));
    if (chosen && !conditions)
      throw new Error(`The condition set ${chosen.name} cannot be read, so nothing was checked.`);
    const sources = { load: loadResource, store: new SchemaStore(loadResource) };
    const check = await ProjectCheck.ofRoot(references, root, sources, {
      conditionSets: conditions && [conditions],
      projectFiles: async () => (await listFiles()).map(fileUrl),
    });
    const urls = [root, ...check.reached];
    const findings: Finding[] = [];
    let pausedAt = performance.now();
    for (const [index, url] of [...new Set([...urls, ...check.unused])].entries()) {
      for (const problem of await check.problemsOf(url)) findings.push({ ...problem, url });
      if (performance.now() - pausedAt < SLICE_MS) continue;
      tell(`Validating file ${Math.min(index + 1, urls.length)} of ${urls.length}…`);
      await new Promise((proceed) => setTimeout(proceed));
      pausedAt = performance.now();
    }
    const found = findings.length === 0 ? "no problems" : counted(findings.length, "problem");
    return { summary: `${name}: ${found} in ${counted(urls.length, "file")}.`, findings };
  });
}
