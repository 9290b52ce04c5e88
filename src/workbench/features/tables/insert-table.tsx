import { type ReactNode, useState } from "react";
import type { TagwrightDocument } from "../../../edit/index.ts";
import type { Workbench } from "../../services/index.ts";
import {
  Alert,
  CheckField,
  type Close,
  Dialog,
  DialogButtons,
  SelectField,
  showDialog,
  TextField,
} from "../../ui/index.ts";
import "./tables.css";

const PICKER = { rows: 8, columns: 12 };

interface Size {
  readonly rows: string;
  readonly columns: string;
}

const kindLabel = (kind: string): string =>
  kind.length <= 4 ? kind.toUpperCase() : kind[0]!.toUpperCase() + kind.slice(1);

export async function askAndInsertTable(wb: Workbench, doc: TagwrightDocument): Promise<undefined> {
  await showDialog(wb, (close) => <InsertTable doc={doc} close={close} />);
}

function InsertTable({
  doc,
  close,
}: {
  readonly doc: TagwrightDocument;
  readonly close: Close<void>;
}): ReactNode {
  const [kinds] = useState(() => {
    const action = doc.actions.get("table.insert")!;
    return Object.keys(doc.editor.context.rules.tables!.kinds).filter(
      (kind) => !action.refusal!(doc, { kind }),
    );
  });
  const [kind, setKind] = useState(kinds[0]);
  const [size, setSize] = useState<Size>({ rows: "3", columns: "3" });
  const [hasHeader, setHasHeader] = useState(true);
  const [title, setTitle] = useState("");
  const [refusal, setRefusal] = useState(kind ? undefined : "No table can go at the caret.");

  async function insert({ rows, columns }: Size): Promise<void> {
    // The picker counts the header among the rows, as it looks on the page.
    const body = Math.max(Number(rows) - Number(hasHeader), 1);
    const outcome = await doc.run("table.insert", {
      kind,
      rows: body,
      columns,
      header: hasHeader,
      title: title.trim() || undefined,
    });
    if (outcome) setRefusal(outcome);
    else close();
  }

  const count = (name: keyof Size, label: string): ReactNode => (
    <TextField
      label={label}
      type="number"
      min={1}
      required
      autoFocus={name === "columns"}
      value={size[name]}
      onFocus={({ target }) => target.select()}
      onChange={(value) => setSize({ ...size, [name]: value })}
    />
  );
  return (
    <Dialog
      title="Insert table"
      onSubmit={() => insert(size)}
      actions={<DialogButtons submit="Insert" isDisabled={!kind} close={close} />}
    >
      <SizePicker size={size} hasHeader={hasHeader} onPick={insert} />
      <div className="wb-field-row">
        {count("columns", "Columns")}
        {count("rows", "Rows")}
        {kind && (
          <SelectField
            label="Kind"
            value={kind}
            onChange={setKind}
            options={Object.fromEntries(kinds.map((each) => [each, kindLabel(each)]))}
          />
        )}
      </div>
      <TextField label="Title" placeholder="None" value={title} onChange={setTitle} />
      <CheckField label="The first row is a header" value={hasHeader} onChange={setHasHeader} />
      <Alert text={refusal} className="wb-danger" />
    </Dialog>
  );
}

interface SizePickerProps {
  readonly size: Size;
  readonly hasHeader: boolean;
  onPick(size: Size): void;
}

/** For the mouse. The fields below it do the same for the keyboard. */
function SizePicker({ size, hasHeader, onPick }: SizePickerProps): ReactNode {
  const [hovered, setHovered] = useState<Size>();
  const shown = hovered ?? size;
  const squares = Array.from({ length: PICKER.rows * PICKER.columns }, (_, index) => {
    const [row, column] = [Math.floor(index / PICKER.columns) + 1, (index % PICKER.columns) + 1];
    const own = { rows: String(row), columns: String(column) };
    const isInside = row <= Number(shown.rows) && column <= Number(shown.columns);
    return (
      <span
        key={index}
        data-size={`${column}x${row}`}
        data-part={isInside ? (hasHeader && row === 1 ? "head" : "body") : undefined}
        onMouseMove={() => setHovered(own)}
        onClick={() => onPick(own)}
      />
    );
  });
  return (
    <div className="size-picker" aria-hidden onMouseLeave={() => setHovered(undefined)}>
      <div style={{ gridTemplateColumns: `repeat(${PICKER.columns}, 1fr)` }}>{squares}</div>
      {shown.columns} × {shown.rows}
    </div>
  );
}
