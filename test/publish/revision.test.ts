/** The law of `--watch`: after any edits, the output and the problems are those of a new build. Set REVISION_RUNS for a longer search. */
import { rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { expect, it } from "vitest";
import { openProject } from "../../src/node/project.ts";
import { Build } from "../../src/node/publish/publish.ts";
import { folderWith } from "../node/support.ts";
import { filesUnder, publishFile } from "./support.ts";

const RUNS = Number(process.env.REVISION_RUNS ?? 2);
const NAMES = ["a", "b", "sub/c", "sub/d", "shared"];

const from = (name, target) => `${relative(join("/", name, ".."), join("/", target))}.dita`;
const idOf = (name) => name.replace("sub/", "");

/** Each is a way in which one topic shows in another, or in the whole. */
const BLOCKS = {
  words: (_, __, word) => `<p>Fly ${word}.</p>`,
  link: (name, target) => `<p><xref href="${from(name, target)}"/></p>`,
  inner: (name, target) => `<p><xref href="${from(name, target)}#${idOf(target)}/fig"/></p>`,
  key: () => '<p><keyword keyref="product"/> <xref keyref="b"/></p>',
  reuse: (name, target) => `<note conref="${from(name, target)}#${idOf(target)}/note"/>`,
  note: (name, target, word) => `<note id="note">${word} <xref href="${from(name, target)}"/></note>`,
  name: (_, __, word) => `<p><ph id="name">${word}</ph></p>`,
  figure: (name, _, word) =>
    `<fig id="fig"><title>${word}</title><image href="${word === "kites" ? "" : "img/"}x.png"><alt>X</alt></image></fig>`,
  footnote: (name, target, word) =>
    `<p>A<fn>${word}</fn><fn id="fn"><xref href="${from(name, target)}"/></fn></p>`,
  farNote: (name, target) => `<p><xref type="fn" href="${from(name, target)}#${idOf(target)}/fn"/></p>`,
  term: (_, __, word) => `<p><indexterm>${word}</indexterm>Indexed</p>`,
  section: (_, __, word) =>
    `<section><title>${word}</title><codeblock outputclass="language-js">let ${word}</codeblock></section>`,
  hidden: (_, __, word) => `<p audience="dealer">Secret ${word}</p>`,
  broken: () => '<p>&nothing; <xref href="gone.dita"/></p>',
};

const word = fc.constantFrom("kites", "spars", "winds", "Leinen");
const block = fc.tuple(fc.constantFrom(...Object.keys(BLOCKS)), fc.constantFrom(...NAMES), word);
const state = fc.record({
  title: word,
  blocks: fc.array(block, { minLength: 2, maxLength: 7, size: "max" }),
  nested: fc.option(word, { freq: 2 }),
  helpId: fc.option(word, { freq: 2 }),
  language: fc.constantFrom("en", "en", "en", "de"),
});

function topicOf(name, { title, blocks, nested = null, helpId = null, language = "en" }) {
  const prolog = helpId ? `<prolog><resourceid appid="${helpId}"/></prolog>` : "";
  const body = blocks.map(([kind, target, each]) => BLOCKS[kind](name, target, each)).join("\n");
  const inner = nested ? `<topic id="${nested}"><title>${nested}</title></topic>` : "";
  return `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd"><topic id="${idOf(name)}" xml:lang="${language}"><title>${title} ${idOf(name)}</title>${prolog}<body>${body}</body>${inner}</topic>`;
}

const MAP = `<bookmap><booktitle><mainbooktitle>Kites</mainbooktitle></booktitle>
  <frontmatter><booklists><figurelist/></booklists>
    <keydef keys="product"><topicmeta><keywords><keyword>Lark <keyword conref="shared.dita#shared/name"/></keyword></keywords></topicmeta></keydef>
    <topicref href="shared.dita" processing-role="resource-only"/></frontmatter>
  <chapter href="a.dita" collection-type="sequence"><topicref href="b.dita" keys="b"/><topicref href="sub/c.dita" chunk="by-topic"/></chapter>
  <chapter navtitle="More"><topicref href="sub/d.dita"/><topicref href="b.dita" copy-to="again.dita"/></chapter>
  <reltable><relrow><relcell><topicref href="a.dita"/></relcell><relcell><topicref href="sub/d.dita"/></relcell></relrow></reltable>
</bookmap>`;

const linesOf = (problems) =>
  problems.map(({ url, line, column, message }) => `${url}:${line}:${column} ${message}`).sort();

async function watched(states, map = MAP) {
  const at = folderWith({
    "tagwright.json": "{}",
    "book.ditamap": map,
    "retail.ditaval": '<val><prop att="audience" val="dealer" action="exclude"/></val>',
    ...Object.fromEntries(["x.png", "img/x.png", "sub/x.png", "sub/img/x.png"].map((path) => [path, path])),
    ...Object.fromEntries(NAMES.map((name, index) => [`${name}.dita`, topicOf(name, states[index])])),
  });
  const request = { to: "html", ditaval: at("retail.ditaval"), siteUrl: "https://kites.example/" };
  const steps = [];
  const watching = { onStep: (step) => steps.push(step), signal: new AbortController().signal };
  let build;
  async function anew() {
    build = new Build(
      await openProject(at()),
      at("book.ditamap"),
      { ...request, output: at("watched") },
      watching,
      () => {},
    );
    return build.run();
  }
  await anew();
  /** Resolves to the pages that were made again, or to undefined if all was. */
  return async function edit(path, text) {
    writeFileSync(at(path), text);
    steps.length = 0;
    const revised = await build.revise([pathToFileURL(at(path)).href]);
    const made = steps.flatMap((step) => /^Making (.*\.html)$/.exec(step)?.[1] ?? []);
    const problems = revised ?? (await anew());
    rmSync(at("full"), { recursive: true, force: true });
    const expected = await publishFile(at("book.ditamap"), { ...request, output: at("full") });
    expect(filesUnder(at("watched"))).toEqual(filesUnder(at("full")));
    expect(linesOf(problems)).toEqual(linesOf(expected));
    return revised && made;
  };
}

it(
  "gives the bytes and the problems of a full build after any edits",
  { timeout: RUNS * 60_000 },
  async () => {
    const outcomes = [];
    const edits = fc.array(fc.tuple(fc.constantFrom(...NAMES), state), { minLength: 6, maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(fc.tuple(...NAMES.map(() => state)), edits, async (states, all) => {
        const edit = await watched(states);
        for (const [name, next] of all) outcomes.push(await edit(`${name}.dita`, topicOf(name, next)));
      }),
      { seed: 21, numRuns: RUNS, endOnFailure: true },
    );
    expect(outcomes.filter(Boolean).length).toBeGreaterThan(outcomes.length / 2);
  },
);

it("makes again only the pages that depend on an edit, and all after a change of the map or a push", async () => {
  const plain = (...blocks) => ({ title: "On", blocks: [["words", "", "kites"], ...blocks] });
  const chapter = (...names) =>
    `<topichead navtitle="${names}">${names.map((name) => `<topicref href="${name}.dita"/>`).join("")}</topichead>`;
  const map = `<map><title>Kites</title>${chapter("a", "b")}${chapter("sub/c", "sub/d")}</map>`;
  const edit = await watched(
    [plain(["reuse", "shared"]), plain(), plain(), plain(), plain(["note", "b", "winds"])],
    map,
  );
  // The pages above one list it, with its first words.
  expect(await edit("sub/d.dita", topicOf("sub/d", plain(["words", "", "spars"])))).toEqual([
    "index.html",
    "sub-c-sub-d.html",
    "sub/d.html",
  ]);
  expect(await edit("shared.dita", topicOf("shared", plain(["note", "b", "spars"])))).toEqual([
    "index.html",
    "a-b.html",
    "a.html",
  ]);
  expect(await edit("b.dita", topicOf("b", { ...plain(), title: "New" }))).toEqual([
    "index.html",
    "a-b.html",
    "a.html",
    "b.html",
    "sub-c-sub-d.html",
  ]);
  const push =
    '<topic id="b"><title>B</title><body><p conaction="pushreplace" conref="sub/c.dita#c/none">New</p></body></topic>';
  expect(await edit("b.dita", push)).toBeUndefined();
  expect(await edit("book.ditamap", map.replace("Kites", "Gliders"))).toBeUndefined();
});
