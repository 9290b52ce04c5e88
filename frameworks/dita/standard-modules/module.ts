/**
 * Some files of our grammar, in the shape that the standard gives a module. Names that the standard has are
 * kept, so that a shell can redefine them. Those that are only ours are replaced by what they stand for.
 */
import type { GrammarDefinition, PatternNode } from "tagwright/framework";

export type Model =
  | { readonly kind: "empty" | "text" | "notAllowed" }
  | { readonly kind: "choice" | "group"; readonly parts: readonly Model[] }
  | { readonly kind: "optional" | "zeroOrMore" | "oneOrMore"; readonly body: Model }
  /** An element with its specialisations, or one of the standard's other names. */
  | { readonly kind: "element" | "name"; readonly name: string }
  /** The root of another vocabulary, whose content is not checked. */
  | { readonly kind: "foreign"; readonly name: string; readonly namespace: string }
  | Attribute;

export interface Attribute {
  readonly kind: "attribute";
  /** With its prefix. */
  readonly name: string;
  readonly namespace: string;
  /** The name of a datatype, or the values that it takes. Undefined for any text. */
  readonly type: string | readonly string[] | undefined;
  readonly defaultValue: string | undefined;
}

export interface Element {
  readonly name: string;
  readonly description: string | undefined;
  readonly content: Model;
  /** Those that a constraint can redefine. */
  readonly attributes: Model;
  /** `class`, and the others that it cannot. */
  readonly architecture: Model;
}

const ATTRIBUTE_NAMES = /-atts\b|-att$|-attribute\b|\.attributes$|^changehistory\./;
const CONTENT_NAMES = /\.(cnt|incl|mdl|content)$|^basic\.|info-types$|-d-/;
const ARCHITECTURE = /^(class|arch-atts|domains-att|specializations-att)$/;
/** Our sets of attributes hold it. The standard's leave it for each element to add. */
const GLOBAL = "global-atts";

const EMPTY: Model = { kind: "empty" };
const NOT_ALLOWED: Model = { kind: "notAllowed" };

export const isAttributeName = (name: string): boolean => ATTRIBUTE_NAMES.test(name);
const isStandard = (name: string): boolean => isAttributeName(name) || CONTENT_NAMES.test(name);
/** It lists the elements that a domain adds, each without any specialisations of its own. */
export const isExtensionName = (name: string): boolean => name.includes("-d-");

export const partsOf = (model: Model): readonly Model[] =>
  "parts" in model ? model.parts : "body" in model ? [model.body] : [];

export const leavesOf = (model: Model): Model[] =>
  partsOf(model).length > 0 ? partsOf(model).flatMap(leavesOf) : [model];

export class Module {
  /** What each of the standard's names stands for, other than elements. */
  readonly names = new Map<string, Model>();
  readonly elements: Element[] = [];
  /** What its domains add to each element. */
  readonly extensions = new Map<string, Model>();
  /** The roots, if it is a shell. */
  readonly start: Model | undefined;
  private readonly definitions = new Map<string, PatternNode>();

  /** `core` has the definitions that `own` may use without having them. */
  constructor(own: readonly GrammarDefinition[], core: readonly GrammarDefinition[], isShell: boolean) {
    for (const { name, combine, body } of [...core, ...own]) if (!combine) this.definitions.set(name, body);
    const added = new Map<string, Model[]>();
    for (const { name, combine, body } of own) {
      // What the shell joins is left to the team's own.
      const isJoined = name === "#start" || isStandard(name);
      if (combine && name !== "AnyElement" && (isShell || !isJoined))
        added.set(name, [...(added.get(name) ?? []), this.modelOf(body)]);
    }
    for (const { name, combine, body } of own) {
      if (combine) continue;
      if (body.kind === "element" && nameOf(body) === name) this.elements.push(this.elementOf(name, body));
      else if (isStandard(name)) {
        const parts = [this.modelOf(body), ...(added.get(name) ?? [])];
        const model = joined(isAttributeName(name) ? "group" : "choice", parts);
        if (model !== NOT_ALLOWED) this.names.set(name, model);
      }
    }
    for (const [name, parts] of added) {
      const model = joined("choice", parts);
      if (name === "#start") this.start = model;
      else if (!isStandard(name) && model !== NOT_ALLOWED) this.extensions.set(name, model);
    }
  }

  /** Whether text may stand wherever this does. */
  hasText(model: Model): boolean {
    const definition = model.kind === "name" && this.definitions.get(model.name);
    if (definition) return this.hasText(this.modelOf(definition));
    return model.kind === "text" || partsOf(model).some((part) => this.hasText(part));
  }

  private elementOf(name: string, node: PatternNode & { kind: "element" | "attribute" }): Element {
    const whole = this.modelOf(node.body);
    const parts = whole.kind === "group" ? whole.parts : [whole];
    const attributes = parts.filter(isAttribute);
    const isArchitecture = (part: Model): boolean =>
      leavesOf(part).some((leaf) => "name" in leaf && ARCHITECTURE.test(leaf.name));
    const global: Model =
      this.definitions.get(GLOBAL)?.kind === "empty" ? EMPTY : { kind: "name", name: GLOBAL };
    return {
      name,
      description: node.documentation,
      content: joined(
        "group",
        parts.filter((part) => !isAttribute(part)),
      ),
      attributes: joined(
        "group",
        attributes.filter((part) => !isArchitecture(part)),
      ),
      architecture: joined("group", [...attributes.filter(isArchitecture), global]),
    };
  }

  private modelOf(node: PatternNode): Model {
    switch (node.kind) {
      case "empty":
        return EMPTY;
      case "notAllowed":
        return NOT_ALLOWED;
      case "text":
        return { kind: "text" };
      case "choice":
      case "group":
        return joined(
          node.kind,
          node.parts.map((part) => this.modelOf(part)),
        );
      case "optional":
      case "zeroOrMore":
      case "oneOrMore": {
        const body = this.modelOf(node.body);
        if (body === NOT_ALLOWED) return node.kind === "oneOrMore" ? NOT_ALLOWED : EMPTY;
        return { kind: node.kind, body };
      }
      case "ref":
        return this.referenceTo(node.name);
      case "element":
        return { kind: "foreign", name: nameOf(node), namespace: namespaceOf(node) };
      case "attribute":
        return {
          kind: "attribute",
          name: nameOf(node),
          namespace: namespaceOf(node),
          type:
            node.body.kind === "text"
              ? undefined
              : node.body.kind === "data"
                ? node.body.type
                : this.valuesOf(node.body),
          defaultValue: node.defaultValue,
        };
      default:
        throw new Error(`A DTD has nothing like \`${node.kind}\`.`);
    }
  }

  private referenceTo(name: string): Model {
    if (name === GLOBAL) return EMPTY;
    if (name === "Anything") return { kind: "name", name: "any" };
    const definition = this.definitions.get(name);
    // A constraint may take the plain entry away, and leave its specialisations.
    if (definition?.kind === "notAllowed" && name !== "topicref") return NOT_ALLOWED;
    if (isStandard(name)) return { kind: "name", name };
    const isElement =
      !definition ||
      definition.kind === "notAllowed" ||
      (definition.kind === "element" && nameOf(definition) === name);
    return isElement ? { kind: "element", name } : this.modelOf(definition);
  }

  private valuesOf(node: PatternNode): string[] {
    if (node.kind === "ref") return this.valuesOf(this.definitions.get(node.name)!);
    if (node.kind === "choice") return node.parts.flatMap((part) => this.valuesOf(part));
    return node.kind === "value" ? [node.literal] : [];
  }
}

type Named = Extract<PatternNode, { names: unknown }>;

const nameOf = ({ names }: Named): string =>
  names.kind !== "name" ? "*" : names.prefix ? `${names.prefix}:${names.localName}` : names.localName;

const namespaceOf = ({ names }: Named): string => (names.kind === "name" ? names.namespace : "");

const isAttribute = (model: Model): boolean =>
  leavesOf(model).some(
    (leaf) => leaf.kind === "attribute" || (leaf.kind === "name" && isAttributeName(leaf.name)),
  );

/** Flat, and without the parts that add nothing. */
function joined(kind: "choice" | "group", all: readonly Model[]): Model {
  const neutral = kind === "choice" ? NOT_ALLOWED : EMPTY;
  const parts = all.flatMap((part) => (part.kind === kind ? partsOf(part) : part === neutral ? [] : [part]));
  if (parts.includes(NOT_ALLOWED)) return NOT_ALLOWED;
  return parts.length > 1 ? { kind, parts } : (parts[0] ?? neutral);
}
