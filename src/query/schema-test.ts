/** XPath for XML Schema 1.1. */
import type { CompileTest, Lexical, TestedElement } from "../grammar/index.ts";
import type { NamespaceScope } from "../xml/index.ts";
import { NO_NAME, NO_NODES, NODE_TYPE, type Tree, XPathNode } from "./node.ts";
import { cast, isAtomicType } from "./xpath/cast.ts";
import { unlessFaulty } from "./xpath/fault.ts";
import { type Atom, TypedNode, untyped } from "./xpath/values.ts";
import { XPath, XPathError } from "./xpath/xpath.ts";

const NO_FILE: Tree = { url: "" };

const atomsOf = (value: readonly Lexical[], scope: NamespaceScope): Atom[] =>
  value.map(({ type, text }) => {
    const isCast = isAtomicType(type) && type !== "anyAtomicType" && type !== "NOTATION";
    return (
      (isCast ? unlessFaulty(() => cast(text, type, (prefix) => scope[prefix])) : undefined) ?? untyped(text)
    );
  });

/** The element that is tested has no parent, so a test sees only what it holds. */
class TestedNode extends TypedNode {
  constructor(
    private readonly element: TestedElement,
    parent: XPathNode | null,
  ) {
    super(NODE_TYPE.element, element.tag, parent, NO_FILE);
    this.scope = element.scope;
    this.atoms = parent && element.value ? atomsOf(element.value, element.scope) : undefined;
  }

  protected override readAttributes(): readonly XPathNode[] {
    return this.element.attributes.map((each, index) =>
      Object.assign(new TypedNode(NODE_TYPE.attribute, each, this, NO_FILE, 0, each.text), {
        index,
        atoms: each.value && atomsOf(each.value, this.scope),
      }),
    );
  }

  protected override readChildren(): readonly XPathNode[] {
    for (const child of this.element.children)
      this.append(
        typeof child === "string"
          ? new XPathNode(NODE_TYPE.text, NO_NAME, this, NO_FILE, 0, child)
          : new TestedNode(child, this),
      );
    return this.knownChildren ?? NO_NODES;
  }
}

function orReason<Result>(work: () => Result): Result | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof XPathError) return error.message;
    throw error;
  }
}

export const compileSchemaTest: CompileTest = (test, namespaces) =>
  orReason(() => {
    const xpath = new XPath(test, {
      namespaceOf: (prefix) => namespaces[prefix],
      hasVariable: (name) => name === "value",
    });
    return (element, value, scope) =>
      orReason(() =>
        xpath.test(element && new TestedNode(element, null), { variable: () => atomsOf(value, scope) }),
      );
  });
