/**
 * What a file has held. Each save is a version, which is also the base for merging the next change on disk. A save
 * that goes on with the same stretch of work stands for the one before, so the history has a line for each stretch.
 */
import { promisify } from "node:util";
import { deflate, inflate } from "node:zlib";
import { type Selectable, type SelectQueryBuilder, sql } from "kysely";
import { etagOf } from "../../../node/index.ts";
import type { Sql } from "../database/database.ts";
import type { Tables } from "../database/schema.ts";

export type Version = Omit<Selectable<Tables["versions"]>, "content">;

const FACTS = [
  "document",
  "number",
  "kind",
  "log_version",
  "authors",
  "began_at",
  "time",
  "is_listed",
  "etag",
] as const;

const LONGEST_PAUSE_MS = 2 * 60_000;
const LONGEST_STRETCH_MS = 10 * 60_000;
/** Of several who type at once, one may be missing from a save. */
const BREATH_MS = 5000;
/** For this long a page may still base a change on a save that another stands for. */
const UNLISTED_FOR_MS = 30_000;

export class Versions {
  constructor(
    private readonly db: Sql,
    private readonly document: number,
  ) {}

  /** The newest first. */
  list(most: number): Promise<Version[]> {
    return this.rows
      .select(FACTS)
      .where("is_listed", "=", true)
      .orderBy("number", "desc")
      .limit(most)
      .execute();
  }

  /** From that one on, the oldest first. */
  since(number: number): Promise<Version[]> {
    return this.rows.select(FACTS).where("number", ">=", number).orderBy("number").execute();
  }

  async content(column: "number" | "etag", value: number | string): Promise<Buffer | undefined> {
    const row = await this.rows.select("content").where(column, "=", value).limit(1).executeTakeFirst();
    return row && promisify(inflate)(row.content);
  }

  /** `previous` is the latest so far, if this one may stand for it. */
  async add(
    bytes: Uint8Array,
    {
      kind,
      authors,
      log_version = null,
    }: Pick<Version, "kind" | "authors"> & Partial<Pick<Version, "log_version">>,
    previous?: Version,
  ): Promise<Version> {
    const { document } = this;
    const time = new Date();
    const stretch = previous && continues(previous, authors, time.getTime()) ? previous : undefined;
    const content = await promisify(deflate)(bytes, { level: 1 });
    const number = sql<number>`(select coalesce(max(number), 0) + 1 from versions where document = ${document})`;
    return this.db
      .with("superseded", (db) =>
        db
          .updateTable("versions")
          .set({ is_listed: false })
          .where("document", "=", document)
          .where("number", "=", stretch?.number ?? 0),
      )
      .insertInto("versions")
      .values({
        document,
        number,
        kind,
        log_version,
        time,
        content,
        etag: etagOf(bytes),
        authors: stretch?.authors ?? authors,
        began_at: stretch?.began_at ?? time,
      })
      .returning(FACTS)
      .executeTakeFirstOrThrow();
  }

  /** No later save will stand for the latest. */
  async endStretch(): Promise<void> {
    const [latest] = await this.list(1);
    await this.db
      .updateTable("versions")
      .set({ began_at: new Date(0) })
      .where("document", "=", this.document)
      .where("number", "=", latest?.number ?? 0)
      .execute();
  }

  private get rows(): SelectQueryBuilder<Tables, "versions", object> {
    return this.db.selectFrom("versions").where("document", "=", this.document);
  }
}

function continues(previous: Version, authors: readonly string[], now: number): boolean {
  const pause = now - previous.time.getTime();
  const areAll = authors.length === previous.authors.length;
  return (
    previous.kind === "saved" &&
    authors.length > 0 &&
    authors.every((author) => previous.authors.includes(author)) &&
    pause < (areAll ? LONGEST_PAUSE_MS : BREATH_MS) &&
    now - previous.began_at.getTime() < LONGEST_STRETCH_MS
  );
}

export async function dropUnlistedVersions(db: Sql): Promise<void> {
  await sql`
    delete from versions using documents
    where not is_listed and time < ${new Date(Date.now() - UNLISTED_FOR_MS)} and id = document and number < on_disk`.execute(
    db,
  );
}

/** The id of the document at a path, which gets one if it has none. */
export async function documentAt(db: Sql, path: string): Promise<number> {
  const { id } = await db
    .insertInto("documents")
    .values({ path })
    .onConflict((conflict) => conflict.column("path").doUpdateSet({ path }))
    .returning("id")
    .executeTakeFirstOrThrow();
  return id;
}

/** Undefined if the server has never opened or written the file. */
export async function versionsAt(db: Sql, path: string): Promise<Versions | undefined> {
  const row = await db.selectFrom("documents").select("id").where("path", "=", path).executeTakeFirst();
  return row && new Versions(db, row.id);
}
