import { decodeText, type LoadResource, ResourceError, XmlError } from "../xml/index.ts";
import { BUILT_IN_FRAMEWORKS, builtInExtensions } from "./built-in.ts";
import type { Draft, FrameworkProblem, ReportProblem } from "./definition/definition.ts";
import { readJson } from "./definition/read-json.ts";
import type { Framework } from "./framework.ts";
import { install, type ReadFramework } from "./install.ts";
import type { InstalledFrameworks } from "./installed.ts";
import { readDescriptors } from "./oxygen/descriptor.ts";
import { OxygenFile } from "./oxygen/oxygen-file.ts";
import { readScript } from "./oxygen/script.ts";

/** Never rejects for what the files hold. No user's extensions module runs. */
export async function readFrameworks(
  urls: readonly string[],
  load: LoadResource,
): Promise<InstalledFrameworks> {
  // Oxygen compiles a script into a file of the same name.
  const sources = urls.filter(
    (url) => !/\.framework$/.test(url) || !urls.includes(url.replace(/\w+$/, "exf")),
  );
  const files = await Promise.all(sources.map((url) => readFile(url, load)));
  const installed = {
    all: install(
      files.flatMap(({ frameworks }) => frameworks),
      BUILT_IN_FRAMEWORKS,
      builtInExtensions,
    ),
    failures: files.flatMap(({ frameworks, problems }) => (frameworks.length === 0 ? problems : [])),
  };
  await Promise.all(installed.all.map((framework) => readScripts(framework, load)));
  return installed;
}

/** Puts the text of a script in the place of its file's name, since an operation cannot wait for a file. */
async function readScripts({ url, definition, problems }: Framework, load: LoadResource): Promise<void> {
  for (const { operation, arguments: args, place } of definition.actions.flatMap(({ modes }) => modes)) {
    const href = /^XQuery(Update)?$/.test(operation) ? args?.script?.trim() : undefined;
    if (!href || !/^[^\n<({]+\.xq\w*$/.test(href)) continue;
    try {
      Object.assign(args!, { script: decodeText((await load({ href, base: url })).bytes).text });
    } catch (error) {
      if (!(error instanceof ResourceError || error instanceof XmlError)) throw error;
      const message = error instanceof XmlError ? `Cannot read ${href}. ${error.message}` : error.message;
      (problems as FrameworkProblem[]).push({ kind: "error", ...place, message });
    }
  }
}

async function readFile(
  href: string,
  load: LoadResource,
): Promise<{ frameworks: ReadFramework[]; problems: FrameworkProblem[] }> {
  const problems: FrameworkProblem[] = [];
  const report: ReportProblem = (kind, { url, line, column }, message) => {
    const isKnown = problems.some(
      (each) => each.url === url && each.line === line && each.message === message,
    );
    if (!isKnown) problems.push({ kind, url, line, column, message });
  };
  try {
    const resource = await load({ href, base: href });
    let drafts: (Draft | undefined)[];
    if (/\.json$/i.test(href)) drafts = [readJson(resource, report)];
    else {
      const file = await OxygenFile.open(resource, load, report);
      drafts = /\.exf$/i.test(href) ? [await readScript(file)] : readDescriptors(file);
    }
    const frameworks = drafts.flatMap((draft) => (draft ? { url: resource.url, draft, problems } : []));
    return { frameworks, problems };
  } catch (error) {
    if (error instanceof XmlError) report("error", error.place, error.problem.message);
    else if (error instanceof ResourceError)
      report("error", { url: href, line: 1, column: 1 }, error.message);
    else throw error;
    return { frameworks: [], problems };
  }
}
