/** Playwright runs these tests, but drives only its own build of Firefox. Puppeteer drives the one that people install. */
import { expect } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { firefoxOnPath } from "../../../scripts/tools.js";
import { pressing, WINDOW } from "./common.ts";
import { test as base } from "./screen.ts";

/** Runs in Firefox's own window. Its text input processor is the door that real input methods come through. */
function inputMethodInChrome(text, commits) {
  const processor = (window.testInputMethod ??= Cc["@mozilla.org/text-input-processor;1"].createInstance(
    Ci.nsITextInputProcessor,
  ));
  processor.beginInputTransactionForTests(window);
  if (commits) return void processor.commitCompositionWith(text);
  processor.setPendingCompositionString(text);
  processor.appendClauseToPendingComposition(text.length, processor.ATTR_RAW_CLAUSE);
  processor.setCaretInPendingComposition(text.length);
  processor.flushPendingComposition();
}

async function inputMethodOf(browser, page) {
  const { result } = await browser.connection.send("browsingContext.getTree", { "moz:scope": "chrome" });
  const send = async (text, commits) => {
    const heard = await page.evaluateHandle(
      (type) => ({
        event: new Promise((resolve) =>
          addEventListener(type, () => setTimeout(resolve), { once: true, capture: true }),
        ),
      }),
      commits ? "compositionend" : "input",
    );
    const answer = await browser.connection.send("script.evaluate", {
      expression: `(${inputMethodInChrome})(${JSON.stringify(text)}, ${commits})`,
      target: { context: result.contexts[0].context },
      awaitPromise: false,
    });
    expect(answer.result.exceptionDetails?.text).toBeUndefined();
    await heard.evaluate(({ event }) => event);
  };
  return { compose: (text) => send(text, false), commit: (text) => send(text, true) };
}

export const test = base.extend({
  firefox: [
    async ({ display }, use) => {
      const browser = await puppeteer.launch({
        browser: "firefox",
        executablePath: firefoxOnPath(),
        headless: false,
        env: { ...process.env, ...display },
        args: ["--remote-allow-system-access"],
        defaultViewport: WINDOW,
        timeout: 100_000,
      });
      await use(browser);
      await browser.close();
    },
    { scope: "worker", timeout: 120_000 },
  ],

  page: async ({ firefox }, use) => {
    const page = await firefox.newPage();
    page.keyboard.press = pressing(page.keyboard);
    page.on("dialog", (dialog) => dialog.accept());
    await page.bringToFront();
    await use(page);
    await page.close();
  },

  ime: async ({ firefox, page }, use) => use(await inputMethodOf(firefox, page)),
});
