// David Maus's test suite for ISO Schematron. Each case has documents, schemas, and a verdict.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { validateDocument } from "../../src/framework/index.ts";
import { serialize, TreeBuilder, XPath } from "../../src/query/index.ts";
import { readDocument } from "../../src/xml/index.ts";
import { BASE, corpusUrl, loadFrom } from "../grammar/support.ts";
import { corpusMissing } from "../support/corpus.ts";
import { model } from "../validation/support.ts";

const select = (path, node) => new XPath(path).evaluate(node);
const text = (path, node) => new XPath(path).text(node);
const contentOf = (holder) => serialize(select("*", holder));

describe.skipIf(corpusMissing)("the core of ISO Schematron", () => {
  const folder = new URL(corpusUrl("conformance/schematron/core/"));

  test.each(corpusMissing ? [] : readdirSync(folder))("%s", async (name) => {
    const builder = new TreeBuilder({ url: "" });
    readDocument(readFileSync(new URL(name, folder), "utf8"), builder);
    const [testCase] = select("*", builder.document);
    const files = Object.fromEntries(
      select(".//*:secondary", testCase).map((each) => [text("@filename", each), contentOf(each)]),
    );
    const phase = text("*:schemas/@phase", testCase);
    const xml = model("r.sch", phase && `phase="${phase}"`) + contentOf(select(".//*:primary", testCase)[0]);
    // Where a case has a schema for each query binding, one with none is for processors of another kind.
    const schemas = select(
      "let $all := *:schemas/* return if ($all/@queryBinding) then $all[@queryBinding] else $all",
      testCase,
    );
    expect(schemas).not.toEqual([]);
    for (const schema of schemas) {
      const load = loadFrom({ ...files, "r.sch": serialize([schema]) });
      const codes = (await validateDocument(xml, { url: `${BASE}document.xml`, load })).map(
        ({ code }) => code,
      );
      const verdict = codes.some((code) => code !== "failed-rule")
        ? "error"
        : codes.length > 0
          ? "invalid"
          : "valid";
      expect(verdict).toBe(text("@expect", testCase));
    }
  });
});
