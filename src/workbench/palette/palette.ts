import type { Command } from "../commands.ts";
import { showPicker } from "../controls/index.ts";
import { Stored, stringsIn } from "../stored.ts";
import { entries } from "./entries.ts";

const RECENT_COMMANDS = 6;

const stored = new Stored("tagwright.palette", 1);

/** The commands that were last chosen here come first. */
export const showPalette: Command["run"] = async () => {
  const recent = stringsIn(stored.read().recent);
  const rank = (id: string): number => (recent.includes(id) ? recent.indexOf(id) : recent.length);
  const chosen = await showPicker({
    title: "Commands",
    placeholder: "Type what you want to do",
    items: entries()
      .filter(({ id }) => id !== "palette")
      .sort((a, b) => rank(a.id) - rank(b.id))
      .map((entry) => ({ ...entry, detail: entry.group, shortcut: entry.shortcuts[0] })),
  });
  if (!chosen) return undefined;
  stored.update({ recent: [...new Set([chosen.id, ...recent])].slice(0, RECENT_COMMANDS) });
  return chosen.run();
};
