import { Check, ChevronDown, type LucideIcon, PanelLeft, PanelRight, Redo2, Tags, Undo2 } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import {
  Button,
  Menu,
  MenuItem,
  MenuTrigger,
  Popover,
  Separator,
  Text,
  Toolbar,
} from "react-aria-components";
import { TAG_MODES } from "../../edit/index.ts";
import { TAG_MODE_LABELS } from "../../view/index.ts";
import {
  activeDocument,
  hasPanelsIn,
  toggleCollapsed,
  usePreference,
  useWorkbench,
  useWorkbenchState,
} from "../services/index.ts";
import { Hint, IconButton, Shortcut } from "../ui/index.ts";
import { Later, Slot } from "./slots.tsx";
import logo from "./logo.svg";

export function MainToolbar(): ReactNode {
  return (
    <header className="wb-header" data-region>
      <h1 className="wb-brand">
        <img src={logo} alt="" width={22} height={22} />
        Tagwright
      </h1>
      <Later>
        <Tools />
      </Later>
    </header>
  );
}

function Tools(): ReactNode {
  const wb = useWorkbench();
  const collapsed = usePreference("collapsed");
  const hasRightSidebar = useWorkbenchState(() => hasPanelsIn(wb, "right"));
  return (
    <Toolbar className="wb-toolbar" aria-label="Toolbar">
      <Slot name="toolbar.file" />
      <CommandButton id="undo" icon={Undo2} />
      <CommandButton id="redo" icon={Redo2} />
      <Separator orientation="vertical" />
      <Slot name="toolbar.format" />
      <Slot name="toolbar.objects" />
      <Slot name="toolbar.menus" />
      <Separator orientation="vertical" />
      <Slot name="toolbar.insert" />
      <Separator orientation="vertical" />
      <Slot name="toolbar.review" />
      <span className="wb-spacer" />
      <TagModeMenu />
      <Slot name="toolbar.view" />
      <Separator orientation="vertical" />
      <Slot name="toolbar.search" />
      <IconButton
        icon={PanelLeft}
        label={collapsed.left ? "Show the left sidebar" : "Hide the left sidebar"}
        onPress={() => toggleCollapsed(wb, "left")}
      />
      {hasRightSidebar && (
        <IconButton
          icon={PanelRight}
          label={collapsed.right ? "Show the right sidebar" : "Hide the right sidebar"}
          onPress={() => toggleCollapsed(wb, "right")}
        />
      )}
      <Slot name="toolbar.settings" />
    </Toolbar>
  );
}

/** It is there while its command is offered, greyed out while that would be refused, and pressed while that is active. */
export function CommandButton({ id, icon }: { readonly id: string; readonly icon: LucideIcon }): ReactNode {
  const wb = useWorkbench();
  const { label, shortcuts, refusal, isActive, isOffered } = wb.command(id);
  const isShown = useWorkbenchState(() => isOffered?.(wb) !== false);
  const isDisabled = useWorkbenchState(() => refusal?.(wb) !== undefined);
  const isPressed = useWorkbenchState(() => isActive?.(wb));
  const onPress = (): void => {
    wb.focusEditor();
    void wb.run(id);
  };
  return (
    isShown && <IconButton {...{ icon, label, isDisabled, isPressed, onPress }} shortcut={shortcuts?.[0]} />
  );
}

export function CommandChoice({ id }: { readonly id: string }): ReactNode {
  const wb = useWorkbench();
  const { label, shortcuts } = wb.command(id);
  return <MenuChoice id={id} label={label} shortcut={shortcuts?.[0]} onAction={() => wb.run(id)} />;
}

interface ChoiceProps {
  readonly id: string;
  readonly label: string;
  readonly shortcut?: string;
  readonly onAction: () => void;
}

export function MenuChoice({ label, shortcut, ...props }: ChoiceProps): ReactNode {
  return (
    <MenuItem className="wb-menu-item" textValue={label} {...props}>
      <Check size={14} />
      <Text slot="label">{label}</Text>
      <Shortcut shortcut={shortcut} />
    </MenuItem>
  );
}

export function TagModeMenu(): ReactNode {
  const mode = useWorkbenchState((state) => activeDocument(state)?.doc.tagMode);
  if (!mode) return null;
  const label = TAG_MODE_LABELS[mode];
  return (
    <MenuTrigger>
      <Hint label="Tag mode: how much markup is shown">
        <Button className="wb-tool wb-tool-labelled" aria-label={`Tag mode: ${label}`}>
          <Tags size={16} />
          <span className="wb-tool-name">{label}</span>
          <ChevronDown size={14} />
        </Button>
      </Hint>
      <Popover className="wb-popover" placement="bottom start" offset={4}>
        <FocusEditorAfterwards />
        <Menu className="wb-menu" selectionMode="single" selectedKeys={[`tagMode.${mode}`]}>
          {TAG_MODES.map((each) => (
            <CommandChoice key={each} id={`tagMode.${each}`} />
          ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}

/** Put in a menu, it sends the focus back to the page, and not to a button, when that closes. */
export function FocusEditorAfterwards(): null {
  const wb = useWorkbench();
  useEffect(
    () => () => queueMicrotask(() => document.querySelector(".wb-overlay") ?? wb.focusEditor()),
    [wb],
  );
  return null;
}
