// Other versions of a book, for the rows that compare.

/** Looking ahead from each word for the next tag would take quadratic time in one long code block. */
const TAG_OR_WORD = /<[^>]*>|(?<= )[a-z]{3,}(?= )/g;
const isTag = (match) => match.startsWith("<");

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
    return text.replace(TAG_OR_WORD, (word, at) =>
      !isTag(word) && at >= (done * text.length) / count ? EDITS[done++ % EDITS.length](word) : word,
    );
  });

/** The same vocabulary and structure with every word out of its place, which is the hardest kind to give up on. */
export const unrelated = (document) =>
  document.variant("unrelated", (text) => {
    const words = text.match(TAG_OR_WORD).filter((match) => !isTag(match));
    let seed = 1;
    return text.replace(TAG_OR_WORD, (match) =>
      isTag(match) ? match : words[(seed = (seed * 48271) % 2147483647) % words.length],
    );
  });
