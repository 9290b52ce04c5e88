import { BookOpen, ChevronDown, Ellipsis, FoldVertical, Plus, UnfoldVertical } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useCallback, useEffect, useState } from "react";
import { useStore } from "zustand";
import type { OutlineEntry, Publication } from "../../../assembly/index.ts";
import { fileNameOf, Job } from "../../../base/index.ts";
import { changesOnlyText } from "../../../view/index.ts";
import {
  chooseRoot,
  contextStore,
  displayUrl,
  folderOf,
  managesFiles,
  revealPanel,
  toggleCollapsed,
  useActiveDocument,
  usePreference,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import { IconButton, MenuButton, messageOf, shortcutOf, showPicker } from "../../ui/index.ts";
import { additionMenu, mapMenu, travel } from "./edits.tsx";
import { MapTree } from "./map-tree.tsx";
import { bookOutline } from "./rows.ts";
import "./map.css";

interface Reading {
  readonly publication: Publication;
  readonly outline: readonly OutlineEntry[];
}

async function readOutline(wb: Workbench, root: string): Promise<Reading> {
  const publication = await wb.references.publication(root);
  const outline = publication.vocabulary.markup.map ? publication.outline : await bookOutline(publication);
  return { publication, outline };
}

/** What was last read from the project, or why it cannot be. It stays until a newer one is ready. */
function useReading<Value>(read: () => Promise<Value> | undefined): Value | string | undefined {
  const wb = useWorkbench();
  const [found, setFound] = useState<Value | string>();
  useEffect(() => {
    let latest: unknown;
    const readAgain = (): void => {
      const reading = (latest = Promise.resolve(read()).catch(messageOf));
      void reading.then((value) => reading === latest && setFound(value));
    };
    readAgain();
    const unsubscribe = wb.references.subscribe(() => queueMicrotask(readAgain));
    return () => {
      latest = undefined;
      unsubscribe();
    };
  }, [wb, read]);
  return found;
}

const PAUSE_MS = 700;

/** No reference depends on a book's plain titles and sections, so nothing else would have it read again after an edit. */
function useBookEdits(isBook: boolean): void {
  const doc = useActiveDocument()?.doc;
  useEffect(() => {
    const reading = new Job(() => doc!.references.saved());
    const unsubscribe = doc?.onChange((transaction) => {
      if (!isBook || !transaction.docChanged) return;
      const { context } = doc.editor;
      const isInTitle = doc.caret.parent.closest(
        ({ tag }) => !!context.rules.headings?.includes(tag.localName),
      );
      if (!isInTitle && changesOnlyText(transaction)) return;
      reading.schedule(PAUSE_MS);
    });
    return () => {
      reading.cancel();
      unsubscribe?.();
    };
  }, [doc, isBook]);
}

const TRAVELS: Readonly<Record<string, "undo" | "redo">> = {
  "Mod+Z": "undo",
  "Mod+Y": "redo",
  "Mod+Shift+Z": "redo",
};
/** Elsewhere these act on the document. Here they mean the entry, or nothing. */
const ENTRY_KEYS = ["F2", "Alt+Enter"];

export function MapPanel(): ReactNode {
  const wb = useWorkbench();
  const { root, chosenRoot, conditions } = useStore(contextStore(wb));
  const found = useReading(useCallback(() => (root ? readOutline(wb, root) : undefined), [wb, root]));
  const filtered = useReading(
    useCallback(
      () => (root && conditions ? wb.references.publication(root, conditions) : undefined),
      [wb, root, conditions],
    ),
  );
  const { publication, outline = [] } = typeof found === "object" ? found : ({} as Partial<Reading>);
  const isMap = publication?.vocabulary.markup.map !== undefined;
  useBookEdits(publication !== undefined && !isMap);
  const isTall = usePreference("collapsed").outline === true;
  const note = !root
    ? "Open a topic, a map or a book, or choose a root above. It gives keys and links their meaning."
    : typeof found === "string" && found;

  function onKeyDown(event: KeyboardEvent): void {
    const shortcut = shortcutOf(event.nativeEvent);
    const direction = TRAVELS[shortcut];
    // A field has its own undo.
    if (direction && event.target instanceof HTMLInputElement) return;
    if (direction || ENTRY_KEYS.includes(shortcut)) event.preventDefault();
    if (direction && publication) void wb.attempt(() => travel(wb, direction, publication));
  }

  return (
    <div className="panel-view" onKeyDown={onKeyDown}>
      <div className="map-bar">
        <button
          className="map-root"
          title={`${wb.command("map.chooseRoot").label}${root && !chosenRoot ? " This one was guessed." : ""}`}
          onClick={() => wb.run("map.chooseRoot")}
        >
          <span>{root ? fileNameOf(root) : "Choose a root map"}</span>
          <ChevronDown size={13} aria-hidden />
        </button>
        <IconButton
          icon={isTall ? FoldVertical : UnfoldVertical}
          label={isTall ? "Show the Outline again" : "Give the map the full height"}
          onPress={() => toggleCollapsed(wb, "outline")}
        />
        {publication && isMap && (
          <>
            {managesFiles() && (
              <MenuButton label="Add to the map" keepsFocus groups={() => additionMenu(wb, publication)}>
                <Plus size={16} />
              </MenuButton>
            )}
            <IconButton
              icon={BookOpen}
              label={wb.command("map.read").label}
              onPress={() => wb.run("map.read")}
            />
            <MenuButton label="Map actions" keepsFocus groups={() => mapMenu(wb, publication)}>
              <Ellipsis size={16} />
            </MenuButton>
          </>
        )}
      </div>
      {note && <p className="panel-note">{note}</p>}
      {publication && (
        <MapTree
          key={publication.root.url}
          publication={publication}
          outline={outline}
          judge={typeof filtered === "object" ? filtered.judge : undefined}
        />
      )}
    </div>
  );
}

export async function pickRoot(wb: Workbench): Promise<string | undefined> {
  async function items(): Promise<{ label: string; detail: string; url?: string }[]> {
    const rootNames = wb.activeDocument?.doc.references.vocabulary.rootNames;
    const maps = rootNames ? await wb.project.urls(rootNames) : [];
    const roots = (await wb.references.roots(maps)).map(({ root }: Publication) => root.url);
    const urls = new Set([...roots, ...maps, ...(await wb.project.urls())]);
    return [
      { label: "Guess for each document", detail: "the map or book that holds it" },
      ...Array.from(urls, (url) => ({ label: fileNameOf(url), detail: folderOf(displayUrl(url)), url })),
    ];
  }
  const chosen = await showPicker(wb, { title: "Choose the root map or book", items: items() });
  if (!chosen) return undefined;
  if (chosen.url && !(await wb.references.publication(chosen.url)).isWhole)
    return `${chosen.label} is not a map or a book.`;
  chooseRoot(wb, chosen.url);
  revealPanel(wb, "map");
  return undefined;
}
