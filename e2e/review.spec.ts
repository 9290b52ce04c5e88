import type { Page } from "@playwright/test";
import { ditaTopic } from "../test/support/documents.ts";
import { caret, content, inputMethod, marked, select, setTagMode } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";
import { write } from "./support/writing.ts";

const TRACK = "{ControlOrMeta+Alt+Shift+T}";
const SEND = "{ControlOrMeta+Enter}";

const who = (author) => `author="${author}" timestamp="20260114T093005+0100"`;
const inserted = (author, xml) => `<?oxy_insert_start ${who(author)}?>${xml}<?oxy_insert_end?>`;
const deleted = (author, xml) =>
  `<?oxy_delete ${who(author)} content="${xml.replaceAll("<", "&lt;").replaceAll(">", "&gt;")}"?>`;
const commented = (author, text, xml) =>
  `<?oxy_comment_start ${who(author)} comment="${text}"?>${xml}<?oxy_comment_end?>`;

const callouts = (page: Page) => page.getByRole("complementary", { name: "Callouts" }).getByRole("article");
const panel = (page: Page) => page.getByRole("region", { name: "Review" });
const struckText = (page: Page) =>
  page
    .locator(".tw-deleted [data-text]:not(.tw-pill *)")
    .evaluateAll((all) => all.map((each) => each.dataset.text));

async function selectText(page: Page, text) {
  const start = (await content(page)).indexOf(text);
  await select(page, start, start + text.length);
}

async function choose(page: Page, ...labels) {
  await page.getByRole("toolbar").getByRole("button", { name: "Review", exact: true }).click();
  for (const name of labels) await page.getByRole("menuitem", { name }).click();
}

async function becomeAuthor(page: Page, name) {
  await choose(page, "Change your name");
  await page.getByRole("textbox", { name: "Name on your changes" }).fill(name);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog")).toHaveCount(0);
}

test("a part of a deletion is selected and rejected", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": ditaTopic(`<p>Fly${deleted("Ada", " very high")}.</p>`) });
  await workbench.caretAfter("Fly");
  await write(page, "{ControlOrMeta+Alt+Shift+D}");
  await expect(page.getByRole("textbox", { name: "Select some" })).toBeFocused();
  await write(page, `{End}${"{Shift+ArrowLeft}".repeat(5)}{Tab}{Enter}`);
  await expect.poll(() => struckText(page)).toEqual([" very"]);
  expect(await workbench.xml()).toContain(`<p>Fly${deleted("Ada", " very")} high.</p>`);
});

test("one author edits and comments; a second replies, resolves, accepts and rejects", async ({
  page,
  workbench,
}) => {
  await workbench.start({
    "a.dita": ditaTopic("<p>Find a steady wind.</p><p>Hold the bridle. Never run.</p>"),
  });
  await becomeAuthor(page, "Ada");
  await selectText(page, "steady");
  await write(page, `${TRACK}gentle`);
  await workbench.caretAfter("Never run.");
  await write(page, "{Backspace}".repeat(" Never run.".length));
  await selectText(page, "Hold");
  await write(page, "{ControlOrMeta+B}");
  await selectText(page, "bridle");
  await write(page, `{ControlOrMeta+Alt+M}Is <it> clear?>${SEND}`);
  await write(page, `{ControlOrMeta+Alt+Shift+E}{Enter}Say so.${SEND}`);
  await selectText(page, "wind");
  await write(page, "{ControlOrMeta+Alt+Y}{ControlOrMeta+Alt+Shift+K}");
  await expect(callouts(page)).toHaveText([
    /Replaced steady with gentle/,
    /Tagged as b Hold/,
    /Is <it> clear\?>\sSay so\./,
    /Deleted\s+Never run\./,
  ]);
  await expect(page.locator(".tw-inserted")).toHaveAttribute("title", /^Inserted by Ada, .*\d/);
  await workbench.save();

  await page.reload();
  await expect(page.getByRole("button", { name: "Tracking as Ada" })).toBeVisible();
  expect(await struckText(page)).toEqual(["steady", " Never run."]);
  await becomeAuthor(page, "Ben");
  const comment = callouts(page).filter({ hasText: "Say so." });
  await comment.click();
  await expect(comment.getByRole("button", { name: "Edit" })).toHaveCount(0);
  await comment.getByRole("button", { name: "Reply" }).click();
  await write(page, `It is.${SEND}`);
  await expect(comment).toContainText(/Ben.*It is\./);
  await comment.getByRole("button", { name: "Mark as done" }).click();
  await expect(comment.getByRole("button", { name: "Reopen" })).toBeVisible();

  // The parts of the replacement go together, and come back in one undo step.
  await select(page, 0);
  await write(page, "{ControlOrMeta+F8}{ControlOrMeta+Alt+X}");
  expect(await content(page)).toContain("a steady wind");
  await write(page, "{ControlOrMeta+Z}{ControlOrMeta+Alt+A}");
  await page.locator(".tw-deleted [data-text]").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Reject change" }).click();

  await write(page, "{ControlOrMeta+Alt+Shift+V}tagged");
  const listed = panel(page).getByRole("article");
  await expect(listed).toHaveText([/Tagged as b/]);
  await listed.hover();
  await listed.getByRole("button", { name: "Accept" }).click();
  await expect(panel(page)).toContainText("0 of 2");

  const saved = await workbench.save();
  expect(saved.replace(/\n?<\?oxy_[^>]*\?>/g, "")).toBe(
    ditaTopic("<p>Find a gentle wind.</p><p><b>Hold</b> the bridle. Never run.</p>"),
  );
  const marks = await page.evaluate(() => window.tagwright.active.review.list().map((mark) => mark.toJSON()));
  expect(marks.sort((a, b) => a.author.localeCompare(b.author))).toMatchObject([
    { kind: "highlight", text: "wind", color: "255,255,0" },
    { author: "Ada", comment: "Is <it> clear?>\nSay so.", text: "bridle", done: true },
    { author: "Ben", comment: "It is.", done: true },
  ]);
});

test("an input method and the caret work beside changes", async ({ page, workbench }) => {
  const source = ditaTopic(`<p><ph></ph></p><p>ab${deleted("B", "old")}${inserted("B", "cd")}</p><zed/>`);
  await workbench.start({ "a.dita": source });
  await write(page, TRACK);
  const ime = await inputMethod(page);
  const original = await content(page);
  const inEmpty = await page.evaluate(() =>
    window.tagwright.active.controller.findNodesByXPath("//ph")[0].getEndOffset(),
  );
  const atDeletion = original.indexOf("cd");
  for (const mode of ["full", "none"]) {
    await setTagMode(page, mode);
    for (const offset of [inEmpty, atDeletion, atDeletion + 1]) {
      await select(page, offset);
      // Sets off a validation, whose result then arrives during the composition.
      await write(page, "x{ControlOrMeta+Z}");
      await ime.compose("ni");
      await page.waitForFunction(() => window.tagwright.active.validation.isCurrent);
      await ime.commit("你");
      const expected = `${original.slice(0, offset)}你${original.slice(offset)}`;
      expect(await content(page)).toBe(expected);
      await expect(page.locator(".tw-content")).toHaveText(expected.replaceAll("\0", ""));
      expect(await workbench.xml()).toMatch(/<\?oxy_insert_start [^>]*\?>你<\?oxy_insert_end\?>/);
      await write(page, "{ControlOrMeta+Z}");
      expect(await workbench.xml()).toBe(source);
    }
  }

  await page.locator(".tw-deleted [data-text]").click();
  expect(await marked(page)).toContain("ab‸cd");
  await write(page, "{Backspace}");
  expect(await struckText(page)).toEqual(["b", "old"]);
  const distanceFromCaret = (selector) =>
    caret(page).evaluate(
      (dom, selector) =>
        Math.abs(dom.getBoundingClientRect().x - document.querySelector(selector).getBoundingClientRect().x),
      selector,
    );
  expect(await distanceFromCaret(".tw-deleted [data-text]")).toBeLessThan(3);
  await write(page, "{ArrowRight}{ArrowLeft}");
  expect(await distanceFromCaret(".tw-inserted")).toBeLessThan(3);
});

test("deleted rows and cells keep their places, in each view", async ({ page, workbench }) => {
  const row = (...cells) => `<row>${cells.map((text) => `<entry>${text}</entry>`).join("")}</row>`;
  const source = ditaTopic(
    '<table><tgroup cols="3"><colspec colname="a"/><colspec colname="b"/><colspec colname="c"/>' +
      '<thead><row><entry namest="a" nameend="c">Head</entry></row></thead>' +
      '<tbody><row><entry morerows="2">A1</entry><entry>B1</entry><entry>C1</entry></row>' +
      `${row("B2", "C2")}${row("B3", "C3")}${row("A4", "B4", "C4")}</tbody></tgroup></table>`,
  );
  await workbench.start({ "a.dita": source });
  /** Each cell's text with the edges that it has, counted among those of all the cells. */
  const grid = () =>
    page.locator("td:visible").evaluateAll((cells) => {
      const rects = cells.map((cell) => cell.getBoundingClientRect());
      const rank = (side, rect) =>
        new Set(rects.map((each) => Math.round(each[side])).filter((edge) => edge < Math.round(rect[side])))
          .size;
      return cells.map((cell, index) => [
        cell.textContent || cell.querySelector("[data-text]")?.dataset.text,
        ...["left", "right", "top", "bottom"].map((side) => rank(side, rects[index])),
      ]);
    });
  const before = await grid();
  await write(page, TRACK);
  for (const [author, text, action] of [
    ["Ada", "B2", "table.deleteRow"],
    ["Ben", "B4", "table.deleteColumn"],
  ]) {
    await workbench.caretAfter(text);
    await page.evaluate(
      ([author, action]) => Object.assign(window.tagwright.active, { author }).run(action),
      [author, action],
    );
  }
  await expect(callouts(page)).toHaveText([/Deleted table cells B1 · B3 · B4/, /Deleted table row B2 · C2/]);
  expect(await grid()).toEqual(before);

  await choose(page, "Show only those by", "Ada");
  await expect(callouts(page)).toHaveCount(1);
  expect(await struckText(page)).toEqual(["B2", "C2"]);
  await choose(page, "Show the final text");
  await expect(page.locator("td")).toHaveText(["Head", "A1", "C1", "C3", "A4", "C4"]);
  const pending = await workbench.xml();
  await choose(page, "Show the original text");
  await expect.poll(grid).toEqual(before);
  await page.locator("td:visible").last().click();
  await write(page, "x");
  await expect(page.getByText("The original text cannot be edited")).toBeVisible();
  expect(await workbench.xml()).toBe(pending);
  await write(page, "{ControlOrMeta+Alt+V}{ControlOrMeta+Alt+Shift+X}");
  expect(await workbench.xml()).toBe(source);

  // A cell that was joined into its neighbour leaves no column behind.
  await workbench.caretAfter("B3");
  await page.evaluate(() => window.tagwright.active.run("table.joinCellBelow"));
  await expect(callouts(page)).toHaveText([/Joined table cells/]);
  const joined = await grid();
  await write(page, "{ControlOrMeta+Alt+Shift+A}");
  expect(await grid()).toEqual(joined);
});

test("callouts never overlap, faults are named, and the panel draws only what is in sight", async ({
  page,
  workbench,
}) => {
  const paragraph = (number) =>
    `<p>P${number} rises in ${commented("Ada", `Why ${number}?`, "wind")} on ${inserted("Ben", "a line")} ${deleted("Cy", "at")} an angle.</p>`;
  const paragraphs = (count) => Array.from({ length: count }, (_, number) => paragraph(number)).join("");
  await workbench.start({
    "few.dita": ditaTopic(paragraphs(10)),
    "many.dita": ditaTopic(paragraphs(2500)),
    "bad.dita": ditaTopic(`<p>a${deleted("Cy", "<b>")}<?oxy_insert_start ${who("Ben")}?>b</p>`),
  });
  const overlaps = () =>
    page.locator(".review-slot:visible").evaluateAll((slots) => {
      const rects = slots.map((slot) => slot.getBoundingClientRect());
      return rects.filter(({ top }, index) => index > 0 && top < rects[index - 1].bottom).length;
    });
  await expect(callouts(page)).toHaveCount(30);
  expect(await overlaps()).toBe(0);
  await workbench.caretAfter("P5 rises in wi");
  await write(page, "{ControlOrMeta+Alt+Shift+M}One{Enter}Two{Enter}Three");
  const replying = callouts(page).filter({ has: page.getByRole("textbox") });
  await expect(replying).toContainText("Why 5?");
  await expect.poll(overlaps).toBe(0);
  await write(page, "{Escape}");

  await page.setViewportSize({ width: 1024, height: 768 });
  await expect(page.locator(".review-chip")).toHaveCount(30);
  expect((await page.locator(".tw-content").boundingBox()).width).toBeGreaterThan(360);
  await page.getByRole("button", { name: "Comment by Ada" }).nth(2).click();
  await expect(callouts(page)).toHaveText([/Why 2\?/]);

  await workbench.open("many.dita");
  await write(page, "{ControlOrMeta+Alt+Shift+V}");
  await expect(panel(page)).toContainText("7,500 in all");
  await workbench.caretAfter("P2000 rises in wi");
  const current = panel(page).locator("[aria-current]");
  await expect(current).toContainText("Why 2000?");
  await expect(current).toBeInViewport();
  expect(await panel(page).getByRole("article").count()).toBeLessThan(30);

  await workbench.open("bad.dita");
  await expect(panel(page).getByRole("article")).toHaveText([/not well-formed XML/, /never closed/]);
  await expect(page.locator(".tw-faulty:not([hidden] *)")).toHaveCount(2);
});

test("the panel keeps up with held undo, quick decisions, and Accept All in the original view", async ({
  page,
  workbench,
}) => {
  const body = Array.from({ length: 12 }, (_, index) => `<p>${inserted("Ada", `word${index}`)}.</p>`).join(
    "",
  );
  await workbench.start({ "a.dita": ditaTopic(body) });
  await write(page, "{ControlOrMeta+Alt+Shift+V}");
  const rows = panel(page).getByRole("status");
  await expect(rows).toHaveText("12 in all");
  await write(page, "{ArrowDown}{ControlOrMeta+Alt+X}".repeat(8));
  await expect(rows).toHaveText("4 in all");
  await workbench.caretAfter("word11");
  await page.evaluate(() => document.querySelector<HTMLElement>(".tw-content").focus());
  await write(page, `${TRACK}${"x{ArrowUp}".repeat(6)}${"{ControlOrMeta+Z}".repeat(14)}`);
  await expect(rows).toHaveText("12 in all");
  await write(page, "{ControlOrMeta+Alt+V}{ControlOrMeta+Alt+V}");
  await expect(page.locator(".review-original")).toBeVisible();
  await write(page, "{ControlOrMeta+Alt+Shift+A}");
  await expect(panel(page)).toContainText("No changes or comments.");
  await expect(page.locator(".wb-crash")).toHaveCount(0);
});

test("a decision that takes another along asks first, and a join leaves the other's change listed", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "a.dita": ditaTopic("<p>One.</p><p>Take 10 mg.</p>") });
  await becomeAuthor(page, "Ada");
  await selectText(page, "10");
  await write(page, `${TRACK}500`);
  await becomeAuthor(page, "Ben");
  await write(page, "{Home}{Backspace}");
  await expect(callouts(page)).toContainText([/Ben.*Joined p/, /Ada.*Replaced 10 with 500/]);
  await selectText(page, "500");
  await write(page, "700");
  const pending = await workbench.xml();
  const reject = () =>
    callouts(page).filter({ hasText: "10 with 500" }).getByRole("button", { name: "Reject" }).click();
  await callouts(page).filter({ hasText: "10 with 500" }).hover();
  await reject();
  await expect(page.getByRole("alertdialog")).toContainText("Ben: Replaced 500 with 700");
  await page.keyboard.press("Escape");
  expect(await workbench.xml()).toBe(pending);
  await callouts(page).filter({ hasText: "10 with 500" }).hover();
  await reject();
  await page.getByRole("button", { name: "Reject them together" }).click();
  await expect(callouts(page)).toHaveCount(1);
  expect(await content(page)).toContain("One.Take 10 mg.");
});

test("what is typed in the source while tracking is on is saved as tracked changes", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "a.dita": ditaTopic("<p>Fly high.</p>") });
  await workbench.caretAfter("Fly ");
  await write(page, `${TRACK}{ControlOrMeta+E}`);
  await expect(page.locator(".cm-content")).toBeFocused();
  await write(page, "very ");
  expect(await workbench.save()).toMatch(/Fly <\?oxy_insert_start [^>]*>very <\?oxy_insert_end\?>high/);
  await write(page, "far {ControlOrMeta+E}");
  await expect(callouts(page)).toContainText([/Inserted very far/]);
});

test("closing a tab asks about an unsent comment", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": ditaTopic("<p>Fly high.</p>") });
  await selectText(page, "high");
  await write(page, "{ControlOrMeta+Alt+M}How high?");
  await page.getByTitle("Close a.dita").click();
  await expect(page.getByRole("alertdialog")).toContainText("How high?");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("textbox", { name: "Comment" })).toHaveValue("How high?");
});
