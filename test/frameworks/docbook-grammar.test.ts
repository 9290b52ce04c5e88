import { readFile } from "node:fs/promises";
import { beforeAll, describe, expect, test } from "vitest";
import { loadGrammar } from "../../src/grammar/index.ts";
import { officialGrammar } from "../grammar/support.ts";
import { corpusMissing } from "../support/corpus.ts";
import { differences } from "../support/grammar-equivalence.ts";

const GRAMMARS = new URL("../../frameworks/docbook/grammar/", import.meta.url).href;

/** Our grammar of this version, with `change` applied to the text of each module. */
function builtIn(version, change = (text) => text) {
  return loadGrammar({ href: `${version}/docbook.rnc`, base: GRAMMARS }, async ({ href, base }) => {
    const url = new URL(href, base);
    return { url: url.href, bytes: Buffer.from(change(await readFile(url, "utf8"))) };
  });
}

/** A new element with its required content, as in `listitem(para)`. */
const outline = ({ name, children }) =>
  children.length > 0 ? `${name.name}(${children.map(outline).join(" ")})` : name.name;

describe.each([
  { version: "4.5", officialFile: "docbook-4.5/docbookx.dtd" },
  { version: "5.2", officialFile: "docbook-5.2/docbookxi.rnc" },
])("DocBook $version", ({ version, officialFile }) => {
  let ours;
  beforeAll(async () => {
    ours = await builtIn(version);
  });

  test("describes every element in one short line", () => {
    const names = ours.elementNames();
    const undescribed = names.filter((name) => !/^.{5,90}$/.test(ours.describe(name) ?? ""));
    expect(names.length).toBeGreaterThan(380);
    expect(undescribed.map(({ name }) => name)).toEqual([]);
  });

  test.each([
    "note(para)",
    "itemizedlist(listitem(para))",
    "variablelist(varlistentry(term listitem(para)))",
    "procedure(step(para))",
    "refsect1(title para)",
    "qandaset(qandaentry(question(para)))",
  ])("fills in %s", (expected) => {
    const name = ours.elementNames().find(({ name }) => name === expected.split("(")[0]);
    expect(outline(ours.start.fill(name))).toBe(expected);
  });

  describe.skipIf(corpusMissing)("beside the official grammar", () => {
    let official;
    beforeAll(async () => {
      official = await officialGrammar(officialFile);
    });

    test("has the same elements", () => {
      const namesIn = (grammar) => grammar.elementNames().map(({ name }) => name);
      expect(namesIn(ours).sort()).toEqual(namesIn(official).sort());
    });

    test("has the same content models, attributes, values and defaults", () => {
      expect(differences(ours, official)).toEqual([]);
    });

    test("differs once an attribute is taken out", async () => {
      const changed = await builtIn(version, (text) => text.replace("attribute termlength { text }?,", ""));
      expect(differences(changed, official)).toEqual([
        expect.stringMatching(/variablelist.*only the official grammar allows @termlength$/),
      ]);
    });

    test("differs once a value, a default or a content model is changed", async () => {
      const changed = await builtIn(version, (text) =>
        text
          .replace(' | "lowerroman"', "")
          .replace('a:defaultValue = "vert"', 'a:defaultValue = "horiz"')
          .replace("year+, holder*", "year+, holder?"),
      );
      const found = differences(changed, official).join("\n");
      expect(found).toMatch(/orderedlist.*@numeration to be "lowerroman"/);
      expect(found).toMatch(/simplelist.*the default of @type is "horiz" in ours/);
      expect(found).toMatch(/copyright.*only the official grammar allows holder/);
    });
  });
});
