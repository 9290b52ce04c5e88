/** The workbench as a developer changes it: a feature added, one removed, and two editors on one page. */
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { preview } from "vite";
import { ditaTopic } from "../test/support/documents.ts";
import { expect, test } from "./support/page.ts";

const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Editors</title>
  <script type="module" src="/page.ts"></script>
  <body style="display: flex; height: 100vh">`;

const SCRIPT = `
  import { FEATURES } from "./src/workbench/features/index.ts";
  import { createWorkbench, openProject } from "./src/workbench/services/start.ts";
  import { UploadStorage } from "./src/workbench/services/storage/local-storages.ts";
  import { drawWorkbench, startFeatures } from "./src/workbench/shell/index.ts";
  import "./src/workbench/ui/theme.css";
  import "./src/workbench/styles.ts";

  window.editors = {};
  window.addEditor = (id, xml, hasFeatures = true) => {
    const dom = Object.assign(document.createElement("div"), { id, style: "flex: 1; min-width: 0" });
    const wb = (editors[id] = createWorkbench(document.body.appendChild(dom)));
    startFeatures(wb, hasFeatures ? FEATURES : []);
    const file = new File([xml], "topic.dita");
    Object.defineProperty(file, "webkitRelativePath", { value: id + "/topic.dita" });
    const opening = openProject(wb, new UploadStorage([file]), file.name);
    drawWorkbench(wb, opening);
    return opening;
  };`;

const [, EXAMPLE] = /Adding a feature[^]*?```tsx\n([^]*?)```/.exec(
  readFileSync("docs/architecture.md", "utf8"),
);
const EXAMPLE_KEY = `ControlOrMeta${/"Mod(\+.*)"/.exec(EXAMPLE)[1]}`;

let copy, server;

test.describe.configure({ mode: "serial" });

test.beforeAll(async () => {
  test.setTimeout(400_000);
  copy = mkdtempSync(join(tmpdir(), "tagwright-features-"));
  for (const name of ["src", "frameworks", "scripts", "package.json", "tsconfig.json", "vite.config.ts"])
    cpSync(name, join(copy, name), { recursive: true });
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"), "junction");
  writeFileSync(join(copy, "index.html"), PAGE);
  writeFileSync(join(copy, "page.ts"), SCRIPT);

  const features = join(copy, "src/workbench/features");

  mkdirSync(join(features, "todo"));
  writeFileSync(join(features, "todo/index.tsx"), EXAMPLE);
  rmSync(join(features, "word-count"), { recursive: true });
  const list = readFileSync(join(features, "index.ts"), "utf8");
  writeFileSync(
    join(features, "index.ts"),
    list.replace('  "word-count",\n', "").replace("\n];", '\n  "todo",$&'),
  );

  const vite = resolve("node_modules/vite/bin/vite.js");
  execFileSync(process.execPath, [vite, "build", "--logLevel", "error"], {
    cwd: copy,
    env: { ...process.env, NODE_ENV: "production" },
  });
  server = await preview({
    root: copy,
    configFile: false,
    logLevel: "error",
    build: { outDir: "dist/app" },
    preview: { host: "127.0.0.1", port: 0 },
  });
});

test.afterAll(async () => {
  await server?.close();
  rmSync(copy, { recursive: true });
});

test.beforeEach(({ workbench: { page } }) => page.goto(server.resolvedUrls.local[0]));

async function addEditor(page, id, body, hasFeatures = true) {
  await page.evaluate((args) => window.addEditor(...args), [id, ditaTopic(body), hasFeatures]);
  return page.locator(`#${id}`);
}

const xmlOf = (page, id) => page.evaluate((id) => window.editors[id].activeDocument.doc.toXml(), id);

async function clickAtEndOf(editor, text) {
  await editor.locator(".tw-content").getByText(text).click();
  await editor.page().keyboard.press("End");
}

test("the worked example adds its command and its panel, and a deleted feature leaves nothing behind", async ({
  page,
}) => {
  const editor = await addEditor(page, "one", "<p>Fly the kite.</p>");
  await editor.getByRole("tab", { name: "To-dos" }).click();
  const panel = editor.getByRole("region", { name: "To-dos" });
  await expect(panel).toHaveText("Nothing is left to do.");

  await clickAtEndOf(editor, "Fly the kite.");
  await page.keyboard.press(EXAMPLE_KEY);
  await expect(panel.getByRole("button")).toBeVisible();
  await page.keyboard.type("which wind?");
  await expect(panel.getByRole("button")).toHaveText("TODO: which wind?");
  expect(await xmlOf(page, "one")).toBe(ditaTopic("<p>Fly the kite.<!--TODO: which wind?--></p>"));

  await panel.getByRole("button").click();
  await page.keyboard.press("Delete");
  await expect(panel).toHaveText("Nothing is left to do.");

  await page.keyboard.press("F1");
  await page.keyboard.type("add a to-do");
  await expect(page.getByRole("dialog").getByRole("option").first()).toHaveText(/^Add a to-do.*(Ctrl|⌘)/);
  await page.getByRole("dialog").getByRole("combobox").fill("count words");
  await expect(page.getByRole("option", { name: /^Count words/ })).toHaveCount(0);
  await page.keyboard.press("Escape");
  await page.keyboard.press("Shift+F10");
  await page.getByRole("menuitem", { name: "Text", exact: true }).click();
  await expect(page.getByRole("menuitem", { name: /Insert entity/ })).toBeVisible();
  await expect(page.getByRole("menuitem", { name: /Count words/ })).toHaveCount(0);
});

test("two editors on a page keep their files, keys, bars and messages apart", async ({ page }) => {
  await page.setViewportSize({ width: 2000, height: 800 });
  const left = await addEditor(page, "left", "<p>Left kite.</p>");
  const right = await addEditor(page, "right", "<p>Right kite, right kite.</p>");

  await clickAtEndOf(right, "Right kite");
  await page.keyboard.press("ControlOrMeta+Alt+Shift+T");
  await page.keyboard.press("F9");
  await expect(right.getByRole("contentinfo")).toContainText("Bookmark 1 is set.");
  await expect(right.getByRole("contentinfo")).toContainText("Tracking as");
  await page.keyboard.press("ControlOrMeta+F");
  await page.keyboard.type("kite");
  await expect(right.getByRole("search")).toContainText("of 2");
  await expect(left.getByRole("search")).toHaveCount(0);

  await clickAtEndOf(left, "Left kite.");
  await page.keyboard.type(" Up!");
  await expect(left.getByRole("contentinfo")).toContainText("Unsaved changes");
  await expect(left.getByRole("contentinfo")).not.toContainText(/Tracking|Bookmark/);
  await expect(right.getByRole("contentinfo")).toContainText("Saved");
  await page.keyboard.press("Shift+F9");
  await expect(left.getByRole("contentinfo")).toContainText("There are no bookmarks.");

  // A dialog lies outside both, and gives the keys back to the one that opened it.
  await page.keyboard.press("F1");
  await expect(page.getByRole("dialog")).toHaveCount(1);
  await page.keyboard.type("zoom in");
  await page.keyboard.press("Enter");
  await expect(left.getByRole("contentinfo")).toContainText("110%");
  await expect(right.getByRole("contentinfo")).not.toContainText("110%");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.keyboard.press("ControlOrMeta+S"),
  ]);
  expect(readFileSync(await download.path(), "utf8")).toBe(ditaTopic("<p>Left kite. Up!</p>"));
  expect(await xmlOf(page, "right")).toBe(ditaTopic("<p>Right kite, right kite.</p>"));

  await page.keyboard.press("ControlOrMeta+Alt+W");
  await expect(left.getByText("Welcome to Tagwright")).toBeVisible();
  await expect(right.getByRole("tab", { name: "topic.dita" })).toBeVisible();
});

test("the shell edits a document with no feature at all", async ({ page }) => {
  const editor = await addEditor(page, "bare", "<p>Kite.</p>", false);
  await clickAtEndOf(editor, "Kite.");
  await page.keyboard.type(" Up!");
  await expect.poll(() => xmlOf(page, "bare")).toBe(ditaTopic("<p>Kite. Up!</p>"));
  await editor.getByRole("button", { name: "Undo" }).click();
  expect(await xmlOf(page, "bare")).toBe(ditaTopic("<p>Kite.</p>"));
});
