/** What the XPath of one pattern is compiled with: the schema's prefixes, functions and version, and the pattern's parameters. */
import {
  type DecimalFormat,
  expandedName,
  type FunctionLibrary,
  Pattern,
  type SequenceType,
  sequenceTypeOf,
  XPath,
  type XPathOptions,
} from "../query/index.ts";
import type { TreeElement } from "../xml/index.ts";
import { blamed, isXslt, RuleError, setting } from "./source.ts";

/** What all the patterns of a schema share. */
export interface Declarations {
  readonly namespaces: ReadonlyMap<string, string>;
  readonly isVersion1: boolean;
  readonly functions: FunctionLibrary;
  readonly decimalFormats: ReadonlyMap<string, DecimalFormat>;
  readonly templates: readonly TreeElement[];
  /** By mode, its `on-no-match`. */
  readonly modes: ReadonlyMap<string, string | undefined>;
}

type HasVariable = (name: string) => boolean;

const PARAMETER = /\$([\p{L}_](?:[\p{L}\d_.-]*[\p{L}\d_])?)/gu;

/** Compiles each expression of an element once. The methods throw a `RuleError`. */
export class Language {
  private readonly compiled = {
    xpath: new Memo<XPath>(),
    pattern: new Memo<Pattern>(),
    type: new Memo<SequenceType>(),
  };

  constructor(
    readonly declarations: Declarations,
    private readonly parameters: ReadonlyMap<string, string> = new Map(),
  ) {}

  /** The standard defines an abstract pattern's parameters as replacements of text. */
  substitute(text: string): string {
    return this.parameters.size === 0
      ? text
      : text.replace(PARAMETER, (whole, name) => this.parameters.get(name) ?? whole);
  }

  xpath(text: string, from: TreeElement, hasVariable: HasVariable): XPath {
    return this.compiled.xpath.of(
      text,
      from,
      () => new XPath(this.substitute(text), this.optionsAt(from, hasVariable)),
    );
  }

  pattern(text: string, from: TreeElement, hasVariable: HasVariable): Pattern {
    return this.compiled.pattern.of(
      text,
      from,
      () => new Pattern(this.substitute(text), this.optionsAt(from, hasVariable)),
    );
  }

  type(text: string, from: TreeElement): SequenceType {
    return this.compiled.type.of(text, from, () =>
      sequenceTypeOf(text, (prefix) => this.namespaceAt(from, prefix)),
    );
  }

  /** The expanded form of the name of a variable, a function or a template. */
  nameAt(from: TreeElement, written: string): string {
    if (!written.includes(":") || written.startsWith("Q{")) return written.trim();
    const [prefix, localName] = written.trim().split(":") as [string, string];
    const namespace = this.namespaceAt(from, prefix);
    if (namespace === undefined) throw new RuleError(`The prefix ${prefix} is not declared.`, from);
    return expandedName({ namespace, localName });
  }

  /** Schematron declares prefixes with `ns`, and XSLT with `xmlns`. Each will also take the other's. */
  namespaceAt(from: TreeElement, prefix: string): string | undefined {
    if (prefix === "") return setting(from, "xpath-default-namespace") || undefined;
    const declared = this.declarations.namespaces.get(prefix);
    return isXslt(from) ? (from.scope[prefix] ?? declared) : (declared ?? from.scope[prefix]);
  }

  private optionsAt(from: TreeElement, hasVariable: HasVariable): XPathOptions {
    const { isVersion1, functions, decimalFormats } = this.declarations;
    return {
      isVersion1,
      functions,
      decimalFormats,
      hasVariable,
      baseUrl: from.url,
      namespaceOf: (prefix) => this.namespaceAt(from, prefix),
    };
  }
}

class Memo<Value> {
  private readonly known = new Map<TreeElement, Map<string, Value>>();

  of(text: string, from: TreeElement, make: () => Value): Value {
    const byText = this.known.get(from) ?? new Map<string, Value>();
    try {
      if (!byText.has(text)) this.known.set(from, byText.set(text, make()));
    } catch (error) {
      throw blamed(error, from);
    }
    return byText.get(text)!;
  }
}
