/** WebKitGTK, which has Safari's engine, through its own driver. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { rm } from "node:fs/promises";
import { createServer } from "node:net";
import { expect } from "@playwright/test";
import { folderOf } from "../server.ts";
import { WINDOW } from "./common.ts";
import { test as base } from "./screen.ts";
import { send, webDriverPage } from "./webdriver.ts";

/** The driver cannot be asked to choose one. */
async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

async function startDriver(home: string, display) {
  const port = await freePort();
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    ...display,
    LANG: "en_US.UTF-8",
    GTK_IM_MODULE: "gtk-im-context-simple",
    // With no graphics card, compositing takes most of the time.
    WEBKIT_DISABLE_COMPOSITING_MODE: "1",
  };
  const driver = spawn("WebKitWebDriver", [`--port=${port}`], { env, stdio: "ignore" });
  const address = `http://127.0.0.1:${port}`;
  await expect(() => send(`${address}/status`)).toPass();
  return { address, stop: () => driver.kill() };
}

/** Now and then the driver never hears from the browser that it has started, and then serves no other. */
async function startBrowser(home: string, display, triesLeft = 2) {
  const { address, stop } = await startDriver(home, display);
  try {
    const { sessionId } = await send(`${address}/session`, { capabilities: {} }, "POST", 15_000);
    const session = `${address}/session/${sessionId}`;
    await send(`${session}/window/rect`, WINDOW, "POST", 15_000);
    return { session, stop };
  } catch (error) {
    stop();
    if (triesLeft === 0) throw error;
    return startBrowser(home, display, triesLeft - 1);
  }
}

export const test = base.extend({
  home: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const home = await folderOf({});
      await use(home);
      await rm(home, { recursive: true, force: true, maxRetries: 3 });
    },
    { scope: "worker" },
  ],

  // A browser for each test, because the driver never lets go of the right button.
  page: async ({ home, display }, use) => {
    const { session, stop } = await startBrowser(home, display);
    const page = webDriverPage(session);
    await use(page);
    const errors = await page.errors().catch((error) => [error.message]);
    await send(session, undefined, "DELETE").finally(stop);
    expect(errors).toEqual([]);
  },

  // GTK's own input method composes one character from its number.
  ime: ({ page: { keyboard } }, use) =>
    use({
      compose: () => keyboard.press("Control+Shift+U"),
      commit: (text) =>
        text ? keyboard.type(`${text.codePointAt(0).toString(16)} `) : keyboard.press("Escape"),
    }),
});
