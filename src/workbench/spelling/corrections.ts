import { correctWord, type Word } from "../../features/spelling/index.ts";
import { toOffset } from "../../model/index.ts";
import { openEditorMenu } from "../context-menu/editor-menu.tsx";
import type { MenuAction } from "../context-menu/index.ts";
import { messageOf } from "../files/read-content.ts";
import { nextTask } from "../find/run-search.ts";
import type { DocumentProps } from "../panels/for-document.tsx";
import { activeDocument } from "../store.ts";
import { addToWordList, correctionsFor, ignoreWord, WORD_LIST } from "./lexicon.ts";
import { misspeltIn } from "./underliner.ts";

/** The menu opens without corrections sooner than keep the writer waiting. */
const PATIENCE_MS = 1500;

const orAfterWaiting = <Value>(slow: Promise<Value>, fallback: Value): Promise<Value> =>
  Promise.race([slow, new Promise<Value>((resolve) => setTimeout(resolve, PATIENCE_MS, fallback))]);

/** The context menu's entries for a misspelt word at the selection. */
export async function correctionEntries(open: DocumentProps, recheck: () => void): Promise<MenuAction[]> {
  const { editor } = open.doc;
  const version = editor.doc;
  const { from, to } = editor.draft().selection;
  const [word] = await orAfterWaiting(misspeltIn(open, [{ from, to: from }]), []);
  if (!word || to > word.to) return [];
  const corrections = (await orAfterWaiting(correctionsFor(word), [])).map((label) => ({
    label,
    run: () =>
      editor.doc === version ? correctWord(open.doc, word, label) : "The text has changed meanwhile.",
  }));
  return [
    ...(corrections.length > 0 ? corrections : [{ label: "No corrections", isDisabled: true, run() {} }]),
    {
      label: `Add “${word.text}” to the project’s words`,
      run: () =>
        addToWordList(word).then(recheck, (error) => `\`${WORD_LIST}\` was not changed. ${messageOf(error)}`),
    },
    {
      label: `Ignore “${word.text}”`,
      run() {
        ignoreWord(word);
        recheck();
      },
    },
  ];
}

/** How many positions are checked at a time. */
const STRIDE = 20_000;

/** Selects the next misspelt word, going round at the end, and offers its corrections. */
export async function goToMisspelt(open: DocumentProps): Promise<string | undefined> {
  const { editor } = open.doc;
  const { doc, head } = editor;
  const start = editor.draft().selection.to;
  for (const [first, last] of [
    [start, doc.content.size],
    [0, start],
  ] as const) {
    for (let from = first; from < last; from += STRIDE) {
      const words = await misspeltIn(open, [{ from, to: Math.min(from + STRIDE, last) }]);
      await nextTask();
      if (editor.doc !== doc || editor.head !== head || activeDocument() !== open) return undefined;
      const word = words.find(({ to }) => to > first);
      if (word) return offer(open, word);
    }
  }
  return "No misspelt words were found.";
}

async function offer(open: DocumentProps, { from, to }: Word): Promise<undefined> {
  open.doc.select(toOffset(from), toOffset(to));
  await openEditorMenu(open);
}
