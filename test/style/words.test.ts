import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { parseSettings } from "../../src/framework/index.ts";
import { IndexOrder } from "../../src/publish/index-order.ts";
import { BUILT_IN_WORDS, directionOf, loadLanguages, Words } from "../../src/style/index.ts";
import { PHRASES } from "../../src/style/languages/phrases.ts";
import { folderWith } from "../node/support.ts";
import { publishFile, textOfHtml } from "../publish/support.ts";
import { ditaTopic } from "../support/documents.ts";

beforeAll(loadLanguages);

it("every language has each phrase that the code and the stylesheets say", () => {
  const files = ["src", "frameworks"].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).flatMap((path) =>
      /(?<!words|cli.*)\.(ts|css)$/.test(`${folder}/${path}`) ? `${folder}/${path}` : [],
    ),
  );
  const said = files.flatMap((path) =>
    [...readFileSync(path, "utf8").matchAll(/(?:\bsay|-tw-words)\(\s*"([^"]+)"/g)].map(
      ([, phrase]) => phrase,
    ),
  );
  const phrases = [...new Set([...said, ...Object.keys(PHRASES.get("de"))])];
  expect(Math.min(PHRASES.size, said.length)).toBeGreaterThanOrEqual(20);
  for (const [language, own] of PHRASES) {
    expect(BUILT_IN_WORDS.has(language), language).toBe(true);
    const lacking = phrases.filter(
      (english) => !own[english] || (english.includes("%") && !own[english].includes("%")),
    );
    expect(lacking, `src/style/languages/${language}.json`).toEqual([]);
  }
});

it.each([
  [["Chapter", "ja", "2"], "第2章"],
  [["Chapter", "hu", "2"], "2. fejezet"],
  [["Chapter", "hu"], "Fejezet"],
  [["Figure", "zh-TW", "1"], "圖 1"],
  [["Figure", "zh-Hans-HK"], "图"],
  [["Contents", "no_NO"], "Innhold"],
  [["Results: %", "de"], "Treffer: %"],
  [["constructor", "de"], "constructor"],
])("%j is %s", (args, expected) => {
  expect(BUILT_IN_WORDS.say(...args)).toBe(expected);
});

describe("a project's own words", () => {
  const own = {
    en: { Note: "Remark" },
    de: { Note: "Hinweis" },
    "de-CH": { Quotation: "«%»" },
    lt: { Table: "% lentelė" },
  };

  it("win over ours in their language alone", () => {
    const words = new Words(own);
    expect(["en-GB", "de-CH", "fr", "lt"].map((language) => words.say("Note", language))).toEqual([
      "Remark",
      "Hinweis",
      "Remarque",
      "Remark",
    ]);
    expect([words.quotes("de-ch"), words.quotes("de")].map((marks) => marks.join(""))).toEqual([
      "«»‚‘",
      "„“‚‘",
    ]);
  });

  it("are published, in labels and in links", async () => {
    const body = '<note id="n" xml:lang="de-CH"><q>x</q></note><p xml:lang="de"><xref href="#t/n"/></p>';
    const at = folderWith({
      "tagwright.json": JSON.stringify({ words: own }),
      "t.dita": ditaTopic(body).replace('id="t"', 'id="t" xml:lang="ar"'),
    });
    await publishFile(at("t.dita"), { to: "html", output: at("t.html") }, at());
    const html = readFileSync(at("t.html"), "utf8");
    expect(textOfHtml(html)).toMatch(/Hinweis\s*«x»\s*Hinweis/);
    expect(html).toMatch(/<html lang="ar" dir="rtl"/);
  });

  it.each([['{ "Note": "Hinweis" }'], ['{ "de": { "Note": 1 } }'], ['{ "de": { "Quotation": "«»" } }']])(
    "%s is refused at its place",
    (words) => {
      expect(() => parseSettings(Buffer.from(`{ "words": ${words} }`))).toThrow(/^1:\d\d: /);
    },
  );
});

it("direction follows the script", () => {
  expect(["ar", "he-IL", "fa_IR", "az-Arab", "az", "ja", "?"].map(directionOf).join()).toBe(
    "rtl,rtl,rtl,rtl,ltr,ltr,ltr",
  );
});

it.each([
  ["de", "Zug Öl Ofen 3D", "#:3D O:Ofen,Öl Z:Zug"],
  ["sv", "öl zon ost", "O:ost Z:zon Ö:öl"],
  ["cs", "chata hora cesta čaj", "C:cesta Č:čaj H:hora Ch:chata"],
  ["tr", "iz ılık", "I:ılık İ:iz"],
  ["ar", "باب أسد", "ا:أسد ب:باب"],
  ["zh", "中文 帮助 Apple 安装", "A:安装,Apple B:帮助 Z:中文"],
  ["zh-TW", "中 人", "2劃:人 4劃:中"],
  ["ja", "ガイド さくら きかい 索引", "か:ガイド,きかい さ:さくら 漢:索引"],
  ["ko", "하늘 가방 꽃", "ㄱ:가방,꽃 ㅎ:하늘"],
])("an index in %s", (language, terms, expected) => {
  const groups = new IndexOrder(language).grouped(terms.split(" "), String);
  expect(groups.map(([heading, own]) => `${heading}:${own}`).join(" ")).toBe(expected);
});
