/** Who has written in each file since it was last committed to git. */
import { sql } from "kysely";
import type { Credits, GitIdentity } from "../../routes.ts";
import type { Sql } from "../database/database.ts";
import type { Member } from "../people/people.ts";

export async function credit(db: Sql, path: string, names: readonly string[]): Promise<void> {
  if (names.length === 0) return;
  await sql`
    insert into credits select ${path}, unnest(${names}::text[]), ${new Date()}
    on conflict (path, name) do update set time = excluded.time`.execute(db);
}

/** Git needs an address. One under `.invalid` can be nobody's. */
const identityOf = (name: string, email: string | null): GitIdentity => ({
  name,
  email: email ?? `${encodeURIComponent(name.toLowerCase().replaceAll(" ", "."))}@tagwright.invalid`,
});

export const creditsFor = (db: Sql, { name, email }: Member): Credits => ({
  committer: identityOf(name, email),
  async authorsOf(path, since) {
    const { rows } = await sql<{ name: string; email: string | null }>`
      select name, (select max(email) from people where people.name = credits.name) as email
      from credits where path = ${path} and time >= ${new Date(since)} order by name`.execute(db);
    return rows.map((row) => identityOf(row.name, row.email));
  },
  async committed(paths) {
    await sql`delete from credits where path = any(${paths}::text[])`.execute(db);
  },
});
