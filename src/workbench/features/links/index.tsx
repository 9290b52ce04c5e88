/**
 * Links, keys and reuse: picking their targets, following them, checking a whole publication, and keeping them
 * true when a file, an id or a key is renamed.
 */
import { Link, Recycle } from "lucide-react";
import type { ReactNode } from "react";
import { idOfTag, type Markup, PLAIN_VOCABULARY } from "../../../assembly/index.ts";
import { relativeUrl, resolveUrl } from "../../../base/index.ts";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { currentReference } from "../../../features/links/index.ts";
import { locateElement } from "../../../framework/index.ts";
import { toOffset } from "../../../model/index.ts";
import {
  command,
  commandEntries,
  contextStore,
  documentCommand,
  editingCommand,
  fileUrl,
  hasFiles,
  hasMap,
  hasPage,
  hasTemplate,
  managesFiles,
  mayWrite,
  type Offer,
  offeredIf,
  type OpenDocument,
  openFile,
  openOutside,
  openSource,
  pathOfUrl,
  perWorkbench,
  publicationOf,
  useWorkbench,
  useWorkbenchState,
  type Workbench,
  type WorkbenchCommand,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { CommandButton } from "../../shell/index.ts";
import { type Attempted, MenuButton, type MenuGroups, showPicker } from "../../ui/index.ts";
import { FindingsPanel } from "./findings.tsx";
import { projectFilesOf } from "./other-files.ts";
import {
  type Copied,
  extractComponent,
  insertKey,
  insertLink,
  insertRange,
  insertReuse,
  pasteAs,
} from "./pickers.tsx";
import "./links.css";

const clipboardOf = perWorkbench((): { copied?: Copied } => ({}));

/** Remembers where a copy came from, for pasting it as a link or a reference. */
function noteCopy(wb: Workbench): void {
  const open = wb.activeDocument;
  if (!open || !wb.hasKeys) return;
  const element = open.doc.structure.current().cursor;
  const holder = element.closest(({ tag }) => idOfTag(tag) !== undefined);
  clipboardOf(wb).copied = {
    url: open.doc.url,
    ownId: idOfTag(element.tag),
    nearestId: holder && idOfTag(holder.tag),
  };
}

function goToSource(wb: Workbench, { doc }: OpenDocument): ReturnType<Attempted> {
  const reference = currentReference(doc);
  return reference ? openSource(wb, doc, reference) : "There is no reference here.";
}

async function checkPublication(wb: Workbench): Promise<string | undefined> {
  const doc = wb.activeDocument?.doc;
  const own = doc && (await publicationOf(wb, doc));
  const root = own?.isWhole ? own.root.url : contextStore(wb).getState().root;
  if (!root) return "Open a map or a book first, or choose one in the Map panel.";
  return void (await (await import("./check.ts")).checkPublication(wb, root));
}

const referenceMenu = (wb: Workbench): MenuGroups => [
  commandEntries(wb, "link.insert", "key.insert", "reuse.insert", "reuse.insertRange"),
  commandEntries(wb, "paste.link", "paste.reference"),
  commandEntries(wb, "reuse.extract", "id.generate", "reference.rename", "reference.find"),
];

const markupOf = (wb: Workbench): Markup | undefined => wb.activeDocument?.doc.references.vocabulary.markup;
const hasLinks: Offer = (wb) => markupOf(wb) !== PLAIN_VOCABULARY.markup;
const hasPublication: Offer = (wb) =>
  !hasTemplate(wb) && (contextStore(wb).getState().root !== undefined || (hasPage(wb) && hasLinks(wb)));
const hasKeys: Offer = (wb) => markupOf(wb)?.key !== undefined;
const hasCopied: Offer = (wb) => clipboardOf(wb).copied !== undefined;
const isAtReference: Offer = ({ activeDocument: open }) => !!open && !!currentReference(open.doc);

const isAtReuse: Offer = ({ activeDocument: open }) => {
  const reference = open && currentReference(open.doc);
  const resolution = reference && open.doc.references.resolutionOf(reference);
  return (
    reference?.kind === "reference" ||
    !!resolution?.content ||
    (!!resolution?.text && !resolution.image && reference!.isEmpty && !reference!.isBlock)
  );
};

function ReferenceTools(): ReactNode {
  const wb = useWorkbench();
  return (
    useWorkbenchState(() => hasPage(wb) && mayWrite(wb) && hasLinks(wb)) && (
      <>
        <CommandButton id="link.insert" icon={Link} />
        <MenuButton label="Links and reuse" groups={() => referenceMenu(wb)}>
          <Recycle size={16} />
        </MenuButton>
      </>
    )
  );
}

/** Gives the reason if it cannot. */
export async function openLink(wb: Workbench, href: string, base: string): Promise<string | undefined> {
  const [address = "", ...anchor] = href.split("#");
  const url = address ? resolveUrl(address, base) : base;
  const path = url && pathOfUrl(url);
  if (!path) return openOutside(href);
  const content = (await openFile(wb, path))?.content;
  if (anchor.length === 0 || content?.kind !== "document") return undefined;
  const element = locateElement(content.doc, anchor.join("#"));
  if (element) content.doc.select(toOffset(element.contentStart));
  return element ? undefined : `${path} has no \`${anchor.join("#")}\`.`;
}

/** Resolves to a path from the document. */
export async function chooseFile(
  wb: Workbench,
  doc: TagwrightDocument,
  extensions?: readonly string[],
): Promise<string | undefined> {
  const suits = (path: string): boolean =>
    extensions?.some((extension) => path.toLowerCase().endsWith(`.${extension.toLowerCase()}`)) ?? true;
  const items = wb.project.listFiles().then((paths) => paths.filter(suits).map((label) => ({ label })));
  const chosen = await showPicker(wb, { title: "Choose a file", items });
  return chosen && relativeUrl(fileUrl(chosen.label), doc.url);
}

export const loadRenaming = (): Promise<typeof import("./renaming.tsx")> => import("./renaming.tsx");

const action = (id: string, label: string): WorkbenchCommand =>
  editingCommand(id, label, (_, { doc }) => doc.run(id));

export const feature: WorkbenchFeature = {
  name: "The link tools",
  commands: [
    ...offeredIf(hasLinks, editingCommand("link.insert", "Insert a link…", insertLink, "Mod+K")),
    editingCommand("reuse.insert", "Reuse content…", insertReuse, "Mod+Alt+R"),
    ...offeredIf(
      hasKeys,
      editingCommand("key.insert", "Insert a key reference…", insertKey, "Mod+Alt+Shift+L"),
      editingCommand("reuse.insertRange", "Reuse a range of elements…", insertRange),
    ),
    ...offeredIf(isAtReuse, action("reuse.replace", "Replace the reference by its content")),
    ...offeredIf(
      hasCopied,
      ...offeredIf(
        hasLinks,
        editingCommand("paste.link", "Paste as a link", (wb, { doc }) =>
          pasteAs(doc, "link.insert", clipboardOf(wb).copied),
        ),
      ),
      editingCommand("paste.reference", "Paste as a content reference", (wb, { doc }) =>
        pasteAs(doc, "reuse.insert", clipboardOf(wb).copied),
      ),
    ),
    action("id.generate", "Generate an id"),
    ...offeredIf(hasMap, action("map.insertRelationshipTable", "Insert a relationship table")),
    ...offeredIf(
      isAtReference,
      documentCommand("reference.open", "Go to the source", goToSource, "Mod+Shift+Enter"),
    ),
    documentCommand("reference.find", "Find references…", async (wb, { doc }) =>
      (await loadRenaming()).findReferences(wb, doc),
    ),
    ...offeredIf(
      managesFiles,
      editingCommand("reuse.extract", "Make a reusable component…", extractComponent),
      editingCommand("reference.rename", "Rename an id or key…", async (wb, { doc }) =>
        (await loadRenaming()).renameName(wb, doc),
      ),
    ),
    ...offeredIf(
      hasPublication,
      command("publication.check", "Check the whole publication", checkPublication),
    ),
  ],
  panels: [
    {
      id: "references",
      title: "References",
      pane: "problems",
      minHeight: 200,
      isOffered: hasFiles,
      isSpare: () => true,
      Body: FindingsPanel,
    },
  ],
  menus: {
    "page.target": (wb) => commandEntries(wb, "reference.open", "reuse.replace"),
    "page.submenus": (wb) => [{ label: "Links and reuse", groups: () => referenceMenu(wb) }],
    "file.publication": (wb) => commandEntries(wb, "publication.check"),
  },
  slots: { "toolbar.insert": ReferenceTools },
  start: (wb) => document.addEventListener("copy", () => noteCopy(wb), { capture: true }),
  parseOptions: (wb) => ({ files: projectFilesOf(wb) }),
  viewOptions: (wb, doc) => ({
    openSource: (reference) => void openSource(wb, doc, reference).then(wb.notify),
    openLink: (href, base) => void openLink(wb, href, base).then(wb.notify),
    chooseFile: (extensions) => chooseFile(wb, doc, extensions),
  }),
};
export { noteMended } from "./findings.tsx";
export { type Change, changeFile, fileChanges, projectFilesOf } from "./other-files.ts";
export { drawExpanded, outsideItem } from "./pickers.tsx";
export type { TargetItem } from "./targets.ts";
