import { ditaTopic } from "../test/support/documents.ts";
import { setTagMode, TAG_MODES, textRect } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";

const shownText = (locator) =>
  locator.locator("[data-text]").evaluateAll((all) => all.map((each) => each.dataset.text));

test("while typing, other blocks follow the text that their style or their content depends on", async ({
  page,
  workbench,
}) => {
  await workbench.start({
    "a.xml":
      '<?xml-stylesheet type="text/css" href="a.css"?><r><p>a</p><p/><next>b</next><echo/><plain>c</plain></r>',
    "a.css": `r, p, next, echo, plain { display: block }
      p:empty + next { font-weight: 700 }
      echo::before { content: oxy_xpath("string(../p[2])") }`,
  });
  const next = page.locator('[data-name="next"]');
  await expect(next).toHaveCSS("font-weight", "700");
  await workbench.caretAfter("a\0\0");
  await page.keyboard.type("xy");
  await expect(next).toHaveCSS("font-weight", "400");
  await expect(page.locator('[data-name="echo"] [data-text="xy"]')).toBeAttached();
});

test("each mode shows its own tags, and none changes the document or the caret", async ({
  page,
  workbench,
}) => {
  const source = ditaTopic('<p id="a">x<b id="c">y</b></p>');
  await workbench.start({ "a.dita": source });
  await workbench.caretAfter("y");
  const before = await page.evaluate(() => window.tagwright.active.selection);
  const paragraph = page.locator('[data-name="p"]');
  const seen = {};
  for (const mode of TAG_MODES) {
    await setTagMode(page, mode);
    seen[mode] = `${(await shownText(paragraph)).join("")} ${await paragraph.locator(".tw-marker").count()}`;
  }
  expect(seen).toEqual({
    "full-attributes": 'p id="a"b id="c"bp 0',
    full: "pbbp 0",
    block: "pp 2",
    inline: "bb 0",
    partial: " 2",
    none: " 0",
  });
  expect(await page.evaluate(() => window.tagwright.active.selection)).toEqual(before);
  expect(await workbench.xml()).toBe(source);
});

test("a tag reads left to right in text that does not", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": ditaTopic('<p xml:lang="he">שלום <b>עולם</b></p>') });
  await setTagMode(page, "full");
  const [start, end] = await page.locator('[data-name="b"] .tw-pill').all();
  const name = await end.locator("[data-text]").boundingBox();
  const [first, last] = [await start.boundingBox(), await end.boundingBox()];
  expect(last.x).toBeLessThan(first.x);
  // The slash is before the name, so only the padding is after it.
  expect(last.x + last.width - (name.x + name.width)).toBeCloseTo(5, 0);
});

test("tags do not change the height of a line", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": ditaTopic("<p>x<b>y</b></p>") });
  const heights = new Set();
  for (const mode of TAG_MODES) {
    await setTagMode(page, mode);
    heights.add((await page.locator('[data-name="p"]').boundingBox()).height);
  }
  expect(heights.size).toBe(1);
});

test("CALS spans and skipped columns line up, with and without tags", async ({ page, workbench }) => {
  const table = `<table><tgroup cols="3"><colspec colname="a"/><colspec colname="b"/><colspec colname="c"/><tbody>
    <row><entry namest="a" nameend="b">wide</entry><entry morerows="1">tall</entry></row>
    <!-- a comment -->
    <row><entry colname="b">second</entry></row>
    <row><entry morerows="x">one</entry><entry>two</entry><entry>three</entry></row></tbody></tgroup></table>`;
  await workbench.start({ "a.dita": ditaTopic(table) });
  for (const mode of ["none", "full"]) {
    await setTagMode(page, mode);
    const left = async (text) => Math.round((await textRect(page, text)).left);
    expect([await left("wide"), await left("second"), await left("tall")]).toEqual([
      await left("one"),
      await left("two"),
      await left("three"),
    ]);
  }
});

test("a document's own stylesheet styles it, counts in the model, and cannot reach the shell", async ({
  page,
  workbench,
}) => {
  await workbench.start({
    "a.xml":
      '<?xml-stylesheet href="a.css" type="text/css"?><r><s n="x">one</s><s>two</s><pic src="no.png"/></r>',
    "a.css": `r { counter-reset: s } s { display: block } s + s { color: rgb(1, 2, 3) } *, body, button { cursor: wait }
      s:before { counter-increment: s; content: counter(s, upper-roman) attr(n) } pic { content: attr(src, url) }`,
  });
  await setTagMode(page, "none");
  await expect(page.locator('[data-name="s"]').last()).toHaveCSS("color", "rgb(1, 2, 3)");
  expect((await shownText(page.locator('[data-name="s"]'))).join("")).toBe("IxII");
  await expect(page.locator(".tw-missing-image")).toHaveAttribute("data-text", "Image not found: no.png");
  await expect(page.locator("body")).not.toHaveCSS("cursor", "wait");
});

test("comments, instructions and entities are shown", async ({ page, workbench }) => {
  await workbench.start({
    "a.xml": '<!DOCTYPE para [<!ENTITY app "Kite">]><!--top--><para>&app; runs<?pi data?></para>',
  });
  await expect(page.locator(".tw-content")).toHaveText("topKite runsdata");
});

test("a problem is underlined with its reason, marked by the scrollbar, and goes when it is mended", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "a.dita": ditaTopic("<p>a</p><zed>b</zed>") });
  await expect(page.locator(".tw-content .tw-error")).toHaveAttribute("title", /zed is not allowed in body/);
  await page.locator(".tw-stripe-mark").click();
  await page.keyboard.press("ArrowRight");
  await page.evaluate(() => window.tagwright.active.run("element.rename", { name: "p" }));
  await expect(page.locator(".tw-content .tw-error, .tw-stripe-mark")).toHaveCount(0);
});

test("an image is shown at its scale, unless it has a width", async ({ page, workbench }) => {
  await workbench.start({
    "a.dita": ditaTopic(
      '<p><image href="a.svg" scale="25"/><image href="a.svg" scale="25" width="120"/></p>',
    ),
    "a.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100"/>',
  });
  const widths = () =>
    page.locator("img.tw-image").evaluateAll((all) => all.map((each) => each.getBoundingClientRect().width));
  await expect.poll(widths).toEqual([50, 120]);
});
