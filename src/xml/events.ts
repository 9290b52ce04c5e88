/** What a reader gives its sink: names, tags, and the namespaces in scope. */

/** A name after namespace processing. `namespace` and `prefix` are "" where there is none. */
export interface XmlName {
  /** As written, with its prefix. */
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  readonly namespace: string;
}

/** Namespace declarations are attributes too, in the namespace `XMLNS_NAMESPACE`. */
export interface Attribute extends XmlName {
  /** Normalised, with references expanded. */
  readonly value: string;
}

/** Immutable. Equal start tags in equal scopes may be one object, so it serves as a cache key. */
export interface StartTag extends XmlName {
  /** Those written in the tag, in their order. Defaults from a DTD are not among them. */
  readonly attributes: readonly Attribute[];
  /** The source from `<` to `>`, including the slash of `<a/>`. */
  readonly raw: string;
  /** Set by a program for stylesheets to match. They are never saved. */
  readonly pseudoClasses?: readonly string[];
}

/** Prefix to namespace; the key "" is the default namespace. Has no `Object.prototype`. */
export type NamespaceScope = Readonly<Record<string, string | undefined>>;

/**
 * Receives a document in source order. Outside entities the `raw` parts, with the delimiters of
 * comments, instructions, CDATA and references put back, add up to the source exactly: line ends
 * are left as written.
 *
 * `at` is the offset in the source text where the construct starts; inside an entity, where the
 * outermost reference starts.
 */
export interface XmlSink {
  declaration(raw: string): void;
  doctype(raw: string): void;
  startElement(tag: StartTag, scope: NamespaceScope, at: number): void;
  /** `raw` is "" after `<a/>`. */
  endElement(raw: string, at: number): void;
  /** Literal characters, free of references. Also the whitespace around the root element. */
  text(raw: string, at: number): void;
  /** A numeric reference or one of the five predefined entities: one code point, and its spelling. */
  character(value: string, raw: string, at: number): void;
  /**
   * Starts the expansion of an entity that the document itself refers to; references inside it are
   * expanded without events of their own. `problem` says why it has no content.
   */
  startEntity(name: string, problem: string | undefined, at: number): void;
  endEntity(): void;
  /** An entity has no content, at any depth of entities. One `isInTag` comes before its `startElement`. */
  gap?(message: string, at: number, isInTag: boolean): void;
  comment(raw: string, at: number): void;
  /** `gap` is the whitespace between the target and the data. */
  instruction(target: string, gap: string, raw: string, at: number): void;
  cdata(raw: string, at: number): void;
}

/** Spread it into a sink that needs only some of the events. */
export const IGNORING_SINK: XmlSink = {
  declaration() {},
  doctype() {},
  startElement() {},
  endElement() {},
  text() {},
  character() {},
  startEntity() {},
  endEntity() {},
  comment() {},
  instruction() {},
  cdata() {},
};

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

/** A document that declares it is a template, whose own attributes no grammar has a say in. */
export const TEMPLATE_NAMESPACE = "urn:tagwright:template";

export const isOfTemplate = ({ namespace, value }: XmlName & { readonly value?: string }): boolean =>
  namespace === TEMPLATE_NAMESPACE || (namespace === XMLNS_NAMESPACE && value === TEMPLATE_NAMESPACE);

/** A template's `t:group` leaves only its content in the filled document. */
export const isTemplateGroup = ({ namespace, localName }: XmlName): boolean =>
  namespace === TEMPLATE_NAMESPACE && localName === "group";

/** These leave nothing there. */
export const isTemplateDeclaration = ({ namespace, localName }: XmlName): boolean =>
  namespace === TEMPLATE_NAMESPACE && /^(param|option|query)$/.test(localName);

export const declaresTemplate = (root: StartTag): boolean => root.attributes.some(isOfTemplate);

export const BASE_SCOPE: NamespaceScope = Object.freeze(
  Object.assign(Object.create(null), { xml: XML_NAMESPACE }),
);

/** The prefix that an attribute of this name declares ("" for the default namespace), if any. */
export function declaredPrefix(attributeName: string): string | undefined {
  if (attributeName === "xmlns") return "";
  return attributeName.startsWith("xmlns:") ? attributeName.slice(6) : undefined;
}

/** An empty namespace undeclares the prefix. */
export type Binding = readonly [prefix: string, namespace: string | undefined];

/** Applies the bindings in order. Returns `scope` itself if none of them changes it. */
export function bind(scope: NamespaceScope, bindings: readonly Binding[]): NamespaceScope {
  if (bindings.every(([prefix, namespace]) => scope[prefix] === (namespace || undefined))) return scope;
  const extended: Record<string, string | undefined> = Object.assign(Object.create(null), scope);
  for (const [prefix, namespace] of bindings) {
    if (namespace) extended[prefix] = namespace;
    else delete extended[prefix];
  }
  return extended;
}

/** The scope inside an element. The same object when the tag declares nothing new. */
export function extendScope(scope: NamespaceScope, tag: StartTag): NamespaceScope {
  let bindings: Binding[] | undefined;
  for (const { name, value } of tag.attributes) {
    const prefix = declaredPrefix(name);
    if (prefix !== undefined) (bindings ??= []).push([prefix, value]);
  }
  return bindings ? bind(scope, bindings) : scope;
}

/** Why Namespaces in XML forbids this binding, if it does. */
export function bindingFault(prefix: string, namespace: string): string | undefined {
  if (prefix === "xmlns" || namespace === XMLNS_NAMESPACE) {
    return "The prefix `xmlns` and its namespace are reserved, and cannot be declared.";
  }
  if ((prefix === "xml") !== (namespace === XML_NAMESPACE)) {
    return `The prefix \`xml\` and the namespace ${XML_NAMESPACE} belong only to each other.`;
  }
  return undefined;
}

/** The value of the attribute with this qualified name. */
export function valueAmong(attributes: readonly Attribute[], name: string): string | undefined {
  // It is called too often for an iterator, which is slow until the engine has optimised the code.
  for (let index = 0; index < attributes.length; index++)
    if (attributes[index]!.name === name) return attributes[index]!.value;
  return undefined;
}

/** The value of the attribute written with this qualified name. */
export const attributeValue = (tag: StartTag, name: string): string | undefined =>
  valueAmong(tag.attributes, name);

export const isXIncludeNamespace = (namespace: string): boolean =>
  /^http:\/\/www\.w3\.org\/200[13]\/XInclude$/.test(namespace);

export const isInclude = (tag: StartTag): boolean =>
  tag.localName === "include" && isXIncludeNamespace(tag.namespace);
