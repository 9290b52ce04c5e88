import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { quickFixes } from "../../src/features/fixes/index.ts";
import { sourceReader, validateDocument } from "../../src/framework/index.ts";
import { FileStore, openProject } from "../../src/node/index.ts";

/** The fixes of each problem of a file that has any, in the problems' order. */
export async function fixesIn(root, path) {
  const { load } = await openProject(root, { author: "" });
  const urlOf = (file) => pathToFileURL(join(root, file)).href;
  const readSource = sourceReader(load);
  const source = await readSource(urlOf(path), readFileSync(join(root, path)));
  const host = { readSource, files: async () => (await new FileStore(root).listFiles()).map(urlOf) };
  const lines = source.text.split(/(?<=\n)/);
  const all = [];
  for (const problem of await validateDocument(source.text, { url: source.url, load })) {
    const at = lines.slice(0, problem.line - 1).join("").length + problem.column - 1;
    all.push(await quickFixes(problem, at, source, host));
  }
  return { text: source.text, problems: all.filter((fixes) => fixes.length > 0) };
}

export const textAfter = async (fix, answers?) => (await fix.preview(answers))[0]?.result.text;
