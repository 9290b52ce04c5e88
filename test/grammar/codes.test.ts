import { expect, test } from "vitest";
import { compact, validate } from "./support.ts";

const GRAMMAR = `
  start = element doc { title, (p | note | link | count | break)+ }
  title = element title { text }
  p = element p { attribute id { xsd:ID }?, text }
  note = element note { attribute type { "tip" | "danger" }, attribute by { text }, p }
  link = element link { attribute href { text } | attribute to { xsd:IDREF } }
  count = element count { "one" | "two" }
  break = element break { empty }`;

const doc = (content) => `<doc><title/>${content}</doc>`;
const BLOCKS = ["p", "note", "link", "count", "break"];

test.each([
  ["<p/>", "wrong-root", { element: "p", allowed: ["doc"] }],
  ["<doc><p/></doc>", "unexpected-element", { element: "p", allowed: ["title"], missing: ["title"] }],
  [doc("<p/><title/>"), "unexpected-element", { element: "title", allowed: BLOCKS }],
  [doc("<p/><p xmlns='urn:x'/>"), "wrong-namespace", { element: "p", allowed: BLOCKS }],
  [doc("<note type='tip' by='x'/>"), "missing-element", { element: "note", missing: ["p"], allowed: ["p"] }],
  [doc("<p/>stray"), "unexpected-text", { element: "doc" }],
  [doc("<count>three</count>"), "bad-text", { element: "count", value: "three", allowed: ["one", "two"] }],
  [doc("<count/>"), "missing-text", { element: "count", allowed: ["one", "two"] }],
  [
    doc("<p size='2'/>"),
    "unexpected-attribute",
    { element: "p", attribute: "size", value: "2", allowed: ["id"] },
  ],
  [
    doc("<note type='hint' by='x'><p/></note>"),
    "bad-attribute-value",
    { element: "note", attribute: "type", value: "hint", allowed: ["tip", "danger"] },
  ],
  [doc("<note><p/></note>"), "missing-attribute", { element: "note", missing: ["type", "by"] }],
  [doc("<link/>"), "missing-attribute", { element: "link", missing: ["href"], allowed: ["href", "to"] }],
  [doc("<p id='a'/><p id='a'/>"), "duplicate-id", { value: "a" }],
  [doc(`<link to="${"a".repeat(99)}"/>`), "missing-id", { value: "a".repeat(99) }],
])("%s is reported as %s, with its subject", async (xml, code, subject) => {
  const problems = validate(await compact(GRAMMAR), xml);
  expect(problems.map(({ code, subject }) => ({ code, subject }))).toEqual([{ code, subject }]);
});
