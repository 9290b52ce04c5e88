import { isSchematron } from "../embedded-rules.ts";
import type { Attribute, TreeElement, XmlName } from "../../xml/index.ts";
import type { AttributeNotes } from "../pattern.ts";
import { collapseWhitespace } from "../text.ts";
import type { Declarations } from "./compact-declarations.ts";
import type { Tokens } from "./compact-tokens.ts";
import { ANNOTATIONS, documentationIn, MAX_DEPTH, RELAX_NG } from "./syntax.ts";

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
