import { cached } from "../../base/index.ts";
import type { NamespaceScope, StartTag } from "../../xml/index.ts";
import { PatternBuilder } from "../builder.ts";
import { findDatatype, type SimpleType, XSD_BUILT_INS } from "../datatypes/index.ts";
import { exactName, type ExpandedName, nameKey } from "../names.ts";
import type { ElementPattern, Pattern, SelectedContent } from "../pattern.ts";
import type { AttributeSet, AttributeUse, ElementDeclaration, Preset, TypeDefinition } from "./components.ts";
import { assess, hasXsiType, needsAssessing } from "./instance.ts";
import type { SchemaModel } from "./model.ts";
import { fail, isGlobal, oncePerNode, required, type SchemaNode, token } from "./schema-node.ts";
import { ANY_TYPE } from "./types.ts";
import { allowsNamespace, LAX_WILDCARD, readWildcard, type Wildcard, wildcardNames } from "./wildcard.ts";

/** These allow any text, and say so to the editor by becoming the `text` pattern. */
const FREE_TEXT = new Set(
  ["anySimpleType", "string", "normalizedString", "token"].map((name) => XSD_BUILT_INS.get(name)!.type),
);

/** Turns the components of a schema into patterns. */
export class PatternCompiler {
  readonly builder = new PatternBuilder();
  /** The declaration behind each element pattern. Those of wildcards have none. */
  readonly declarations = new Map<ElementPattern, ElementDeclaration>();

  private readonly elements = new Map<ElementDeclaration, ElementPattern>();
  private readonly wildcards = new Map<string, Pattern>();
  private readonly attributeSets = new Map<AttributeSet, Pattern>();
  /** Elements get their content from a queue, so that they can recur and the stack stays shallow. */
  private readonly unfinished: (() => void)[] = [];

  constructor(private readonly model: SchemaModel) {}

  /** Compiles every definition, used or not, so that any fault shows now. Returns the start pattern. */
  compile(): Pattern {
    const { elements, namedTypes, definitions } = this.model;
    const globals = elements.globals.map((declaration) => this.element(declaration));
    for (const type of namedTypes.values()) this.content(type, undefined);
    for (const group of definitions.all("group")) this.term(group);
    for (const finish of this.unfinished) finish();
    return this.builder.choice(globals.filter((pattern) => !this.declarations.get(pattern)!.abstract));
  }

  private element(declaration: ElementDeclaration): ElementPattern {
    const known = this.elements.get(declaration);
    if (known) return known;
    const { name, type, preset, node } = declaration;
    const pattern = this.builder.element(exactName(name.namespace, name.localName), {
      documentation: node.documentation ?? type.documentation,
      place: node.place,
      selectContent: (tag, scope) => this.select(tag, scope, declaration),
    });
    this.elements.set(declaration, pattern);
    this.declarations.set(pattern, declaration);
    this.unfinished.push(() => (pattern.content = this.content(type, preset)));
    for (const alternative of declaration.alternatives)
      this.unfinished.push(() => this.content(alternative.type, undefined));
    return pattern;
  }

  private select(
    tag: StartTag,
    scope: NamespaceScope,
    declaration?: ElementDeclaration,
  ): SelectedContent | undefined {
    if (!needsAssessing(tag, declaration)) return undefined;
    const { type, nil, errors } = assess(tag, scope, declaration, this.model.namedTypes);
    return {
      content: nil ? this.attributes(type.attributes) : this.content(type, declaration?.preset),
      errors,
    };
  }

  private content(type: TypeDefinition, preset: Preset | undefined): Pattern {
    return this.builder.group([this.attributes(type.attributes), this.children(type, preset)]);
  }

  /** An empty element stands for its default or fixed value. */
  private children(type: TypeDefinition, preset: Preset | undefined): Pattern {
    const { builder } = this;
    if (type.text) {
      const value = this.value(type.text, preset);
      return preset && !value.nullable && type.text.allows(preset.text, preset.scope)
        ? builder.optional(value)
        : value;
    }
    const model = builder.group(
      type.particles.map((node) =>
        node === "any" ? builder.zeroOrMore(this.wildcard(LAX_WILDCARD)) : this.particle(node),
      ),
    );
    if (!type.mixed) return model;
    return preset?.fixed
      ? builder.optional(builder.value(findDatatype("", "string"), preset.text))
      : builder.mixed(model);
  }

  private value(type: SimpleType, preset: Preset | undefined): Pattern {
    if (preset?.fixed) return this.builder.value(type, preset.text, preset.scope);
    return FREE_TEXT.has(type) ? this.builder.text : this.builder.data(type);
  }

  private particle(node: SchemaNode): Pattern {
    const min = occurrences(node, "minOccurs");
    const max = occurrences(node, "maxOccurs");
    if (min > max) fail(node, `minOccurs (${min}) cannot be greater than maxOccurs (${max}).`);
    if (max > 1 && (node.name === "all" || node.parent?.name === "all")) {
      fail(node, `An "all" and the elements in it may occur once at most.`);
    }
    return max === 0 ? this.builder.empty : this.builder.repeat(this.term(node), min, max);
  }

  /** What a particle matches once. */
  private readonly term = oncePerNode((node): Pattern => {
    const { builder, model } = this;
    const parts = (): Pattern[] => node.children.map((child) => this.particle(child));
    switch (node.name) {
      case "element":
        return builder.choice(model.elements.allowedBy(node).map((declaration) => this.element(declaration)));
      case "any":
        return this.wildcard(readWildcard(node));
      case "choice":
        return builder.choice(parts());
      case "all":
        return builder.interleave(parts());
      case "sequence":
        return builder.group(parts());
      default:
        if (isGlobal(node)) return builder.group(parts());
        return this.term(model.definitions.resolve("group", node, required(node, "ref")));
    }
  });

  /** The declared elements that a wildcard allows, and one pattern for all other names. */
  private wildcard(wildcard: Wildcard): Pattern {
    const key = JSON.stringify(wildcard);
    const known = this.wildcards.get(key);
    if (known) return known;
    const { builder } = this;
    const { process } = wildcard;
    const declared = checkedBy(wildcard, this.model.elements.globals);
    const names = wildcardNames(
      wildcard,
      declared.map(({ name }) => name),
    );
    const other = builder.element(
      names,
      process === "skip"
        ? {}
        : {
            selectContent: (tag, scope) =>
              process === "strict" && !hasXsiType(tag) ? this.undeclared(tag) : this.select(tag, scope),
          },
    );
    if (process === "lax") this.unfinished.push(() => (other.content = this.content(ANY_TYPE, undefined)));
    if (process === "skip") this.unfinished.push(() => (other.content = this.anything()));
    const concrete = declared.filter(({ abstract }) => !abstract);
    const pattern = builder.choice([...concrete.map((declaration) => this.element(declaration)), other]);
    this.wildcards.set(key, pattern);
    return pattern;
  }

  private undeclared(tag: StartTag): SelectedContent {
    const error = `\`${tag.name}\` is not declared in the schema. Only declared elements are allowed here.`;
    return { content: this.content(ANY_TYPE, undefined), errors: [error] };
  }

  private anything(): Pattern {
    const { builder } = this;
    const skip: Wildcard = { ...LAX_WILDCARD, process: "skip" };
    return builder.group([
      this.otherAttributes(skip, new Map()),
      builder.mixed(builder.zeroOrMore(this.wildcard(skip))),
    ]);
  }

  private attributes(set: AttributeSet): Pattern {
    return cached(this.attributeSets, set, () => {
      const parts = [...set.uses.values()].map((use) => this.attribute(use));
      if (set.wildcard) parts.push(this.otherAttributes(set.wildcard, set.uses));
      return this.builder.group(parts);
    });
  }

  private attribute({ name, type, use, preset, documentation, node }: AttributeUse): Pattern {
    const prefix = Object.keys(node.scope).find((key) => key !== "" && node.scope[key] === name.namespace);
    const pattern = this.builder.attribute(
      exactName(name.namespace, name.localName, prefix),
      this.value(type, preset),
      {
        defaultValue: use === "required" ? undefined : preset?.text,
        documentation,
      },
    );
    return use === "required" ? pattern : this.builder.optional(pattern);
  }

  /** A wildcard checks a global attribute's value, but does not supply its default. */
  private otherAttributes(wildcard: Wildcard, uses: AttributeSet["uses"]): Pattern {
    const { builder } = this;
    const declared = checkedBy(wildcard, [...this.model.attributes.values()]).filter(
      ({ name }) => !uses.has(nameKey(name)),
    );
    const options = declared.map(({ name, type, preset, documentation }) =>
      builder.attribute(exactName(name.namespace, name.localName), this.value(type, preset), {
        documentation,
      }),
    );
    if (wildcard.process !== "strict") {
      const taken = [...uses.values(), ...declared].map(({ name }) => name);
      options.push(builder.attribute(wildcardNames(wildcard, taken), builder.text));
    }
    return builder.zeroOrMore(builder.choice(options));
  }
}

/** The global declarations that apply to what a wildcard lets in. */
function checkedBy<T extends { readonly name: ExpandedName }>(
  wildcard: Wildcard,
  globals: readonly T[],
): T[] {
  return wildcard.process === "skip"
    ? []
    : globals.filter(({ name }) => allowsNamespace(wildcard, name.namespace));
}

function occurrences(node: SchemaNode, attribute: "minOccurs" | "maxOccurs"): number {
  const text = token(node, attribute) ?? "1";
  if (text === "unbounded" && attribute === "maxOccurs") return Infinity;
  return /^\+?\d+$/.test(text) ? Number(text) : fail(node, `${attribute} cannot be "${text}".`);
}
