/** Making, changing and deleting the condition sets of `tagwright.json`. */
import { type ReactNode, useState } from "react";
import type { ConditionSet } from "../../assembly/index.ts";
import type { Outcome, TagwrightDocument } from "../../edit/index.ts";
import { parseSettings, SETTINGS_FILE } from "../../framework/index.ts";
import { codecNamed } from "../../xml/index.ts";
import {
  askChoice,
  type Close,
  Dialog,
  DialogButtons,
  showDialog,
  showPicker,
  TextField,
  useAttempt,
} from "../controls/index.ts";
import { Message } from "../controls/message.tsx";
import { createFile } from "../files/operations.ts";
import { readFile, writeFile } from "../files/project.ts";
import { reloadFile } from "../files/tabs.ts";
import { chooseConditions, useReferenceContext } from "../linking/context.ts";
import { goTo } from "../linking/navigate.ts";
import { isMissing } from "../storage/storage.ts";
import { tabAt } from "../store.ts";
import { holdsUnsavedWork } from "../tab.ts";
import { knownValues } from "./known-values.ts";
import { conditionSet, conditionSets, itemForSet } from "./sets.ts";
import { type KeptValues, withConditionSet, withoutConditionSet } from "./settings-text.ts";
import { ValueRows, valuesIn } from "./value-rows.tsx";

/** A set that has a filter file is edited in that file. */
export async function pickSetToEdit(doc: TagwrightDocument): Promise<Outcome> {
  const items = conditionSets(doc.references.vocabulary).then((sets) => [
    ...sets.map(itemForSet),
    { label: "New condition set…", conditions: undefined },
  ]);
  const chosen = await showPicker({ title: "Edit a condition set", items });
  const url = chosen?.conditions?.url;
  return url ? goTo({ url }) : chosen && editSet(doc, chosen.conditions);
}

export async function editSet(doc: TagwrightDocument, set?: ConditionSet): Promise<Outcome> {
  const known = await knownValues(doc);
  if (known.length === 0)
    return `No profiling attributes are known. Name them under "profiling" in ${SETTINGS_FILE}.`;
  const { separator } = doc.references.vocabulary.profiling;
  await showDialog((close) => <SetDialog {...{ set, known, separator, close }} />);
  return undefined;
}

async function changeSettings(change: (text: string) => string): Promise<void> {
  const tab = tabAt(SETTINGS_FILE);
  if (tab && holdsUnsavedWork(tab))
    throw new Error(`${SETTINGS_FILE} has unsaved edits. Save or close it first.`);
  const file = await readFile(SETTINGS_FILE).catch((error) => {
    if (!isMissing(error)) throw error;
  });
  const old = file?.bytes ?? new Uint8Array();
  parseSettings(old);
  const encoding = old[0] === 0xff && old[1] === 0xfe ? "utf-16le" : "utf-8";
  const text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(old);
  const bytes = codecNamed(encoding, text.startsWith("\uFEFF")).encode(change(text.replace(/^\uFEFF/, "")));
  await (file ? writeFile(SETTINGS_FILE, bytes, file.etag) : createFile(SETTINGS_FILE, bytes));
  if (tab) await reloadFile(tab);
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
    if (newName !== set?.name && (await conditionSet({ name: newName })))
      return `There is a set called “${newName}” already.`;
    if (Object.keys(kept).length === 0) return "Choose at least one value to keep.";
    await changeSettings((text) => withConditionSet(text, newName, kept, set?.name));
    chooseConditions({ conditions: await conditionSet({ name: newName }) });
    close();
  }

  async function remove({ name: doomed }: ConditionSet): Promise<void> {
    const answer = await askChoice({
      title: `Delete the set ${doomed}?`,
      message: `It is taken out of \`${SETTINGS_FILE}\`. No document changes.`,
      choices: [{ id: "delete", label: "Delete", tone: "danger" }],
    });
    if (!answer) return;
    await changeSettings((text) => withoutConditionSet(text, doomed));
    const { conditions } = useReferenceContext.getState();
    if (conditions?.name === doomed && !conditions.url) chooseConditions({ conditions: undefined });
    close();
  }

  const actions = (
    <>
      {set && (
        <button type="button" className="wb-button" onClick={() => attempt(() => remove(set))}>
          Delete the set
        </button>
      )}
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
      {error && (
        <p role="alert">
          <Message text={error} />
        </p>
      )}
    </Dialog>
  );
}
