import { describe, expect, it } from "vitest";
import { textOfHtml } from "../publish/support.ts";
import { editIn } from "../support/editing.ts";
import { copyFrom, DOCUMENTS, pasteInto } from "../support/pasting.ts";
import { project } from "./project.ts";

const edit = editIn(DOCUMENTS.jats);
const named = (id, body) =>
  `<!DOCTYPE article PUBLIC "-//NLM//DTD JATS (Z39.96) Journal ${id}//EN" "https://example.com/JATS.dtd">${DOCUMENTS.jats(body)}`;
const check = (text) => project({ "a.xml": text }).check();

describe("checking", () => {
  it.each(["v1.3 20210610", "v1.1d3 20150301", "v1.0 20120330"])("judges Publishing %s", async (version) => {
    const id = `Publishing DTD ${version}`;
    expect(await check(named(id, "<p>&alpha;&mdash;&agr;</p>"))).toEqual({
      type: "JATS article",
      problems: [],
    });
    expect((await check(named(id, "<sec><p/></sec>"))).problems).toEqual([
      expect.stringMatching(/^error: .*title/),
    ]);
  });

  it.each([
    ["Archiving and Interchange DTD v1.3 20210610", "the Archiving tag set"],
    ["Publishing DTD v1.4 20241031", "version 1.4"],
  ])("does not judge %s", async (id, name) => {
    expect((await check(named(id, "<sec><p/></sec>"))).problems).toEqual([
      expect.stringContaining(`warning: Tagwright does not know ${name}`),
    ]);
  });

  it("does not miss a picture that a formula stands in for", async () => {
    const forms =
      '<alternatives><graphic xlink:href="e1"/><mml:math><mml:mi>x</mml:mi></mml:math></alternatives>';
    expect((await check(DOCUMENTS.jats(`<disp-formula>${forms}</disp-formula>`))).problems).toEqual([]);
  });

  it("reports a citation that leads nowhere once, and a picture that is missing", async () => {
    const { problems } = await check(
      DOCUMENTS.jats('<p><xref rid="gone"/></p><graphic xlink:href="no.png"/>'),
    );
    expect(problems).toEqual([expect.stringContaining("gone"), expect.stringContaining("no.png")]);
  });
});

it("says so when a picture is named by an identifier, and cannot be published", async () => {
  const { problems } = await project({
    "a.xml": DOCUMENTS.jats('<graphic xlink:href="info:doi/10.1/g1"/>'),
  }).page();
  expect(problems).toEqual([expect.stringMatching(/^error: "info:doi.*not published/)]);
});

describe("editing", () => {
  const list = (type) => `<list list-type="${type}"><list-item><p>a‸</p></list-item></list>`;
  it("makes a list of each type, and one of the other", async () => {
    await edit("<p>a‸</p>", [{ run: "list.numbers" }], list("order"));
    await edit(list("order"), [{ run: "list.bullets" }], list("bullet"));
    await edit(list("bullet"), [{ run: "list.bullets" }], "<p>a‸</p>");
  });

  it("does not join a new list to one of another type", () =>
    edit(
      `${list("order").replace("‸", "")}<p>a‸</p>`,
      [{ run: "list.bullets" }],
      list("order").replace("‸", "") + list("bullet"),
    ));

  it("converts to and from DITA", async () => {
    const jats = '<p><bold>a</bold></p><list list-type="order"><list-item><p>b</p></list-item></list>';
    const dita = "<p><b>a</b></p><ol><li>b</li></ol>";
    expect((await pasteInto("jats", await copyFrom("dita", dita))).xml).toBe(jats);
    expect((await pasteInto("dita", await copyFrom("jats", jats))).xml).toBe(dita);
  });
});

it("publishes an article with its authors, citations, figures and mathematics", async () => {
  const body = `<sec id="s"><title>Lift</title>
    <p>See <xref ref-type="bibr" rid="r"/>, <xref ref-type="fig" rid="f"/> and <ext-link ext-link-type="doi" xlink:href="10.1000/1">this</ext-link>.<fn><p>Aside</p></fn></p>
    <fig id="f"><label>Figure 1</label><caption><title>Kite</title></caption><graphic xlink:href="kite"><alt-text>A kite</alt-text></graphic></fig>
    <disp-formula><alternatives><tex-math>\\frac</tex-math><mml:math><mml:mi>x</mml:mi></mml:math></alternatives></disp-formula></sec>`;
  const name = (surname, given) =>
    `<name><surname>${surname}</surname><given-names>${given}</given-names></name>`;
  const reference =
    `<ref id="r"><element-citation><person-group>${name("Cody", "S")}${name("Bell", "A")}</person-group><article-title>Cells</article-title>
    <source>Flight</source><year>1907</year><volume>3</volume><fpage>1</fpage><lpage>9</lpage></element-citation></ref>`.replace(
      /\n\s*/,
      "",
    );
  const article = named("Publishing DTD v1.3 20210610", body)
    .replace(
      "</title-group>",
      `$&<contrib-group><contrib>${name("Hargrave", "Lawrence")}</contrib></contrib-group>`,
    )
    .replace("</body>", `$&<back><ref-list>${reference}</ref-list></back>`);
  const { html, problems } = await project({ "a.xml": article, "kite.png": "picture" }).page();
  const text = textOfHtml(html);
  expect(problems).toEqual([]);
  expect(html).toMatch(/<h1[^>]*>T<[^]*<h2[^>]*>Lift</);
  for (const words of [
    "Lawrence Hargrave",
    "See 1, Figure 1 and this.1",
    "Aside",
    "Cody S, Bell A. Cells. Flight. 1907. 3, 1–9.",
  ])
    expect(text).toContain(words);
  expect(html).toMatch(
    /<a [^>]*href="#r"[^]*href="https:\/\/doi.org\/10.1000\/1"[^]*<img [^>]*alt="A kite"[^]*<mi>x<\/mi>/,
  );
  expect(text).not.toContain("frac");
});

describe("publishing", () => {
  const page = (body) => project({ "a.xml": DOCUMENTS.jats(body), "k.png": "picture" }).page();

  it("sets TeX, also inside a whole document, and reports what it cannot set", async () => {
    const { html, problems } = await page(String.raw`
      <disp-formula><tex-math>\documentclass{minimal}\begin{document}$$\frac{a}{b} &lt; c\ d$$\end{document}</tex-math></disp-formula>
      <p><inline-formula><alternatives><textual-form>squared</textual-form><tex-math>x^2 % twice
        +y</tex-math></alternatives></inline-formula>
      <inline-formula><alternatives><tex-math>\unheard</tex-math></alternatives></inline-formula></p>`);
    expect(html).toMatch(/<math display="block">.*<mfrac><mi>a<\/mi><mi>b<\/mi><\/mfrac><mo>&lt;/);
    expect(html).toMatch(/<math>.*<msup><mi>x<\/mi><mn>2<\/mn><\/msup><mo>\+<\/mo><mi>y/);
    expect(html).not.toMatch(/squared|documentclass/);
    expect(problems).toEqual([expect.stringMatching(/^error: .*TeX cannot be read/)]);
  });

  it("shows the picture for the screen, where one for print comes first", async () => {
    const { html, problems } = await page(
      '<fig><alternatives><graphic xlink:href="k.tif"/><graphic xlink:href="k.png"/></alternatives></fig>',
    );
    expect([html.match(/<img /g).length, problems]).toEqual([1, []]);
  });

  it("counts on through continued lists", async () => {
    const list = (attributes, count) =>
      `<list list-type="order" ${attributes}>${"<list-item><p>x</p></list-item>".repeat(count)}</list>`;
    const { html } = await page(
      list('id="a"', 2) + list("", 1) + list('id="b" continued-from="a"', 1) + list('continued-from="b"', 2),
    );
    expect(html.match(/(?<=list-item )\d/g).join("")).toBe("121345");
  });

  it("gives words to empty links, and keeps a footnote's own mark", async () => {
    const { html } = await page(`<p><xref rid="f7"/>, <ext-link ext-link-type="gen" xlink:href="AB123"/>,
      <ext-link xlink:href="www.example.org">web</ext-link><fn><label>†</label><p>Aside</p></fn></p><fig id="f7"/>`);
    expect(textOfHtml(html)).toMatch(/Figure, AB123,\s+web†/);
    expect(html).toContain('href="http://www.example.org"');
  });
});
