/**
 * A rule's context is an XSLT pattern. It is matched from the node upwards, one step at a time, so that
 * names alone rule out nearly every node and the XPath engine is asked only about predicates.
 */
import { nameKey } from "../grammar/index.ts";
import { NODE_TYPE, XPathNode } from "../query/index.ts";
import { type Environment, Expression, xpathError } from "./expression.ts";
import { keyOf, masked, QNAME, splitOutermost } from "./rewrite.ts";
import type { XPathSource } from "./syntax.ts";

interface Step {
  /** Depends only on the node's type and name. */
  readonly accepts: (node: XPathNode) => boolean;
  /** The `nameKey` of an attribute without which the first predicate is false. */
  readonly needs?: string;
  /** The nodes that pass, from their parent or, for a pattern that is not made of steps, from the document. */
  readonly selection?: { readonly expression: Expression; readonly from: "parent" | "document" };
}

/** Stands for the gap in `a//b`. */
const ANY_ANCESTORS = undefined;
type Path = readonly (Step | typeof ANY_ANCESTORS)[];

const DOCUMENT: Step = { accepts: ({ nodeType }) => nodeType === NODE_TYPE.document };
const STEP = new RegExp(
  String.raw`^(@|attribute::|child::)?\s*(?:(node|text|comment|processing-instruction)\(\)|` +
    String.raw`((?:\*|${QNAME})(?::(?:\*|${QNAME}))?))\s*(\[[^]*\])?$`,
  "u",
);
const NEEDS_ATTRIBUTE = new RegExp(String.raw`^\[\s*@(${QNAME})\s*(?:=\s*"+\s*)?\]`, "u");
const KINDS: Readonly<Record<string, readonly number[]>> = {
  node: [NODE_TYPE.element, NODE_TYPE.text, NODE_TYPE.comment, NODE_TYPE.instruction],
  text: [NODE_TYPE.text],
  comment: [NODE_TYPE.comment],
  "processing-instruction": [NODE_TYPE.instruction],
};

export class RuleContext {
  private readonly paths: readonly Path[];
  private readonly selected = new WeakMap<Environment, Map<Step, Map<XPathNode, ReadonlySet<unknown>>>>();

  constructor(
    private readonly source: XPathSource,
    private readonly globals: readonly string[],
  ) {
    this.paths = splitOutermost(source.text, "|").map((text) => this.path(text.trim()));
  }

  /** The same for all nodes of one type and name. */
  mayMatch(node: XPathNode): boolean {
    return this.paths.some((path) => path.at(-1)!.accepts(node));
  }

  matches(node: XPathNode, environment: Environment): boolean {
    return this.paths.some((path) => this.matchesUpTo(path, path.length - 1, node, environment));
  }

  private matchesUpTo(path: Path, index: number, node: XPathNode | null, environment: Environment): boolean {
    if (index < 0) return true;
    if (!node) return false;
    const step = path[index];
    if (step === ANY_ANCESTORS) {
      return (
        this.matchesUpTo(path, index - 1, node, environment) ||
        this.matchesUpTo(path, index, node.parent, environment)
      );
    }
    return (
      step.accepts(node) &&
      (!step.needs || node.attributes.some(({ xmlName }) => nameKey(xmlName) === step.needs)) &&
      this.matchesUpTo(path, index - 1, node.parent, environment) &&
      this.isSelected(step, node, environment)
    );
  }

  private isSelected(step: Step, node: XPathNode, environment: Environment): boolean {
    if (!step.selection) return true;
    const { expression, from } = step.selection;
    const origin = from === "parent" ? node.parent! : environment.tree.document;
    if (!this.selected.has(environment)) this.selected.set(environment, new Map());
    const byStep = this.selected.get(environment)!;
    if (!byStep.has(step)) byStep.set(step, new Map());
    const byOrigin = byStep.get(step)!;
    if (!byOrigin.has(origin)) byOrigin.set(origin, new Set(expression.items(origin, environment)));
    return byOrigin.get(origin)!.has(node);
  }

  private path(text: string): Path {
    if (text === "/") return [DOCUMENT];
    const parts = splitOutermost(text, "/").map((part) => part.trim());
    if (parts.at(-1) !== "" && parts.every((part) => part === "" || STEP.test(part))) {
      return parts.map((part, index) => (part ? this.step(part) : index === 0 ? DOCUMENT : ANY_ANCESTORS));
    }
    const expression = new Expression({ ...this.source, text }, this.globals, [], (each) => `.//(${each})`);
    return [{ accepts: () => true, selection: { expression, from: "document" } }];
  }

  private step(text: string): Step {
    const [, axis = "child::", kind, name = "*", predicates] = STEP.exec(text)!;
    const types: readonly number[] =
      axis !== "child::" ? [NODE_TYPE.attribute] : kind ? KINDS[kind]! : [NODE_TYPE.element];
    const hasName = this.nameTest(name);
    const accepts = (node: XPathNode): boolean => types.includes(node.nodeType) && hasName(node);
    if (!predicates) return { accepts };
    const expression = new Expression({ ...this.source, text }, this.globals);
    const needs = NEEDS_ATTRIBUTE.exec(masked(predicates))?.[1];
    return { accepts, needs: needs && keyOf(needs, this.source), selection: { expression, from: "parent" } };
  }

  private nameTest(test: string): (node: XPathNode) => boolean {
    const [localName, prefix = localName === "*" ? "*" : ""] = test.split(":").reverse();
    const namespace = prefix === "" || prefix === "*" ? prefix : this.source.namespaceOf(prefix);
    if (namespace === undefined) throw xpathError(this.source, `the prefix ${prefix} is not declared`);
    return ({ xmlName }) =>
      (localName === "*" || xmlName.localName === localName) &&
      (prefix === "*" || xmlName.namespace === namespace);
  }
}
