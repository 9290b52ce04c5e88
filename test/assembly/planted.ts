/** Generates DITA publications in which each kind of place holds a word of its own, under a condition. */
import fc from "fast-check";

const doctype = (root, name, subset = "") =>
  `<!DOCTYPE ${root} PUBLIC "-//OASIS//DTD DITA ${name}//EN" "${root}.dtd"${subset}>`;
const DOMAINS = 'domains="a(props region)"';

const topic = (body, { title = "Title", attributes = "", before = "", after = "", id = "t" } = {}) =>
  `${doctype("topic", "Topic")}<topic id="${id}" ${DOMAINS} ${attributes}><title>${title}</title>${before}<body>${body}</body>${after}</topic>`;
const map = (body) => `${doctype("map", "Map")}<map ${DOMAINS}>${body}</map>`;
const ref = (name, attributes = "", inner = "") =>
  `<topicref href="${name}.dita" ${attributes}>${inner}</topicref>`;
const meta = (inner) => `<topicmeta>${inner}</topicmeta>`;
const keywords = (inner) => meta(`<keywords>${inner}</keywords>`);
const resource = 'processing-role="resource-only"';
const table = (rows) => `<table><tgroup cols="2"><tbody>${rows}</tbody></tgroup></table>`;

/**
 * Each place gets `word`, the attribute `on` that it stands under, a word `safe` that must always be published,
 * and `n` to make its names with. It gives its part of the map, and its files.
 */
const inBody = (body) => (plant) => [
  ref(plant.n),
  { [`${plant.n}.dita`]: topic(`<p>${plant.safe}</p>${body(plant)}`) },
];
const inTopic = (options) => (plant) => [
  ref(plant.n),
  { [`${plant.n}.dita`]: topic(`<p>${plant.safe}</p>`, options(plant)) },
];
/** The topic `n` uses the file `n`lib, which `entry` may put in the map. */
const using =
  (body, library, entry = () => "") =>
  (plant) => [
    entry(plant) + ref(plant.n),
    {
      [`${plant.n}.dita`]: topic(`<p>${plant.safe}</p>${body(plant)}`),
      [`${plant.n}lib.dita`]: library(plant),
    },
  ];
const withKey = (body, definition) => (plant) => [definition(plant) + ref(plant.n), inBody(body)(plant)[1]];
const placed = ({ n }) => ref(`${n}lib`);
const linkToLibrary = ({ n }) => `<p><xref href="${n}lib.dita"/></p>`;
const keyed = ({ n }) => `<p><ph keyref="${n}"/></p>`;
const titled = ({ word }) => topic("", { title: word, id: word });
const related =
  (cells, head = () => "") =>
  (plant) => {
    const { n, word, safe } = plant;
    const link = `<topicref href="https://example.org/${word}" scope="external" format="html"/>`;
    return [
      `${ref(n)}<reltable>${head(plant)}${cells(plant, ref(n), link)}</reltable>`,
      { [`${n}.dita`]: topic(`<p>${safe}</p>`) },
    ];
  };
const fromMap = (entry, library) => (plant) => [
  entry(plant),
  {
    [`${plant.n}.ditamap`]: map(library(plant)),
    [`${plant.word}.dita`]: titled(plant),
    [`${plant.n}.dita`]: topic(`<p>${plant.safe}</p>`),
  },
];

export const PLACES = {
  paragraph: inBody(({ word, on }) => `<p ${on}>${word}</p>`),
  "phrase in a list": inBody(({ word, on }) => `<ul><li><b><ph ${on}>${word}</ph></b></li></ul>`),
  footnote: inBody(({ word, on }) => `<p><fn ${on}>${word}</fn></p>`),
  "footnote by reference": inBody(
    ({ word, on }) => `<p><fn id="f" ${on}>${word}</fn><xref href="#./f" type="fn"/></p>`,
  ),
  "index term": inBody(
    ({ word, on }) => `<p>x<indexterm>y<indexterm ${on}>${word}</indexterm></indexterm></p>`,
  ),
  "id of a link's target": inBody(
    ({ word, on }) => `<p id="${word}" ${on}>x</p><p><xref href="#./${word}">y</xref></p>`,
  ),
  "web address": inBody(
    ({ word, on }) =>
      `<p><xref href="https://example.org/${word}" scope="external" format="html" ${on}/></p>`,
  ),
  "item that a link quotes": inBody(
    ({ word, on }) => `<ul><li id="i">x <ph ${on}>${word}</ph></li></ul><p><xref href="#./i"/></p>`,
  ),
  "figure that a link names": inBody(
    ({ word, on }) =>
      `<section ${on}><fig id="f"><title>${word}</title></fig></section><p><xref href="#./f"/></p>`,
  ),
  "row that starts a span": inBody(({ word, on }) =>
    table(`<row ${on}><entry morerows="1">${word}</entry><entry/></row><row><entry>x</entry></row>`),
  ),
  cell: inBody(({ word, on }) =>
    table(`<row><entry ${on} id="${word}">${word}</entry><entry>x</entry></row><row><entry/><entry/></row>`),
  ),
  image: ({ n, word, on, safe }) => [
    ref(n),
    {
      [`${n}.dita`]: topic(`<p>${safe}<image href="${word}.svg" ${on}><alt>${word}</alt></image></p>`),
      [`${word}.svg`]:
        '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9"/></svg>',
    },
  ],
  title: inTopic(({ word, on }) => ({ title: `x <ph ${on}>${word}</ph>` })),
  "topic's navigation title": inTopic(({ word, on }) => ({
    before: `<titlealts><navtitle ${on}>${word}</navtitle></titlealts>`,
  })),
  prolog: inTopic(({ word, on }) => ({
    before: `<prolog><metadata ${on}><keywords><indexterm>${word}</indexterm></keywords></metadata></prolog>`,
  })),
  "nested topic": inTopic(({ word, on }) => ({
    after: `<topic id="${word}" ${on}><title>${word}</title></topic>`,
  })),
  "linked topic": using(
    linkToLibrary,
    ({ word, on }) => topic("", { title: word, id: word, attributes: on }),
    placed,
  ),
  "linked topic's entry": using(linkToLibrary, titled, ({ n, on }) => ref(`${n}lib`, on)),
  "linked topic's branch": using(
    linkToLibrary,
    titled,
    ({ n, on }) => `<topicgroup ${on}>${ref(`${n}lib`)}</topicgroup>`,
  ),
  "linked topic's entry by key": using(
    ({ n }) => `<p><xref keyref="${n}"/></p>`,
    titled,
    ({ n, on }) => `<keydef keys="${n}" href="${n}lib.dita"/><topicref keyref="${n}" ${on}/>`,
  ),
  "reused element": using(
    ({ n }) => `<p conref="${n}lib.dita#t/p"/>`,
    ({ word, on }) => topic(`<p id="p" ${on}>${word}</p>`),
  ),
  "around a reused element": using(
    ({ n }) => `<p conref="${n}lib.dita#t/p"/>`,
    ({ word, on }) => topic(`<section ${on}><p id="p">${word}</p></section>`),
  ),
  "content reference": using(
    ({ n, on }) => `<p conref="${n}lib.dita#t/p" ${on}/>`,
    ({ word }) => topic(`<p id="p">${word}</p>`),
  ),
  "chain of references": using(
    ({ n }) => `<p conref="${n}lib.dita#t/a"/>`,
    ({ word, on }) => topic(`<p id="a" conref="#t/b" ${on}/><p id="b">${word}</p>`),
  ),
  "start of a range": using(
    ({ n }) =>
      `<p conref="${n}lib.dita#t/a" conrefend="${n}lib.dita#t/b" audience="all" platform="all" product="all"/>`,
    ({ word, on }) => topic(`<p id="a" ${on}>${word}</p><p id="b">x</p>`),
  ),
  "key of a content reference": using(
    ({ n }) => `<p conkeyref="${n}/p"/>`,
    ({ word }) => topic(`<p id="p">${word}</p>`),
    ({ n, on }) => `<keydef keys="${n}" href="${n}lib.dita" ${on}/>`,
  ),
  "pushed element": using(
    () => '<p id="p">x</p>',
    ({ n, word, on }) =>
      topic(`<p conaction="mark" conref="${n}.dita#t/p"/><p conaction="pushafter" ${on}>${word}</p>`),
    ({ n }) => ref(`${n}lib`, resource),
  ),
  "pushing topic": using(
    () => '<p id="p">x</p>',
    ({ n, word }) => topic(`<p conaction="pushreplace" conref="${n}.dita#t/p">${word}</p>`),
    ({ n, on }) => ref(`${n}lib`, `${resource} ${on}`),
  ),
  "target of a replacement": using(
    ({ on }) => `<p id="p" ${on}>x</p>`,
    ({ n, word }) => topic(`<p conaction="pushreplace" conref="${n}.dita#t/p">${word}</p>`),
    ({ n }) => ref(`${n}lib`, resource),
  ),
  acronym: using(
    ({ n }) => `<p><abbreviated-form keyref="${n}"/> <abbreviated-form keyref="${n}"/></p>`,
    ({ word, on }) =>
      `${doctype("glossentry", "Glossary Entry")}<glossentry id="g" ${DOMAINS}><glossterm>x</glossterm><glossBody><glossAlt ${on}><glossAcronym>${word}</glossAcronym></glossAlt></glossBody></glossentry>`,
    ({ n }) => `<keydef keys="${n}" href="${n}lib.dita"/>`,
  ),
  "key definition": withKey(
    keyed,
    ({ n, word, on }) =>
      `<keydef keys="${n}" ${on}>${keywords(`<keyword>${word}</keyword>`)}</keydef><keydef keys="${n}"/>`,
  ),
  "key's keyword": withKey(
    keyed,
    ({ n, word, on }) => `<keydef keys="${n}">${keywords(`<keyword ${on}>${word}</keyword>`)}</keydef>`,
  ),
  "key's keywords": withKey(
    keyed,
    ({ n, word, on }) =>
      `<keydef keys="${n}">${meta(`<keywords ${on}><keyword>${word}</keyword></keywords>`)}</keydef>`,
  ),
  "key's link text": withKey(
    keyed,
    ({ n, word, on }) =>
      `<keydef keys="${n}">${meta(`<linktext>x <ph ${on}>${word}</ph></linktext>`)}</keydef>`,
  ),
  heading: withKey(
    () => "",
    ({ word, on }) => `<topichead>${meta(`<navtitle>x <ph ${on}>${word}</ph></navtitle>`)}</topichead>`,
  ),
  "locked title": (plant) => [
    ref(plant.n, 'locktitle="yes"', meta(`<navtitle ${plant.on}>${plant.word}</navtitle>`)),
    inBody(() => "")(plant)[1],
  ],
  "map's index term": (plant) => [
    ref(plant.n, "", keywords(`<indexterm ${plant.on}>${plant.word}</indexterm>`)),
    inBody(() => "")(plant)[1],
  ],
  "name of a copy": (plant) => [
    ref(plant.n) + ref(plant.n, `copy-to="${plant.word}.dita" ${plant.on}`),
    inBody(() => "")(plant)[1],
  ],
  "relationship row": related(
    ({ on }, own, link) => `<relrow ${on}><relcell>${own}</relcell><relcell>${link}</relcell></relrow>`,
  ),
  "relationship column": related(
    (_plant, own, link) => `<relrow><relcell>${link}</relcell><relcell>${own}</relcell></relrow>`,
    ({ on }) => `<relheader><relcolspec ${on}/><relcolspec/></relheader>`,
  ),
  submap: fromMap(
    ({ n, on }) => `${ref(n)}<mapref href="${n}.ditamap" ${on}/>`,
    ({ word }) => ref(word),
  ),
  "reused branch": fromMap(
    ({ n }) => `${ref(n)}<topicref conref="${n}.ditamap#b"/>`,
    ({ word, on }) => `<topicgroup ${on}>${ref(word, 'id="b"')}</topicgroup>`,
  ),
  "range of branches": fromMap(
    ({ n }) => `<topicref conref="${n}.ditamap#a" conrefend="${n}.ditamap#b"/>`,
    ({ n, word, on }) => ref(n, 'id="a"') + ref(word, `id="b" ${on}`),
  ),
  "pushed branch": fromMap(
    ({ n }) => `<mapref href="${n}.ditamap"/>`,
    ({ n, word, on }) =>
      `${ref(n, 'id="a"')}<topicref conaction="mark" conref="#a"/>${ref(word, `conaction="pushafter" ${on}`)}`,
  ),
};

const RULES = `<prop att="audience" val="staff" action="exclude"/><prop att="platform" val="unix" action="exclude"/>
  <prop att="database" action="exclude"/><prop att="database" val="open" action="include"/>
  <prop att="props" action="exclude"/><prop att="region" val="home" action="flag" color="red"/>`;

/** By those rules, as "Filtering" and "Processing controlled attribute values" in DITA 1.3 read them. */
const EXCLUDED = [
  'audience="staff"',
  'platform="linux"',
  'product="kite database(closed)"',
  'region="abroad"',
  'props="region(abroad)"',
  'audience="all" platform="unix"',
];
const INCLUDED = [
  'audience="staff all"',
  'platform="linux windows"',
  'product="database(open closed)"',
  'region="home"',
  'audience=""',
  'rev="staff"',
];

const SCHEME = `${doctype("subjectScheme", "Subject Scheme Map")}<subjectScheme>
  <subjectdef keys="os"><subjectdef keys="unix"><subjectdef keys="linux"/></subjectdef><subjectdef keys="windows"/><subjectdef keys="all"/></subjectdef>
  <enumerationdef><attributedef name="platform"/><subjectdef keyref="os"/></enumerationdef></subjectScheme>`;

const FILTER = '<ditavalref href="f.ditaval"/>';
const RENAMING = (name) =>
  `<ditavalref href="f.ditaval"><ditavalmeta><dvrResourcePrefix>${name}-</dvrResourcePrefix><dvrKeyscopePrefix>${name}</dvrKeyscopePrefix></ditavalmeta></ditavalref>`;

/** Where the filter is named. Each gives what the root map and its submap hold. */
export const FILTERINGS = {
  "by the caller": (body) => [body, ""],
  "in the root map": (body) => [FILTER + body, ""],
  "in a branch": (body) => [`<topicgroup>${FILTER}${body}</topicgroup>`, ""],
  "in two copies of a branch": (body) => [
    `<topicgroup>${RENAMING("a")}${RENAMING("b")}${body}</topicgroup>`,
    "",
  ],
  "in a submap's root": (body) => ['<mapref href="sub.ditamap"/>', FILTER + body],
  "in the reference to a submap": (body) => [`<mapref href="sub.ditamap">${FILTER}</mapref>`, body],
};

const WRAPPERS = [
  (entry) => entry,
  (entry, n) => `<topicgroup keyscope="${n}">${entry}</topicgroup>`,
  (entry) => `<topicgroup collection-type="sequence">${entry}</topicgroup>`,
  (entry) => `<topicgroup><ditavalref href="lenient.ditaval"/>${entry}</topicgroup>`,
];

/** Every place is in every publication, in any order. */
export const plans = fc.record({
  order: fc.shuffledSubarray(Object.keys(PLACES), { minLength: Object.keys(PLACES).length }),
  choices: fc.array(
    fc.record({
      isExcluded: fc.boolean(),
      form: fc.nat(EXCLUDED.length - 1),
      wrapper: fc.nat(WRAPPERS.length - 1),
    }),
    {
      minLength: Object.keys(PLACES).length,
      maxLength: Object.keys(PLACES).length,
    },
  ),
});

/** `inverts` turns each choice round, so that two runs try each place both ways. */
export function publicationOf({ order, choices }, filtering, inverts) {
  const plants = order.map((place, index) => {
    const { form, wrapper } = choices[index];
    const isExcluded = choices[index].isExcluded !== inverts;
    const plant = {
      n: `n${index}`,
      word: `word${index}q`,
      safe: `safe${index}q`,
      on: (isExcluded ? EXCLUDED : INCLUDED)[form],
    };
    const [entry, files] = PLACES[place](plant);
    return { ...plant, place, isExcluded, files, entry: WRAPPERS[wrapper](entry, plant.n) };
  });
  const [root, sub] = FILTERINGS[filtering](plants.map(({ entry }) => entry).join("\n"));
  const files = {
    ...Object.assign({}, ...plants.map((plant) => plant.files)),
    "root.ditamap": map(`<title>Planted</title><mapref href="scheme.ditamap"/>${root}`),
    "sub.ditamap": map(sub),
    "scheme.ditamap": SCHEME,
    "f.ditaval": `<val>${RULES}</val>`,
    "lenient.ditaval": '<val><prop att="audience" val="staff" action="include"/></val>',
  };
  return { files, plants };
}
