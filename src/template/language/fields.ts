/** `t:value`, and the conventions by which it is formatted. */
import { atomize, type Sequence } from "../../query/index.ts";
import { escapeText, isBlank, withoutIllegalCharacters } from "../../xml/index.ts";
import { placed } from "../errors.ts";
import { checkMask } from "../formats/formats.ts";
import type { Format } from "../formats/numbers.ts";
import { type Site, textOf } from "./expression.ts";
import type { Run, Step } from "./run.ts";
import { ONE_FIELD } from "./shortcuts.ts";
import { type Directives, partsIn } from "./syntax.ts";

/** For the few characters of most fields, a loop is quicker than a call to a regular expression. */
function needsEscapes(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 0x26 || code === 0x3c || code === 0x3e || code === 0x0d) return true;
  }
  return false;
}

/** A setting that is plain text, and may have fields in braces. */
export function settingOf(value: string, site: Site): (run: Run) => string {
  const parts = partsIn(value).map((part, index) => (index % 2 ? site.compile(part) : part));
  if (parts.length === 1) return () => parts[0] as string;
  return (run) => parts.map((part) => (typeof part === "string" ? part : part.text(run))).join("");
}

export function formatOf({ format }: Directives, site: Site): (run: Run) => Format | undefined {
  if (format === undefined) return () => undefined;
  const maskOf = settingOf(format, site);
  if (!format.includes("{")) checkMask(format);
  return (run) => {
    const mask = maskOf(run);
    return mask ? run.formats.of(mask) : undefined;
  };
}

/** `isNoted` if the element has just been given a note. */
export function fieldStep(directives: Directives, site: Site, isNoted: boolean): Step {
  const field = site.compile(
    site.scope.isDeep && ONE_FIELD.test(directives.value!) ? `${directives.value}[1]` : directives.value!,
  );
  const { separator = " " } = directives;
  const formatIn = formatOf(directives, site);
  const spell = (value: Sequence, run: Run): string => {
    const format = formatIn(run);
    if (isNoted) Object.assign(run.notes.at(-1)!, { value, format });
    const texts = atomize(value).map(textOf);
    const shown = format ? texts.filter((text) => !isBlank(text)).map(format.spell) : texts;
    return withoutIllegalCharacters(shown.join(separator));
  };
  const formatted = (text: string, run: Run): string => {
    try {
      return isBlank(text) ? "" : (formatIn(run)?.spell(text) ?? text);
    } catch (error) {
      throw placed(error, site.element, run.record);
    }
  };
  return (run) => {
    const plain = isNoted ? undefined : field.plain?.textIn(run.item);
    const text =
      plain === undefined
        ? field.use(run, spell)
        : directives.format === undefined
          ? plain
          : formatted(plain, run);
    run.out += needsEscapes(text) ? escapeText(text) : text;
  };
}

const CONVENTIONS = {
  locale: "locale",
  currency: "currency",
  "time-zone": "timeZone",
  calendar: "calendar",
} as const;

/**
 * They hold for the element and all in it. One whose field is missing stays as it was. Those of the root give way to
 * what the caller asked for.
 */
export function withConventions(
  directives: Directives,
  site: Site,
  inner: Step,
  isRoot: boolean,
): Step | undefined {
  const settings = Object.entries(CONVENTIONS).flatMap(([directive, name]) => {
    const value = directives[directive as keyof typeof CONVENTIONS];
    return value === undefined ? [] : { name, valueIn: settingOf(value, site) };
  });
  if (settings.length === 0) return undefined;
  const adopt = (run: Run): void => {
    for (const { name, valueIn } of settings) {
      const value = valueIn(run).trim();
      // An amount whose currency is missing is not therefore in that of the locale.
      const isUnknown = name === "currency" && run.formats.conventions.currency === undefined;
      if ((value || isUnknown) && !(isRoot && run.asked[name])) run.formats = run.formats.with(name, value);
    }
  };
  return (run) => {
    const outer = run.formats;
    site.at(run, adopt);
    inner(run);
    run.formats = outer;
  };
}
