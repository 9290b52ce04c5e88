import { cached } from "../base/index.ts";
import type { Attribute, StartTag } from "../xml/index.ts";
import {
  type AttributeTest,
  attributeValue,
  type Chain,
  type Compound,
  looksAhead,
  matchesName,
  type NthTest,
  type Test,
} from "./selector.ts";
import {
  firstElementIn,
  nextElement,
  parentOf,
  previousElement,
  RunningTotal,
  type Subject,
} from "./subject.ts";

export type AttributeDefaults = (tag: StartTag) => readonly Attribute[];

type Predicate = (subject: Subject) => boolean;

/** Tests selectors by walking the tree from a node. */
export class Matcher {
  private readonly attributeLists = new WeakMap<StartTag, readonly Attribute[]>();
  /** By the parent, then by what is counted. */
  private readonly siblingCounts = new WeakMap<object, Map<unknown, RunningTotal<number>>>();
  private readonly lookingAhead = new Map<Chain, boolean>();

  constructor(private readonly defaults: AttributeDefaults | undefined) {}

  /** Written attributes, defaults, and `:name` for each custom pseudo-class and state. As in Oxygen, an instruction has one named after its target. */
  attributesOf(subject: Subject): readonly Attribute[] {
    const [ofTag, { states }] = [this.attributesOfTag(subject), subject];
    return states?.length ? [...ofTag, ...states.map((state) => valueless(`:${state}`))] : ofTag;
  }

  private attributesOfTag({ kind, tag }: Subject): readonly Attribute[] {
    if (kind === "instruction") {
      return [valueless(tag.name), ...tag.attributes];
    }
    if (kind !== "element") return tag.attributes;
    const defaults = this.defaults?.(tag) ?? [];
    if (defaults.length === 0 && !tag.pseudoClasses) return tag.attributes;
    return cached(this.attributeLists, tag, () => [
      ...tag.attributes,
      ...defaults.filter(({ name }) => !tag.attributes.some((written) => written.name === name)),
      ...(tag.pseudoClasses ?? []).map((name) => valueless(`:${name}`)),
    ]);
  }

  /** Whether the chain, up to its compound at `last`, ends at the subject. */
  matches(chain: Chain, subject: Subject, last = chain.length - 1): boolean {
    const compound = chain[last]!;
    if (!this.matchesCompound(compound, subject)) return false;
    if (last === 0) return true;
    const matchesRest: Predicate = (other) => this.matches(chain, other, last - 1);
    switch (compound.combinator) {
      case ">":
      case "+": {
        const other = compound.combinator === ">" ? parentOf(subject) : previousElement(subject);
        return other !== undefined && matchesRest(other);
      }
      case " ":
        return someAlong(parentOf, subject, matchesRest);
      case "~":
        return this.countSiblings(subject, compound, [chain], matchesRest, false) > 0;
    }
  }

  matchesCompound({ nodeKind, tests }: Compound, subject: Subject): boolean {
    if (subject.kind !== nodeKind) return false;
    for (const test of tests) if (!this.passes(test, subject)) return false;
    return true;
  }

  private passes(test: Test, subject: Subject): boolean {
    switch (test.kind) {
      case "name":
        return matchesName(test.name, subject.tag);
      case "attribute":
        return this.attributesOf(subject).some((attribute) => matchesAttribute(test, attribute));
      case "is":
        return test.chains.some((chain) => this.matches(chain, subject));
      case "not":
        return !test.chains.some((chain) => this.matches(chain, subject));
      case "has":
        return test.chains.some((chain) => this.leadsFrom(subject, chain, 0));
      case "nth":
        return this.isNth(test, subject);
      case "lang": {
        const language = this.languageOf(subject).toLowerCase();
        return test.ranges.some((range) => isOrStartsWith(language, range));
      }
      case "root":
        return parentOf(subject)?.kind !== "element";
      case "empty":
        return isEmpty(subject);
      case "never":
        return false;
    }
  }

  /** Whether the chain, from its compound at `first`, can be followed forwards from the anchor. */
  private leadsFrom(anchor: Subject, chain: Chain, first: number): boolean {
    const compound = chain[first];
    if (!compound) return true;
    const continues: Predicate = (other) =>
      this.matchesCompound(compound, other) && this.leadsFrom(other, chain, first + 1);
    const continuesWithin: Predicate = (other) => continues(other) || someChild(other, continuesWithin);
    switch (compound.combinator) {
      case ">":
        return someChild(anchor, continues);
      case " ":
        return someChild(anchor, continuesWithin);
      case "+": {
        const next = nextElement(anchor);
        return next !== undefined && continues(next);
      }
      case "~":
        return someAlong(nextElement, anchor, continues);
    }
  }

  private isNth({ step, offset, fromEnd, among }: NthTest, subject: Subject): boolean {
    const { localName, namespace } = subject.tag;
    const counts: Predicate = (other) => {
      if (among === "elements") return other.kind === "element";
      if (among === "type") return other.tag.localName === localName && other.tag.namespace === namespace;
      return among.some((chain) => this.matches(chain, other));
    };
    if (!counts(subject)) return false;
    if (step === 0 && offset === 1)
      return !someAlong(fromEnd ? nextElement : previousElement, subject, counts);
    const key = among === "type" ? `${localName} ${namespace}` : among;
    const chains = typeof among === "string" ? [] : among;
    const distance = this.countSiblings(subject, key, chains, counts, fromEnd) + 1 - offset;
    return step === 0 ? distance === 0 : distance % step === 0 && distance / step >= 0;
  }

  /**
   * Counts the siblings before the subject, or after one that itself counts. `key` names the
   * predicate, and `chains` are what it matches.
   */
  private countSiblings(
    subject: Subject,
    key: unknown,
    chains: readonly Chain[],
    counts: Predicate,
    after: boolean,
  ): number {
    const parent = parentOf(subject);
    if (!parent) return 0;
    const outlastsEdits = !chains.some((chain) =>
      cached(this.lookingAhead, chain, () => looksAhead(chain, true)),
    );
    const totals = cached(
      this.siblingCounts,
      outlastsEdits ? parent.lineage : parent.identity,
      () => new Map(),
    );
    const total = cached(
      totals,
      key,
      () => new RunningTotal(0, (count, other) => count + Number(counts(other))),
    );
    const before = total.before(subject);
    return after ? total.all(parent) - before - 1 : before;
  }

  private languageOf(subject: Subject): string {
    for (let node: Subject | undefined = subject; node; node = node.parent) {
      const language = attributeValue(this.attributesOf(node), { localName: "lang" });
      if (language !== undefined) return language;
    }
    return "";
  }
}

const valueless = (name: string): Attribute => ({
  name,
  prefix: "",
  localName: name,
  namespace: "",
  value: "",
});

export function matchesAttribute(test: AttributeTest, attribute: Attribute): boolean {
  if (!matchesName(test.name, attribute)) return false;
  const actual = test.ignoresCase ? attribute.value.toLowerCase() : attribute.value;
  const { operator, value } = test;
  if (operator === undefined) return true;
  if (operator === "=") return actual === value;
  if (operator === "|=") return isOrStartsWith(actual, value);
  if (value === "" || !actual.includes(value)) return false;
  if (operator === "^=") return actual.startsWith(value);
  if (operator === "$=") return actual.endsWith(value);
  return operator === "*=" || actual.split(/[ \t\r\n]+/).includes(value);
}

function isOrStartsWith(text: string, range: string): boolean {
  return text === range || text.startsWith(`${range}-`);
}

function someAlong(step: (from: Subject) => Subject | undefined, start: Subject, holds: Predicate): boolean {
  for (let node = step(start); node; node = step(node)) if (holds(node)) return true;
  return false;
}

function someChild(parent: Subject, holds: Predicate): boolean {
  const first = firstElementIn(parent);
  return first !== undefined && (holds(first) || someAlong(nextElement, first, holds));
}

function isEmpty(subject: Subject): boolean {
  for (let child = subject.firstChild; child; child = child.nextSibling) {
    if (child.kind === "element") return false;
    if ((child.kind === "reference" || child.kind === "cdata") && !isEmpty(child)) return false;
  }
  return !subject.hasText;
}
