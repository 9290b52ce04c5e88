import { readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, it, vi } from "vitest";
import { formatDate } from "../../src/framework/actions/variables.ts";
import { BUILT_IN_FRAMEWORKS } from "../../src/framework/built-in.ts";
import { readJson } from "../../src/framework/definition/read-json.ts";
import {
  fillTemplate,
  listTemplates,
  parseDocument,
  presentationOf,
  reportOnFrameworks,
} from "../../src/framework/index.ts";
import { openDocument } from "../../src/node/index.ts";
import { openProject } from "../../src/node/project.ts";
import { catalogOf, folderWith } from "../node/support.ts";
import { ditaTask, ditaTopic, docbookChapter, show } from "../support/editing.ts";
import {
  descriptorFile,
  HOUSE_STYLE,
  LOG,
  LOGBOOK,
  oxygenAction,
  oxygenRule,
  PATCHED_DOCBOOK,
  scriptFile,
  under,
} from "../support/frameworks.ts";

vi.stubEnv("XML_CATALOG_FILES", "");

const own = (fields) => JSON.stringify({ version: 1, name: "Mine", ...fields }, undefined, 1);

async function opened(xml, frameworks, name = "a.xml") {
  const at = folderWith({ "tagwright.json": "{}", [name]: xml, ...under("frameworks", frameworks) });
  const doc = await openDocument(at(name), { author: "" });
  const { load } = presentationOf(doc);
  const report = async () =>
    (await reportOnFrameworks(load))
      .flatMap(({ problems }) => problems)
      .map(({ url, line, kind, message }) => `${url.replace(/.*\//, "")}:${line} ${kind}: ${message}`);
  return { doc, ...presentationOf(doc), notices: doc.notices.map(({ message }) => message), report };
}

const elementAt = (doc, xpath) => doc.controller.findNodesByXPath(xpath)[0];
const cssOf = (doc, xpath) => elementAt(doc, xpath).cursor.style.css;
const caretIn = (doc, xpath) => doc.select(elementAt(doc, xpath).getEndOffset());
const messages = async (doc) => (await doc.validate()).map(({ message }) => message);

describe("a framework folder", () => {
  const files = {
    "mine/framework.json": own({ rules: [{ root: "a" }], grammar: "a.rnc" }),
    "mine/a.rnc": "element a { empty }",
  };

  it.each([
    ["at the root", under("docs/frameworks", files), {}],
    [
      "in the settings",
      { ...under("shared", files), "docs/tagwright.json": '{ "frameworks": ["../shared"] }' },
      { trust: true },
    ],
    ["named by an option", under("shared", files), { frameworks: ["shared"] }],
    ["named itself by an option", under("shared", files), { frameworks: ["shared/mine"] }],
  ])("applies %s", async (_, more, { frameworks, trust }) => {
    const at = folderWith({ "docs/tagwright.json": "{}", "docs/a.xml": "<a><b/></a>", ...more });
    const doc = await openDocument(at("docs/a.xml"), { author: "", frameworks: frameworks?.map(at), trust });
    expect(presentationOf(doc).typeName).toBe("Mine");
    expect(await messages(doc)).toEqual([expect.stringMatching(/`b` is not allowed/)]);
  });

  it("opens no door out of the project, by a catalog or a link", async () => {
    const at = folderWith({
      "secret/key.txt": "secret",
      "secret/framework.json": own({ rules: [{}] }),
      "docs/tagwright.json": "{}",
      "docs/a.xml":
        '<!DOCTYPE a [<!ENTITY e SYSTEM "urn:e"><!ENTITY f SYSTEM "../secret/key.txt">]><a>&e;&f;</a>',
      "docs/frameworks/linked": { linkTo: "../../secret" },
      "docs/frameworks/mine/framework.json": own({ catalogs: ["catalog.xml"] }),
      "docs/frameworks/mine/catalog.xml": catalogOf('<uri name="urn:e" uri="../../../secret/key.txt"/>'),
    });
    const doc = await openDocument(at("docs/a.xml"), { author: "" });
    expect(doc.controller.getContentCharSequence()).not.toContain("secret");
    expect(doc.notices.filter(({ message }) => /outside the project root/.test(message))).toHaveLength(3);
  });

  it.each([
    [{ root: ["x", "a"], namespace: "" }, true],
    [{ root: "a", namespace: "urn:*" }, false],
    [{ publicId: "-//k//dtd {A,B} ?//*" }, true],
    [{ schema: "a.{dtd,rng}" }, true],
    [{ fileName: "my *.xml" }, true],
    [{ fileName: "*/logs/*" }, true],
    [{ fileName: "*.dita" }, false],
    [{ attribute: { name: "kind", value: "log-*" } }, true],
    [{ attribute: { name: "kind", value: "log" } }, false],
  ])("with the rule %j matches: %s", async (rule, isMatch) => {
    const xml = '<!DOCTYPE a PUBLIC "-//K//DTD A 1//EN" "dtds/a.dtd"><a kind="log-1"/>';
    const { typeName } = await opened(
      xml,
      { "mine/framework.json": own({ rules: [rule] }) },
      "logs/my day.xml",
    );
    expect(typeName).toBe(isMatch ? "Mine" : undefined);
  });

  it.each([
    ["lowest", "DocBook 5"],
    ["low", "Mine"],
  ])("with the priority %s leaves a DocBook document to %s", async (priority, expected) => {
    const files = { "mine/framework.json": own({ priority, rules: [{ root: "chapter" }] }) };
    expect((await opened(docbookChapter(""), files)).typeName).toBe(expected);
  });

  it("runs an XQuery from a file", async () => {
    const actions = [
      { id: "q", label: "Q", operation: "XQuery", arguments: { script: "${framework}/q.xq" } },
    ];
    const files = { "f/framework.json": own({ rules: [{}], actions }), "f/q.xq": "<a>{upper-case(.)}</a>" };
    const { doc } = await opened("<a>b</a>", files);
    expect([await doc.run("q"), doc.toXml()]).toEqual([undefined, "<a>B</a>"]);
  });

  it("extends another, for some of its documents, with rules of its own", async () => {
    const files = {
      "mine/framework.json": own({
        extends: "DITA",
        replaces: ["rules"],
        rules: [{ fileName: "*.task" }],
        schematron: ["a.sch"],
      }),
      "mine/a.sch": `<schema xmlns="http://purl.oclc.org/dsdl/schematron"><pattern><rule context="title"><assert test="text()">No title.</assert></rule></pattern></schema>`,
    };
    const mine = await opened(ditaTask("<title/>"), files, "a.task");
    expect([mine.typeName, await messages(mine.doc)]).toEqual(["DITA task", ["No title."]]);
    expect(mine.doc.actions.has("table.insert")).toBe(true);
    expect(await messages((await opened(ditaTask("<title/>"), files)).doc)).toEqual([]);
  });
});

describe("a .framework file", () => {
  it("gives a grammar, LESS, translations and actions", async () => {
    const { doc, typeName, notices, styles, report } = await opened(LOG, LOGBOOK);
    expect([typeName, notices, await messages(doc)]).toEqual(["Logbook", [], []]);
    expect(cssOf(doc, "//entry")).toMatch(/color: ?#000080/);
    const { cursor } = elementAt(doc, "//entry");
    expect(JSON.stringify(cursor.context.cascade.generated(cursor, cursor.style).before.parts)).toContain(
      '\\"Flight\\"',
    );
    expect(styles).toEqual([
      { title: "Plain", isLayer: false, isOn: true },
      { title: "Night", isLayer: true, isOn: false },
    ]);
    expect(doc.actions.get("add entry")).toMatchObject({ label: "Add entry", shortcuts: ["Mod+Shift+E"] });
    expect(await doc.run("add entry", { "Place?": "Dune" })).toBeUndefined();
    expect(show(doc)).toContain('</entry>\n  <entry wind="s">Dune: ‸</entry>\n</log>');
    expect(await doc.run("weather")).toBe(
      "“Weather” cannot run. It needs the Java class `org.kites.WeatherOperation`.",
    );
    expect(await report()).toEqual([
      expect.stringMatching(
        /^logbook.framework:2 unsupported: `extensionsBundleClassName` needs the Java class/,
      ),
      expect.stringMatching(/^logbook.framework:\d\d unsupported: “Weather”: It needs the Java class/),
    ]);
  });

  it("gives a catalog and templates", async () => {
    const { doc, load } = await opened(`<?xml-model href="urn:logbook:schema"?><zed/>`, LOGBOOK);
    expect(await messages(doc)).toEqual([expect.stringMatching(/`zed`/)]);
    const [template, next] = await listTemplates(load);
    expect([template, next]).toMatchObject([
      { group: "Logbook", name: "Summer log", extension: ".xml" },
      { group: "DITA" },
    ]);
    const text = await fillTemplate(await template.read(), {
      url: "file:///a&b.xml",
      title: "",
      stem: "a&b",
    });
    expect(text).toContain(`<entry>${new Date().getFullYear()} a&amp;b me</entry>`);
  });

  it("with patches changes the built-in framework that it extends", async () => {
    const { doc, typeName, framework, notices } = await opened(
      docbookChapter("<title>T</title><para>a</para>"),
      PATCHED_DOCBOOK,
    );
    expect([typeName, notices, framework.definition.toolbar]).toEqual(["Manuals", [], ["product"]]);
    expect(cssOf(doc, "//para")).toMatch(/rgb\(100, ?0, ?0\)/);
    caretIn(doc, "//para");
    await doc.run("product");
    expect(show(doc)).toContain("<para>aKite One‸</para>");
    expect(await doc.run("element.insert", { name: "zed" })).toMatch(/`zed`/);
  });

  it("for a known vocabulary has its tables, and puts bare elements in no namespace", async () => {
    const actionDescriptors = [
      oxygenAction("row", "Row", "ro.sync.ecss.extensions.tei.table.InsertRowOperation", {
        insertPosition: "Before",
      }),
      oxygenAction("bare", "Bare", "InsertFragment", { fragment: "<a><b/></a>" }),
    ];
    const file = descriptorFile({
      name: "Plays",
      doctypeRules: [oxygenRule({ rootElem: "TEI" })],
      authorExtensionDescriptor: { _: "authorExtension", actionDescriptors },
    });
    const { doc } = await opened(
      '<TEI xmlns="http://www.tei-c.org/ns/1.0"><table><row><cell>a</cell></row></table></TEI>',
      { "p/p.framework": file },
    );
    caretIn(doc, "//cell");
    expect([await doc.run("row"), await doc.run("bare")]).toEqual([undefined, undefined]);
    expect(doc.toXml()).toContain(
      '<table><row><cell><a xmlns=""><b/></a></cell></row><row><cell>a</cell></row></table>',
    );
  });
});

describe("an .exf script", () => {
  it("extends DITA topics, with an external action", async () => {
    const { doc, typeName, framework, report } = await opened(ditaTopic("<p>a</p>"), HOUSE_STYLE);
    expect([typeName, await report()]).toEqual(["DITA topic", []]);
    expect(framework.definition).toMatchObject({ toolbar: ["safety"], hiddenElements: ["draft-comment"] });
    expect(["bold", "underline"].map((id) => doc.actions.has(id))).toEqual([true, false]);
    expect(cssOf(doc, "//p")).toMatch(/rgb\(0, ?100, ?0\)/);
    caretIn(doc, "//p");
    await doc.run("safety");
    expect(show(doc)).toContain('<p>a</p><note type="danger">Wind &amp; rain: ‸</note>');
    expect((await opened("<map/>", HOUSE_STYLE)).framework.definition.name).toBe("DITA Map");
  });

  it.each([
    ["DocBook 4", "<chapter><title/></chapter>"],
    ["DocBook 5", docbookChapter("")],
    ["DITA Map", "<map/>"],
    ["TEI P5", '<TEI xmlns="http://www.tei-c.org/ns/1.0"/>'],
    ["XHTML", '<html xmlns="http://www.w3.org/1999/xhtml"/>'],
  ])("extends %s", async (base, xml) => {
    const { framework } = await opened(xml, { "a/a.exf": scriptFile("<name>A</name>", base) });
    expect([framework.definition.name, framework.base.definition.name]).toEqual(["A", base]);
  });

  it("edits the lists of a user's framework, also through XInclude", async () => {
    const script = `<name>Short log</name><xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="author.xml"/>`;
    const { framework } = await opened(LOG, {
      ...LOGBOOK,
      "short/short.exf": scriptFile(script, "Logbook"),
      "short/author.xml": `<author><css><removeCss path="\${framework}/css/night.css"/></css><toolbars><toolbar>
        <removeAction id="weather"/><group name="More" anchor="kite" position="before"><addAction id="undo"/></group>
      </toolbar></toolbars><contextualMenu inherit="none"/></author>`,
    });
    expect(framework.definition).toMatchObject({
      toolbar: ["add entry", "-", { label: "More", items: ["undo"] }, "kite"],
      contextMenu: [],
      stylesheets: [{ title: "Plain" }],
    });
  });
});

describe("a broken framework", () => {
  const rules = [{ root: "a" }];
  const mine = (fields, more = {}) => ({ "f/framework.json": own({ rules, ...fields }), ...more });

  it.each([
    [{ "f/framework.json": '{\n"name" "x" }' }, /framework.json:2:8: This is not valid JSON/],
    [{ "f/framework.json": "" }, /framework.json:1:1: This is not valid JSON/],
    [{ "f/framework.json": "[]" }, /framework.json:1:1: A framework must be of the type "object"/],
    [mine({ version: 2 }), /framework.json:2:2: "version" must be 1; a later one needs a newer/],
    [mine({ colour: 1 }), /framework.json:9:2: "colour" is not a key/],
    [mine({ priority: "top" }), /:9:2: "priority" must be one of "lowest", "low"/],
    [mine({ actions: [{ id: "a", label: "A" }] }), /:10:3: An entry of "actions" needs "operation"/],
    [
      mine({ actions: [{ id: "a", label: "A", operation: "X", shortcut: "Hyper+K" }] }),
      /:14:4: "shortcut" must be written like/,
    ],
    [mine({ extends: "Nothing" }), /:9:2: It extends “Nothing”, which is not installed/],
    [
      mine({ extends: "B" }, { "g/framework.json": own({ name: "B", extends: "Mine" }) }),
      /:4:2: It extends “Mine”, which in turn extends it/,
    ],
    [mine({ grammar: "a.rnc" }, { "f/a.rnc": "\nelement" }), /a.rnc:2:\d+: /],
    [mine({ stylesheets: ["a.css"] }), /a.css" cannot be read/],
    [mine({ stylesheets: ["a.css"] }, { "f/a.css": "\na { color red }" }), /a.css:2:\d+: CSS syntax error/],
    [
      mine({ stylesheets: ["a.less"] }, { "f/a.less": "\na { color: @nothing }" }),
      /a.less:2: variable @nothing is undefined/,
    ],
    [
      mine({ stylesheets: ["a.less"] }, { "f/a.less": '@plugin "p";', "f/p.js": "" }),
      /a.less:1: LESS plugins do not run/,
    ],
    [
      mine({ stylesheets: ["a.less"] }, { "f/a.less": "a { color: `1` }" }),
      /a.less:1: Inline JavaScript is not enabled/,
    ],
    [{ "f/f.framework": "<serialized>\n<a></serialized>" }, /f.framework:2:\d+: /],
    [{ "f/f.framework": "<other/>" }, /f.framework:1:1: This file describes no document type/],
    [
      {
        "f/f.exf": scriptFile("<associationRules><addRule/></associationRules>"),
        "f/externalAuthorActions/a.xml": "\n<",
      },
      /a.xml:2:\d+: /,
    ],
  ])("is one notice with its place, and the document opens: %#", async (files, notice) => {
    const { doc, notices, report } = await opened("<a>text</a>", files);
    expect(notices).toEqual([expect.stringMatching(notice)]);
    expect(doc.type("x")).toBeUndefined();
    expect(await report()).toEqual([expect.stringContaining(" error: ")]);
  });

  it("keeps its sound actions, and has the others reported at their lines", async () => {
    const action = (id, fields) => ({ id, label: id, operation: "DeleteElement", ...fields });
    const actions = [
      { id: 1 },
      action("sound"),
      action("odd", { when: "nothing()" }),
      action("far", { arguments: { a: "${env(HOME)}" } }),
    ];
    const { doc, report } = await opened("<a/>", mine({ actions, toolbar: ["gone"] }));
    expect(doc.actions.has("sound")).toBe(true);
    expect((await report()).slice(-3)).toEqual([
      expect.stringMatching(/^framework.json:18 error: “odd”: Bad XPath `nothing\(\)`/),
      "framework.json:24 unsupported: “far”: `${env}` has no value here.",
      "framework.json:34 unsupported: There is no action `gone`, so it is left out.",
    ]);
  });
});

describe("the built-in frameworks", () => {
  it("are in the public format", () => {
    const files = readdirSync("frameworks", { recursive: true }).filter((name) =>
      name.endsWith("framework.json"),
    );
    const report = vi.fn();
    const names = files.map(
      (file) =>
        readJson({ url: pathToFileURL(file).href, bytes: readFileSync(`frameworks/${file}`) }, report).name,
    );
    expect(report.mock.calls).toEqual([]);
    expect(names.sort()).toEqual(BUILT_IN_FRAMEWORKS.map(({ definition }) => definition.name).sort());
  });

  it("are not taken for a user's in this checkout, and have templates that are valid", async () => {
    const { load } = await openProject(".", { author: "" });
    expect(await reportOnFrameworks(load)).toEqual([]);
    for (const template of await listTemplates(load)) {
      const text = await fillTemplate(await template.read(), {
        url: "file:///a.xml",
        title: "A & ${b}",
        stem: "1 a",
      });
      const doc = await parseDocument(text);
      expect([await messages(doc), presentationOf(doc).stylesheet], template.name).toEqual([[], "framework"]);
    }
  });
});

it("writes dates by Java's patterns", () => {
  expect(formatDate(new Date(2031, 2, 4, 15, 6, 7), "yyyy-MM-dd'T'HH:mm:ss EEE d MMMM yy, h a")).toBe(
    "2031-03-04T15:06:07 Tue 4 March 31, 3 PM",
  );
});
