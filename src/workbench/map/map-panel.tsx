import "./map.css";

import { BookOpen, ChevronDown, Ellipsis, FoldVertical, Plus, UnfoldVertical } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useCallback, useEffect, useState } from "react";
import type { OutlineEntry, Publication } from "../../assembly/index.ts";
import { fileNameOf } from "../../base/index.ts";
import { placeAt } from "../../model/index.ts";
import { changesOnlyText } from "../../view/index.ts";
import { commandById, reportOutcome, runCommand, shortcutOf } from "../commands.ts";
import { IconButton } from "../controls/icon-button.tsx";
import { messageOf } from "../files/read-content.ts";
import { useActiveDocument, usePreference } from "../hooks.ts";
import { useReferenceContext } from "../linking/context.ts";
import { MenuButton } from "../linking/menus.tsx";
import { references } from "../linking/project.ts";
import { toggleCollapsed } from "../shell/pane.tsx";
import { bookOutline } from "./book-outline.ts";
import { travel } from "./history.ts";
import { MapTree } from "./map-tree.tsx";
import { additionMenu, mapMenu } from "./menu.ts";

interface Reading {
  readonly publication: Publication;
  readonly outline: readonly OutlineEntry[];
}

async function readOutline(root: string): Promise<Reading> {
  const publication = await references.publication(root);
  const outline = publication.vocabulary.markup.map ? publication.outline : await bookOutline(publication);
  return { publication, outline };
}

/** What was last read from the project, or why it cannot be. It stays until a newer one is ready. */
function useReading<Value>(read: () => Promise<Value> | undefined): Value | string | undefined {
  const [found, setFound] = useState<Value | string>();
  useEffect(() => {
    let latest: unknown;
    const readAgain = (): void => {
      const reading = (latest = Promise.resolve(read()).catch(messageOf));
      void reading.then((value) => reading === latest && setFound(value));
    };
    readAgain();
    const unsubscribe = references.subscribe(() => queueMicrotask(readAgain));
    return () => {
      latest = undefined;
      unsubscribe();
    };
  }, [read]);
  return found;
}

const PAUSE_MS = 700;

/** No reference depends on a book's plain titles and sections, so nothing else would have it read again after an edit. */
function useBookEdits(isBook: boolean): void {
  const doc = useActiveDocument()?.doc;
  useEffect(() => {
    let timer: number | undefined;
    const unsubscribe = doc?.editor.subscribe((transaction) => {
      if (!isBook || !transaction.docChanged) return;
      const { root, head, context } = doc.editor;
      const isInTitle = placeAt(root, head).parent.closest(
        ({ tag }) => !!context.rules.headings?.includes(tag.localName),
      );
      if (!isInTitle && changesOnlyText(transaction)) return;
      clearTimeout(timer);
      timer = window.setTimeout(() => doc.references.saved(), PAUSE_MS);
    });
    return () => {
      clearTimeout(timer);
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
  const { root, chosenRoot, conditions } = useReferenceContext();
  const found = useReading(useCallback(() => (root ? readOutline(root) : undefined), [root]));
  const filtered = useReading(
    useCallback(
      () => (root && conditions ? references.publication(root, conditions) : undefined),
      [root, conditions],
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
    if (direction && publication) void reportOutcome(() => travel(direction, publication));
  }

  return (
    <div className="panel-view" onKeyDown={onKeyDown}>
      <div className="map-bar">
        <button
          className="map-root"
          title={`${commandById("map.chooseRoot").label}${root && !chosenRoot ? " This one was guessed." : ""}`}
          onClick={() => runCommand("map.chooseRoot")}
        >
          <span>{root ? fileNameOf(root) : "Choose a root map"}</span>
          <ChevronDown size={13} aria-hidden />
        </button>
        <IconButton
          icon={isTall ? FoldVertical : UnfoldVertical}
          label={isTall ? "Show the Outline again" : "Give the map the full height"}
          onPress={() => toggleCollapsed("outline")}
        />
        {publication && isMap && (
          <>
            <MenuButton icon={Plus} label="Add to the map" groups={() => additionMenu(publication)} />
            <IconButton
              icon={BookOpen}
              label={commandById("map.read").label}
              onPress={() => runCommand("map.read")}
            />
            <MenuButton icon={Ellipsis} label="Map actions" groups={() => mapMenu(publication)} />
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
