// What the other scripts share. It runs before anything is installed, so it imports only from Node.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));

const WINDOWS = process.platform === "win32";

/** Runs a program in the checkout and says whether it succeeded. */
export function succeeds(command, args, options = {}) {
  return spawnSync(command, args, { cwd: CHECKOUT, stdio: "inherit", ...options }).status === 0;
}

/** Runs the command of an installed package, with no shell. */
export function toolSucceeds(packageName, command, args, options) {
  const folder = join("node_modules", packageName);
  const { bin } = readJson(join(folder, "package.json"));
  return succeeds(process.execPath, [join(folder, bin[command] ?? bin), ...args], options);
}

export function fail(message) {
  console.error(message);
  process.exit(1);
}

export function findOnPath(name) {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, WINDOWS ? `${name}.exe` : name))
    .find(existsSync);
}

export function chromiumOnPath() {
  return ["chromium", "chromium-browser", "google-chrome"].map(findOnPath).find(Boolean);
}

/** The folder of PostgreSQL's server programs, which Debian keeps off the PATH. */
export function postgresFolder() {
  const debian = "/usr/lib/postgresql";
  const installed = existsSync(debian)
    ? readdirSync(debian).map((version) => join(debian, version, "bin", "initdb"))
    : [];
  const found = findOnPath("initdb") ?? installed.findLast(existsSync);
  return found && dirname(realpathSync(found));
}

export function firefoxOnPath() {
  const offPath = [
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    "C:/Program Files/Mozilla Firefox/firefox.exe",
  ];
  return ["firefox-esr", "firefox"].map(findOnPath).find(Boolean) ?? offPath.find(existsSync);
}

/** On Linux their tests give them a screen in memory. */
const hasScreen = () => process.platform !== "linux" || findOnPath("Xvfb");
export const canRunFirefox = () => Boolean(hasScreen() && firefoxOnPath());
export const canRunWebKit = () => Boolean(hasScreen() && findOnPath("WebKitWebDriver"));

/** Installs unless every required package is there in the version that the lockfile names. */
export function installDependencies() {
  const locked = Object.entries(readJson("package-lock.json").packages);
  const isInstalled = ([folder, { version, optional }]) => {
    const manifest = join(folder, "package.json");
    if (folder === "" || optional) return true;
    return existsSync(join(CHECKOUT, manifest)) && readJson(manifest).version === version;
  };
  if (locked.every(isInstalled)) return;

  console.error("Installing dependencies...");
  // Without --ignore-scripts, "prepare" would start a build from inside this one.
  const flags = [
    "--no-save",
    "--ignore-scripts",
    "--include=dev",
    "--global=false",
    "--no-audit",
    "--no-fund",
  ];
  // On Windows npm is a batch file, which only a shell can run.
  if (!succeeds(`npm install ${flags.join(" ")}`, [], { stdio: ["ignore", 2, 2], shell: true })) {
    fail("The dependencies could not be installed.");
  }
}

function readJson(path) {
  return JSON.parse(readFileSync(join(CHECKOUT, path), "utf8"));
}
