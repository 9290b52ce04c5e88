/**
 * Copies source elements with their references replaced by what they refer to, and without what a filter excludes.
 *
 * The copy goes depth first. At a reference, the vocabulary says what that one reference leads to; content that
 * it brings is copied in turn, in the key scope of the place that uses it, and a link that has no words gets a
 * copy of its target's. `via` holds the references that led here, and so tells a cycle. Only what references bring
 * counts against the limits, since only that can multiply.
 */
import { pauseIfDue } from "../base/index.ts";
import { isInclude, LIMITS, type Place } from "../xml/index.ts";
import { type ExpandedElement, type ExpandedNode, type Link, textOf } from "./assembly.ts";
import type { Profiled } from "./conditions.ts";
import type { OwnReferences, Follower } from "./follower.ts";
import { problemOf, type ReferenceProblem } from "./problems.ts";
import { isSourceElement, type SourceElement, type SourceNode } from "./source.ts";
import { hollowed, mendedTable, type TablePart } from "./tables.ts";
import type { AttributeChanges, Context, Referent, Substitutes } from "./vocabulary.ts";

/** What a reference comes to. */
export interface Resolution {
  /** Stands in the place of the element, with its own references expanded. */
  readonly content?: readonly ExpandedNode[];
  /** Where `content` is written. */
  readonly source?: Place;
  /** What the element reads as if it is empty: a key's text, or the title of a link's target. */
  readonly label?: readonly ExpandedNode[];
  /** `label` without its markup. */
  readonly text?: string;
  /** Takes the place of `text` from the second reference to the same target on. */
  readonly laterText?: string;
  readonly link?: Link;
  readonly image?: Referent["image"];
  /** The ids that it names, if the publication is a whole that answers for them. */
  readonly ids?: readonly string[];
  /** Its own, then those inside `content`. The own problems of an open document's element have line 0. */
  readonly problems: readonly ReferenceProblem[];
}

export interface ExpansionRules {
  /** Whether the filters of a scope exclude an element. */
  readonly omits: (element: Profiled, scope: string) => boolean;
  readonly isAside: (element: SourceElement) => boolean;
  readonly tablePartOf?: (element: SourceElement) => TablePart | undefined;
  readonly substitutes?: Substitutes;
  /** For an editor, which greys it. Labels are filtered all the same. */
  readonly keepsExcluded?: boolean;
  /** As in `AssemblyOptions`. */
  readonly isSkeleton?: boolean;
}

/** Content that refers twice to content that refers twice, and so on, must not exhaust the memory. */
const REFERENCE_LIMIT = 100_000;
const TOO_LARGE = `Referenced content grows past the limit of ${REFERENCE_LIMIT} references or ${LIMITS.entityExpansion / 2 ** 20} MB.`;
const TOO_DEEP = `Referenced content goes deeper than the nesting limit of ${LIMITS.nesting} levels.`;
const EXCERPT_WORDS = 8;
/** The most elements that are copied in one go. It bounds the time between pauses, and the work of a failed try. */
const PLAIN_RUN = 200;

/** One run of expansion. Its problems and its limits count over all the nodes that it is given. */
export class Expansion {
  readonly problems: ReferenceProblem[] = [];
  private readonly faulty = new Set<SourceElement>();
  /** The targets that a reference has given the first of its two labels for. */
  private readonly introduced = new Set<SourceElement | undefined>();
  /** Excluded rows and cells hold their places until the table around them is mended. */
  private readonly hollows = new Set<ExpandedElement>();
  private openTables = 0;
  private depth = 0;
  private plainLeft = 0;

  constructor(
    private readonly follower: Follower<OwnReferences>,
    private readonly rules: ExpansionRules,
    private readonly spent = { references: 0, characters: 0 },
    private readonly isLabel = false,
  ) {}

  async resolve(element: SourceElement, context: Context): Promise<Omit<Resolution, "problems">> {
    const referent = await this.follow(element, context);
    if (referent.content) {
      const content = await this.content(element, referent, context);
      const textPlace =
        referent.textUrl === undefined ? undefined : { url: referent.textUrl, line: 1, column: 1 };
      return content ? { content, source: referent.content.find(isSourceElement)?.place ?? textPlace } : {};
    }
    const label = await this.labelFor(element, referent, context);
    const later = await this.labelFor(element, { ...referent, label: referent.laterLabel }, context);
    const [text, laterText] = [label, later].map((nodes) => textOf(nodes) || undefined);
    return { label, text, laterText, link: linkOf(referent, context), image: referent.image };
  }

  /**
   * A referent's label, with its markup. The problems inside it are not those of the reference. The filters of
   * the place where it is shown apply to it, besides those of the place where it is written.
   */
  async label(referent: Referent, { scope, via }: Context): Promise<ExpandedNode[]> {
    const { label = [], scope: written = scope } = referent;
    for (const holder of label.filter(isSourceElement)) {
      this.follower.files.noteShown(holder);
      this.problems.push(...(holder.gaps ?? []));
    }
    const { omits } = this.rules;
    const rules: ExpansionRules = {
      ...this.rules,
      omits:
        written === scope || referent.isLabelPublished
          ? omits
          : (element, own) => omits(element, own) || omits(element, scope),
      keepsExcluded: false,
    };
    const nodes = await new Expansion(this.follower, rules, this.spent, true).nodes(label, {
      scope: written,
      via,
    });
    const content = trimmed(nodes.flatMap((node) => (typeof node === "string" ? node : node.children)));
    if (!referent.isExcerpt) return content;
    const words = textOf(content).split(" ");
    return [words.slice(0, EXCERPT_WORDS).join(" ") + (words.length > EXCERPT_WORDS ? "…" : "")];
  }

  /** `changes` are made to the attributes of `sources` themselves. */
  async nodes(
    sources: readonly SourceNode[],
    context: Context,
    changes?: Referent["attributes"],
  ): Promise<ExpandedNode[]> {
    const { isAside, substitutes } = this.rules;
    if (sources.length > 1) await pauseIfDue();
    const expanded: ExpandedNode[] = [];
    const first = changes && sources.find(isSourceElement);
    for (let index = 0; index < sources.length; index++) {
      const source = sources[index]!;
      if (index % PLAIN_RUN === PLAIN_RUN - 1) await pauseIfDue();
      if (context.via.length > 0)
        this.spent.characters += (isSourceElement(source) ? source.tag.raw : source).length;
      if (!isSourceElement(source)) expanded.push(source);
      else if (!(this.isLabel && isAside(source))) {
        const isOwn = context.via.length === 0 && !changes && !this.isLabel;
        if (isOwn && this.rules.isSkeleton && isBare(source)) continue;
        this.plainLeft = PLAIN_RUN;
        const plain = isOwn && !this.rules.isSkeleton && this.plain(source, context);
        if (plain) {
          expanded.push(plain);
          continue;
        }
        const outer = changesTo(source, changes, first);
        for (const { element, attributes } of substitutes?.(source, context.scope) ?? [{ element: source }]) {
          const own = outer ? { ...attributes, ...outer } : attributes;
          const nodes = this.omits(element, own, context)
            ? this.gapFor(element)
            : await this.element(element, context);
          const isGap = this.hollows.has(nodes[0] as ExpandedElement);
          for (const node of isGap ? nodes : withAttributes(nodes, own)) expanded.push(node);
        }
      }
    }
    // An array that has grown keeps spare room, which adds up over a book.
    return expanded.slice();
  }

  /** Most of a book has nothing to follow, push or exclude, and is copied without waiting. Undefined for the rest. */
  private plain(source: SourceElement, context: Context): ExpandedElement | undefined {
    const isPlain =
      this.plainLeft-- > 0 &&
      !this.follower.refers(source) &&
      !this.omits(source, undefined, context) &&
      !this.rules.substitutes?.(source, context.scope);
    if (!isPlain) return undefined;
    const written = source.children;
    let children: ExpandedNode[] | undefined;
    for (let index = 0; index < written.length; index++) {
      const child = written[index]!;
      if (!isSourceElement(child)) continue;
      const copy = this.plain(child, context);
      if (!copy) return undefined;
      (children ??= written.slice() as ExpandedNode[])[index] = copy;
    }
    return { source, attributes: attributesOf(source), children: children ?? (written as string[]) };
  }

  private omits(source: SourceElement, changes: AttributeChanges | undefined, { scope }: Context): boolean {
    const changed = changes && {
      parent: source.parent,
      tag: source.tag,
      attribute: (name: string) => (name in changes ? changes[name] : source.attribute(name)),
    };
    return !this.rules.keepsExcluded && this.rules.omits(changed ?? source, scope);
  }

  private gapFor(source: SourceElement): ExpandedNode[] {
    const hollow = this.openTables > 0 && hollowed(source, this.rules.tablePartOf!, this.hollows);
    return hollow ? [hollow] : [];
  }

  private async element(source: SourceElement, context: Context): Promise<readonly ExpandedNode[]> {
    const referent = this.follower.refers(source) ? await this.follow(source, context) : NO_REFERENT;
    const content = referent.content && (await this.content(source, referent, context));
    if (content) return content;
    if (this.depth > LIMITS.nesting && context.via.length > 0) {
      this.refuse(context.via[0]!, TOO_DEEP);
      return [];
    }
    const isTable = this.rules.tablePartOf?.(source) === "table";
    this.depth++;
    this.openTables += Number(isTable);
    let children = source.children.some(isSourceElement)
      ? await this.nodes(source.children, context)
      : this.text(source.children as string[], context);
    this.depth--;
    this.openTables -= Number(isTable);

    let attributes = attributesOf(source);
    if (referent.label && children.every((child) => this.isBlank(child))) {
      const label = await this.labelFor(source, this.inTurn(source, referent), context);
      if (!referent.image) children = [...label, ...children.filter((child) => typeof child !== "string")];
      else if (label.length > 0) attributes = new Map([["alt", textOf(label)], ...attributes]);
    }
    const { image } = referent;
    if (this.isLabel) return withAttributes([{ source, attributes, children, image, isCopy: true }], NO_ID);
    const element = { source, attributes, children, link: linkOf(referent, context), image };
    const needsMending = isTable && this.hollows.size > 0;
    return [needsMending ? mendedTable(element, this.rules.tablePartOf!, this.hollows) : element];
  }

  private text(texts: readonly string[], { via }: Context): readonly ExpandedNode[] {
    if (via.length > 0) for (const { length } of texts) this.spent.characters += length;
    return texts;
  }

  private isBlank(node: ExpandedNode): boolean {
    return typeof node === "string" ? !/[^ \t\r\n]/.test(node) : this.rules.isAside(node.source);
  }

  /** Chooses between the two labels of a referent. A use in an aside introduces nothing. */
  private inTurn(source: SourceElement, referent: Referent): Referent {
    if (!referent.laterLabel) return referent;
    const target = referent.link?.element;
    if (this.introduced.has(target)) return { ...referent, label: referent.laterLabel };
    if (!source.closest(this.rules.isAside)) this.introduced.add(target);
    return referent;
  }

  private async follow(element: SourceElement, context: Context): Promise<Referent> {
    if (this.isSpent) return NO_REFERENT;
    if (context.via.length > 0) this.spent.references++;
    const referent = await this.follower.follow(element, context);
    for (const fault of referent.faults ?? []) {
      this.problems.push(problemOf(fault));
      if (!referent.content) this.faulty.add(fault.element);
    }
    return referent;
  }

  /** Nothing if it leads back to `element`, or passes a limit. */
  private async content(
    element: SourceElement,
    { content = [], attributes, isExcluded }: Referent,
    { scope, via }: Context,
  ): Promise<ExpandedNode[] | undefined> {
    if (isExcluded && !this.rules.keepsExcluded) return this.gapFor(element);
    const host = via[0] ?? element;
    for (const target of content.filter(isSourceElement))
      if (this.isLabel || target.file === host.file) this.follower.files.noteShown(target);
    const nodes = await this.nodes(content, { scope, via: [...via, element] }, attributes);
    if (this.isSpent && via.length === 0) this.refuse(element, TOO_LARGE);
    return this.isSpent || this.faulty.has(element) ? undefined : nodes;
  }

  private async labelFor(
    element: SourceElement,
    referent: Referent,
    { scope, via }: Context,
  ): Promise<ExpandedNode[]> {
    // A title may link to the very thing that it is the title of, and excerpts may quote one another.
    if (!referent.label || via.includes(element) || (this.isLabel && referent.isExcerpt)) return [];
    const label = await this.label(referent, { scope, via: [...via, element] });
    if (this.isSpent && via.length === 0) this.refuse(element, TOO_LARGE);
    return this.isSpent ? [] : label;
  }

  private refuse(element: SourceElement, message: string): void {
    if (!this.faulty.has(element)) this.problems.push(problemOf({ element, message }));
    this.faulty.add(element);
  }

  private get isSpent(): boolean {
    return this.spent.references > REFERENCE_LIMIT || this.spent.characters > LIMITS.entityExpansion;
  }
}

const NO_REFERENT: Referent = {};
const NO_ID = { id: undefined, "xml:id": undefined };
const NO_ATTRIBUTES: ReadonlyMap<string, string> = new Map();

const linkOf = ({ link, scope }: Referent, context: Context): Link | undefined =>
  link && { ...link, scope: link.scope ?? scope ?? context.scope };

/** Nothing in it has an attribute, so it cannot refer, be referred to, or state a condition. A root and an empty element are kept to be judged. */
function isBare({ tag, parent, children }: SourceElement): boolean {
  if (!parent || tag.attributes.length > 0 || children.length === 0 || isInclude(tag)) return false;
  for (const child of children) if (isSourceElement(child) && !isBare(child)) return false;
  return true;
}

const changesTo = (
  element: SourceElement,
  changes: Referent["attributes"],
  first: SourceElement | undefined,
): AttributeChanges | undefined =>
  typeof changes === "function" ? changes(element) : element === first ? changes : undefined;

/** With each run of white space as one space, and none at either end. */
function trimmed(nodes: readonly ExpandedNode[]): ExpandedNode[] {
  let [isAtStart, owesSpace] = [true, false];
  const trim = (node: ExpandedNode): ExpandedNode[] => {
    const owed = owesSpace && (typeof node === "string" ? /[^ \t\r\n]/.test(node) : true) ? " " : "";
    if (owed) owesSpace = false;
    if (typeof node !== "string")
      return [owed, { ...node, children: node.children.flatMap(trim).filter(Boolean) }];
    const spaced = node.replace(/[ \t\r\n]+/g, " ");
    const words = spaced.replace(/^ | $/g, "");
    const lead = owed || (!isAtStart && words && spaced.startsWith(" ") ? " " : "");
    isAtStart &&= !words;
    owesSpace ||= !isAtStart && spaced.endsWith(" ");
    return [lead + words];
  };
  return nodes.flatMap(trim).filter(Boolean);
}

/** Nodes as they are written, with no reference in them followed. */
export function unexpanded(
  nodes: readonly SourceNode[],
  changes?: Referent["attributes"],
): readonly ExpandedNode[] {
  const first = nodes.find(isSourceElement);
  return nodes.flatMap((source) =>
    isSourceElement(source)
      ? withAttributes(
          [{ source, attributes: attributesOf(source), children: unexpanded(source.children) }],
          changesTo(source, changes, first),
        )
      : source,
  );
}

function attributesOf({ tag }: SourceElement): ReadonlyMap<string, string> {
  if (tag.attributes.length === 0) return NO_ATTRIBUTES;
  const attributes = new Map<string, string>();
  for (const { name, value } of tag.attributes) attributes.set(name, value);
  return attributes;
}

/** Changes those of the first node. */
function withAttributes(
  nodes: readonly ExpandedNode[],
  changes: AttributeChanges | undefined,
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
