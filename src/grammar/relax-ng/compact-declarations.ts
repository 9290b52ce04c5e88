/** What a file in the compact syntax has besides its patterns: declarations and annotations. */

import {
  type Attribute,
  collapseWhitespace,
  type NamespaceScope,
  type TreeElement,
  XML_NAMESPACE,
  type XmlName,
} from "../../xml/index.ts";
import { XSD_DATATYPES } from "../datatypes/index.ts";
import type { AttributeNotes } from "../pattern.ts";
import { isSchematron } from "../source.ts";
import type { Tokens } from "./compact-tokens.ts";
import { ANNOTATIONS, documentationIn, isDatatypeLibrary, MAX_DEPTH, RELAX_NG } from "./syntax.ts";

/** The `namespace` and `datatypes` lines that open a file in the compact syntax. */
export class Declarations {
  /** With the default namespace under "". */
  readonly scope: NamespaceScope;
  private readonly libraries = new Map([["xsd", XSD_DATATYPES]]);
  private readonly inheritedPrefixes = new Set<string>();
  private readonly declared = new Set<string>();

  constructor(
    private readonly tokens: Tokens,
    private readonly inherited: string,
  ) {
    const scope: Record<string, string> = Object.assign(Object.create(null), {
      xml: XML_NAMESPACE,
      "": inherited,
    });
    for (;;) {
      if (tokens.accept("datatypes")) this.readDatatypes();
      else if (tokens.is("namespace") || tokens.is("default")) this.readNamespace(scope);
      else break;
    }
    this.scope = scope;
  }

  /** These three look up a prefix of the current token, and fail there. */
  namespace(prefix: string): string {
    return this.scope[prefix] ?? this.tokens.fail(`The prefix \`${prefix}\` is not declared.`);
  }

  annotationNamespace(prefix: string): string {
    if (this.inheritedPrefixes.has(prefix)) {
      this.tokens.fail(`An annotation cannot use \`${prefix}\`, whose namespace is inherited.`);
    }
    return prefix === "" ? "" : this.namespace(prefix);
  }

  library(prefix: string): string {
    return (
      this.libraries.get(prefix) ?? this.tokens.fail(`The datatypes prefix \`${prefix}\` is not declared.`)
    );
  }

  private readDatatypes(): void {
    const { tokens } = this;
    const { place } = tokens;
    const prefix = tokens.word("a prefix");
    this.declareOnce(`The datatypes prefix \`${prefix}\``);
    tokens.expect("=");
    const uri = tokens.literal();
    if (prefix === "xsd" && uri !== XSD_DATATYPES)
      tokens.fail(`\`xsd\` can only be "${XSD_DATATYPES}".`, place);
    if (!isDatatypeLibrary(uri)) tokens.fail(`"${uri}" is not an absolute URI without a fragment.`, place);
    this.libraries.set(prefix, uri);
  }

  private readNamespace(scope: Record<string, string>): void {
    const { tokens } = this;
    const { place } = tokens;
    const prefixes = tokens.accept("default") ? [""] : [];
    tokens.expect("namespace");
    if (prefixes.length === 0 || !tokens.is("=")) prefixes.push(tokens.word("a prefix"));
    for (const prefix of prefixes)
      this.declareOnce(prefix ? `The prefix \`${prefix}\`` : "The default namespace");
    tokens.expect("=");
    const inherits = tokens.accept("inherit");
    const uri = inherits ? this.inherited : tokens.literal();
    for (const prefix of prefixes) {
      if (prefix === "xmlns") tokens.fail("The prefix `xmlns` cannot be declared.", place);
      if ((prefix === "xml") !== (uri === XML_NAMESPACE && !inherits)) {
        tokens.fail(`The prefix \`xml\` and "${XML_NAMESPACE}" belong only to each other.`, place);
      }
      if (inherits && prefix) this.inheritedPrefixes.add(prefix);
      scope[prefix] = uri;
    }
  }

  private declareOnce(subject: string): void {
    if (this.declared.has(subject)) this.tokens.fail(`${subject} is declared twice.`);
    this.declared.add(subject);
  }
}

const NO_NOTES: AttributeNotes = {};

/** Reads the `##` comments and bracketed annotations of the compact syntax. */
export class AnnotationReader {
  readonly schematron: TreeElement[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly declarations: Declarations,
  ) {}

  /** Those before a pattern, name or definition. */
  leading(): AttributeNotes {
    const { tokens } = this;
    const lines: string[] = [];
    while (tokens.current.kind === "documentation") lines.push(tokens.next().text);
    const comment = lines.length > 0 ? collapseWhitespace(lines.join(" ")) : undefined;
    if (!tokens.accept("[")) return comment ? { documentation: comment } : NO_NOTES;
    const attributes = this.attributes(true);
    const elements: TreeElement[] = [];
    while (!tokens.accept("]")) elements.push(this.element());
    const isDefault = (name: XmlName): boolean =>
      name.namespace === ANNOTATIONS && name.localName === "defaultValue";
    return {
      documentation: comment ?? documentationIn(elements),
      defaultValue: attributes.find(isDefault)?.value,
    };
  }

  /** Those after `>>`. */
  following(): void {
    while (this.tokens.accept(">>")) this.element();
  }

  /** An outermost annotation element. */
  element(): TreeElement {
    const element = this.nestedElement(0);
    if (element.tag.namespace === RELAX_NG) {
      this.tokens.fail("An annotation cannot be in the RELAX NG namespace.", element);
    }
    if (isSchematron(element)) this.schematron.push(element);
    return element;
  }

  private nestedElement(depth: number): TreeElement {
    const { tokens } = this;
    const { place } = tokens;
    if (depth > MAX_DEPTH) tokens.fail(`Annotations are nested more than ${MAX_DEPTH} deep.`);
    const name = this.name();
    tokens.expect("[");
    const attributes = this.attributes(false);
    const children: (TreeElement | string)[] = [];
    while (!tokens.accept("]")) {
      children.push(tokens.current.kind === "literal" ? tokens.literal() : this.nestedElement(depth + 1));
    }
    const scope = Object.assign(Object.create(null), this.declarations.scope, { "": undefined });
    return { tag: { ...name, attributes, raw: "" }, scope, children, ...place };
  }

  private attributes(isOutermost: boolean): Attribute[] {
    const { tokens } = this;
    const attributes: Attribute[] = [];
    while (tokens.is("=", 1)) {
      const { place } = tokens;
      const name = this.name();
      const { localName, namespace } = name;
      if (isOutermost && (namespace === "" || namespace === RELAX_NG)) {
        tokens.fail(`The annotation \`${name.name}\` needs a namespace other than that of RELAX NG.`, place);
      }
      if (
        namespace === "" ? localName === "xmlns" : /^http:\/\/www\.w3\.org\/2000\/xmlns\/?$/.test(namespace)
      ) {
        tokens.fail("An annotation cannot be a namespace declaration.", place);
      }
      if (attributes.some((other) => other.localName === localName && other.namespace === namespace)) {
        tokens.fail(`The annotation \`${name.name}\` is given twice.`, place);
      }
      tokens.next();
      attributes.push({ ...name, value: tokens.literal() });
    }
    return attributes;
  }

  private name(): XmlName {
    const { tokens } = this;
    if (tokens.current.kind !== "prefixed") {
      const name = tokens.word("the name of an annotation, or `]`");
      return { name, prefix: "", localName: name, namespace: "" };
    }
    const [prefix = "", localName = ""] = tokens.current.text.split(":");
    const namespace = this.declarations.annotationNamespace(prefix);
    return { name: tokens.next().text, prefix, localName, namespace };
  }
}
