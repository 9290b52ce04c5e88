import { describe, expect, test } from "vitest";
import { Cascade, loadStylesheet, parseStylesheet } from "../../src/style/index.ts";
import { ResourceError } from "../../src/xml/index.ts";
import { parseNodes, SHEET_URL, styledNodes, TestSubject } from "./support.ts";

const base = "file:///project/doc.xml";

const loadMain = (files) =>
  loadStylesheet({ href: "main.css", base }, async (request) => {
    const url = new URL(request.href, request.base).href;
    const content = files[url.replace("file:///project/", "")];
    if (content === undefined) throw new ResourceError("missing", "There is no such file.");
    return { url, bytes: Buffer.from(content) };
  });

const cssOf = (sheet) =>
  [...styledNodes(new Cascade([sheet]), new TestSubject(parseNodes("<r><a/></r>")))].at(-1).style.css;

describe("loading", () => {
  test("imports come first, from beside the sheet that names them", async () => {
    const sheet = await loadMain({
      "main.css": `@import "sub/one.css"; @import "paper.css" print; a { top: 0 }`,
      "sub/one.css": "@import url(two.css) screen; a { top: 1px; left: 1px }",
      "sub/two.css": "a { left: 2px; right: 2px }",
    });
    expect([cssOf(sheet), sheet.problems]).toEqual(["right:2px;left:1px;top:0", []]);
  });

  test("a missing sheet is a problem of the document", async () => {
    const message = 'The stylesheet "main.css" cannot be read: There is no such file.';
    expect((await loadMain({})).problems).toEqual([{ url: base, line: 1, column: 1, message }]);
  });

  test("a cycle is cut at the import that closes it", async () => {
    const sheet = await loadMain({
      "main.css": "@import 'b.css';",
      "b.css": "\n @import 'main.css'; a { top: 0 }",
    });
    expect(cssOf(sheet)).toBe("top:0");
    expect(sheet.problems).toMatchObject([{ url: "file:///project/b.css", line: 2, column: 2 }]);
  });

  test("imports that multiply stop at a limit", async () => {
    const files = { "main.css": "@import '0.css';" };
    for (let n = 0; n < 40; n++) files[`${n}.css`] = `@import '${n + 1}.css';`.repeat(2);
    expect((await loadMain(files)).problems[0].message).toContain("limit of 500");
  });

  test.each([
    ["UTF-8 with a mark", Buffer.from("\ufeffa { font-family: é }")],
    ["UTF-16", Buffer.from("\ufeffa { font-family: é }", "utf16le")],
    ["@charset", Buffer.from('@charset "ISO-8859-1"; a { font-family: é }', "latin1")],
  ])("reads %s", async (_, bytes) =>
    expect(cssOf(await loadMain({ "main.css": bytes }))).toBe("font-family:é"),
  );

  test("a broken rule is reported with its place, and the rest is kept", () => {
    const sheet = parseStylesheet(
      "a { top: 0; left 1px; right: 0 }\nr? > a { top: 1px }\na { bottom: 0 }",
      SHEET_URL,
    );
    expect(cssOf(sheet)).toBe("top:0;right:0;bottom:0");
    expect(sheet.problems).toMatchObject([
      { line: 1, column: 13 },
      { line: 2, column: 1 },
    ]);
  });
});
