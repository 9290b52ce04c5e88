// Verdicts are from "W3C XML Schema Definition Language 1.1", parts 1 (3.12 and 3.13) and 2 (4.3.13).
import { describe, expect, it } from "vitest";
import { model, problemsOf } from "../validation/support.ts";

const xsd = (content, more = "") =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${more}>${content}</xs:schema>`;
const judge = (schema, xml) => problemsOf(model("s.xsd") + xml, { "s.xsd": schema });

describe("assertions", () => {
  const RANGES = xsd(`
    <xs:complexType name="range"><xs:attribute name="min" type="xs:int" default="5"/><xs:attribute name="max" type="xs:int"/>
      <xs:assert test="@min le @max"/></xs:complexType>
    <xs:element name="range" type="range"/>
    <xs:element name="short"><xs:complexType><xs:complexContent><xs:extension base="range">
      <xs:assert test="@max - @min lt 3"><xs:annotation><xs:documentation>Keep it short.</xs:documentation></xs:annotation></xs:assert>
    </xs:extension></xs:complexContent></xs:complexType></xs:element>
    <xs:element name="order"><xs:complexType>
      <xs:sequence><xs:element name="price" type="xs:decimal" maxOccurs="unbounded"/></xs:sequence>
      <xs:attribute name="total" type="xs:decimal"/><xs:assert test="sum(price) eq @total and empty(..)"/></xs:complexType></xs:element>
    <xs:element name="days"><xs:complexType><xs:simpleContent><xs:extension base="dates">
      <xs:assert test="$value[1] lt $value[2]"/></xs:extension></xs:simpleContent></xs:complexType></xs:element>
    <xs:simpleType name="dates"><xs:list itemType="xs:date"/></xs:simpleType>
    <xs:element name="even"><xs:simpleType><xs:restriction base="xs:integer"><xs:assertion test="$value mod 2 = 0"/></xs:restriction></xs:simpleType></xs:element>`);

  it.each([
    ['<range min="9" max="10"/>', []],
    [
      '<range min="10" max="9"/>',
      [/^2:1 error grammar: `range` breaks a rule of the schema: `@min le @max` must be true\.$/],
    ],
    ['<range max="4"/>', [/@min le @max/]],
    ['<short min="2" max="1"/>', [/@min le @max/]],
    ['<short min="1" max="9"/>', [/: Keep it short\.$/]],
    ['<order total="0.3">\n<price>0.1</price> <price> 0.2 </price></order>', []],
    ['<order total="0.4"><price>0.1</price></order>', [/sum\(price\)/]],
    ["<days>2020-01-02 2020-01-10</days>", []],
    ["<days>2020-02-02 2020-01-10</days>", [/\$value\[1\]/]],
    ["<even> 4 </even>", []],
    ["<even>3</even>", [/such that `\$value mod 2 = 0`/]],
  ])("judge %s", async (xml, expected) => {
    expect(await judge(RANGES, xml)).toEqual(expected.map((each) => expect.stringMatching(each)));
  });

  it("name elements in the namespace that the schema says", async () => {
    const schema = xsd(
      '<xs:element name="a"><xs:complexType><xs:sequence><xs:element name="b" minOccurs="0"/></xs:sequence><xs:assert test="b"/></xs:complexType></xs:element>',
      'targetNamespace="urn:t" elementFormDefault="qualified" xpathDefaultNamespace="##targetNamespace"',
    );
    expect(await judge(schema, '<a xmlns="urn:t"><b/></a>')).toEqual([]);
    expect(await judge(schema, '<a xmlns="urn:t"/>')).toHaveLength(1);
  });

  it("that cannot be compiled are a fault of the schema, at their line", async () => {
    const schema = xsd(
      '<xs:element name="a"><xs:complexType>\n<xs:assert test="1 +"/></xs:complexType></xs:element>',
    );
    expect(await judge(schema, "<a/>")).toEqual([expect.stringMatching(/s\.xsd:2:1: Bad XPath `1 \+`/)]);
  });
});

describe("type alternatives", () => {
  const typed = (base) =>
    `<xs:complexType><xs:simpleContent><xs:extension base="${base}"><xs:attribute name="kind"/></xs:extension></xs:simpleContent></xs:complexType>`;
  const VALUES = xsd(`<xs:element name="v">
    <xs:alternative test="@kind = 'number'">${typed("xs:integer")}</xs:alternative>
    <xs:alternative test="@kind = 'list'"><xs:complexType><xs:sequence><xs:element name="item"/></xs:sequence><xs:attribute name="kind"/>
      <xs:assert test="item/text()"/></xs:complexType></xs:alternative>
    <xs:alternative test="@kind" type="xs:error"/>
    <xs:alternative type="xs:date"/></xs:element>`);

  it.each([
    ['<v kind="number">3</v>', 0],
    ['<v kind="number">three</v>', 1],
    ['<v kind="list"><item>x</item></v>', 0],
    ['<v kind="list"><item/></v>', 1],
    ['<v kind="other"/>', 1],
    ["<v>2020-01-01</v>", 0],
    ["<v>3</v>", 1],
  ])("judge %s", async (xml, count) => {
    expect(await judge(VALUES, xml)).toHaveLength(count);
  });
});

it("takes the part of a schema that is for version 1.1", async () => {
  const schema = xsd(
    '<xs:element name="a" type="xs:date" vc:maxVersion="1.1"/><xs:element name="a" type="xs:int" vc:minVersion="1.1"/>',
    'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"',
  );
  expect(await judge(schema, "<a>1</a>")).toEqual([]);
});
