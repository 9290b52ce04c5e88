/**
 * Spell checking: underlines what is drawn, and offers corrections in the context menu. `lexicon.ts` decides
 * which words are right.
 */
import { Job, nextTask, TYPING_PAUSE_MS } from "../../../base/index.ts";
import type { Range } from "../../../edit/index.ts";
import { correctWord, type Word, wordsIn } from "../../../features/spelling/index.ts";
import { toOffset } from "../../../model/index.ts";
import {
  activeDocument,
  documentCommand,
  type DocumentProps,
  mayWrite,
  type OpenDocument,
  perWorkbench,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { openPageMenu } from "../../shell/index.ts";
import { type MenuAction, messageOf } from "../../ui/index.ts";
import { FOLDER, lexiconOf, WORD_LIST } from "./lexicon.ts";
import "./spelling.css";

const HIGHLIGHT = "tw-misspelt";

const misspeltIn = (
  wb: Workbench,
  { doc: { editor } }: DocumentProps,
  ranges: readonly Range[],
): Promise<Word[]> =>
  lexiconOf(wb).misspeltAmong(ranges.flatMap((range) => wordsIn(editor.root, editor.context.rules, range)));

/** Underlines the misspelt words of what is drawn. A key only restarts a timer; the work waits for a pause. */
class Underliner {
  private readonly job = new Job(() => this.check());
  /** Tells a check that a later one is due. */
  private turn = 0;
  /** A word that is still being typed is not wrong yet. */
  private isTyping = false;
  private readonly stops: (() => void)[];

  constructor(
    private readonly wb: Workbench,
    readonly open: DocumentProps,
  ) {
    this.stops = [
      open.view.highlights.onRedraw(() => this.schedule()),
      open.doc.onChange(({ docChanged, doc, before }) => {
        if (this.isTyping) this.schedule();
        this.isTyping = docChanged && Math.abs(doc.nodeSize - before.nodeSize) === 1;
      }),
    ];
    this.schedule();
  }

  schedule(delay = TYPING_PAUSE_MS): void {
    this.turn++;
    this.job.schedule(delay);
  }

  destroy(): void {
    this.turn++;
    this.job.cancel();
    for (const stop of this.stops) stop();
    this.open.view.highlights.show(HIGHLIGHT, []);
  }

  private async check(): Promise<void> {
    const { turn, open } = this;
    const words = await misspeltIn(this.wb, open, open.view.highlights.drawn);
    const finished = words.filter(({ to }) => !this.isTyping || to !== open.doc.editor.head);
    if (turn === this.turn) open.view.highlights.show(HIGHLIGHT, finished);
  }
}

/** The menu opens without corrections sooner than keep the writer waiting. */
const PATIENCE_MS = 1500;

const orAfterWaiting = <Value>(slow: Promise<Value>, fallback: Value): Promise<Value> =>
  Promise.race([slow, new Promise<Value>((resolve) => setTimeout(resolve, PATIENCE_MS, fallback))]);

/** The context menu's entries for a misspelt word at the selection. */
async function correctionEntries(wb: Workbench, open: DocumentProps): Promise<MenuAction[]> {
  const { version, editor } = open.doc;
  const { from, to } = editor.draft().selection;
  const [word] = await orAfterWaiting(misspeltIn(wb, open, [{ from, to: from }]), []);
  if (!word || to > word.to) return [];
  const corrections = (await orAfterWaiting(lexiconOf(wb).correctionsFor(word), [])).map((label) => ({
    label,
    run: () =>
      open.doc.version === version ? correctWord(open.doc, word, label) : "The text has changed meanwhile.",
  }));
  return [
    ...(corrections.length > 0 ? corrections : [{ label: "No corrections", isDisabled: true, run() {} }]),
    {
      label: `Add “${word.text}” to the project’s words`,
      run: () =>
        lexiconOf(wb)
          .addToWordList(word)
          .then(
            () => recheck(wb),
            (error) => `\`${WORD_LIST}\` was not changed. ${messageOf(error)}`,
          ),
    },
    {
      label: `Ignore “${word.text}”`,
      run() {
        lexiconOf(wb).ignore(word);
        recheck(wb);
      },
    },
  ];
}

/** How many positions are checked at a time. */
const STRIDE = 20_000;

/** Selects the next misspelt word, going round at the end, and offers its corrections. */
async function goToMisspelt(wb: Workbench, open: OpenDocument): Promise<string | undefined> {
  const { editor } = open.doc;
  const { doc, head } = editor;
  const start = editor.draft().selection.to;
  for (const [first, last] of [
    [start, doc.content.size],
    [0, start],
  ] as const) {
    for (let from = first; from < last; from += STRIDE) {
      const words = await misspeltIn(wb, open, [{ from, to: Math.min(from + STRIDE, last) }]);
      await nextTask();
      if (editor.doc !== doc || editor.head !== head || wb.activeDocument !== open) return undefined;
      const word = words.find(({ to }) => to > first);
      if (word) return offer(wb, open, word);
    }
  }
  return "No misspelt words were found.";
}

async function offer(wb: Workbench, open: OpenDocument, { from, to }: Word): Promise<undefined> {
  open.doc.select(toOffset(from), toOffset(to));
  await openPageMenu(wb, open);
}

const checkingOf = perWorkbench((): { underliner?: Underliner } => ({}));

const recheck = (wb: Workbench): void => checkingOf(wb).underliner?.schedule(0);

export const feature: WorkbenchFeature = {
  name: "Spell checking",
  commands: [
    documentCommand(
      "spelling.next",
      "Go to the next misspelt word",
      (wb, open) =>
        checkingOf(wb).underliner
          ? goToMisspelt(wb, open)
          : "Spell checking is off. Turn it on in the Settings menu.",
      "Alt+F7",
    ),
    documentCommand("spelling.toggle", "Turn spell checking on or off", (wb) =>
      wb.setPreferences({ spelling: !wb.state.preferences.spelling }),
    ),
  ],
  menus: {
    "page.corrections": (wb, open) =>
      checkingOf(wb).underliner && mayWrite(wb) ? correctionEntries(wb, open) : [],
  },
  start(wb) {
    const checking = checkingOf(wb);
    wb.store.subscribe((state, previous) => {
      if (previous.activePath?.startsWith(`${FOLDER}/`)) lexiconOf(wb).forgetProjectWords();
      const open = state.preferences.spelling ? activeDocument(state) : undefined;
      if (open === checking.underliner?.open) return;
      checking.underliner?.destroy();
      checking.underliner = open && new Underliner(wb, open);
    });
    // Another program may have changed the word list.
    window.addEventListener("focus", () => {
      lexiconOf(wb).forgetProjectWords();
      recheck(wb);
    });
  },
};
