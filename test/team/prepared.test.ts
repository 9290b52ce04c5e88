import { rmSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { expect, onTestFinished, test } from "vitest";
import { folderOf } from "../../e2e/support/server.ts";
import { giveEmptyDatabase } from "../../e2e/support/team.ts";
import { PreparedStatements } from "../../src/server/team/database/prepared.ts";

test("a prepared statement answers as PGlite's own query does, also after errors and after it is forgotten", async () => {
  const root = await folderOf({});
  giveEmptyDatabase(root);
  const lite = await PGlite.create(join(root, ".tagwright-team/database"));
  onTestFinished(() => lite.close().then(() => rmSync(root, { recursive: true })));
  const statements = new PreparedStatements(lite);
  const run = (text, ...values) => statements.query(text, values);

  const echo = "select $1::text[] as names, $2::bytea as bytes, $3::timestamptz as time, $4::int as nothing";
  const values = [['"é\\', null, "{,}😀"], new Uint8Array([0, 92, 255]), new Date(1e12), null];
  expect(await run(echo, ...values)).toEqual(await lite.query(echo, values));

  const insert = "insert into notes values ($1)";
  await expect(run(insert, 1)).rejects.toThrow("does not exist");
  await run("create table notes (number int primary key)");
  await run(insert, 1);
  await expect(run(insert, 1)).rejects.toThrow("duplicate key");
  await run("begin");
  await run(insert, 2);
  await expect(run(insert, "two")).rejects.toThrow("invalid input");
  await expect(run(insert, 3)).rejects.toThrow("aborted");
  await run("rollback");
  await statements.forget();
  await run(insert, 4);
  expect((await run("select number from notes order by 1")).rows).toEqual([{ number: 1 }, { number: 4 }]);
});
