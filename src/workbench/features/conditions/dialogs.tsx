/** The dialogs for an element's profiling attributes, and for the condition sets of `tagwright.json`. */
import { type ReactNode, useState } from "react";
import type { ConditionSet } from "../../../assembly/index.ts";
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import { profilingTargets } from "../../../features/links/index.ts";
import { parseSettings, SETTINGS_FILE } from "../../../framework/index.ts";
import { decodeText } from "../../../xml/index.ts";
import {
  chooseConditions,
  conditionSet,
  contextStore,
  createFile,
  filterUrls,
  holdsUnsavedWork,
  profilingSettings,
  publicationOf,
  reloadFile,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import {
  Alert,
  askChoice,
  type Close,
  Dialog,
  DialogButtons,
  PushButton,
  showDialog,
  TextField,
  useAttempt,
} from "../../ui/index.ts";
import { type KeptValues, withConditionSet, withoutConditionSet } from "./settings-text.ts";
import "./conditions.css";

export async function editSet(wb: Workbench, doc: TagwrightDocument, set?: ConditionSet): Promise<Outcome> {
  const known = await knownValues(wb, doc);
  if (known.length === 0)
    return `No profiling attributes are known. Name them under "profiling" in ${SETTINGS_FILE}.`;
  const { separator } = doc.references.vocabulary.profiling;
  await showDialog(wb, (close) => <SetDialog {...{ set, known, separator, close }} />);
  return undefined;
}

async function changeSettings(wb: Workbench, change: (text: string) => string): Promise<void> {
  const tab = wb.tabAt(SETTINGS_FILE);
  if (tab && holdsUnsavedWork(tab))
    throw new Error(`${SETTINGS_FILE} has unsaved edits. Save or close it first.`);
  const file = await wb.project.readIfPresent(SETTINGS_FILE);
  const old = file?.bytes ?? new Uint8Array();
  parseSettings(old);
  const { text, codec } = decodeText(old);
  const bytes = codec.encode(change(text));
  await (file ? wb.project.writeFile(SETTINGS_FILE, bytes, file.etag) : createFile(wb, SETTINGS_FILE, bytes));
  if (tab) await reloadFile(wb, tab);
}

function keptBy({ rules }: ConditionSet): KeptValues {
  const kept: Record<string, string[]> = {};
  for (const { attribute, value } of rules)
    (kept[attribute!] ??= []).push(...(value === undefined ? [] : [value]));
  return kept;
}

interface Props {
  readonly set: ConditionSet | undefined;
  readonly known: readonly [attribute: string, values: string[]][];
  readonly separator: string;
  readonly close: Close<void>;
}

function SetDialog({ set, known, separator, close }: Props): ReactNode {
  const wb = useWorkbench();
  const before = set ? keptBy(set) : {};
  const [name, setName] = useState(set?.name ?? "");
  const [changed, setChanged] = useState<Readonly<Record<string, string>>>({});
  const { error, isBusy, attempt } = useAttempt();

  async function save(): Promise<string | void> {
    const newName = name.trim();
    const kept = { ...before };
    for (const [attribute, text] of Object.entries(changed)) {
      kept[attribute] = valuesIn(text, separator);
      if (kept[attribute].length === 0) delete kept[attribute];
    }
    if (!newName) return "Give the set a name.";
    if (newName !== set?.name && (await conditionSet(wb, { name: newName })))
      return `There is a set called “${newName}” already.`;
    if (Object.keys(kept).length === 0) return "Choose at least one value to keep.";
    await changeSettings(wb, (text) => withConditionSet(text, newName, kept, set?.name));
    chooseConditions(wb, { conditions: await conditionSet(wb, { name: newName }) });
    close();
  }

  async function remove({ name: doomed }: ConditionSet): Promise<void> {
    const answer = await askChoice(wb, {
      title: `Delete the set ${doomed}?`,
      message: `It is taken out of \`${SETTINGS_FILE}\`. No document changes.`,
      choices: [{ id: "delete", label: "Delete", tone: "danger" }],
    });
    if (!answer) return;
    await changeSettings(wb, (text) => withoutConditionSet(text, doomed));
    const { conditions } = contextStore(wb).getState();
    if (conditions?.name === doomed && !conditions.url) chooseConditions(wb, { conditions: undefined });
    close();
  }

  const actions = (
    <>
      {set && <PushButton label="Delete the set" onClick={() => attempt(() => remove(set))} />}
      <DialogButtons submit="Save and apply" isDisabled={isBusy} close={close} />
    </>
  );
  return (
    <Dialog
      title={set ? "Edit the condition set" : "New condition set"}
      size="medium"
      onSubmit={() => attempt(save)}
      actions={actions}
    >
      <TextField label="Name" value={name} onChange={setName} autoFocus />
      <p>Choose the values to keep. Content that has only other values of that attribute is excluded.</p>
      <ValueRows
        rows={known.map(([attribute, offered]) => ({
          attribute,
          offered,
          text: changed[attribute] ?? before[attribute]?.join(separator) ?? "",
        }))}
        separator={separator}
        placeholder="Keep all"
        onChange={(attribute, text) => setChanged({ ...changed, [attribute]: text })}
      />
      <Alert text={error} />
    </Dialog>
  );
}

export async function editProfiling(wb: Workbench, doc: TagwrightDocument): Promise<string | undefined> {
  const known = await knownValues(wb, doc);
  const { elements, stretches } = profilingTargets(
    doc,
    known.map(([attribute]) => attribute),
  );
  const only = elements.length === 1 && stretches.length === 0 ? elements[0] : undefined;
  const { proposals, context } = doc.editor;
  const allowed = only && context.grammar && proposals.attributesOf(only).map(({ name }) => name.name);
  const rows = known
    .filter(([attribute]) => allowed?.includes(attribute) ?? true)
    .map(([attribute, offered]) => {
      const text = stretches.length === 0 ? elements[0]?.attribute(attribute) : undefined;
      const isShared = elements.every((element) => element.attribute(attribute) === text);
      return { attribute, offered, text: (isShared && text) || "" };
    });
  const subject = only ? `this ${only.tag.name}` : "the selection";
  if (rows.length === 0) return `No profiling attributes are known for ${subject}.`;
  await showDialog(wb, (close) => <ProfilingDialog {...{ doc, subject, rows, close }} />);
  return undefined;
}

interface ProfilingProps {
  readonly doc: TagwrightDocument;
  readonly subject: string;
  readonly rows: readonly ValueRow[];
  readonly close: Close<void>;
}

function ProfilingDialog({ doc, subject, rows, close }: ProfilingProps): ReactNode {
  const [changed, setChanged] = useState<Readonly<Record<string, string>>>({});
  const { error, attempt } = useAttempt();
  const apply = async (): Promise<string | void> => {
    const lists = Object.entries(changed).map(([attribute, text]) => [attribute, [text.trim()]]);
    if (lists.length === 0) return close();
    return (await doc.run("profiling.set", { values: Object.fromEntries(lists) })) ?? close();
  };
  return (
    <Dialog
      title={`Conditions of ${subject}`}
      size="medium"
      onSubmit={() => attempt(apply)}
      actions={<DialogButtons submit="Apply" close={close} />}
    >
      <ValueRows
        rows={rows.map((row) => ({ ...row, text: changed[row.attribute] ?? row.text }))}
        separator={doc.references.vocabulary.profiling.separator}
        autoFocus
        onChange={(attribute, text) => setChanged({ ...changed, [attribute]: text })}
      />
      <Alert text={error} />
    </Dialog>
  );
}

interface ValueRow {
  readonly attribute: string;
  /** The values as one text. */
  readonly text: string;
  readonly offered: readonly string[];
}

interface ValueRowsProps {
  readonly rows: readonly ValueRow[];
  readonly separator: string;
  readonly placeholder?: string;
  readonly autoFocus?: boolean;
  readonly onChange: (attribute: string, text: string) => void;
}

export const valuesIn = (text: string, separator: string): string[] =>
  text.split(separator).flatMap((value) => value.trim() || []);

/** A field for each profiling attribute, with a box to tick for each known value. */
function ValueRows({ rows, separator, placeholder, autoFocus, onChange }: ValueRowsProps): ReactNode {
  return (
    <div className="profiling-rows">
      {rows.map(({ attribute, text, offered }, index) => {
        const chosen = valuesIn(text, separator);
        const toggle = (value: string): void => {
          const values = chosen.includes(value)
            ? chosen.filter((each) => each !== value)
            : [...chosen, value];
          onChange(attribute, values.join(separator));
        };
        return (
          <div key={attribute} role="group" aria-label={`Values of ${attribute}`} className="wb-field">
            <label htmlFor={`profiling-${attribute}`}>{attribute}</label>
            <input
              id={`profiling-${attribute}`}
              value={text}
              placeholder={placeholder}
              autoFocus={autoFocus && index === 0}
              autoComplete="off"
              spellCheck={false}
              onChange={({ target }) => onChange(attribute, target.value)}
            />
            <div>
              {offered.map((value) => (
                <label key={value}>
                  <input type="checkbox" checked={chosen.includes(value)} onChange={() => toggle(value)} />
                  {value}
                </label>
              ))}
            </div>
          </div>
        );
      })}
    </div>
  );
}

/** For each profiling attribute, the values that the project names or the document uses. Those with some come first. */
async function knownValues(
  wb: Workbench,
  doc: TagwrightDocument,
): Promise<[attribute: string, values: string[]][]> {
  const publication = await publicationOf(wb, doc);
  const { vocabulary } = publication;
  const { values } = await wb.references.profiling(
    publication,
    await filterUrls(wb, vocabulary),
    await profilingSettings(wb),
  );
  const known = new Map([...values].map(([attribute, named]) => [attribute, new Set(named)]));
  for (const { tag } of (await publication.file(doc.url)).root.subtree()) {
    for (const { name, value } of tag.attributes) {
      const used = known.has(name)
        ? vocabulary.profiling.groups(value).find((group) => !group.name)
        : undefined;
      for (const each of used?.values ?? []) known.get(name)!.add(each);
    }
  }
  return [...known]
    .map(([attribute, set]): [string, string[]] => [attribute, [...set]])
    .sort(([, a], [, b]) => Number(a.length === 0) - Number(b.length === 0));
}
