import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { describe, expect, it } from "vitest";
import { ditaTopic } from "../support/documents.ts";
import { filled, project, sentencesIn, shouting } from "./support.ts";

const BODY =
  '<p>Tie <b>the <i>red</i> rope</b> to <codeph>x</codeph>. Pull it <ph product="pro">twice</ph> now.</p><image href="a.png"/>';
const boat = () => project({ "t.dita": ditaTopic(BODY), "a.png": "english" });

describe("a damaged unit is refused and named, and the others are taken", () => {
  it.each([
    ['<pc id="1">a <pc id="2">b</pc></pc>', "code 3 (codeph) is missing"],
    ['<pc id="1">a <pc id="2">b</pc></pc><ph id="3"/><ph id="3"/>', "code 3 (codeph) is there twice"],
    ['<pc id="1">a <pc id="2">b</pc></pc><ph id="3"/><ph id="9"/>', "code 9 is not in the source"],
    ['<pc id="1">a</pc><pc id="2">b</pc><ph id="3"/>', "code 2 (i) was moved out of code 1 (b)"],
    ['<pc id="1">a <pc id="2"/>b</pc><ph id="3"/>', "code 2 (i) has lost its text"],
    [
      '<sc id="1"/>a <sc id="2"/>b<ec startRef="1"/><ec startRef="2"/><ph id="3"/>',
      "code 1 (b) ends in the wrong place",
    ],
    ['<pc id="1">a <pc id="2">b</pc></pc><pc id="3">y</pc>', "code 3 (codeph) must not be a pair"],
    [
      '<pc id="1">a <pc id="2">b<cp hex="0001"/></pc></pc><ph id="3"/>',
      "it has a character that XML does not allow",
    ],
    ['<pc id="1">?? <pc id="2">??</pc></pc> <ph id="3"/>.', "it has no words"],
    [
      '<pc id="1">a <pc id="2">gr\ufffdn</pc></pc><ph id="3"/>',
      "it has a character that was lost in a change of encoding",
    ],
  ])("%s", async (target, cause) => {
    const { exported, imported, read } = boat();
    const xliff = filled(await exported(), (source) =>
      source.startsWith("Tie") ? target : shouting(source),
    );
    const [, id] = /<unit id="(\w+)"[^>]*>\s*<segment>\s*<source>Tie/.exec(xliff);
    const { status, printed } = await imported(xliff);
    expect([status, printed]).toEqual([
      1,
      expect.stringContaining(
        `Unit ${id} was refused, because ${cause}. It is “Tie the red rope to x.” at t.dita:1`,
      ),
    ]);
    expect(read("out/t.dita")).toContain("Tie <b>the <i>red</i> rope</b> to <codeph>x</codeph>. PULL IT");
    expect(sentencesIn(await exported())).toEqual(["Tie [the [red] rope] to {x}."]);
  });
});

describe("what a translator's tool makes of the file", () => {
  const DONE = "<codeph>x</codeph> an <b>das <i>rote</i> Seil</b>. ";

  it("may be segmented, reordered, annotated and in UTF-16, in version 2", async () => {
    const { exported, imported, read } = boat();
    const segments =
      '<segment state="final"><source>Tie <sc id="1"/>the <pc id="2">red</pc> rope<ec startRef="1"/></source>' +
      '<target order="3">\n <sc id="1"/>das <pc id="2"><mrk id="m" type="term">rote</mrk></pc> Seil<ec startRef="1"/>.</target></segment>' +
      '<ignorable><source> </source></ignorable><segment><source>to <ph id="3"/>.</source><target order="1"><ph id="3"/><sm id="s"/> an<em startRef="s"/></target></segment>';
    const xliff = (await exported())
      .replace(/<segment>\s*<source>Tie[^]*?<\/segment>/, segments)
      .replace('trgLang="de"', 'trgLang="de-DE"')
      .replace(/<(\/?)(?=\w)/g, "<$1x:")
      .replace("xmlns=", "xmlns:x=")
      .replace("UTF-8", "UTF-16");
    await imported(Buffer.from(`\uFEFF${xliff}`, "utf16le"));
    expect(read("out/t.dita")).toContain(DONE);
    expect(sentencesIn(await exported())).toEqual(["T", "Pull it [twice] now."]);
  });

  it("may have other codes, suggestions and untouched copies, in version 1.2", async () => {
    const { exported, imported, read } = boat();
    const target =
      '<mrk mtype="seg" mid="1"><ph id="3">{3}</ph> an <bx id="1" rid="a"/>das <bpt id="2">&lt;i></bpt>rote<ept id="2">&lt;/i></ept> <mrk mtype="x-sdl-deleted">Tau</mrk>Seil<ex id="7" rid="a"/>.</mrk>';
    const xliff = filled(await exported("de", "--xliff", "1.2"), (source) =>
      source.startsWith("Tie") ? target : source,
    )
      .replaceAll("</trans-unit>", "<alt-trans><target>Falsch</target></alt-trans></trans-unit>")
      .replace("<target>Pull", '<target state="new">Pull');
    expect((await imported(xliff)).status).toBe(1);
    expect(read("out/t.dita")).toContain(DONE);
    expect(sentencesIn(await exported())).toEqual(["Pull it [twice] now."]);
  });

  it("may have codes that are numbered anew, and pairs that are split in two", async () => {
    const { exported, imported, read } = boat();
    const x = (id) => `<x id="${id}"/>`;
    const source = `Tie ${x(0)}the ${x(1)}red${x(2)} rope${x(3)} to ${x(4)}.`;
    const target = `${x(4)} an ${x(0)}das ${x(1)}rote${x(2)} Seil${x(3)}.`;
    const xliff = await exported("de", "--xliff", "1.2");
    await imported(xliff.replace(/<source>Tie.*/, `<source>${source}</source><target>${target}</target>`));
    expect(read("out/t.dita")).toContain(DONE);
  });

  describe("a sentence that it has cut in two", () => {
    const mark = (text, mid) => (text === undefined ? "" : `<mrk mtype="seg" mid="${mid}">${text}</mrk>`);
    const segment = (source, target) =>
      `<segment><source>${source}</source>${target === undefined ? "" : `<target>${target}</target>`}</segment>`;
    const CUTS = {
      1.2: (xliff, targets) =>
        xliff.replace(
          "Never: open it.</source>",
          `$&<seg-source>${["Never: ", "open it."].map(mark).join("")}</seg-source><target>${targets.map(mark).join("")}</target>`,
        ),
      2.1: (xliff, [first, second]) =>
        xliff.replace(
          /<segment>\s*<source>Never[^]*?<\/segment>/,
          segment("Never: ", first) + segment("open it.", second),
        ),
    };
    it.each([
      [["Nie:", "öffnen."], "Nie: öffnen."],
      [["禁止：", "打开。"], "禁止：打开。"],
      [[undefined, "öffnen."], "Never: open it."],
      [["\u200b ", "öffnen."], "Never: open it."],
    ])("comes back whole or not at all: %j", async (targets, expected) => {
      for (const [version, cut] of Object.entries(CUTS)) {
        const { exported, imported, read } = project({ "t.xml": "<p>Never: open it.</p>" });
        const { printed } = await imported(cut(await exported("de", "--xliff", version), targets));
        expect(read("out/t.xml")).toBe(`<p xml:lang="de">${expected}</p>`);
        expect(printed.includes("only some of its segments")).toBe(expected.startsWith("Never"));
      }
    });
  });

  it.each([
    ["2.1", "<segment>", 'state="initial"', false],
    ["2.1", "<segment>", 'state="reviewed"', true],
    ["1.2", "<target>", 'state="new" state-qualifier="leveraged-mt"', false],
    ["1.2", "<target>", 'state="needs-review-translation" state-qualifier="fuzzy-match"', false],
    ["1.2", "<target>", 'state="translated" state-qualifier="fuzzy-match"', true],
    ["1.2", "<target>", 'state="needs-review-translation"', true],
  ])("may be a guess that nobody has confirmed: %s %s %s", async (version, tag, state, isTaken) => {
    const { exported, imported, read } = project({ "t.xml": "<p>Do not open it.</p>" });
    const xliff = filled(await exported("de", "--xliff", version), () => "Öffnen.").replace(
      tag,
      tag.replace(">", ` ${state}>`),
    );
    const { status, printed } = await imported(xliff);
    expect([status, read("out/t.xml").includes("Öffnen"), printed.includes("as a draft")]).toEqual(
      isTaken ? [0, true, false] : [1, false, true],
    );
    expect([(await imported(xliff, "--drafts")).status, read("out/t.xml")]).toEqual([
      0,
      '<p xml:lang="de">Öffnen.</p>',
    ]);
  });

  it("is refused whole if it is cut short, or names a path outside", async () => {
    const { exported, imported, at } = boat();
    const xliff = filled(await exported(), shouting);
    for (const [damaged, message] of [
      [xliff.slice(0, -30), /back\.xlf:\d+:\d+: .*Nothing was imported/],
      [xliff.replace('original="', 'original="../'), /"\.\.\/t\.dita" leads outside/],
      [xliff.replace('href="', 'href="%2e%2e/'), /leads outside/],
      [xliff.replace('trgLang="de"', 'trgLang="../de"'), /is not a language tag/],
    ])
      expect(await imported(damaged)).toEqual({ status: 2, printed: expect.stringMatching(message) });
    expect([existsSync(at("out")), existsSync(at("translations"))]).toEqual([false, false]);
  });
});

describe("as the sources change", () => {
  it("a sentence that was edited after the export keeps its new words, and is exported again", async () => {
    const { exported, imported, edit, read } = boat();
    const xliff = filled(await exported(), shouting);
    edit("t.dita", "Pull it", "Never pull it");
    edit("t.dita", "<b>", '<b id="new">');
    expect(await imported(xliff)).toEqual({
      status: 1,
      printed: expect.stringMatching(/changed or removed after the export: “Pull it twice now.”/),
    });
    expect(read("out/t.dita")).toMatch(/TIE <b id="new">THE.* Never pull it/);
    expect(sentencesIn(await exported())).toEqual(["Never pull it [twice] now."]);
  });

  it("the status tells what is out of date from what is new, and an empty export renews the tree", async () => {
    const { translated, edit, run, at, read } = boat();
    const status = async () =>
      JSON.parse((await run("status", at("t.dita"), "--lang", "de", "--json")).printed);
    await translated();
    expect((await run("status", at("t.dita"), "--lang", "de")).status).toBe(0);
    edit("t.dita", '"pro"', '"max"');
    expect((await status()).trees[0].behind).toEqual(["t.dita"]);
    expect((await translated()).printed).toMatch(/Imported 0 sentences, and wrote 1 file/);
    expect(read("out/t.dita")).toContain('<ph product="max">TWICE</ph>');
    edit("t.dita", " now.", " today. Rest.");
    const [file] = (await status()).files;
    expect(file).toMatchObject({ translated: 2, outOfDate: 1, untranslated: 1 });
    expect(file.pending[0].earlier).toEqual({ source: "Pull it twice now.", target: "PULL IT TWICE NOW." });
  });

  it("a publication that has moved is named by --source, and another one is refused", async () => {
    const { exported, imported, at } = boat();
    const xliff = filled(await exported(), shouting);
    renameSync(at("t.dita"), at("u.dita"));
    writeFileSync(at("other.xml"), "<a>Other</a>");
    expect((await imported(xliff)).printed).toMatch(/Cannot find t\.dita.*--source/);
    expect((await imported(xliff, "--source", at("other.xml"))).status).toBe(2);
    expect((await imported(xliff, "--source", at("u.dita"))).status).toBe(0);
  });
});

describe("nothing is lost to", () => {
  it("an import over files that were changed by hand", async () => {
    const { translated, imported, exported, edit, read, at } = boat();
    await translated();
    writeFileSync(at("out/a.png"), "german");
    edit("out/t.dita", "ROPE", "CORD");
    expect((await translated()).status).toBe(0);
    edit("t.dita", "now", "soon");
    expect(await translated()).toEqual({
      status: 1,
      printed: expect.stringMatching(/t\.dita.*changed after it was imported.*--overwrite/),
    });
    expect([read("out/a.png"), read("out/t.dita")]).toEqual(["german", expect.stringContaining("CORD")]);
    await imported(await exported(), "--overwrite");
    expect([read("out/a.png"), read("out/t.dita")]).toEqual(["german", expect.stringContaining("SOON")]);
  });

  it("an output that is the source, or leads to it or elsewhere by a link", async () => {
    const { exported, imported, run, at, read } = boat();
    const xliff = filled(await exported(), shouting);
    mkdirSync(at("out"));
    symlinkSync(at("elsewhere.png"), at("out/a.png"));
    expect((await imported(xliff, "--overwrite")).status).toBe(2);
    expect((await run("import", at("back.xlf"), "-o", at(), "--overwrite")).printed).toMatch(
      /replace its own source/,
    );
    expect([read("t.dita"), existsSync(at("elsewhere.png"))]).toEqual([ditaTopic(BODY), false]);
  });

  it("an export over a source, or over work that was not imported", async () => {
    const { exported, run, at } = boat();
    writeFileSync(at("done.xlf"), filled(await exported(), shouting));
    for (const name of ["t.dita", "done.xlf"])
      expect(await run("export", at("t.dita"), "--lang", "de", "-o", at(name))).toEqual({
        status: 2,
        printed: expect.stringContaining("left alone"),
      });
  });

  it("an export over a correction, over work in another language, or over work with a typo in its markup", async () => {
    const { translated, run, at, read } = boat();
    await translated();
    const done = read("back.xlf");
    for (const [xliff, language, status] of [
      [done, "de", 0],
      [done, "fr", 0],
      [done.replace("ROPE", "CORD"), "de", 2],
      [done.replace('trgLang="de"', 'trgLang="it"'), "fr", 2],
      [done.replace("ROPE", "&"), "de", 2],
    ]) {
      writeFileSync(at("x.xlf"), xliff);
      const result = await run("export", at("t.dita"), "--lang", language, "-o", at("x.xlf"));
      expect([result.status, read("x.xlf") === xliff]).toEqual([status, status === 2]);
    }
  });

  it("sources that are read-only", async () => {
    const { translated, exported, edit, at, read } = project({ "en/t.dita": ditaTopic("<p>Row. Sail.</p>") });
    chmodSync(at("en"), 0o555);
    const { status, printed } = await translated().finally(() => chmodSync(at("en"), 0o755));
    expect([status, existsSync(at("en/translations")), printed]).toEqual([
      0,
      false,
      expect.stringContaining("kept in"),
    ]);
    edit("en/t.dita", "Sail", "Steer");
    expect(sentencesIn(await exported())).toEqual(["Steer."]);
    await translated();
    expect(read("en/translations/de.json")).toMatch(/ROW\./);
  });

  it("a memory that cannot be read, or is of a later version", async () => {
    const { translated, imported, read, edit, at } = boat();
    await translated();
    cpSync(at("translations/de.json"), at("good.json"));
    for (const [to, message] of [
      ['"version": 2', /newer Tagwright/],
      ["<<<<<<<", /Cannot read the translations in translations\/de\.json/],
    ]) {
      cpSync(at("good.json"), at("translations/de.json"));
      edit("translations/de.json", '"version": 1', to);
      expect(await imported(readFileSync(at("back.xlf")))).toEqual({
        status: 2,
        printed: expect.stringMatching(message),
      });
      expect(read("translations/de.json")).toContain(to);
    }
  });
});

it.each(["2.1", "1.2"])(
  "the translator is told which words are conditional, in version %s",
  async (version) => {
    expect(await boat().exported("de", "--xliff", version)).toContain(
      '<note>Code 1 is only in editions with product="pro".</note>',
    );
  },
);

it.each(["2.1", "1.2"])(
  "an export of all has the translations, to be corrected, in version %s",
  async (version) => {
    const { translated, exported, imported, read } = boat();
    await translated();
    const { status, printed } = await imported(
      (await exported("de", "--all", "--xliff", version)).replace("ROPE", "CORD"),
    );
    expect([status, printed]).toEqual([0, expect.stringContaining("replaced 1 earlier translation.")]);
    expect(read("out/t.dita")).toContain("TIE <b>THE <i>RED</i> CORD</b> TO");
  },
);

it("a pseudo-translation is longer and accented, and leaves all to be translated", async () => {
  const { run, at, read, exported } = boat();
  await run("pseudo", at("t.dita"), "-o", at("out"), "--lang", "ar");
  expect(read("out/t.dita")).toMatch(/dir="rtl".*\[Tîîéé <b>.*<codeph>x<\/codeph>\.\]/);
  expect(sentencesIn(await exported("ar"))).toHaveLength(3);
});
