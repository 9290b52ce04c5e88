/** What can be done to a map and its entries, from a menu or by a key. */
import type { MapMarkup, OutlineEntry, Publication, SourceElement } from "../../../assembly/index.ts";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { toOffset } from "../../../model/index.ts";
import {
  commandEntry,
  goTo,
  goToElement,
  openOutside,
  pathOfUrl,
  type Side,
  type Workbench,
} from "../../services/index.ts";
import type { MenuAction, MenuGroups } from "../../ui/index.ts";
import { rename } from "../files/index.tsx";
import { loadRenaming } from "../links/index.tsx";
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

/** A book's entry is the chapter or section itself, and the caret goes to its title. */
export async function openEntry(
  wb: Workbench,
  { url, element }: OutlineEntry,
  { vocabulary }: Publication,
  focus = true,
): Promise<string | undefined> {
  if (!vocabulary.markup.map) {
    const refusal = await goToElement(wb, element, focus);
    // With a whole section selected, the next key would replace it.
    const open = wb.activeDocument;
    open?.view.withoutFocus(() => open.doc.select(startOfSelected(open.doc)));
    return refusal;
  }
  if (url === undefined) return goToElement(wb, element, focus);
  return pathOfUrl(url) === undefined ? openOutside(url) : goTo(wb, { url }, { focus });
}

function startOfSelected({ hasSelection, caret, selection }: TagwrightDocument): number {
  if (!hasSelection) return selection.head;
  let node = caret.after;
  while (node?.firstChild?.isBlock && node.firstChild.pos === node.contentStart) node = node.firstChild;
  return node ? toOffset(node.contentStart) : selection.head;
}

/** What is put inside the entry of a submap goes into that map. */
async function holderOf(wb: Workbench, { kind, url, element }: OutlineEntry): Promise<SourceElement> {
  const file = kind === "map" && url ? await wb.references.read(url) : undefined;
  return typeof file === "object" ? file.root : element;
}

function additions(
  wb: Workbench,
  markup: MapMarkup,
  find: () => SourceElement | Promise<SourceElement>,
  where: Side,
  near?: string,
): MenuAction[] {
  return [
    { label: "New topic…", run: async () => addNewTopic(wb, await find(), where, markup, near) },
    { label: "Existing topic or map…", run: async () => addExistingTopic(wb, await find(), where) },
    { label: "Heading…", run: async () => addHeading(wb, await find(), where) },
    { label: "Key definition…", run: async () => defineKey(wb, await find(), where) },
  ];
}

const history = (wb: Workbench, publication: Publication): MenuAction[] => [
  { label: "Undo", shortcut: "Mod+Z", run: () => travel(wb, "undo", publication) },
  { label: "Redo", shortcut: "Mod+Y", run: () => travel(wb, "redo", publication) },
];

export const additionMenu = (wb: Workbench, { root, vocabulary }: Publication): MenuGroups => [
  additions(wb, vocabulary.markup.map!, () => root.root, "inside"),
];

export function mapMenu(wb: Workbench, publication: Publication): MenuGroups {
  const { root } = publication;
  const addTable = async (): Promise<string | undefined> => {
    await goTo(wb, root);
    return changeAt(wb, root.root, (doc) => doc.run("map.insertRelationshipTable"));
  };
  return [
    [
      { label: "Open the map", run: () => goTo(wb, root) },
      commandEntry(wb, "map.read"),
      commandEntry(wb, "publication.check"),
    ],
    [{ label: "Add a relationship table", run: addTable }, ...history(wb, publication)],
  ];
}

export function entryMenu(
  wb: Workbench,
  { entry, parent, siblings, position }: MapRow,
  publication: Publication,
): MenuGroups {
  const { element, url } = entry;
  const markup = publication.vocabulary.markup.map;
  const open = { label: "Open", shortcut: "Enter", run: () => openEntry(wb, entry, publication) };
  if (!markup) return [[open]];
  const path = pathOfUrl(url ?? "");
  const move = (label: string, shortcut: string, to: OutlineEntry | undefined, side: Side): MenuAction => ({
    label,
    shortcut,
    isDisabled: !to,
    run: () => moveEntry(wb, element, to!.element, side),
  });
  const findReferences = async (): Promise<void> => (await loadRenaming()).findReferencesTo(wb, url!);
  return [
    [open, { label: "Show in its map", run: () => goToElement(wb, element) }],
    [
      {
        label: "Add inside",
        groups: () => [additions(wb, markup, () => holderOf(wb, entry), "inside", url)],
      },
      { label: "Add before", groups: () => [additions(wb, markup, () => element, "before", url)] },
      { label: "Add after", groups: () => [additions(wb, markup, () => element, "after", url)] },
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
        run: () => editProperties(wb, element, markup),
      },
      { label: "Rename the file…", shortcut: "F2", isDisabled: !path, run: () => rename(wb, path!) },
      { label: "Find references", isDisabled: !path, run: findReferences },
    ],
    [{ label: "Remove from the map", shortcut: "Delete", run: () => removeEntry(wb, element) }],
  ];
}
