/** The DocBook XSL stylesheets are the judge: every word of a document that they print must be in our HTML too. */
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { openProject } from "../../src/node/project.ts";
import { publish } from "../../src/node/publish/publish.ts";
import { folderWith } from "../node/support.ts";
import { corpusDocuments, corpusMissing, corpusPath } from "../support/corpus.ts";

const STYLESHEET = "/usr/share/xml/docbook/stylesheet/docbook-xsl-ns/html/docbook.xsl";
const judgeMissing = !process.env.CI && !(existsSync(STYLESHEET) && existsSync("/usr/bin/xsltproc"));

/** In Greek, the words that the stylesheets add cannot be taken for the document's. */
const CUSTOMISATION = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="${STYLESHEET}"/>
  <xsl:output method="html" encoding="UTF-8"/>
  <xsl:param name="l10n.gentext.language">el</xsl:param>
  <xsl:param name="generate.toc"/>
  <xsl:param name="show.comments" select="0"/>
  <xsl:template match="/*[@role = 'separator']" mode="process.root">NEXT-DOCUMENT</xsl:template>
</xsl:stylesheet>`;

/** One run for all, since reading the stylesheets takes longer than most documents do. */
function printedByJudge(documents, at) {
  const inputs = documents.flatMap((document) => [document, at("separator.xml")]);
  const options = { encoding: "utf8", maxBuffer: 1 << 28, stdio: ["ignore", "pipe", "ignore"] };
  let output;
  try {
    output = execFileSync(
      "xsltproc",
      ["--nonet", "--nowrite", "--xinclude", at("judge.xsl"), ...inputs],
      options,
    );
  } catch (error) {
    // Some documents are made to fail, and the others are printed all the same.
    output = error.stdout;
  }
  return output.split("NEXT-DOCUMENT").slice(0, -1);
}

const NAMED = { amp: "&", lt: "<", gt: ">", quot: '"', nbsp: " " };

/** A tag counts as a space, since the two break a line in different places. */
const wordsOf = (markup) =>
  new Set(
    markup
      .replace(/<(head|style|script)\b[^]*?<\/\1>|<!--[^]*?-->|<\?[^]*?>|<[^>]*>/g, " ")
      .replace(/&#?\w+;/g, (entity) => NAMED[entity.slice(1, -1)] ?? " ")
      .match(/\p{L}[\p{L}\p{N}]*|\p{N}+/gu),
  );

test.skipIf(corpusMissing || judgeMissing)(
  "each of xslTNG's test documents is published with every word that DocBook XSL prints from it",
  async () => {
    const at = folderWith({
      "judge.xsl": CUSTOMISATION,
      "separator.xml": '<article xmlns="http://docbook.org/ns/docbook" role="separator"/>',
    });
    const documents = corpusDocuments(["docbook5/xsltng-tests"]);
    const printed = printedByJudge(documents, at);
    expect(printed).toHaveLength(documents.length);

    const project = await openProject(corpusPath("docbook5"));
    const lacking = {};
    let compared = 0;
    for (const [index, document] of documents.entries()) {
      const source = wordsOf(
        readFileSync(document, "utf8")
          .replace(/<!\[CDATA\[([^]*?)]]>/g, (_, text) => text.replaceAll("<", " "))
          .replace(/<(\/?)(head|style|script)/g, "<$1x"),
      );
      const wanted = [...wordsOf(printed[index])].filter((word) => source.has(word));
      if (wanted.length === 0) continue;
      await publish(project, document, { to: "html", output: at("out.html") });
      const ours = wordsOf(readFileSync(at("out.html"), "utf8"));
      const missing = wanted.filter((word) => !ours.has(word));
      compared++;
      if (missing.length > 0) lacking[basename(document, ".xml")] = missing.join(" ");
    }
    expect(compared).toBeGreaterThan(550);
    expect(lacking).toEqual({});
  },
  600_000,
);
