import type { Place } from "../../xml/index.ts";
import {
  containsName,
  hasWildcard,
  listedNames,
  type NameClass,
  nameKey,
  OTHER,
  sharedName,
} from "../names.ts";
import {
  type AttributePattern,
  type ElementPattern,
  leavesOf,
  operandsOf,
  type PairPattern,
  type Pattern,
} from "../pattern.ts";
import { GrammarError } from "../source.ts";
import { MAX_DEPTH } from "./syntax.ts";

type Kind = Pattern["kind"];

/** What a pattern stands inside, as far as that limits what it may be. */
type Context = "start" | "element" | "repeat" | "repeatedGroup" | "attribute" | "list" | "except";

/** RELAX NG, section 7.1. */
const PROHIBITED: Record<Context, readonly Kind[]> = {
  start: ["attribute", "data", "value", "text", "list", "group", "interleave", "repeat", "empty"],
  element: [],
  repeat: [],
  repeatedGroup: ["attribute"],
  attribute: ["element", "attribute"],
  list: ["list", "element", "attribute", "text", "interleave"],
  except: ["attribute", "element", "text", "list", "group", "interleave", "repeat", "empty"],
};

const CONTEXT_PHRASES: Partial<Record<Context, string>> = {
  start: "at the start, which must be a choice of elements",
  repeatedGroup: "in a group that is repeated",
  attribute: "inside an attribute",
  list: "inside a list",
  except: "among the exceptions to a datatype",
};

/** Section 7.2. A choice has the greatest type of its members. */
const CONTENT_TYPE = { empty: 0, complex: 1, simple: 2 };

const XMLNS = /^http:\/\/www\.w3\.org\/2000\/xmlns\/?$/;

/** Section 4.16. */
export function checkNameClass(
  names: NameClass,
  owner: "element" | "attribute",
  place: Place,
  within = "",
): void {
  if (names.kind === "choice") {
    for (const member of names.members) checkNameClass(member, owner, place, within);
    return;
  }
  if (owner === "attribute" && names.kind !== "anyName") {
    if (XMLNS.test(names.namespace) || (names.kind === "name" && nameKey(names) === "xmlns")) {
      throw new GrammarError("A namespace declaration cannot be matched as an attribute.", place);
    }
  }
  if (names.kind === "name") return;
  if (within === "nsName" || within === names.kind) {
    throw new GrammarError("The exceptions to a wildcard must be narrower than the wildcard.", place);
  }
  if (names.except) checkNameClass(names.except, owner, place, names.kind);
}

/** Section 7, for everything that `start` reaches. */
export function checkRestrictions(start: Pattern, place: Place, places: ReadonlyMap<Pattern, Place>): void {
  new Restrictions(places).checkAll(start, place);
}

class Restrictions {
  private readonly elements = new Set<ElementPattern>();
  /** Content types of the patterns checked so far, by context. */
  private readonly checked = new Map<Context, Map<Pattern, number>>();
  private readonly heights = new Map<Pattern, number>();

  constructor(private readonly places: ReadonlyMap<Pattern, Place>) {}

  checkAll(start: Pattern, place: Place): void {
    this.checkHeight(start, 0, place);
    this.check(start, "start", place);
    for (const { content, place: own = place } of this.elements) {
      this.checkHeight(content, 0, own);
      this.check(content, "element", own);
    }
  }

  /** Shared definitions can stack up higher than any one of them is written. */
  private checkHeight(pattern: Pattern, depth: number, place: Place): number {
    let height = this.heights.get(pattern);
    if (depth + (height ?? 0) > MAX_DEPTH) {
      throw new GrammarError(`Patterns and references are nested more than ${MAX_DEPTH} deep.`, place);
    }
    if (height === undefined) {
      height = operandsOf(pattern).reduce(
        (most, part) => Math.max(most, 1 + this.checkHeight(part, depth + 1, place)),
        0,
      );
      this.heights.set(pattern, height);
    }
    return height;
  }

  /** Returns the content type. */
  private check(pattern: Pattern, context: Context, outerPlace: Place): number {
    let known = this.checked.get(context);
    if (!known) this.checked.set(context, (known = new Map()));
    let type = known.get(pattern);
    if (type !== undefined) return type;
    const isShared = pattern.kind === "empty" || pattern.kind === "text" || pattern.kind === "data";
    const place = (!isShared && this.places.get(pattern)) || outerPlace;
    if (PROHIBITED[context].includes(pattern.kind)) {
      const subject = pattern.kind === "repeat" ? "A repetition" : `\`${pattern.kind}\``;
      throw new GrammarError(`${subject} cannot stand ${CONTEXT_PHRASES[context]}.`, place);
    }
    known.set(pattern, (type = this.checkParts(pattern, context, place)));
    return type;
  }

  private checkParts(pattern: Pattern, context: Context, place: Place): number {
    switch (pattern.kind) {
      case "empty":
      case "notAllowed":
        return CONTENT_TYPE.empty;
      case "text":
        return CONTENT_TYPE.complex;
      case "element":
        this.elements.add(pattern);
        return CONTENT_TYPE.complex;
      case "attribute":
        if (context !== "repeat" && hasWildcard(pattern.names)) {
          throw new GrammarError("An attribute with a wildcard for its name must be repeated.", place);
        }
        this.checkHeight(pattern.value, 0, place);
        this.check(pattern.value, "attribute", place);
        return CONTENT_TYPE.empty;
      case "value":
        return CONTENT_TYPE.simple;
      case "data":
        if (pattern.except) this.check(pattern.except, "except", place);
        return CONTENT_TYPE.simple;
      case "list":
        this.checkHeight(pattern.items, 0, place);
        this.check(pattern.items, "list", place);
        return CONTENT_TYPE.simple;
      case "choice":
        return pattern.members.reduce(
          (type, member) => Math.max(type, this.check(member, context, place)),
          0,
        );
      case "repeat": {
        const type = this.check(pattern.item, context === "element" ? "repeat" : context, place);
        return sequenceType(type, type, context, place);
      }
      case "group":
      case "interleave": {
        const inner = context === "repeat" ? "repeatedGroup" : context;
        const [left, right] = [
          this.check(pattern.left, inner, place),
          this.check(pattern.right, inner, place),
        ];
        checkOverlap(pattern, place);
        return sequenceType(left, right, context, place);
      }
    }
  }
}

function sequenceType(a: number, b: number, context: Context, place: Place): number {
  const type = Math.max(a, b);
  if (type === CONTENT_TYPE.simple && Math.min(a, b) !== CONTENT_TYPE.empty && context !== "list") {
    const message =
      "A datatype or value must be the whole content. Use `list` to repeat it or join it to another.";
    throw new GrammarError(message, place);
  }
  return type;
}

/** Sections 7.3 and 7.4. */
function checkOverlap(pair: PairPattern, place: Place): void {
  const [left, right] = [leavesOf(pair.left), leavesOf(pair.right)];
  const kinds = pair.kind === "interleave" ? (["attribute", "element"] as const) : (["attribute"] as const);
  for (const kind of kinds) {
    const isOfKind = (leaf: Pattern): leaf is AttributePattern | ElementPattern => leaf.kind === kind;
    const name = overlap(left.filter(isOfKind), right.filter(isOfKind));
    if (name === undefined) continue;
    const subject = name === OTHER ? `An ${kind} that a wildcard allows` : `The ${kind} \`${name}\``;
    const fault = kind === "attribute" ? "could be given twice" : "is on both sides of an interleave";
    throw new GrammarError(`${subject} ${fault}.`, place);
  }
  if (pair.kind === "interleave" && [left, right].every((side) => side.some(({ kind }) => kind === "text"))) {
    throw new GrammarError("`text` is on both sides of an interleave.", place);
  }
}

/** The local name of something that both sides match. Names are looked up; only wildcards are paired. */
function overlap(
  left: readonly { names: NameClass }[],
  right: readonly { names: NameClass }[],
): string | undefined {
  if (left.length === 0 || right.length === 0) return undefined;
  const keys = new Set(left.flatMap(({ names }) => listedNames(names).map(nameKey)));
  const wildcards = left.filter(({ names }) => hasWildcard(names));
  for (const { names } of right) {
    const shared = hasWildcard(names)
      ? left.map((other) => sharedName(other.names, names)).find(Boolean)
      : listedNames(names).find(
          (name) => keys.has(nameKey(name)) || wildcards.some((other) => containsName(other.names, name)),
        );
    if (shared) return shared.localName;
  }
  return undefined;
}
