import { relative } from "node:path";
import { expect, it } from "vitest";
import { FileValidator } from "../../src/cli/validation/file-validator.ts";
import { findDocuments } from "../../src/cli/validation/find-documents.ts";
import { planValidation } from "../../src/cli/validation/validation-plan.ts";
import { folderWith } from "./support.ts";

const doctype = (root, name) => `<!DOCTYPE ${root} PUBLIC "-//OASIS//DTD DITA ${name}//EN" "${root}.dtd">`;
const topic = (id, ...lines) =>
  `${doctype("topic", "Topic")}<topic id="${id}"><title>${id}</title><body>\n${lines.join("\n")}\n</body></topic>`;
const map = (...lines) => `${doctype("map", "Map")}<map><title>Kites</title>\n${lines.join("\n")}\n</map>`;
const excluding = (audience) => `<val><prop att="audience" val="${audience}" action="exclude"/></val>`;

/** Each problem as `file:line severity message`. */
async function check(files, named, filters = () => ({})) {
  const at = folderWith({ "tagwright.json": "{}", ...files });
  const validator = await FileValidator.open(at(named), {});
  const documents = await findDocuments([at(named)], (folder) => validator.documentNamesIn(folder));
  const lines = [];
  for (const { file, problems } of await planValidation(documents, validator, filters(at))) {
    for (const { line, severity, message } of await problems())
      lines.push(`${relative(at(), file)}:${line} ${severity} ${message.replaceAll(at("/"), "")}`);
  }
  return lines;
}

const SCHEME = `${doctype("subjectScheme", "Subject Scheme Map")}<subjectScheme>
<subjectdef keys="winds"><subjectdef keys="calm"/><subjectdef keys="gale"/></subjectdef>
<enumerationdef><attributedef name="platform"/><subjectdef keyref="winds"/></enumerationdef></subjectScheme>`;

/** Each line with a comment has one fault: its severity, and words of its message. */
const PLANTED = {
  "guide.ditamap": map(
    '<mapref href="scheme.ditamap" type="subjectScheme"/>',
    '<topicref href="faults.dita"/><topicref href="parts.dita" keys="parts"/>',
    '<topicref href="trade.dita" audience="dealer" keys="trade"/>',
    '<topicref href="gone.dita"/><!-- error gone.dita -->',
    '<keydef keys="parts" href="faults.dita"/><!-- warning parts -->',
    '<topicref href="typed.dita" type="task"/><!-- warning task -->',
    '<topicref href="twin.dita"/>',
  ),
  "faults.dita": topic(
    "faults",
    '<p conref="parts.dita#parts/absent"/><!-- error absent -->',
    '<p conref="parts.dita#parts/list"/><!-- error ul -->',
    '<p><image href="art/gone.png"/></p><!-- error gone.png -->',
    '<p><image href="art/used.png"/><xref href="outside.dita"/></p><!-- warning outside.dita -->',
    '<p><xref href="trade.dita"/></p><!-- warning trade.dita -->',
    '<p><xref keyref="trade"/></p><!-- warning trade -->',
    '<p id="twice"/>',
    '<p id="twice"/><!-- warning twice -->',
    '<p platform="breeze"/><!-- error breeze -->',
    '<p><xref href="parts.dita" format="pdf"/></p><!-- warning format -->',
    '<p><xref href="https://example.test/a.html" format="html" scope="local"/></p><!-- warning scope -->',
    '<p platform="calm"><ph platform="gale"/></p><!-- warning gale -->',
  ),
  "parts.dita": topic("parts", '<ul id="list"><li/></ul>'),
  "twin.dita": topic("parts").replace("<body>", "<!-- warning parts --><body>"),
  "typed.dita": topic("typed"),
  "trade.dita": topic("trade"),
  "outside.dita": topic("outside"),
  "stray.dita": topic("stray").replace("<body>", "<!-- warning topic --><body>"),
  "art/stray.svg": "<svg/><!-- warning image -->",
  "art/used.png": "",
  "scheme.ditamap": SCHEME,
  "retail.ditaval": excluding("dealer"),
};

it("finds one planted fault of each kind, once, where it stands", async () => {
  const planted = Object.entries(PLANTED).flatMap(([file, text]) =>
    text.split("\n").flatMap((line, index) => {
      const [, severity, word] = /<!-- (\w+) (\S+) -->/.exec(line) ?? [];
      return severity ? { place: `${file}:${index + 1} ${severity}`, word } : [];
    }),
  );
  const found = await check(PLANTED, "guide.ditamap", (at) => ({ ditaval: [at("retail.ditaval")] }));
  expect(found.map((line) => line.split(" ", 2).join(" ")).sort()).toEqual(
    planted.map(({ place }) => place).sort(),
  );
  for (const { place, word } of planted) expect(found.find((line) => line.startsWith(place))).toContain(word);
});

const EDITIONS = {
  "guide.ditamap": map('<topicref href="a.dita"/><topicref href="b.dita" audience="dealer"/>'),
  "a.dita": topic(
    "a",
    '<p><xref href="b.dita"/></p>',
    '<p audience="pilot" conref="gone.dita#g/p"/>',
    '<p conref="b.dita#b/absent"/>',
  ),
  "b.dita": topic("b"),
  "retail.ditaval": excluding("dealer"),
  "trade.ditaval": excluding("pilot"),
  "tagwright.json": '{"profiling": {"conditionSets": {"Trade": {"audience": ["dealer"]}}}}',
};

it.each(["guide.ditamap", "."])(
  "checks %s under each filter in turn, and says which has a problem",
  async (named) => {
    const filters = (at) => ({ ditaval: [at("retail.ditaval"), at("trade.ditaval")] });
    expect(await check(EDITIONS, named, filters)).toEqual([
      expect.stringMatching(/^a.dita:2 warning .*b\.dita.* \(Under retail\.ditaval\.\)$/),
      expect.stringMatching(/^a.dita:3 error .*gone\.dita.* \(Under retail\.ditaval\.\)$/),
      expect.stringMatching(/^a.dita:4 error [^(]*absent[^(]*$/),
    ]);
  },
);

it("checks under a condition set of the settings", async () => {
  expect(await check(EDITIONS, "guide.ditamap", () => ({ conditions: "Trade" }))).toEqual([
    expect.stringMatching(/^a.dita:4 error/),
  ]);
  await expect(check(EDITIONS, "guide.ditamap", () => ({ conditions: "Shop" }))).rejects.toThrow(
    'It has "Trade"',
  );
});

it("never passes under a filter that it cannot read or understand", async () => {
  const under = (filter) =>
    check({ "b.dita": topic("b"), "f.ditaval": filter }, "b.dita", (at) => ({ ditaval: [at("f.ditaval")] }));
  await expect(under("<val>")).rejects.toThrow("f.ditaval:1:1");
  await expect(under(topic("f"))).rejects.toThrow("is not a well-formed filter file");
  expect(await under('<val><prop action="drop"/></val>')).toEqual([
    expect.stringMatching(/^f.ditaval:1 error .*drop/),
  ]);
});

it("calls a file unused only if no map, filter or stylesheet of the project leads to it", async () => {
  const image = (href) => `<p><image href="${href}"/></p>`;
  const files = {
    "doc/maps/guide.ditamap": map(
      '<topicref href="../a.dita"/><topicref href="../trade.dita" audience="dealer"/>',
      '<!-- <topicref href="../old.dita"/> -->',
    ),
    "doc/a.dita": topic("a", image("art/my%20kite (1).png"), '<p conref="lib.dita#lib/p"/>'),
    "doc/lib.dita": topic("lib", '<p id="p"/>', image("art/lent.png")),
    "doc/trade.dita": topic("trade", image("art/trade.png")),
    "doc/old.dita": topic("old", image("art/old.png"), '<p><xref href="older.xml"/></p>'),
    "doc/older.xml": topic("older", '<p><xref href="old.dita"/></p>'),
    "doc/other.dita": topic("other"),
    "doc/build.xml": '<project logo="art/build.png"/>',
    "second.ditamap": map('<topicref href="doc/other.dita">'),
    "look.css": "p { background: url(doc/art/paper.png) }",
    "retail.ditaval": excluding("dealer"),
    "elsewhere/photo.png": "",
    "doc/old/lent.png": "",
    ...Object.fromEntries(
      ["my kite (1)", "lent", "trade", "old", "build", "paper"].map((name) => [`doc/art/${name}.png`, ""]),
    ),
  };
  expect(await check(files, "doc/maps/guide.ditamap", (at) => ({ ditaval: [at("retail.ditaval")] }))).toEqual(
    [
      "doc/art/old.png:1 warning No publication uses this image.",
      "doc/old.dita:1 warning No map uses this topic.",
      "doc/old/lent.png:1 warning No publication uses this image.",
      "doc/older.xml:1 warning No map uses this topic.",
    ],
  );
});

it("says in which of its maps a shared topic has a problem", async () => {
  const files = {
    "one.ditamap": map('<keydef keys="kite" href="a.dita"/><topicref href="a.dita"/>'),
    "two.ditamap": map('<topicref href="a.dita"/>'),
    "a.dita": topic("a", '<p><keyword keyref="kite"/></p>'),
  };
  expect(await check(files, ".")).toEqual([
    expect.stringMatching(/^a.dita:2 error .*kite.* \(In two\.ditamap\.\)$/),
  ]);
});

it("judges the ids and conditions of a topic that refers to nothing", async () => {
  expect(await check({ "a.dita": topic("a", '<p id="p"/>', '<p id="p"/>') }, "a.dita")).toEqual([
    expect.stringMatching(/^a.dita:3 warning .*used twice/),
  ]);
  expect(await check({ "a.dita": topic("a", '<p product="a"><b product="b"/></p>') }, "a.dita")).toEqual([
    expect.stringMatching(/^a.dita:2 warning .*exclude each other/),
  ]);
});
