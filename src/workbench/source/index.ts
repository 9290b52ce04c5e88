import "./source.css";

import { type Command, commandById, registerCommands } from "../commands.ts";
import type { DiskFile } from "../files/disk-file.ts";
import { focusEditor } from "../files/tabs.ts";
import { activeTab } from "../store.ts";
import { format, toggleSource } from "./modes.ts";

export { SourceBar } from "./source-bar.tsx";
export { ProblemsOfTab } from "./source-problems.tsx";

const onActiveFile = (run: (file: DiskFile) => Promise<string | undefined>): Command["run"] => {
  return () => {
    const file = activeTab()?.file;
    focusEditor();
    return file && run(file);
  };
};

/** The page's command, which in source mode goes through the source's problems. */
function problemCommand(id: string, direction: -1 | 1): Command {
  const command = commandById(id);
  return {
    ...command,
    run() {
      const content = activeTab()?.content;
      if (content?.kind !== "source") return command.run();
      content.focus();
      return content.goToProblem(direction) ? undefined : "There are no problems.";
    },
  };
}

export function registerSourceMode(): void {
  registerCommands([
    {
      id: "source.toggle",
      label: "Show or leave the XML source",
      shortcut: "Mod+E",
      run: onActiveFile(toggleSource),
    },
    { id: "format", label: "Format and indent", shortcut: "Alt+Shift+F", run: onActiveFile(format) },
    problemCommand("problem.next", 1),
    problemCommand("problem.previous", -1),
  ]);
}
