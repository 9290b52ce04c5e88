import "./map.css";

import { BookOpen, ChevronDown, Ellipsis, Plus } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { type ConditionSet, fileNameOf, type Publication } from "../../references/index.ts";
import { commandById, runCommand } from "../commands.ts";
import { IconButton } from "../controls/icon-button.tsx";
import { messageOf } from "../files/read-content.ts";
import { useReferenceContext } from "../linking/context.ts";
import { MenuButton } from "../linking/menus.tsx";
import { references } from "../linking/project.ts";
import { MapTree } from "./map-tree.tsx";
import { additionMenu, mapMenu } from "./menu.ts";

/** The publication as it was last read, or why it cannot be. It stays until a newer one is ready. */
function usePublication(
  root: string | undefined,
  conditions?: ConditionSet,
): Publication | string | undefined {
  const [found, setFound] = useState<Publication | string>();
  useEffect(() => {
    let latest: unknown;
    const read = (): void => {
      const reading = (latest = root
        ? references.publication(root, conditions).catch(messageOf)
        : Promise.resolve(undefined));
      void reading.then((publication) => reading === latest && setFound(publication));
    };
    read();
    const unsubscribe = references.subscribe(() => queueMicrotask(read));
    return () => {
      latest = undefined;
      unsubscribe();
    };
  }, [root, conditions]);
  return found;
}

export function MapPanel(): ReactNode {
  const { root, chosenRoot, conditions } = useReferenceContext();
  const found = usePublication(root);
  const filtered = usePublication(conditions && root, conditions);
  const publication = typeof found === "object" && found.vocabulary.markup.map ? found : undefined;
  const note = !root
    ? "Open a topic or a map, or choose a root map above. It gives keys their meaning."
    : typeof found === "string"
      ? found
      : found &&
        !publication &&
        "This book gives the links of its parts their targets. Open it to read it whole.";
  return (
    <div className="panel-view">
      <div className="map-bar">
        <button
          className="map-root"
          title={`${commandById("map.chooseRoot").label}${root && !chosenRoot ? " This one was guessed." : ""}`}
          onClick={() => runCommand("map.chooseRoot")}
        >
          <span>{root ? fileNameOf(root) : "Choose a root map"}</span>
          <ChevronDown size={13} aria-hidden />
        </button>
        {publication && (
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
          judge={typeof filtered === "object" ? filtered.judge : undefined}
        />
      )}
    </div>
  );
}
