import { type ReactNode, useState } from "react";
import type { TagwrightDocument } from "../../edit/index.ts";
import { profilingTargets } from "../../features/links/index.ts";
import { type Close, Dialog, DialogButtons, showDialog, useAttempt } from "../controls/index.ts";
import { Message } from "../controls/message.tsx";
import { knownValues } from "./known-values.ts";
import { type ValueRow, ValueRows } from "./value-rows.tsx";

export async function editProfiling(doc: TagwrightDocument): Promise<string | undefined> {
  const known = await knownValues(doc);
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
  await showDialog((close) => <ProfilingDialog {...{ doc, subject, rows, close }} />);
  return undefined;
}

interface Props {
  readonly doc: TagwrightDocument;
  readonly subject: string;
  readonly rows: readonly ValueRow[];
  readonly close: Close<void>;
}

function ProfilingDialog({ doc, subject, rows, close }: Props): ReactNode {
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
      {error && (
        <p role="alert">
          <Message text={error} />
        </p>
      )}
    </Dialog>
  );
}
