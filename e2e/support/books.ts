/** Generated DocBook of a given size in bytes, in the shapes that strain an editor differently. */

const WORDS =
  "the kite rises when a steady wind meets its sail and the line holds it at an angle to that flow".split(
    " ",
  );

function sentence(seed, length) {
  return Array.from({ length }, (_, index) => WORDS[(seed * 7 + index * index) % WORDS.length]).join(" ");
}

const paragraph = (number, indent) =>
  `${indent}<para>P${number} ${sentence(number, 14)} <emphasis>${sentence(number + 1, 2)}</emphasis>\n${indent}  ${sentence(number + 2, 16)}.</para>\n`;

function repeat(bytes, make) {
  const parts = [];
  for (let size = 0; size < bytes; size += parts.at(-1).length) parts.push(make(parts.length));
  return parts.join("");
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");

const root = (name, content) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<${name} xmlns="http://docbook.org/ns/docbook" version="5.2">\n  <title>Kites</title>\n${content}</${name}>\n`;

const section = (number) =>
  `    <section xml:id="s${number}">\n      <title>Section ${number}</title>\n${times(10, (index) => paragraph(number * 10 + index, "      "))}    </section>\n`;

const row = (number) =>
  `        <row>${times(3, (column) => `<entry>P${number * 3 + column} ${sentence(number + column, 5)}</entry>`)}</row>\n`;

export const BOOKS = {
  nested: (bytes) =>
    root(
      "book",
      repeat(
        bytes,
        (chapter) =>
          `  <chapter>\n    <title>Chapter ${chapter}</title>\n${times(10, (index) => section(chapter * 10 + index))}  </chapter>\n`,
      ),
    ),
  flat: (bytes) =>
    root(
      "article",
      repeat(bytes, (number) => paragraph(number, "  ")),
    ),
  list: (bytes) =>
    root(
      "article",
      `  <orderedlist>\n${repeat(bytes, (number) => `    <listitem>\n${paragraph(number, "      ")}    </listitem>\n`)}  </orderedlist>\n`,
    ),
  table: (bytes) =>
    root(
      "article",
      `  <informaltable>\n    <tgroup cols="3">\n      <tbody>\n${repeat(bytes, row)}      </tbody>\n    </tgroup>\n  </informaltable>\n`,
    ),
  code: (bytes) =>
    root(
      "article",
      `  <programlisting>${repeat(bytes, (number) => `P${number} ${sentence(number, 9)};\n`)}</programlisting>\n`,
    ),
};
