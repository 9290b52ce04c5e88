/** What a document's own text can hold, and the grammars that it names. */
import { expect } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { grammarFromDtd } from "../../src/grammar/index.ts";
import { loadCatalogs } from "../../src/xml/index.ts";
import { compact, validate } from "../grammar/support.ts";
import { catalogOf } from "../node/support.ts";
import { read } from "../xml/helpers.ts";

const DTD = `<!ENTITY % on "INCLUDE"><!ENTITY % inline "b | c"><![%on;[<!ELEMENT a (#PCDATA | %inline;)*>]]>
<![IGNORE[<![x[]]>]]><!ELEMENT b ((c, c?) | a+)><!ELEMENT c EMPTY><!NOTATION n PUBLIC "n"><?pi x?><!-- c -->
<!ATTLIST a k (x|y) "x" id ID #IMPLIED n NOTATION (n) #FIXED 'n'><!ENTITY e "<c/>&#38;#60;"><!ENTITY u SYSTEM "u" NDATA n>`;

const DOCTYPE = `<?xml version="1.0"?><!DOCTYPE a PUBLIC "-//A//EN" 'a.dtd' [<!ENTITY % p "<!ENTITY f '&#65;&e;'>">%p;
<!-- ] --><!ATTLIST c v CDATA "&lt;">]><a>&f;</a>`;

const COMPACT = `default namespace = "" namespace x = "urn:x" datatypes d = "http://www.w3.org/2001/XMLSchema-datatypes"
## Documentation
start = [ x:note [ "n" ] ] element a { attribute k { "x" | 'y' ~ """z""" }?, mixed { b* & other? } }
b = element b { list { d:integer { minInclusive = "0" }+ } | (xsd:string { pattern = "[a-z]{1,3}\\d*" } - "no") }
div { b |= element \\x{63} { empty } >> x:after [] }
other = element * - (x:* | a | b | c) { grammar { start = parent b } }`;

const CATALOG =
  catalogOf(`<group xml:base="http://x/g/" prefer="system"><public publicId="-//A//EN" uri="a.dtd"/></group>
<rewriteSystem systemIdStartString="http://x/" rewritePrefix="file:///r/"/><uriSuffix uriSuffix=".dtd" uri="s%20t"/>
<delegatePublic publicIdStartString="-//D" catalog="d.xml"/><nextCatalog catalog="next.xml"/>`);

const STAMP = 'author="Ada" timestamp="20260101T000000+0100"';
const REVIEWED = `<a><p k="2"><?oxy_insert_start ${STAMP} type="split" tw_group="1"?>one<?oxy_insert_end?></p>
<?oxy_attributes k="&lt;change type=&quot;modified&quot; oldValue=&quot;1&quot; author=&quot;Ada&quot;/&gt;"?><p k="2">
<?oxy_comment_start ${STAMP} comment="a &amp; b" id="c" mid="1"?><?oxy_comment_start parentID="c" mid="2"?>two<?oxy_comment_end mid="1"?>
<?oxy_delete ${STAMP} content="&lt;b&gt;x&lt;/b&gt;y"?><?oxy_comment_end mid="2"?><?oxy_custom_start type="oxy_content_highlight" color="1,2,3"?>z<?oxy_custom_end?></p></a>`;

const VARIABLES =
  "<p>${date(yyyy-MM-dd'T'HH:mm)} ${cfn} ${xpath_eval(concat('a', '${selection}'))} ${answer(@id)} ${caret}" +
  "${ask('Which', combobox, ('a':'A';'b':'B'), 'a', @id)} ${unknown}</p>";

const encode = (text) => new TextEncoder().encode(text);

export const OF_XML = {
  "a DTD": [DTD, async (text) => grammarFromDtd((await read(DOCTYPE, { "a.dtd": text })).dtd)],
  "a DOCTYPE": [DOCTYPE, (text) => read(text, { "a.dtd": DTD })],
  "compact RELAX NG": [COMPACT, async (text) => validate(await compact(text), '<a k="x"><b>1 2</b><c/></a>')],
  "a catalog": [
    CATALOG,
    async (text) => {
      const catalog = await loadCatalogs(["file:///catalog.xml"], async (url) =>
        encode(url === "file:///catalog.xml" ? text : catalogOf("")),
      );
      for (const publicId of ["-//A//EN", "-//D//EN", undefined])
        catalog.resolve({ publicId, href: "http://x/a.dtd" });
    },
  ],
  "review instructions": [
    REVIEWED,
    async (text) => {
      const doc = await parseDocument(text);
      doc.review.list();
      expect(doc.toXml()).toBe(text);
      for (const resolve of ["acceptAll", "rejectAll"]) {
        doc.review[resolve]();
        await parseDocument(doc.toXml()).catch((error) => expect.fail(`${resolve}: ${error.message}`));
        while (doc.undo());
        expect(doc.toXml()).toBe(text);
      }
    },
  ],
  "editor variables": [
    VARIABLES,
    async (fragment) => {
      const actions = [{ id: "it", label: "It", operation: "InsertFragment", arguments: { fragment } }];
      const framework = JSON.stringify({ version: 1, name: "A", rules: [{ root: "a" }], actions });
      const doc = await parseDocument("<a>text</a>", {
        frameworks: ["file:///a/framework.json"],
        readResource: () => framework,
      });
      doc.select(3);
      const refusal = await doc.run("it");
      if (refusal) expect(doc.toXml()).toBe("<a>text</a>");
      return refusal;
    },
  ],
};
