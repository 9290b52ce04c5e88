/** The tables, and the migrations that make them. A migration that has been released is never changed. */
import { type Generated, type Kysely, type Migration, sql } from "kysely";
import type { Attendee, Role } from "../../../sync/index.ts";

export interface Tables {
  settings: { name: string; value: string };
  /** One row for each invitation, and for each account of the identity provider. Those with one name are one author. */
  people: {
    id: string;
    name: string;
    email: string | null;
    role: Role;
    /** The topic or map that the link is limited to. */
    path: string | null;
    origin: "command" | "invitation" | "provider";
    /** The provider's issuer and subject. */
    subject: string | null;
    created_at: Generated<Date>;
    expires_at: Date | null;
    is_revoked: Generated<boolean>;
  };
  /** The hashes of links' tokens and of browsers' session ids. */
  credentials: { hash: string; kind: "link" | "session"; person: string; expires_at: Date | null };
  /** The hashes of what an administrator has agreed to run. */
  trusted: { hash: string };
  /** The comments and changes that each author has seen. */
  seen: { name: string; remark: string };
  documents: {
    id: Generated<number>;
    /** Null once another file has been moved to where it was. */
    path: string | null;
    /** That of the log's latest commit. */
    version: Generated<number>;
    changed_at: Generated<Date>;
    /** The log's version that the file has reached. */
    saved_version: Generated<number>;
    /** The number in `versions` of what the file held when it was last read or written. */
    on_disk: number | null;
    /** Why the file cannot follow the log. */
    trouble: string | null;
  };
  /** JSON is kept as text, because `jsonb` reorders keys and refuses some characters. */
  snapshots: { document: number; version: number; data: string };
  commits: { document: number; version: number; author: string | null; data: string };
  versions: {
    document: number;
    number: number;
    /** A save of the live document, a file as it was found, or a write through the file routes. */
    kind: "saved" | "found" | "written";
    /** For a save, the log's version that it holds. */
    log_version: number | null;
    authors: string[];
    began_at: Date;
    time: Date;
    /** False once a later save of the same stretch of work stands for it. */
    is_listed: Generated<boolean>;
    etag: string;
    /** Deflated. */
    content: Uint8Array;
  };
  /** Who has written in a file since it was last committed to git. */
  credits: { path: string; name: string; time: Date };
  /** Who is connected to each process. */
  processes: { id: string; attendees: readonly Attendee[]; seen_at: Date };
}

const statements = (text: string): Migration => ({
  async up(db: Kysely<unknown>) {
    for (const statement of text.split(";")) await sql.raw(statement).execute(db);
  },
});

export const MIGRATIONS: Record<string, Migration> = {
  "0001": statements(`
    create table settings (name text primary key, value text not null);
    create table people (
      id text primary key, name text not null, email text, role text not null, path text,
      origin text not null, subject text unique, created_at timestamptz not null default now(),
      expires_at timestamptz, is_revoked boolean not null default false);
    create table credentials (
      hash text primary key, kind text not null, person text not null references people, expires_at timestamptz);
    create table trusted (hash text primary key);
    create table seen (name text, remark text, primary key (name, remark));
    create table documents (
      id serial primary key, path text unique, version integer not null default 0,
      changed_at timestamptz not null default now(), saved_version integer not null default 0,
      on_disk integer, trouble text);
    create table snapshots (
      document integer primary key references documents, version integer not null, data text not null);
    create table commits (
      document integer, version integer, author text, data text not null, primary key (document, version));
    create table versions (
      document integer references documents, number integer, kind text not null, log_version integer,
      authors text[] not null, began_at timestamptz not null, time timestamptz not null,
      is_listed boolean not null default true, etag text not null, content bytea not null,
      primary key (document, number));
    create index on versions (time) where not is_listed;
    create table credits (path text, name text, time timestamptz not null, primary key (path, name));
    create table processes (id text primary key, attendees jsonb not null, seen_at timestamptz not null)`),
};
