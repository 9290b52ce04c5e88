import { parseDocument, validateDocument } from "../../src/framework/index.ts";
import { expect } from "vitest";
import { BASE, loadFrom } from "../grammar/support.ts";

/** What live validation says once it has caught up. */
export function liveProblems({ validation }) {
  return new Promise((resolve) => {
    const settle = () => {
      if (!validation.isCurrent) return;
      stop();
      resolve(validation.problems);
    };
    const stop = validation.subscribe(settle);
    settle();
  });
}

export const faultsOf = (problems) =>
  problems.map(({ severity, source, message }) => `${severity} ${source} ${message}`).sort();

export const printed = (problems) =>
  problems.map(
    ({ line, column, severity, source, message }) => `${line}:${column} ${severity} ${source}: ${message}`,
  );

/** Validates a text as the command does, and checks that the open document says the same, both ways. */
export async function check(xml, files = {}, options = {}) {
  const sources = { url: `${BASE}main.xml`, load: loadFrom(files), ...options };
  const problems = await validateDocument(xml, sources);
  const doc = await parseDocument(xml, sources);
  expect(await doc.validate()).toEqual(problems);
  expect(faultsOf(await liveProblems(doc))).toEqual(faultsOf(problems));
  return { doc, problems: printed(problems) };
}

export const problemsOf = async (...args) => (await check(...args)).problems;

export const SCHEMATRON = "http://purl.oclc.org/dsdl/schematron";

export const rulesOf = (content, attributes = "") =>
  `<schema xmlns="${SCHEMATRON}" ${attributes}>${content}</schema>`;

export const model = (href, more = "") => `<?xml-model href="${href}" ${more}?>\n`;
