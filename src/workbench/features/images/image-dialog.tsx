import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import { imageAt, type ShownImage } from "../../../features/media/index.ts";
import { folderOf, nameOf, useWorkbench, type Workbench } from "../../services/index.ts";
import {
  Alert,
  type Close,
  Dialog,
  DialogButtons,
  messageOf,
  PushButton,
  showDialog,
  showPicker,
  TextField,
} from "../../ui/index.ts";
import { baseOf, hrefTo, isImageFile, isImagePath, saveImage } from "./paste.ts";
import "./images.css";

type Values = ShownImage["values"] & { readonly title?: string };

const BLANK: Values = { href: "", alt: "", width: "", height: "" };

export async function insertImage(
  wb: Workbench,
  doc: TagwrightDocument,
  isFigure: boolean,
): Promise<Outcome> {
  const start = isFigure ? { ...BLANK, title: "" } : BLANK;
  const refusal = doc.actions.get("image.insert")!.refusal!(doc, { ...start, href: "a.png" });
  if (refusal) return refusal;
  const title = isFigure ? "Insert figure" : "Insert image";
  await showDialog(wb, (close) => (
    <ImageDialog {...{ doc, title, start, close }} action="image.insert" submit="Insert" />
  ));
}

export async function editImage(wb: Workbench, doc: TagwrightDocument): Promise<Outcome> {
  const start = imageAt(doc.editor.draft())?.values;
  if (!start) return "Select an image first.";
  await showDialog(wb, (close) => (
    <ImageDialog {...{ doc, start, close }} title="Image properties" action="image.set" submit="Apply" />
  ));
}

async function pickFromProject(wb: Workbench): Promise<string | undefined> {
  const picked = await showPicker(wb, {
    title: "Find an image in the project",
    items: wb.project
      .listFiles()
      .then((paths) =>
        paths.filter(isImagePath).map((path) => ({ path, label: nameOf(path), detail: folderOf(path) })),
      ),
    preview: ({ path }) => <img className="image-thumbnail" src={wb.project.imageUrlOfFile(path)} alt="" />,
  });
  return picked?.path;
}

interface ImageDialogProps {
  readonly doc: TagwrightDocument;
  readonly title: string;
  readonly action: string;
  readonly submit: string;
  readonly start: Values;
  readonly close: Close<void>;
}

function ImageDialog({ doc, title, action, submit, start, close }: ImageDialogProps): ReactNode {
  const wb = useWorkbench();
  const [values, setValues] = useState(start);
  /** From the writer's computer. It is saved in the project only when the dialog is accepted. */
  const [upload, setUpload] = useState<File>();
  const [refusal, setRefusal] = useState<string>();
  const chooser = useRef<HTMLInputElement>(null);
  const uploadUrl = useMemo(() => upload && URL.createObjectURL(upload), [upload]);
  useEffect(() => () => void (uploadUrl && URL.revokeObjectURL(uploadUrl)), [uploadUrl]);

  const set = (name: keyof Values) => (value: string) => {
    if (name === "href") setUpload(undefined);
    setValues((old) => ({ ...old, [name]: value }));
  };
  function choose(file: File | undefined): void {
    setRefusal(file && !isImageFile(file) ? `${file.name} is not an image.` : undefined);
    if (!file || !isImageFile(file)) return;
    set("href")(file.name);
    setUpload(file);
  }
  async function accept(): Promise<void> {
    try {
      const outcome =
        doc.actions.get(action)!.refusal!(doc, { ...values }) ??
        (await doc.run(action, { ...values, href: upload ? await saveImage(wb, upload, doc) : values.href }));
      if (outcome) setRefusal(outcome);
      else close();
    } catch (error) {
      setRefusal(`The image could not be saved. ${messageOf(error)}`);
    }
  }

  const source = uploadUrl ?? (values.href && wb.project.imageUrl(values.href, baseOf(doc)));
  const isIncomplete = action === "image.insert" && !values.href;
  return (
    <Dialog
      title={title}
      size="medium"
      onSubmit={accept}
      actions={<DialogButtons submit={submit} isDisabled={isIncomplete} close={close} />}
    >
      <div className="image-source">
        <TextField label="File" autoFocus={!start.href} value={values.href} onChange={set("href")} />
        <PushButton
          label="From the project…"
          onClick={() => pickFromProject(wb).then((path) => path && set("href")(hrefTo(path, doc)))}
        />
        <PushButton label="From this computer…" onClick={() => chooser.current!.click()} />
        <input
          ref={chooser}
          type="file"
          accept="image/*"
          hidden
          onChange={({ target }) => choose(target.files?.[0])}
        />
      </div>
      <div className="image-details">
        <Preview key={source} source={source} onDrop={choose} />
        <div>
          {values.title !== undefined && (
            <TextField label="Title" value={values.title} onChange={set("title")} />
          )}
          <TextField
            label="Alternative text"
            hint="For a reader who cannot see the image."
            autoFocus={Boolean(start.href)}
            value={values.alt}
            onChange={set("alt")}
          />
          <div className="wb-field-row">
            <TextField
              label="Width"
              placeholder="320px or 8cm"
              value={values.width}
              onChange={set("width")}
            />
            <TextField
              label="Height"
              placeholder="In proportion"
              value={values.height}
              onChange={set("height")}
            />
          </div>
        </div>
      </div>
      <Alert text={refusal} className="wb-danger" />
    </Dialog>
  );
}

function Preview({
  source,
  onDrop,
}: {
  readonly source: string;
  onDrop(file: File | undefined): void;
}): ReactNode {
  const [note, setNote] = useState(source ? "" : "Choose an image, or drop one here.");
  const [isMissing, setMissing] = useState(false);
  return (
    <div
      className="picture-preview"
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => {
        event.preventDefault();
        onDrop(event.dataTransfer.files[0]);
      }}
    >
      {source && !isMissing && (
        <img
          src={source}
          alt=""
          onError={() => setMissing(true)}
          onLoad={({ currentTarget: image }) => setNote(`${image.naturalWidth} × ${image.naturalHeight}`)}
        />
      )}
      <small>{isMissing ? "No image of the project has this address." : note}</small>
    </div>
  );
}
