import { cpSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { newErrors } from "../../src/framework/index.ts";
import { openProject } from "../../src/node/index.ts";
import { childrenOf, decodeXml, readTree } from "../../src/xml/index.ts";
import { corpusMissing, corpusPath } from "../support/corpus.ts";
import { filesUnder, filled, project, sentencesIn } from "./support.ts";

/** Each root, with a file of it and the words there that are edited. */
const MANUALS = [
  ["dita/dita-ot-docs/userguide.ditamap", "topics/plugin-messages.dita", "make it more readable"],
  [
    "dita/thunderbird/User_Guide-reuse-only.ditamap",
    "topics/c_mv_about_mobileview.dita",
    "system operator application",
  ],
  ["docbook5/xsltng-guide/guide.xml", "gfdl.xml", "extract a single document"],
  ["docbook4/shadow-man/useradd.8.xml", "useradd.8.xml", "creates a new user account"],
  ["docbook4/flatpak-man/flatpak.xml", "flatpak.xml", "a tool for managing"],
];

const withoutLanguage = (bytes) =>
  bytes.toString("latin1").replace(/ (xml:)?lang=(["'])(de|en(-us)?)\2/gi, "");

function copyOf(root) {
  const manual = project({}, join("en", basename(root)));
  cpSync(corpusPath(dirname(root)), manual.at("en"), { recursive: true });
  return manual;
}

/** What the schemas of OASIS ask of the elements that we write: each one's children, and its required attributes. */
const CONTENT = {
  xliff: [/^(file )+$/, "version"],
  file: [/^(skeleton ((unit|group) )+|header body )$/, "original"],
  skeleton: [/^$/, "href"],
  unit: [/^(notes )?segment $/, "id"],
  notes: [/^(note )+$/],
  note: [/^$/],
  segment: [/^source $/],
  header: [/^skl $/],
  skl: [/^external-file $/],
  "external-file": [/^$/, "href"],
  body: [/^(trans-unit )*$/],
  "trans-unit": [/^source (note )*$/, "id"],
  source: [/^((pc|ph) )*$|^((g|x) )*$/],
  pc: [/^((pc|ph) )*$/, "id"],
  g: [/^((g|x) )*$/, "id"],
  ph: [/^$/, "id"],
  x: [/^$/, "id"],
};

function faultsIn(element, ids = new Set()) {
  const [children, required] = CONTENT[element.tag.name];
  const values = new Map(element.tag.attributes.map(({ name, value }) => [name, value]));
  const id = values.get("id");
  const isSound =
    children.test(
      childrenOf(element)
        .map(({ tag }) => `${tag.name} `)
        .join(""),
    ) &&
    (!required || values.has(required)) &&
    (id === undefined || (/^\w+$/.test(id) && !ids.has(id) && ids.add(id)));
  const scope = element.tag.name === "source" ? new Set() : ids;
  return [
    ...(isSound ? [] : [element.tag.raw]),
    ...childrenOf(element).flatMap((child) => faultsIn(child, scope)),
  ];
}

describe.skipIf(corpusMissing)("the corpus", () => {
  it.each(MANUALS)(
    "%s comes back with only its language changed, and an edit costs one sentence",
    async (root, file, words) => {
      const { exported, imported, edit, at } = copyOf(root);
      const xliff = await exported("de", "--xliff", root.includes("4/") ? "1.2" : "2.1");
      expect(faultsIn(readTree(xliff))).toEqual([]);
      const { status, printed } = await imported(filled(xliff, (same) => same));
      expect(status, printed).toBe(0);
      const written = filesUnder(at("out"));
      const bytesOf = (tree, path) => withoutLanguage(readFileSync(at(`${tree}/${path}`)));
      expect(written.filter((path) => bytesOf("out", path) !== bytesOf("en", path))).toEqual([]);
      expect(written).toContain(file);
      expect(readFileSync(at(`out/${basename(root)}`), "utf8")).toMatch(/lang=["']de["']/);

      edit(`en/${file}`, new RegExp(`(?<=>[^<>]*)${words}`), `${words} zebra`);
      expect(sentencesIn(await exported())).toEqual([expect.stringContaining("zebra")]);
    },
  );

  it.each(MANUALS.slice(1, 4))("%s gains no error when every sentence is changed", async (root) => {
    const { run, at } = copyOf(root);
    expect((await run("pseudo", at(`en/${basename(root)}`), "-o", at("out"), "--lang", "ar")).status).toBe(0);
    const { load } = await openProject(at());
    for (const path of filesUnder(at("out")).filter((each) =>
      /^(topics\/)?[^/]*\.(xml|dita|ditamap)$/.test(each),
    )) {
      const [before, after] = ["en", "out"].map(
        (tree) => decodeXml(readFileSync(at(`${tree}/${path}`))).text,
      );
      expect(after, path).not.toBe(before);
      expect(
        await newErrors(before, after, { url: pathToFileURL(at(`en/${path}`)).href, load }),
        path,
      ).toEqual([]);
    }
  });

  it("keeps every review mark when targets equal sources", async () => {
    for (const name of readdirSync(corpusPath("review"))) {
      const bytes = readFileSync(corpusPath("review", name));
      const { translated, at } = project({ [name]: bytes });
      await translated((same) => same);
      expect(withoutLanguage(readFileSync(at(`out/${name}`))), name).toBe(withoutLanguage(bytes));
    }
  });
});
