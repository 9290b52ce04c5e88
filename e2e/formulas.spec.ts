import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { COMMAND, folderOf } from "./support/server.ts";

test("a published formula keeps its bar in Chromium", async ({ page }) => {
  const formula = String.raw`<disp-formula><tex-math>\overline{x}</tex-math></disp-formula>`;
  const cwd = await folderOf({ "a.xml": `<article dtd-version="1.3"><body>${formula}</body></article>` });
  spawnSync("node", [COMMAND, "publish", "a.xml", "--to", "html", "-o", "a.html"], { cwd });
  await page.goto(pathToFileURL(join(cwd, "a.html")).href);
  await expect(page.locator("menclose")).toHaveCSS("border-top-style", "solid");
});
