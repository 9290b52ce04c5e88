/** Where an operation runs: the context of its XPaths, which may use Oxygen's `oxy:` functions. */
import type { XPathContext } from "../../query/index.ts";
import { Fragment } from "prosemirror-model";
import {
  balancedRange,
  type Edit,
  type Editor,
  newElement,
  nodesIn,
  type Range,
  refuse,
} from "../../edit/index.ts";
import { commonParent, type Cursor, placeAt, rootElement } from "../../model/index.ts";
import {
  compileFor,
  defineFunctions,
  type DynamicContext,
  isUsualPrefix,
  ModelNode,
  NotReadYet,
  shownText,
  XPath,
  XPathError,
} from "../../query/index.ts";
import type { XmlName } from "../../xml/index.ts";

const OXYGEN = "http://www.oxygenxml.com/ns/author/xpath-extension-functions";

/** It sees the document as it was when it was made. A faulty XPath is a refusal. */
export class Site {
  /** The element around the selection. */
  readonly element: Cursor;
  readonly selection: Range;
  private readonly tree: ModelNode;

  constructor(readonly editor: Editor) {
    const { root, anchor, head } = editor;
    this.selection = { from: Math.min(anchor, head), to: Math.max(anchor, head) };
    const around = commonParent(root, this.selection.from, this.selection.to);
    this.element = around.closest(({ kind }) => kind === "element") ?? rootElement(root);
    this.tree = ModelNode.root(root);
  }

  holds(condition: string): boolean {
    return this.run(condition, (xpath, node, dynamic) => xpath.test(node, dynamic));
  }

  text(expression: string): string {
    return this.run(expression, (xpath, node, dynamic) =>
      xpath.evaluate(node, dynamic).map(shownText).join(""),
    );
  }

  /** With no location: the element that is selected whole, or else the one around the selection. */
  nodes(location: string | undefined): ModelNode[] {
    if (location === undefined) return [this.find(this.selectedElement ?? this.element)];
    const found = this.run(location, (xpath, node, dynamic) => xpath.evaluate(node, dynamic)).filter(
      (item) => item instanceof ModelNode,
    );
    return found.length > 0 ? found : refuse(`\`${location}\` finds nothing here.`);
  }

  elements(location: string | undefined): Cursor[] {
    return this.nodes(location).map(({ cursor, run, attribute }) =>
      run || attribute || cursor.kind !== "element"
        ? refuse(`\`${location}\` must find an element.`)
        : cursor,
    );
  }

  find(cursor: Cursor): ModelNode {
    return this.tree.find(cursor);
  }

  get selectedElements(): Cursor[] {
    const { root } = this.editor;
    const { parent } = placeAt(root, balancedRange(root, this.selection).from);
    return nodesIn(parent, this.selection).filter(({ kind }) => kind === "element");
  }

  get selectedElement(): Cursor | undefined {
    const { from, to } = this.selection;
    return this.selectedElements.find(({ pos, end }) => pos === from && end === to);
  }

  private run<Result>(
    expression: string,
    use: (xpath: XPath, node: ModelNode, dynamic: DynamicContext) => Result,
  ): Result {
    const { element } = this;
    const options = {
      namespaceOf: (prefix: string) => (prefix === "oxy" ? OXYGEN : undefined),
      functions: OXYGEN_FUNCTIONS,
    };
    return orRefusal(() =>
      use(compileFor(element, expression.trim(), options), this.find(element), {
        host: this,
        files: element.context.files,
      }),
    );
  }
}

function orRefusal<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof NotReadYet)
      return refuse("A file that this action needs is still being read. Try again.");
    if (error instanceof XPathError) return refuse(error.message, "bad-xpath");
    throw error;
  }
}

/** Why an expression can never run: it cannot be parsed, or a function does not exist. Nothing is evaluated. */
export function xpathFault(expression: string): string | undefined {
  // Any other prefix may be one that a document declares.
  const namespaceOf = (prefix: string): string | undefined =>
    prefix === "oxy" ? OXYGEN : prefix && !isUsualPrefix(prefix) ? `urn:${prefix}` : undefined;
  try {
    new XPath(expression.trim(), { namespaceOf, functions: OXYGEN_FUNCTIONS });
    return undefined;
  } catch (error) {
    if (error instanceof XPathError) return error.message;
    throw error;
  }
}

/** The text that an expression gives with no document. */
export const evaluateAlone = (expression: string): string =>
  orRefusal(() => new XPath(expression.trim()).evaluate(undefined).map(shownText).join(""));

type NameTest = [name: string, attribute?: string, defaultValue?: string, isPart?: boolean];

/** Whether one of the names passes the test: by its own, and then by an attribute that it may have. */
function passes(site: Site, names: readonly XmlName[], test: NameTest): boolean {
  const [wanted, attribute, defaultValue, isPart = false] = test;
  const localName = wanted.replace(/^.*[:}]/, "");
  const edit = site.editor.draft();
  return names.some((name) => {
    if (localName !== "*" && localName !== name.localName) return false;
    if (attribute === undefined) return true;
    const found = site.editor.proposals
      .attributesOf(sample(edit, site, name))
      .find((proposal) => attribute === "*" || proposal.name.localName === attribute.replace(/^.*:/, ""));
    if (!found || defaultValue === undefined) return found !== undefined;
    return isPart ? !!found.defaultValue?.includes(defaultValue) : found.defaultValue === defaultValue;
  });
}

function sample(edit: Edit, { element, selection }: Site, name: XmlName): Cursor {
  return element.holding(Fragment.from(newElement(edit, selection.from, name))).firstChild!;
}

/** A function of the site where its expression is evaluated. */
const onSite = <Args extends unknown[], Result>(call: (site: Site, ...args: Args) => Result) =>
  function (this: XPathContext, ...args: Args): Result {
    return call(this.evaluation.dynamic.host as Site, ...args);
  };

// With no grammar, nothing is forbidden.
const OXYGEN_FUNCTIONS = defineFunctions(OXYGEN, "oxy", {
  "allows-child-element(string, [string], [string], [boolean]): boolean": onSite(
    (site, ...test: NameTest) => {
      const { states, proposals } = site.editor;
      return !states || passes(site, proposals.childrenOf(site.element), test);
    },
  ),
  "allows-global-element(string, [string], [string], [boolean]): boolean": onSite(
    (site, ...test: NameTest) => {
      const { states, proposals } = site.editor;
      return !states || passes(site, proposals.allElements(), test);
    },
  ),
  "current-element(): node()": onSite((site) => site.find(site.element)),
  "current-selected-element(): node()?": onSite(
    (site) => site.selectedElement && site.find(site.selectedElement),
  ),
  "selected-elements(): node()*": onSite((site) => site.selectedElements.map((each) => site.find(each))),
  "is-required-element(): boolean": onSite(({ editor, element, selectedElement = element }) => {
    return editor.refusalOf((edit) => edit.remove(selectedElement.pos, selectedElement.end)) !== undefined;
  }),
  "is-editable-element(): boolean": onSite(
    ({ element }) => !element.closest(({ kind }) => kind === "reference"),
  ),
  "platform(): string": () => "webapp",
});
