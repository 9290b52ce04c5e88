import { cached } from "../base/index.ts";
import {
  type AttributeDeclaration,
  type AttributeType,
  type ContentModel,
  type Dtd,
  isNCName,
  isNmtoken,
  type Particle,
} from "../xml/index.ts";
import { NO_NAMESPACES, PatternBuilder } from "./builder.ts";
import { type Datatype, findDatatype, XSD_DATATYPES } from "./datatypes/index.ts";
import { type CompiledSchema, Grammar } from "./grammar.ts";
import { exactName, type NameClass } from "./names.ts";
import type { ElementPattern, Pattern } from "./pattern.ts";

/** Documents that share an external subset share its patterns, and for each root, its states. */
const cache = new WeakMap<
  Dtd["elements"],
  { compiler: DtdCompiler; byRoot: Map<string | undefined, Grammar> }
>();

/**
 * The root is the one that the DOCTYPE names; without a DOCTYPE, any declared element. Faults of the
 * declarations themselves, and of `standalone`, are already in `dtd.validityProblems`.
 */
export function grammarFromDtd(dtd: Dtd): Grammar {
  let entry = cache.get(dtd.elements);
  if (!entry?.compiler.serves(dtd))
    cache.set(dtd.elements, (entry = { compiler: new DtdCompiler(dtd), byRoot: new Map() }));
  const root = dtd.doctype?.name;
  return cached(entry.byRoot, root, () => new Grammar(entry.compiler.schema(root)));
}

/** The modules that we serve give MathML and SVG the content `(tagwright:unchecked)`, for want of wildcards in a DTD. */
function isUnchecked(content: ContentModel): boolean {
  const only =
    content.kind === "children" && content.particle.kind !== "name" ? content.particle.items[0] : undefined;
  return only?.kind === "name" && only.name === "tagwright:unchecked";
}

class DtdCompiler {
  private readonly builder = new PatternBuilder();
  private readonly elements = new Map<string, ElementPattern>();
  private readonly declared: ElementPattern[];
  private readonly namespaces: Record<string, string> = Object.create(null);

  constructor(private readonly dtd: Dtd) {
    const { builder } = this;
    this.declared = [...dtd.elements.keys()].map((name) => this.element(name));
    const compiler = new DeclarationCompiler(builder, dtd, {
      attributeName: (name) => exactName("", name),
      element: (name) => this.element(name),
      anyElement: () => this.declared,
    });
    for (const { name, content } of dtd.elements.values()) {
      const declarations = [...(dtd.attributes.get(name)?.values() ?? [])];
      for (const { name, defaultValue } of declarations) {
        if (name.startsWith("xmlns:") && defaultValue)
          this.namespaces[name.slice("xmlns:".length)] ??= defaultValue;
      }
      const attributes = declarations.map((each) => compiler.attribute(each));
      this.element(name).content = isUnchecked(content)
        ? this.uncheckedContent(declarations, compiler)
        : builder.group([builder.group(attributes), compiler.content(content)]);
    }
  }

  /** Any other attributes, and any content. An element that the DTD declares is still held to its declaration. */
  private uncheckedContent(own: readonly AttributeDeclaration[], compiler: DeclarationCompiler): Pattern {
    const { builder, declared } = this;
    const allBut = (members: NameClass[]): NameClass => ({
      kind: "anyName",
      except: { kind: "choice", members },
    });
    const other = builder.element(allBut(declared.map(({ names }) => names)), {});
    const children = builder.zeroOrMore(builder.choice([builder.text, other, ...declared]));
    const attributes = (names: NameClass): Pattern =>
      builder.zeroOrMore(builder.attribute(names, builder.text, {}));
    other.content = builder.group([attributes({ kind: "anyName" }), children]);
    return builder.group([
      ...own.map((each) => compiler.attribute(each)),
      attributes(allBut(own.map(({ name }) => exactName("", name)))),
      children,
    ]);
  }

  serves({ attributes, entities }: Dtd): boolean {
    return attributes === this.dtd.attributes && entities === this.dtd.entities;
  }

  schema(root: string | undefined): CompiledSchema {
    const { builder, declared, namespaces } = this;
    const start = root === undefined ? builder.choice(declared) : this.element(root);
    return {
      language: "dtd",
      url: declared[0]?.place?.url ?? "",
      builder,
      start,
      otherElements: declared,
      namespaces,
    };
  }

  /** One that is never declared keeps the content `notAllowed`. */
  private element(name: string): ElementPattern {
    let element = this.elements.get(name);
    if (!element) {
      const declaration = this.dtd.elements.get(name);
      const notes = { place: declaration, strictlyEmpty: declaration?.content.kind === "empty" };
      this.elements.set(name, (element = this.builder.element(exactName("", name), notes)));
    }
    return element;
  }
}

/** What the names in declarations stand for. */
export interface DeclaredNames {
  attributeName(name: string): NameClass;
  element(name: string): Pattern;
  anyElement(): readonly Pattern[];
}

/** Makes the patterns for a DTD's content models and attributes. */
export class DeclarationCompiler {
  private readonly datatypes = new Map<string, Datatype>();

  constructor(
    private readonly builder: PatternBuilder,
    private readonly dtd: Dtd,
    private readonly names: DeclaredNames,
  ) {}

  content(model: ContentModel): Pattern {
    const { builder } = this;
    if (model.kind === "empty") return builder.empty;
    if (model.kind === "children") return this.particle(model.particle);
    const children =
      model.kind === "any" ? this.names.anyElement() : model.names.map((name) => this.names.element(name));
    return children.length === 0
      ? builder.text
      : builder.zeroOrMore(builder.choice([builder.text, ...children]));
  }

  private particle(particle: Particle): Pattern {
    const { builder } = this;
    const { occurrence } = particle;
    const once =
      particle.kind === "name"
        ? this.names.element(particle.name)
        : builder[particle.kind === "choice" ? "choice" : "group"](
            particle.items.map((item) => this.particle(item)),
          );
    const min = occurrence === "" || occurrence === "+" ? 1 : 0;
    return builder.repeat(once, min, occurrence === "*" || occurrence === "+" ? Infinity : 1);
  }

  attribute(declaration: AttributeDeclaration): Pattern {
    const { name, type, presence, defaultValue } = declaration;
    const attribute = this.builder.attribute(this.names.attributeName(name), this.value(declaration), {
      defaultValue,
    });
    // A default that names no unparsed entity is an error only where an element relies on it.
    const isBadDefault =
      type.startsWith("ENTIT") &&
      defaultValue !== undefined &&
      !this.datatype(type).allows(defaultValue, NO_NAMESPACES);
    return presence === "required" || isBadDefault ? attribute : this.builder.optional(attribute);
  }

  private value({ type, enumeration, presence, defaultValue = "" }: AttributeDeclaration): Pattern {
    const { builder } = this;
    if (presence === "fixed") return builder.value(this.datatype(type), defaultValue);
    if (enumeration)
      return builder.choice(enumeration.map((value) => builder.value(this.datatype(type), value)));
    return type === "CDATA" ? builder.text : builder.data(this.datatype(type));
  }

  private datatype(type: AttributeType): Datatype {
    return cached(this.datatypes, type, () => this.createDatatype(type));
  }

  private createDatatype(type: AttributeType): Datatype {
    const isUnparsedEntity = (name: string): boolean => this.dtd.entities.get(name)?.notation !== undefined;
    switch (type) {
      case "CDATA":
        return findDatatype("", "string");
      case "ENUMERATION":
      case "NOTATION":
        return findDatatype("", "token");
      case "NMTOKEN":
      case "NMTOKENS":
        return tokenizedType(type, isNmtoken);
      case "ENTITY":
      case "ENTITIES":
        return tokenizedType(type, isUnparsedEntity, " that the DTD declares with NDATA");
      default:
        return tokenizedType(type, isNCName);
    }
  }
}

/** As in XML Schema, except that only a space separates: a tab written as a reference does not. */
function tokenizedType(name: string, isToken: (token: string) => boolean, qualifier = ""): Datatype {
  const { key, description, idType } = findDatatype(XSD_DATATYPES, name);
  const isList = name.endsWith("S");
  const valueKey = (text: string): string | undefined => {
    const tokens = text.split(" ").filter((token) => token !== "");
    const isRightCount = isList ? tokens.length > 0 : tokens.length === 1;
    return isRightCount && tokens.every(isToken) ? tokens.join(" ") : undefined;
  };
  const allows = (text: string): boolean => valueKey(text) !== undefined;
  return {
    key,
    description: description + qualifier,
    idType,
    values: undefined,
    needsScope: false,
    allows,
    valueKey,
  };
}
