import { BOOKS } from "./support/books.ts";
import { caret, selection, setTagMode, textRect } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";

/** The label of the first paragraph on the screen, and whether any part of the screen is undrawn. */
const screenState = (page) =>
  page.evaluate(async () => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const screen = document.querySelector(".tw-scroller").getBoundingClientRect();
    const isOnScreen = ({ top, bottom }) => bottom > screen.top && top < screen.bottom;
    const isBlank = [...document.querySelectorAll(".tw-gap")].some((gap) =>
      isOnScreen(gap.getBoundingClientRect()),
    );
    const walker = document.createTreeWalker(document.querySelector(".tw-content"), NodeFilter.SHOW_TEXT);
    const labels = [];
    while (walker.nextNode()) {
      for (const match of walker.currentNode.data.matchAll(/P\d+ /g)) {
        const range = new Range();
        range.setStart(walker.currentNode, match.index);
        range.setEnd(walker.currentNode, match.index + 1);
        if (isOnScreen(range.getBoundingClientRect())) labels.push(match[0]);
      }
    }
    return {
      isBlank,
      first: labels[0],
      last: labels.at(-1),
      elements: document.querySelectorAll(".tw-content *").length,
    };
  });

const scrollBy = (page, distance) =>
  page.locator(".tw-scroller").evaluate((scroller, by) => scroller.scrollBy(0, by), distance);

for (const [shape, make] of Object.entries(BOOKS)) {
  test(`a ${shape} book scrolls without a jump or a blank, and is edited at its far end`, async ({
    page,
    workbench,
  }) => {
    const source = make(shape === "nested" ? 10e6 : 1e6);
    await workbench.start({ "book.xml": source });
    await page
      .locator(".tw-scroller")
      .evaluate((scroller) => (scroller.scrollTop = scroller.scrollHeight / 2));
    // The long steps bring a gap onto the screen before it is filled.
    for (const distance of [...Array(10).fill(300), ...Array(14).fill(-300), ...Array(6).fill(-550)]) {
      const { isBlank, first, last, elements } = await screenState(page);
      expect(isBlank).toBe(false);
      expect(elements).toBeLessThan(2500);
      const label = distance > 0 ? last : first;
      const before = await textRect(page, label);
      await scrollBy(page, distance);
      await screenState(page);
      expect(Math.abs((await textRect(page, label)).top - (before.top - distance))).toBeLessThanOrEqual(1);
    }

    const lastLabel = source.match(/P\d+ /g).at(-1);
    await scrollBy(page, 1e8);
    expect(await screenState(page)).toMatchObject({ isBlank: false, last: lastLabel });
    await scrollBy(page, -1e8);
    expect(await screenState(page)).toMatchObject({ isBlank: false, first: "P0 " });

    await page.locator(".tw-content").focus();
    await page.keyboard.press("ControlOrMeta+End");
    await page.keyboard.type("!");
    await expect(caret(page)).toBeInViewport();
    expect(await workbench.save()).toBe(source.replace(/(<\/\w+>\s*)+$/, "!$&"));
  });
}

test("paging, switching tags and select-all work in the middle of a book", async ({ page, workbench }) => {
  await workbench.start({ "book.xml": BOOKS.nested(1e6) });
  await workbench.caretAfter("P2000 ");
  const start = await caret(page).boundingBox();
  const { head } = await selection(page);
  await setTagMode(page, "full-attributes");
  expect(Math.abs((await caret(page).boundingBox()).y - start.y)).toBeLessThanOrEqual(1);
  await setTagMode(page, "partial");

  for (let count = 0; count < 6; count++) await page.keyboard.press("PageDown");
  await expect(caret(page)).toBeInViewport();
  expect((await selection(page)).head).toBeGreaterThan(head + 4000);

  await scrollBy(page, 50_000);
  await screenState(page);
  await page.keyboard.type("x");
  await expect(caret(page)).toBeInViewport();

  const { first } = await screenState(page);
  await page.keyboard.press("ControlOrMeta+A");
  expect((await screenState(page)).first).toBe(first);
  await page.keyboard.type("Only");
  await expect(page.locator(".tw-content")).toHaveText("Only");
  await page.keyboard.press("ControlOrMeta+Z");
  expect((await screenState(page)).elements).toBeLessThan(2500);
});
