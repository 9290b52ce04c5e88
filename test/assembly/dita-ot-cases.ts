/** DITA-OT's integration cases, with the arguments that its own tests give them. */
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { corpusPath } from "../support/corpus.ts";

export const CASES_FOLDER = corpusPath("conformance", "dita-ot");

/** The inputs of the cases whose Java files are not in the corpus, where the folder holds more than one. */
const INPUTS = {
  html5_nav_toc_full: "base.ditamap",
  html5_nav_toc_partial: "base.ditamap",
  html5_uplevels3_nav_toc_full: "maps/above.ditamap",
  html5_uplevels3_nav_toc_partial: "maps/above.ditamap",
};

/** No test of DITA-OT's runs this folder, and its expected files lack a link that its sources have. */
const STALE = "conref/conref_xref";

const strings = (text = "") => [...text.matchAll(/"([^"]*)"/g)].map((match) => match[1]);

function fromJava(method) {
  const argument = (pattern) => strings(pattern.exec(method)?.[1]);
  const name = argument(/\.name\(([^)]*)\)/).join("/");
  if (!name) return [];
  return {
    name,
    input: argument(/\.input\(Paths\.get\(("[^"]*")/)[0],
    filters: [...method.matchAll(/Paths\.get\(((?:"\w+", )?"\w+\.ditaval")\)/g)].map((match) =>
      strings(match[1]).join("/"),
    ),
    resources: argument(/"args\.resources", Paths\.get\(([^)]*)\)/),
  };
}

function fromFolder(name) {
  const files = readdirSync(join(CASES_FOLDER, name, "src"));
  const having = (pattern) => files.filter((file) => pattern.test(file));
  return {
    name,
    input: INPUTS[name] ?? having(/\.ditamap$/)[0] ?? having(/\.dita$/)[0],
    filters: having(/\.ditaval$/),
    resources: [],
  };
}

/** One for each folder that has sources. Its `outputs` are those of DITA-OT's several pipelines, which may differ. */
export function ditaOtCases() {
  const paths = readdirSync(CASES_FOLDER, { recursive: true }).sort();
  const methods = paths
    .filter((path) => path.endsWith(".java"))
    .flatMap((path) => readFileSync(join(CASES_FOLDER, path), "utf8").split("@Test").slice(1));
  const given = new Map(methods.flatMap(fromJava).map((each) => [each.name, each]));
  return paths
    .filter((path) => path.endsWith("/src") && dirname(path) !== STALE)
    .map((path) => given.get(dirname(path)) ?? fromFolder(dirname(path)))
    .map((each) => ({
      ...each,
      outputs: readdirSync(join(CASES_FOLDER, each.name, "exp")).filter((name) => name !== "temp"),
    }));
}
