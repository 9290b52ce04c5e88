import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/public.ts";
import { ditaTopic, open } from "../support/editing.ts";

const all = (doc, path) => doc.controller.findNodesByXPath(path);
const names = (items) => items.map((item) => item.getName());

test.for([
  ['id("b")/name()', ["b"]],
  ["//b/@id", []],
  ['xs:date("2020-01-02"), xs:dayTimeDuration("PT1H"), 2, true()', ["2020-01-02", "PT1H", 2, true]],
  ["map { 'a': 1 }", [{ a: 1 }]],
])("XPath %s", async ([expression, items]) => {
  expect((await open('<a><b xml:id="b"/></a>')).controller.evaluateXPath(expression)).toEqual(items);
});

test("an attribute is found as its element, once", async () => {
  expect(names(all(await open('<a><b x="1" y="1"/><c x="2"/></a>'), "//@*[. = '1']"))).toEqual(["b"]);
});

describe("nodes", () => {
  test("know their document, ancestors, namespace and base", async () => {
    const doc = await open('<r xmlns="urn:a" xml:base="sub/"><a><?go on?></a></r>', {
      url: "file:///docs/r.xml",
    });
    const [[root], [instruction]] = [all(doc, "/r"), all(doc, "//processing-instruction()")];
    expect(instruction.getOwnerDocument()).toBe(doc.controller.getAuthorDocumentNode());
    expect([instruction.isDescendentOf(root), root.isDescendentOf(root)]).toEqual([true, false]);
    expect([instruction.getDisplayName(), root.getNamespace()]).toEqual(["go", "urn:a"]);
    expect(instruction.getXMLBaseURL().href).toBe("file:///docs/sub/");
  });

  test("have common ancestors, and paths", async () => {
    const doc = await open(ditaTopic("<p>a<b>b</b></p><p>c</p>"));
    const { controller } = doc;
    const [[p, second], [b]] = [all(doc, "//p"), all(doc, "//b")];
    const [inB, inSecond] = [b.getEndOffset(), second.getEndOffset()];
    expect(names([controller.getCommonAncestor([p, b]), controller.getStrictCommonAncestor([p, b])])).toEqual(
      ["p", "body"],
    );
    expect(controller.getCommonParentNode(controller.getAuthorDocumentNode(), inB, inSecond).getName()).toBe(
      "body",
    );
    expect(controller.getNodesToSelect(inB - 1, inSecond)).toEqual([p, second]);
    expect([controller.inInlineContext(inB), controller.inInlineContext(second.getStartOffset())]).toEqual([
      true,
      false,
    ]);
    expect(controller.getXPathExpression(inSecond)).toBe("/topic[1]/body[1]/p[2]");
    expect(controller.getXPathExpressionBuilder(inB).includeIndexInParent(false).getXpathExpression()).toBe(
      "/topic/body/p/b",
    );
    expect(controller.getXPathLocationOffset("//b", "Inside as last child")).toBe(inB);
  });
});

describe("fragments", () => {
  test("go in at several offsets, and come out by the undo manager", async () => {
    const doc = await open("<r>ab</r>");
    const { controller } = doc;
    const [root] = all(doc, "/r");
    const fragments = controller.createNewDocumentFragmentsInContext(["<x/>", "<y>z</y>"], [2, 3]);
    expect(controller.insertMultipleFragments(root, fragments, [2, 3])).toBe(true);
    controller.insertMultipleElements(root, ["n"], [root.getEndOffset()], "urn:n");
    controller.insertFragment(2, controller.unwrapDocumentFragment(fragments[1]));
    const starts = all(doc, "//(x | y)").map((node) => node.getStartOffset());
    controller.setMultipleDistinctAttributes(1, starts, [{ a: "1" }, { b: "2" }]);
    expect(doc.toXml()).toBe('<r>z<x a="1"/>a<y b="2">z</y>b<n xmlns="urn:n"/></r>');
    controller.replaceRoot(fragments[1]);
    expect(doc.toXml()).toBe("<y>z</y>");
    while (controller.getUndoManager().canUndo()) controller.getUndoManager().undo();
    expect(doc.toXml()).toBe("<r>ab</r>");
  });

  test("are wrapped as the grammar needs", async () => {
    const doc = await open(ditaTopic("‸"));
    doc.controller.insertFragmentSchemaAware(
      doc.selection.head,
      doc.controller.createNewDocumentTextFragment("a"),
    );
    expect(doc.toXml()).toBe(ditaTopic("<p>a</p>"));
  });
});

describe("the schema manager", () => {
  const GRAMMAR = `
    start = element list { attribute kind { "a" | "b" }, attribute n { text }?, item+, unit? }
    item =
      ## One entry.
      element item { element name { text } }
    unit = element unit { "g" | "l" }`;

  async function opened() {
    const source =
      '<!DOCTYPE list [<!ENTITY e "v">]><list kind="a"><item><name/></item><unit>g</unit></list>';
    const doc = await parseDocument(source, { schema: "file:///list.rnc", readResource: () => GRAMMAR });
    const manager = doc.controller.getAuthorSchemaManager();
    const inside = (path) =>
      manager.createWhatElementsCanGoHereContext(all(doc, path)[0].getStartOffset() + 1);
    return { doc, manager, inside, list: all(doc, "/list")[0] };
  }

  test("describes the grammar", async () => {
    const { manager, inside } = await opened();
    expect([manager.getGrammarURLs().map(String), manager.hasLoadingErrors()]).toEqual([
      ["file:///list.rnc"],
      false,
    ]);
    expect(names(manager.getGlobalElements())).toEqual(["list"]);
    expect(names(manager.getAllPossibleElements()).sort()).toEqual(["item", "list", "name", "unit"]);
    expect(manager.getElementToParentsMap().get("name")).toEqual(["item"]);
    expect(JSON.parse(manager.getSchemaRepresentationAsJson()).item).toEqual(["name"]);
    expect(manager.isElementDescriptionSupported()).toBe(true);
    expect(manager.getElementDescription(inside("//item")).getAnnotation()).toBe("One entry.");
    expect(manager.getEntities()).toEqual([{ name: "e", value: "v" }]);
  });

  test("says what can go where", async () => {
    const { doc, manager, inside, list } = await opened();
    expect(
      names(manager.whatAttributesCanGoHere(manager.createWhatAttributesCanGoHereContext(list))),
    ).toEqual(["n"]);
    const kind = manager.getAttributeDescription(
      manager.createWhatPossibleValuesHasAttributeContext(list, "kind"),
    );
    expect([kind.isRequired(), kind.getPossibleValues()]).toEqual([true, ["a", "b"]]);
    expect(manager.whatPossibleValuesHasElement(inside("//unit")).map(String)).toEqual(["g", "l"]);
    const [item, unit] = manager
      .getChildrenElements(inside("/list"))
      .map((each) => manager.createAuthorDocumentFragment(each));
    expect(doc.controller.serializeFragmentToXML(item)).toBe("<item><name/></item>");
    expect([item, unit].map((each) => manager.canInsertDocumentFragments([each], inside("/list")))).toEqual([
      true,
      false,
    ]);
    doc.schemaAware = false;
    expect(manager.getAuthorSchemaAwareOptions().isEnableSmartTyping()).toBe(false);
  });
});
