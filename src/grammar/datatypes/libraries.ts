import { isName, isNCName, isNmtoken } from "../../xml/index.ts";
import {
  type Datatype,
  DatatypeError,
  type DatatypeParam,
  DTD_DATATYPES,
  listOf,
  SimpleType,
  type SimpleTypeSpec,
  XSD_DATATYPES,
} from "./datatype.ts";
import { restrict } from "./facets.ts";
import { type Primitive, PRIMITIVES } from "./primitives.ts";

/** A type that XML Schema defines, and the name of the one it derives from. */
export interface BuiltInType {
  readonly type: SimpleType;
  readonly base: string | undefined;
}

const builtIns = new Map<string, BuiltInType>();

function builtIn(name: string): SimpleType {
  return builtIns.get(name)!.type;
}

/** `spec.noun` says all there is to say, so inherited constraints lose their phrases. */
function define(name: string, base: string | undefined, spec: Omit<SimpleTypeSpec, "key">): void {
  const constraints = new Map(
    [...spec.constraints].map(([facet, { text, limit }]) => [facet, { text, limit }]),
  );
  builtIns.set(name, { type: new SimpleType({ ...spec, constraints, key: name }), base });
}

function definePrimitive(name: string, base: string | undefined, primitive: Primitive): void {
  define(name, base, {
    variety: "atomic",
    measure: primitive.measure,
    whiteSpace: primitive === PRIMITIVES.string ? "preserve" : "collapse",
    noun: primitive.description,
    idType: undefined,
    values: primitive.values,
    needsScope: primitive.needsScope ?? false,
    constraints: new Map(),
    parse: primitive.parse,
  });
}

function defineVariant(name: string, base: string, changes: Partial<SimpleTypeSpec>): void {
  define(name, base, { ...builtIn(base).spec, ...changes });
}

function defineSpelling(name: string, base: string, noun: string, test: (text: string) => boolean): void {
  const { parse } = builtIn(base).spec;
  defineVariant(name, base, { noun, parse: (text, scope) => (test(text) ? parse(text, scope) : undefined) });
}

function defineList(name: string, item: string, noun: string): void {
  const { spec } = restrict(listOf(builtIn(item)), [{ name: "minLength", value: "1" }]);
  define(name, "anySimpleType", { ...spec, noun });
}

/** Keeps the phrases of its bounds, so that a narrower bound replaces them in the description. */
function defineRange(name: string, base: string, min: bigint | undefined, max: bigint | undefined): void {
  const bounds = Object.entries({ minInclusive: min, maxInclusive: max })
    .filter(([, bound]) => bound !== undefined)
    .map(([facet, bound]) => ({ name: facet, value: String(bound) }));
  builtIns.set(name, {
    type: new SimpleType({ ...restrict(builtIn("integer"), bounds).spec, key: name }),
    base,
  });
}

definePrimitive("anySimpleType", undefined, PRIMITIVES.string);
for (const [name, primitive] of Object.entries(PRIMITIVES)) definePrimitive(name, "anySimpleType", primitive);

const NAME_RULE = "starts with a letter or _ and has only letters, digits and . - _";
defineVariant("normalizedString", "string", { whiteSpace: "replace" });
defineVariant("token", "normalizedString", { whiteSpace: "collapse" });
defineSpelling("language", "token", "a language code such as en or pt-BR", (text) =>
  /^[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*$/.test(text),
);
defineSpelling("NMTOKEN", "token", "one word of letters, digits and . - _ :", isNmtoken);
defineSpelling("Name", "token", `a name that ${NAME_RULE} :`, isName);
defineSpelling("NCName", "Name", `a name that ${NAME_RULE}`, isNCName);
defineVariant("ID", "NCName", { idType: "ID", noun: `an ID that ${NAME_RULE}` });
defineVariant("IDREF", "NCName", { idType: "IDREF", noun: "the ID of an element" });
defineVariant("ENTITY", "NCName", { noun: "the name of an entity" });
defineList("NMTOKENS", "NMTOKEN", "one or more words of letters, digits and . - _ :");
defineList("IDREFS", "IDREF", "one or more IDs, separated by spaces");
defineList("ENTITIES", "ENTITY", "one or more names of entities, separated by spaces");

defineSpelling("integer", "decimal", "a whole number", (text) => !text.includes("."));
defineRange("nonPositiveInteger", "integer", undefined, 0n);
defineRange("negativeInteger", "nonPositiveInteger", undefined, -1n);
defineRange("nonNegativeInteger", "integer", 0n, undefined);
defineRange("positiveInteger", "nonNegativeInteger", 1n, undefined);
defineRange("long", "integer", -(2n ** 63n), 2n ** 63n - 1n);
defineRange("int", "long", -(2n ** 31n), 2n ** 31n - 1n);
defineRange("short", "int", -32768n, 32767n);
defineRange("byte", "short", -128n, 127n);
defineRange("unsignedLong", "nonNegativeInteger", 0n, 2n ** 64n - 1n);
defineRange("unsignedInt", "unsignedLong", 0n, 2n ** 32n - 1n);
defineRange("unsignedShort", "unsignedInt", 0n, 65535n);
defineRange("unsignedByte", "unsignedShort", 0n, 255n);

export const XSD_BUILT_INS: ReadonlyMap<string, BuiltInType> = builtIns;

/** The libraries whose types take no parameters. Each is the XML Schema type of the same name. */
const PLAIN_LIBRARIES = new Map([
  ["", ["string", "token"]],
  [DTD_DATATYPES, ["ID", "IDREF", "IDREFS"]],
]);

/** Types of XPath that RELAX NG grammars use to mean any text. */
const UNTYPED = ["untypedAtomic", "anyAtomicType"];

/** The type that a `data` or `value` pattern of RELAX NG names. Throws a `DatatypeError`. */
export function findDatatype(library: string, name: string, params: readonly DatatypeParam[] = []): Datatype {
  if (library === XSD_DATATYPES) return findXsdDatatype(name, params);
  const names = PLAIN_LIBRARIES.get(library);
  if (!names) throw new DatatypeError(`The datatype library "${library}" is not supported.`);
  if (!names.includes(name)) {
    const where = library === "" ? "The built-in datatype library" : `The datatype library "${library}"`;
    throw new DatatypeError(`${where} has no type "${name}". It has ${names.join(", ")}.`);
  }
  if (params.length > 0) throw new DatatypeError(`The datatype "${name}" takes no parameters.`);
  return builtIn(name);
}

function findXsdDatatype(name: string, params: readonly DatatypeParam[]): SimpleType {
  const base = builtIns.get(UNTYPED.includes(name) ? "anySimpleType" : name)?.type;
  if (!base) throw new DatatypeError(`XML Schema has no datatype "${name}".`);
  const barred = params.find((param) => param.name === "enumeration" || param.name === "whiteSpace");
  if (barred) throw new DatatypeError(`"${barred.name}" cannot be a parameter in RELAX NG.`);
  const limits = params.filter((param) => param.name !== "pattern");
  const patterns = params.filter((param) => param.name === "pattern");
  // Here a text must match every pattern, so each is a step of its own.
  return patterns.reduce((type, pattern) => restrict(type, [pattern]), restrict(base, limits));
}
