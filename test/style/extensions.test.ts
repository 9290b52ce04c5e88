import { describe, expect, test } from "vitest";
import { presentationOf } from "../../src/framework/index.ts";
import { open } from "../support/editing.ts";

const styled = (css, xml) =>
  open(`<?xml-stylesheet type="text/css" href="css/a.css"?>${xml}`, {
    url: "file:///docs/d.xml",
    readResource: () => css,
  });

const cursorOf = (doc, path) => doc.controller.findNodesByXPath(path)[0].cursor;

function generated(doc, path = "//a") {
  const node = cursorOf(doc, path);
  return node.context.cascade.generated(node, node.style);
}

const textOf = (box) => box.parts.map((part) => part.text ?? part.href).join("");

test("-oxy-style lays a document's own declarations over the rules, but none that could fetch", async () => {
  const xml = '<a style="color: red; background: url(x); position: fixed; margin:0"/>';
  expect(generated(await styled("* { -oxy-style: attr(style) }", xml)).inlineCss).toBe("color:red;margin:0");
});

test("a rule that gives the DOCTYPE a display shows it", async () => {
  const shown = async (css) => {
    const { root } = (await styled(css, "<!DOCTYPE a []><a/>")).editor;
    return root.context.cascade.generated(root, root.style).outerBefore.map(textOf);
  };
  expect(await shown("oxy|doctype { display: block }")).toEqual(["<!DOCTYPE a []>"]);
  expect(await shown("oxy|doctype { color: blue }")).toEqual([]);
});

test("a pseudo-class does not make the document differ from the saved one", async () => {
  const doc = await styled("a:open { color: red }", "<a/>");
  const saved = doc.editor.doc;
  doc.controller.setPseudoClass("open", doc.controller.findNodesByXPath("/a")[0]);
  expect(cursorOf(doc, "/a").style.css).toContain("color:red");
  expect(doc.editor.doc.eq(saved)).toBe(true);
});

describe("functions", () => {
  test.for([
    [`oxy_concat(oxy_capitalize(oxy_name()), ":", oxy_uppercase(attr(t)))`, "A:X%20Y"],
    [`oxy_attributes()`, 'n="7" t="x%20y"'],
    [`oxy_unescapeURLValue(attr(t))`, "x y"],
    [`oxy_replace("a.b.c", ".", "$&") oxy_replace("abc", "[ab]", "-", true)`, "a$&b$&c--c"],
    [`oxy_substring("abcd", oxy_indexof("abcd", "b"), 3) oxy_lastindexof("abab", "ab")`, "bc2"],
    [`oxy_getSomeText("abcdef", 3, true)`, "abc…"],
    [`oxy_divide(oxy_add(attr(n, number), 2, "number"), 2, "integer")`, "4"],
    [`oxy_parent-url(oxy_base-uri())`, "file:///docs/"],
    [`oxy_url(url(../icons/), oxy_concat(attr(n), ".png"))`, "file:///docs/icons/7.png"],
    [`oxy_xpath("count(../*) || ' of ' || string(.)")`, "2 of text"],
    [`oxy_label(text, counter(c, upper-roman))`, "0"],
    [
      `oxy_xpath("1 +")`,
      "Bad XPath `1 +` at column 4: it cannot be parsed: a value or a step is expected at the end (XPST0003)",
    ],
  ])("%s", async ([content, shown]) => {
    const doc = await styled(`a:before { content: ${content} }`, '<r><a n="7" t="x%20y">text</a><b/></r>');
    expect(textOf(generated(doc).before)).toBe(shown);
  });

  test("work in other properties, and let nothing through that could fetch", async () => {
    const css = `a { width: oxy_multiply(attr(n, number), 10, "px"); color: oxy_xpath("'red'"); background: oxy_xpath("'url(x)'") }`;
    expect(generated(await styled(css, '<a n="7"/>')).inlineCss).toBe("width:70px;color:red");
  });

  test("an XPath is not evaluated again while a page waits for a pause", async () => {
    const doc = await styled(`a:before { content: oxy_xpath("string-length(/r)") }`, "<r><a/>‸x</r>");
    const { styleFacts } = presentationOf(doc);
    styleFacts.onOutdated = () => {};
    const shown = [textOf(generated(doc).before)];
    doc.type("y");
    shown.push(textOf(generated(doc).before));
    expect([...styleFacts.refresh()]).toEqual([true]);
    expect([...shown, textOf(generated(doc).before)]).toEqual(["1", "1", "2"]);
  });
});

describe("boxes and properties", () => {
  test("numbered boxes lie outside the plain ones, and content can be added to", async () => {
    const css = `a:before(3) { content: "3" } a:before(2) { content: "2" } a:after(2) { content: "z" }
      a:before { content: "b" } r a:before { -oxy-append-content: "+"; -oxy-prepend-content: "-" }`;
    const { outerBefore, before, outerAfter } = generated(await styled(css, "<r><a/></r>"));
    expect([...outerBefore, before, ...outerAfter].map(textOf)).toEqual(["3", "2", "-b+", "z"]);
  });

  test("`-oxy-morph` is a block only around blocks", async () => {
    const doc = await styled(
      "m { display: -oxy-morph } b { display: block }",
      "<r><m><i/></m><m><m><b/></m></m></r>",
    );
    expect(["/r/m[1]", "/r/m[2]"].map((path) => cursorOf(doc, path).style.display)).toEqual([
      "inline",
      "block",
    ]);
  });

  test("`!` marks a selector's subject", async () => {
    const doc = await styled("a! > b, c { display: block }", "<r><a><b/></a><a/></r>");
    expect([doc.notices, ...["//a[1]", "//a[2]", "//b"].map((path) => cursorOf(doc, path).isBlock)]).toEqual([
      [],
      true,
      false,
      false,
    ]);
  });

  test("what is not editable refuses the writer, but not a program", async () => {
    const doc = await styled(
      "a { editable: false } c { -oxy-editable: true }",
      "<r><a><b>‸x</b><c/></a></r>",
    );
    expect(doc.type("y")).toBe("The content of `b` is not editable in this style.");
    doc.controller.insertText(doc.selection.head, "p");
    doc.select(doc.selection.head + 3);
    doc.type("w");
    expect(doc.toXml()).toContain("<b>px</b><c>w</c>");
  });
});

describe("form controls", () => {
  const controlOf = async (content) =>
    generated(await styled(`a { content: ${content} }`, "<a/>")).content[0].control;

  test("read their lists, and forgive a forgotten comma", async () => {
    expect(
      await controlOf(
        String.raw`oxy_editor(type, combo, edit, "@u", values, "g, 1\\,5", columns 8, editable, false)`,
      ),
    ).toMatchObject({
      type: "combo",
      edit: "@u",
      values: ["g", "1,5"],
      columns: 8,
      isEditable: false,
    });
  });

  test("read inline actions", async () => {
    const action = `oxy_action(name, "Drop", operation, "DeleteElementOperation", arg-elementLocation, ".")`;
    expect((await controlOf(`oxy_buttonGroup(actions, oxy_action_list("undo", ${action}))`)).actions).toEqual(
      [
        "undo",
        { label: "Drop", steps: [{ operation: "DeleteElementOperation", args: { elementLocation: "." } }] },
      ],
    );
  });
});

test("the inspector lists the rules, strongest first, and what is overridden", async () => {
  const doc = await styled(
    "a { color: red; margin: 0 !important }\nr > a { color: blue; margin: 1em }\nb { color: green }",
    "<r><a/></r>",
  );
  const node = cursorOf(doc, "//a");
  const rules = node.context.cascade.rulesOf(node.style);
  expect(
    rules.map(({ selector, line, declarations }) => [
      selector,
      line,
      declarations.map(({ isOverridden }) => isOverridden),
    ]),
  ).toEqual([
    ["r > a", 2, [false, true]],
    ["a", 1, [true, false]],
  ]);
});
