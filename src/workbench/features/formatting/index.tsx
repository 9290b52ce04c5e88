/** The part of the toolbar that depends on the kind of document: its actions, by their `group`. */
import {
  Bold,
  IndentDecrease,
  IndentIncrease,
  Italic,
  List,
  ListOrdered,
  ListTree,
  type LucideIcon,
  Type,
  Underline,
} from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { Button, Separator } from "react-aria-components";
import type { Action, TagwrightDocument } from "../../../edit/index.ts";
import {
  actionEntry,
  addedEntries,
  command,
  type DocumentProps,
  mayWrite,
  offeredActions,
  useWorkbench,
  useWorkbenchState,
  type WorkbenchCommand,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { CommandButton, forDocument } from "../../shell/index.ts";
import { IconButton, MenuButton, type MenuEntry, type MenuGroups } from "../../ui/index.ts";

const ICONS: Readonly<Record<string, LucideIcon>> = {
  bullets: List,
  numbers: ListOrdered,
  promote: IndentDecrease,
  demote: IndentIncrease,
};

const STANDARD_GROUPS = ["toolbar", "text", "structure", "insert"];

/** The names of the toolbar's groups that the document has actions for. */
const groupsOf = (actions: readonly Action[]): string[] => [
  ...new Set(actions.map(({ group }) => group!.split("/")[0]!)),
];

function GroupMenu({
  group,
  label = group,
  icon,
}: {
  group: string;
  label?: string;
  icon?: LucideIcon;
}): ReactNode {
  const wb = useWorkbench();
  async function groups(): Promise<MenuGroups> {
    const open = wb.activeDocument!;
    return [ownEntries(open.doc, group), group === "insert" ? await addedEntries(wb, "insert", open) : []];
  }
  return <MenuButton label={label} icon={icon} groups={groups} />;
}

function useToolbarActions(doc: TagwrightDocument): Action[] {
  const wb = useWorkbench();
  const isWriter = useWorkbenchState(() => mayWrite(wb));
  return useMemo(() => (isWriter ? offeredActions(doc) : []), [doc, isWriter]);
}

function FormatTools({ doc }: DocumentProps): ReactNode {
  const actions = useToolbarActions(doc);
  const groups = groupsOf(actions);
  return (
    <>
      <CommandButton id="bold" icon={Bold} />
      <CommandButton id="italic" icon={Italic} />
      <CommandButton id="underline" icon={Underline} />
      {groups.includes("text") && <GroupMenu group="text" label="More text styles" icon={Type} />}
      {groups.length > 0 && <Separator orientation="vertical" />}
      {actions.map(
        (action) => action.group === "toolbar" && <ActionButton key={action.id} doc={doc} action={action} />,
      )}
      {groups.includes("structure") && (
        <GroupMenu group="structure" label="Sections and lists" icon={ListTree} />
      )}
    </>
  );
}

function Menus({ doc }: DocumentProps): ReactNode {
  const groups = groupsOf(useToolbarActions(doc));
  return (
    <>
      {groups.includes("insert") && <GroupMenu group="insert" label="Insert" />}
      {groups.map((group) => !STANDARD_GROUPS.includes(group) && <GroupMenu key={group} group={group} />)}
    </>
  );
}

function ActionButton({
  doc,
  action,
}: {
  readonly doc: TagwrightDocument;
  readonly action: Action;
}): ReactNode {
  const wb = useWorkbench();
  const isPressed = useWorkbenchState(() => action.isActive?.(doc));
  const run = async (): Promise<void> => {
    wb.focusEditor();
    wb.notify(await doc.run(action.id));
  };
  const icon = ICONS[action.icon ?? ""];
  if (icon)
    return (
      <IconButton
        icon={icon}
        label={action.label}
        shortcut={action.shortcuts?.[0]}
        isPressed={isPressed}
        onPress={run}
      />
    );
  return (
    <Button className="wb-tool wb-tool-menu" aria-pressed={isPressed} preventFocusOnPress onPress={run}>
      {action.label}
    </Button>
  );
}

function ownEntries(doc: TagwrightDocument, menu: string): MenuEntry[] {
  const actions = offeredActions(doc);
  const own = new Map<string, MenuEntry>();
  for (const { id, group = "" } of actions) {
    const [submenu] = group.startsWith(`${menu}/`) ? group.slice(menu.length + 1).split("/") : [];
    if (group === menu) own.set(id, actionEntry(doc, id));
    else if (submenu)
      own.set(`/${submenu}`, { label: submenu, groups: () => [ownEntries(doc, `${menu}/${submenu}`)] });
  }
  return [...own.values()];
}

/** With the focus in the page, the view takes the key before it gets here. */
const styleCommand = (id: string, label: string, shortcut: string): WorkbenchCommand => ({
  ...command(id, label, (wb) => wb.activeDocument?.doc.run(id), shortcut),
  refusal: (wb) =>
    wb.activeDocument?.doc.actions.has(id) ? undefined : "This kind of document has no such style.",
  isActive: ({ activeDocument: open }) => open?.doc.actions.get(id)?.isActive?.(open.doc) ?? false,
  isOffered: (wb) => mayWrite(wb) && (wb.activeDocument?.doc.actions.has(id) ?? false),
  yieldsToFields: true,
});

export const feature: WorkbenchFeature = {
  name: "The formatting tools",
  commands: [
    styleCommand("bold", "Bold", "Mod+B"),
    styleCommand("italic", "Italic", "Mod+I"),
    styleCommand("underline", "Underline", "Mod+U"),
  ],
  slots: { "toolbar.format": forDocument(FormatTools), "toolbar.menus": forDocument(Menus) },
};
