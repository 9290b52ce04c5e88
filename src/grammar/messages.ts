/** Everything that a grammar can find wrong: its code, what it is about, and how it is put to the writer. */
import { cached } from "../base/index.ts";
import {
  type Attribute,
  collapseWhitespace,
  type Diagnosis,
  type NamespaceScope,
  type Problem,
  type ProblemSubject,
  type XmlName,
} from "../xml/index.ts";
import type { ContentState } from "./matcher.ts";
import type { NameClass } from "./names.ts";
import type { ValueInfo } from "./pattern.ts";

export type ViolationCode =
  | "unexpected-element"
  | "wrong-namespace"
  | "wrong-root"
  | "missing-element"
  | "unexpected-text"
  | "bad-text"
  | "missing-text"
  | "not-empty"
  | "unexpected-attribute"
  | "bad-attribute-value"
  | "missing-attribute"
  | "bad-type"
  | "duplicate-id"
  | "missing-id";

export interface Violation {
  readonly code: ViolationCode;
  readonly message: string;
  readonly subject: ProblemSubject;
}

/** A longer list is cut short: the Elements view has the rest. */
const MAX_LISTED = 12;
const MAX_QUOTED = 40;

/** A document tends to repeat its mistakes, and explaining one means searching the grammar. */
const explanations = new WeakMap<ContentState, { scope: NamespaceScope; byKey: Map<string, Violation> }>();

function remembered(
  state: ContentState,
  scope: NamespaceScope,
  key: string,
  explain: () => Violation,
): Violation {
  let known = explanations.get(state);
  if (known?.scope !== scope) explanations.set(state, (known = { scope, byKey: new Map() }));
  return cached(known.byKey, key, explain);
}

/** `parent` is absent for the root element. */
export function unexpectedElement(
  child: XmlName,
  parent: XmlName | undefined,
  state: ContentState,
  scope: NamespaceScope,
): Violation {
  const key = `${parent?.name} ${child.name} ${child.namespace}`;
  return remembered(state, scope, key, () => explainUnexpected(child, parent, state, scope));
}

function explainUnexpected(
  child: XmlName,
  parent: XmlName | undefined,
  state: ContentState,
  scope: NamespaceScope,
): Violation {
  const name = ticked(child.name);
  const subject = { element: child.name, allowed: state.allowedElements().map((each) => spell(each, scope)) };
  const advice = allowedHere(state, scope);
  const namesake = state.allowedElements().find(({ localName }) => localName === child.localName);
  if (namesake && state.table.schema.language !== "dtd") {
    const wanted = namesake.namespace ? `the namespace "${namesake.namespace}"` : "no namespace";
    const message = `${name} must be in ${wanted}, but it is in ${child.namespace ? `"${child.namespace}"` : "none"}.`;
    return { code: "wrong-namespace", message, subject };
  }
  if (!parent) {
    const message =
      subject.allowed.length + state.allowedWildcards().length > 0
        ? `${name} cannot be the root element. ${advice}`
        : `The grammar does not declare ${name} as a root element.`;
    return { code: "wrong-root", message, subject };
  }
  const code = "unexpected-element";
  const where = ticked(parent.name);
  const missing = (state.fillBefore(child) ?? []).map((filler) => spell(filler.name, scope));
  if (missing.length > 0) {
    const first = subject.allowed.length === 1 ? `${ticked(missing[0]!)} must come first.` : advice;
    return {
      code,
      message: `${name} is not allowed yet in ${where}. ${first}`,
      subject: { ...subject, missing },
    };
  }
  if (state.table.mayContain(state, child))
    return { code, message: `${name} is not allowed at this point in ${where}. ${advice}`, subject };
  const cause =
    state.table.vocabulary.definitionsOf(child).length > 0 ? "" : ": the grammar has no such element";
  return { code, message: `${name} is not allowed in ${where}${cause}. ${advice}`, subject };
}

export function unexpectedText(
  value: string,
  { name: element }: XmlName,
  state: ContentState,
  scope: NamespaceScope,
): Violation {
  if (state.hasTypedText) {
    const { textValues } = state;
    const message = `The text of ${ticked(element)} must be ${describe(textValues)}, not ${quote(value)}.`;
    return { code: "bad-text", message, subject: { element, value, allowed: textValues.values } };
  }
  return remembered(state, scope, `#text ${element}`, () => ({
    code: "unexpected-text",
    message: `Text is not allowed here in ${ticked(element)}. ${allowedHere(state, scope)}`,
    subject: { element },
  }));
}

export function escapedWhitespace({ name: element }: XmlName): Violation {
  const message = `${ticked(element)} holds only elements, so a CDATA section or character reference is not allowed in it.`;
  return { code: "unexpected-text", message, subject: { element } };
}

export function notEmpty({ name: element }: XmlName): Violation {
  const message = `${ticked(element)} must be empty, without even a space or a comment.`;
  return { code: "not-empty", message, subject: { element } };
}

export function incompleteElement({ name }: XmlName, state: ContentState, scope: NamespaceScope): Violation {
  return remembered(state, scope, name, () => explainIncomplete(name, state, scope));
}

function explainIncomplete(element: string, state: ContentState, scope: NamespaceScope): Violation {
  if (state.hasTypedText && state.allowedElements().length === 0) {
    const message = `${ticked(element)} is empty, but its text must be ${describe(state.textValues)}.`;
    return { code: "missing-text", message, subject: { element, allowed: state.textValues.values } };
  }
  const missing = (state.fillToEnd() ?? []).map(({ name }) => spell(name, scope));
  const bringsEndNearer = (name: XmlName): boolean =>
    (state.afterChild(name)?.fillToEnd()?.length ?? Infinity) < missing.length;
  const allowed = state
    .allowedElements()
    .filter(bringsEndNearer)
    .map((name) => spell(name, scope));
  const need =
    allowed.length === 1 ? list(missing.map(ticked), "and") : `one of ${list(allowed.map(ticked), "or")}`;
  const advice = allowed.length === 0 ? `. ${allowedHere(state, scope)}` : `: it needs ${need}.`;
  const message = `${ticked(element)} is incomplete${advice}`;
  return { code: "missing-element", message, subject: { element, missing, allowed } };
}

/** `clashes`: the element could have it, but for its other attributes. */
export function unexpectedAttribute(
  { name: element }: XmlName,
  { name: attribute, value }: Attribute,
  clashes: boolean,
  names: readonly XmlName[],
  scope: NamespaceScope,
): Violation {
  const allowed = names.map((name) => spellAttribute(name, scope));
  const others = allowed.length > 0 ? `. Allowed: ${list(allowed.map(ticked))}` : "";
  const advice = clashes ? " together with its other attributes" : others;
  const message = `The attribute ${ticked(attribute)} is not allowed on ${ticked(element)}${advice}.`;
  return { code: "unexpected-attribute", message, subject: { element, attribute, value, allowed } };
}

export function badAttributeValue(
  { name: element }: XmlName,
  { name: attribute, value }: Attribute,
  right: ValueInfo,
): Violation {
  const message = `The attribute ${ticked(attribute)} of ${ticked(element)} must be ${describe(right)}, not ${quote(value)}.`;
  return {
    code: "bad-attribute-value",
    message,
    subject: { element, attribute, value, allowed: right.values },
  };
}

export function missingAttributes(
  { name: element }: XmlName,
  names: readonly XmlName[],
  needs: "all" | "one",
  scope: NamespaceScope,
): Violation {
  const spelt = names.map((name) => spellAttribute(name, scope));
  const several =
    needs === "all"
      ? `the attributes ${list(spelt.map(ticked), "and")}`
      : `one of the attributes ${list(spelt.map(ticked), "or")}`;
  const single = spelt[0] ? `the attribute ${ticked(spelt[0])}` : "another attribute";
  const message = `${ticked(element)} needs ${spelt.length > 1 ? several : single}.`;
  const subject =
    needs === "all" ? { element, missing: spelt } : { element, missing: spelt.slice(0, 1), allowed: spelt };
  return { code: "missing-attribute", message, subject };
}

/** An XML Schema's element is abstract, or its `xsi:type` or `xsi:nil` is wrong. */
export function badType(
  { name: element }: XmlName,
  message = `${ticked(element)} cannot be used as it stands.`,
): Violation {
  return { code: "bad-type", message, subject: { element } };
}

export function duplicateId(value: string): Violation {
  const message = `The id ${quote(value)} is already used in this document.`;
  return { code: "duplicate-id", message, subject: { value } };
}

export function missingId(value: string): Violation {
  const message = `No element in this document has the id ${quote(value)}.`;
  return { code: "missing-id", message, subject: { value } };
}

/** For a grammar that stands in for a DTD, and so cannot know the DOCTYPE's name. */
export function wrongRoot(element: string, declared: string): Diagnosis {
  const message = `The root element is ${ticked(element)}, but the DOCTYPE says ${ticked(declared)}.`;
  return {
    severity: "error",
    source: "grammar",
    code: "wrong-root",
    message,
    subject: { element, allowed: [declared] },
  };
}

type Coded = Pick<Problem, "code" | "subject">;

export const isAboutRootName = ({ code }: Coded): boolean => code === "wrong-root";

export const isMissingId = ({ code }: Coded): boolean => code === "missing-id";

export const isMissingIdAmong = (problem: Coded, ids: ReadonlySet<string>): boolean =>
  isMissingId(problem) && ids.has(problem.subject?.value ?? "");

function allowedHere(state: ContentState, scope: NamespaceScope): string {
  const items = [
    ...(state.allowsText ? ["text"] : []),
    ...state.allowedElements().map((name) => ticked(spell(name, scope))),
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

function ticked(name: string): string {
  return `\`${name}\``;
}

function quote(text: string): string {
  const shown = text.length > MAX_QUOTED ? collapseWhitespace(text) : text;
  return `"${shown.length > MAX_QUOTED ? `${shown.slice(0, MAX_QUOTED).replace(/[\ud800-\udbff]$/, "")}…` : shown}"`;
}
