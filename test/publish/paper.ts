/** Reads PDF and Word files with tools that are not ours. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { evaluateXPathToStrings } from "fontoxpath";
import { parseXmlDocument } from "slimdom";
import { folderWith } from "../node/support.ts";
import { entriesOfZip, publishFile } from "./support.ts";

export const docbook = (root, content, attributes = "") =>
  `<${root} xmlns="http://docbook.org/ns/docbook" xmlns:m="http://www.w3.org/1998/Math/MathML" version="5.0" ${attributes}>${content}</${root}>`;

export const xhtml = (css, body) =>
  `<html xmlns="http://www.w3.org/1999/xhtml"><head><title>Page</title><style>${css}</style></head><body>${body}</body></html>`;

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");

/** The first of `files` is the root. A `my.css` and a `my.ditaval` among them are applied. */
export async function published(to, files, request = {}) {
  const at = folderWith(files);
  const path = at(`out.${to}`);
  const given = {
    ...("my.css" in files && { css: [at("my.css")] }),
    ...("my.ditaval" in files && { ditaval: at("my.ditaval") }),
  };
  const problems = await publishFile(at(Object.keys(files)[0]), { to, output: path, ...given, ...request });
  return { path, problems: problems.map(({ message }) => message) };
}

export const run = (command, ...args) =>
  execFileSync(command, args, { encoding: "utf8", maxBuffer: 1 << 28 });

export const pagesOfPdf = (path) => run("pdftotext", "-layout", path, "-").split("\f").slice(0, -1);

/** In points, from the top left. */
export const wordsOfPdf = (path) =>
  run("pdftotext", "-bbox", path, "-")
    .split("<page ")
    .slice(1)
    .flatMap((page, index) =>
      Array.from(
        page.matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g),
        ([, left, top, right, bottom, text]) => ({
          page: index + 1,
          left: +left,
          top: +top,
          right: +right,
          bottom: +bottom,
          text,
        }),
      ),
    );

/** The red, green and blue at a point of a page. */
export const colorAt = (path, page, x, y) => [
  ...execFileSync("pdftoppm", [
    "-r",
    "72",
    "-f",
    `${page}`,
    "-l",
    `${page}`,
    "-x",
    `${Math.floor(x)}`,
    "-y",
    `${Math.floor(y)}`,
    "-W",
    "1",
    "-H",
    "1",
    path,
  ]).subarray(-3),
];

/** Every object and stream, unpacked, and then each hexadecimal string as text. */
export function objectsOfPdf(path) {
  const bytes = readFileSync(path);
  const text = bytes.toString("latin1");
  const streams = Array.from(
    text.matchAll(/FlateDecode[^\n]*\/Length (\d+)>>\nstream\n/g),
    ({ 0: head, 1: length, index }) =>
      inflateSync(bytes.subarray(index + head.length, index + head.length + Number(length))).toString(
        "latin1",
      ),
  );
  const all = [text, ...streams].join("\n");
  const strings = Array.from(all.matchAll(/<(feff)?((?:[\da-f]{2}){4,})>/g), ([, mark, hex]) =>
    mark ? Buffer.from(hex, "hex").swap16().toString("utf16le") : Buffer.from(hex, "hex").toString(),
  );
  return [all, ...strings].join("\n");
}

/** Gives what answers an XPath on a part, such as `document`. */
export function queryOfDocx(path) {
  const parts = entriesOfZip(path);
  const trees = new Map();
  return (name, xpath) => {
    if (!trees.has(name)) trees.set(name, parseXmlDocument(parts[`word/${name}.xml`]));
    const tree = trees.get(name);
    return evaluateXPathToStrings(xpath, tree, null, null, {
      namespaceResolver: (prefix) => tree.documentElement.lookupNamespaceURI(prefix || null),
    });
  };
}

export const textOfDocx = (path) => {
  const { "word/document.xml": body, "word/footnotes.xml": notes } = entriesOfZip(path);
  return (body + notes).replace(/<w:instrText[^]*?<\/w:instrText>|<[^>]*>/g, "").replace(/&\w+;/g, " ");
};
