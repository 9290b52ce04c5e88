/** Prints an edition with Chromium. */
import { chromium } from "playwright-core";
import { type Edition, onePage } from "../../publish/index.ts";
import { causeOf, SetupError } from "../errors.ts";
import { findBrowser } from "./browser.ts";
import { findPages } from "./pdf-pages.ts";

export interface PdfOptions {
  readonly pageSize: string;
  readonly browser?: string;
  readonly onStep?: (step: string) => void;
}

/** A book is printed twice: the first printing says which page each heading and indexed place falls on. */
export async function printPdf(
  edition: Edition,
  { pageSize, browser: named, onStep }: PdfOptions,
): Promise<Uint8Array> {
  const executablePath = findBrowser(named, chromium.executablePath());
  const browser = await chromium.launch({ executablePath }).catch((error) => {
    throw new SetupError(`Cannot start ${executablePath}: ${causeOf(error).split("\n")[0]}`);
  });
  try {
    // The page has everything in it. It runs no script, and whatever it asks for is refused.
    const context = await browser.newContext({
      javaScriptEnabled: false,
      offline: true,
      serviceWorkers: "block",
    });
    await context.route("**/*", (route) => route.abort());
    const page = await context.newPage();
    const show = (pages?: ReadonlyMap<string, number>): Promise<void> =>
      page.setContent(onePage(edition, { size: pageSize, pages }), { timeout: 0 });
    let pages: ReadonlyMap<string, number> | undefined;
    if (edition.structure.isBook) {
      onStep?.("Finding the page numbers");
      await show();
      pages = await findPages(page);
    }
    onStep?.("Printing");
    await show(pages);
    return await page.pdf({ preferCSSPageSize: true, printBackground: true, tagged: true, outline: true });
  } finally {
    await browser.close();
  }
}
