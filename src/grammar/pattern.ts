import type { NamespaceScope, StartTag } from "../xml/index.ts";
import type { Datatype } from "./datatypes/datatype.ts";
import type { Place } from "./error.ts";
import type { NameClass } from "./name-class.ts";

/**
 * The one form that every schema language compiles to: the simplified patterns of RELAX NG, with
 * `oneOrMore` widened to a counted `repeat`. A `PatternBuilder` makes and interns them, so equal
 * patterns are one object. Cycles pass only through an element's `content`.
 */
export type Pattern =
  | (Common & { readonly kind: "empty" })
  | (Common & { readonly kind: "notAllowed" })
  | ChoicePattern
  | PairPattern
  | RepeatPattern
  | Leaf;

/** A pattern that matches one item: a child element, an attribute or a run of text. */
export type Leaf = ElementPattern | AttributePattern | TextLeaf;

export type TextLeaf = (Common & { readonly kind: "text" }) | DataPattern | ValuePattern | ListPattern;

interface Common {
  /** Unique within a builder. */
  readonly id: number;
  /** Whether it matches nothing at all. */
  readonly nullable: boolean;
}

/** Flat and free of duplicates, in the grammar's order. */
export interface ChoicePattern extends Common {
  readonly kind: "choice";
  readonly members: readonly Pattern[];
}

export interface PairPattern extends Common {
  readonly kind: "group" | "interleave";
  readonly left: Pattern;
  readonly right: Pattern;
}

export interface RepeatPattern extends Common {
  readonly kind: "repeat";
  readonly item: Pattern;
  readonly min: number;
  /** May be `Infinity`. */
  readonly max: number;
}

export interface DataPattern extends Common {
  readonly kind: "data";
  readonly datatype: Datatype;
  readonly except: Pattern | undefined;
}

export interface ValuePattern extends Common {
  readonly kind: "value";
  readonly datatype: Datatype;
  /** As the grammar spells it. */
  readonly literal: string;
  /** Resolves the prefix in a literal QName. */
  readonly scope: NamespaceScope;
}

export interface ListPattern extends Common {
  readonly kind: "list";
  readonly items: Pattern;
}

export interface AttributeNotes {
  readonly defaultValue?: string;
  readonly documentation?: string;
}

export interface AttributePattern extends Common, AttributeNotes {
  readonly kind: "attribute";
  readonly names: NameClass;
  readonly value: Pattern;
}

export interface SelectedContent {
  /** Attributes and children, in place of the element's own `content`. */
  readonly content: Pattern;
  /** Messages about the start tag, such as an unknown `xsi:type`. */
  readonly errors?: readonly string[];
}

export interface ElementNotes {
  readonly documentation?: string;
  readonly place?: Place;
  /** Not even whitespace, a comment or an entity reference may stand inside: a DTD's `EMPTY`. */
  readonly strictlyEmpty?: boolean;
  /**
   * Lets the start tag decide the content: `xsi:type`, `xsi:nil`, a lax wildcard. Asked for every
   * such tag, so it should be quick. `undefined` keeps `content`.
   */
  readonly selectContent?: (tag: StartTag, scope: NamespaceScope) => SelectedContent | undefined;
}

/** An element's definition. Each is distinct, whatever it holds. */
export interface ElementPattern extends Common, ElementNotes {
  readonly kind: "element";
  readonly names: NameClass;
  /** Attributes and children. A compiler sets it once, after the element exists, so it can recur. */
  content: Pattern;
}

/** The patterns directly inside a choice, group, interleave or repeat. */
export function operandsOf(pattern: Pattern): readonly Pattern[] {
  switch (pattern.kind) {
    case "choice":
      return pattern.members;
    case "group":
    case "interleave":
      return [pattern.left, pattern.right];
    case "repeat":
      return [pattern.item];
    default:
      return [];
  }
}

/** The leaves of a pattern, in the grammar's order. Parts already in `seen` are passed over. */
export function leavesOf(pattern: Pattern, seen = new Set<Pattern>(), found: Leaf[] = []): Leaf[] {
  if (seen.has(pattern)) return found;
  seen.add(pattern);
  switch (pattern.kind) {
    case "empty":
    case "notAllowed":
      break;
    case "choice":
    case "group":
    case "interleave":
    case "repeat":
      for (const operand of operandsOf(pattern)) leavesOf(operand, seen, found);
      break;
    default:
      found.push(pattern);
  }
  return found;
}

/** Every definition that can be reached from these patterns, nearest first. */
export function reachableElements(roots: readonly Pattern[]): ElementPattern[] {
  const seen = new Set<Pattern>();
  const leaves = roots.flatMap((root) => leavesOf(root, seen));
  for (const leaf of leaves) if (leaf.kind === "element") leavesOf(leaf.content, seen, leaves);
  return leaves.filter((leaf) => leaf.kind === "element");
}
