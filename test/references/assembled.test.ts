import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { Command } from "commander";
import { describe, expect, it, vi } from "vitest";
import { addReviewCommand } from "../../src/cli/commands/review.ts";
import { FileValidator } from "../../src/cli/validation/file-validator.ts";
import { planValidation } from "../../src/cli/validation/validation-plan.ts";
import { openDocument } from "../../src/node/open-document.ts";
import { folderWith } from "../node/support.ts";

const XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
const NS = `xmlns="http://docbook.org/ns/docbook" ${XI}`;
const db = (name, content, attributes = "") => `<${name} ${NS} ${attributes}>\n${content}</${name}>`;
const titled = (name, content, attributes = "") => db(name, `<title>T</title>\n${content}`, attributes);
const include = (href, attributes = "") => `<xi:include href="${href}" ${attributes}/>\n`;
const doctype = (root, subset = "") =>
  `<!DOCTYPE ${root} PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "docbookx.dtd" [${subset}]>\n`;
const PARA = "<para>x</para>\n";

/** What `validate` says of the named files, as `file:line severity message`. */
async function problemsOf(files, ...named) {
  const at = folderWith(files);
  const paths = (named.length > 0 ? named : Object.keys(files).slice(0, 1)).map((name) => at(name));
  const validator = await FileValidator.open(paths[0], { root: at() });
  const lines = [];
  for (const { file, problems } of await planValidation(
    paths.map((file) => ({ file, named: file })),
    validator,
  ))
    for (const { line, severity, message } of await problems())
      lines.push(`${relative(at(), file)}:${line} ${severity} ${message}`);
  return lines;
}

async function review(at, verb, ...flags) {
  const printed = { stdout: "", stderr: "" };
  const spies = [
    vi.spyOn(console, "log").mockImplementation((line) => void (printed.stdout += `${line}\n`)),
    vi.spyOn(console, "error").mockImplementation((line) => void (printed.stderr += `${line}\n`)),
  ];
  const program = new Command().option("--root <folder>");
  addReviewCommand(program);
  try {
    await program.parseAsync(["--root", at(), "review", verb, at("book/main.xml"), ...flags], {
      from: "user",
    });
    return { ...printed, status: process.exitCode ?? 0 };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe("a document joined by XInclude", () => {
  it.each([
    [
      "has a problem in the file and on the line where it is written",
      {
        "a.xml": titled("book", include("c.xml")),
        "c.xml": titled("chapter", `${PARA}<bogus/>\n${PARA}stray words\n`),
      },
      [/^c.xml:4 error `bogus`/, /^c.xml:6 error Text/],
    ],
    [
      "takes no element where it may not stand",
      { "a.xml": titled("section", PARA + include("c.xml")), "c.xml": titled("chapter", PARA) },
      [/^c.xml:1 error `chapter`.*`section`/],
    ],
    [
      "takes any element where it may",
      {
        "a.xml": db("article", `${include("t.xml")}<simplelist>${include("m.xml")}</simplelist>`),
        "t.xml": db("title", "T"),
        "m.xml": db("member", "M"),
      },
      [],
    ],
    [
      "blames a missing file, and not the content that it would have given",
      { "a.xml": titled("article", `<simplelist>${include("gone.xml")}</simplelist>`) },
      [/^a.xml:3 error .*gone.xml/],
    ],
    [
      "judges the fallback that is used",
      {
        "a.xml": titled(
          "article",
          `${PARA}<xi:include href="gone.xml"><xi:fallback>\n<row/></xi:fallback></xi:include>`,
        ),
      },
      [/^a.xml:5 error `row`/, /^a.xml:5 error `row`/],
    ],
    [
      "has one set of ids",
      {
        "a.xml": titled("book", include("b.xml") + include("c.xml")),
        "b.xml": titled("chapter", '<para xml:id="p"/>'),
        "c.xml": titled("chapter", `${PARA}<para xml:id="p"/>`),
      },
      [/^c.xml:4 error .*"p".*b.xml, line 3/],
    ],
    [
      "reads an id without the space around it",
      { "a.xml": titled("book", titled("chapter", '<para xml:id="p "><xref linkend="p"/></para>')) },
      [],
    ],
    [
      "only warns of an id that conditions keep apart",
      {
        "a.xml": titled("book", include("b.xml", 'os="mac"') + include("c.xml")),
        "b.xml": titled("chapter", '<para xml:id="p"/>'),
        "c.xml": titled("chapter", '<para xml:id="p"/>', 'os="linux;bsd"'),
      },
      [/^c.xml:3 warning .*`os`/],
    ],
    [
      "may include an element twice under another id",
      {
        "a.xml": titled(
          "article",
          include("p.xml") + include("p.xml", 'set-xml-id="q"') + '<para><link linkend="q">x</link></para>',
        ),
        "p.xml": db("para", "x", 'xml:id="p"'),
      },
      [],
    ],
    [
      "points through the includes of the file that it names",
      {
        "a.xml": titled(
          "article",
          ["p", "element(/1/3)", "xpath(//*[@role])"]
            .map((pointer) => include("b.xml", `xpointer="${pointer}"`))
            .join(""),
        ),
        "b.xml": titled("section", include("c.xml", 'set-xml-id="p"') + include("c.xml") + include("d.xml")),
        "c.xml": db("para", "x"),
        "d.xml": db("para", "x", 'role="r"'),
      },
      [],
    ],
    [
      "may point into a file that points back",
      {
        "a.xml": titled(
          "article",
          `<para role="a">x</para>${include("b.xml", `xpointer="xpath(//*[@role='b'])"`)}`,
        ),
        "b.xml": titled(
          "section",
          `<para role="b">x</para>${include("a.xml", `xpointer="xpath(/*/*[@role='a'])"`)}`,
        ),
      },
      [],
    ],
    [
      "may be DocBook 4, whatever its parts' DOCTYPEs call their roots",
      {
        "a.xml": `${doctype("chapter")}<chapter ${XI}><title>T</title>${include("s.xml")}</chapter>`,
        "s.xml": `${doctype("book")}<sect1><title>S</title>${PARA}</sect1>`,
      },
      [],
    ],
    [
      "is refused if its includes multiply",
      Object.fromEntries(
        Array.from({ length: 9 }, (_, level) => [
          `${level}x.xml`,
          titled("section", level < 8 ? include(`${level + 1}x.xml`).repeat(10) : PARA),
        ]),
      ),
      Array(10).fill(/^0x.xml:\d+ error .*limit of 100000/),
    ],
  ])("%s", async (_name, files, patterns) => {
    expect(await problemsOf(files)).toEqual(matching(...patterns));
  });
});

const BOOKS = {
  XInclude: {
    "book/main.xml": titled("book", include("../text/one.xml") + include("../text/two.xml")),
    "text/one.xml": titled(
      "chapter",
      '<para><xref linkend="two"/>\n<xref linkend="nowhere"/></para>\n<para xml:id="twice"/>',
    ),
    "text/two.xml": titled("chapter", '<para xml:id="twice"/>\n<bogus/>', 'xml:id="two"'),
  },
  entities: {
    "book/main.xml": `${doctype("book", '<!ENTITY % files SYSTEM "files.ent">%files;<!ENTITY name "Kite">')}<book><title>T</title>&one;&two;</book>`,
    "book/files.ent": '<!ENTITY one SYSTEM "../text/one.xml"><!ENTITY two SYSTEM "../text/two.xml">',
    "text/one.xml":
      '<chapter>\n<title>&name;&mdash;</title>\n<para><xref linkend="two"/>\n<xref linkend="nowhere"/></para>\n<para id="twice"/></chapter>',
    "text/two.xml": '<chapter id="two">\n<title>&name;</title>\n<para id="twice"/>\n<bogus/></chapter>',
  },
};

describe.each(Object.entries(BOOKS))("a book joined by %s", (_kind, files) => {
  const OF_ONE = [/^text.one.xml:4 error .*"nowhere"/];
  const OF_TWO = [/^text.two.xml:3 error .*"twice".*one.xml, line 5/, /^text.two.xml:4 error `bogus`/];

  it("has each problem once, whether or not its chapters are named too", async () => {
    expect(await problemsOf(files)).toEqual(matching(...OF_ONE, ...OF_TWO));
    expect(await problemsOf(files, "text/one.xml", "text/two.xml", "book/main.xml")).toEqual(
      matching(...OF_ONE, ...OF_TWO),
    );
  });

  it("is found for a chapter that is named alone, among many other files", async () => {
    const others = Array.from({ length: 250 }, (_, number) => [`other/${number}.xml`, "<a/>"]);
    const project = { ...files, ...Object.fromEntries(others) };
    expect(await problemsOf(project, "text/one.xml")).toEqual(matching(...OF_ONE));
    expect(await problemsOf(project, "text/two.xml")).toEqual(matching(...OF_TWO));
  });

  it("judges an open chapter", async () => {
    const at = folderWith(files);
    const doc = await openDocument(at("text/one.xml"), { root: at(), rootMap: at("book/main.xml") });
    const problems = (await doc.validate()).map(({ line, message }) => `${line} ${message}`);
    expect(problems).toEqual(matching(/^4 .*"nowhere"/, /^5 .*"twice".*two.xml, line 3/));
    expect(doc.toXml()).toBe(files["text/one.xml"]);
  });

  it("has its chapters' tracked changes listed and resolved", async () => {
    const tracked = '<para><?oxy_insert_start author="A"?>new<?oxy_insert_end?></para>';
    const two = files["text/two.xml"];
    const at = folderWith({ ...files, "text/two.xml": two.replace("<bogus/>", tracked) });
    expect((await review(at, "list")).stdout).toMatch(/^.*text.two.xml:4:\d+: insert.*"new"\n$/);
    expect(await review(at, "reject", "-o", at("out.xml"))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/two.xml.*--write/),
    });
    expect(await review(at, "reject", "--write")).toMatchObject({ status: 0 });
    expect(readFileSync(at("text/two.xml"), "utf8")).toBe(two.replace("<bogus/>", "<para></para>"));
  });
});

describe("a book joined by entities", () => {
  const book = (one) => ({
    ...BOOKS.entities,
    "text/one.xml": one,
    "text/two.xml": `<chapter><title/>${PARA}</chapter>`,
  });

  it.each([
    [
      "an undeclared entity",
      "<chapter><title/>\n<para>&gone;</para></chapter>",
      [/^text.one.xml:2 error .*&gone;/],
    ],
    ["a tag that is not closed", "<chapter><title/>\n<para></chapter>", [/^text.one.xml:2 error .*para/]],
    [
      "nothing wrong in a text declaration, or in two roots",
      `<?xml encoding="UTF-8"?>${`<chapter><title>&name;</title>${PARA}</chapter>`.repeat(2)}`,
      [],
    ],
  ])("finds %s in the chapter's own file", async (_name, one, patterns) => {
    for (const named of [["book/main.xml"], ["text/one.xml"], ["book/main.xml", "text/one.xml"]])
      expect(await problemsOf(book(one), ...named), named.join()).toEqual(matching(...patterns));
  });

  const chapter = (content) => `<chapter><title>&name;</title><para>${content}</para></chapter>`;
  const INSERTED = '<?oxy_insert_start author="A"?>new<?oxy_insert_end?>';

  it("has the changes resolved in a file of two chapters", async () => {
    const text = (content) => `<?xml encoding="UTF-8"?>\r\n${chapter(content)}\r\n${chapter("old")}\r\n`;
    const at = folderWith(book(text(INSERTED)));
    expect((await review(at, "list")).stdout).toMatch(/one.xml:2:\d+: insert/);
    expect(await review(at, "reject", "--write")).toMatchObject({ status: 0 });
    expect(readFileSync(at("text/one.xml"), "utf8")).toBe(text(""));
  });

  it("has no file written while one cannot be read", async () => {
    const main = BOOKS.entities["book/main.xml"].replace(
      "</book>",
      '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="bad.xml"/></book>',
    );
    const at = folderWith({ ...book(chapter(INSERTED)), "book/main.xml": main, "book/bad.xml": "<chapter>" });
    expect(await review(at, "reject", "--write")).toMatchObject({ status: 1 });
    expect(readFileSync(at("text/one.xml"), "utf8")).toBe(chapter(INSERTED));
  });

  it("knows of an id that an open chapter has yet to save", async () => {
    const at = folderWith(book('<chapter><title>&name;</title><para><xref linkend="new"/></para></chapter>'));
    const doc = await openDocument(at("text/one.xml"), { root: at() });
    expect(await doc.validate()).toHaveLength(1);
    doc.controller.setAttribute("id", "new", doc.controller.findNodesByXPath("/chapter")[0]);
    expect(await doc.validate()).toEqual([]);
  });

  it("takes a file of declarations for no document", async () => {
    const files = {
      "b.xml": `${doctype("para", '<!ENTITY % v SYSTEM "v.xml">%v;')}<para>&v;</para>`,
      "v.xml": '<!ENTITY v "1">',
    };
    expect(await problemsOf(files, "b.xml", "v.xml")).toEqual([]);
  });

  it("gives its namespace to a chapter that declares none", async () => {
    const files = {
      "b.xml": `<!DOCTYPE book [<!ENTITY c SYSTEM "c.xml">]>${titled("book", "&c;")}`,
      "c.xml": `<chapter xml:id="c"><info><title>C</title></info>${PARA}</chapter>`,
    };
    expect(await problemsOf(files, "c.xml")).toEqual([]);
    const at = folderWith(files);
    expect(await (await openDocument(at("c.xml"), { root: at() })).validate()).toEqual([]);
  });
});

it("an open document is judged with what it includes, as it is edited", async () => {
  const at = folderWith({
    "a.xml": `${doctype("chapter")}<chapter ${XI}><title>T</title>\n${include("s.xml")}${PARA}</chapter>`,
    "s.xml": "<sect1><title>S</title>\n<para><bogus/></para></sect1>",
  });
  const doc = await openDocument(at("a.xml"), { root: at() });
  const problems = async () => (await doc.validate()).map(({ line, message }) => `${line} ${message}`);
  expect(await problems()).toEqual(matching(/^3 In s.xml, line 2: `bogus`/, /^4 `para` is not allowed/));
  doc.controller.deleteNode(doc.controller.findNodesByXPath("/chapter/para")[0]);
  expect(await problems()).toEqual(matching(/^3 In s.xml, line 2: `bogus`/));
});

it.each([
  ["DocBook 5", titled("chapter", "<para>ab</para>"), titled("section", PARA)],
  [
    "DocBook 4",
    `${doctype("chapter")}<chapter><title>T</title><para>ab</para></chapter>`,
    `<section><title/>${PARA}</section>`,
  ],
])("in %s, an include is put where what it brings may stand", async (_name, chapter, section) => {
  const at = folderWith({ "c.xml": chapter, "s.xml": section });
  const doc = await openDocument(at("c.xml"), { root: at() });
  doc.select(doc.controller.findNodesByXPath("//*:para")[0].getEndOffset() - 1);
  expect(await doc.run("reuse.insert", { href: "s.xml" })).toBeUndefined();
  expect(doc.toXml()).toMatch(/<para>ab<\/para>\s*<xi:include [^>]*href="s.xml"\/>\s*<\/chapter>/);
  expect(await doc.validate()).toEqual([]);
});
