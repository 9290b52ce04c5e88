import { createHash } from "node:crypto";
import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { CHECKOUT, fail, installDependencies, toolSucceeds } from "./tools.js";

const INPUTS = [
  "src",
  "frameworks",
  "index.html",
  "package.json",
  "package-lock.json",
  "scripts/bundle-scripts.ts",
  "scripts/page-chunks.ts",
  "scripts/parse-built-ins.ts",
  "tsconfig.json",
  "vite.config.ts",
];
const OUTPUTS = ["dist/app/index.html", "dist/lib/index.js", "dist/command/index.js"];
/** They ship in a worker or through CSS, where Vite does not look for licences. */
const UNLISTED = [
  "nspell",
  "is-buffer",
  "@fontsource-variable/inter",
  "@fontsource-variable/jetbrains-mono",
  "@fontsource-variable/source-serif-4",
  "@fontsource/stix-two-math",
];
const STAMP = join(CHECKOUT, "dist/built-from");

/** Builds the page into dist/app, the library into dist/lib and the command into dist/command, unless they are up to date. */
export function buildBundles() {
  installDependencies();
  const fingerprint = fingerprintInputs();
  const complete = OUTPUTS.every((path) => existsSync(join(CHECKOUT, path)));
  if (complete && existsSync(STAMP) && readFileSync(STAMP, "utf8") === fingerprint) return;

  console.error("Building Tagwright...");
  rmSync(STAMP, { force: true });
  for (const mode of ["production", "library", "command"]) {
    const options = { stdio: ["ignore", 2, 2], env: { ...process.env, NODE_ENV: "production" } };
    if (!toolSucceeds("vite", "vite", ["build", "--mode", mode, "--logLevel", "warn"], options)) {
      fail("The build failed.");
    }
  }
  appendFileSync(join(CHECKOUT, "dist/app/licenses.md"), UNLISTED.map(licenceOf).join(""));
  writeFileSync(STAMP, fingerprint);
}

function licenceOf(name) {
  const folder = join(CHECKOUT, "node_modules", name);
  const file = readdirSync(folder).find((each) => /^licen[sc]e/i.test(each));
  return `\n## ${name}\n\n${readFileSync(join(folder, file), "utf8")}`;
}

function fingerprintInputs() {
  const hash = createHash("sha256");
  const add = (path) => {
    if (statSync(path).isFile()) hash.update(`${path}\0`).update(readFileSync(path));
    else for (const name of readdirSync(path).sort()) add(join(path, name));
  };
  INPUTS.map((input) => join(CHECKOUT, input))
    .filter(existsSync)
    .forEach(add);
  return hash.digest("hex");
}
