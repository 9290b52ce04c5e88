/** Draws MathML by copying the elements and attributes that only lay a formula out. Nothing else reaches the page. */
import type { Node } from "prosemirror-model";
import { MATHML, pictureKind } from "../../edit/index.ts";
import { type Cursor, standaloneXml, withEntitiesExpanded } from "../../model/index.ts";
import { attributeValue, BASE_SCOPE, readTree, type TreeElement, XmlError } from "../../xml/index.ts";
import { create } from "../dom.ts";
import type { OrnamentPart } from "../look.ts";

const ELEMENTS =
  /^(math|m[ions]|mtext|mspace|mrow|mfrac|msqrt|mroot|mstyle|merror|mpadded|mphantom|msu[bp]|msubsup|munder|mover|munderover|mmultiscripts|mprescripts|none|mtable|mt[rd])$/;

const ATTRIBUTES =
  /^(dir|display|displaystyle|scriptlevel|math(variant|size|color|background)|form|fence|separator|stretchy|symmetric|largeop|movablelimits|[lr]space|m(in|ax)size|accent(under)?|linethickness|width|height|depth|voffset|(row|column)(span|align)|notation)$/;

function made(name: string, ...children: (Element | string)[]): Element {
  const element = document.createElementNS(MATHML, name);
  element.append(...children);
  return element;
}

const textOf = (node: TreeElement | string): string =>
  typeof node === "string" ? node : node.children.map(textOf).join("");

function copied(source: TreeElement | string): Element[] {
  if (typeof source === "string") return [];
  const { localName: name, namespace, attributes } = source.tag;
  if (/^annotation(-xml)?$/.test(name)) return [];
  if (namespace !== MATHML) return [made("mtext", textOf(source))];
  const children = source.children.flatMap(copied);
  if (name === "mfenced") return [fenced(source, children)];
  const isToken = /^(m[ions]|mtext|c[in])$/.test(name);
  const known = ELEMENTS.test(name) ? name : name === "mlabeledtr" ? "mtr" : isToken ? "mi" : "mrow";
  const copy = made(
    known,
    ...(isToken
      ? [
          textOf(source)
            .replace(/[ \t\n]+/g, " ")
            .replace(/^ | $/g, ""),
        ]
      : children),
  );
  for (const attribute of attributes)
    if (ATTRIBUTES.test(attribute.name)) copy.setAttribute(attribute.name, attribute.value);
  return [copy];
}

/** Browsers have dropped `mfenced`, which older documents are full of. */
function fenced({ tag }: TreeElement, children: readonly Element[]): Element {
  const [open = "(", close = ")", between = ","] = ["open", "close", "separators"].map((name) =>
    attributeValue(tag, name),
  );
  const separators = [...between.replace(/\s/g, "")];
  const parts = children.flatMap((child, index) => {
    const separator = index > 0 && (separators[index - 1] ?? separators.at(-1));
    return separator ? [made("mo", separator), child] : child;
  });
  return made("mrow", made("mo", open), ...parts, made("mo", close));
}

/** Undefined for text that is not well-formed. MathML need not declare its namespace. */
export function readFormula(xml: string): TreeElement | undefined {
  try {
    return readTree(xml.trim(), { namespaces: { ...BASE_SCOPE, "": MATHML } });
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}

export function drawFormula(xml: string): Element | undefined {
  const root = readFormula(xml);
  return root?.tag.localName === "math" ? copied(root)[0] : undefined;
}

/** For an image that is a MathML file. It is filled in when the file has been read. */
export function drawFormulaFile(url: string, notice: () => Element): HTMLElement {
  const dom = create("span", { className: "tw-image tw-formula" });
  void fetch(url)
    .then(async (response) => drawFormula(await response.text()))
    .catch(() => undefined)
    .then((formula) => dom.append(formula ?? notice()));
  return dom;
}

/** In an `img`, SVG runs no script and loads nothing. */
export const svgUrl = (xml: string): string => `data:image/svg+xml,${encodeURIComponent(xml)}`;

const parts = new WeakMap<Node, OrnamentPart>();

/** What to draw for MathML or SVG in the document; undefined for any other node. */
export function picturePart(element: Cursor): OrnamentPart | undefined {
  const kind = pictureKind(element);
  if (!kind) return undefined;
  const { node } = element;
  if (!parts.has(node)) {
    const xml = standaloneXml(node.copy(withEntitiesExpanded(node.content)));
    parts.set(node, kind === "math" ? { formula: xml } : { image: svgUrl(xml), name: "SVG drawing" });
  }
  return parts.get(node);
}
