import { type ReactNode, useState } from "react";
import { formatShortcut } from "../commands.ts";
import { Dialog, DialogButtons, showDialog } from "../controls/index.ts";
import { FilterField } from "../panels/filter-field.tsx";
import { entries } from "./entries.ts";
import "./shortcut-sheet.css";

export function showShortcuts(): Promise<void> {
  return showDialog((close) => <ShortcutSheet close={close} />);
}

function ShortcutSheet({ close }: { readonly close: () => void }): ReactNode {
  const [all] = useState(() =>
    entries({ includesIdle: true }).filter(({ shortcuts }) => shortcuts.length > 0),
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
