import { ditaTopic } from "../test/support/documents.ts";
import { caret, marked } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";
import { button, tab, unsavedMark } from "./support/shell.ts";

const warnsOnLeaving = (page) =>
  page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));

test("files open from the tree, and each tab keeps its caret and its scroll position", async ({
  page,
  workbench,
}) => {
  await workbench.visit({
    "guide/long.dita": ditaTopic(`${"<p>line</p>".repeat(80)}<p>far <b>down</b></p>`),
    "short.dita": ditaTopic("<p>a</p>"),
  });
  await expect(page.getByRole("heading", { name: "Welcome to Tagwright" })).toBeVisible();
  await page.getByRole("treeitem", { name: "guide" }).click();
  await page.getByRole("treeitem", { name: "long.dita" }).dblclick();
  await expect(page.getByRole("textbox", { name: "Document" })).toBeFocused();
  await workbench.caretAfter("down");
  const crumbs = page.getByRole("navigation", { name: "Breadcrumb" }).getByRole("button");
  await expect(crumbs).toHaveText(["topic", "body", "p", "b"]);
  const place = await caret(page).boundingBox();

  await workbench.open("short.dita");
  await tab(page, "long.dita").click();
  await expect.poll(() => caret(page).boundingBox()).toEqual(place);
  await page.keyboard.type("!");
  await crumbs.nth(2).click();
  expect(await marked(page)).toContain("⟦|far |down!||⟧");

  await page.keyboard.press("ControlOrMeta+Shift+Digit2");
  await button(page, /Full Tags/).click();
  await page.getByRole("menuitemradio", { name: "No Tags" }).click();
  await expect(page.locator(".tw-pill:visible")).toHaveCount(0);
  await expect(page.getByRole("textbox", { name: "Document" })).toBeFocused();
});

test("opening uses the answers that it asked for early, and takes keys at once", async ({
  page,
  workbench,
}) => {
  const urls = [];
  page.on("request", (request) => urls.push(request.url()));
  await page.addInitScript(() => {
    // Looks between every two tasks for the first moment at which the document is offered.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      if (window.tagwright?.active) window.focusedFirst = document.activeElement.ariaLabel;
      else port2.postMessage(null);
    };
    port2.postMessage(null);
  });
  await workbench.start({ "plain.xml": "<a>b</a>" });
  await expect.poll(() => page.evaluate(() => window.focusedFirst)).toBe("Document");
  await page.keyboard.type("x");
  expect(await workbench.xml()).toBe("<a>xb</a>");
  for (const part of ["/files/plain.xml", "/api/project", "installed-frameworks"])
    expect(urls.filter((url) => url.includes(part))).toHaveLength(1);
});

test("unsaved work is marked, and closing it asks first", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": ditaTopic("<p>a</p>") });
  await workbench.caretAfter("a");
  await page.keyboard.type("b");
  await expect(unsavedMark(page)).toBeVisible();
  expect(await warnsOnLeaving(page)).toBe(true);
  await page.keyboard.press("ControlOrMeta+Z");
  await expect(unsavedMark(page)).toBeHidden();
  expect(await warnsOnLeaving(page)).toBe(false);

  const close = () => tab(page, "a.dita").click({ button: "middle" });
  await page.keyboard.type("c");
  await close();
  await button(page, "Cancel").click();
  await expect(page.getByRole("textbox", { name: "Document" })).toBeFocused();
  await page.keyboard.type("d");
  await close();
  await page.getByRole("alertdialog").getByRole("button", { name: "Save" }).click();
  await expect(tab(page, "a.dita")).toHaveCount(0);
  await expect.poll(() => workbench.read("a.dita")).toBe(ditaTopic("<p>acd</p>"));

  await workbench.open("a.dita");
  await page.keyboard.type("e");
  await close();
  await button(page, "Discard changes").click();
  await expect(page.getByRole("heading", { name: "Welcome to Tagwright" })).toBeVisible();
  expect(await workbench.read("a.dita")).toBe(ditaTopic("<p>acd</p>"));
});

test("an ill-formed file names line, column and cause, and is mended as source", async ({
  page,
  workbench,
}) => {
  await workbench.visit({
    "blank.xml": '\n<?xml version="1.0"?><a/>',
    "unclosed.xml": "<a>\n<b>\n</a>",
    "ampersand.xml": "<a>\r\n  salt & pepper</a>\r\n",
  });
  const banner = page.getByRole("alert", { name: "Well-formedness" });
  await workbench.open("blank.xml");
  await expect(banner).toContainText(/Line 2, column 1:.*declaration/);
  await workbench.open("unclosed.xml");
  await expect(banner).toContainText(/Line 3, column 1:.*<b>/);
  await workbench.open("ampersand.xml");
  await expect(banner).toContainText(/Line 2, column 8:.*&amp;/);

  await page.keyboard.press("ArrowRight");
  await page.keyboard.type("amp;");
  await expect(banner).toBeHidden();
  await button(page, "Show the styled page").click();
  await expect(page.locator(".tw-content")).toHaveText("salt & pepper");
  await expect(unsavedMark(page)).toBeVisible();
  expect(await workbench.save()).toBe("<a>\r\n  salt &amp; pepper</a>\r\n");
});

test("a wrong encoding is named, and the file reopens in the right one", async ({ page, workbench }) => {
  const source = (text) => Buffer.from(`<?xml version="1.0" encoding="UTF-8"?><a>${text}</a>`, "latin1");
  await workbench.visit({ "a.xml": source("caf\xe9 \x80") }, "a.xml");
  await expect(page.getByRole("alert")).toContainText("UTF-8");
  await button(page, "Reopen as windows-1252").click();
  await expect(page.locator(".tw-content")).toHaveText("café €");
  await workbench.caretAfter("€");
  await page.keyboard.type("5");
  await workbench.save();
  expect(await workbench.readBytes("a.xml")).toEqual(source("caf\xe9 \x805"));
});

test("what is missing is a notice, and the document still edits and saves", async ({ page, workbench }) => {
  const source = `<?xml-stylesheet href="gone.css" type="text/css"?>
<!DOCTYPE r SYSTEM "gone.dtd" [<!ENTITY part SYSTEM "gone.ent">]><r>word &part;</r>`;
  await workbench.start({
    "a.xml": source,
    "image.dita": ditaTopic('<image href="gone.png"/>'),
    "plain.xml": "<r><s>a</s></r>",
  });
  const notices = page.getByRole("status", { name: "Notices" });
  for (const name of ["gone.css", "gone.dtd", "gone.ent"]) await expect(notices).toContainText(name);
  await workbench.caretAfter("word");
  await page.keyboard.type("s");
  expect(await workbench.save()).toBe(source.replace("word", "words"));
  await button(page, "Dismiss").click();
  await expect(notices).toBeHidden();

  await workbench.open("image.dita");
  await expect(notices).toContainText("gone.png");
  await workbench.open("plain.xml");
  await expect(notices).toContainText("no stylesheet");
  await expect(button(page, /Full Tags/)).toBeVisible();
  await expect(page.locator(".tw-pill:visible")).toHaveCount(4);
});

test("neither a banner nor a sidebar moves the text", async ({ page, workbench }) => {
  const filler = `<p>${"kite ".repeat(60)}</p>`.repeat(30);
  await workbench.start({ "a.dita": ditaTopic(`<image href="gone.png"/>${filler}<p>here</p>${filler}`) });
  await expect(button(page, "Dismiss")).toBeVisible();
  await workbench.caretAfter("here");
  const { y } = await caret(page).boundingBox();
  const drift = async () => Math.abs((await caret(page).boundingBox()).y - y);
  await button(page, "Dismiss").click();
  await expect.poll(drift).toBeLessThanOrEqual(1);
  await button(page, "Hide the left sidebar").click();
  await expect.poll(drift).toBeLessThan(60);
});

test("a document past a limit is refused by the limit's name", async ({ page, workbench }) => {
  await workbench.visit({ "deep.xml": "<a>".repeat(501) + "</a>".repeat(501) }, "deep.xml");
  await expect(page.getByRole("alert")).toContainText(/500/);
});

test("a closed document is let go", async ({ page, workbench }) => {
  // Waiting with `start` would leave the test itself a handle on the document.
  await workbench.visit({ "a.dita": ditaTopic("<p>a</p>") }, "a.dita");
  await expect(page.getByRole("button", { name: "Bold" })).toBeVisible();
  await page.evaluate(() => void (window.closedDocument = new WeakRef(window.tagwright.active)));
  await page.locator(".wb-tab-close").click();
  await expect
    .poll(async () => {
      await page.requestGC();
      return page.evaluate(() => window.closedDocument.deref() === undefined);
    })
    .toBe(true);
});
