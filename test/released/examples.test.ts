/** What followed the docs of 0.1.0 still works, or the changelog says what to do. Programs and commands run on the build. */
import { execFile } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { promisify } from "node:util";
import { beforeAll, expect, test } from "vitest";
import { buildBundles } from "../../scripts/bundles.js";
import { loadGrammar, Validator } from "../../src/grammar/index.ts";
import { openDocument, parseDocument } from "../../src/index.ts";
import { openProject, readSettings } from "../../src/node/index.ts";
import { runNamedCommand } from "../../src/server/named-command.ts";
import { decodeXml, IGNORING_SINK, loadDtd, readDocument } from "../../src/xml/index.ts";
import { BASE, loadFrom } from "../grammar/support.ts";
import { catalogOf, folderWith } from "../node/support.ts";
import { ditaTopic, open } from "../support/editing.ts";
import { EXAMPLES, installIn } from "./examples.ts";

beforeAll(buildBundles);

/** These need a browser, and run in `e2e/released-examples.spec.ts`. */
const covered = new Set(["embedding 1", "embedding 2", "embedding 3"]);

/** A test that is given the text of the examples that it names. */
function example(names, check) {
  for (const name of names) covered.add(name);
  test(names.join(", "), () => check(...names.map((name) => EXAMPLES[name])));
}

const AsyncFunction = (async () => {}).constructor;

/** Runs lines that use these names without importing them, and gives the value of `result` after them. */
const runWith = (names, code, result = "") =>
  new AsyncFunction(...Object.keys(names), `${code}\nreturn ${result};`)(...Object.values(names));

/** A project with the sample in it, where `tagwright` is installed. `sh` rejects unless the status is 0. */
function project(files = {}) {
  const at = folderWith({
    "tagwright.json": "{}",
    ".bin/tagwright": { linkTo: resolve("bin/tagwright.js") },
    ...files,
  });
  cpSync("public/sample", at("public/sample"), { recursive: true });
  installIn(at());
  const env = { ...process.env, PATH: at(".bin") + delimiter + process.env.PATH };
  const sh = async (line) => (await promisify(execFile)("sh", ["-ec", line], { cwd: at(), env })).stdout;
  return { at, sh, read: (path) => readFileSync(at(path), "utf8") };
}

const linesOf = (code) => code.trim().split("\n");
const nodeAt = (doc, xpath) => doc.controller.findNodesByXPath(xpath)[0];
const trusted = { author: "", trustsModule: () => true };

function drawn(doc, xpath) {
  const { cursor } = nodeAt(doc, xpath);
  return { style: cursor.style, ...cursor.context.cascade.generated(cursor, cursor.style) };
}

const styled = (css, xml) =>
  parseDocument(`<?xml-stylesheet href="a.css"?>${xml}`, {
    readResource: (url) => (url.endsWith("a.css") ? css : null),
  });

example(["library 1"], async (program) => {
  const { sh, read } = project({ "edit.mjs": program, "guide/intro.dita": ditaTopic("<p>One.</p>") });
  await sh("node edit.mjs");
  expect(read("guide/intro.dita")).toBe(ditaTopic("<p>One.</p><p>A new paragraph.</p>"));
});

example(["library 2"], async (diagram) => {
  const [tags, offsets] = linesOf(diagram).map((line) => line.match(/<\/?\w+>|\w+/g));
  const doc = await parseDocument(tags.join(""));
  const shown = (tag) => Number(offsets[tags.indexOf(tag) + 2]);
  for (const name of ["p", "b"]) {
    const node = nodeAt(doc, `//${name}`);
    expect([node.getStartOffset(), node.getEndOffset()]).toEqual([shown(`<${name}>`), shown(`</${name}>`)]);
  }
});

example(["library 3"], async (code) => {
  const doc = await open(ditaTopic("<p>‸</p>"));
  await runWith({ doc }, code);
  doc.type("loud");
  expect(doc.controller.deleteNode(nodeAt(doc, "//title"))).toBe(false);
  expect(doc.toXml()).toBe(ditaTopic("<p>LOUD</p>"));
});

example(["library 4"], async (code) => {
  const doc = await open(ditaTopic("<p>‸</p>"));
  await runWith({ doc }, code);
  for (const letter of "it's") doc.type(letter);
  expect(doc.toXml()).toBe(ditaTopic("<p>it’s</p>"));
});

example(["find-and-source 1"], async (code) => {
  const doc = await parseDocument("<a>\n<b>c</b>\n</a>");
  await runWith({ doc }, code);
  expect(doc.toXml()).toBe("<a>\n    <b>c</b>\n</a>");
});

example(["references 2"], async (code) => {
  const { at } = project({
    "guide/intro.dita": ditaTopic("<p>See </p>"),
    "guide/build.dita": ditaTopic('<p id="spars">Spars</p>').replace(/<topic id="\w+"/, '<topic id="build"'),
    "guide/guide.ditamap":
      '<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd"><map><topicref href="intro.dita"/><topicref href="build.dita"/></map>',
  });
  const inProject = (path, { rootMap }) => openDocument(at(path), { rootMap: at(rootMap) });
  const doc = await runWith({ openDocument: inProject }, code, "doc");
  expect(doc.toXml()).toContain('<xref href="build.dita#build/spars"');
  expect(await doc.validate()).toEqual([]);
});

example(["xml 1", "grammars 1"], async (reading, validating) => {
  const load = loadFrom({ "book.rnc": "start = element book { element title { text } }" });
  const bytes = new TextEncoder().encode('<!DOCTYPE book [<!ENTITY e "Kites">]><book>&e;</book>');
  const texts = [];
  const sink = { ...IGNORING_SINK, text: (raw) => texts.push(raw) };
  const names = {
    decodeXml,
    loadDtd,
    readDocument,
    loadGrammar,
    Validator,
    url: `${BASE}a.xml`,
    base: BASE,
    load,
  };
  const { text, dtd, problems } = await runWith(
    { ...names, bytes, sink },
    reading,
    "{ text, dtd, problems }",
  );
  expect([texts, problems]).toEqual([["Kites"], []]);
  const problem = {
    at: expect.any(Number),
    severity: "error",
    source: "grammar",
    message: expect.any(String),
  };
  expect(await runWith({ ...names, text, dtd }, validating, "problems")).toMatchObject([problem, problem]);
});

example(["extensions 1"], async (module) => {
  const stamp = { id: "stamp", label: "Stamp", operation: "com.example.Stamp", arguments: { text: "Seen" } };
  const { at } = project({
    "frameworks/memo/memo.js": module,
    "frameworks/memo/framework.json": JSON.stringify({
      version: 1,
      name: "Memo",
      rules: [{ root: "memo" }],
      extensions: "memo.js",
      actions: [stamp],
    }),
    "a.xml": "<memo><p></p><signature>A</signature></memo>",
  });
  const doc = await openDocument(at("a.xml"), trusted);
  doc.select(nodeAt(doc, "//p").getEndOffset());
  await doc.run("stamp");
  expect(doc.structure.delete([nodeAt(doc, "//signature")])).toBe("A memo stays signed.");
  expect(doc.toXml()).toBe("<memo><p>Seen</p><signature>A</signature></memo>");
});

example(
  [1, 2, 3, 4, 5, 6].map((number) => `frameworks ${number}`),
  async (rnc, css, js, json, template, result) => {
    const { at, sh } = project({
      "frameworks/recipes/recipe.rnc": rnc,
      "frameworks/recipes/recipe.css": css,
      "frameworks/recipes/recipe.js": js,
      "frameworks/recipes/framework.json": json,
      "frameworks/recipes/templates/Recipe.xml": template,
      "pancakes.xml": template.replace("${title}", "Pancakes"),
    });
    expect(await sh("tagwright frameworks")).toContain("2 of 2 actions can run");
    const doc = await openDocument(at("pancakes.xml"), trusted);
    await doc.run("step");
    doc.type("Sift 250");
    doc.select(doc.selection.head - 3, doc.selection.head);
    await doc.run("amount");
    doc.select(nodeAt(doc, "//amount").getEndOffset());
    expect(doc.type("x")).toBe("An amount is a number.");
    expect(drawn(doc, "//amount").after.parts).toMatchObject([{ control: { type: "combo", edit: "@unit" } }]);
    doc.controller.setAttribute("unit", "ml", nodeAt(doc, "//amount"));
    await doc.run("step");
    doc.type("Whisk");
    expect(doc.toXml()).toBe(result);
  },
);

example(["styling 1", "styling 2"], async (boxes, control) => {
  const doc = await styled(
    `${boxes}${control}step { display: list-item }`,
    '<r><photo src="a.png" width="30"/><steps start="4"><step/></steps><amount/></r>',
  );
  expect(drawn(doc, "//photo")).toMatchObject({
    content: [{ kind: "image", href: "a.png" }],
    inlineCss: "width:30px",
  });
  expect(drawn(doc, "//step").inlineCss).toBe("counter-set: list-item 4");
  expect(drawn(doc, "//amount").after.parts).toMatchObject([
    { control: { values: ["g", "l"], labels: ["grams", "litres"], isEditable: false } },
  ]);
});

example(["command-line 1", "review 1"], async (...synopses) => {
  const { sh } = project();
  for (const line of synopses.flatMap(linesOf)) {
    const [, name = "", verbs = ""] = /^tagwright(?: ([a-z]+))?(?: ([a-z|]+))?/.exec(line);
    const help = await sh(`tagwright ${name} ${verbs.split("|")[0]} --help`);
    expect(help).toContain(`Usage: tagwright ${name}`);
    for (const flag of line.match(/(?<=[ [])--?[a-z-]+/g) ?? []) expect(help, line).toContain(flag);
  }
});

example(["review 1"], async (synopsis) => {
  const inserted =
    '<p>a<?oxy_insert_start author="Ada" timestamp="20240101T000000+0000"?>b<?oxy_insert_end?></p>';
  const { sh } = project({ "guide.dita": ditaTopic(inserted) });
  const [list, accept, reject] = linesOf(synopsis).map((line) => line.replace(/ \[.*/, ""));
  expect(JSON.parse(await sh(`${list} --author Ada --json`))).toMatchObject([{ author: "Ada", text: "b" }]);
  expect(await sh(accept)).toBe(ditaTopic("<p>ab</p>"));
  expect(await sh(`${reject} --write; cat guide.dita`)).toBe(ditaTopic("<p>a</p>"));
});

example(["command-line 2"], async (session) => {
  const { sh } = project();
  for (const [, command, output] of session.matchAll(/^\$ (.*)\n([^$]*)/gm))
    expect(await sh(command)).toBe(output);
});

example(["command-line 3"], async (settings) => {
  const { at } = project({
    "tagwright.json": settings,
    "schemas/catalog.xml": catalogOf('<uri name="urn:a" uri="catalog.xml"/>'),
  });
  const { load, author } = await openProject(at());
  expect((await load({ href: "urn:a", base: "file:///" })).url).toMatch(/schemas\/catalog\.xml$/);
  expect(author).not.toBe("Documentation team");
  expect(readFileSync("CHANGELOG.md", "utf8")).toContain(
    "`author` in `tagwright.json` no longer signs changes",
  );
});

example(["workbench 1"], async (settings) => {
  const { preferences } = await openProject(project({ "tagwright.json": settings }).at());
  expect(preferences).toMatchObject({ tagMode: "full", spelling: false });
});

example(["references 1"], async (settings) => {
  const chapter = `<article xmlns="http://docbook.org/ns/docbook" version="5.0"><title>T</title>
    <para>Both</para><para os="mac">Mac</para><para os="windows">Windows</para></article>`;
  const { sh, read } = project({ "tagwright.json": settings, "a.xml": chapter });
  await sh("tagwright publish a.xml --to html -o a.html --conditions Unix");
  expect(read("a.html").match(/>(Both|Mac|Windows)</g)).toEqual([">Both<", ">Mac<"]);
});

example(["publishing 1", "publishing 2"], async (commands, css) => {
  const { at, sh, read } = project({ "mine.css": css });
  await sh(commands);
  expect(read("out/guide.html")).toContain("How a kite flies");
  expect(readdirSync(at("out/guide"))).toContain("index.html");
  expect(read("out/first-flight.pdf")).toMatch(/^%PDF/);
  await sh(`${linesOf(commands)[0].replace(/#.*/, "")} --css mine.css`);
  for (const value of ["teal", "#f4f1ea", "20mm"]) expect(read("out/guide.html")).toContain(value);
});

example(["publishing 3"], async (settings) => {
  const { at } = project({ "tagwright.json": settings });
  const [root, file] = [at(), at("my book.xml")];
  const given = [];
  // `echo` stands in for the two programs, and shows what each is given.
  for (const [, ...args] of (await readSettings(root)).commands.values())
    await runNamedCommand(["echo", ...args], { root, file, onOutput: (text) => given.push(text.trim()) });
  expect(given).toEqual([
    `--input=${file} --format=pdf --output=${root}/out`,
    `--xinclude -o out/my book.html xsl/html.xsl ${file}`,
  ]);
});

// These work on the checkout itself, and would run the tests from inside a test. What they name must be there.
example(["README 1", "command-line 4", "performance 1", "performance 2"], async (npm, long, bench, row) => {
  const { scripts } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const [, name] of (npm + bench).matchAll(/^npm (?:run )?(\w+)/gm))
    expect(scripts).toHaveProperty(name);
  for (const [, variable, tool, name] of long.matchAll(/^(\w+)=\d+ npx (\w+) \w+ (\w+)/gm)) {
    const folder = tool === "vitest" ? "test" : "e2e";
    const file = readdirSync(folder, { recursive: true }).find((path) =>
      new RegExp(`\\b${name}\\.(test|spec)`).test(path),
    );
    expect(readFileSync(`${folder}/${file}`, "utf8")).toContain(`process.env.${variable}`);
  }
  for (const flag of bench.match(/--\w+/g))
    expect(readFileSync("bench/run.js", "utf8")).toContain(`"${flag} `);
  const { sh } = project({ "rows/backspace.mjs": row, "editor.js": { linkTo: resolve("bench/editor.js") } });
  expect(
    await sh(`node -e 'import("./rows/backspace.mjs").then((row) => console.log(row.default.title))'`),
  ).toBe("Backspace\n");
});

test("no example is left out", () => expect([...covered].sort()).toEqual(Object.keys(EXAMPLES).sort()));
