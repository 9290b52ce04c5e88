/** No word is lost. `RANDOM_RUNS=500` makes a long run; `RANDOM_SEED=n` starts at a seed. */
import { expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { rootElement, toOffset } from "../../src/model/index.ts";
import { corpusMissing } from "../support/corpus.ts";
import { open, problemsOf } from "../support/editing.ts";
import { DOCUMENTS } from "../support/pasting.ts";
import { seededRandom, validSources } from "../support/random-edits.ts";

const RUNS = Number(process.env.RANDOM_RUNS ?? 25);
const FIRST_SEED = Number(process.env.RANDOM_SEED ?? 1);

const cell = '<tgroup cols="1"><tbody><row><entry>‸</entry></row></tbody></tgroup>';
const inDocbook = [
  "<para>‸</para>",
  "<procedure><step><para>‸</para></step></procedure>",
  `<informaltable>${cell}</informaltable>`,
  "<note><para>‸</para></note>",
];
const PLACES = {
  dita: [
    "<p>‸</p>",
    "<ul><li>‸</li></ul>",
    `<table>${cell}</table>`,
    "<note>‸</note>",
    "<section><title>‸</title></section>",
  ],
  task: ["<steps><step><cmd>‸</cmd></step></steps>", "<context><p>‸</p></context>"],
  docbook: inDocbook,
  docbook4: inDocbook,
  tei: ["<p>‸</p>", "<list><item>‸</item></list>"],
  xhtml: ["<p>‸</p>", "<ul><li>‸</li></ul>"],
};

const PRIVATE = /^(draft-comment|required-cleanup|remark|annotation|indexterm|index)$/;
const UNSEEN = /^(prolog|titlealts|data|titleabbrev|keywordset|subjectset|alt|textobject|svg|math)$/;
/** Their stylesheets set their parts apart. */
const SPACED =
  /^(menucascade|menuchoice|keycombo|personname|author|copyright|manvolnum|arg|group|optional|paramdef|fn|footnote|note)$/;

/** The words that a reader sees between two positions. */
function wordsIn(
  root,
  from = 0,
  to = Infinity,
  isLeftOut = (name) => PRIVATE.test(name) || UNSEEN.test(name),
) {
  const textOf = (parent) => {
    let end = parent.contentStart;
    const parts = parent.node.children.map((node, index) => {
      const start = end;
      end += node.nodeSize;
      if (end <= from || start >= to) return "";
      if (node.isText) return node.text.slice(Math.max(from - start, 0), to - start);
      const child = parent.child(index, start);
      if (/comment|instruction/.test(child.kind) || child.style.display === "none") return "";
      if (child.kind === "element" && isLeftOut(child.tag.localName)) return "";
      return child.isBlock || SPACED.test(child.tag.localName) ? ` ${textOf(child)} ` : textOf(child);
    });
    return parts.join(SPACED.test(parent.tag.localName) && !parent.hasText ? " " : "");
  };
  return textOf(root).match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** The first of the words that the others do not have in its turn. */
function firstMissing(words, among) {
  let next = 0;
  for (const word of among) if (word === words[next]) next++;
  return next < words.length ? words.slice(Math.max(next - 3, 0), next + 1).join(" ") : undefined;
}

function randomRange({ editor }, random) {
  const { contentStart, contentEnd } = rootElement(editor.root);
  const from = contentStart + random.below(contentEnd - contentStart);
  return [from, Math.min(from + 1 + random.below(random.pick([60, 600, 4000])), contentEnd)];
}

test.skipIf(corpusMissing)(
  "a range pasted into any vocabulary keeps its words, in order and apart",
  { timeout: RUNS * 5000 },
  async () => {
    const families = [/^dita\/.*\.dita$/, /^docbook4\//, /^docbook5\//].map(validSources);
    for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
      const random = seededRandom(seed);
      const { file, source } = random.pick(families[seed % families.length]);
      let doc = await parseDocument(source);
      // What TEI and XHTML were given is copied on from there.
      for (const kind of ["tei", "dita", "docbook", "xhtml", "task", "docbook4"]) {
        const [from, to] = randomRange(doc, random);
        doc.select(toOffset(from), toOffset(to));
        const isHidden = [...doc.editor.draft().caret.parent.ancestry()].some(
          ({ tag }) => PRIVATE.test(tag.localName) || UNSEEN.test(tag.localName),
        );
        const words = wordsIn(doc.editor.root, from, to);
        const copy = doc.copy();
        if (words.length === 0 || isHidden || copy.isCells) continue;
        const place = random.pick(PLACES[kind]);
        const target = await open(DOCUMENTS[kind](place), { url: "file:///elsewhere.xml" });
        target.editor.warn = () => {};
        const label = `seed ${seed}: ${file} into ${kind} at ${place}`;
        expect(await target.paste(copy), label).toBeUndefined();
        expect(firstMissing(words, wordsIn(target.editor.root)), label).toBeUndefined();
        if (target.editor.context.grammar) expect(problemsOf(target), label).toEqual([]);
        if (/tei|xhtml/.test(kind) && words.length > 50 && random.chance(0.4)) doc = target;
      }
    }
  },
);
