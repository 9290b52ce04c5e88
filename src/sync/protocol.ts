/**
 * What a client and the server say to each other, as JSON. One connection carries any number of documents, each
 * named by its path from the project's root. A connection may end at any time, and any message may come twice.
 */
import type { EditData } from "../edit/index.ts";

export const PROTOCOL_VERSION = 1;

/** Where a team server takes WebSocket connections, from its root. */
export const SYNC_ROUTE = "api/sync";

/**
 * With this name in that route's query, others' commits and carets may wait for a moment while the client's own writer
 * types. Several messages then come as one array.
 */
export const GATHER = "gather";

/** After so long without a key, a writer counts as having stopped. */
export const TYPING_MS = 400;

export const ROLES = ["admin", "editor", "reviewer", "reader"] as const;
export type Role = (typeof ROLES)[number];

/** Someone who has signed in. The server says who that is, and never the client. */
export interface Person {
  readonly id: string;
  readonly name: string;
  readonly role: Role;
}

/** In positions. */
export interface Selected {
  readonly anchor: number;
  readonly head: number;
}

/** A whole document. Positions depend on which whitespace is layout, so the model goes along with the text. */
export interface DocumentState {
  readonly text: string;
  /** The edit that makes it of a document with no content. */
  readonly model: EditData;
}

/** What was left out of a submission: the edit with that index, or else all of it. */
export interface Refused {
  readonly reason: string;
  readonly index?: number;
}

/** What became of one submission, or of one merge. It makes one version. */
export interface Commit {
  readonly version: number;
  /** In milliseconds since 1970, by the server's clock. */
  readonly time: number;
  /** Absent for a change on disk. */
  readonly by?: Pick<Person, "id" | "name">;
  /** The client that sent it, and how many submissions that one has made. Absent if the server made it. */
  readonly writer?: string;
  readonly serial?: number;
  /** Verbatim, so that they give the same bytes under any stylesheet and in any release. */
  readonly edits: readonly EditData[];
  /** In place of edits, if the document now names another DTD, schema, stylesheet or encoding. */
  readonly state?: DocumentState;
  readonly refused?: readonly Refused[];
  /** Where it leaves its writer's selection. */
  readonly selected?: Selected;
}

/** One client's selection, in the given version. Without `selected`, the client has left. */
export interface Caret {
  readonly writer: string;
  readonly name: string;
  readonly version: number;
  readonly selected?: Selected;
}

/** A version of a document. The epoch changes if its log is ever begun again, as after restoring a backup. */
export interface Point {
  readonly epoch: string;
  readonly version: number;
}

/** `growth` is by how many positions it grew the client's copy. A copy with another whitespace rule may differ in that. */
export type SentEdit = EditData & { readonly growth: number };

/** A client has one submission under way at a time, and sends it until it has seen its commit. */
export type Submission = { readonly path: string; readonly serial: number } & (
  | {
      /** Edits that followed each other, the first of them on `version`. */
      readonly type: "submit";
      readonly version: number;
      /** Null stands for one that the client has itself found not to fit any more. */
      readonly edits: readonly (SentEdit | null)[];
      readonly selected?: Selected;
    }
  | {
      /** What the client has made of `base`, where edits cannot tell it. */
      readonly type: "merge";
      readonly base: string;
      readonly text: string;
    }
);

export type ClientMessage =
  | {
      readonly type: "join";
      readonly path: string;
      /** Random. It stays with the unconfirmed edits. */
      readonly client: string;
      /** The version that it has. If it knows none, a `digest` of its copy may show that to be the latest. */
      readonly at?: Point;
      readonly digest?: string;
    }
  | { readonly type: "leave"; readonly path: string }
  | Submission
  | { readonly type: "caret"; readonly path: string; readonly version: number; readonly selected: Selected }
  /** Answered by a `pong`, after all that the log holds. */
  | { readonly type: "ping"; readonly path: string; readonly id: number };

/** A client's last submission that has a commit, with what was refused of it. The serial is 0 if there is none. */
export type LastSubmission = Pick<Commit, "refused"> & { readonly serial: number };

/** The answer to `join`. It brings the commits since `at` if the log still has them, and else the whole document. */
export interface Joined extends Point {
  readonly type: "joined";
  readonly path: string;
  readonly person: Person;
  /** What commits and carets call this client. */
  readonly writer: string;
  readonly last: LastSubmission;
  readonly commits?: readonly Commit[];
  readonly state?: DocumentState;
  /** In place of both: the client's own digest, which is that of this version. */
  readonly digest?: string;
  readonly carets: readonly Caret[];
}

/** What an authority sends. */
export type DocumentMessage =
  | Joined
  | { readonly type: "commits"; readonly path: string; readonly commits: readonly Commit[] }
  | { readonly type: "carets"; readonly path: string; readonly carets: readonly Caret[] }
  | { readonly type: "pong"; readonly path: string; readonly id: number; readonly version: number }
  /** The submission was not looked at, and never will be taken. */
  | { readonly type: "refused"; readonly path: string; readonly serial: number; readonly reason: string }
  /** The client is to join again: it is too far behind, or the log could not be reached. */
  | { readonly type: "rejoin"; readonly path: string };

/** Someone who is connected, and the documents that they have joined. */
export interface Attendee extends Person {
  readonly paths: readonly string[];
}

/** What the server around the authorities sends. */
export type ProjectMessage =
  /** The first message of a connection. It comes again if the person's role changes. */
  | { readonly type: "welcome"; readonly protocol: number; readonly person: Person }
  | { readonly type: "people"; readonly people: readonly Attendee[] }
  /** A file or a folder has another path. Its documents keep their logs, and are to be joined there. */
  | { readonly type: "moved"; readonly from: string; readonly to: string }
  /** The file cannot be written or merged, though the log has every edit. Without a message, that is over. */
  | { readonly type: "trouble"; readonly path: string; readonly message?: string }
  /** The document cannot be joined, or no longer: it is missing, ill-formed or out of the person's reach. */
  | { readonly type: "closed"; readonly path: string; readonly reason: string };

export type ServerMessage = DocumentMessage | ProjectMessage;

/** The code with which the server ends a connection that is not to be made again, as after revoking. */
export const CLOSED_FOR_GOOD = 4401;
