/**
 * Working together, with no transport in it. One authority for each document puts edits in order, checks them
 * and appends them to a log. Its clients apply their own edits at once, and rebase what is not yet confirmed.
 * Begin with `protocol.ts`.
 */
export { Authority, type Member } from "./authority.ts";
export { checkAttribution } from "./authorship.ts";
export { type Claim, type Claims, claimsIn, Withdrawn } from "./claims.ts";
export { Client, type Link, type Status } from "./client.ts";
export { Connection, SIGNED_OUT } from "./connection.ts";
export { type DocumentLog, MemoryLog, type Snapshot } from "./log.ts";
export { CLIENT_MESSAGE_TYPES, isClientMessage } from "./messages.ts";
export {
  type Attendee,
  type Caret,
  type ClientMessage,
  CLOSED_FOR_GOOD,
  GATHER,
  type Commit,
  type Person,
  type ProjectMessage,
  PROTOCOL_VERSION,
  type Role,
  ROLES,
  type ServerMessage,
  SYNC_ROUTE,
  TYPING_MS,
} from "./protocol.ts";
export type { Refusal, StoredEdits } from "./unconfirmed.ts";
