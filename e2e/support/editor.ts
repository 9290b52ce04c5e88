/** Ways to look at the styled page from a test. */
import type { Page } from "@playwright/test";

export const TAG_MODES = ["full-attributes", "full", "block", "inline", "partial", "none"];

export const setTagMode = (page: Page, mode) =>
  page.evaluate((mode) => window.tagwright.setTagMode(mode), mode);

export const select = (page: Page, anchor, head = anchor) =>
  page.evaluate(([anchor, head]) => window.tagwright.active.select(anchor, head), [anchor, head]);

export const selection = (page: Page) => page.evaluate(() => window.tagwright.active.selection);

export const content = (page: Page) =>
  page.evaluate(() => window.tagwright.active.controller.getContentCharSequence());

/** The content with `|` for each marker, and the caret or the selection marked. */
export async function marked(page: Page) {
  const text = (await content(page)).replaceAll("\0", "|");
  const { anchor, head } = await selection(page);
  const [from, to] = [Math.min(anchor, head), Math.max(anchor, head)];
  return text.slice(0, from) + (from === to ? "‸" : `⟦${text.slice(from, to)}⟧`) + text.slice(to);
}

export const caret = (page: Page) => page.locator(".tw-caret:visible");

/** The screen rectangle of the first drawn occurrence of some text. */
export function textRect(page: Page, text: string) {
  return page.evaluate((text) => {
    const walker = document.createTreeWalker(
      document.querySelector(".tw-content:not([hidden] *)"),
      NodeFilter.SHOW_TEXT,
    );
    while (walker.nextNode()) {
      const index = walker.currentNode.data.indexOf(text);
      if (index < 0) continue;
      const range = new Range();
      range.setStart(walker.currentNode, index);
      range.setEnd(walker.currentNode, index + text.length);
      const { left, right, top, bottom } = range.getBoundingClientRect();
      return { left, right, top, bottom, x: (left + right) / 2, y: (top + bottom) / 2 };
    }
    throw new Error(`"${text}" is not drawn.`);
  }, text);
}

/** Drives Chromium's input method as a keyboard for Chinese or a dead key would. */
export async function inputMethod(page: Page) {
  const session = await page.context().newCDPSession(page);
  return {
    compose: (text) =>
      session.send("Input.imeSetComposition", {
        text,
        selectionStart: text.length,
        selectionEnd: text.length,
      }),
    commit: (text) => session.send("Input.insertText", { text }),
  };
}

/** The text of each range that a CSS custom highlight paints. */
export const highlighted = (page: Page, name: string) =>
  page.evaluate(
    (name) =>
      [...(CSS.highlights.get(name) ?? [])].map(
        ({ startContainer, startOffset, endContainer, endOffset }) => {
          const range = new Range();
          range.setStart(startContainer, startOffset);
          range.setEnd(endContainer, endOffset);
          return range.toString();
        },
      ),
    name,
  );
