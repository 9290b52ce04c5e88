import { type ReactNode, useMemo, useState } from "react";
import { fillTemplate, listTemplates, type Template } from "../../../framework/index.ts";
import { codecForText } from "../../../xml/index.ts";
import {
  createFile,
  extensionOf,
  fileUrl,
  openFile,
  pathIn,
  slugOf,
  stemRange,
  Stored,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import {
  askQuestions,
  type Close,
  Dialog,
  DialogButtons,
  showDialog,
  TextField,
  useAttempt,
  useAwaited,
} from "../../ui/index.ts";

const EMPTY: Template = { name: "Empty file", group: "Other", extension: ".txt", read: async () => "" };

const lastChoice = new Stored("tagwright.new-file", 1);
const labelOf = ({ group, name }: Template): string => `${group} ${name}`;

function usualTemplate(templates: readonly Template[]): Template {
  const last = lastChoice.read().template;
  return templates.find((each) => labelOf(each) === last) ?? templates[0] ?? EMPTY;
}

/** Narrows the choice of templates. */
interface TemplateKind {
  readonly name: string;
  accepts(extension: string, text: string): boolean;
}

async function ofKind(templates: readonly Template[], kind: TemplateKind): Promise<Template[]> {
  const texts = await Promise.all(templates.map((template) => template.read().catch(() => "")));
  return templates.filter(({ extension }, index) => kind.accepts(extension, texts[index]!));
}

/** Asks for a template and a name, and makes the file. Resolves to its path, and does not open it. */
export function askForNewFile(
  wb: Workbench,
  folder: string,
  kind?: TemplateKind,
): Promise<string | undefined> {
  // The dialog does not wait for them, or the next keys would go into the document.
  const listing = listTemplates(wb.project.load).then((found) =>
    kind ? ofKind(found, kind) : [...found, EMPTY],
  );
  return showDialog<string>(wb, (close) => (
    <NewFileDialog
      heading={`New ${kind?.name ?? "file"}`}
      listing={listing}
      initialFolder={folder}
      close={close}
    />
  ));
}

export async function newFile(wb: Workbench, folder: string): Promise<void> {
  const path = await askForNewFile(wb, folder);
  if (path !== undefined) await openNewFile(wb, path);
}

export async function openNewFile(wb: Workbench, path: string): Promise<void> {
  const content = (await openFile(wb, path))?.content;
  if (content?.kind !== "document") return;
  // Writing starts at the first place that the template left blank.
  const [blank] = content.doc.controller.findNodesByXPath("(//*[not(node())])[1]");
  if (blank) content.doc.select(blank.getEndOffset());
}

const reveal = (choice: HTMLElement | null): void => void choice?.scrollIntoView({ block: "nearest" });

interface NewFileProps {
  readonly heading: string;
  readonly listing: Promise<readonly Template[]>;
  readonly initialFolder: string;
  readonly close: Close<string>;
}

function NewFileDialog({ heading, listing, initialFolder, close }: NewFileProps): ReactNode {
  const wb = useWorkbench();
  const templates = useAwaited(useMemo(() => listing.catch(() => [EMPTY]), [listing])) ?? [];
  const [chosen, setChosen] = useState<Template>();
  const template = chosen ?? usualTemplate(templates);

  const [title, setTitle] = useState("");
  const [folder, setFolder] = useState(initialFolder);
  const [typedName, setTypedName] = useState<string>();
  const nameFor = ({ extension }: Template): string => typedName ?? (slugOf(title) || "untitled") + extension;
  const { error, isBusy, attempt, clearError } = useAttempt();

  async function create(): Promise<void> {
    const template = chosen ?? usualTemplate(await listing.catch(() => []));
    const named = pathIn("", `${folder}/${nameFor(template).trim()}`);
    const path = extensionOf(named) ? named : named + template.extension;
    const file = { url: fileUrl(path), title: title.trim(), stem: path.slice(...stemRange(path)) };
    const text = await fillTemplate(await template.read(), file, (...asked) => askQuestions(wb, ...asked));
    if (text === undefined) return;
    await createFile(wb, path, codecForText(text).encode(text));
    lastChoice.update({ template: labelOf(template) });
    close(path);
  }

  function choose(other: Template): void {
    if (typedName?.endsWith(template.extension))
      setTypedName(typedName.slice(0, -template.extension.length) + other.extension);
    setChosen(other);
  }

  return (
    <Dialog
      title={heading}
      size="medium"
      onSubmit={() => attempt(create)}
      actions={<DialogButtons submit="Create" isDisabled={isBusy} close={close} />}
    >
      <div className="wb-templates" role="radiogroup" aria-label="Template">
        {[...new Set(templates.map(({ group }) => group))].map((group) => (
          <div key={group}>
            <span aria-hidden>{group}</span>
            <div>
              {templates
                .filter((each) => each.group === group)
                .map((each) => (
                  <label key={each.name} ref={each === template ? reveal : undefined}>
                    <input
                      type="radio"
                      name="template"
                      aria-label={labelOf(each)}
                      checked={each === template}
                      onChange={() => choose(each)}
                    />
                    {each.name}
                  </label>
                ))}
            </div>
          </div>
        ))}
      </div>
      <TextField label="Title" value={title} onChange={setTitle} dir="auto" autoFocus />
      <div className="wb-field-row">
        <TextField label="Folder" value={folder} placeholder="The project's own" onChange={setFolder} />
        <TextField
          label="File name"
          value={nameFor(template)}
          error={error}
          onChange={(text) => {
            setTypedName(text);
            clearError();
          }}
        />
      </div>
    </Dialog>
  );
}
