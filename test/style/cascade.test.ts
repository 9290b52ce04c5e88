import { describe, expect, test } from "vitest";
import { labels, SHEET_URL, styleA, styleAll, textOf } from "./support.ts";

describe("the cascade", () => {
  test.each([
    ["a { color: red } a { color: blue }", "color:blue"],
    ["r a { color: red } a { color: blue }", "color:red"],
    ["a { color: red !important } r > a { color: blue }", "color:red"],
    [":is(a, #x) { color: red } r > a:empty { color: blue }", "color:red"],
    ["a { color: red } :where(r > a) { color: blue }", "color:red"],
    ["r a { margin: 0 } a { margin: 1px; margin-top: 2px }", "margin-top:2px;margin:0"],
    ["a { color: red } @media print { a { color: blue } }", "color:red"],
    ["@media print, screen { a { color: blue } }", "color:blue"],
    ["@media not print { a { color: blue } }", "color:blue"],
    ['@media oxygen AND (platform:"webapp") { a { color: blue } }', "color:blue"],
    ['@media oxygen AND (platform:"eclipse") { a { color: blue } }', ""],
    [
      "a { --Ink: light-dark(#000, #fff); color: var(--Ink, red) }",
      "--Ink:light-dark(#000, #fff);color:var(--Ink, red)",
    ],
    ["a { width: calc((100% - 2em) / 2) }", "width:calc((100% - 2em) / 2)"],
    ["a { display: block; display: -oxy-unheard-of; -oxy-foldable: true }", "display:block"],
    ["a { background: red; background: url(x.png) }", "background:red"],
  ])("%s", (css, expected) => expect(styleA(css).style.css).toBe(expected));

  test("only the document and the root are blocks by default", () => {
    const displays = styleAll("", "<r><a><r/></a><!--c--></r>").map(({ style }) => style.display);
    expect(displays).toEqual(["block", "block", "inline", "inline", "inline"]);
  });

  test.each([
    ["table-cell", true],
    ["list-item", true],
    ["inline-block", false],
    ["none", false],
  ])("display: %s", (display, isBlock) => {
    expect(styleA(`a { display: ${display} }`).style).toMatchObject({ display, isBlock });
  });

  test("equal declarations share a class, within one cascade only", () => {
    const css = "a, b { color: red }";
    const [, root, a, b] = styleAll(css, "<r><a/><b/></r>").map(({ style }) => style.className);
    expect(a).toBe(b);
    expect([root, styleA(css).style.className]).not.toContain(a);
  });

  test("white-space and xml:space are inherited", () => {
    const xml = `<r><pre><a/><n/></pre><k xml:space="preserve"><n id="kept"/><d xml:space="default"/></k></r>`;
    const nodes = styleAll("pre { white-space: pre } n { white-space: normal }", xml);
    expect(nodes.filter(({ style }) => style.preservesSpace).map(({ name }) => name)).toEqual([
      "pre",
      "a",
      "k",
      "kept",
    ]);
    expect(new Set(nodes.slice(2).map(({ style }) => style.css))).toEqual(
      new Set(["white-space:pre-wrap", ""]),
    );
  });

  test("default attributes count unless the tag overrides them", () => {
    const attributeDefaults = () => [
      { name: "k", prefix: "", localName: "k", namespace: "", value: "usual" },
    ];
    const css = "a[k=usual] { content: attr(k) }";
    expect(styleA(css, "<a/>", { attributeDefaults }).content).toEqual([{ kind: "text", text: "usual" }]);
    expect(styleA(css, "<a k='own'/>", { attributeDefaults }).content).toEqual([]);
  });

  test("-oxy-display-tags", () => {
    const nodes = styleAll("a { -oxy-display-tags: none }", "<r><a><b/></a></r>");
    expect(nodes.filter(({ style }) => !style.showsTags).map(({ name }) => name)).toEqual(["a"]);
  });
});

describe("generated content", () => {
  test("both spellings, with styles of their own", () => {
    const { before, after, style } = styleA(
      `a:before { content: "<"; display: block } a::after { content: ">" }`,
    );
    expect([textOf(before), before.style.isBlock, textOf(after), style.css]).toEqual(["<", true, ">", ""]);
  });

  test.each(["color: red", "content: none", "content: 'x'; display: none"])("no box for %s", (css) => {
    expect(styleA(`a:before { ${css} }`).before).toBeUndefined();
  });

  test.each([
    ["attr(k) '|' attr(none) '|' attr(none, string, 'x') attr(none, 'y')", "v||xy"],
    ["attr(p|k) attr(p\\:k) attr(p:k) 'attr(p|k)'", "wwwattr(p|k)"],
    ["attr(none, string, attr(k))", "v"],
    ["oxy_name() ':' oxy_local-name()", "a:a"],
    ["'a' oxy_textfield(edit, '@k') oxy_xpath('b|c') 'd'", "ad"],
  ])("content: %s", (content, expected) => {
    expect(labels(`a:before { content: ${content} }`, `<a xmlns:p="urn:p" k="v" p:k="w"/>`)).toEqual([
      expected,
    ]);
  });

  test("an image's base is the file that names it", () => {
    expect(styleA("a { content: url(i.png) attr(href, url) }", "<a href='d.png'/>").content).toEqual([
      { kind: "image", href: "i.png", base: SHEET_URL },
      { kind: "image", href: "d.png", base: undefined },
    ]);
  });

  test.each([
    ["attr(w, length)", "120", "width:120px"],
    ["attr(w, length)", "2.5in", "width:2.5in"],
    ["attr(w, length)", "wide", ""],
    ["attr(w, length, 3em)", "wide", "width:3em"],
    ["attr(w, percentage)", "50", "width:50%"],
    ["calc(attr(w em) * 2)", "4", "width:calc(4em * 2)"],
  ])("width: %s of %s", (value, attribute, expected) => {
    expect(styleA(`a { width: ${value} }`, `<a w="${attribute}"/>`).inlineCss).toBe(expected);
  });

  test("an image takes its element's height", () => {
    const css = "a { content: attr(href, url); width: attr(w, length); height: attr(h, length) }";
    const { content, inlineCss } = styleA(css, "<a href='d.png' w='30' h='20'/>");
    expect([content[0].height, inlineCss]).toEqual(["20px", "width:30px"]);
    expect(styleA(css, "<a h='20'/>").inlineCss).toBe("height:20px");
  });

  test("attr() styles a generated box", () => {
    expect(styleA("a:before { content: ''; color: attr(c, color) }", "<a c='#f00'/>").before.style.css).toBe(
      "color:#f00",
    );
  });

  test("quotes nest", () => {
    const css = "q:before { content: open-quote } q:after { content: close-quote }";
    expect(labels(css, "<q><q><q/></q></q>").join("")).toBe("“‘‘”’’");
    expect(labels(`${css} r { quotes: "«" "»" }`, "<r><q/></r>").join("")).toBe("«»");
  });

  test.each([
    ["", "a"],
    ["-oxy-placeholder-content: 'Title'", "Title"],
    ["-oxy-show-placeholder: no", undefined],
    ["content: 'x'", undefined],
    ["content: attr(none, url)", "a"],
    ["content: 'x'; -oxy-show-placeholder: always", "a"],
  ])("placeholder under %s", (css, expected) => expect(styleA(`a { ${css} }`).placeholder).toBe(expected));
});

test("only `!important` makes a declaration important, and any other word there drops it", () => {
  expect(styleA("a { color: red !IMPORTANT; width: 1px !ie } a { color: blue }").style.css).toBe("color:red");
});
