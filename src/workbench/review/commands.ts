import type { Outcome } from "../../edit/index.ts";
import { authorName } from "../../view/index.ts";
import type { Command } from "../commands.ts";
import { revealPanel } from "../panel-registry.ts";
import { scheduleRevision } from "../revision.ts";
import { activeDocument, useWorkbench } from "../store.ts";
import { askForAuthor } from "./author.ts";
import {
  askingFirst,
  decideHere,
  highlight,
  remove,
  startReply,
  targetsOf,
  toggleDone,
  type Verdict,
} from "./deeds.ts";
import { decidePart } from "./part-dialog.tsx";
import { type ReviewSession, type ReviewView, sessionOf } from "./session.ts";
import { marksOf, type Thread, threadsOf } from "./threads.ts";

const NO_COMMENT = "There is no comment here.";

const VIEW_LABELS = { all: "All changes", final: "Final", original: "Original" } as const;

export const viewLabel = (view: ReviewView): string =>
  typeof view === "string" ? VIEW_LABELS[view] : `Only ${authorName(view.author)}`;

function command(
  name: string,
  label: string,
  shortcut: string | undefined,
  run: (session: ReviewSession) => ReturnType<Command["run"]>,
): Command {
  return {
    id: `review.${name}`,
    label,
    shortcut,
    run() {
      const open = activeDocument();
      return open ? run(sessionOf(open)) : "Open a document as a styled page to review it.";
    },
  };
}

function toggleTracking({ doc: { review, author } }: ReviewSession): string {
  review.tracking = !review.tracking;
  scheduleRevision();
  return review.tracking ? `Tracking changes as ${authorName(author)}.` : "Changes are no longer tracked.";
}

function step(session: ReviewSession, direction: -1 | 1): Outcome {
  if (typeof session.state.view === "string" && session.state.view !== "all") session.show("all");
  const isStop = (thread: Thread): boolean => thread.kind !== "highlight" && session.isShown(thread);
  return session.step(direction, threadsOf(session.doc).all.filter(isStop));
}

/** With no author, everyone's. */
export async function decideAll(
  { doc }: ReviewSession,
  verdict: Verdict,
  author: string | undefined,
): Promise<string> {
  const count = (): number => threadsOf(doc).all.filter(({ kind }) => kind === "change").length;
  const before = count();
  const run = (): Outcome | Promise<Outcome> => doc.run(`review.${verdict}All`, { author });
  const outcome = await (author === undefined
    ? run()
    : askingFirst(doc, verdict, doc.review.list({ author }), run));
  const decided = before - count();
  if (outcome || decided <= 0) return outcome ?? `There are no changes to ${verdict}.`;
  return `${verdict === "accept" ? "Accepted" : "Rejected"} ${decided.toLocaleString("en")} change${decided === 1 ? "" : "s"}.`;
}

/** Changes that the view hides are left alone. */
function decideShown(session: ReviewSession, verdict: Verdict): Promise<string> {
  const { view } = session.state;
  return decideAll(session, verdict, typeof view === "string" ? undefined : view.author);
}

function reply(session: ReviewSession): Outcome | void {
  const thread = session.chosen ?? targetsOf(session, "comment")[0] ?? session.active;
  if (!thread || thread.kind === "highlight") return "There is no comment or change here.";
  startReply(session, thread, "margin");
}

function editOwnComment(session: ReviewSession): Outcome | void {
  const { doc, active } = session;
  const remarks = marksOf(doc, active ? [...active.parts, ...active.replies] : []);
  const own = remarks.findLast(({ author, comment }) => author === doc.author && comment !== undefined);
  return own
    ? session.openForm({ kind: "edit", key: own.key, host: "margin" })
    : "There is no comment of yours here.";
}

function removeHere(session: ReviewSession, kind: "comment" | "highlight"): Outcome {
  const threads = targetsOf(session, kind);
  return threads.length > 0 ? remove(session.doc, threads) : `There is no ${kind} here.`;
}

function nextView(session: ReviewSession): string {
  const { view } = session.state;
  session.show(view === "all" ? "final" : view === "final" ? "original" : "all");
  return `Showing: ${viewLabel(session.state.view)}.`;
}

// With Ctrl or Ctrl+Shift alone, the browsers have taken nearly every letter.
export const REVIEW_COMMANDS: readonly Command[] = [
  command("track", "Track changes", "Mod+Alt+Shift+T", toggleTracking),
  command("keepTracking", "Keep tracking on for this file", "Mod+Alt+Shift+K", ({ doc: { review } }) => {
    review.keepsTracking = !review.keepsTracking;
    return review.keepsTracking ? "Once saved, this file opens with tracking on." : undefined;
  }),
  command("next", "Next change or comment", "Mod+F8", (session) => step(session, 1)),
  command("previous", "Previous change or comment", "Mod+Shift+F8", (session) => step(session, -1)),
  command("accept", "Accept change", "Mod+Alt+A", (session) => decideHere(session, "accept")),
  command("reject", "Reject change", "Mod+Alt+X", (session) => decideHere(session, "reject")),
  command("decidePart", "Accept or reject part of a deletion…", "Mod+Alt+Shift+D", (session) =>
    decidePart(session),
  ),
  command("acceptAll", "Accept all changes", "Mod+Alt+Shift+A", (session) => decideShown(session, "accept")),
  command("rejectAll", "Reject all changes", "Mod+Alt+Shift+X", (session) => decideShown(session, "reject")),
  command("comment", "Add comment", "Mod+Alt+M", (session) => session.startComment()),
  command("reply", "Reply", "Mod+Alt+Shift+M", reply),
  command("editComment", "Edit comment", "Mod+Alt+Shift+E", editOwnComment),
  command("done", "Mark as done or reopen", "Mod+Alt+O", (session) => {
    const [thread] = targetsOf(session, "comment");
    return thread ? toggleDone(session.doc, thread) : NO_COMMENT;
  }),
  command("removeComments", "Remove comment", "Mod+Alt+Shift+O", (session) => removeHere(session, "comment")),
  command("highlight", "Highlight", "Mod+Alt+Y", (session) =>
    highlight(session, useWorkbench.getState().preferences.highlightColour),
  ),
  command("removeHighlights", "Remove highlight", "Mod+Alt+Shift+Y", (session) =>
    removeHere(session, "highlight"),
  ),
  command("view", "Show all changes, the final text or the original", "Mod+Alt+V", nextView),
  {
    id: "panel.review",
    label: "Show the Review panel",
    shortcut: "Mod+Alt+Shift+V",
    run: () => revealPanel("review", { focus: true }),
  },
  { id: "review.author", label: "Change your name…", run: askForAuthor },
];
