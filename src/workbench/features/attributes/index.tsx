/** The attributes of the current element, in a panel and in a popup at the caret. */
import { X } from "lucide-react";
import { type KeyboardEvent, memo, type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import { byName, ranked, takesAnyName } from "../../../features/completion/index.ts";
import type { AttributeChoice } from "../../../features/structure/index.ts";
import type { AuthorNode, Cursor } from "../../../model/index.ts";
import { attributeValue, isQName } from "../../../xml/index.ts";
import {
  type DocumentProps,
  editingCommand,
  hasXml,
  type Problem,
  problemsOf,
  usePendingValue,
  useProblems,
  useWorkbench,
  useWorkbenchState,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { AncestorPicker, CaretPopup, forDocument, usePickedAncestor } from "../../shell/index.ts";
import { FilterField, Message, OptionList, useHighlight } from "../../ui/index.ts";
import "./attributes.css";

export interface AttributeRow extends Partial<Omit<AttributeChoice, "name">> {
  readonly name: string;
  /** As written in the tag. */
  readonly value?: string | undefined;
  /** Why it is invalid. */
  readonly problem?: string | undefined;
  /** Whether it stands for a name that the writer typed. */
  readonly isNew?: boolean;
}

/** Those that are set, then the required, then the rest, each by name. `problems` are the element's own. */
function attributeRows(
  doc: TagwrightDocument,
  element: Cursor,
  problems: readonly Pick<Problem, "attribute" | "message">[],
): AttributeRow[] {
  const choices = doc.structure.attributesOf(doc.nodeFor(element));
  const known = new Map(choices.map((choice) => [choice.name, choice]));
  const names = new Set([...element.tag.attributes.map(({ name }) => name), ...known.keys()]);
  const group = ({ value, required }: AttributeRow): number => (value !== undefined ? 0 : required ? 1 : 2);
  return Array.from(names, (name): AttributeRow => {
    const value = attributeValue(element.tag, name);
    const isMissing = value === undefined && known.get(name)?.required;
    const problem = problems.find(({ attribute }) => attribute === name)?.message;
    return {
      ...known.get(name),
      name,
      value,
      problem: problem ?? (isMissing ? "A value is required." : undefined),
    };
  }).sort((a, b) => group(a) - group(b) || byName(a, b));
}

/** The rows that answer a filter. Last comes one to add it as a name, if any name will do or nothing else answers. */
function filterAttributeRows(rows: readonly AttributeRow[], filter: string, isFree: boolean): AttributeRow[] {
  const name = filter.trim();
  const matches = ranked(rows, filter);
  const isNew = isQName(name) && (isFree ? !rows.some((row) => row.name === name) : matches.length === 0);
  return isNew ? [...matches, { name, isNew }] : matches;
}

/** The values to offer: those that the grammar lists, or the document's ids for a reference to one. */
function valuesFor(doc: TagwrightDocument, { idType, values = [] }: AttributeRow): readonly string[] {
  return idType === "IDREF" || idType === "IDREFS" ? doc.structure.ids() : values;
}

/** The values that complete what was typed. In a list of ids that is its last word. */
function suggestValues({ idType }: AttributeRow, values: readonly string[], typed: string): string[] {
  const kept = idType === "IDREFS" ? typed.slice(0, typed.lastIndexOf(" ") + 1) : "";
  const named = values.map((name) => ({ name }));
  return ranked(named, typed.slice(kept.length)).map(({ name }) => kept + name);
}

interface ValueEditorProps {
  readonly row: AttributeRow;
  readonly values: readonly string[];
  readonly onCommit: (value: string) => Outcome;
  readonly onEnd: (how: "committed" | "cancelled" | "left") => void;
}

/** The field for one attribute's value, with the values to choose from under it. */
function ValueEditor({ row, values, onCommit, onEnd }: ValueEditorProps): ReactNode {
  const wb = useWorkbench();
  const [typed, setTyped] = useState<string>();
  const [refusal, setRefusal] = useState<string>();
  const editor = useRef<HTMLDivElement>(null);
  const hasEnded = useRef(false);
  const text = typed ?? row.value ?? "";
  const suggestions = typed === undefined ? values : suggestValues(row, values, typed);
  const first = values.indexOf(row.value ?? row.defaultValue ?? "");
  const highlight = useHighlight(suggestions.length, first);
  const shown = suggestions[highlight.index] ?? text;
  // An optional attribute that was absent, and is still blank, stays absent.
  const isBlank = shown === "" && row.value === undefined && !row.required && !row.isNew;
  const isUntouched = typed === undefined && highlight.index === first;
  const pending = isUntouched || isBlank ? undefined : shown;
  useEffect(() => void editor.current?.scrollIntoView({ block: "nearest" }), [refusal]);

  const end: typeof onEnd = (how) => {
    hasEnded.current = true;
    onEnd(how);
  };
  const commit = (value: string | undefined): Outcome => {
    if (hasEnded.current) return undefined;
    const outcome = value === undefined ? undefined : onCommit(value);
    if (outcome) setRefusal(outcome);
    else end("committed");
    return outcome;
  };
  usePendingValue(() => commit(pending));
  const onKeyDown = (event: KeyboardEvent): void => {
    highlight.steer(event);
    if (event.nativeEvent.isComposing || (event.key !== "Enter" && event.key !== "Escape")) return;
    event.preventDefault();
    if (event.key === "Enter") commit(pending);
    else end("cancelled");
  };
  const onBlur = (): void => {
    // Going to another window, perhaps to copy the value, does not end the editing.
    if (hasEnded.current || !document.hasFocus()) return;
    if (typed !== undefined && pending !== undefined) wb.notify(onCommit(pending));
    end("left");
  };

  return (
    <div ref={editor} className="value-editor">
      <input
        {...(values.length > 0 && highlight.comboboxProps)}
        aria-label={`Value of ${row.name}`}
        aria-invalid={refusal !== undefined}
        placeholder={row.defaultValue}
        autoFocus
        autoComplete="off"
        spellCheck={false}
        value={text}
        onFocus={(event) => event.target.select()}
        onChange={(event) => {
          setTyped(event.target.value);
          setRefusal(undefined);
          highlight.set(row.isEnumeration ? 0 : -1);
        }}
        onKeyDown={onKeyDown}
        onBlur={onBlur}
      />
      {refusal && (
        <p role="alert" className="value-refusal">
          <Message text={refusal} />
        </p>
      )}
      {suggestions.length > 0 && (
        <OptionList
          label={`Values for ${row.name}`}
          items={suggestions}
          highlight={highlight}
          optionProps={(value) => ({ onClick: () => commit(value) })}
        >
          {(value) => <span className="option-value">{value}</span>}
        </OptionList>
      )}
    </div>
  );
}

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
    editingCommand("attributes", "Edit attributes", (wb) => wb.openPopup("attributes"), "Alt+Enter"),
  ],
  panels: [
    { id: "attributes", title: "Attributes", pane: "attributes", isOffered: hasXml, Body: AttributesPanel },
  ],
  slots: { overlay: forDocument(AttributePopup) },
};
