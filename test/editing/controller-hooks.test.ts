import { describe, expect, test, vi } from "vitest";
import { AuthorDocumentType, parseDocument, SchemaAwareAction } from "../../src/framework/public.ts";
import { ditaTopic, open, show } from "../support/editing.ts";

const first = (doc, path) => doc.controller.findNodesByXPath(path)[0];
const inside = (node) => [node.getStartOffset() + 1, node.getEndOffset() - 1];

describe("the document filter", () => {
  const filtered = async (body, filter) => {
    const doc = await open(ditaTopic(body));
    doc.controller.setDocumentFilter(filter);
    return doc;
  };

  test("rewords typing, wrappers and all, and keeps it one undo step", async () => {
    const doc = await filtered("‸", {
      insertText: (bypass, offset, text) => bypass.insertText(offset, text.toUpperCase()),
    });
    for (const text of ["ß", "a"]) doc.type(text);
    expect(show(doc)).toBe(ditaTopic("<p>SSA‸</p>"));
    doc.undo();
    expect(doc.toXml()).toBe(ditaTopic(""));
  });

  test("refuses the whole edit, the writer's or a program's", async () => {
    const doc = await filtered("<p>a⟦b<b>c</b>⟧</p>", { delete: () => false, deleteNode: () => false });
    expect(doc.type("x")).toMatch(/does not allow/);
    expect(doc.controller.deleteNode(first(doc, "//b"))).toBe(false);
    expect(doc.undo()).toBe(false);
  });

  test("makes another edit in place of one", async () => {
    const doc = await filtered('<p id="a">x‸</p>', {
      removeAttribute: (bypass, name, element) => bypass.setAttribute(name, "kept", element),
    });
    doc.controller.removeAttribute("id", first(doc, "//p"));
    expect(doc.toXml()).toBe(ditaTopic('<p id="kept">x</p>'));
  });

  test("hears of each kind of edit under its own name", async () => {
    const heard = [];
    const names = [
      "split",
      "surroundInFragment",
      "renameElement",
      "setAttribute",
      "insertFragment",
      "deleteNode",
    ];
    const passing = (name) => [name, (bypass, ...args) => (heard.push(name), bypass[name](...args))];
    const doc = await filtered("<p>a‸b</p>", Object.fromEntries(names.map(passing)));
    for (const key of ["Enter", "Shift+End", "Mod+B"]) doc.press(key);
    doc.structure.rename(first(doc, "//b"), "i");
    doc.structure.setAttribute(first(doc, "//i"), "id", "x");
    doc.structure.insert("ph", first(doc, "//i").getEndOffset());
    doc.structure.delete([first(doc, "//ph")]);
    expect(heard).toEqual(names);
    expect(doc.toXml()).toBe(ditaTopic('<p>a</p><p><i id="x">b</i></p>'));
  });
});

describe("processors", () => {
  test("unique attributes are left out of a split and given to new elements, in its undo step", async () => {
    const doc = await open(ditaTopic('<p rev="1" audience="a">x‸y</p>'));
    const { controller } = doc;
    const processor = {
      copyAttributeOnSplit: (name) => name !== "rev",
      assignUniqueIDs: (_start, end) =>
        controller.setAttribute("id", "new", controller.getNodeAtOffset(end + 1)),
    };
    controller.addUniqueAttributesProcessor(processor);
    doc.press("Enter");
    expect(doc.toXml()).toBe(ditaTopic('<p rev="1" audience="a">x</p><p audience="a" id="new">y</p>'));
    doc.undo();
    expect(doc.undo()).toBe(false);
    controller.removeUniqueAttributesProcessor(processor);
    expect(controller.getUniqueAttributesProcessor().copyAttributeOnSplit("rev", first(doc, "//p"))).toBe(
      true,
    );
  });

  test("a clipboard processor changes what is pasted", async () => {
    const doc = await open(ditaTopic("<p>‸</p>"));
    const processor = {
      process: (pasted) => `<i>${doc.controller.serializeFragmentToXML(pasted.getFragment())}</i>`,
    };
    doc.controller.addClipboardFragmentProcessor(processor);
    await doc.paste({ xml: "<b>a</b>" });
    doc.controller.removeClipboardFragmentProcessor(processor);
    await doc.paste({ xml: "b" });
    expect(doc.toXml()).toBe(ditaTopic("<p><i><b>a</b></i>b</p>"));
  });

  test("a range processor changes only what differs, across blocks", async () => {
    const doc = await open(ditaTopic("<p>one ⟦one\n two</p>\n<p id='a'>one⟧ one</p>"));
    const { controller, selection } = doc;
    const process = (fragment) => controller.serializeFragmentToXML(fragment).replaceAll("one", "1");
    expect(controller.processContentRange(selection.anchor, selection.head - 1, { process })).toBe(true);
    expect(doc.toXml()).toBe(ditaTopic("<p>one 1\n two</p>\n<p id='a'>1 one</p>"));
  });
});

describe("text", () => {
  test("filtered text and content leave out markers, and what is hidden or filtered", async () => {
    const doc = await open(ditaTopic("<p>a<b>b</b><i>c</i></p><p>d</p>"));
    const [start, end] = inside(first(doc, "//body"));
    expect(doc.controller.getFilteredText(start, end - start)).toBe("abcd");
    const content = doc.controller.getFilteredContent(start, end, {
      shouldFilterNode: (node) => node.getName() === "i",
    });
    expect(content.toString()).toBe("\0ab\0\0d\0");
    expect(doc.controller.getChars(content.getOriginalOffset(2), 1)).toBe("b");
  });

  test("the iterator keeps its place through replacements", async () => {
    const doc = await open("<r>a<b>b</b>c</r>");
    for (const run of doc.controller.getTextContentIterator(...inside(first(doc, "/r"))))
      run.replaceText(`${run.getText()}${run.getNode().getName()}`);
    expect(doc.toXml()).toBe("<r>ar<b>bb</b>cr</r>");
  });
});

describe("the DOCTYPE", () => {
  test("new entities can be used at once, and undo takes them back", async () => {
    const doc = await open('<?xml version="1.0"?>\n<r>‸</r>');
    const { controller } = doc;
    const subset =
      '<!ENTITY app "Kite"><!NOTATION png SYSTEM "png"><!ENTITY logo SYSTEM "a/logo.png" NDATA png>';
    controller.setDoctype(new AuthorDocumentType("r", null, null, subset));
    controller.insertXMLFragment("&app;", doc.selection.head);
    expect(doc.toXml()).toBe(`<?xml version="1.0"?>\n<!DOCTYPE r [${subset}]>\n<r>&app;</r>`);
    expect([first(doc, "/r").getTextContent(), controller.getDoctype().getContent()]).toEqual([
      "Kite",
      subset,
    ]);
    expect(controller.getUnparsedEntityUri(null, "logo")).toBe("file:///a/logo.png");
    while (doc.undo());
    expect(controller.getDoctype()).toBeNull();
  });

  test("an ill-formed one is refused", async () => {
    const { controller } = await open("<r/>");
    expect(() => controller.setDoctype(new AuthorDocumentType("r", null, null, "<!ENTITY"))).toThrow(
      /not well-formed/,
    );
  });
});

describe("pseudo-classes", () => {
  const styled = () =>
    parseDocument('<?xml-stylesheet type="text/css" href="a.css"?><r><a>x</a></r>', {
      readResource: () => "a:open { display: block }",
    });

  test("restyle an element, and are neither saved nor undone", async () => {
    const doc = await styled();
    const [element, renderingChanged] = [first(doc, "//a"), vi.fn()];
    doc.controller.setRenderingInfoChangedListener({ renderingChanged });
    doc.review.tracking = true;
    doc.controller.insertText(element.getEndOffset(), "y");
    doc.controller.setPseudoClass("open", element);
    doc.undo();
    expect([element.cursor.style.display, doc.toXml().includes("<r><a>x</a></r>"), doc.undo()]).toEqual([
      "block",
      true,
      false,
    ]);
    expect(renderingChanged).toHaveBeenCalledExactlyOnceWith(element);
  });

  test("can be undoable", async () => {
    const doc = await styled();
    const element = first(doc, "//a");
    doc.controller.setPseudoClass("open", element);
    doc.controller.removePseudoClassUndoable("open", element);
    expect(element.hasPseudoClass("open")).toBe(false);
    doc.undo();
    expect(element.hasPseudoClass("open")).toBe(true);
  });
});

describe("the handler", () => {
  test("hears of code points, unwrapping, copying and a program's insertions", async () => {
    const doc = await open(ditaTopic("<p><b>a‸</b></p>"));
    const { controller } = doc;
    const handlePasteFragment = vi.fn(() => true);
    doc.schemaAwareHandler = {
      handleCodePointTyping: (_offset, codePoint, access) => !access.document.type(codePoint.toString(16)),
      handleDeleteElementTags: (element) => (controller.renameElement(element, "i"), true),
      handleCreateDocumentFragment: () => controller.createNewDocumentTextFragment("<copy>"),
      handlePasteFragment,
    };
    doc.type("😀");
    doc.structure.unwrap(first(doc, "//b"));
    controller.insertXMLFragmentSchemaAware("<ph/>", doc.selection.head);
    expect(doc.toXml()).toBe(ditaTopic("<p><i>a1f600</i></p>"));
    expect(handlePasteFragment.mock.calls[0][2]).toBe(SchemaAwareAction.ACTION_ID_INSERT_FRAGMENT);
    doc.press("Shift+ArrowLeft");
    expect(doc.copy()).toEqual({ xml: "&lt;copy>", text: "<copy>" });
  });

  test("hears of deletions, joins and pastes with their offsets and causes", async () => {
    const doc = await open("<r><p>ab</p><p>‸c</p></r>");
    const heard = [];
    const hear = (name, ...args) => (heard.push([name, ...args]), false);
    doc.schemaAwareHandler = {
      handleDelete: (offset, action) => hear("key", offset, action),
      handleJoinElements: (target, [other]) => hear("join", target.getTextContent(), other.getTextContent()),
      handleDeleteSelection: (start, end, action) => hear("selection", start, end, action),
      handlePasteFragment: (offset, [fragment]) => hear("paste", offset, fragment.getLength()),
      handleDeleteNodes: ([node]) => hear("nodes", node.getName()),
    };
    for (const key of ["Backspace", "Shift+ArrowLeft"]) doc.press(key);
    await doc.paste({ text: "xyz" });
    doc.structure.delete([first(doc, "//p")]);
    const { ACTION_ID_BACKSPACE, ACTION_ID_PASTE } = SchemaAwareAction;
    expect(heard).toEqual([
      ["key", 7, ACTION_ID_BACKSPACE],
      ["join", "ab", "c"],
      ["selection", 4, 4, ACTION_ID_PASTE],
      ["paste", 4, 3],
      ["nodes", "p"],
    ]);
  });

  test("gets a last try at typing that the defaults refuse", async () => {
    const doc = await open("<!DOCTYPE r [<!ELEMENT r EMPTY>]><r/>");
    doc.schemaAwareHandler = {
      handleCodePointTypingFallback: () => false,
      handleTypingFallback: (_offset, text) => (doc.controller.insertXMLFragment(`<!--${text}-->`, 1), true),
    };
    doc.select(1);
    expect(doc.type("x")).toBeUndefined();
    expect(doc.toXml()).toContain("<!--x--><r/>");
  });
});

describe("the editor access", () => {
  test("selects, and tells of caret moves", async () => {
    const doc = await open("<r>‸abc</r>");
    const editor = doc.access.getEditorAccess();
    const offsets = [];
    editor.addAuthorCaretListener({ caretMoved: (event) => offsets.push(event.getOffset()) });
    doc.controller.markSelection([[3, 5]], 3);
    expect([editor.getSelectedText(), offsets]).toEqual(["bc", [3]]);
    editor.deleteSelection();
    expect(doc.toXml()).toBe("<r>a</r>");
  });

  test("persistent highlights follow edits, and are saved", async () => {
    const doc = await open("<r>‸abc</r>");
    const highlighterOf = (each) => each.access.getEditorAccess().getPersistentHighlighter();
    const highlight = highlighterOf(doc).addHighlight(3, 3, { type: "term" });
    doc.type("x");
    highlighterOf(doc).setProperties(highlight, { note: "?>" });
    const reopened = await parseDocument(doc.toXml());
    const [saved] = highlighterOf(reopened).getHighlights();
    expect([saved.getStartOffset(), saved.getEndOffset(), saved.getClonedProperties()]).toEqual([
      4,
      4,
      { note: "?>" },
    ]);
    highlighterOf(reopened).removeHighlight(saved);
    expect(reopened.toXml()).toBe("<r>xabc</r>");
  });
});
