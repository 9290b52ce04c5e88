import { expect, test } from "vitest";
import { folderWith } from "../node/support.ts";
import { fixesIn, textAfter } from "./support.ts";

const DOCTYPE = '<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">';
const topic = (body) => `<topic id="t"><title>T</title><body>${body}</body></topic>`;

// The document, its first fix's title, whether that is automatic, and the document after it.
// prettier-ignore
test.each([
  ['<topic id="t">\n  <body/>\n</topic>', "Add <title> before <body>", true, '<topic id="t">\n  <title/>\n  <body/>\n</topic>'],
  ['<topic id="t"><body/><title>T</title></topic>', "Move <title> before <body>", false, '<topic id="t"><title>T</title><body/></topic>'],
  [topic("<dl/>"), "Add <dlentry>", true, topic("<dl><dlentry><dt/><dd/></dlentry></dl>")],
  ["<topic><title/></topic>", 'Add id="topic"', true, '<topic id="topic"><title/></topic>'],
  [topic("<note type='Tip'/>"), 'Change type to "tip"', true, topic("<note type='tip'/>")],
  [topic("<note type='warnig'/>"), 'Change type to "warning"', false, topic("<note type='warning'/>")],
  [topic('<p audiance="x"/>'), "Change audiance to audience", false, topic('<p audience="x"/>')],
  [topic("<sectoin>x</sectoin>"), "Change <sectoin> to <section>", false, topic("<section>x</section>")],
  ['<topic id="t"><title/><topic id="t"><title/></topic></topic>', 'Change this id to "t-2"', true, '<topic id="t"><title/><topic id="t-2"><title/></topic></topic>'],
])("%s: %s", async (xml, title, isAutomatic, expected) => {
  const at = folderWith({ "t.dita": DOCTYPE + xml });
  const [[first]] = (await fixesIn(at(), "t.dita")).problems;
  expect([first.title, first.isAutomatic, await textAfter(first)]).toEqual([title, isAutomatic, DOCTYPE + expected]);
});
