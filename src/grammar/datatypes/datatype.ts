import type { NamespaceScope } from "../../xml/index.ts";
import type { Measure } from "./primitives.ts";
import type { Value } from "./values.ts";

export const XSD_DATATYPES = "http://www.w3.org/2001/XMLSchema-datatypes";
export const DTD_DATATYPES = "http://relaxng.org/ns/compatibility/datatypes/1.0";

export type IdType = "ID" | "IDREF" | "IDREFS";

/** A set of texts and the values they stand for. Immutable. Each method normalises whitespace itself. */
export interface Datatype {
  /** Equal for types that were defined alike, so it serves for interning and comparing. */
  readonly key: string;
  /** Completes "must be …" for a writer: "a whole number, at least 1". */
  readonly description: string;
  readonly idType: IdType | undefined;
  /** Every allowed value as the schema spells it, where the type lists them. */
  readonly values: readonly string[] | undefined;
  /** Whether answers depend on `scope`, as for QName, and so cannot be cached by text alone. */
  readonly needsScope: boolean;
  allows(text: string, scope: NamespaceScope): boolean;
  /**
   * The value that `text` stands for, or `undefined` where the type does not allow it. Two texts have
   * the same value exactly when their results are `===`: "1.0" and "+1" do as decimals.
   */
  valueKey(text: string, scope: NamespaceScope): string | undefined;
}

/** A facet, or a `param` of RELAX NG. */
export interface DatatypeParam {
  readonly name: string;
  readonly value: string;
}

/** An unknown type or a bad parameter. The caller knows the place in the schema, and adds it. */
export class DatatypeError extends Error {
  override readonly name = "DatatypeError";
}

/** From the mildest treatment to the strongest. */
export const WHITE_SPACE_MODES = ["preserve", "replace", "collapse"] as const;
export type WhiteSpace = (typeof WHITE_SPACE_MODES)[number];

/** Unions of unions can double in size with each line of a schema. */
const MAX_UNION_BREADTH = 1000;

/** A constraint in force on a type. */
export interface Constraint {
  /** The facet's value as the schema spells it. */
  readonly text: string;
  /** For a bound, a length or a number of digits. */
  readonly limit?: Value;
  /** For a writer: "at least 1". */
  readonly phrase?: string;
  readonly fixed?: boolean;
}

export interface SimpleTypeSpec extends Pick<Datatype, "key" | "idType" | "values" | "needsScope"> {
  readonly variety: "atomic" | "list" | "union";
  readonly measure: Measure;
  /** How many atomic types a text may be tried against. Without a union it is one. */
  readonly breadth?: number;
  readonly whiteSpace: WhiteSpace;
  /** The description without the phrases of `constraints`. */
  readonly noun: string;
  /** The latest of each facet, by its name. */
  readonly constraints: ReadonlyMap<string, Constraint>;
  /** `text` has had its whitespace normalised. */
  readonly parse: (text: string, scope: NamespaceScope) => Value | undefined;
}

/** A datatype that XML Schema can derive others from. */
export class SimpleType implements Datatype {
  readonly key: string;
  readonly description: string;
  readonly idType: IdType | undefined;
  readonly values: readonly string[] | undefined;
  readonly needsScope: boolean;

  constructor(readonly spec: SimpleTypeSpec) {
    this.key = spec.key;
    this.idType = spec.idType;
    this.values = spec.values;
    this.needsScope = spec.needsScope;
    const phrases = [...spec.constraints.values()].flatMap(({ phrase }) => phrase ?? []);
    this.description = spec.constraints.get("enumeration")?.phrase ?? [spec.noun, ...phrases].join(", ");
  }

  parse(text: string, scope: NamespaceScope): Value | undefined {
    return this.spec.parse(normalizeWhiteSpace(text, this.spec.whiteSpace), scope);
  }

  allows(text: string, scope: NamespaceScope): boolean {
    return this.parse(text, scope) !== undefined;
  }

  valueKey(text: string, scope: NamespaceScope): string | undefined {
    return this.parse(text, scope)?.key;
  }
}

export function normalizeWhiteSpace(text: string, mode: WhiteSpace): string {
  if (mode === "preserve" || !/[ \t\r\n]/.test(text)) return text;
  if (mode === "replace") return text.replace(/[\t\r\n]/g, " ");
  return text.replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, "");
}

export function listOf(item: SimpleType): SimpleType {
  if (item.spec.variety === "list") throw new DatatypeError("The items of a list cannot be lists.");
  return new SimpleType({
    key: `list(${item.key})`,
    variety: "list",
    breadth: item.spec.breadth,
    measure: "items",
    whiteSpace: "collapse",
    noun: `a list separated by spaces, each item ${item.description}`,
    idType: item.idType === "IDREF" ? "IDREFS" : undefined,
    values: undefined,
    needsScope: item.needsScope,
    constraints: new Map(),
    parse(text, scope) {
      const keys = text === "" ? [] : text.split(" ").map((token) => item.valueKey(token, scope));
      if (keys.includes(undefined)) return undefined;
      return { kind: "sized", key: `list:${keys.join(" ")}`, length: keys.length };
    },
  });
}

/** A text has the value that the first member to allow it gives it. */
export function unionOf(types: readonly SimpleType[]): SimpleType {
  if (types.length === 0) throw new DatatypeError("A union needs at least one member type.");
  const members = [...new Set(types)];
  const breadth = members.reduce((sum, { spec }) => sum + (spec.breadth ?? 1), 0);
  if (breadth > MAX_UNION_BREADTH) {
    throw new DatatypeError(`This union has more member types than the limit of ${MAX_UNION_BREADTH}.`);
  }
  const listed = members.every(({ values }) => values);
  return new SimpleType({
    key: `union(${members.map(({ key }) => key).join("|")})`,
    variety: "union",
    breadth,
    measure: "nothing",
    whiteSpace: "preserve",
    noun: [...new Set(members.map(({ description }) => description))].join(", or "),
    idType: undefined,
    values: listed ? [...new Set(members.flatMap(({ values }) => values ?? []))] : undefined,
    needsScope: members.some(({ needsScope }) => needsScope),
    constraints: new Map(),
    parse(text, scope) {
      for (const member of members) {
        const value = member.parse(text, scope);
        if (value) return value;
      }
      return undefined;
    },
  });
}
