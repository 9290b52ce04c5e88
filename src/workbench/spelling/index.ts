import "./spelling.css";

import { registerCommands } from "../commands.ts";
import { registerMenuGroup } from "../context-menu/index.ts";
import { activeDocument, setPreferences, useWorkbench, type WorkbenchState } from "../store.ts";
import { correctionEntries, goToMisspelt } from "./corrections.ts";
import { FOLDER, forgetProjectWords } from "./lexicon.ts";
import { Underliner } from "./underliner.ts";

let underliner: Underliner | undefined;

const recheck = (): void => underliner?.schedule(0);

function follow(state: WorkbenchState, previous: WorkbenchState): void {
  if (previous.activePath?.startsWith(`${FOLDER}/`)) forgetProjectWords();
  const open = state.preferences.spelling ? activeDocument(state) : undefined;
  if (open === underliner?.open) return;
  underliner?.destroy();
  underliner = open && new Underliner(open);
}

export function registerSpelling(): void {
  useWorkbench.subscribe(follow);
  // Another program may have changed the word list.
  window.addEventListener("focus", () => {
    forgetProjectWords();
    recheck();
  });
  registerMenuGroup("corrections", (open) => (underliner ? correctionEntries(open, recheck) : []));
  registerCommands([
    {
      id: "spelling.next",
      label: "Go to the next misspelt word",
      shortcut: "Alt+F7",
      run() {
        const open = activeDocument();
        if (open && !underliner) return "Spell checking is off. Turn it on in Settings.";
        return open && goToMisspelt(open);
      },
    },
    {
      id: "spelling.toggle",
      label: "Turn spell checking on or off",
      run: () => setPreferences({ spelling: !useWorkbench.getState().preferences.spelling }),
    },
  ]);
}
