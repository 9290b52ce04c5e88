import { expect, it } from "vitest";
import { check, model, problemsOf } from "../validation/support.ts";
import { CASES, SCHEMAS } from "./nvdl-cases.ts";

it.each(CASES)("NVDL: %s", async (_name, script, xml, lines) => {
  const problems = await problemsOf(model("s.nvdl").trim() + xml, { ...SCHEMAS, "s.nvdl": script });
  expect([...new Set(problems.map((problem) => parseInt(problem)))]).toEqual(lines);
});

it("edits by the grammar that NVDL gives the root", async () => {
  const [, script, xml] = CASES[0];
  const { doc } = await check(model("s.nvdl") + xml, { ...SCHEMAS, "s.nvdl": script });
  expect(
    doc.editor.context.grammar
      .elementNames()
      .map(({ localName }) => localName)
      .sort(),
  ).toEqual(["b", "doc", "p"]);
});

it.each([
  [
    '<namespace ns="urn:d">\n<validate schema="doc.rng" useMode="none"/></namespace>',
    /s\.nvdl:2:1: There is no mode "none"/,
  ],
  ['<namespace ns="urn:d"><validate schema="gone.rng"/></namespace>', /"gone.rng" could not be read/],
  ['<namespace ns="urn:d"><validate schema="s.nvdl"/></namespace>', /is an NVDL script too/],
])("says what is wrong with the script %s", async (content, message) => {
  const files = {
    ...SCHEMAS,
    "s.nvdl": `<rules xmlns="http://purl.oclc.org/dsdl/nvdl/ns/structure/1.0">${content}</rules>`,
  };
  expect(await problemsOf(`${model("s.nvdl")}<doc xmlns="urn:d"/>`, files)).toEqual([
    expect.stringMatching(message),
  ]);
});
