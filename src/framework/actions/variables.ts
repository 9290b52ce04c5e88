/** Editor variables: `${name}` and `${name(parameters)}`, which may nest. */
import { percentDecoded } from "../../base/index.ts";
import { type Question, refuse } from "../../edit/index.ts";
import { CARET } from "../../features/aids/index.ts";
import { escapeText, withoutIllegalCharacters } from "../../xml/index.ts";
import type { Interview } from "./interview.ts";

export interface VariableScope {
  /** Of the document. */
  readonly url: string;
  readonly interview: Interview;
  selection(as: "xml" | "text"): string;
  evaluate(xpath: string): string;
}

/** Replaces each outermost variable by what `value` gives for it. One that it does not know stays. */
export function replaceVariables(
  text: string,
  value: (name: string, parameters: string) => string | undefined,
): string {
  const opening = /\$\{(\w+)(?=[(}])/g;
  let result = "";
  let done = 0;
  for (let found; (found = opening.exec(text));) {
    const end = closingBrace(text, opening.lastIndex);
    const parameters = end < 0 ? "" : text.slice(opening.lastIndex, end).trim().slice(1, -1);
    const replacement = end < 0 ? undefined : value(found[1]!, parameters);
    if (replacement === undefined) continue;
    result += text.slice(done, found.index) + replacement;
    done = opening.lastIndex = end + 1;
  }
  return result + text.slice(done);
}

function closingBrace(text: string, from: number): number {
  for (let index = from, depth = 0; index < text.length; index++) {
    if (text[index] === "{") depth++;
    else if (text[index] === "}" && depth-- === 0) return index;
  }
  return -1;
}

const asXml = (text: string): string => escapeText(text).replaceAll('"', "&quot;").replaceAll("'", "&apos;");

/** In XML, what the writer or the document supplies is escaped, so that it stays text. */
export function expandVariables(text: string, scope: VariableScope, isXml: boolean): string {
  const plain = (value: string): string => (isXml ? asXml : String)(withoutIllegalCharacters(value));
  return replaceVariables(text, (name, written) => {
    const inner = (part: string): string => expandVariables(part, scope, false);
    if (name === "caret") return CARET;
    if (name === "selection") return scope.selection(isXml ? "xml" : "text");
    if (name === "answer") return plain(scope.interview.answerWithId(written.trim()) ?? "");
    if (name === "ask") {
      const { question, id } = parseQuestion(written, inner);
      const answer = scope.interview.answer(question, id);
      // The framework's own choices may be markup.
      return question.choices.some(({ value }) => value === answer) ? answer : plain(answer);
    }
    if (name === "xpath_eval") {
      const result = scope.evaluate(inner(written));
      // An expression that spells tags is building markup.
      return /["']\s*<[\w/"']/.test(written) ? result : plain(result);
    }
    return Object.hasOwn(VALUES, name) ? plain(VALUES[name]!(scope.url, inner(written))) : undefined;
  });
}

const pathOf = (url: string): string => percentDecoded(new URL(url).pathname);
const nameOf = (url: string): string => pathOf(url).replace(/.*\//, "");
const folderOf = (path: string): string => path.replace(/\/[^/]*$/, "");

const VALUES: Readonly<Record<string, (url: string, parameters: string) => string>> = {
  date: (_, pattern) => formatDate(new Date(), pattern || "yyyy-MM-dd"),
  timeStamp: () => String(Date.now()),
  uuid: () => crypto.randomUUID(),
  id: () => `id${crypto.randomUUID().replaceAll("-", "").slice(0, 10)}`,
  currentFileURL: (url) => url,
  cfu: (url) => url,
  cfdu: folderOf,
  cf: pathOf,
  cfd: (url) => folderOf(pathOf(url)),
  cfne: nameOf,
  cfn: (url) => nameOf(url).replace(/\.[^.]*$/, ""),
};

/** The names of the variables in a text that have no value here, such as those of the system's environment. */
export function unknownVariables(text: string): string[] {
  const names = Array.from(text.matchAll(/\$\{(\w+)[(}]/g), ([, name]) => name!);
  const isKnown = (name: string): boolean =>
    Object.hasOwn(VALUES, name) || /^(caret|selection|answer|ask|xpath_eval)$/.test(name);
  return [...new Set(names)].filter((name) => !isKnown(name));
}

const KINDS: Readonly<Record<string, Question["kind"]>> = {
  textarea: "lines",
  password: "password",
  url: "url",
  relative_url: "url",
  combobox: "list",
  editable_combobox: "editableList",
  radio: "radio",
};

/** Reads `'message', type, ('value':'label'; …), 'default', @id`, of which all but the message may be left out. */
function parseQuestion(
  written: string,
  expand: (text: string) => string,
): { question: Question; id?: string } {
  // Quotes inside a nested variable belong to that variable.
  const nested: string[] = [];
  const flat = replaceVariables(written, (name, parameters) => {
    return `\0${nested.push(expand(`\${${name}${parameters && `(${parameters})`}}`)) - 1}\0`;
  });
  const restore = (text: string): string => text.replace(/\0(\d+)\0/g, (_, index) => nested[index]!);
  // A quote closes a string only before a delimiter, so an apostrophe needs no escape.
  const quoted = String.raw`'(.*?)'(?=\s*(?:[,:;)]|$))`;
  const [, message, type = "", list = "", defaultValue, id] =
    new RegExp(
      String.raw`^\s*${quoted}\s*(?:,\s*(\w+)\s*)?(?:,\s*\((.*)\)\s*(?=,|$))?(?:,\s*${quoted}\s*)?(?:,\s*(@\S+)\s*)?$`,
      "s",
    ).exec(flat) ??
    refuse(`\`\${ask(${written})}\` cannot be read. Write it as \`\${ask('Question?')}\`.`, "bad-argument");
  const choices = Array.from(
    restore(list).matchAll(new RegExp(String.raw`${quoted}(?:\s*:\s*${quoted})?`, "gs")),
    ([, value, label]) => ({ value: value!, label: label ?? value! }),
  );
  const kind = Object.hasOwn(KINDS, type) ? KINDS[type]! : "text";
  const given = defaultValue && restore(defaultValue);
  const chosen = choices.find(({ value }) => value === given) ?? choices.find(({ label }) => label === given);
  return {
    question: { message: restore(message!), kind, choices, defaultValue: chosen?.value ?? given },
    id,
  };
}

/**
 * Writes a local time by a pattern of Java's, such as `yyyy-MM-dd'T'HH:mm`. The patterns of date-fns only
 * look the same: it has no `Z`, and throws on `YYYY` and on any letter that it does not know.
 */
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
