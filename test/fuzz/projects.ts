/** What reaches a project from other people: translations, a team's messages, conflicts and lists of deliverables. */
import { expect } from "vitest";
import { parseStyleMap } from "../../src/convert/index.ts";
import { readXliff, Sources, Translation } from "../../src/convert/translation/index.ts";
import { decideConflict, findConflicts, mergeVersions, sidesOfMarkedText } from "../../src/diff/index.ts";
import { parseDocument, parseSettings } from "../../src/framework/index.ts";
import { readProjectFile } from "../../src/publish/deliverables/project-file.ts";
import { readTree } from "../../src/xml/index.ts";
import { project, url } from "../references/support.ts";
import { changesOf, send } from "../support/copies.ts";
import { ditaTopic } from "../support/documents.ts";
import { Network } from "../sync/network.ts";
import { either, mutatedJson, mutatedXml } from "./mutations.ts";

const encode = (text) => new TextEncoder().encode(text);
const expectWellFormed = (xml) => expect(() => readTree(xml), xml).not.toThrow();

const TOPIC = ditaTopic(
  '<p>Tie <b>the <i>line</i></b> to <ph keyref="k"/>. Then go.</p><ul><li>One</li><li>Two</li></ul>',
);
const options = { ...project({ "t.dita": TOPIC }), projectUrl: url("") };
const sources = await Sources.read(url("t.dita"), options);
const translation = () => Translation.open(sources, "de", options);

const returned = async (version) =>
  (await (await translation()).export(version)).xliff
    .replace(/ state="initial"/g, "")
    .replace(
      /<source>([^]*?)<\/source>/g,
      '$&<target>$1<mrk id="m" mtype="term">Da<cp hex="21"/></mrk></target>',
    );

async function writeTree(own) {
  const { writes } = await own.planTree(url("de/"), { read: async () => undefined });
  for (const { bytes } of writes) expectWellFormed(new TextDecoder().decode(bytes));
  return own;
}

async function accepted(xliff) {
  const own = await translation();
  own.accept(readXliff(encode(xliff), "de.xlf"), url("de.xlf"));
  return writeTree(own);
}

async function remembered(json) {
  const own = await translation();
  own.restoreAdditions("de.json", encode(json));
  own.status();
  own.trees();
  await writeTree(own);
}

/** A session with most kinds of edit. Each is made on the first version. */
async function session() {
  const works = [
    (doc) => doc.type("x"),
    (doc) => doc.press("Enter"),
    (doc) => doc.run("bold"),
    (doc) => doc.review.addComment("Why?"),
    (doc) => doc.replaceSource(TOPIC.replace("<li>Two", '<li id="two">Two')),
  ];
  const submissions = [];
  for (const [index, work] of works.entries()) {
    const doc = await parseDocument(TOPIC, { author: "May" });
    const at = doc.controller.getContentCharSequence().indexOf(["Tie", "line", "Then", "One", "Two"][index]);
    doc.review.tracking = index === 1;
    doc.select(at + 1, at + 2);
    const edits = (await changesOf(doc, () => work(doc))).map((change) => ({
      ...send(change),
      growth: change.doc.nodeSize - change.before.nodeSize,
    }));
    submissions.push({
      type: "submit",
      serial: index + 1,
      version: 0,
      edits,
      selected: { anchor: at, head: at },
    });
  }
  return JSON.stringify([
    { type: "join", client: "c", digest: "" },
    ...submissions,
    { type: "caret", version: 1, selected: { anchor: 9, head: 12 } },
    { type: "merge", serial: 6, base: TOPIC, text: TOPIC.replace("go", "fly") },
    { type: "ping", id: 1 },
  ]);
}

/** Whatever one member sends, another's copy stays the authority's, and a document. */
async function received(json) {
  const network = await Network.start(TOPIC);
  const other = await network.join("Ben");
  const member = network.authority.connect({ id: "m", name: "May", role: "editor" }, () => {});
  for (const message of [JSON.parse(json || "null")].flat()) await member.receive({ path: "", ...message });
  await network.flush();
  if (network.errors.length > 0)
    throw network.errors[0] instanceof Error ? network.errors[0] : new Error(network.errors[0]);
  expect(other.doc.toXml()).toBe(network.authority.toXml());
  expectWellFormed(other.doc.toXml());
}

const MARKED = `<a>\n<p k="1">One</p>\n<<<<<<< main\n<p k="2">A blue <b>kite</b> flies.</p>\n||||||| base\n<p>A red <b>kite</b> flies.</p>\n=======\n<p k="3">A green kite.</p><q/>\n>>>>>>> draft\n</a>\n`;

async function merged(text) {
  const sides = sidesOfMarkedText(text);
  if (!sides) return "It has no markers.";
  const result = await mergeVersions(sides, { names: sides.names, now: new Date(0) });
  return { text: result.text };
}

/** Damaged marks may leave the text ill-formed, and the page then shows its source with the fault. */
function decided(text) {
  readTree(text);
  for (const choice of ["ours", "theirs", "both"])
    for (const { id } of findConflicts(text)) readTree(decideConflict(text, id, choice));
}

const DELIVERABLES = JSON.stringify({
  includes: ["p.json"],
  contexts: [{ id: "c", input: "m.ditamap", profiles: { ditavals: ["a.ditaval"] } }],
  deliverables: [
    {
      name: "Web",
      context: { idref: "c" },
      output: "web",
      publication: {
        transtype: "html5",
        params: [
          { name: "args.css", path: "a.css" },
          { name: "args.filter", href: "b.ditaval" },
        ],
      },
    },
  ],
});

const SETTINGS = JSON.stringify({
  version: 1,
  catalogs: ["catalog.xml"],
  deliverables: {
    web: {
      root: "m.ditamap",
      format: "html",
      output: "out",
      filter: "staff",
      theme: "house",
      pageSize: "A5 landscape",
      siteUrl: "https://example.org/",
    },
  },
  themes: { house: { color: "#123", fonts: { text: "Inter" }, css: ["a.css"], dark: false } },
  commands: { Mail: ["node", "${cf}"] },
  rules: ["a.sch", { path: "b.sch", phase: "#ALL", files: ["**/*.{dita,xml}"] }],
  transformations: [{ name: "List", xslt: "a.xsl", parameters: { n: "1" }, output: "out/${cfn}.html" }],
  words: { de: { Note: "Hinweis" } },
  preferences: { tagMode: "full" },
});

const xliff = { mutate: either(mutatedXml), cost: 4 };

export const OF_PROJECTS = {
  "XLIFF 2": [await returned("2.1"), accepted, xliff],
  "XLIFF 1.2": [await returned("1.2"), accepted, xliff],
  "a translation memory": [
    new TextDecoder().decode((await accepted(await returned("2.1"))).memoryWrite().bytes),
    remembered,
    { mutate: either(mutatedJson), cost: 4 },
  ],
  "a team's messages": [await session(), received, { mutate: mutatedJson, cost: 25 }],
  "git's conflict markers": [MARKED, merged, { cost: 2 }],
  "the markup of conflicts": [(await merged(MARKED)).text, decided],
  "a project's settings": [
    SETTINGS,
    async (json) => parseSettings(encode(json)),
    { mutate: either(mutatedJson) },
  ],
  "a style map": [
    '{"version": 1, "paragraph": {"Box": "danger", "Shell": "screen outputclass=\\"a\\""}, "character": {"Key": "key"}}',
    async (json) => parseStyleMap(encode(json)),
    { mutate: either(mutatedJson) },
  ],
  "a DITA-OT project file": [
    DELIVERABLES,
    (json) => readProjectFile(url("p.json"), url("out/"), project({ "p.json": json }).load),
    { mutate: either(mutatedJson), cost: 2 },
  ],
};
