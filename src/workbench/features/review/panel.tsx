/** Every change, comment and highlight of the document, in its order. */
import { useVirtualizer } from "@tanstack/react-virtual";
import { ChevronDown, ChevronUp, Ellipsis, ListFilter } from "lucide-react";
import {
  type KeyboardEvent,
  type ReactNode,
  useDeferredValue,
  useEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import { authorName } from "../../../view/index.ts";
import { commandEntry, type DocumentProps, useRevision, useWorkbench } from "../../services/index.ts";
import { forDocument } from "../../shell/index.ts";
import {
  FilterField,
  formatShortcut,
  IconButton,
  MenuButton,
  type MenuEntry,
  type MenuGroups,
} from "../../ui/index.ts";
import { cardContentOf, searchedText } from "./card-content.ts";
import { Card, formIn } from "./card.tsx";
import { decide } from "./decisions.tsx";
import { bulkMenu } from "./menus.ts";
import { type Form, type ReviewSession, sessionOf, useSession } from "./session.ts";
import { authorsOf, type Thread, threadsOf } from "./threads.ts";

const SORTS = {
  change: "Changes",
  comment: "Open comments",
  done: "Comments that are done",
  highlight: "Highlights",
};
type Sort = keyof typeof SORTS;

const sortOf = ({ kind, isDone }: Thread): Sort => (kind === "comment" && isDone ? "done" : kind);

interface Filter {
  readonly hidden: readonly Sort[];
  readonly author?: string;
}

const USUAL_HEIGHT = 62;

function filterMenu(authors: readonly string[], filter: Filter, set: (filter: Filter) => void): MenuGroups {
  const sorts = (Object.keys(SORTS) as Sort[]).map((sort): MenuEntry => {
    const isChecked = !filter.hidden.includes(sort);
    const hidden = isChecked ? [...filter.hidden, sort] : filter.hidden.filter((each) => each !== sort);
    return { label: SORTS[sort], isChecked, run: () => set({ ...filter, hidden }) };
  });
  const people = [undefined, ...authors].map((author) => ({
    label: author === undefined ? "By anyone" : `By ${authorName(author)}`,
    isChecked: author === filter.author,
    run: () => set({ ...filter, author }),
  }));
  return [sorts, people];
}

function Review(open: DocumentProps): ReactNode {
  const wb = useWorkbench();
  const { doc } = open;
  const session = sessionOf(wb, open);
  // The store lags behind the document. So whatever draws the list again, it is read afresh here.
  useRevision();
  const { form } = useSession(session);
  const { all } = threadsOf(doc);
  const [typed, setTyped] = useState("");
  const query = useDeferredValue(typed);
  const [filter, setFilter] = useState<Filter>({ hidden: [] });
  const threads = useMemo(() => {
    const words = query.toLowerCase().split(/\s+/).filter(Boolean);
    const isFound = (text: string): boolean => words.every((word) => text.includes(word));
    return all.filter(
      (thread) =>
        !filter.hidden.includes(sortOf(thread)) &&
        (filter.author === undefined || thread.author === filter.author) &&
        (words.length === 0 || isFound(searchedText(doc, thread))),
    );
  }, [doc, all, filter, query]);

  if (all.length === 0) {
    const keys = (name: string): string => formatShortcut(commandEntry(wb, `review.${name}`).shortcut!);
    return (
      <p className="panel-note">
        No changes or comments. Track changes with {keys("track")}, or comment on the selection with{" "}
        {keys("comment")}.
      </p>
    );
  }
  const isFiltered = filter.hidden.length > 0 || filter.author !== undefined;
  const count = (number: number): string => number.toLocaleString("en");
  const step = (direction: -1 | 1): void => wb.notify(session.step(direction, threads));
  const moreMenu = (): MenuGroups => {
    const changes = threads.length < all.length ? threads.filter(({ kind }) => kind === "change") : [];
    const listed = (["Accept", "Reject"] as const).map((word) => ({
      label: `${word} the listed changes`,
      run: () => decide(wb, doc, word === "Accept" ? "accept" : "reject", changes),
    }));
    return [changes.length > 0 ? listed : [], ...bulkMenu(session)];
  };
  return (
    <div className="panel-view review-panel">
      <div className="panel-bar">
        <FilterField
          label="Search the review"
          value={typed}
          onChange={setTyped}
          onKeyDown={(event) => {
            if (event.key === "Escape") setTyped("");
            if (event.key !== "ArrowDown" && event.key !== "Enter") return;
            event.preventDefault();
            step(1);
            event.currentTarget.closest(".review-panel")!.querySelector<HTMLElement>(".review-list")?.focus();
          }}
        />
        <MenuButton
          label="Filter"
          className={isFiltered ? "review-filtered" : ""}
          groups={() => filterMenu(authorsOf(doc), filter, setFilter)}
        >
          <ListFilter size={16} />
        </MenuButton>
      </div>
      {threads.length > 0 ? (
        <ThreadList session={session} threads={threads} form={form} />
      ) : (
        <p className="panel-note review-none">Nothing matches.</p>
      )}
      <div className="panel-footer">
        <span role="status">
          {threads.length < all.length
            ? `${count(threads.length)} of ${count(all.length)}`
            : `${count(all.length)} in all`}
        </span>
        <div>
          <IconButton
            icon={ChevronUp}
            label="Previous"
            shortcut={commandEntry(wb, "review.previous").shortcut}
            onPress={() => step(-1)}
          />
          <IconButton
            icon={ChevronDown}
            label="Next"
            shortcut={commandEntry(wb, "review.next").shortcut}
            onPress={() => step(1)}
          />
          <MenuButton label="Accept, reject or remove many" groups={moreMenu}>
            <Ellipsis size={16} />
          </MenuButton>
        </div>
      </div>
    </div>
  );
}

function ThreadList({
  session,
  threads,
  form,
}: {
  readonly session: ReviewSession;
  readonly threads: readonly Thread[];
  readonly form: Form | undefined;
}): ReactNode {
  const { doc, view } = session;
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: threads.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => USUAL_HEIGHT,
    overscan: 3,
    gap: 5,
    paddingStart: 2,
    paddingEnd: 6,
  });
  const { active } = session;
  const activeIndex = active ? threads.indexOf(active) : -1;
  const items = virtualizer.getVirtualItems();
  const activeHeight = virtualizer.measurementsCache[activeIndex]?.size;
  useEffect(() => {
    if (activeIndex >= 0) virtualizer.scrollToIndex(activeIndex);
  }, [virtualizer, activeIndex, activeHeight]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== scroller.current || event.altKey || event.ctrlKey || event.metaKey) return;
    const act = {
      ArrowDown: () => session.step(1, threads),
      ArrowUp: () => session.step(-1, threads),
      Home: () => session.goTo(threads[0]!),
      End: () => session.goTo(threads.at(-1)!),
      Enter: () => view.focus(),
    }[event.key];
    if (!act) return;
    event.preventDefault();
    act();
  };
  return (
    <div
      ref={scroller}
      className="review-list"
      role="list"
      aria-label="Changes and comments"
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div className="virtual-rows" role="presentation" style={{ height: virtualizer.getTotalSize() }}>
        {items.map(({ index, start }) => {
          // The virtualizer also draws by itself, and then the list may be behind.
          const thread = threadsOf(doc).byMark.get(threads[index]!.key);
          if (!thread) return undefined;
          const ownForm = formIn(thread, "panel", form);
          return (
            <div
              key={`${index} ${thread.key}`}
              ref={virtualizer.measureElement}
              role="listitem"
              aria-current={thread === active || undefined}
              aria-posinset={index + 1}
              aria-setsize={threads.length}
              data-index={index}
              style={{ top: start }}
            >
              <Card
                session={session}
                thread={thread}
                content={cardContentOf(doc, thread)}
                host="panel"
                size={thread === active || ownForm ? "open" : "short"}
                form={ownForm}
                author={doc.author}
              />
            </div>
          );
        })}
      </div>
    </div>
  );
}

export const ReviewPanel = forDocument(Review, "Open a document to review it.");
