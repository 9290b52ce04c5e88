/** MathML as Word's own equations. */
import { isMath } from "../foreign.ts";
import type { Part } from "../part.ts";
import { characters, w } from "./markup.ts";

const m = (name: string, content = ""): string => w(`m:${name}`, {}, content);
const setting = (name: string, value: string): string => w(`m:${name}`, { "m:val": value });

const LARGE_OPERATOR = /^[∑∏∐∫-∳⋀-⋃⨀-⨆]$/;
const ACCENTS: Readonly<Record<string, string>> = {
  "^": "\u0302",
  ˆ: "\u0302",
  "~": "\u0303",
  "˜": "\u0303",
  "˙": "\u0307",
  "¨": "\u0308",
  "→": "\u20d7",
  ˇ: "\u030c",
};
const VARIANTS: Readonly<Record<string, string>> = {
  normal: "p",
  bold: "b",
  italic: "i",
  "bold-italic": "bi",
};
const PLAIN = /^(math|mrow|mstyle|mpadded|merror|mtd|semantics|none)$/;

const childrenOf = (part: Part): Part[] =>
  [...part.childElements()].filter((child) => isMath(child) && !child.tag.localName.startsWith("annotation"));

function token(part: Part, text = part.text()): string {
  const { localName } = part.tag;
  const variant =
    part.attribute("mathvariant") ?? (localName === "mi" && [...text].length === 1 ? "italic" : "normal");
  const script = /double-struck|fraktur|script|sans-serif|monospace/.exec(variant)?.[0];
  const look =
    localName === "mtext" || localName === "ms"
      ? m("nor")
      : (script ? setting("scr", script) : "") + setting("sty", VARIANTS[variant] ?? "p");
  return m(
    "r",
    m("rPr", look) + w("m:t", { "xml:space": "preserve" }, characters(text.replace(/[\u2061-\u2064]/g, ""))),
  );
}

const delimited = (open: string, close: string, parts: readonly string[], separator = ","): string =>
  m(
    "d",
    m("dPr", setting("begChr", open) + setting("sepChr", separator) + setting("endChr", close)) +
      (parts.map((each) => m("e", each)).join("") || m("e")),
  );

/** A sum or an integral takes what follows it as its operand. Brackets around a whole row grow with it. */
function row(parts: readonly Part[]): string {
  const isSign = (part: Part | undefined, signs: RegExp): boolean =>
    part?.tag.localName === "mo" && signs.test(part.text());
  const inner = parts.slice(1, -1);
  if (
    isSign(parts[0], /^[([{|‖⟨]$/) &&
    isSign(parts.at(-1), /^[)\]}|‖⟩]$/) &&
    inner.length > 0 &&
    !inner.some((each) => isSign(each, /^[)\]}|‖⟩]$/))
  )
    return delimited(parts[0]!.text(), parts.at(-1)!.text(), [row(inner)]);
  let xml = "";
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index]!;
    const { localName } = part.tag;
    const [base, ...limits] = /^m(sub|sup|under|over)/.test(localName) ? childrenOf(part) : [];
    const operand = parts[index + 1];
    if (!operand || !isSign(base, LARGE_OPERATOR)) {
      xml += element(part);
      continue;
    }
    const [below, above] = /^m(sup|over)$/.test(localName) ? [undefined, limits[0]] : limits;
    const properties =
      setting("chr", base!.text()) +
      setting("limLoc", localName.startsWith("msu") ? "subSup" : "undOvr") +
      (below ? "" : setting("subHide", "1")) +
      (above ? "" : setting("supHide", "1"));
    xml += m(
      "nary",
      m("naryPr", properties) +
        m("sub", element(below)) +
        m("sup", element(above)) +
        m("e", element(parts[++index])),
    );
  }
  return xml;
}

function element(part: Part | undefined): string {
  if (!part) return "";
  const children = childrenOf(part);
  const { localName } = part.tag;
  const as = (name: string, index: number): string => m(name, element(children[index]));
  const all = (name: string): string => m(name, row(children));
  const mark = children[1]?.text() ?? "";
  switch (localName) {
    case "mi":
    case "mn":
    case "mo":
    case "mtext":
    case "ms":
      return token(part);
    case "mspace":
      return token(part, "\u2009");
    case "mfrac":
      return m(
        "f",
        (parseFloat(part.attribute("linethickness") ?? "") === 0 ? m("fPr", setting("type", "noBar")) : "") +
          as("num", 0) +
          as("den", 1),
      );
    case "msqrt":
      return m("rad", m("radPr", setting("degHide", "1")) + m("deg") + all("e"));
    case "mroot":
      return m("rad", as("deg", 1) + as("e", 0));
    case "msub":
      return m("sSub", as("e", 0) + as("sub", 1));
    case "msup":
      return m("sSup", as("e", 0) + as("sup", 1));
    case "msubsup":
      return m("sSubSup", as("e", 0) + as("sub", 1) + as("sup", 2));
    case "munder":
      return m("limLow", as("e", 0) + as("lim", 1));
    case "mover":
      if (/^[¯‾_―]$/.test(mark)) return m("bar", m("barPr", setting("pos", "top")) + as("e", 0));
      return Object.hasOwn(ACCENTS, mark)
        ? m("acc", m("accPr", setting("chr", ACCENTS[mark]!)) + as("e", 0))
        : m("limUpp", as("e", 0) + as("lim", 1));
    case "munderover":
      return m("limUpp", m("e", m("limLow", as("e", 0) + as("lim", 1))) + as("lim", 2));
    case "mmultiscripts": {
      const split = children.findIndex(({ tag }) => tag.localName === "mprescripts");
      const scripts = (list: readonly Part[]): string =>
        ["sub", "sup"]
          .map((name, odd) => m(name, row(list.filter((_, index) => index % 2 === odd))))
          .join("");
      const after = children.slice(1, split < 0 ? undefined : split);
      const base = after.length > 0 ? m("sSubSup", as("e", 0) + scripts(after)) : element(children[0]);
      return split < 0 ? base : m("sPre", scripts(children.slice(split + 1)) + m("e", base));
    }
    case "mfenced":
      return delimited(
        part.attribute("open") ?? "(",
        part.attribute("close") ?? ")",
        children.map(element),
        (part.attribute("separators") ?? ",").trim().slice(0, 1),
      );
    case "mtable": {
      const width = Math.max(1, ...children.map((each) => childrenOf(each).length));
      return m(
        "m",
        children
          .map((each) =>
            m(
              "mr",
              Array.from({ length: width }, (_, index) => m("e", element(childrenOf(each)[index]))).join(""),
            ),
          )
          .join(""),
      );
    }
    case "mphantom":
      return m("phant", m("phantPr", setting("show", "0")) + all("e"));
    case "menclose":
      return m("borderBox", all("e"));
    default:
      if (!PLAIN.test(localName))
        part.omit(`Word has no equal of <${localName}>, so its content is set in a plain row.`);
      return children.length > 0 || !part.hasText ? row(children) : token(part);
  }
}

export const equationOf = (math: Part): string => m("oMath", element(math));
