/** Publishes each of DITA-OT's integration cases, and compares what a reader gets with what DITA-OT expects. */
import { cpSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { afterAll, describe, expect, it } from "vitest";
import { publishFile } from "../publish/support.ts";
import { corpusMissing } from "../support/corpus.ts";
import { CASES_FOLDER, ditaOtCases } from "./dita-ot-cases.ts";
import { ourReading, PLAIN_CSS, theirReading } from "./readings.ts";

/** Where we differ, with the section of DITA 1.3, and the place in it, that decides it. */
const TERM_TEXT =
  "Processing key references to generate text or link text, last rule: a <term> whose key has no text gets a link's " +
  "text, the title. DITA-OT gives it a glossary entry's surface form, and counts it as the term's first use.";
const DIFFERENT = {
  "keyref/keyref_All_tags": TERM_TEXT,
  "keyref/keyref_modify": TERM_TEXT,
  "conref/conrefbreaksxref":
    "Processing xrefs and conrefs within a conref, first entry: a direct address is resolved where it is " +
    "written. DITA-OT leads a link to another topic's figure to a reused figure that has the same id.",
  filterlist:
    "Filtering, second paragraph: a value that no profile defines is included. So where DITA-OT goes on " +
    "without a filter that is missing, and publishes what that would exclude, we stop.",
};

const cases = corpusMissing ? [] : ditaOtCases();
const root = realpathSync(mkdtempSync(join(tmpdir(), "dita-ot-")));
afterAll(() => rmSync(root, { recursive: true }));

/**
 * DITA-OT also publishes what is only linked to, and takes further maps and filters as arguments. Here a map
 * must say all that, so the input gets one around it.
 */
function mapAround(input, unlisted, resources, filters) {
  const entry = (href, attributes = "") =>
    `<topicref href="${encodeURI(href)}" ${href.endsWith(".ditamap") ? 'format="ditamap"' : ""} ${attributes}/>`;
  const entries = [
    entry(input, input.endsWith(".ditamap") ? "" : 'toc="no"'),
    ...unlisted.map((href) => entry(href, 'toc="no"')),
    ...resources.map((href) => entry(href, 'processing-role="resource-only"')),
  ];
  const filtered = filters.reduce(
    (inner, href) => `<topicgroup><ditavalref href="${href}"/>${inner}</topicgroup>`,
    entries.join(""),
  );
  return `<map>${filtered}</map>`;
}

async function readings({ name, input, filters, resources }, output) {
  const folder = join(root, name);
  const at = (path) => join(folder, path);
  cpSync(join(CASES_FOLDER, name, "src"), folder, { recursive: true });
  const { unlisted, absent, ...theirs } = theirReading(
    join(CASES_FOLDER, name, "exp", output),
    folder,
    input,
  );

  const sources = unlisted.flatMap((path) => {
    const candidates = ["", dirname(input)].flatMap((base) =>
      [".dita", ".xml"].map((end) => join(base, path.replace(/\.\w+$/, end))),
    );
    return candidates.find((each) => existsSync(at(each))) ?? [];
  });
  const [ditaval, ...further] = filters;
  const needsMap = sources.length + resources.length + further.length > 0;
  if (needsMap) writeFileSync(at("around.ditamap"), mapAround(input, sources, resources, further));
  writeFileSync(at("plain.css"), PLAIN_CSS);
  const request = {
    to: "html",
    output: at("out/all.html"),
    css: [at("plain.css")],
    ditaval: ditaval && at(ditaval),
  };
  const ours = await publishFile(at(needsMap ? "around.ditamap" : input), request, root).then(
    () => ourReading(readFileSync(request.output, "utf8"), folder, absent),
    (error) => ({ refusal: error.message }),
  );
  return { ours, theirs };
}

describe.skipIf(corpusMissing)("DITA-OT's integration cases", () => {
  it.each(cases.map((each) => [each.name, each]))("%s", async (name, each) => {
    const results = [];
    for (const output of each.outputs) {
      results.push(await readings(each, output));
      if (isDeepStrictEqual(results.at(-1).ours, results.at(-1).theirs)) break;
    }
    const { ours, theirs } = results.at(-1);
    expect([...theirs.topics, ...theirs.contents]).not.toEqual([]);
    if (name in DIFFERENT) expect(ours, "It now agrees: take it off the list.").not.toEqual(theirs);
    else expect(ours).toEqual(theirs);
  });

  it("agree in at least 95 of 100", () => {
    const names = cases.map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining(Object.keys(DIFFERENT)));
    expect(Object.keys(DIFFERENT).length / names.length).toBeLessThanOrEqual(0.05);
  });
});
