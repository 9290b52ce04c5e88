/** Fields in attributes. Wherever a browser would read an attribute as more than text, the data is kept to a value. */
import type { Sequence } from "../../query/index.ts";
import { type Attribute, escapeAttribute } from "../../xml/index.ts";
import { quoted, refuse } from "../errors.ts";
import { joined, type Site } from "./expression.ts";
import type { Piece, Run } from "./run.ts";
import { partsIn } from "./syntax.ts";

const ADDRESS = /^(href|src|srcset|action|formaction|cite|poster|data|background|ping|fileref|url|conref)$/i;
const SCRIPT = /^(on[a-z]+|srcdoc)$/i;
/** What these elements' attributes hold is run, loaded or obeyed. */
const ACTIVE_ELEMENT = /^(script|style|link|base|iframe|frame|object|embed|set|animate|include)$/i;
const BOOLEAN = /^(checked|selected|disabled|hidden|open|readonly|required|multiple|reversed)$/;
const SCHEME = /^([a-z][a-z\d+.-]*):/i;
const CSS_VALUE = /^(?:[\p{L}\d\s#%.,+-]|(?:rgb|hsl)a?\([\d\s.,%/]*\))*$/u;

type Guard = (text: string) => string;

const asCss: Guard = (text) =>
  CSS_VALUE.test(text) ? text : refuse(`${quoted(text)} is more than one value of a style`);

/** After the start of an address, a field is a step of its path or a value in its query. */
const asPartOfAddress = (before: string): Guard =>
  /[?#]/.test(before)
    ? encodeURIComponent
    : (text) => encodeURIComponent(text).replaceAll("%2F", "/").replaceAll("%40", "@");

export function checkAddress(address: string): void {
  // Browsers pass over spaces and control characters in a scheme.
  const scheme = SCHEME.exec(address.replace(/[\s\p{Cc}]/gu, ""))?.[1];
  if (scheme && !/^(https?|ftp|mailto|tel)$/i.test(scheme))
    refuse(`${quoted(address)} is not the address of a web page, a file or a mailbox`);
}

/** Undefined where the attribute is one field, and that is missing. */
export type AttributeValue = (run: Run) => string | undefined;

/** A string if it has no field. The address of a picture is left for its loader to judge. */
export function attributeValueOf(
  { localName, name, value }: Attribute,
  site: Site,
  isPicture = false,
): string | AttributeValue {
  const { tag } = site.element;
  const isActive =
    SCRIPT.test(localName) ||
    ACTIVE_ELEMENT.test(tag.localName) ||
    (tag.localName === "meta" && tag.attributes.some((each) => /^http-equiv$/i.test(each.name)));
  // Braces are script's own there.
  if (isActive || name === "pattern") return value;
  const parts = partsIn(value);
  if (parts.length === 1) return parts[0]!;
  const isAddress = ADDRESS.test(localName);
  const isAlone = parts.length === 3 && parts[0] === "" && parts[2] === "";
  const pieces = parts.map((part, index): ((run: Run) => string) => {
    if (index % 2 === 0) return () => part;
    const before = parts
      .slice(0, index)
      .filter((_, at) => at % 2 === 0)
      .join("");
    const isEncoded = isAddress && before && !(isPicture && before.startsWith("data:"));
    const guard: Guard = /^style$/i.test(name) ? asCss : isEncoded ? asPartOfAddress(before) : (text) => text;
    const field = site.compile(part);
    if (isAlone && BOOLEAN.test(name)) return (run) => (field.holds(run) ? name : "");
    const spell = (value: Sequence): string => guard(joined(value));
    return (run) => field.use(run, spell);
  });
  return (run) => {
    const text = pieces.reduce((text, piece) => text + piece(run), "");
    if (isAddress && !isPicture) site.at(run, () => checkAddress(text));
    return isAlone && text === "" ? undefined : text;
  };
}

export const spelt = (name: string, value: string | number | undefined): string =>
  value === undefined ? "" : ` ${name}="${escapeAttribute(String(value))}"`;

export function attributePiece(attribute: Attribute, site: Site): Piece {
  const value = attributeValueOf(attribute, site);
  if (typeof value === "string") return spelt(attribute.name, value);
  return (run) => {
    const text = spelt(attribute.name, value(run));
    run.out += text;
  };
}
