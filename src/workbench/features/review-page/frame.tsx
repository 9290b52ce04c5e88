import { ChevronLeft, ChevronRight, List, LogOut, MessageSquarePlus, Search, Undo2 } from "lucide-react";
import { type CSSProperties, type ReactNode, useEffect, useMemo, useState } from "react";
import {
  chooseRoot,
  fileUrl,
  TEAM_ROLE,
  useActiveDocument,
  useWorkbench,
  useWorkbenchState,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { CommandButton, EditorArea, LastMessage, Slot } from "../../shell/index.ts";
import { ErrorBoundary, IconButton, useGrowing } from "../../ui/index.ts";
import { signOut } from "../team/index.tsx";
import { contentsOf, type Entry, shelfOf, type Shelved, turnTo } from "./contents.ts";
import "./review-page.css";

/** Of most features it takes only what they add to a page. */
export function featuresFrom(named: (name: string) => WorkbenchFeature): WorkbenchFeature[] {
  const withoutControls = ({ name, parseOptions, viewOptions }: WorkbenchFeature): WorkbenchFeature => ({
    name,
    parseOptions,
    viewOptions,
  });
  const review = named("review");
  const bare: WorkbenchFeature = {
    name: "The review page",
    start(wb) {
      for (const id of wb.commands.keys()) if (/^(panel|tagMode)\./.test(id)) wb.commands.delete(id);
      wb.onActiveDocument((open) => open?.view.setTagMode("none"));
    },
  };
  return [
    ...["find", "together"].map(named),
    { ...review, slots: { overlay: review.slots!.overlay } },
    ...["links", "frameworks"].map(named).map(withoutControls),
    bare,
  ];
}

/** Below this width the contents lie over the page, and are closed at first. */
const WIDE = matchMedia("(min-width: 1100px)");

const NOTHING: readonly Entry[] = [];

export function Frame({ opening }: { readonly opening: Promise<unknown> }): ReactNode {
  const wb = useWorkbench();
  const path = useWorkbenchState(({ activePath }) => activePath);
  const shelf = useGrowing(useMemo(() => opening.then(() => shelfOf(wb)), [wb, opening]));
  const [chosen, setChosen] = useState<Shelved>();
  const holding = path === undefined ? undefined : shelf.items.find(({ holds }) => holds(fileUrl(path)));
  const publication = chosen ?? holding ?? shelf.items[0];
  const contents = useGrowing(
    useMemo(() => (publication ? contentsOf(wb, publication) : NOTHING), [wb, publication]),
  );
  const [showsContents, setShowsContents] = useState(WIDE.matches);
  const [lastTurn, setLastTurn] = useState(0);

  const entries = contents.items;
  const current =
    entries[lastTurn]?.path === path ? lastTurn : entries.findIndex((entry) => entry.path === path);
  const next = entries.findIndex((entry, index) => index > current && entry.path);
  const previous = entries.findLastIndex((entry, index) => index < current && entry.path);
  function turn(index: number): void {
    setLastTurn(index);
    if (!WIDE.matches) setShowsContents(false);
    void wb.attempt(() => turnTo(wb, entries[index]!));
  }
  const first = entries.find((entry) => entry.path)?.path;
  useEffect(() => {
    if (!first || !publication) return;
    const { activePath } = wb.state;
    const isInside =
      activePath !== undefined &&
      publication.holds(fileUrl(activePath)) &&
      fileUrl(activePath) !== publication.url;
    // Keys mean what they do in this map, whichever others list the topic.
    if (fileUrl(first) !== publication.url) chooseRoot(wb, publication.url);
    if (!isInside && publication.holds(fileUrl(first)))
      void wb.attempt(() => turnTo(wb, { title: "", level: 0, path: first }));
  }, [wb, publication, first]);

  const hasContents = entries.length > 1 || shelf.items.length > 1;
  const failure = shelf.failure ?? contents.failure;
  const isEmpty = shelf.progress === undefined && contents.progress === undefined && !first;
  return (
    <div className="review-page">
      <header className="wb-header">
        {hasContents && (
          <IconButton
            icon={List}
            label="Contents"
            isPressed={showsContents}
            onPress={() => setShowsContents(!showsContents)}
          />
        )}
        <h1>{publication?.title ?? "Tagwright"}</h1>
        {TEAM_ROLE !== "reader" && (
          <p className="review-page-hint">Type to suggest a change. Select words to comment on them.</p>
        )}
        <CommandButton id="find" icon={Search} />
        <Tools />
        <IconButton icon={LogOut} label="Sign out" onPress={() => void wb.attempt(signOut)} />
      </header>
      <div className="review-page-body">
        {hasContents && showsContents && (
          <nav aria-label="Contents" data-region>
            {shelf.items.length > 1 && (
              <select
                className="wb-button"
                aria-label="Publication"
                value={publication?.url}
                onChange={({ target }) => setChosen(shelf.items[target.selectedIndex])}
              >
                {shelf.items.map(({ url, title }) => (
                  <option key={url} value={url}>
                    {title}
                  </option>
                ))}
              </select>
            )}
            {entries.map(({ title, level, path }, index) => (
              <button
                key={index}
                style={{ "--level": level } as CSSProperties}
                aria-current={index === current ? "page" : undefined}
                disabled={!path}
                dir="auto"
                onClick={() => turn(index)}
              >
                {title}
              </button>
            ))}
          </nav>
        )}
        <ErrorBoundary name="The page">
          {path === undefined ? (
            <main className="wb-placeholder" role={failure ? "alert" : "status"}>
              <p>{failure ?? (isEmpty ? "There is nothing to read here yet." : "Opening…")}</p>
            </main>
          ) : (
            <EditorArea hasTabs={false} />
          )}
        </ErrorBoundary>
      </div>
      <footer className="wb-status">
        <LastMessage />
        <Slot name="status.end" />
        {entries.length > 1 && (
          <>
            <button disabled={previous < 0} onClick={() => turn(previous)}>
              <ChevronLeft size={16} aria-hidden /> Previous
            </button>
            <button disabled={next < 0} onClick={() => turn(next)}>
              Next <ChevronRight size={16} aria-hidden />
            </button>
          </>
        )}
      </footer>
      <Slot name="overlay" />
    </div>
  );
}

function Tools(): ReactNode {
  const wb = useWorkbench();
  const open = useActiveDocument();
  const isReadOnly = useWorkbenchState(() => open?.doc.readOnly ?? true);
  return (
    TEAM_ROLE !== "reader" && (
      <>
        <CommandButton id="undo" icon={Undo2} />
        <button
          className="wb-button wb-primary"
          disabled={isReadOnly}
          // The selection in the page must outlast the press.
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => void wb.run("review.comment")}
        >
          <MessageSquarePlus size={15} aria-hidden /> Comment
        </button>
      </>
    )
  );
}
