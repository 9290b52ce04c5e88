/** Word's equations (OMML) as MathML. */
import {
  childOf,
  childrenOf,
  escapeText,
  type TreeElement,
  treeText,
  withoutIllegalCharacters,
} from "../../xml/index.ts";
import { elementsNamed, valueOf } from "../office/package.ts";
import { isOn } from "./styles.ts";

const tag = (name: string, content: string, attributes = ""): string =>
  `<${name}${attributes}>${content}</${name}>`;
const token = (name: string, text: string, attributes = ""): string =>
  text && tag(name, escapeText(withoutIllegalCharacters(text)), attributes);
const row = (parts: readonly string[]): string =>
  parts.length === 1 ? parts[0]! : tag("mrow", parts.join(""));

const STYLES: Readonly<Record<string, string>> = { b: "bold", bi: "bold-italic" };
const SCRIPTS = /^(script|fraktur|double-struck|sans-serif|monospace)$/;
const INTEGRALS = /[∫-∳]/;
/** Word gives an accent as a combining character, and MathML as one that stands alone. */
const ACCENTS = new Map(
  Object.entries({
    "\u0300": "`",
    "\u0301": "´",
    "\u0302": "^",
    "\u0303": "~",
    "\u0304": "¯",
    "\u0305": "¯",
    "\u0306": "˘",
    "\u0307": "˙",
    "\u0308": "¨",
    "\u030c": "ˇ",
    "\u20d6": "←",
    "\u20d7": "→",
  }),
);

/** In italics each letter is a variable. Upright, letters in a row are one name, such as `sin`. */
function tokensOf(run: TreeElement, isAligned: boolean): string[] {
  const properties = elementsNamed(run, "rPr").flatMap((each) => childrenOf(each));
  const property = (name: string): TreeElement | undefined =>
    properties.find(({ tag }) => tag.localName === name);
  const written = elementsNamed(run, "t").map(treeText).join("");
  const text = isAligned ? written.replaceAll("&", "") : written;
  if (isOn(property("nor"))) return [token("mtext", text.replace(/^ | $/g, "\u00a0"))];
  const [style = "i", script = ""] = [valueOf(property("sty")), valueOf(property("scr"))];
  const variant = SCRIPTS.test(script) ? script : Object.hasOwn(STYLES, style) ? STYLES[style] : undefined;
  const pieces =
    text.match(style === "p" ? /\d+(?:\.\d+)?|[\p{L}\p{M}]+|\S/gu : /\d+(?:\.\d+)?|\S\p{M}*/gu) ?? [];
  return pieces.map((piece) => {
    if (!/^[\p{L}\d∞]/u.test(piece)) return token("mo", piece);
    const isUpright = style === "p" && /^\p{L}$/u.test(piece);
    const look = variant ?? (isUpright ? "normal" : undefined);
    return token(/^\d/.test(piece) ? "mn" : "mi", piece, look ? ` mathvariant="${look}"` : "");
  });
}

function partsOf(parent: TreeElement | undefined, isAligned = false): string[] {
  return childrenOf(parent)
    .flatMap((child) => {
      const name = child.tag.localName;
      if (name.endsWith("Pr")) return [];
      return name === "r" ? tokensOf(child, isAligned) : (structureOf(child) ?? partsOf(child, isAligned));
    })
    .filter(Boolean);
}

/** Undefined for an element that only holds others. */
function structureOf(element: TreeElement): string | undefined {
  const kind = element.tag.localName;
  const properties = childOf(element, `${kind}Pr`);
  const setting = (name: string, otherwise: string): string =>
    valueOf(childOf(properties, name)) ?? otherwise;
  const part = (name: string): string => row(partsOf(childOf(element, name)));
  const has = (name: string): boolean =>
    !isOn(childOf(properties, `${name}Hide`)) && treeText(childOf(element, name)).trim() !== "";
  const table = (rows: readonly (readonly string[])[]): string =>
    tag("mtable", rows.map((cells) => tag("mtr", cells.map((cell) => tag("mtd", cell)).join(""))).join(""));
  const sign = (text: string): string => token("mo", text) || row([]);
  switch (kind) {
    case "f": {
      const type = setting("type", "bar");
      if (type === "lin") return row([part("num"), sign("/"), part("den")]);
      return tag(
        "mfrac",
        part("num") + part("den"),
        type === "noBar" ? ' linethickness="0"' : type === "skw" ? ' bevelled="true"' : "",
      );
    }
    case "sSup":
      return tag("msup", part("e") + part("sup"));
    case "sSub":
      return tag("msub", part("e") + part("sub"));
    case "sSubSup":
      return tag("msubsup", part("e") + part("sub") + part("sup"));
    case "sPre":
      return tag("mmultiscripts", `${part("e")}<mprescripts/>${part("sub")}${part("sup")}`);
    case "rad":
      return has("deg") ? tag("mroot", part("e") + part("deg")) : tag("msqrt", part("e"));
    case "nary": {
      const operator = setting("chr", "∫");
      const isBeside = setting("limLoc", INTEGRALS.test(operator) ? "subSup" : "undOvr") === "subSup";
      const limits = ["sub", "sup"].filter(has);
      const name = limits.map((limit) => (isBeside ? limit : limit === "sub" ? "under" : "over")).join("");
      return row([
        name ? tag(`m${name}`, sign(operator) + limits.map(part).join("")) : sign(operator),
        part("e"),
      ]);
    }
    case "d": {
      const inner = childrenOf(element, "e").map((each) => row(partsOf(each)));
      const [open, between, close] = [
        setting("begChr", "("),
        setting("sepChr", "|"),
        setting("endChr", ")"),
      ].map((each) => token("mo", each));
      return tag("mrow", open + inner.join(between) + close);
    }
    case "func":
      return row([part("fName"), sign("\u2061"), part("e")]);
    case "acc": {
      const accent = setting("chr", "\u0302");
      return tag("mover", part("e") + sign(ACCENTS.get(accent) ?? accent), ' accent="true"');
    }
    case "bar":
      return setting("pos", "bot") === "top"
        ? tag("mover", part("e") + sign("¯"))
        : tag("munder", part("e") + sign("_"));
    case "groupChr":
      return tag(setting("pos", "bot") === "top" ? "mover" : "munder", part("e") + sign(setting("chr", "⏟")));
    case "limLow":
      return tag("munder", part("e") + part("lim"));
    case "limUpp":
      return tag("mover", part("e") + part("lim"));
    case "m":
      return table(
        childrenOf(element, "mr").map((line) => childrenOf(line, "e").map((cell) => row(partsOf(cell)))),
      );
    case "eqArr":
      return table(childrenOf(element, "e").map((line) => [row(partsOf(line, true))]));
    case "borderBox":
      return tag("menclose", part("e"), ' notation="box"');
    case "phant":
      return setting("show", "1") === "0" || setting("show", "") === "off"
        ? tag("mphantom", part("e"))
        : part("e");
    default:
      return undefined;
  }
}

/** For an `m:oMath`. It has no prefixes, and declares no namespace. */
export const mathmlOf = (equation: TreeElement, isBlock: boolean): string =>
  tag("math", partsOf(equation).join(""), isBlock ? ' display="block"' : "");
