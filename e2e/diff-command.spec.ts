/** `tagwright diff` and `tagwright merge`, as built. They need no browser. */
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "@playwright/test";
import { ditaTopic } from "../test/support/documents.ts";

const COMMAND = fileURLToPath(new URL("../bin/tagwright.js", import.meta.url));
const topic = (text) => ditaTopic(`\n<p>${text}</p>\n`);
const map = (...hrefs) =>
  `<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd"><map><title>M</title>${hrefs.map((href) => `<topicref href="${href}"/>`).join("")}</map>`;

function folderWith(files) {
  const at = (path) => test.info().outputPath(path);
  for (const [path, content] of Object.entries({ "tagwright.json": "{}", ...files })) {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), content);
  }
  return {
    at,
    run: (...args) => spawnSync(process.execPath, [COMMAND, ...args], { cwd: at(""), encoding: "utf8" }),
  };
}

test("two releases of a map are compared, and their redline is published", () => {
  test.slow();
  const { at, run } = folderWith({
    "old/m.ditamap": map("t/a.dita", "t/same.dita"),
    "old/t/a.dita": topic("a red kite"),
    "old/t/same.dita": topic("one two"),
    "new/m.ditamap": map("t/a.dita", "t/same.dita", "t/b.dita"),
    "new/t/a.dita": topic('a blue kite <image href="k.svg"/>'),
    "new/t/same.dita": topic("one\n  two"),
    "new/t/b.dita": topic("fresh"),
    "new/t/k.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
  });
  const { status, stdout } = run("diff", "old/m.ditamap", "new/m.ditamap");
  expect(status).toBe(1);
  expect(stdout).toContain("new/t/a.dita:2:6: in <p>: a [-red-]{+blue+} kite\n");
  expect(stdout).toContain("new/t/b.dita: added\n");
  expect(stdout).not.toContain("same.dita");
  const files = JSON.parse(run("diff", "old", "new", "--json").stdout).map(
    ({ file, status }) => `${file} ${status}`,
  );
  expect(files).toEqual([
    "new/m.ditamap changed",
    "new/t/a.dita changed",
    "new/t/b.dita added",
    "new/t/k.svg added",
  ]);

  expect(
    run("diff", "old/m.ditamap", "new/m.ditamap", "--tracked", "-o", "new/redline.ditamap").stderr,
  ).toContain("would overwrite");
  run("diff", "old/m.ditamap", "new/m.ditamap", "--tracked", "-o", "redline");
  expect(run("review", "reject", "redline/t/a.dita").stdout).toBe(topic("a red kite"));
  expect(run("publish", "redline/m.ditamap", "--to", "html", "--review", "-o", "site").status).toBe(0);
  expect(readFileSync(at("site/t/a.html"), "utf8")).toMatch(/<del[^>]*>red<\/del>.*<ins[^>]*>blue<\/ins>/);
});

test("a merge takes the encoding of the side that changed it, and falls back to lines", () => {
  const declared = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?>\n<a>${text}</a>\n`;
  const { at, run } = folderWith({
    base: declared("UTF-8", "café one two"),
    ours: declared("UTF-8", "café 凧 two"),
    theirs: Buffer.from(declared("ISO-8859-1", "café one three"), "latin1"),
    broken: declared("UTF-8", "café <b> two"),
  });
  expect(run("merge", "base", "ours", "theirs", "-o", "merged").status).toBe(0);
  expect(readFileSync(at("merged"), "latin1")).toBe(declared("ISO-8859-1", "café &#x51E7; three"));
  const { status, stdout, stderr } = run("merge", "base", "ours", "broken");
  expect([status, stdout.includes("<<<<<<< ours"), stderr.startsWith("broken:2:")]).toEqual([1, true, true]);
  expect(run("diff", "base", "broken")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^broken:2:/),
  });
});

test("a map is compared with what its topics reuse and show", () => {
  const release = (name, dose) => ({
    [`${name}/m.ditamap`]: map("a.dita"),
    [`${name}/a.dita`]: topic('<ph conref="shared.dita#t/dose"/><image href="k.png"/>'),
    [`${name}/shared.dita`]: topic(`<ph id="dose">${dose} mg</ph>`),
    [`${name}/k.png`]: name,
  });
  const { at, run } = folderWith({ ...release("old", 5), ...release("new", 50) });
  expect(run("diff", "old/m.ditamap", "new/m.ditamap")).toMatchObject({
    status: 1,
    stdout: "new/shared.dita:2:18: in <ph>: [-5-]{+50+} mg\nnew/k.png: changed\n",
  });
  run("diff", "old/m.ditamap", "new/m.ditamap", "--tracked", "-o", "redline");
  expect(readFileSync(at("redline/shared.dita"), "utf8")).toContain('content="5"');
});

test("the report shows a condition that came with new tags", () => {
  const { run } = folderWith({
    "a.dita": topic("a red kite"),
    "b.dita": topic('a <ph audience="staff">red</ph> kite'),
  });
  expect(run("diff", "a.dita", "b.dita").stdout).toBe('b.dita:2:6: put <ph audience="staff"> around: red\n');
});

test("a side that is empty is merged by lines", () => {
  const { run } = folderWith({ "a.dita": topic("a"), "b.dita": "", "c.dita": topic("c") });
  expect(run("merge", "a.dita", "b.dita", "c.dita")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("<<<<<<< b.dita"),
    stderr: expect.stringContaining("b.dita is empty."),
  });
});
