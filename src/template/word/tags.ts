/**
 * Turns XML Publisher's tags into directives. Those that stand alone go first, so that fields count as content. Then
 * each closing tag meets its opening one, inner pairs before outer ones, and the stretch between them gets the
 * directives that the opening tag and the tags inside it have gathered.
 */
import { Fault, XPathError } from "../../query/index.ts";
import { checkMask } from "../formats/formats.ts";
import { Draft, isContent } from "./draft.ts";
import { argumentsIn, expressionOf, fromSql, straightened, unquoted } from "./expressions.ts";
import { holderOf, stretchBetween } from "./stretches.ts";

type Attributes = Draft["attributes"];

interface Tag {
  readonly marker: Draft;
  /** Such as `for-each`, `end if` or `xsl:param`. A field has "". */
  readonly name: string;
  /** What follows `@`. */
  readonly context: string;
  readonly argument: string;
  /** Of a tag that is written as an element. */
  readonly attribute: (name: string) => string | undefined;
}

interface Opened {
  readonly tag: Tag;
  readonly attributes: Attributes;
  /** Of a `choose`, the conditions of its branches so far. */
  readonly earlier: string[];
  isOnlyStyle?: boolean;
}

class NotConverted extends Error {}

const cannot = (reason = ""): never => {
  throw new NotConverted(reason);
};

const OPENERS = /^(for-each(-group)?|if|choose|when|otherwise|template|start|inline-total)$/;
const PAGES: Readonly<Record<string, string>> = {
  first: "first",
  last: "last",
  exceptfirst: "not-first",
  exceptlast: "not-last",
};
const LINE = /^(p|h[1-6])$/;

function tagOf(marker: Draft): Tag {
  const source = straightened(marker.source!).trim();
  const attribute = (name: string): string | undefined =>
    new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`, "s")
      .exec(source)?.[2]
      ?.replaceAll("&gt;", ">")
      .replaceAll("&lt;", "<");
  const [, closes, element] = /^<(\/?)(?:xsl|xdofo|fo):([\w-]+)/.exec(source) ?? [];
  if (element) {
    const argument =
      attribute("test") ?? [attribute("select"), attribute("group-by")].filter(Boolean).join(";");
    return { marker, name: closes ? `end ${element}` : element, context: "", argument, attribute };
  }
  const text = source.replace(/^<\?\s*|\s*\?\s*>$/g, "");
  const [, ended] = /^end[\s:]+([\w-]+)(?:@\w+)?:?$/i.exec(text) ?? [];
  const [, name = "", context = "", argument = text] =
    /^(call template|[a-z][\w-]*)(?:@(\w+))?\s*:(?!:)\s*(.*)$/is.exec(text) ??
    /^(when|choose|otherwise)()(?:\s+(.*)|$)/is.exec(text) ??
    [];
  if (name === "xdoxslt") return { marker, name: "", context, argument: text, attribute };
  return {
    marker,
    name: (ended ? `end ${ended}` : name).toLowerCase(),
    context: context.toLowerCase(),
    argument,
    attribute,
  };
}

export class Tags {
  readonly parameters: Draft[] = [];
  readonly root: Attributes = {};
  /** The stretches of `for-each@section`. */
  readonly sections: Draft[] = [];
  private readonly opened: Opened[] = [];
  private readonly tags: Tag[];

  constructor(
    private readonly page: Draft,
    private readonly onFailure: (source: string, reason: string) => void,
  ) {
    this.tags = page.elements.filter(({ source }) => source !== undefined).map(tagOf);
  }

  convert(): void {
    const rest = this.tags.filter((tag) => !this.attempt(tag, () => this.replace(tag)));
    for (const tag of rest) this.attempt(tag, () => this.mark(tag));
    for (const { tag } of this.opened) this.attempt(tag, () => cannot("it is never closed"));
  }

  /** A tag that cannot be converted stays in the page as text, where it is seen. */
  private attempt({ marker }: Tag, work: () => boolean | void): boolean {
    try {
      return work() ?? true;
    } catch (error) {
      if (!(error instanceof NotConverted || error instanceof XPathError || error instanceof Fault))
        throw error;
      this.onFailure(marker.source!, error.message.replace(/^Bad XPath `.*`[^:]*: | \(\w+\)$/g, ""));
      marker.replaceWith(new Draft("mark", {}, [marker.source!]));
      return true;
    }
  }

  /** False for a tag that shows nothing itself. */
  private replace(tag: Tag): boolean {
    const shown = this.shownFor(tag);
    if (shown) tag.marker.replaceWith(shown);
    return !!shown;
  }

  private shownFor({ marker, name, argument, attribute }: Tag): Draft | undefined {
    const [first = "", second, third, fourth] = argumentsIn(argument);
    const field = (value: string, more: Attributes = {}): Draft =>
      new Draft("span", { "t:value": expressionOf(value), ...more });
    switch (name) {
      case "":
      case "value-of":
        return field(argument);
      case "xdofx":
        return field(fromSql(argument));
      case "format-number":
        return field(first, { "t:format": checkMask(unquoted(second ?? "number")) });
      case "format-date":
        return field(first, {
          "t:format": checkMask(unquoted(second) || "MEDIUM"),
          "t:time-zone": unquoted(third) || undefined,
        });
      case "format-date-and-calendar":
        return field(first, {
          "t:format": checkMask(unquoted(second) || "MEDIUM"),
          "t:calendar": unquoted(third) || undefined,
          "t:time-zone": unquoted(fourth) || undefined,
        });
      case "show-page-total":
      case "show-brought-forward":
      case "show-carry-forward": {
        const kind =
          name === "show-page-total"
            ? "page-total"
            : name.includes("carry")
              ? "carried-forward"
              : "brought-forward";
        const mask = attribute("format") ?? unquoted(argument.replace(/^[^;]*;?\s*/, ""));
        // Only what stands on every page can show a total of each.
        const line = marker.closest(LINE)!;
        if (line.parent!.name === "body")
          line.attributes["t:running"] = kind === "brought-forward" ? "header" : "footer";
        return new Draft("span", {
          [`t:${kind}`]: attribute("name") ?? first,
          "t:format": mask ? checkMask(mask) : undefined,
        });
      }
      case "fo":
      case "page-number":
        return name === "page-number" || argument === "page-number"
          ? new Draft("span", { "t:page": "number" })
          : cannot();
      case "call":
      case "call template":
      case "call-template": {
        const called = attribute("name") ?? first;
        const isHere = this.tags.some((each) => each.name === "template" && each.argument === called);
        return isHere
          ? new Draft("t:group", { "t:include": `#${called}` })
          : cannot(`import its file too, and write t:include="FILE#${called}"`);
      }
      case "url":
        return new Draft("img", {
          src: `{${expressionOf(/^\{(.*)\}$/s.exec(argument)?.[1]?.replaceAll("${OA_MEDIA}/", "") ?? cannot())}}`,
          alt: "",
          ...marker.attributes,
        });
      case "chart":
        return new Draft("img", { ...chartOf(argument), ...marker.attributes });
      default:
        return undefined;
    }
  }

  private mark(tag: Tag): void {
    const { marker, name, argument, attribute } = tag;
    const [first = "", second, third] = argumentsIn(argument);
    const repeat = this.opened.findLast((each) => each.tag.name.startsWith("for-each"));
    const addTo = (attributes: Attributes, name: string, value: string): void =>
      void (attributes[name] = [attributes[name], value].filter(Boolean).join(", "));
    const cell = (): Draft => marker.closest(/^t[dh]$/) ?? cannot("it is in no table");
    if (OPENERS.test(name)) return this.open(tag);
    if (name.startsWith("end ") && OPENERS.test(name.slice(4).replace("body", "start")))
      return this.close(tag);
    switch (name) {
      case "sort": {
        const order = /descending/i.test([attribute("order"), second, third].join()) ? " descending" : "";
        return addTo(
          (repeat ?? cannot("it is in no for-each")).attributes,
          "t:sort",
          expressionOf(first) + order,
        );
      }
      case "split-by-page-break":
        return void ((repeat ?? cannot("it is in no for-each")).attributes["t:page-break"] = "");
      case "initial-page-number":
        return void ((repeat?.attributes ?? this.page.attributes)["t:first-page"] = expressionOf(first));
      case "add-page-total":
        return addTo(
          (marker.closest(/^tr$/) ?? marker.closest(LINE)!).attributes,
          "t:page-add",
          `${first} := ${expressionOf(unquoted(second))}`,
        );
      case "split-column-header":
      case "split-column-data":
        return void (cell().attributes["t:for-each"] = expressionOf(first));
      case "split-column-width": {
        const unit = this.tags.find(
          (each) =>
            each.name === "split-column-width-unit" &&
            each.marker.closest(/^table$/) === marker.closest(/^table$/),
        );
        const width = expressionOf(first);
        return cell().addStyle(
          unit
            ? `width: {${width} * ${expressionOf(unit.argument)}}pt`
            : `width: {round(${width} * 100 div sum(../*/${width}), 1)}%`,
        );
      }
      case "attribute":
        return this.addStyle(tag);
      case "param":
        return void this.parameters.push(
          new Draft("t:param", {
            name: attribute("name") ?? first,
            default: unquoted(attribute("name") ? argument : second),
          }),
        );
      case "variable":
        return addTo(
          repeat?.attributes ?? this.page.attributes,
          "t:let",
          `${attribute("name") ?? first} := ${expressionOf((attribute("name") ? first : second) ?? cannot())}`,
        );
      case "namespace": {
        const [, prefix, uri] = /^([\w-]+)\s*=\s*(\S+)$/.exec(argument) ?? cannot();
        return void (this.root[`xmlns:${prefix}`] = uri);
      }
      // Ours need no start or end.
      case "init-page-total":
      case "end-page-total":
      case "split-column-width-unit":
      case "end param":
      case "end variable":
      case "end sort":
        return;
      default:
        cannot();
    }
  }

  private addStyle({ marker, attribute }: Tag): void {
    const [property, value] = [
      attribute("name") ?? "",
      />\s*([\w#%. -]*?)\s*</.exec(marker.source!)?.[1] ?? cannot(),
    ];
    if (!/^[a-z-]+$/.test(property)) cannot();
    const condition = this.opened.at(-1)?.tag.name === "if" ? this.opened.at(-1) : undefined;
    const names = condition?.tag.context === "row" ? /^tr$/ : /^t[dh]$/;
    const otherwise = property.startsWith("background") ? "transparent" : "inherit";
    const test = condition?.attributes["t:if"];
    (marker.closest(names) ?? marker.closest(LINE)!).addStyle(
      `${property}: ${test ? `{if (${test}) then '${value}' else '${otherwise}'}` : value}`,
    );
    if (condition) condition.isOnlyStyle = true;
  }

  private open(tag: Tag): void {
    const { name, context, argument, attribute, marker } = tag;
    const choice = this.opened.at(-1)?.earlier ?? [];
    // Pushed first, so that its closing tag finds it even if it cannot be converted.
    const { attributes } = this.opened[this.opened.push({ tag, attributes: {}, earlier: [] }) - 1]!;
    if (name.startsWith("for-each")) {
      const [select = "", ...keys] = argumentsIn(argument).filter(Boolean).map(expressionOf);
      Object.assign(attributes, {
        "t:for-each": select,
        "t:group-by": keys.join(", ") || undefined,
        "t:first-page": context === "section" ? "1" : undefined,
      });
    } else if (name === "if") attributes["t:if"] = expressionOf(argument);
    else if (name === "template") attributes["t:define"] = attribute("name") ?? argument;
    else if (name === "inline-total")
      marker.closest(LINE)!.attributes["t:pages"] = PAGES[attribute("display-condition") ?? ""];
    else if (name === "when" || name === "otherwise") {
      // Word may have put anything between the branches, so each states its whole condition.
      const own = name === "when" ? [expressionOf(argument)] : [];
      attributes["t:if"] =
        [
          ...choice.map((each) => `not(${each})`),
          ...own.map((each) => (choice.length > 0 ? `(${each})` : each)),
        ].join(" and ") || "true()";
      choice.push(...own);
    }
  }

  private close({ name, marker: end }: Tag): void {
    const kind = (name: string): string => name.replace(/^end |-group$/g, "").replace("body", "start");
    const at = this.opened.findLastIndex(({ tag }) => kind(tag.name) === kind(name));
    if (at < 0) cannot("nothing of its kind is open");
    const [{ tag, attributes, isOnlyStyle }] = this.opened.splice(at, 1) as [Opened];
    if (tag.name === "start") return this.setBody(tag.marker, end);
    const order = this.page.all;
    const between = order.slice(order.indexOf(tag.marker) + 1, order.indexOf(end));
    if (Object.keys(attributes).length === 0 || (isOnlyStyle && !between.some(isContent))) return;
    if (/^(column|cell)$/.test(tag.context) && this.setColumn(tag, attributes)) return;
    const stretch = stretchBetween(tag.marker, end, tag.context, attributes["t:for-each"] !== undefined);
    Object.assign(stretch.attributes, attributes);
    if (tag.context === "section") this.sections.push(stretch);
  }

  /** False if it is an ordinary repeat or condition of its cell. */
  private setColumn({ marker, context }: Tag, attributes: Attributes): boolean {
    const [cell, table] = [
      marker.closest(/^t[dh]$/) ?? cannot("it is in no table"),
      marker.closest(/^table$/)!.attributes,
    ];
    const key = attributes["t:group-by"];
    if (context === "column" && attributes["t:if"] !== undefined)
      return !!(cell.attributes["t:column-if"] = attributes["t:if"]);
    if (context === "column" && key !== undefined && table["t:columns"] === undefined)
      Object.assign(table, {
        "t:columns": attributes["t:for-each"],
        "t:column-by": key,
        "t:column-sort": attributes["t:sort"] ?? "0",
      });
    if (key === undefined || table["t:column-by"] !== key) return false;
    holderOf(cell, true).attributes["t:for-each-column"] = "";
    return true;
  }

  private setBody(start: Draft, end: Draft): void {
    const { page } = this;
    const indexOf = (marker: Draft): number => marker.ancestry.find(({ parent }) => parent === page)!.index;
    const [from, to] = [indexOf(start), indexOf(end) + 1];
    const running = (name: string, blocks: Draft["children"]): Draft[] =>
      blocks.length > 0 ? [new Draft(name, { "t:running": name }, blocks)] : [];
    const { children } = page;
    const parts = [
      ...running("header", children.slice(0, from)),
      ...children.slice(from, to),
      ...running("footer", children.slice(to)),
    ];
    page.splice(0, children.length, ...parts);
    for (const { attributes } of parts.flatMap((part) =>
      typeof part === "object" && part.attributes["t:running"] ? part.elements.slice(1) : [],
    ))
      delete attributes["t:running"];
  }
}

/** From a graph of BI Beans that takes its labels and its values from one list. */
function chartOf(graph: string): Attributes {
  const section = (name: string): string =>
    new RegExp(`<${name}>(.*?)</${name}>`, "s").exec(graph)?.[1] ?? "";
  const selects = (element: string, xml: string): string[] =>
    Array.from(xml.matchAll(new RegExp(`<xsl:${element}\\s[^>]*?select="([^"]*)"`, "g")), ([, select]) =>
      expressionOf(select!),
    );
  const type = /graphType\s*=\s*"(\w+)"/.exec(graph)?.[1] ?? "BAR";
  const kind =
    /^(BAR|LINE|PIE)(?!.*(STACK|PERCENT))/.exec(type)?.[1]?.toLowerCase() ??
    cannot(`there is no chart like ${type}`);
  const labels =
    selects("value-of", section("ColLabels")).length > 0 ? section("ColLabels") : section("RowLabels");
  const [[data], [label], values] = [
    selects("for-each(?:-group)?", labels),
    selects("value-of", labels),
    selects("value-of", section("DataValues")),
  ];
  if (!data || !label || values.length === 0) cannot("its labels and values are not those of one list");
  const title = /<Title\s[^>]*?text="([^"]*)"/.exec(graph)?.[1];
  const ofRecord = (value: string): string =>
    value.replace(/^sum\(current-group\(\)\/+(.*)\)$/, "$1").replace(/^current-group\(\)\/+/, "");
  return {
    "t:chart": kind,
    "t:chart-data": data,
    "t:chart-label": ofRecord(label!),
    "t:chart-value": values.map(ofRecord).join(", "),
    title,
    alt: title ?? "Chart",
  };
}
