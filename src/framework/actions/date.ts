/** Writes a local time by a pattern of Java's, such as `yyyy-MM-dd'T'HH:mm`. */
export function formatDate(date: Date, pattern: string): string {
  return pattern.replace(/'([^']*)'|([a-zA-Z])\2*/g, (run, literal?: string, letter?: string) => {
    if (literal !== undefined) return literal || "'";
    const padded = (number: number, width = run.length): string => String(number).padStart(width, "0");
    const named = (part: "month" | "weekday"): string =>
      date.toLocaleString("en", { [part]: run.length > 3 ? "long" : "short" });
    const zone = (colon: string): string => {
      const minutes = Math.abs(date.getTimezoneOffset());
      const sign = date.getTimezoneOffset() > 0 ? "-" : "+";
      return sign + padded(Math.floor(minutes / 60), 2) + colon + padded(minutes % 60, 2);
    };
    const fields: Record<string, () => string> = {
      y: () => padded(run.length === 2 ? date.getFullYear() % 100 : date.getFullYear()),
      M: () => (run.length > 2 ? named("month") : padded(date.getMonth() + 1)),
      d: () => padded(date.getDate()),
      E: () => named("weekday"),
      H: () => padded(date.getHours()),
      h: () => padded(date.getHours() % 12 || 12),
      a: () => (date.getHours() < 12 ? "AM" : "PM"),
      m: () => padded(date.getMinutes()),
      s: () => padded(date.getSeconds()),
      S: () => padded(date.getMilliseconds()),
      Z: () => zone(""),
      X: () => zone(run.length > 2 ? ":" : ""),
    };
    return fields[letter === "Y" ? "y" : letter!]?.() ?? run;
  });
}
