/**
 * A writer who works the whole workbench at random. Beside the page it keeps the simplest model of each file: its
 * letters without markup, and whether changes are tracked. Each step says what it does to that, if anything.
 */
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import type { Page } from "@playwright/test";
import { draftBanner, reload, storedDrafts } from "./drafts.ts";
import { expect, type Workbench } from "./page.ts";
import { button, command, shownPage, treeItem, unsavedMark } from "./shell.ts";

const PANELS = ["Map", "Review", "Attributes", "Outline", "Elements", "Problems", "Entities", "Styles"];
const BLOCKS = "(//p | //shortdesc | //cmd)[not(*)][not(ancestor-or-self::*[@conref or @conkeyref])]";

const lettersOf = (xml: string) =>
  xml.replace(/<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^[>]*\[[^]*?\]\s*>|<[^>]*>|\s/g, "");
const count = (word: string, text: string) => text.split(word).length - 1;

export class RandomSession {
  readonly log: string[] = [];
  private readonly files = new Map<string, { letters: string; tracking: boolean }>();
  private readonly page: Page;
  private path = "";
  private serial = 0;

  /** `topics` are the files that it may open. */
  constructor(
    private readonly workbench: Workbench,
    private readonly random,
    topics: string[],
  ) {
    this.page = workbench.page;
    for (const path of topics)
      this.files.set(path, { letters: lettersOf(this.onDisk(path)), tracking: false });
  }

  /** One that is named twice is taken twice as often. */
  // prettier-ignore
  static readonly STEPS = [
    "type", "type", "type", "structure", "structure", "copyAcross", "cutAndPaste", "undoAndRedo", "holdUndo", "track",
    "track", "decide", "decideAll", "comment", "panel", "panel", "source", "save", "switchFile", "create", "rename",
    "rename", "saveAs", "deleteAndUndo", "closeAndReopen", "reloadPage", "colleague", "replaceInProject",
  ];

  async run(steps: number) {
    await (this.files.size > 0 ? this.switchFile() : this.create());
    await this.showPanel("Map");
    await this.showPanel("Review");
    for (let step = 0; step < steps; step++) {
      const name = this.random.pick(RandomSession.STEPS);
      this.log.push(`${name} in ${this.path}`);
      await this[name]();
      await this.check();
    }
    await this.press("Control+Alt+S");
    await expect(unsavedMark(this.page)).toHaveCount(0);
    for (const [path, { letters }] of this.files)
      await expect.poll(() => lettersOf(this.onDisk(path)), `${path} on disk`).toBe(letters);
  }

  private async check() {
    await expect(this.page.locator(".wb-crash")).toHaveCount(0);
    await expect(this.page.locator(".wb-dialog")).toHaveCount(0);
    await expect.poll(() => this.front()).toEqual({ path: this.path, ...this.model });
  }

  // Writing

  async type() {
    await this.enterBlock();
    const word = this.newWord();
    await this.page.keyboard.type(` ${word} `);
    await this.gains(word);
  }

  /** None of these may change a letter. */
  async structure() {
    await this.type();
    // prettier-ignore
    const keys = this.random.pick([
      ["Control+Shift+ArrowLeft", "Control+B"], ["Control+B", "Control+B"], ["Enter"], ["Enter", "Control+Z"],
      ["Control+Space", "Escape"], ["Alt+Enter", "Escape"],
    ]);
    this.log.push(`  ${keys.join(" ")}`);
    await this.press(...keys);
  }

  async copyAcross() {
    const word = await this.selectNewWord();
    await this.press("Control+C");
    await this.switchFile();
    await this.enterBlock();
    await this.press("Control+V");
    await this.gains(word);
  }

  async cutAndPaste() {
    const word = await this.selectNewWord();
    await this.press("Control+X");
    this.model.letters = this.model.letters.replace(word, "");
    await this.check();
    await this.enterBlock();
    await this.press("Control+V");
    await this.gains(word);
  }

  async undoAndRedo() {
    await this.type();
    const xml = await this.workbench.xml();
    await this.press("Control+Z");
    expect(await this.workbench.xml()).not.toBe(xml);
    await this.press("Control+Y");
    expect(await this.workbench.xml()).toBe(xml);
  }

  async holdUndo() {
    await this.type();
    const xml = await this.workbench.xml();
    for (const key of ["z", "y"]) {
      await this.page.keyboard.down("Control");
      for (let repeat = 0; repeat < 12; repeat++) await this.page.keyboard.down(key);
      await this.page.keyboard.up(key);
      await this.page.keyboard.up("Control");
    }
    expect(await this.workbench.xml()).toBe(xml);
  }

  // Reviewing

  async track() {
    await this.focusPage();
    await this.press("Control+Alt+Shift+T");
    this.model.tracking = !this.model.tracking;
  }

  /** Accepting changes no letter, since the page shows the accepted text. */
  async decide() {
    if (!this.model.tracking) await this.track();
    await this.type();
    await this.type();
    await this.press("Control+F8", "Control+Alt+A");
    await this.confirmIfAsked();
  }

  async decideAll() {
    await this.focusPage();
    const views = this.random.pick([0, 1, 2]);
    for (let view = 0; view < views; view++) await this.press("Control+Alt+V");
    const rejects = this.random.chance(0.4);
    this.log.push(`  ${rejects ? "reject" : "accept"} after ${views} changes of view`);
    if (rejects)
      this.model.letters = lettersOf(
        await this.page.evaluate(() => window.tagwright.active.review.originalXml()),
      );
    await this.press(rejects ? "Control+Alt+Shift+X" : "Control+Alt+Shift+A");
    await this.confirmIfAsked();
    for (let view = views; view % 3 > 0; view++) await this.press("Control+Alt+V");
  }

  async comment() {
    await this.selectNewWord();
    await this.press("Control+Alt+M");
    await expect(this.page.locator("textarea:focus")).toBeVisible();
    const remark = this.newWord();
    await this.page.keyboard.type(remark);
    await this.press("Control+Enter");
    await expect.poll(() => this.workbench.xml()).toContain(remark);
  }

  // Looking

  async panel() {
    await this.showPanel(this.random.pick(PANELS));
  }

  async source() {
    await this.focusPage();
    await this.press("Control+E");
    await expect(this.page.locator(".cm-content:visible")).toBeFocused();
    await this.press("Control+E");
  }

  // Files

  async save() {
    await this.focusPage();
    const xml = await this.workbench.xml();
    await this.press("Control+S");
    await expect.poll(() => this.onDisk(this.path)).toBe(xml);
  }

  async switchFile() {
    await this.goTo(this.random.pick([...this.files.keys()]));
  }

  async create() {
    const title = this.newWord();
    await this.press("Control+Alt+N");
    await this.page.getByRole("radio", { name: this.random.pick(["DITA Task", "DITA Concept"]) }).check();
    await this.page.getByRole("textbox", { name: "Title" }).fill(title);
    await this.press("Enter");
    await expect(shownPage(this.page)).toContainText(title);
    this.path = (await this.front()).path;
    this.files.set(this.path, { letters: lettersOf(this.onDisk(this.path)), tracking: false });
  }

  async rename() {
    const [from, broken] = [this.path, this.brokenPaths()];
    const name = `${this.random.pick(["", "part/"])}${this.newWord()}.dita`;
    await this.showPanel("Files");
    await treeItem(this.page, posix.basename(from)).click();
    await this.press("F2");
    await this.page.getByRole("textbox", { name: "New name" }).fill(name);
    await this.press("Enter");
    await this.answerUntil(
      `Renamed ${posix.basename(from)} to ${posix.basename(name)}`,
      "Update the references",
    );
    this.moved(posix.join(posix.dirname(from), name));
    await this.check();
    expect(this.brokenPaths()).toBe(broken);
    if (this.random.chance(0.7)) return;
    await this.undoFileOperation();
    this.moved(from);
    await this.check();
    expect(this.brokenPaths()).toBe(broken);
  }

  async saveAs() {
    const [from, path] = [this.path, `${this.random.pick(["", "copies/"])}${this.newWord()}.dita`];
    await command(this.page, "Save as");
    await this.page.getByRole("textbox", { name: "Path in the project" }).fill(path);
    await this.press("Enter");
    const { tracking } = this.model;
    this.moved(path);
    this.files.set(from, { letters: lettersOf(this.onDisk(from)), tracking });
  }

  async deleteAndUndo() {
    await this.save();
    await command(this.page, "Delete the file");
    await this.answerUntil(`Deleted ${posix.basename(this.path)}`, "Delete");
    await this.undoFileOperation();
  }

  async closeAndReopen() {
    await this.type();
    const discards = this.random.chance(0.5);
    await this.press("Control+Alt+W");
    await this.page
      .getByRole("alertdialog")
      .getByRole("button", { name: discards ? "Discard changes" : "Save" })
      .click();
    await expect.poll(async () => (await this.front())?.path).not.toBe(this.path);
    if (discards) this.model.letters = lettersOf(this.onDisk(this.path));
    await command(this.page, "Reopen the last closed tab");
  }

  /** Every unsaved edit comes back from its draft, beside what is typed before that is restored. */
  async reloadPage() {
    await this.type();
    const unsaved = [...this.files].filter(([path, { letters }]) => letters !== lettersOf(this.onDisk(path)));
    const drafted = async () =>
      (await storedDrafts(this.page)).map(({ path, text }) => [path, lettersOf(text)]);
    await expect
      .poll(drafted)
      .toEqual(expect.arrayContaining(unsaved.map(([path, { letters }]) => [path, letters])));
    await reload(this.page);
    for (const [path] of await drafted()) {
      await this.workbench.open((this.path = path));
      await expect(draftBanner(this.page)).toBeVisible();
      const word = this.random.chance(0.5) ? this.newWord() : "";
      await this.enterBlock("/*/title", true);
      await this.page.keyboard.type(word);
      await button(this.page, "Restore").click();
      await expect(draftBanner(this.page)).toBeHidden();
      if (word) await this.gains(word);
      await this.check();
    }
  }

  /** Another program adds a word, which neither undo nor the next save may take away. */
  async colleague() {
    await this.save();
    const word = this.newWord();
    writeFileSync(
      this.workbench.pathOf(this.path),
      this.onDisk(this.path).replace("<title>", `<title>${word} `),
    );
    this.model.letters = word + this.model.letters;
    await this.check();
    await this.press("Control+Z");
    await this.save();
  }

  async replaceInProject() {
    const [word, replacement] = [await this.selectNewWord(), this.newWord()];
    await this.press("Control+Shift+H");
    await this.page.getByRole("textbox", { name: "Find", exact: true }).fill(word);
    await this.page
      .getByRole("textbox", { name: "Files", exact: true })
      .fill("zq*.dita, " + posix.basename(this.path));
    await this.page.getByRole("textbox", { name: "Replace with" }).fill(replacement);
    await this.press("Enter");
    await button(this.page, "Replace 1 match").click();
    await expect(button(this.page, "Undo the replacement")).toBeVisible();
    await button(this.page, "Close the bar").click();
    this.model.letters = this.model.letters.replace(word, replacement);
  }

  private get model() {
    return this.files.get(this.path)!;
  }

  private newWord() {
    return `zq${++this.serial}x`;
  }

  private onDisk(path: string) {
    return readFileSync(this.workbench.pathOf(path), "utf8");
  }

  private moved(path: string) {
    this.files.set(path, this.model).delete(this.path);
    this.path = path;
  }

  private async front() {
    const found = await this.page.evaluate(() => {
      const doc = window.tagwright?.active;
      return doc && { url: doc.url, xml: doc.toXml(), tracking: doc.review.tracking };
    });
    return (
      found && {
        path: found.url.split("/files/")[1],
        letters: lettersOf(found.xml),
        tracking: found.tracking,
      }
    );
  }

  /** The front file has the word once more, and is otherwise as it was. */
  private async gains(word: string) {
    const before = this.model.letters;
    await expect.poll(async () => count(word, (await this.front()).letters)).toBe(count(word, before) + 1);
    const { letters } = await this.front();
    const without = [...letters.matchAll(new RegExp(word, "g"))].map(
      ({ index }) => letters.slice(0, index) + letters.slice(index + word.length),
    );
    expect(without).toContain(before);
    this.model.letters = letters;
  }

  /** How many paths in the saved files lead nowhere. */
  private brokenPaths() {
    const paths = readdirSync(this.workbench.pathOf(""), { recursive: true, encoding: "utf8" });
    return paths
      .filter((path) => /^[^.].*\.dita(map)?$/.test(path))
      .flatMap((path) =>
        [
          ...this.onDisk(path)
            .replace(/<\?[^]*?\?>|<!--[^]*?-->/g, "")
            .matchAll(/\s(?:href|conref)="([^"#:]+)[#"]/g),
        ].map(([, href]) => posix.join(posix.dirname(path), href)),
      )
      .filter((target) => !existsSync(this.workbench.pathOf(target))).length;
  }

  private async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key.replace("Control", "ControlOrMeta"));
  }

  private focusPage() {
    return shownPage(this.page).focus();
  }

  private async goTo(path: string) {
    await this.workbench.open((this.path = path));
    await this.check();
  }

  private async showPanel(name: string) {
    this.log.push(`  ${name}`);
    await command(this.page, `Show the ${name} panel`);
    await expect(this.page.locator(`[data-panel-body=${name.toLowerCase()}]`)).toBeVisible();
  }

  /** Puts the caret at one end of a block, where no earlier word can be cut in two. */
  private async enterBlock(xpath = BLOCKS, isAtStart = this.random.chance(0.5)) {
    await this.focusPage();
    await this.page.evaluate(
      ([xpath, choice, isAtStart]) => {
        const doc = window.tagwright.active;
        const found = doc.controller.findNodesByXPath(xpath);
        const block = found[choice % found.length];
        const [title] = doc.controller.findNodesByXPath("/*/title");
        doc.select(block && isAtStart ? block.getStartOffset() + 1 : (block ?? title).getEndOffset());
      },
      [xpath, this.random.below(1000), isAtStart],
    );
  }

  private async selectNewWord() {
    await this.enterBlock();
    const word = this.newWord();
    await this.page.keyboard.type(word);
    await this.gains(word);
    await this.press(...[...word].map(() => "Shift+ArrowLeft"));
    return word;
  }

  private async confirmIfAsked() {
    const question = this.page.locator(".wb-dialog");
    if (await question.isVisible()) await question.locator(".wb-primary, .wb-danger").first().click();
  }

  /** Waits for the note that ends a file operation, and answers its question if there is one. */
  private async answerUntil(news: string, answer: string) {
    const note = this.page
      .getByRole("status", { name: "Last file operation", includeHidden: true })
      .getByText(news);
    const choice = this.page.locator(".wb-dialog").getByRole("button", { name: answer, exact: true });
    await expect(note.or(choice)).toBeVisible();
    if (await choice.isVisible()) await choice.click();
    await expect(note).toBeVisible();
  }

  private async undoFileOperation() {
    await this.page
      .getByRole("status", { name: "Last file operation" })
      .getByRole("button", { name: "Undo" })
      .click();
    await expect(this.page.getByText(/\.dita is back\./)).toBeVisible();
  }
}
