// What the rows share: one browser and one server, each started when first wanted.
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "@playwright/test";
import { runnerImport } from "vite";
import { CHECKOUT, chromiumOnPath } from "../scripts/tools.js";
import { Missing } from "./contest.js";

export const settings = { countsCpu: false };

export const COMMAND = fileURLToPath(new URL("../bin/tagwright.js", import.meta.url));

/** The tests' helpers are TypeScript, which Node 20 cannot import by itself. */
export const importFromTests = async (path) =>
  (await runnerImport(CHECKOUT + path, { configFile: false })).module;

const closers = [];

/** Returns a function that gives the one instance. `closeLab` closes it, if it was ever started. */
export function shared(start, close) {
  let instance;
  return () =>
    (instance ??= start().then((started) => {
      closers.push(() => close(started));
      return started;
    }));
}

export async function closeLab() {
  for (const close of closers.toReversed()) await close();
}

export const browser = shared(
  () =>
    chromium.launch({ executablePath: chromiumOnPath() }).catch((cause) => {
      throw new Missing("Chromium. Run `npx playwright install chromium`.", { cause });
    }),
  (started) => started.close(),
);

/** Waits until the browser has nothing to do, such as drawing a new window's own controls. */
export async function browserAtRest() {
  const session = await (await browser()).newBrowserCDPSession();
  const secondsUsed = async () =>
    (await session.send("SystemInfo.getProcessInfo")).processInfo.reduce(
      (sum, { cpuTime }) => sum + cpuTime,
      0,
    );
  for (let tries = 0; tries < 40; tries++) {
    const before = await secondsUsed();
    await sleep(250);
    if ((await secondsUsed()) - before < 0.015) break;
  }
  await session.detach();
}

/** The built command, serving a temporary folder. */
export const server = shared(
  async () => (await importFromTests("e2e/support/server.ts")).startServer({}),
  (started) => started.stop(),
);
