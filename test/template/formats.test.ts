import { expect, test } from "vitest";
import { Formats } from "../../src/template/formats/formats.ts";

const spell = (value, mask, locale = "en-US", more = {}) =>
  new Formats({ locale, ...more })
    .of(mask)
    .spell(value)
    .replace(/[\u00A0\u202F]/g, " ");

test.each([
  ["1.234", "00.0000", "01.2340"],
  ["1.234", "##.####", "1.234"],
  ["1234.56", "#,##0.00", "1,234.56"],
  ["1234.56", "#,##0.00", "1.234,56", "de"],
  ["12345678.9", "#,##0.00", "1,23,45,678.90", "en-IN"],
  ["-1234.5", "$#,##0.00; ($#,##0.00)", "($1,234.50)"],
  ["-1.5", "#,##0.0#;(#)", "(1.5)"],
  ["-5", "0.00-", "5.00-"],
  ["5", "0.00-", "5.00"],
  ["0.125", "0.0%", "12.5%"],
  ["12345", "0.###E+0", "1.235E+4"],
  ["99999", "0.0E-0", "1.0E5"],
  ["-123456.3455e-3", "0.00", "-123.46"],
  ["7", "'#'000", "#007"],
  ["1.005", "0.00", "1.01"],
  ["2.5", "0", "3"],
  ["-0.001", "0.00", "0.00"],
  ["0", "#,###", "0"],
  ["12345678901234567890.125", "#,##0.00", "12,345,678,901,234,567,890.13"],
  ["1.234", "99.9999", "1.234"],
  ["1234.56", "9G999D99", "1,234.56"],
  ["1234.5", "9G999D99", "1.234,50", "de"],
  ["0.5", "999D99", "0.50"],
  ["1234.5", "L999G999D99", "£1,234.50", "en-GB"],
  ["12", "C99", "EUR12", "fr"],
  ["-12", "99MI", "12-"],
  ["-12", "99PR", "<12>"],
  ["-12", "99PT", "(12)"],
  ["12", "S99", "+12"],
  ["-12", "S99", "-12"],
  ["12", "99S", "12+"],
  ["123.456", "9D9EEEE", "1.2E+02"],
  ["12.5", "00000V00", "0001250"],
  ["1234.5", "currency", "1.234,50 €", "de-DE"],
  ["-0.001", "currency", "$0.00"],
  ["-5", "+0.00", "-5.00"],
  ["5", "+0.00", "+5.00"],
  ["2005-03-07T15:04:05", "dd/mm/yyyy", "07/03/2005"],
  ["2005-03-07T15:04:05", "dd.mm.yyyy HH:MM", "07.03.2005 15:04"],
  ["2005-03-07T15:04:05", "m/d/yy h:mm tt", "3/7/05 3:04 PM"],
  ["2005-03-07T15:04:05", "mm:ss", "04:05"],
  ["2005-03-07T15:04:05", "YYYY-MM-DD HH:MM:SS", "2005-03-07 15:04:05"],
  ["2005-03-07T15:04:05", "YYYYMMDDHHmmss", "20050307150405"],
  ["2005-03-07T15:04:05.678", "MMMddyyyy HH:mm:ss.SSS", "Mar072005 15:04:05.678"],
  ["2005-03-07", "DD MMMM YYYY", "07 March 2005"],
  ["2005-03-07", "D/MM/YYYY", "7/03/2005"],
  ["2005-03-07", "D.M.YYYY", "7.3.2005"],
  ["2005-03-07", "MMMM yyyy", "март 2005", "ru"],
  ["2005-01-01T09:30:10-07:00", "YYYY-MM-DD HH24:MI:SS", "2005-01-01 16:30:10"],
  ["2005-03-07", "dddd, d MMMM yyyy", "Montag, 7 März 2005", "de"],
  ["2005-03-07", "d MMMM", "7 марта", "ru"],
  ["2005-03-07", "DD-MON-RR Mon mon", "07-MAR-05 Mar mar"],
  ["2005-03-07T15:04:05.678", "h:mm:ss.ff tt", "3:04:05.67 PM"],
  ["2005-03-07T15:04:05", "YYYY-MM-DD HH:mm", "2005-03-07 15:04"],
  ["2002-12-31", 'CC DDD WW W "day" D', "21 365 53 5 day 3"],
  ["1999-12-31T18:15:00Z", "SHORT", "12/31/99"],
  ["1999-12-31T18:15:00Z", "MEDIUM", "Dec 31, 1999"],
  ["1999-12-31T18:15:00Z", "LONG_TIME", "Friday, December 31, 1999 6:15 PM"],
  ["1999-12-31T18:15:00Z", "MEDIUM_TIME_TZ", "Dec 31, 1999 6:15 PM GMT"],
])("%s as %s", (value, mask, expected, locale) => {
  expect(spell(value, mask, locale)).toBe(expected);
});

test("an instant moves to the zone, with its summer time, and a plain date does not", () => {
  const zone = { timeZone: "America/Los_Angeles" };
  expect(spell("2005-07-01T03:00:00Z", "YYYY-MM-DD HH24 TZD TZH:TZM", "en-US", zone)).toBe(
    "2005-06-30 20 PDT -07:00",
  );
  expect(spell("2005-01-01T03:00:00Z", "yyyy-MM-dd HH zzz", "en-US", zone)).toBe("2004-12-31 19 -08:00");
  expect(spell("2005-07-01T03:00:00", "HH zzz", "en-US", zone)).toBe("03 -07:00");
  expect(spell("2005-01-01", "yyyy-MM-dd", "en-US", zone)).toBe("2005-01-01");
});

test("other calendars and currencies", () => {
  expect(spell("2005-01-01", "YYYY", "en", { calendar: "ROC_OFFICIAL" })).toBe("94");
  expect(spell("2005-01-01", "yyyy", "en", { calendar: "THAI_BUDDHA" })).toBe("2548");
  expect(() => spell("2005-01-01", "yyyy", "en", { calendar: "THAI" })).toThrow(/no calendar/);
  expect(spell("1234.5", "currency", "en-US", { currency: "JPY" })).toBe("¥1,235");
});

test.each([
  ["1.000,00", "0.00", /"1.000,00" is not a number/],
  ["2005-02-30", "MEDIUM", /is not a date/],
  ["01/02/2002", "MEDIUM", /to_date/],
  ["1234.5", "0,00", /a comma parts thousands/],
  ["-1", "0;[Red]-0", /no colours/],
  ["1", "0.0.0", /not a mask/],
  ["2005-01-01", "curency", /not a mask/],
])("%s as %s is refused", (value, mask, message) => {
  expect(() => spell(value, mask)).toThrow(message);
});
