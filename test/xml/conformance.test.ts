import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  attributeValue,
  decodeXml,
  IGNORING_SINK,
  loadDtd,
  readDocument,
  XmlError,
} from "../../src/xml/index.ts";
import { corpusMissing } from "../support/corpus.ts";
import { loadFile, xmlconfCases } from "../support/xmlconf.ts";
import { KNOWN_FAILURES } from "./known-failures.ts";

const ESCAPES = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};
const escape = (text) => text.replace(/[&<>"\t\n\r]/g, (character) => ESCAPES[character]);
const lineFeeds = (raw) => raw.replace(/\r\n?/g, "\n");
const byName = (a, b) => (a.name < b.name ? -1 : 1);

function notationsOf(dtd) {
  if (dtd.notations.size === 0) return "";
  const lines = [...dtd.notations.values()].sort(byName).map(({ name, publicId, systemId }) => {
    const ids = [publicId, systemId].filter((id) => id !== undefined).map((id) => `'${id}'`);
    return `<!NOTATION ${name} ${publicId === undefined ? "SYSTEM" : "PUBLIC"} ${ids.join(" ")}>\n`;
  });
  return `<!DOCTYPE ${dtd.doctype.name} [\n${lines.join("")}]>\n`;
}

/** Reads a case into the suite's second canonical form. */
async function read(url) {
  const { text } = decodeXml(readFileSync(new URL(url)), { url });
  const dtd = await loadDtd(text, { url, load: loadFile });
  const open = [];
  let canonical = "";
  const characters = (raw) => (canonical += open.length > 0 ? escape(lineFeeds(raw)) : "");
  const sink = {
    ...IGNORING_SINK,
    doctype: () => (canonical += notationsOf(dtd)),
    startElement(tag) {
      const defaults = [...(dtd.attributes.get(tag.name)?.values() ?? [])]
        .filter(
          ({ name, defaultValue }) => defaultValue !== undefined && attributeValue(tag, name) === undefined,
        )
        .map(({ name, defaultValue }) => ({ name, value: defaultValue }));
      const attributes = [...tag.attributes, ...defaults].sort(byName);
      canonical += `<${tag.name}${attributes.map(({ name, value }) => ` ${name}="${escape(value)}"`).join("")}>`;
      open.push(tag.name);
    },
    endElement: () => (canonical += `</${open.pop()}>`),
    text: characters,
    cdata: characters,
    character: (value) => (canonical += escape(value)),
    instruction: (target, _gap, data) => (canonical += `<?${target} ${lineFeeds(data)}?>`),
  };
  const problems = readDocument(text, sink, { url, dtd });
  return { canonical, problems: [...dtd.problems, ...dtd.validityProblems, ...problems] };
}

/** What went wrong with a case, if anything. */
async function failureOf({ type, url, output }) {
  try {
    const { canonical, problems } = await read(url);
    if (type === "not-wf") return "was accepted";
    // XML allows those characters. Their warning is advice, and no verdict on validity.
    const fault = problems.find(({ code }) => code !== "control-character");
    if (type === "valid" && fault) return fault.message;
    if (output && canonical !== readFileSync(new URL(output), "utf8"))
      return `gave ${canonical.slice(0, 200)}`;
  } catch (error) {
    if (type !== "not-wf" || !(error instanceof XmlError)) return error.message;
  }
}

async function failuresAmong(cases) {
  const failures = {};
  for (const testCase of cases) {
    const failure = await failureOf(testCase);
    if (failure) failures[testCase.id] = failure;
  }
  return failures;
}

describe.skipIf(corpusMissing)("the W3C XML suite", { timeout: 120_000 }, () => {
  test("XML 1.0 and namespaces: exactly the known failures fail", async () => {
    const cases = await xmlconfCases();
    expect(cases.length).toBeGreaterThan(1900);
    const known = Object.fromEntries(KNOWN_FAILURES.map(({ id }) => [id, expect.any(String)]));
    expect(await failuresAmong(cases)).toEqual(known);
  });

  test("XML 1.1: well-formed documents open, and ill-formed ones do not", async () => {
    const cases = (await xmlconfCases("1.1")).map(({ id, type, url }) => ({ id, type, url }));
    expect(cases.length).toBeGreaterThan(250);
    expect(await failuresAmong(cases)).toEqual({});
  });
});
