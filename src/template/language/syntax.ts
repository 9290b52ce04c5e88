/** The words of the language, and the few things in its attributes that are not XPath. */
import { TEMPLATE_NAMESPACE, type TreeElement } from "../../xml/index.ts";
import { quoted, refuse } from "../errors.ts";

export const TEMPLATE_VERSION = "1";

/** They stand on the root element. */
const SETTINGS = [
  "version",
  "names",
  "data",
  "data-locale",
  "prepare",
  "translations",
  "pdf-form",
  "encoding",
  "line-end",
] as const;

const DIRECTIVES = [
  ...SETTINGS,
  ...(["value", "format", "separator", "locale", "currency", "time-zone", "calendar"] as const),
  ...(["for-each", "group-by", "sort", "if", "else-if", "else", "let", "include", "define"] as const),
  ...(["columns", "column-by", "column-sort", "for-each-column", "column-if"] as const),
  ...(["running", "pages", "page-break", "first-page", "page", "page-add"] as const),
  ...(["page-total", "brought-forward", "carried-forward"] as const),
  ...(["barcode", "symbology", "chart", "chart-data", "chart-label", "chart-value", "chart-series"] as const),
  ...(["burst", "deliver-to", "delimiter", "quote", "width", "align", "pad", "sheet", "field"] as const),
] as const;

export type Directive = (typeof DIRECTIVES)[number];
export type Directives = Readonly<Partial<Record<Directive, string>>>;

/** Each means something only beside one of the others. */
const NEEDS: Readonly<Partial<Record<Directive, readonly Directive[]>>> = {
  "group-by": ["for-each"],
  sort: ["for-each"],
  burst: ["for-each"],
  "deliver-to": ["burst"],
  separator: ["value"],
  format: ["value", "page-total", "brought-forward", "carried-forward", "chart"],
  columns: ["column-by"],
  "column-by": ["columns"],
  "column-sort": ["columns"],
  symbology: ["barcode"],
  "chart-data": ["chart"],
  "chart-label": ["chart"],
  "chart-value": ["chart"],
  "chart-series": ["chart"],
  align: ["width"],
  pad: ["width"],
};

/** Of each of these lists, an element can have only one. */
const RIVALS: readonly (readonly Directive[])[] = [
  ["value", "include", "page", "page-total", "brought-forward", "carried-forward", "barcode", "chart"],
  ["for-each", "for-each-column"],
  ["if", "else-if", "else"],
];

export const isOurs = ({ tag }: TreeElement, localName = tag.localName): boolean =>
  tag.namespace === TEMPLATE_NAMESPACE && tag.localName === localName;

export const directivesOf = ({ tag }: Pick<TreeElement, "tag">): Directives =>
  Object.fromEntries(
    tag.attributes.flatMap((each) =>
      each.namespace === TEMPLATE_NAMESPACE ? [[each.localName, each.value]] : [],
    ),
  );

/** A misspelt or misplaced attribute would otherwise do nothing, with nothing to show for it. */
export function checkDirectives(directives: Directives, isRoot: boolean): void {
  const has = (name: Directive): boolean => directives[name] !== undefined;
  for (const name of Object.keys(directives) as Directive[]) {
    if (!DIRECTIVES.includes(name)) refuse(`Templates have no attribute t:${name}`);
    if (!isRoot && (SETTINGS as readonly string[]).includes(name))
      refuse(`t:${name} belongs on the root element`);
    if (NEEDS[name]?.some(has) === false) refuse(`t:${name} needs t:${NEEDS[name][0]} on the same element`);
  }
  for (const [one, other] of RIVALS.map((names) => names.filter(has)))
    if (other) refuse(`An element cannot have both t:${one} and t:${other}`);
}

export function oneOf<Word extends string>(name: string, value: string, words: readonly Word[]): Word {
  return (
    words.find((word) => word === value) ??
    refuse(`${name} is ${quoted(value)}, and must be one of: ${words.join(", ")}`)
  );
}

/** The first of `ends` from `start` on that is in no string and no brackets, or the text's length. */
function endOfExpression(text: string, start: number, ends: string): number {
  let depth = 0;
  for (const { 0: token, index } of text.slice(start).matchAll(/"[^"]*"|'[^']*'|[,()[\]{}]/g)) {
    if (depth === 0 && ends.includes(token)) return start + index;
    depth += "([{".includes(token) ? 1 : ")]}".includes(token) ? -1 : 0;
  }
  return text.length;
}

/** Expressions with commas between them. */
export function listIn(text: string): string[] {
  const end = endOfExpression(text, 0, ",");
  return [text.slice(0, end).trim(), ...(end < text.length ? listIn(text.slice(end + 1)) : [])];
}

/** `net := price * quantity, tax := $net * 0.2` */
export const bindingsIn = (text: string): (readonly [name: string, source: string])[] =>
  listIn(text).map((binding) => {
    const [, name, source] = /^\$?([\p{L}_][\p{L}\d_.-]*)\s*:=(.*)$/su.exec(binding) ?? [];
    return name ? [name, source!.trim()] : refuse(`Write ${quoted(binding)} as NAME := EXPRESSION`);
  });

/** `currency, amount descending` */
export const sortKeysIn = (text: string): { source: string; sign: number }[] =>
  listIn(text).map((key) => {
    const [, source = key, order = ""] = /^(.*\S)\s+(asc|desc)(?:ending)?$/is.exec(key) ?? [];
    return { source, sign: /desc/i.test(order) ? -1 : 1 };
  });

/** An attribute's value, as literal text and the expressions in its braces by turns. `{{` and `}}` are braces. */
export function partsIn(value: string): string[] {
  const parts = [""];
  for (let at = 0; at < value.length; at++) {
    const character = value[at]!;
    if (character === "{" && value[at + 1] !== "{") {
      const end = endOfExpression(value, at + 1, "}");
      if (end === value.length)
        refuse(`The field in ${quoted(value)} has no closing }. For a brace, write {{`);
      parts.push(value.slice(at + 1, end), "");
      at = end;
    } else {
      parts[parts.length - 1] += character;
      if ("{}".includes(character) && value[at + 1] === character) at++;
    }
  }
  return parts;
}
