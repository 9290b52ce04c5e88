import fs from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { folderOf } from "../../e2e/support/server.ts";
import { giveEmptyDatabase } from "../../e2e/support/team.ts";
import { openEmbedded } from "../../src/server/team/database/embedded.ts";
import { eventually } from "./support.ts";

test("the built-in database has its log on the disk before its tables change, and soon after a commit", async () => {
  const root = await folderOf({});
  onTestFinished(() => (vi.restoreAllMocks(), fs.rmSync(root, { recursive: true })));
  giveEmptyDatabase(root);
  const [names, unflushed, tooEarly] = [new Map(), new Set(), new Set()];
  const waiting = (pattern) => [...unflushed].filter((name) => pattern.test(name));
  function watch(name, note) {
    const real = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) => {
      const result = real(...args);
      note(args[0], result);
      return result;
    });
  }
  watch("openSync", (path, descriptor) => names.set(descriptor, String(path)));
  watch("fsyncSync", (descriptor) => unflushed.delete(names.get(descriptor)));
  watch("writeSync", (descriptor) => {
    const name = names.get(descriptor) ?? "";
    if (/base.\d/.test(name) && waiting(/pg_wal/).length > 0) tooEarly.add(name);
    unflushed.add(name);
  });

  const { pool } = await openEmbedded(join(root, ".tagwright-team"), expect.unreachable);
  const client = await pool.connect();
  await client.query("create table notes as select 1 as number");
  await client.query("insert into notes values (2)");
  expect(waiting(/pg_wal/)).toHaveLength(1);
  await eventually(() => waiting(/pg_wal/)).toEqual([]);

  tooEarly.clear();
  await client.query("insert into notes values (3)");
  await client.query("checkpoint");
  expect([[...tooEarly], waiting(/pg_wal|base.\d+.\d|pg_control/)]).toEqual([[], []]);
  client.release();
  await pool.end();
}, 60_000);
