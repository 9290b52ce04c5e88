/** Maps, filters, books and stylesheets for paper, which are published whether or not they are valid. */
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { readTree } from "../../src/xml/index.ts";
import { docbook, published } from "../publish/paper.ts";
import { partsOf } from "./imports.ts";
import { mutatedParts, mutatedXml, VALUES } from "./mutations.ts";

const doctype = (root, name) => `<!DOCTYPE ${root} PUBLIC "-//OASIS//DTD DITA ${name}//EN" "${root}.dtd">`;

const TABLE = `<table orient="port"><title>Sizes</title><tgroup cols="2"><colspec colname="a" colwidth="1*" colnum="1"/><colspec colname="b" colwidth="30mm"/>
<thead><row><entry namest="a" nameend="b">H</entry></row></thead><tbody><row><entry morerows="1">a</entry><entry align="right">b</entry></row><row><entry colname="b">c</entry></row></tbody></tgroup></table>`;

const MANUAL = {
  "m.ditamap": `${doctype("map", "Map")}<map xml:lang="en"><title>Kites</title><keydef keys="k" href="a.dita#a/p"><topicmeta><keywords><keyword>Lark</keyword></keywords></topicmeta></keydef>
<topicref href="a.dita" keyscope="s" chunk="to-content" collection-type="sequence"><ditavalref href="my.ditaval"/><topicref href="a.dita" copy-to="b.dita" navtitle="B" locktitle="yes"/></topicref>
<reltable><relrow><relcell><topicref keyref="k"/></relcell><relcell><topicref href="b.dita"/></relcell></relrow></reltable></map>`,
  "a.dita": `${doctype("topic", "Topic")}<topic id="a"><title>A <keyword keyref="k"/></title><body><p id="p" audience="staff pilot">Tie<fn id="f" callout="*">it</fn><indexterm>knot<indexterm>bow</indexterm></indexterm>
<xref href="#a/f" type="fn"/> <xref href="#./l"/></p><p conref="#a/p" conrefend="#a/p"/><ol><li id="l" rev="2"><note type="tip"><codeblock outputclass="language-js">a</codeblock></note></li></ol>
${TABLE}<simpletable relcolwidth="1* 2*" keycol="1"><strow><stentry>a</stentry><stentry><ph keyref="k"/></stentry></strow></simpletable></body></topic>`,
  "my.ditaval": `<val><prop att="audience" val="staff" action="exclude"/><prop att="audience" val="pilot" action="flag" color="red" style="bold"><startflag><alt-text>P</alt-text></startflag></prop><revprop val="2" action="flag" changebar="red"/></val>`,
};

const BOOK = docbook(
  "book",
  `<info><title>Kites</title></info><chapter xml:id="c" label="2" xml:lang="de"><title>One</title><para>Tie<footnote><para>it</para></footnote><indexterm><primary sortas="k">knot</primary></indexterm>
<xref linkend="c" xrefstyle="template:%n %t"/><m:math><m:mfrac><m:mi>x</m:mi><m:mn>2</m:mn></m:mfrac></m:math></para><orderedlist startingnumber="3" numeration="upperroman"><listitem override="7"><para>a</para></listitem></orderedlist>
<programlisting>a <co xml:id="o"/></programlisting><calloutlist><callout arearefs="o"><para>b</para></callout></calloutlist>${TABLE}<section><title>Two</title><warning><para>Care</para></warning></section></chapter><index/>`,
);

const PROPERTIES =
  `font-size font font-weight line-height letter-spacing text-indent vertical-align tab-size margin margin-left padding border border-width border-radius width
  max-width height min-height zoom color background display float columns column-count gap grid-template-columns flex orphans widows break-before page size list-style-type
  content counter-reset string-set --v -tw-page-number -tw-page-style -tw-amount -tw-running -tw-role -tw-field -tw-tag`.split(
    /\s+/,
  );
const CSS_VALUES =
  `0 -1 2 1000 1e9 0.001pt -9999px 1e6mm 90mm 500% 3em auto none flex grid table-cell inline-block list-item left right header index page upper-roman 1fr repeat(9999,1fr)
  calc(1px/0) calc(100%~-~1e9px) var(--v) var(--w,var(--v)) attr(id) counter(page,lower-alpha) string(title) color-mix(in~srgb,red~0%,blue~0%) rgb(1e9~0~0) url(x) solid`.split(
    /\s+/,
  );
const SELECTORS =
  "body :root para title table entry row listitem footnote chapter para::before .tw-entry .tw-index .tw-footnote h2 @page".split(
    " ",
  );

function stylesheet(_, random) {
  const value = () =>
    random.chance(0.05) ? random.pick(VALUES) : random.pick(CSS_VALUES).replaceAll("~", " ");
  const declaration = () => `${random.pick(PROPERTIES)}: ${value()} ${random.chance(0.2) ? value() : ""}`;
  return Array.from(
    { length: 14 },
    () => `${random.pick(SELECTORS)} { ${declaration()}; ${declaration()} }`,
  ).join("\n");
}

/** The format depends on the input alone. What a Word file or an EPUB holds must be well-formed, and no number may have gone astray. */
async function publish(files, formats = ["pdf", "docx", "epub", "html"]) {
  const to = formats[Object.values(files).join().length % formats.length];
  const { path, problems } = await published(to, files);
  for (const [name, part] of /docx|epub/.test(to) ? Object.entries(partsOf(readFileSync(path))) : []) {
    if (!/\.(xml|xhtml|opf)$/.test(name)) continue;
    expect(() => readTree(part)).not.toThrow();
    expect(/.{0,30}="-?(NaN|Infinity|undefined)"/.exec(part)?.[0]).toBeUndefined();
  }
  return problems.join("\n") || undefined;
}

export const OF_PUBLISHING = {
  "a map with its topic and filter": [
    MANUAL,
    (files) => publish({ "m.ditamap": "", ...files }),
    { mutate: mutatedParts, cost: 100 },
  ],
  "a DocBook book": [BOOK, (xml) => publish({ "b.xml": xml }), { mutate: mutatedXml, cost: 100 }],
  "CSS for paper": [
    "",
    (css) => publish({ "b.xml": BOOK, "my.css": css }, ["pdf", "pdf", "docx"]),
    { mutate: stylesheet, cost: 100 },
  ],
};
