/** A screen in memory. WebKitGTK does not run without one, and Firefox then has a clipboard for plain text only. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { test as base } from "../page.ts";
import { WINDOW } from "./common.ts";

export const test = base.extend({
  /** What to add to a browser's environment. Other systems than Linux use their own screen. */
  display: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      if (process.platform !== "linux") return use({});
      const size = `${WINDOW.width}x${WINDOW.height + 100}x24`;
      const xvfb = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", size, "-nolisten", "tcp"], {
        stdio: ["ignore", "pipe", "ignore"],
      });
      await once(xvfb, "spawn");
      const [number] = await once(createInterface(xvfb.stdout), "line");
      await use({ DISPLAY: `:${number}`, GDK_BACKEND: "x11", NO_AT_BRIDGE: "1" });
      xvfb.kill();
    },
    { scope: "worker", timeout: 120_000 },
  ],
});
