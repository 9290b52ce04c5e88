/** Packs the project, and uses it from an application of its own, as a developer would. */
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, test } from "@playwright/test";
import { build, preview } from "vite";
import { holdLongWork, resume } from "./support/long-work.ts";

const { devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
let app, server, tarball;

function run(command, args, cwd = app) {
  try {
    return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${command} failed:\n${error.stdout}${error.stderr}`, { cause: error });
  }
}
const install = (...packages) =>
  run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...packages]);
const tool = (name) => resolve("node_modules/.bin", name);

test.describe.configure({ mode: "serial", timeout: 400_000 });

test.beforeAll(() => {
  test.setTimeout(400_000);
  app = mkdtempSync(join(tmpdir(), "tagwright-host-"));
  run("npm", ["pack", "--pack-destination", app], ".");
  tarball = readdirSync(app)[0];
  cpSync("e2e/embedding-app", app, { recursive: true });
  writeFileSync(join(app, "package.json"), '{ "type": "module", "private": true }');
  install(`./${tarball}`);
});

test.afterAll(async () => {
  await server?.close();
  rmSync(app, { recursive: true });
});

test("the package is sound, and its library and command need neither React nor a DOM", () => {
  expect(run(tool("publint"), ["run", tarball, "--strict"])).toContain("All good");
  expect(existsSync(join(app, "node_modules/react"))).toBe(false);
  const script = `import "tagwright/element";
    const doc = await (await import("tagwright")).parseDocument("<a/>");
    doc.type("b");
    console.log(doc.toXml());`;
  expect(run("node", ["--input-type=module", "--eval", script])).toBe("<a>b</a>\n");
  writeFileSync(join(app, "a.xml"), "<a>b</a>");
  expect(run("npx", ["tagwright", "query", "string(/a)", "a.xml"])).toBe("b\n");
});

test("an application edits through the element and through the component", async ({ page }) => {
  install(
    ...["react", "react-dom", "@types/react", "@types/react-dom"].map(
      (name) => `${name}@${devDependencies[name]}`,
    ),
  );
  run(tool("tsc"), [
    "main.ts",
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--module",
    "preserve",
    "--target",
    "es2023",
  ]);
  const config = { root: app, configFile: false, logLevel: "error" };
  await build(config);
  server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
  await page.goto(server.resolvedUrls.local[0]);
  const [stored, controlled, output] = ["#stored", ".controlled", "output"].map((each) => page.locator(each));

  await test.step("styles stay on their own side", async () => {
    await expect(stored.getByText("Milk")).toHaveCSS("color", "rgb(0, 0, 200)");
    await expect(controlled.getByText("Fly")).toHaveCSS("text-transform", "none");
    await expect(controlled.getByText("Fly")).toHaveCSS("font-style", "normal");
    await expect(page.locator("#bystander")).toHaveCSS("padding", "0px");
  });

  await test.step("the element types, composes and saves", async () => {
    await stored.getByText("Milk").click();
    await page.keyboard.press("End");
    await page.keyboard.type(", tea ");
    const session = await page.context().newCDPSession(page);
    await session.send("Input.imeSetComposition", { text: "cha", selectionStart: 3, selectionEnd: 3 });
    await session.send("Input.insertText", { text: "茶" });
    await page.keyboard.press("Control+s");
    await expect
      .poll(() => page.evaluate(() => window.files["notes/a note.xml"]))
      .toContain("\n\t<line>Milk, tea 茶</line>\n");
  });

  await test.step("a long edit shows its progress in the element, and keeps the keys that follow", async () => {
    const long = `<note>${"<line>Some words</line>".repeat(20_000)}</note>`;
    await stored.evaluate((editor, value) => void (editor.value = value), long);
    await stored.getByText("Some words").first().click();
    await stored.evaluate(({ doc }) => {
      doc.review.tracking = true;
      doc.select(3, doc.version.nodeSize - 3);
    });
    await holdLongWork(page);
    await page.keyboard.type("abc");
    await expect(stored.getByRole("progressbar")).toBeVisible();
    await resume(page);
    const text = () =>
      stored.evaluate(({ doc }) => doc.controller.getContentCharSequence().replaceAll("\0", ""));
    await expect.poll(text).toBe("abc");
  });

  await test.step("the component hands back each value, within the schema", async () => {
    await controlled.getByText("Fly").dblclick();
    await controlled.getByRole("button", { name: "Bold" }).click();
    for (const key of ["End", "Enter", "Control+Space"]) await page.keyboard.press(key);
    await page.keyboard.type("codeph");
    await page.keyboard.press("Enter");
    await page.keyboard.type("high");
    await expect(output).toContainText("<p><b>Fly</b></p><p><codeph>high</codeph></p>");
  });

  await test.step("read-only refuses, and a bad value says where it is bad", async () => {
    await page.getByRole("button", { name: "Lock" }).click();
    await controlled.getByText("high").click();
    await page.keyboard.type("x");
    await expect(controlled.getByRole("status")).toHaveText("This document is read-only.");
    await page.getByRole("button", { name: "Break" }).click();
    await expect(controlled.getByRole("alert")).toContainText(/1:\d+|line 1/i);
  });
});
