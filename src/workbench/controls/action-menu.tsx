import { Check, ChevronRight } from "lucide-react";
import { Fragment, type ReactNode, useRef, useState } from "react";
import { Menu, MenuItem, Popover, Separator, SubmenuTrigger, Text } from "react-aria-components";
import { flushSync } from "react-dom";
import { type Command, reportOutcome } from "../commands.ts";
import { Shortcut } from "./icon-button.tsx";
import "./action-menu.css";

export interface MenuAction extends Pick<Command, "label" | "shortcut" | "run"> {
  readonly description?: string | undefined;
  readonly isDisabled?: boolean;
  readonly isChecked?: boolean;
  /** A CSS colour to show before the label. */
  readonly swatch?: string;
}

export interface Submenu {
  readonly label: string;
  readonly isDisabled?: boolean;
  /** Asked when the submenu opens. */
  groups(): MenuGroups;
}

export type MenuEntry = MenuAction | Submenu;

/** Lines are drawn between the groups that are not empty. */
export type MenuGroups = readonly (readonly MenuEntry[])[];

export interface MenuRequest {
  readonly groups: MenuGroups;
  /** In the window. */
  readonly x: number;
  readonly y: number;
}

interface ActionMenuProps extends MenuRequest {
  readonly label: string;
  /** Called before the chosen action runs. */
  readonly onClose: () => void;
}

/** A menu at a point, as a right click opens. */
export function ActionMenu({ label, groups, x, y, onClose }: ActionMenuProps): ReactNode {
  const anchor = useRef(document.body);
  const choose = async (action: MenuAction): Promise<void> => {
    // The menu holds the focus for as long as it is open, and an action may want to send it elsewhere.
    flushSync(onClose);
    await reportOutcome(() => action.run());
  };
  return (
    <Popover
      className="wb-popover"
      aria-label={label}
      isOpen
      onOpenChange={onClose}
      triggerRef={anchor}
      getTargetRect={() => new DOMRect(x, y)}
      placement="right top"
      offset={2}
    >
      <Entries label={label} groups={() => groups} onChoose={choose} />
    </Popover>
  );
}

interface EntriesProps extends Pick<Submenu, "groups"> {
  /** A submenu is named by its entry. */
  readonly label?: string;
  readonly onChoose: (action: MenuAction) => void;
}

function Entries({ label, groups, onChoose }: EntriesProps): ReactNode {
  const [shown] = useState(() => groups().filter((group) => group.length > 0));
  const entry = (each: MenuEntry, key: number): ReactNode =>
    "groups" in each ? (
      <SubmenuTrigger key={key}>
        <MenuItem className="wb-menu-item" textValue={each.label} isDisabled={each.isDisabled}>
          {each.label}
          <ChevronRight size={14} aria-hidden />
        </MenuItem>
        <Popover className="wb-popover" offset={4} crossOffset={-6} maxHeight={460}>
          <Entries groups={each.groups} onChoose={onChoose} />
        </Popover>
      </SubmenuTrigger>
    ) : (
      <MenuItem
        key={key}
        className="wb-menu-item"
        textValue={each.label}
        isDisabled={each.isDisabled}
        onAction={() => onChoose(each)}
      >
        {each.swatch && <span className="wb-swatch" style={{ background: each.swatch }} />}
        <Text slot="label">{each.label}</Text>
        {each.description && <Text slot="description">{each.description}</Text>}
        {each.isChecked && <Check size={14} aria-label="On" role="img" />}
        <Shortcut shortcut={each.shortcut} />
      </MenuItem>
    );
  return (
    <Menu
      className="wb-menu wb-action-menu"
      {...(label && { "aria-label": label, autoFocus: "first" })}
      shouldCloseOnSelect={false}
      shouldFocusWrap
      onContextMenu={(event) => event.preventDefault()}
    >
      {shown.map((group, index) => (
        <Fragment key={index}>
          {index > 0 && <Separator />}
          {group.map(entry)}
        </Fragment>
      ))}
    </Menu>
  );
}
