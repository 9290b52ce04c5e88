/**
 * What can be done to a map and its entries, from a menu or by a key. The Map panel's undo and redo take
 * back only these edits, and never one made elsewhere.
 */
import { type ReactNode, useState } from "react";
import type { MapMarkup, OutlineEntry, Publication, SourceElement } from "../../../assembly/index.ts";
import { fileNameOf, Queue, relativeUrl } from "../../../base/index.ts";
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import { elementOf, moveEntry as moveInDocument } from "../../../features/links/index.ts";
import { type AuthorNode, toOffset } from "../../../model/index.ts";
import {
  commandEntry,
  fileUrl,
  folderOf,
  goTo,
  goToElement,
  managesFiles,
  openOutside,
  pathOfUrl,
  perWorkbench,
  type Workbench,
} from "../../services/index.ts";
import {
  Alert,
  askText,
  type Close,
  Dialog,
  DialogButtons,
  type MenuAction,
  type MenuGroups,
  SelectField,
  showDialog,
  showPicker,
  type Side,
  TextField,
  useAttempt,
} from "../../ui/index.ts";
import { askForNewFile, type FileItem, openNewFile, rename, titledFiles } from "../files/index.tsx";
import {
  type Change,
  changeFile,
  fileChanges,
  loadRenaming,
  outsideItem,
  type TargetItem,
} from "../links/index.tsx";
import type { MapRow } from "./rows.ts";

const CHANGED = "The map has changed. Try again.";

/** Selects the element, and then makes the change. */
function changeAt(
  wb: Workbench,
  source: SourceElement,
  change: (doc: TagwrightDocument, node: AuthorNode) => ReturnType<Change>,
): Promise<Outcome> {
  const { url } = source.file;
  return changeFile(wb, url, async (doc) => {
    const element = elementOf(doc.editor, source);
    if (!element) return CHANGED;
    const before = doc.version;
    doc.select(toOffset(element.end), toOffset(element.pos));
    const refusal = await change(doc, doc.nodeFor(element));
    noteChange(wb, { url, before, after: doc.version });
    return refusal;
  });
}

const insertAt = (wb: Workbench, at: SourceElement, where: Side, args: object): Promise<Outcome> =>
  changeAt(wb, at, (doc) => doc.run("map.insert", { ...args, where }));

async function addNewTopic(
  wb: Workbench,
  at: SourceElement,
  where: Side,
  markup: MapMarkup,
  near = at.file.url,
): Promise<Outcome> {
  const path = await askForNewFile(wb, folderOf(pathOfUrl(near) ?? ""), {
    name: "topic",
    accepts: (extension, text) => markup.isTopicTemplate(extension, text, at.file.text),
  });
  if (path === undefined) return undefined;
  const refusal = await insertAt(wb, at, where, { href: relativeUrl(fileUrl(path), at.file.url) });
  await openNewFile(wb, path);
  return refusal;
}

async function addExistingTopic(wb: Workbench, at: SourceElement, where: Side): Promise<Outcome> {
  const own = pathOfUrl(at.file.url);
  const chosen = await showPicker<FileItem | TargetItem>(wb, {
    title: "Add a topic, a map or a web address",
    items: titledFiles(wb, (paths, isDocument) =>
      paths.filter((path) => path !== own && isDocument.test(path)),
    ),
    itemForText: outsideItem,
  });
  if (!chosen) return undefined;
  return insertAt(
    wb,
    at,
    where,
    "path" in chosen ? { href: relativeUrl(fileUrl(chosen.path), at.file.url) } : chosen.args!,
  );
}

async function addHeading(wb: Workbench, at: SourceElement, where: Side): Promise<void> {
  await askText(wb, {
    title: "Add a heading",
    label: "Title",
    submit: "Add",
    accept: (title) => (title.trim() ? insertAt(wb, at, where, { title }) : "Give the heading a title."),
  });
}

const removeEntry = (wb: Workbench, source: SourceElement): Promise<Outcome> =>
  changeAt(wb, source, (doc, node) => doc.structure.delete([node]));

export async function moveEntry(
  wb: Workbench,
  source: SourceElement,
  to: SourceElement,
  side: Side,
): Promise<Outcome> {
  if (source.file !== to.file)
    return `An entry moves within its own map, which is ${fileNameOf(source.file.url)}.`;
  return changeAt(wb, source, (doc, node) => {
    const target = elementOf(doc.editor, to);
    return target ? moveInDocument(doc, node.cursor, target, side) : CHANGED;
  });
}

/** A map's content on either side of a change. */
interface MapChange {
  readonly url: string;
  readonly before: TagwrightDocument["version"];
  readonly after: TagwrightDocument["version"];
}

/** The latest last. */
const historyOf = perWorkbench(() => ({
  done: [] as MapChange[],
  undone: [] as MapChange[],
  steps: new Queue(),
}));

function noteChange(wb: Workbench, change: MapChange): void {
  if (change.before.eq(change.after)) return;
  const { done, undone } = historyOf(wb);
  done.push(change);
  undone.length = 0;
}

/** Only changes to the maps that the panel now shows count. */
export function travel(
  wb: Workbench,
  direction: "undo" | "redo",
  publication: Publication,
): Promise<Outcome> {
  const { done, undone, steps } = historyOf(wb);
  const [from, to] = direction === "undo" ? [done, undone] : [undone, done];
  async function step(): Promise<Outcome> {
    await fileChanges(wb).drained;
    const change = from.findLast(({ url }) => publication.has(url));
    if (!change) return `There is no change of the map to ${direction}.`;
    return changeFile(wb, change.url, (doc) => {
      if (!retrace(doc, direction, change))
        return `${fileNameOf(change.url)} has been edited or closed since. Use ${direction} in its own tab.`;
      to.push(...from.splice(from.indexOf(change), 1));
      return undefined;
    });
  }
  return steps.run(step);
}

/** Takes the document's next step in its history if that is this very change. */
function retrace(doc: TagwrightDocument, direction: "undo" | "redo", { before, after }: MapChange): boolean {
  const [start, goal] = direction === "undo" ? [after, before] : [before, after];
  if (!doc.version.eq(start) || !doc[direction]()) return false;
  if (doc.version.eq(goal)) return true;
  doc[direction === "undo" ? "redo" : "undo"]();
  return false;
}

interface Field {
  readonly name: string;
  readonly label: string;
  readonly value?: string;
  readonly hint?: string;
  readonly choices?: readonly string[];
}

interface FormProps {
  readonly title: string;
  readonly submit: string;
  readonly fields: readonly Field[];
  /** Gets the fields that were changed. */
  readonly accept: (values: Readonly<Record<string, string>>) => Promise<Outcome>;
}

const showForm = (wb: Workbench, props: FormProps): Promise<void> =>
  showDialog(wb, (close) => <Form {...props} close={close} />);

function Form({ title, submit, fields, accept, close }: FormProps & { close: Close<void> }): ReactNode {
  const [values, setValues] = useState<Readonly<Record<string, string>>>({});
  const { error, isBusy, attempt } = useAttempt();
  return (
    <Dialog
      title={title}
      size={fields.length > 4 ? "medium" : "small"}
      onSubmit={() => attempt(async () => (await accept(values)) ?? close())}
      actions={<DialogButtons submit={submit} isDisabled={isBusy} close={close} />}
    >
      <div className="map-form" data-columns={fields.length > 4 || undefined}>
        {fields.map(({ name, choices, value: written = "", ...field }, index) => {
          const props = {
            ...field,
            value: values[name] ?? written,
            onChange: (text: string) => setValues({ ...values, [name]: text }),
          };
          if (!choices) return <TextField key={name} {...props} autoFocus={index === 0} />;
          const options = Object.fromEntries(
            ["", written, ...choices].map((choice) => [choice, choice || "(not set)"]),
          );
          return <SelectField key={name} {...props} options={options} />;
        })}
      </div>
      <Alert text={error} />
    </Dialog>
  );
}

function editProperties(wb: Workbench, element: SourceElement, { properties }: MapMarkup): Promise<void> {
  const written = new Map(element.tag.attributes.map(({ name, value }) => [name, value]));
  return showForm(wb, {
    title: `Properties of this ${element.name}`,
    submit: "Apply",
    fields: properties
      .filter(({ isFor }) => isFor?.(element) ?? true)
      .map((property) => ({ ...property, value: written.get(property.name) })),
    accept: (values) => changeAt(wb, element, (doc) => doc.run("map.setProperties", { values })),
  });
}

function defineKey(wb: Workbench, at: SourceElement, where: Side): Promise<void> {
  return showForm(wb, {
    title: "Define a key",
    submit: "Define",
    fields: [
      { name: "name", label: "Key" },
      { name: "text", label: "Text", hint: "What a reference to the key reads as." },
      {
        name: "href",
        label: "Target",
        hint: "A path from the map's folder, or a web address. May be left empty.",
      },
    ],
    accept: (values) => changeAt(wb, at, (doc) => doc.run("map.defineKey", { ...values, where })),
  });
}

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
    managesFiles() ? [{ label: "Add a relationship table", run: addTable }, ...history(wb, publication)] : [],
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
  if (!markup || !managesFiles()) return [[open]];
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
