import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { runCommand } from "../../src/cli/index.ts";
import { folderWith } from "../node/support.ts";

// Each run of the command listens to its output.
process.stdout.setMaxListeners(0);

/** Gives each unit the target that `translate` makes of its source's XML, as a translator's tool would. */
export const filled = (xliff, translate) =>
  xliff.replace(/<source>([^]*?)<\/source>/g, (whole, source) => {
    const target = translate(source);
    return target === undefined ? whole : `${whole}<target>${target}</target>`;
  });

/** Changes the words, and leaves the codes and references alone. */
export const shouting = (source) =>
  source.replace(/<[^>]*>|&\w+;|([^<&]+)/g, (all, words) => words?.toUpperCase() ?? all);

/** The sources, with `<1>…</1>` written as `[…]` and an empty code as `{what it reads as}`. */
export const sentencesIn = (xliff) =>
  [...xliff.matchAll(/<source>([^]*?)<\/source>/g)].map(([, source]) =>
    source
      .replace(/<pc [^>]*>/g, "[")
      .replaceAll("</pc>", "]")
      .replace(/<ph [^>]*disp="([^"]*)"[^>]*>/g, (_, label) => `{${label.replace(/^&lt;|\/&gt;$/g, "")}}`),
  );

export const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => statSync(join(folder, path)).isFile())
    .sort();

/** A project whose first file is the root, unless one is named. */
export function project(files, root = Object.keys(files)[0]) {
  const at = folderWith({ "tagwright.json": "{}", ...files });
  vi.stubEnv("XDG_STATE_HOME", at(".state"));
  onTestFinished(() => void vi.unstubAllEnvs());
  const read = (name) => readFileSync(at(name), "utf8");

  async function run(...args) {
    let printed = "";
    const spies = ["log", "error"].map((name) =>
      vi.spyOn(console, name).mockImplementation((text) => (printed += `${text}\n`)),
    );
    await runCommand(["translate", ...args], {}).finally(() => spies.forEach((spy) => spy.mockRestore()));
    const status = process.exitCode ?? 0;
    process.exitCode = undefined;
    return { status, printed };
  }

  async function exported(language = "de", ...flags) {
    const { status, printed } = await run(
      "export",
      at(root),
      "--lang",
      language,
      "-o",
      at("out.xlf"),
      ...flags,
    );
    if (status === 2) throw new Error(printed);
    return read("out.xlf");
  }

  function imported(xliff, ...flags) {
    writeFileSync(at("back.xlf"), xliff);
    return run("import", at("back.xlf"), "-o", at("out"), ...flags);
  }

  return {
    at,
    read,
    run,
    exported,
    imported,
    edit: (name, from, to) => writeFileSync(at(name), read(name).replace(from, to)),
    translated: async (translate = shouting, language = "de") =>
      imported(filled(await exported(language), translate)),
  };
}
