import { expect, test } from "vitest";
import { ditaTask, docbookChapter, open, problemsOf } from "../support/editing.ts";

const XSD = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="log"><xs:complexType><xs:sequence>
    <xs:element name="entry" minOccurs="0" maxOccurs="unbounded"><xs:complexType>
      <xs:sequence><xs:element name="text" type="xs:string"/><xs:element name="tag" type="xs:string" minOccurs="0"/></xs:sequence>
      <xs:attribute name="day" type="xs:date" use="required"/>
    </xs:complexType></xs:element>
  </xs:sequence></xs:complexType></xs:element>
</xs:schema>`;
const RNC = `element log { element entry { attribute level { "low" | "high" }, attribute n { xsd:positiveInteger }, element text { text }, element tag { empty }? }* }`;
const own = (name, schema) => ({ schema: `file:///${name}`, readResource: () => schema });

const DOCBOOK_4 = '<!DOCTYPE set PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "docbookx.dtd">';

/** Inserts each element that is offered, then looks for new offers inside what was inserted. */
function insertEverything(doc, node, seen, faults) {
  const offsets = (element) => [
    element.getStartOffset() + 1,
    ...element.getContentNodes().map((child) => child.getEndOffset() + 1),
  ];
  for (const offset of offsets(node)) {
    for (const { name } of doc.structure.insertable(offset)) {
      if (seen.has(name)) continue;
      seen.add(name);
      const refusal = doc.structure.insert(name, offset);
      const fault = refusal ?? problemsOf(doc)[0];
      if (fault) faults.push(`${name} in ${node.getName()}: ${fault}`);
      else
        for (const child of node.getContentNodes())
          if (child.getName() === name) insertEverything(doc, child, seen, faults);
      if (!refusal) doc.undo();
    }
  }
  for (const child of node.getContentNodes()) insertEverything(doc, child, seen, faults);
}

test.each([
  ["a DITA task", ditaTask("<title>T</title>"), 200],
  ["DocBook 4.5", `${DOCBOOK_4}<set><book/></set>`, 380],
  ["DocBook 5.2", '<book xmlns="http://docbook.org/ns/docbook" version="5.2"><title>T</title></book>', 340],
  ["an XML Schema", "<log/>", 2, own("log.xsd", XSD)],
  ["a RELAX NG schema", "<log/>", 2, own("log.rnc", RNC)],
])("every element offered in %s inserts, and is valid", async (_, source, atLeast, options) => {
  const doc = await open(source, options);
  const [seen, faults] = [new Set(), []];
  insertEverything(doc, doc.controller.getAuthorDocumentNode().getRootElement(), seen, faults);
  expect(faults).toEqual([]);
  expect(seen.size).toBeGreaterThanOrEqual(atLeast);
});

test("proposals respect what the following elements hold", async () => {
  const offersTitle = async (info) => {
    const doc = await open(docbookChapter(`‸<info>${info}</info><para/>`));
    return doc.structure.insertable().some(({ name }) => name === "title");
  };
  expect([await offersTitle("<title>T</title>"), await offersTitle("")]).toEqual([false, true]);
});

test("a required id is new even where the grammar does not type it as one", async () => {
  const doc = await open('<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd"><map>‸</map>');
  const { head } = doc.selection;
  doc.structure.insert("topicset", head);
  doc.structure.insert("topicset", head);
  expect(doc.structure.ids()).toEqual(["topicset-2", "topicset-1"]);
});

test("taking an element out of a comment repeats no id", async () => {
  const doc = await open(docbookChapter('<title>T</title><para xml:id="a"/><!--‸<para xml:id="a"/>-->'));
  expect(doc.structure.toggleComment(doc.structure.current())).toBeUndefined();
  expect(doc.toXml()).toContain('<para xml:id="a"/><para/>');
});

test.each(["element.insert", "element.rename", "element.surround"])(
  "%s says that it needs a name",
  async (id) => {
    const doc = await open("<a>b</a>");
    expect(await doc.run(id)).toBe("This action needs the argument `name`.");
    expect(doc.toXml()).toBe("<a>b</a>");
  },
);
