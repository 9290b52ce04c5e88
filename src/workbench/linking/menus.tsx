import { Filter, Link, Recycle } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import type { TagwrightDocument } from "../../edit/index.ts";
import { currentReference } from "../../features/links/index.ts";
import { rootElement } from "../../model/index.ts";
import { commandById, runCommand } from "../commands.ts";
import { commandEntry, type MenuEntry, type MenuGroups } from "../context-menu/index.ts";
import { ActionMenu, type MenuRequest } from "../controls/action-menu.tsx";
import { IconButton, type IconButtonProps } from "../controls/icon-button.tsx";
import { focusEditor } from "../files/tabs.ts";
import { useActiveDocument } from "../hooks.ts";
import { useReferenceContext } from "./context.ts";

const entries = (...ids: (string | false | undefined)[]): MenuEntry[] =>
  ids.flatMap((id) => (id ? commandEntry(id) : []));

export function referenceMenu(doc: TagwrightDocument): MenuGroups {
  const { key, map } = doc.references.vocabulary.markup;
  const isMap = map?.isMap(rootElement(doc.editor.root));
  return [
    entries(
      "link.insert",
      key && "key.insert",
      "reuse.insert",
      key && "reuse.insertRange",
      isMap && "map.insertRelationshipTable",
    ),
    entries("paste.link", "paste.reference"),
    entries("reuse.extract", "id.generate", "reference.rename", "reference.find"),
    entries("publication.check"),
  ];
}

export function entriesForReference(doc: TagwrightDocument): MenuEntry[] {
  const reference = currentReference(doc);
  const resolution = reference && doc.references.resolutionOf(reference);
  const bringsContent =
    reference?.kind === "reference" ||
    !!resolution?.content ||
    (!!resolution?.text && !resolution.image && reference!.isEmpty && !reference!.isBlock);
  return entries(reference && "reference.open", bringsContent && "reuse.replace");
}

export function conditionMenu(): MenuGroups {
  const { conditions, hidesExcluded, showsProfiling } = useReferenceContext.getState();
  return [
    [commandEntry("conditions.edit"), commandEntry("conditions.show", { isChecked: showsProfiling })],
    [
      commandEntry("conditions.choose", { description: conditions?.name }),
      commandEntry("conditions.hide", { isChecked: hidesExcluded }),
    ],
    entries("conditions.new", "conditions.editSet"),
  ];
}

export function MenuButton({
  groups,
  ...button
}: IconButtonProps & { readonly groups: () => MenuGroups }): ReactNode {
  const anchor = useRef<HTMLSpanElement>(null);
  const [menu, setMenu] = useState<MenuRequest>();
  const open = (): void => {
    const { left, bottom } = anchor.current!.getBoundingClientRect();
    setMenu({ groups: groups(), x: left, y: bottom + 4 });
  };
  const close = (): void => {
    setMenu(undefined);
    if (anchor.current!.closest(".wb-toolbar")) queueMicrotask(focusEditor);
  };
  return (
    <span ref={anchor} className="menu-button">
      <IconButton {...button} onPress={open} />
      {menu && <ActionMenu label={button.label} {...menu} onClose={close} />}
    </span>
  );
}

export function ReferenceTools(): ReactNode {
  const doc = useActiveDocument()?.doc;
  const conditions = useReferenceContext((context) => context.conditions);
  const { label, shortcut } = commandById("link.insert");
  return (
    <>
      <IconButton
        icon={Link}
        label={label}
        shortcut={shortcut}
        isDisabled={!doc}
        onPress={() => runCommand("link.insert")}
      />
      <MenuButton
        icon={Recycle}
        label="Reuse and references"
        isDisabled={!doc}
        groups={() => referenceMenu(doc!)}
      />
      <MenuButton
        icon={Filter}
        label={conditions ? `Conditions: ${conditions.name}` : "Conditions"}
        isPressed={conditions && true}
        isDisabled={!doc}
        groups={conditionMenu}
      />
    </>
  );
}
