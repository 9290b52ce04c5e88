import { chromium } from "playwright-core";
import { expect, it } from "vitest";
import { findBrowser } from "../../src/node/publish/browser.ts";
import { findPages } from "../../src/node/publish/pdf-pages.ts";

it("a target is on the page of its first visible text, or where it stands if it has none", async () => {
  const browser = await chromium.launch({
    executablePath: findBrowser(undefined, chromium.executablePath()),
  });
  try {
    const page = await browser.newPage({ javaScriptEnabled: false });
    await page.setContent(`<style>@page { size: 400px 400px; margin: 0 }</style>
      <p><a href="#late">a</a> <a href="#empty">b</a> <a href="#gone">c</a><span id="empty"></span></p>
      <section id="late"><b hidden>x</b><div style="height: 500px"></div><h2>Late</h2></section>`);
    expect(Object.fromEntries(await findPages(page))).toEqual({ empty: 1, late: 2 });
  } finally {
    await browser.close();
  }
});
