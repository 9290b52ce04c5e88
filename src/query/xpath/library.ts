/**
 * Functions are declared in tables, under their signatures: `"substring(string?, double, [double]): string"`.
 * Atomic types need no prefix. A parameter in brackets may be left out, one with `= expression` has that
 * default, and `...` repeats the last. The result, if it is not given, is `item()*`.
 */
import { Parser } from "./parser.ts";
import { type Definition, type Expression, type FunctionLibrary, SCHEMA_NAMESPACE, USES } from "./syntax.ts";
import { Tokens } from "./tokens.ts";
import { parseSequenceType } from "./type-parser.ts";
import { ANYTHING } from "./types.ts";
import { QName, type SequenceType } from "./values.ts";

export type FunctionTable = Readonly<Record<string, Definition["call"]>>;

/** `concat#1000000` would otherwise make that many parameters. */
const MOST_ARGUMENTS = 10_000;

interface Parameter {
  readonly type: SequenceType;
  readonly isOptional: boolean;
  readonly byDefault?: Expression;
}

/** `uses` says what the results depend on, beside the arguments. A signature is read when it is first called for. */
export function defineFunctions(
  namespace: string,
  prefix: string,
  table: FunctionTable,
  uses: number = USES.more,
): FunctionLibrary {
  const signatures = new Map(Object.keys(table).map((signature) => [signature.split("(")[0]!, signature]));
  const known = new Map<string, Definition | undefined>();

  const library: FunctionLibrary = ({ namespace: wanted, localName }, arity) => {
    const signature = wanted === namespace && arity <= MOST_ARGUMENTS && signatures.get(localName);
    if (!signature) return undefined;
    const key = `${localName}#${arity}`;
    if (!known.has(key)) known.set(key, define(signature, arity));
    return known.get(key);
  };

  function define(signature: string, arity: number): Definition | undefined {
    const tokens = new Tokens(signature.replace(", ...", ""), (each) =>
      each ? undefined : SCHEMA_NAMESPACE,
    );
    const name = new QName(namespace, tokens.next().text, prefix);
    tokens.expect("(");
    const declared = tokens.list(")", (): Parameter => {
      const isOptional = tokens.take("[");
      const type = parseSequenceType(tokens);
      if (tokens.take("="))
        return { type, isOptional: true, byDefault: new Parser(tokens, {}, library).single() };
      if (isOptional) tokens.expect("]");
      return { type, isOptional };
    });
    while (signature.includes("...") && declared.length < arity) declared.push(declared.at(-1)!);
    if (arity > declared.length || declared[arity]?.isOptional === false) return undefined;
    return {
      name,
      parameters: declared.map(({ type }) => type),
      defaults: declared.slice(arity).flatMap(({ byDefault }) => byDefault ?? []),
      result: tokens.take(":") ? parseSequenceType(tokens) : ANYTHING,
      uses,
      call: table[signature]!,
    };
  }

  return library;
}

/** The first library that has a function gives it. */
export const joinLibraries =
  (...libraries: readonly (FunctionLibrary | undefined)[]): FunctionLibrary =>
  (name, arity) =>
    libraries.reduce<Definition | undefined>((found, library) => found ?? library?.(name, arity), undefined);
