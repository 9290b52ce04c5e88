import { isBlank, type NamespaceScope, type Place, tokensOf } from "../xml/index.ts";
import type { PatternBuilder } from "./builder.ts";
import {
  type AttributePattern,
  type ChoicePattern,
  type Leaf,
  operandsOf,
  type Pattern,
  type TextLeaf,
} from "./pattern.ts";
import { GrammarError } from "./source.ts";

/** Ways to read one item that may be open at once. */
const MAX_READINGS = 500;

/** More readings than this are unusual, and count against a budget for the grammar's whole life. */
const USUAL_READINGS = 8;
const MAX_UNUSUAL_READINGS = 1_000_000;

/** New derivatives that one item may take. */
const MAX_WORK = 20_000;

const NO_LEAVES: ReadonlySet<never> = new Set();

/**
 * The derivative of a pattern by an item matches whatever may follow that item. Here the item is a
 * leaf pattern, not a piece of a document: a caller finds which leaves its element, attribute or
 * text matches, and unites their derivatives. So every result can be memoised, whatever the values.
 */
export class Derivatives {
  private readonly firsts = new Map<Pattern, ReadonlySet<Leaf>>();
  private readonly attributeSets = new Map<Pattern, ReadonlySet<AttributePattern>>();
  private readonly derived = new Map<Leaf, Map<Pattern, Pattern>>();
  private readonly closed = new Map<Pattern, Pattern>();
  private readonly valueKeys = new Map<Pattern, string | undefined>();
  private work = 0;
  private unusualReadings = 0;
  private blamedPlace: Place;

  constructor(
    readonly builder: PatternBuilder,
    private readonly grammarPlace: Place,
  ) {
    this.blamedPlace = grammarPlace;
  }

  /** The elements and text that may come first, in the grammar's order. */
  first(pattern: Pattern): ReadonlySet<Leaf> {
    let leaves = this.firsts.get(pattern);
    if (!leaves) this.firsts.set(pattern, (leaves = this.findFirst(pattern)));
    return leaves;
  }

  /** The attributes that the pattern can still take. */
  attributes(pattern: Pattern): ReadonlySet<AttributePattern> {
    let leaves = this.attributeSets.get(pattern);
    if (!leaves) {
      leaves =
        pattern.kind === "attribute"
          ? new Set([pattern])
          : union(operandsOf(pattern).map((operand) => this.attributes(operand)));
      this.attributeSets.set(pattern, leaves);
    }
    return leaves;
  }

  /** What may follow an item that matches each of `leaves`. `place` is blamed if that is too much work. */
  after(pattern: Pattern, leaves: readonly Leaf[], place: Place = this.grammarPlace): Pattern {
    this.work = 0;
    this.blamedPlace = place;
    return this.builder.choice(leaves.map((leaf) => this.derive(pattern, leaf)));
  }

  /** The content that remains when no more attributes come. */
  closeStartTag(pattern: Pattern): Pattern {
    return this.replace(pattern, this.closed, (part) =>
      this.attributeReplacement(part, this.builder.notAllowed),
    );
  }

  /** The content, as if every missing attribute had been given. */
  forgiveAttributes(pattern: Pattern): Pattern {
    return this.replace(pattern, new Map(), (part) => this.attributeReplacement(part, this.builder.empty));
  }

  /** The alternatives that take no typed text. */
  withoutData(pattern: Pattern): Pattern {
    return this.replace(pattern, new Map(), (part) => (isData(part) ? this.builder.notAllowed : undefined));
  }

  /** Whether `text` is the whole of what `pattern` matches, as an attribute's value must be. */
  matchesWhole(pattern: Pattern, text: string, scope: NamespaceScope): boolean {
    if (pattern.kind === "text" || (pattern.nullable && isBlank(text))) return true;
    if (isData(pattern)) return this.matchesLeaf(pattern, text, scope);
    if (pattern.kind === "choice")
      return pattern.members.some((each) => this.matchesWhole(each, text, scope));
    return this.afterText(pattern, text, scope).nullable;
  }

  matchesLeaf(leaf: TextLeaf, text: string, scope: NamespaceScope): boolean {
    switch (leaf.kind) {
      case "text":
        return true;
      case "data":
        return (
          leaf.datatype.allows(text, scope) && !(leaf.except && this.matchesWhole(leaf.except, text, scope))
        );
      case "value": {
        if (!this.valueKeys.has(leaf))
          this.valueKeys.set(leaf, leaf.datatype.valueKey(leaf.literal, leaf.scope));
        const key = leaf.datatype.valueKey(text, scope);
        return key !== undefined && key === this.valueKeys.get(leaf);
      }
      case "list":
        return tokensOf(text).reduce((rest, token) => this.afterText(rest, token, scope), leaf.items)
          .nullable;
    }
  }

  private afterText(pattern: Pattern, text: string, scope: NamespaceScope): Pattern {
    const leaves = [...this.first(pattern)].filter(isTextLeaf);
    return this.after(
      pattern,
      leaves.filter((leaf) => this.matchesLeaf(leaf, text, scope)),
    );
  }

  private findFirst(pattern: Pattern): ReadonlySet<Leaf> {
    if (pattern.kind === "element" || isTextLeaf(pattern)) return new Set([pattern]);
    if (pattern.kind === "group" && !pattern.left.nullable) return this.first(pattern.left);
    return union(operandsOf(pattern).map((operand) => this.first(operand)));
  }

  private takes(pattern: Pattern, leaf: Leaf): boolean {
    if (pattern === leaf) return true;
    if (pattern.kind === "element") return false;
    return leaf.kind === "attribute" ? this.attributes(pattern).has(leaf) : this.first(pattern).has(leaf);
  }

  private derive(pattern: Pattern, leaf: Leaf): Pattern {
    if (pattern === leaf) return leaf.kind === "text" ? leaf : this.builder.empty;
    if (!this.takes(pattern, leaf)) return this.builder.notAllowed;
    let known = this.derived.get(leaf);
    if (!known) this.derived.set(leaf, (known = new Map()));
    let result = known.get(pattern);
    if (!result) {
      if (++this.work > MAX_WORK) throw this.tooAmbiguous();
      known.set(pattern, (result = this.deriveOperands(pattern, leaf)));
    }
    return result;
  }

  private deriveOperands(pattern: Pattern, leaf: Leaf): Pattern {
    const { builder } = this;
    switch (pattern.kind) {
      case "choice":
        return this.deriveChoice(pattern, leaf);
      case "repeat": {
        const rest = builder.repeat(pattern.item, Math.max(pattern.min - 1, 0), pattern.max - 1);
        const started = this.derive(pattern.item, leaf);
        // `text` stays open after it matches. The repeat offers it again, so it need not be kept.
        const isRedundant = started === builder.text && rest === pattern;
        return isRedundant && this.offersBareText(pattern.item) ? rest : builder.pair("group", started, rest);
      }
      case "group":
      case "interleave": {
        const { kind, left, right } = pattern;
        const inLeft = builder.pair(kind, this.derive(left, leaf), right);
        if (kind === "interleave" || leaf.kind === "attribute") {
          return builder.choice([inLeft, builder.pair(kind, left, this.derive(right, leaf))]);
        }
        return left.nullable ? builder.choice([inLeft, this.derive(right, leaf)]) : inLeft;
      }
      default:
        return builder.notAllowed;
    }
  }

  private offersBareText(item: Pattern): boolean {
    return item.kind === "text" || (item.kind === "choice" && item.members.includes(this.builder.text));
  }

  private deriveChoice(pattern: ChoicePattern, leaf: Leaf): Pattern {
    const readings = pattern.members.filter((member) => this.takes(member, leaf));
    if (readings.length > USUAL_READINGS) {
      this.unusualReadings += readings.length;
      if (readings.length > MAX_READINGS || this.unusualReadings > MAX_UNUSUAL_READINGS)
        throw this.tooAmbiguous();
    }
    const result = this.builder.choice(readings.map((member) => this.derive(member, leaf)));
    return readings.length > 1 && result.kind === "choice" ? this.withoutLesserCounts(result) : result;
  }

  /** `x, y{0,5}` covers `x, y{0,4}`. Without this, nested counts gain an alternative with every child. */
  private withoutLesserCounts(choice: ChoicePattern): Pattern {
    const counted = choice.members.filter(({ kind }) => kind === "group" || kind === "repeat");
    return this.builder.choice(
      choice.members.filter((member) => !counted.some((other) => other !== member && covers(other, member))),
    );
  }

  private attributeReplacement(pattern: Pattern, replacement: Pattern): Pattern | undefined {
    if (pattern.kind === "attribute") return replacement;
    return this.attributes(pattern).size === 0 ? pattern : undefined;
  }

  /** Rebuilds a pattern from the top, stopping wherever `replacement` has an answer. */
  private replace(
    pattern: Pattern,
    known: Map<Pattern, Pattern>,
    replacement: (part: Pattern) => Pattern | undefined,
  ): Pattern {
    let result = known.get(pattern) ?? replacement(pattern);
    if (!result) {
      const operands = operandsOf(pattern).map((operand) => this.replace(operand, known, replacement));
      known.set(pattern, (result = this.builder.withOperands(pattern, operands)));
    }
    return result;
  }

  private tooAmbiguous(): GrammarError {
    const message = "The grammar is too ambiguous to use: it can read this content in too many ways at once.";
    return new GrammarError(message, this.blamedPlace);
  }
}

/** Whether the two differ only in that `wide` allows more repetitions. Counts under way lie leftmost. */
function covers(wide: Pattern, narrow: Pattern): boolean {
  if (wide.kind === "repeat" && narrow.kind === "repeat") {
    return wide.item === narrow.item && wide.min <= narrow.min && wide.max >= narrow.max;
  }
  if (wide === narrow || wide.kind !== "group" || narrow.kind !== "group") return wide === narrow;
  const coversRight =
    wide.right.kind === "repeat" ? covers(wide.right, narrow.right) : wide.right === narrow.right;
  return coversRight && covers(wide.left, narrow.left);
}

export function isData(pattern: Pattern): pattern is Exclude<TextLeaf, { kind: "text" }> {
  return pattern.kind === "data" || pattern.kind === "value" || pattern.kind === "list";
}

export function isTextLeaf(pattern: Pattern): pattern is TextLeaf {
  return pattern.kind === "text" || isData(pattern);
}

/** Shares an operand's set where the others are empty, as they mostly are. */
function union<T>(sets: readonly ReadonlySet<T>[]): ReadonlySet<T> {
  const filled = sets.filter((set) => set.size > 0);
  if (filled.length <= 1) return filled[0] ?? NO_LEAVES;
  const all = new Set<T>();
  for (const set of filled) for (const item of set) all.add(item);
  return all;
}
