import { describe, expect, test } from "vitest";
import { AttrValue, AuthorNode } from "../../src/model/index.ts";
import { AuthorOperationException, BadLocationException } from "../../src/oxygen/controller/errors.ts";
import { OffsetInformation } from "../../src/oxygen/controller/reader.ts";
import { XPathError } from "../../src/query/index.ts";
import { ditaTopic, docbookChapter, open } from "../support/editing.ts";

/** Offsets: document 0, r 1, first p 2-8 with b 5-7, second p 9-12, r's end 13. */
const SOURCE = "<r><p>ab<b>c</b></p><p>de</p></r>";

async function controlled(source = SOURCE) {
  const doc = await open(source);
  const find = (path) => doc.controller.findNodesByXPath(path)[0];
  return { doc, controller: doc.controller, find };
}

describe("offsets", () => {
  test("count a marker at each end of each node, and a node's end is inclusive", async () => {
    const { controller, find } = await controlled();
    expect(controller.getContentCharSequence().replaceAll("\0", "|")).toBe("|||ab|c|||de|||");
    expect(
      ["/", "/r", "//p", "//b"].map(find).map((node) => [node.getStartOffset(), node.getEndOffset()]),
    ).toEqual([
      [0, 14],
      [1, 13],
      [2, 8],
      [5, 7],
    ]);
    expect([5, 6, 7, 8].map((offset) => controller.getNodeAtOffset(offset).getName())).toEqual([
      "p",
      "b",
      "b",
      "p",
    ]);
    expect(
      [4, 5, 7].map((offset) => controller.getContentInformationAtOffset(offset).getPositionType()),
    ).toEqual([
      OffsetInformation.IN_CONTENT,
      OffsetInformation.ON_START_MARKER,
      OffsetInformation.ON_END_MARKER,
    ]);
    expect(controller.serializeFragmentToXML(controller.createDocumentFragment(4, 10))).toBe(
      "<p>b<b>c</b></p><p>d</p>",
    );
  });

  test.each([-1, 99, 1.5, NaN])("%d is a bad location", async (offset) => {
    const { controller } = await controlled();
    expect(() => controller.insertText(offset, "x")).toThrow(BadLocationException);
  });
});

describe("edits", () => {
  test.each([
    ["insertText", (c) => c.insertText(4, "<&"), "<p>a&lt;&amp;b<b>c</b></p><p>de</p>"],
    ["delete", (c) => c.delete(3, 4), "<p><b>c</b></p><p>de</p>"],
    ["delete across like elements", (c) => c.delete(4, 10, true), "<p>ae</p>"],
    ["deleteNode", (c, find) => c.deleteNode(find("//b")), "<p>ab</p><p>de</p>"],
    ["split", (c, find) => c.split(find("//p[2]"), 11), "<p>ab<b>c</b></p><p>d</p><p>e</p>"],
    [
      "surroundInFragment",
      (c) => c.surroundInFragment("<i><u/></i>", 3, 3),
      "<p><i><u>a</u></i>b<b>c</b></p><p>de</p>",
    ],
    ["surroundInText", (c) => c.surroundInText("(", ")", 10, 11), "<p>ab<b>c</b></p><p>(de)</p>"],
    ["renameElement", (c, find) => c.renameElement(find("//b"), "i"), "<p>ab<i>c</i></p><p>de</p>"],
    ["insert by path", (c) => c.insertXMLFragment("<x/>", "//b", "After"), "<p>ab<b>c</b><x/></p><p>de</p>"],
    [
      "insert by node",
      (c, find) => c.insertXMLFragment("<x/>", find("//b"), "Before"),
      "<p>ab<x/><b>c</b></p><p>de</p>",
    ],
    ["insertElement", (c) => c.insertElement(11, c.createElement("x")), "<p>ab<b>c</b></p><p>d<x/>e</p>"],
    [
      "multipleDelete",
      (c, find) => c.multipleDelete(find("/r"), [3, 10], [3, 10]),
      "<p>b<b>c</b></p><p>e</p>",
    ],
    [
      "an AttrValue",
      (c, find) => c.setAttribute("k", new AttrValue('"'), find("//b")),
      '<p>ab<b k="&quot;">c</b></p><p>de</p>',
    ],
    [
      "setMultipleAttributes",
      (c) => c.setMultipleAttributes(1, [5, 9], { k: "v" }),
      '<p>ab<b k="v">c</b></p><p k="v">de</p>',
    ],
  ])("%s is one undo step", async (_, change, after) => {
    const { doc, controller, find } = await controlled();
    change(controller, find);
    expect(doc.toXml()).toBe(`<r>${after}</r>`);
    doc.undo();
    expect(doc.toXml()).toBe(SOURCE);
  });

  test("that would be ill-formed change nothing", async () => {
    const { doc, controller, find } = await controlled();
    const changes = [
      () => controller.insertText(1, "x"),
      () => controller.insertXMLFragment("<a>", 3),
      () => controller.insertXMLFragment("<u:a/>", 3),
      () => controller.renameElement(find("//b"), "1"),
      () => controller.setAttribute("a b", "", find("//b")),
      () => controller.createElement('a b="c"'),
    ];
    for (const change of changes) expect(change).toThrow(AuthorOperationException);
    const foreign = (await controlled()).find("//b");
    expect([
      controller.deleteNode(find("/r")),
      controller.deleteNode(foreign),
      controller.delete(5, 5),
    ]).toEqual([false, false, false]);
    expect([doc.toXml(), doc.undo()]).toEqual([SOURCE, false]);
  });

  test.each([[[true]], [[6, true]], [[{ replaceSelection: true }]]])(
    "schema-aware insertion replaces the selection given %j",
    async (args) => {
      const { doc, controller } = await controlled(ditaTopic("<p>a⟦b⟧</p>"));
      controller.insertXMLFragmentSchemaAware("<b>x</b>", doc.selection.head, ...args);
      expect(doc.toXml()).toBe(ditaTopic("<p>a<b>x</b></p>"));
    },
  );

  test("compound edits nest, and an inner one can be cancelled", async () => {
    const { doc, controller } = await controlled();
    controller.beginCompoundEdit();
    controller.insertText(3, "1");
    controller.beginCompoundEdit();
    controller.insertText(3, "2");
    controller.cancelCompoundEdit();
    controller.endCompoundEdit();
    controller.insertText(3, "3");
    controller.endCompoundEdit();
    expect(doc.toXml()).toContain("<p>31ab");
    expect([doc.undo(), doc.toXml(), doc.undo()]).toEqual([true, SOURCE, false]);
  });
});

describe("handles, positions and listeners", () => {
  test("follow edits and undo", async () => {
    const { doc, controller, find } = await controlled();
    const [bold, position] = [find("//b"), controller.createPositionInContent(10)];
    controller.split(find("//p"), 4);
    expect([bold.getStartOffset(), position.getOffset()]).toEqual([7, 12]);
    expect(bold.getParent()).toBe(find("//p[2]"));
    controller.deleteNode(bold);
    expect(controller.isEditable(bold)).toBe(false);
    doc.undo();
    expect(find("//b")).toBe(bold);
  });

  test("listeners hear each change until they are removed", async () => {
    const { doc, controller, find } = await controlled();
    const heard = [];
    const listener = {
      contentInserted: (event) => heard.push(`+${event.getText()}@${event.getOffset()}`),
      contentDeleted: (event) => heard.push(`-${event.getText()}@${event.getOffset()}`),
      attributeChanged: (event) => heard.push(event.getAttributeName()),
    };
    controller.addAuthorListener(listener);
    controller.insertText(4, "x");
    doc.undo();
    controller.setAttribute("k", "v", find("//b"));
    controller.removeAuthorListener(listener);
    doc.undo();
    expect(heard).toEqual(["+x@4", "-x@4", "k"]);
  });

  test("each kind of node has its type and name", async () => {
    const { find } = await controlled(
      '<!DOCTYPE r [<!ENTITY e "x">]><r>t<a/><!--c--><![CDATA[d]]><?p i?>&e;</r>',
    );
    expect(
      find("/r")
        .getContentNodes()
        .map((node) => [node.getType(), node.getName()]),
    ).toEqual([
      [AuthorNode.NODE_TYPE_ELEMENT, "a"],
      [AuthorNode.NODE_TYPE_COMMENT, "#comment"],
      [AuthorNode.NODE_TYPE_CDATA, "#cdata"],
      [AuthorNode.NODE_TYPE_PI, "#processing-instruction"],
      [AuthorNode.NODE_TYPE_REFERENCE, "e"],
    ]);
  });
});

describe("XPath", () => {
  test("is 3.1, and sees namespaces, entities and defaults", async () => {
    const { controller, find } = await controlled(
      '<!DOCTYPE r [<!ENTITY e "<a>y</a>"><!ATTLIST a k CDATA "d">]><r xmlns="urn:r">x&e;<m:b xmlns:m="urn:m"/></r>',
    );
    expect(controller.evaluateXPath("/r/a ! (@k || .), count(//m:b), map { 1: 2 }?1")).toEqual(["dy", 1, 2]);
    expect(find("//a").getAttribute("k").isSpecified()).toBe(false);
    expect(() => controller.evaluateXPath("//[")).toThrow(XPathError);
  });

  test("takes Java's positional arguments", async () => {
    const { controller, find } = await controlled();
    const names = (...args) => controller.findNodesByXPath(...args).map((node) => node.getName());
    expect(names("//p[1]/node()", false, false, false)).toEqual(["#text", "b"]);
    expect(names("//p[1]/node()", true, true, true)).toEqual(["b"]);
    expect(names("..", find("//b"), true, true, true, false)).toEqual(["p"]);
    expect(names("//b", null, true, true, true, false)).toEqual(["b"]);
  });
});

describe("the schema manager", () => {
  test("answers from the grammar", async () => {
    const { doc, controller, find } = await controlled(
      docbookChapter("<title>T</title>‸<orderedlist><listitem><para/></listitem></orderedlist>"),
    );
    const manager = controller.getAuthorSchemaManager();
    const { head } = doc.selection;
    const names = manager.whatElementsCanGoHere(manager.createWhatElementsCanGoHereContext(head)).map(String);
    expect(["para", "section", "title"].map((name) => names.includes(name))).toEqual([true, false, false]);
    const values = manager.createWhatPossibleValuesHasAttributeContext(find("//orderedlist"), "spacing");
    expect(manager.whatPossibleValuesHasAttribute(values).map(String).sort()).toEqual(["compact", "normal"]);
    expect([manager.canInsertText(head), manager.canInsertText(head - 1)]).toEqual([false, true]);
    expect(manager.isRequiredElement(find("//listitem"))).toBe(true);
    const section = controller.createNewDocumentFragmentInContext("<section/>", head);
    expect([0, 1].map((mode) => manager.canInsertDocumentFragment(section, head, mode))).toEqual([
      true,
      false,
    ]);
  });

  test("learns from a document with no grammar", async () => {
    const { doc, controller } = await controlled("<r><p>a<b/></p><p>‸</p></r>");
    expect(controller.getAuthorSchemaManager().isLearnSchema()).toBe(true);
    expect(doc.structure.insertable().map(({ name }) => name)).toEqual(["b"]);
  });
});
