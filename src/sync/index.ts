/**
 * Working together, with no transport in it. One authority for each document puts edits in order, checks them
 * and appends them to a log. Its clients apply their own edits at once, and rebase what is not yet confirmed.
 * Begin with `protocol.ts`.
 */
export type { DocumentLog, Snapshot } from "./log.ts";
export {
  type Attendee,
  type Caret,
  type ClientMessage,
  CLOSED_FOR_GOOD,
  type Commit,
  type DocumentMessage,
  type Person,
  type ProjectMessage,
  PROTOCOL_VERSION,
  type Role,
  ROLES,
  type ServerMessage,
  SYNC_ROUTE,
} from "./protocol.ts";
