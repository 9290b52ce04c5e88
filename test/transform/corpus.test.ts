import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openProject } from "../../src/node/index.ts";
import { runJob } from "../../src/node/xslt/index.ts";
import { decodeXml } from "../../src/xml/index.ts";
import { corpusDocuments, corpusMissing, corpusPath } from "../support/corpus.ts";
import { IDENTITY, stylesheet, urlOf } from "./support.ts";

/** `WHOLE_CORPUS=1` takes every file, in about a minute. */
const STRIDE = process.env.WHOLE_CORPUS ? 1 : 25;

const RENAME = `<xsl:template match="*[local-name() = 'p' or local-name() = 'para' or local-name() = 'title']">
  <xsl:element name="{name()}-renamed" namespace="{namespace-uri()}"><xsl:apply-templates select="@*|node()"/></xsl:element></xsl:template>`;

test.skipIf(corpusMissing).each([
  ["the identity changes no byte", IDENTITY, false],
  ["a rename changes only those tags", IDENTITY + RENAME, true],
])(
  "%s of the corpus",
  async (_, templates, renames) => {
    const paths = corpusDocuments().filter(
      (path, index) => index % STRIDE === 0 || /review\/[^/]*$/.test(path),
    );
    const project = await openProject(corpusPath(), { author: "" });
    const script = { url: urlOf(corpusPath("script.xsl")), text: stylesheet(templates, "1.0") };
    const results = await runJob(project, {
      language: "xslt",
      mode: "edit",
      script,
      sources: paths.map((path) => ({ url: urlOf(path) })),
    });
    results.forEach(({ result, messages }, index) => {
      const { text } = decodeXml(readFileSync(paths[index]));
      // An entity's file with several roots is no document.
      if (!result) return expect(messages[0].message).toContain("no single root");
      expect(renames ? result.text.replace(/(?<=<\/?[\w:]+)-renamed/g, "") : result.text, paths[index]).toBe(
        text,
      );
    });
    expect(results.some(({ result }) => result?.text.includes("-renamed"))).toBe(renames);
  },
  600_000,
);
