import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { corpusDocuments, corpusMissing, corpusPath } from "../support/corpus.ts";
import { cascadeOf, ditaDefaults, loadSheet, officialDtd, openFile, sheetFor } from "./framework-support.ts";
import { parseNodes, styledNodes, TestSubject, textOf } from "./support.ts";

const SHEETS = ["dita/css/dita.css", "dita/css/map.css", "dita/css/ditaval.css", "docbook/css/docbook.css"];

/** Those of the elements, each put in a neutral parent, that no rule says anything about. */
function unstyled(cascade, names) {
  const nodes = parseNodes(`<root>${names.map((name) => `<${name}/>`).join("")}</root>`);
  return [...styledNodes(cascade, new TestSubject(nodes))]
    .filter(({ style }) => style.css === "")
    .map(({ subject }) => subject.tag.name);
}

async function labelsOf(sheet, xml) {
  const cascade = await cascadeOf(sheet);
  return [...styledNodes(cascade, new TestSubject(parseNodes(xml)))].flatMap(({ subject, style }) => {
    const { before, content } = cascade.generated(subject, style);
    return [before ? textOf(before) : "", ...content.map((part) => part.text ?? part.href)]
      .map((text) => text.trim())
      .filter(Boolean);
  });
}

describe("the built-in stylesheets", () => {
  test.each(SHEETS)("%s loads cleanly", async (sheet) =>
    expect((await loadSheet(sheet)).problems).toEqual([]),
  );

  test("hide nothing from the writer, and have a dark twin for each colour", () => {
    const folder = fileURLToPath(new URL("../../frameworks/", import.meta.url));
    for (const name of readdirSync(folder, { recursive: true }).filter((file) =>
      /^(common|dita|docbook).*(?<!print)\.css$/.test(file),
    )) {
      const text = readFileSync(new URL(name, pathToFileURL(folder)), "utf8");
      expect(text.replace(/light-dark\(.*?\)/g, ""), name).not.toMatch(/display: none|#[\da-f]{3,8}\b/);
    }
  });

  test("number a DocBook book and show where its links lead", async () => {
    const section = "<section><title/><section><info><title/></info></section></section>";
    const figure = "<figure><title/><graphic fileref='a.png'/></figure>";
    const xml = `<book><chapter>${figure}</chapter><chapter>${figure}${section}${section}</chapter>
      <appendix><sect1><title/><xref linkend="intro"/></sect1></appendix></book>`;
    expect((await labelsOf("docbook/css/docbook.css", xml)).join("|")).toBe(
      "Chapter 1|Figure 1.|a.png|Chapter 2|Figure 2.|a.png|2.1|2.1.1|2.2|2.2.1|Appendix A|A.1|intro",
    );
  });

  test("style a DITA specialisation as its base", async () => {
    const xml = `<recipe class="- topic/topic recipe/recipe "><hint class="- topic/note recipe/hint " type="tip"/>
      <see class="- topic/xref recipe/see " href="stock.dita"/></recipe>`;
    expect(await labelsOf("dita/css/dita.css", xml)).toEqual(["Tip", "stock.dita"]);
  });
});

describe.skipIf(corpusMissing)("the built-in stylesheets and the standards", () => {
  test("every DITA 1.3 element has a rule", async () => {
    const { names, attributeDefaults } = ditaDefaults();
    expect(names.length).toBeGreaterThan(600);
    expect(unstyled(await cascadeOf("dita/css/map.css", { attributeDefaults }), names)).toEqual([]);
  }, 60_000);

  test("every DITAVAL element has a rule", async () => {
    const { elements } = await officialDtd("dita-1.3/dtd/ditaval/dtd/ditaval.dtd");
    expect(unstyled(await cascadeOf("dita/css/ditaval.css"), [...elements.keys()])).toEqual([]);
  });

  test("every DocBook 4.5 and 5.2 element has a rule", async () => {
    const { elements } = await officialDtd("docbook-4.5/docbookx.dtd");
    const grammar = readFileSync(corpusPath("grammars/docbook-5.2/docbookxi.rnc"), "utf8");
    const names = [...elements.keys(), ...grammar.match(/(?<=element )\w+(?=\s*\{)/g)];
    expect(new Set(names).size).toBeGreaterThan(440);
    expect(unstyled(await cascadeOf("docbook/css/docbook.css"), names)).toEqual([]);
  });
});

describe.skipIf(corpusMissing)("the built-in stylesheets on the corpus", () => {
  const withoutRule = new Set();
  const inlineAroundBlocks = new Set();
  let elementCount = 0;

  beforeAll(async () => {
    const { attributeDefaults } = ditaDefaults();
    const cascades = new Map();
    for (const sheet of SHEETS) {
      cascades.set(sheet, await cascadeOf(sheet, sheet.startsWith("dita") ? { attributeDefaults } : {}));
    }
    for (const path of corpusDocuments()) {
      const nodes = await openFile(path);
      if (!nodes) continue;
      for (const { subject, style, parentStyle } of styledNodes(
        cascades.get(sheetFor(path)),
        new TestSubject(nodes),
      )) {
        if (subject.kind !== "element") continue;
        elementCount++;
        if (style.css === "") withoutRule.add(subject.tag.name);
        const { kind, tag, identity } = subject.parent;
        const hasText = identity.children.some((child) => typeof child === "string" && child.trim());
        if (style.isBlock && kind === "element" && parentStyle.display === "inline" && !hasText) {
          inlineAroundBlocks.add(`${tag.name} > ${subject.tag.name}`);
        }
      }
    }
  }, 120_000);

  test("every element has a rule", () => {
    expect(elementCount).toBeGreaterThan(50_000);
    expect([...withoutRule]).toEqual([]);
  });

  test("no element is inline around nothing but blocks", () => expect([...inlineAroundBlocks]).toEqual([]));
});
