import { existsSync, readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { CHECKOUT } from "../scripts/tools.js";
import { Missing } from "./contest.js";
import { importFromTests, server } from "./lab.js";

const { BOOKS } = await importFromTests("e2e/support/books.ts");

/** The largest file that the editor opens, less room for the last chapter to end. */
const LARGEST_BYTES = 99.7e6;
const CHAPTERS = ["ch01", "ch02", "ch05", "ch03", "ch03b", "ch04"];

export function corpusPath(path) {
  const found = join(CHECKOUT, "../shared/corpus", path);
  if (!existsSync(found)) throw new Missing(`the corpus, which belongs in ../shared/corpus.`);
  return found;
}

/** Real chapters over and over. Each copy has ids of its own, and a link that leaves it goes to the book. */
function corpusBook(bytes) {
  const chapters = CHAPTERS.map((name) => {
    const text = readFileSync(corpusPath(`docbook5/xsltng-guide/${name}.xml`), "utf8");
    return text.slice(text.indexOf("<chapter")).replace(/<xi:include\s[^>]*\/>/g, "");
  });
  const parts = [];
  for (let size = 0; size < bytes; size += Buffer.byteLength(parts.at(-1))) {
    const chapter = chapters[parts.length % chapters.length];
    const renamed = (id) => (chapter.includes(`xml:id="${id}"`) ? `${id}-${parts.length}` : "book");
    parts.push(
      chapter.replace(/\b(xml:id|linkend|arearefs|endterm)="([^"]*)"/g, (_, name, ids) => {
        return `${name}="${ids.split(" ").map(renamed).join(" ")}"`;
      }),
    );
  }
  const root = '<book xmlns="http://docbook.org/ns/docbook" version="5.2" xml:id="book">';
  return `${root}\n<title>Guide</title>\n${parts.join("")}</book>\n`;
}

const MAKERS = { ...BOOKS, corpus: corpusBook };

export const SHAPES = Object.keys(MAKERS);

/**
 * A file in the served folder, written when first wanted. The caret goes after the match of
 * `landmark` that is nearest the middle.
 */
export class Document {
  /** Files that it refers to. */
  companions = [];
  #path;

  constructor(name, label, makeText, landmark = /P\d+ \w+/g) {
    Object.assign(this, { name, label, makeText, landmark });
  }

  path() {
    return (this.#path ??= this.#write());
  }

  /** A document of its own, for a row that saves it or needs other content. */
  variant(suffix, change = (text) => text) {
    return new Document(`${suffix}-${this.name}`, this.label, () => change(this.makeText()), this.landmark);
  }

  async #write() {
    const path = join((await server()).root, this.name);
    await Promise.all([writeFile(path, this.makeText()), ...this.companions.map((file) => file.path())]);
    return path;
  }
}

const documents = new Map();

export function documentOf(shape, megabytes) {
  const name = `${shape}-${megabytes}.xml`;
  const makeText = () => MAKERS[shape](Math.min(megabytes * 1e6, LARGEST_BYTES));
  const landmark = shape === "corpus" ? /In principle, the instructions/g : undefined;
  if (!documents.has(name)) documents.set(name, new Document(name, `${megabytes} MB`, makeText, landmark));
  return documents.get(name);
}
