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

export const test = base.extend({
  webkit: [
    async ({ display }, use) => {
      const home = await folderOf({});
      const webkit = await startDriver(home, display);
      await use(webkit);
      webkit.stop();
      await rm(home, { recursive: true, force: true, maxRetries: 3 });
    },
    { scope: "worker", timeout: 120_000 },
  ],

  // A browser for each test, because the driver never lets go of the right button.
  page: async ({ webkit }, use) => {
    const { sessionId } = await send(`${webkit.address}/session`, {
      capabilities: {},
    });
    const session = `${webkit.address}/session/${sessionId}`;
    await send(`${session}/window/rect`, WINDOW);
    const page = webDriverPage(session);
    await use(page);
    const errors = await page.errors().catch((error) => [error.message]);
    await send(session, undefined, "DELETE");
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
