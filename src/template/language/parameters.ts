/** What a template asks of whoever fills it. */
import { cast, Datum, type Sequence } from "../../query/index.ts";
import {
  attributeOf,
  childrenOf,
  isNCName,
  type Place,
  type TreeElement,
  treeText,
  withoutIllegalCharacters,
} from "../../xml/index.ts";
import { placed, quoted, refuse, TemplateError } from "../errors.ts";
import { timeIn } from "../formats/dates.ts";
import { decimalOf } from "../formats/numbers.ts";
import { isOurs, oneOf } from "./syntax.ts";

const TYPES = ["text", "number", "integer", "date", "boolean"] as const;

export interface Parameter {
  readonly name: string;
  readonly label: string;
  /** With none, a value is text or a number as its use demands, like a field. */
  readonly type: (typeof TYPES)[number] | undefined;
  /** With none, it must be given. */
  readonly default: string | undefined;
  /** If there are any, it must be one of them. */
  readonly options: readonly { readonly value: string; readonly label: string }[];
  readonly place: Place;
}

export type ParameterValues = Readonly<Record<string, string | number | boolean>>;

/** Our elements of one name, at any depth but not inside one another. */
export const declarationsIn = (parent: TreeElement, name: string): TreeElement[] =>
  childrenOf(parent).flatMap((child) => (isOurs(child, name) ? child : declarationsIn(child, name)));

export function parametersIn(root: TreeElement): Parameter[] {
  const names = new Set<string>();
  return declarationsIn(root, "param").map((element) => {
    try {
      const [name = "", type] = [attributeOf(element, "name"), attributeOf(element, "type")];
      if (!isNCName(name)) refuse("A parameter needs a name, with no space in it");
      if (names.size === names.add(name).size) refuse(`Two parameters are named ${name}`);
      const parameter: Parameter = {
        name,
        label: attributeOf(element, "label") ?? name,
        type: type === undefined ? type : oneOf("The type", type, TYPES),
        default: attributeOf(element, "default"),
        options: childrenOf(element, "option").map((option) => {
          const label = treeText(option).trim();
          const value = attributeOf(option, "value") ?? label;
          return { value, label: label || value };
        }),
        place: { url: element.url, line: element.line, column: element.column },
      };
      if (parameter.default) valueOf(parameter, parameter.default);
      return parameter;
    } catch (error) {
      throw placed(error, element);
    }
  });
}

function valueOf({ name, type, options }: Parameter, text: string): Sequence {
  const wrong = (what: string): never =>
    refuse(`The parameter ${name} is ${quoted(text)}, and must be ${what}`);
  if (options.length > 0 && !options.some(({ value }) => value === text))
    wrong(`one of: ${options.map(({ value }) => value).join(", ")}`);
  if (type === "text") return [text];
  const bare = text.trim();
  if (bare === "") return [];
  switch (type) {
    case undefined:
      return [new Datum(text)];
    case "boolean":
      return [
        /^(true|yes|1)$/i.test(bare) || (/^(false|no|0)$/i.test(bare) ? false : wrong("true or false")),
      ];
    case "integer":
      return /^[+-]?\d+$/.test(bare) ? [BigInt(bare)] : wrong("a whole number");
    case "number":
      return /^[+-]?\d*\.?\d+$/.test(bare) ? [decimalOf(bare)] : wrong("a number such as 1234.5");
    case "date":
      return /^\d{4}-\d\d-\d\d$/.test(bare) && timeIn(bare)
        ? [cast(bare, "date")]
        : wrong("a date such as 2025-12-31");
  }
}

/** Throws a `TemplateError`. `place` is the template's. */
export function bindParameters(
  parameters: readonly Parameter[],
  given: ParameterValues,
  place: Place,
): Map<string, Sequence> {
  const names = parameters.map(({ name }) => name);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new TemplateError(
      `The template has no parameter ${unknown}. It has ${names.join(", ") || "none"}`,
      place,
    );
  return new Map(
    parameters.map((parameter) => {
      const { name } = parameter;
      try {
        const value = Object.hasOwn(given, name) ? given[name] : parameter.default;
        if (value === undefined) refuse(`The parameter ${name} has no default, so it needs a value`);
        return [name, valueOf(parameter, withoutIllegalCharacters(String(value)))];
      } catch (error) {
        throw placed(error, parameter.place);
      }
    }),
  );
}
