/**
 * Runs the manual's commands and scripts, taken from its pages, in a copy of the sample. The variable
 * `TAGWRIGHT_PACKAGE` names an installed package to try in place of the checkout.
 */
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { cp, mkdir, readFile, rm, symlink, writeFile } from "node:fs/promises";
import { delimiter, dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { test as base, expect } from "@playwright/test";
import { docx, p, r, xlsx } from "../test/convert/office.ts";
import { folderOf, SAMPLE } from "./support/server.ts";

const PACKAGE = resolve(process.env.TAGWRIGHT_PACKAGE ?? ".");

const PAGES = readdirSync("docs", { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => ({ name: name.slice(0, -3), text: readFileSync(join("docs", name), "utf8") }));

/** A block under a path on a line of its own is that file. */
const blocksOf = (text) =>
  Array.from(
    text.matchAll(/^(?:`(\S+)`\n\n)?( *)```(\w*)\n([^]*?)^ *```/gm),
    ([, path, indent, language, code]) => ({
      path,
      language,
      code: code.replace(new RegExp(`^${indent}`, "gm"), ""),
    }),
  );

/** A line with a word in capitals, or a choice, shows the form of a command and is no example. */
const isExample = (line) => /^tagwright /.test(line) && !/ \[?[A-Z]{3}|\|/.test(line);
const isShell = ({ language, code }) => /^(sh)?$/.test(language) && code.trim().split("\n").every(isExample);

/** The pages whose scripts stand by themselves. */
const WITH_SCRIPTS = ["guide/scripting", "guide/templates"];
/** They name a host and folders of their own. `test/team` starts, backs up and restores such a server. */
const FOR_A_TEAM = ["guide/team", "guide/team-server"];

const TASK = "guide/build-the-kite.dita";
const task = (old = "", fresh = "") => readFileSync(join(SAMPLE, TASK), "utf8").replace(old, fresh);
const edition = { copy: join(SAMPLE, "guide") };
const filter = (audience) => `<val><prop att="audience" val="${audience}" action="exclude"/></val>`;
const word = docx(p(r("Launch"), "Heading1") + p(r("Face the wind.")));

/** The reader's own files that a page speaks of. */
const GIVEN = {
  "guide/compare": {
    "old/build-the-kite.dita": task("Build the", "Make the"),
    v1: edition,
    v2: edition,
    "v2/build-the-kite.dita": task("Build the", "Make the"),
    "base.dita": task(),
    "ours.dita": task("Build the", "Make the"),
    "theirs.dita": task("<task ", '<task rev="2" '),
  },
  "guide/deliverables": {
    "filters/novice.ditaval": filter("expert"),
    "ot/all.xml": `<project xmlns="https://www.dita-ot.org/project"><deliverable id="html">
      <context><input href="../guide/kite-guide.ditamap"/></context><output href="html"/><publication transtype="html5"/>
      </deliverable></project>`,
  },
  "guide/import": {
    "manual.docx": word,
    "page.html": "<h1>Launch</h1><p>Face the wind.</p>",
    "prices.xlsx": xlsx({
      Prices: [
        ["Name", "Price"],
        ["Kite", 24.9],
      ],
    }),
  },
  "guide/markdown": { "flying.md": "# Flying\n\nFace the wind.\n" },
  "reference/xml-publisher": { "register.docx": docx(p(r("&lt;?NAME?&gt;"))) },
};

/** What happens between two commands of a page, by the start of the second. */
const BEFORE = {
  "tagwright git-setup": ({ run }) => run("git", "init", "--quiet"),
  async "tagwright translate import"({ cwd }) {
    const xliff = join(cwd, "kite.de.xlf");
    await writeFile(
      xliff,
      (await readFile(xliff, "utf8"))
        .replace(/<source>(.*?)<\/source>/gs, "$&<target>$1</target>")
        .replace(/ state="initial"/g, ""),
    );
  },
};

/** A folder with the package installed in it. Its name has all that a URL spells otherwise. */
const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async project({}, use) {
    const home = await folderOf({});
    const cwd = join(home, "Kites & C# [v~2] 100% é");
    const commands = join(cwd, "node_modules/.bin");
    await cp(SAMPLE, cwd, { recursive: true });
    await mkdir(commands, { recursive: true });
    await symlink(PACKAGE, join(cwd, "node_modules/tagwright"));
    await symlink(join(PACKAGE, "bin/tagwright.js"), join(commands, "tagwright"));
    const PATH = commands + delimiter + process.env.PATH;
    const env = { ...process.env, PATH, XML_CATALOG_FILES: "", XDG_STATE_HOME: home };
    const run = (program, ...args) =>
      new Promise((done) =>
        execFile(program, args, { cwd, env }, (error, output, errors) =>
          done({ status: error ? (error.code ?? error.signal) : 0, output, errors }),
        ),
      );
    await use({ cwd, env, run });
    await rm(home, { recursive: true });
  },
});

async function runLine(project, line, output = expect.any(String)) {
  await Object.entries(BEFORE).find(([start]) => line.startsWith(start))?.[1](project);
  if (line.endsWith("--watch")) return expectPreview(project, line);
  const status = line.startsWith("tagwright diff") ? 1 : 0;
  const { errors, ...result } = await project.run("sh", "-c", line);
  expect(result, `${line}\n${errors}`).toEqual({ status, output });
  expect(errors, line).not.toMatch(/^\(node:/m);
}

async function expectPreview({ cwd, env }, line) {
  const watching = spawn("sh", ["-c", `exec ${line} 2>&1`], { cwd, env });
  const closed = once(watching, "close");
  let address;
  for await (const printed of createInterface(watching.stdout))
    if ((address = /http:\S*[^\s.]/.exec(printed)?.[0])) break;
  const answer = await fetch(address).finally(() => watching.kill("SIGINT"));
  expect(answer.ok, line).toBe(true);
  await closed;
}

for (const { name, text } of PAGES) {
  const blocks = blocksOf(text);
  const hasCommands = blocks.some((block) => block.language === "console" || isShell(block));
  if (FOR_A_TEAM.includes(name) || !(hasCommands || WITH_SCRIPTS.includes(name))) continue;

  test(`the examples of ${name} run as written`, async ({ project }) => {
    const put = async (path, content) => {
      const target = join(project.cwd, path);
      await mkdir(dirname(target), { recursive: true });
      await (content.copy ? cp(content.copy, target, { recursive: true }) : writeFile(target, content));
    };
    for (const [path, content] of Object.entries(GIVEN[name] ?? {})) await put(path, content);
    for (const { path, language, code } of blocks) {
      if (path) await put(path, code);
      else if (language === "console")
        for (const [, line, output] of code.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm))
          await runLine(project, line, output);
      else if (isShell({ language, code }))
        for (const line of code.trim().split("\n")) await runLine(project, line);
      else if (language === "js" && WITH_SCRIPTS.includes(name)) {
        const output = Array.from(code.matchAll(/^console\.log.* \/\/ (.*\n)/gm), ([, line]) => line).join(
          "",
        );
        expect(await project.run("node", "--input-type=module", "-e", code)).toEqual({
          status: 0,
          output,
          errors: "",
        });
      }
    }
  });
}

test("every command and flag that the manual shows is one that the command has", async ({ project }) => {
  const helps = new Map();
  for (const { name, text } of PAGES) {
    for (const [line, command] of text.matchAll(
      /(?<=^ *|\$ |`)tagwright ([a-z-]+(?: (?:export|import|pseudo|status|list|accept|reject)\b)?)[^`\n]*/gm,
    )) {
      if (command.startsWith("-")) continue;
      if (!helps.has(command))
        helps.set(command, (await project.run("tagwright", ...command.split(" "), "--help")).output);
      expect(helps.get(command), `${name}: ${line}`).toContain(`Usage: tagwright ${command.split(" ")[0]}`);
      for (const [flag] of line.replace(/ {2}.*/, "").matchAll(/--[a-z-]+/g))
        expect(helps.get(command), `${name}: ${line}`).toContain(flag);
    }
  }
  expect(helps.size).toBeGreaterThan(12);
});
