import { type ReactNode, useId, useState } from "react";
import type { Outcome } from "../../edit/index.ts";
import {
  type Close,
  Dialog,
  DialogButtons,
  type PickerItem,
  showDialog,
  showPicker,
  TextField,
} from "../controls/index.ts";
import type { DocumentProps } from "../panels/for-document.tsx";
import { applyTemplate, type CodeTemplate, loadTemplates, storeTemplates } from "./templates.ts";

type Item = PickerItem & { readonly template?: CodeTemplate };

const itemOf = (template: CodeTemplate): Item => ({ label: template.name, detail: template.xml, template });

export async function pickTemplate({ doc }: DocumentProps): Promise<Outcome | void> {
  const chosen = await showPicker<Item>({
    title: "Insert code template",
    items: [...loadTemplates().map(itemOf), { label: "Edit code templates…" }],
  });
  if (chosen) return chosen.template ? applyTemplate(doc, chosen.template) : editTemplates();
}

export async function editTemplates(): Promise<void> {
  const chosen = await showPicker<Item>({
    title: "Edit code templates",
    placeholder: "Choose a template to edit",
    items: [...loadTemplates().map(itemOf), { label: "New code template…" }],
  });
  if (chosen) await edit(chosen.template ?? { name: "", xml: "" });
}

/** Starts from the selection. */
export const createTemplate = ({ doc }: DocumentProps): Promise<void> =>
  edit({ name: "", xml: doc.copy().xml ?? "" });

const edit = (template: CodeTemplate): Promise<void> =>
  showDialog((close) => <TemplateDialog template={template} close={close} />);

const VARIABLES = "caret selection date(yyyy-MM-dd) ask('Question') id uuid cfn".split(" ");

function TemplateDialog({
  template,
  close,
}: {
  readonly template: CodeTemplate;
  readonly close: Close<void>;
}): ReactNode {
  const [name, setName] = useState(template.name);
  const [xml, setXml] = useState(template.xml);
  const id = useId();
  const others = (): CodeTemplate[] => loadTemplates().filter((each) => each.name !== template.name);
  const isTaken = others().some((each) => each.name === name.trim());
  const finish = (...kept: CodeTemplate[]): void => {
    storeTemplates([...kept, ...others()]);
    close();
  };
  const actions = (
    <>
      {template.name && (
        <button type="button" className="wb-button wb-danger" onClick={() => finish()}>
          Delete
        </button>
      )}
      <DialogButtons submit="Save" isDisabled={!name.trim() || !xml || isTaken} close={close} />
    </>
  );
  return (
    <Dialog
      title="Code template"
      size="medium"
      actions={actions}
      onSubmit={() => finish({ name: name.trim(), xml })}
    >
      <TextField
        label="Name"
        hint="Content completion offers the template under this name."
        error={isTaken ? "Another template has this name." : undefined}
        value={name}
        onChange={setName}
        autoFocus
      />
      <div className="wb-field">
        <label htmlFor={id}>XML</label>
        <textarea
          id={id}
          className="template-xml"
          rows={7}
          spellCheck={false}
          value={xml}
          onChange={({ target }) => setXml(target.value)}
        />
        <small className="template-variables">
          {VARIABLES.map((variable) => (
            <code key={variable}>{`\${${variable}}`}</code>
          ))}
        </small>
      </div>
    </Dialog>
  );
}
