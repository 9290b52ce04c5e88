/** The object tree that a `.framework` file is, and the patches that an extension applies to it. */
import { attributeOf } from "../../xml/index.ts";
import { childrenOf, type Place, type TreeElement, treeText } from "../../xml/index.ts";
import type { ReportProblem } from "../definition/definition.ts";
import { placeOf } from "./conventions.ts";

export type Value = string | undefined | Value[] | SerializedObject;

/** An object by its fields, or a map by its keys. A field that is absent, null or of another type reads as empty. */
export class SerializedObject {
  constructor(
    readonly type: string,
    readonly place: Place,
    readonly fields: Map<string, Value>,
  ) {}

  text(name: string): string | undefined {
    const value = this.fields.get(name);
    return typeof value === "string" ? value : undefined;
  }

  object(name: string): SerializedObject | undefined {
    const value = this.fields.get(name);
    return value instanceof SerializedObject ? value : undefined;
  }

  objects(name: string): SerializedObject[] {
    return this.list(name).filter((value) => value instanceof SerializedObject);
  }

  texts(name: string): string[] {
    return this.list(name).filter((value) => typeof value === "string" && value.trim() !== "") as string[];
  }

  list(name: string): Value[] {
    const value = this.fields.get(name);
    return Array.isArray(value) ? value : [];
  }
}

export function deserialize(element: TreeElement | undefined): Value {
  const type = element?.tag.localName ?? "null";
  if (!element || type === "null") return undefined;
  if (/^[A-Z][a-z]+$/.test(type)) return treeText(element);
  if (type === "list" || type.endsWith("-array")) return childrenOf(element).map(deserialize);
  const fields = childrenOf(element).map((child): [string, Value] => {
    const [first, second] = childrenOf(child);
    return child.tag.localName === "entry"
      ? [treeText(first), deserialize(second)]
      : [attributeOf(child, "name") ?? "", deserialize(first)];
  });
  return new SerializedObject(type, placeOf(element), new Map(fields));
}

const NAMING_FIELDS = ["id", "actionID", "label", "href", "name"];

/** A step of a patch's path is a field's name or, in a list, an entry's number or what it is called. */
function indexIn(list: readonly Value[], step: string): number {
  const key = step.replace(/^\[(.*)]$/, "$1");
  const isIt = (value: Value): boolean =>
    value instanceof SerializedObject
      ? NAMING_FIELDS.some((name) => value.text(name) === key)
      : value === key;
  const found = list.findIndex(isIt);
  return found < 0 && /^\d+$/.test(key) && Number(key) < list.length ? Number(key) : found;
}

/** Changes `target` in place. */
export function applyPatch(target: SerializedObject, patch: SerializedObject, report: ReportProblem): void {
  const path = patch.text("fieldPath") ?? "";
  const handling = patch.text("patchHandling") ?? "set";
  const value = patch.fields.get("value");
  const index = Number(patch.text("index") ?? -1);
  const steps = path.match(/\[[^\]]*]|[^/[]+/g) ?? [];
  const last = steps.pop() ?? "";
  let holder: Value = target;
  for (const step of steps) {
    if (holder instanceof SerializedObject && holder.fields.get(step) === undefined)
      holder.fields.set(step, new SerializedObject(step, patch.place, new Map()));
    holder = Array.isArray(holder)
      ? holder[indexIn(holder, step)]
      : (holder as SerializedObject)?.fields?.get(step);
  }

  if (handling === "set" && Array.isArray(holder) && indexIn(holder, last) >= 0) {
    holder[indexIn(holder, last)] = value;
  } else if (handling === "set" && holder instanceof SerializedObject) {
    holder.fields.set(last, value);
  } else if (/^(add|rem)/.test(handling) && holder instanceof SerializedObject) {
    const list = holder.list(last);
    const name =
      value instanceof SerializedObject
        ? NAMING_FIELDS.map((field) => value.text(field)).find(Boolean)
        : value;
    const named = typeof name === "string" ? indexIn(list, name) : -1;
    const removed = named < 0 ? index : named;
    holder.fields.set(
      last,
      handling.startsWith("add")
        ? list.toSpliced(index < 0 ? list.length : index, 0, value)
        : list.filter((_, at) => at !== removed),
    );
  } else {
    report("unsupported", patch.place, `The patch \`${handling}\` of \`${path}\` cannot be applied.`);
  }
}
