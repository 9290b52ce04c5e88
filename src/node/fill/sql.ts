/**
 * Data from the queries of a template. A query inside another runs for each of its rows, and `:name` is bound to a
 * column of an outer row or to a parameter. A template is not trusted, so each query runs as a subquery, where nothing
 * but a read can stand, and on a connection that cannot write.
 */
import { copyFile, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { Datum, Decimal, type Sequence } from "../../query/index.ts";
import {
  type DataNode,
  declarationsIn,
  RecordData,
  type Template,
  TemplateError,
  textOf,
} from "../../template/index.ts";
import { attributeOf, type TreeElement } from "../../xml/index.ts";
import { causeOf, isMissing, SetupError } from "../errors.ts";

type Value = string | boolean | number | bigint | null;
type Row = readonly (readonly [column: string, value: Value])[];

interface Database {
  /** Spells the nth bound value, from 1. */
  readonly placeholder: (number: number) => string;
  /** What is bound for a parameter that has no type. */
  readonly untyped: (text: string) => Value;
  /** The names of the columns that are declared as booleans and hold 0 and 1, in lower case. */
  readonly booleans?: ReadonlySet<string>;
  select(sql: string, values: readonly Value[]): Promise<Row[]>;
  close(): Promise<void>;
}

const LIMITS = { rows: 2_000_000, seconds: 60 };

export const isPostgres = (source: string): boolean => /^postgres(ql)?(:|$)/i.test(source);
export const isSqlite = (source: string): boolean => /\.(sqlite3?|db3?)$/i.test(source);

const TYPES = { boolean: 16, bytes: 17, timestamp: 1114, instant: 1184 };

function postgresValue(type: number, text: string): Value {
  if (type === TYPES.boolean) return text === "t";
  if (type === TYPES.bytes) return Buffer.from(text.slice(2), "hex").toString("base64");
  return type === TYPES.timestamp || type === TYPES.instant
    ? text.replace(" ", "T").replace(/\+00$/, "Z")
    : text;
}

async function openPostgres(source: string): Promise<Database> {
  const isUrl = source.includes("//");
  if (isUrl && (URL.parse(source)?.password || /[?&]password=/.test(source)))
    throw new SetupError(
      "Others can see a password on the command line. Put it in PGPASSWORD, or the whole address in DATABASE_URL.",
    );
  const { default: pg } = await import("pg");
  const client = new pg.Client({
    connectionString: isUrl ? source : process.env.DATABASE_URL,
    connectionTimeoutMillis: 10_000,
    types: { getTypeParser: ((type: number) => (text: string) => postgresValue(type, text)) as never },
  });
  // The query that is under way fails too, and says why.
  client.on("error", () => {});
  try {
    await client.connect();
    await client.query(
      `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL statement_timeout = '${LIMITS.seconds}s';
       SET LOCAL DateStyle = ISO; SET LOCAL TimeZone = UTC; SET LOCAL bytea_output = hex; SELECT 1`,
    );
  } catch (error) {
    await client.end();
    throw new SetupError(
      `Cannot reach PostgreSQL: ${causeOf(error) || "it does not answer"}. Set DATABASE_URL, or PGHOST and the other PG variables.`,
    );
  }
  return {
    placeholder: (number) => `$${number}`,
    untyped: (text) => text,
    async select(text, values) {
      // The extended protocol takes one statement only.
      const query = { text, values: [...values], rowMode: "array" as const, queryMode: "extended" };
      const { fields, rows } = await client.query(query);
      return rows.map((row) => fields.map(({ name }, index) => [name, row[index]]));
    },
    close: () => client.end(),
  };
}

const BOOLEAN_COLUMNS = `SELECT lower(c.name) AS name FROM sqlite_schema AS t, pragma_table_info(t.name) AS c
  WHERE t.type = 'table' AND t.rootpage > 0 GROUP BY 1 HAVING min(c.type LIKE 'bool%')`;

/** As SQLite itself prints a double, so that 0.1 + 0.2 is 0.3. */
const shown = (value: Value & {}): string =>
  textOf(typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(15)) : value);

/** It works on a copy, since this build of SQLite cannot share the locks of another program. */
async function openSqlite(path: string): Promise<Database> {
  const { default: sqlite } = await import("node-sqlite3-wasm");
  const folder = await mkdtemp(join(tmpdir(), "tagwright-"));
  const copy = join(folder, "data");
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true });
  try {
    await copyFile(path, copy);
    for (const end of ["-wal", "-journal"])
      await copyFile(path + end, copy + end).catch((error) => isMissing(error) || Promise.reject(error));
    const database = new sqlite.Database(copy, { fileMustExist: true });
    database.exec(
      "PRAGMA locking_mode = EXCLUSIVE; PRAGMA query_only = ON; SELECT count(*) FROM sqlite_schema",
    );
    const plain = (value: unknown): Value =>
      value instanceof Uint8Array ? Buffer.from(value).toString("base64") : (value as Value);
    return {
      placeholder: (number) => `?${number}`,
      // SQLite takes any text for greater than any number, so sum(amount) > '5' would never hold.
      untyped: (text) =>
        /^-?(0|[1-9]\d{0,14})(\.\d+)?$/.test(text)
          ? text.includes(".")
            ? Number(text)
            : BigInt(text)
          : text,
      booleans: new Set(database.all(BOOLEAN_COLUMNS).map(({ name }) => name as string)),
      async select(sql, values) {
        const work = (): object[] => database.all(sql, [...values]);
        const rows: object[] = runInNewContext("work()", { work }, { timeout: LIMITS.seconds * 1000 });
        return rows.map((row) => Object.entries(row).map(([name, value]) => [name, plain(value)]));
      },
      close: async () => (database.close(), remove()),
    };
  } catch (error) {
    await remove();
    throw new SetupError(`Cannot read ${path}: ${causeOf(error)}.`);
  }
}

/** Strings, quoted names, comments and casts are passed over. */
const BOUND_NAME = /'[^']*'|"[^"]*"|--.*|\/\*[^]*?\*\/|::|:([\p{L}_][\p{L}\d_]*)/gu;

function parameterValue([item]: Sequence, database: Database): Value {
  if (item === undefined || typeof item === "boolean" || typeof item === "bigint") return item ?? null;
  return item instanceof Datum ? database.untyped(item.value) : textOf(item);
}

/** Under `data`, each row is an element with its query's name. Rejects with a `SetupError` or a `TemplateError`. */
export async function querySource(
  source: string,
  template: Template,
  parameters: ReadonlyMap<string, Sequence>,
): Promise<DataNode> {
  const queries = declarationsIn(template.source.root, "query");
  if (queries.length === 0)
    throw new TemplateError("The data is a database, and the template has no t:query", template.source.root);
  const database = await (isPostgres(source) ? openPostgres : openSqlite)(source);
  const data = new RecordData();
  let rowCount = 0;

  async function rowsOf(query: TreeElement, outer: Row): Promise<Row[]> {
    const values: Value[] = [];
    const written = query.children.filter((child) => typeof child === "string").join(" ");
    const sql = written.replace(BOUND_NAME, (token, name?: string) => {
      if (!name) return token;
      const column = outer.findLast(([each]) => each.toLowerCase() === name.toLowerCase());
      const parameter = parameters.get(name);
      if (!column && !parameter)
        throw new TemplateError(`:${name} is no parameter, and no column of an outer query`, query);
      const placeholder = database.placeholder(
        values.push(column ? column[1] : parameterValue(parameter!, database)),
      );
      const isDecimal = !column && parameter![0] instanceof Decimal;
      return isDecimal ? `CAST(${placeholder} AS NUMERIC)` : placeholder;
    });
    const read = `SELECT * FROM (${sql.replace(/;\s*$/, "")}\n) AS records LIMIT ${LIMITS.rows + 1}`;
    const rows = await database.select(read, values).catch((error) => {
      const isRead = /^\s*(select|with|values|table|--|\/\*|\()/i.test(sql);
      throw new TemplateError(
        isRead ? `The query failed: ${causeOf(error)}` : "A query can only read, with SELECT",
        query,
      );
    });
    if ((rowCount += rows.length) > LIMITS.rows)
      throw new TemplateError(
        `The queries give more than the limit of ${LIMITS.rows / 1e6} million rows`,
        query,
      );
    return rows;
  }

  async function add(parent: DataNode, query: TreeElement, outer: Row): Promise<void> {
    const inner = declarationsIn(query, "query");
    for (const row of await rowsOf(query, outer)) {
      const record = data.addItem(parent, attributeOf(query, "name") ?? "record");
      const names = data.namesFor(row.map(([column]) => column));
      for (const [at, [column, value]] of row.entries())
        if (value === 0 && database.booleans?.has(column.toLowerCase()))
          data.addZeroForFalse(record, names[at]!);
        else if (value !== null) data.add(record, names[at]!, value === false ? value : shown(value));
      for (const each of inner) await add(record, each, [...outer, ...row]);
    }
  }

  try {
    const root = data.add(data.document, "data");
    for (const query of queries) await add(root, query, []);
    return data.document;
  } finally {
    await database.close();
  }
}
