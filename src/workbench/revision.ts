/** Tells React about edits and caret moves, but never on the way from a key to its frame. */
import type { Node } from "prosemirror-model";
import { TYPING_PAUSE_MS } from "../base/index.ts";
import { activeDocument, useWorkbench, type WorkbenchState } from "./store.ts";
import { editableOf, type Tab } from "./tab.ts";

/** During fast typing the panels follow at this pace, each time just after a key, when the next is furthest off. */
const MIN_INTERVAL_MS = 100;

let isScheduled = false;
let isBehind = false;
let timer: number | undefined;
let publishedAt = -Infinity;
let publishedContent: Node | undefined;

export function scheduleRevision(): void {
  isBehind = true;
  if (isScheduled) return;
  isScheduled = true;
  // A timer that is set in an animation frame fires after that frame is drawn.
  requestAnimationFrame(() => {
    isScheduled = false;
    clearTimeout(timer);
    const rest = Math.max(publishedAt + MIN_INTERVAL_MS - performance.now(), 0);
    const isTyping = rest > 0 && activeDocument()?.doc.editor.doc !== publishedContent;
    timer = window.setTimeout(publishRevision, isTyping ? TYPING_PAUSE_MS : rest);
  });
}

/** For a press or the focus. A panel acts on what it shows, so it must not be behind when it is used. */
export function catchUpBeforeUse({ target }: Event): void {
  const isOnPage = target instanceof Element && activeDocument()?.view.dom.contains(target);
  if (isBehind && !isOnPage) publishRevision();
}

function publishRevision(): void {
  isBehind = false;
  const { tabs } = useWorkbench.getState();
  const doc = activeDocument()?.doc;
  publishedAt = performance.now();
  publishedContent = doc?.editor.doc;
  const marked = tabs.map(withUnsavedMark);
  useWorkbench.setState({
    revision: { selection: doc?.selection },
    tabs: marked.some((tab, index) => tab !== tabs[index]) ? marked : tabs,
  });
}

function withUnsavedMark(tab: Tab): Tab {
  const isUnsaved = editableOf(tab)?.isUnsaved ?? false;
  return isUnsaved === tab.isUnsaved ? tab : { ...tab, isUnsaved };
}

/** What was said or shown about one document must not outlive its time at the front. */
export function followActiveDocument(state: WorkbenchState, previous: WorkbenchState): void {
  if (activeDocument(state) === activeDocument(previous)) return;
  useWorkbench.setState({ popup: undefined, message: undefined });
  publishRevision();
}
