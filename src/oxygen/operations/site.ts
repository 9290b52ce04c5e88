/** Where an operation runs: the context of its XPaths, which may use Oxygen's `oxy:` functions. */
import fontoxpath from "fontoxpath";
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
  evaluateInTree,
  evaluateLimited,
  ModelNode,
  type TreeOptions,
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
    return this.evaluate(`boolean((${condition}\n))`, this.element, {}, condition)[0] === true;
  }

  text(expression: string): string {
    return this.evaluate(`string-join((${expression}\n) ! string())`, this.element, {}, expression).join("");
  }

  /** With no location: the element that is selected whole, or else the one around the selection. */
  nodes(location: string | undefined): ModelNode[] {
    if (location === undefined) return [this.find(this.selectedElement ?? this.element)];
    const found = this.evaluate(location, this.element).filter((item) => item instanceof ModelNode);
    return found.length > 0 ? found : refuse(`\`${location}\` finds nothing here.`);
  }

  elements(location: string | undefined): Cursor[] {
    return this.nodes(location).map(({ cursor, run, attribute }) =>
      run || attribute || cursor.kind !== "element"
        ? refuse(`\`${location}\` must find an element.`)
        : cursor,
    );
  }

  /** `written` is the expression as its author knows it. */
  evaluate(expression: string, context: Cursor, options: TreeOptions = {}, written = expression): unknown[] {
    try {
      const own = { namespaces: { oxy: OXYGEN }, currentContext: this, isLimited: true };
      return evaluateInTree(expression, this.find(context), { ...options, ...own });
    } catch (error) {
      if (!(error instanceof XPathError)) throw error;
      return refuse(faultIn(written, error.cause));
    }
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
}

/** The column would count what was put around the expression. */
const faultIn = (expression: string, cause: unknown): string =>
  new XPathError(expression.trim().replace(/\s+/g, " "), cause).message.replace(/ at column \d+/, "");

/** Why an expression can never run: it cannot be parsed, or a function does not exist. Nothing is evaluated. */
export function xpathFault(expression: string): string | undefined {
  const namespaceResolver = (prefix: string): string | null =>
    prefix === "oxy" ? OXYGEN : prefix && !/^(xs|fn|map|array|math)$/.test(prefix) ? `urn:${prefix}` : null;
  try {
    const guarded = `if (false()) then (${expression}\n) else ()`;
    evaluateLimited(guarded, null, null, fontoxpath.evaluateXPath.BOOLEAN_TYPE, { namespaceResolver });
    return undefined;
  } catch (error) {
    return faultIn(expression, error);
  }
}

/** The text that an expression gives with no document. */
export function evaluateAlone(expression: string): string {
  try {
    const type = fontoxpath.evaluateXPath.STRINGS_TYPE;
    return (evaluateLimited(expression, null, null, type) as string[]).join("");
  } catch (error) {
    return refuse(faultIn(expression, error));
  }
}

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

function define(
  localName: string,
  parameters: string[],
  result: string,
  call: (site: Site, ...args: never[]) => unknown,
): void {
  fontoxpath.registerCustomXPathFunction(
    { namespaceURI: OXYGEN, localName },
    parameters,
    result,
    ({ currentContext }, ...args) => call(currentContext as Site, ...(args as never[])),
  );
}

const NAME_TEST = ["xs:string", "xs:string", "xs:string", "xs:boolean"];

// With no grammar, nothing is forbidden.
for (let count = 1; count <= NAME_TEST.length; count++) {
  const parameters = NAME_TEST.slice(0, count);
  define("allows-child-element", parameters, "xs:boolean", (site, ...test) => {
    const { states, proposals } = site.editor;
    return !states || passes(site, proposals.childrenOf(site.element), test as unknown as NameTest);
  });
  define("allows-global-element", parameters, "xs:boolean", (site, ...test) => {
    const { states, proposals } = site.editor;
    return !states || passes(site, proposals.allElements(), test as unknown as NameTest);
  });
}

define("current-element", [], "node()", (site) => site.find(site.element));
define("current-selected-element", [], "node()?", (site) => {
  const { selectedElement } = site;
  return selectedElement ? site.find(selectedElement) : null;
});
define("selected-elements", [], "node()*", (site) => site.selectedElements.map((each) => site.find(each)));
define("is-required-element", [], "xs:boolean", ({ editor, element, selectedElement = element }) => {
  return editor.refusalOf((edit) => edit.remove(selectedElement.pos, selectedElement.end)) !== undefined;
});
define("is-editable-element", [], "xs:boolean", ({ element }) => {
  return !element.closest(({ kind }) => kind === "reference");
});
define("platform", [], "xs:string", () => "webapp");
