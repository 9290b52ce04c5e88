/** Keeps the front document's page in step with its review session. */
import { type ReactNode, useEffect, useLayoutEffect, useState } from "react";
import { createPortal } from "react-dom";
import { usePreference } from "../hooks.ts";
import { type DocumentProps, forDocument } from "../panels/for-document.tsx";
import { useWorkbench } from "../store.ts";
import { Callouts, hasCallout } from "./callouts.tsx";
import { showOriginal } from "./original.ts";
import { type ReviewSession, sessionOf, useSession } from "./session.ts";
import { threadsOf } from "./threads.ts";

/** In an editor narrower than this, cards would leave the text too little room. */
const NARROW = 780;
const NARROW_MARGIN = 32;

const marginFor = (width: number): number => Math.round(Math.min(Math.max(width * 0.3, 240), 320));

function useWidth(dom: HTMLElement): number {
  const [width, setWidth] = useState(dom.offsetWidth);
  useLayoutEffect(() => {
    const measure = (): void => setWidth((last) => dom.offsetWidth || last);
    const resizing = new ResizeObserver(measure);
    measure();
    resizing.observe(dom);
    return () => resizing.disconnect();
  }, [dom]);
  return width;
}

/** A click chooses the thread that it lands on, and Escape leaves it. Returns a function that stops this. */
function followReviewer(session: ReviewSession): () => void {
  const { doc, view } = session;
  const listening = new AbortController();
  const options = { signal: listening.signal };
  const onMouseDown = ({ target }: MouseEvent): void => {
    if (view.review.margin.contains(target as Node)) return;
    const key = view.review.keysAt(target as Element).at(-1);
    const isCaret = doc.selection.anchor === doc.selection.head;
    session.leave();
    const thread = key ? threadsOf(doc).byMark.get(key) : session.active;
    if (isCaret && thread && (key || thread.kind === "comment")) session.choose(thread);
  };
  view.dom.addEventListener("mousedown", onMouseDown, options);
  view.dom.addEventListener("keydown", ({ key }) => key === "Escape" && session.leave(), options);
  // The browser's own menu has what a text field needs.
  view.review.margin.addEventListener("contextmenu", (event) => event.stopPropagation(), options);
  return () => listening.abort();
}

function Overlay(open: DocumentProps): ReactNode {
  const { doc, view } = open;
  const session = sessionOf(open);
  const state = useSession(session);
  const choice = usePreference("callouts");
  const width = useWidth(view.dom);
  // Each revision asks these again, and the margin is drawn again only if an answer is new.
  const active = useWorkbench(() => session.active);
  const chosen = useWorkbench(() => session.chosen);
  const isMarked = state.view !== "final" && state.view !== "original";
  // With tracking on the room is made beforehand, so that the first key does not move the text.
  const hasMargin = useWorkbench(
    () =>
      isMarked &&
      ((doc.review.tracking && choice === "all") ||
        state.form?.host === "margin" ||
        threadsOf(doc).all.some((thread) => hasCallout(thread, choice) && session.isShown(thread))),
  );
  const isNarrow = width < NARROW || choice === "none" || !hasMargin;
  const margin = hasMargin ? (isNarrow ? NARROW_MARGIN : marginFor(width)) : 0;

  useLayoutEffect(() => view.review.setMarginWidth(margin), [view, margin]);
  useEffect(
    () => view.review.stress(active && active.kind !== "highlight" ? active.parts : []),
    [view, active],
  );
  useEffect(() => followReviewer(session), [session]);
  const showsOriginal = state.view === "original";
  const tagMode = useWorkbench(() => doc.tagMode);
  useLayoutEffect(
    () => (showsOriginal ? showOriginal(session) : undefined),
    [session, showsOriginal, tagMode],
  );
  return (
    isMarked &&
    createPortal(
      <Callouts session={session} active={active} chosen={chosen} isNarrow={isNarrow} />,
      view.review.margin,
    )
  );
}

export const ReviewOverlay = forDocument(Overlay);
