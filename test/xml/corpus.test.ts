import { readdirSync, readFileSync } from "node:fs";
import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import {
  decodeXml,
  loadCatalogs,
  loadDtd,
  loadExternalDtd,
  readDocument,
  XmlError,
} from "../../src/xml/index.ts";
import { CORPUS, corpusDocuments, corpusMissing, corpusPath } from "../support/corpus.ts";
import { loadFile } from "../support/xmlconf.ts";
import { recorder } from "./helpers.ts";

async function officialGrammars() {
  const url = pathToFileURL(corpusPath("grammars/catalog.xml")).href;
  const catalog = await loadCatalogs([url], async (file) => readFileSync(new URL(file)));
  return (request) => loadFile({ ...request, href: catalog.resolve(request) ?? request.href });
}

describe.skipIf(corpusMissing)("the corpus", { timeout: 120_000 }, () => {
  test("every well-formed document's events add up to its bytes", async () => {
    const load = await officialGrammars();
    const documents = corpusDocuments();
    const refused = {};
    for (const path of documents) {
      const bytes = readFileSync(path);
      const url = pathToFileURL(path).href;
      const { text, codec } = decodeXml(bytes);
      const { record, sink } = recorder();
      try {
        readDocument(text, sink, { url, dtd: await loadDtd(text, { url, load }) });
      } catch (error) {
        if (!(error instanceof XmlError)) throw error;
        refused[relative(CORPUS, path)] = error.problem.message;
        continue;
      }
      expect([bytes.equals(codec.encode(record.source)), record.misplaced], path).toEqual([true, []]);
    }
    expect(documents.length).toBeGreaterThan(1000);
    const fragments = ["MAIL_DIR", "SUB_GID_COUNT", "SUB_UID_COUNT"].map((name) => [
      `docbook4/shadow-man/login.defs.d/${name}.xml`,
      expect.stringContaining("only one root"),
    ]);
    expect(refused).toEqual(Object.fromEntries(fragments));
  });

  test.each([
    ["-//OASIS//DTD DITA Composite//EN", "step"],
    ["-//OASIS//DTD DocBook XML V4.5//EN", "refentry"],
  ])("%s loads without a problem", async (publicId, element) => {
    const dtd = await loadExternalDtd(
      { publicId, href: "unused.dtd", base: "file:///" },
      await officialGrammars(),
    );
    expect([...dtd.problems, ...dtd.validityProblems]).toEqual([]);
    expect(dtd.elements.get(element).content.kind).toBe("children");
  });

  test("the Japanese documents keep their bytes when edited at both ends", () => {
    const folder = corpusPath("conformance/xml/japanese");
    const names = readdirSync(folder).filter((name) => /(jp|jis)\.xml$/.test(name));
    expect(names).toHaveLength(6);
    for (const name of names) {
      const bytes = readFileSync(`${folder}/${name}`);
      const { text, codec } = decodeXml(bytes);
      const edited = codec.encode(`x${text}x`);
      expect(bytes.equals(edited.subarray(1, -1)), name).toBe(true);
    }
  });
});
