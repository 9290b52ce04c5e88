/** A small document of each vocabulary, and copying from one to another. */
import { expect } from "vitest";
import { ditaTask, ditaTopic, docbookChapter, expectLaws, open, problemsOf } from "./editing.ts";

export const DOCUMENTS = {
  task2: (body) =>
    `<!DOCTYPE task PUBLIC "-//OASIS//DTD DITA 2.0 Task//EN" "task.dtd"><task id="t"><title>T</title><taskbody>${body}</taskbody></task>`,
  lightweight: (body) =>
    `<!DOCTYPE topic PUBLIC "-//OASIS//DTD LIGHTWEIGHT DITA Topic//EN" "lw-topic.dtd"><topic id="t"><title>T</title><body>${body}</body></topic>`,
  jats: (body) =>
    `<article xmlns:xlink="http://www.w3.org/1999/xlink" dtd-version="1.3"><front><journal-meta><journal-id/><issn/></journal-meta><article-meta><title-group><article-title>T</article-title></title-group></article-meta></front><body>${body}</body></article>`,
  dita: ditaTopic,
  task: (body) => ditaTask(`<title>T</title><taskbody>${body}</taskbody>`),
  docbook: (body) => docbookChapter(`<title>T</title>${body}`),
  docbook4: (body) =>
    `<!DOCTYPE chapter PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "docbookx.dtd"><chapter><title>T</title>${body}</chapter>`,
  tei: (body) => `<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>${body}</body></text></TEI>`,
  xhtml: (body) => `<html xmlns="http://www.w3.org/1999/xhtml"><body>${body}</body></html>`,
};

export const emptyParagraph = (kind) => (kind.startsWith("docbook") ? "<para>‸</para>" : "<p>‸</p>");

export async function copyFrom(kind, body, options = {}) {
  const marked = body.includes("⟦") ? body : `⟦${body}⟧`;
  const doc = await open(DOCUMENTS[kind](marked), { url: "file:///p/sub/a.xml", ...options });
  // The source has one place for the inside of `<a/>` and for what follows it.
  if (marked.includes("/>⟧")) doc.select(doc.selection.anchor, doc.selection.head + 1);
  return doc.copy();
}

/** Gives the body after the paste, and what the writer was told. The result must be valid. */
export async function pasteInto(kind, clipboard, body = emptyParagraph(kind), options = {}) {
  const settings = { url: "file:///p/b.xml", ...options };
  const source = DOCUMENTS[kind](body);
  const doc = await open(source, settings);
  const notices = [];
  doc.editor.warn = (notice) => notices.push(notice);
  expect(await doc.paste(clipboard)).toBeUndefined();
  if (doc.editor.context.grammar) expect(problemsOf(doc)).toEqual([]);
  const [before, after] = DOCUMENTS[kind]("\0").split("\0");
  const xml = doc.toXml().slice(before.length, -after.length);
  await expectLaws(doc, source.replace(/[‸⟦⟧]/g, ""), settings);
  return {
    xml: xml.replaceAll(' xmlns:xlink="http://www.w3.org/1999/xlink"', ""),
    notice: notices.join(" "),
  };
}
