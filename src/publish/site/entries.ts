/** The pages of a site as its navigation names and nests them. */
import { cached } from "../../base/index.ts";
import { labelHtml, labelOf } from "../navigation.ts";
import type { Page, Pages } from "../pages.ts";

export interface Entry {
  /** Its place in reading order. */
  readonly number: number;
  readonly html: string;
  readonly text: string;
}

export class Entries {
  private readonly entries = new Map<Page, Entry>();
  private readonly listed = new Map<Page, Page[]>();

  constructor(private readonly pages: Pages) {
    for (const [number, page] of pages.all.entries()) {
      const { division } = page;
      // A whole publication does not go by its first words.
      const [html, text] =
        page.parent || division.title ? [labelHtml(division), labelOf(division)] : ["", ""];
      this.entries.set(page, { number, html, text });
    }
  }

  of(page: Page): Entry {
    return this.entries.get(page)!;
  }

  /** The pages under one that is left out of the contents take its place. */
  listedAmong(pages: readonly Page[]): Page[] {
    return pages.flatMap((page) => (page.division.isListed ? page : this.listedUnder(page)));
  }

  listedUnder(page: Page): Page[] {
    return cached(this.listed, page, () => this.listedAmong(page.children));
  }

  /** From the home page down to a page, without those that are not listed. */
  trailOf(page: Page): Page[] {
    return page.parent ? [...this.trailOf(page.parent), ...(page.division.isListed ? [page] : [])] : [page];
  }

  /** The numbers of the pages that read differently than they did. Undefined if any has come, gone or moved. */
  changedSince(earlier: Entries): Set<number> | undefined {
    const { all } = this.pages;
    if (earlier.pages.all.length !== all.length) return undefined;
    const changed = new Set<number>();
    for (const [number, page] of all.entries()) {
      const old = earlier.pages.all[number]!;
      const isInPlace =
        old.path === page.path &&
        old.parent?.path === page.parent?.path &&
        old.division.isListed === page.division.isListed;
      if (!isInPlace) return undefined;
      const [before, now] = [earlier.of(old), this.of(page)];
      if (before.html !== now.html || before.text !== now.text || old.division.title !== page.division.title)
        changed.add(number);
    }
    return changed;
  }
}
