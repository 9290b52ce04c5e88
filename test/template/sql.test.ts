import { readFileSync } from "node:fs";
import sqlite from "node-sqlite3-wasm";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { HAS_POSTGRES, startPostgres } from "../team/postgres.ts";
import { page, project } from "./support.ts";

const TABLES = `
  create table invoice (id integer, customer text, day date, paid boolean);
  create table line (invoice integer, amount numeric(12, 2), note text);
  insert into invoice values (1, 'O''Neil', '2025-01-31', true), (2, 'Brook', '2025-02-01', false), (3, 'Old', '2024-01-01', false);
  insert into line values (1, 0.1, ':none'), (1, 0.2, null), (2, 5, null), (2, 0.01, null), (3, 1, null);`;

const REPORT = page(
  `<p t:for-each="invoice" t:value="customer, format(day, 'd MMM'), sum(line/amount), line/note, if (paid = true()) then 'paid' else ()"/>`,
  {
    head: `<t:param name="from" type="date" default="2025-01-01"/><t:param name="except" default=""/><t:param name="least" type="number" default="0.05"/>
    <t:query name="invoice">select * from invoice where day >= :from and customer != coalesce(:except, '') order by id desc;
      <t:query name="line">select amount, note from line where invoice = :id and amount * 2 > :least * 2 and ':id' != '' -- :neither</t:query>
    </t:query>`,
  },
);
const EXPECTED = "Brook 1 Feb 5\nO'Neil 31 Jan 0.3 :none paid\n";
const WRITES = [
  "delete from line",
  "select 1) as a; delete from line; select * from (select 1",
  "with gone as (delete from line returning *) select * from gone",
];

const fillText = async (template, data, params) =>
  Buffer.from(await (await project({ "t.xhtml": template })).bytes({ data, params, to: "text" })).toString();
const querying = (sql) => page("", { head: `<t:query>${sql}</t:query>` });

async function expectLinkedAndBound(data) {
  expect(await fillText(REPORT, data)).toBe(EXPECTED);
  expect(await fillText(REPORT, data, { except: "x' or '1'='1" })).toBe(EXPECTED);
  expect(await fillText(REPORT, data, { except: "O'Neil" })).toBe("Brook 1 Feb 5\n");
  const totals = page('<p t:for-each="record" t:value="Total, not(paid)"/>', {
    head: `<t:param name="above" default="0.25"/><t:query>select paid, sum(amount) as total from invoice join line on invoice = id
      where id != 3 group by id, paid having sum(amount) > :above order by id</t:query>`,
  });
  expect(await fillText(totals, data)).toMatch(/^0\.30? false\n5\.01 true\n$/);
  await expect(fillText(querying("select nothing_such from line"), data)).rejects.toThrow(
    /t\.xhtml:1:\d+: The query failed: .*nothing_such/,
  );
}

test("SQLite gives linked rows, and is left as it was", async () => {
  const path = (await project({ "t.xhtml": page("") })).at("shop.sqlite");
  const database = new sqlite.Database(path);
  database.exec(TABLES);
  database.close();
  const before = readFileSync(path);
  await expectLinkedAndBound(path);
  for (const sql of WRITES) await fillText(querying(sql), path).catch(() => {});
  expect(readFileSync(path).equals(before)).toBe(true);
});

describe.skipIf(!HAS_POSTGRES && !process.env.CI)("PostgreSQL", () => {
  let server;
  beforeAll(async () => {
    server = await startPostgres();
    await server.query(`${TABLES} create sequence counter`);
  });
  afterAll(() => server.stop());

  test("gives linked rows, with exact numbers and instants", async () => {
    await expectLinkedAndBound(server.url);
    const template = page(
      '<p t:for-each="record" t:value="big + 0.01, format(at, \'HH24:MI\'), not(flag)"/>',
      {
        head: "<t:query>select 12345678901234567890.10 as big, timestamptz '2025-01-01 12:00+02' as at, false as flag</t:query>",
      },
    );
    expect(await fillText(template, server.url)).toBe("12345678901234567890.11 10:00 true\n");
  });

  test.each([
    ...WRITES,
    "select nextval('counter')",
    "select set_config('transaction_read_only', 'off', true)",
  ])("refuses %s", async (sql) => {
    await expect(fillText(querying(sql), server.url)).rejects.toThrow(/query/);
    expect(await server.query("select count(*) from line")).toEqual([{ count: "5" }]);
  });

  test("is never reached by the template's own say, or with a password in the open", async () => {
    await expect(
      fillText(REPORT.replace("<html", `<html t:data="${server.url}"`), undefined),
    ).rejects.toThrow(/Cannot read/);
    await expect(fillText(REPORT, server.url.replace("@", ":secret@"))).rejects.toThrow(/PGPASSWORD/);
  });
});
