/**
 * Changes to the tree of a file, as quick fixes and refactorings state them. The tree itself stays as it is, so every
 * change speaks of the same nodes. Written out, they are a result like any script's, for `patch` to apply.
 */
import { markerFor } from "../model/index.ts";
import { NODE_TYPE, nodesIn, TreeBuilder, XPathNode } from "../query/index.ts";
import {
  BASE_SCOPE,
  escapeAttribute,
  escapeText,
  isBlank,
  isQName,
  type NamespaceScope,
  readDocument,
  readFragment,
  type XmlName,
} from "../xml/index.ts";
import type { SourceText } from "./flat-document.ts";
import { PatchError } from "./notes.ts";
import type { Origins } from "./pairing.ts";

export interface NewElement {
  readonly name: XmlName;
  /** Attribute nodes among it become its attributes. */
  readonly content: readonly Content[];
}

/** A node of the tree, with the changes inside it. A node given plainly is copied as it was. */
interface Moved {
  readonly moved: XPathNode;
}

/** A string is text. */
export type Content = string | XPathNode | NewElement | Moved;

export type Position = "before" | "after" | "first-child" | "last-child";

interface Plan extends Partial<Record<Position, Content[]>> {
  replacement?: Content[];
  isUnwrapped?: boolean;
  name?: XmlName;
  /** By name. One that is removed is undefined. */
  attributes?: Map<string, readonly [XmlName, string] | undefined>;
}

class AcceptedTreeBuilder extends TreeBuilder {
  override instruction(target: string, gap: string, raw: string, at: number): void {
    if (!markerFor(target, raw)) super.instruction(target, gap, raw, at);
  }
}

/** Without its review markup. Throws an `XmlError`. A node's `at` is its offset in the text. */
export function treeOf(source: SourceText): XPathNode {
  const builder = new AcceptedTreeBuilder(source);
  const blanked = (): string =>
    source.text.replace(/^<\?xml\s[^>]*>/, (declaration) => " ".repeat(declaration.length));
  if (source.isEntity) readFragment(blanked(), builder, { dtd: source.dtd, scope: source.namespaces });
  else readDocument(source.text, builder, source);
  return builder.document;
}

const isAttribute = (content: Content): content is XPathNode =>
  content instanceof XPathNode && content.nodeType === NODE_TYPE.attribute;

/** Undefined for what is not text. */
function textOf(content: Content | undefined): string | undefined {
  if (typeof content !== "object") return content;
  const node = "moved" in content ? content.moved : content;
  return node instanceof XPathNode && node.nodeType === NODE_TYPE.text ? node.text : undefined;
}

const isSpace = (content: Content | undefined): boolean => isBlank(textOf(content) ?? "x");

export class TreeChanges {
  private readonly plans = new Map<XPathNode, Plan>();
  /** For each element so far written, the one of the tree that it is. A new one, or a copy, is none. */
  private written: (XPathNode | undefined)[] = [];

  constructor(readonly document: XPathNode) {}

  get isEmpty(): boolean {
    return this.plans.size === 0;
  }

  /** Attribute nodes in the content are set on the element, whatever the position. */
  insert(node: XPathNode, position: Position, content: readonly Content[]): void {
    const rest = this.takeAttributes(node, content);
    if (rest.length === 0) return;
    if (node.nodeType === NODE_TYPE.attribute) return this.insert(node.parent!, position, rest);
    if (position.endsWith("child") && !node.hasContent)
      throw new PatchError("Only an element can have content added inside it.", node.at);
    (this.planFor(node)[position] ??= []).push(...rest);
  }

  /** With no content, this deletes the node, unless something else replaces it. */
  replace(node: XPathNode, content: readonly Content[]): void {
    const isValue = node.nodeType === NODE_TYPE.attribute;
    if (isValue) this.removeAttribute(node.parent!, node.name);
    const rest = this.takeAttributes(node.parent!, content);
    if (!isValue) (this.planFor(node).replacement ??= []).push(...rest);
    else if (rest.length > 0)
      this.setAttribute(node.parent!, node.xmlName, rest.map((each) => textOf(each) ?? "").join(""));
  }

  rename(element: XPathNode, name: XmlName): void {
    this.planFor(element).name = name;
  }

  wrap(node: XPathNode, name: XmlName): void {
    this.replace(node, [{ name, content: [{ moved: node }] }]);
  }

  unwrap(element: XPathNode): void {
    this.planFor(element).isUnwrapped = true;
  }

  setAttribute(element: XPathNode, name: XmlName, value: string): void {
    if (!element.tag) throw new PatchError("Only an element can have an attribute.", element.at);
    (this.planFor(element).attributes ??= new Map()).set(name.name, [name, value]);
  }

  /** One that is also set stays set. */
  removeAttribute(element: XPathNode, name: string): void {
    const attributes = (this.planFor(element).attributes ??= new Map());
    attributes.set(name, attributes.get(name));
  }

  /** The document with the changes made, as XML that needs no DTD, and where its elements came from. */
  result(): { xml: string; origins: Origins } {
    this.written = [];
    const xml = this.write(this.changedChildren(this.document), BASE_SCOPE);
    const elements = [...nodesIn(this.document)].filter(({ tag }) => tag);
    const numbers = new Map(elements.map((element, number) => [element, number]));
    return { xml, origins: this.written.map((element) => element && numbers.get(element)) };
  }

  private planFor(node: XPathNode): Plan {
    if (!this.plans.has(node)) this.plans.set(node, {});
    return this.plans.get(node)!;
  }

  private takeAttributes(node: XPathNode, content: readonly Content[]): Content[] {
    for (const { xmlName, text } of content.filter(isAttribute))
      this.setAttribute(node.nodeType === NODE_TYPE.attribute ? node.parent! : node, xmlName, text);
    return content.filter((each) => !isAttribute(each));
  }

  /**
   * Where the children stand on lines of their own, a new one gets a line like theirs, and one that goes takes its line
   * along. In running text, no whitespace is added or removed.
   */
  private changedChildren(parent: XPathNode): Content[] {
    const { children } = parent;
    const own = this.plans.get(parent);
    const indentation = indentationIn(parent);
    const laidOut = (content: readonly Content[] = [], line = indentation): readonly Content[] => {
      if (line === undefined || content.every(isSpace)) return line === undefined ? content : [];
      if (content.some((each) => !isBlank(textOf(each) ?? ""))) return [line, ...content];
      return content.flatMap((each) => (isSpace(each) ? [] : [line, each]));
    };
    const result: Content[] = [...laidOut(own?.["first-child"])];
    let line = "";
    for (const child of children) {
      const plan = this.plans.get(child);
      if (indentation !== undefined && isSpace(child) && !plan) {
        line += child.text;
        continue;
      }
      result.push(...laidOut(plan?.before));
      if (plan?.isUnwrapped) {
        const inner = this.changedChildren(child);
        const standsOnLines = indentation !== undefined && indentationIn(child) !== undefined;
        for (const each of standsOnLines ? laidOut(inner) : [line, ...inner]) result.push(each);
      } else if (!plan?.replacement) result.push(line, { moved: child });
      else if (indentation === undefined) result.push(...plan.replacement);
      else result.push(...laidOut(plan.replacement).map((each, index) => (index === 0 ? line : each)));
      result.push(...laidOut(plan?.after));
      line = "";
    }
    return [...result, ...laidOut(own?.["last-child"]), line];
  }

  private write(content: readonly Content[], scope: NamespaceScope): string {
    return content.map((each) => this.writeOne(each, scope)).join("");
  }

  private writeOne(content: Content, scope: NamespaceScope): string {
    const text = textOf(content);
    if (text !== undefined) return escapeText(text);
    const given = content as Exclude<Content, string>;
    if ("content" in given) {
      this.written.push(undefined);
      const attributes = given.content
        .filter(isAttribute)
        .map(({ xmlName, text }) => [xmlName, text] as const);
      return this.writeElement(
        given.name,
        attributes,
        given.content.filter((each) => !isAttribute(each)),
        scope,
      );
    }
    const node = "moved" in given ? given.moved : given;
    if (node.nodeType === NODE_TYPE.document) return this.write(node.children, scope);
    if (node.nodeType === NODE_TYPE.comment) return `<!--${node.text}-->`;
    // The review markup of the source is put back by `patch`.
    if (!node.tag) return markerFor(node.name, "") ? "" : `<?${node.name} ${node.text}?>`;
    this.written.push(node === given ? undefined : node);
    const plan = node === given ? undefined : this.plans.get(node);
    const attributes = new Map([
      ...node.attributes.map(({ name, xmlName, text }) => [name, [xmlName, text] as const] as const),
      ...(plan?.attributes ?? []),
    ]);
    const children = node === given ? node.children : this.changedChildren(node);
    return this.writeElement(
      plan?.name ?? node.xmlName,
      [...attributes.values()].filter((each) => each !== undefined),
      children,
      scope,
      node.scope,
    );
  }

  private writeElement(
    name: XmlName,
    attributes: readonly (readonly [XmlName, string])[],
    children: readonly Content[],
    outer: NamespaceScope,
    own = outer,
  ): string {
    let [scope, written] = [outer, ""];
    const declare = (prefix: string, namespace: string): void => {
      if ((scope[prefix] ?? "") === namespace) return;
      scope = { ...scope, [prefix]: namespace };
      written += ` ${prefix ? `xmlns:${prefix}` : "xmlns"}="${escapeAttribute(namespace)}"`;
    };
    declare(name.prefix, name.namespace);
    for (const [{ name, prefix, namespace }, value] of new Map(
      attributes.map((each) => [each[0].name, each]),
    ).values()) {
      if (prefix) declare(prefix, namespace || (own[prefix] ?? ""));
      written += ` ${name}="${escapeAttribute(value)}"`;
    }
    return `<${name.name}${written}>${this.write(children, scope)}</${name.name}>`;
  }
}

/** What stands before each child, if they stand on lines of their own with no text between. */
function indentationIn(parent: XPathNode): string | undefined {
  const { children } = parent;
  const [first] = children;
  if (children.length < 2 || !isSpace(first) || !first!.text.includes("\n")) return undefined;
  if (children.some((child) => !isBlank(textOf(child) ?? ""))) return undefined;
  // Two that touch may be parts of one word.
  if (children.some((child, index) => child.tag && children[index - 1]!.tag)) return undefined;
  for (let element: XPathNode | null = parent; element; element = element.parent) {
    const space = element.attributes.find(({ name }) => name === "xml:space")?.text;
    if (space === "preserve") return undefined;
    if (space) break;
  }
  return first!.text.slice(first!.text.lastIndexOf("\n"));
}

/**
 * What a name that a user wrote means at an element. With no prefix, an element's is in the default namespace there, and
 * an attribute's is in none. Throws a `PatchError`.
 */
export function nameIn(
  element: XPathNode,
  written: string,
  isAttributeName = false,
  known?: string,
): XmlName {
  const name = written.trim();
  if (!isQName(name)) throw new PatchError(`“${name}” is not a valid name.`, element.at);
  const [localName = "", prefix = ""] = name.split(":").reverse();
  const namespace =
    known ?? (prefix ? element.scope[prefix] : isAttributeName ? "" : (element.scope[""] ?? ""));
  if (namespace === undefined)
    throw new PatchError(`The prefix \`${prefix}\` is not declared here.`, element.at);
  return { name, prefix, localName, namespace };
}
