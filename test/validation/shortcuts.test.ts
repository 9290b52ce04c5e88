/** Validation takes shortcuts through long files. Each must give what the long way gives. */
import { describe, expect, it } from "vitest";
import { resolveUrl } from "../../src/base/index.ts";
import { holdersOf, validateDocument } from "../../src/framework/index.ts";
import { openProject } from "../../src/node/index.ts";
import { folderWith } from "../node/support.ts";
import { seededRandom } from "../support/seeded-random.ts";
import { BASE, loadFrom } from "../grammar/support.ts";
import { pathToFileURL } from "node:url";

const DOCBOOK = 'xmlns="http://docbook.org/ns/docbook" version="5.2"';

describe("rows that repeat", () => {
  const sources = { url: `${BASE}main.xml`, load: loadFrom({}) };
  /** In each row's tag, to be spelt in spaces and tabs of its own. */
  const ROOM = " ".repeat(8);
  const KINDS = [
    {
      open: '<tgroup cols="3"><colspec colname="a"/><colspec colname="b"/><colspec colname="c"/><tbody>',
      close: "</tbody></tgroup>",
      row: "row",
      cell: "entry",
      odd: ['morerows="1"', 'morerows="4"', 'namest="a" nameend="b"', 'colname="a"', 'colname="x"'],
    },
    {
      open: "",
      close: "",
      row: "tr",
      cell: "td",
      odd: ['rowspan="0"', 'rowspan="3"', 'colspan="2"', 'rowspan="x"'],
    },
  ];

  it("have the faults that they would have if no two were alike", async () => {
    const counts = [];
    for (let seed = 1; seed <= 100; seed++) {
      const random = seededRandom(seed);
      const { open, close, row, cell, odd } = random.pick(KINDS);
      const entry = () => `<${cell} ${random.chance(0.12) ? random.pick(odd) : ""}><para>x</para></${cell}>`;
      const run = () => {
        const cells = Array.from({ length: random.pick([2, 3, 3, 3, 3, 4]) }, entry).join("");
        return `<${row}${ROOM}>${cells}</${row}>\n`.repeat(random.pick([1, 2, 3, 6]));
      };
      const rows = Array.from({ length: random.pick([1, 2, 4]) }, run).join("");
      const xml = `<article ${DOCBOOK}><title/><informaltable>${open}${rows}${close}</informaltable></article>`;
      let number = 0;
      const spelt = () =>
        (number++)
          .toString(2)
          .padStart(ROOM.length, "0")
          .replace(/./g, (bit) => " \t"[bit]);
      const problems = await validateDocument(xml, sources);
      expect(problems, `seed ${seed}`).toEqual(await validateDocument(xml.replaceAll(ROOM, spelt), sources));
      counts.push(problems.length);
    }
    expect(counts).toContain(0);
    expect(Math.max(...counts)).toBeGreaterThan(6);
  });
});

describe("the search for a chapter's book", () => {
  const INCLUDE = '<xi:include href="part.xml"/>';
  /** The include starts at that byte. */
  const book = (offset) => {
    const start = `<book ${DOCBOOK} xmlns:xi="http://www.w3.org/2001/XInclude"><title>`;
    return `${start}${"</title>".padStart(offset - start.length)}${INCLUDE}${" ".repeat(99)}</book>`;
  };

  it("finds an include anywhere in a long file, in either width of character", async () => {
    const books = {
      "entity.xml": `<!--${" ".repeat(2 ** 19)}--><!DOCTYPE book [<!ENTITY e PUBLIC "e" "part.xml">]><book>&e;</book>`,
      "wide.xml": Buffer.from(`\uFEFF${book(2 ** 18)}`, "utf16le"),
      ...Object.fromEntries([12, 11, 10, 7, 4, 3].map((back) => [`at-${back}.xml`, book(2 ** 18 - back)])),
    };
    const at = folderWith({
      ...books,
      "part.xml": "<chapter/>",
      "other.xml": book(2 ** 19).replace(INCLUDE, ""),
    });
    const { load } = await openProject(at(), { author: "" });
    const urlOf = (name) => pathToFileURL(at(name)).href;
    expect((await holdersOf(urlOf("part.xml"), load)).sort()).toEqual(Object.keys(books).map(urlOf).sort());
  });
});

it("resolves a plain address as the URL standard does", () => {
  const random = seededRandom(1);
  for (let run = 0; run < 2000; run++) {
    const base = random.pick(["file:///a.xml", "file:///a/b/c.xml", "http://localhost:5000/a/b.xml"]);
    const piece = () => random.pick(["../", "../", "./", "a", "b.c", "/", "#", "#t/..", ".."]);
    const href = Array.from({ length: 1 + random.below(6) }, piece).join("");
    expect(resolveUrl(href, base), href).toBe(URL.parse(href, base)?.href.replace(/#.*/, ""));
  }
});
