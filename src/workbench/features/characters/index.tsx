/** Special characters and entities, to look up and insert. */
import { type KeyboardEvent, type ReactNode, useMemo, useState } from "react";
import { byName, type Named, ranked } from "../../../features/completion/index.ts";
import type { Dtd } from "../../../xml/index.ts";
import {
  documentCommand,
  type DocumentProps,
  revealPanel,
  useWorkbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { forDocument } from "../../shell/index.ts";
import { FilterField, OptionList, useHighlight } from "../../ui/index.ts";

const PREDEFINED = { amp: "&", apos: "'", gt: ">", lt: "<", quot: '"' };

/** The document's own come first, since its DTD may declare a thousand characters. */
function entitiesOf({ entities }: Dtd): Named[] {
  const declared = [...entities.values()]
    .filter(({ name, notation }) => !notation && !Object.hasOwn(PREDEFINED, name))
    .sort((a, b) => Number(a.isExternalMarkup) - Number(b.isExternalMarkup) || byName(a, b))
    .map(({ name, value, systemId }) => ({ name, description: value ?? `From ${systemId}` }));
  return [...declared, ...Object.entries(PREDEFINED).map(([name, description]) => ({ name, description }))];
}

function Entities({ doc, view }: DocumentProps): ReactNode {
  const wb = useWorkbench();
  const [filter, setFilter] = useState("");
  const entities = useMemo(() => entitiesOf(doc.editor.context.dtd), [doc]);
  const shown = useMemo(() => ranked(entities, filter), [entities, filter]);
  const highlight = useHighlight(shown.length, -1);
  const highlighted = shown[highlight.index];

  const changeFilter = (text: string): void => {
    setFilter(text);
    highlight.set(text ? 0 : -1);
  };
  const insert = async ({ name }: Named): Promise<void> => {
    const refusal = await doc.run("entity.insert", { name });
    if (refusal) return wb.notify(refusal);
    changeFilter("");
    view.focus();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    highlight.steer(event);
    if (event.key === "Escape") return filter ? changeFilter("") : view.focus();
    if (event.key !== "Enter" || !highlighted) return;
    event.preventDefault();
    void insert(highlighted);
  };

  return (
    <div className="panel-view">
      <div className="panel-bar">
        <FilterField
          {...highlight.comboboxProps}
          label="Filter entities"
          value={filter}
          onChange={changeFilter}
          onKeyDown={onKeyDown}
        />
      </div>
      {shown.length === 0 && <p className="panel-note">No entity matches.</p>}
      <OptionList
        label="Declared entities"
        items={shown}
        highlight={highlight}
        optionProps={(entity) => ({ title: entity.description, onDoubleClick: () => insert(entity) })}
      >
        {({ name, description }) => (
          <>
            <span className="option-name">{name}</span>
            <span className="option-description">{description}</span>
          </>
        )}
      </OptionList>
      {highlighted && (
        <div className="panel-footer">
          <span>{highlighted.description}</span>
          <button type="button" className="wb-button" onClick={() => insert(highlighted)}>
            Insert
          </button>
        </div>
      )}
    </div>
  );
}

export const EntitiesPanel = forDocument(Entities, "Open a document to see its entities.");

export const feature: WorkbenchFeature = {
  name: "The Entities panel",
  commands: [
    documentCommand(
      "character.insert",
      "Insert special character…",
      async (wb, { doc }) => (await import("./characters.tsx")).pickCharacter(wb, doc),
      "Mod+Alt+Shift+U",
    ),
    documentCommand("entity.insert", "Insert entity…", (wb) => revealPanel(wb, "entities", { focus: true })),
  ],
  panels: [{ id: "entities", title: "Entities", pane: "elements", Body: EntitiesPanel }],
};
