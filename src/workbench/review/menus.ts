/** The review menus of the toolbar, the page and the cards. */
import { authorName } from "../../view/index.ts";
import { commandEntry } from "../context-menu/index.ts";
import type { MenuEntry, MenuGroups } from "../controls/action-menu.tsx";
import { CALLOUT_LABELS, type Callouts } from "../preferences.ts";
import { setPreferences, useWorkbench } from "../store.ts";
import { decideAll, viewLabel } from "./commands.ts";
import { highlight, remove, targetsOf, type Verdict } from "./deeds.ts";
import { deletionsIn } from "./part-dialog.tsx";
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

const entry: typeof commandEntry = (name, changes) => commandEntry(`review.${name}`, changes);

export function highlightMenu(session: ReviewSession): MenuGroups {
  const colours = Object.entries(HIGHLIGHT_COLOURS).map(([label, colour]): MenuEntry => {
    const isUsual = colour === useWorkbench.getState().preferences.highlightColour;
    const run = (): string | undefined => {
      setPreferences({ highlightColour: colour });
      return highlight(session, colour);
    };
    return entry("highlight", {
      label,
      swatch: `rgb(${colour})`,
      run,
      ...(!isUsual && { shortcut: undefined }),
    });
  });
  return [colours, [entry("removeHighlights", { isDisabled: targetsOf(session, "highlight").length === 0 })]];
}

/** What can be done to many marks at once. */
export function wholesaleMenu(session: ReviewSession): MenuGroups {
  const { doc } = session;
  const authors = authorsOf(doc, "change");
  const { view } = session.state;
  const all = (verdict: Verdict, word: string): MenuEntry[] => [
    entry(`${verdict}All`, {
      isDisabled: authors.length === 0,
      label: typeof view === "string" ? `${word} all changes` : `${word} all changes shown`,
    }),
    {
      label: `${word} all by`,
      isDisabled: authors.length === 0,
      groups: () => [
        authors.map((author) => ({
          label: authorName(author),
          run: () => decideAll(session, verdict, author),
        })),
      ],
    },
  ];
  const removing = (label: string, goes: (thread: Thread) => boolean): MenuEntry => {
    const threads = threadsOf(doc).all.filter(goes);
    return { label, isDisabled: threads.length === 0, run: () => remove(doc, threads) };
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
  const { doc, state } = session;
  const viewing = (view: ReviewView, label = viewLabel(view)): MenuEntry => ({
    label,
    isChecked: viewLabel(view) === viewLabel(state.view),
    run: () => session.show(view),
  });
  const authors = authorsOf(doc);
  const isDisabled = targetsOf(session, "change").length === 0;
  const callouts = (Object.keys(CALLOUT_LABELS) as Callouts[]).map((choice) => ({
    label: CALLOUT_LABELS[choice],
    isChecked: choice === useWorkbench.getState().preferences.callouts,
    run: () => setPreferences({ callouts: choice }),
  }));
  return [
    [
      entry("track", { isChecked: doc.review.tracking }),
      entry("keepTracking", { isChecked: doc.review.keepsTracking }),
    ],
    [
      entry("next"),
      entry("previous"),
      entry("accept", { isDisabled }),
      entry("reject", { isDisabled }),
      entry("decidePart", { isDisabled }),
    ],
    [
      entry("comment"),
      { label: "Highlight", groups: () => highlightMenu(session) },
      { label: "All changes and comments", groups: () => wholesaleMenu(session) },
    ],
    [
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
    [commandEntry("panel.review"), entry("author", { description: doc.author })],
  ];
}

/** For the change, the comment and the highlight that were clicked. */
export function targetEntries(session: ReviewSession): MenuEntry[] {
  const [changes, comments, highlights] = (["change", "comment", "highlight"] as const).map((kind) =>
    targetsOf(session, kind),
  ) as [Thread[], Thread[], Thread[]];
  const plural = (name: string, word: string): MenuEntry =>
    entry(name, changes.length > 1 ? { label: `${word} the selected changes` } : {});
  return [
    ...(changes.length > 0 ? [plural("accept", "Accept"), plural("reject", "Reject")] : []),
    ...(deletionsIn(session, changes).length > 0 ? [entry("decidePart")] : []),
    ...(comments[0]
      ? [
          entry("reply"),
          entry("done", { label: comments[0].isDone ? "Reopen" : "Mark as done" }),
          entry("removeComments"),
        ]
      : []),
    ...(highlights.length > 0 ? [entry("removeHighlights")] : []),
  ];
}

export const submenuEntries = (session: ReviewSession): MenuEntry[] => [
  entry("comment"),
  { label: "Review", groups: () => reviewMenu(session) },
];
