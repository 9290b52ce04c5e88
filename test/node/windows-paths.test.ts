/** The command and the server's parts on a drive, on a network share and on a mapped drive of Windows. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { relativeUrl, resolveUrl } from "../../src/base/index.ts";
import { runCommand } from "../../src/cli/index.ts";
import { FileStore, openDocument } from "../../src/node/index.ts";
import { Repository } from "../../src/server/git/repository.ts";
import { map, topic } from "../references/documents.ts";
import { machine } from "./as-on-windows.ts";

vi.mock("node:path", async () => (await import("./as-on-windows.ts")).pathModule());
vi.mock("node:url", async () => (await import("./as-on-windows.ts")).urlModule());
vi.mock("node:fs", async () => (await import("./as-on-windows.ts")).fileModule("node:fs"));
vi.mock("node:fs/promises", async () => (await import("./as-on-windows.ts")).fileModule("node:fs/promises"));
vi.mock("node:child_process", async () => (await import("./as-on-windows.ts")).processModule());

const require = createRequire(import.meta.url);
const real = require("node:fs");

beforeEach(() => {
  machine.disk = real.realpathSync(real.mkdtempSync(`${require("node:os").tmpdir()}/tagwright-`));
  onTestFinished(() => real.rmSync(machine.disk, { recursive: true }));
  for (const folder of ["C:", "UNC/files/docs"])
    real.mkdirSync(`${machine.disk}/${folder}`, { recursive: true });
  real.symlinkSync(`${machine.disk}/UNC/files/docs`, `${machine.disk}/Z:`);
  machine.serversAsked.clear();
  vi.stubEnv("XDG_STATE_HOME", "C:\\State");
  vi.stubEnv("XML_CATALOG_FILES", "");
});

const MANUAL = {
  "tagwright.json": "{}",
  "m.ditamap": map('<title>Kites</title><topicref href="topics/a.dita"/><topicref href="topics/b.dita"/>'),
  "topics\\a.dita": topic("a", '<p>Fly <ph conref="b.dita#b/x"/>.</p>', "Alpha"),
  "topics\\b.dita": topic("b", '<p><ph id="x">high</ph></p>', "Beta"),
};

const stylesheet = (content) =>
  `<stylesheet version="3.0" xmlns="http://www.w3.org/1999/XSL/Transform">${content}</stylesheet>`;

function workIn(folder, files) {
  mkdirSync(`${folder}\\topics`, { recursive: true });
  machine.cwd = folder;
  for (const [name, text] of Object.entries({ ...MANUAL, ...files })) writeFileSync(name, text);
}

/** Its status, and all that it printed. */
async function tagwright(...args) {
  let printed = "";
  const spies = [
    ...["log", "error"].map((name) =>
      vi.spyOn(console, name).mockImplementation((line) => (printed += `${line}\n`)),
    ),
    vi.spyOn(process.stdout, "write").mockImplementation((text) => Boolean((printed += Buffer.from(text)))),
  ];
  await runCommand(args, { page: "", defaultPath: "." });
  for (const spy of spies) spy.mockRestore();
  const status = process.exitCode ?? 0;
  process.exitCode = undefined;
  process.stdout.removeListener("error", process.stdout.listeners("error").at(-1));
  return { status, printed };
}

const expectFine = async (...args) =>
  expect(await tagwright(...args)).toEqual({ status: 0, printed: expect.any(String) });

describe.each(["C:\\C# docs [v~2]", "\\\\files\\docs\\kites", "Z:\\kites"])("in %s", (folder) => {
  it("checks, publishes, compares, translates, imports, fills and transforms", async () => {
    const xhtml = 'xmlns="http://www.w3.org/1999/xhtml" xmlns:t="urn:tagwright:template"';
    workIn(folder, {
      "notes.html": "<h1>Con</h1><p>Text</p>",
      "t.xhtml": `<html ${xhtml} t:data="d.xml"><body><p t:value="/d"/></body></html>`,
      "main.xsl": stylesheet('<import href="part.xsl"/>'),
      "part.xsl": stylesheet(
        '<output method="text"/><template match="/"><value-of select="//title"/></template>',
      ),
      "d.xml": "<d>filled</d>",
    });
    await expectFine("validate", "m.ditamap", "topics");
    await expectFine("publish", "m.ditamap", "--to", "html", "-o", "out\\site");
    expect(readFileSync("out\\site\\topics\\a.html", "utf8")).toContain("high");

    await expectFine("translate", "pseudo", "m.ditamap", "-o", "out\\pseudo");
    await expectFine("translate", "export", "m.ditamap", "--lang", "de", "-o", "out\\de.xlf");
    expect(readFileSync("out\\de.xlf", "utf8")).toContain('"topics/a.dita"');
    const { printed } = await tagwright("diff", "m.ditamap", "out\\pseudo\\m.ditamap");
    expect(printed).toContain("b.dita");

    await expectFine("import", "notes.html", "--to", "dita", "-o", "imported");
    await expectFine("validate", "imported");
    await expectFine("fill", "t.xhtml", "--to", "html", "-o", "out\\t.html");
    expect(readFileSync("out\\t.html", "utf8")).toContain(">filled<");
    expect((await tagwright("transform", "topics\\a.dita", "--xslt", "main.xsl")).printed).toContain("Alpha");
  });

  it("never asks for a server that only the project names", async () => {
    workIn(folder, {
      "tagwright.json": '{ "catalogs": ["//other.invalid/share/catalog.xml"] }',
      "topics\\a.dita": topic("a", '<p conref="file://other.invalid/share/b.dita#b/x"/>'),
    });
    expect((await tagwright("validate", "topics\\a.dita")).printed).toContain("If you trust the project");
    writeFileSync("tagwright.json", "{}");
    const { status, printed } = await tagwright("validate", "m.ditamap");
    expect([status, printed]).toEqual([1, expect.stringMatching(/^topics\\a\.dita:.*another computer/m)]);
    expect(machine.serversAsked).not.toContain("other.invalid");
  });

  it("names the files that git finds changed", async () => {
    workIn(folder, {});
    const root = require("node:url").fileURLToPath(new URL(".", (await openDocument("m.ditamap")).url), {
      windows: true,
    });
    const onDisk = `${machine.disk}/${folder.replace("\\\\", "UNC/").replaceAll("\\", "/")}`;
    execFileSync("git", ["init", "--quiet"], { cwd: onDisk });
    const { files } = await (await Repository.around(root.slice(0, -1))).status();
    expect(files.map(({ path }) => path)).toContain("topics/a.dita");
  });
});

it("reads a reference with a drive letter, and writes none that climbs from one drive to another", () => {
  expect(resolveUrl("C:\\My docs\\a.dita", "file:///D:/b.dita")).toBe("file:///C:/My%20docs/a.dita");
  expect(relativeUrl("file:///C:/a.dita", "file:///D:/docs/b.dita")).toBe("file:///C:/a.dita");
  expect(relativeUrl("file:///c:/a.dita", "file:///C:/docs/b.dita")).toBe("../a.dita");
});

it.each(["a:b.dita", "aux.dita", "COM1/a.dita", "notes./a.dita", "a.dita "])(
  "does not make %j",
  async (path) => {
    workIn("C:\\docs", {});
    const store = new FileStore("C:\\docs");
    await expect(store.save(path, () => [])).rejects.toMatchObject({ statusCode: 400 });
    await expect(store.move("m.ditamap", path)).rejects.toMatchObject({ statusCode: 400 });
    await expect(store.makeFolder(path)).rejects.toMatchObject({ statusCode: 400 });
    expect([existsSync(path), existsSync("m.ditamap")]).toEqual([false, true]);
  },
);
