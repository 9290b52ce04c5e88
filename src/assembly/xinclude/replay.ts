/** Sends assembled content to a sink, as the reader would send the text of it. */
import { addTo, fileNameOf } from "../../base/index.ts";
import { duplicateId } from "../../grammar/index.ts";
import {
  BASE_SCOPE,
  type Diagnosis,
  extendScope,
  isInclude,
  isXIncludeNamespace,
  type NamespaceScope,
  type Place,
  type StartTag,
  XMLNS_NAMESPACE,
  type XmlSink,
} from "../../xml/index.ts";
import type { Profiled, ProfilingSyntax } from "../conditions.ts";
import { isSourceElement, type SourceElement, type SourceNode } from "../source.ts";
import type { Includes } from "./includes.ts";

export interface ReplayOptions {
  readonly sink: XmlSink;
  readonly includes: Includes;
  readonly omits: (element: SourceElement) => boolean;
  /** Hears that an include failed here, so that nothing can be said of what the element holds. */
  onGap(): void;
  /** The `at` of the first event. */
  readonly firstAt?: number;
}

/** Where an event came from: a start tag, or the text of a child of `element`. */
interface Origin {
  readonly element: SourceElement;
  readonly textIndex?: number;
  /** That of the element or the include around it. */
  readonly outer?: Origin;
}

const EVENTS_BETWEEN_PAUSES = 256;
const MOST_COMPARED = 20;

const lineageOf = ({ element, outer }: Origin): SourceElement[] => [
  element,
  ...(outer ? lineageOf(outer) : []),
];

/** A DTD that knows nothing of XInclude does not declare its namespace either. */
export function withoutXIncludeNamespace(tag: StartTag): StartTag {
  const isOfXInclude = ({ namespace, value }: StartTag["attributes"][number]): boolean =>
    namespace === XMLNS_NAMESPACE && isXIncludeNamespace(value);
  return tag.attributes.some(isOfXInclude)
    ? { ...tag, attributes: tag.attributes.filter((each) => !isOfXInclude(each)) }
    : tag;
}

function scopeAround({ parent, file }: SourceElement): NamespaceScope {
  return parent ? extendScope(scopeAround(parent), parent.tag) : { ...BASE_SCOPE, ...file.type.namespaces };
}

export class Replay {
  private readonly origins: Origin[] = [];
  private byId: Map<string, Origin[]> | undefined;

  constructor(private readonly options: ReplayOptions) {}

  /** The `at` that the next event will have. */
  get nextAt(): number {
    return (this.options.firstAt ?? 0) + this.origins.length;
  }

  /** Pauses now and then. */
  send(element: SourceElement): Generator<void> {
    return this.sendAll([element], { element });
  }

  /** `outer` holds the nodes or, with no `scope`, is the include that brought them. */
  private *sendAll(nodes: readonly SourceNode[], outer: Origin, scope?: NamespaceScope): Generator<void> {
    const { sink, includes, omits, onGap } = this.options;
    for (const [index, node] of nodes.entries()) {
      if (!isSourceElement(node)) this.text(node, { element: outer.element, textIndex: scope && index });
      else if (omits(node)) continue;
      else if (isInclude(node.tag)) {
        const content = includes.contentOf(node);
        if (content) yield* this.sendAll(content, { element: node, outer });
        else if (includes.isText(node)) this.text("…", { element: node });
        else onGap();
      } else {
        const origin = { element: node, outer };
        const at = this.note(origin);
        if (at % EVENTS_BETWEEN_PAUSES === 0) yield;
        const inner = extendScope(scope ?? scopeAround(node), node.tag);
        sink.startElement(withoutXIncludeNamespace(node.tag), inner, at);
        yield* this.sendAll(node.children, origin, inner);
        sink.endElement("", at);
      }
    }
  }

  /** A problem that the sink found. One about a repeated id says where the other is. */
  explained(problem: Diagnosis, at: number, syntax: ProfilingSyntax): Diagnosis {
    const own = this.originAt(at);
    const { id, origin } = own.element;
    if (!id || problem.code !== "duplicate-id" || problem.subject?.value !== id) return problem;
    if (!this.byId) {
      this.byId = new Map();
      for (const each of this.origins)
        if (each.outer && each.element.id) addTo(this.byId, each.element.id, each);
    }
    const all = this.byId.get(id)!;
    const earlier = all.slice(0, Math.min(all.indexOf(own), MOST_COMPARED));
    // A file with one id twice is invalid by itself, whatever the conditions.
    const isOfOneFile = earlier.some(({ element }) => element.origin === origin && element !== own.element);
    return isOfOneFile || !earlier[0]
      ? problem
      : repeatedId(id, lineageOf(own), earlier.map(lineageOf), syntax);
  }

  /** The tree keeps no offsets for text, so it is looked for after the tag before it. */
  placeOf(at: number): Place {
    const { element, textIndex } = this.originAt(at);
    if (textIndex === undefined) return element.place;
    const before =
      element.children.slice(0, textIndex).findLast(isSourceElement)?.subtree().at(-1) ?? element;
    const opening = /\S[^\n<>&]{0,20}/.exec(element.children[textIndex] as string)?.[0] ?? "";
    const offset = before.origin.text.indexOf(opening, before.at + before.tag.raw.length);
    return offset < 0 ? before.place : before.origin.place(offset);
  }

  private originAt(at: number): Origin {
    return this.origins[at - (this.options.firstAt ?? 0)]!;
  }

  private note(origin: Origin): number {
    this.origins.push(origin);
    return this.nextAt - 1;
  }

  /** A sink may count on from `at` past leading space, so that goes separately. */
  private text(text: string, origin: Origin): void {
    const { sink } = this.options;
    const start = text.search(/[^ \t\r\n]|$/);
    if (start > 0) sink.text(text.slice(0, start), this.nextAt - 1);
    if (start < text.length) sink.text(text.slice(start), this.note(origin));
  }
}

/** An id that two files of one book both have. */

/** An element and those around it, innermost first. */
export type Lineage<Element = SourceElement> = readonly Element[];

/** DocBook's transclusion would give the ids in this element new names. */
export const asksForNewIds = ({ attributes }: StartTag): boolean =>
  attributes.some(
    ({ localName, namespace, value }) =>
      localName === "idfixup" && namespace === "http://docbook.org/ns/transclusion" && value !== "none",
  );

/** An attribute by which no one choice of a value keeps both. */
function partingAttribute(
  a: Lineage<Profiled>,
  b: Lineage<Profiled>,
  syntax: ProfilingSyntax,
): string | undefined {
  const valueLists = (lineage: Lineage<Profiled>, name: string): string[][] =>
    lineage
      .map((element) => syntax.groups(element.attribute(name) ?? "").flatMap(({ values }) => values))
      .filter((values) => values.length > 0);
  return syntax.attributes.find((name) =>
    valueLists(a, name).some((ours) =>
      valueLists(b, name).some((theirs) => !ours.some((value) => theirs.includes(value))),
    ),
  );
}

/**
 * Books commonly keep two versions of a section under one id, for conditions that exclude each other.
 * No edition has both, so that is only a warning.
 */
export function repeatedId(
  id: string,
  own: Lineage<Profiled>,
  others: readonly Lineage[],
  syntax: ProfilingSyntax,
): Diagnosis {
  const rival = others.find((other) => !partingAttribute(own, other, syntax));
  const [other] = rival ?? others[0]!;
  const { url, line } = other!.place;
  const where =
    other === own[0]
      ? "This element is included more than once."
      : `It is also in ${fileNameOf(url)}, line ${line}.`;
  const isFixedUp = rival && [...own, ...rival].some(({ tag }) => asksForNewIds(tag));
  const remedy = rival
    ? ""
    : ` Publish with a value chosen for \`${partingAttribute(own, others[0]!, syntax)}\`, which keeps only one.`;
  return {
    severity: rival && !isFixedUp ? "error" : "warning",
    source: "id",
    ...duplicateId(id),
    message: `${duplicateId(id).message} ${where}${remedy}`,
  };
}
