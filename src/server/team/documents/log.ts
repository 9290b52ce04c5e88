/** A document's log in the database. Its row in `documents` has the latest version, and each append swaps that. */
import { sql } from "kysely";
import type { Commit, DocumentLog, Snapshot } from "../../../sync/index.ts";
import type { Sql } from "../database/database.ts";

export class SqlLog implements DocumentLog {
  /** `onBegun` runs in the transaction that stores the first snapshot. */
  constructor(
    private readonly db: Sql,
    private readonly document: number,
    private readonly onBegun: (transaction: Sql) => Promise<void>,
  ) {}

  async snapshot(): Promise<Snapshot | undefined> {
    const row = await this.db
      .selectFrom("snapshots")
      .select("data")
      .where("document", "=", this.document)
      .executeTakeFirst();
    return row && JSON.parse(row.data);
  }

  async begin(snapshot: Snapshot): Promise<void> {
    const { document } = this;
    const { version } = snapshot;
    await this.db.transaction().execute(async (transaction) => {
      const isFirst = await transaction
        .insertInto("snapshots")
        .values({ document, version, data: JSON.stringify(snapshot) })
        .onConflict((conflict) => conflict.doNothing())
        .returning("document")
        .executeTakeFirst();
      if (!isFirst) return;
      await transaction
        .updateTable("documents")
        .set({ version, saved_version: version })
        .where("id", "=", document)
        .execute();
      await this.onBegun(transaction);
    });
  }

  async read(after: number): Promise<Commit[]> {
    const rows = await this.db
      .selectFrom("commits")
      .select("data")
      .where("document", "=", this.document)
      .where("version", ">", after)
      .orderBy("version")
      .execute();
    return rows.map(({ data }) => JSON.parse(data));
  }

  async append(commits: readonly Commit[]): Promise<boolean> {
    const previous = commits[0]!.version - 1;
    const authors = commits.map(({ by, edits, state }) =>
      by && (edits.length > 0 || state) ? by.name : null,
    );
    const { rows } = await sql`
      with head as (
        update documents set version = version + ${commits.length}, changed_at = now()
        where id = ${this.document} and version = ${previous} returning id)
      insert into commits (document, version, author, data)
      select id, ${previous} + number, author, data
      from head, unnest(${authors}::text[], ${commits.map((commit) => JSON.stringify(commit))}::text[])
        with ordinality added (author, data, number)
      returning version`.execute(this.db);
    return rows.length > 0;
  }

  /** The commits that the file has yet to take stay, since they name its authors. */
  async compact(snapshot: Snapshot): Promise<void> {
    const { document } = this;
    await sql`
      with replaced as (
        update snapshots set version = ${snapshot.version}, data = ${JSON.stringify(snapshot)}
        where document = ${document} and version < ${snapshot.version} returning version)
      delete from commits using replaced, documents
      where document = ${document} and documents.id = ${document}
        and commits.version <= least(replaced.version, saved_version)`.execute(this.db);
  }
}
