import "./conditions.css";

import { type ReactNode, useState } from "react";
import type { TagwrightDocument } from "../../editing/index.ts";
import type { Cursor } from "../../model/index.ts";
import type { ProfilingSyntax } from "../../references/index.ts";
import { type Close, Dialog, DialogButtons, showDialog, useAttempt } from "../controls/index.ts";
import { Message } from "../controls/message.tsx";
import { publicationOf } from "../linking/context.ts";
import { references } from "../linking/project.ts";
import { filterUrls, profilingSettings } from "./sets.ts";

interface Row {
  readonly attribute: string;
  readonly written: string;
  readonly offered: readonly string[];
}

export async function editProfiling(doc: TagwrightDocument): Promise<string | undefined> {
  const publication = await publicationOf(doc);
  const { values } = await references.profiling(
    publication,
    await filterUrls(publication.vocabulary),
    await profilingSettings(),
  );
  const syntax = publication.vocabulary.profiling;
  const namesOf = (node: Cursor): string[] =>
    doc.editor.proposals.attributesOf(node).map(({ name }) => name.name);
  // Some elements, such as titles, take their conditions from what they are in.
  const current = doc.structure.current().cursor;
  const holder =
    current.closest(
      (node) => node.kind === "element" && namesOf(node).some((name) => syntax.attributes.includes(name)),
    ) ?? current;
  const element = doc.editor.nodes.nodeFor(holder);
  if (holder !== current) doc.structure.select(element);
  const allowed = new Set(doc.structure.attributesOf(element).map(({ name }) => name));
  const rows = [...values]
    .filter(([attribute]) => allowed.has(attribute) || !doc.editor.context.grammar)
    .map(([attribute, offered]) => ({
      attribute,
      offered,
      written: element.cursor.attribute(attribute) ?? "",
    }))
    .sort((a, b) => Number(a.offered.length === 0) - Number(b.offered.length === 0));
  const { name } = element.cursor.tag;
  if (rows.length === 0) return `\`${name}\` takes no profiling attributes.`;
  await showDialog((close) => <ProfilingDialog {...{ doc, name, rows, syntax, close }} />);
  return undefined;
}

interface Props {
  readonly doc: TagwrightDocument;
  readonly name: string;
  readonly rows: readonly Row[];
  readonly syntax: ProfilingSyntax;
  readonly close: Close<void>;
}

function ProfilingDialog({ doc, name, rows, syntax, close }: Props): ReactNode {
  const [changed, setChanged] = useState<Readonly<Record<string, string>>>({});
  const { error, attempt } = useAttempt();
  const apply = async (): Promise<string | void> => {
    const values = Object.fromEntries(
      Object.entries(changed).map(([attribute, text]) => [attribute, [text.trim()]]),
    );
    return (await doc.run("profiling.set", { values })) ?? close();
  };
  return (
    <Dialog
      title={`Conditions of this ${name}`}
      size="medium"
      onSubmit={() => attempt(apply)}
      actions={<DialogButtons submit="Apply" close={close} />}
    >
      <div className="profiling-rows">
        {rows.map(({ attribute, written, offered }, index) => {
          const text = changed[attribute] ?? written;
          const set = (value: string): void => setChanged({ ...changed, [attribute]: value });
          const chosen = text.split(syntax.separator).flatMap((value) => value.trim() || []);
          const toggle = (value: string): void =>
            set(
              (chosen.includes(value) ? chosen.filter((each) => each !== value) : [...chosen, value]).join(
                syntax.separator,
              ),
            );
          return (
            <div key={attribute} role="group" aria-label={`Values of ${attribute}`} className="wb-field">
              <label htmlFor={`profiling-${attribute}`}>{attribute}</label>
              <input
                id={`profiling-${attribute}`}
                value={text}
                autoFocus={index === 0}
                autoComplete="off"
                spellCheck={false}
                onChange={({ target }) => set(target.value)}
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
      {error && (
        <p role="alert">
          <Message text={error} />
        </p>
      )}
    </Dialog>
  );
}
