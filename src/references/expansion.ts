import {
  escapeAttribute,
  escapeText,
  LIMITS,
  type Place,
  type Problem,
  withoutIllegalCharacters,
  XMLNS_NAMESPACE,
} from "../xml/index.ts";
import { pauseIfDue } from "./pause.ts";
import { isSourceElement, type SourceElement, type SourceNode } from "./source.ts";
import type { Steps } from "./steps.ts";
import type { Context, Fault, Step, Substitute } from "./vocabulary.ts";

export interface ReferenceProblem extends Problem, Place {}

export interface Link {
  /** A file of the project, without a fragment; or an outside address as written. */
  readonly url: string;
  readonly isExternal?: boolean;
  /** The target, where it is XML. */
  readonly element?: SourceElement;
  /** The key scope in which the target is meant. */
  readonly scope: string;
}

/** What a reference comes to. */
export interface Resolution {
  /** Stands in the place of the element, with its own references expanded. */
  readonly content?: readonly ExpandedNode[];
  /** Where `content` is written. */
  readonly source?: Place;
  /** What the element reads as if it is empty: a key's text, or the title of a link's target. */
  readonly text?: string;
  readonly link?: Link;
  readonly image?: Step["image"];
  /** The ids that it names, if the publication is a whole that answers for them. */
  readonly ids?: readonly string[];
  /** Its own, then those inside `content`. The own problems of an open document's element have line 0. */
  readonly problems: readonly ReferenceProblem[];
}

export type ExpandedNode = ExpandedElement | string;

export interface ExpandedElement extends Pick<Resolution, "link" | "image"> {
  /** Gives the name, the default attributes and the place. */
  readonly source: SourceElement;
  /** Those written, with what a content reference sets. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly ExpandedNode[];
}

export interface ExpansionRules {
  /** Elements to leave out. */
  readonly omits: (element: SourceElement) => boolean;
  readonly isAside: (element: SourceElement) => boolean;
  readonly substitutes?: ReadonlyMap<SourceElement, readonly Substitute[]>;
}

export function problemOf({ element, message }: Fault): ReferenceProblem {
  return { ...element.place, severity: "error", source: "reference", message };
}

/** Content that refers twice to content that refers twice, and so on, must not exhaust the memory. */
const REFERENCE_LIMIT = 100_000;
const TOO_LARGE = `Referenced content grows past the limit of ${REFERENCE_LIMIT} references or ${LIMITS.entityExpansion / 2 ** 20} MB.`;

/** One run of replacing references by what they refer to. */
export class Expansion {
  readonly problems: ReferenceProblem[] = [];
  private readonly faulty = new Set<SourceElement>();

  constructor(
    private readonly steps: Steps,
    private readonly rules: ExpansionRules,
    private readonly spent = { references: 0, characters: 0 },
    private readonly isTitle = false,
  ) {}

  async resolve(element: SourceElement, context: Context): Promise<Omit<Resolution, "problems">> {
    if (this.isSpent) return {};
    if (context.via.length > 0) this.spent.references++;
    const step = await this.steps.follow(element, context);
    this.problems.push(...(step.faults ?? []).map(problemOf));
    for (const fault of step.faults ?? []) this.faulty.add(fault.element);
    const scope = step.scope ?? context.scope;
    if (!step.content) {
      // A title may link to the very thing that it is the title of.
      const text = context.via.includes(element)
        ? undefined
        : await this.title(step, scope, [...context.via, element]);
      return { text, link: step.link && { ...step.link, scope }, image: step.image };
    }
    const host = context.via[0] ?? element;
    for (const target of step.content.filter(isSourceElement))
      if (this.isTitle || target.file === host.file) this.steps.files.noteShown(target);
    const content = await this.nodes(step.content, { scope: context.scope, via: [...context.via, element] });
    if (this.isSpent) {
      if (context.via.length === 0) this.problems.push(problemOf({ element, message: TOO_LARGE }));
      return {};
    }
    if (this.faulty.has(element)) return {};
    const textPlace = step.textUrl === undefined ? undefined : { url: step.textUrl, line: 1, column: 1 };
    const source = step.content.find(isSourceElement)?.place ?? textPlace;
    return { content: withAttributes(content, step.attributes), source };
  }

  /** The step's label as plain text. The problems inside it are not those of the reference. */
  async title(
    { label }: Step,
    scope: string,
    via: readonly SourceElement[] = [],
  ): Promise<string | undefined> {
    if (!label) return undefined;
    for (const holder of label.filter(isSourceElement)) this.steps.files.noteShown(holder);
    const nodes = await new Expansion(this.steps, this.rules, this.spent, true).nodes(label, { scope, via });
    return (
      textOf(nodes)
        .replace(/[ \t\n]+/g, " ")
        .trim() || undefined
    );
  }

  async nodes(sources: readonly SourceNode[], context: Context): Promise<ExpandedNode[]> {
    const { omits, isAside, substitutes } = this.rules;
    if (sources.length > 1) await pauseIfDue();
    const expanded: (ExpandedNode | readonly ExpandedNode[])[] = [];
    for (const source of sources) {
      if (context.via.length > 0)
        this.spent.characters += (isSourceElement(source) ? source.tag.raw : source).length;
      if (!isSourceElement(source)) expanded.push(source);
      else if (!(this.isTitle && isAside(source))) {
        for (const { element, attributes } of substitutes?.get(source) ?? [{ element: source }]) {
          if (!omits(element))
            expanded.push(withAttributes(await this.element(element, context), attributes));
        }
      }
    }
    return expanded.flat();
  }

  private async element(source: SourceElement, context: Context): Promise<readonly ExpandedNode[]> {
    const { content, text, link, image } = this.steps.refers(source)
      ? await this.resolve(source, context)
      : NOTHING;
    if (content) return content;
    const isEmpty = source.children.every((child) => !isSourceElement(child) && child.trim() === "");
    const children = isEmpty && text && !image ? [text] : await this.nodes(source.children, context);
    return [{ source, attributes: attributesOf(source), children, link, image }];
  }

  private get isSpent(): boolean {
    return this.spent.references > REFERENCE_LIMIT || this.spent.characters > LIMITS.entityExpansion;
  }
}

const NOTHING: Resolution = { problems: [] };

/** Nodes as they are written, with no reference in them followed. */
export function unexpanded(
  nodes: readonly SourceNode[],
  changes?: Step["attributes"],
): readonly ExpandedNode[] {
  const copy = (source: SourceNode): ExpandedNode =>
    isSourceElement(source)
      ? { source, attributes: attributesOf(source), children: source.children.map(copy) }
      : source;
  return withAttributes(nodes.map(copy), changes);
}

const attributesOf = ({ tag }: SourceElement): Map<string, string> =>
  new Map(tag.attributes.map(({ name, value }) => [name, value]));

function withAttributes(
  nodes: readonly ExpandedNode[],
  changes: Step["attributes"],
): readonly ExpandedNode[] {
  const [first] = nodes;
  if (!changes || typeof first !== "object") return nodes;
  const attributes = new Map(first.attributes);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) attributes.delete(name);
    else attributes.set(name, value);
  }
  return nodes.with(0, { ...first, attributes });
}

export function textOf(nodes: readonly ExpandedNode[]): string {
  return nodes.map((node) => (typeof node === "string" ? node : textOf(node.children))).join("");
}

/** Balanced XML that declares the namespaces it uses. `outer` are the bindings where it will stand. */
export function expandedXml(
  nodes: readonly ExpandedNode[],
  outer: Readonly<Record<string, string | undefined>> = {},
): string {
  const write = (node: ExpandedNode): string => {
    if (typeof node === "string") return escapeText(withoutIllegalCharacters(node));
    const { tag } = node.source;
    const scope = { ...outer };
    const attributes = new Map(node.attributes);
    for (const { prefix, namespace } of [tag, ...tag.attributes.filter(({ prefix }) => prefix !== "")]) {
      if (prefix === "xml" || namespace === XMLNS_NAMESPACE || (scope[prefix] ?? "") === namespace) continue;
      attributes.set(prefix ? `xmlns:${prefix}` : "xmlns", namespace);
    }
    let start = tag.name;
    for (const [name, value] of attributes) {
      if (/^xmlns(:|$)/.test(name)) scope[name.slice("xmlns:".length)] = value;
      start += ` ${name}="${escapeAttribute(value)}"`;
    }
    return node.children.length > 0
      ? `<${start}>${expandedXml(node.children, scope)}</${tag.name}>`
      : `<${start}/>`;
  };
  return nodes.map(write).join("");
}
