import { readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { FileValidator } from "../../src/cli/validation/file-validator.ts";
import { planValidation } from "../../src/cli/validation/validation-plan.ts";
import { holdersOf, presentationOf } from "../../src/framework/index.ts";
import { openDocument } from "../../src/node/index.ts";
import { corpusUrl } from "../grammar/support.ts";
import { catalogOf, folderWith } from "../node/support.ts";
import { CORPUS, corpusMissing, corpusPath } from "../support/corpus.ts";
import { faultsOf, liveProblems, model, printed } from "./support.ts";

vi.stubEnv("XML_CATALOG_FILES", "");

const OFFICIAL = corpusPath("grammars/catalog.xml");

function verdicts() {
  const rows = readFileSync(corpusPath("verdicts.tsv"), "utf8").trimEnd().split("\n").slice(1);
  return rows
    .map((row) => row.split("\t"))
    .map(([file, grammar, verdict]) => ({ file: corpusPath(file), grammar, verdict }));
}

async function disagreements(rows, catalogs, schema?) {
  const validator = await FileValidator.open(CORPUS, { catalogs }, schema);
  const found = [];
  for (const { file, verdict } of rows) {
    const problems = await validator.validate({ file, named: CORPUS });
    const error = problems.find(({ severity, source }) => severity === "error" && /xml|grammar/.test(source));
    if (verdict !== (error ? "invalid" : "valid")) found.push(`${file}: ${error?.message ?? "no error"}`);
  }
  return found;
}

describe.skipIf(corpusMissing)("the corpus", () => {
  it("gets the verdicts of Xerces and Jing from the built-in grammars", async () => {
    expect(verdicts()).toHaveLength(1072);
    expect(await disagreements(verdicts(), [])).toEqual([]);
  });

  it("gets them from the official grammars too", async () => {
    // DocBook 5 files name no schema, and the verdicts on DocBook 4 are the 4.5 DTD's whichever version a file names.
    const at = folderWith({
      "catalog.xml": catalogOf(
        `<systemSuffix systemIdSuffix="docbookx.dtd" uri="${corpusUrl("grammars/docbook-4.5/docbookx.dtd")}"/>`,
      ),
    });
    const [docbook5, others] = [true, false].map((is) =>
      verdicts().filter(({ grammar }) => (grammar === "docbook-5.2") === is),
    );
    expect(await disagreements(others, [at("catalog.xml"), OFFICIAL])).toEqual([]);
    expect(await disagreements(docbook5, [], corpusPath("grammars/docbook-5.2/docbookxi.rnc"))).toEqual([]);
  });

  it("has the same problems in an open document, live or on request", async () => {
    const validator = await FileValidator.open(CORPUS, {});
    const sample = verdicts().filter(({ verdict }, index) => index % (verdict === "valid" ? 100 : 5) === 0);
    let total = 0;
    for (const { file } of sample) {
      const problems = await validator.validate({ file, named: CORPUS });
      const doc = await openDocument(file, { root: CORPUS, author: "" });
      const all = await doc.validate();
      const isOwn = ({ source }) => source !== "reference";
      const plan = await planValidation([{ file, named: CORPUS }], validator);
      const planned = (await Promise.all(plan.map(({ problems }) => problems()))).map((each) =>
        each.filter(isOwn),
      );
      const { load } = await validator.sourcesOf({ file, named: CORPUS });
      const hasParts = /<xi:include/.test(doc.toXml()) || doc.editor.context.dtd.entityFiles.size > 0;
      if (!hasParts && (await holdersOf(doc.url, load)).length === 0)
        expect(all.filter(isOwn), file).toEqual(planned[0]);
      else {
        // The command tells a part's problem in the part's own file, and knows the ids of a chapter's book.
        const wording = (problems) =>
          problems
            .filter(({ source }) => /^(xml|grammar)$/.test(source))
            .map(({ message }) => message.replace(/^In .*?, line \d+: /, ""));
        expect(wording(planned.flat()), file).toEqual(expect.arrayContaining(wording(all)));
      }
      expect(faultsOf(await liveProblems(doc)), file).toEqual(faultsOf(all));
      total += problems.length;
    }
    expect(total).toBeGreaterThan(20);
  });
});

describe.skipIf(corpusMissing)(
  "a specialisation of the official DITA modules, through the user's catalog",
  () => {
    const ANNOTATIONS = "http://relaxng.org/ns/compatibility/annotations/1.0";
    const files = {
      "plugin/catalog.xml": catalogOf(`<public publicId="-//KITES//DTD DITA Kite Topic//EN" uri="kite.dtd"/>
      <uri name="urn:kites:topic.rng" uri="kite.rng"/><nextCatalog catalog="${corpusUrl("grammars/catalog.xml")}"/>`),
      "plugin/kite.dtd": `<!ENTITY % keyword "keyword | wind">
      <!ENTITY % base PUBLIC "-//OASIS//DTD DITA 1.3 Base Topic//EN" "basetopic.dtd"> %base;
      <!ELEMENT wind (#PCDATA)> <!ATTLIST wind class CDATA "+ topic/keyword kite-d/wind ">`,
      "plugin/kite.rng": `<grammar xmlns="http://relaxng.org/ns/structure/1.0" xmlns:a="${ANNOTATIONS}">
      <include href="urn:oasis:names:tc:dita:rng:basetopic.rng:1.3"/>
      <define name="keyword" combine="choice"><element name="wind"><text/>
        <optional><attribute name="class" a:defaultValue="+ topic/keyword kite-d/wind "/></optional>
      </element></define></grammar>`,
    };

    it.each([
      '<!DOCTYPE topic PUBLIC "-//KITES//DTD DITA Kite Topic//EN" "topic.dtd">\n',
      model("urn:kites:topic.rng"),
    ])("is DITA, and judged by its own grammar: %s", async (prolog) => {
      const topic = `${prolog}<topic id="t"><title><wind>Fresh</wind>\n<uicontrol/></title></topic>`;
      const at = folderWith({ ...files, "guide/a.dita": topic });
      const doc = await openDocument(at("guide/a.dita"), {
        author: "",
        catalogs: [at("plugin/catalog.xml")],
      });
      expect(printed(await doc.validate())).toEqual([
        expect.stringMatching(/^3:1 error grammar: `uicontrol`/),
      ]);
      expect(presentationOf(doc)).toMatchObject({ typeName: "DITA topic", stylesheet: "framework" });
    });
  },
);
