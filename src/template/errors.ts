import { LimitError } from "../base/index.ts";
import { Fault, NODE_TYPE, XPathError, type XPathNode } from "../query/index.ts";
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
export function refuse(reason: string): never {
  throw new Fault("", reason);
}

/** Gives a fault of an expression or a value its place. Any other error stays as it is. */
export function placed(error: unknown, place: Place, record?: XPathNode): unknown {
  const isOurs = error instanceof Fault || error instanceof XPathError || error instanceof LimitError;
  if (!isOurs) return error;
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
