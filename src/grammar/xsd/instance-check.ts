import { isBlank, type NamespaceScope, type StartTag } from "../../xml/index.ts";
import type { DocumentChecker, GrammarProblem } from "../grammar.ts";
import type { ElementPattern } from "../pattern.ts";
import { testedAttributes, typedValue } from "./assertions.ts";
import type { ElementDeclaration } from "./components.ts";
import { IdentityCheck, type TypedElement } from "./identity-check.ts";
import type { IdentityConstraint } from "./identity.ts";
import { assess, needsAssessing } from "./instance.ts";
import type { SchemaModel } from "./model.ts";
import type { SchemaNode } from "./schema-node.ts";
import { ANY_TYPE } from "./types.ts";
import type { TestedElement } from "./xpath.ts";

export interface InstanceRules {
  readonly model: SchemaModel;
  readonly declarations: ReadonlyMap<ElementPattern, ElementDeclaration>;
  readonly constraints: ReadonlyMap<SchemaNode, readonly IdentityConstraint[]>;
}

interface OpenElement extends TypedElement {
  /** Absent once the element has a child. */
  text: string | undefined;
  /** What it holds so far, if an assertion on it or around it will want to see that. */
  readonly children: (TestedElement | string)[] | undefined;
}

/** The rules of XML Schema that no pattern states: identity constraints, assertions, and where whitespace is content. */
export class InstanceCheck implements DocumentChecker {
  private readonly open: OpenElement[] = [];
  private readonly identity: IdentityCheck | undefined;
  private readonly report: (message: string, at: number) => void;

  constructor(
    private readonly rules: InstanceRules,
    report: (problem: GrammarProblem) => void,
  ) {
    this.report = (message, at) =>
      report({ at, severity: "error", source: "grammar", code: "schema-constraint", message });
    if (rules.constraints.size > 0) this.identity = new IdentityCheck(rules.model.attributes, this.report);
  }

  startElement(
    tag: StartTag,
    scope: NamespaceScope,
    at: number,
    definition: ElementPattern | undefined,
  ): void {
    const { model, declarations, constraints } = this.rules;
    const declaration = definition && declarations.get(definition);
    const assessed =
      definition?.selectContent && needsAssessing(tag, declaration)
        ? assess(tag, scope, declaration, model.namedTypes)
        : undefined;
    const type = assessed?.type ?? declaration?.type ?? ANY_TYPE;
    const parent = this.open.at(-1);
    const element = {
      tag,
      scope,
      at,
      type,
      nil: assessed?.nil ?? false,
      preset: declaration?.preset,
      text: "",
      children: parent?.children || type.assertions.length > 0 ? [] : undefined,
    };
    if (parent) parent.text = undefined;
    this.open.push(element);
    this.identity?.start(element, (declaration && constraints.get(declaration.node)) ?? []);
  }

  text(value: string): void {
    const element = this.open.at(-1);
    if (element?.text !== undefined) element.text += value;
    // Among elements, whitespace is layout.
    if (element?.children && (element.type.mixed || element.type.text || !isBlank(value)))
      element.children.push(value);
  }

  endElement(): void {
    const element = this.open.pop()!;
    const { tag, text, at } = element;
    if (text && isBlank(text) && !allowsBlank(element, text)) {
      this.report(`\`${tag.name}\` cannot hold only spaces or line breaks. Leave it empty.`, at);
    }
    this.identity?.end(text);
    if (element.children) this.checkAssertions(element);
  }

  private checkAssertions({ tag, scope, at, type, nil, preset, text, children }: OpenElement): void {
    const value = type.text && !nil ? typedValue(type.text, text || (preset?.text ?? ""), scope) : undefined;
    const tested = {
      tag,
      scope,
      value,
      children: children!,
      attributes: testedAttributes(tag, scope, type.attributes.uses),
    };
    this.open.at(-1)?.children?.push(tested);
    for (const { source, holds, documentation } of type.assertions) {
      const verdict = holds(tested, value ?? [], scope);
      if (verdict === true) continue;
      const fault = documentation ?? `\`${source}\` must be true.`;
      this.report(`\`${tag.name}\` breaks a rule of the schema: ${fault}${verdict ? ` ${verdict}` : ""}`, at);
    }
  }
}

/** The matcher takes whitespace for layout wherever an element may be empty. XML Schema is stricter. */
function allowsBlank({ type, nil, preset, scope }: TypedElement, blank: string): boolean {
  if (nil) return false;
  if (!type.text) return preset?.fixed ? blank === preset.text : type.mixed || type.particles.length > 0;
  if (!preset) return true;
  const key = type.text.valueKey(blank, scope);
  return preset.fixed ? key === type.text.valueKey(preset.text, preset.scope) : key !== undefined;
}
