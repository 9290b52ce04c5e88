/**
 * Schematron Quick Fixes. A fix is a list of activities, each with nodes that it is anchored at. All of them read the
 * document as it was before the fix, so their order does not matter.
 */
import type { Question } from "../../edit/index.ts";
import {
  compileRegex,
  type Item,
  makeLeaf,
  NODE_TYPE,
  type NodeType,
  plainName,
  type Sequence,
  stringOf,
  XPathNode,
} from "../../query/index.ts";
import { type Content, nameIn, type Position } from "../../patch/index.ts";
import { attributeValue, isNCName, type TreeElement, type XmlName } from "../../xml/index.ts";
import type { Finding } from "../finding.ts";
import type { Scope } from "../scope.ts";
import { type ChangesOf, type Fix, FixError, question } from "./fix.ts";

const SQF = "http://www.schematron-quickfix.com/validator/process";
const POSITIONS = ["first-child", "last-child", "before", "after"];
/** Fixes may call each other, but not for ever. */
const MOST_CALLS_DEEP = 50;

const attribute = ({ tag }: TreeElement, name: string): string | undefined => attributeValue(tag, name);

const among = (elements: readonly (TreeElement | string)[], ...names: string[]): TreeElement[] =>
  elements.filter(
    (each): each is TreeElement =>
      typeof each !== "string" && each.tag.namespace === SQF && names.includes(each.tag.localName),
  );

const sqfAttribute = ({ tag }: TreeElement, name: string): string[] =>
  tag.attributes
    .find(({ namespace, localName }) => namespace === SQF && localName === name)
    ?.value.match(/\S+/g) ?? [];

function fail({ url, line }: TreeElement, message: string): never {
  throw new FixError(`${decodeURIComponent(url.replace(/.*\//, ""))}:${line}: ${message}`);
}

/** Those that the assertion names and that apply here, the default first. May throw `NotReadYet`. */
export function schematronFixes(finding: Finding): Fix[] {
  const { assertion, scope, node } = finding;
  const [preferred] = sqfAttribute(assertion, "default-fix");
  const applies = (element: TreeElement, inner = scope): boolean => holds(element, inner, node);
  const named = sqfAttribute(assertion, "fix").flatMap((id) => {
    const found = definitionOf(id, finding) ?? fail(assertion, `There is no fix or group “${id}”.`);
    if (found.tag.localName === "fix") return [found];
    return applies(found) ? among(found.children, "fix") : [];
  });
  const offered = [...new Set(named)].flatMap((fix) => {
    const each = attribute(fix, "use-for-each");
    const scopes =
      each === undefined
        ? [scope]
        : scope.evaluate(each, fix, node).map((item) => scope.with(`Q{${SQF}}current`, [item]));
    return scopes
      .map((outer) => new Call(fix, finding, outer, new Map(), 0))
      .filter((call) => applies(fix, call.scope))
      .map((call) => ({ call, isDefault: attribute(fix, "id") === preferred && scopes.length === 1 }));
  });
  return offered
    .sort((a, b) => Number(b.isDefault) - Number(a.isDefault))
    .map(({ call, isDefault }) => {
      const questions = call.questions();
      return {
        ...call.description(),
        questions,
        isAutomatic: questions.length === 0 && (isDefault || offered.length === 1),
        make: (changesOf, answers) => call.perform(changesOf, [...answers]),
      };
    });
}

/** The rule's own come before the schema's. */
function definitionOf(id: string, { ruleContent, schemaContent }: Finding): TreeElement | undefined {
  const global = among(schemaContent, "fixes").flatMap(({ children }) => children);
  return among([...ruleContent, ...global], "fix", "group")
    .flatMap((each) => [each, ...among(each.children, "fix")])
    .find((each) => attribute(each, "id") === id);
}

function holds(element: TreeElement, scope: Scope, context: Item): boolean {
  const condition = attribute(element, "use-when");
  return condition === undefined || scope.test(condition, element, context);
}

/** With no template, as when an included file is missing, XSLT would keep the words and drop all their markup. */
function checkModes(element: TreeElement, scope: Scope): void {
  const mode = element.tag.localName === "apply-templates" ? attribute(element, "mode") : undefined;
  const isInMode = (template: TreeElement): boolean =>
    attribute(template, "mode")
      ?.split(/\s+/)
      .some((each) => each === mode || each === "#all") ?? false;
  if (mode && !mode.startsWith("#") && !scope.language.declarations.templates.some(isInMode))
    fail(element, `There is no template in the mode “${mode}”.`);
  for (const child of element.children) if (typeof child !== "string") checkModes(child, scope);
}

/** One use of a fix, with its parameters and variables bound. */
class Call {
  readonly scope: Scope;

  constructor(
    private readonly fix: TreeElement,
    private readonly finding: Finding,
    private readonly outer: Scope,
    private readonly given: ReadonlyMap<string, Sequence>,
    private readonly depth: number,
  ) {
    this.scope = this.scopeWith(this.entries.map(() => ""));
  }

  /** A fix with no title of its own takes that of the first one that it calls. */
  description(): Pick<Fix, "title" | "description"> {
    const [own] = among(this.fix.children, "description");
    if (!own) return this.calls(this.scope)[0]?.description() ?? { title: attribute(this.fix, "id") ?? "" };
    return { title: this.wording(own, "title"), description: this.wording(own, "p") || undefined };
  }

  /** Its own, and then those of the fixes that it calls. */
  questions(): Question[] {
    const { scope, finding } = this;
    const own = this.entries.map((entry) => {
      const [description] = among(entry.children, "description");
      const message = (description && this.wording(description, "title")) || (attribute(entry, "name") ?? "");
      const written = attribute(entry, "default") ?? "''";
      // The specification has an XPath here. Its samples, and early schemas, have a template.
      const values = /^\s*\{/.test(written)
        ? [scope.template(written, entry, finding.node)]
        : scope.evaluate(written, entry, finding.node).map(stringOf);
      return question(message, values[0] ?? "", values.length > 1 ? values : []);
    });
    return [...own, ...this.calls(scope).flatMap((call) => call.questions())];
  }

  /** Takes its answers off the start of the list. */
  perform(changesOf: ChangesOf, answers: string[]): void {
    const scope = this.scopeWith(answers.splice(0, this.entries.length));
    const { node } = this.finding;
    for (const activity of among(this.fix.children, "add", "delete", "replace", "stringReplace")) {
      if (!holds(activity, scope, node)) continue;
      checkModes(activity, scope);
      for (const anchor of scope.evaluate(attribute(activity, "match") ?? ".", activity, node)) {
        if (!(anchor instanceof XPathNode) || !anchor.root.tree.url)
          fail(activity, "`match` must find nodes of a file.");
        new Activity(activity, scope, anchor, node).perform(changesOf);
      }
    }
    for (const call of this.calls(scope)) call.perform(changesOf, answers);
  }

  private get entries(): TreeElement[] {
    return among(this.fix.children, "user-entry");
  }

  private scopeWith(answers: readonly string[]): Scope {
    const { fix, given, finding } = this;
    let scope = this.outer;
    for (const parameter of among(fix.children, "param")) {
      const name = attribute(parameter, "name") ?? "";
      const fallback = attribute(parameter, "default");
      if (!given.has(name) && attribute(parameter, "required") === "yes")
        fail(parameter, `The parameter “${name}” needs a value.`);
      scope = scope.with(
        name,
        given.get(name) ?? (fallback === undefined ? [] : scope.evaluate(fallback, parameter, finding.node)),
      );
    }
    this.entries.forEach((entry, index) => {
      const [name = "", type] = [attribute(entry, "name"), attribute(entry, "type")];
      scope = scope.with(name, [answers[index] ?? ""]);
      if (type && answers[index])
        scope = scope.with(name, scope.evaluate(`$${name} cast as ${type}`, entry, finding.node));
    });
    return scope.withLets(fix, finding.node);
  }

  private calls(scope: Scope): Call[] {
    const { finding, depth } = this;
    return among(this.fix.children, "call-fix").flatMap((call) => {
      const id = attribute(call, "ref") ?? "";
      const fix = definitionOf(id, finding) ?? fail(call, `There is no fix “${id}”.`);
      if (depth === MOST_CALLS_DEEP) fail(call, `The fix “${id}” calls itself.`);
      const given = among(call.children, "with-param").map((each) => {
        const select = attribute(each, "select");
        const value =
          select === undefined
            ? scope.construct(each, finding.node)
            : scope.evaluate(select, each, finding.node);
        return [attribute(each, "name") ?? "", value] as const;
      });
      const called = new Call(fix, finding, this.outer, new Map(given), depth + 1);
      return holds(fix, called.scope, finding.node) ? called : [];
    });
  }

  private wording(description: TreeElement, part: "title" | "p"): string {
    const textOf = (element: TreeElement): string =>
      this.scope.construct(element, this.finding.node).map(stringOf).join("");
    return among(description.children, part)
      .map(textOf)
      .join(" ")
      .replace(/[ \t\n]+/g, " ")
      .trim();
  }
}

const NODE_TYPES: Readonly<Record<string, NodeType>> = {
  element: NODE_TYPE.element,
  attribute: NODE_TYPE.attribute,
  comment: NODE_TYPE.comment,
  pi: NODE_TYPE.instruction,
  "processing-instruction": NODE_TYPE.instruction,
};

/** One activity at one of its anchors. */
class Activity {
  constructor(
    private readonly element: TreeElement,
    private readonly scope: Scope,
    private readonly anchor: XPathNode,
    private readonly problem: XPathNode,
  ) {}

  perform(changesOf: ChangesOf): void {
    const { element, anchor } = this;
    const changes = changesOf(anchor);
    const kind = element.tag.localName;
    if (kind === "add") {
      const position = attribute(element, "position") ?? (anchor.hasContent ? "first-child" : "after");
      if (!POSITIONS.includes(position))
        fail(element, `\`position\` must be one of: ${POSITIONS.join(", ")}.`);
      return changes.insert(anchor, position as Position, this.newNodes());
    }
    if (!anchor.parent) fail(element, "The document itself cannot be replaced or deleted.");
    if (kind === "stringReplace") return this.replaceStrings(changesOf);
    changes.replace(anchor, kind === "replace" ? this.newNodes() : []);
  }

  /** Anchored at an element, it goes through all the text in it. */
  private replaceStrings(changesOf: ChangesOf, node = this.anchor): void {
    if (node.hasContent) {
      for (const child of node.children)
        if (child.hasContent || child.nodeType === NODE_TYPE.text) this.replaceStrings(changesOf, child);
      return;
    }
    const pattern = this.template("regex") ?? fail(this.element, "`regex` is missing.");
    const flags = this.template("flags");
    const matches = this.scope.guarded(this.element, () => [
      ...compileRegex(pattern, flags).matchesIn(node.text),
    ]);
    const content: Content[] = [];
    let done = 0;
    for (const match of matches) {
      const scope = this.scope.withGroups(Array.from(match, (group = "") => group));
      content.push(node.text.slice(done, match.index), ...this.content(scope, node));
      done = match.index + match[0].length;
    }
    if (content.length === 0) return;
    content.push(node.text.slice(done));
    const text = (): string => content.map((each) => (each instanceof XPathNode ? each.data : each)).join("");
    changesOf(node).replace(
      node,
      node.nodeType === NODE_TYPE.text ? content : [makeLeaf(node.nodeType, text(), node.xmlName)],
    );
  }

  /** The content, inside the node that `node-type` and `target` ask for, if they do. */
  private newNodes(): Content[] {
    const { element, anchor } = this;
    const [written, target] = [attribute(element, "node-type"), this.template("target")];
    const content = this.content();
    if (written === undefined && target === undefined) return content;
    const type = written === "keep" || written === undefined ? anchor.nodeType : NODE_TYPES[written];
    if (type === undefined)
      fail(element, `\`node-type\` must be one of: keep, ${Object.keys(NODE_TYPES).join(", ")}.`);
    const text = content.map((each) => (each instanceof XPathNode ? each.data : each)).join("");
    if (type === NODE_TYPE.text) return content;
    if (type === NODE_TYPE.comment) return [makeLeaf(type, text)];
    const name = target?.trim() ?? (written === "keep" ? anchor.name : fail(element, "`target` is missing."));
    if (type === NODE_TYPE.element) return [{ name: this.nameOf(name, false), content }];
    if (type === NODE_TYPE.attribute) return [makeLeaf(type, text, this.nameOf(name, true))];
    if (!isNCName(name)) fail(element, `“${name}” is not a valid name.`);
    return [makeLeaf(NODE_TYPE.instruction, text, plainName(name))];
  }

  /**
   * A prefix means what the schema says. The document's own prefix for that namespace is written, and with no prefix an
   * element is in the namespace of its neighbours.
   */
  private nameOf(name: string, isAttribute: boolean): XmlName {
    const { anchor, element } = this;
    const [localName = "", prefix] = name.split(":").reverse();
    if (prefix === undefined) return nameIn(anchor, name, isAttribute);
    const namespace = this.scope.text(
      `namespace-uri-from-QName(xs:QName("${nameIn(anchor, name, isAttribute, "").name}"))`,
      element,
      anchor,
    );
    const own =
      Object.keys(anchor.scope).find((each) => anchor.scope[each] === namespace && (each || !isAttribute)) ??
      prefix;
    return nameIn(anchor, own ? `${own}:${localName}` : localName, isAttribute, namespace);
  }

  private content(scope = this.scope, context = this.anchor): (XPathNode | string)[] {
    const { element, anchor, problem } = this;
    const select = attribute(element, "select");
    let items =
      select === undefined ? scope.construct(element, context) : scope.evaluate(select, element, context);
    // Nobody adds to an element a copy of all that it holds. Early schemas meant `select` to start at the problem.
    const isSelfCopy =
      items.length === anchor.children.length &&
      items.every((item, index) => item === anchor.children[index]);
    if (select && isSelfCopy && element.tag.localName === "add")
      items = scope.evaluate(select, element, problem);
    return items.map((item, index) => {
      if (item instanceof XPathNode) return item;
      return (index > 0 && !(items[index - 1] instanceof XPathNode) ? " " : "") + stringOf(item);
    });
  }

  private template(name: string): string | undefined {
    const written = attribute(this.element, name);
    return written && this.scope.template(written, this.element, this.anchor);
  }
}
