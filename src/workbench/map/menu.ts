/** What can be done to a map and its entries, from a menu or by a key. */
import type { MapMarkup, OutlineEntry, Publication, SourceElement } from "../../assembly/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import { placeAt, toOffset } from "../../model/index.ts";
import { commandEntry, type MenuAction, type MenuGroups } from "../context-menu/index.ts";
import { rename } from "../file-actions/manage.ts";
import { pathOfUrl } from "../files/project.ts";
import { goTo, goToElement, openOutside } from "../linking/navigate.ts";
import { references } from "../linking/project.ts";
import type { Side } from "../panels/outline/drop.ts";
import { activeDocument } from "../store.ts";
import { defineKey, editProperties } from "./dialogs.tsx";
import { addExistingTopic, addHeading, addNewTopic, changeAt, moveEntry, removeEntry } from "./edits.ts";
import { travel } from "./history.ts";
import type { MapRow } from "./rows.ts";

/** A book's entry is the chapter or section itself, and the caret goes to its title. */
export async function openEntry(
  { url, element }: OutlineEntry,
  { vocabulary }: Publication,
  focus = true,
): Promise<string | undefined> {
  if (!vocabulary.markup.map) {
    const refusal = await goToElement(element, focus);
    // With a whole section selected, the next key would replace it.
    const open = activeDocument();
    open?.view.withoutFocus(() => open.doc.select(startOfSelected(open.doc)));
    return refusal;
  }
  if (url === undefined) return goToElement(element, focus);
  return pathOfUrl(url) === undefined ? openOutside(url) : goTo({ url }, { focus });
}

function startOfSelected({ editor, selection }: TagwrightDocument): number {
  if (editor.anchor === editor.head) return selection.head;
  let node = placeAt(editor.root, editor.head).after;
  while (node?.firstChild?.isBlock && node.firstChild.pos === node.contentStart) node = node.firstChild;
  return node ? toOffset(node.contentStart) : selection.head;
}

/** What is put inside the entry of a submap goes into that map. */
async function holderOf({ kind, url, element }: OutlineEntry): Promise<SourceElement> {
  const file = kind === "map" && url ? await references.read(url) : undefined;
  return typeof file === "object" ? file.root : element;
}

function additions(
  markup: MapMarkup,
  find: () => SourceElement | Promise<SourceElement>,
  where: Side,
  near?: string,
): MenuAction[] {
  return [
    { label: "New topic…", run: async () => addNewTopic(await find(), where, markup, near) },
    { label: "Existing topic or map…", run: async () => addExistingTopic(await find(), where) },
    { label: "Heading…", run: async () => addHeading(await find(), where) },
    { label: "Key definition…", run: async () => defineKey(await find(), where) },
  ];
}

const history = (publication: Publication): MenuAction[] => [
  { label: "Undo", shortcut: "Mod+Z", run: () => travel("undo", publication) },
  { label: "Redo", shortcut: "Mod+Y", run: () => travel("redo", publication) },
];

export const additionMenu = ({ root, vocabulary }: Publication): MenuGroups => [
  additions(vocabulary.markup.map!, () => root.root, "inside"),
];

export function mapMenu(publication: Publication): MenuGroups {
  const { root } = publication;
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
    [{ label: "Add a relationship table", run: addTable }, ...history(publication)],
  ];
}

export function entryMenu(
  { entry, parent, siblings, position }: MapRow,
  publication: Publication,
): MenuGroups {
  const { element, url } = entry;
  const markup = publication.vocabulary.markup.map;
  const open = { label: "Open", shortcut: "Enter", run: () => openEntry(entry, publication) };
  if (!markup) return [[open]];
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
    [open, { label: "Show in its map", run: () => goToElement(element) }],
    [
      { label: "Add inside", groups: () => [additions(markup, () => holderOf(entry), "inside", url)] },
      { label: "Add before", groups: () => [additions(markup, () => element, "before", url)] },
      { label: "Add after", groups: () => [additions(markup, () => element, "after", url)] },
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
        run: () => editProperties(element, markup),
      },
      { label: "Rename the file…", shortcut: "F2", isDisabled: !path, run: () => rename(path!) },
      { label: "Find references", isDisabled: !path, run: findReferences },
    ],
    [{ label: "Remove from the map", shortcut: "Delete", run: () => removeEntry(element) }],
  ];
}
