import type { Composed, ReferenceProblem } from "../assembly/index.ts";
import type { PublishedElement } from "../framework/index.ts";
import { XPathError, XPathTree } from "../query/index.ts";
import type { Cascade, ComputedStyle, NodeFacts, Subject } from "../style/index.ts";
import { type Attribute, attributeValue, type Place, type StartTag } from "../xml/index.ts";
import { REVIEW_NAMESPACE } from "./review-marks.ts";

const plainName = (name: string): Omit<Attribute, "value"> => ({
  name,
  prefix: "",
  localName: name,
  namespace: "",
});

/** With the defaults written out, since the parts of one publication may have different grammars. */
function newTag({ source, name, attributes }: Composed): StartTag {
  const defaults =
    source?.file.type.attributeDefaults(source.tag).filter((each) => !attributes.has(each.name)) ?? [];
  const written = [...attributes].map(([key, value]) => ({
    ...(source?.tag.attributes.find((each) => each.name === key) ?? plainName(key)),
    value,
  }));
  return { ...(source?.tag ?? plainName(name ?? "")), attributes: [...written, ...defaults], raw: "" };
}

const isText = (node: Composed | string): node is string => typeof node === "string";

const sharedTags = new WeakMap<StartTag, StartTag>();

/** Parts whose tags are as they were written share one, and so do the cascade's caches. */
function tagOf(composed: Composed): StartTag {
  const { source, attributes } = composed;
  const isAsWritten =
    source?.tag.attributes.length === attributes.size &&
    source.tag.attributes.every(({ name, value }) => attributes.get(name) === value);
  if (!isAsWritten) return newTag(composed);
  if (!sharedTags.has(source.tag)) sharedTags.set(source.tag, newTag(composed));
  return sharedTags.get(source.tag)!;
}

/** What the parts of one publication share. */
interface Tree {
  readonly cascade: Cascade;
  readonly omissions: ReferenceProblem[];
}

/**
 * An element of the assembled publication, which selectors can be matched against. A book may have a million,
 * so a part stores only what it cannot quickly work out.
 */
export class Part implements Subject, PublishedElement {
  readonly tag: StartTag;
  readonly children: readonly (Part | string)[];
  private knownStyle: ComputedStyle | undefined;

  private constructor(
    readonly composed: Composed,
    readonly parent: Part | undefined,
    private readonly tree: Tree,
    readonly index = 0,
  ) {
    const { source, children } = composed;
    this.tag = tagOf(composed);
    for (const gap of source?.gaps ?? []) tree.omissions.push(gap);
    this.children = children.every(isText)
      ? children
      : children.map((child, place) => (isText(child) ? child : new Part(child, this, tree, place)));
  }

  /** Gives the root element, under a document node. */
  static treeOf(root: Composed, cascade: Cascade): Part {
    const document = { attributes: new Map(), children: [root] };
    return new Part(document, undefined, { cascade, omissions: [] }).firstChild!;
  }

  get cascade(): Cascade {
    return this.tree.cascade;
  }

  /** Those of the whole tree. */
  get omissions(): ReferenceProblem[] {
    return this.tree.omissions;
  }

  get hasText(): boolean {
    return this.children.some((child) => typeof child === "string" && /[^ \t\r\n]/.test(child));
  }

  get firstChild(): Part | undefined {
    return this.elementFrom(0, 1);
  }

  get lastChild(): Part | undefined {
    return this.elementFrom(this.children.length - 1, -1);
  }

  get previousSibling(): Part | undefined {
    return this.parent?.elementFrom(this.index - 1, -1);
  }

  get nextSibling(): Part | undefined {
    return this.parent?.elementFrom(this.index + 1, 1);
  }

  /** The first child from `start` on that selectors see, going one way or the other. */
  private elementFrom(start: number, way: 1 | -1): Part | undefined {
    const { children } = this;
    for (let index = start; index >= 0 && index < children.length; index += way) {
      const child = children[index]!;
      if (typeof child !== "string" && !child.isReviewMark) return child;
    }
    return undefined;
  }

  get kind(): "document" | "element" {
    return this.parent ? "element" : "document";
  }

  get identity(): object {
    return this;
  }

  get lineage(): object {
    return this;
  }

  get childCount(): number {
    return this.children.length;
  }

  get isReviewMark(): boolean {
    return this.tag.namespace === REVIEW_NAMESPACE;
  }

  get style(): ComputedStyle {
    return (this.knownStyle ??= this.cascade.styleOf(this, this.parent?.style));
  }

  get role(): string | undefined {
    return this.setting("role");
  }

  /** The value of the print stylesheet's `-tw-NAME`. */
  setting(name: string): string | undefined {
    return this.cascade.valueOf(this.style, `-tw-${name}`, this);
  }

  /** Says that this part, or something of it, is not in the output. It is listed where the part is written. */
  omit(message: string, severity: "error" | "warning" = "error"): void {
    this.omissions.push({
      ...this.place,
      severity,
      source: "reference",
      code: "not-published",
      message,
    });
  }

  /** A part that no file holds stands where the nearest written one does. */
  private get place(): Place {
    return this.composed.source?.place ?? this.parent?.place ?? { url: "", line: 1, column: 1 };
  }

  attribute(name: string): string | undefined {
    return attributeValue(this.tag, name);
  }

  *childElements(): Generator<this> {
    for (let child = this.firstChild; child; child = child.nextSibling) yield child as this;
  }

  text(skips: (child: this) => boolean = () => false): string {
    const raw = (part: Part): string =>
      part.children
        .map((child) => (typeof child === "string" ? child : skips(child as this) ? "" : raw(child)))
        .join("");
    return raw(this)
      .replace(/[ \t\r\n]+/g, " ")
      .trim();
  }

  /** As it reads in the contents or a running head. */
  get plainText(): string {
    return this.text((child) => child.style.display === "none" || child.role === "footnote");
  }
}

/** One by reference has no mark where it is written. It is published only if something links to it. */
export const isFootnote = ({ role }: Part): boolean =>
  role === "footnote" || role === "footnote-by-reference";

/** Answers what a stylesheet's functions ask about a part, as the editor answers for the part's own file. */

const trees = new WeakMap<Part, XPathTree<Part>>();

const startsFile = ({ parent, composed: { source } }: Part): boolean =>
  parent?.kind !== "element" || (!!source && !source.parent);

const lineageOf = (part: Part): Part[] => (startsFile(part) ? [part] : [...lineageOf(part.parent!), part]);

const contentOf = ({ children }: Part): (Part | string)[] =>
  children.filter((child) => typeof child === "string" || !child.isReviewMark);

function xpath(part: Part, expression: string): string {
  const lineage = lineageOf(part);
  const root = lineage[0]!;
  if (!trees.has(root)) trees.set(root, new XPathTree(root, contentOf, root.composed.source?.base));
  const namespaceOf = (prefix: string): string | undefined =>
    prefix ? lineage.map((each) => each.attribute(`xmlns:${prefix}`)).findLast(Boolean) : root.tag.namespace;
  try {
    return trees.get(root)!.strings(expression, lineage, namespaceOf).join(" ");
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    part.omit(`The stylesheet's XPath \`${expression}\` gave no text: ${(error.cause as Error).message}.`);
    return "";
  }
}

export function factsOfPart(subject: Subject): NodeFacts {
  const part = subject as Part;
  const { source } = part.composed;
  return {
    baseUrl: source?.base ?? "",
    doctype: "",
    xpath: (expression) => xpath(part, expression),
    // A link with no words of its own has been given its target's already.
    linkText: () => "",
    unparsedEntityUri(name) {
      const { systemId, url } = source?.file.type.dtd.entities.get(name) ?? {};
      return (systemId && URL.parse(systemId, url)?.href) ?? "";
    },
    failed: (message) => (part.omit(message), ""),
  };
}
