/**
 * What a vocabulary tells paste: what its elements mean, how it writes each meaning, and its attributes
 * for conditions.
 */
import type { Cursor } from "../../model/index.ts";
import { type Attribute, attributeValue, type StartTag } from "../../xml/index.ts";
import type { FormulaVocabulary } from "../media/index.ts";
import type {
  Condition,
  Conditional,
  Definition,
  Image,
  List,
  NoteType,
  Numbering,
  TextStyle,
} from "./tree.ts";

/** What an element is to a reader. Images, tables and formulas are known from the other editing rules. */
export type Meaning =
  | TextStyle
  | List["type"]
  | `note:${NoteType}`
  | `heading:${number}`
  /** Its parts are read with this between them, as `+` in a key combination. */
  | `joined:${string}`
  /** It is its text with the signs that its stylesheet adds, such as ™ or brackets. So is code, and any unknown phrase. */
  | "signed"
  /** It only holds its content, as a paragraph or a phrase does. */
  | "plain"
  | "section"
  | "title"
  /** Holds the title of the element around it. */
  | "header"
  | "figure"
  | "item"
  | "step"
  | "definitions"
  | "definedTerm"
  | "definition"
  | "quotation"
  | "listing"
  | "lines"
  | "break"
  /** The source broke a word here, so its halves and the space around belong together. */
  | "wordBreak"
  | "menu"
  | "footnote"
  | "comment"
  | "index"
  /** It is read with another element, as the alternative text of an image is. */
  | "consumed"
  /** No part of the text, as a prolog is not. */
  | "metadata";

export interface Reading {
  /** Undefined for an element that other vocabularies have nothing like. Its text is kept. */
  meaningOf(element: Cursor): Meaning | undefined;
  /** The address of a link. A target in the same publication is `#id`. */
  hrefOf(element: Cursor): string | undefined;
  /** The levels of each entry that an index term makes. */
  indexEntries?(element: Cursor): string[][];
  /** The number of a list's first item, as written. */
  startOf?(list: Cursor): string | undefined;
  numberingOf?(list: Cursor): string | undefined;
  /** For a table model that has no header of its own. */
  isHeadRow?(row: Cursor): boolean;
  /** Whether these methods carry an attribute over, or it says nothing to a reader. Any other is reported. */
  understands(attribute: Attribute, element: Cursor): boolean;
}

export interface Addressing {
  /** The attributes that hold addresses, which may be relative. */
  addressesOf(tag: StartTag): Attribute[];
  /** Whether `#id` means the same in every file of a publication. */
  readonly sharesIds?: boolean;
  /** Where an address is `#scope/id`, the id that an element gives to all in it. `.` is the nearest scope. */
  scopeOf?(element: Cursor): string | undefined;
}

/**
 * Every string that a writing method gets or gives is XML, except addresses, ids and `alt`. What a
 * vocabulary has no method for is reported as not carried over.
 */
export interface PasteVocabulary extends Addressing {
  /** Content is converted on its way between documents where this differs. */
  readonly name: string;
  readonly reading: Reading;
  /** The attribute for each kind of condition that it has. Kinds are named as in DITA, where that has them. */
  readonly conditions?: {
    readonly attributes: Readonly<Record<string, string>>;
    readonly separator: string;
    /** The attribute for general use, which takes a kind that has none of its own. */
    readonly general?: string;
  };
  readonly idAttribute: string;
  /** Whether items, definitions, notes and quotations may hold bare text. Cells always do. */
  readonly allowsBareText: boolean;
  /** Whether a footnote can hold no blocks. */
  readonly hasInlineFootnotes?: boolean;
  readonly formulas?: FormulaVocabulary;
  /** Markup of another version of the vocabulary as this one spells it; undefined for any other's. */
  respell?(xml: string, vocabulary: string): string | undefined;

  style(style: TextStyle, content: string): string;
  /** Holds words for the sake of its attributes. */
  phrase(content: string): string;
  /** `#id` leads to what is pasted along. */
  link(href: string, content: string, isInTitle: boolean): string;
  image(image: Image, isBlock: boolean): string;
  footnote(content: string): string;
  comment?(content: string): string;
  index?(terms: readonly string[], isInTitleOrFootnote: boolean): string;
  menu?(items: readonly string[]): string;

  paragraph(content: string): string;
  code(content: string): string;
  quote(content: string): string;
  note(type: NoteType, content: string): string;
  /** It holds no headings, notes, tables or other figures. */
  figure(title: string, blocks: readonly string[]): string;
  item(content: string): string;
  list(isOrdered: boolean, items: readonly string[]): string;
  /** An ordered list that does not count from 1. */
  listFrom?(start: number, items: readonly string[]): string;
  /** The attribute that numbers an ordered list in this way. */
  numbered?(numbering: Numbering): [name: string, value: string];
  readonly steps?: StepVocabulary;
  definitions(entries: readonly Definition<string, string>[]): string;
  /** A heading where no section can start. */
  heading(level: number, content: string): string;
  /** How many levels of sections can start here, if there is a limit. */
  readonly sectionLevels?: number;
  /** `depth` is 0 for the outermost sections that are pasted. */
  section(title: string, content: string, subsections: string, depth: number): string;
}

export interface StepVocabulary {
  /** Whether steps go only where the grammar asks for them, so that any numbered list there is meant as steps. */
  readonly haveOwnPlace: boolean;
  /** 0 for a list of steps, 1 for one of substeps, and undefined for any other element. */
  levelOf(list: Cursor): number | undefined;
  /** How many levels it has. */
  readonly levels: number;
  list(steps: string, level: number): string;
  /** `line` says what to do. `before` and `after` are the blocks around the list of substeps. */
  step(parts: Readonly<Record<"line" | "before" | "substeps" | "after", string>>, level: number): string;
  /** Blocks that stand among steps and are none. */
  remark(content: string): string;
  /** Blocks that follow the list of steps, where they need an element around them. */
  outcome?(content: string): string;
}

/** Empty for an element that has none. */
export function conditionOf({ tag }: Cursor, vocabulary: PasteVocabulary | undefined): Condition {
  if (!vocabulary?.conditions || tag.attributes.length === 0) return "";
  const { attributes, separator } = vocabulary.conditions;
  const pairs = Object.entries(attributes).flatMap(([kind, name]) =>
    (attributeValue(tag, name)?.split(separator) ?? []).map((value) => [kind, value.trim()]),
  );
  return String(new URLSearchParams(pairs.filter(([, value]) => value)));
}

/** The outer conditions that all of these are under. */
export function sharedConditions([first, ...others]: readonly Conditional[]): readonly Condition[] {
  const own = first?.conditions ?? [];
  const end = own.findIndex((each, index) => others.some(({ conditions }) => conditions?.[index] !== each));
  return end < 0 ? own : own.slice(0, end);
}

/** The attributes that put one element under all of these conditions. It is shown no more widely than before. */
export function conditionAttributes(
  conditions: readonly Condition[],
  vocabulary: PasteVocabulary,
  losses: Set<string>,
): [name: string, value: string][] {
  const { attributes = {}, separator = " ", general } = vocabulary.conditions ?? {};
  const kept = new Map<string, string[]>();
  const lose = (kind: string, values: readonly string[]): unknown =>
    losses.add(`the condition \`${kind}="${values.join(" ")}"\``);
  const queries = conditions.map((each) => new URLSearchParams(each));
  const kinds = queries.flatMap((query) => [...query.keys()]);
  const nameOf = (kind: string): string | undefined =>
    Object.hasOwn(attributes, kind) ? attributes[kind] : undefined;
  // The values of one attribute are alternatives, so two kinds in it would show the content more widely.
  const inGeneral = kinds.find((kind) => nameOf(kind) === general) ?? kinds.find((kind) => !nameOf(kind));
  const attributeFor = (kind: string): string | undefined => (kind === inGeneral && general) || nameOf(kind);
  for (const query of queries) {
    for (const kind of new Set(query.keys())) {
      const [values, outer] = [query.getAll(kind), kept.get(kind)];
      const inBoth = values.filter((value) => outer?.includes(value));
      const isWritable = attributeFor(kind) && !values.some((value) => value.includes(separator));
      if (!isWritable) lose(kind, values);
      else kept.set(kind, inBoth.length > 0 ? inBoth : values);
      if (isWritable && outer && inBoth.length === 0) lose(kind, outer);
    }
  }
  return [...kept].map(([kind, values]) => [attributeFor(kind)!, values.join(separator)]);
}
