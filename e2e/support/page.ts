import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test as base, expect, type Page } from "@playwright/test";
import { type Files, startServer, type TestServer } from "./server.ts";

export { expect };

/** The editor in a page, on a temporary project of its own. */
export class Workbench {
  server!: TestServer;

  constructor(readonly page: Page) {}

  /** Serves the files and opens one, by default the first, as a styled page with the shell around it. */
  async start(files: Files, path = Object.keys(files)[0], args: string[] = []) {
    await this.visit(files, path, args);
    await this.page.waitForFunction(
      () => window.tagwright?.active && !document.querySelector(".wb-first-page"),
    );
  }

  /** As `start`, but waits for no document, and opens none unless told. */
  async visit(files: Files, path?: string, args: string[] = []) {
    await this.server?.stop();
    this.server = await startServer(files, args);
    await this.page.goto(this.server.url + (path ? `&file=${encodeURIComponent(path)}` : ""));
  }

  async open(path: string) {
    await this.page.evaluate(async (path) => void (await window.tagwright.open(path)), path);
  }

  /** Puts the caret just after the first occurrence of some text in the front document. */
  async caretAfter(text: string) {
    // A tab comes to the front before its document has been read.
    await this.page.waitForFunction(() => window.tagwright.active);
    await this.page.evaluate((text) => {
      const doc = window.tagwright.active;
      const start = doc.controller.getContentCharSequence().indexOf(text);
      if (start < 0) throw new Error(`The document does not hold "${text}".`);
      doc.select(start + text.length);
    }, text);
  }

  /** The front document as it would be saved. */
  async xml() {
    await this.page.waitForFunction(() => window.tagwright.active);
    return this.page.evaluate(() => window.tagwright.active.toXml());
  }

  /** Saves with the keyboard, and returns the file's text from the disk. */
  async save() {
    const [response] = await Promise.all([
      this.page.waitForResponse((response) => response.request().method() === "PUT"),
      this.page.keyboard.press("ControlOrMeta+S"),
    ]);
    expect(response.ok()).toBe(true);
    return this.read(decodeURIComponent(new URL(response.url()).pathname.slice("/files/".length)));
  }

  async read(path: string) {
    return (await this.readBytes(path)).toString("utf8");
  }

  readBytes(path: string) {
    return readFile(this.pathOf(path));
  }

  pathOf(path: string) {
    return join(this.server.root, path);
  }
}

/** Gathers uncaught exceptions and logged errors. A failed request is for the test itself to judge. */
export function collectErrors(...pages: Page[]) {
  const errors: string[] = [];
  for (const page of pages) {
    page.on("pageerror", (error) => errors.push(error.stack ?? error.message));
    page.on("console", (message) => {
      const isFailedRequest = message.text().startsWith("Failed to load resource");
      if (message.type() === "error" && !isFailedRequest) errors.push(message.text());
    });
  }
  return errors;
}

/** Fails on any of those. */
export const test = base.extend<{ workbench: Workbench }>({
  workbench: async ({ page }, use) => {
    const errors = collectErrors(page);
    const workbench = new Workbench(page);
    await use(workbench);
    await workbench.server?.stop();
    expect(errors).toEqual([]);
  },
});
