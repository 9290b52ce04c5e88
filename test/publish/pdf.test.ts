/** Poppler is the judge of what a PDF shows, and where. */
import { existsSync, readFileSync } from "node:fs";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import {
  colorAt,
  docbook,
  objectsOfPdf,
  pagesOfPdf,
  published,
  run,
  textOfDocx,
  times,
  wordsOfPdf,
  xhtml,
} from "./paper.ts";
import { pdfToolsMissing, textOfPdf } from "./support.ts";

const pdf = (files, request) => published("pdf", files, request);
const MM = 72 / 25.4;
const LINE =
  "The kite rises when a steady wind meets its sail, and the line holds it at an angle to that flow. ";
const paragraphs = (count, name = "P") =>
  times(count, (index) => `<para>${name}${index}x ${LINE.repeat(1 + (index % 4))}</para>`);
const table = (rows, attributes = "") =>
  `<table ${attributes}><title>Sizes</title><tgroup cols="2"><thead><row><entry>Spar</entry><entry>Length</entry></row></thead><tbody>${rows}</tbody></tgroup></table>`;
const pageWith = (pages, text) => pages.findIndex((page) => page.includes(text));
const folioOf = (page) => page.trim().split(/\s+/).at(-1);
const ditamap = (root, content) =>
  `<!DOCTYPE ${root} PUBLIC "-//OASIS//DTD DITA ${root === "map" ? "Map" : "BookMap"}//EN" "${root}.dtd"><${root}>${content}</${root}>`;
const topic = (title, body = "") =>
  `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd"><topic id="t"><title>${title}</title><body>${body}</body></topic>`;

describe.skipIf(pdfToolsMissing)("a PDF", () => {
  it("has each footnote at the foot of the page that calls it, and lets a long one go on", async () => {
    const called = times(
      40,
      (index) =>
        `<para>Call${index}x<footnote><para>Note${index}x ${LINE.repeat(index % 3)}</para></footnote> ${LINE.repeat(2)}</para>`,
    );
    const inCell = table(
      "<row><entry>Call40x<footnote><para>Note40x</para></footnote></entry><entry/></row>",
    );
    const long = `<para>Last<footnote>${paragraphs(60, "Long")}</footnote></para>`;
    const { path, problems } = await pdf({
      "a.xml": docbook("article", `<title>Kites</title>${called}${inCell}${long}`),
    });
    const words = wordsOfPdf(path);
    const find = (start) => words.find(({ text }) => text.includes(start));
    for (let index = 0; index <= 40; index++) {
      const [call, note] = [find(`Call${index}x`), find(`Note${index}x`)];
      expect(note.page).toBe(call.page);
      expect(
        words.filter(
          ({ page, text, top }) => page === note.page && text.startsWith("Call") && top > note.top,
        ),
      ).toEqual([]);
    }
    expect(find("Long59x").page).toBeGreaterThan(find("Long0x").page);
    expect(words.filter(({ text }) => /Long\d+x/.test(text))).toHaveLength(60);
    expect(problems).toEqual([]);
  });

  it("lists the index in the contents where it stands, and gives it the commas of its language", async () => {
    const chapter =
      "<chapter><title>One</title><para>x<indexterm><primary>wind</primary></indexterm></para></chapter>";
    const book = (attributes) => ({
      "b.xml": docbook(
        "book",
        `<title>Kites</title>${chapter}<index/><colophon><para>y</para></colophon>`,
        attributes,
      ),
    });
    expect(pagesOfPdf((await pdf(book())).path)[1]).toMatch(/One[ .]*1\s+Index[ .]*2\s+Colophon[ .]*3/);
    expect(textOfDocx((await published("docx", book('xml:lang="ja"'))).path)).toContain("wind、");
  });

  it("gives an index term the page that it stands on, in a paragraph of several pages", async () => {
    const text = `${LINE.repeat(120)}Bridle<indexterm><primary>knots</primary></indexterm> it.`;
    const book = docbook(
      "book",
      `<title>Kites</title><chapter><title>One</title><para>${text}</para></chapter>`,
    );
    const pages = pagesOfPdf((await pdf({ "b.xml": book })).path);
    const folio = folioOf(pages[pageWith(pages, "Bridle it.")]);
    expect(Number(folio)).toBeGreaterThan(1);
    expect(pages.join()).toContain(`knots, ${folio}`);
  });

  it("comes to an end where a page has room for no more than the head of an inner table", async () => {
    const inner =
      "<table><thead><tr><th>Head</th></tr></thead><tbody><tr><td>First</td></tr><tr><td>Last</td></tr></tbody></table>";
    const css = "@page { size: 200pt 100pt; margin: 10pt } table table td { line-height: 70pt }";
    const { path } = await pdf({ "a.xhtml": xhtml(css, `<table><tr><td>${inner}</td></tr></table>`) });
    expect(pagesOfPdf(path).join()).toMatch(/First[^]*Last/);
  });

  it("sets a table tighter to keep its words and numbers whole, but not for one long address", async () => {
    const row = (count, text) =>
      `<informaltable><tgroup cols="${count}"><tbody><row>${times(count, (index) => `<entry>${text(index)}</entry>`)}</row></tbody></tgroup></informaltable>`;
    const tables =
      row(12, () => "104,250") +
      row(2, (index) => (index ? "x".repeat(150) : "Long")) +
      row(2, () => "Usual");
    const words = wordsOfPdf(
      (await pdf({ "a.xml": docbook("article", `<title>Kites</title>${tables}`) })).path,
    );
    const heightOf = (wanted) =>
      words.filter(({ text }) => text === wanted).map(({ top, bottom }) => bottom - top)[0];
    expect(words.filter(({ text }) => text === "104,250")).toHaveLength(12);
    expect(heightOf("Long")).toBeCloseTo(heightOf("Usual"));
  });

  it("leaves no title of a sidebar, term or question at the foot of a page", async () => {
    const text = `<para>${LINE}</para>`;
    const blocks = [
      `<sidebar><title>Lead</title>${text}</sidebar>`,
      `<variablelist><varlistentry><term>Lead</term><listitem>${text}</listitem></varlistentry></variablelist>`,
      `<qandaset><qandaentry><question><para>Lead</para></question><answer>${text}</answer></qandaentry></qandaset>`,
    ];
    const content = times(45, (index) => times(index % 4, () => "<para>Gap</para>") + blocks[index % 3]);
    const { path } = await pdf(
      { "a.xml": docbook("article", `<title>Kites</title>${content}`) },
      { pageSize: "5in 4in" },
    );
    const pages = pagesOfPdf(path);
    expect(pages.length).toBeGreaterThan(15);
    expect(pages.filter((page) => /Lead\s+\d+\s*$/.test(page))).toEqual([]);
    expect(pages.join()).toMatch(/Q: +Lead/);
  });

  it("scales an image as it says, and keeps a warning on one page", async () => {
    const square = '<svg xmlns="http://www.w3.org/2000/svg" width="160" height="160"><circle r="9"/></svg>';
    const warning = `<note type="warning"><p>Start</p>${"<p>Mind</p>".repeat(4)}<p>End</p></note>`;
    const { path, problems } = await pdf({
      "a.dita": topic("Kites", `<p>Before <image href="k.svg" scale="50"/> After</p>${warning.repeat(12)}`),
      "k.svg": square,
    });
    const words = wordsOfPdf(path);
    const all = (wanted) => words.filter(({ text }) => text === wanted);
    // 80 pixels are 50 points, and a space stands on each side.
    expect(Math.abs(all("After")[0].left - all("Before")[0].right - 55)).toBeLessThan(3);
    expect(all("End").map(({ page }) => page)).toEqual(all("Start").map(({ page }) => page));
    expect(problems).toEqual([]);
  });

  it("gives the right page in cross-references, the contents, the list of tables and the index", async () => {
    const term = "<indexterm><primary>wind</primary></indexterm>";
    const { path } = await pdf({
      "b.xml": docbook(
        "book",
        `<title>Kites</title><preface><title>Foreword</title><para>First</para></preface>
        <chapter><title>One</title><para xml:id="p">Ahead <xref linkend="far"/>${term}</para><para>Near <link linkend="p">here</link>.${term}</para>${paragraphs(50)}
        <section xml:id="far"><title>Faraway</title>${table(`<row><entry>Cell${term}</entry><entry/></row>`)}</section></chapter>
        <chapter><title>Two</title><para>Behind <xref linkend="far"/></para></chapter>`,
      ),
    });
    const pages = pagesOfPdf(path);
    const [far, cell] = [
      pages.findLastIndex((page) => /^\s*1\.1 +Faraway *$/m.test(page)),
      pageWith(pages, "Cell"),
    ].map((index) => folioOf(pages[index]));
    const text = pages.join("\n");
    expect(Number(far)).toBeGreaterThan(2);
    expect(folioOf(pages[pageWith(pages, "First")])).toBe("iv");
    expect(folioOf(pages[pageWith(pages, "Ahead")])).toBe("1");
    for (const word of ["Ahead", "Behind"]) expect(text).toMatch(new RegExp(`${word} .*\\(page\\s${far}\\)`));
    expect(text).toContain("Near here.");
    expect(pages[1]).toMatch(new RegExp(`Faraway\\s+${far}\\n`));
    expect(pages[2]).toMatch(new RegExp(`Sizes\\s+${cell}\\n`));
    expect(pages.at(-1)).toMatch(new RegExp(`wind, 1, ${cell}\\b`));
  });

  it("never ends a page with a heading, a label or a caption, and nothing passes the margins", async () => {
    const section = (index) =>
      `<section><title>Head${index}</title>${paragraphs(index % 3)}<note><para>${LINE.repeat(index % 5)}Said.</para></note>
      <example><title>Caption${index}</title><programlisting>${"a.very_long/Name".repeat(index % 9)}\nend</programlisting></example></section>`;
    const { path } = await pdf({ "a.xml": docbook("article", `<title>Kites</title>${times(70, section)}`) });
    const words = wordsOfPdf(path).filter(({ top }) => top > 24 * MM && top < 273 * MM);
    const lasts = Object.values(
      Object.fromEntries(
        words.toSorted((a, b) => a.top - b.top || a.left - b.left).map(({ page, text }) => [page, text]),
      ),
    );
    expect(lasts.length).toBeGreaterThan(15);
    expect(lasts.filter((text) => /^(Head|NOTE|Caption|Example)/.test(text))).toEqual([]);
    expect(words.filter(({ left, right }) => left < 24 * MM - 1 || right > 186 * MM + 1)).toEqual([]);
  });

  it("breaks a tall row and a long span, repeats the head, and turns a landscape table", async () => {
    const tall = `<row><entry>${paragraphs(45, "Tall")}</entry><entry>Beside</entry></row>`;
    const spanned = `<row><entry morerows="69">Span</entry><entry>R0x</entry></row>${times(69, (index) => `<row><entry>R${index + 1}x</entry></row>`)}`;
    const wide = `<section><title>Wide</title>${table("<row><entry>Turned</entry><entry/></row>", 'orient="land"')}<para>After</para></section>`;
    const { path } = await pdf({
      "a.xml": docbook("article", `<title>Kites</title>${table(tall + spanned)}${wide}`),
    });
    const pages = pagesOfPdf(path);
    expect(pages.join().match(/Tall\d+x|R\d+x/g)).toEqual([
      ...times(45, (index) => `Tall${index}x `).split(" ", 45),
      ...times(70, (index) => `R${index}x `).split(" ", 70),
    ]);
    for (const page of pages.slice(0, -1)) expect(page).toMatch(/Spar +Length/);
    expect(pages.at(-2)).toMatch(/Wide[^]*Turned/);
    const sizes = run("pdfinfo", "-f", `${pages.length - 1}`, "-l", `${pages.length}`, path).match(
      /\d+(?=\.\d+ x)/g,
    );
    expect(sizes).toEqual(["841", "595"]);
  });

  it("hyphenates by the language, and never code", async () => {
    const narrow = (content) => `<para xml:lang="de">${content.repeat(6)}</para>`;
    const { path } = await pdf({
      "a.xml": docbook(
        "article",
        `<title>T</title>${narrow("Die Geschwindigkeit ")}${narrow("Der <code>windgeschwind</code> ")}`,
      ),
      "my.css": "para { width: 30mm }",
    });
    const broken = textOfPdf(path).match(/\S+-$/gm);
    expect(broken.length).toBeGreaterThan(0);
    for (const start of broken) expect(["Geschwin-", "Geschwindig-"]).toContain(start);
  });

  it("follows a bookmap's front and back matter, and marks what a filter flags", async () => {
    const { path, problems } = await pdf(
      {
        "b.ditamap": ditamap(
          "bookmap",
          `<title>Kites</title><bookmeta><author>Ada King</author></bookmeta><frontmatter><notices href="n.dita"/><booklists><toc/><tablelist/></booklists></frontmatter>
          <chapter href="c.dita"/><backmatter><booklists><indexlist/></booklists><colophon href="z.dita"/></backmatter>`,
        ),
        "n.dita": topic("Notices"),
        "c.dita": topic(
          "Flying",
          '<p>Same<indexterm>wind</indexterm></p><p rev="2">Changed</p><table><title>Spars</title><tgroup cols="1"><tbody><row><entry/></row></tbody></tgroup></table>',
        ),
        "z.dita": topic("Colophon"),
        "my.ditaval": '<val><revprop val="2" action="flag" changebar="red"/></val>',
      },
      { watermark: "Draft" },
    );
    const headings = textOfPdf(path)
      .split("\f")
      .slice(0, -1)
      .map((page) => page.split("\n")[0]);
    expect(headings).toEqual(["Kites", "Notices", "Contents", "Tables", "1 Flying", "Index", "Colophon"]);
    expect(pagesOfPdf(path)[3]).toMatch(/Table 1\.\s+Spars\s+1\n/);
    const beside = (word) =>
      colorAt(path, 5, 24 * MM - 10, wordsOfPdf(path).find(({ text }) => text === word).top + 4);
    expect(beside("Same")).toEqual([255, 255, 255]);
    expect(beside("Changed")[1]).toBeLessThan(128);
    expect(textOfPdf(path).replace(/\s/g, "").match(/Draft/g)).toHaveLength(7);
    expect(run("pdfinfo", path)).toMatch(/Title: +Kites\nAuthor: +Ada King/);
    expect(problems).toEqual([]);
  });

  it("is tagged, keeps text from being code, and is the same each time", async () => {
    const hostile = ") Tj /JavaScript &gt;&gt; endstream \\";
    const files = {
      "a.xml": docbook(
        "article",
        `<title>${hostile}</title><section><title>Lift</title><orderedlist><listitem><para>Go <phrase xml:lang="de">hoch</phrase></para></listitem></orderedlist>
        ${table(`<row><entry><link xmlns:x="http://www.w3.org/1999/xlink" x:href="https://example.org/${hostile}">${hostile}</link></entry><entry/></row>`)}</section>`,
      ),
    };
    const { path } = await pdf(files);
    const tree = run("pdfinfo", "-struct", path)
      .replace(/[<(].*|:.*|^\s*(\/|Object).*/gm, "")
      .match(/\w+/g)
      .join(" ");
    expect(tree).toContain(
      "Sect H1 L LI Lbl LBody P Span Div Caption Table THead TR TH TH TBody TR TD Link TD",
    );
    expect(run("pdfinfo", path)).toMatch(/Tagged: +yes[^]*JavaScript: +no/);
    expect(textOfPdf(path)).toContain(") Tj /JavaScript >> endstream \\");
    expect(objectsOfPdf(path)).toContain("/Lang<feff00640065>");
    expect(readFileSync((await pdf(files)).path)).toEqual(readFileSync(path));
  });

  it("takes the user's CSS for the XML, the HTML and the page, and names what it cannot do", async () => {
    const { path, problems } = await pdf({
      "b.xml": docbook(
        "book",
        "<title>Kites</title><chapter><title>One</title><note><para>Mind</para></note><para>Hidden</para></chapter>",
      ),
      "my.css": `note { background: teal; transform: rotate(2deg) } .tw-title-page { background: #f4f1ea } para { position: absolute }
        @media print { chapter > para { display: none } } @media screen { note { display: none } }
        @font-face { font-family: Own; src: url(own.woff2) } body { font-family: Own }
        @page { size: A5; margin: 20mm; @bottom-right { content: "Sheet " counter(page) " of " counter(pages) } }`,
      "own.woff2": readFileSync(
        "node_modules/@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2",
      ),
    });
    const words = wordsOfPdf(path);
    const [title, note] = ["Kites", "Mind"].map((word) => words.find(({ text }) => text === word));
    expect(title.left).toBeCloseTo(20 * MM, 0);
    expect(colorAt(path, 1, 100 * MM, title.top)).toEqual([0xf4, 0xf1, 0xea]);
    expect(colorAt(path, note.page, 100 * MM, note.top + 4)).toEqual([0, 128, 128]);
    expect(pagesOfPdf(path).at(-1)).toContain("Sheet 1 of 1");
    expect(textOfPdf(path)).not.toContain("Hidden");
    expect(run("pdfinfo", path)).toContain("419.53 x 595.28");
    expect(run("pdffonts", path)).toMatch(/STIXTwoMath.* yes yes yes/);
    expect(problems).toEqual([
      expect.stringContaining("`position: absolute` has no effect"),
      "The stylesheet's `transform` has no effect on paper.",
    ]);
  });

  it("follows the guide's stylesheet for a book that is printed on both sides", async () => {
    const [, css] = /```css\n([^`]*)/.exec(readFileSync("docs/guide/pdf-and-word.md", "utf8"));
    const chapters = times(
      2,
      (index) => `<chapter><title>Head${index}</title>${paragraphs(index * 40 + 4)}</chapter>`,
    );
    const { path, problems } = await pdf({
      "b.xml": docbook("book", `<title>Kites</title>${chapters}`),
      "my.css": css,
    });
    const words = wordsOfPdf(path);
    const pageOf = (title) => words.find(({ text, top, bottom }) => text === title && bottom - top > 20).page;
    expect([pageOf("Head0"), pageOf("Head1")]).toEqual([3, 5]);
    const folios = words.filter(({ top, page }) => top > 277 * MM && page > 4).slice(0, 2);
    expect(folios.map(({ text, left }) => [text, left > 105 * MM])).toEqual([
      ["3", true],
      ["4", false],
    ]);
    expect(words.filter(({ page }) => page === 4)).toEqual([]);
    expect(
      words.filter(({ page, right }) => page === 5 && Math.abs(right - 192 * MM) < 0.5).length,
    ).toBeGreaterThan(20);
    expect(colorAt(path, 1, 5, 5)).toEqual([0xf4, 0xf1, 0xea]);
    expect(problems).toEqual([]);
  });

  it("restarts its numbers, and carries totals from page to page", async () => {
    const amounts = Array.from({ length: 90 }, (_, index) => `${index}.10`);
    const invoice = (name) =>
      `<div class="invoice"><p class="foot">${name} <span f="page"/>/<span f="pages"/> page <span f="page-total"/></p><table>
      <thead><tr><th>Item</th></tr><tr on="not-first"><td>Brought <span f="brought-forward"/></td></tr></thead>
      <tfoot><tr on="not-last"><td>Carried <span f="carried-forward"/></td></tr></tfoot>
      <tbody>${amounts.map((amount) => `<tr v="net=${amount}"><td>Row ${amount}</td></tr>`).join("")}</tbody></table></div>`;
    const css = `.invoice { -tw-page-number: 1 } .foot { -tw-running: footer } [on] { -tw-pages: attr(on) }
      [f] { -tw-field: attr(f); -tw-total: net } [v] { -tw-amount: attr(v) }`;
    const pages = pagesOfPdf((await pdf({ "i.xhtml": xhtml(css, invoice("A") + invoice("B")) })).path);
    const cents = (page, word) =>
      Array.from(page.matchAll(new RegExp(`${word} ([\\d,.]+)`, "g")), ([, number]) =>
        Number(number.replace(/\D/g, "")),
      );
    const count = pages.length / 2;
    expect(count).toBeGreaterThan(2);
    let sum = 0;
    for (const [index, page] of pages.entries()) {
      const number = (index % count) + 1;
      if (number === 1) sum = 0;
      const own = cents(page, "Row").reduce((a, b) => a + b);
      expect(page).toContain(`${index < count ? "A" : "B"} ${number}/${count}`);
      expect([cents(page, "Brought"), cents(page, "page"), cents(page, "Carried")]).toEqual([
        number > 1 ? [sum] : [],
        [own],
        number < count ? [sum + own] : [],
      ]);
      sum += own;
    }
    expect(sum).toBe(401400);
  });

  it("sets flex items, floats and grid cells side by side", async () => {
    const body = `<div style="display:flex;justify-content:space-between"><p>Left1</p><p>Right1</p></div>
      <div><div style="float:right;width:30mm;text-align:right">Right2</div><div>Left2</div></div>
      <div style="display:grid;grid-template-columns:repeat(2,1fr)"><div>Left3</div><div style="text-align:end">Right3</div></div>`;
    const words = wordsOfPdf((await pdf({ "a.xhtml": xhtml("", body) })).path);
    for (const row of [1, 2, 3]) {
      const [left, right] = ["Left", "Right"].map((side) => words.find(({ text }) => text === side + row));
      expect([left.left, right.right, right.top - left.top].map(Math.round)).toEqual([68, 527, 0]);
    }
  });

  it("shows drawings, formulas and bitmaps, and names those that it cannot", async () => {
    const image = (name) =>
      `<mediaobject><imageobject><imagedata fileref="${name}" contentwidth="40mm"/></imageobject></mediaobject>`;
    const svg = (content) => `<svg xmlns="http://www.w3.org/2000/svg" viewBox="10 10 20 10">${content}</svg>`;
    const plain = (format) =>
      sharp({ create: { width: 20, height: 10, channels: 3, background: "#00f" } })
        .toFormat(format, { lossless: true })
        .toBuffer();
    const shown = {
      "a.svg": svg('<style>.a{fill:#00f}</style><rect class="a" x="10" y="10" width="20" height="10"/>'),
      "b.svg": svg(
        '<linearGradient id="g"><stop stop-color="#00f"/><stop offset="1" stop-color="#00f"/></linearGradient><rect x="10" y="10" width="20" height="10" fill="url(#g)"/>',
      ),
      "c.png": await plain("png"),
      "d.webp": await plain("webp"),
      "e.jpg": await plain("jpeg"),
    };
    const content = Object.keys(shown).map((name) => `<para>${name}</para>${image(name)}`);
    const formula = (inner) =>
      `<informalequation><m:math alttext="spoken">${inner}</m:math></informalequation>`;
    const { path, problems } = await pdf({
      "a.xml": docbook(
        "article",
        `<title>T</title>${content.join("")}${image("f.png")}${image("g.svg")}${formula("<m:mfenced><m:mi>x</m:mi></m:mfenced>")}${formula("<m:mfrac><m:mi>x</m:mi></m:mfrac>")}`,
      ),
      ...shown,
      "f.png": "not an image",
      "g.svg": svg('<foreignObject><p xmlns="http://www.w3.org/1999/xhtml">Label</p></foreignObject>'),
    });
    for (const { text, page, bottom } of wordsOfPdf(path).filter(({ text }) => text in shown))
      expect([
        text,
        ...colorAt(path, page, 60 * MM, bottom + 30).map((channel) => Math.round(channel / 255)),
      ]).toEqual([text, 0, 0, 1]);
    expect(run("pdfimages", "-list", path).match(/\d image /g)).toHaveLength(4);
    expect(objectsOfPdf(path)).toMatch(/\/S\/Formula[^]*^spoken$/m);
    expect(problems).toEqual([
      expect.stringMatching(/"f\.png" is left out/),
      expect.stringContaining("foreignObject"),
      expect.stringMatching(/formula is left out.*mfrac/),
    ]);
  });

  it.skipIf(!process.env.CI && !existsSync("/usr/share/fonts/opentype/noto"))(
    "embeds a font for each script, and names the characters that none has",
    async () => {
      const texts = {
        ru: "Воздушный змей",
        el: "Χαρταετός",
        he: "עפיפון ברוח",
        ar: "طائرة ورقية",
        ja: "凧が揚がる",
      };
      const content = Object.entries(texts).map(
        ([language, text]) => `<para xml:lang="${language}">${text}</para>`,
      );
      const { path, problems } = await pdf({
        "a.xml": docbook("article", `<title>T</title>${content.join("")}<para>Odd \u0378</para>`),
      });
      for (const text of Object.values(texts)) expect(pagesOfPdf(path)[0]).toContain(text);
      expect(Math.round(Math.max(...wordsOfPdf(path).map(({ right }) => right)))).toBe(527);
      expect(run("pdffonts", path)).toMatch(/CJKjp/);
      expect(run("pdffonts", path)).not.toMatch(/ no /);
      expect(problems).toEqual([expect.stringMatching(/^No font has . \(U\+0378\)/)]);
    },
  );
});
