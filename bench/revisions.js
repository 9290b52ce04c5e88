// Other versions of a book, for the rows that compare.

/** A word in running text. */
const WORD = /(?<= )[a-z]{3,}(?= [^<>"]*<)/g;

const EDITS = [
  () => "changed",
  (word) => `${word} and more`,
  (word) => `<emphasis>${word}</emphasis>`,
  () => "",
];

/** With so many words changed, added to, wrapped or deleted, evenly spread. */
export const revised = (document, count) =>
  document.variant("revised", (text) => {
    let done = 0;
    return text.replace(WORD, (word, at) =>
      at >= (done * text.length) / count ? EDITS[done++ % EDITS.length](word) : word,
    );
  });

/** The same vocabulary and structure with every word out of its place, which is the hardest kind to give up on. */
export const unrelated = (document) =>
  document.variant("unrelated", (text) => {
    const words = text.match(WORD);
    let seed = 1;
    return text.replace(WORD, () => words[(seed = (seed * 48271) % 2147483647) % words.length]);
  });
