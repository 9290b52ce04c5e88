import type { Diagnosis, NamespaceScope, StartTag, TreeElement } from "../xml/index.ts";
import type { PatternBuilder } from "./builder.ts";
import type { ElementPattern, Pattern } from "./pattern.ts";

/** What a compiler hands to `new Grammar(...)`. */
export interface CompiledSchema {
  /**
   * In a "dtd", names match as written and namespace declarations are ordinary attributes. Elsewhere
   * names match by namespace, and the declarations are skipped.
   */
  readonly language: "dtd" | "relax-ng" | "xsd";
  readonly url: string;
  readonly builder: PatternBuilder;
  /** The elements that may be the root. */
  readonly start: Pattern;
  /** Definitions that `start` may not reach, such as those that only `selectContent` leads to. */
  readonly otherElements?: readonly ElementPattern[];
  /** The namespaces that a DTD's prefixes stand for, as far as its defaults tell. */
  readonly namespaces?: NamespaceScope;
  /** The outermost Schematron elements among the grammar's annotations. */
  readonly schematron?: readonly TreeElement[];
  /** Attributes in these namespaces are allowed everywhere and not matched: `xsi:*`. */
  readonly ignoredAttributeNamespaces?: readonly string[];
  /** Rules that no pattern can state. Each validation makes its own checkers. */
  readonly checkers?: readonly ((report: (problem: GrammarProblem) => void) => DocumentChecker)[];
}

export interface GrammarProblem extends Diagnosis {
  /** The offset in the source text. */
  readonly at: number;
  readonly source: "grammar" | "id" | "schematron";
  /** The name of the attribute that a Schematron rule is about. */
  readonly attribute?: string;
}

/** Follows a validation through the whole document, as identity constraints must. */
export interface DocumentChecker {
  /** `definition` is the first that matches the start tag; an unknown element has none. */
  startElement(
    tag: StartTag,
    scope: NamespaceScope,
    at: number,
    definition: ElementPattern | undefined,
  ): void;
  /** All the text between two tags, with references expanded and line ends normalised. */
  text(value: string): void;
  endElement(at: number): void;
}
