/**
 * One `test` for each engine, with the fixtures `page`, `workbench` and `ime`. Each `page` has `goto`, `evaluate`,
 * `waitForFunction`, `keyboard` and Puppeteer's `mouse`. Only Chromium's has locators.
 */
import { canRunFirefox, canRunWebKit } from "../../../scripts/tools.js";
import { inputMethod } from "../editor.ts";
import { test } from "../page.ts";
import { WINDOW } from "./common.ts";
import { test as Firefox } from "./firefox.ts";
import { test as WebKit } from "./webkit.ts";

export { click, expectShown } from "./common.ts";

const Chromium = test.extend({
  viewport: WINDOW,
  page: async ({ page }, use) => {
    const [click, wheel] = [page.mouse.click.bind(page.mouse), page.mouse.wheel.bind(page.mouse)];
    page.mouse.click = (x, y, { button, count } = {}) => click(x, y, { button, clickCount: count });
    page.mouse.wheel = ({ deltaY }) => wheel(0, deltaY);
    page.on("dialog", (dialog) => dialog.accept());
    await use(page);
  },
  ime: async ({ page }, use) => use(await inputMethod(page)),
});

export const BROWSERS = [
  { name: "Chromium", test: Chromium, isInstalled: true },
  { name: "Firefox", test: Firefox, isInstalled: canRunFirefox() },
  { name: "WebKit", test: WebKit, isInstalled: canRunWebKit() },
];
