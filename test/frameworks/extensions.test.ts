import { describe, expect, test, vi } from "vitest";
import { locateElement } from "../../src/framework/index.ts";
import { expandedXml } from "../../src/assembly/index.ts";
import { open } from "../support/editing.ts";

const DEFINITION = {
  version: 1,
  name: "Memo",
  rules: [{ root: "memo" }],
  stylesheets: ["memo.css"],
  extensions: "memo.js",
  actions: [
    { id: "sign", label: "Sign", operation: "com.example.Sign", arguments: { name: "Ada" } },
    { id: "flag", label: "Flag", operation: "TogglePseudoClass", arguments: { name: "flagged" } },
  ],
};

/** Opens a memo whose framework has the given module. */
async function memo(module, content = "<p>a‸</p>", { trustsModule = () => true, files = {} } = {}) {
  Object.assign(files, {
    "framework.json": JSON.stringify(DEFINITION),
    "memo.css":
      "p { display: block; color: red } p:flagged { display: list-item } link { content: oxy_link-text() }",
    "memo.js": `export default ${module}`,
  });
  const readResource = (url) => files[url.slice("file:///".length)];
  const doc = await open(`<memo>${content}</memo>`, {
    readResource,
    frameworks: ["framework.json"],
    trustsModule,
  });
  doc.editor.warn = vi.fn();
  return doc;
}

const first = (doc, path) => doc.controller.findNodesByXPath(path)[0];
const generated = ({ cursor }) => cursor.context.cascade.generated(cursor, cursor.style);

describe("trust", () => {
  test("a module does not run unless it is trusted, and the document opens with a notice", async () => {
    const trustsModule = vi.fn(() => false);
    const doc = await memo("(globalThis.hasRun = {})", undefined, { trustsModule });
    expect(globalThis.hasRun).toBeUndefined();
    expect(trustsModule).toHaveBeenCalledWith({
      frameworkName: "Memo",
      url: "file:///memo.js",
      digest: expect.stringMatching(/^[\da-f]{64}$/),
    });
    expect(doc.notices.map(({ message }) => message)).toEqual([expect.stringMatching(/memo.js was not run/)]);
    expect(await doc.run("sign")).toMatch(/com.example.Sign/);
  });

  test("one that cannot be loaded is named", async () => {
    expect((await memo("{ oops")).notices[0].message).toMatch(/^memo.js/);
  });
});

describe("a fault", () => {
  test("in a handler or an operation is reported with its line, and its edits are taken back", async () => {
    const doc = await memo(`{
      getAuthorSchemaAwareEditingHandler: () => ({ handleTyping: failing }),
      operations: { "com.example.Sign": { doOperation: (access) => failing(3, "", access) } },
    };
    function failing(offset, text, access) {
      access.getDocumentController().insertText(offset, "half");
      throw new Error("No ink");
    }`);
    expect([doc.type("x"), await doc.run("sign")]).toEqual(["memo.js:7: No ink", "memo.js:7: No ink"]);
    expect([doc.toXml(), doc.undo()]).toEqual(["<memo><p>a</p></memo>", false]);
  });

  test("while drawing is reported once, and the node is drawn as it was", async () => {
    const doc = await memo("{ createAuthorStylesFilter: () => ({ filter: () => null.x }) }");
    expect([1, 2].map(() => generated(first(doc, "//p")).inlineCss)).toEqual(["", ""]);
    expect(doc.editor.warn).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/^memo.js:1: /));
  });
});

describe("extension points", () => {
  test("the state listener, a handler that refuses, and an operation", async () => {
    const doc = await memo(`({ InvalidEditException }) => ({
      createAuthorExtensionStateListener: () => ({
        activated: (access) => (access.document.author = "in"),
        deactivated: (access) => (access.document.author = "out"),
      }),
      getAuthorSchemaAwareEditingHandler: () => ({ handleDelete() { throw new InvalidEditException("Keep it."); } }),
      operations: { "com.example.Sign": { doOperation: (access, { name }) => access.document.type(name) } },
    })`);
    expect([doc.author, doc.press("Backspace"), await doc.run("sign")]).toEqual([
      "in",
      "Keep it.",
      undefined,
    ]);
    doc.close();
    expect([doc.author, doc.toXml()]).toEqual(["out", "<memo><p>aAda</p></memo>"]);
  });

  test("the completion filter", async () => {
    const doc = await memo(`{ createSchemaManagerFilter: () => ({
      filterElements: (names, context) => (context.getParentElement().getName() === "p" ? ["stamp"] : names),
      filterAttributes: () => ["tone"],
      filterAttributeValues: () => ["warm"],
    }) }`);
    expect(doc.structure.insertable().map(({ name }) => name)).toEqual(["stamp"]);
    expect(doc.structure.attributesOf(first(doc, "//p"))).toMatchObject([{ name: "tone", values: ["warm"] }]);
  });

  test("styles, labels, link text, pseudo-classes and table layout", async () => {
    const doc = await memo(
      `{
        createAuthorStylesFilter: () => ({ filter: (styles) => ({ ...styles, "border-color": styles.color }) }),
        createXMLNodeCustomizer: () => ({ getRenderedText: (element) => (element.getName() === "p" ? "Paragraph" : null) }),
        createLinkTextResolver: () => ({ resolveReference: (link) => "See " + link.getAttribute("to") }),
        createAuthorTableCellSpanProvider: () => ({ getColSpan: (cell) => Number(cell.getAttribute("wide")) }),
        createAuthorTableColumnWidthProvider: () => ({ getColumnWidths: () => ["1*", "2*"] }),
      }`,
      '<p wide="2">‸<link to="x"/></p>',
    );
    const [paragraph, link] = [first(doc, "//p"), first(doc, "//link")];
    expect([generated(paragraph).inlineCss, generated(link).content[0].text]).toEqual([
      "border-color:red",
      "See x",
    ]);
    expect([paragraph, link].map((node) => node.getDisplayName())).toEqual(["Paragraph", "link"]);
    const layout = doc.editor.context.tableLayout(paragraph.cursor.parent);
    expect([layout.widths, layout.cell(paragraph.cursor)]).toEqual([
      ["1*", "2*"],
      { colspan: 2, rowspan: 1 },
    ]);
    doc.select(link.getStartOffset());
    await doc.run("flag");
    expect(paragraph.cursor.style.display).toBe("list-item");
  });

  test("the link locator, with ids and `element()` as its default", async () => {
    const doc = await memo(
      `{ createElementLocatorProvider: () => ({
        getElementLocator: (anchor) => (anchor[0] === "~" ? { startElement: (each) => each.getTextContent() === anchor.slice(1) } : null),
      }) }`,
      '<p id="a"><b>x</b><i>y</i></p>',
    );
    expect(
      ["~y", "a", "element(a/1)", "element(/1/1/2)", "b"].map(
        (anchor) => locateElement(doc, anchor)?.tag.name,
      ),
    ).toEqual(["i", "p", "b", "i", undefined]);
  });

  test("the reference resolver, whose files can be read again", async () => {
    const files = { "part.xml": '<part><p id="x">old</p></part>' };
    const doc = await memo(
      `{ createAuthorReferenceResolver: () => ({
        hasReferences: (element) => element.getName() === "ref",
        getReferenceSystemID: (element) => element.getAttribute("location").getValue(),
      }) }`,
      '<ref location="part.xml#x"/>',
      { files },
    );
    const reference = first(doc, "//ref");
    const shown = async () =>
      expandedXml((await doc.references.resolve(reference.cursor)).content, reference.cursor.scope);
    expect(await shown()).toContain("old");
    files["part.xml"] = '<part><p id="x">new</p></part>';
    doc.controller.refreshNodeReferences(reference);
    expect(await shown()).toContain("new");
  });

  test("unique attributes, and what comes from the clipboard", async () => {
    const doc = await memo(
      `{
        getUniqueAttributesIdentifier: () => ({ copyAttributeOnSplit: () => false }),
        getClipboardFragmentProcessor: () => ({ process: () => "<own/>" }),
        createExternalObjectInsertionHandler: () => ({ insertURLs: (access, [url]) => !access.document.type(new URL(url).host) }),
      }`,
      '<p n="1">a‸</p>',
    );
    doc.press("Enter");
    for (const content of [{ text: "https://example.org/x" }, { text: "!" }, { xml: "<b/>" }])
      await doc.paste(content);
    expect(doc.toXml()).toBe('<memo><p n="1">a</p><p>example.org!<own/></p></memo>');
  });
});
