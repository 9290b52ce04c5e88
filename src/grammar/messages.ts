import type { Attribute, NamespaceScope, Problem, XmlName } from "../xml/index.ts";
import type { ContentState } from "./matcher.ts";
import type { NameClass } from "./name-class.ts";
import { collapseWhitespace } from "./text.ts";
import type { ValueInfo } from "./values.ts";

/** A longer list is cut short: the Elements view has the rest. */
const MAX_LISTED = 12;
const MAX_QUOTED = 40;

/** A document tends to repeat its mistakes, and explaining one means searching the grammar. */
const explanations = new WeakMap<ContentState, { scope: NamespaceScope; byKey: Map<string, string> }>();

function remembered(state: ContentState, scope: NamespaceScope, key: string, explain: () => string): string {
  let known = explanations.get(state);
  if (known?.scope !== scope) explanations.set(state, (known = { scope, byKey: new Map() }));
  if (!known.byKey.has(key)) known.byKey.set(key, explain());
  return known.byKey.get(key)!;
}

/** `parent` is absent for the root element. */
export function unexpectedElement(
  child: XmlName,
  parent: XmlName | undefined,
  state: ContentState,
  scope: NamespaceScope,
): string {
  const key = `${parent?.name} ${child.name} ${child.namespace}`;
  return remembered(state, scope, key, () => explainUnexpected(child, parent, state, scope));
}

function explainUnexpected(
  child: XmlName,
  parent: XmlName | undefined,
  state: ContentState,
  scope: NamespaceScope,
): string {
  const subject = code(child.name);
  const allowed = allowedHere(state, scope);
  const namesake = state.allowedElements().find(({ localName }) => localName === child.localName);
  if (namesake && state.table.schema.language !== "dtd") {
    const wanted = namesake.namespace ? `the namespace "${namesake.namespace}"` : "no namespace";
    return `${subject} must be in ${wanted}, but it is in ${child.namespace ? `"${child.namespace}"` : "none"}.`;
  }
  if (!parent) {
    const hasRoots = state.allowedElements().length + state.allowedWildcards().length > 0;
    return hasRoots
      ? `${subject} cannot be the root element. ${allowed}`
      : `The grammar does not declare ${subject} as a root element.`;
  }
  const where = code(parent.name);
  const [missing] = state.fillBefore(child) ?? [];
  if (missing) {
    const isOnlyOption = state.allowedElements().length === 1;
    const advice = isOnlyOption ? `${code(spell(missing.name, scope))} must come first.` : allowed;
    return `${subject} is not allowed yet in ${where}. ${advice}`;
  }
  if (state.table.mayContain(state, child)) {
    return `${subject} is not allowed at this point in ${where}. ${allowed}`;
  }
  const isKnown = state.table.vocabulary.definitionsOf(child).length > 0;
  return `${subject} is not allowed in ${where}${isKnown ? "" : ": the grammar has no such element"}. ${allowed}`;
}

export function unexpectedText(
  text: string,
  parent: XmlName,
  state: ContentState,
  scope: NamespaceScope,
): string {
  if (state.hasTypedText) {
    return `The text of ${code(parent.name)} must be ${describe(state.textValues)}, not ${quote(text)}.`;
  }
  const allowed = remembered(state, scope, "#text", () => allowedHere(state, scope));
  return `Text is not allowed here in ${code(parent.name)}. ${allowed}`;
}

export function escapedWhitespace(parent: XmlName): string {
  return `${code(parent.name)} holds only elements, so a CDATA section or character reference is not allowed in it.`;
}

export function notEmpty(parent: XmlName): string {
  return `${code(parent.name)} must be empty, without even a space or a comment.`;
}

export function incompleteElement(element: XmlName, state: ContentState, scope: NamespaceScope): string {
  return remembered(state, scope, element.name, () => explainIncomplete(element, state, scope));
}

function explainIncomplete(element: XmlName, state: ContentState, scope: NamespaceScope): string {
  const subject = code(element.name);
  if (state.hasTypedText && state.allowedElements().length === 0) {
    return `${subject} is empty, but its text must be ${describe(state.textValues)}.`;
  }
  const needed = (state.fillToEnd() ?? []).map(({ name }) => code(spell(name, scope)));
  const options = state.allowedElements().filter((name) => {
    const remaining = state.afterChild(name)?.fillToEnd();
    return remaining !== undefined && remaining.length < needed.length;
  });
  if (options.length === 0) return `${subject} is incomplete. ${allowedHere(state, scope)}`;
  if (options.length === 1) return `${subject} is incomplete: it needs ${list(needed, "and")}.`;
  return `${subject} is incomplete: it needs one of ${list(
    options.map((name) => code(spell(name, scope))),
    "or",
  )}.`;
}

/** `clashes`: the element could have it, but for its other attributes. */
export function unexpectedAttribute(
  element: XmlName,
  attribute: XmlName,
  clashes: boolean,
  allowed: readonly XmlName[],
  scope: NamespaceScope,
): string {
  const start = `The attribute ${code(attribute.name)} is not allowed on ${code(element.name)}`;
  if (clashes) return `${start} together with its other attributes.`;
  if (allowed.length === 0) return `${start}.`;
  return `${start}. Allowed: ${list(allowed.map((name) => code(spellAttribute(name, scope))))}.`;
}

export function badAttributeValue(element: XmlName, attribute: Attribute, allowed: ValueInfo): string {
  const subject = `The attribute ${code(attribute.name)} of ${code(element.name)}`;
  return `${subject} must be ${describe(allowed)}, not ${quote(attribute.value)}.`;
}

export function missingAttributes(
  element: XmlName,
  names: readonly XmlName[],
  needs: "all" | "one",
  scope: NamespaceScope,
): string {
  const start = `${code(element.name)} needs`;
  const spelt = names.map((name) => code(spellAttribute(name, scope)));
  if (spelt.length <= 1) return `${start} ${spelt[0] ? `the attribute ${spelt[0]}` : "another attribute"}.`;
  return needs === "all"
    ? `${start} the attributes ${list(spelt, "and")}.`
    : `${start} one of the attributes ${list(spelt, "or")}.`;
}

export function duplicateId(id: string): string {
  return `The id ${quote(id)} is already used in this document.`;
}

export function missingId(id: string): string {
  return `No element in this document has the id ${quote(id)}.`;
}

export const isMissingId = ({ source, message }: Pick<Problem, "source" | "message">): boolean =>
  source === "id" && message.startsWith("No element");

/** Whether it is the complaint that one of these ids is missing. */
export function isMissingIdAmong(
  { source, message }: Pick<Problem, "source" | "message">,
  ids: ReadonlySet<string>,
): boolean {
  const id = source === "id" ? /"(.*)"/.exec(message)?.[1] : undefined;
  if (id === undefined || message !== missingId(id)) return false;
  return ids.has(id) || (id.endsWith("…") && [...ids].some((each) => message === missingId(each)));
}

/** Whether it is the complaint that the document may not have this root. */
export const isAboutRootName = ({ message }: Pick<Problem, "message">): boolean =>
  /cannot be the root element\.|as a root element\.$|^The root element is /.test(message);

function allowedHere(state: ContentState, scope: NamespaceScope): string {
  const items = [
    ...(state.allowsText ? ["text"] : []),
    ...state.allowedElements().map((name) => code(spell(name, scope))),
    ...new Set(state.allowedWildcards().map(describeWildcard)),
  ];
  return items.length > 0 ? `Allowed here: ${list(items)}.` : "Nothing more is allowed here.";
}

function describeWildcard(names: NameClass): string {
  if (names.kind === "nsName")
    return `elements in ${names.namespace ? `"${names.namespace}"` : "no namespace"}`;
  return names.kind === "anyName" && !names.except ? "any element" : "elements of other vocabularies";
}

function describe({ values, types, isList }: ValueInfo): string {
  const options = [...values.map((value) => (value === "" ? "empty" : quote(value))), ...types];
  if (options.length === 0) return "empty";
  return isList ? `a list of the right length and order, of ${list(options, "or")}` : list(options, "or");
}

/** As this document would write the name. */
function spell(name: XmlName, scope: NamespaceScope): string {
  return name.namespace !== "" && scope[""] === name.namespace ? name.localName : spellAttribute(name, scope);
}

function spellAttribute(name: XmlName, scope: NamespaceScope): string {
  if (name.namespace === "") return name.name;
  for (const prefix in scope) {
    if (prefix !== "" && scope[prefix] === name.namespace) return `${prefix}:${name.localName}`;
  }
  return name.name;
}

function list(items: readonly string[], conjunction?: "and" | "or"): string {
  if (items.length > MAX_LISTED + 1) {
    return `${items.slice(0, MAX_LISTED).join(", ")} ${conjunction ?? "and"} ${items.length - MAX_LISTED} more`;
  }
  if (!conjunction || items.length === 1) return items.join(", ");
  return `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

function code(name: string): string {
  return `\`${name}\``;
}

function quote(text: string): string {
  const shown = text.length > MAX_QUOTED ? collapseWhitespace(text) : text;
  return `"${shown.length > MAX_QUOTED ? `${shown.slice(0, MAX_QUOTED).replace(/[\ud800-\udbff]$/, "")}…` : shown}"`;
}

/** For a grammar that stands in for a DTD, and so cannot know the DOCTYPE's name. */
export function wrongRoot(actual: string, declared: string): Omit<Problem, "line" | "column"> {
  const message = `The root element is \`${actual}\`, but the DOCTYPE says \`${declared}\`.`;
  return { severity: "error", source: "grammar", message };
}
