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
