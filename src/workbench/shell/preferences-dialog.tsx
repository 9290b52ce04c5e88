import type { ReactNode } from "react";
import { SETTINGS_FILE } from "../../framework/index.ts";
import { TAG_MODE_LABELS } from "../../view/index.ts";
import { CheckField, Dialog, DialogButtons, SelectField, showDialog, TextField } from "../controls/index.ts";
import { CALLOUT_LABELS, DEFAULTS, type Preferences, THEME_LABELS, ZOOM_STEPS } from "../preferences.ts";
import { setPreferences, useWorkbench } from "../store.ts";
import { setTagMode } from "../tag-modes.ts";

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

export function showPreferences(): Promise<void> {
  return showDialog((close) => <PreferencesDialog close={close} />);
}

/** A change applies at once. */
function PreferencesDialog({ close }: { readonly close: () => void }): ReactNode {
  const preferences = useWorkbench((state) => state.preferences);
  const ofProject = useWorkbench((state) => state.projectPreferences);
  const origin = (name: string): string | undefined =>
    name in ofProject ? `Set by ${SETTINGS_FILE}; a change here lasts until the page closes.` : undefined;
  const switches = Object.keys(SWITCHES) as Switch[];

  function restoreDefaults(): void {
    const names = ["theme", "zoom", "callouts", ...switches] as const;
    setPreferences({ ...Object.fromEntries(names.map((name) => [name, DEFAULTS[name]])), ...ofProject });
    setTagMode(ofProject.tagMode ?? DEFAULTS.tagMode);
  }

  const actions = (
    <>
      <button type="button" className="wb-button" onClick={restoreDefaults}>
        Restore defaults
      </button>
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
          onChange={(theme) => setPreferences({ theme })}
        />
        <SelectField
          label="Zoom"
          options={ZOOM_LABELS}
          value={String(preferences.zoom)}
          onChange={(zoom) => setPreferences({ zoom: Number(zoom) })}
        />
        <SelectField
          label="Tags"
          hint={origin("tagMode")}
          options={TAG_MODE_LABELS}
          value={preferences.tagMode}
          onChange={setTagMode}
        />
      </div>
      <div className="wb-field-row">
        <TextField
          label="Your name on changes and comments"
          hint="If empty, the one from the project, git or the system."
          value={preferences.author}
          onChange={(author) => setPreferences({ author })}
        />
        <SelectField
          label="Callouts"
          options={CALLOUT_LABELS}
          value={preferences.callouts}
          onChange={(callouts) => setPreferences({ callouts })}
        />
      </div>
      {switches.map((name) => (
        <CheckField
          key={name}
          label={SWITCHES[name][0]}
          hint={origin(name) ?? SWITCHES[name][1]}
          value={preferences[name]}
          onChange={(value) => setPreferences({ [name]: value })}
        />
      ))}
    </Dialog>
  );
}
