/** The judge is independent of the publisher: it follows the files' references, and finds paragraphs, by their text. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith } from "../node/support.ts";
import { corpusMissing, corpusPath } from "../support/corpus.ts";
import {
  entriesOfZip,
  linksAmong,
  pagesOfSite,
  pdfToolsMissing,
  publishFile,
  textOfHtml,
  textOfPdf,
} from "./support.ts";
import { textOfDocx } from "./paper.ts";

const PUBLICATIONS = [
  { folder: "dita/dita-ot-docs", root: "userguide.ditamap", atLeast: 500 },
  { folder: "dita/thunderbird", root: "User_Guide-reuse-only.ditamap", atLeast: 30 },
  { folder: "docbook5/xsltng-guide", root: "guide.xml", atLeast: 1000 },
];

const UNPUBLISHED =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?]]>|<(draft-comment|remark|annotation|info|textobject|reltable)\b[^]*?<\/\1>/g;

const sourceOf = (file) => readFileSync(file, "utf8").replace(UNPUBLISHED, "");

const valueIn = (tag, name) => new RegExp(`\\s${name}="([^"#]*)`).exec(tag)?.[1];

/** The files that a publication shows. `keys` gathers every key's file on the way. */
function filesOf(file, keys, found = new Set()) {
  if (!file || found.has(file) || !existsSync(file) || !/\.(xml|dita|ditamap)$/.test(file)) return found;
  found.add(file);
  for (const [tag] of sourceOf(file).matchAll(/<(topicref|mapref|keydef|xi:include)\b[^>]*>/g)) {
    const href = valueIn(tag, "href");
    const target = href ? join(dirname(file), href) : keys.get(valueIn(tag, "keyref"));
    for (const key of valueIn(tag, "keys")?.split(" ") ?? []) keys.set(key, target);
    if (!/^<keydef|resource-only|parse="text"|xpointer/.test(tag)) filesOf(target, keys, found);
    else if (href?.endsWith(".ditamap")) filesOf(target, keys);
  }
  return found;
}

/** Hyphenation, ligatures and line breaks leave these as they are. */
const lettersOf = (text) => text.normalize("NFKC").replace(/[^a-z\d]/gi, "");

/** The opening words of each paragraph, up to its first tag or reference. */
function paragraphsOf(root) {
  const keys = new Map();
  filesOf(root, keys);
  return [...filesOf(root, keys)].flatMap((file) =>
    [...sourceOf(file).matchAll(/<(?:p|para|simpara)>([^<&]{20,})/g)].map((match) => match[1]),
  );
}

describe.skipIf(corpusMissing).each(PUBLICATIONS)("$folder", ({ folder, root, atLeast }) => {
  async function published(to, name) {
    const output = folderWith({})(name);
    await publishFile(corpusPath(folder, root), { to, output }, corpusPath(folder));
    return output;
  }

  function expectEveryParagraphIn(text) {
    const [paragraphs, letters] = [paragraphsOf(corpusPath(folder, root)), lettersOf(text)];
    expect(paragraphs.length).toBeGreaterThan(atLeast);
    expect(paragraphs.filter((paragraph) => !letters.includes(lettersOf(paragraph)))).toEqual([]);
  }

  it.each(["book.html", "site"])("has every paragraph and no dead link in %s", async (name) => {
    const output = await published("html", name);
    const pages = name === "site" ? pagesOfSite(output) : new Map([[name, readFileSync(output, "utf8")]]);
    expectEveryParagraphIn([...pages.values()].map(textOfHtml).join(""));
    const { all, dead } = linksAmong(pages);
    expect(all.length).toBeGreaterThan(20);
    // DITA-OT's manual links to its API reference as a peer, which is published apart.
    expect(dead.filter((link) => !link.endsWith("api/index.html"))).toEqual([]);
  });

  it("has every paragraph and no dead link in the EPUB", async () => {
    const entries = Object.entries(entriesOfZip(await published("epub", "book.epub")));
    const pages = new Map(entries.filter(([path]) => path.endsWith(".xhtml")));
    expectEveryParagraphIn([...pages.values()].map(textOfHtml).join(""));
    expect(linksAmong(pages).dead).toEqual([]);
  });

  it.skipIf(pdfToolsMissing)("has every paragraph in the PDF", { timeout: 600_000 }, async () => {
    expectEveryParagraphIn(textOfPdf(await published("pdf", "book.pdf")));
  });

  it("has every paragraph in the Word file", async () => {
    expectEveryParagraphIn(textOfDocx(await published("docx", "book.docx")));
  });
});
