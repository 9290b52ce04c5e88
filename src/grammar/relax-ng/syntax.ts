import {
  collapseWhitespace,
  isQName,
  type NamespaceScope,
  type Place,
  type TreeElement,
  treeText,
} from "../../xml/index.ts";
import type { DatatypeParam } from "../datatypes/index.ts";
import type { NameClass } from "../names.ts";
import type { AttributeNotes } from "../pattern.ts";

export const RELAX_NG = "http://relaxng.org/ns/structure/1.0";
export const ANNOTATIONS = "http://relaxng.org/ns/compatibility/annotations/1.0";

/** Deeper nesting than this is no grammar that a person wrote, and would overflow the stack. */
export const MAX_DEPTH = 500;

/** The text of the first `a:documentation` among these, on one line. */
export function documentationIn(children: readonly (TreeElement | string)[]): string | undefined {
  const element = children.find(
    (child) =>
      typeof child !== "string" &&
      child.tag.namespace === ANNOTATIONS &&
      child.tag.localName === "documentation",
  );
  return element && collapseWhitespace(treeText(element));
}

/** One file, as either syntax is read. Prefixes, inherited namespaces and libraries are resolved. */
export interface SchemaFile {
  readonly root: PatternNode;
  readonly links: readonly Link[];
  readonly schematron: readonly TreeElement[];
}

/** An `include` or `externalRef`. The loader sets `target`. */
export interface Link {
  readonly href: string;
  readonly base: string;
  /** The namespace that the other file inherits. */
  readonly namespace: string;
  readonly place: Place;
  target?: PatternNode;
}

export type PatternNode = { readonly place: Place } & (
  | { readonly kind: "empty" | "text" | "notAllowed" }
  | { readonly kind: "choice" | "group" | "interleave"; readonly parts: readonly PatternNode[] }
  | { readonly kind: "optional" | "zeroOrMore" | "oneOrMore" | "mixed" | "list"; readonly body: PatternNode }
  | ({
      readonly kind: "element" | "attribute";
      readonly names: NameClass;
      readonly body: PatternNode;
    } & AttributeNotes)
  | { readonly kind: "ref" | "parentRef"; readonly name: string }
  | ({
      readonly kind: "data";
      readonly params: readonly DatatypeParam[];
      readonly except?: PatternNode;
    } & TypeName)
  | ({ readonly kind: "value"; readonly literal: string; readonly scope: NamespaceScope } & TypeName)
  | { readonly kind: "external"; readonly link: Link }
  | { readonly kind: "grammar"; readonly components: readonly Component[] }
);

export interface TypeName {
  readonly library: string;
  readonly type: string;
}

/** The `name` of a grammar's start, which no definition can have. */
export const START = "#start";

export interface Definition {
  readonly kind: "define";
  readonly name: string;
  readonly combine: "choice" | "interleave" | undefined;
  readonly body: PatternNode;
  readonly place: Place;
}

export interface Include {
  readonly kind: "include";
  readonly link: Link;
  readonly overrides: readonly Definition[];
}

/** A `div` leaves no trace. */
export type Component = Definition | Include;

/** Hands a description that stands on a definition or an `optional` down to what it describes. */
export function documented(node: PatternNode, documentation: string | undefined): PatternNode {
  if (!documentation) return node;
  if (node.kind === "element" || node.kind === "attribute") {
    return node.documentation ? node : { ...node, documentation };
  }
  return node.kind === "optional" ? { ...node, body: documented(node.body, documentation) } : node;
}

/** RELAX NG asks for an absolute URI without a fragment, or none. */
export function isDatatypeLibrary(uri: string): boolean {
  return uri === "" || (/^[a-z][a-z0-9+.-]*:[^#]+$/i.test(uri) && !/%(?![0-9a-f]{2})/i.test(uri));
}

/** RELAX NG takes its names from an edition of XML in which none starts with a combining mark. */
export function isSchemaName(name: string): boolean {
  return isQName(name) && !/(?:^|:)\p{M}/u.test(name);
}
