import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type BrowserContext, expect, test } from "@playwright/test";
import { highlighted, inputMethod } from "./support/editor.ts";
import { Workbench } from "./support/page.ts";
import { startTeam, type TeamProcess } from "./support/team.ts";

const topic = (id, body) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">\n<topic id="${id}">\n  <title>Tea</title>\n  <body>\n    ${body}\n  </body>\n</topic>\n`;

const FILES = {
  "together.dita": topic("together", "<p>Pour the water.</p>\n    <p  id='last'>Wait &amp; stir.</p>"),
  "offline.dita": topic("offline", "<p>Pour the water.</p>\n    <p>Add milk.</p>\n    <p>Serve.</p>"),
  "source.dita": topic("source", "<p>One.</p>\n    <p>Two.</p>"),
  "mislabelled.dita": Buffer.from(topic("mislabelled", "<p>Café.</p>"), "latin1"),
  "old.dita": topic("old", "<p>Moving.</p>"),
  "linking.dita": topic("linking", '<p>See <xref href="old.dita"/>.</p>'),
};

let team: TeamProcess;
let ada: Writer;
let ben: Writer;
const errors: string[] = [];

class Writer extends Workbench {
  /** Whether its sockets reach the server. */
  private isOnline = true;
  private readonly sockets = new Set<{ close(): unknown }>();

  static async arrive(context: BrowserContext, name: string, role = "editor") {
    const writer = new Writer(await context.newPage());
    const { page } = writer;
    page.on("pageerror", (error) => errors.push(error.stack ?? error.message));
    await page.routeWebSocket(/api\/sync/, (socket) => {
      if (!writer.isOnline) return socket.close();
      socket.connectToServer();
      writer.sockets.add(socket);
    });
    await page.goto(`${(await team.invite({ name, role })).url}&workbench`);
    await page.waitForFunction(() => window.tagwright);
    return writer;
  }

  get state() {
    return this.page.getByTitle("Save state");
  }

  async join(path: string) {
    await this.open(path);
    await this.saved();
  }

  saved() {
    return expect(this.state).toHaveAttribute("data-status", "saved");
  }

  async setOnline(isOnline: boolean) {
    this.isOnline = isOnline;
    for (const socket of isOnline ? [] : this.sockets) await socket.close();
    if (!isOnline) await expect(this.state).toHaveText("Offline");
  }

  async write(after: string, text: string) {
    await this.caretAfter(after);
    await this.page.keyboard.type(text);
  }
}

async function expectAll(path: string, xml: string) {
  for (const read of [() => ada.xml(), () => ben.xml(), () => team.read(path)])
    await expect.poll(read).toBe(xml);
}

test.describe.configure({ mode: "serial" });

test.beforeAll(async ({ browser }) => {
  team = await startTeam(FILES);
  ada = await Writer.arrive(await browser.newContext(), "Ada");
  ben = await Writer.arrive(await browser.newContext(), "Ben");
});

test.afterEach(() => expect(errors).toEqual([]));

test.afterAll(async () => {
  for (const { page } of [ada, ben]) await page.context().close();
  await team.stop();
});

test("two writers in one paragraph", async () => {
  const path = "together.dita";
  const written = (first) => FILES[path].replace("Pour the water.", first);
  for (const writer of [ada, ben]) await writer.join(path);
  await ada.caretAfter("Pour");
  await ben.caretAfter("water");
  await Promise.all([
    ada.page.keyboard.type(" all of", { delay: 20 }),
    ben.page.keyboard.type(" slowly", { delay: 20 }),
  ]);
  await expectAll(path, written("Pour all of the water slowly."));
  await expect(ada.page.locator(".together-caret")).toHaveAttribute("data-name", "Ben");
  await expect(ada.page.getByRole("treeitem", { name: path }).getByLabel("Open for Ben")).toBeVisible();

  await test.step("a selection is shown", async () => {
    await ben.page.keyboard.press("ControlOrMeta+Shift+ArrowLeft");
    const tints = () =>
      Promise.all([0, 1, 2, 3, 4, 5].map((n) => highlighted(ada.page, `tw-author-${n}-selection`)));
    await expect.poll(async () => (await tints()).flat()).toEqual(["slowly"]);
  });

  await test.step("undo takes back one's own words, all at once", async () => {
    await ada.page.keyboard.press("ControlOrMeta+Z");
    await expectAll(path, written("Pour the water slowly."));
  });

  await test.step("an input method is not disturbed", async () => {
    const method = await inputMethod(ada.page);
    await ada.caretAfter("the ");
    await method.compose("re");
    await ben.write("Pour", " in");
    await expect.poll(() => team.read(path)).toBe(written("Pour in the water slowly."));
    await method.commit("热");
    await expectAll(path, written("Pour in the 热water slowly."));
  });

  await test.step("a reply is written while the change grows, and the change is decided", async () => {
    await ben.page.keyboard.press("ControlOrMeta+Alt+Shift+T");
    await ben.write("slowly", " and");
    await expect.poll(() => ada.xml()).toContain("> and<");
    await ada.caretAfter("slowly a");
    await ada.page.keyboard.press("ControlOrMeta+Alt+Shift+M");
    await ada.page.keyboard.type("And ");
    await ben.page.keyboard.type(" gently");
    await expect.poll(() => ada.xml()).toContain("> and gently<");
    await ada.page.keyboard.type("what?");
    await ada.page.keyboard.press("ControlOrMeta+Enter");
    await expect(ben.page.locator(".review-count, .review-reply").first()).toBeVisible();
    expect(await ben.xml()).toMatch(/<\?oxy_comment_start author="Ada" [^>]*comment="And what\?"/);
    await ada.page.keyboard.press("ControlOrMeta+Alt+Shift+X");
    await expect.poll(() => ben.xml()).not.toContain("gently");
  });
});

test("a writer goes offline, reloads and comes back", async () => {
  const path = "offline.dita";
  for (const writer of [ada, ben]) await writer.join(path);
  await ada.setOnline(false);
  await ada.write("water", " slowly");
  await ada.write("milk", " and honey");
  await expect(ada.page.getByRole("status", { name: "Connection" })).toContainText("You are offline");

  await ben.write("Pour", " all");
  await ben.caretAfter("Add");
  await ben.page.evaluate(() => {
    const { structure } = window.tagwright.active;
    structure.delete([structure.current()]);
  });
  await ben.saved();

  await ada.page.reload();
  await expect.poll(() => ada.xml()).toContain("<p>Add milk and honey.</p>");
  await ada.write("Serve", " hot");
  await ada.setOnline(true);
  await expectAll(path, topic("offline", "<p>Pour all the water slowly.</p>\n    <p>Serve hot.</p>"));

  const banner = ada.page.getByRole("alert", { name: "Edit taken back" });
  await expect(banner).toContainText("and honey");
  await ada.page.reload();
  await expect(banner).toContainText("and honey");
  await ada.caretAfter("Serve hot");
  await banner.getByRole("button", { name: "Insert at the caret" }).click();
  await expectAll(
    path,
    topic("offline", "<p>Pour all the water slowly.</p>\n    <p>Serve hot and honey.</p>"),
  );
  await expect(banner).toBeHidden();
  expect(await ada.page.evaluate(() => JSON.stringify(localStorage))).not.toContain("honey");
});

test("the source is edited while another types", async () => {
  const path = "source.dita";
  for (const writer of [ada, ben]) await writer.join(path);
  await ada.caretAfter("One");
  await ada.page.keyboard.press("ControlOrMeta+E");
  const source = ada.page.getByRole("textbox", { name: `Source of ${path}` });
  await expect(source).toBeFocused();
  await ada.page.keyboard.type(" &am");
  await ben.write("Two", " more");
  await expect(source).toContainText("<p>Two more.</p>");
  await expect(ada.state).toHaveText("Not sent yet");
  await ada.page.keyboard.type("p; all");
  const both = topic("source", "<p>One &amp; all.</p>\n    <p>Two more.</p>");
  await expect.poll(() => ben.xml()).toBe(both);

  await test.step("what breaks the grammar stays with its writer", async () => {
    await ada.page.keyboard.insertText("<li/>");
    await expect(ada.page.getByRole("status", { name: "Not sent" })).toContainText("li");
    await ada.page.keyboard.press("ControlOrMeta+Z");
    await expect(ada.state).toHaveText("Saved");
  });

  await test.step("another document type reaches everyone", async () => {
    const concept = both
      .replace("DITA Topic", "DITA Concept")
      .replaceAll("topic", "concept")
      .replaceAll("body", "conbody");
    await ada.page.keyboard.press("ControlOrMeta+A");
    await ada.page.keyboard.insertText(concept);
    await ada.page.keyboard.press("ControlOrMeta+E");
    await expectAll(path, concept);
    await expect(ben.page.getByTitle("Document type")).toContainText(/concept/i);
    await ben.write("more", "!");
    await expectAll(path, concept.replace("more", "more!"));
  });
});

test("a file that declares the wrong encoding is saved whole", async () => {
  const path = "mislabelled.dita";
  await ben.page.getByRole("treeitem", { name: path }).click();
  await ben.page.getByRole("button", { name: /windows-1252/ }).click();
  await ben.write("Café", " crème");
  await ben.page.keyboard.press("ControlOrMeta+S");
  await expect
    .poll(() => readFileSync(join(team.root, path), "latin1"))
    .toBe(topic("mislabelled", "<p>Café crème.</p>"));
});

test("a rename reaches everyone", async () => {
  for (const path of ["linking.dita", "old.dita"]) await ben.join(path);
  await ben.write("Moving", " soon");
  await ada.join("linking.dita");
  await ada.page.getByRole("treeitem", { name: "old.dita" }).click({ button: "right" });
  await ada.page.getByRole("menuitem", { name: "Rename" }).click();
  await ada.page.keyboard.type("new");
  await ada.page.keyboard.press("Enter");
  await ada.page
    .getByRole("dialog")
    .getByRole("button", { name: /^Update/ })
    .click();
  await expect(ben.page.getByRole("tab", { name: "new.dita" })).toBeVisible();
  await ben.write("soon", ", now");
  await expect.poll(() => team.read("new.dita")).toBe(topic("old", "<p>Moving soon, now.</p>"));
  await ben.open("linking.dita");
  await expectAll("linking.dita", FILES["linking.dita"].replace("old.dita", "new.dita"));
});
