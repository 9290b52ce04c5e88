import { existsSync, readFileSync } from "node:fs";
import { relative } from "node:path";
import { describe, expect, it } from "vitest";
import { openProject } from "../../src/node/project.ts";
import { targetsOf } from "../../src/node/publish/deliverables.ts";
import { buildAll } from "../../src/node/publish/session.ts";
import { folderWith } from "../node/support.ts";
import { entriesOfZip } from "./support.ts";

const excluding = (audience) => `<val><prop att="audience" val="${audience}" action="exclude"/></val>`;
const FILES = {
  "doc/guide.ditamap": '<map><title>Kites</title><topicref href="a.dita"/></map>',
  "doc/a.dita":
    '<topic id="a"><title>A</title><body><p>Everyone</p><p audience="dealer">Dealer</p><p audience="staff">Staff</p></body></topic>',
  "dealer.ditaval": excluding("dealer"),
  "staff.ditaval": excluding("staff"),
};

async function build(files, choice = () => ({})) {
  const at = folderWith({ "tagwright.json": "{}", ...FILES, ...files });
  const [project, outcomes] = [await openProject(at()), []];
  const listener = {
    signal: new AbortController().signal,
    onStep() {},
    onOutcome: (each) => outcomes.push(each),
  };
  await buildAll(project, await targetsOf(project, choice(at)), listener);
  const audiencesIn = (text) => [...new Set(text.match(/Everyone|Dealer|Staff/g))].join();
  return {
    at,
    outcomes,
    told: outcomes.map(({ name, output, failure }) => `${name}: ${failure ?? relative(at(), output)}`),
    audiences: (path) =>
      audiencesIn(
        path.endsWith(".epub")
          ? Object.values(entriesOfZip(at(path))).join()
          : readFileSync(at(path), "utf8"),
      ),
  };
}

const settings = (deliverables, more) => ({ "tagwright.json": JSON.stringify({ deliverables, ...more }) });
const WEB = { root: "doc/guide.ditamap", format: "html", output: "out/web" };

describe("the deliverables of tagwright.json", () => {
  const BOTH = settings(
    {
      web: { ...WEB, filter: "dealer.ditaval", theme: "blue" },
      book: { ...WEB, format: "epub", filter: "Dealers", output: "out\\#1 book.epub" },
    },
    {
      themes: { blue: { footer: "Blue skies" } },
      profiling: { conditionSets: { Dealers: { audience: ["dealer"] } } },
    },
  );

  it("are all built, each with its filter and theme", async () => {
    const { at, told, audiences } = await build(BOTH);
    expect(told).toEqual(["web: out/web", "book: out/#1 book.epub"]);
    expect([audiences("out/web/a.html"), audiences("out/#1 book.epub")]).toEqual([
      "Everyone,Staff",
      "Everyone,Dealer",
    ]);
    expect(readFileSync(at("out/web/a.html"), "utf8")).toContain("Blue skies");
  });

  it("are built one by one, by name", async () => {
    expect((await build(BOTH, () => ({ names: ["book"] }))).told).toEqual(["book: out/#1 book.epub"]);
    await expect(build(BOTH, () => ({ names: ["Web"] }))).rejects.toThrow(
      'has no deliverable "Web". It has "web", "book".',
    );
  });

  it.each([
    [{ output: "../elsewhere" }, "outside the project root"],
    [{ output: ".git/hooks" }, "hidden"],
    [{ output: "." }, "needs a name of its own"],
    [{ root: "../secret.xml" }, "outside the project root"],
    [{ filter: "Dealerz" }, "Dealerz"],
    [{ theme: "green" }, 'has no theme "green"'],
    [{ editUrl: "javascript:{path}" }, "is not an address for editing"],
  ])("fail alone with %j", async (change, message) => {
    const { at, told } = await build(
      settings({ bad: { ...WEB, ...change }, good: { ...WEB, output: "good.html" } }),
    );
    expect(told).toEqual([expect.stringContaining(message), "good: good.html"]);
    expect(existsSync(at("out"))).toBe(false);
  });

  it("never share an output", async () => {
    const { told } = await build(settings({ retail: { ...WEB, filter: "dealer.ditaval" }, trade: WEB }));
    expect(told).toEqual([
      expect.stringContaining('"trade" has the same output'),
      expect.stringContaining('"retail" has'),
    ]);
  });

  it.each([
    ['{"deliverables": {"a": {"root": "x", "format": "html"}}}', ':1:24: "a" needs "output".'],
    ['{"deliverables": {"a": {\n"ditaval": "x"}}}', ':2:1: "ditaval" is not a setting of "a".'],
    ['{"deliverables": {"a": {"filter": "x", "filter": "y"}}}', '"filter" is given twice.'],
  ])("are refused at their place: %s", async (text, message) => {
    await expect(build({ "tagwright.json": text })).rejects.toThrow(message);
  });
});

describe("a DITA-OT project file", () => {
  const project = (content) => `<project xmlns="https://www.dita-ot.org/project">${content}</project>`;
  const COMMON = {
    "ot/common.xml": project(
      `<include href="all.xml"/><context id="guide"><input href="../doc/guide.ditamap"/><profile><ditaval href="../dealer.ditaval"/></profile></context>
       <publication id="web" transtype="html5"><param name="nav-toc" value="full"/></publication>`,
    ),
    "ot/all.xml": project(""),
  };
  const FORMS = {
    "ot/all.xml": project(
      `<include href="common.xml"/><deliverable id="site"><context idref="guide"/><output href="help"/>
       <publication idref="web"><profile><ditaval href="../staff.ditaval"/></profile></publication></deliverable>`,
    ),
    "ot/all.json": JSON.stringify(
      {
        includes: ["common.xml"],
        deliverables: [
          {
            id: "site",
            context: { idref: "guide" },
            output: "help",
            publication: { idref: "web", params: [{ name: "args.filter", path: "../staff.ditaval" }] },
          },
        ],
      },
      undefined,
      "\t",
    ),
    "ot/all.yaml": `includes: [common.xml]\ndeliverables:\n  - name: site\n    context: { idref: guide }\n    output: help\n    publication:\n      idref: web\n      profiles:\n        ditavals: [../staff.ditaval]\n`,
  };

  it.each(Object.keys(FORMS))("%s applies the filters of its context and its publication", async (path) => {
    const { told, outcomes, audiences } = await build({ ...COMMON, [path]: FORMS[path] }, (at) => ({
      projectFile: at(path),
    }));
    expect([told, audiences("out/help/a.html")]).toEqual([["site: out/help"], "Everyone"]);
    expect(outcomes[0].warning).toContain("do nothing here: nav-toc.");
  });

  // The release notes of DITA-OT 4.0 give this order, and its manual says that the earlier file counts.
  it("lets the publication's filter win over the context's", async () => {
    const { audiences } = await build(
      {
        ...COMMON,
        "ot/all.xml": FORMS["ot/all.xml"],
        "staff.ditaval": excluding("dealer").replace("exclude", "include"),
      },
      (at) => ({ projectFile: at("ot/all.xml") }),
    );
    expect(audiences("out/help/a.html")).toBe("Everyone,Dealer,Staff");
  });

  it("can be named in the settings, and has its other deliverables built if one is for DITA-OT alone", async () => {
    const deliverable = (transtype) =>
      `<deliverable><context><input href="doc/guide.ditamap"/></context><output href="."/><publication transtype="${transtype}"/></deliverable>`;
    const { told } = await build({
      "tagwright.json": '{"projectFiles": "p.xml"}',
      "p.xml": project(deliverable("htmlhelp") + deliverable("epub")),
    });
    expect(told).toEqual([
      expect.stringMatching(/^guide-htmlhelp: p.xml:1: The transtype "htmlhelp"/),
      "guide-epub: out/guide.epub",
    ]);
  });

  it.each([
    ["p.xml", project('\n<context id="c"><profiles/></context>'), 'p.xml:2: "profiles" does not belong here'],
    [
      "p.xml",
      project('<deliverable><context idref="c"/><publication/></deliverable>'),
      'no context with the id "c"',
    ],
    ["p.xml", "<project>", "p.xml:1: "],
    ["p.yaml", "contexts:\n  - ditavl: a", '"ditavl" is not a setting of a context'],
    ["p.json", '{\n"deliverables": [}', "p.json:2: "],
  ])("%s is refused if it has %s", async (path, text, message) => {
    await expect(build({ [path]: text }, (at) => ({ projectFile: at(path) }))).rejects.toThrow(message);
  });
});
