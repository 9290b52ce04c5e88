import { cached } from "../base/index.ts";
import type { Attribute, StartTag } from "../xml/index.ts";
import { type Matcher, matchesAttribute } from "./matcher.ts";
import {
  type AttributeTest,
  type Chain,
  type Compound,
  isLocal,
  type Selector,
  type Test,
} from "./selector.ts";
import type { Rule } from "./stylesheet.ts";
import type { Subject, SubjectKind } from "./subject.ts";

export interface Match {
  readonly rule: Rule;
  readonly selector: Selector;
  /** The rule's place among all the rules. */
  readonly order: number;
}

/**
 * The part of a selector that is about one level of the tree: `a > b + c d` has the segments `a`, `b + c`
 * and `d`. Selectors that begin alike share their first segments.
 */
export interface Segment {
  readonly id: number;
  /** The segment that the parent, or any ancestor, must have matched. */
  readonly after: Segment | undefined;
  readonly afterParent: boolean;
  /** What the start tag decides. */
  readonly local: Compound;
  /** What is left to ask of each node's siblings, children or ancestors. */
  readonly relational: Chain | undefined;
  /** The selectors that end here. */
  readonly matches: Match[];
  leadsToChildren: boolean;
  leadsToDescendants: boolean;
}

/** Stands for all the start tags that the stylesheets cannot tell apart. */
export interface Shape {
  readonly kind: SubjectKind;
  /** Those whose local tests it passes, by rising id. */
  readonly segments: readonly Segment[];
  readonly xmlSpace: string | undefined;
  /** That of generated words, where the tag names a language. */
  readonly language: string | undefined;
}

/** Values such as ids never recur, so what is remembered about them is dropped now and then. */
const MAX_REMEMBERED_VALUES = 4096;

/** The segments of all the selectors, and which of them a start tag can match. */
export class SegmentIndex {
  private readonly segments = new Map<string, Segment>();
  /** By the attribute's local name. */
  private readonly attributeTests = new Map<string, AttributeTest[]>();
  private readonly signatures = new Map<string, string>();
  private readonly shapes = new Map<string, Shape>();
  private readonly plainShapes = new Map<string, { readonly namespace: string; readonly shape: Shape }>();
  private readonly elementShapes = new WeakMap<StartTag, Shape>();

  constructor(
    rules: readonly Rule[],
    private readonly matcher: Matcher,
  ) {
    rules.forEach((rule, order) => {
      for (const selector of rule.selectors)
        this.addChain(selector.chain).matches.push({ rule, selector, order });
    });
  }

  shapeOf(subject: Subject): Shape {
    if (subject.kind !== "element" || subject.states?.length) return this.findShape(subject);
    const { tag } = subject;
    // Tags that differ only in an id are as many as the elements, so they are not remembered one by one.
    if (!this.isToldApart(tag)) {
      const known = this.plainShapes.get(tag.name);
      if (known?.namespace === tag.namespace) return known.shape;
      const shape = this.findShape(subject);
      this.plainShapes.set(tag.name, { namespace: tag.namespace, shape });
      return shape;
    }
    let shape = this.elementShapes.get(subject.tag);
    if (!shape) {
      shape = this.findShape(subject);
      this.elementShapes.set(subject.tag, shape);
    }
    return shape;
  }

  /** Whether it has more than its name that could matter. */
  private isToldApart({ attributes, pseudoClasses }: StartTag): boolean {
    for (const { localName } of attributes)
      if (this.attributeTests.has(localName) || localName === "space" || localName === "lang") return true;
    return pseudoClasses !== undefined;
  }

  private findShape(subject: Subject): Shape {
    const { kind, tag } = subject;
    let key = `${kind} ${tag.name} ${tag.namespace}`;
    let xmlSpace: string | undefined;
    let language: string | undefined;
    for (const attribute of this.matcher.attributesOf(subject)) {
      key += this.signatureOf(attribute);
      if (attribute.name === "xml:space") xmlSpace = attribute.value;
      else if (attribute.localName === "lang" && attribute.value) language = attribute.value;
    }
    if (language) key += `\t${language}`;
    return cached(this.shapes, xmlSpace === undefined ? key : `${key}\n${xmlSpace}`, () => ({
      kind,
      xmlSpace,
      language,
      segments: [...this.segments.values()].filter(({ local }) =>
        this.matcher.matchesCompound(local, subject),
      ),
    }));
  }

  /** Names the tests that the attribute passes. */
  private signatureOf(attribute: Attribute): string {
    const { name, localName, namespace, value } = attribute;
    const tests = this.attributeTests.get(localName);
    if (!tests) return "";
    if (this.signatures.size > MAX_REMEMBERED_VALUES) this.signatures.clear();
    return cached(this.signatures, `${name}\0${namespace}\0${value}`, () =>
      tests
        .map((test, index) => (matchesAttribute(test, attribute) ? `\0${localName} ${index}` : ""))
        .join(""),
    );
  }

  /** Returns the chain's last segment. */
  private addChain(chain: Chain): Segment {
    const levels: Compound[][] = [];
    for (const compound of chain) {
      const joinsSibling = compound.combinator === "+" || compound.combinator === "~";
      if (joinsSibling && levels.length > 0) levels.at(-1)!.push(compound);
      else levels.push([compound]);
    }
    return levels.reduce<Segment | undefined>((after, level) => this.addSegment(after, level), undefined)!;
  }

  private addSegment(after: Segment | undefined, level: Chain): Segment {
    return cached(this.segments, `${after?.id}${JSON.stringify(level)}`, () => {
      const afterParent = level[0]!.combinator === ">";
      if (after) after[afterParent ? "leadsToChildren" : "leadsToDescendants"] = true;
      const last = level.at(-1)!;
      const local = { ...last, tests: last.tests.filter(isLocal) };
      const rest = { ...last, tests: last.tests.filter((test) => !isLocal(test)) };
      this.addAttributeTests(local.tests);
      return {
        id: this.segments.size,
        after,
        afterParent,
        local,
        relational: level.length > 1 || rest.tests.length > 0 ? level.with(-1, rest) : undefined,
        matches: [],
        leadsToChildren: false,
        leadsToDescendants: false,
      };
    });
  }

  private addAttributeTests(tests: readonly Test[]): void {
    for (const test of tests) {
      if (test.kind === "attribute") {
        const localName = test.name.localName ?? test.name.name?.split(":").at(-1) ?? "";
        cached(this.attributeTests, localName, () => []).push(test);
      } else if (test.kind === "is" || test.kind === "not") {
        this.addAttributeTests(test.chains.flat().flatMap((compound) => compound.tests));
      }
    }
  }
}
