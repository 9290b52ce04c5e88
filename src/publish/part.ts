import type { Composed, ReferenceProblem } from "../assembly/index.ts";
import type { PublishedElement } from "../framework/index.ts";
import { XPathError, XPathTree } from "../query/index.ts";
import type { Cascade, ComputedStyle, Generated, NodeFacts, Subject } from "../style/index.ts";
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
  omissions: ReferenceProblem[];
}

/** The part that each omission is of. */
const owners = new WeakMap<ReferenceProblem, Part>();

const NOTHING_GENERATED: Generated = {
  before: undefined,
  after: undefined,
  outerBefore: [],
  outerAfter: [],
  content: [],
  link: undefined,
  toolbar: [],
  inlineCss: "",
  placeholder: undefined,
};

/**
 * An element of the assembled publication, which selectors can be matched against. A book may have a million,
 * so a part stores only what it cannot quickly work out.
 */
export class Part implements Subject, PublishedElement {
  tag!: StartTag;
  children!: readonly (Part | string)[];
  private knownStyle: ComputedStyle | undefined;
  private knownRole: string | undefined | null = null;
  /** Given once something in it has been renewed. */
  declare private version?: object;

  private constructor(
    readonly composed: Composed,
    readonly parent: Part | undefined,
    private readonly tree: Tree,
    public index = 0,
  ) {
    this.read();
  }

  /** `kept` has the parts that need not be made again. */
  private read(kept?: ReadonlyMap<Composed, Part>): void {
    const { source, children } = this.composed;
    this.tag = tagOf(this.composed);
    for (const gap of source?.gaps ?? []) this.note({ ...gap });
    this.children = children.every(isText)
      ? children
      : children.map((child, index) => {
          if (isText(child)) return child;
          const part = kept?.get(child);
          return part ? Object.assign(part, { index }) : new Part(child, this, this.tree, index);
        });
  }

  /**
   * Follows `Assembly.revise`, which gave these parts new content of their own. They and all around them get a new
   * identity. False if that changes the style of anything else, and the tree is then of no more use.
   */
  static renew(parts: readonly Part[]): boolean {
    const tree = parts[0]?.tree;
    if (!tree) return true;
    const around = new Set(parts);
    tree.omissions = tree.omissions.filter((each) => !around.has(owners.get(each)!));
    for (const part of parts) {
      const placed = [...part.childElements()].filter(({ composed }) => composed.scope !== undefined);
      part.read(new Map(placed.map((each) => [each.composed, each])));
      part.knownRole = null;
    }
    for (const part of around) {
      part.version = {};
      if (part.parent) around.add(part.parent);
    }
    tree.omissions = tree.omissions.filter((each) => owners.get(each)?.isInTree ?? true);
    return [...around].every((parent) =>
      [...parent.childElements()].every(
        (child) => !child.knownStyle || child.knownStyle === tree.cascade.styleOf(child, parent.style),
      ),
    );
  }

  /** A part that is styled as if it stood where this one does, and is not among its parent's children. */
  standIn(composed: Composed): Part {
    return new Part(composed, this.parent, this.tree, this.index);
  }

  get isInTree(): boolean {
    return !this.parent || (this.parent.children[this.index] === this && this.parent.isInTree);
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

  /** What is worked out from a part and all in it can be kept by this. */
  get identity(): object {
    return this.version ?? this;
  }

  get lineage(): object {
    return this.identity;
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
    return this.knownRole === null ? (this.knownRole = this.setting("role")) : this.knownRole;
  }

  /** What the stylesheet adds to it. */
  get generated(): Generated {
    const { cascade, style } = this;
    return cascade.addsNothing(style) ? NOTHING_GENERATED : cascade.generated(this, style, false);
  }

  /** The value of the print stylesheet's `-tw-NAME`. */
  setting(name: string): string | undefined {
    return this.cascade.valueOf(this.style, `-tw-${name}`, this);
  }

  /** Says that this part, or something of it, is not in the output. By default it is listed where the part is written. */
  omit(message: string, severity: "error" | "warning" = "error", place = this.place): void {
    this.note({
      ...place,
      severity,
      source: "reference",
      code: "not-published",
      message,
    });
  }

  private note(omission: ReferenceProblem): void {
    owners.set(omission, this);
    this.tree.omissions.push(omission);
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

const trees = new WeakMap<object, XPathTree<Part>>();

const startsFile = ({ parent, composed: { source } }: Part): boolean =>
  parent?.kind !== "element" || (!!source && !source.parent);

const lineageOf = (part: Part): Part[] => (startsFile(part) ? [part] : [...lineageOf(part.parent!), part]);

const contentOf = ({ children }: Part): (Part | string)[] =>
  children.filter((child) => typeof child === "string" || !child.isReviewMark);

function xpath(part: Part, expression: string): string {
  const lineage = lineageOf(part);
  const root = lineage[0]!;
  if (!trees.has(root.identity))
    trees.set(root.identity, new XPathTree(root, contentOf, root.composed.source?.base));
  const namespaceOf = (prefix: string): string | undefined =>
    prefix ? lineage.map((each) => each.attribute(`xmlns:${prefix}`)).findLast(Boolean) : root.tag.namespace;
  try {
    return trees.get(root.identity)!.strings(expression, lineage, namespaceOf).join(" ");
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
