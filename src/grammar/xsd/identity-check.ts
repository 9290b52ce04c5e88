import { type NamespaceScope, type StartTag, XMLNS_NAMESPACE } from "../../xml/index.ts";
import { type Datatype, findDatatype } from "../datatypes/index.ts";
import { nameKey } from "../names.ts";
import type { AttributeUse, Preset, TypeDefinition } from "./components.ts";
import { type IdentityConstraint, type NameTest, passes, reaches } from "./identity.ts";
import { ANY_TYPE } from "./types.ts";

/** An element of the document, with what the schema makes of it. */
export interface TypedElement {
  readonly tag: StartTag;
  readonly scope: NamespaceScope;
  readonly at: number;
  readonly type: TypeDefinition;
  readonly nil: boolean;
  readonly preset: Preset | undefined;
}

interface FieldValue {
  /** Equal for equal values, however they are spelt. */
  readonly key: string;
  readonly text: string;
}

/** The values of a constraint's fields for one selected element. */
interface Row {
  readonly key: string;
  readonly shown: string;
  readonly element: TypedElement;
}

/** A constraint in force inside one element. */
interface Table {
  readonly constraint: IdentityConstraint;
  readonly depth: number;
  readonly rows: Row[];
}

/** For one field, the nodes found so far, by element or attribute. A nil element has no value. */
type Matches = Map<unknown, FieldValue | undefined>;

/** A selected element whose fields are being gathered. */
interface Selection {
  readonly table: Table;
  readonly depth: number;
  readonly fields: readonly Matches[];
}

/** The keys that a keyref can see. One that two children both offer maps to `false`: it names neither. */
type Keys = Map<string, boolean>;

interface Frame extends TypedElement {
  /** The fields that this element's text is the value of. */
  readonly awaitedBy: Matches[];
  keys?: Map<IdentityConstraint, Keys>;
}

const UNTYPED = findDatatype("", "string");

/** Checks `unique`, `key` and `keyref` in one pass over a document. */
export class IdentityCheck {
  private readonly open: Frame[] = [];
  private readonly tables: Table[] = [];
  private readonly selections: Selection[] = [];

  constructor(
    private readonly globalAttributes: ReadonlyMap<string, AttributeUse>,
    private readonly report: (message: string, at: number) => void,
  ) {}

  /** `constraints` are those that the element's declaration holds. */
  start(element: TypedElement, constraints: readonly IdentityConstraint[]): void {
    const frame: Frame = { ...element, awaitedBy: [] };
    const depth = this.open.push(frame) - 1;
    for (const constraint of constraints) this.tables.push({ constraint, depth, rows: [] });
    for (const table of this.tables) {
      const { selector, fields } = table.constraint;
      if (selector.some((path) => reaches(path, this.open, table.depth))) {
        this.selections.push({ table, depth, fields: fields.map(() => new Map()) });
      }
    }
    for (const selection of this.selections) {
      for (const [index, { paths }] of selection.table.constraint.fields.entries()) {
        const matches = selection.fields[index]!;
        for (const { attribute } of paths.filter((path) => reaches(path, this.open, selection.depth))) {
          if (attribute) this.matchAttributes(frame, attribute, matches);
          else frame.awaitedBy.push(matches);
        }
      }
    }
  }

  /** `text` is absent where the element has children. */
  end(text: string | undefined): void {
    const frame = this.open.pop()!;
    const depth = this.open.length;
    if (frame.awaitedBy.length > 0) {
      const value = this.elementValue(frame, text);
      for (const matches of frame.awaitedBy) matches.set(frame, value);
    }
    while (this.selections.at(-1)?.depth === depth) this.addRow(this.selections.pop()!, frame);

    const ending = this.tables.splice(this.tables.findLastIndex((table) => table.depth < depth) + 1);
    for (const table of ending) if (!table.constraint.referenced) this.checkUnique(table, frame);
    for (const table of ending) if (table.constraint.referenced) this.checkReferences(table, frame);
    this.passKeysUp(frame);
  }

  private matchAttributes({ tag, type, scope, at }: Frame, test: NameTest, matches: Matches): void {
    const { uses } = type.attributes;
    for (const [key, { name, type, preset }] of uses) {
      if (preset && passes(name, test))
        matches.set(`${at} ${key}`, fieldValue(type, preset.text, preset.scope));
    }
    for (const attribute of tag.attributes) {
      if (attribute.namespace === XMLNS_NAMESPACE || !passes(attribute, test)) continue;
      const key = nameKey(attribute);
      const use = uses.get(key) ?? this.globalAttributes.get(key);
      matches.set(`${at} ${key}`, fieldValue(use?.type ?? UNTYPED, attribute.value, scope));
    }
  }

  private elementValue(
    { tag, type, nil, preset, scope, at }: Frame,
    text: string | undefined,
  ): FieldValue | undefined {
    if (nil) return undefined;
    const datatype = type === ANY_TYPE ? UNTYPED : type.text;
    if (!datatype || text === undefined) {
      this.report(`\`${tag.name}\` cannot identify an element: it does not hold a simple value.`, at);
      return undefined;
    }
    return text === "" && preset
      ? fieldValue(datatype, preset.text, preset.scope)
      : fieldValue(datatype, text, scope);
  }

  private addRow({ table: { constraint, rows }, fields }: Selection, element: Frame): void {
    const values: FieldValue[] = [];
    for (const [index, matches] of fields.entries()) {
      const [value] = matches.values();
      if (matches.size === 1 && value) {
        values.push(value);
        continue;
      }
      if (matches.size > 1 || constraint.kind === "key") {
        const need = matches.size > 1 ? "may have only one" : "needs a value for";
        const { xpath } = constraint.fields[index]!;
        this.report(
          `\`${element.tag.name}\` ${need} \`${xpath}\`, as \`${constraint.name}\` requires.`,
          element.at,
        );
      }
      return;
    }
    const shown = values.map(({ text }) => `"${text}"`).join(", ");
    rows.push({ key: values.map(({ key }) => key).join("\0"), shown, element });
  }

  private checkUnique({ constraint, rows }: Table, frame: Frame): void {
    const seen = new Set<string>();
    const keys = keysOf(frame, constraint);
    // Rows arrive as their elements end; the one that starts later is the duplicate.
    for (const { key, shown, element } of rows.sort((a, b) => a.element.at - b.element.at)) {
      if (seen.has(key)) {
        this.report(
          `${shown} is already used. \`${constraint.name}\` requires it to be unique in \`${frame.tag.name}\`.`,
          element.at,
        );
      }
      seen.add(key);
      keys.set(key, true);
    }
  }

  private checkReferences({ constraint, rows }: Table, frame: Frame): void {
    const referenced = constraint.referenced!;
    const keys = keysOf(frame, referenced);
    for (const { key, shown, element } of rows) {
      if (keys.get(key)) continue;
      const fault = keys.has(key) ? "matches more than one" : "matches no";
      this.report(
        `\`${element.tag.name}\` refers to ${shown}, which ${fault} \`${referenced.name}\` in \`${frame.tag.name}\`.`,
        element.at,
      );
    }
  }

  private passKeysUp(frame: Frame): void {
    for (const [constraint, keys] of frame.keys ?? []) {
      if (!this.tables.some((table) => table.constraint.referenced === constraint)) continue;
      const above = keysOf(this.open.at(-1)!, constraint);
      for (const [key, usable] of keys) if (usable) above.set(key, !above.has(key));
    }
  }
}

function keysOf(frame: Frame, constraint: IdentityConstraint): Keys {
  frame.keys ??= new Map();
  if (!frame.keys.has(constraint)) frame.keys.set(constraint, new Map());
  return frame.keys.get(constraint)!;
}

/** A value that its type refuses is reported elsewhere, and here counts as it is spelt. */
function fieldValue(type: Datatype, text: string, scope: NamespaceScope): FieldValue {
  return { key: type.valueKey(text, scope) ?? `invalid:${text}`, text: text.trim() };
}
