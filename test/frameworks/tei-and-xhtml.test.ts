import { describe, expect, it } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { editIn } from "../support/editing.ts";

const tei = (body) => `<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>${body}</body></text></TEI>`;
const xhtml = (body) => `<html xmlns="http://www.w3.org/1999/xhtml"><body>${body}</body></html>`;
const run = (id, args?) => ({ run: id, args });
const typed = { type: "n" };

describe("TEI", () => {
  // prettier-ignore
  it.each([
    ["<p>⟦a⟧</p>", ["Control+B"], '<p><hi rend="bold">a</hi></p>'],
    ['<p><hi rend="bold">⟦a⟧</hi></p>', ["Control+U", "Control+B"], '<p><hi rend="ul">a</hi></p>'],
    ["<div><head>‸a</head><p>b</p></div>", [run("section.insert"), typed], "<div><head>a</head><p>b</p></div><div><head>n</head><p/></div>"],
    ["<div1><p>‸a</p></div1>", [run("subsection.insert"), run("section.insert")], "<div1><p>a</p><div2><head/><p/></div2><div2><head/><p/></div2></div1>"],
    ["<p>‸a</p>", [run("section.insert")], "<p>a</p><div><head/><p/></div>"],
    ["<p>a‸</p>", [run("list.numbers"), typed, "Enter", typed], '<p>a</p><list rend="numbered"><item>n</item><item>n</item></list>'],
    ["<p>⟦teh⟧</p>", [run("correction"), typed], "<p><choice><sic>teh</sic><corr>n</corr></choice></p>"],
    ["<p>a‸</p>", [run("table.insert", { rows: 1, columns: 1 }), run("table.insertColumn"), run("table.insertRow")], '<p>a</p><table rows="3" cols="2"><row role="label"><cell/><cell/></row><row><cell/><cell/></row><row><cell/><cell/></row></table>'],
    ["<table><row><cell>‸a</cell><cell>b</cell></row></table>", [run("table.joinCells")], '<table><row><cell cols="2">a b</cell></row></table>'],
    ["<p>a‸</p>", [{ paste: { html: '<i>b</i> <a href="https://example.org/">c</a>' } }], '<p>a<hi rend="italic">b</hi> <ref target="https://example.org/">c</ref></p>'],
  ])("edits %s by %j", editIn(tei));
});

describe("XHTML", () => {
  // prettier-ignore
  it.each([
    ["<p>⟦a⟧</p>", ["Control+I", run("heading.2")], "<h2><i>a</i></h2>"],
    ["<h1>a‸</h1>", ["Enter", typed], "<h1>a</h1><p>n</p>"],
    ["<p>‸a</p>", [run("list.bullets"), run("item.insert"), typed], "<ul><li>a</li><li>n</li></ul>"],
    ["<p>⟦a⟧</p>", [run("link.web", { Address: "b?c&d" })], '<p><a href="b?c&amp;d">a</a></p>'],
    ["<p>a‸</p>", [run("table.insert", { rows: 1, columns: 1, header: 0 }), typed, run("table.insertColumn")], "<p>a</p><table><tbody><tr><td>n</td><td/></tr></tbody></table>"],
  ])("edits %s by %j", editIn(xhtml));

  it("knows the named characters without its DTD, and says that nothing was checked", async () => {
    const doctype =
      '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd">';
    const doc = await parseDocument(doctype + xhtml("<p>&copy;</p>"));
    expect(doc.controller.getContentCharSequence()).toContain("©");
    expect(await doc.validate()).toMatchObject([
      { severity: "warning", message: expect.stringMatching(/was not checked/) },
    ]);
  });

  it("takes the grammar that the document names", async () => {
    const readResource = () =>
      'default namespace = "http://www.w3.org/1999/xhtml" element html { element body { empty } }';
    const doc = await parseDocument(`<?xml-model href="xhtml.rnc"?>${xhtml("<p/>")}`, { readResource });
    expect(await doc.validate()).toMatchObject([
      { severity: "error", message: expect.stringMatching(/`p` is not allowed/) },
    ]);
  });
});
