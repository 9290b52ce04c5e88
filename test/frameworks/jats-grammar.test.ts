import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { Grammar, grammarFromDtd, loadGrammar } from "../../src/grammar/index.ts";
import { loadExternalDtd } from "../../src/xml/index.ts";
import { differences } from "../support/grammar-equivalence.ts";
import { loadFile } from "../support/xmlconf.ts";

const base = new URL("../../frameworks/jats/grammar/", import.meta.url).href;
const ours = await loadGrammar({ href: "publishing.rnc", base }, loadFile);

it("describes every element of JATS in one line", () => {
  const names = ours.elementNames();
  expect(names.length).toBeGreaterThan(280);
  expect(names.filter((name) => !/^[A-Z].+\.$/.test(ours.describe(name) ?? ""))).toEqual([]);
});

// The corpus has no JATS DTD. JATS_DTD is the path of JATS-journalpublishing1-3-mathml3.dtd among its modules.
if (process.env.JATS_DTD)
  it("is equivalent to the official DTD", { timeout: 120_000 }, async () => {
    const dtd = await loadExternalDtd({ href: pathToFileURL(process.env.JATS_DTD).href, base }, loadFile);
    expect(dtd.problems).toEqual([]);
    const { schema } = grammarFromDtd(dtd);
    const start = schema.otherElements.find(({ names }) => names.localName === "article");
    const openNamespaces = ["http://www.w3.org/1998/Math/MathML"];
    expect(differences(ours, new Grammar({ ...schema, start }), { openNamespaces })).toEqual([]);
  });
