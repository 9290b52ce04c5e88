/** The Settings menu and the Preferences dialog. */

import { Settings } from "lucide-react";
import type { ReactNode } from "react";
import { Button, Header, Menu, MenuSection, MenuTrigger, Popover, Separator } from "react-aria-components";
import { SETTINGS_FILE } from "../../../framework/index.ts";
import { TAG_MODE_LABELS } from "../../../view/index.ts";
import {
  CALLOUT_LABELS,
  command,
  DEFAULTS,
  type Preferences,
  setTagMode,
  THEME_LABELS,
  THEMES,
  useWorkbench,
  useWorkbenchState,
  type Workbench,
  type WorkbenchFeature,
  ZOOM_STEPS,
} from "../../services/index.ts";
import { CommandChoice, FocusEditorAfterwards, MenuChoice } from "../../shell/index.ts";
import {
  CheckField,
  Dialog,
  DialogButtons,
  Hint,
  PushButton,
  SelectField,
  showDialog,
  TextField,
} from "../../ui/index.ts";
const MENU_SWITCHES = [
  { id: "schemaAware", label: "Schema-aware editing" },
  { id: "spelling", label: "Check spelling" },
  { id: "enterOpensCompletion", label: "Enter always opens completion" },
] as const;

function SettingsMenu(): ReactNode {
  const wb = useWorkbench();
  const preferences = useWorkbenchState((state) => state.preferences);
  const switchedOn = MENU_SWITCHES.map(({ id }) => id).filter((id) => preferences[id]);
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
              <MenuChoice
                key={theme}
                id={theme}
                label={THEME_LABELS[theme]}
                onAction={() => wb.setPreferences({ theme })}
              />
            ))}
          </MenuSection>
          <Separator />
          <MenuSection selectionMode="multiple" selectedKeys={switchedOn}>
            <Header>Editing</Header>
            {MENU_SWITCHES.map(({ id, label }) => (
              <MenuChoice
                key={id}
                id={id}
                label={label}
                onAction={() => wb.setPreferences({ [id]: !preferences[id] })}
              />
            ))}
          </MenuSection>
          <Separator />
          {["zoom.in", "zoom.out", "shortcuts", "preferences"].map(
            (id) => wb.commands.has(id) && <CommandChoice key={id} id={id} />,
          )}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}

type Switch = {
  [Name in keyof Preferences]: Preferences[Name] extends boolean ? Name : never;
}[keyof Preferences];

/** Every preference that is on or off must be here, or this does not compile. */
const SWITCHES: Readonly<Record<Switch, readonly [label: string, hint: string]>> = {
  schemaAware: ["Schema-aware editing", "Refuse or mend an edit that would make the document invalid."],
  enterOpensCompletion: ["Enter always opens completion", "Otherwise it starts a new paragraph or item."],
  spelling: ["Check spelling", "Underline misspelt words, in the language that xml:lang gives."],
  positionTooltip: ["Position tooltip", "Name the elements around the caret when it rests beside a tag."],
  drafts: ["Keep drafts of unsaved edits", "They stay in this browser, and are offered after a crash."],
};

const ZOOM_LABELS = Object.fromEntries(ZOOM_STEPS.map((zoom) => [zoom, `${zoom}%`]));

function showPreferences(wb: Workbench): Promise<void> {
  return showDialog(wb, (close) => <PreferencesDialog close={close} />);
}

/** A change applies at once. */
function PreferencesDialog({ close }: { readonly close: () => void }): ReactNode {
  const wb = useWorkbench();
  const preferences = useWorkbenchState((state) => state.preferences);
  const ofProject = useWorkbenchState((state) => state.projectPreferences);
  const origin = (name: string): string | undefined =>
    name in ofProject ? `Set by ${SETTINGS_FILE}; a change here lasts until the page closes.` : undefined;
  const switches = Object.keys(SWITCHES) as Switch[];

  function restoreDefaults(): void {
    const names = ["theme", "zoom", "callouts", ...switches] as const;
    wb.setPreferences({ ...Object.fromEntries(names.map((name) => [name, DEFAULTS[name]])), ...ofProject });
    setTagMode(wb, ofProject.tagMode ?? DEFAULTS.tagMode);
  }

  const actions = (
    <>
      <PushButton label="Restore defaults" onClick={restoreDefaults} />
      <DialogButtons close={close} />
    </>
  );
  return (
    <Dialog title="Preferences" size="medium" actions={actions}>
      <div className="wb-field-row">
        <SelectField
          label="Theme"
          options={THEME_LABELS}
          value={preferences.theme}
          onChange={(theme) => wb.setPreferences({ theme })}
        />
        <SelectField
          label="Zoom"
          options={ZOOM_LABELS}
          value={String(preferences.zoom)}
          onChange={(zoom) => wb.setPreferences({ zoom: Number(zoom) })}
        />
        <SelectField
          label="Tags"
          hint={origin("tagMode")}
          options={TAG_MODE_LABELS}
          value={preferences.tagMode}
          onChange={(tagMode) => setTagMode(wb, tagMode)}
        />
      </div>
      <div className="wb-field-row">
        <TextField
          label="Your name on changes and comments"
          hint="If empty, the one from the project, git or the system."
          value={preferences.author}
          onChange={(author) => wb.setPreferences({ author })}
        />
        <SelectField
          label="Callouts"
          options={CALLOUT_LABELS}
          value={preferences.callouts}
          onChange={(callouts) => wb.setPreferences({ callouts })}
        />
      </div>
      {switches.map((name) => (
        <CheckField
          key={name}
          label={SWITCHES[name][0]}
          hint={origin(name) ?? SWITCHES[name][1]}
          value={preferences[name]}
          onChange={(value) => wb.setPreferences({ [name]: value })}
        />
      ))}
    </Dialog>
  );
}

export const feature: WorkbenchFeature = {
  name: "The Settings menu",
  commands: [command("preferences", "Preferences…", showPreferences, "Mod+,")],
  slots: { "toolbar.settings": SettingsMenu },
};
