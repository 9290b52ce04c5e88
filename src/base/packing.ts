/**
 * Plain data as a short text, for what the build prepares for the page. JSON spells out every key and every repeated
 * part, and a parsed stylesheet or grammar is little else. Here each distinct value is one row of a JSON list, and an
 * array or an object is the numbers of its parts' rows. That takes a quarter of the room, and is read as quickly.
 */

/** An array's row starts with `ARRAY`, and an object's with the row of its keys. */
type Row = string | number | boolean | null | number[];

const ARRAY = -1;

/** Takes what JSON can carry, and leaves out the keys named in `dropped`. */
export function pack(value: unknown, dropped: readonly string[] = []): string {
  const rows = new Map<string, number>();

  function rowOf(part: unknown): number {
    const text = JSON.stringify(typeof part === "object" && part ? partsOf(part) : (part ?? null));
    if (!rows.has(text)) rows.set(text, rows.size);
    return rows.get(text)!;
  }

  function partsOf(holder: object): number[] {
    if (Array.isArray(holder)) return [ARRAY, ...holder.map(rowOf)];
    const entries = Object.entries(holder).filter(
      ([key, part]) => part !== undefined && !dropped.includes(key),
    );
    return [rowOf(entries.map(([key]) => key)), ...entries.map(([, part]) => rowOf(part))];
  }

  rowOf(value);
  return `[${[...rows.keys()].join()}]`;
}

/** Equal parts come back as one object. */
export function unpack<Value>(packed: string): Value {
  const values: unknown[] = JSON.parse(packed);
  for (let index = 0; index < values.length; index++) {
    const row = values[index] as Row;
    if (Array.isArray(row)) values[index] = holderOf(row, values);
  }
  return values.at(-1) as Value;
}

function holderOf(row: readonly number[], values: readonly unknown[]): object {
  if (row[0] === ARRAY) {
    const array = [];
    for (let at = 1; at < row.length; at++) array.push(values[row[at]!]);
    return array;
  }
  const keys = values[row[0]!] as readonly string[];
  const object: Record<string, unknown> = {};
  for (let at = 1; at < row.length; at++) object[keys[at - 1]!] = values[row[at]!];
  return object;
}
