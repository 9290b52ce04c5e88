import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { neededTexts, Pattern } from "../../src/features/find/index.ts";
import { diskHost } from "../../src/node/project-index/disk-host.ts";
import { IndexClient, ProjectIndex } from "../../src/project-index/index.ts";
import { summaryOf } from "../../src/project-index/summary.ts";
import { mayHoldAll, maySpell, wordTable } from "../../src/project-index/words.ts";
import { folderWith } from "../node/support.ts";
import { topic } from "../references/documents.ts";
import { seededRandom } from "../support/seeded-random.ts";

const summary = (text, path = "a.xml") =>
  summaryOf(path, typeof text === "string" ? Buffer.from(text) : text);
const needs = (text, regex = true) => neededTexts(new Pattern(text, { regex }));

describe("words", () => {
  test("letters that a search takes for one are one", () => {
    const letters = Array.from({ length: 0x1e944 }, (_, code) => String.fromCodePoint(code)).filter(
      (letter) => letter.toLowerCase() !== letter || letter.toUpperCase() !== letter,
    );
    const all = letters.join("");
    const missed = letters.flatMap((letter) =>
      all
        .match(new RegExp(letter, "giu"))
        .filter((other) => !mayHoldAll([`kite${other}`])(wordTable(`kite${letter}s`))),
    );
    expect([letters.length > 2800, missed]).toEqual([true, []]);
  });

  test.each([
    ["colou?r", [["colo", "r"]]],
    [
      "red (kite|hawk)s+",
      [
        ["red ", "kite", "s"],
        ["red ", "hawk", "s"],
      ],
    ],
    ["(?:big )?kite(?! string)", [["kite"]]],
    ["kite|", [["kite"], []]],
    [String.raw`\bv1\.2\-\d{2}[a-z]x{0,3}`, [["v1.2-"]]],
  ])("a match of %s must hold %j", (pattern, expected) => {
    expect(needs(pattern)).toEqual(expected);
  });

  test.each([
    ["ant.dita", '<a href="../ant.dita#a"/>', true],
    ["ant.dita", '<a href="plant.dita">ant.dita</a>', false],
    ["caf\u00e9 & co", '<a href="caf%C3%A9%20&amp;%20co/a.xml"/>', true],
    ["k1", '<a keyref="scope.k1/p"/>', true],
    ["k1", '<a keyref="k12"/>', false],
    ["a.css", '<?xml-stylesheet href="a.css"?><a/>', true],
    ["a.dtd", '<!DOCTYPE b SYSTEM "a.dtd"><b/>', true],
  ])("%s in %s may be spelt: %s", (name, text, expected) => {
    expect(maySpell(name)(summary(text).structure.nameParts)).toBe(expected);
  });

  test("every match of a random expression holds what is asked of it", () => {
    const { pick, below } = seededRandom(1);
    const atom = (depth) =>
      depth > 0 && below(4) === 0
        ? `${pick(["(", "(?:", "(?=", "(?!", "(?<="])}${choice(depth - 1)})`
        : pick(["a", "b", "a", "b", "😀", ".", "[ab]", "\\w", "\\.", "\\x61", "\\u0062", "\\b", "$"]);
    const piece = (depth) => atom(depth) + pick(["", "", "", "", "?", "*", "+", "{0,2}", "{2}", "+?"]);
    const choice = (depth) =>
      Array.from({ length: 1 + below(2) }, () =>
        Array.from({ length: 1 + below(4) }, () => piece(depth)).join(""),
      ).join("|");
    let asked = 0;
    for (let count = 0; count < 3000; count++) {
      const source = choice(1);
      let pattern;
      try {
        pattern = new Pattern(source, { regex: true, wholeWord: count % 5 === 0 });
      } catch {
        continue;
      }
      const ways = neededTexts(pattern);
      for (let tries = 0; tries < 10; tries++) {
        const text = Array.from({ length: below(7) }, () => pick(["a", "b", ".", "😀"])).join("");
        if (!pattern.next(text)) continue;
        expect(
          ways.some((way) => way.every((each) => text.includes(each))),
          `${source} in ${text}`,
        ).toBe(true);
        asked += Number(ways.every((way) => way.length > 0));
      }
    }
    expect(asked).toBeGreaterThan(500);
  });
});

describe("a summary", () => {
  test.each([
    [topic("a", "", "Flying\n   a &#107;ite"), { text: "Flying a kite", isSure: true }],
    [topic("a", "", 'Flying <keyword keyref="k"/>'), { text: "Flying", isSure: false }],
    ["<!DOCTYPE a [<!ENTITY e 'high'>]><a><title>Fly &e;</title></a>", { text: "Fly high", isSure: false }],
    [
      "<chapter><info><title>Knots</title></info><section><title>Loops</title></section></chapter>",
      { text: "Knots", isSure: true },
    ],
    ["<dita><topic><title>Inner</title></topic></dita>", undefined],
    [Buffer.from("\uFEFF<a><title>Ωμέγα</title></a>", "utf16le"), { text: "Ωμέγα", isSure: true }],
  ])("has the title of %s", (text, title) => {
    expect(summary(text).title).toEqual(title);
  });

  test.each([
    ["---\nid: a\n---\n\n# Fly a *kite* {#top .task}\n", "Fly a kite"],
    ["Knots\r\n=====\r\n", "Knots"],
    ["No heading here.\n\n# Later\n", undefined],
  ])("has the heading of %j", (text, title) => {
    expect(summary(text, "a.md").title?.text).toBe(title);
  });

  test.each([
    '<!DOCTYPE a SYSTEM "a.dtd"><a>&name;</a>',
    '<!DOCTYPE a SYSTEM "a.dtd"><a href="&name;"/>',
    '<!DOCTYPE a [<!ATTLIST a conref CDATA "b.xml">]><a/>',
    "<a><b></a>",
    Buffer.from("<a>caf\xe9</a>", "latin1"),
  ])("does not answer for %s", (text) => {
    expect({ ...summary(text), title: undefined }).toEqual({});
  });
});

describe("on a disk", () => {
  const TITLE = { kind: "title" };
  const titles = async (index, paths) => (await index.ask(paths, TITLE)).map((title) => title?.text);

  async function projectOf(files) {
    const [at, state] = [folderWith(files), folderWith({})];
    const read = [];
    const start = (cache = state("index/cache")) => {
      const host = diskHost(at(), cache);
      const noting = (file, path) => file && { ...file, read: () => (read.push(path), file.read()) };
      const look = async (paths) => (await host.look(paths)).map((file, index) => noting(file, paths[index]));
      return new ProjectIndex({ ...host, look });
    };
    // A file that has only just been written is read each time.
    await sleep(35);
    return { at, state, read, start };
  }

  test("a restart reads only what has changed, and forgets what has gone", async () => {
    const { at, state, read, start } = await projectOf({
      a: topic("a"),
      b: topic("b"),
      c: topic("c", "", "Secret"),
    });
    const first = start();
    await first.ask(["a", "b", "c"], TITLE);
    await first.store();
    expect(statSync(state("index/cache")).mode & 0o077).toBe(0);
    writeFileSync(at("b"), topic("b", "", "X"));
    rmSync(at("c"));
    read.length = 0;
    const second = start();
    expect([await titles(second, ["a", "b", "c"]), read]).toEqual([["A", "X", undefined], ["b"]]);
    await second.store();
    expect(readFileSync(state("index/cache"), "latin1")).not.toContain("Secret");
  });

  test("no damage to the cache changes an answer", async () => {
    const { state, start } = await projectOf({ a: topic("a", "<p>kite</p>") });
    const ask = async (index) => [
      await titles(index, ["a"]),
      await index.ask(["a"], { kind: "text", ways: [["kite"]] }),
    ];
    const first = start();
    await ask(first);
    await first.store();
    const whole = readFileSync(state("index/cache"));
    for (let at = 0; at < whole.length; at++) {
      writeFileSync(
        state("index/cache"),
        at % 4 ? whole.with(at, whole[at] ^ (1 << (at % 8))) : whole.subarray(0, at),
      );
      const index = start();
      expect(await ask(index)).toEqual([["A"], [true]]);
      await index.store();
    }
  });

  test("two processes share one cache, and a place that takes none does no harm", async () => {
    const { at, state, start } = await projectOf({ a: topic("a"), b: topic("b") });
    const [early, late, homeless] = [start(), start(), start(at("a/cache"))];
    await early.ask(["a"], TITLE);
    writeFileSync(at("a"), topic("a", "", "X"));
    await late.ask(["a", "b"], TITLE);
    await homeless.ask(["a"], TITLE);
    for (const index of [late, early, homeless]) await index.store();
    for (const index of [start(), early, homeless])
      expect(await titles(index, ["a", "b"])).toEqual(["X", "B"]);
    expect([readdirSync(state("index")), readdirSync(at())]).toEqual([["cache"], ["a", "b"]]);
  });

  test("nothing is read through a link", async () => {
    const { read, start } = await projectOf({
      ".hidden/a": topic("a"),
      file: { linkTo: ".hidden/a" },
      folder: { linkTo: ".hidden" },
    });
    expect([await start().ask(["file", "folder/a"], TITLE), read]).toEqual([[null, null], []]);
  });
});

test("a worker that dies cannot tell anything, and another takes its place", async () => {
  let started = 0;
  const client = new IndexClient((onEnd) => {
    const dies = started++ === 0;
    let reply;
    return {
      post: ({ id }) => setTimeout(() => (dies ? onEnd() : reply({ id, json: "[false]" }))),
      listen: (listener) => (reply = listener),
    };
  });
  const ask = async () => (await client.ask(Promise.resolve(["a"]), { kind: "text", ways: [] })).answers;
  expect([await ask(), await ask()]).toEqual([[null], [false]]);
});
