import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { decodeXml, loadDtd, XmlError } from "../../src/xml/index.ts";
import { corpusMissing, corpusPath } from "../support/corpus.ts";
import { corpusUrl, dtdErrors, loadOfficial, officialGrammar, validate } from "./support.ts";

/** The verdicts on DocBook 4 were given by the 4.5 DTD, whichever version a file names. */
function load(request) {
  const isDocBook =
    /DTD DocBook (XML )?V\d/i.test(request.publicId ?? "") || request.href.endsWith("docbookx.dtd");
  return loadOfficial(
    isDocBook ? { href: corpusUrl("grammars/docbook-4.5/docbookx.dtd"), base: request.base } : request,
  );
}

describe.skipIf(corpusMissing)("the official grammars", () => {
  it("give the corpus the verdicts of independent validators", { timeout: 120_000 }, async () => {
    const docbook5 = await officialGrammar("docbook-5.2/docbookxi.rnc");

    async function errorsOf(file, grammar) {
      const url = corpusUrl(file);
      try {
        const { text } = decodeXml(readFileSync(corpusPath(file)));
        if (grammar !== "docbook-5.2") return await dtdErrors(text, url, load);
        return validate(docbook5, text, { url, dtd: await loadDtd(text, { url, load }) });
      } catch (error) {
        if (error instanceof XmlError) return [error.problem];
        throw error;
      }
    }

    const rows = readFileSync(corpusPath("verdicts.tsv"), "utf8").trimEnd().split("\n").slice(1);
    const disagreements = [];
    for (const [file, grammar, verdict, theirs] of rows.map((row) => row.split("\t"))) {
      const error = (await errorsOf(file, grammar)).find(({ source }) => source !== "id");
      if (verdict !== (error ? "invalid" : "valid"))
        disagreements.push(`${file}: ${error?.message ?? theirs}`);
    }
    expect(rows).toHaveLength(1072);
    expect(disagreements).toEqual([]);
  });
});
