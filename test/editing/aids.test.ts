import { describe, expect, test } from "vitest";
import { AID_ACTIONS } from "../../src/features/aids/index.ts";
import { countWords } from "../../src/features/aids/word-count.ts";
import { corpusMissing } from "../support/corpus.ts";
import {
  ditaTask,
  ditaTopic,
  docbookChapter,
  editIn,
  expectLaws,
  open,
  problemsOf,
  refused,
  show,
} from "../support/editing.ts";
import { randomSelection, seededRandom, validSources } from "../support/random-edits.ts";

/** Also checks that the action is one undo step. */
const oneStep = (wrap) => async (before, run, after, args?) => {
  const doc = await editIn(wrap)(before, [{ run, args }], after);
  doc.undo();
  expect(doc.toXml()).toBe(wrap(before).replace(/[‸⟦⟧]/g, ""));
};
const topic = oneStep(ditaTopic);
const table = (...rows) =>
  `<simpletable>${rows.map((row) => `<strow><stentry>${row}</stentry><stentry/></strow>`).join("")}</simpletable>`;

describe("refactoring", () => {
  test.each([
    ["element.join", "<p>a</p>‸<p>b</p>", "<p>a‸b</p>"],
    ["element.join", "<p>a</p><p>‸b</p><p>c</p>", "<p>a‸b</p><p>c</p>"],
    ["element.join", "<p>a</p><p>b‸</p><p>c</p>", "<p>a</p><p>b‸c</p>"],
    ["element.join", "<ul><li>a‸</li></ul><ul><li>b</li></ul>", "<ul><li>a‸</li><li>b</li></ul>"],
    ["element.join", "⟦<p>a</p><p>b</p><p>c</p>⟧", "<p>abc</p>"],
    ["element.removeMarkup", "<p>‸a <b>b <i>c</i></b> d</p>", "<p>‸a b c d</p>"],
    ["element.removeMarkup", '<p>‸<b>a</b><image href="k.png"/></p>', '<p>a<image href="k.png"/></p>'],
    ["element.removeMarkup", "<p>a <b>b‸c</b></p>", "<p>a b‸c</p>"],
    ["element.removeMarkup", "⟦<note><p>a</p><p><b>b</b></p></note>⟧", "<note>a b</note>"],
    ["element.removeMarkup", "⟦<ul><li><b>a</b></li></ul>⟧", "<ul><li>a</li></ul>"],
    ["element.removeText", "⟦<ul><li>a</li><li>b<!--c--></li></ul>⟧", "<ul><li>‸</li><li><!--c--></li></ul>"],
    ["element.toggleComment", "<p>a ⟦b <b>c</b>⟧ d</p>", "<p>a ⟦<!--b <b>c</b>-->⟧ d</p>"],
    ["element.toggleComment", "<p>a <!--b ‸<b>c</b>--> d</p>", "<p>a ⟦b <b>c</b>⟧ d</p>"],
    ["element.toggleComment", "\n⟦<p>a</p>\n<p>b</p>⟧\n<p/>", "\n<!--<p>a</p>\n<p>b</p>-->\n<p/>"],
    ["element.moveUp", "\n <p>a</p>\n <p>b‸c</p>\n", "\n <p>b‸c</p>\n <p>a</p>\n"],
    ["element.moveDown", "<p>a⟦b</p><p>c⟧d</p><p>e</p>", "<p>e</p><p>a⟦b</p><p>c⟧d</p>"],
    ["element.moveDown", table("a‸", "b"), table("b", "a‸")],
    ["text.upperCase", "<p>a ⟦b&#160;<b>ß</b>⟧ c</p>", "<p>a ⟦B&#160;<b>SS</b>⟧ c</p>"],
    ["text.upperCase", '<p xml:lang="tr">‸iyi</p>', '<p xml:lang="tr">İYİ</p>'],
    ["text.lowerCase", "<p>A ⟦BC⟧ D</p>", "<p>A ⟦bc⟧ D</p>"],
    ["text.capitalizeWords", "<p>⟦it's a<b>b</b> c⟧</p>", "<p>⟦It's A<b>b</b> C⟧</p>"],
    [
      "text.capitalizeSentences",
      "<p>⟦one two. <b>six</b> x.y</p><p>ten⟧</p>",
      "<p>One two. <b>Six</b> x.y</p><p>Ten</p>",
    ],
  ])("%s on %s", (run, before, after) => topic(before, run, after));

  test("a block with one possible place moves its parent", async () => {
    const steps = (...texts) =>
      `<title/><taskbody><steps>${texts.map((text) => `<step><cmd>${text}</cmd><info/></step>`).join("")}</steps></taskbody>`;
    await oneStep(ditaTask)(steps("a", "b‸"), "element.moveUp", steps("b‸", "a"));
    const sections = (...texts) =>
      `<title/>${texts.map((text) => `<section><title>${text}</title><para/></section>`).join("")}`;
    await oneStep(docbookChapter)(sections("a‸", "b"), "element.moveDown", sections("b", "a‸"));
  });

  test.each([
    ["element.moveUp", "<p>a‸</p><p>b</p>", /first already/],
    ["element.join", "<p>a‸</p><note/>", /same name/],
    ["element.join", table("a‸"), /table commands/],
    ["element.removeMarkup", "<p>a‸</p>", /no markup/],
    ["element.toggleComment", "<p>⟦a -- b⟧ c</p>", /--/],
    ["element.toggleComment", "<ul>⟦<li/><li/>⟧</ul>", /li/],
    ["entity.insert", "<p>‸</p>", /argument `name`/],
    ["selection.drop", "<p>⟦a⟧</p>", /offset/],
  ])("%s refuses %s", (run, before, reason) => refused(ditaTopic(before), { run }, reason));

  test("selecting grows outwards", async () => {
    const selects = (runs, after) =>
      editIn(ditaTopic)(
        "<p>a<b>b‸c</b></p>",
        runs.map((run) => ({ run })),
        after,
      );
    await selects(["select.element"], "<p>a⟦<b>bc</b>⟧</p>");
    await selects(["select.parent"], "⟦<p>a<b>bc</b></p>⟧");
    await selects(["select.grow", "select.grow"], "⟦<p>a<b>bc</b></p>⟧");
    await selects(["select.content", "select.content"], "<p>⟦a<b>bc</b>⟧</p>");
  });
});

describe("pasting and dropping", () => {
  test.each([
    ["paste.before", '<p id="a">b‸</p>', { xml: '<p id="a">x</p>' }, '<p>x‸</p><p id="a">b</p>'],
    ["paste.after", "<p>a‸b</p>", { text: "x < y" }, "<p>ab</p><p>x &lt; y‸</p>"],
    ["paste.child", "⟦<ul><li>a</li></ul>⟧", { text: "<li>b</li>" }, "<ul><li>a</li><li>b‸</li></ul>"],
    ["paste.xml", "<p>a‸</p>", { text: "<b>b</b>" }, "<p>a<b>b</b>‸</p>"],
  ])("%s on %s", (run, before, args, after) => topic(before, run, after, args));

  test("an entity is inserted as a reference, if it is declared", async () => {
    const declaring = (content) => `<!DOCTYPE doc [<!ENTITY app "Kite">]><doc>${content}</doc>`;
    await oneStep(declaring)("a‸", "entity.insert", "a&app;‸", { name: "app" });
    await refused(declaring("a‸"), { run: "entity.insert", args: { name: "other" } }, /not declared/);
  });

  test("what does not fit at that very place is refused", async () => {
    await refused(ditaTopic("<p>a‸</p>"), { run: "paste.child", args: { xml: "<section/>" } }, /section/);
    await refused(ditaTopic("<p>a‸</p>"), { run: "paste.xml", args: { text: "<b>" } }, /well-formed/);
  });

  test.each([
    ["<p>⟦a<b>b⟧c</b></p><p>de</p>", false, "<p><b>c</b></p><p>d⟦a<b>b</b>⟧e</p>"],
    ["<p>de ⟦a⟧</p>", true, "<p>d⟦a⟧e a</p>"],
    ['<p>⟦<ph id="k">a</ph>⟧b</p><p>de</p>', false, '<p>b</p><p>d⟦<ph id="k">a</ph>⟧e</p>'],
  ])("dropping %s", (before, copy, after) => {
    const drop = (doc) =>
      doc.run("selection.drop", { offset: doc.controller.getContentCharSequence().indexOf("e"), copy });
    return editIn(ditaTopic)(before, [drop], after);
  });
});

describe("code templates", () => {
  test.each([
    ["<p>a</p><p>‸</p>", "<note><p>${caret}</p></note>", "<p>a</p><note><p>‸</p></note>"],
    ["<p>a ⟦<b>b</b>⟧</p>", "<q>${selection}${caret}</q>!", "<p>a <q><b>b</b>‸</q>!</p>"],
    [
      "<p>‸</p>",
      "<ph audience=\"${ask('Who')}${caret}\">${ask('Who')}</ph>",
      '<p><ph audience="&quot;A&amp;B">&quot;A&amp;B</ph>‸</p>',
    ],
    ["<p>a‸</p>", "<!--${ask('What', generic, 'x')}: ${caret}-->", "<p>a<!--x: ‸--></p>"],
    ["<p>‸</p>", "${HOME} ${date(yyyy)}", `<p>\${HOME} ${new Date().getFullYear()}‸</p>`],
  ])("%s takes %s", (before, xml, after) =>
    topic(before, "template.insert", after, { xml, answers: { Who: '"A&B' } }),
  );
});

test("words are counted across inline tags, and not across blocks or in comments", async () => {
  const doc = await open(ditaTopic("<p>⟦It's o<b>n</b>e⟧ - two</p><p>凧😀<!--no--></p>"));
  expect(countWords(doc)).toEqual({ words: 5, characters: 17, charactersWithoutSpaces: 14 });
  expect(countWords(doc, doc.selection).words).toBe(2);
});

test.skipIf(corpusMissing)(
  "seeded actions keep real documents valid, and can be tracked",
  { timeout: 3_600_000 },
  async () => {
    const sources = validSources(/^docbook|\.dita$/);
    const letters = (doc) =>
      [...doc.controller.getContentCharSequence().replace(/[^\p{L}]/gu, "")].sort().join("");
    const keepsText = /move(Up|Down)|join|removeMarkup|drop/;
    const ids = [...AID_ACTIONS.map(({ id }) => id), "template.insert"].filter(
      (id) => !/^(select|entity)\.|surround/.test(id),
    );
    const made = new Set();
    for (let seed = 1; seed <= Number(process.env.RANDOM_RUNS ?? 16); seed++) {
      const random = seededRandom(seed);
      const { source } = random.pick(sources);
      const doc = await open(source);
      const problems = problemsOf(doc).length;
      doc.review.tracking = seed % 2 === 0;
      for (let count = 0; count < 12; count++) {
        const [offset, end] = randomSelection(doc, random);
        doc.select(offset, end);
        const copied = doc.copy();
        const [anchor, head] = randomSelection(doc, random);
        doc.select(anchor, random.chance(0.5) ? anchor : head);
        const { text, xml } = random.chance(0.5) ? copied : doc.structure.copy([doc.structure.current()]);
        const id = random.pick(ids);
        const [before, context] = [letters(doc), `Seed ${seed}, ${id} to ${offset} on\n${show(doc)}`];
        if (!(await doc.run(id, { text, xml, offset }))) made.add(id);
        expect(problemsOf(doc).length, context).toBeLessThanOrEqual(problems);
        if (keepsText.test(id)) expect(letters(doc) === before, context).toBe(true);
      }
      await expectLaws(doc, source);
      doc.review.rejectAll();
      if (doc.review.tracking) expect(doc.toXml(), `Seed ${seed}`).toBe(source);
    }
    expect(
      ids.filter((id) => !made.has(id)),
      "actions that were always refused",
    ).toEqual([]);
  },
);
