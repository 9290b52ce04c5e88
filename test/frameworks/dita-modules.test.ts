/** The standard's modules as we serve them, beside the official ones. The official shells stand for a team's own. */
import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { describe, expect, it } from "vitest";
import { withSchemaModules } from "../../src/framework/schema-modules.ts";
import { loadGrammar } from "../../src/grammar/index.ts";
import { loadExternalDtd, ResourceError } from "../../src/xml/index.ts";
import { corpusUrl } from "../grammar/support.ts";
import { corpusMissing, corpusPath } from "../support/corpus.ts";
import { compare, loadAnyVersion, official, SHELLS } from "../support/dita-shells.ts";

const missing = () => Promise.reject(new ResourceError("missing", "There is no such file."));
const resource = (url, text) => ({ url, bytes: new TextEncoder().encode(text) });
const onlyShells = withSchemaModules((request) =>
  request.publicId?.includes("//DTD ") ? loadAnyVersion(request) : missing(),
);
const noFiles = withSchemaModules(missing);

/** Between them they have every module. A long run takes all the shells. */
const COVERING =
  /^(2\.0\/)?(composite|bookmap|subject-scheme|classification-map|machinery-task|learning-(content|plan|overview|group-map|object-map))$|^2\.0\/map$/;
const ALL = SHELLS.filter(({ shell, publicId }) => publicId && !shell.endsWith("ditaval"));
const TRIED = ALL.filter(({ shell }) => process.env.RANDOM_RUNS || COVERING.test(shell));

/** The learning modules word their part of `domains` in ways of their own, which no processor reads. */
const IGNORED = { ignoreAttributes: ["domains"] };
/** A DTD can only leave the roots of MathML and SVG open, so foreign content cannot start with an inner element. */
const real = (found) => found.filter((line) => !line.includes("\0"));

describe.skipIf(corpusMissing)("the standard's modules", { timeout: 60_000 }, () => {
  it.each(TRIED)("make the official DTD shell $shell the same grammar", async (entry) => {
    const dtd = await loadExternalDtd({ ...entry, base: corpusUrl("grammars/") }, onlyShells);
    expect([...dtd.problems, ...dtd.validityProblems]).toEqual([]);
    expect(real(compare(await official(entry, onlyShells), await official(entry), IGNORED))).toEqual([]);
  });

  it.each(ALL.filter(({ shell }) => process.env.RANDOM_RUNS || /^(2\.0\/)?task$|group-map/.test(shell)))(
    "include the whole shell $shell",
    async (entry) => {
      const found = real(compare(await official(entry, noFiles), await official(entry)));
      // The constraint of the learning maps leaves no place for a plain entry but in foreign content.
      expect(found.filter((line) => !/allows topicref$/.test(line))).toEqual([]);
    },
  );

  const relaxNgShells = corpusMissing
    ? []
    : readdirSync(corpusPath("grammars"), { recursive: true })
        .filter(
          (path) =>
            /^dita-.*\/rng\/.*(?<!Mod|Domain|Proxy|ditaval)\.rng$/.test(path) &&
            !/\/(mathml|svg)\//.test(path),
        )
        .filter(
          (path) =>
            process.env.RANDOM_RUNS || /ditabase|bookmap\.|machinery|learning(Content|GroupMap)/.test(path),
        );

  it.each(relaxNgShells)("load under the official RELAX NG shell %s", async (path) => {
    const version = path.startsWith("dita-2.0") ? "2.0" : "1.3";
    const url = corpusUrl(`grammars/${path}`);
    const text = (await readFile(new URL(url), "utf8")).replace(
      /(<include\s+href=")(?:[^"]*[/:])?(\w+\.rng)[^"]*/g,
      `$1urn:oasis:names:tc:dita:rng:$2:${version}`,
    );
    const load = withSchemaModules(async ({ href }) => (href === url ? resource(url, text) : missing()));
    const grammar = await loadGrammar({ href: url, base: url }, load);
    const name = path
      .replace(/.*\/|\.rng/g, "")
      .toLowerCase()
      .replace("ditabase", "composite")
      .replace("classify", "classification")
      .replace(/^glossary$/, "glossentry");
    const entry = ALL.find(
      ({ shell }) => shell.replaceAll("-", "") === (version === "2.0" ? "2.0/" : "") + name,
    );
    const { start } = grammar.schema;
    const roots = (start.members ?? [start]).map(({ names }) => names.localName);
    const found = compare(grammar, await official({ ...entry, roots }), {
      ignoreAttributes: ["domains", "specializations"],
    });
    // In foreign content RELAX NG takes any element, and a DTD those that it declares.
    const outside = found.filter(
      (line) => !/\b(foreign|unknown|required-cleanup)\b/.test(line.split(":")[0]),
    );
    // Where nothing may nest, the official DTD shells have this placeholder, and those in RELAX NG nothing.
    expect(outside.filter((line) => !line.endsWith("allows no-topic-nesting"))).toEqual([]);
  });

  const NAMES =
    `basic.ph basic.block basic.phandblock basic.ph.noxref basic.ph.noxref.nocite basic.ph.notm basic.block.notbl
    basic.block.nonote basic.block.nopara basic.block.nolq basic.block.notbnofg basic.block.notbfgobj txt.incl data.elements.incl
    foreign.unknown.incl listitem.cnt itemgroup.cnt title.cnt xreftext.cnt xrefph.cnt shortquote.cnt para.cnt note.cnt longquote.cnt
    tblcell.cnt desc.cnt ph.cnt fn.cnt term.cnt defn.cnt pre.cnt fig.cnt figgroup.cnt words.cnt data.cnt div.cnt abstract.cnt body.cnt
    bodydiv.cnt example.cnt section.cnt section.notitle.cnt sectiondiv.cnt hazard.cnt equation.cnt display-atts filter-atts select-atts
    conref-atts id-atts localization-atts univ-atts univ-atts-translate-no data-element-atts relational-atts topicref-atts chapter-atts
    props-attribute-extensions base-attribute-extensions`.split(/\s+/);

  /** Each name is given a mark of its own in front of its text, so one reading shows where every name reaches. */
  async function reach(publicId, load) {
    const marking = async (request) => {
      const { url, bytes } = await load(request);
      const text = new TextDecoder()
        .decode(bytes)
        .replace(/(<!ENTITY\s+%\s+(\S+)\s+(["']))([^]*?)\3/g, (whole, start, name, quote, value) => {
          if (!NAMES.includes(name)) return whole;
          return (
            start + value + (/att/.test(name) ? ` via.${name} CDATA #IMPLIED` : ` | via.${name}`) + quote
          );
        });
      return resource(url, text);
    };
    const { elements, attributes } = await loadExternalDtd(
      { publicId, href: "x.dtd", base: corpusUrl("") },
      marking,
    );
    return [...elements].flatMap(([name, { content }]) => {
      const marks = (JSON.stringify(content) + [...(attributes.get(name)?.keys() ?? [])].join()).match(
        /via\.[\w.-]+/g,
      );
      return [...new Set(marks)].map((mark) => `${name} ${mark}`);
    });
  }

  it.each(["1.3 Composite", "1.3 BookMap", "1.3 Learning Content", "2.0 Composite", "2.0 BookMap"])(
    "let a constraint on any shared name reach the same elements in %s",
    async (title) => {
      const publicId = `-//OASIS//DTD DITA ${title}//EN`;
      const [ours, theirs] = [await reach(publicId, onlyShells), await reach(publicId, loadAnyVersion)];
      expect(theirs.length).toBeGreaterThan(1000);
      expect({
        extra: ours.filter((each) => !theirs.includes(each)).join(),
        lacking: theirs.filter((each) => !ours.includes(each)).join(),
      }).toEqual({ extra: "", lacking: "" });
    },
  );
});
