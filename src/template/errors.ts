import { LimitError } from "../base/index.ts";
import {
  type Atom,
  Datum,
  DatumFault,
  Fault,
  NODE_TYPE,
  XPathError,
  type XPathNode,
} from "../query/index.ts";
import type { Place } from "../xml/index.ts";

/** A fault at a place in a template. `record` is the path of what was being filled in, if anything was. */
export class TemplateError extends Error {
  override readonly name = "TemplateError";
  readonly place: Place;

  constructor(
    reason: string,
    { url, line, column }: Place,
    readonly record?: string,
  ) {
    super(`${reason.replace(/\.$/, "")}.${record ? ` The record is ${record}.` : ""}`);
    this.place = { url, line, column };
  }
}

/** The data cannot be read. The message gives the cause and the place. */
export class DataError extends Error {
  override readonly name = "DataError";
}

/** A value does not suit its use. Whoever knows the place turns it into a `TemplateError`. */
export function refuse(reason: string, value?: Atom): never {
  throw value instanceof Datum && value.field ? new DatumFault(reason, value.field) : new Fault("", reason);
}

/** Gives a fault of an expression or a value its place. Any other error stays as it is. */
export function placed(error: unknown, place: Place, record?: XPathNode): unknown {
  const isOurs = error instanceof Fault || error instanceof XPathError || error instanceof LimitError;
  if (!isOurs) return error;
  const fault = error instanceof XPathError ? error.cause : error;
  if (fault instanceof DatumFault) {
    // In a sum or a filter, it is of another record than the one that is being filled in.
    const path = pathOf(fault.field);
    const isRecord = fault.field === record || path.endsWith("]");
    const reason = isRecord ? fault.message : `In ${fault.field.name}, ${fault.message}`;
    return new TemplateError(reason, place, isRecord ? path : path.replace(/\/[^/]*$/, ""));
  }
  const reason = error.message.replace(/^\p{Ll}(?=\p{Ll}* )/u, (letter) => letter.toUpperCase());
  return new TemplateError(reason, place, record && pathOf(record));
}

function pathOf(node: XPathNode): string {
  const { parent, name, nodeType } = node;
  if (!parent) return "";
  if (nodeType !== NODE_TYPE.element) return pathOf(parent) + (name && `/@${name}`);
  const alike = parent.children.filter((each) => each.name === name);
  return `${pathOf(parent)}/${name}${alike.length > 1 ? `[${alike.indexOf(node) + 1}]` : ""}`;
}

export const quoted = (text: string): string => `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
