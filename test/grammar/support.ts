import { readFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { grammarFromDtd, loadGrammar, Validator } from "../../src/grammar/index.ts";
import { loadCatalogs, loadDtd, readDocument, ResourceError } from "../../src/xml/index.ts";
import { corpusPath } from "../support/corpus.ts";
import { loadFile } from "../support/xmlconf.ts";

export const BASE = "file:///project/";

/** A `LoadResource` for files given as `{ name: text }`. */
export const loadFrom =
  (files) =>
  async ({ href, base }) => {
    const url = new URL(href, base).href;
    const text = files[url.slice(BASE.length)];
    if (text === undefined) throw new ResourceError("missing", `There is no file ${href}.`);
    return { url, bytes: new TextEncoder().encode(text) };
  };

/** Loads the first of the files. */
export const grammarOf = (files) => loadGrammar({ href: Object.keys(files)[0], base: BASE }, loadFrom(files));

export const compact = (text) => grammarOf({ "main.rnc": text });

export function validate(grammar, xml, options?) {
  const validator = new Validator(grammar);
  readDocument(xml, validator, options);
  return validator.finish();
}

export const messages = (grammar, xml) => validate(grammar, xml).map(({ message }) => message);

/** Every error of a document that is checked against its own DOCTYPE. */
export async function dtdErrors(text, url = `${BASE}main.xml`, load = loadFrom({})) {
  const dtd = await loadDtd(text, { url, load });
  const validator = new Validator(grammarFromDtd(dtd));
  const problems = readDocument(text, validator, { url, dtd });
  return [...dtd.validityProblems, ...problems, ...validator.finish()].filter(
    ({ severity }) => severity === "error",
  );
}

export const corpusUrl = (path) => pathToFileURL(corpusPath(path)).href;

let catalog;

/** A `LoadResource` that goes through the catalog of the official grammars. */
export async function loadOfficial(request) {
  catalog ??= loadCatalogs([corpusUrl("grammars/catalog.xml")], (url) => readFile(new URL(url)));
  return loadFile({ ...request, href: (await catalog).resolve(request) ?? request.href });
}

export const officialGrammar = (path) =>
  loadGrammar({ href: path, base: corpusUrl("grammars/") }, loadOfficial);
