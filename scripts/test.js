// Installs whatever the tests need, builds, and runs the unit and the browser tests.
import { existsSync } from "node:fs";
import { buildBundles } from "./bundles.js";
import {
  canRunFirefox,
  canRunWebKit,
  chromiumOnPath,
  fail,
  findOnPath,
  postgresFolder,
  succeeds,
  toolSucceeds,
} from "./tools.js";

/** Independent tools that some tests judge by: the command, and its Debian package. */
const JUDGES = {
  epubcheck: "epubcheck",
  jing: "jing",
  xmllint: "libxml2-utils",
  pdftotext: "poppler-utils",
  soffice: "libreoffice-writer",
  xsltproc: "xsltproc",
};
const DOCBOOK_XSL = "/usr/share/xml/docbook/stylesheet/docbook-xsl-ns";
const CJK_FONTS = "/usr/share/fonts/opentype/noto";
const ARABIC_FONTS = "/usr/share/fonts/truetype/dejavu";
const LEFT_OUT = "./scripts/left-out.js";

const playwright = (args, options) => toolSucceeds("@playwright/test", "playwright", args, options);

function aptInstall(packages) {
  if (process.getuid?.() !== 0 || !findOnPath("apt-get")) return false;
  const options = { env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } };
  // One unreachable source fails the update, and the install may work all the same.
  succeeds("apt-get", ["update", "-qq"], options);
  return succeeds("apt-get", ["install", "-qq", "--no-install-recommends", ...packages], options);
}

async function installBrowser() {
  const { chromium } = await import("@playwright/test");
  if (chromiumOnPath() || existsSync(chromium.executablePath())) return;
  if (playwright(["install", "chromium"], { timeout: 180_000 })) return;
  if (aptInstall(["chromium", "fonts-liberation"])) return;
  fail("The browser tests need Chromium, and it could not be downloaded. Install one and put it on PATH.");
}

/** Outside CI, the tests that need it are skipped if it cannot be had. */
function installOrSkip(name, isInstalled, packages) {
  if (isInstalled() || aptInstall(packages)) return;
  if (process.env.CI) fail(`The tests need ${name}, and it could not be installed.`);
  console.error(`${name} is not installed and could not be, so its tests are skipped.`);
}

function installJudges() {
  const missing = Object.entries(JUDGES).flatMap(([command, name]) => (findOnPath(command) ? [] : [name]));
  if (!existsSync(DOCBOOK_XSL)) missing.push("docbook-xsl-ns");
  if (!existsSync(CJK_FONTS)) missing.push("fonts-noto-cjk");
  if (!existsSync(ARABIC_FONTS)) missing.push("fonts-dejavu-core");
  if (missing.length > 0 && !aptInstall(missing)) fail(`Could not install ${missing.join(" and ")}.`);
}

buildBundles();
await installBrowser();
installOrSkip("Firefox", canRunFirefox, ["firefox-esr", "xvfb"]);
installOrSkip("WebKitGTK", canRunWebKit, ["webkit2gtk-driver", "xvfb"]);
installOrSkip("PostgreSQL", postgresFolder, ["postgresql"]);
if (process.env.CI) installJudges();

const unitTestsPass = toolSucceeds("vitest", "vitest", [
  "run",
  "--reporter=default",
  `--reporter=${LEFT_OUT}`,
]);
const browserTestsPass = playwright(["test", `--reporter=list,${LEFT_OUT}`]);
process.exitCode = unitTestsPass && browserTestsPass ? 0 : 1;
