/**
 * Tells Oracle's masks of dates from Word's, and reads a mask as it is meant. People bring their habits from
 * spreadsheets and from other libraries, and write `dd/mm/yyyy`, `HH:MM:SS` or `D MMMM YYYY`. Taken letter by letter,
 * each of these gives a date that looks right and is not.
 */

export interface DateMask {
  readonly isOracle: boolean;
  readonly mask: string;
}

const withoutQuotes = (mask: string): string => mask.replace(/'[^']*'|"[^"]*"/g, " ");

/** Changes what is not in quotes. */
const changed = (mask: string, pattern: RegExp, fresh: (token: string) => string): string =>
  mask.replace(/'[^']*'|"[^"]*"|[^'"]+/g, (part) =>
    /^['"]/.test(part) ? part : part.replace(pattern, fresh),
  );

export function dateMaskOf(written: string): DateMask {
  const bare = withoutQuotes(written);
  const hasOracleToken = /mon|mi|hh24|hh12|day|dy(?!y)|rr|tz/i.test(bare) || /FF|CC|W|Q|DL|DS/.test(bare);
  const hasWordToken = /MMM|SSS|(?<![A-Za-z.])M(?![A-Za-z])|(?<=[dDyY]\.)M\./.test(bare);
  const isOracle = hasOracleToken || (/Y|D|SS/.test(bare) && !hasWordToken);
  const hasHalf = /[ap]\.?m|tt/i.test(bare);
  if (isOracle) {
    // After the hour, nobody means the month. Whoever writes that does not know HH24 either.
    const mask = changed(written.replace(/^FM/i, ""), /HH(?:24|12)?[:.]?MM/gi, (token) =>
      token.replace(/MM/i, "MI").replace(/^HH(?!\d)/, hasHalf ? "HH" : "HH24"),
    );
    // Beside a month, a lone D is its day, and not the number of the weekday.
    const isDay = /M[MO]/i.test(bare) && !/DD/i.test(bare);
    return { isOracle, mask: isDay ? changed(mask, /(?<![a-z.])D(?![a-z])/gi, () => "FMDD") : mask };
  }
  let mask = changed(written, /Y+|D+|S+/g, (token) => (token === "SSS" ? "fff" : token.toLowerCase()));
  mask = changed(mask, /[Hh][:.]?MM(?!M)/g, (token) => token.replace("MM", "mm"));
  const lacksMonth = /[dy]/i.test(bare) && !/(?<![AP])M/.test(withoutQuotes(mask));
  // As in a spreadsheet, m is minutes only after hours or before seconds.
  mask = changed(mask, /[Hh]\W*m+|m+\W*s|am\/pm|m+/g, (token) =>
    /^m+$/.test(token) && lacksMonth ? token.toUpperCase() : token,
  );
  return { isOracle, mask };
}
