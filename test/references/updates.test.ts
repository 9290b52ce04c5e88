import { expect, it } from "vitest";
import { applyUpdate } from "../../src/assembly/index.ts";
import { docbook, map, pathOf, project, topic, url } from "./support.ts";

const files = {
  "m.ditamap": map(
    `<keydef keys="lib\r\n  libs" product="a" href = './lib.dita'/><keydef keys="lib" href="lib2.dita"/>
    <topicref href="g/t.dita"/><topicgroup keyscope="s"><keydef keys="own" href="g/t.dita"/></topicgroup><!-- lib.dita -->`,
  ),
  "other.ditamap": map('<keydef keys="lib" href="u.dita"/>'),
  "lib.dita": topic("lib", '<p id="p"/><p id="q"/><xref href="#./p"/><image href="a&amp;b.png"/>'),
  "lib2.dita": topic("lib", '<p id="p"/>'),
  "g/t.dita": topic(
    "t",
    '<p id="p" conkeyref="lib/p"/><p conref="../lib.dita#lib/p"/><xref keyref="s.own"/><xref href="#t/p"/>',
  ),
  "u.dita": topic("u", '<p id="p"/><xref keyref="lib/p"/>'),
  "a&b.png": "",
};

/** Each file that `changes` names, with those replacements made. */
const changed = (changes, from = files) =>
  Object.fromEntries(
    Object.entries(changes).map(([path, pairs]) => [
      path,
      pairs.reduce((text, [old, now]) => text.replaceAll(old, now), from[path]),
    ]),
  );

it("moves a file, changing only the paths to it and in it", async () => {
  const { references, urls, applied } = project(files);
  const plan = await references.planMove(url("lib.dita"), url("g/new é.dita"), urls);
  expect(applied(plan)).toEqual(
    changed({
      "m.ditamap": [["'./lib.dita'", "'./g/new%20é.dita'"]],
      "lib.dita": [["a&amp;b", "../a&amp;b"]],
      "g/t.dita": [["../lib.dita", "new%20é.dita"]],
    }),
  );
  expect(applyUpdate(new TextEncoder().encode(` ${files["g/t.dita"]}`), plan.files[0])).toBeUndefined();
  expect((await references.find(url("lib.dita"), urls)).map((each) => pathOf(each.url))).toEqual([
    "m.ditamap",
    "g/t.dita",
  ]);
});

it("moves a folder", async () => {
  const { references, urls, applied } = project(files);
  expect(applied(await references.planMove(url("g/"), url("h/i/"), urls))).toEqual(
    changed({ "m.ditamap": [["g/t", "h/i/t"]], "g/t.dita": [["../lib", "../../lib"]] }),
  );
});

it("renames an id with the alternatives that share a reference, and no namesake", async () => {
  const { references, urls, applied, open } = project(files);
  const [, p] = await (await open("m.ditamap")).ids(url("lib.dita"));
  expect(applied(await references.planRename(p, "intro", urls))).toEqual(
    changed({
      "lib.dita": [
        ['id="p"', 'id="intro"'],
        ["./p", "./intro"],
      ],
      "lib2.dita": [['id="p"', 'id="intro"']],
      "g/t.dita": [["lib/p", "lib/intro"]],
    }),
  );
  expect(await references.find(p, urls)).toHaveLength(3);
  expect(await references.planRename(p, "q", urls)).toMatch(/already in use/);
  expect(await references.planRename(p, "a b", urls)).toMatch(/not a valid id/);
});

it("renames a key in its own publication, and inside qualified names", async () => {
  const { references, urls, applied, open } = project(files);
  const keys = (await open("m.ditamap")).keys();
  const rename = (key, name) =>
    references.planRename(
      keys.find(({ reference }) => reference === key),
      name,
      urls,
    );
  expect(applied(await rename("lib", "shared"))).toEqual(
    changed({ "m.ditamap": [['keys="lib', 'keys="shared']], "g/t.dita": [['"lib/p', '"shared/p']] }),
  );
  expect(applied(await rename("s.own", "mine"))).toEqual(
    changed({ "m.ditamap": [["own", "mine"]], "g/t.dita": [["s.own", "s.mine"]] }),
  );
  expect(await rename("lib", "libs")).toMatch(/already in use/);
});

it("edits entity files and declarations, and lists what an entity spells", async () => {
  const book = {
    "b.xml": `<!DOCTYPE book [<!ENTITY one SYSTEM "one.ent"><!ENTITY see '<xref linkend="a"/>'>]>${docbook(
      "book",
      '&one;&see;<xi:include href="c.xml" xpointer="a"/>',
    )}`,
    "one.ent": '<para><co linkends="ab\n a"/></para>',
    "c.xml": docbook("chapter", '<para xml:id="a"/>'),
  };
  const { references, urls, applied, open } = project(book);
  const [a] = await (await open("b.xml")).ids(url("b.xml"));
  const plan = await references.planRename(a, "z", urls);
  expect(applied(plan)).toEqual(
    changed(
      { "b.xml": [['xpointer="a', 'xpointer="z']], "one.ent": [[' a"', ' z"']], "c.xml": [['"a"', '"z"']] },
      book,
    ),
  );
  expect(plan.unchanged).toHaveLength(1);
  expect(applied(await references.planMove(url("one.ent"), url("e/1.ent"), urls))).toEqual(
    changed({ "b.xml": [["one.ent", "e/1.ent"]] }, book),
  );
});
