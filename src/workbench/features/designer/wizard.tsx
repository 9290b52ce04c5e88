/** Makes a new template in one of the classic layouts, and shows it filled while the choices are made. */
import { type ReactNode, useMemo, useState } from "react";
import { relativeUrl } from "../../../base/index.ts";
import {
  fieldsOf,
  isAmount,
  isField,
  kindOf,
  labelOf,
  type Layout,
  LAYOUTS,
  lineage,
  pathBetween,
  previewOf,
  type Role,
  type Shape,
  shapeOf,
  shapesIn,
  templateText,
} from "../../../template/index.ts";
import {
  createFile,
  displayUrl,
  fileUrl,
  folderOf,
  joinPath,
  openFile,
  pathIn,
  pathOfUrl,
  slugOf,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import {
  Alert,
  CheckField,
  type Close,
  Dialog,
  DialogButtons,
  messageOf,
  SelectField,
  showDialog,
  TextField,
  useAttempt,
  useAwaited,
} from "../../ui/index.ts";
import { sampleUrls } from "./data-panel.tsx";
import { readSample, type Sample } from "./design.ts";
import { PageFrame } from "./page-frame.tsx";

const ROLES: Readonly<Record<Role, string>> = {
  group: "Group by",
  row: "A row for each",
  column: "A column for each",
  cell: "In each cell",
};
const BLANK = { label: "Blank", description: "Drag the fields onto it yourself" };
const MOST_CHOSEN = 7;

/** Its own fields, and then those of the records around it. */
function fieldsFor(record: Shape): Shape[] {
  const outer = lineage(record)
    .slice(0, -1)
    .filter(({ repeats }) => repeats);
  return [...outer.flatMap(fieldsOf), ...(isField(record) ? [record] : []), ...fieldsOf(record)];
}

/** The fields with the fewest different values make the best groups and columns. */
function usualRoles(fields: readonly Shape[], { roles }: Layout): Record<Role, Shape> {
  const variety = ({ values }: Shape): number => (new Set(values).size > 1 ? new Set(values).size : Infinity);
  const keys = fields
    .filter((each) => kindOf(each) !== "number")
    .sort((a, b) => variety(a) - variety(b) || 0);
  const order = (["group", "column", "row"] as const).filter((role) => roles.includes(role));
  const keyFor = (role: (typeof order)[number]): Shape =>
    keys[order.indexOf(role)] ?? keys.at(-1) ?? fields[0]!;
  return {
    group: keyFor("group"),
    column: keyFor("column"),
    row: keyFor("row"),
    cell: fields.findLast(isAmount) ?? fields[0]!,
  };
}

interface ChoicesProps {
  readonly url: string;
  /** That in which the sample was written, if it does not show. */
  readonly locale: string | undefined;
  readonly sample: Sample | string | undefined;
  readonly close: Close<string>;
  /** The choice of the sample. */
  readonly children: ReactNode;
}

function Choices({ url, locale, sample, close, children }: ChoicesProps): ReactNode {
  const wb = useWorkbench();
  const [layoutId, setLayoutId] = useState("tabular");
  const [chosen, setChosen] = useState<
    { record?: Shape; fields?: readonly Shape[] } & Partial<Record<Role, Shape>>
  >({});
  const [typed, setTyped] = useState<{ title?: string; path?: string }>({});
  const { error, isBusy, attempt } = useAttempt();

  const { data, shape: top } = typeof sample === "object" ? sample : { data: undefined, shape: undefined };
  const lists = top ? shapesIn(top).filter((each) => each.repeats || each.parent === top) : [];
  const record =
    lists.find((each) => each === chosen.record) ??
    lists.findLast((each) => each.repeats && !isField(each)) ??
    lists[0];
  const own = record === chosen.record ? chosen : {};
  const offered = record ? fieldsFor(record) : [];
  const fields = own.fields ?? offered.slice(-MOST_CHOSEN);
  const layout: Layout | undefined =
    offered.length > 0 ? LAYOUTS[layoutId as keyof typeof LAYOUTS] : undefined;
  const roles = layout && { ...usualRoles(offered, layout), ...own };
  const dataPath = pathOfUrl(url) ?? "";
  const title = typed.title ?? labelOf({ name: dataPath.replace(/^.*\/|\.\w+$/g, "") });
  const path = typed.path ?? joinPath(folderOf(dataPath), `${slugOf(title) || "template"}.xhtml`);
  const href = relativeUrl(url || fileUrl(""), fileUrl(path));
  const text = templateText(
    title,
    { href, locale },
    layout,
    roles && record && { ...roles, title, record, fields },
  );
  const preview = useAwaited(
    useMemo(
      () => previewOf(fileUrl("new.xhtml"), text, wb.project.load, async () => ({ data })),
      [wb, text, data],
    ),
  );

  const choose = (changes: typeof chosen): void => setChosen({ ...own, record, ...changes });
  const namesOf = (shapes: readonly Shape[], from: Shape): Record<string, string> =>
    Object.fromEntries(shapes.map((each, index) => [index, pathBetween(from, each)]));

  async function create(): Promise<void> {
    const named = pathIn("", path.trim());
    await createFile(wb, named, new TextEncoder().encode(text));
    close(named);
  }

  return (
    <Dialog
      title="New template"
      size="large"
      onSubmit={() => attempt(create)}
      actions={<DialogButtons submit="Create" isDisabled={isBusy || !data} close={close} />}
    >
      <div className="designer-layouts" role="radiogroup" aria-label="Layout">
        {Object.entries({ ...LAYOUTS, blank: BLANK }).map(([id, { label, description }]) => (
          <label key={id} title={description}>
            <input type="radio" name="layout" checked={id === layoutId} onChange={() => setLayoutId(id)} />
            {label}
          </label>
        ))}
      </div>
      <div className="designer-wizard">
        <div className="designer-fields">
          {children}
          {top && record && layoutId !== "blank" && (
            <SelectField
              label="Records"
              value={String(lists.indexOf(record))}
              options={namesOf(lists, top)}
              onChange={(index) => setChosen({ record: lists[Number(index)] })}
            />
          )}
          {layout?.roles.map((role) => (
            <SelectField
              key={role}
              label={ROLES[role]}
              value={String(offered.indexOf(roles![role]))}
              options={namesOf(offered, record!)}
              onChange={(index) => choose({ [role]: offered[Number(index)] })}
            />
          ))}
          {layout?.hasFields && (
            <fieldset>
              <legend>Fields</legend>
              {offered.map((each, index) => (
                <CheckField
                  key={index}
                  label={pathBetween(record!, each)}
                  value={fields.includes(each)}
                  onChange={(isOn) =>
                    choose({
                      fields: offered.filter((other) => (other === each ? isOn : fields.includes(other))),
                    })
                  }
                />
              ))}
            </fieldset>
          )}
        </div>
        <PageFrame html={preview?.html} />
      </div>
      <Alert
        text={typeof sample === "string" ? sample : preview?.faults.find(({ isError }) => isError)?.message}
      />
      <div className="wb-field-row">
        <TextField label="Title" value={title} onChange={(title) => setTyped({ ...typed, title })} />
        <TextField
          label="File"
          value={path}
          error={error}
          onChange={(path) => setTyped({ ...typed, path })}
        />
      </div>
    </Dialog>
  );
}

function Wizard({
  urls,
  close,
}: {
  readonly urls: readonly string[];
  readonly close: Close<string>;
}): ReactNode {
  const wb = useWorkbench();
  const [url, setUrl] = useState(urls[0]!);
  const [typedLocale, setLocale] = useState<string>();
  const locale = typedLocale?.trim() || undefined;
  const sample = useAwaited(
    useMemo(
      () => readSample(wb, url, locale).then((data) => ({ data, shape: shapeOf(data) }), messageOf),
      [wb, url, locale],
    ),
  );
  return (
    <Choices url={url} locale={locale} sample={sample} close={close}>
      <SelectField
        label="Sample data"
        value={url}
        options={Object.fromEntries(urls.map((each) => [each, displayUrl(each)]))}
        onChange={setUrl}
      />
      {(typedLocale !== undefined || (typeof sample === "string" && sample.includes("t:data-locale"))) && (
        <TextField label="Locale of the data" value={typedLocale ?? ""} onChange={setLocale} />
      )}
    </Choices>
  );
}

/** `data` is the path of the sample to start with. */
export async function showWizard(wb: Workbench, data?: string): Promise<string | undefined> {
  const urls = [...new Set([...(data ? [fileUrl(data)] : []), ...(await sampleUrls(wb))])];
  if (urls.length === 0)
    return "A template needs a sample of its data. Put an XML, JSON, CSV or Excel file into the project.";
  const path = await showDialog<string>(wb, (close) => <Wizard urls={urls} close={close} />);
  if (path !== undefined) await openFile(wb, path);
  return undefined;
}
