/** Draws MathML by copying the elements and attributes that only lay a formula out. Nothing else reaches the page. */
import { MATHML } from "../../editing/index.ts";

const ELEMENTS =
  /^(math|m[ions]|mtext|mspace|mrow|mfrac|msqrt|mroot|mstyle|merror|mpadded|mphantom|msu[bp]|msubsup|munder|mover|munderover|mmultiscripts|mprescripts|none|mtable|mt[rd])$/;

const ATTRIBUTES =
  /^(dir|display|displaystyle|scriptlevel|math(variant|size|color|background)|form|fence|separator|stretchy|symmetric|largeop|movablelimits|[lr]space|m(in|ax)size|accent(under)?|linethickness|width|height|depth|voffset|(row|column)(span|align)|notation)$/;

function made(name: string, ...children: (Node | string)[]): Element {
  const element = document.createElementNS(MATHML, name);
  element.append(...children);
  return element;
}

function copied(source: Element): Element[] {
  const name = source.localName;
  if (/^annotation(-xml)?$/.test(name)) return [];
  if (source.namespaceURI !== MATHML) return [made("mtext", source.textContent!)];
  const children = [...source.children].flatMap(copied);
  if (name === "mfenced") return [fenced(source, children)];
  const isToken = /^(m[ions]|mtext|c[in])$/.test(name);
  const known = ELEMENTS.test(name) ? name : name === "mlabeledtr" ? "mtr" : isToken ? "mi" : "mrow";
  const copy = made(
    known,
    ...(isToken ? [source.textContent!.replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, "")] : children),
  );
  for (const attribute of source.attributes)
    if (ATTRIBUTES.test(attribute.name)) copy.setAttribute(attribute.name, attribute.value);
  return [copy];
}

/** Browsers have dropped `mfenced`, which older documents are full of. */
function fenced(source: Element, children: readonly Element[]): Element {
  const separators = [...(source.getAttribute("separators") ?? ",").replace(/\s/g, "")];
  const parts = children.flatMap((child, index) => {
    const separator = index > 0 && (separators[index - 1] ?? separators.at(-1));
    return separator ? [made("mo", separator), child] : child;
  });
  return made(
    "mrow",
    made("mo", source.getAttribute("open") ?? "("),
    ...parts,
    made("mo", source.getAttribute("close") ?? ")"),
  );
}

/** Undefined unless the text is a well-formed `math` element. */
export function drawFormula(xml: string): Element | undefined {
  const parsed = new DOMParser().parseFromString(xml, "application/xml");
  const { documentElement: root } = parsed;
  const isMath =
    root.localName === "math" && root.namespaceURI === MATHML && !parsed.querySelector("parsererror");
  return isMath ? copied(root)[0] : undefined;
}
