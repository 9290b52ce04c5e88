const TIMESTAMP = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)([+-]\d\d)(\d\d)$/;

/** Local time with its offset, as `20260114T093005+0100`. */
export function formatTimestamp(date: Date): string {
  const offset = -date.getTimezoneOffset();
  const local = new Date(date.getTime() + offset * 60_000).toISOString().slice(0, 19).replace(/[-:]/g, "");
  const zone = Math.floor(Math.abs(offset) / 60) * 100 + (Math.abs(offset) % 60);
  return `${local}${offset < 0 ? "-" : "+"}${String(zone).padStart(4, "0")}`;
}

/** Undefined if it cannot be read. */
export function parseTimestamp(timestamp: string): Date | undefined {
  const date = new Date(
    TIMESTAMP.test(timestamp) ? timestamp.replace(TIMESTAMP, "$1-$2-$3T$4:$5:$6$7:$8") : NaN,
  );
  return Number.isNaN(date.getTime()) ? undefined : date;
}
