// A style guide of 100 Schematron rules, of the kinds that teams write: ten kinds, each in ten forms.

const WORDS = [
  "utilize",
  "simply",
  "please",
  "e\\.g\\.",
  "click on",
  "whitelist",
  "in order to",
  "and/or",
  "obviously",
  "via",
];

/** For each vocabulary: how an element is named in a context, ten blocks, and what plays some parts. */
const VOCABULARIES = {
  dita: {
    any: (name) => `*[contains(@class, ' topic/${name} ')]`,
    blocks: ["p", "li", "title", "shortdesc", "note", "entry", "dd", "section", "ph", "pre"],
    paragraph: "p",
    link: "xref",
    address: "@href",
    id: "@id",
    namespace: "",
  },
  docbook: {
    any: (name) => `d:${name}`,
    blocks: [
      "para",
      "listitem",
      "title",
      "section",
      "note",
      "entry",
      "emphasis",
      "chapter",
      "term",
      "programlisting",
    ],
    paragraph: "para",
    link: "xref",
    address: "@linkend",
    id: "@xml:id",
    namespace: '<ns prefix="d" uri="http://docbook.org/ns/docbook"/>',
  },
};

export function styleGuide(vocabulary) {
  const { any, blocks, paragraph, link, address, id, namespace } = VOCABULARIES[vocabulary];
  const kinds = (block, word, n) => [
    [`${any(paragraph)}//text()`, `not(matches(., '(^|\\W)${word}(\\W|$)', 'i'))`],
    [any(block), `normalize-space() or * or @*`],
    [`${any(block)}[not(*)]`, `count(tokenize(normalize-space(), ' ')) le ${150 + n}`],
    [any(block), `count(ancestor::${any(block)}) lt 4`],
    [`${any(block)}[${id}]`, `count(//*[${id} = current()/${id}]) lt ${5 + n}`],
    [`${any(block)}/${any(link)}`, `not(starts-with(${address}, 'ftp:') or contains(${address}, ' '))`],
    [any(block), `not(preceding-sibling::*[1][self::${any(block)}][not(node())])`],
    [`${any(block)}[not(*)]`, `not(. = $placeholders)`],
    [`${any(block)}/@*[local-name() = ('outputclass', 'role')]`, `matches(., '^[\\w _-]+$')`],
    [any(block), `not(some $t in text() satisfies contains($t, ' ,'))`],
  ];
  const patterns = blocks
    .flatMap((block, n) => kinds(block, WORDS[n], n))
    .map(
      ([context, test], n) =>
        `<pattern><rule context="${context}"><assert role="warning" test="${test}">Rule ${n} on <name/>.</assert></rule></pattern>`,
    );
  return `<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">${namespace}
<let name="placeholders" value="('TBD', 'TODO', 'XXX', 'Lorem ipsum')"/>
${patterns.join("\n")}
</schema>`;
}
