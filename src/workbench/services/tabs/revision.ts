import { afterFrame, Job, TYPING_PAUSE_MS } from "../../../base/index.ts";
import { perWorkbench, type Workbench } from "../workbench.ts";
import { editableOf, type Tab } from "./tab.ts";

/** During fast typing the panels follow at this pace, each time just after a key, when the next is furthest off. */
const MIN_INTERVAL_MS = 100;

/** Tells React about edits and caret moves, but never on the way from a key to its frame. */
class Revisions {
  private readonly job = new Job(() => this.publish());
  private isBehind = false;
  private publishedAt = -Infinity;
  private publishedContent: unknown;

  constructor(private readonly wb: Workbench) {}

  readonly schedule = (): void => {
    this.isBehind = true;
    afterFrame(this.publishSoon);
  };

  private readonly publishSoon = (): void => {
    const rest = Math.max(this.publishedAt + MIN_INTERVAL_MS - performance.now(), 0);
    const isTyping = rest > 0 && this.wb.activeDocument?.doc.version !== this.publishedContent;
    this.job.schedule(isTyping ? TYPING_PAUSE_MS : rest);
  };

  /** For a press or the focus. A panel acts on what it shows, so it must not be behind when it is used. */
  readonly catchUpBeforeUse = ({ target }: Event): void => {
    const isOnPage = target instanceof Element && this.wb.activeDocument?.view.dom.contains(target);
    if (this.isBehind && !isOnPage) this.publish();
  };

  publish(): void {
    const { tabs } = this.wb.state;
    const doc = this.wb.activeDocument?.doc;
    [this.isBehind, this.publishedAt, this.publishedContent] = [false, performance.now(), doc?.version];
    const marked = tabs.map(withUnsavedMark);
    this.wb.store.setState({
      revision: { selection: doc?.selection },
      tabs: marked.some((tab, index) => tab !== tabs[index]) ? marked : tabs,
    });
  }
}

export const revisionsOf = perWorkbench((wb) => new Revisions(wb));

function withUnsavedMark(tab: Tab): Tab {
  const isUnsaved = editableOf(tab)?.isUnsaved ?? false;
  return isUnsaved === tab.isUnsaved ? tab : { ...tab, isUnsaved };
}
