import { addTo } from "../../base/index.ts";
import { readAssertion } from "./assertions.ts";
import { derivationSteps, type ElementDeclaration, readPreset } from "./components.ts";
import type { Definitions } from "./definitions.ts";
import {
  barredMethods,
  childrenNamed,
  definedName,
  fail,
  flag,
  oncePerNode,
  type SchemaNode,
} from "./schema-node.ts";
import { ANY_TYPE, ERROR_TYPE, type TypeReader } from "./types.ts";

/** Reads element declarations, and works out which may stand in for which. */
export class ElementReader {
  readonly globals: readonly ElementDeclaration[];
  private readonly substitutes = new Map<ElementDeclaration, ElementDeclaration[]>();

  constructor(
    private readonly definitions: Definitions,
    private readonly types: TypeReader,
  ) {
    this.globals = definitions.all("element").map(this.declaration);
    for (const element of this.globals) {
      for (let head = element.head; head; head = head.head) {
        if (mayReplace(element, head)) addTo(this.substitutes, head, element);
      }
    }
  }

  /** The declarations that an `element` in a content model allows. */
  allowedBy(node: SchemaNode): ElementDeclaration[] {
    const ref = node.attributes.get("ref");
    const element = this.declaration(
      ref === undefined ? node : this.definitions.resolve("element", node, ref),
    );
    return [element, ...(this.substitutes.get(element) ?? [])].filter(({ abstract }) => !abstract);
  }

  private readonly declaration = oncePerNode((node): ElementDeclaration => {
    const name = definedName(node);
    const group = node.attributes.get("substitutionGroup");
    const head =
      group === undefined ? undefined : this.declaration(this.definitions.resolve("element", node, group));
    const type = this.types.given(node, "type") ?? head?.type ?? ANY_TYPE;
    if (head) {
      const final = barredMethods(head.node, "final");
      const steps = derivationSteps(type, head.type);
      if (!steps || steps.some(({ derivation }) => final.includes(derivation))) {
        const reason = steps ? "which is final" : "since its type does not derive from that element's";
        fail(
          node,
          `"${name.localName}" cannot join the substitution group of "${head.name.localName}", ${reason}.`,
        );
      }
    }
    const preset = readPreset(node, type.text);
    if (preset && !type.text && !type.mixed) {
      fail(node, `"${name.localName}" holds no text, so it cannot have a default or fixed value.`);
    }
    const block = barredMethods(node, "block");
    const alternatives = childrenNamed(node, "alternative").map((each) => {
      const other = this.types.given(each, "type") ?? fail(each, "An alternative needs a type.");
      if (other !== ERROR_TYPE && !derivationSteps(other, type))
        fail(each, `This alternative's type does not derive from that of "${name.localName}".`);
      return { test: each.attributes.has("test") ? readAssertion(each) : undefined, type: other };
    });
    return {
      name,
      type,
      alternatives,
      head,
      abstract: flag(node, "abstract"),
      nillable: flag(node, "nillable"),
      block,
      preset,
      node,
    };
  });
}

function mayReplace(element: ElementDeclaration, head: ElementDeclaration): boolean {
  const steps = derivationSteps(element.type, head.type);
  if (!steps || head.block.includes("substitution")) return false;
  const blocked = [...head.block, ...head.type.block, ...steps.slice(1).flatMap(({ block }) => block)];
  return !steps.some(({ derivation }) => blocked.includes(derivation));
}
