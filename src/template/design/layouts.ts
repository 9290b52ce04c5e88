/** The eight classic layouts of a report, each as a whole template. */
import { escapeText, TEMPLATE_NAMESPACE } from "../../xml/index.ts";
import { XHTML_NAMESPACE } from "../language/source.ts";
import { TEMPLATE_VERSION } from "../language/syntax.ts";
import { cells, chip, field, headRow, label, PAGE_NUMBER, sum, table, tag, totalRow } from "./markup.ts";
import { kindOf, lineage, maskOf, pathBetween, type Shape } from "./shape.ts";

/** The parts that single fields play in a layout. */
export type Role = "group" | "row" | "column" | "cell";

export interface Plan extends Readonly<Record<Role, Shape>> {
  readonly title: string;
  readonly record: Shape;
  readonly fields: readonly Shape[];
}

export interface Layout {
  readonly label: string;
  readonly description: string;
  readonly roles: readonly Role[];
  /** Whether the choice of fields matters to it. */
  readonly hasFields: boolean;
  css?(plan: Plan): string;
  body(plan: Plan, all: string): string[];
}

const GROUP = "current-group()";

const groupedBy = ({ record }: Plan, select: string, key: Shape): Record<string, string> => ({
  "t:for-each": select,
  "t:group-by": pathBetween(record, key),
  "t:sort": pathBetween(record, key),
});

const report = ({ title }: Plan, ...blocks: string[]): string[] => [
  tag("h1", {}, escapeText(title)),
  ...blocks,
  tag("footer", { "t:running": "footer" }, [tag("p", { class: "number" }, PAGE_NUMBER)]),
];

const details = ({ fields, group }: Plan): Shape[] => fields.filter((each) => each !== group);

const sections = (plan: Plan, all: string, content: string): string =>
  tag("section", groupedBy(plan, all, plan.group), [
    tag("h2", {}, `${label(plan.group)}: ${field(plan.record, plan.group)}`),
    content,
  ]);

function matrix(plan: Plan, select: string): string {
  const { record, row, column, cell } = plan;
  const isSum = kindOf(cell) === "number";
  const of = (records: string): string => (isSum ? sum(records, record, cell) : chip(`count(${records})`));
  const inCell = isSum ? chip(`sum(${GROUP}/${pathBetween(record, cell)}, ())`, maskOf(cell)) : of(GROUP);
  const [number, each] = [{ class: "number" }, { "t:for-each-column": "", class: "number" }];
  return tag("table", { "t:columns": select, "t:column-by": pathBetween(record, column) }, [
    tag("thead", {}, [
      tag("tr", {}, [
        tag("th", {}, label(row)),
        tag("th", each, field(record, column)),
        tag("th", number, "Total"),
      ]),
    ]),
    tag("tbody", {}, [
      tag("tr", groupedBy(plan, select, row), [
        tag("td", {}, field(record, row)),
        tag("td", each, inCell),
        tag("td", { class: "number total" }, of(GROUP)),
      ]),
      tag("tr", { class: "total" }, [
        tag("td", {}, "Total"),
        tag("td", each, inCell),
        tag("td", number, of(select)),
      ]),
    ]),
  ]);
}

const pageEach = (all: string, ...blocks: string[]): string =>
  tag("section", { "t:for-each": all, "t:page-break": "" }, blocks);

/** A line whose field is missing leaves no gap. */
const addressLines = ({ record, fields }: Plan): string[] =>
  fields.map((each) =>
    tag("div", { "t:if": `normalize-space(${pathBetween(record, each)})` }, field(record, each)),
  );

export const LAYOUTS = {
  tabular: {
    label: "Tabular",
    description: "A row for each record, and totals",
    roles: [],
    hasFields: true,
    body: (plan, all) => report(plan, table(all, plan.record, plan.fields)),
  },
  groupLeft: {
    label: "Group left",
    description: "Each group is named in the first column",
    roles: ["group"],
    hasFields: true,
    body(plan, all) {
      const { record, group } = plan;
      const columns = [{ ...group, values: [] }, ...details(plan)];
      const name = tag("b", { "t:if": "position() = 1" }, field(record, group));
      const rows = tag("tr", { "t:for-each": GROUP }, [tag("td", {}, name), ...cells(record, details(plan))]);
      const total = totalRow(all, record, columns, "Grand total");
      return report(
        plan,
        tag("table", {}, [
          tag("thead", {}, [headRow(columns)]),
          tag("tbody", groupedBy(plan, all, group), [rows, totalRow(GROUP, record, columns)]),
          total && tag("tbody", {}, [total]),
        ]),
      );
    },
  },
  groupAbove: {
    label: "Group above",
    description: "Each group has a heading and a table",
    roles: ["group"],
    hasFields: true,
    // The tables of all the groups line up.
    css: (plan) =>
      `th, td { box-sizing: border-box; width: ${Math.floor(100 / (details(plan).length || 1))}%; }`,
    body(plan, all) {
      const total = totalRow(all, plan.record, details(plan), "Grand total");
      return report(
        plan,
        sections(plan, all, table(GROUP, plan.record, details(plan))),
        total && tag("table", {}, [tag("tbody", {}, [total])]),
      );
    },
  },
  matrix: {
    label: "Matrix",
    description: "Sums by row and column",
    roles: ["row", "column", "cell"],
    hasFields: false,
    body: (plan, all) => report(plan, matrix(plan, all)),
  },
  matrixWithGroup: {
    label: "Matrix with group",
    description: "A matrix for each group",
    roles: ["group", "row", "column", "cell"],
    hasFields: false,
    body: (plan, all) => report(plan, sections(plan, all, matrix(plan, GROUP))),
  },
  form: {
    label: "Form",
    description: "A page for each record, with labels",
    roles: [],
    hasFields: true,
    css: () => "th { width: 30%; }",
    body({ title, record, fields }, all) {
      const rows = fields.map((each) =>
        tag("tr", {}, [tag("th", {}, label(each)), tag("td", {}, field(record, each))]),
      );
      return [pageEach(all, tag("h1", {}, escapeText(title)), tag("table", {}, [tag("tbody", {}, rows)]))];
    },
  },
  formLetter: {
    label: "Form letter",
    description: "A letter for each record",
    roles: [],
    hasFields: true,
    css: () => "address { margin: 20mm 0 12mm; font-style: normal; }",
    body(plan, all) {
      const { title, record, fields } = plan;
      const [words, figures] = [
        fields.filter((each) => kindOf(each) === "text"),
        fields.filter((each) => kindOf(each) !== "text"),
      ];
      const name = words.find((each) => /name|customer|contact/i.test(each.name)) ?? words[0];
      return [
        pageEach(
          all,
          tag("address", {}, addressLines({ ...plan, fields: words })),
          tag("p", { class: "number" }, chip("sysdate()", "MEDIUM")),
          tag("h2", {}, escapeText(title)),
          tag("p", {}, `Dear ${name ? field(record, name) : "reader"},`),
          tag("p", {}, "Write your letter here, and drag fields into it."),
          ...figures.map((each) => tag("p", {}, `${label(each)}: ${field(record, each)}`)),
          tag("p", {}, "Yours sincerely,"),
        ),
      ];
    },
  },
  mailingLabels: {
    label: "Mailing labels",
    description: "Three across, on A4 sheets of 21",
    roles: [],
    hasFields: true,
    css: () =>
      [
        "@page { size: A4; margin: 15mm 7mm 14mm; }",
        "table { width: auto; margin: 0; }",
        "td { box-sizing: border-box; width: 65mm; height: 38.1mm; padding: 0 5mm; border: none; vertical-align: middle; }",
      ].join("\n"),
    body: (plan, all) => [
      tag("table", {}, [
        tag("tbody", {}, [
          tag("tr", { "t:for-each": all, "t:group-by": "(position() - 1) idiv 3" }, [
            tag("td", { "t:for-each": GROUP }, addressLines(plan)),
          ]),
        ]),
      ]),
    ],
  },
} satisfies Record<string, Layout>;

/** With no layout, it has only its title. */
export function templateText(
  title: string,
  data: { readonly href: string; readonly locale?: string },
  layout?: Layout,
  plan?: Plan,
): string {
  const body =
    layout && plan
      ? layout.body(plan, pathBetween(lineage(plan.record)[0]!, plan.record))
      : [tag("h1", {}, escapeText(title)), tag("p")];
  const root = {
    xmlns: XHTML_NAMESPACE,
    "xmlns:t": TEMPLATE_NAMESPACE,
    "t:version": TEMPLATE_VERSION,
    "t:data": data.href,
    "t:data-locale": data.locale,
  };
  const head = tag("head", {}, [
    tag("title", {}, escapeText(title)),
    layout?.css && plan ? tag("style", {}, layout.css(plan).split("\n")) : "",
  ]);
  return `<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE html>\n${tag("html", root, [head, tag("body", {}, body)])}\n`;
}
