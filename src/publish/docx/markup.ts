/** Writing WordprocessingML. All text reaches the file through these, so it stays text. */
import { escapeAttribute, escapeText, withoutIllegalCharacters } from "../../xml/index.ts";
import { type Color, onWhite } from "../boxes/index.ts";

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** A name with no prefix is Word's. An undefined value leaves the attribute out. */
export function w(name: string, attributes: Attributes = {}, content = ""): string {
  const qualified = (each: string): string => (each.includes(":") ? each : `w:${each}`);
  let tag = `<${qualified(name)}`;
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined) tag += ` ${qualified(key)}="${attribute(String(value))}"`;
  return content ? `${tag}>${content}</${qualified(name)}>` : `${tag}/>`;
}

export const val = (name: string, value: string | number): string => w(name, { val: value });

export const attribute = (value: string): string => escapeAttribute(withoutIllegalCharacters(value));
export const characters = (text: string): string => escapeText(withoutIllegalCharacters(text));

export const twips = (points: number): number => Math.round(points * 20);

export const hexOf = (color: Color): string =>
  onWhite(color)
    .slice(0, 3)
    .map((channel) =>
      Math.round(channel * 255)
        .toString(16)
        .padStart(2, "0"),
    )
    .join("")
    .toUpperCase();

export const shading = (color: Color | undefined): string =>
  w("shd", { val: "clear", color: "auto", fill: color ? hexOf(color) : "auto" });

export const OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006";

const NAMESPACES = Object.entries({
  w: "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
  r: `${OFFICE}/relationships`,
  m: `${OFFICE}/math`,
  wp: "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
  a: "http://schemas.openxmlformats.org/drawingml/2006/main",
  pic: "http://schemas.openxmlformats.org/drawingml/2006/picture",
  v: "urn:schemas-microsoft-com:vml",
  o: "urn:schemas-microsoft-com:office:office",
  w14: "http://schemas.microsoft.com/office/word/2010/wordml",
  w15: "http://schemas.microsoft.com/office/word/2012/wordml",
  mc: "http://schemas.openxmlformats.org/markup-compatibility/2006",
}).map(([prefix, uri]) => [`xmlns:${prefix}`, uri]);

/** The root of one of Word's own parts. */
export const root = (name: string, content: string): string =>
  w(name, { ...Object.fromEntries(NAMESPACES), "mc:Ignorable": "w14 w15" }, content);

const fieldCharacter = (type: string): string => w("r", {}, w("fldChar", { fldCharType: type }));

/** `format` is that of its runs. Without a result, it is one that shows nothing. */
export const fieldStart = (instruction: string, format = "", hasResult = true): string =>
  w("r", {}, format + w("fldChar", { fldCharType: "begin" })) +
  w("r", {}, format + w("instrText", { "xml:space": "preserve" }, characters(` ${instruction} `))) +
  (hasResult ? w("r", {}, format + w("fldChar", { fldCharType: "separate" })) : "");

export const FIELD_END = fieldCharacter("end");
