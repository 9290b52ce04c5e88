import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { SetupError } from "../errors.ts";

const COMMANDS = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "microsoft-edge",
  "chrome.exe",
  "msedge.exe",
];

const USUAL_PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
];

/** The Chromium that prints PDFs. It is never taken from `tagwright.json`, which comes with a project and so is not trusted. */
export function findBrowser(named = process.env.TAGWRIGHT_BROWSER, downloaded?: string): string {
  if (named && !existsSync(named)) throw new SetupError(`The browser ${named} was not found.`);
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .filter(Boolean)
    .flatMap((folder) => COMMANDS.map((command) => join(folder, command)));
  const found = named || [...onPath, ...USUAL_PLACES, downloaded ?? ""].find((path) => existsSync(path));
  if (found) return found;
  throw new SetupError(
    "A PDF needs Chromium, Chrome or Edge, and none was found. Install one, or run `npx playwright-core install chromium`. " +
      "To use one that is not on PATH, give --browser or set TAGWRIGHT_BROWSER.",
  );
}
