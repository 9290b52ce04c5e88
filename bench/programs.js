// Contenders that run outside the browser. A program is timed as a whole process.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { SaxesParser } from "saxes";
import { findOnPath } from "../scripts/tools.js";
import { Missing, repeating } from "./contest.js";
import { corpusPath } from "./documents.js";
import { COMMAND, settings } from "./lab.js";

/** `verdicts` are the exit statuses that mean that the program did its work. */
export async function timeProcess(command, args, verdicts, env) {
  const start = performance.now();
  const child = spawn(command, args, { stdio: "ignore", env: { ...process.env, ...env } });
  const [status] = await once(child, "close");
  if (!verdicts.includes(status)) throw new Error(`${command} ${args[0]} ... ended with status ${status}.`);
  return performance.now() - start;
}

export function installed(name, debianPackage) {
  const path = findOnPath(name);
  if (!path) throw new Missing(`${name}. On Debian, run \`apt install ${debianPackage}\`.`);
  return path;
}

/** In these, `paths` is a function, so that nothing is written or looked for until the row runs. */
export const validating = (label, paths) =>
  repeating(label, async () =>
    timeProcess(process.execPath, [COMMAND, "validate", ...(await paths())], [0, 1], {
      XML_CATALOG_FILES: "",
    }),
  );

/** The two documents must differ. */
export const comparing = (label, old, current) =>
  repeating(label, async () =>
    timeProcess(process.execPath, [COMMAND, "diff", await old.path(), await current.path()], [1], {
      XML_CATALOG_FILES: "",
    }),
  );

export const jing = (paths) =>
  repeating("Jing", async () => {
    // Without -i, Jing refuses this grammar, whose wildcards conflict with its ID attributes.
    const args = ["-i", "-c", corpusPath("grammars/docbook-5.2/docbookxi.rnc"), ...(await paths())];
    return timeProcess(installed("jing", "jing"), args, [0, 1]);
  });

export const xmllint = (paths) =>
  repeating("xmllint", async () => {
    const args = ["--huge", "--valid", "--noout", "--nonet", ...(await paths())];
    return timeProcess(installed("xmllint", "libxml2-utils"), args, [0, 3, 4], {
      XML_CATALOG_FILES: corpusPath("grammars/catalog.xml"),
    });
  });

/** The floor for reading: the file is read, decoded and parsed with namespaces, and nothing is built. */
export const saxes = (document) =>
  repeating("saxes reading", async () => {
    const path = await document.path();
    const now = () =>
      settings.countsCpu ? (process.cpuUsage().user + process.cpuUsage().system) / 1000 : performance.now();
    const start = now();
    new SaxesParser({ xmlns: true }).write(await readFile(path, "utf8")).close();
    return now() - start;
  });
