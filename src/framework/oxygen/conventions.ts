/** Oxygen's ways of writing rules, shortcuts, icons, stylesheets and operations, put into ours. */
import { attributeOf } from "../../xml/index.ts";
import { keyName } from "../../edit/index.ts";
import {
  childOf,
  childrenOf,
  escapeAttribute,
  escapeText,
  type Place,
  type TreeElement,
  treeText,
} from "../../xml/index.ts";
import { SEQUENCE, XML_ARGUMENTS } from "../actions/declared-action.ts";
import { operationName } from "../actions/unsupported.ts";
import type {
  ActionDefinition,
  ActionMode,
  AssociationRule,
  Pattern,
  ReportProblem,
  StylesheetLink,
} from "../definition/definition.ts";
import type { FixedVariables } from "../definition/own-format.ts";

/** `field` takes the names that `.framework` files use. A rule that only Java could judge never matches. */
export function ruleOf(
  field: (name: string) => string | undefined,
  place: Place,
  report: ReportProblem,
): AssociationRule[] {
  const javaClass = field("javaRuleClass")?.trim();
  if (javaClass && javaClass !== "*") {
    report("unsupported", place, `A rule needs the Java class \`${javaClass}\`, and never matches.`);
    return [];
  }
  const pattern = (name: string, ifEmpty?: string): Pattern | undefined => {
    const value = field(name)?.trim();
    return value === undefined || value === "*" ? undefined : value === "" ? ifEmpty : value.split(/\s*,\s*/);
  };
  const [name, namespace, value] = ["LocalName", "Namespace", "Value"].map((part) =>
    pattern(`attribute${part}`),
  );
  return [
    {
      root: pattern("rootElem"),
      namespace: pattern("namespace", ""),
      publicId: pattern("publicID"),
      fileName: pattern("fileName"),
      attribute: (name ?? namespace ?? value) ? { name: name ?? "*", namespace, value } : undefined,
    },
  ];
}

/** Unless several can be chosen at once, an alternate is one more main style, and not the default. */
export function asStyles(links: readonly StylesheetLink[], areLayers: boolean): StylesheetLink[] {
  const main = links.filter(({ alternate }) => !alternate);
  if (areLayers || (main.length > 0 && !main.some(({ title }) => title))) return [...links];
  const others = links.filter(({ alternate }) => alternate);
  return [...main, ...others.map(({ href, title }) => ({ href, title: title ?? href.replace(/.*\//, "") }))];
}

const KEYS: Readonly<Record<string, string>> = {
  UP: "ArrowUp",
  DOWN: "ArrowDown",
  LEFT: "ArrowLeft",
  RIGHT: "ArrowRight",
  BACK_SPACE: "Backspace",
  COMMA: ",",
  PERIOD: ".",
  MINUS: "-",
  EQUALS: "=",
  SLASH: "/",
  SEMICOLON: ";",
};

function shortcutOf(accelerator: string): string | undefined {
  const words: string[] = accelerator.toUpperCase().match(/[^\s+]+/g) ?? [];
  const key = words.pop();
  const has = (...names: string[]): boolean => names.some((name) => words.includes(name));
  if (!key) return undefined;
  return keyName({
    name: KEYS[key] ?? key.toLowerCase().replace(/(?:^|_)(.)/g, (_, first: string) => first.toUpperCase()),
    mod: has("M1", "M4", "CTRL", "CONTROL", "META"),
    shift: has("M2", "SHIFT"),
    alt: has("M3", "ALT"),
  });
}

/** A path from the root of Oxygen's own images gives the name of one of ours: `/images/Bold16.gif` is `bold`. */
export function iconOf(path: string | undefined, variables: FixedVariables): string | undefined {
  if (!path?.trim()) return undefined;
  return path.startsWith("/") ? path.replace(/.*\/|\d*\.\w+$/g, "").toLowerCase() : variables.path(path);
}

/** Oxygen has Java classes for each vocabulary's tables, lists, images and ids. Here those actions are the same in all. */
function equivalentAction(className: string, args: Readonly<Record<string, string>>): string | undefined {
  const isBefore = args.insertPosition === "Before";
  const equivalents: readonly (readonly [RegExp, string | undefined])[] = [
    [/\.table\..*InsertTable/, "table.insert"],
    [/\.table\..*Insert\w*Row/, isBefore ? "table.insertRowAbove" : "table.insertRow"],
    [/\.table\..*Insert\w*Column/, isBefore ? "table.insertColumnBefore" : "table.insertColumn"],
    [/\.table\..*DeleteRow/, "table.deleteRow"],
    [/\.table\..*DeleteColumn/, "table.deleteColumn"],
    [/\.table\..*JoinCellAboveBelow/, args["Join direction"] === "Below" ? "table.joinCellBelow" : undefined],
    [/\.table\..*Join/, "table.joinCells"],
    [/\.table\..*Split/, "table.splitCell"],
    [/\.table\..*Sort/, "table.sort"],
    [/InsertListOperation$/, /itemized|^u/i.test(args.listType ?? "") ? "list.bullets" : "list.numbers"],
    [/Insert(Image|Graphic)Operation/, "image.insert"],
    [/GenerateIDs/, "id.generate"],
  ];
  return className.startsWith("ro.sync.")
    ? equivalents.find(([names]) => names.test(className))?.[1]
    : undefined;
}

/** In Oxygen an element with no prefix and no `xmlns` is in no namespace, wherever it is inserted. */
function inNoNamespace(fragment: string): string {
  const markup = /<!--[^]*?-->|<!\[CDATA\[[^]*?]]>|<(\/?)([\w.:-]+)((?:[^>"']|"[^"]*"|'[^']*')*?)(\/?)>/g;
  let depth = 0;
  return fragment.replace(markup, (tag, closes: string, name?: string, attributes = "", isEmpty = "") => {
    const isOutermost = name !== undefined && !closes && depth === 0;
    if (name !== undefined) depth += closes ? -1 : isEmpty ? 0 : 1;
    const needsIt = isOutermost && !name.includes(":") && !/\sxmlns\s*=/.test(attributes);
    return needsIt ? `<${name} xmlns=""${attributes}${isEmpty}>` : tag;
  });
}

export interface WrittenMode {
  readonly condition: string;
  /** A class name, or the last part of a built-in one. */
  readonly operation: string;
  readonly args: readonly (readonly [name: string, value: string])[];
  readonly place: Place;
}

function modeOf({ condition, operation, args, place }: WrittenMode, variables: FixedVariables): ActionMode {
  const expanded = Object.fromEntries(
    args.map(([name, value]) => [
      name,
      variables.expand(XML_ARGUMENTS.includes(name) ? inNoNamespace(value) : value),
    ]),
  );
  const when = condition.trim() || undefined;
  const actionIDs = equivalentAction(operation, expanded);
  if (actionIDs) return { when, operation: SEQUENCE, arguments: { actionIDs }, place };
  return { when, operation: operationName(operation), arguments: expanded, place };
}

export interface WrittenAction {
  readonly id: string;
  readonly name: string;
  readonly description: string;
  readonly icon: string | undefined;
  readonly accelerator: string;
  readonly modes: readonly WrittenMode[];
}

export function actionOf(written: WrittenAction, variables: FixedVariables): ActionDefinition {
  const text = (value: string): string => variables.expand(value).trim().replace(/\s+/g, " ");
  return {
    id: written.id,
    label: text(written.name) || written.id,
    description: text(written.description) || undefined,
    icon: iconOf(written.icon, variables),
    shortcut: shortcutOf(written.accelerator),
    modes: written.modes.map((mode) => modeOf(mode, variables)),
  };
}

/** Reads the file of an external action. */
export function externalAction(
  root: TreeElement,
  variables: FixedVariables,
  report: ReportProblem,
): ActionDefinition[] {
  const id = attributeOf(root, "id");
  if (root.tag.localName !== "authorAction" || !id) {
    report("error", root, "An external action must be an `authorAction` element with an `id`.");
    return [];
  }
  const text = (parent: TreeElement, name: string): string => treeText(childOf(parent, name));
  const argument = (element: TreeElement): [string, string] => [
    attributeOf(element, "name") ?? "",
    childrenOf(element).length > 0
      ? markupIn(element).trim()
      : treeText(element).replace(/^\s*\n\s*|\s*\n\s*$/g, ""),
  ];
  const modes = childrenOf(childOf(root, "operations"), "operation").map((operation) => ({
    condition: text(operation, "xpathCondition"),
    operation: attributeOf(operation, "id")?.trim() ?? "",
    args: childrenOf(childOf(operation, "arguments"), "argument").map(argument),
    place: placeOf(operation),
  }));
  const icon = attributeOf(childOf(root, "smallIconPath") ?? childOf(root, "largeIconPath"), "href");
  const [name, description, accelerator] = [
    text(root, "name"),
    text(root, "description"),
    text(root, "accelerator"),
  ];
  return [actionOf({ id, name, description, icon, accelerator, modes }, variables)];
}

/** So that a definition does not keep the whole tree alive. */
export const placeOf = ({ url, line, column }: Place): Place => ({ url, line, column });

/** An element's content as XML that stands alone. */
function markupIn({ children }: TreeElement): string {
  // What is inside a variable is not XML yet: `${xpath_eval(a < b)}`.
  const outsideVariables = (text: string, escape: (text: string) => string): string =>
    text
      .split(/(\$\{\w+\(.*\)\})/s)
      .map((part, index) => (index % 2 ? part : escape(part)))
      .join("");
  const write = (node: TreeElement | string): string => {
    if (typeof node === "string") return outsideVariables(node, escapeText);
    const { tag } = node;
    const names = [tag, ...tag.attributes.filter(({ prefix }) => prefix && !/^xml(ns)?$/.test(prefix))];
    const attributes = new Map([
      ...names.map(({ prefix, namespace }) => [prefix ? `xmlns:${prefix}` : "xmlns", namespace] as const),
      ...tag.attributes.map(({ name, value }) => [name, value] as const),
    ]);
    const written = [...attributes].map(
      ([name, value]) => ` ${name}="${outsideVariables(value, (text) => escapeAttribute(text, '"'))}"`,
    );
    const content = markupIn(node);
    return `<${tag.name}${written.join("")}${content ? `>${content}</${tag.name}>` : "/>"}`;
  };
  return children.map(write).join("");
}
