/** The markup that a part of the data becomes when it is put on the page. It is XHTML, with the prefix `t`. */
import { escapeText } from "../../xml/index.ts";
import { spelt } from "../language/attributes.ts";
import {
  type Context,
  fieldsOf,
  isAmount,
  isField,
  kindOf,
  labelOf,
  listsOf,
  maskOf,
  pathBetween,
  type Shape,
  stepsBetween,
} from "./shape.ts";

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** A list of children is laid out one to a line, and a string is kept in line. */
export function tag(
  name: string,
  attributes: Attributes = {},
  content: string | readonly string[] = "",
): string {
  const start = `<${name}${Object.entries(attributes)
    .map(([name, value]) => spelt(name, value))
    .join("")}`;
  const inner =
    typeof content === "string"
      ? content
      : `${content
          .filter(Boolean)
          .map((each) => `\n${each}`.replaceAll("\n", "\n  "))
          .join("")}\n`;
  return inner ? `${start}>${inner}</${name}>` : `${start}/>`;
}

export const label = (shape: Shape): string => escapeText(labelOf(shape));

export const aligned = (field: Shape): Attributes => ({
  class: kindOf(field) === "number" ? "number" : undefined,
});

export const chip = (value: string, format?: string): string =>
  tag("span", { "t:value": value, "t:format": format });

export const field = (record: Shape, shape: Shape): string => chip(pathBetween(record, shape), maskOf(shape));

export const sum = (select: string, record: Shape, shape: Shape): string =>
  chip(`sum(${record === shape ? select : `${select}/${pathBetween(record, shape)}`})`, maskOf(shape));

export const headRow = (fields: readonly Shape[]): string =>
  tag(
    "tr",
    {},
    fields.map((each) => tag("th", aligned(each), label(each))),
  );

export const cells = (record: Shape, fields: readonly Shape[]): string[] =>
  fields.map((each) => tag("td", aligned(each), field(record, each)));

/** "" if no column has amounts. A field of an outer record is not added up, as each inner one repeats it. */
export function totalRow(select: string, record: Shape, fields: readonly Shape[], words = "Total"): string {
  const isSummed = (each: Shape): boolean => isAmount(each) && stepsBetween(record, each).up === 0;
  const content = (each: Shape, column: number): string =>
    isSummed(each) ? sum(select, record, each) : column === 0 ? words : "";
  return fields.some(isSummed)
    ? tag(
        "tr",
        { class: "total" },
        fields.map((each, column) => tag("td", aligned(each), content(each, column))),
      )
    : "";
}

export const table = (select: string, record: Shape, fields: readonly Shape[]): string =>
  tag("table", {}, [
    tag("thead", {}, [headRow(fields)]),
    tag("tbody", {}, [
      tag("tr", { "t:for-each": select }, cells(record, fields)),
      totalRow(select, record, fields),
    ]),
  ]);

const labelled = (record: Shape, shape: Shape): string =>
  tag("p", {}, `${label(shape)}: ${field(record, shape)}`);

/** A list is a table. One that holds lists is a section for each of its records, with their tables in it. */
function listMarkup(select: string, list: Shape): string {
  const [fields, inner] = [fieldsOf(list), listsOf(list).filter((each) => !isField(each))];
  if (inner.length === 0) return table(select, list, isField(list) ? [list, ...fields] : fields);
  const [first, ...rest] = fields;
  return tag("section", { "t:for-each": select }, [
    first ? tag("h2", {}, `${label(list)} ${field(list, first)}`) : "",
    ...rest.map((each) => labelled(list, each)),
    ...inner.map((each) => listMarkup(pathBetween(list, each), each)),
  ]);
}

export interface Insertion {
  readonly xml: string;
  readonly isBlock: boolean;
}

/** All that there is of a shape in the context: the group's, where the context is one. */
function selectOf({ shape: from, isGrouped }: Context, shape: Shape): string {
  const path = pathBetween(from, shape);
  if (!isGrouped || path.startsWith("..")) return path;
  return path === "." ? "current-group()" : `current-group()/${path}`;
}

export const INSERTIONS = {
  /** What a drop makes: a field, the sum of one that repeats, a table, or a labelled line for each field. */
  usual(context: Context, shape: Shape): Insertion {
    const from = context.shape;
    const { down } = stepsBetween(from, shape);
    if (shape.repeats && (down.length > 0 || context.isGrouped))
      return { xml: listMarkup(selectOf(context, shape), shape), isBlock: true };
    if (!isField(shape)) {
      const lists = listsOf(shape).map((each) => listMarkup(selectOf(context, each), each));
      return {
        xml: [...fieldsOf(shape).map((each) => labelled(from, each)), ...lists].join("\n"),
        isBlock: true,
      };
    }
    const isMany = down.some(({ repeats }) => repeats);
    if (isAmount(shape) && (isMany || (context.isGrouped && down.length > 0)))
      return INSERTIONS.sum(context, shape);
    const attributes = {
      "t:value": pathBetween(from, shape),
      "t:format": maskOf(shape),
      "t:separator": isMany ? ", " : undefined,
    };
    return { xml: tag("span", attributes), isBlock: false };
  },
  sum: (context: Context, shape: Shape): Insertion => ({
    xml: chip(`sum(${selectOf(context, shape)})`, maskOf(shape)),
    isBlock: false,
  }),
  count: (context: Context, shape: Shape): Insertion => ({
    xml: chip(`count(${selectOf(context, shape)})`),
    isBlock: false,
  }),
  runningTotal: ({ shape: from }: Context, shape: Shape): Insertion => ({
    xml: chip(`running-total(${pathBetween(from, shape)})`, maskOf(shape)),
    isBlock: false,
  }),
  image: ({ shape: from }: Context, shape: Shape): Insertion => ({
    xml: tag("img", { src: `{${pathBetween(from, shape)}}`, alt: labelOf(shape) }),
    isBlock: false,
  }),
  barcode: ({ shape: from }: Context, shape: Shape, symbology = "code128"): Insertion => ({
    xml: tag("img", { "t:barcode": pathBetween(from, shape), "t:symbology": symbology, alt: labelOf(shape) }),
    isBlock: false,
  }),
  qrCode: (context: Context, shape: Shape): Insertion => INSERTIONS.barcode(context, shape, "qrcode"),
  /** Of a number in a list, by the list's first text. */
  chart(context: Context, shape: Shape): Insertion {
    let list = shape;
    while (list.parent && !list.repeats) list = list.parent;
    const fields = fieldsOf(list);
    const by =
      fields.find((each) => kindOf(each) === "text" && each.values.some((value) => /\p{L}/u.test(value))) ??
      fields[0] ??
      list;
    const data = {
      "t:chart-data": selectOf(context, list),
      "t:chart-label": pathBetween(list, by),
      "t:chart-value": pathBetween(list, shape),
    };
    return {
      xml: tag("img", {
        "t:chart": "bar",
        ...data,
        alt: `${labelOf(shape)} by ${labelOf(by).toLowerCase()}`,
      }),
      isBlock: false,
    };
  },
};

export const PAGE_NUMBER = `Page ${tag("span", { "t:page": "number" })} of ${tag("span", { "t:page": "count" })}`;
