/** The part of the toolbar that depends on the kind of document. */
import {
  Image,
  IndentDecrease,
  IndentIncrease,
  List,
  ListOrdered,
  ListTree,
  type LucideIcon,
  Table,
  Type,
} from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { Button, Separator } from "react-aria-components";
import type { Action, TagwrightDocument } from "../../edit/index.ts";
import { runCommand } from "../commands.ts";
import { IconButton } from "../controls/icon-button.tsx";
import { focusEditor } from "../files/tabs.ts";
import { type DocumentProps, forDocument } from "../panels/for-document.tsx";
import { notify, useWorkbench } from "../store.ts";
import { tableMenu } from "../tables/index.ts";
import { MenuButton } from "./menu-button.tsx";
import { menuGroups, offeredActions } from "./menus.ts";
import "./insert.css";

const ICONS: Readonly<Record<string, LucideIcon>> = {
  bullets: List,
  numbers: ListOrdered,
  promote: IndentDecrease,
  demote: IndentIncrease,
};

const STANDARD_GROUPS = ["toolbar", "text", "structure", "insert"];

function Tools({ doc, view }: DocumentProps): ReactNode {
  const actions = useMemo(() => offeredActions(doc), [doc]);
  const groups = new Set(actions.map(({ group }) => group!.split("/")[0]!));
  const menu = (group: string, label: string, icon?: LucideIcon): ReactNode =>
    groups.has(group) && (
      <MenuButton key={group} label={label} icon={icon} groups={() => menuGroups({ doc, view }, group)} />
    );
  return (
    <>
      {menu("text", "More text styles", Type)}
      {groups.size > 0 && <Separator orientation="vertical" />}
      {actions.map(
        (action) => action.group === "toolbar" && <ActionButton key={action.id} doc={doc} action={action} />,
      )}
      {menu("structure", "Sections and lists", ListTree)}
      {doc.actions.has("table.insert") && (
        <MenuButton label="Table" icon={Table} groups={() => tableMenu(doc)} />
      )}
      {doc.actions.has("image.insert") && groups.has("insert") && (
        <IconButton icon={Image} label="Insert image" onPress={() => runCommand("image.insert")} />
      )}
      {menu("insert", "Insert")}
      {[...groups].map((group) => !STANDARD_GROUPS.includes(group) && menu(group, group))}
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
  const isPressed = useWorkbench(() => action.isActive?.(doc));
  const run = async (): Promise<void> => {
    focusEditor();
    notify(await doc.run(action.id));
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

export const DocumentTools = forDocument(Tools);
