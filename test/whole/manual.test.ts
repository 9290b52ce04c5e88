/** The manual holds together: its links lead somewhere, and nothing in it is out of reach. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";

const FILES = readdirSync("docs", { recursive: true }).map((name) => join("docs", name));
const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  "CHANGELOG.md",
  ...FILES.filter((name) => name.endsWith(".md")),
];

const proseOf = (page) => readFileSync(page, "utf8").replace(/^ *```[^]*?^ *```/gm, "");

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (page) =>
  Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

function linksOf(page) {
  const links = proseOf(page)
    .replace(/`[^`\n]*`/g, "")
    .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g);
  return Array.from(links, ([, path, anchor]) => ({
    page,
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

it("every link leads to a file and a heading", () => {
  const isBroken = ({ target, anchor }) =>
    !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  expect(PAGES.flatMap(linksOf).filter(isBroken)).toEqual([]);
});

it("the contents list every page", () => {
  const listed = [join("docs", "README.md"), ...linksOf("docs/README.md").map(({ target }) => target)];
  expect(FILES.filter((name) => name.endsWith(".md") && !listed.includes(name))).toEqual([]);
});

it("every picture is shown on a page", () => {
  const shown = PAGES.flatMap(linksOf).map(({ target }) => target);
  expect(FILES.filter((name) => name.endsWith(".webp") && !shown.includes(name))).toEqual([]);
});

const quoted = (pattern) =>
  PAGES.flatMap((page) =>
    Array.from(readFileSync(page, "utf8").matchAll(pattern), (match) => ({ page, match })),
  );

it("every script that a page runs is there", () => {
  const { scripts } = JSON.parse(readFileSync("package.json", "utf8"));
  const runs = quoted(/\bnpm run ([\w-]+)|\bnode (scripts\/\S+\.js)/g);
  expect(runs.length).toBeGreaterThan(0);
  expect(runs.filter(({ match: [, name, path] }) => (name ? !scripts[name] : !existsSync(path)))).toEqual([]);
});

it("every test run that a page shows finds a test, and a test or its helpers read its variable", () => {
  const sourcesIn = (folder) =>
    readdirSync(folder, { recursive: true })
      .map((name) => join(folder, name))
      .filter((path) => path.endsWith(".ts"));
  const sources = { "vitest run": sourcesIn("test"), "playwright test": sourcesIn("e2e") };
  const code = Object.values(sources)
    .flat()
    .map((path) => readFileSync(path, "utf8"))
    .join();
  const runs = quoted(/(?:(\w+)=\S+ )?npx (vitest run|playwright test) ([\w./-]+)/g);
  const isBroken = ({ match: [, variable = "", runner, filter] }) =>
    !sources[runner].some((path) => /\.(test|spec)\.ts$/.test(path) && path.includes(filter)) ||
    !code.includes(variable);
  expect(runs.length).toBeGreaterThan(0);
  expect(runs.filter(isBroken)).toEqual([]);
});
