import { readdirSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { Cascade, loadStylesheet } from "../../src/style/index.ts";
import { decodeXml, loadDtd, loadExternalDtd, ResourceError, XmlError } from "../../src/xml/index.ts";
import { corpusPath } from "../support/corpus.ts";
import { parseNodes } from "./support.ts";

const FRAMEWORKS = new URL("../../frameworks/", import.meta.url).href;

async function load({ href, base }) {
  const url = new URL(href, base);
  const bytes = await readFile(url).catch(() =>
    Promise.reject(new ResourceError("missing", `No file ${url}.`)),
  );
  return { url: url.href, bytes };
}

export const loadSheet = (href) => loadStylesheet({ href, base: FRAMEWORKS }, load);

export const cascadeOf = async (href, options = {}) => new Cascade([await loadSheet(href)], options);

export const officialDtd = (href) =>
  loadExternalDtd({ href, base: pathToFileURL(corpusPath("grammars/")).href }, load);

/** The elements of DITA 1.3, and their `class` attributes as the official modules give them. */
export function ditaDefaults() {
  const folder = corpusPath("grammars/dita-1.3/dtd");
  const classes = new Map();
  for (const file of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".mod"))) {
    const text = readFileSync(`${folder}/${file}`, "utf8");
    for (const [, name, value] of text.matchAll(/<!ATTLIST\s+(\S+)[^>]*?\sclass\s+CDATA\s+"([-+] [^"]*)"/g)) {
      classes.set(name, [{ name: "class", prefix: "", localName: "class", namespace: "", value }]);
    }
  }
  return { names: [...classes.keys()], attributeDefaults: (tag) => classes.get(tag.name) ?? [] };
}

export function sheetFor(path) {
  if (path.endsWith(".ditaval")) return "dita/css/ditaval.css";
  if (path.endsWith(".ditamap")) return "dita/css/map.css";
  return /<!DOCTYPE[^>]*DITA|<\w+[^>]* class="- (topic|map)\//.test(readFileSync(path, "utf8")) ||
    path.endsWith(".dita")
    ? "dita/css/dita.css"
    : "docbook/css/docbook.css";
}

/** Undefined for a file that is not well-formed. */
export async function openFile(path) {
  const url = pathToFileURL(path).href;
  try {
    const { text } = decodeXml(await readFile(path), url);
    const dtd = await loadDtd(text, {
      url,
      load,
      skipExternalSubset: true,
      fallbackEntities: (name) => name,
    });
    return parseNodes(text, { url, dtd });
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}
