/** A form for what the template does with the current element, or with one around it. */
import { type ReactNode, useState } from "react";
import { setAttribute } from "../../../edit/index.ts";
import type { Cursor } from "../../../model/index.ts";
import {
  type Directive,
  directivesOf,
  isField,
  lineage,
  pathBetween,
  shapesIn,
} from "../../../template/index.ts";
import { attributeValue, TEMPLATE_NAMESPACE } from "../../../xml/index.ts";
import { type DocumentProps, useRevision, useWorkbench } from "../../services/index.ts";
import { forDocument } from "../../shell/index.ts";
import { Alert, CheckField } from "../../ui/index.ts";
import { CompletingField, type Suggestion } from "./completing-field.tsx";
import { designOf, useDesign } from "./design.ts";
import { setDirective } from "./insert.ts";

/** `lists` and `fields` are expressions, a list of words offers those, and `flag` is only there or not. */
type Kind = "lists" | "fields" | "flag" | readonly string[];

interface Entry {
  readonly name: Directive;
  readonly label: string;
  readonly kind: Kind;
  /** The names of the elements that it is for. */
  readonly on?: RegExp;
  /** It is offered once the element has one of these. */
  readonly with?: readonly Directive[];
}

const MASKS = [
  "#,##0.00",
  "#,##0",
  "#,##0.00;(#,##0.00)",
  "currency",
  "percent",
  "MEDIUM",
  "SHORT",
  "LONG",
  "MEDIUM_TIME",
  "yyyy-MM-dd",
];
const FUNCTIONS =
  "sum( count( avg( min( max( round( not( current-group() position() last() running-total( format( upper( lower( substr( lpad( rpad( decode( nvl( sysdate()";

const IMAGE = /^(img|image|imagedata)$/;
const CELL = /^(td|th|entry|stentry)$/;
const TEXT =
  /^(?!(img|image|imagedata|table|thead|tbody|tfoot|tr|section|ul|ol|body|html|head|header|footer)$)/;
const INNER = /^(?!(html|head|body)$)/;
const ROOT = /^html$/;

const USUAL: readonly Entry[] = [
  { name: "value", label: "Show", kind: "fields", on: TEXT },
  {
    name: "format",
    label: "Format",
    kind: MASKS,
    with: ["value", "chart", "page-total", "brought-forward", "carried-forward"],
  },
  { name: "barcode", label: "Barcode of", kind: "fields", on: IMAGE },
  {
    name: "symbology",
    label: "Kind of barcode",
    kind: ["code128", "qrcode", "ean13", "code39", "datamatrix", "pdf417"],
    with: ["barcode"],
  },
  { name: "chart", label: "Chart", kind: ["bar", "line", "pie"], on: IMAGE },
  { name: "chart-data", label: "Chart's records", kind: "lists", with: ["chart"] },
  { name: "chart-label", label: "Chart's labels", kind: "fields", with: ["chart"] },
  { name: "chart-value", label: "Chart's values", kind: "fields", with: ["chart"] },
  { name: "for-each", label: "Repeat for each", kind: "lists", on: INNER },
  { name: "group-by", label: "Group by", kind: "fields", with: ["for-each"] },
  { name: "sort", label: "Sort by", kind: "fields", with: ["for-each"] },
  { name: "if", label: "Only if", kind: "fields", on: INNER },
  { name: "page-break", label: "Start a new page for each", kind: "flag", with: ["for-each"] },
  { name: "locale", label: "Locale", kind: ["en-US", "en-GB", "de-DE", "fr-FR"], on: ROOT },
  { name: "time-zone", label: "Time zone", kind: Intl.supportedValuesOf("timeZone"), on: ROOT },
];

const RARE: readonly Entry[] = [
  { name: "else-if", label: "Otherwise, if", kind: "fields", on: INNER },
  { name: "else", label: "Otherwise", kind: "flag", on: INNER },
  { name: "column-if", label: "Show the column only if", kind: "fields", on: CELL },
  { name: "columns", label: "Cross-tab of", kind: "lists", on: /table$/ },
  { name: "column-by", label: "A column for each", kind: "fields", with: ["columns"] },
  { name: "for-each-column", label: "Repeat for each column", kind: "flag", on: CELL },
  { name: "let", label: "Variables (name := value)", kind: "fields" },
  { name: "currency", label: "Currency", kind: ["EUR", "USD", "GBP", "{currency}"] },
  { name: "include", label: "Sub-template (file#name)", kind: [], on: INNER },
  {
    name: "running",
    label: "On every page as",
    kind: ["header", "footer"],
    on: /^(header|footer|div|p|table)$/,
  },
  {
    name: "pages",
    label: "Only on pages",
    kind: ["first", "not-first", "last", "not-last"],
    on: /^(header|footer|div|p|table|tr)$/,
  },
  { name: "first-page", label: "Start the numbering at", kind: ["1"], on: /^(section|div|body)$/ },
  { name: "page-add", label: "Add to page totals (name := amount)", kind: "fields", on: /^(tr|p|div|li)$/ },
  { name: "page-total", label: "Show the page total named", kind: [], on: TEXT },
  { name: "brought-forward", label: "Show as brought forward", kind: [], on: TEXT },
  { name: "carried-forward", label: "Show as carried forward", kind: [], on: TEXT },
  { name: "burst", label: "A file for each, named", kind: "fields", with: ["for-each"] },
];

const OF_PARAMETER = {
  name: ["Name", []],
  label: ["Label", []],
  type: ["Type", ["text", "number", "integer", "date", "boolean"]],
  default: ["Default", []],
} as const;

const named = (names: readonly string[]): Suggestion[] => names.map((name) => ({ name }));

/** A chip is not entered by the caret, so the one that the caret touches counts. */
function innermost({ doc }: Pick<DocumentProps, "doc">): Cursor {
  const { before, after } = doc.caret;
  const isChip = (each: Cursor | undefined): boolean =>
    each?.kind === "element" && !each.isBlock && each.isEmpty && Object.keys(directivesOf(each)).length > 0;
  return (doc.hasSelection ? undefined : [before, after].find(isChip)) ?? doc.structure.current().cursor;
}

export const FieldPanel = forDocument(function FieldOfDocument({ doc }: DocumentProps): ReactNode {
  const wb = useWorkbench();
  useRevision();
  const [design, { flags, parameters }] = [designOf(doc), useDesign(doc)];
  const [picked, setPicked] = useState<{ from: number; pos: number }>();
  const around = [...innermost({ doc }).ancestry()].filter(({ kind }) => kind === "element");
  const element =
    (picked?.from === around[0]?.pos && around.find(({ pos }) => pos === picked?.pos)) || around[0];
  if (!element) return <p className="panel-note">Put the caret in the page.</p>;
  const directives = directivesOf(element);

  function suggestionsFor({ name, kind }: Entry): Suggestion[] {
    if (typeof kind !== "string") return named(kind);
    const context = design.contextAt(
      name === "for-each" || name === "column-if" ? (element!.parent ?? element!) : element!,
    );
    if (!context) return [];
    const records =
      name.startsWith("chart-") && kind === "fields"
        ? directives["chart-data"]
        : name === "column-by"
          ? directives.columns
          : undefined;
    const from = records === undefined ? context.shape : design.contextAt(element!, records)!.shape;
    const shapes = [...new Set([...shapesIn(from), ...shapesIn(lineage(from)[0]!)])].filter((each) =>
      kind === "lists" ? each.repeats : isField(each),
    );
    const fields = shapes
      .map((each) => ({ name: pathBetween(from, each), note: each.values[0] }))
      .filter(({ name }) => name !== ".");
    if (kind === "lists") return [...named(context.isGrouped ? ["current-group()"] : []), ...fields];
    const variables = around.flatMap((each) => directivesOf(each).let?.match(/[^\s,$]+?(?=\s*:=)/g) ?? []);
    return [
      ...fields,
      ...named([...new Set([...variables, ...parameters.map(({ name }) => name)])].map((each) => `$${each}`)),
      ...named(FUNCTIONS.split(" ")),
    ];
  }

  const isSet = ({ name }: Entry): boolean => directives[name] !== undefined;
  const suits = (entry: Entry): boolean =>
    isSet(entry) ||
    (entry.on?.test(element.tag.localName) !== false &&
      entry.with?.some((name) => directives[name] !== undefined) !== false);

  function fieldFor(entry: Entry): ReactNode {
    const { name, label, kind } = entry;
    const set = (value: string | null): void => wb.notify(setDirective(doc, element!.pos, name, value));
    return kind === "flag" ? (
      <CheckField key={name} label={label} value={isSet(entry)} onChange={(isOn) => set(isOn ? "" : null)} />
    ) : (
      <CompletingField
        key={name}
        label={label}
        value={directives[name] ?? ""}
        suggestions={suggestionsFor(entry)}
        isWhole={typeof kind !== "string"}
        onChange={(value) => set(value || null)}
      />
    );
  }

  const setPlain = (name: string, value: string | null): void =>
    wb.notify(doc.edit((edit) => setAttribute(edit, edit.nodeAt(element.pos), name, value), "typing"));
  const plainField = (name: string, label: string, words: readonly string[]): ReactNode => (
    <CompletingField
      key={name}
      label={label}
      value={attributeValue(element.tag, name) ?? ""}
      suggestions={named(words)}
      isWhole
      onChange={(value) => setPlain(name, value || (name === "default" ? "" : null))}
    />
  );
  const index = design.elements.findIndex(({ pos }) => pos === element.pos);
  const isParameter = element.tag.namespace === TEMPLATE_NAMESPACE && element.tag.localName === "param";
  return (
    <div className="panel-view designer-form">
      <div role="group" aria-label="Element" className="designer-path">
        {around.toReversed().map((each) => (
          <button
            key={each.pos}
            aria-pressed={each === element}
            data-does={Object.keys(directivesOf(each)).length > 0 || undefined}
            onClick={() => setPicked({ from: around[0]!.pos, pos: each.pos })}
          >
            {each.tag.localName}
          </button>
        ))}
      </div>
      <div key={element.pos} className="designer-fields">
        {isParameter ? (
          Object.entries(OF_PARAMETER).map(([name, [label, words]]) => plainField(name, label, words))
        ) : (
          <>
            {USUAL.filter(suits).map(fieldFor)}
            <details open={RARE.some(isSet) || undefined}>
              <summary>More</summary>
              <div className="designer-fields">
                {plainField("style", "Style, with fields in braces", [
                  "color: {if (amount < 0) then 'red' else 'inherit'}",
                ])}
                {RARE.filter(suits).map(fieldFor)}
              </div>
            </details>
          </>
        )}
        <Alert className="designer-alert" text={flags.find((flag) => flag.element === index)?.message} />
      </div>
    </div>
  );
});
