import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { openDocument } from "../../src/index.ts";
import { folderWith } from "../node/support.ts";
import { keyword, map, topic } from "./documents.ts";

const FILES = {
  "tagwright.json": "{}",
  "m.ditamap": map(`${keyword("name", "Kite")}<topicref href="t.dita"/><topicref href="x/../u.dita"/>`),
  "t.dita": topic("t", `<p id='a'>x <xref href="#t/a"/><xref  href='u.dita'/></p>`),
  "u.dita": topic("u", `<p conref='t.dita#t/a'/>\r\n<p><ph keyref="name"/></p>`),
};

async function opened(path, xpath, files = FILES) {
  const at = folderWith(files);
  const doc = await openDocument(at(path), { author: "Ada", rootMap: at("m.ditamap") });
  doc.select(doc.controller.findNodesByXPath(xpath)[0].getStartOffset() + 1);
  const travel = (direction) => (doc[direction](), doc.references.settled);
  return { doc, at, travel, read: (name) => readFileSync(at(name), "utf8") };
}

describe("renaming across the project", () => {
  it("an id, as one undo step that the other files follow", async () => {
    const { doc, read, travel } = await opened("t.dita", "//xref");
    expect(await doc.run("name.rename", { to: "b" })).toBeUndefined();
    const renamed = [
      topic("t", `<p id='b'>x <xref href="#t/b"/><xref  href='u.dita'/></p>`),
      FILES["u.dita"].replace("#t/a", "#t/b"),
    ];
    expect([doc.toXml(), read("u.dita")]).toEqual(renamed);
    await travel("undo");
    expect([doc.toXml(), read("u.dita")]).toEqual([FILES["t.dita"], FILES["u.dita"]]);
    await travel("redo");
    expect([doc.toXml(), read("u.dita")]).toEqual(renamed);
  });

  it("undoing keeps what was written elsewhere since", async () => {
    const { doc, at, read, travel } = await opened("t.dita", "//xref");
    await doc.run("name.rename", { name: "a", to: "b" });
    const edited = (text) => text.replace("<p conref", "<p>A new b</p><p conref");
    writeFileSync(at("u.dita"), edited(read("u.dita")));
    await travel("undo");
    expect(read("u.dita")).toBe(edited(FILES["u.dita"]));
  });

  it("an undo that one file cannot follow is not made at all", async () => {
    const { doc, at, read, travel } = await opened("t.dita", "//xref", {
      ...FILES,
      "v.dita": FILES["u.dita"],
    });
    await doc.run("name.rename", { name: "a", to: "b" });
    writeFileSync(at("v.dita"), topic("v", "<p/>"));
    const [before, warnings] = [[doc.toXml(), read("u.dita")], []];
    doc.editor.warn = (message) => warnings.push(message);
    await travel("undo");
    expect([doc.toXml(), read("u.dita")]).toEqual(before);
    expect(warnings).toEqual([expect.stringMatching(/cannot be undone.*v\.dita/)]);
  });

  it("changes nothing if one file is read-only", async () => {
    const { doc, at, read } = await opened("t.dita", "//p");
    chmodSync(at("u.dita"), 0o444);
    expect(await doc.run("file.rename", { href: "u.dita", to: "parts/v.dita" })).toMatch(/read-only/);
    expect([read("m.ditamap"), doc.toXml(), read("u.dita")]).toEqual(Object.values(FILES).slice(1));
    expect([existsSync(at("parts")), doc.undo()]).toEqual([false, false]);
  });

  it("names an ill-formed file that may refer to it, and no other", async () => {
    const { doc } = await opened("t.dita", "//p", {
      ...FILES,
      "v.dita": "<a href='u.dita'>",
      "w.dita": "<a>",
    });
    const outcome = await doc.run("file.rename", { href: "u.dita", to: "x.dita" });
    expect(outcome).toMatch(/^v\.dita was not updated/);
    expect(outcome).not.toContain("w.dita");
  });

  it("a key, tracked in every file", async () => {
    const { doc, at, read, travel } = await opened("u.dita", "//ph");
    doc.review.tracking = true;
    expect(await doc.run("name.rename", { to: "title" })).toBeUndefined();
    const other = await openDocument(at("m.ditamap"));
    expect(other.review.list()).toMatchObject([{ author: "Ada", attribute: "keys", text: "title" }]);
    expect(other.review.originalXml()).toBe(FILES["m.ditamap"]);
    expect(doc.review.originalXml()).toBe(FILES["u.dita"]);
    await travel("undo");
    expect(read("m.ditamap")).toBe(FILES["m.ditamap"]);
  });

  it("a closed file that keeps tracking on tracks it", async () => {
    const kept = `${FILES["u.dita"]}<?oxy_options track_changes="on"?>`;
    const { doc, at } = await opened("t.dita", "//p", { ...FILES, "u.dita": kept });
    await doc.run("name.rename", { to: "b" });
    expect((await openDocument(at("u.dita"))).review.list()).toMatchObject([{ attribute: "conref" }]);
  });

  it("a file, which undoing brings back with each path as it was spelt", async () => {
    const { doc, at, read, travel } = await opened("t.dita", "//p");
    expect(await doc.run("file.rename", { href: "u.dita", to: "parts/v.dita" })).toBeUndefined();
    expect(doc.toXml()).toContain("href='parts/v.dita'");
    expect(read("parts/v.dita")).toContain("conref='../t.dita#t/a'");
    expect(await doc.validate()).toEqual([]);
    await travel("undo");
    expect(existsSync(at("parts/v.dita"))).toBe(false);
    expect([read("m.ditamap"), doc.toXml(), read("u.dita")]).toEqual(Object.values(FILES).slice(1));
  });

  it.for([
    ["file.rename", { href: "u.dita", to: "m.ditamap" }, /already exists/],
    ["file.rename", { href: "u.dita", to: "../out.dita" }, /outside/],
    ["file.rename", { to: "own.dita" }, /cannot move its own file/],
    ["name.rename", { to: "1 b" }, /not a valid id/],
    ["name.rename", { name: "z", to: "b" }, /no id or key “z”/],
  ])("%s %j is refused, and changes nothing", async ([id, args, reason]) => {
    const { doc, read } = await opened("t.dita", "//p");
    expect(await doc.run(id, args)).toMatch(reason);
    expect([read("m.ditamap"), doc.toXml(), read("u.dita")]).toEqual(Object.values(FILES).slice(1));
    expect(doc.undo()).toBe(false);
  });
});
