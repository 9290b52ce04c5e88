import { type ReactNode, useState } from "react";
import type { MapMarkup, SourceElement } from "../../../assembly/index.ts";
import type { Outcome } from "../../../edit/index.ts";
import type { Side, Workbench } from "../../services/index.ts";
import {
  Alert,
  type Close,
  Dialog,
  DialogButtons,
  SelectField,
  showDialog,
  TextField,
  useAttempt,
} from "../../ui/index.ts";
import { changeAt } from "./edits.ts";

interface Field {
  readonly name: string;
  readonly label: string;
  readonly value?: string;
  readonly hint?: string;
  readonly choices?: readonly string[];
}

interface FormProps {
  readonly title: string;
  readonly submit: string;
  readonly fields: readonly Field[];
  /** Gets the fields that were changed. */
  readonly accept: (values: Readonly<Record<string, string>>) => Promise<Outcome>;
}

const showForm = (wb: Workbench, props: FormProps): Promise<void> =>
  showDialog(wb, (close) => <Form {...props} close={close} />);

function Form({ title, submit, fields, accept, close }: FormProps & { close: Close<void> }): ReactNode {
  const [values, setValues] = useState<Readonly<Record<string, string>>>({});
  const { error, isBusy, attempt } = useAttempt();
  return (
    <Dialog
      title={title}
      size={fields.length > 4 ? "medium" : "small"}
      onSubmit={() => attempt(async () => (await accept(values)) ?? close())}
      actions={<DialogButtons submit={submit} isDisabled={isBusy} close={close} />}
    >
      <div className="map-form" data-columns={fields.length > 4 || undefined}>
        {fields.map(({ name, choices, value: written = "", ...field }, index) => {
          const props = {
            ...field,
            value: values[name] ?? written,
            onChange: (text: string) => setValues({ ...values, [name]: text }),
          };
          if (!choices) return <TextField key={name} {...props} autoFocus={index === 0} />;
          const options = Object.fromEntries(
            ["", written, ...choices].map((choice) => [choice, choice || "(not set)"]),
          );
          return <SelectField key={name} {...props} options={options} />;
        })}
      </div>
      <Alert text={error} />
    </Dialog>
  );
}

export function editProperties(
  wb: Workbench,
  element: SourceElement,
  { properties }: MapMarkup,
): Promise<void> {
  const written = new Map(element.tag.attributes.map(({ name, value }) => [name, value]));
  return showForm(wb, {
    title: `Properties of this ${element.name}`,
    submit: "Apply",
    fields: properties.map((property) => ({ ...property, value: written.get(property.name) })),
    accept: (values) => changeAt(wb, element, (doc) => doc.run("map.setProperties", { values })),
  });
}

export function defineKey(wb: Workbench, at: SourceElement, where: Side): Promise<void> {
  return showForm(wb, {
    title: "Define a key",
    submit: "Define",
    fields: [
      { name: "name", label: "Key" },
      { name: "text", label: "Text", hint: "What a reference to the key reads as." },
      {
        name: "href",
        label: "Target",
        hint: "A path from the map's folder, or a web address. May be left empty.",
      },
    ],
    accept: (values) => changeAt(wb, at, (doc) => doc.run("map.defineKey", { ...values, where })),
  });
}
