/** What the drivers of the three browsers share, and how a test finds things without Playwright's locators. */
import { expect } from "@playwright/test";

export const WINDOW = { width: 1300, height: 800 };

/** Playwright's `press`, for a keyboard that knows only `down` and `up`. */
export const pressing = (keyboard) => async (chord: string) => {
  const keys = chord.replace("ControlOrMeta", process.platform === "darwin" ? "Meta" : "Control").split("+");
  const names = keys.map((key) => (key === "Space" ? " " : key.length === 1 ? key.toLowerCase() : key));
  for (const name of names) await keyboard.down(name);
  for (const name of names.reverse()) await keyboard.up(name);
};

/** Runs in the page. One that something covers, or that is still sliding in, has no point to click. */
function describeShown(selector) {
  return [...document.querySelectorAll(selector)]
    .filter((each) => each.checkVisibility())
    .map((each) => {
      const { left, top, width, height } = each.getClientRects()[0];
      const [x, y] = [left + width / 2, top + height / 2];
      const isMoving = document
        .getAnimations()
        .some(({ effect, playState }) => playState === "running" && effect.target?.contains(each));
      const point = !isMoving && each.contains(document.elementFromPoint(x, y)) ? { x, y } : undefined;
      return { name: each.ariaLabel ?? each.textContent, text: each.textContent, point };
    });
}

/** The texts of the elements that a selector finds and that are shown, to assert on until it holds. */
export const expectShown = (page, selector: string) =>
  expect.poll(async () => (await page.evaluate(describeShown, selector)).map(({ text }) => text), selector);

/** Waits for a shown element whose label or text starts with `name`, and gives its middle. */
async function pointOf(page, selector: string, name = "") {
  let point;
  const find = async () => {
    const shown = await page.evaluate(describeShown, selector);
    return (point = shown.find((each) => each.name.startsWith(name))?.point);
  };
  await expect.poll(find, `${selector} named "${name}"`).toBeDefined();
  return point;
}

export async function click(page, selector: string, name?: string, options?) {
  const { x, y } = await pointOf(page, selector, name);
  await page.mouse.click(x, y, options);
}
