/** NVDL scripts and documents, with the lines at fault. Jing 20181222 agrees on each, but gives no line for Schematron. */
import { SCHEMATRON } from "../validation/support.ts";

const RNG = 'xmlns="http://relaxng.org/ns/structure/1.0"';

export const SCHEMAS = {
  "doc.rng": `<element ${RNG} name="doc" ns="urn:d"><zeroOrMore><element name="p"><zeroOrMore><choice><text/><element name="b"><text/></element></choice></zeroOrMore></element></zeroOrMore></element>`,
  "holder.rng": `<element ${RNG} name="doc" ns="urn:d"><element name="placeholder" ns="http://purl.oclc.org/dsdl/nvdl/ns/instance/1.0"><attribute name="ns"/><attribute name="localName"><value>pic</value></attribute></element></element>`,
  "pic.rng": `<element ${RNG} name="pic" ns="urn:x"><attribute name="size"/></element>`,
  "b.rng": `<element ${RNG} name="b" ns="urn:d"><value>bold</value></element>`,
  "mark.rng": `<attribute ${RNG} name="mark" ns="urn:x"><value>yes</value></attribute>`,
  "doc.sch": `<schema xmlns="${SCHEMATRON}"><ns prefix="d" uri="urn:d"/><pattern><rule context="d:p"><assert test="text()">Empty.</assert></rule></pattern></schema>`,
};

const script = (content, more = "") =>
  `<rules xmlns="http://purl.oclc.org/dsdl/nvdl/ns/structure/1.0" ${more}>${content}</rules>`;
const DOC = '<namespace ns="urn:d"><validate schema="doc.rng"/></namespace>';
const around = (inner, action = '<validate schema="doc.rng" useMode="in"/>') =>
  script(
    `<mode name="top"><namespace ns="urn:d">${action}</namespace></mode><mode name="in">${inner}</mode>`,
    'startMode="top"',
  );
const doc = (...lines) => `<doc xmlns="urn:d" xmlns:x="urn:x">\n${lines.join("\n")}\n</doc>`;

export const CASES = [
  [
    "each namespace has its schema",
    script(`${DOC}<namespace ns="urn:x"><validate schema="pic.rng"/></namespace>`),
    doc('<p><x:pic size="1"/></p>', "<p><x:pic/></p>", "<q/>"),
    [3, 4],
  ],
  ["an unnamed namespace is rejected", script(DOC), doc("<p/>", "<x:pic/>"), [3]],
  [
    "a wildcard allows",
    script(`${DOC}<namespace ns="urn:x*"><allow/></namespace>`),
    doc("<x:any><x:thing/></x:any>", '<y xmlns="other"/>'),
    [3],
  ],
  [
    "attach gives it to the outer schema",
    around("<anyNamespace><attach/></anyNamespace>"),
    doc("<p/>", "<x:pic/>"),
    [3],
  ],
  [
    "unwrap keeps what it holds",
    around('<namespace ns="urn:x"><unwrap/></namespace><namespace ns="urn:d"><attach/></namespace>'),
    doc("<x:if><p/></x:if>", "<x:if><b/></x:if>"),
    [3],
  ],
  [
    "a placeholder stands for it",
    around(
      "<anyNamespace><attachPlaceholder/></anyNamespace>",
      '<validate schema="holder.rng" useMode="in"/>',
    ),
    doc("<x:pic><x:any/></x:pic>"),
    [],
  ],
  [
    "a context chooses the mode",
    around(
      "<anyNamespace><allow/></anyNamespace>",
      '<validate schema="doc.rng"><context path="doc/p" useMode="in"/></validate>',
    ),
    doc("<p><x:pic/></p>", "<x:pic/>"),
    [3],
  ],
  ["attributes are attached unless a rule says otherwise", script(DOC), doc('<p x:mark="yes"/>'), [2]],
  [
    "attributes may be allowed",
    script(`${DOC}<namespace ns="urn:x" match="attributes"><allow/></namespace>`),
    doc('<p x:mark="no"/>'),
    [],
  ],
  [
    "attributes may have a schema",
    script(`${DOC}<namespace ns="urn:x" match="attributes"><validate schema="mark.rng"/></namespace>`),
    doc('<p x:mark="yes"/>', '<p x:mark="no"/>'),
    [3],
  ],
  [
    "a trigger starts a section",
    script(
      '<trigger ns="urn:d" nameList="b"/><mode name="top"><namespace ns="urn:d"><validate schema="doc.rng"><mode><namespace ns="urn:d"><validate schema="b.rng"/></namespace></mode></validate></namespace></mode>',
      'startMode="top"',
    ),
    doc("<b>bold</b>", "<b>thin</b>"),
    [3],
  ],
  [
    "an included mode gives way",
    around(
      '<mode><anyNamespace><allow/></anyNamespace><namespace ns="urn:x"><allow/></namespace></mode><namespace ns="urn:x"><reject/></namespace>',
    ),
    doc('<y xmlns="other"/>', "<x:pic/>"),
    [3],
  ],
  [
    "a grammar and rules judge one section",
    script('<namespace ns="urn:d"><validate schema="doc.rng"/><validate schema="doc.sch"/></namespace>'),
    doc("<p>a</p>", "<p/>", "<q/>"),
    [3, 4],
  ],
];
