/** Declarations with their variables filled in, and their shorthands and logical sides spelt out. */
import { keywordOf, parseValue, splitAtCommas, type Term, type Value } from "../../style/index.ts";
import { BLACK, colorOf, lengthOf } from "./values.ts";

/** Weakest first. */
export type Declarations = readonly (readonly [property: string, value: Value])[];
export type Values = ReadonlyMap<string, Value>;

export const SIDES = ["top", "right", "bottom", "left"] as const;

/** `css` is as the cascade spells it, with no `;` in any value. */
export function declarationsOf(css: string): Declarations {
  return css.split(";").flatMap((declaration) => {
    const colon = declaration.indexOf(":");
    const value = parseValue(declaration.slice(colon + 1).trim(), { url: undefined, namespaces: new Map() });
    return colon > 0 && value?.length ? [[declaration.slice(0, colon).trim(), value] as const] : [];
  });
}

/** Variables that each use the next twice would otherwise multiply without end. */
const MOST_SUBSTITUTIONS = 200;

/** Undefined if a variable is missing. */
export function substituted(
  value: Value,
  variables: Values,
  budget = { left: MOST_SUBSTITUTIONS },
): Value | undefined {
  const terms: Term[] = [];
  for (const term of value) {
    if (term.kind !== "call") {
      terms.push(term);
      continue;
    }
    const [name] = term.terms;
    const isVariable = term.name === "var" && name?.kind === "keyword";
    if (isVariable && budget.left-- <= 0) return undefined;
    const inner = substituted(
      isVariable ? (variables.get(name.text) ?? term.terms.slice(2)) : term.terms,
      variables,
      budget,
    );
    if (!inner || (isVariable && inner.length === 0)) return undefined;
    terms.push(...(isVariable ? inner : [{ ...term, terms: inner }]));
  }
  return terms;
}

const keyword = (text: string): Value => [{ kind: "keyword", text }];
const wordOf = (term: Term): string => keywordOf([term]) ?? "";

const SIDED =
  /^(margin|padding|border)(?:-(top|right|bottom|left|block|inline)(?:-(start|end))?)?(?:-(width|style|color))?$/;
const LINE_STYLE = /^(none|hidden|solid|dotted|dashed|double|groove|ridge|inset|outset)$/;
const FONT_LONGHANDS = [
  "font-style",
  "font-variant",
  "font-weight",
  "line-height",
  "font-size-adjust",
  "font-variant-ligatures",
];

const ALIASES: Readonly<Record<string, string>> = {
  "page-break-before": "break-before",
  "page-break-after": "break-after",
  "page-break-inside": "break-inside",
  "inline-size": "width",
  "block-size": "height",
  "max-inline-size": "max-width",
  "font-variant-caps": "font-variant",
  "text-decoration-line": "text-decoration",
  "list-style": "list-style-type",
  columns: "column-count",
  flex: "flex-grow",
};

export function longhandsOf(declarations: Declarations, variables: Values, isRtl: boolean): Values {
  const values = new Map<string, Value>();
  for (const [property, written] of declarations) {
    const value = property.startsWith("--") ? undefined : substituted(written, variables);
    if (!value) continue;
    const sided = SIDED.exec(property);
    if (sided) setSides(values, sided, value, isRtl);
    else if (property === "font") setFont(values, value);
    else if (property === "background")
      values.set("background-color", value).set("background-image", value).set("background-size", value);
    else if (property === "gap") values.set("row-gap", value.slice(0, 1)).set("column-gap", value.slice(-1));
    else values.set(Object.hasOwn(ALIASES, property) ? ALIASES[property]! : property, value);
  }
  return values;
}

function setSides(
  values: Map<string, Value>,
  [, name, where, end, aspect]: string[],
  value: Value,
  isRtl: boolean,
): void {
  const axis = where === "block" ? ["top", "bottom"] : isRtl ? ["right", "left"] : ["left", "right"];
  const isAxis = where === "block" || where === "inline";
  const sides = !where ? SIDES : !isAxis ? [where] : end ? [axis[end === "start" ? 0 : 1]!] : axis;
  for (const [index, side] of sides.entries()) {
    if (name !== "border" || aspect) {
      const term = value[index] ?? value[index - 2] ?? value[0]!;
      values.set(aspect ? `${name}-${side}-${aspect}` : `${name}-${side}`, [term]);
      continue;
    }
    const find = (test: (term: Term) => unknown, otherwise: string): Value =>
      value.some(test) ? value.filter(test) : keyword(otherwise);
    values.set(
      `border-${side}-style`,
      find((term) => LINE_STYLE.test(wordOf(term)), "none"),
    );
    values.set(
      `border-${side}-width`,
      find((term) => lengthOf(term, 1) ?? /^(thin|thick)$/.test(wordOf(term)), "medium"),
    );
    values.set(
      `border-${side}-color`,
      find((term) => colorOf(term, BLACK), "currentcolor"),
    );
  }
}

function setFont(values: Map<string, Value>, value: Value): void {
  if (keywordOf(value) === "inherit") {
    for (const property of [...FONT_LONGHANDS, "font-size", "font-family"]) values.delete(property);
    return;
  }
  const at = value.findIndex(
    (term) => lengthOf(term, 1) ?? /^(x*-?(small|large)r?|medium)$/.test(wordOf(term)),
  );
  if (at < 0) return;
  for (const property of FONT_LONGHANDS) values.set(property, keyword("normal"));
  for (const term of value.slice(0, at)) {
    const word = wordOf(term);
    if (word !== "normal")
      values.set(
        /italic|oblique/.test(word) ? "font-style" : word === "small-caps" ? "font-variant" : "font-weight",
        [term],
      );
  }
  const next = value[at + 1];
  const hasLineHeight = next?.kind === "operator" && next.text === "/";
  if (hasLineHeight) values.set("line-height", value.slice(at + 2, at + 3));
  values.set("font-size", [value[at]!]).set("font-family", value.slice(at + (hasLineHeight ? 3 : 1)));
}

export const familiesOf = (value: Value): string[] =>
  splitAtCommas(value).map((terms) =>
    terms.map((term) => ("text" in term ? term.text : "value" in term ? term.value : "")).join(" "),
  );
