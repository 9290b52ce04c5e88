/** A writer's daily work, with real keys and the mouse, in each of the three engines. */
import { expect } from "@playwright/test";
import { map, topic as titledTopic } from "../test/references/documents.ts";
import { ditaTopic } from "../test/support/documents.ts";
import { BOOKS } from "./support/books.ts";
import { BROWSERS, click, expectShown } from "./support/browsers/index.ts";
import { storedDrafts } from "./support/drafts.ts";
import { highlighted, marked, textRect } from "./support/editor.ts";
import { typeAtEveryOffset } from "./support/every-offset.ts";
import { body, task, write } from "./support/writing.ts";

const topic = (content) => ({ "a.dita": ditaTopic(content) });
const row = (...cells) => `<strow>${cells.map((cell) => `<stentry>${cell}</stentry>`).join("")}</strow>`;

async function after(page, keys) {
  await write(page, keys);
  return marked(page);
}

/** The fonts move the text when they arrive. */
async function start(workbench, files) {
  await workbench.start(files);
  await workbench.page.waitForFunction(() => document.querySelector(".tw-content:focus") !== null);
  await workbench.page.evaluate(() => document.fonts.ready.then(() => {}));
}

async function expectSaved(workbench, xml, path = "a.dita") {
  await write(workbench.page, "{ControlOrMeta+S}");
  await expect.poll(() => workbench.read(path)).toBe(xml);
}

const expectFocus = (page, selector) =>
  expect
    .poll(() => page.evaluate((each) => document.activeElement.matches(each), selector), selector)
    .toBe(true);

/** Opens a popup or a dialog with the first keys, and gives it the others. */
async function answer(page, opening, keys) {
  await write(page, opening);
  await expectFocus(page, "input, textarea");
  await write(page, keys);
}

async function drag(page, from, to) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move((from.x + to.x) / 2, (from.y + to.y) / 2);
  await page.mouse.move(to.x, to.y);
  await page.mouse.up();
}

async function clickText(page, text, options?) {
  const { x, y } = await textRect(page, text);
  await page.mouse.click(x, y, options);
}

/** On a busy machine, a driver can take too long between the two clicks. */
const selectWord = (page, word) =>
  expect(async () => {
    await clickText(page, word, { count: 2 });
    expect(await marked(page)).toContain(`⟦${word}⟧`);
  }).toPass({ timeout: 30_000 });

/** The number and the top of each paragraph of a book that is on the screen, or nothing while a part is undrawn. */
function paragraphsOnScreen() {
  const screen = document.querySelector(".tw-scroller").getBoundingClientRect();
  const onScreen = (selector) =>
    [...document.querySelectorAll(selector)]
      .map((each) => ({
        label: /^P\d+ /.exec(each.textContent)?.[0],
        ...each.getBoundingClientRect().toJSON(),
      }))
      .filter(({ top, bottom }) => bottom > screen.top && top < screen.bottom);
  return onScreen(".tw-gap").length > 0 ? [] : onScreen('.tw-content [data-name="para"]');
}

const TESTS = {
  async "Enter, Backspace, composing and undo, and a save that changes nothing else"({
    page,
    workbench,
    ime,
  }) {
    const lines = (...paragraphs) => `\ufeff${ditaTopic(`\r\n  ${paragraphs.join("\r\n  ")}\r\n`)}`;
    const original = lines("<p id='a'><b>one</b> &#160;two👩‍👩‍👧</p>");
    await start(workbench, { "a.dita": original });
    await workbench.caretAfter("on");
    await write(page, "{Enter}");
    await expectSaved(workbench, lines("<p id='a'><b>on</b></p>", "<p><b>e</b> &#160;two👩‍👩‍👧</p>"));
    await write(page, "{Backspace}");
    await expectSaved(workbench, original);

    expect(await after(page, "{End}{Backspace}")).toContain("two‸|");
    expect(await after(page, "{Shift+ArrowLeft}{Shift+ArrowLeft}")).toContain("t⟦wo⟧");
    await ime.compose("ni");
    await ime.commit("你");
    await ime.compose("ha");
    await ime.commit("");
    await write(page, " <é&");
    await expectSaved(workbench, lines("<p id='a'><b>one</b> &#160;t你 &lt;é&amp;</p>"));
    await write(page, "{ControlOrMeta+Z}".repeat(8));
    await expectSaved(workbench, original);
    await write(page, "{ControlOrMeta+Shift+Z}");
    expect(await workbench.xml()).toContain("<b>on</b></p>");
  },

  async "the mouse and the arrow keys select what they point at"({ page, workbench }) {
    await start(
      workbench,
      topic(
        `<p>one <b>two</b> three</p><p>four five</p><pre>0123456789\nab\n\n0123456789</pre>` +
          `<simpletable>${row("g", "h")}${row("i", "j")}</simpletable><p>${"kite ".repeat(60)}end</p>`,
      ),
    );
    const [one, three, five] = [
      await textRect(page, "one"),
      await textRect(page, "three"),
      await textRect(page, "five"),
    ];
    await page.mouse.click(three.right + 100, three.y);
    expect(await marked(page)).toContain("three‸|");
    await selectWord(page, "five");
    await page.mouse.click(three.right + 100, three.y);
    await drag(page, { x: five.left, y: five.y }, { x: one.right, y: one.y });
    expect(await marked(page)).toContain("one⟦ |two| three||four ⟧five");
    expect(await page.evaluate(() => getSelection().toString())).toMatch(/^ two three\s*four $/);
    expect(await after(page, "{Delete}")).toContain("|one‸five|");

    await workbench.caretAfter("01234");
    expect(await after(page, "{ArrowDown}")).toContain("ab‸\n");
    expect(await after(page, "{ArrowDown}")).toContain("b\n‸\n");
    expect(await after(page, "{ArrowDown}")).toContain("\n01234‸5");
    await workbench.caretAfter("\0h");
    expect(await after(page, "{ArrowDown}")).toContain("j‸");
    await workbench.caretAfter("kite");
    expect(await after(page, "{End}")).toMatch(/kite ‸kite/);
    expect(await after(page, "{Home}")).toContain("|‸kite");

    await write(page, "{ControlOrMeta+Alt+PageUp}".repeat(3));
    await expectShown(page, "footer button").toContain("150%");
    await workbench.caretAfter("one");
    const zoomed = await textRect(page, "five");
    await page.mouse.click(zoomed.right - 1, zoomed.y);
    expect(await marked(page)).toContain("five‸|");
    const caret = await page.evaluate(() =>
      document.querySelector(".tw-caret").getBoundingClientRect().toJSON(),
    );
    expect(Math.hypot(caret.left - zoomed.right, caret.top - zoomed.top)).toBeLessThan(3);
  },

  async "completion, lists, tags and attributes make a task"({ page, workbench }) {
    await start(workbench, { "a.dita": task("<title/>") });
    const insert = async (name, keys) => {
      await answer(page, "{Control+Space}", `${name}{Enter}`);
      await expectFocus(page, ".tw-content");
      await write(page, keys);
    };
    await write(page, "Fly{Enter}");
    await insert("steps", "Look");
    await insert("info", "");
    await insert("ul", "Wind{Enter}{Tab}Calm{Enter}{Shift+Tab}{ControlOrMeta+B}Sun");

    await write(page, "{Control+Shift+2}");
    await click(page, '[data-name="cmd"] .tw-pill');
    expect(await marked(page)).toContain("⟦|Look|⟧");
    await answer(page, "{Alt+Enter}", "audience{Enter}");
    await expectFocus(page, '[aria-label="Value of audience"]');
    await write(page, "pilot{Enter}");
    await expect
      .poll(async () => body(await workbench.xml()))
      .toBe(
        '<title>Fly</title><taskbody><steps><step><cmd audience="pilot">Look</cmd><info><ul>' +
          "<li>Wind<ul><li>Calm</li></ul></li><li><b>Sun</b></li></ul></info></step></steps></taskbody>",
      );
    await write(page, "{Escape}{Control+Shift+6}");
    await expectShown(page, ".tw-pill").toEqual([]);
  },

  async "a table is made from a menu, filled, and joined through the context menu"({ page, workbench }) {
    await start(workbench, topic("<p>Intro</p>"));
    await workbench.caretAfter("Intro");
    await click(page, "[role=toolbar] button", "Table");
    await click(page, "[role=menuitem]", "Insert table");
    await click(page, '[data-size="2x2"]');
    await expectFocus(page, ".tw-content");
    await write(page, "Name{Tab}Size{Tab}pear{Tab}ten");
    await drag(page, await textRect(page, "pear"), await textRect(page, "ten"));
    await expectShown(page, ".tw-in-rectangle").toEqual(["pear", "ten"]);
    await clickText(page, "pear", { button: "right" });
    await click(page, "[role=menuitem]", "Table");
    await click(page, "[role=menuitem]", "Join cells");
    await expect.poll(() => workbench.xml()).toMatch(/>Size<.*<entry namest="c1" nameend="c2">pear ten</s);
  },

  async "the clipboard carries markup, by keys and by a menu, and a drag moves text"({ page, workbench }) {
    const expectBody = (xml) => expect.poll(() => workbench.xml()).toBe(ditaTopic(xml));
    await start(workbench, topic("<p>a <b>kite</b> flies</p><p>high</p>"));
    await workbench.caretAfter("a ");
    await write(page, `${"{Shift+ArrowRight}".repeat(6)}{ControlOrMeta+X}{End}{ControlOrMeta+V}`);
    await expectBody("<p>a  flies<b>kite</b></p><p>high</p>");
    await write(page, "{ControlOrMeta+Z}{ControlOrMeta+Z}");

    await selectWord(page, "flies");
    await clickText(page, "flies", { button: "right" });
    await click(page, "[role=menuitem]", "Copy");
    await expectFocus(page, ".tw-content");
    await workbench.caretAfter("high");
    await write(page, "{ControlOrMeta+V}");
    await expectBody("<p>a <b>kite</b> flies</p><p>highflies</p>");

    await selectWord(page, "highflies");
    const { left, y } = await textRect(page, "a ");
    await drag(page, await textRect(page, "high"), { x: left, y });
    await expect.poll(() => workbench.xml()).toContain("<p>highfliesa <b>");
  },

  async "changes are tracked, commented on and rejected, and a draft outlives the page"({ page, workbench }) {
    const original = ditaTopic("<p>Find a steady wind.</p>");
    await start(workbench, { "a.dita": original });
    await selectWord(page, "steady");
    await write(page, "{ControlOrMeta+Alt+Shift+T}calm");
    await selectWord(page, "wind");
    await answer(page, "{ControlOrMeta+Alt+M}", "Why?{ControlOrMeta+Enter}");
    await expectShown(page, '[aria-label="Callouts"] article').toEqual([
      expect.stringContaining("Replaced steady with calm"),
      expect.stringContaining("Why?"),
    ]);
    const reviewed = await workbench.xml();
    expect(reviewed).toMatch(/content="steady".*>calm<.*comment="Why\?".*>wind</);

    await expect.poll(() => storedDrafts(page)).toEqual([{ path: "a.dita", text: reviewed }]);
    await page.goto(`${workbench.server.url}&file=a.dita`);
    await click(page, "button", "Restore");
    await expect.poll(() => workbench.xml()).toBe(reviewed);
    await clickText(page, "calm");
    await write(page, "{ControlOrMeta+Alt+X}");
    await clickText(page, "wind");
    await write(page, "{ControlOrMeta+Alt+Shift+O}");
    await expect.poll(() => workbench.xml()).toBe(original);
  },

  async "a map is rearranged and previewed, and the palette and a dialog rename its topic"({
    page,
    workbench,
  }) {
    const entries = (...files) => map(files.map((file) => `<topicref href="${file}.dita"/>`).join(""));
    await start(workbench, {
      "a.dita": titledTopic("a", '<p>First <ph conref="b.dita#b/x"/></p>', "Alpha"),
      "b.dita": titledTopic("b", '<p><ph id="x">Second</ph></p>', "Beta"),
      "m.ditamap": entries("a", "b"),
    });
    const entry = '[role=tree][aria-label="Map"] [role=treeitem]';
    await click(page, "[role=tab]", "Map");
    await click(page, entry, "Beta");
    await expectShown(page, ".tw-content").toEqual(["BetaSecond"]);
    await write(page, "{Alt+ArrowUp}");
    await expect.poll(() => workbench.read("m.ditamap")).toBe(entries("b", "a"));

    await answer(page, "{F1}", "rename the file{Enter}");
    await expectShown(page, "[role=dialog] label").toContain("New name");
    await answer(page, "", "{ControlOrMeta+A}c.dita{Enter}");
    await expectShown(page, "[role=dialog] ins").toEqual(["c.dita", "c.dita"]);
    await write(page, "{Enter}");
    await expect.poll(() => workbench.read("m.ditamap")).toBe(entries("c", "a"));
    expect(await workbench.read("a.dita")).toContain('conref="c.dita#b/x"');

    await expectShown(page, "[role=dialog]").toEqual([]);
    await workbench.open("m.ditamap");
    await answer(page, "{F1}", "preview{Enter}");
    const previewed = () => document.querySelector(".wb-preview")?.contentDocument?.body?.textContent;
    await expect.poll(() => page.evaluate(previewed)).toContain("First Second");
  },

  async "a long book scrolls without a jump, and find, spelling and source mode work"({ page, workbench }) {
    const book = BOOKS.nested(300_000);
    await start(workbench, { "book.xml": book });
    await write(page, "{ControlOrMeta+End} wrnog ");
    await expect.poll(() => highlighted(page, "tw-misspelt")).toEqual(["wrnog"]);

    const { x, y } = await textRect(page, "wrnog");
    await page.mouse.move(x, y);
    const shown = () => page.evaluate(paragraphsOnScreen);
    const [{ label: lowest }] = await shown();
    for (let step = 0; step < 8; step++) {
      const [{ label, top }] = await shown();
      await page.evaluate(() => document.querySelector(".tw-scroller").scrollBy(0, -300));
      const jump = async () =>
        Math.abs((await shown()).find((each) => each.label === label)?.top - top - 300);
      await expect.poll(jump).toBeLessThanOrEqual(1);
    }
    // Firefox goes a screen at most for one turn of the wheel.
    const wheeled = async () => (await page.mouse.wheel({ deltaY: 9000 }), await shown());
    await expect.poll(async () => (await wheeled()).map(({ label }) => label)).toContain(lowest);

    await answer(page, "{ControlOrMeta+F}", "P600 ");
    await expect.poll(() => highlighted(page, "tw-find-current")).toEqual(["P600 "]);
    await expect.poll(async () => (await shown()).map(({ label }) => label)).toContain("P600 ");
    await write(page, "{Escape}{ControlOrMeta+E}");
    await expectFocus(page, ".cm-content");
    await write(page, "Q");
    const edited = book.replace("P600 ", "Q").replace(/\.(?=<\/para>(?!.*<para>))/s, ". wrnog ");
    await expectSaved(workbench, edited, "book.xml");
  },
};

/** `input.spec.ts` tries every mode in Chromium. WebKit's driver takes ten times as long over a key. */
const MODES_AT_EVERY_OFFSET = { Chromium: [], Firefox: ["full", "partial"], WebKit: ["partial"] };

for (const { name, test, isInstalled } of BROWSERS) {
  test.describe(name, () => {
    test.skip(!isInstalled, `${name} is not installed.`);
    // One after another, so that the browser starts once.
    test.describe.configure({ mode: "default" });

    for (const [title, run] of Object.entries(TESTS))
      test(title, ({ page, workbench, ime }) => run({ page, workbench, ime }));

    for (const mode of MODES_AT_EVERY_OFFSET[name]) {
      test(`typed and composed text lands at every offset: ${mode}`, async ({ page, workbench, ime }) => {
        test.slow();
        await typeAtEveryOffset({ page, workbench, ime }, mode);
      });
    }
  });
}
