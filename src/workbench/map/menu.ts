/** What can be done to a map and its entries, from a menu or by a key. */
import type { OutlineEntry, Publication, SourceElement } from "../../references/index.ts";
import { commandEntry, type MenuAction, type MenuGroups } from "../context-menu/index.ts";
import { rename } from "../file-actions/manage.ts";
import { pathOfUrl } from "../files/project.ts";
import type { Side } from "../panels/outline/drop.ts";
import { goTo, goToElement, openOutside } from "../linking/navigate.ts";
import { references } from "../linking/project.ts";
import { defineKey, editProperties } from "./dialogs.tsx";
import {
  addExistingTopic,
  addHeading,
  addNewTopic,
  changeAt,
  moveEntry,
  removeEntry,
  travel,
} from "./edits.ts";
import type { MapRow } from "./rows.ts";

export async function openEntry({ url, element }: OutlineEntry): Promise<string | undefined> {
  if (url === undefined) return goToElement(element);
  return pathOfUrl(url) === undefined ? openOutside(url) : goTo({ url });
}

/** What is put inside the entry of a submap goes into that map. */
async function holderOf({ kind, url, element }: OutlineEntry): Promise<SourceElement> {
  const file = kind === "map" && url ? await references.read(url) : undefined;
  return typeof file === "object" ? file.root : element;
}

function additions(
  find: () => SourceElement | Promise<SourceElement>,
  where: Side,
  near?: string,
): MenuAction[] {
  return [
    { label: "New topic…", run: async () => addNewTopic(await find(), where, near) },
    { label: "Existing topic or map…", run: async () => addExistingTopic(await find(), where) },
    { label: "Heading…", run: async () => addHeading(await find(), where) },
    { label: "Key definition…", run: async () => defineKey(await find(), where) },
  ];
}

export const HISTORY: readonly MenuAction[] = [
  { label: "Undo", shortcut: "Mod+Z", run: () => travel("undo") },
  { label: "Redo", shortcut: "Mod+Y", run: () => travel("redo") },
];

export const additionMenu = ({ root }: Publication): MenuGroups => [additions(() => root.root, "inside")];

export function mapMenu({ root }: Publication): MenuGroups {
  const addTable = async (): Promise<string | undefined> => {
    await goTo(root);
    return changeAt(root.root, (doc) => doc.run("map.insertRelationshipTable"));
  };
  return [
    [
      { label: "Open the map", run: () => goTo(root) },
      commandEntry("map.read"),
      commandEntry("publication.check"),
    ],
    [{ label: "Add a relationship table", run: addTable }, ...HISTORY],
  ];
}

export function entryMenu(
  { entry, parent, siblings, position }: MapRow,
  { vocabulary }: Publication,
): MenuGroups {
  const { element, url } = entry;
  const path = pathOfUrl(url ?? "");
  const move = (label: string, shortcut: string, to: OutlineEntry | undefined, side: Side): MenuAction => ({
    label,
    shortcut,
    isDisabled: !to,
    run: () => moveEntry(element, to!.element, side),
  });
  const findReferences = async (): Promise<void> =>
    (await import("../linking/names.ts")).findReferencesTo(url!);
  return [
    [
      { label: "Open", shortcut: "Enter", run: () => openEntry(entry) },
      { label: "Show in its map", run: () => goToElement(element) },
    ],
    [
      { label: "Add inside", groups: () => [additions(() => holderOf(entry), "inside", url)] },
      { label: "Add before", groups: () => [additions(() => element, "before", url)] },
      { label: "Add after", groups: () => [additions(() => element, "after", url)] },
    ],
    [
      move("Move up", "Alt+ArrowUp", siblings[position - 1], "before"),
      move("Move down", "Alt+ArrowDown", siblings[position + 1], "after"),
      move("Promote", "Alt+ArrowLeft", parent?.entry, "after"),
      move("Demote", "Alt+ArrowRight", siblings[position - 1], "inside"),
    ],
    [
      {
        label: "Properties…",
        shortcut: "Alt+Enter",
        run: () => editProperties(element, vocabulary.markup.map!),
      },
      { label: "Rename the file…", shortcut: "F2", isDisabled: !path, run: () => rename(path!) },
      { label: "Find references", isDisabled: !path, run: findReferences },
    ],
    [{ label: "Remove from the map", shortcut: "Delete", run: () => removeEntry(element) }],
  ];
}
