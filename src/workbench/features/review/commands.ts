/** The review commands, and the name under which changes and comments are made. */
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import { authorName } from "../../../view/index.ts";
import {
  command,
  documentCommand,
  hasPage,
  type Offer,
  revisionsOf,
  roleIn,
  TEAM_ROLE,
  type Workbench,
  type WorkbenchCommand,
} from "../../services/index.ts";
import { askText, type Attempted, counted } from "../../ui/index.ts";
import {
  askingFirst,
  decideHere,
  decidePart,
  highlight,
  remove,
  startReply,
  targetsOf,
  toggleDone,
  type Verdict,
} from "./decisions.tsx";
import { type ReviewSession, type ReviewView, sessionOf } from "./session.ts";
import { marksOf, type Thread, threadsOf } from "./threads.ts";

const SIGNED_IN = "In a team you write under the name that you have signed in with.";
const NO_COMMENT = "There is no comment here.";

const VIEW_LABELS = { all: "All changes", final: "Final", original: "Original" } as const;

export const viewLabel = (view: ReviewView): string =>
  typeof view === "string" ? VIEW_LABELS[view] : `Only ${authorName(view.author)}`;

function reviewCommand(
  name: string,
  label: string,
  shortcut: string,
  run: (session: ReviewSession) => ReturnType<Attempted>,
): WorkbenchCommand {
  const made = documentCommand(
    `review.${name}`,
    label,
    (wb, open) => refusalByRole(name, open.doc) ?? run(sessionOf(wb, open)),
    shortcut,
  );
  const refusal = (wb: Workbench): Outcome =>
    made.refusal!(wb) ?? refusalByRole(name, wb.activeDocument!.doc);
  return {
    ...made,
    refusal,
    isOffered: (wb) => !refusal(wb) && (FIRST_STEPS.includes(name) || hasMarks(wb)),
  };
}

/** The others act on marks that are there already. */
const FIRST_STEPS = ["track", "keepTracking", "comment", "highlight"];

export const hasMarks: Offer = ({ activeDocument: open }) => !!open && threadsOf(open.doc).all.length > 0;

const FOR_READERS = ["next", "previous", "view"];
const FOR_EDITORS = ["track", "keepTracking", "accept", "decidePart", "acceptAll", "rejectAll"];

function refusalByRole(name: string, doc: TagwrightDocument): Outcome {
  const role = roleIn(doc);
  if (role === "reader" && !FOR_READERS.includes(name)) return doc.editor.readOnlyReason;
  return role === "reviewer" && FOR_EDITORS.includes(name)
    ? "A reviewer's edits are always tracked, and an editor decides on them."
    : undefined;
}

export const isTracking = (wb: Workbench): boolean => wb.activeDocument?.doc.review.tracking ?? false;

function toggleTracking({ wb, doc: { review, author } }: ReviewSession): string {
  review.tracking = !review.tracking;
  revisionsOf(wb).schedule();
  return review.tracking ? `Tracking changes as ${authorName(author)}.` : "Changes are no longer tracked.";
}

function step(session: ReviewSession, direction: -1 | 1): Outcome {
  if (typeof session.state.view === "string" && session.state.view !== "all") session.show("all");
  const isStop = (thread: Thread): boolean => thread.kind !== "highlight" && session.isShown(thread);
  return session.step(direction, threadsOf(session.doc).all.filter(isStop));
}

/** With no author, everyone's. */
export async function decideAll(
  wb: Workbench,
  { doc }: ReviewSession,
  verdict: Verdict,
  author: string | undefined,
): Promise<string> {
  const count = (): number => threadsOf(doc).all.filter(({ kind }) => kind === "change").length;
  const before = count();
  const run = (): Outcome | Promise<Outcome> => doc.run(`review.${verdict}All`, { author });
  const outcome = await (author === undefined
    ? run()
    : askingFirst(wb, doc, verdict, doc.review.list({ author }), run));
  const decided = before - count();
  if (outcome || decided <= 0) return outcome ?? `There are no changes to ${verdict}.`;
  return `${verdict === "accept" ? "Accepted" : "Rejected"} ${counted(decided, "change")}.`;
}

/** Changes that the view hides are left alone. */
function decideShown(session: ReviewSession, verdict: Verdict): Promise<string> {
  const { view } = session.state;
  return decideAll(session.wb, session, verdict, typeof view === "string" ? undefined : view.author);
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
export const REVIEW_COMMANDS: readonly WorkbenchCommand[] = [
  {
    ...reviewCommand("track", "Track changes", "Mod+Alt+Shift+T", toggleTracking),
    isActive: isTracking,
  },
  reviewCommand(
    "keepTracking",
    "Keep tracking on for this file",
    "Mod+Alt+Shift+K",
    ({ doc: { review } }) => {
      review.keepsTracking = !review.keepsTracking;
      return review.keepsTracking ? "Once saved, this file opens with tracking on." : undefined;
    },
  ),
  reviewCommand("next", "Next change or comment", "Mod+F8", (session) => step(session, 1)),
  reviewCommand("previous", "Previous change or comment", "Mod+Shift+F8", (session) => step(session, -1)),
  reviewCommand("accept", "Accept change", "Mod+Alt+A", (session) => decideHere(session, "accept")),
  reviewCommand("reject", "Reject change", "Mod+Alt+X", (session) => decideHere(session, "reject")),
  reviewCommand("decidePart", "Accept or reject part of a deletion…", "Mod+Alt+Shift+D", decidePart),
  reviewCommand("acceptAll", "Accept all changes", "Mod+Alt+Shift+A", (session) =>
    decideShown(session, "accept"),
  ),
  reviewCommand("rejectAll", "Reject all changes", "Mod+Alt+Shift+X", (session) =>
    decideShown(session, "reject"),
  ),
  reviewCommand("comment", "Add comment", "Mod+Alt+M", (session) => session.startComment()),
  reviewCommand("reply", "Reply", "Mod+Alt+Shift+M", reply),
  reviewCommand("editComment", "Edit comment", "Mod+Alt+Shift+E", editOwnComment),
  reviewCommand("done", "Mark as done or reopen", "Mod+Alt+O", (session) => {
    const [thread] = targetsOf(session, "comment");
    return thread ? toggleDone(session.doc, thread) : NO_COMMENT;
  }),
  reviewCommand("removeComments", "Remove comment", "Mod+Alt+Shift+O", (session) =>
    removeHere(session, "comment"),
  ),
  reviewCommand("highlight", "Highlight", "Mod+Alt+Y", (session) =>
    highlight(session, session.wb.state.preferences.highlightColour),
  ),
  reviewCommand("removeHighlights", "Remove highlight", "Mod+Alt+Shift+Y", (session) =>
    removeHere(session, "highlight"),
  ),
  reviewCommand("view", "Show all changes, the final text or the original", "Mod+Alt+V", nextView),
  {
    ...command("review.author", "Change your name…", askForAuthor),
    isOffered: (wb) => !TEAM_ROLE && hasPage(wb),
  },
];

/** For each document that has had the preferred name, the one that it was opened with. */
async function askForAuthor(wb: Workbench): Promise<void> {
  if (TEAM_ROLE) return wb.notify(SIGNED_IN);
  const usual = (await wb.project.describe()).author;
  const answer = await askText(wb, {
    title: "Your name",
    label: "Name on your changes and comments",
    hint: usual ? `Leave it empty to use ${usual}.` : undefined,
    value: wb.state.preferences.author || usual,
    submit: "Use this name",
  });
  if (answer === undefined) return;
  wb.setPreferences({ author: answer.trim() === usual ? "" : answer.trim() });
  revisionsOf(wb).schedule();
}
