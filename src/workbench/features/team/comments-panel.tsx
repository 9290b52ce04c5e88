/** One list of the open comments and changes of the whole publication, with what is new and who is mentioned. */
import { type ReactNode, useEffect, useState } from "react";
import { useStore } from "zustand";
import { filesOf } from "../../../framework/index.ts";
import { authorName } from "../../../view/index.ts";
import {
  askTeam,
  contextStore,
  nameOf,
  openFile,
  pathOfUrl,
  perWorkbench,
  useWorkbench,
  useWorkbenchState,
  type Workbench,
} from "../../services/index.ts";
import { counted, Message, messageOf, PushButton } from "../../ui/index.ts";
import { Avatar, sessionOf, Summary } from "../review/index.tsx";
import { mentions } from "./mentions.ts";
import { type Gathered, type OpenThread, OpenThreads, openThreadsOf } from "./open-threads.ts";
import "./team.css";

const REFRESH_MS = 2000;
const ROWS_AT_ONCE = 200;

const gatherers = perWorkbench((wb) => new OpenThreads(wb));

interface Listing extends Gathered {
  readonly me: string;
  /** The ids of the remarks that the writer has seen. */
  readonly seen: ReadonlySet<string>;
}

/** With no publication, it is that of all the project's documents. */
async function pathsOf(wb: Workbench, root: string | undefined): Promise<string[]> {
  await wb.referenceCache.catchUp();
  wb.references.refresh();
  if (root === undefined) return (await wb.project.urls()).map((url) => pathOfUrl(url)!);
  const publication = await wb.references.publication(root);
  const urls = await wb.referenceCache.readingAhead(publication.members, () => filesOf(publication));
  return urls.flatMap((url) => pathOfUrl(url) ?? []);
}

function useListing(root: string | undefined): [Listing | undefined, string | undefined] {
  const wb = useWorkbench();
  const [listing, setListing] = useState<Listing>();
  const [failure, setFailure] = useState<string>();
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let isWanted = true;
    const seen = askTeam("GET", "/api/seen").then(
      (response) => response.json(),
      () => [],
    );
    async function refresh(): Promise<void> {
      try {
        if (document.hidden) return;
        const gathered = await gatherers(wb).gather(await pathsOf(wb, root));
        const next = {
          ...gathered,
          me: (await wb.project.describe()).author,
          seen: new Set<string>(await seen),
        };
        if (isWanted) setListing(next);
        setFailure(undefined);
      } catch (error) {
        setFailure(messageOf(error));
      } finally {
        if (isWanted) timer = setTimeout(refresh, REFRESH_MS);
      }
    }
    void refresh();
    return () => ((isWanted = false), clearTimeout(timer));
  }, [wb, root]);
  return [listing, failure];
}

async function visit(wb: Workbench, { path, remarks, twin }: OpenThread): Promise<string | undefined> {
  const content = (await openFile(wb, path))?.content;
  if (content?.kind !== "document") return undefined;
  const twins = openThreadsOf(content.doc, path).filter((each) => each.remarks[0]!.id === remarks[0]!.id);
  const found = twins[twin] ?? twins[0];
  if (!found) return "That comment or change is no longer open.";
  sessionOf(wb, content).goTo(found.thread);
  return undefined;
}

export function CommentsPanel(): ReactNode {
  const wb = useWorkbench();
  const root = useStore(contextStore(wb), (context) => context.root);
  const [listing, failure] = useListing(root);
  const [justSeen, setJustSeen] = useState<ReadonlySet<string>>(new Set());
  const [filter, setFilter] = useState<"Open" | "New" | "Mentions">("Open");
  const [most, setMost] = useState(ROWS_AT_ONCE);
  if (!listing) return <p className="panel-note">{failure ?? "Looking through the publication…"}</p>;

  const { threads, unread, me, seen } = listing;
  const unseenIn = ({ remarks }: OpenThread): string[] =>
    remarks.flatMap(({ id, author }) => (author === me || seen.has(id) || justSeen.has(id) ? [] : id));
  const mentionsMe = ({ remarks }: OpenThread): boolean => remarks.some(({ text }) => mentions(text, me));
  const lists = {
    Open: threads,
    New: threads.filter((each) => unseenIn(each).length > 0),
    Mentions: threads.filter(mentionsMe),
  };
  async function markSeen(some: readonly OpenThread[]): Promise<void> {
    const remarks = [...new Set(some.flatMap(unseenIn))];
    if (remarks.length > 0) await askTeam("POST", "/api/seen", { remarks });
    setJustSeen((earlier) => new Set([...earlier, ...remarks]));
  }

  const shown = lists[filter];
  const where = root === undefined ? "the project" : nameOf(pathOfUrl(root) ?? root);
  return (
    <div className="panel-view team-comments">
      <div className="panel-bar" role="group" aria-label="Show">
        {(["Open", "New", "Mentions"] as const).map((name) => (
          <button
            key={name}
            className="wb-tool team-filter"
            aria-pressed={filter === name}
            onClick={() => setFilter(name)}
          >
            {name} <b>{lists[name].length}</b>
          </button>
        ))}
        <span className="wb-spacer team-where">in {where}</span>
        <PushButton
          label="Mark all as read"
          disabled={lists.New.length === 0}
          onClick={() => wb.attempt(() => markSeen(threads))}
        />
      </div>
      {failure && (
        <p className="panel-note" role="alert">
          This list may be out of date. <Message text={failure} />
        </p>
      )}
      {unread.length > 0 && (
        <p className="panel-note">
          Not listed, since {unread.length === 1 ? "it" : "they"} cannot be opened alone: {unread.join(", ")}.
        </p>
      )}
      {shown.length === 0 && <p className="panel-note">{EMPTY[filter]}</p>}
      <ul aria-label="Open comments and changes">
        {shown.slice(0, most).map((thread) => (
          <Row
            key={`${thread.path} ${thread.remarks[0]!.id} ${thread.twin}`}
            thread={thread}
            isNew={unseenIn(thread).length > 0}
            isMentioned={mentionsMe(thread)}
            onPress={() =>
              wb.attempt(async () => (await Promise.all([visit(wb, thread), markSeen([thread])]))[0])
            }
          />
        ))}
        {shown.length > most && (
          <li>
            <PushButton
              label={`Show ${counted(Math.min(shown.length - most, ROWS_AT_ONCE), "more", "more")}`}
              onClick={() => setMost(most + ROWS_AT_ONCE)}
            />
          </li>
        )}
      </ul>
    </div>
  );
}

const EMPTY = {
  Open: "No comment or change is open.",
  New: "You have seen everything.",
  Mentions: "No open comment mentions you. One does when it has @ before your name.",
};

interface RowProps {
  readonly thread: OpenThread;
  readonly isNew: boolean;
  readonly isMentioned: boolean;
  readonly onPress: () => void;
}

function Row({ thread: { path, kind, content }, isNew, isMentioned, onPress }: RowProps): ReactNode {
  const { first, replies, summary } = content;
  const last = replies.at(-1);
  const isInFront = useWorkbenchState(({ activePath }) => activePath === path);
  return (
    <li>
      <button className="team-thread" data-new={isNew || undefined} onClick={onPress}>
        <Avatar author={first.author} />
        <b>{authorName(first.author)}</b>
        <span className="review-summary" dir="auto">
          {kind === "comment" ? first.text : <Summary words={summary} />}
          {last && (
            <i>
              {" "}
              — {authorName(last.author)}: {last.text}
            </i>
          )}
        </span>
        {isMentioned && <span className="team-badge">Mentions you</span>}
        {isNew && <span className="team-badge">New</span>}
        <small title={path} data-front={isInFront || undefined}>
          {nameOf(path)}
        </small>
        <time title={(last ?? first).fullTime}>{(last ?? first).time}</time>
      </button>
    </li>
  );
}
