/** The margin: a callout for each thread near the screen, joined to its text by a line. */
import { MessageSquare } from "lucide-react";
import { type ReactNode, useLayoutEffect, useRef, useSyncExternalStore } from "react";
import { toPos } from "../../../model/index.ts";
import { authorClass, authorName, type LinePlace, type MarkPlace } from "../../../view/index.ts";
import {
  type CalloutChoice,
  revealPanel,
  usePreference,
  useWorkbench,
  useWorkbenchState,
} from "../../services/index.ts";
import { arrange, crowded, overflowing } from "./callout-layout.ts";
import { cardContentOf } from "./card-content.ts";
import { Avatar, Card, CommentForm, formIn } from "./card.tsx";
import { NEW_COMMENT, type ReviewSession, useSession } from "./session.ts";
import { type Thread, threadsOf } from "./threads.ts";

interface Callout {
  readonly key: string;
  /** Undefined for the comment that is being added. */
  readonly thread?: Thread;
  readonly place: LinePlace;
  /** The threads after it that there is no room for. */
  readonly folded: Thread[];
}

/** The sheet's top edge is this far below the scroller's. */
const CEILING = -16;
/** How far down a callout its line arrives. */
const PORT = 12;
/** How far inside the sheet's edge a line leaves the level of its text. */
const BEND = 18;

export const hasCallout = ({ kind }: Thread, choice: CalloutChoice): boolean =>
  kind === "comment" ? choice !== "none" : kind === "change" && choice === "all";

/** A callout points at the first part of its change that is content, or else at the first of any. */
function prominenceOf(place: Partial<MarkPlace> | undefined): number {
  if (!place?.mark) return 0;
  return place.isDrawn && place.mark.kind !== "attribute" && !place.mark.parentId ? 2 : 1;
}

/** From the top of the page down. The `kept` threads have one whatever the choice and the room. */
function calloutsOf(
  session: ReviewSession,
  choice: CalloutChoice,
  kept: readonly (Thread | undefined)[],
): Callout[] {
  const { byMark } = threadsOf(session.doc);
  const { review } = session.view;
  const found = new Map<string, Callout>();
  for (const place of review.places) {
    const thread = byMark.get(place.mark.key);
    if (!thread || thread.kind === "highlight" || !(hasCallout(thread, choice) || kept.includes(thread)))
      continue;
    if (prominenceOf(place) > prominenceOf(found.get(thread.key)?.place))
      found.set(thread.key, { key: thread.key, thread, place, folded: [] });
  }
  const place = session.state.form?.kind === "new" && review.placeAt(toPos(session.newCommentOffset));
  if (place) found.set(NEW_COMMENT, { key: NEW_COMMENT, place, folded: [] });

  const sorted = [...found.values()].sort((a, b) => Math.round((a.place.foot - b.place.foot) / 16));
  const isLeftOut = overflowing(
    sorted.map(({ place, thread }) => ({ top: place.top, isComment: thread?.kind !== "change" })),
  );
  const callouts: Callout[] = [];
  for (const [index, callout] of sorted.entries()) {
    const { thread } = callout;
    if (isLeftOut[index] && thread && !kept.includes(thread)) callouts.at(-1)!.folded.push(thread);
    else callouts.push(callout);
  }
  return callouts;
}

/** Reads every height before it moves anything, and returns them. */
function place(holder: HTMLElement, callouts: readonly Callout[], pinned: number): number[] {
  const slots = [...holder.querySelectorAll<HTMLElement>(":scope > .review-slot")];
  const paths = holder.querySelectorAll(":scope > svg > path");
  const sheetWidth = holder.parentElement!.offsetLeft;
  const wishes = callouts.map(({ place }, index) => ({
    top: (place.top + place.foot) / 2 - PORT,
    height: slots[index]!.offsetHeight,
  }));
  const ends = slots.map(({ offsetLeft }) => offsetLeft);
  for (const [index, top] of arrange(wishes, pinned, CEILING).entries()) {
    const { x, foot } = callouts[index]!.place;
    const y = Math.round(foot) + 1.5;
    const start = Math.min(Math.round(x) - sheetWidth, -BEND);
    const style = `top: ${top}px; --review-below: ${Math.round(foot - top) + 8}px`;
    setIfNew(slots[index]!, "style", style);
    setIfNew(paths[index]!, "d", `M${start} ${y - 4}V${y}H${-BEND}L${ends[index]} ${top + PORT}`);
  }
  return wishes.map(({ height }) => height);
}

function setIfNew(dom: Element, name: string, value: string): void {
  if (dom.getAttribute(name) !== value) dom.setAttribute(name, value);
}

interface CalloutsProps {
  readonly session: ReviewSession;
  readonly active: Thread | undefined;
  readonly chosen: Thread | undefined;
  /** Where cards would leave too little of the page, each is a small button, and opens over the text. */
  readonly isNarrow: boolean;
}

export function Callouts({ session, active, chosen, isNarrow }: CalloutsProps): ReactNode {
  const { doc, view } = session;
  const holder = useRef<HTMLDivElement>(null);
  const { form } = useSession(session);
  const choice = usePreference("callouts");
  useSyncExternalStore(view.review.subscribe, () => view.review.places);
  const written = form?.host === "margin" ? threadsOf(doc).byMark.get(form.key) : undefined;
  const author = useWorkbenchState(() => doc.author);
  const callouts = calloutsOf(session, choice, [
    written,
    active && hasCallout(active, choice) ? active : chosen,
  ]);
  const openKey = form?.kind === "new" ? NEW_COMMENT : (written ?? (isNarrow ? chosen : active))?.key;
  const pinned = callouts.findIndex(({ key }) => key === openKey);
  const isCrowded = crowded(callouts.map(({ place }) => place.top));

  const last = useRef({ openKey, version: doc.version, editedAt: -Infinity });
  useLayoutEffect(() => {
    const dom = holder.current!;
    // Callouts glide when another opens. When the text moves under them, they must keep up.
    const editedAt = last.current.version === doc.version ? last.current.editedAt : performance.now();
    if (last.current.openKey !== openKey && performance.now() - editedAt > GLIDE_MS) glide(dom);
    last.current = { openKey, version: doc.version, editedAt };
    let heights = place(dom, callouts, pinned);
    const open = dom.children[pinned + 1] as HTMLElement;
    const growing = new ResizeObserver(() => {
      if (open.offsetHeight !== heights[pinned]) heights = place(dom, callouts, pinned);
    });
    if (pinned >= 0) growing.observe(open);
    return () => growing.disconnect();
  });

  const cardOf = ({ key, thread }: Callout, index: number): ReactNode => {
    if (!thread) return <NewComment session={session} />;
    const size = key === openKey ? "open" : isCrowded[index] || thread.isDone ? "line" : "short";
    const props = {
      session,
      thread,
      size,
      author,
      form: formIn(thread, "margin", form),
    } as const;
    return <Card host="margin" content={cardContentOf(doc, thread)} {...props} />;
  };
  const classOf = ({ thread }: Callout): string => authorClass(thread?.author ?? doc.author);
  return (
    <div
      ref={holder}
      className="review-callouts"
      role="complementary"
      aria-label="Callouts"
      data-narrow={isNarrow || undefined}
    >
      <svg aria-hidden>
        {callouts.map((callout) => (
          <path
            key={callout.key}
            className={classOf(callout)}
            data-open={callout.key === openKey || undefined}
          />
        ))}
      </svg>
      {callouts.map((callout, index) => (
        <div key={callout.key} className="review-slot" data-open={callout.key === openKey || undefined}>
          {isNarrow && <Chip session={session} thread={callout.thread} isOpen={callout.key === openKey} />}
          {(!isNarrow || callout.key === openKey) && cardOf(callout, index)}
          {callout.folded.length > 0 && <Folded session={session} threads={callout.folded} />}
        </div>
      ))}
    </div>
  );
}

const GLIDE_MS = 200;

function glide(holder: HTMLElement): void {
  const slots = [...holder.querySelectorAll<HTMLElement>(".review-slot[style]")];
  for (const slot of slots) slot.dataset.gliding = "";
  setTimeout(() => slots.forEach((slot) => delete slot.dataset.gliding), GLIDE_MS);
}

function NewComment({ session }: { readonly session: ReviewSession }): ReactNode {
  const { author } = session.doc;
  return (
    <article className={`review-card ${authorClass(author)}`} aria-label="New comment" data-size="open">
      <header>
        <Avatar author={author} />
        <b>{authorName(author)}</b>
      </header>
      <CommentForm session={session} form={session.state.form!} />
    </article>
  );
}

interface ChipProps {
  readonly session: ReviewSession;
  readonly thread: Thread | undefined;
  readonly isOpen: boolean;
}

function Chip({ session, thread, isOpen }: ChipProps): ReactNode {
  const author = thread?.author ?? session.doc.author;
  const isChange = thread?.kind === "change";
  const label = `${isChange ? "Change" : "Comment"} by ${authorName(author)}`;
  const toggle = (): void => {
    session.view.focus();
    if (isOpen) session.leave();
    else if (thread) session.goTo(thread);
  };
  return (
    <button
      className={`review-chip ${authorClass(author)}`}
      aria-label={label}
      title={label}
      aria-expanded={isOpen}
      data-done={thread?.isDone || undefined}
      onClick={toggle}
    >
      {isChange ? "±" : <MessageSquare size={12} aria-hidden />}
    </button>
  );
}

function Folded({
  session,
  threads,
}: {
  readonly session: ReviewSession;
  readonly threads: readonly Thread[];
}): ReactNode {
  const wb = useWorkbench();
  const open = (): void => {
    revealPanel(wb, "review");
    session.goTo(threads[0]!);
  };
  return (
    <button
      className="review-folded"
      title={`${threads.length} more here, listed in the Review panel`}
      onClick={open}
    >
      +{threads.length}
    </button>
  );
}
