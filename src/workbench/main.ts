/**
 * The page of the editor. Imports run one way here: `ui` has the controls, `services` the state and the
 * work on files, `shell` the window, and `features` all that the window holds.
 *
 * It starts in two stages. This script reads the named file and shows it, ready for keys. `whole.tsx`, with React,
 * the shell and the features, is fetched once that has been painted, or as soon as something needs it.
 */
import { later } from "../base/index.ts";
import type { TagMode, TagwrightDocument } from "../edit/index.ts";
import {
  createWorkbench,
  openFile,
  openProjectOfPage,
  setTagMode,
  type Workbench,
} from "./services/index.ts";
import { IS_FILE_FIRST } from "./services/storage/early-answers.ts";
import { FirstPage } from "./shell/index.ts";
import { messageOf } from "./ui/index.ts";
import "./ui/fonts.css";
import "./ui/theme.css";

/** `window.tagwright`: the editor, for scripts and tests. */
export interface PageApi {
  /** The front document, once it can be edited. */
  readonly active: TagwrightDocument | undefined;
  /** Resolves to undefined for a file that is not shown as a styled page; its tab says why. */
  open(path: string): Promise<TagwrightDocument | undefined>;
  setTagMode(mode: TagMode): void;
}

declare global {
  interface Window {
    tagwright: PageApi;
  }
}

/** A file that takes longer than this to open is waited for in the shell, which shows its progress. */
const LONGEST_WAIT_MS = 700;

/** `index.html` has asked for the first two. A short file mostly does without the others. */
const FONTS = [
  '1em "Inter Variable"',
  '1em "Source Serif 4 Variable"',
  'italic 1em "Inter Variable"',
  '1em "JetBrains Mono Variable"',
];
const SHORT_FILE_BYTES = 5000;

// Outside the top level: a message posted from there has V8 parse this whole script again while DevTools listen.
queueMicrotask(start);

async function start(): Promise<void> {
  const wb = createWorkbench(document.getElementById("workbench")!);
  const firstPage = new FirstPage(wb);
  window.tagwright = pageApi(wb);
  // Text that arrives before its font is laid out twice, the first time in a system font that is slow to find.
  const isShort = Number(document.documentElement.dataset.fileLength ?? 0) < SHORT_FILE_BYTES;
  for (const font of isShort ? FONTS.slice(0, 2) : FONTS) document.fonts.load(font).catch(() => undefined);
  const opening = (IS_FILE_FIRST ? Promise.resolve() : wb.needShell())
    .then(() => openProjectOfPage(wb))
    .catch((error) => {
      wb.notify(messageOf(error));
      return wb.needShell();
    });
  later(LONGEST_WAIT_MS, () => wb.activeDocument || wb.needShell());
  await Promise.race([firstPage.painted, wb.shellNeeded]);
  const whole = await import("./whole.tsx").catch((error) => firstPage.fail(messageOf(error)));
  await whole?.completeWorkbench(wb, firstPage, opening);
}

const pageApi = (wb: Workbench): PageApi => ({
  get active() {
    return wb.activeDocument?.doc;
  },
  async open(path) {
    await wb.needShell();
    const content = (await openFile(wb, path))?.content;
    return content?.kind === "document" ? content.doc : undefined;
  },
  setTagMode: (mode) => setTagMode(wb, mode),
});
