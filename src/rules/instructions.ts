/**
 * The XSLT that rules hold: the bodies of functions, variables and templates, messages, and the content of
 * quick fixes. It runs on the rules' own tree and under their limits, which a separate XSLT engine could not.
 */
import { isSchematron } from "../grammar/index.ts";
import {
  type Atom,
  atomize,
  collationAt,
  compareKeys,
  compileRegex,
  concatenate,
  fail,
  firstAlike,
  type Item,
  makeDocument,
  makeElement,
  makeLeaf,
  NODE_TYPE,
  numberOf,
  plainName,
  type Sequence,
  spend,
  stringOf,
  UNICODE_URI,
  XPathNode,
} from "../query/index.ts";
import { isBlank, isQName, type TreeElement, type XmlName, XMLNS_NAMESPACE } from "../xml/index.ts";
import { importPrecedenceOf } from "./includes.ts";
import type { Scope } from "./scope.ts";
import {
  isVariable,
  isXslt,
  isYes,
  optional,
  required,
  RuleError,
  setting,
  XSLT_NAMESPACE,
  xsltNamed,
} from "./source.ts";

type Instruction = (element: TreeElement, scope: Scope, item: Item | undefined) => Sequence;

/** What XSLT's functions ask for is kept in variables that no expression can name. */
export const HIDDEN = { regexGroups: "#groups", group: "#group", groupingKey: "#key" };

/** Their parents see to them. */
const PARTS = /^(param|sort|with-param|fallback)$/;
/** In these, a space between two values is meant. */
const PROSE = /^(assert|report|diagnostic|title|p|emph|span|dir|text)$/;
const QUICK_FIXES = "http://www.schematron-quickfix.com/validator/process";

const isOfRules = (element: TreeElement): boolean =>
  isSchematron(element) || element.tag.namespace === QUICK_FIXES;
const text = (characters: string): Sequence => [makeLeaf(NODE_TYPE.text, characters)];

export const construct: Instruction = (parent, outer, item) => {
  const keepsSpace =
    optional(parent, "xml:space") === "preserve" ||
    (PROSE.test(parent.tag.localName) && (isXslt(parent) || isOfRules(parent)));
  let scope = outer;
  const expandsText = isYes(setting(parent, "expand-text"));
  return concatenate(parent.children, (child): Sequence => {
    if (typeof child === "string") {
      if (!keepsSpace && isBlank(child)) return [];
      return text(expandsText ? scope.template(child, parent, item) : scope.language.substitute(child));
    }
    if (isXslt(child) && PARTS.test(child.tag.localName)) return [];
    if (!isVariable(child)) return instructionFor(child)(child, scope, item);
    scope = scope.withLet(child, item);
    return [];
  });
};

function instructionFor(element: TreeElement): Instruction {
  const { localName } = element.tag;
  if (isOfRules(element) && localName === "name") return nameOfNode;
  if (isOfRules(element) && /^(value|copy)-of$/.test(localName)) return INSTRUCTIONS[localName]!;
  if (element.tag.namespace === QUICK_FIXES) return construct;
  if (!isXslt(element)) return literalElement;
  if (Object.hasOwn(INSTRUCTIONS, localName)) return INSTRUCTIONS[localName]!;
  throw new RuleError(`xsl:${localName} cannot be used in rules.`, element);
}

/** Schemas write both `path=".."` and `path="name(..)"`. */
const nameOfNode: Instruction = (element, scope, item) =>
  text(
    scope
      .evaluate(optional(element, "path") ?? ".", element, item)
      .map((each) => (each instanceof XPathNode ? each.name : stringOf(each)))
      .join(" "),
  );

/**
 * Where Schematron's is the default namespace, a plain `<title>` in a fix falls into it. No document wants that, so such
 * a name is taken to be in the document's own.
 */
function inDocumentTerms(name: XmlName, element: TreeElement, item: Item | undefined): XmlName {
  if (!isSchematron({ ...element, tag: { ...element.tag, namespace: name.namespace } })) return name;
  return { ...plainName(name.localName), namespace: (item instanceof XPathNode && item.scope[""]) || "" };
}

const literalElement: Instruction = (element, scope, item) => {
  const attributes = element.tag.attributes
    .filter(({ namespace }) => namespace !== XMLNS_NAMESPACE && namespace !== XSLT_NAMESPACE)
    .map((each) => makeLeaf(NODE_TYPE.attribute, scope.template(each.value, element, item), each));
  return [
    makeElement(inDocumentTerms(element.tag, element, item), [
      ...attributes,
      ...construct(element, scope, item),
    ]),
  ];
};

const selected: Instruction = (element, scope, item) => {
  const select = optional(element, "select");
  return select === undefined ? construct(element, scope, item) : scope.evaluate(select, element, item);
};

function templated(
  element: TreeElement,
  name: string,
  scope: Scope,
  item: Item | undefined,
): string | undefined {
  const written = optional(element, name);
  return written && scope.template(written, element, item);
}

function simpleContent(element: TreeElement, scope: Scope, item: Item | undefined): string {
  const [select, separator] = [optional(element, "select"), templated(element, "separator", scope, item)];
  if (select !== undefined) return scope.text(select, element, item, separator);
  return atomize(construct(element, scope, item))
    .map(stringOf)
    .join(separator ?? "");
}

/** Only an element is in the default namespace. */
function computedName(element: TreeElement, scope: Scope, item: Item | undefined): XmlName {
  const name = scope.template(required(element, "name"), element, item).trim();
  const [localName, prefix = ""] = name.split(":").reverse() as [string, string?];
  const byDefault = element.tag.localName === "element" ? element.scope[""] : undefined;
  const namespace =
    templated(element, "namespace", scope, item) ??
    (prefix ? scope.language.namespaceAt(element, prefix) : (byDefault ?? ""));
  if (!isQName(name) || namespace === undefined)
    throw new RuleError(`"${name}" is not a name that can be used here.`, element);
  return inDocumentTerms({ name, prefix, localName, namespace }, element, item);
}

const forEach = <Each>(
  all: readonly Each[],
  scope: Scope,
  make: (each: Each, inner: Scope) => Sequence,
): Sequence => concatenate(all, (each, index) => make(each, scope.at(index + 1, all.length)));

function orderOf(sort: TreeElement, scope: Scope, item: Item | undefined): (a: Atom[], b: Atom[]) => number {
  const [order, lang, caseOrder, uri] = ["order", "lang", "case-order", "collation"].map((name) =>
    templated(sort, name, scope, item),
  );
  const ofLanguage = `${UNICODE_URI}?lang=${lang};caseFirst=${caseOrder?.replace("-first", "")}`;
  const collation = collationAt(uri ?? (lang || caseOrder ? ofLanguage : undefined));
  return (a, b) => (order === "descending" ? -1 : 1) * compareKeys(a, b, collation);
}

/** By the element's `xsl:sort` children. `focusOf` gives what their keys are worked out from. */
function sorted<Each>(
  all: readonly Each[],
  [element, outer, item]: Parameters<Instruction>,
  focusOf: (each: Each) => [Scope, Item],
): readonly Each[] {
  const sorts = xsltNamed(element.children, "sort");
  if (sorts.length === 0) return all;
  const keysOf = (each: Each, index: number): Atom[][] => {
    const [scope, focus] = focusOf(each);
    return sorts.map((sort) => {
      const key = atomize(
        scope.at(index + 1, all.length).evaluate(optional(sort, "select") ?? ".", sort, focus),
      );
      return optional(sort, "data-type") === "number" ? key.map(numberOf) : key;
    });
  };
  const orders = sorts.map((sort) => orderOf(sort, outer, item));
  return all
    .map((each, index) => ({ each, keys: keysOf(each, index) }))
    .sort((a, b) =>
      orders.reduce((order, compare, level) => order || compare(a.keys[level]!, b.keys[level]!), 0),
    )
    .map(({ each }) => each);
}

const forEachGroup: Instruction = (element, scope, item) => {
  const adjacent = optional(element, "group-adjacent");
  const keyXPath = adjacent ?? required(element, "group-by");
  const groups: { key: Atom; items: Item[] }[] = [];
  const byKey = new Map<Atom, Item[]>();
  const usualKey = firstAlike();
  scope.evaluate(required(element, "select"), element, item).forEach((each, index, { length }) => {
    for (const key of new Set(
      atomize(scope.at(index + 1, length).evaluate(keyXPath, element, each)).map(usualKey),
    )) {
      if (!byKey.has(key) || (adjacent && groups.at(-1)!.key !== key))
        groups.push({ key, items: byKey.set(key, []).get(key)! });
      byKey.get(key)!.push(each);
    }
  });
  const inGroup = ({ key, items }: (typeof groups)[number], outer: Scope): Scope =>
    outer.with(HIDDEN.group, items).with(HIDDEN.groupingKey, [key]);
  return forEach(
    sorted(groups, [element, scope, item], (group) => [inGroup(group, scope), group.items[0]!]),
    scope,
    (group, inner) => construct(element, inGroup(group, inner), group.items[0]),
  );
};

const analyzeString: Instruction = (element, scope, item) => {
  const whole = scope.text(required(element, "select"), element, item);
  const regex = compileRegex(
    scope.template(required(element, "regex"), element, item),
    templated(element, "flags", scope, item),
  );
  const parts: { part: string; groups?: string[] }[] = [];
  let end = 0;
  for (const match of regex.matchesIn(whole)) {
    parts.push(
      { part: whole.slice(end, match.index) },
      { part: match[0], groups: Array.from(match, (group = "") => group) },
    );
    end = match.index + match[0].length;
  }
  return forEach(
    [...parts, { part: whole.slice(end) }].filter(({ part }) => part),
    scope,
    ({ part, groups }, inner) =>
      xsltNamed(element.children, groups ? "matching-substring" : "non-matching-substring").flatMap((body) =>
        construct(body, inner.withGroups(groups ?? []), part),
      ),
  );
};

type Arguments = ReadonlyMap<string, Sequence>;

/** The variable that lists the tunnel parameters which a template got. Their own names start with it. */
const TUNNEL = "#tunnel";

const keyOf = (parameter: TreeElement, scope: Scope): string =>
  (isYes(optional(parameter, "tunnel")) ? TUNNEL : "") + scope.nameOf(parameter);

function argumentsOf({ children }: TreeElement, scope: Scope, item: Item | undefined): Arguments {
  const tunnelled = scope.has(TUNNEL) ? scope.variable(TUNNEL).map(String) : [];
  return new Map([
    ...tunnelled.map((key) => [key, scope.variable(key)] as const),
    ...xsltNamed(children, "with-param").map(
      (each) => [keyOf(each, scope), scope.valueOf(each, item)] as const,
    ),
  ]);
}

/** Well within the stack of each browser, so that rules which pass in one pass in all. */
const DEEPEST_CALL = 250;
let depth = 0;

/** Runs a template or a function. */
export function invoke(
  body: TreeElement,
  given: Arguments,
  caller: Scope,
  item: Item | undefined,
  outer = caller.session.globals!,
): Sequence {
  spend();
  let scope = outer.at(caller.position, caller.size);
  const tunnelled = [...given.keys()].filter((key) => key.startsWith(TUNNEL));
  for (const key of tunnelled) scope = scope.with(key, given.get(key)!).with(TUNNEL, tunnelled);
  for (const parameter of xsltNamed(body.children, "param")) {
    const value = given.get(keyOf(parameter, scope));
    scope = value
      ? scope.with(scope.nameOf(parameter), scope.typed(value, parameter))
      : scope.withLet(parameter, item);
  }
  if (depth === DEEPEST_CALL) throw new RuleError(`It calls itself more than ${DEEPEST_CALL} deep.`, body);
  depth++;
  try {
    return scope.typed(scope.construct(body, item), body);
  } finally {
    depth--;
  }
}

/** Of the templates that match, the last with the highest import precedence, and then the highest priority. */
function templateFor(node: XPathNode, mode: string, { session, language }: Scope): TreeElement | undefined {
  const scope = session.globals!;
  let best: { template: TreeElement; priority: number } | undefined;
  for (const template of language.declarations.templates) {
    const match = optional(template, "match");
    const isInMode = (optional(template, "mode") ?? "#default")
      .split(/\s+/)
      .some((each) => each === mode || each === "#all");
    if (match === undefined || !isInMode || !scope.matches(match, template, node)) continue;
    const priority = Number(
      optional(template, "priority") ?? scope.pattern(match, template).priorityFor(node, scope),
    );
    const [own, other] = [template, best?.template ?? template].map(importPrecedenceOf);
    if (own === other ? priority >= (best?.priority ?? -Infinity) : own! > other!)
      best = { template, priority };
  }
  return best?.template;
}

const CURRENT_MODE = "#current";

function applyTemplates(items: Sequence, mode: string, given: Arguments, scope: Scope): Sequence {
  return forEach(items, scope, (each, inner) => {
    const template = each instanceof XPathNode && templateFor(each, mode, scope);
    if (template)
      return invoke(template, given, inner, each, inner.session.globals!.with(CURRENT_MODE, [mode]));
    return builtInTemplate(each, scope.language.declarations.modes.get(mode), (items) =>
      applyTemplates(items, mode, given, scope),
    );
  });
}

function builtInTemplate(
  item: Item,
  onNoMatch: string | undefined,
  apply: (items: Sequence) => Sequence,
): Sequence {
  const node = item instanceof XPathNode ? item : undefined;
  const inner = (): Sequence => (node ? apply([...node.attributes, ...node.children]) : []);
  switch (onNoMatch) {
    case "shallow-copy":
      return node?.hasContent ? copyWith(node, inner()) : [item];
    case "deep-copy":
      return [item];
    case "shallow-skip":
      return inner();
    case "deep-skip":
      return node?.nodeType === NODE_TYPE.document ? inner() : [];
    case "fail":
      return fail("XTDE0555", `no template matches ${node?.name || "an item"}`);
    default:
      if (node?.hasContent) return apply(node.children);
      return node && node.nodeType > NODE_TYPE.text ? [] : text(stringOf(item));
  }
}

const copyWith = ({ tag, scope }: XPathNode, content: Sequence): Sequence => [
  tag ? makeElement(tag, content, scope) : makeDocument(content),
];

const INSTRUCTIONS: Readonly<Record<string, Instruction>> = {
  text: construct,
  sequence: selected,
  "copy-of": (element, scope, item) => scope.evaluate(optional(element, "select") ?? "node()", element, item),
  "value-of": (element, scope, item) => text(simpleContent(element, scope, item)),
  if: (element, scope, item) =>
    scope.test(required(element, "test"), element, item) ? construct(element, scope, item) : [],
  choose({ children }, scope, item) {
    const holds = (each: TreeElement): boolean =>
      each.tag.localName === "otherwise" || scope.test(required(each, "test"), each, item);
    const chosen = xsltNamed(children, "when", "otherwise").find(holds);
    return chosen ? construct(chosen, scope, item) : [];
  },
  "for-each": (element, scope, item) =>
    forEach(
      sorted(scope.evaluate(required(element, "select"), element, item), [element, scope, item], (each) => [
        scope,
        each,
      ]),
      scope,
      (each, inner) => construct(element, inner, each),
    ),
  "perform-sort": (element, scope, item) =>
    sorted(selected(element, scope, item), [element, scope, item], (each) => [scope, each]),
  "for-each-group": forEachGroup,
  "analyze-string": analyzeString,

  document: (element, scope, item) => [makeDocument(construct(element, scope, item))],
  element: (element, scope, item) => [
    makeElement(computedName(element, scope, item), construct(element, scope, item)),
  ],
  attribute: (element, scope, item) => [
    makeLeaf(NODE_TYPE.attribute, simpleContent(element, scope, item), computedName(element, scope, item)),
  ],
  comment: (element, scope, item) => [
    makeLeaf(NODE_TYPE.comment, simpleContent(element, scope, item).replace(/-(?=-|$)/g, "- ")),
  ],
  "processing-instruction"(element, scope, item) {
    const data = simpleContent(element, scope, item).trimStart().replaceAll("?>", "? >");
    return [makeLeaf(NODE_TYPE.instruction, data, plainName(computedName(element, scope, item).name))];
  },
  copy: (element, scope, item) =>
    concatenate(scope.evaluate(optional(element, "select") ?? ".", element, item), (each) =>
      each instanceof XPathNode && each.hasContent ? copyWith(each, construct(element, scope, each)) : [each],
    ),

  "call-template"(element, scope, item) {
    const name = scope.nameOf(element);
    const template = scope.language.declarations.templates.findLast(
      (each) => optional(each, "name") && scope.nameOf(each) === name,
    );
    if (!template) throw new RuleError(`There is no template "${name}".`, element);
    return invoke(template, argumentsOf(element, scope, item), scope, item);
  },
  "apply-templates"(element, scope, item) {
    const written = optional(element, "mode") ?? "#default";
    const mode =
      written !== CURRENT_MODE
        ? written
        : scope.has(CURRENT_MODE)
          ? String(scope.variable(CURRENT_MODE)[0])
          : "#default";
    const items = sorted(
      scope.evaluate(optional(element, "select") ?? "node()", element, item),
      [element, scope, item],
      (each) => [scope, each],
    );
    return applyTemplates(items, mode, argumentsOf(element, scope, item), scope);
  },
  message(element, scope, item) {
    if (isYes(optional(element, "terminate")))
      throw new RuleError(simpleContent(element, scope, item).trim(), element);
    return [];
  },
};
