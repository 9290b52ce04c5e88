import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { formatTimestamp } from "../../src/review/index.ts";
import { eventually, joinedWire, map, requestAs, teamOf, topic, Wire } from "./support.ts";

const DOCBOOK =
  'xmlns="http://docbook.org/ns/docbook" xmlns:xi="http://www.w3.org/2001/XInclude" version="5.0"';
const chapter = (title) => `<chapter ${DOCBOOK}><title>${title}</title><para>Text.</para></chapter>`;
const comment = (author, timestamp, text = "Fine") =>
  `<?oxy_comment_start author="${author}" timestamp="${timestamp}" comment="${text}"?>Text<?oxy_comment_end?>`;
const OLD = "20200101T100000+0000";

const MAP =
  map(`<mapref href="keys.ditamap"/><topicref href="guide/intro.dita"/><topicref href="guide/plain.dita"/>
  <reltable><relrow><relcell><topicref href="guide/intro.dita"/></relcell><relcell><topicref href="secret/plans.dita"/></relcell></relrow></reltable>`);

const FILES = {
  "guide.ditamap": MAP,
  "keys.ditamap": map(
    '<keydef keys="name"><topicmeta><keywords><keyword>Kettle</keyword></keywords></topicmeta></keydef><keydef keys="logo" href="art/logo.svg" format="svg"/><keydef keys="unused" href="secret/plans.dita"/><keydef keys="term" href="shared/term.dita"/>',
  ),
  "guide/intro.dita": topic(
    "intro",
    `<p>Text. <keyword keyref="name"/><abbreviated-form keyref="term"/><image keyref="logo"/><xref href="../secret/plans.dita"/><xref keyref="unused"/></p>
    <note conref="../shared/notes.dita#notes/hot"/>`,
  ),
  "guide/plain.dita": topic("plain", '<p>Text.<image href="../art/plain.svg"/></p>'),
  "shared/notes.dita": topic(
    "notes",
    '<note id="hot">Hot <ph conref="words.dita#words/water"/></note><p id="spare"><image href="../secret/plan.svg"/></p>',
  ),
  "shared/words.dita": topic("words", '<p><ph id="water">water</ph></p>'),
  "shared/term.dita":
    '<!DOCTYPE glossentry PUBLIC "-//OASIS//DTD DITA Glossary Entry//EN" "glossentry.dtd"><glossentry id="t"><glossterm>Scale</glossterm></glossentry>',
  "art/logo.svg": "<svg/>",
  "art/plain.svg": "<svg/>",
  "secret/plans.dita": topic("plans", `<p id="p">${comment("Boss", OLD)}</p>`),
  "secret/plan.svg": "<svg/>",
  "book/book.xml": `<book ${DOCBOOK}><title>Book</title><xi:include href="one.xml"/><xi:include href="two.xml"/></book>`,
  "book/one.xml": chapter("One"),
  "book/two.xml": chapter("Two"),
  "own/letter.xml":
    '<?xml-stylesheet type="text/css" href="letter.css"?><!DOCTYPE letter SYSTEM "letter.dtd"><letter>&sign;</letter>',
  "own/letter.dtd":
    '<!ELEMENT letter (#PCDATA)><!ENTITY sign SYSTEM "sign.ent"><!ENTITY pay SYSTEM "pay.ent">',
  "own/letter.css": "letter { display: block }",
  "own/sign.ent": "Yours",
  "own/pay.ent": "A lot",
  "catalog.xml": '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"/>',
  "tagwright.json": JSON.stringify({
    catalogs: ["catalog.xml"],
    commands: { Build: [process.execPath, "build.js"] },
  }),
  "build.js": "",
  ".env": "KEY=1",
  ".git/config": "[core]",
};

const USED_BY_INTRO = [
  "art/logo.svg",
  "guide.ditamap",
  "guide/intro.dita",
  "keys.ditamap",
  "shared/notes.dita",
  "shared/term.dita",
  "shared/words.dita",
];

let team, editor;
beforeAll(async () => {
  team = await teamOf(FILES);
  symlinkSync(".git", join(team.root, "door"));
  editor = (await team.invite({ name: "Ed", role: "editor" })).url;
});
afterAll(() => team.stop());

const limitedTo = async (path, role = "reviewer") => (await team.invite({ name: "Rita", role, path })).url;
const json = async (...request) => (await requestAs(...request)).json();

/** By each way in which a file can be had, those of the paths that it gives. */
async function readableBy(link, paths) {
  const wire = await Wire.open(link);
  const address = (path) => pathToFileURL(join(team.root, path)).href;
  const isServed = async (url) => (await requestAs(link, "GET", url)).ok;
  const ways = {
    files: (path) => isServed(`/files/${path}`),
    detour: (path) => isServed(`/files/guide%2F..%2F${path}`),
    resource: (path) => isServed(`/api/resource?href=${path}`),
    "file URL": (path) => isServed(`/api/resource?href=${address(path)}`),
    resources: async (path) => (await json(link, "POST", "/api/resources", { urls: [address(path)] }))[0],
    etags: async (path) => (await json(link, "POST", "/api/etags", { paths: [path] }))[0],
    list: async (path) => (await json(link, "GET", "/api/files")).includes(path),
    index: async (path) => (await json(link, "POST", "/api/index/title", {})).paths.includes(path),
    tree: async (path) =>
      JSON.stringify(await json(link, "GET", `/api/tree?path=${join(path, "..")}`)).includes(
        `"${path.split("/").at(-1)}"`,
      ),
    socket: async (path) =>
      !/hidden|does not share|tagwright\.json/.test((await wire.join(path)).reason ?? ""),
  };
  const found = {};
  for (const [name, way] of Object.entries(ways)) {
    found[name] = [];
    for (const path of paths.toSorted()) if (await way(path)) found[name].push(path);
  }
  await wire.close();
  return found;
}

async function expectToRead(link, paths, expected) {
  for (const [way, found] of Object.entries(await readableBy(link, paths)))
    expect([way, found]).toEqual([way, expected.toSorted()]);
}

describe("a limited link", () => {
  test("to a map reads its topics and what they use, by every route, and nothing else", async () => {
    await expectToRead(await limitedTo("guide.ditamap"), Object.keys(FILES), [
      ...USED_BY_INTRO,
      "guide/plain.dita",
      "art/plain.svg",
    ]);
  });

  test.each([
    ["guide/intro.dita", USED_BY_INTRO],
    ["guide/plain.dita", ["art/plain.svg", "guide/plain.dita"]],
    ["book/book.xml", ["book/book.xml", "book/one.xml", "book/two.xml"]],
    ["book/one.xml", ["book/one.xml"]],
    ["own/letter.xml", ["own/letter.css", "own/letter.dtd", "own/letter.xml", "own/sign.ent"]],
  ])("to %s reads what that uses", async (path, expected) => {
    expect((await json(await limitedTo(path), "GET", "/api/files")).sort()).toEqual(expected);
  });

  test("does not learn whether another file exists, or what holds its own", async () => {
    const link = await limitedTo("book/one.xml");
    const kinds = ["secret/plans.dita", "secret/none.dita"].map(
      async (href) => (await json(link, "GET", `/api/resource?href=${href}`)).kind,
    );
    expect(await Promise.all(kinds)).toEqual(["refused", "refused"]);
    const ask = (link, href, path) =>
      json(link, "GET", `/api/resource?href=tagwright:${href}&base=${new URL(`/files/${path}`, link)}`);
    expect(await ask(editor, "holders", "book/one.xml")).toEqual(["book.xml"]);
    expect(await ask(link, "holders", "book/one.xml")).toEqual([]);
    expect((await ask(link, "folder-entries", "book/")).kind).toBe("refused");
  });

  test("hears only of those who are in its files", async () => {
    const [inside, outside] = [
      await joinedWire(editor, "guide/plain.dita"),
      await joinedWire(team.url, "secret/plans.dita"),
    ];
    await inside.join("secret/plans.dita");
    const wire = await Wire.open(await limitedTo("guide/plain.dita"));
    const people = () =>
      wire.messages.findLast(({ type }) => type === "people")?.people.map(({ name, paths }) => [name, paths]);
    await eventually(people).toEqual([
      ["Ed", ["guide/plain.dita"]],
      ["Rita", []],
    ]);
    await requestAs(editor, "POST", "/api/move", { from: "secret/plan.svg", to: "secret/scheme.svg" });
    await requestAs(editor, "POST", "/api/move", { from: "secret/scheme.svg", to: "secret/plan.svg" });
    await wire.join("guide/plain.dita");
    expect(JSON.stringify(wire.messages)).not.toMatch(/secret|Owner/);
    await Promise.all([inside, outside, wire].map((each) => each.close()));
  });

  test("edits the publication's own files, and cannot make them use more", async () => {
    const link = await limitedTo("guide/intro.dita", "editor");
    expect(await (await joinedWire(link, "shared/notes.dita")).type("x")).toMatch(/may read/);
    const wire = await joinedWire(link, "guide/intro.dita");
    const attempts = [
      ["Text.", '<image href="../secret/plan.svg"/>'],
      ["Text.", '<image href="../secret/plans.dita"/>'],
      ["Text.", '<ph conref="../secret/plans.dita#plans/p"/>'],
      ["</body>", '<p conref="../shared/notes.dita#notes/spare"/></body>'],
      ['keyref="name"', 'keyref="other"'],
      ['"topic.dtd">', '"topic.dtd" [<!ENTITY a SYSTEM "../own/pay.ent">]>'],
      ["<!DOCTYPE", '<?xml-stylesheet href="../own/letter.css"?><!DOCTYPE'],
    ];
    for (const [old, text] of attempts)
      expect([text, await wire.replace(old, text)]).toEqual([text, expect.stringMatching(/link is limited/)]);
    const harmless =
      '<b outputclass="key">Text.</b><image href="../art/logo.svg"/><xref href="https://example.invalid/a.html" scope="external" format="html"/>';
    expect(await wire.replace("Text.", harmless)).toBeUndefined();
  });

  test("can undo the deletion of a reference", async () => {
    const wire = await joinedWire(await limitedTo("guide/intro.dita", "editor"), "guide/intro.dita");
    const { text } = wire.joined.state;
    const without = text.replace(/<keyword.*<image keyref="logo"\/>|<note .*/g, "");
    expect(without).not.toMatch(/conref|"name"/);
    expect(await wire.submit({ type: "merge", base: text, text: without })).toBeUndefined();
    expect(await wire.submit({ type: "merge", base: without, text })).toBeUndefined();
  });

  test("cannot ask the log for text that was gone before it came", async () => {
    const path = "book/two.xml";
    const writer = await joinedWire(editor, path);
    const { epoch, version, state } = writer.joined;
    await writer.replace("Text.", "Confidential.");
    await writer.submit({
      type: "merge",
      base: state.text.replace("Text.", "Confidential."),
      text: state.text,
    });
    const wire = await Wire.open(await limitedTo(path));
    const joinAt = (version) => {
      wire.send({ type: "join", path, client: "c", at: { epoch, version } });
      return wire.next(({ type }) => type === "joined");
    };
    const first = await joinAt(version);
    expect([first.version, first.state?.text]).toEqual([version + 2, state.text]);
    await writer.replace("Text.", "Later.");
    expect((await joinAt(first.version)).commits).toHaveLength(1);
    await joinAt(version);
    expect(JSON.stringify(wire.messages)).not.toMatch(/Confidential/);
    await Promise.all([writer.close(), wire.close()]);
  });

  test("follows its map as topics come and go", async () => {
    const link = await limitedTo("guide.ditamap");
    const wire = await joinedWire(link, "guide/plain.dita");
    const closed = wire.next(({ type }) => type === "closed");
    writeFileSync(join(team.root, "guide/new.dita"), topic("new"));
    writeFileSync(join(team.root, "guide.ditamap"), MAP.replace("guide/plain", "guide/new"));
    expect((await closed).reason).toMatch(/no longer shares/);
    await expectToRead(link, ["guide/new.dita", "guide/plain.dita", "art/plain.svg"], ["guide/new.dita"]);
  });
});

describe("files", () => {
  const put = (link, path, text, etag = "*") =>
    requestAs(
      link,
      "PUT",
      `/files/${path}`,
      text,
      existsSync(join(team.root, path)) ? { "If-Match": etag } : { "If-None-Match": "*" },
    );

  test("that are hidden are served to nobody, and written by nobody", async () => {
    const hidden = [".env", ".git/config", "door/config", ".tagwright-team/id"];
    await expectToRead(team.url, [...hidden, "book/one.xml"], ["book/one.xml"]);
    for (const path of [...hidden, ".git/hooks/pre-commit"]) {
      const answers = [
        await put(team.url, path, "x"),
        await requestAs(team.url, "POST", "/api/move", { from: path, to: "shown" }),
        await requestAs(team.url, "POST", "/api/move", { from: "build.js", to: path }),
        await requestAs(team.url, "POST", "/api/move", { from: `.tagwright-trash/../${path}`, to: "shown" }),
        await requestAs(team.url, "POST", "/api/folder", { path }),
        await requestAs(team.url, "POST", "/api/publish", { path: "book/one.xml", to: "html", output: path }),
        await requestAs(team.url, "GET", `/api/history?path=${path}`),
      ];
      expect([path, ...answers.map(({ status }) => status)]).toEqual([path, ...answers.map(() => 403)]);
    }
  });

  test("of the settings are the administrators'", async () => {
    for (const path of [
      "tagwright.json",
      "TagWright.json",
      "book/tagwright.json",
      "catalog.xml",
      "frameworks/own/framework.json",
    ]) {
      expect([path, (await put(editor, path, "{}")).status]).toEqual([path, 403]);
      expect((await requestAs(editor, "POST", "/api/move", { from: "build.js", to: path })).status).toBe(403);
    }
    expect(await (await joinedWire(editor, "catalog.xml")).type("x")).toMatch(/may read/);
    const settings = JSON.stringify({
      ...JSON.parse(FILES["tagwright.json"]),
      preferences: { tagMode: "full" },
    });
    expect((await put(team.url, "tagwright.json", settings)).status).toBe(204);
    expect((await json(editor, "GET", "/api/project")).preferences).toEqual({ tagMode: "full" });
  });

  test("run as a command only once an administrator has run them as they are", async () => {
    const job = { path: "book/one.xml", name: "Build", command: [process.execPath, "build.js"] };
    const run = (link) =>
      requestAs(link, "POST", "/api/run", job).then(
        async (response) => (await response.text(), response.status),
      );
    expect([await run(editor), await run(team.url), await run(editor)]).toEqual([403, 200, 200]);
    await put(editor, "build.js", "// Something else.");
    expect(await run(editor)).toBe(403);
  });

  test("cannot be given words under another's name, or at another time", async () => {
    const statusOf = async (path, marks) => (await put(editor, path, topic("t", `<p>${marks}</p>`))).status;
    const now = formatTimestamp(new Date());
    expect(await statusOf("forged.dita", comment("Boss", now))).toBe(403);
    expect(await statusOf("forged.dita", comment("Ed", OLD))).toBe(403);
    expect(await statusOf("secret/plans.dita", comment("Boss", OLD, "Ship it"))).toBe(403);
    expect(readFileSync(join(team.root, "secret/plans.dita"), "utf8")).toBe(FILES["secret/plans.dita"]);
    expect(await statusOf("copy.dita", comment("Boss", OLD) + comment("Ed", now))).toBe(201);
  });
});
