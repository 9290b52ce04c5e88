import { Check, ChevronDown, Settings, Tags } from "lucide-react";
import { type ReactNode, useState } from "react";
import {
  Button,
  Header,
  Menu,
  MenuItem,
  MenuSection,
  MenuTrigger,
  Popover,
  type PressEvent,
  Separator,
  Text,
} from "react-aria-components";
import { TAG_MODES } from "../../edit/index.ts";
import { TAG_MODE_LABELS } from "../../view/index.ts";
import { commandById, runCommand } from "../commands.ts";
import { ActionMenu, type MenuRequest } from "../controls/action-menu.tsx";
import { Hint, Shortcut } from "../controls/icon-button.tsx";
import { fileMenu } from "../file-actions/menus.ts";
import { focusEditor } from "../files/tabs.ts";
import { THEME_LABELS, THEMES } from "../preferences.ts";
import { activeDocument, setPreferences, useWorkbench } from "../store.ts";
import { FocusEditorAfterwards } from "./focus-afterwards.tsx";

interface ChoiceProps {
  readonly id: string;
  readonly label: string;
  readonly shortcut?: string;
  readonly onAction: () => void;
}

function Choice({ label, shortcut, ...props }: ChoiceProps): ReactNode {
  return (
    <MenuItem className="wb-menu-item" textValue={label} {...props}>
      <Check size={14} />
      <Text slot="label">{label}</Text>
      <Shortcut shortcut={shortcut} />
    </MenuItem>
  );
}

export function TagModeMenu(): ReactNode {
  const mode = useWorkbench((state) => activeDocument(state)?.doc.tagMode);
  const preferred = useWorkbench((state) => state.preferences.tagMode);
  const label = TAG_MODE_LABELS[mode ?? preferred];
  return (
    <MenuTrigger>
      <Hint label="Tag mode: how much markup is shown">
        <Button className="wb-tool wb-tool-labelled" aria-label={`Tag mode: ${label}`} isDisabled={!mode}>
          <Tags size={16} />
          <span className="wb-tool-name">{label}</span>
          <ChevronDown size={14} />
        </Button>
      </Hint>
      <Popover className="wb-popover" placement="bottom start" offset={4}>
        <FocusEditorAfterwards />
        <Menu className="wb-menu" selectionMode="single" selectedKeys={[`tagMode.${mode}`]}>
          {TAG_MODES.map((each) => {
            const { id, label, shortcut } = commandById(`tagMode.${each}`);
            return (
              <Choice key={id} id={id} label={label} shortcut={shortcut} onAction={() => runCommand(id)} />
            );
          })}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}

const SWITCHES = [
  { id: "schemaAware", label: "Schema-aware editing" },
  { id: "spelling", label: "Check spelling" },
  { id: "enterOpensCompletion", label: "Enter always opens completion" },
] as const;

export function SettingsMenu(): ReactNode {
  const preferences = useWorkbench((state) => state.preferences);
  const switchedOn = SWITCHES.map(({ id }) => id).filter((id) => preferences[id]);
  return (
    <MenuTrigger>
      <Hint label="Settings">
        <Button className="wb-tool" aria-label="Settings">
          <Settings size={16} />
        </Button>
      </Hint>
      <Popover className="wb-popover" placement="bottom end" offset={4}>
        <FocusEditorAfterwards />
        <Menu className="wb-menu">
          <MenuSection selectionMode="single" selectedKeys={[preferences.theme]}>
            <Header>Theme</Header>
            {THEMES.map((theme) => (
              <Choice
                key={theme}
                id={theme}
                label={THEME_LABELS[theme]}
                onAction={() => setPreferences({ theme })}
              />
            ))}
          </MenuSection>
          <Separator />
          <MenuSection selectionMode="multiple" selectedKeys={switchedOn}>
            <Header>Editing</Header>
            {SWITCHES.map(({ id, label }) => (
              <Choice
                key={id}
                id={id}
                label={label}
                onAction={() => setPreferences({ [id]: !preferences[id] })}
              />
            ))}
          </MenuSection>
          <Separator />
          {["zoom.in", "zoom.out", "shortcuts", "preferences"]
            .map(commandById)
            .map(({ id, label, shortcut }) => (
              <Choice key={id} id={id} label={label} shortcut={shortcut} onAction={() => runCommand(id)} />
            ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}

export function FileMenu(): ReactNode {
  const [menu, setMenu] = useState<MenuRequest>();
  const open = ({ target }: PressEvent): void => {
    const { left, bottom } = target.getBoundingClientRect();
    setMenu({ groups: fileMenu(), x: left - 2, y: bottom + 4 });
  };
  const close = (): void => {
    setMenu(undefined);
    queueMicrotask(() => document.querySelector(".wb-overlay") ?? focusEditor());
  };
  return (
    <>
      <Button className="wb-tool wb-tool-labelled" aria-haspopup="menu" aria-expanded={!!menu} onPress={open}>
        File
        <ChevronDown size={14} />
      </Button>
      {menu && <ActionMenu label="File" {...menu} onClose={close} />}
    </>
  );
}
