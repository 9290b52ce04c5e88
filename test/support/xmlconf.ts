import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { attributeValue, decodeXml, parseTree, ResourceError } from "../../src/xml/index.ts";
import { corpusMissing, corpusPath } from "./corpus.ts";

/** A `LoadResource` for local files, with no catalog. */
export async function loadFile({ href, base }) {
  try {
    const url = new URL(href, base);
    return { url: url.href, bytes: readFileSync(url) };
  } catch {
    throw new ResourceError("missing", `There is no file ${href}.`);
  }
}

/**
 * The cases of the W3C XML suite that apply to a namespace-aware processor of XML 1.0, fifth edition,
 * as `{ id, type, url, output }`. `type` is "valid", "invalid" or "not-wf"; `output` is the URL of
 * the canonical form, where there is one. Cases of type "error" allow any outcome and are left out.
 */
export async function xmlconfCases(version = "1.0") {
  if (corpusMissing) return [];
  const url = pathToFileURL(corpusPath("conformance/xml/xmlconf.xml")).href;
  const suite = await parseTree(decodeXml(readFileSync(new URL(url))).text, { url, load: loadFile });
  return casesUnder(suite, url, version);
}

/** The suite's index gives this folder wrongly. */
const BASES = { "eduni/namespaces/misc/": "eduni/misc/" };

function casesUnder({ tag, children }, outerBase, version) {
  const get = (name) => attributeValue(tag, name);
  const base = new URL(BASES[get("xml:base")] ?? get("xml:base") ?? "", outerBase).href;
  if (tag.name !== "TEST") {
    return children.flatMap((child) => (typeof child === "string" ? [] : casesUnder(child, base, version)));
  }
  const isFor11 = get("VERSION") === "1.1" || get("RECOMMENDATION")?.endsWith("1.1") === true;
  const applies =
    isFor11 === (version === "1.1") &&
    get("TYPE") !== "error" &&
    get("NAMESPACE") !== "no" &&
    (get("EDITION") ?? "5").includes("5");
  if (!applies) return [];
  const output = get("OUTPUT") && new URL(get("OUTPUT"), base).href;
  return [{ id: get("ID"), type: get("TYPE"), url: new URL(get("URI"), base).href, output }];
}
