/** Whatever is done with the index's help gives what reading every file gives, through random changes and restarts. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { findUsages, planMoving, planNaming, SourceFile } from "../../src/assembly/index.ts";
import { findAll, neededTexts, Pattern } from "../../src/features/find/index.ts";
import {
  parseDocument,
  ProjectCheck,
  projectReferences,
  RepeatedCheck,
  SchemaStore,
  sharingFrameworks,
} from "../../src/framework/index.ts";
import { randomProject, TOPICS, WORDS } from "./random-project.ts";

const RUNS = Number(process.env.RANDOM_RUNS ?? 4);
const SEEDS = Array.from({ length: RUNS }, (_, index) => index + 1);
const DOCUMENT = /\.(dita|ditamap|xml)$/;

async function* rounds(project, count) {
  const { random } = project;
  for (let round = 0; round < count; round++) {
    if (random.chance(0.8)) await project.settle();
    yield round;
    if (random.chance(0.4)) await project.restart();
    for (let left = 1 + random.below(3); left > 0; left--) project.changeFile(random.pick(project.paths));
  }
}

function randomQuery({ pick, below, chance }) {
  const [one, other] = [pick(WORDS), pick(WORDS)];
  const options = { matchCase: chance(0.3), inAttributes: chance(0.5), wholeWord: chance(0.2) };
  if (chance(0.5))
    return { ...options, text: pick([one, one.slice(below(3)), `${one} ${other.slice(0, below(5))}`]) };
  const text = pick([
    `${one}|${other}`,
    `(${one})?${other}`,
    `${one}x*`,
    `(?<!${one})\\s${other}`,
    `.${one.slice(1)}`,
  ]);
  return { ...options, text, regex: true };
}

test.each(SEEDS)(
  "find skips no file that has a match, or that cannot be searched (seed %i)",
  async (seed) => {
    const project = await randomProject(seed);
    const seen = { skipped: 0, matched: 0 };
    for await (const round of rounds(project, 6)) {
      const documents = new Map();
      for (const path of [...(await project.ask({ kind: "stamp" })).keys()].filter((each) =>
        DOCUMENT.test(each),
      )) {
        const options = { url: project.urlOf(path), load: project.load };
        documents.set(
          path,
          await parseDocument(readFileSync(project.at(path)), options).catch(() => undefined),
        );
      }
      for (let count = 0; count < 20; count++) {
        const query = randomQuery(project.random);
        const mayMatch = await project.ask({
          kind: "text",
          ways: neededTexts(new Pattern(query.text, query)),
        });
        for (const [path, doc] of documents) {
          const isListed = !doc || findAll(doc.editor, query).length > 0;
          if (isListed)
            expect(mayMatch.get(path), `${path} ${JSON.stringify(query)} in round ${round}`).not.toBe(false);
          seen.matched += Number(isListed);
          seen.skipped += Number(mayMatch.get(path) === false);
        }
      }
    }
    expect(seen.matched).toBeGreaterThan(100);
    expect(seen.skipped).toBeGreaterThan(seen.matched);
  },
);

const placeOf = ({ url, line, column, text }) => `${url}:${line}:${column} ${text}`;
const comparable = (plan) =>
  typeof plan === "string" ? plan : { ...plan, unchanged: plan.unchanged.map(placeOf) };

test.each(SEEDS)("a rename and a search for uses find the same places (seed %i)", async (seed) => {
  const project = await randomProject(seed);
  const { pick, chance } = project.random;
  const reads = { scan: 0, index: 0 };
  let edits = 0;

  for await (const round of rounds(project, 5)) {
    const paths = [...(await project.ask({ kind: "stamp" })).keys()];
    const urls = paths.filter((path) => DOCUMENT.test(path)).map(project.urlOf);
    const [open, other] = [
      pick(paths.filter((path) => TOPICS.includes(path))),
      pick(paths.filter((path) => TOPICS.includes(path))),
    ];
    const [savedText, text] = [open, other].map((path) => readFileSync(project.at(path), "utf8"));
    const unsaved = chance(0.5) ? [{ url: project.urlOf(open), text, savedText }] : [];
    const scanned = { urls: async () => urls, unsaved: async () => unsaved };
    async function withLeads(name, task) {
      const leads = new Map(
        [...(await project.ask({ kind: "references", name }))].map(([path, lead]) => [
          project.urlOf(path),
          lead,
        ]),
      );
      for (const { url } of unsaved) leads.set(url, null);
      return task(leads);
    }

    async function answer(way, files, question) {
      const counting = (request) => (reads[way]++, project.load(request));
      return question(
        projectReferences(project.load, undefined, undefined, sharingFrameworks(project.load, counting)),
        files,
      );
    }
    async function expectSame(label, question) {
      const expected = await answer("scan", scanned, question);
      expect(
        await answer("index", { ...scanned, withLeads }, question),
        `${label} in round ${round}`,
      ).toEqual(expected);
      edits += expected?.files?.length ?? 0;
    }

    for (const path of [pick(paths), pick(TOPICS), pick(["sub/", "book/"])]) {
      const move = { from: project.urlOf(path), to: project.urlOf(`moved/${path}`) };
      await expectSame(path, async (references, files) =>
        comparable(await planMoving(references, files, move)),
      );
      if (!path.endsWith("/"))
        await expectSame(path, async (references, files) =>
          (await findUsages(references, files, move.from)).map(placeOf),
        );
    }
    for (const url of [pick(urls), pick(urls), ...["main.ditamap", "other.xml"].map(project.urlOf)]) {
      const choice = project.random.below(100);
      await expectSame(url, async (references, files) => {
        const file = await references.read(url);
        const named =
          file instanceof SourceFile
            ? file.root.subtree().filter((each) => each.id ?? each.attribute("keys"))
            : [];
        const element = named[choice % named.length];
        if (!element) return undefined;
        const subject = {
          kind: element.id ? "id" : "key",
          name: element.id ?? element.attribute("keys"),
          element,
        };
        return comparable(
          await planNaming(references, files, subject, choice % 5 ? "renamed" : "alpha", false),
        );
      });
    }
  }
  expect(edits).toBeGreaterThan(20);
  expect(reads.index).toBeLessThan(reads.scan);
});

const STAFF = { name: "public", rules: [{ attribute: "audience", value: "staff", action: "exclude" }] };

/** As the command checks a map. */
async function fullCheck({ load }, root, conditions, urls) {
  const check = await ProjectCheck.ofRoot(
    projectReferences(load),
    root,
    { load, store: new SchemaStore(load) },
    {
      conditionSets: conditions && [conditions],
      projectFiles: async () => urls,
    },
  );
  const problems = [];
  for (const url of new Set([root, ...check.reached, ...check.unused]))
    for (const problem of await check.problemsOf(url)) problems.push({ ...problem, url });
  return { problems, fileCount: 1 + check.reached.length };
}

test.each(SEEDS)("checking again finds what a full check finds (seed %i)", async (seed) => {
  const project = await randomProject(seed);
  const { pick, chance } = project.random;
  const root = project.urlOf(seed % 5 ? "main.ditamap" : "book/book.xml");
  const check = new RepeatedCheck(project.load, projectReferences(project.load));
  const loads = [];
  for (let round = 0; round < 25; round++) {
    await project.settle();
    const stamps = new Map(
      [...(await project.ask({ kind: "stamp" }))].map(([path, stamp]) => [project.urlOf(path), stamp]),
    );
    const conditions = seed % 2 === 0 && chance(0.8) ? STAFF : undefined;
    loads.push(0);
    const load = (request) => (
      (loads[round] += Number(request.href.endsWith(".dita"))),
      project.load(request)
    );
    const found = await check
      .run(root, conditions, async () => ({ folder: project.urlOf("/"), stamps, load }))
      .catch(String);
    expect(found, `round ${round}`).toEqual(
      await fullCheck(project, root, conditions, [...stamps.keys()]).catch(String),
    );
    project.changeFile(
      pick(stamps.has(root) ? (chance(0.7) ? TOPICS : project.paths) : ["main.ditamap", "book/book.xml"]),
    );
  }
  expect(loads.filter((count) => count <= 2).length).toBeGreaterThan(loads.length / 2);
});
