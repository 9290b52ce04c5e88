import { type NamespaceScope, XML_NAMESPACE } from "../../xml/index.ts";
import { XSD_DATATYPES } from "../datatypes/index.ts";
import type { Tokens } from "./compact-tokens.ts";
import { isDatatypeLibrary } from "./syntax.ts";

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
