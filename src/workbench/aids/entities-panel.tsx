import { type KeyboardEvent, type ReactNode, useMemo, useState } from "react";
import type { Dtd } from "../../xml/index.ts";
import { FilterField } from "../panels/filter-field.tsx";
import { type DocumentProps, forDocument } from "../panels/for-document.tsx";
import { OptionList, useHighlight } from "../panels/option-list.tsx";
import { byName, type Named, ranked } from "../panels/ranking.ts";
import { notify } from "../store.ts";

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
    if (refusal) return notify(refusal);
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
