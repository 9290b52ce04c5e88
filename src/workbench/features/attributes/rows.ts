import type { TagwrightDocument } from "../../../edit/index.ts";
import { byName, ranked } from "../../../features/completion/index.ts";
import type { AttributeChoice } from "../../../features/structure/index.ts";
import type { Cursor } from "../../../model/index.ts";
import { attributeValue, isQName } from "../../../xml/index.ts";
import type { Problem } from "../../services/index.ts";

export interface AttributeRow extends Partial<Omit<AttributeChoice, "name">> {
  readonly name: string;
  /** As written in the tag. */
  readonly value?: string | undefined;
  /** Why it is invalid. */
  readonly problem?: string | undefined;
  /** Whether it stands for a name that the writer typed. */
  readonly isNew?: boolean;
}

/** Those that are set, then the required, then the rest, each by name. `problems` are the element's own. */
export function attributeRows(
  doc: TagwrightDocument,
  element: Cursor,
  problems: readonly Pick<Problem, "attribute" | "message">[],
): AttributeRow[] {
  const choices = doc.structure.attributesOf(doc.nodeFor(element));
  const known = new Map(choices.map((choice) => [choice.name, choice]));
  const names = new Set([...element.tag.attributes.map(({ name }) => name), ...known.keys()]);
  const group = ({ value, required }: AttributeRow): number => (value !== undefined ? 0 : required ? 1 : 2);
  return Array.from(names, (name): AttributeRow => {
    const value = attributeValue(element.tag, name);
    const isMissing = value === undefined && known.get(name)?.required;
    const problem = problems.find(({ attribute }) => attribute === name)?.message;
    return {
      ...known.get(name),
      name,
      value,
      problem: problem ?? (isMissing ? "A value is required." : undefined),
    };
  }).sort((a, b) => group(a) - group(b) || byName(a, b));
}

/** The rows that answer a filter. Last comes one to add it as a name, if any name will do or nothing else answers. */
export function filterAttributeRows(
  rows: readonly AttributeRow[],
  filter: string,
  isFree: boolean,
): AttributeRow[] {
  const name = filter.trim();
  const matches = ranked(rows, filter);
  const isNew = isQName(name) && (isFree ? !rows.some((row) => row.name === name) : matches.length === 0);
  return isNew ? [...matches, { name, isNew }] : matches;
}

/** The values to offer: those that the grammar lists, or the document's ids for a reference to one. */
export function valuesFor(doc: TagwrightDocument, { idType, values = [] }: AttributeRow): readonly string[] {
  return idType === "IDREF" || idType === "IDREFS" ? doc.structure.ids() : values;
}

/** The values that complete what was typed. In a list of ids that is its last word. */
export function suggestValues({ idType }: AttributeRow, values: readonly string[], typed: string): string[] {
  const kept = idType === "IDREFS" ? typed.slice(0, typed.lastIndexOf(" ") + 1) : "";
  const named = values.map((name) => ({ name }));
  return ranked(named, typed.slice(kept.length)).map(({ name }) => kept + name);
}
