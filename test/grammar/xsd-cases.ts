/** Small schemas, one feature each. A case's `schema` is `main.xsd`; `files` lie beside it. */

export const schema = (body, attributes = "") =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>\n${body}</xs:schema>`;

/** Declares the prefixes that the cases use on a document's root. */
export const withPrefixes = (xml) =>
  xml.replace(
    /^<[\w:]+/,
    `$& xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" xmlns:o="urn:o"`,
  );

export const IN_T = `targetNamespace="urn:t" xmlns:t="urn:t"`;
export const IN_O = `targetNamespace="urn:o" xmlns:o="urn:o"`;
export const root = (type, constraints = "") =>
  `<xs:element name="r"><xs:complexType>${type}</xs:complexType>${constraints}</xs:element>`;
export const sequence = (...parts) => `<xs:sequence>${parts.join("")}</xs:sequence>`;
export const element = (name, more = "") => `<xs:element name="${name}" ${more}/>`;
export const derived = (name, method, base, body = "", more = "") =>
  `<xs:complexType name="${name}" ${more}><xs:complexContent><xs:${method} base="${base}">${body}</xs:${method}></xs:complexContent></xs:complexType>`;
export const constraint = (kind, name, selector, fields, more = "") =>
  `<xs:${kind} name="${name}" ${more}><xs:selector xpath="${selector}"/>${fields.map((field) => `<xs:field xpath="${field}"/>`).join("")}</xs:${kind}>`;

const ANY_NUMBER = `minOccurs="0" maxOccurs="unbounded"`;
const anyOf = (...parts) => `<xs:choice ${ANY_NUMBER}>${parts.join("")}</xs:choice>`;
const BASE = `<xs:complexType name="Base">${sequence(element("a", `minOccurs="0"`))}<xs:attribute name="x"/><xs:attribute name="y"/></xs:complexType>`;
const FAMILY =
  BASE +
  derived("More", "extension", "Base", sequence(element("b"))) +
  derived("Less", "restriction", "Base", `<xs:attribute name="x" use="prohibited"/>`);
const ITEM = `<xs:complexType name="Item"><xs:attribute name="n" type="xs:decimal"/><xs:attribute name="s" type="xs:string"/></xs:complexType>`;
const wildcard = (attributes) =>
  schema(root(sequence(`<xs:any ${attributes}/>`)) + element("n", `type="xs:int"`), IN_T);

export const CASES = [
  {
    name: "sequences, choices and groups",
    schema: schema(
      root(sequence(element("a"), `<xs:group ref="g" minOccurs="0" maxOccurs="2"/>`)) +
        `<xs:group name="g"><xs:choice>${element("b")}<xs:element ref="r"/></xs:choice></xs:group>`,
    ),
    valid: ["<r> <a/> </r>", "<r><a any='1'>x<y/></a><b/><r><a/></r></r>"],
    invalid: [
      "<r/>",
      "<a/>",
      "<r><b/><a/></r>",
      "<r><a/><b/><b/><b/></r>",
      "<r>x<a/></r>",
      "<r><a><r/></a></r>",
    ],
  },
  {
    name: "all",
    schema: schema(
      root(`<xs:all minOccurs="0">${element("a")}${element("b")}${element("c", `minOccurs="0"`)}</xs:all>`),
    ),
    valid: ["<r/>", "<r><b/><a/></r>", "<r><a/><c/><b/></r>"],
    invalid: ["<r><a/></r>", "<r><c/></r>", "<r><a/><b/><a/></r>"],
  },
  {
    name: "large occurrence counts",
    schema: schema(
      root(
        sequence(
          element("a", `minOccurs="300" maxOccurs="500"`),
          element("b", `minOccurs="0" maxOccurs="999999999"`),
        ),
      ),
    ),
    valid: [`<r>${"<a/>".repeat(300)}</r>`, `<r>${"<a/>".repeat(500)}${"<b/>".repeat(2000)}</r>`],
    invalid: [`<r>${"<a/>".repeat(299)}</r>`, `<r>${"<a/>".repeat(501)}</r>`],
  },
  ...[
    ["unbounded", "1000"],
    ["1000", "unbounded"],
    ["30", "1000"],
    ["1000", "30"],
  ].map(([outer, inner]) => ({
    name: `occurrence counts of ${inner} within ${outer}`,
    schema: schema(
      root(
        `<xs:sequence maxOccurs="${outer}">${element("a", `maxOccurs="${inner}"`)}${element("b", `minOccurs="0"`)}</xs:sequence>`,
      ),
    ),
    valid: [`<r>${"<a/>".repeat(1200)}<b/><a/></r>`],
    invalid: ["<r><a/><b/><b/></r>"],
  })),
  {
    name: "a particle that may not occur",
    schema: schema(root(`<xs:choice>${element("a", `minOccurs="0" maxOccurs="0"`)}</xs:choice>`)),
    valid: ["<r/>"],
    invalid: ["<r><b/></r>"],
  },
  {
    name: "empty content",
    schema: schema(root("")),
    valid: ["<r/>", "<r><!-- note --></r>", "<r xsi:noNamespaceSchemaLocation='main.xsd'/>"],
    invalid: ["<r> </r>", "<r>x</r>", "<r><r/></r>", "<r xsi:other='1'/>", "<r xml:lang='en'/>"],
  },
  {
    name: "mixed content",
    schema: schema(
      `<xs:element name="r"><xs:complexType mixed="true">${sequence(element("a"))}</xs:complexType></xs:element>`,
    ),
    valid: ["<r>x<a/>y</r>"],
    invalid: ["<r>x</r>"],
  },
  {
    name: "attributes and attribute groups",
    schema: schema(
      root(`<xs:attributeGroup ref="outer"/><xs:attribute ref="v"/>`) +
        `<xs:attributeGroup name="outer"><xs:attribute name="n" type="xs:int" use="required"/><xs:attributeGroup ref="inner"/></xs:attributeGroup>
        <xs:attributeGroup name="inner"><xs:attribute name="d" type="xs:date" default="2024-01-01"/></xs:attributeGroup>
        <xs:attribute name="v" type="xs:decimal" fixed="1.0"/>`,
    ),
    valid: ["<r n=' 1 '/>", "<r v='01' d='2000-01-01' n='1'/>"],
    invalid: ["<r/>", "<r n='x'/>", "<r n='1' v='2'/>", "<r n='1' d=''/>", "<r n='1' z='1'/>"],
  },
  {
    name: "qualified and unqualified local names",
    schema: schema(
      root(
        sequence(element("a"), element("b", `form="unqualified"`)) +
          `<xs:attribute name="x"/><xs:attribute name="y" form="qualified"/>`,
      ),
      `${IN_T} elementFormDefault="qualified"`,
    ),
    valid: ["<t:r x='' t:y=''><t:a/><b/></t:r>"],
    invalid: ["<t:r><a/><b/></t:r>", "<t:r><t:a/><t:b/></t:r>", "<t:r y=''><t:a/><b/></t:r>", "<r/>"],
  },
  {
    name: "restriction, list and union of simple types",
    schema: schema(`${element("r", `type="Sizes"`)}
      <xs:simpleType name="Sizes"><xs:restriction><xs:simpleType><xs:list itemType="Size"/></xs:simpleType><xs:maxLength value="2"/></xs:restriction></xs:simpleType>
      <xs:simpleType name="Size"><xs:union memberTypes="Digit"><xs:simpleType><xs:restriction base="xs:token"><xs:enumeration value="auto"/></xs:restriction></xs:simpleType></xs:union></xs:simpleType>
      <xs:simpleType name="Digit"><xs:restriction base="xs:int"><xs:minInclusive value="0"/><xs:maxExclusive value="10"/></xs:restriction></xs:simpleType>`),
    valid: ["<r/>", "<r> 9\nauto </r>", "<r>au<!-- -->t&#111;</r>"],
    invalid: ["<r>10</r>", "<r>1 2 3</r>", "<r><r/></r>", "<r a='1'/>"],
  },
  {
    name: "an enumeration of QNames",
    schema: schema(
      `<xs:element name="r"><xs:simpleType><xs:restriction base="xs:QName"><xs:enumeration xmlns:p="urn:o" value="p:a"/></xs:restriction></xs:simpleType></xs:element>`,
    ),
    valid: ["<r>o:a</r>"],
    invalid: ["<r>t:a</r>", "<r>p:a</r>"],
  },
  {
    name: "simple content",
    schema: schema(`${element("r", `type="Small"`)}
      <xs:complexType name="Price"><xs:simpleContent><xs:extension base="xs:decimal"><xs:attribute name="unit" use="required"/></xs:extension></xs:simpleContent></xs:complexType>
      <xs:complexType name="Small"><xs:simpleContent><xs:restriction base="Price"><xs:maxInclusive value="5"/></xs:restriction></xs:simpleContent></xs:complexType>`),
    valid: ["<r unit='m'>4.5</r>"],
    invalid: ["<r>4</r>", "<r unit='m'>6</r>", "<r unit='m'/>"],
  },
  {
    name: "default and fixed values of elements",
    schema: schema(
      element("d", `type="xs:int" default="1"`) +
        element("f", `type="xs:decimal" fixed="1"`) +
        element("m", `fixed="yes"`),
    ),
    valid: ["<d/>", "<d>2</d>", "<f/>", "<f>1</f>", "<m/>", "<m>yes</m>"],
    invalid: ["<d> </d>", "<d>x</d>", "<f>2</f>", "<m>no</m>", "<m> </m>", "<m><d/></m>"],
  },
  {
    name: "extension and restriction",
    schema: schema(FAMILY + element("more", `type="More"`) + element("less", `type="Less"`)),
    valid: ["<more x=''><a/><b/></more>", "<less y=''/>"],
    invalid: ["<more><b/><a/></more>", "<more/>", "<less x=''/>", "<less><a/></less>"],
  },
  {
    name: "xsi:type",
    schema: schema(
      FAMILY +
        element("r", `type="Base"`) +
        element("closed", `type="Base" block="extension"`) +
        element("n", `type="xs:decimal"`) +
        element("any") +
        `<xs:element name="u"><xs:simpleType><xs:union memberTypes="xs:int xs:date"/></xs:simpleType></xs:element>`,
    ),
    valid: [
      "<r xsi:type='More'><b/></r>",
      "<r xsi:type='Base'/>",
      "<closed xsi:type='Less'/>",
      "<n xsi:type='xs:byte'>1</n>",
      "<any xsi:type='xs:int'>1</any>",
      "<u xsi:type='xs:short'>1</u>",
    ],
    invalid: [
      "<r><b/></r>",
      "<r xsi:type='More'/>",
      "<r xsi:type='None'/>",
      "<r xsi:type='p:More'/>",
      "<closed xsi:type='More'><b/></closed>",
      "<n xsi:type='xs:byte'>1.5</n>",
      "<n xsi:type='xs:string'>1</n>",
      "<u xsi:type='xs:long'>1</u>",
    ],
  },
  {
    name: "abstract types",
    schema: schema(
      `<xs:complexType name="Shape" abstract="true"/>${derived("Dot", "extension", "Shape")}${element("r", `type="Shape"`)}`,
    ),
    valid: ["<r xsi:type='Dot'/>"],
    invalid: ["<r/>", "<r xsi:type='Shape'/>"],
  },
  {
    name: "xsi:nil",
    schema: schema(
      FAMILY +
        element("r", `type="More" nillable="true"`) +
        element("n", `type="xs:int" nillable="true"`) +
        element("s"),
    ),
    valid: ["<r xsi:nil='true' x=''/>", "<n xsi:nil='1'/>", "<n xsi:nil='false'>1</n>"],
    invalid: [
      "<r xsi:nil='true'><b/></r>",
      "<r xsi:nil='true' z=''/>",
      "<n xsi:nil='true'>1</n>",
      "<n xsi:nil='true'> </n>",
      "<n xsi:nil='false'/>",
      "<n xsi:nil='maybe'>1</n>",
      "<s xsi:nil='false'/>",
    ],
  },
  {
    name: "substitution groups",
    schema: schema(
      FAMILY +
        root(anyOf(`<xs:element ref="head"/><xs:element ref="picky"/><xs:element ref="alone"/>`)) +
        element("head", `type="Base" abstract="true"`) +
        element("same", `substitutionGroup="head"`) +
        element("deep", `type="More" substitutionGroup="same"`) +
        element("picky", `type="Base" block="extension"`) +
        element("wider", `type="More" substitutionGroup="picky"`) +
        element("narrower", `type="Less" substitutionGroup="picky"`) +
        element("alone", `block="substitution"`) +
        element("friend", `substitutionGroup="alone"`),
    ),
    valid: ["<r><same x=''/><deep><b/></deep><picky/><narrower/><alone/></r>"],
    invalid: [
      "<r><head/></r>",
      "<head/>",
      "<r><same><b/></same></r>",
      "<r><wider><b/></wider></r>",
      "<r><friend/></r>",
    ],
  },
  {
    name: "a strict wildcard",
    schema: wildcard(""),
    valid: ["<t:r><t:n>1</t:n></t:r>", "<t:r><o:x xsi:type='xs:int'>1</o:x></t:r>"],
    invalid: ["<t:r><t:n>x</t:n></t:r>", "<t:r><o:x/></t:r>", "<t:r/>"],
  },
  {
    name: "a lax wildcard",
    schema: wildcard(`processContents="lax" namespace="##targetNamespace ##local"`),
    valid: ["<t:r><t:n>1</t:n></t:r>", "<t:r><x a='1'>text<o:y/></x></t:r>"],
    invalid: [
      "<t:r><t:n>x</t:n></t:r>",
      "<t:r><x><t:n>x</t:n></x></t:r>",
      "<t:r><o:x/></t:r>",
      "<t:r><x xsi:type='xs:int'/></t:r>",
    ],
  },
  {
    name: "a wildcard that skips",
    schema: wildcard(`processContents="skip" namespace="##other"`),
    valid: ["<t:r><o:x a='1' xsi:type='none'><t:n>x</t:n></o:x></t:r>"],
    invalid: ["<t:r><t:n>1</t:n></t:r>", "<t:r><x/></t:r>"],
  },
  {
    name: "attribute wildcards, united by extension and intersected by groups",
    schema: schema(
      `<xs:attribute name="n" type="xs:int"/>
      <xs:complexType name="Strict"><xs:anyAttribute namespace="##targetNamespace"/></xs:complexType>
      ${derived("Wider", "extension", "t:Strict", `<xs:attribute name="k" type="xs:int"/><xs:anyAttribute namespace="##local" processContents="lax"/>`)}
      <xs:attributeGroup name="g"><xs:anyAttribute namespace="urn:o urn:t"/></xs:attributeGroup>
      ${root(`<xs:attributeGroup ref="t:g"/><xs:anyAttribute namespace="##other" processContents="skip"/>`)}
      ${element("strict", `type="t:Strict"`)}${element("wider", `type="t:Wider"`)}`,
      IN_T,
    ),
    valid: ["<t:strict t:n='1'/>", "<t:wider t:n='1' t:x='' y='' k='1'/>", "<t:r o:x='' o:y=''/>"],
    invalid: [
      "<t:strict t:x=''/>",
      "<t:wider t:n='x'/>",
      "<t:wider k='x'/>",
      "<t:wider o:x=''/>",
      "<t:r t:n='1'/>",
      "<t:r xml:lang='en'/>",
    ],
  },
  {
    name: "imports, and includes that are mutual or chameleon",
    schema: schema(
      `<xs:include schemaLocation="parts/same.xsd"/><xs:import namespace="urn:o" schemaLocation="other.xsd"/>
      <xs:import namespace="urn:unused" schemaLocation="absent.xsd"/>
      ${root(sequence(`<xs:element ref="t:c"/><xs:element xmlns:o="urn:o" ref="o:c"/>`))}`,
      IN_T,
    ),
    files: {
      "parts/same.xsd": schema(
        `<xs:include schemaLocation="../main.xsd"/><xs:include schemaLocation="../plain.xsd"/>`,
        IN_T,
      ),
      "other.xsd": schema(`<xs:include schemaLocation="plain.xsd"/>`, IN_O),
      "plain.xsd": schema(
        `${element("c", `type="N"`)}<xs:simpleType name="N"><xs:restriction base="xs:int"/></xs:simpleType>`,
      ),
    },
    valid: ["<t:r><t:c>1</t:c><o:c>2</o:c></t:r>"],
    invalid: ["<t:r><c>1</c><o:c>2</o:c></t:r>", "<t:r><t:c>1</t:c><o:c>x</o:c></t:r>"],
  },
  {
    name: "redefinitions, one upon another",
    schema: schema(`<xs:redefine schemaLocation="middle.xsd">
      <xs:group name="g"><xs:choice><xs:group ref="g"/>${element("c")}</xs:choice></xs:group>
      <xs:simpleType name="N"><xs:restriction base="N"><xs:maxInclusive value="5"/></xs:restriction></xs:simpleType>
      ${derived("T", "extension", "T", sequence(element("inner", `type="T" minOccurs="0"`)))}</xs:redefine>`),
    files: {
      "middle.xsd": schema(`<xs:redefine schemaLocation="base.xsd">
        <xs:group name="g"><xs:choice><xs:group ref="g"/>${element("b")}</xs:choice></xs:group>
        <xs:attributeGroup name="atts"><xs:attributeGroup ref="atts"/><xs:attribute name="m"/></xs:attributeGroup></xs:redefine>`),
      "base.xsd": schema(`${element("r", `type="T"`)}
        <xs:complexType name="T"><xs:group ref="g"/><xs:attributeGroup ref="atts"/></xs:complexType>
        <xs:group name="g"><xs:choice>${element("a")}</xs:choice></xs:group>
        <xs:attributeGroup name="atts"><xs:attribute name="n" type="N"/></xs:attributeGroup>
        <xs:simpleType name="N"><xs:restriction base="xs:int"/></xs:simpleType>`),
    },
    valid: ["<r n='5' m=''><a/><inner><b/><inner><c/></inner></inner></r>"],
    invalid: ["<r n='6'><a/></r>", "<r><d/></r>"],
  },
  {
    name: "unique, over several fields and by value",
    schema: schema(
      ITEM +
        root(
          anyOf(element("i", `type="Item"`), `<xs:element ref="r"/>`),
          constraint("unique", "u", "i", ["@n", "@s"]),
        ),
    ),
    valid: [
      "<r><i n='1' s='a'/><i n='1' s='b'/><i n='1'/><i n='1'/></r>",
      "<r><i n='1' s='a'/><r><i n='1' s='a'/></r></r>",
    ],
    invalid: ["<r><i n='1' s='a'/><i n='01.0' s='a'/></r>"],
  },
  {
    name: "key and keyref",
    schema: schema(
      ITEM +
        root(
          anyOf(
            element("i", `type="t:Item"`),
            element("to", `type="xs:int"`),
            element("name", `type="xs:string"`),
            `<xs:element name="box"><xs:complexType>${anyOf(element("i", `type="t:Item"`))}</xs:complexType></xs:element>`,
          ),
          constraint("key", "k", ".//t:i", ["@n"]) +
            constraint("keyref", "ref", "./t:to | child::t:name", ["."], `refer="t:k"`),
        ),
      `${IN_T} elementFormDefault="qualified"`,
    ),
    valid: ["<t:r><t:to>2</t:to><t:i n='1'/><t:box><t:i n='2.0'/></t:box></t:r>"],
    invalid: [
      "<t:r><t:i/></t:r>",
      "<t:r><t:i n='1'/><t:box><t:i n='1'/></t:box></t:r>",
      "<t:r><t:to>2</t:to></t:r>",
      "<t:r><t:i n='1'/><t:name>1</t:name></t:r>",
    ],
  },
  {
    name: "fields that are defaulted or repeated",
    schema: schema(
      root(
        anyOf(
          `<xs:element name="i"><xs:complexType>${anyOf(element("v", `type="xs:int" default="7"`))}<xs:attribute name="a" default="x"/></xs:complexType></xs:element>`,
        ),
        constraint("key", "k", "*", ["v", "@a"]),
      ),
    ),
    valid: ["<r><i><v/></i><i a='y'><v/></i><i><v>1</v></i></r>"],
    invalid: ["<r><i><v/></i><i a='x'><v>7</v></i></r>", "<r><i><v>1</v><v>2</v></i></r>"],
  },
  {
    name: "a keyref to keys of descendants",
    schema: schema(
      ITEM +
        root(
          anyOf(
            element("to", `type="xs:decimal"`),
            `<xs:element name="box"><xs:complexType>${anyOf(element("i", `type="Item"`))}</xs:complexType>${constraint("key", "k", "i", ["@n"])}</xs:element>`,
          ),
          constraint("keyref", "ref", "to", ["."], `refer="k"`),
        ),
    ),
    valid: ["<r><to>2</to><box><i n='1'/></box><box><i n='1'/><i n='2'/></box></r>"],
    invalid: ["<r><to>1</to><box><i n='1'/></box><box><i n='1'/></box></r>"],
  },
];
