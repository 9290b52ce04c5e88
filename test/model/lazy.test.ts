/** A long document's nodes are built when they are first read, so their sizes are worked out beforehand. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BOOKS } from "../../e2e/support/books.ts";
import { parseDocument } from "../../src/framework/index.ts";
import { newId } from "../../src/model/schema.ts";
import { corpusDocuments, corpusMissing } from "../support/corpus.ts";
import { docbookChapter } from "../support/documents.ts";
import { seededRandom } from "../support/seeded-random.ts";

/** The nodes whose size is not that of their children. */
function misSized(node) {
  const size = node.children.reduce((sum, child) => sum + child.nodeSize, 0);
  return [...(size === node.content.size ? [] : [node.attrs.tag.raw]), ...node.children.flatMap(misSized)];
}

const PIECES = [
  ...["a", "word ", " ", "  ", "\n", "\r\n", "\r", " \n\t ", "&#10;", "&amp;", "&#x1F600;", "😀"],
  ...["<emphasis> b\n</emphasis>", "<emphasis/>", "<!-- c\r\n -->", "<?pi d  e?>", "<![CDATA[ f\r\n]]>"],
  ...[
    '<?oxy_delete author="A" content="g"?>',
    "<screen>\r\n h  \r</screen>",
    "<note>\n<para> i </para>\n</note>",
  ],
];

test.each([1, 2, 3])("random mixed content has the sizes that were foretold (seed %i)", async (seed) => {
  const random = seededRandom(seed);
  const piece = () => random.pick(PIECES);
  const paragraph = () => `<para>${Array.from({ length: random.below(8) }, piece).join("")}</para>\n`;
  const source = docbookChapter(Array.from({ length: 1000 }, paragraph).join(""));
  const doc = await parseDocument(source);
  expect(misSized(doc.editor.doc)).toEqual([]);
  expect(doc.toXml()).toBe(source);
});

test.each(["nested", "flat", "list", "table"])(
  "opening a %s book builds a small share of its elements",
  async (shape) => {
    const source = BOOKS[shape](1e6);
    await parseDocument(BOOKS.nested(1));
    const firstId = newId();
    await parseDocument(source);
    expect(newId() - firstId).toBeLessThan(source.match(/<\w/g).length / 10);
  },
);

test("a long row of blocks with comments and review markup between them keeps its order and its bytes", async () => {
  const between = ["\n", "\n<!-- c -->\n", '\n<?oxy_delete author="A" content="&lt;para/>"?>\n', ""];
  const blocks = Array.from({ length: 3000 }, (_, index) => `<para>${index}</para>${between[index % 4]}`);
  const source = docbookChapter(blocks.join(""));
  const doc = await parseDocument(source);
  doc.select(doc.controller.getContentCharSequence().indexOf("2999") + 4);
  doc.type("!");
  expect(misSized(doc.editor.doc)).toEqual([]);
  expect(doc.toXml()).toBe(source.replace("2999", "2999!"));
});

describe.skipIf(corpusMissing)("the corpus", () => {
  test("long documents have the sizes that were foretold", async () => {
    const long = corpusDocuments(["dita", "docbook5"])
      .map((file) => readFileSync(file))
      .filter(({ length }) => length > 20_000);
    expect(long.length).toBeGreaterThan(20);
    for (const bytes of long) expect(misSized((await parseDocument(bytes)).editor.doc)).toEqual([]);
  });
});
