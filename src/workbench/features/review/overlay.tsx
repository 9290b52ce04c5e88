/** Keeps the front document's page in step with its review session. */
import { type ReactNode, useEffect, useLayoutEffect, useState } from "react";
import { createPortal } from "react-dom";
import { DocumentView } from "../../../view/index.ts";
import {
  type DocumentProps,
  parse,
  usePreference,
  useWorkbench,
  useWorkbenchState,
} from "../../services/index.ts";
import { forDocument } from "../../shell/index.ts";
import { messageOf } from "../../ui/index.ts";
import { Callouts, hasCallout } from "./callouts.tsx";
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
    const isCaret = !doc.hasSelection;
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
  const wb = useWorkbench();
  const { doc, view } = open;
  const session = sessionOf(wb, open);
  const state = useSession(session);
  const choice = usePreference("callouts");
  const width = useWidth(view.dom);
  // Each revision asks these again, and the margin is drawn again only if an answer is new.
  const active = useWorkbenchState(() => session.active);
  const chosen = useWorkbenchState(() => session.chosen);
  const isMarked = state.view !== "final" && state.view !== "original";
  // With tracking on the room is made beforehand, so that the first key does not move the text.
  const hasMargin = useWorkbenchState(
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
  const tagMode = useWorkbenchState(() => doc.tagMode);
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

const READ_ONLY = "The original text cannot be edited. Show all changes to go on writing.";

async function openOriginal({ wb, doc }: ReviewSession): Promise<DocumentView> {
  const { path, encoding } = wb.activeTab!;
  const bytes = doc.codec.encode(doc.review.originalXml());
  const { doc: original, fault } = await parse(wb, path, bytes, encoding);
  if (!original) throw new Error(`The original text cannot be shown. ${fault!.message}`);
  original.tagMode = doc.tagMode;
  original.editor.readOnlyReason = READ_ONLY;
  return new DocumentView(original, {
    imageUrl: wb.project.imageUrl,
    onRefusal: wb.notify,
    onCompletionRequest: () => wb.notify(READ_ONLY),
  });
}

/** Returns a function that takes it away again. */
function showOriginal(session: ReviewSession): () => void {
  const { dom } = session.view;
  const scroller = dom.firstElementChild!;
  let isWanted = true;
  // From now on no key may reach the real page.
  dom.classList.add("review-covered");
  (document.activeElement?.closest(".tw-content") as HTMLElement | null)?.blur();
  const view = openOriginal(session).then(
    (original) => {
      if (!isWanted) return original.destroy();
      original.review.setFilter(() => false);
      original.dom.classList.add("review-original");
      original.dom.addEventListener("contextmenu", (event) => event.stopPropagation());
      dom.append(original.dom);
      original.shown();
      original.focus();
      requestAnimationFrame(() => (original.dom.firstElementChild!.scrollTop = scroller.scrollTop));
      return original;
    },
    (error) => {
      session.wb.notify(messageOf(error));
      session.show("all");
    },
  );
  return () => {
    isWanted = false;
    const hadFocus = dom.contains(document.activeElement) || document.activeElement === document.body;
    dom.classList.remove("review-covered");
    void view.then((original) => original?.destroy());
    if (hadFocus && dom.isConnected) session.view.focus();
  };
}
