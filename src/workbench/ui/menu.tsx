import { Check, ChevronDown, ChevronRight, type LucideIcon } from "lucide-react";
import { Fragment, type ReactNode, useRef, useState } from "react";
import {
  Button,
  Menu,
  MenuItem,
  Popover,
  type PressEvent,
  Separator,
  SubmenuTrigger,
  Text,
} from "react-aria-components";
import { flushSync } from "react-dom";
import { Hint, Shortcut } from "./buttons.tsx";
import { type Attempted, useHost } from "./host.ts";
import "./menu.css";

export interface MenuAction {
  readonly label: string;
  readonly shortcut?: string;
  readonly run: Attempted;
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
  const host = useHost();
  const anchor = useRef(document.body);
  const choose = async (action: MenuAction): Promise<void> => {
    // The menu holds the focus for as long as it is open, and an action may want to send it elsewhere.
    flushSync(onClose);
    await host.attempt(() => action.run());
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
        <Popover className="wb-popover wb-submenu" offset={4} crossOffset={-6}>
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

interface MenuButtonProps {
  readonly label: string;
  /** With an icon, the label is only its name. */
  readonly icon?: LucideIcon;
  readonly className?: string;
  readonly isDisabled?: boolean;
  readonly isPressed?: boolean;
  /** Otherwise the focus goes to the editor when the menu closes. */
  readonly keepsFocus?: boolean;
  /** Asked when the menu opens. */
  groups(): MenuGroups | Promise<MenuGroups>;
  /** Takes the place of the icon or the label, and of the arrow. */
  readonly children?: ReactNode;
}

export function MenuButton(props: MenuButtonProps): ReactNode {
  const host = useHost();
  const { label, icon: Icon, children, className = children ? "" : "wb-tool-menu" } = props;
  const [request, setRequest] = useState<MenuRequest>();
  const open = async ({ target }: PressEvent): Promise<void> => {
    const { left, bottom } = target.getBoundingClientRect();
    setRequest({ groups: await props.groups(), x: children ? left : left - 2, y: bottom + 4 });
  };
  const close = (): void => {
    flushSync(() => setRequest(undefined));
    if (!props.keepsFocus) host.focusEditor();
  };
  return (
    <>
      <Hint label={label}>
        <Button
          className={`wb-tool ${className}`}
          aria-label={label}
          aria-haspopup="menu"
          aria-expanded={request !== undefined}
          aria-pressed={props.isPressed}
          isDisabled={props.isDisabled}
          onPress={open}
        >
          {children ?? (Icon ? <Icon size={16} /> : label)}
          {!children && <ChevronDown size={12} />}
        </Button>
      </Hint>
      {request && <ActionMenu label={label} {...request} onClose={close} />}
    </>
  );
}
