import {
  attributeValue,
  collapseWhitespace,
  isBlank,
  type Place,
  type TreeElement,
} from "../../xml/index.ts";
import { exactName, type NameClass } from "../names.ts";
import { GrammarError, isSchematron } from "../source.ts";
import {
  ANNOTATIONS,
  type Component,
  type Definition,
  documentationIn,
  documented,
  isDatatypeLibrary,
  isSchemaName,
  type Link,
  type PatternNode,
  RELAX_NG,
  type SchemaFile,
  START,
} from "./syntax.ts";

/** Each element's own attributes. All may have `ns` and `datatypeLibrary`. */
const ATTRIBUTES = new Map([
  ["element", ["name"]],
  ["attribute", ["name"]],
  ["ref", ["name"]],
  ["parentRef", ["name"]],
  ["param", ["name"]],
  ["define", ["name", "combine"]],
  ["start", ["combine"]],
  ["data", ["type"]],
  ["value", ["type"]],
  ["include", ["href"]],
  ["externalRef", ["href"]],
]);

const HOLDS_TEXT = ["value", "param", "name"];

/** What an element inherits from its ancestors. */
interface Context {
  readonly namespace: string;
  readonly library: string;
  readonly base: string;
}

/** A RELAX NG element, checked and without its annotations. */
interface SchemaElement extends Context {
  readonly kind: string;
  readonly source: TreeElement;
  readonly place: Place;
  readonly children: readonly SchemaElement[];
  readonly text: string;
}

/** `namespace` is the one that the file inherits. */
export function readXmlSyntax(root: TreeElement, namespace: string): SchemaFile {
  if (root.tag.namespace !== RELAX_NG) {
    fail(root, `This is not a RELAX NG grammar: \`${root.tag.name}\` is not in the namespace "${RELAX_NG}".`);
  }
  const schematron: TreeElement[] = [];
  const links: Link[] = [];
  const element = prepare(root, { namespace, library: "", base: root.url }, schematron);
  return { root: readPattern(element, links), links, schematron };
}

function prepare(source: TreeElement, outer: Context, schematron: TreeElement[]): SchemaElement {
  const { tag, url, line, column } = source;
  const kind = tag.localName;
  checkAttributes(source);
  const context = {
    namespace: attributeValue(tag, "ns") ?? outer.namespace,
    library: attributeValue(tag, "datatypeLibrary") ?? outer.library,
    base: baseOf(source, outer.base),
  };
  const holdsText = HOLDS_TEXT.includes(kind);
  const children: SchemaElement[] = [];
  let text = "";
  for (const child of source.children) {
    if (typeof child === "string") text += child;
    else if (holdsText) fail(child, `\`${kind}\` holds only text.`);
    else if (child.tag.namespace === RELAX_NG) children.push(prepare(child, context, schematron));
    else if (isSchematron(child)) schematron.push(child);
  }
  if (!holdsText && !isBlank(text)) fail(source, `\`${kind}\` cannot hold text.`);
  return { kind, source, place: { url, line, column }, children, text, ...context };
}

function checkAttributes(source: TreeElement): void {
  const kind = source.tag.localName;
  for (const { name, namespace, value } of source.tag.attributes) {
    if (name === "datatypeLibrary") {
      if (!isDatatypeLibrary(value)) fail(source, `"${value}" is not an absolute URI without a fragment.`);
    } else if (
      namespace === "" ? name !== "ns" && !ATTRIBUTES.get(kind)?.includes(name) : namespace === RELAX_NG
    ) {
      fail(source, `\`${kind}\` cannot have the attribute \`${name}\`.`);
    }
  }
}

function baseOf(source: TreeElement, outer: string): string {
  const base = attributeValue(source.tag, "xml:base");
  if (base === undefined) return outer;
  return URL.canParse(base, outer)
    ? new URL(base, outer).href
    : fail(source, `"${base}" is not a usable base.`);
}

function readPattern(element: SchemaElement, links: Link[]): PatternNode {
  const { kind, place, children, source } = element;
  switch (kind) {
    case "element":
    case "attribute":
      return readNamed(kind, element, links);
    case "choice":
    case "group":
    case "interleave":
      return readCombination(kind, element, children, links);
    case "optional":
    case "zeroOrMore":
    case "oneOrMore":
    case "mixed":
    case "list": {
      const body = readCombination("group", element, children, links);
      return documented({ kind, body, place }, documentationIn(source.children));
    }
    case "empty":
    case "text":
    case "notAllowed":
      return { kind, place: childless(element).place };
    case "ref":
    case "parentRef":
      return { kind, name: ncName(childless(element), "name"), place };
    case "externalRef":
      return { kind: "external", link: readLink(childless(element), links), place };
    case "grammar":
      return { kind, components: readComponents(element, true, links), place };
    case "data":
      return readData(element, links);
    case "value": {
      const isTyped = attributeValue(source.tag, "type") !== undefined;
      const [library, type] = isTyped ? [element.library, ncName(element, "type")] : ["", "token"];
      const scope = Object.assign(Object.create(null), source.scope, { "": element.namespace });
      return { kind, library, type, literal: element.text, scope, place };
    }
    default:
      return fail(place, `\`${kind}\` is not a pattern.`);
  }
}

function readCombination(
  kind: "choice" | "group" | "interleave",
  parent: SchemaElement,
  children: readonly SchemaElement[],
  links: Link[],
): PatternNode {
  const parts = children.map((child) => readPattern(child, links));
  if (parts.length > 1) return { kind, parts, place: parent.place };
  return parts[0] ?? fail(parent.place, `\`${parent.kind}\` needs a pattern inside it.`);
}

function readNamed(kind: "element" | "attribute", element: SchemaElement, links: Link[]): PatternNode {
  const { place, source } = element;
  const name = attributeValue(source.tag, "name");
  const content = element.children.slice(name === undefined ? 1 : 0);
  const namespace = kind === "element" ? element.namespace : (attributeValue(source.tag, "ns") ?? "");
  const names =
    name === undefined
      ? readNameClass(element.children[0] ?? fail(place, `\`${kind}\` needs a name.`))
      : resolveName(name, namespace, element);
  if (kind === "attribute" && content.length > 1) fail(place, "`attribute` holds at most one pattern.");
  const body: PatternNode =
    kind === "attribute" && content.length === 0
      ? { kind: "text", place }
      : readCombination("group", element, content, links);
  const defaultValue = source.tag.attributes.find(
    ({ namespace, localName }) => namespace === ANNOTATIONS && localName === "defaultValue",
  )?.value;
  return { kind, names, body, place, defaultValue, documentation: documentationIn(source.children) };
}

function readData(element: SchemaElement, links: Link[]): PatternNode {
  const { children, library, place } = element;
  const last = children.at(-1);
  const except = last?.kind === "except" ? readCombination("choice", last, last.children, links) : undefined;
  const params = children.slice(0, except ? -1 : undefined).map((child) => {
    if (child.kind !== "param")
      fail(child.place, "`data` holds only `param` elements, and then one `except`.");
    return { name: ncName(child, "name"), value: child.text };
  });
  return { kind: "data", library, type: ncName(element, "type"), params, except, place };
}

function readNameClass(element: SchemaElement): NameClass {
  const { kind, children, namespace, place } = element;
  if (kind === "name") return resolveName(element.text, namespace, element);
  if (kind === "choice") return readNameChoice(element);
  if (kind !== "anyName" && kind !== "nsName") fail(place, `\`${kind}\` is not a name class.`);
  const [first, second] = children;
  if (second || (first && first.kind !== "except")) fail(place, `\`${kind}\` holds at most one \`except\`.`);
  const except = first && readNameChoice(first);
  return kind === "anyName" ? { kind, except } : { kind, namespace, except };
}

function readNameChoice({ kind, children, place }: SchemaElement): NameClass {
  const members = children.map(readNameClass);
  if (members.length > 1) return { kind: "choice", members };
  return members[0] ?? fail(place, `\`${kind}\` needs a name class inside it.`);
}

function resolveName(text: string, defaultNamespace: string, { source, place }: SchemaElement): NameClass {
  const name = collapseWhitespace(text);
  if (!isSchemaName(name)) fail(place, `"${name}" is not a name.`);
  const [prefix = "", localName] = name.split(":");
  if (!localName) return exactName(defaultNamespace, name);
  const namespace = source.scope[prefix] ?? fail(place, `The prefix \`${prefix}\` is not declared.`);
  return exactName(namespace, localName, prefix);
}

function readComponents(parent: SchemaElement, allowsInclude: boolean, links: Link[]): Component[] {
  return parent.children.flatMap((child): Component | Component[] => {
    if (child.kind === "div") return readComponents(child, allowsInclude, links);
    if (child.kind === "define" || child.kind === "start") return readDefinition(child, links);
    if (child.kind !== "include" || !allowsInclude) {
      fail(child.place, `\`${child.kind}\` cannot stand in \`${parent.kind}\`.`);
    }
    const link = readLink(child, links);
    const overrides = readComponents(child, false, links).filter((each) => each.kind === "define");
    return { kind: "include", link, overrides };
  });
}

function readDefinition(element: SchemaElement, links: Link[]): Definition {
  const { kind, children, place, source } = element;
  if (kind === "start" && children.length > 1) fail(place, "`start` holds exactly one pattern.");
  const written = attributeValue(source.tag, "combine");
  const combine = written === undefined ? undefined : collapseWhitespace(written);
  if (combine !== undefined && combine !== "choice" && combine !== "interleave") {
    fail(place, '`combine` must be "choice" or "interleave".');
  }
  const body = documented(
    readCombination("group", element, children, links),
    documentationIn(source.children),
  );
  return { kind: "define", name: kind === "start" ? START : ncName(element, "name"), combine, body, place };
}

function readLink(element: SchemaElement, links: Link[]): Link {
  const { base, namespace, place } = element;
  const link = { href: required(element, "href"), base, namespace, place };
  links.push(link);
  return link;
}

function childless(element: SchemaElement): SchemaElement {
  return element.children.length === 0 ? element : fail(element.place, `\`${element.kind}\` must be empty.`);
}

function required({ kind, source, place }: SchemaElement, attribute: string): string {
  return (
    attributeValue(source.tag, attribute) ?? fail(place, `\`${kind}\` needs the attribute \`${attribute}\`.`)
  );
}

function ncName(element: SchemaElement, attribute: string): string {
  const name = collapseWhitespace(required(element, attribute));
  return isSchemaName(name) && !name.includes(":")
    ? name
    : fail(element.place, `"${name}" is not a name without a prefix.`);
}

function fail(place: Place, message: string): never {
  throw new GrammarError(message, place);
}
