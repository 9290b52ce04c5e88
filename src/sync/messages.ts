/** Tells a client's message from any other JSON. The edits inside it are read, and refused, one by one. */
import type { ClientMessage } from "./protocol.ts";

/** A client with more sends the rest in its next submission. */
export const MOST_EDITS = 200;

type Fields = Readonly<Record<string, unknown>>;

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isText = (value: unknown): value is string => typeof value === "string";
const isObject = (value: unknown): value is Fields => typeof value === "object" && value !== null;
const isSelected = (value: unknown): boolean =>
  isObject(value) && isCount(value.anchor) && isCount(value.head);

const SHAPES: Readonly<Record<ClientMessage["type"], (message: Fields) => boolean>> = {
  join: ({ client, at }) =>
    isText(client) &&
    /^[\w-]{1,64}$/.test(client) &&
    (at === undefined || (isObject(at) && isText(at.epoch) && isCount(at.version))),
  leave: () => true,
  submit: ({ serial, version, edits, selected }) =>
    [serial, version].every(isCount) &&
    Array.isArray(edits) &&
    edits.length <= MOST_EDITS &&
    (selected === undefined || isSelected(selected)),
  merge: ({ serial, base, text }) => isCount(serial) && isText(base) && isText(text),
  caret: ({ version, selected }) => isCount(version) && isSelected(selected),
  ping: ({ id }) => isCount(id),
};

export const CLIENT_MESSAGE_TYPES = Object.keys(SHAPES) as readonly ClientMessage["type"][];

export function isClientMessage(value: unknown): value is ClientMessage {
  if (!isObject(value) || !isText(value.path) || !isText(value.type)) return false;
  return Object.hasOwn(SHAPES, value.type) && SHAPES[value.type as ClientMessage["type"]](value);
}
