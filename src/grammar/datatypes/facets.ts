import { compile } from "xspattern";
import type { NamespaceScope } from "../../xml/index.ts";
import {
  type Constraint,
  DatatypeError,
  type DatatypeParam,
  normalizeWhiteSpace,
  SimpleType,
  WHITE_SPACE_MODES,
  type WhiteSpace,
} from "./datatype.ts";
import { type Measure, PRIMITIVES } from "./primitives.ts";
import { compareValues, lengthOf, totalDigits, type Value } from "./values.ts";

export interface Facet extends DatatypeParam {
  /** Where the facet is written, for an enumeration of QNames. */
  readonly scope?: NamespaceScope;
  /** Forbids types derived from this one to change it. */
  readonly fixed?: boolean;
}

type Quantity = "value" | "length" | "totalDigits" | "fractionDigits";

/** A facet that limits one quantity from below (-1), from above (1) or to exactly one value (0). */
interface Limit {
  readonly quantity: Quantity;
  readonly side: -1 | 0 | 1;
  readonly exclusive?: boolean;
  readonly words: string;
}

const LIMITS = new Map<string, Limit>([
  ["minInclusive", { quantity: "value", side: -1, words: "at least" }],
  ["minExclusive", { quantity: "value", side: -1, exclusive: true, words: "more than" }],
  ["maxInclusive", { quantity: "value", side: 1, words: "at most" }],
  ["maxExclusive", { quantity: "value", side: 1, exclusive: true, words: "less than" }],
  ["length", { quantity: "length", side: 0, words: "with exactly" }],
  ["minLength", { quantity: "length", side: -1, words: "with at least" }],
  ["maxLength", { quantity: "length", side: 1, words: "with at most" }],
  ["totalDigits", { quantity: "totalDigits", side: 1, words: "with at most" }],
  ["fractionDigits", { quantity: "fractionDigits", side: 1, words: "with at most" }],
]);

const QUANTITIES: Record<Measure, readonly Quantity[]> = {
  characters: ["length"],
  bytes: ["length"],
  items: ["length"],
  order: ["value"],
  digits: ["value", "totalDigits", "fractionDigits"],
  nothing: [],
};

const NO_SCOPE: NamespaceScope = Object.create(null);
const MAX_VALUES_DESCRIBED = 20;

type Check = (value: Value, text: string) => boolean;

/** One step of derivation. Its patterns are alternatives, and so are its enumerations. */
export function restrict(base: SimpleType, facets: readonly Facet[]): SimpleType {
  if (facets.length === 0) return base;
  const constraints = new Map(base.spec.constraints);
  const checks: Check[] = [];
  const keys: unknown[] = [];
  let { whiteSpace, values } = base.spec;

  for (const name of new Set(facets.map((facet) => facet.name))) {
    const given = facets.filter((facet) => facet.name === name);
    const texts = given.map(({ value }) => value);
    if (name === "pattern") {
      const matchers = texts.map(compileRegex);
      checks.push((_, text) => matchers.some((matches) => matches(text)));
      const text = texts.join("|");
      constraints.set(name, { text, phrase: `matching the pattern ${text}` });
      keys.push(name, texts);
    } else if (name === "enumeration") {
      const allowed = new Set(given.map((facet) => memberOf(base, facet).key));
      checks.push(({ key }) => allowed.has(key));
      values = [...new Set(texts)];
      constraints.set(name, { text: texts.join("|"), phrase: describeValues(values) });
      keys.push(name, texts, base.needsScope ? [...allowed] : []);
    } else if (given.length > 1) {
      throw new DatatypeError(`"${name}" is given more than once.`);
    } else if (name === "whiteSpace") {
      whiteSpace = readWhiteSpace(base, texts[0]!.trim());
      keys.push(name, whiteSpace);
    } else {
      checks.push(addLimit(base, given[0]!, constraints));
      keys.push(name, texts);
    }
  }

  const parse = (text: string, scope: NamespaceScope): Value | undefined => {
    const value = base.spec.parse(text, scope);
    if (!value) return undefined;
    // A union leaves whitespace to its members, and all but strings collapse it.
    const spelling = value.kind === "text" ? value.text : normalizeWhiteSpace(text, "collapse");
    return checks.every((check) => check(value, spelling)) ? value : undefined;
  };
  return new SimpleType({
    ...base.spec,
    key: base.key + JSON.stringify(keys),
    values: values?.filter(
      (text) => base.needsScope || parse(normalizeWhiteSpace(text, whiteSpace), NO_SCOPE),
    ),
    whiteSpace,
    constraints,
    parse,
  });
}

function memberOf(base: SimpleType, { name, value, scope = NO_SCOPE }: Facet): Value {
  const member = base.parse(value, scope);
  if (!member) throw new DatatypeError(`"${value}" cannot be the ${name}: it must be ${base.description}.`);
  return member;
}

function describeValues(values: readonly string[]): string {
  const quoted = values.slice(0, MAX_VALUES_DESCRIBED).map((value) => `"${value}"`);
  if (values.length <= 2) return quoted.join(" or ");
  const more = values.length - quoted.length;
  return `one of ${quoted.join(", ")}${more > 0 ? ` and ${more} more` : ""}`;
}

function readWhiteSpace(base: SimpleType, text: string): WhiteSpace {
  const allowed = WHITE_SPACE_MODES.slice(WHITE_SPACE_MODES.indexOf(base.spec.whiteSpace));
  const mode = allowed.find((candidate) => candidate === text);
  if (!mode)
    throw new DatatypeError(`"${text}" cannot be the whiteSpace: it must be ${describeValues(allowed)}.`);
  return mode;
}

/** Records the facet in `constraints`, in place of those it supersedes. */
function addLimit(base: SimpleType, facet: Facet, constraints: Map<string, Constraint>): Check {
  const { name, fixed } = facet;
  const rule = LIMITS.get(name);
  if (!rule) throw new DatatypeError(`There is no facet named "${name}".`);
  if (!QUANTITIES[base.spec.measure].includes(rule.quantity)) {
    throw new DatatypeError(`"${name}" does not apply to ${base.spec.noun}.`);
  }
  const text = facet.value.trim();
  const inherited = constraints.get(name);
  // An exclusive bound is outside its own type, yet may be repeated.
  const repeated = inherited?.text === text ? inherited.limit : undefined;
  const limit = repeated ?? (rule.quantity === "value" ? memberOf(base, facet) : readCount(name, text));

  for (const [otherName, other] of constraints) {
    const otherRule = LIMITS.get(otherName);
    if (otherRule?.quantity !== rule.quantity || !other.limit) continue;
    const order = compareValues(limit, other.limit);
    if (otherName === name && other.fixed && order !== 0) {
      throw new DatatypeError(`"${name}" is fixed at ${other.text} in the base type.`);
    }
    // A new limit lies within the old ones, except that a least or greatest length may enclose an exact one.
    const enclosing = otherRule.side === 0 && rule.side !== 0;
    if (enclosing ? exceeds(-order, rule) : exceeds(order, otherRule)) {
      throw new DatatypeError(`${name} ${text} conflicts with ${otherName} ${other.text}.`);
    }
    if (otherRule.side === rule.side) constraints.delete(otherName);
  }
  const phrase = `${rule.words} ${text}${unitOf(rule.quantity, base.spec.measure, text === "1")}`;
  constraints.set(name, { text, limit, phrase, fixed });

  return (value) => {
    const order =
      rule.quantity === "value"
        ? compareValues(value, limit)
        : compareCount(value, rule.quantity, Number(text));
    return order === 0 ? !rule.exclusive : order * rule.side < 0;
  };
}

/** Whether something that compares to a limit as `order` lies past it. */
function exceeds(order: number, { side }: Limit): boolean {
  return side === 0 ? order !== 0 : order * side > 0;
}

function readCount(name: string, text: string): Value {
  const least = name === "totalDigits" ? 1 : 0;
  if (!/^\+?\d+$/.test(text) || Number(text) < least) {
    throw new DatatypeError(`"${text}" cannot be the ${name}: it must be a whole number, at least ${least}.`);
  }
  return PRIMITIVES.decimal.parse(text)!;
}

function compareCount(value: Value, quantity: Quantity, limit: number): number {
  if (value.kind !== "decimal") return (lengthOf(value) ?? limit) - limit;
  return (quantity === "totalDigits" ? totalDigits(value.decimal) : value.decimal.scale) - limit;
}

function unitOf(quantity: Quantity, measure: Measure, one: boolean): string {
  if (quantity === "value") return "";
  const plural = quantity === "fractionDigits" ? "decimal places" : measure;
  return ` ${one ? plural.slice(0, -1) : plural}`;
}

/** xspattern writes out each repetition, so `(a{9999}){9999}` would exhaust memory. */
const MAX_EXPANDED_ATOMS = 100_000;

const TOKEN = /\\[pP]\{[^}]*\}|\\.|\[(?:\\.|[^\\\]])*\]|\{(?:\d+,)?(\d+),?\}|./gsu;

/** Compiles a regular expression of XML Schema, which always matches the whole text. */
function compileRegex(source: string): (text: string) => boolean {
  if (expandedAtoms(source) > MAX_EXPANDED_ATOMS) {
    throw new DatatypeError(
      `The pattern "${source}" repeats past the limit of ${MAX_EXPANDED_ATOMS} characters.`,
    );
  }
  try {
    return compile(source);
  } catch (error) {
    throw new DatatypeError(`"${source}" is not a valid pattern. ${(error as Error).message}`);
  }
}

function expandedAtoms(source: string): number {
  const outerTotals: number[] = [];
  let total = 0;
  let last = 0;
  for (const [token, count] of source.matchAll(TOKEN)) {
    if (count !== undefined) {
      total += last * Math.max(Number(count) - 1, 0);
    } else if (token === "(") {
      outerTotals.push(total);
      total = 0;
    } else if (token === ")") {
      last = total;
      total += outerTotals.pop() ?? 0;
    } else {
      last = 1;
      total += 1;
    }
  }
  return total;
}
