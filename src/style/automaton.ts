/**
 * Styling runs an automaton down the tree. Its state, a `Context`, holds a node's style and the selector
 * segments that the node and its ancestors have matched, which is all that a child needs to know about them.
 * States and transitions are made when first needed and then shared, so a node usually costs two
 * look-ups: its start tag's shape, and that shape's transition from the parent's state. Only segments that
 * ask about siblings or children are tested node by node.
 */
import { cached } from "../base/index.ts";
import { Box, isBlockDisplay } from "./box.ts";
import type { ComputedStyle } from "./computed.ts";
import type { Matcher } from "./matcher.ts";
import { type Match, type Segment, SegmentIndex, type Shape } from "./segments.ts";
import type { Rule } from "./stylesheet.ts";
import type { Subject } from "./subject.ts";
import { BUILT_IN_WORDS, type Words } from "./words.ts";

interface Boxes {
  readonly self: Box;
  readonly before: Box | undefined;
  readonly after: Box | undefined;
  /** The numbered boxes, in the order of the page. */
  readonly outerBefore: readonly Box[];
  readonly outerAfter: readonly Box[];
  readonly matches: readonly Match[];
}

/** What a node's look takes from its ancestors, where the browser cannot do it for us. */
interface Inherited {
  readonly isInElement: boolean;
  readonly isLocked: boolean;
  readonly xmlPreservesSpace: boolean;
  readonly cssPreservesSpace: boolean;
  /** That of generated words. */
  readonly language: string;
  /** Opening and closing marks in turn, outermost first. */
  readonly quotes: readonly string[];
  /** How many quotations are open around the node's children. */
  readonly quoteDepth: number;
}

export interface Context extends ComputedStyle, Inherited, Boxes {
  /** The segments that a child may continue from with `>`, and with a space. */
  readonly parentSegments: ReadonlySet<Segment>;
  readonly ancestorSegments: ReadonlySet<Segment>;
  readonly transitions: Map<Shape, Transition>;
  /** Under `display: -oxy-morph`, the state to take instead if a child is a block. */
  readonly asBlock?: Context;
}

interface Transition {
  readonly certain: readonly Segment[];
  readonly conditional: readonly Segment[];
  /** By the conditional segments that the node matches. */
  readonly targets: Map<string, Context>;
  /** Where nothing is left to ask of the node, as is usual. */
  onlyTarget: Context | undefined;
}

const START: Context = {
  className: "",
  css: "",
  display: "block",
  isBlock: true,
  preservesSpace: false,
  showsTags: true,
  folding: undefined,
  isInElement: false,
  isLocked: false,
  collapsesText: false,
  xmlPreservesSpace: false,
  cssPreservesSpace: false,
  language: "en",
  quotes: BUILT_IN_WORDS.quotes(),
  quoteDepth: 0,
  self: new Box([], "self", "en", BUILT_IN_WORDS),
  before: undefined,
  after: undefined,
  outerBefore: [],
  outerAfter: [],
  matches: [],
  parentSegments: new Set(),
  ancestorSegments: new Set(),
  transitions: new Map(),
};

/** Shared by all cascades, since their classes meet in one page. */
let classCount = 0;

export class Automaton {
  private readonly index: SegmentIndex;
  private readonly start: Context;
  private readonly contexts = new Map<string, Context>();
  private readonly boxes = new Map<string, Boxes>();
  private readonly morphs = new WeakMap<object, boolean>();
  private readonly classNames = new Map<string, string>();

  constructor(
    rules: readonly Rule[],
    private readonly matcher: Matcher,
    private readonly words: Words,
  ) {
    this.start = { ...START, quotes: words.quotes(), transitions: new Map() };
    this.index = new SegmentIndex(rules, matcher);
  }

  contextOf(subject: Subject, parent: Context = this.start): Context {
    const shape = this.index.shapeOf(subject);
    const transition = parent.transitions.get(shape) ?? addTransition(parent, shape);
    if (transition.onlyTarget) return transition.onlyTarget;
    let outcome = "";
    for (const segment of transition.conditional) {
      outcome += this.matcher.matches(segment.relational!, subject) ? "y" : "n";
    }
    let context = transition.targets.get(outcome);
    if (!context) {
      const taken = transition.conditional.filter((_, index) => outcome[index] === "y");
      context = this.enter(parent, shape, [...transition.certain, ...taken]);
      transition.targets.set(outcome, context);
      if (outcome === "" && !context.asBlock) transition.onlyTarget = context;
    }
    return context.asBlock && this.holdsBlock(subject, context) ? context.asBlock : context;
  }

  private holdsBlock(subject: Subject, context: Context): boolean {
    return cached(this.morphs, subject.identity, () => {
      let child = subject.firstChild;
      while (child && !this.contextOf(child, context).isBlock) child = child.nextSibling;
      return child !== undefined;
    });
  }

  classNameOf(css: string): string {
    return cached(this.classNames, css, () => `tw-s${(classCount++).toString(36)}`);
  }

  private enter(parent: Context, shape: Shape, segments: readonly Segment[]): Context {
    const ending = segments.filter(({ matches }) => matches.length > 0);
    const language = shape.language ?? parent.language;
    const boxes = cached(this.boxes, keyOf(ending) + language, () => boxesOf(ending, language, this.words));
    const inherited = inherit(parent, shape, boxes, this.words);
    const parentSegments = new Set([
      ...(shape.kind === "reference" ? parent.parentSegments : []),
      ...segments.filter((segment) => segment.leadsToChildren),
    ]);
    const ancestorSegments = new Set([
      ...parent.ancestorSegments,
      ...segments.filter((segment) => segment.leadsToDescendants),
    ]);

    const declared = boxes.self.display(parent.display);
    const isTop = shape.kind === "document" || (shape.kind === "element" && !parent.isInElement);
    const display = declared ?? (isTop ? "block" : "inline");
    const css = !declared && isTop ? `display:block;${boxes.self.css}`.replace(/;$/, "") : boxes.self.css;

    const key = JSON.stringify([
      [ending, parentSegments, ancestorSegments].map(keyOf),
      display,
      isTop,
      inherited,
    ]);
    const create = (display: string, css: string): Context => ({
      className: this.classNameOf(css),
      css,
      display,
      isBlock: isBlockDisplay(display),
      preservesSpace: inherited.xmlPreservesSpace || inherited.cssPreservesSpace,
      showsTags: boxes.self.keyword("-oxy-display-tags") !== "none",
      folding: boxes.self.folding,
      collapsesText: boxes.self.keyword("visibility") === "-oxy-collapse-text",
      ...inherited,
      ...boxes,
      parentSegments,
      ancestorSegments,
      transitions: new Map(),
    });
    return cached(this.contexts, key, () => ({
      ...create(display, css),
      asBlock:
        boxes.self.keyword("display") === "-oxy-morph" ? create("block", `${css};display:block`) : undefined,
    }));
  }
}

function addTransition(parent: Context, shape: Shape): Transition {
  const segments = shape.segments.filter(
    ({ after, afterParent }) =>
      !after || (afterParent ? parent.parentSegments : parent.ancestorSegments).has(after),
  );
  const transition = {
    certain: segments.filter((segment) => !segment.relational),
    conditional: segments.filter((segment) => segment.relational),
    targets: new Map(),
    onlyTarget: undefined,
  };
  parent.transitions.set(shape, transition);
  return transition;
}

function keyOf(segments: Iterable<Segment>): string {
  return Array.from(segments, ({ id }) => id)
    .sort((a, b) => a - b)
    .join();
}

function boxesOf(segments: readonly Segment[], language: string, words: Words): Boxes {
  const matches = segments.flatMap((segment) => segment.matches);
  const generated = (box: Box): Box | undefined => (box.isGenerated ? box : undefined);
  const numbered = (name: "before" | "after"): Box[] => {
    const levels = new Set(
      matches.flatMap(({ selector: { box, level } }) => (box === name && level !== 1 ? level : [])),
    );
    return [...levels]
      .sort((a, b) => a - b)
      .flatMap((level) => generated(new Box(matches, name, language, words, level)) ?? []);
  };
  return {
    matches,
    outerBefore: numbered("before").reverse(),
    outerAfter: numbered("after"),
    self: new Box(matches, "self", language, words),
    before: generated(new Box(matches, "before", language, words)),
    after: generated(new Box(matches, "after", language, words)),
  };
}

function inherit(
  parent: Inherited,
  { kind, xmlSpace }: Shape,
  { self, before }: Boxes,
  words: Words,
): Inherited {
  const { language } = self;
  const hasOwnQuotes = parent.quotes !== words.quotes(parent.language);
  return {
    language,
    isLocked: ["false", "true"].includes(self.keyword("-oxy-editable")!)
      ? self.keyword("-oxy-editable") === "false"
      : parent.isLocked,
    isInElement: parent.isInElement || kind === "element",
    xmlPreservesSpace: xmlSpace === undefined ? parent.xmlPreservesSpace : xmlSpace === "preserve",
    cssPreservesSpace: self.preservesSpace(parent.cssPreservesSpace),
    quotes: quotesOf(self, hasOwnQuotes ? parent.quotes : words.quotes(language), words),
    quoteDepth: Math.max(0, parent.quoteDepth + quotesOpenedBy(before)),
  };
}

export function quotesOf(box: Box, inherited: readonly string[], words: Words): readonly string[] {
  const keyword = box.keyword("quotes");
  if (keyword === "none") return [];
  if (keyword === "auto" || keyword === "initial") return words.quotes(box.language);
  const marks = box.values.get("quotes")?.flatMap((term) => (term.kind === "string" ? term.text : [])) ?? [];
  return marks.length > 0 && marks.length % 2 === 0 ? marks : inherited;
}

/** How many more quotations the box's content opens than it closes. */
export function quotesOpenedBy(box: Box | undefined): number {
  const count = (suffix: string): number =>
    box?.values.get("content")?.filter((term) => term.kind === "keyword" && term.text.endsWith(suffix))
      .length ?? 0;
  return count("open-quote") - count("close-quote");
}
