// A generated DocBook book, for the rows that publish beside Debian's tools.
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { server } from "./lab.js";

const SECTIONS_PER_CHAPTER = 20;
const WORDS =
  "the kite rises when a steady wind meets its sail and the line holds it at an angle to that flow".split(
    " ",
  );

const words = (seed, count) =>
  Array.from(
    { length: count },
    (_, index) => WORDS[(seed * 7 + index * index + ((seed * index) >> 3)) % WORDS.length],
  ).join(" ");

const three = (make) => [0, 1, 2].map(make).join("");

const paragraph = (seed) =>
  `<para>P${seed} ${words(seed, 30)} <emphasis>${words(seed + 1, 2)}</emphasis> ${words(seed + 2, 20)} <code>k${seed}</code>.</para>`;

const table = (number) =>
  `<table><title>T${number}</title><tgroup cols="3"><thead><row>${three((column) => `<entry>${"ABC"[column]}</entry>`)}</row></thead><tbody>${three(
    (row) => `<row>${three((column) => `<entry>${number} ${words(number + row + column, 4)}</entry>`)}</row>`,
  )}</tbody></tgroup></table>`;

/** Each has paragraphs, a cross-reference, a list and a listing, and every fifth a table. */
const section = (number, count) =>
  `<section xml:id="s${number}"><title>Section ${number}</title>${three((index) => paragraph(number * 3 + index))}` +
  `<para>See <xref linkend="s${(number + 7) % count}"/>.</para>` +
  `<itemizedlist>${three((index) => `<listitem><para>${number} ${words(number + index, 8)}</para></listitem>`)}</itemizedlist>` +
  `<programlisting>fly(${number});\nland(${number});</programlisting>${number % 5 === 0 ? table(number) : ""}</section>\n`;

async function write(count) {
  const folder = join((await server()).root, `book-${count}`);
  const chapters = Array.from({ length: count / SECTIONS_PER_CHAPTER }, (_, chapter) => {
    const sections = Array.from({ length: SECTIONS_PER_CHAPTER }, (_, index) =>
      section(chapter * SECTIONS_PER_CHAPTER + index, count),
    );
    return `<chapter><title>Chapter ${chapter}</title>${sections.join("")}</chapter>`;
  });
  await mkdir(folder);
  await writeFile(
    join(folder, "book.xml"),
    `<book xmlns="http://docbook.org/ns/docbook" version="5.0"><title>Kites</title>${chapters.join("")}</book>`,
  );
  return join(folder, "book.xml");
}

const paths = new Map();

/** A book of so many sections, written when first wanted. */
export const generatedBook = (count) => ({
  label: `${count.toLocaleString("en")} sections`,
  path: () => paths.get(count) ?? paths.set(count, write(count)).get(count),
});
