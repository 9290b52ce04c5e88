/** The XPath that XML Schema 1.1 needs for its assertions and type alternatives. Grammars are handed it. */
import type { NamespaceScope, StartTag, XmlName } from "../../xml/index.ts";

/** One atomic value: its text, and the local name of the built-in type that it has or derives from. */
export interface Lexical {
  readonly type: string;
  readonly text: string;
}

/** A node as an assertion sees it. One with no `value` is untyped. */
interface Typed {
  readonly value?: readonly Lexical[];
}

export interface TestedElement extends Typed {
  readonly tag: StartTag;
  readonly scope: NamespaceScope;
  readonly attributes: readonly (XmlName & Typed & { readonly text: string })[];
  readonly children: readonly (TestedElement | string)[];
}

/** `value` is `$value`. The answer is a string if the test could not be evaluated, and says why. */
export type SchemaTest = (
  element: TestedElement | undefined,
  value: readonly Lexical[],
  scope: NamespaceScope,
) => boolean | string;

/** Gives a string if the test cannot be compiled, which says why. `namespaces[""]` is that of elements. */
export type CompileTest = (test: string, namespaces: NamespaceScope) => SchemaTest | string;
