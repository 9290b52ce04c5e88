/** One case for each method of the vendor's four reference pages, which lie beside the corpus. Other tests go deeper. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  AttrValue,
  AuthorDocumentType,
  AuthorNode,
  parseDocument,
  SchemaAwareAction,
} from "../../src/index.ts";
import { corpusMissing, corpusPath } from "../support/corpus.ts";

const DOCTYPE = `<!DOCTYPE r [<!ELEMENT r (t, p*)><!ELEMENT t (#PCDATA)><!ELEMENT p (#PCDATA | b)*><!ELEMENT b (#PCDATA)>
  <!ATTLIST p k (x | y) #IMPLIED n CDATA #IMPLIED><!NOTATION png SYSTEM "png"><!ENTITY pic SYSTEM "a.png" NDATA png>]>`;

/** The start markers are at 1 (r), 2 (t), 5 (p), 8 (b) and 12 (p2). */
const CONTENT = '<r><t>T</t><p k="x">ab<b>c</b></p><p>de</p></r>';

/** What a case is given: the document, its controller `c`, schema manager `m`, and its elements. */
async function sample(xml = DOCTYPE + CONTENT, options = {}) {
  const doc = await parseDocument(xml, { url: "file:///docs/a.xml", ...options });
  const c = doc.controller;
  const [r, t, p, b, p2] = c.findNodesByXPath("//*");
  const m = c.getAuthorSchemaManager();
  const fragment = (xml) => c.createNewDocumentFragmentInContext(xml, 2);
  const xmlOf = (fragment) => c.serializeFragmentToXML(fragment);
  const at = (offset) => m.createWhatElementsCanGoHereContext(offset);
  return { doc, c, m, r, t, p, b, p2, fragment, xmlOf, at };
}

const names = (proposals) => proposals.map(String).sort();
const withRules = (rules, xml) =>
  sample(`<?xml-model href="a.rnc"?>${xml}`, {
    readResource: (url) => (url.endsWith("a.rnc") ? rules : null),
  });
const withCss = (css) =>
  sample(`<?xml-stylesheet href="a.css"?>${CONTENT}`, {
    readResource: (url) => (url.endsWith("a.css") ? css : null),
  });

/** Adds something by `add`, edits, removes it by `remove`, and edits again. Gives what it heard. */
function heardBetween(add, remove, edit) {
  const heard = [];
  const listener = add(heard);
  edit();
  remove(listener);
  edit();
  return heard;
}

const listening = ({ c }) =>
  heardBetween(
    (heard) => {
      const listener = { contentInserted: (event) => heard.push(event.getOffset()) };
      return (c.addAuthorListener(listener), listener);
    },
    (listener) => c.removeAuthorListener(listener),
    () => c.insertText(13, "x"),
  );

const pasting = ({ c, doc, xmlOf }) =>
  heardBetween(
    (heard) => {
      const processor = { process: (pasted) => void heard.push(xmlOf(pasted.getFragment())) };
      return (c.addClipboardFragmentProcessor(processor), processor);
    },
    (processor) => c.removeClipboardFragmentProcessor(processor),
    () => (doc.select(13), doc.paste({ xml: "<b>x</b>" })),
  );

const identifying = ({ c }) =>
  heardBetween(
    (heard) => {
      const processor = { assignUniqueIDs: (start, end) => heard.push([start, end]) };
      return (c.addUniqueAttributesProcessor(processor), processor);
    },
    (processor) => c.removeUniqueAttributesProcessor(processor),
    () => c.insertXMLFragment("<b/>", 13),
  );

/** A call, and what it gives. */
const QUERIES = {
  getOwnerDocument: [({ c, b }) => b.getOwnerDocument() === c.getAuthorDocumentNode(), true],
  isDescendentOf: [({ r, t, b }) => [b.isDescendentOf(r), b.isDescendentOf(t)], [true, false]],
  getType: [({ b }) => b.getType(), AuthorNode.NODE_TYPE_ELEMENT],
  getStartOffset: [({ p }) => p.getStartOffset(), 5],
  getEndOffset: [({ p }) => p.getEndOffset(), 11],
  getName: [({ r }) => [r.getName(), r.getParent().getName()], ["r", "#document"]],
  getParent: [({ p, b }) => b.getParent() === p, true],
  getDisplayName: [({ b }) => b.getDisplayName(), "b"],
  getXMLBaseURL: [
    async () => (await sample('<r xml:base="in/"/>')).r.getXMLBaseURL().href,
    "file:///docs/in/",
  ],
  getTextContent: [({ p }) => p.getTextContent(), "abc"],
  getNamespace: [async () => (await sample('<r xmlns="urn:r"/>')).r.getNamespace(), "urn:r"],

  getAuthorDocumentNode: [({ c }) => c.getAuthorDocumentNode().getEndOffset(), 17],
  createDocumentFragment: [({ c, xmlOf }) => xmlOf(c.createDocumentFragment(7, 10)), "b<b>c</b>"],
  createNewDocumentFragmentInContext: [({ fragment }) => fragment("<b>xy</b>").getLength(), 4],
  createNewDocumentFragmentsInContext: [
    ({ c, xmlOf }) => c.createNewDocumentFragmentsInContext(["<b/>", "x"], [6, 13]).map(xmlOf),
    ["<b/>", "x"],
  ],
  serializeFragmentToXML: [({ fragment, xmlOf }) => xmlOf(fragment("<b>&lt;</b>")), "<b>&lt;</b>"],
  unwrapDocumentFragment: [
    ({ c, fragment, xmlOf }) => xmlOf(c.unwrapDocumentFragment(fragment("<p>a<b/></p>"))),
    "a<b/>",
  ],
  getNodeAtOffset: [
    ({ c }) => [8, 9, 10, 11].map((offset) => c.getNodeAtOffset(offset).getName()),
    ["p", "b", "b", "p"],
  ],
  getContentInformationAtOffset: [
    ({ c }) => [7, 8, 10].map((offset) => c.getContentInformationAtOffset(offset).getPositionType()),
    [0, 1, 2],
  ],
  inInlineContext: [({ c }) => [c.inInlineContext(7), c.inInlineContext(12)], [true, false]],
  evaluateXPath: [({ c }) => c.evaluateXPath("count(//p)"), [2]],
  findNodesByXPath: [({ c }) => c.findNodesByXPath("//p").map((node) => node.getStartOffset()), [5, 12]],
  getXPathLocationOffset: [
    ({ c }) => [c.getXPathLocationOffset("//b", "After"), c.getXPathLocationOffset("//z", "After")],
    [11, -1],
  ],
  getXPathExpression: [({ c, p2 }) => c.findNodesByXPath(c.getXPathExpression(13))[0] === p2, true],
  getXPathExpressionBuilder: [
    ({ c }) => c.getXPathExpressionBuilder(13).includeIndexInParent(false).getXpathExpression(),
    "/r/p",
  ],
  getDoctype: [({ c }) => c.getDoctype().getName(), "r"],
  setDoctype: [
    ({ c, doc }) => (c.setDoctype(new AuthorDocumentType("r", "r.dtd")), doc.toXml()),
    `<!DOCTYPE r SYSTEM "r.dtd">${CONTENT}`,
  ],
  getUnparsedEntityUri: [({ c, r }) => c.getUnparsedEntityUri(r, "pic"), "file:///docs/a.png"],
  getCommonParentNode: [({ c }) => c.getCommonParentNode(c.getAuthorDocumentNode(), 6, 9).getName(), "p"],
  getNodesToSelect: [({ c }) => c.getNodesToSelect(7, 14).map((node) => node.getStartOffset()), [5, 12]],
  getCommonAncestor: [({ c, p, b }) => c.getCommonAncestor([p, b]).getName(), "p"],
  getStrictCommonAncestor: [({ c, p, b }) => c.getStrictCommonAncestor([p, b]).getName(), "r"],
  getChars: [({ c }) => c.getChars(7, 3), "b\0c"],
  getContentCharSequence: [({ c }) => c.getContentCharSequence().replaceAll("\0", "|"), "|||T||ab|c|||de|||"],
  getFilteredText: [({ c }) => c.getFilteredText(7, 3), "bc"],
  getFilteredContent: [
    ({ c, b }) => String(c.getFilteredContent(6, 10, { shouldFilterNode: (node) => node === b })),
    "ab",
  ],
  getTextContentIterator: [({ c }) => c.getTextContentIterator(12, 15).next().getText(), "de"],
  getAuthorSchemaManager: [({ c }) => c.getAuthorSchemaManager().canInsertText(6), true],
  isEditable: [
    async () => {
      const { c, t, b } = await withCss("p { -oxy-editable: false }");
      return [c.isEditable(t), c.isEditable(b)];
    },
    [true, false],
  ],
  createPositionInContent: [
    ({ c }) => {
      const position = c.createPositionInContent(14);
      c.insertText(6, "xy");
      return position.getOffset();
    },
    16,
  ],
  markSelection: [
    ({ c, doc }) => (c.markSelection([[6, 8]], 8), { ...doc.selection }),
    { anchor: 6, head: 8 },
  ],
  addAuthorListener: [listening, [13]],
  removeAuthorListener: [listening, [13]],
  addClipboardFragmentProcessor: [pasting, ["<b>x</b>"]],
  removeClipboardFragmentProcessor: [pasting, ["<b>x</b>"]],
  addUniqueAttributesProcessor: [identifying, [[13, 14]]],
  removeUniqueAttributesProcessor: [identifying, [[13, 14]]],
  getUniqueAttributesProcessor: [
    ({ c, p }) => {
      c.addUniqueAttributesProcessor({ copyAttributeOnSplit: (name) => name === "n" });
      return ["k", "n"].map((name) => c.getUniqueAttributesProcessor().copyAttributeOnSplit(name, p));
    },
    [false, true],
  ],
  removePseudoClassUndoable: [
    ({ c, doc, p }) => {
      c.setPseudoClass("open", p);
      c.removePseudoClassUndoable("open", p);
      return [p.hasPseudoClass("open"), doc.undo(), p.hasPseudoClass("open")];
    },
    [false, true, true],
  ],
  setRenderingInfoChangedListener: [
    async () => {
      const [{ c, p, p2 }, heard] = [await withCss("[k=y] { display: block }"), []];
      c.setRenderingInfoChangedListener({ renderingChanged: (element) => heard.push(element === p2) });
      c.setAttribute("n", "1", p);
      c.setAttribute("k", "y", p2);
      return heard;
    },
    [true],
  ],
  refreshNodeReferences: [
    async () => {
      let part = "<part/>";
      const xml = '<r><include xmlns="http://www.w3.org/2001/XInclude" href="part.xml"/></r>';
      const { c, doc, t: include } = await sample(xml, { readResource: () => part });
      const before = await doc.validate();
      part = "<part>";
      c.refreshNodeReferences(include);
      return [before.length, (await doc.validate()).length];
    },
    [0, 1],
  ],

  canInsertText: [({ m }) => [m.canInsertText(6), m.canInsertText(12)], [true, false]],
  canInsertDocumentFragment: [
    ({ m, fragment }) => [6, 3].map((offset) => m.canInsertDocumentFragment(fragment("<b/>"), offset)),
    [true, false],
  ],
  canInsertDocumentFragments: [
    ({ m, fragment }) =>
      ["<p/>", "<b/>"].map((xml) => m.canInsertDocumentFragments([fragment("<p/>"), fragment(xml)], 12)),
    [true, false],
  ],
  createWhatElementsCanGoHereContext: [
    ({ m, at }) => [names(m.whatElementsCanGoHere(at(6))), at(0)],
    [["b"], null],
  ],
  whatElementsCanGoHere: [({ m, at }) => names(m.whatElementsCanGoHere(at(12))), ["p"]],
  getChildrenElements: [({ m, at }) => names(m.getChildrenElements(at(12))), ["p", "t"]],
  createWhatAttributesCanGoHereContext: [
    ({ m, p2 }) => names(m.whatAttributesCanGoHere(m.createWhatAttributesCanGoHereContext(p2))),
    ["k", "n"],
  ],
  whatAttributesCanGoHere: [
    ({ m, p }) => names(m.whatAttributesCanGoHere(m.createWhatAttributesCanGoHereContext(p))),
    ["n"],
  ],
  createWhatPossibleValuesHasAttributeContext: [
    ({ m, p }) => m.whatPossibleValuesHasAttribute(m.createWhatPossibleValuesHasAttributeContext(p, "n")),
    [],
  ],
  whatPossibleValuesHasAttribute: [
    ({ m, p }) =>
      names(m.whatPossibleValuesHasAttribute(m.createWhatPossibleValuesHasAttributeContext(p, "k"))),
    ["x", "y"],
  ],
  getAttributeDescription: [
    ({ m, p }) =>
      m.getAttributeDescription(m.createWhatPossibleValuesHasAttributeContext(p, "k")).getPossibleValues(),
    ["x", "y"],
  ],
  whatPossibleValuesHasElement: [
    async () => {
      const { m, at, r } = await withRules('element r { "on" | "off" }', "<r/>");
      return names(m.whatPossibleValuesHasElement(at(r.getEndOffset())));
    },
    ["off", "on"],
  ],
  getElementDescription: [
    async () => {
      const { m, at, r } = await withRules("## The root.\nelement r { text }", "<r/>");
      return m.getElementDescription(at(r.getEndOffset())).getAnnotation();
    },
    "The root.",
  ],
  getGrammarURLs: [
    async () => (await withRules("element r { text }", "<r/>")).m.getGrammarURLs().map(String),
    ["file:///docs/a.rnc"],
  ],
  hasLoadingErrors: [
    async ({ m }) => [m.hasLoadingErrors(), (await withRules("element {", "<r/>")).m.hasLoadingErrors()],
    [false, true],
  ],
  isLearnSchema: [
    async ({ m }) => [m.isLearnSchema(), (await sample(CONTENT)).m.isLearnSchema()],
    [false, true],
  ],
  isElementDescriptionSupported: [
    async ({ m }) => [m, (await sample(CONTENT)).m].map((each) => each.isElementDescriptionSupported()),
    [true, false],
  ],
  getAuthorSchemaAwareOptions: [
    ({ m, doc }) =>
      [true, false].map(
        (isOn) => ((doc.schemaAware = isOn), m.getAuthorSchemaAwareOptions().isEnableSmartTyping()),
      ),
    [true, false],
  ],
  getEntities: [({ m }) => m.getEntities().map(({ name }) => name), ["pic"]],
  createAuthorDocumentFragment: [
    ({ m, xmlOf }) => xmlOf(m.createAuthorDocumentFragment(m.getGlobalElements()[0])).match(/<\w/g),
    ["<r", "<t"],
  ],
  getGlobalElements: [({ m }) => names(m.getGlobalElements()), ["r"]],
  getAllPossibleElements: [({ m }) => names(m.getAllPossibleElements()), ["b", "p", "r", "t"]],
  getElementToParentsMap: [
    ({ m }) => Object.fromEntries(m.getElementToParentsMap()),
    { t: ["r"], p: ["r"], b: ["p"] },
  ],
  isRequiredElement: [({ m, t, p }) => [m.isRequiredElement(t), m.isRequiredElement(p)], [true, false]],
  getSchemaRepresentationAsJson: [
    ({ m }) => JSON.parse(m.getSchemaRepresentationAsJson()),
    { r: ["t", "p"], t: [], p: ["b"], b: [] },
  ],
};

function twoEdits(c, beforeEnd = () => {}) {
  c.beginCompoundEdit();
  c.insertText(13, "1");
  c.insertText(13, "2");
  beforeEnd();
  c.endCompoundEdit();
}

/** A call, a part of the content, and what that part becomes. One undo must take it back. */
const EDITS = {
  insertText: [({ c }) => c.insertText(14, "<"), "de", "d&lt;e"],
  delete: [({ c }) => c.delete(7, 10), "b<b>c</b>", ""],
  deleteNode: [({ c, b }) => c.deleteNode(b), "<b>c</b>", ""],
  multipleDelete: [({ c, p }) => c.multipleDelete(p, [6, 8], [6, 10]), "ab<b>c</b>", "b"],
  replaceRoot: [({ c, fragment }) => c.replaceRoot(fragment("<r><t/></r>")), CONTENT, "<r><t/></r>"],
  setAttribute: [({ c, p }) => c.setAttribute("k", new AttrValue("y"), p), '"x"', '"y"'],
  removeAttribute: [({ c, p }) => c.removeAttribute("k", p), ' k="x"', ""],
  setMultipleAttributes: [
    ({ c }) => c.setMultipleAttributes(1, [5, 12], { n: "1" }),
    /(<p[^>]*)/g,
    '$1 n="1"',
  ],
  setMultipleDistinctAttributes: [
    ({ c }) => c.setMultipleDistinctAttributes(1, [5, 12], [{ k: null }, { k: "y" }]),
    / k="x"(.*<p)/,
    '$1 k="y"',
  ],
  renameElement: [({ c, b }) => c.renameElement(b, "i"), "<b>c</b>", "<i>c</i>"],
  insertXMLFragment: [
    ({ c }) => c.insertXMLFragment("<b>x</b>", "//p[2]", "Inside as last child"),
    "de",
    "de<b>x</b>",
  ],
  insertFragment: [({ c, fragment }) => c.insertFragment(14, fragment("<p>x</p>")), "de", "d<p>x</p>e"],
  insertXMLFragmentSchemaAware: [
    ({ c }) => c.insertXMLFragmentSchemaAware("<p>x</p>", 14),
    "de",
    "d</p><p>x</p><p>e",
  ],
  insertFragmentSchemaAware: [
    ({ c, fragment }) => c.insertFragmentSchemaAware(15, fragment("<p>x</p>")),
    "de",
    "de</p><p>x",
  ],
  insertElement: [({ c }) => c.insertElement(14, c.createElement("b")), "de", "d<b/>e"],
  insertMultipleElements: [
    ({ c, p2 }) => c.insertMultipleElements(p2, ["b", "b"], [13, 14], null),
    "de",
    "<b/>d<b/>e",
  ],
  insertMultipleFragments: [
    ({ c, p2, fragment }) => c.insertMultipleFragments(p2, [fragment("1"), fragment("2")], [13, 14]),
    "de",
    "1d2e",
  ],
  surroundInFragment: [({ c }) => c.surroundInFragment("<b/>", 13, 13), "de", "<b>d</b>e"],
  surroundInText: [({ c }) => c.surroundInText("(", ")", 13, 14), "de", "(de)"],
  split: [({ c, p2 }) => c.split(p2, 14), "de", "d</p><p>e"],
  processContentRange: [
    ({ c, xmlOf }) => c.processContentRange(13, 14, { process: (part) => xmlOf(part).toUpperCase() }),
    "de",
    "DE",
  ],
  beginCompoundEdit: [({ c }) => twoEdits(c), "de", "21de"],
  endCompoundEdit: [({ c, doc }) => (twoEdits(c), c.insertText(13, "3"), doc.undo()), "de", "21de"],
  cancelCompoundEdit: [
    ({ c }) => (c.insertText(15, "f"), twoEdits(c, () => c.cancelCompoundEdit())),
    "de",
    "def",
  ],
  getUndoManager: [
    ({ c }) => (c.insertText(15, "f"), c.getUndoManager().undo(), c.getUndoManager().redo()),
    "de",
    "def",
  ],
  setDocumentFilter: [
    ({ c }) => {
      c.setDocumentFilter({ insertText: (bypass, at, text) => bypass.insertText(at, text + text) });
      c.insertText(15, "f");
    },
    "de",
    "deff",
  ],
};

const { ACTION_ID_BACKSPACE, ACTION_ID_DELETE, ACTION_ID_PASTE, CREATE_FRAGMENT_PURPOSE_COPY } =
  SchemaAwareAction;
const TAKES_NO_TEXT = "<!DOCTYPE r [<!ELEMENT r EMPTY>]><r/>";
const selecting = (doc, ...ends) => (doc.select(...ends), doc);

/** What the writer does, and the first arguments that the handler then gets. A node stands as its start offset. */
const HANDLERS = {
  handleTyping: [({ doc }) => selecting(doc, 14).type("x"), [14, "x"]],
  handleCodePointTyping: [({ doc }) => selecting(doc, 14).type("😀"), [14, 0x1f600]],
  handleTypingFallback: [({ doc }) => selecting(doc, 2).type("x"), [2, "x"], TAKES_NO_TEXT],
  handleCodePointTypingFallback: [({ doc }) => selecting(doc, 2).type("x"), [2, 0x78], TAKES_NO_TEXT],
  handleDelete: [({ doc }) => selecting(doc, 14).press("Backspace"), [14, ACTION_ID_BACKSPACE]],
  handleDeleteSelection: [({ doc }) => selecting(doc, 13, 15).press("Delete"), [13, 14, ACTION_ID_DELETE]],
  handleDeleteNodes: [({ doc, b }) => doc.structure.delete([b]), [[8], ACTION_ID_DELETE]],
  handleDeleteElementTags: [({ doc, b }) => doc.structure.unwrap(b), [8]],
  handleJoinElements: [({ doc }) => selecting(doc, 13).press("Backspace"), [5, [12]]],
  handlePasteFragment: [
    ({ doc }) => selecting(doc, 14).paste({ xml: "<b/>" }),
    [14, ["<b/>"], ACTION_ID_PASTE],
  ],
  handleCreateDocumentFragment: [
    ({ doc }) => selecting(doc, 13, 15).copy(),
    [13, 14, CREATE_FRAGMENT_PURPOSE_COPY],
  ],
};

test.for(Object.entries(QUERIES))("%s answers", async ([, [call, expected]]) => {
  expect(await call(await sample())).toEqual(expected);
});

test.for(Object.entries(EDITS))("%s edits, as one undo step", async ([, [call, part, replacement]]) => {
  const given = await sample();
  call(given);
  expect(given.doc.toXml()).toBe(DOCTYPE + CONTENT.replace(part, replacement));
  given.doc.undo();
  expect(given.doc.toXml()).toBe(DOCTYPE + CONTENT);
});

test.for(Object.entries(HANDLERS))(
  "%s is asked, and takes the default's place",
  async ([name, [act, expected, xml = DOCTYPE + CONTENT]]) => {
    const given = await sample(xml);
    const plain = (arg) =>
      Array.isArray(arg)
        ? arg.map(plain)
        : arg?.getLength
          ? given.xmlOf(arg)
          : (arg?.getStartOffset?.() ?? arg);
    const calls = [];
    given.doc.schemaAwareHandler = {
      [name](...args) {
        calls.push(args.slice(0, expected.length).map(plain));
        return name === "handleCreateDocumentFragment" ? null : true;
      },
    };
    await act(given);
    expect(calls).toEqual([expected]);
    expect(given.doc.toXml()).toBe(xml);
  },
);

describe.skipIf(corpusMissing)("the reference", () => {
  /** A method's entry is its name alone on a line, followed by its signature. */
  const methodsIn = (page) =>
    readFileSync(corpusPath(`../reference/api-${page}.txt`), "utf8").matchAll(
      /^[ •]*(\w+)\s*\n[^\n]*\s\1\(/gm,
    );

  test("has no method without a case, but for those that hold back Swing's views", () => {
    const pages = ["document-controller", "node", "schema-manager", "schema-aware-handler"];
    const listed = new Set(pages.flatMap((page) => Array.from(methodsIn(page), ([, name]) => name)));
    const cases = Object.keys({ ...QUERIES, ...EDITS, ...HANDLERS });
    expect([...listed].sort()).toEqual([...cases, "disableLayoutUpdate", "enableLayoutUpdate"].sort());
  });
});
