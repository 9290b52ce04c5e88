import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, fail, installDependencies, toolSucceeds } from "./tools.js";

const INPUTS = [
  "src",
  "frameworks",
  "index.html",
  "package.json",
  "package-lock.json",
  "tsconfig.json",
  "vite.config.ts",
];
const OUTPUTS = ["dist/app/index.html", "dist/lib/cli.js"];
const STAMP = join(CHECKOUT, "dist/built-from");

/** Builds the page into dist/app, and the library and command into dist/lib, unless they are up to date. */
export function buildBundles() {
  installDependencies();
  const fingerprint = fingerprintInputs();
  const complete = OUTPUTS.every((path) => existsSync(join(CHECKOUT, path)));
  if (complete && existsSync(STAMP) && readFileSync(STAMP, "utf8") === fingerprint) return;

  console.error("Building Tagwright...");
  rmSync(STAMP, { force: true });
  for (const mode of ["production", "library"]) {
    const options = { stdio: ["ignore", 2, 2], env: { ...process.env, NODE_ENV: "production" } };
    if (!toolSucceeds("vite", "vite", ["build", "--mode", mode, "--logLevel", "warn"], options)) {
      fail("The build failed.");
    }
  }
  writeFileSync(STAMP, fingerprint);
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
