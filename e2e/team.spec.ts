import { devices, expect, test } from "@playwright/test";
import { expectAccessible } from "./support/axe.ts";
import { startTeam } from "./support/team.ts";

const topic = (id, title, body) => `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">
<topic id="${id}">
  <title>${title}</title>
  <body>
    ${body}
  </body>
</topic>
`;

const FILES = {
  "guide.ditamap": `<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd">
<map>
  <title>Kettle guide</title>
  <keydef keys="product"><topicmeta><keywords><keyword>Brisk 200</keyword></keywords></topicmeta></keydef>
  <topicref href="start.dita"><topicref href="descale.dita"/></topicref>
</map>`,
  "start.dita": topic(
    "start",
    "Getting started",
    `<p>Fill the <keyword keyref="product"/> to the <b>mark</b>. See <xref href="prices.dita"/>.</p>
    <note conref="notes.dita#notes/hot"/>
    <p>Wait two minutes</p>`,
  ),
  "descale.dita": topic("descale", "Descaling", "<p>Use vinegar</p>"),
  "notes.dita": topic("notes", "Notes", '<note id="hot" type="caution">The lid gets hot.</note>'),
  "prices.dita": topic("prices", "Secret prices", "<p>Ten.</p>"),
};

test("an expert reviews by link on a phone, and the writer finds it all in one list", async ({
  browser,
  page,
}) => {
  const team = await startTeam(FILES);
  const phone = await (await browser.newContext(devices["Pixel 7"])).newPage();
  const errors = [];
  for (const each of [page, phone]) each.on("pageerror", (error) => errors.push(error.stack));
  try {
    await page.goto(`${(await team.invite({ name: "Ada Writer", role: "admin" })).url}&file=guide.ditamap`);
    await page.waitForFunction(() => window.tagwright?.active);
    const choose = async (name) => {
      await page.getByRole("button", { name: "Team", exact: true }).click();
      await page.getByRole("menuitem", { name }).click();
    };
    await choose("Share this file for review");
    await page.getByRole("textbox", { name: "Name" }).fill("Rita");
    await page.keyboard.press("Enter");
    const link = await page.getByLabel("The link for Rita").inputValue();
    await expect(page.getByRole("row", { name: /Rita/ })).toContainText("guide.ditamap");
    await page.getByRole("button", { name: "Close", exact: true }).click();

    await phone.goto(link);
    const text = phone.locator(".tw-content");
    await expect(text).toContainText("The lid gets hot.");
    await expect(phone.getByRole("heading", { name: "Kettle guide" })).toBeVisible();
    await expect(phone.locator(".tw-keyed-text")).toBeVisible();
    expect(await text.ariaSnapshot()).toContain("Brisk 200");
    expect(phone.url()).not.toContain("token");
    await expect(phone.locator(".tw-pill:visible, .wb-pane, .wb-tabs, .wb-banner")).toHaveCount(0);
    expect(await phone.content()).not.toContain("Secret prices");
    expect(await phone.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);

    await text.getByText("Wait two minutes").tap();
    await phone.getByRole("button", { name: "Comment", exact: true }).tap();
    await phone.getByRole("textbox", { name: "Comment" }).fill("@Ada it takes three.");
    await phone.locator(".review-form").getByRole("button", { name: "Comment" }).tap();
    await expect
      .poll(() => team.read("start.dita"))
      .toMatch(/oxy_comment_start author="Rita".*it takes three/);

    await phone.getByRole("button", { name: "Contents" }).tap();
    const contents = phone.getByRole("navigation", { name: "Contents" }).getByRole("button");
    await expect(contents).toHaveText(["Getting started", "Descaling"]);
    await contents.last().tap();
    await text.getByText("Use vinegar").tap();
    await phone.keyboard.press("End");
    await phone.keyboard.type(" or lemon");
    await expect
      .poll(() => team.read("descale.dita"))
      .toMatch(/vinegar<\?oxy_insert_start author="Rita"[^>]*> or lemon<\?oxy_insert_end/);
    await phone.getByRole("button", { name: "Change by Rita" }).tap();
    await expect(phone.getByRole("article", { name: "Change by Rita" })).toBeVisible();
    await expect(phone.getByRole("button", { name: "Accept" })).toHaveCount(0);
    await expectAccessible(phone, ".review-page");

    await choose("Show the Comments panel");
    const rows = page.getByRole("list", { name: "Open comments and changes" }).getByRole("button");
    await expect(rows).toHaveText([
      /Rita@Ada it takes three\.Mentions youNewstart\.dita/,
      /RitaInserted\s+or lemonNewdescale\.dita/,
    ]);
    await rows.first().click();
    await expect(page.getByRole("button", { name: "New 1" })).toBeVisible();
    await page.getByRole("button", { name: "Reply…" }).click();
    await page.getByRole("textbox", { name: "Reply" }).fill("Thanks, will fix.");
    await page.keyboard.press("ControlOrMeta+Enter");
    await expect(rows.first()).toContainText("Thanks, will fix.");
    await phone.getByRole("button", { name: "Previous" }).tap();
    await phone.getByRole("button", { name: "Comment by Rita" }).tap();
    await expect(phone.getByText("Thanks, will fix.")).toBeInViewport({ ratio: 1 });
    expect(await phone.locator(".tw-scroller").evaluate((dom) => dom.scrollWidth - dom.clientWidth)).toBe(0);

    await rows.last().click();
    await expect(page.locator(".tw-content:visible")).toContainText("or lemon");
    await choose("Versions of this file");
    await expect(page.getByRole("option").filter({ hasText: /Rita|first opened/ })).toHaveText([
      /^Rita/,
      /^As it was first opened/,
    ]);
    await page.getByRole("option", { name: /first opened/ }).click();
    await page.getByRole("button", { name: "Restore this version" }).click();
    await expect(rows).toHaveCount(1);
    expect(team.read("descale.dita")).toBe(FILES["descale.dita"]);

    await choose("People and links");
    await page.getByRole("button", { name: "Revoke Rita" }).click();
    await page.getByRole("button", { name: "Revoke", exact: true }).click();
    await expect(phone.getByText(/access has ended/).first()).toBeVisible();
    await phone.reload();
    await expect(phone.getByText(/expired or was revoked/)).toBeVisible();
    expect(errors).toEqual([]);
  } finally {
    await phone.context().close();
    await team.stop();
  }
});
