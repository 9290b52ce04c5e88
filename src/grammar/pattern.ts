import type { NamespaceScope, Place, StartTag } from "../xml/index.ts";
import type { Datatype } from "./datatypes/datatype.ts";
import type { IdType } from "./datatypes/index.ts";
import type { NameClass } from "./names.ts";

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

/** What an attribute's value or an element's text may be. */
export interface ValueInfo {
  /** The values that the grammar lists, in its order. */
  readonly values: readonly string[];
  /** The other kinds of value, each completing "must be …". Empty when `values` is all there is. */
  readonly types: readonly string[];
  /** Whether the value is several of these, separated by spaces. */
  readonly isList: boolean;
  readonly idType: IdType | undefined;
}

export function describeValues(patterns: readonly Pattern[]): ValueInfo {
  const values = new Set<string>();
  const types = new Set<string>();
  let isList = false;
  const leaves = patterns.flatMap((pattern) => leavesOf(pattern));
  for (const leaf of leaves) {
    if (leaf.kind === "text") types.add("any text");
    else if (leaf.kind === "value") values.add(leaf.literal);
    else if (leaf.kind === "list") {
      isList = true;
      leavesOf(leaf.items, new Set(), leaves);
    } else if (leaf.kind === "data") {
      if (leaf.datatype.values) for (const value of leaf.datatype.values) values.add(value);
      else types.add(leaf.datatype.description + exclusions(leaf.except));
    }
  }
  return { values: [...values], types: [...types], isList, idType: patterns.map(idTypeOf).find(Boolean) };
}

function exclusions(except: Pattern | undefined): string {
  if (!except) return "";
  const { values, types } = describeValues([except]);
  return ` other than ${[...values.map((value) => `"${value}"`), ...types].join(" or ")}`;
}

/** Only a value that is an ID or a reference as a whole counts as one. */
export function idTypeOf(pattern: Pattern): IdType | undefined {
  return pattern.kind === "data" || pattern.kind === "value" ? pattern.datatype.idType : undefined;
}

/** An element that a DTD mentions but never declares is not, nor one that RELAX NG switches off. */
export function isUsable(definition: ElementPattern): boolean {
  return definition.content.kind !== "notAllowed" || definition.selectContent !== undefined;
}
