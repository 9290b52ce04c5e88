/** The writer's code templates, which this browser keeps. */
import { type ReactNode, useState } from "react";
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import { type Completion, withTemplates } from "../../../features/completion/index.ts";
import {
  type DocumentProps,
  editingCommand,
  Stored,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import {
  type Close,
  Dialog,
  DialogButtons,
  type PickerItem,
  PushButton,
  showDialog,
  showPicker,
  TextArea,
  TextField,
} from "../../ui/index.ts";
import "./templates.css";

interface CodeTemplate {
  readonly name: string;
  readonly xml: string;
}

/** They suit any vocabulary, and show the variables in use. */
const STARTERS: readonly CodeTemplate[] = [
  { name: "today", xml: "${date(yyyy-MM-dd)}" },
  { name: "todo", xml: "<!-- TODO ${date(yyyy-MM-dd)}: ${caret} -->" },
  { name: "quotes", xml: "“${selection}${caret}”" },
];

const stored = new Stored("tagwright.templates", 1);

function loadTemplates(): readonly CodeTemplate[] {
  const { templates } = stored.read();
  if (!Array.isArray(templates)) return STARTERS;
  return templates.filter((each) => typeof each?.name === "string" && typeof each.xml === "string");
}

const applyTemplate = (doc: TagwrightDocument, { name, xml }: CodeTemplate): Promise<Outcome> =>
  doc.run("template.insert", { xml, title: name });

type Item = PickerItem & { readonly template?: CodeTemplate };

const itemOf = (template: CodeTemplate): Item => ({ label: template.name, detail: template.xml, template });

async function pickTemplate(wb: Workbench, { doc }: DocumentProps): Promise<Outcome | void> {
  const chosen = await showPicker<Item>(wb, {
    title: "Insert code template",
    items: [...loadTemplates().map(itemOf), { label: "Edit code templates…" }],
  });
  if (chosen) return chosen.template ? applyTemplate(doc, chosen.template) : editTemplates(wb);
}

async function editTemplates(wb: Workbench): Promise<void> {
  const chosen = await showPicker<Item>(wb, {
    title: "Edit code templates",
    placeholder: "Choose a template to edit",
    items: [...loadTemplates().map(itemOf), { label: "New code template…" }],
  });
  if (chosen) await edit(wb, chosen.template ?? { name: "", xml: "" });
}

/** Starts from the selection. */
const createTemplate = (wb: Workbench, { doc }: DocumentProps): Promise<void> =>
  edit(wb, { name: "", xml: doc.copy().xml ?? "" });

const edit = (wb: Workbench, template: CodeTemplate): Promise<void> =>
  showDialog(wb, (close) => <TemplateDialog template={template} close={close} />);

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

  const others = (): CodeTemplate[] => loadTemplates().filter((each) => each.name !== template.name);
  const isTaken = others().some((each) => each.name === name.trim());
  const finish = (...kept: CodeTemplate[]): void => {
    stored.update({ templates: [...kept, ...others()] });
    close();
  };
  const actions = (
    <>
      {template.name && <PushButton label="Delete" tone="danger" onClick={() => finish()} />}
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
      <TextArea label="XML" className="template-xml" rows={7} value={xml} onChange={setXml}>
        <small className="template-variables">
          {VARIABLES.map((variable) => (
            <code key={variable}>{`\${${variable}}`}</code>
          ))}
        </small>
      </TextArea>
    </Dialog>
  );
}

const templatesFor = (doc: TagwrightDocument): Completion[] =>
  loadTemplates().map((template) => ({
    kind: "template",
    name: template.name,
    description: `Code template: ${template.xml}`,
    apply: () => applyTemplate(doc, template),
  }));

export const feature: WorkbenchFeature = {
  name: "Code templates",
  commands: [
    editingCommand("template.insert", "Insert code template…", pickTemplate, "Mod+Shift+Space"),
    editingCommand("template.create", "New code template…", createTemplate),
    editingCommand("template.edit", "Edit code templates…", editTemplates),
  ],
  completions: (_, doc, source) => withTemplates(source, templatesFor(doc)),
};
