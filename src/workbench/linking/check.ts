import { ProjectCheck, SchemaStore } from "../../framework/index.ts";
import { fileNameOf } from "../../references/index.ts";
import { fileUrl, loadResource } from "../files/project.ts";
import { counted } from "../find/store.ts";
import { type Finding, showFindings } from "./findings.ts";
import { references } from "./project.ts";

const SLICE_MS = 30;

/** What `tagwright validate` reports for a map or book, with unsaved edits taken into account. */
export function checkPublication(root: string): Promise<void> {
  const name = fileNameOf(root);
  return showFindings(`Following the references of ${name}…`, async (tell) => {
    references.refresh();
    references.changedUnder(fileUrl(""));
    const sources = { load: loadResource, store: new SchemaStore(loadResource) };
    const check = await ProjectCheck.ofRoot(references, root, sources);
    const urls = [root, ...check.reached];
    const findings: Finding[] = [];
    let pausedAt = performance.now();
    for (const [index, url] of urls.entries()) {
      for (const problem of await check.problemsOf(url)) findings.push({ ...problem, url });
      if (performance.now() - pausedAt < SLICE_MS) continue;
      tell(`Validating file ${index + 1} of ${urls.length}…`);
      await new Promise((proceed) => setTimeout(proceed));
      pausedAt = performance.now();
    }
    const found = findings.length === 0 ? "no problems" : counted(findings.length, "problem");
    return { summary: `${name}: ${found} in ${counted(urls.length, "file")}.`, findings };
  });
}
