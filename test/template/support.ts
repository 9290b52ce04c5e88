import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { folderOf } from "../../e2e/support/server.ts";
import { openTemplate } from "../../src/node/index.ts";
import { readData, Template } from "../../src/template/index.ts";
import { childrenOf, readTree, ResourceError, treeText } from "../../src/xml/index.ts";

export const NAMESPACES = 'xmlns="http://www.w3.org/1999/xhtml" xmlns:t="urn:tagwright:template"';

export const page = (body, { head = "", root = "" } = {}) =>
  `<html ${NAMESPACES} ${root}><head><title>Test</title>${head}</head><body>${body}</body></html>`;

const encoded = (text) => (typeof text === "string" ? new TextEncoder().encode(text) : text);

/** `data` is XML, or else a value for JSON. The other options are those of a filling. */
export async function filled(
  body,
  data = "<data/>",
  { target = "xml", files = {}, head, root, ...settings } = {},
) {
  const base = pathToFileURL("/project/").href;
  const all = { "t.xhtml": page(body, { head, root }), ...files };
  const load = async ({ href, base: from }) => {
    const url = new URL(href, from).href;
    if (!(url.slice(base.length) in all)) throw new ResourceError("missing", `Cannot read ${href}.`);
    return { url, bytes: encoded(all[url.slice(base.length)]) };
  };
  const template = await Template.read(`${base}t.xhtml`, load);
  const [name, text] = typeof data === "string" ? ["d.xml", data] : ["d.json", JSON.stringify(data)];
  return (await template.fill(await readData(name, encoded(text)), target, settings))[0];
}

/** The markup of the body. */
export const markup = async (...args) => /<body>([^]*)<\/body>/.exec((await filled(...args)).text)?.[1] ?? "";

export const value = async (expression, data, options) =>
  treeText(readTree(await markup(`<p t:value="${expression.replaceAll("<", "&lt;")}"/>`, data, options)));

/** Each row of each table, with `|` between its cells. */
export function rowsIn(xml) {
  const rows = (element) =>
    element.tag.localName === "tr"
      ? [
          childrenOf(element)
            .map((cell) => treeText(cell).replace(/\s+/g, " ").trim())
            .join("|"),
        ]
      : childrenOf(element).flatMap(rows);
  return rows(readTree(xml));
}

export const rows = async (...args) => rowsIn((await filled(...args)).text);

/** XML with a record for each row of values. */
export const records = (root, name, fields, values) =>
  `<${root}>${values
    .map(
      (row) =>
        `<${name}>${fields
          .split(" ")
          .map((field, at) => (row[at] === undefined ? "" : `<${field}>${row[at]}</${field}>`))
          .join("")}</${name}>`,
    )
    .join("\n")}</${root}>`;

/** Writes the files into a project of their own, and opens the first as a template. */
export async function project(files) {
  const root = await folderOf({ "tagwright.json": "{}", ...files });
  onTestFinished(() => rmSync(root, { recursive: true }));
  const at = (name) => join(root, name);
  const template = await openTemplate(at(Object.keys(files)[0]));
  return { at, template, bytes: async (options) => (await template.fill(options))[0].bytes };
}

export const pagesOf = (pdf) =>
  execFileSync("pdftotext", ["-layout", "-", "-"], { input: pdf, encoding: "utf8" }).split("\f").slice(0, -1);
