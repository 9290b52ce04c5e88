/** The attributes of the current element, in a panel and in a popup at the caret. */
import { X } from "lucide-react";
import { type KeyboardEvent, memo, type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import type { Outcome } from "../../../edit/index.ts";
import { takesAnyName } from "../../../features/completion/index.ts";
import type { AuthorNode } from "../../../model/index.ts";
import {
  documentCommand,
  type DocumentProps,
  problemsOf,
  useProblems,
  useWorkbench,
  useWorkbenchState,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { AncestorPicker, CaretPopup, forDocument, usePickedAncestor } from "../../shell/index.ts";
import { FilterField, Message, useHighlight } from "../../ui/index.ts";
import { type AttributeRow, attributeRows, filterAttributeRows, valuesFor } from "./rows.ts";
import { ValueEditor } from "./value-editor.tsx";
import "./attributes.css";

interface AttributeEditorProps extends DocumentProps {
  /** Given in a popover, which takes the focus and closes after one change or on Escape. */
  readonly onClose?: () => void;
}

/** The attributes of the current element or of one around it. */
function AttributeEditor({ doc, view, onClose }: AttributeEditorProps): ReactNode {
  const ancestor = usePickedAncestor(doc);
  const { element } = ancestor;
  const problems = problemsOf(useProblems(doc), element);
  const handle = doc.nodeFor(element);
  const verdict = problems.map(({ message }) => message).join();
  // Typing in the element changes none of these, so it costs the table nothing.
  // eslint-disable-next-line react-hooks/exhaustive-deps
  const rows = useMemo(() => attributeRows(doc, element, problems), [doc, handle, element.tag, verdict]);
  return (
    <div className="panel-view attributes">
      <AncestorPicker {...ancestor} />
      <AttributeTable doc={doc} view={view} element={handle} rows={rows} onClose={onClose} />
    </div>
  );
}

const AttributesPanel = forDocument(AttributeEditor, "Open a document to see its attributes.");

interface AttributeTableProps extends AttributeEditorProps {
  readonly element: AuthorNode;
  readonly rows: readonly AttributeRow[];
}

interface Editing {
  readonly element: AuthorNode;
  readonly name: string;
  readonly values: readonly string[];
}

const AttributeTable = memo(function AttributeTable(props: AttributeTableProps): ReactNode {
  const wb = useWorkbench();
  const { doc, view, element, rows, onClose } = props;
  const [filter, setFilter] = useState("");
  const [editing, setEditing] = useState<Editing>();
  if (editing && editing.element !== element) setEditing(undefined);
  const field = useRef<HTMLInputElement>(null);
  const shown = filterAttributeRows(rows, filter, takesAnyName(doc));
  const highlight = useHighlight(shown.length, onClose ? 0 : -1);
  const highlighted = shown[highlight.index];
  const highlightedId = highlight.rowId(highlight.index);
  useEffect(() => {
    document.getElementById(highlightedId)?.scrollIntoView({ block: "nearest" });
  }, [highlightedId]);

  const changeFilter = (text: string): void => {
    setFilter(text);
    highlight.set(text ? 0 : -1);
  };
  const edit = (row: AttributeRow): void =>
    setEditing({ element, name: row.name, values: valuesFor(doc, row) });
  const set = (name: string, value: string | null): Outcome => {
    let outcome: Outcome;
    view.withoutFocus(() => (outcome = doc.structure.setAttribute(element, name, value)));
    return outcome;
  };
  const finish = (): void => {
    changeFilter("");
    if (onClose) onClose();
    else field.current?.focus();
  };
  const remove = ({ name }: AttributeRow): void => {
    const refusal = set(name, null);
    if (refusal) wb.notify(refusal);
    else finish();
  };
  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>): void => {
    highlight.steer(event);
    const removes = event.key === "Delete" && event.currentTarget.selectionStart === filter.length;
    if (event.key === "Enter" && highlighted) edit(highlighted);
    else if (removes && highlighted?.value !== undefined) remove(highlighted);
    else if (event.key !== "Escape") return;
    else if (onClose) onClose();
    else if (filter) changeFilter("");
    else view.focus();
    event.preventDefault();
  };

  return (
    <>
      <FilterField
        {...highlight.comboboxProps}
        ref={field}
        aria-haspopup="grid"
        label="Find or add an attribute"
        placeholder="Filter"
        autoFocus={onClose !== undefined}
        value={filter}
        onChange={changeFilter}
        onKeyDown={onKeyDown}
      />
      <div
        id={highlight.listId}
        role="grid"
        aria-label="Names and values"
        className="attribute-grid"
        tabIndex={-1}
      >
        {shown.map((row, index) => (
          <div
            key={row.name}
            id={highlight.rowId(index)}
            role="row"
            aria-selected={index === highlight.index}
            className="attribute"
            data-state={stateOf(row)}
            data-invalid={row.problem ? "" : undefined}
            title={(row.problem ?? row.description)?.replaceAll("`", "")}
          >
            <span role="rowheader" className="attribute-name" onClick={() => edit(row)}>
              {row.name}
              {row.required && <abbr title="Required">*</abbr>}
            </span>
            <div role="gridcell" className="attribute-cell" aria-invalid={row.problem !== undefined}>
              {editing?.name === row.name ? (
                <ValueEditor
                  row={row}
                  values={editing.values}
                  onCommit={(value) => set(row.name, value)}
                  onEnd={(how) => {
                    setEditing(undefined);
                    if (how === "committed") finish();
                    else if (how === "cancelled") field.current?.focus();
                  }}
                />
              ) : (
                <ValueText row={row} onEdit={() => edit(row)} onRemove={() => remove(row)} />
              )}
            </div>
          </div>
        ))}
        {shown.length === 0 && !filter && <p className="panel-note">Type a name to add an attribute.</p>}
      </div>
      <Explanation row={shown.find(({ name }) => name === editing?.name) ?? highlighted} />
    </>
  );
});

function stateOf({ value, defaultValue, isNew }: AttributeRow): string {
  if (value !== undefined) return value ? "set" : "empty";
  return isNew ? "new" : defaultValue === undefined ? "available" : "default";
}

interface ValueTextProps {
  readonly row: AttributeRow;
  readonly onEdit: () => void;
  readonly onRemove: () => void;
}

/** The keyboard reaches both buttons through the filter field, so they are not tab stops. */
function ValueText({ row, onEdit, onRemove }: ValueTextProps): ReactNode {
  const { name, value, defaultValue, required, isNew } = row;
  const absence = isNew ? "Add this attribute" : required ? "required" : defaultValue;
  return (
    <>
      <button type="button" className="attribute-value" tabIndex={-1} title={value} onClick={onEdit}>
        {value === "" ? "empty" : (value ?? absence ?? <span className="attribute-prompt">Set</span>)}
      </button>
      {value !== undefined && (
        <button
          type="button"
          className="attribute-remove"
          tabIndex={-1}
          aria-label={`Remove ${name}`}
          title="Remove (Delete)"
          onClick={onRemove}
        >
          <X size={13} aria-hidden />
        </button>
      )}
    </>
  );
}

function Explanation({ row }: { readonly row: AttributeRow | undefined }): ReactNode {
  const text = row?.problem ?? row?.description;
  return (
    text && (
      <div className="panel-footer">
        <span>
          <Message text={text} />
        </span>
      </div>
    )
  );
}

function AttributePopup({ doc, view }: DocumentProps): ReactNode {
  const isOpen = useWorkbenchState(({ popup }) => popup === "attributes");
  return (
    isOpen && (
      <CaretPopup label="Edit attributes" view={view}>
        {(close) => <AttributeEditor doc={doc} view={view} onClose={close} />}
      </CaretPopup>
    )
  );
}

export const feature: WorkbenchFeature = {
  name: "The attribute editor",
  commands: [
    documentCommand("attributes", "Edit attributes", (wb) => wb.openPopup("attributes"), "Alt+Enter"),
  ],
  panels: [{ id: "attributes", title: "Attributes", pane: "attributes", Body: AttributesPanel }],
  slots: { overlay: forDocument(AttributePopup) },
};
