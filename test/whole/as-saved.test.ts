/** A publication gives the same result however its files were saved and named. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith } from "../node/support.ts";
import { publishFile, textOfHtml } from "../publish/support.ts";

const TOPIC = `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">
<topic id="t"><title>Été</title><body>
<p id="p">Un cerf-volant
à la mer.</p><p conref="#t/p"/></body></topic>`;

const mapOf = (href) => `<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd">
<map><title>Où</title><topicref href="${href}"/></map>`;

async function published({ save = (text) => text, name = "t.dita", href = name, map = "m.ditamap" }) {
  const at = folderWith({ [map]: save(mapOf(href)), [name]: save(TOPIC) });
  expect(await publishFile(at(map), { to: "html", output: at("out.html") })).toEqual([]);
  return textOfHtml(readFileSync(at("out.html"), "utf8"));
}

test.each([
  ["a byte order mark", { save: (text) => `\uFEFF${text}` }],
  ["CRLF", { save: (text) => text.replaceAll("\n", "\r\n") }],
  ["CR", { save: (text) => text.replaceAll("\n", "\r") }],
  ["UTF-16LE", { save: (text) => Buffer.from(`\uFEFF${text}`, "utf16le") }],
  ["UTF-16BE", { save: (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16() }],
  [
    "Windows-1252",
    { save: (text) => Buffer.from(`<?xml version="1.0" encoding="windows-1252"?>${text}`, "latin1") },
  ],
  ["upper-case extensions", { name: "T.DITA", map: "M.DITAMAP" }],
  ["spaces and other scripts in names", { name: "мои темы/凧 1.dita", map: "ma carte é.ditamap" }],
  ["percent-encoded references", { name: "凧 #1 100%.dita", href: encodeURIComponent("凧 #1 100%.dita") }],
])("%s", async (_, variant) => {
  const clean = await published({});
  expect(clean.match(/Un cerf-volant à la mer\./g)).toHaveLength(2);
  expect(await published(variant)).toBe(clean);
});
