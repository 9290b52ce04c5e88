import { describe, expect, test } from "vitest";
import { moveEntry } from "../../src/features/links/index.ts";
import { edit, open, problemsOf, refused } from "../support/editing.ts";
import { keyword, map, project, url } from "./support.ts";

const bookmap = (content) =>
  `<!DOCTYPE bookmap PUBLIC "-//OASIS//DTD DITA BookMap//EN" "bookmap.dtd">\n<bookmap><title>Kites</title>${content}</bookmap>`;

describe("an entry of a bookmap takes the name that its place calls for", () => {
  const moving = (id, side, targetId) => (doc) => {
    const [entry, target] = [id, targetId].map(
      (each) => doc.controller.findNodesByXPath(`//*[@id="${each}"]`)[0].cursor,
    );
    return moveEntry(doc, entry, target, side);
  };

  test.each([
    [
      "a demoted chapter, with what it holds",
      '<chapter id="t"/><chapter id="e" href="e.dita" audience="x"><topicref href="f.dita"/></chapter>',
      "inside",
      '<chapter id="t"><topicref id="e" href="e.dita" audience="x"><topicref href="f.dita"/></topicref></chapter>',
    ],
    [
      "a promoted topic",
      '<chapter id="t"><topicref id="e"/></chapter>',
      "after",
      '<chapter id="t"></chapter><chapter id="e"/>',
    ],
    [
      "a topic of an appendix",
      '<appendix id="t"><topicref id="e"/></appendix>',
      "after",
      '<appendix id="t"></appendix><appendix id="e"/>',
    ],
    [
      "a topic of a chapter in a part",
      '<part><chapter id="t"><topicref id="e"/></chapter></part>',
      "after",
      '<part><chapter id="t"></chapter><chapter id="e"/></part>',
    ],
    [
      "a demoted part",
      '<part id="t"/><part id="e"><chapter/></part>',
      "inside",
      '<part id="t"><chapter id="e"><topicref/></chapter></part>',
    ],
    [
      "a submap, which stays one",
      '<chapter id="t"><mapref id="e" href="m.ditamap"/></chapter>',
      "after",
      '<chapter id="t"></chapter><chapter id="e" href="m.ditamap" format="ditamap"/>',
    ],
    [
      "a chapter that spells out its class",
      '<chapter id="t"/><chapter id="e" class="- map/topicref bookmap/chapter "/>',
      "inside",
      '<chapter id="t"><topicref id="e"/></chapter>',
    ],
    [
      "a chapter among chapters",
      '<chapter id="e"/><chapter id="t"/>',
      "after",
      '<chapter id="t"/><chapter id="e"/>',
    ],
  ])("%s", async (_, before, side, after) => {
    expect(problemsOf(await edit(bookmap(before), [moving("e", side, "t")], bookmap(after)))).toEqual([]);
  });

  test("a key definition never becomes a chapter", () =>
    refused(
      bookmap('<chapter id="t"><keydef id="e" keys="k"/></chapter>'),
      moving("e", "after", "t"),
      /keydef/,
    ));

  test("a plain map keeps its names", () =>
    edit(
      map('<topicref id="t"><mapref id="e"/></topicref>'),
      [moving("e", "after", "t")],
      map('<topicref id="t"></topicref><mapref id="e"/>'),
    ));

  test("in the map's own page too, and back again", async () => {
    const flat = bookmap('<chapter href="a.dita"></chapter>⟦<chapter href="b.dita"/>⟧');
    await edit(
      flat,
      [{ run: "demote" }],
      bookmap('<chapter href="a.dita"><topicref href="b.dita"/></chapter>'),
    );
    await edit(flat, [{ run: "demote" }, { run: "promote" }], flat.replace(/[⟦⟧]/g, ""));
  });
});

describe("keys", () => {
  const define = (name, where?) => ({ run: "map.defineKey", args: { name, text: "Kite", where } });
  const setKeys = (values) => ({ run: "map.setProperties", args: { values } });
  const NEW = keyword("k", "Kite");

  test.each([
    ["⟦<chapter/>⟧", `<frontmatter>${NEW}</frontmatter><chapter/>`],
    [
      "<frontmatter><preface/></frontmatter><chapter/>‸",
      `<frontmatter><preface/>${NEW}</frontmatter><chapter/>`,
    ],
  ])("a new one goes into a bookmap's front matter: %s", (before, after) =>
    edit(bookmap(before), [define("k")], bookmap(after)),
  );

  test.each(["a/b", "a#b", "a?", "{a}", "[a]"])("%s is refused as a name", async (name) => {
    await refused(map("⟦<topicref/>⟧"), define(name), /cannot be a key/);
    await refused(map("⟦<topicref/>⟧"), setKeys({ keys: `fine ${name}` }), /cannot be a key/);
    await refused(map("⟦<topicref/>⟧"), setKeys({ keyscope: name }), /cannot be a key/);
  });

  test("one that its scope has is refused", async () => {
    const taken = map('<topicgroup><keydef keys="j k"/></topicgroup>⟦<topicref/>⟧');
    await refused(taken, define("k"), /“k” is already defined/);
    await refused(taken, setKeys({ keys: "i k" }), /“k” is already defined/);
  });

  test.each([
    ["k", /already defined/],
    ["a/b", /cannot be a key/],
  ])("the Attributes panel refuses %s too", (value, reason) =>
    refused(
      map('<keydef keys="k"/>⟦<topicref/>⟧'),
      ({ structure }) => structure.setAttribute(structure.current(), "keys", value),
      reason,
    ),
  );

  test.each([
    ["another scope has", '<topicgroup keyscope="s"><keydef keys="k"/></topicgroup>⟦<topicref/>⟧', {}],
    ["a condition chooses", '<keydef keys="k" product="pro"/>⟦<topicref/>⟧', {}],
    ["gets a scope in the same breath", '<keydef keys="k"/>⟦<topicref/>⟧', { keyscope: "s" }],
    ["was a twin before", '<keydef keys="k"/>⟦<topicref keys="k j"/>⟧', {}],
  ])("one that %s is taken", async (_, content, others) => {
    const doc = await open(map(content));
    expect(await doc.run("map.setProperties", { values: { keys: "k", ...others } })).toBeUndefined();
  });

  test("one that another map of the publication has is refused, and that map is named", async () => {
    const files = project({
      "root.ditamap": map(`${NEW}<mapref href="sub.ditamap"/>`),
      "sub.ditamap": map(""),
    });
    const doc = await files.edit("sub.ditamap");
    doc.references.context = { root: url("root.ditamap") };
    expect(await doc.run("map.defineKey", { name: "k" })).toMatch(/already defined in root.ditamap/);
  });
});
