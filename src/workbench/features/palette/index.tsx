/** Everything that can be done just now, as a list to search and as a sheet of shortcuts. */
import { Command } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Outcome } from "../../../edit/index.ts";
import {
  availableCommands,
  command,
  Stored,
  stringsIn,
  useWorkbench,
  type Workbench,
  type WorkbenchCommand,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { CommandButton } from "../../shell/index.ts";
import {
  Dialog,
  DialogButtons,
  FilterField,
  formatShortcut,
  showDialog,
  showPicker,
} from "../../ui/index.ts";
import "./shortcut-sheet.css";

interface Entry extends WorkbenchCommand {
  readonly group: string;
  readonly shortcuts: readonly string[];
}

/** By id. The first that matches applies, and they are shown in this order. */
const GROUPS: readonly (readonly [name: string, ids: RegExp])[] = [
  ["Files", /^(save$|import$|template\.new|markdown\.|compare\.|file\.)/],
  ["Publication", /^(publish|publication\.|translate$)/],
  ["Git", /^git\./],
  ["Team", /^team\./],
  ["Find", /^(find|replace|xpath|search)/],
  ["Go to", /^(region|problem|go|navigat|bookmark|link\.follow|reference\.open)/],
  ["View", /^(tagMode|panel|zoom|view|fold|source|grid|mode|theme|direction)/],
  ["Tables", /^table\./],
  ["Links, reuse and conditions", /^(link|key|reuse|id|map|reference|conditions)\.|^paste\.(link|reference)/],
  ["Review", /^review\./],
  ["Help and settings", /^(palette$|shortcuts$|preferences$|frameworks\.)/],
  ["Editing", /^(?!caret\.|select\.|delete\.)/],
  ["Caret and selection", /./],
];

const groupIndex = (id: string): number => GROUPS.findIndex(([, ids]) => ids.test(id));

function entries(wb: Workbench, { includesIdle = false } = {}): Entry[] {
  return availableCommands(wb, { includesIdle })
    .sort((a, b) => groupIndex(a.id) - groupIndex(b.id))
    .map((each) => ({ shortcuts: [], ...each, group: GROUPS[groupIndex(each.id)]![0] }));
}

const RECENT_COMMANDS = 6;

const stored = new Stored("tagwright.palette", 1);

/** The commands that were last chosen here come first. */
async function showPalette(wb: Workbench): Promise<Outcome | void> {
  const recent = stringsIn(stored.read().recent);
  const rank = (id: string): number => (recent.includes(id) ? recent.indexOf(id) : recent.length);
  const chosen = await showPicker(wb, {
    title: "Commands",
    placeholder: "Type what you want to do",
    items: entries(wb)
      .filter(({ id }) => id !== "palette")
      .sort((a, b) => rank(a.id) - rank(b.id))
      .map(({ id, label, run, group, shortcuts }) => ({
        id,
        label,
        run,
        detail: group,
        shortcut: shortcuts[0],
      })),
  });
  if (!chosen) return undefined;
  stored.update({ recent: [...new Set([chosen.id, ...recent])].slice(0, RECENT_COMMANDS) });
  return chosen.run(wb);
}

function showShortcuts(wb: Workbench): Promise<void> {
  return showDialog(wb, (close) => <ShortcutSheet close={close} />);
}

function ShortcutSheet({ close }: { readonly close: () => void }): ReactNode {
  const wb = useWorkbench();
  const [all] = useState(() =>
    entries(wb, { includesIdle: true }).filter(({ shortcuts }) => shortcuts.length > 0),
  );
  const [filter, setFilter] = useState("");
  const shown = all.filter(({ label, group, shortcuts }) =>
    [label, group, ...shortcuts.map(formatShortcut)]
      .join("\n")
      .toLowerCase()
      .includes(filter.trim().toLowerCase()),
  );
  return (
    <Dialog title="Keyboard shortcuts" size="large" actions={<DialogButtons close={close} />}>
      <div>
        <FilterField label="Filter by name or key" value={filter} onChange={setFilter} autoFocus />
      </div>
      <div className="wb-sheet" role="region" aria-label="Shortcuts" tabIndex={0}>
        <div>
          {[...new Set(shown.map(({ group }) => group))].map((group) => (
            <section key={group}>
              <h3>{group}</h3>
              <dl>
                {shown
                  .filter((entry) => entry.group === group)
                  .map(({ id, label, shortcuts }) => (
                    <div key={id}>
                      <dt>{label.replace(/…$/, "")}</dt>
                      <dd>
                        {shortcuts.map((shortcut) => (
                          <kbd key={shortcut} className="wb-shortcut" data-shortcut={shortcut} data-id={id}>
                            {formatShortcut(shortcut)}
                          </kbd>
                        ))}
                      </dd>
                    </div>
                  ))}
              </dl>
            </section>
          ))}
          {shown.length === 0 && "Nothing matches."}
        </div>
      </div>
    </Dialog>
  );
}

export const feature: WorkbenchFeature = {
  name: "The command palette",
  commands: [
    command("palette", "Find a command", showPalette, "F1"),
    command("shortcuts", "Keyboard shortcuts", showShortcuts, "Shift+F1"),
  ],
  slots: { "toolbar.search": () => <CommandButton id="palette" icon={Command} /> },
};
