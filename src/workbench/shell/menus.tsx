import { Check, ChevronDown, Settings, Tags } from "lucide-react";
import type { ReactNode } from "react";
import {
  Button,
  Header,
  Menu,
  MenuItem,
  MenuSection,
  MenuTrigger,
  Popover,
  Separator,
  Text,
} from "react-aria-components";
import { TAG_MODES } from "../../editing/index.ts";
import { commandById, runCommand } from "../commands.ts";
import { Hint, Shortcut } from "../controls/icon-button.tsx";
import { type Theme, THEMES } from "../preferences.ts";
import { activeDocument, setPreferences, useWorkbench } from "../store.ts";
import { TAG_MODE_LABELS } from "../tag-modes.ts";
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
          {label}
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

const THEME_LABELS: Record<Theme, string> = { system: "Same as the system", light: "Light", dark: "Dark" };

const SWITCHES = [
  { id: "schemaAware", label: "Schema-aware editing" },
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
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}
