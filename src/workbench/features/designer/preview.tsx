/** The filled template beside its layout, with a form for its parameters and a list of what is wrong. */
import { Download, PanelRightClose, PanelRightOpen } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { toOffset } from "../../../model/index.ts";
import type { FillJob } from "../../../publish/index.ts";
import type { Parameter } from "../../../template/index.ts";
import {
  download,
  type OpenDocument,
  pathOfUrl,
  revealPanel,
  useRevision,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import {
  CheckField,
  IconButton,
  MenuButton,
  Message,
  SelectField,
  SeverityIcon,
  TextField,
} from "../../ui/index.ts";
import { designOf, useDesign } from "./design.ts";
import { stepOverChips } from "./insert.ts";
import { PageFrame } from "./page-frame.tsx";

const FORMATS: Readonly<Record<FillJob["to"], string>> = {
  pdf: "PDF",
  html: "HTML",
  docx: "Word",
  xlsx: "Excel",
  text: "Text",
};

async function downloadFilled(
  wb: Workbench,
  { doc }: OpenDocument,
  to: FillJob["to"],
): Promise<string | undefined> {
  const storage = await wb.project.storage;
  if (!storage.runJob) return "Making a file needs the `tagwright` command.";
  wb.notify(`Filling the template to ${FORMATS[to]}…`);
  const job = {
    path: pathOfUrl(doc.url)!,
    text: doc.toXml(),
    to,
    params: designOf(doc).store.getState().params,
  };
  let message: string | undefined;
  await storage.runJob(
    job,
    ({ file }) => {
      if (!file) return;
      download(
        file.name,
        Uint8Array.from(atob(file.base64), (byte) => byte.charCodeAt(0)),
      );
      message = `Made \`${file.name}\`.`;
    },
    new AbortController().signal,
  );
  return message;
}

interface ParameterProps {
  readonly parameter: Parameter;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

function ParameterField({ parameter: { label, type, options }, value, onChange }: ParameterProps): ReactNode {
  if (options.length > 0) {
    const labels = Object.fromEntries([
      ...(value ? [] : [["", "Choose…"]]),
      ...options.map((each) => [each.value, each.label]),
    ]);
    return <SelectField label={label} value={value} options={labels} onChange={onChange} />;
  }
  if (type === "boolean")
    return (
      <CheckField
        label={label}
        value={/^(true|yes|1)$/i.test(value)}
        onChange={(isOn) => onChange(String(isOn))}
      />
    );
  return (
    <TextField label={label} type={type === "date" ? "date" : "text"} value={value} onChange={onChange} />
  );
}

export function Preview({ open }: { readonly open: OpenDocument }): ReactNode {
  const wb = useWorkbench();
  const { doc, view } = open;
  const design = designOf(doc);
  const { html, isCut, flags, lack, parameters, params } = useDesign(doc);
  const [isShown, setShown] = useState(true);
  const revision = useRevision();
  useEffect(() => {
    design.forget();
    wb.setPreferences({
      frontPanels: { ...wb.state.preferences.frontPanels, outline: "data", attributes: "field" },
    });
  }, [wb, design]);
  useEffect(() => stepOverChips(doc), [doc]);
  useEffect(() => design.refresh(wb), [wb, design, revision, params]);

  function goTo(index: number | undefined): void {
    const element = design.elements[index ?? -1];
    if (!element) return;
    doc.select(toOffset(element.pos), toOffset(element.end));
    view.revealCaret();
    revealPanel(wb, "field");
  }

  const toggle = (
    <IconButton
      icon={isShown ? PanelRightClose : PanelRightOpen}
      label={isShown ? "Hide the preview" : "Show the preview"}
      onPress={() => setShown(!isShown)}
    />
  );
  if (!isShown)
    return (
      <aside className="designer-preview" aria-label="Preview" data-closed>
        {toggle}
      </aside>
    );
  const downloads = Object.entries(FORMATS).map(([to, label]) => ({
    label,
    run: () => downloadFilled(wb, open, to as FillJob["to"]),
  }));
  return (
    <aside
      className="designer-preview"
      aria-label="Preview"
      data-region
      data-stale={flags.some(({ isError }) => isError) || undefined}
    >
      <header>
        <b>Preview</b>
        <small>{isCut && "The first records only"}</small>
        <MenuButton label="Download" icon={Download} groups={() => [downloads]} />
        {toggle}
      </header>
      {parameters.length > 0 && (
        <form aria-label="Parameters" onSubmit={(event) => event.preventDefault()}>
          {parameters.map((each) => (
            <ParameterField
              key={each.name}
              parameter={each}
              value={params[each.name] ?? each.default ?? ""}
              onChange={(value) => design.store.setState({ params: { ...params, [each.name]: value } })}
            />
          ))}
        </form>
      )}
      {lack ? (
        <p className="panel-note">
          <Message text={lack} />
        </p>
      ) : (
        <PageFrame html={html} />
      )}
      <ul aria-label="Problems of the template" aria-live="polite" hidden={flags.length === 0}>
        {flags.map(({ message, isError, element }, index) => (
          <li key={index}>
            <button onClick={() => goTo(element)}>
              <SeverityIcon severity={isError ? "error" : "warning"} />
              <span>
                <Message text={message} />
              </span>
            </button>
          </li>
        ))}
      </ul>
    </aside>
  );
}
