import type {
  AttributeSelector,
  CssNode,
  Nth,
  PseudoClassSelector,
  Selector as SelectorNode,
} from "css-tree";
import { ident } from "css-tree/utils";
import type { Attribute, XmlName } from "../xml/index.ts";
import type { SubjectKind } from "./subject.ts";

export interface AttributeTest {
  readonly kind: "attribute";
  readonly name: NamePattern;
  /** Such as `~=`; undefined asks only that the attribute be there. */
  readonly operator: string | undefined;
  readonly value: string;
  readonly ignoresCase: boolean;
}

/** Matches at the positions `step * n + offset` among the siblings that count. */
export interface NthTest {
  readonly kind: "nth";
  readonly step: number;
  readonly offset: number;
  readonly fromEnd: boolean;
  readonly among: "elements" | "type" | readonly Chain[];
}

export type Test =
  | AttributeTest
  | NthTest
  | { readonly kind: "name"; readonly name: NamePattern }
  | { readonly kind: "is" | "not" | "has"; readonly chains: readonly Chain[] }
  | { readonly kind: "lang"; readonly ranges: readonly string[] }
  | { readonly kind: "root" | "empty" | "never" };

export type Combinator = " " | ">" | "+" | "~";

export interface Compound {
  /** Joins it to the compound on its left, or to the subject of `:has()`. */
  readonly combinator: Combinator;
  readonly nodeKind: SubjectKind;
  readonly tests: readonly Test[];
}

/** Compounds from left to right; never empty. */
export type Chain = readonly Compound[];

/** The box that a rule styles: the node's own, or one that it generates. */
export type BoxName = "self" | "before" | "after";

export interface Selector {
  readonly chain: Chain;
  readonly box: BoxName;
  /** Oxygen numbers further boxes, as in `:before(2)`. The plain ones, and the node's own, are 1. */
  readonly level: number;
  readonly specificity: number;
}

/** The DOCTYPE is no node of the model, so it is styled as the outermost box before the document. */
export const DOCTYPE_LEVEL = Number.MAX_SAFE_INTEGER;

const TYPE_WEIGHT = 1;
const CLASS_WEIGHT = 2 ** 10;
const ID_WEIGHT = 2 ** 20;

const NEVER: Test = { kind: "never" };
const COMBINATORS: readonly Combinator[] = [" ", ">", "+", "~"];

const OXYGEN_NODE_KINDS = new Map<string | undefined, SubjectKind>([
  ["document", "document"],
  ["doctype", "document"],
  ["comment", "comment"],
  ["processing-instruction", "instruction"],
  ["cdata", "cdata"],
  ["entity", "reference"],
  ["reference", "reference"],
]);

/** The tests that one simple selector makes, and what it adds to the specificity. */
type Weighted = readonly [weight: number, ...tests: Test[]];

/** Parts that the engine does not know never match, and leave the other selectors of their rule alone. */
export function compileSelectors(list: CssNode | null | undefined, namespaces: Namespaces): Selector[] {
  if (list?.type !== "SelectorList") return [];
  return list.children
    .toArray()
    .flatMap((node) => (node.type === "Selector" ? compile(node, namespaces) : []));
}

function compile(selector: SelectorNode, namespaces: Namespaces): Selector {
  const chain: Compound[] = [];
  let compound = { combinator: " " as Combinator, nodeKind: "element" as SubjectKind, tests: [] as Test[] };
  let box: BoxName = "self";
  let [level, specificity] = [1, 0];
  for (const node of selector.children) {
    if (box !== "self") compound.tests.push(NEVER);
    const generatedBox = generatedBoxOf(node);
    if (generatedBox) {
      [box, level] = generatedBox;
      specificity += TYPE_WEIGHT;
    } else if (node.type === "Combinator") {
      if (node !== selector.children.first) chain.push(compound);
      const combinator = COMBINATORS.find((known) => known === node.name);
      compound = { combinator: combinator ?? " ", nodeKind: "element", tests: combinator ? [] : [NEVER] };
    } else if (node.type === "TypeSelector") {
      const name = namePattern(node.name, namespaces, namespaces.get(""));
      const nodeKind = name.namespace === OXYGEN_NAMESPACE && OXYGEN_NODE_KINDS.get(name.localName);
      if (nodeKind) compound.nodeKind = nodeKind;
      else compound.tests.push({ kind: "name", name });
      if (nodeKind && name.localName === "doctype") [box, level] = ["before", DOCTYPE_LEVEL];
      if (name.localName ?? name.name) specificity += TYPE_WEIGHT;
    } else {
      const [weight, ...tests] = compileSimple(node, namespaces);
      compound.tests.push(...tests);
      specificity += weight;
    }
  }
  return { chain: [...chain, compound], box, level, specificity };
}

function generatedBoxOf(node: CssNode): [BoxName, level: number] | undefined {
  if (node.type !== "PseudoClassSelector" && node.type !== "PseudoElementSelector") return undefined;
  const name = node.name.toLowerCase();
  const argument = node.children?.first;
  const level = argument ? Number(argument.type === "Raw" ? argument.value : NaN) : 1;
  return level >= 0 && (name === "before" || name === "after") ? [name, level] : undefined;
}

function compileSimple(node: CssNode, namespaces: Namespaces): Weighted {
  switch (node.type) {
    case "IdSelector":
      return [ID_WEIGHT, shorthandTest({ localName: "id" }, "=", node.name)];
    case "ClassSelector":
      return [CLASS_WEIGHT, shorthandTest({ name: "class" }, "~=", node.name)];
    case "AttributeSelector":
      return [CLASS_WEIGHT, attributeTest(node, namespaces)];
    case "PseudoClassSelector":
      return compilePseudoClass(node, namespaces);
    default:
      return [0, NEVER];
  }
}

function shorthandTest(name: NamePattern, operator: string, source: string): AttributeTest {
  return { kind: "attribute", name, operator, value: ident.decode(source), ignoresCase: false };
}

function attributeTest(node: AttributeSelector, namespaces: Namespaces): AttributeTest {
  const value = node.value?.type === "String" ? node.value.value : ident.decode(node.value?.name ?? "");
  const ignoresCase = node.flags?.toLowerCase() === "i";
  return {
    kind: "attribute",
    name: namePattern(node.name.name, namespaces, ""),
    operator: node.matcher ?? undefined,
    value: ignoresCase ? value.toLowerCase() : value,
    ignoresCase,
  };
}

function compilePseudoClass(node: PseudoClassSelector, namespaces: Namespaces): Weighted {
  const name = node.name.toLowerCase();
  const argument = node.children?.first;
  if (name === "root" || name === "empty") return [CLASS_WEIGHT, { kind: name }];
  if (name === "is" || name === "where" || name === "not" || name === "has") {
    const [weight, chains] = compileArgument(argument, namespaces);
    return name === "where" ? [0, { kind: "is", chains }] : [weight, { kind: name, chains }];
  }
  if (name === "lang") {
    const ranges = (node.children?.toArray() ?? []).flatMap((range) =>
      range.type === "Identifier" ? range.name : range.type === "String" ? range.value : [],
    );
    return [CLASS_WEIGHT, { kind: "lang", ranges: ranges.map((range) => range.toLowerCase()) }];
  }
  const [, place, unit] = /^(first|last|only|nth|nth-last)-(child|of-type)$/.exec(name) ?? [];
  const among = unit === "child" ? "elements" : "type";
  const first: NthTest = { kind: "nth", step: 0, offset: 1, fromEnd: false, among };
  const last = { ...first, fromEnd: true };
  if (place === "first") return [CLASS_WEIGHT, first];
  if (place === "last") return [CLASS_WEIGHT, last];
  if (place === "only") return [CLASS_WEIGHT, first, last];
  if (!place && !argument) {
    const custom = `:${node.name}`;
    return [
      CLASS_WEIGHT,
      { kind: "attribute", name: { localName: custom }, operator: undefined, value: "", ignoresCase: false },
    ];
  }
  if (!place || argument?.type !== "Nth") return [CLASS_WEIGHT, NEVER];
  const test = { ...(place === "nth" ? first : last), ...progressionOf(argument) };
  if (!argument.selector) return [CLASS_WEIGHT, test];
  const [weight, chains] = compileArgument(argument.selector, namespaces);
  return [CLASS_WEIGHT + weight, { ...test, among: chains }];
}

function compileArgument(list: CssNode | null | undefined, namespaces: Namespaces): [number, Chain[]] {
  const selectors = compileSelectors(list, namespaces).filter(({ box }) => box === "self");
  return [
    Math.max(0, ...selectors.map(({ specificity }) => specificity)),
    selectors.map(({ chain }) => chain),
  ];
}

function progressionOf({ nth }: Nth): Pick<NthTest, "step" | "offset"> {
  if (nth.type === "Identifier") return { step: 2, offset: nth.name.toLowerCase() === "odd" ? 1 : 0 };
  return { step: Number(nth.a ?? 0), offset: Number(nth.b ?? 0) };
}

/** Whether the node's kind and start tag alone decide the test. */
export function isLocal(test: Test): boolean {
  if (test.kind === "is" || test.kind === "not") {
    return test.chains.every((chain) => chain.length === 1 && chain[0]!.tests.every(isLocal));
  }
  return test.kind === "name" || test.kind === "attribute" || test.kind === "never";
}

/** Whether a match can depend on what comes after a node, other than on there being a next element. */
export function looksAhead(chain: Chain, isNested = false): boolean {
  const testLooksAhead = (test: Test): boolean => {
    if (test.kind === "nth") {
      const isLastChild = test.among === "elements" && test.step === 0 && test.offset === 1;
      const among = typeof test.among === "string" ? [] : test.among;
      return (test.fromEnd && !isLastChild) || among.some((each) => looksAhead(each, true));
    }
    if (test.kind === "is" || test.kind === "not") return test.chains.some((each) => looksAhead(each, true));
    if (test.kind !== "has") return false;
    // In a nested chain it may be asked of an ancestor, which holds what follows.
    const mayBeOfAncestor = isNested && chain.length > 1;
    return mayBeOfAncestor || test.chains.some(([first]) => "+~".includes(first!.combinator));
  };
  return chain.some(({ tests }) => tests.some(testLooksAhead));
}

export const OXYGEN_NAMESPACE = "http://www.oxygenxml.com/extensions/author";

/** What a sheet's `@namespace` rules declare; the key "" is the default namespace. */
export type Namespaces = ReadonlyMap<string, string>;

/** The parts of a name that must be equal. A missing part matches anything. */
export type NamePattern = Partial<Pick<XmlName, "name" | "localName" | "namespace">>;

/**
 * Reads `name`, `prefix|name` or `prefix\:name`. `implied` is the namespace of a name without a prefix.
 * A prefix that the sheet does not declare stands for the same prefix in the document.
 */
export function namePattern(
  source: string,
  namespaces: Namespaces,
  implied: string | undefined,
): NamePattern {
  const name = ident.decode(source);
  const bar = name.indexOf("|");
  if (bar < 0 && name.includes(":")) return { name };
  const local = name.slice(bar + 1);
  const localName = local === "*" ? undefined : local;
  if (bar < 0) return { localName, namespace: implied };
  const prefix = name.slice(0, bar);
  if (prefix === "*") return { localName };
  const namespace = prefix === "" ? "" : namespaces.get(prefix);
  return namespace === undefined ? { name: `${prefix}:${local}` } : { localName, namespace };
}

export function matchesName(pattern: NamePattern, name: XmlName): boolean {
  return (
    (pattern.localName === undefined || pattern.localName === name.localName) &&
    (pattern.name === undefined || pattern.name === name.name) &&
    (pattern.namespace === undefined || pattern.namespace === name.namespace)
  );
}

export function attributeValue(attributes: readonly Attribute[], pattern: NamePattern): string | undefined {
  return attributes.find((attribute) => matchesName(pattern, attribute))?.value;
}
