/**
 * The page of the editor. Imports run one way here: `ui` has the controls, `services` the state and the
 * work on files, `shell` the window, and `features` all that the window holds.
 */
import { nextTask } from "../base/index.ts";
import type { TagMode, TagwrightDocument } from "../edit/index.ts";
import { featureNamed, FEATURES } from "./features/index.ts";
import { IS_REVIEW_PAGE, loadReviewPage } from "./features/review-page/index.ts";
import {
  activeTab,
  askForTrust,
  nameOf,
  openFile,
  openProjectOfPage,
  setTagMode,
  type Workbench,
  type WorkbenchState,
} from "./services/index.ts";
import { earlyAnswersArrived } from "./services/storage/early-requests.ts";
import { createWorkbench, drawWorkbench } from "./shell/index.ts";
import { messageOf } from "./ui/index.ts";
import "./styles.ts";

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

/** A file that takes longer than this to arrive is waited for in the shell. */
const LONGEST_WAIT_MS = 150;

const FIRST_FONTS = [
  '1em "Source Serif 4 Variable"',
  'italic 1em "Inter Variable"',
  '1em "JetBrains Mono Variable"',
];

// Outside the top level: a message posted from there has V8 parse this whole script again while DevTools listen.
queueMicrotask(start);

async function start(): Promise<void> {
  // The named file's body travels only once its headers are taken, which needs a pause in this script.
  await nextTask();
  const review = IS_REVIEW_PAGE ? await loadReviewPage(featureNamed) : undefined;
  const wb = createWorkbench(document.getElementById("workbench")!, review?.features ?? FEATURES);
  window.tagwright = pageApi(wb);
  wb.store.subscribe(showInBrowser);
  // Text that arrives before its font is laid out twice, the first time in a system font that is slow to find.
  for (const font of FIRST_FONTS) document.fonts.load(font).catch(() => undefined);
  const report = (error: unknown): void => wb.notify(messageOf(error));
  const opening = openProjectOfPage(wb).catch(report);
  // Once the file is here it asks for its grammar and stylesheets, which travel while the shell is drawn.
  await Promise.race([earlyAnswersArrived, new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT_MS))]);
  await nextTask();
  drawWorkbench(wb, opening, review && <review.Frame opening={opening} />);
  await askForTrust(wb).catch(report);
}

const pageApi = (wb: Workbench): PageApi => ({
  get active() {
    return wb.activeDocument?.doc;
  },
  async open(path) {
    const content = (await openFile(wb, path))?.content;
    return content?.kind === "document" ? content.doc : undefined;
  },
  setTagMode: (mode) => setTagMode(wb, mode),
});

/** The address names the front file, so that reloading the page comes back to it. */
function showInBrowser(state: WorkbenchState, previous: WorkbenchState): void {
  const tab = activeTab(state);
  if (tab === activeTab(previous)) return;
  document.title = tab ? `${tab.isUnsaved ? "• " : ""}${nameOf(tab.path)} – Tagwright` : "Tagwright";
  const url = new URL(location.href);
  if (url.searchParams.get("file") === (tab?.path ?? null)) return;
  if (tab) url.searchParams.set("file", tab.path);
  else url.searchParams.delete("file");
  history.replaceState(null, "", url);
}
