/** The review menus of the toolbar, the page and the cards. */
import { authorName } from "../../../view/index.ts";
import {
  CALLOUT_LABELS,
  type CalloutChoice,
  commandEntries,
  mayWrite,
  roleIn,
  type Workbench,
} from "../../services/index.ts";
import type { MenuAction, MenuEntry, MenuGroups } from "../../ui/index.ts";
import { decideAll, hasMarks, viewLabel } from "./commands.ts";
import { deletionsIn, highlight, remove, targetsOf, type Verdict } from "./decisions.tsx";
import type { ReviewSession, ReviewView } from "./session.ts";
import { authorsOf, type Thread, threadsOf } from "./threads.ts";

const HIGHLIGHT_COLOURS = {
  Yellow: "255,255,0",
  Green: "120,235,120",
  Blue: "110,205,255",
  Pink: "255,150,205",
  Orange: "255,175,70",
  Violet: "195,160,255",
};

/** None where the command is not offered. */
const entry = (wb: Workbench, name: string, changes?: Partial<MenuAction>): MenuAction[] =>
  commandEntries(wb, `review.${name}`).map((each) => ({ ...each, ...changes }));

export function highlightMenu(session: ReviewSession): MenuGroups {
  const { wb } = session;
  const colours = Object.entries(HIGHLIGHT_COLOURS).flatMap(([label, colour]) => {
    const isUsual = colour === wb.state.preferences.highlightColour;
    const run = (): string | undefined => {
      wb.setPreferences({ highlightColour: colour });
      return highlight(session, colour);
    };
    return entry(wb, "highlight", {
      label,
      swatch: `rgb(${colour})`,
      run,
      ...(!isUsual && { shortcut: undefined }),
    });
  });
  return [
    colours,
    entry(wb, "removeHighlights", { isDisabled: targetsOf(session, "highlight").length === 0 }),
  ];
}

/** What can be done to many marks at once. */
export function bulkMenu(session: ReviewSession): MenuGroups {
  const { doc } = session;
  const authors = roleIn(doc) === "editor" ? authorsOf(doc, "change") : [];
  const { view } = session.state;
  const all = (verdict: Verdict, word: string): MenuEntry[] => [
    ...entry(session.wb, `${verdict}All`, {
      isDisabled: authors.length === 0,
      label: typeof view === "string" ? `${word} all changes` : `${word} all changes shown`,
    }),
    {
      label: `${word} all by`,
      isDisabled: authors.length === 0,
      groups: () => [
        authors.map((author) => ({
          label: authorName(author),
          run: () => decideAll(session.wb, session, verdict, author),
        })),
      ],
    },
  ];
  const removing = (label: string, goes: (thread: Thread) => boolean): MenuEntry => {
    const threads = threadsOf(doc).all.filter(goes);
    return {
      label,
      isDisabled: threads.length === 0 || roleIn(doc) !== "editor",
      run: () => remove(doc, threads),
    };
  };
  return [
    [...all("accept", "Accept"), ...all("reject", "Reject")],
    [
      removing("Remove comments that are done", ({ kind, isDone }) => kind === "comment" && isDone),
      removing("Remove all comments", ({ kind }) => kind === "comment"),
      removing("Remove all highlights", ({ kind }) => kind === "highlight"),
    ],
  ];
}

export function reviewMenu(session: ReviewSession): MenuGroups {
  const { wb, doc, state } = session;
  const viewing = (view: ReviewView, label = viewLabel(view)): MenuEntry => ({
    label,
    isChecked: viewLabel(view) === viewLabel(state.view),
    run: () => session.show(view),
  });
  const authors = authorsOf(doc);
  const isDisabled = targetsOf(session, "change").length === 0;
  const isMarked = hasMarks(wb);
  const callouts = (Object.keys(CALLOUT_LABELS) as CalloutChoice[]).map((choice) => ({
    label: CALLOUT_LABELS[choice],
    isChecked: choice === wb.state.preferences.callouts,
    run: () => wb.setPreferences({ callouts: choice }),
  }));
  return [
    [...entry(wb, "track"), ...entry(wb, "keepTracking", { isChecked: doc.review.keepsTracking })],
    [
      ...entry(wb, "next"),
      ...entry(wb, "previous"),
      ...entry(wb, "accept", { isDisabled }),
      ...entry(wb, "reject", { isDisabled }),
      ...entry(wb, "decidePart", { isDisabled }),
    ],
    [
      ...entry(wb, "comment"),
      ...(mayWrite(wb) ? [{ label: "Highlight", groups: () => highlightMenu(session) }] : []),
      ...(isMarked && roleIn(doc) === "editor"
        ? [{ label: "All changes and comments", groups: () => bulkMenu(session) }]
        : []),
    ],
    !isMarked && state.view === "all"
      ? []
      : [
          viewing("all", "Show all changes"),
          viewing("final", "Show the final text"),
          viewing("original", "Show the original text"),
          {
            label: "Show only those by",
            isDisabled: authors.length === 0,
            groups: () => [authors.map((author) => viewing({ author }, authorName(author)))],
          },
          { label: "Callouts", groups: () => [callouts] },
        ],
    [...commandEntries(wb, "panel.review"), ...entry(wb, "author", { description: doc.author })],
  ];
}

/** For the change, the comment and the highlight that were clicked. */
export function targetEntries(session: ReviewSession): MenuEntry[] {
  const { wb } = session;
  const [changes, comments, highlights] = (["change", "comment", "highlight"] as const).map((kind) =>
    targetsOf(session, kind),
  ) as [Thread[], Thread[], Thread[]];
  const plural = (name: string, word: string): MenuEntry[] =>
    entry(wb, name, changes.length > 1 ? { label: `${word} the selected changes` } : {});
  return [
    ...(changes.length > 0 ? [...plural("accept", "Accept"), ...plural("reject", "Reject")] : []),
    ...(deletionsIn(session, changes).length > 0 ? [...entry(wb, "decidePart")] : []),
    ...(comments[0]
      ? [
          ...entry(wb, "reply"),
          ...entry(wb, "done", { label: comments[0].isDone ? "Reopen" : "Mark as done" }),
          ...entry(wb, "removeComments"),
        ]
      : []),
    ...(highlights.length > 0 ? [...entry(wb, "removeHighlights")] : []),
  ];
}

export const submenuEntries = (session: ReviewSession): MenuEntry[] => [
  ...entry(session.wb, "comment"),
  { label: "Review", groups: () => reviewMenu(session) },
];
