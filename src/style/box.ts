import type { Place } from "../xml/index.ts";
import { browserDeclaration, isForEngine } from "./browser-css.ts";
import type { Folding } from "./computed.ts";
import { dependsOnNode, textOf } from "./functions.ts";
import type { Match } from "./segments.ts";
import { type BoxName, DOCTYPE_LEVEL } from "./selector.ts";
import { keywordOf, type Value } from "./terms.ts";
import type { Words } from "./words.ts";

const PRESERVING = new Set(["pre", "pre-wrap", "pre-line", "break-spaces", "-oxy-trim-when-ws-only"]);
const INHERITING = new Set([undefined, "inherit", "unset"]);

/** The declarations that win for a node, or for its `:before` or `:after`. */
export class Box {
  /** Weakest first, so that shorthands and longhands meet in the browser as they did in the cascade. */
  readonly values = new Map<string, Value>();
  /** For the browser: the declarations that are the same for every node. */
  readonly css: string;
  /** The declarations that use `attr()` or a function of the node. */
  readonly open: readonly (readonly [property: string, value: Value])[];
  readonly hasCounters: boolean;

  constructor(
    matches: readonly Match[],
    name: BoxName,
    readonly language: string,
    words: Words,
    level = 1,
  ) {
    const declarations = matches
      .filter(({ selector }) => selector.box === name && selector.level === level)
      .sort((a, b) => a.selector.specificity - b.selector.specificity || a.order - b.order)
      .flatMap(({ rule }) => rule.declarations)
      .sort((a, b) => Number(a.important) - Number(b.important));
    for (const { property, value: written } of declarations) {
      const value = isForEngine(property) ? written : said(written, words, language);
      if (property === "-oxy-append-content" || property === "-oxy-prepend-content") {
        const content = this.keyword("content") ? [] : (this.values.get("content") ?? []);
        this.values.set(
          "content",
          property === "-oxy-append-content" ? [...content, ...value] : [...value, ...content],
        );
        continue;
      }
      // A declaration that the browser may not see gives way to a weaker one, as an invalid one would.
      if (!isForEngine(property) && !dependsOnNode(value) && !browserDeclaration(property, value)) continue;
      this.values.delete(property);
      this.values.set(property, value);
    }
    if (level === DOCTYPE_LEVEL && this.values.has("display"))
      this.values.set("content", [{ kind: "call", name: "-tw-doctype", terms: [] }]);
    const entries = [...this.values];
    this.css = entries.flatMap(([property, value]) => browserDeclaration(property, value) ?? []).join(";");
    this.open = entries.filter(([property, value]) => !isForEngine(property) && dependsOnNode(value));
    this.hasCounters = entries.some(([property]) => property.startsWith("counter-"));
  }

  keyword(property: string): string | undefined {
    return keywordOf(this.values.get(property));
  }

  get folding(): Folding | undefined {
    const value = (name: string): Value | undefined => this.values.get(`-oxy-${name}`);
    if (keywordOf(value("foldable")) !== "true") return undefined;
    const heads = (value("not-foldable-child") ?? []).flatMap((term) =>
      term.kind === "keyword" || term.kind === "string" ? term.text.toLowerCase() : [],
    );
    return { heads, startsFolded: keywordOf(value("folded")) === "true" };
  }

  /** Whether a `:before` or `:after` with these declarations exists. */
  get isGenerated(): boolean {
    const keyword = this.keyword("content");
    return (
      this.values.has("content") &&
      keyword !== "none" &&
      keyword !== "normal" &&
      this.keyword("display") !== "none"
    );
  }

  /** Undefined where no rule sets it. */
  display(parentDisplay: string): string | undefined {
    const keyword = this.keyword("display");
    if (keyword === "inherit") return parentDisplay;
    return keyword === "initial" || keyword === "unset" || keyword === "-oxy-morph" ? "inline" : keyword;
  }

  preservesSpace(inherited: boolean): boolean {
    const keyword = this.keyword("white-space");
    return INHERITING.has(keyword) ? inherited : PRESERVING.has(keyword!);
  }
}

/** The browser knows no `-tw-words()`, and takes a list's marker only as one string. */
function said(value: Value, words: Words, language: string): Value {
  if (!value.some((term) => term.kind === "call" && term.name === "-tw-words")) return value;
  const filled = words.fill(value, language);
  return filled.every(({ kind }) => kind === "string") ? [{ kind: "string", text: textOf(filled) }] : filled;
}

export function isBlockDisplay(display: string): boolean {
  return display !== "none" && !display.startsWith("inline");
}

/** A rule that styles a node, as it is shown to whoever is writing the stylesheet. */
export interface AppliedRule extends Place {
  readonly selector: string;
  /** "" for the node itself, else such as `:before` or `:after(2)`. */
  readonly pseudoElement: string;
  readonly declarations: readonly {
    readonly property: string;
    readonly text: string;
    readonly isOverridden: boolean;
  }[];
}

/** The node's own rules first, and in each group the strongest first. */
export function describeMatches(matches: readonly Match[]): AppliedRule[] {
  const pseudoOf = ({ selector: { box, level } }: Match): string =>
    box === "self" ? "" : `:${box}${level === 1 ? "" : `(${level})`}`;
  const sorted = matches.toSorted(
    (a, b) =>
      pseudoOf(a).localeCompare(pseudoOf(b)) ||
      b.selector.specificity - a.selector.specificity ||
      b.order - a.order,
  );
  const distinct = sorted.filter(
    (match, index) =>
      sorted.findIndex((each) => each.rule === match.rule && pseudoOf(each) === pseudoOf(match)) === index,
  );
  return distinct.map((match) => {
    const rivals = distinct
      .filter((each) => pseudoOf(each) === pseudoOf(match))
      .flatMap(({ rule }) => rule.declarations.toReversed());
    const declarations = match.rule.declarations.map((declaration) => {
      const { property, text } = declaration;
      const same = rivals.filter((each) => each.property === property);
      const winner = same.find(({ important }) => important) ?? same[0];
      return {
        property,
        text,
        isOverridden: winner !== declaration && !/^-oxy-(ap|pre)pend-/.test(property),
      };
    });
    return {
      ...match.rule.place,
      selector: match.rule.selectorText,
      pseudoElement: pseudoOf(match),
      declarations,
    };
  });
}
