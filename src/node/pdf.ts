/** Prints a manuscript with Chromium. */
import { chromium } from "playwright-core";
import { type Manuscript, onePage } from "../publish/index.ts";
import { findBrowser } from "./browser.ts";
import { causeOf, SetupError } from "./errors.ts";
import { pagesOfDestinations } from "./pdf-pages.ts";

export interface PdfOptions {
  readonly pageSize: string;
  readonly browser?: string;
  readonly onStep?: (step: string) => void;
}

/** A book is printed twice: the first printing says which page each heading and indexed place falls on. */
export async function printPdf(
  manuscript: Manuscript,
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
    const print = async (pages?: ReadonlyMap<string, number>): Promise<Uint8Array> => {
      const isLast = pages !== undefined || !manuscript.structure.isBook;
      onStep?.(isLast ? "Printing" : "Finding the page numbers");
      await page.setContent(onePage(manuscript, { size: pageSize, pages }), { timeout: 0 });
      const pdf = await page.pdf({
        preferCSSPageSize: true,
        printBackground: true,
        tagged: isLast,
        outline: isLast,
      });
      return isLast ? pdf : print(pagesOfDestinations(pdf));
    };
    return await print();
  } finally {
    await browser.close();
  }
}
