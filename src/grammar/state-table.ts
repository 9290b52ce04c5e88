import { cached } from "../base/index.ts";
import { isOfTemplate, XML_NAMESPACE, type XmlName, XMLNS_NAMESPACE } from "../xml/index.ts";
import { Derivatives } from "./derivatives.ts";
import { Fillers } from "./fillers.ts";
import type { CompiledSchema } from "./grammar.ts";
import { ContentState } from "./matcher.ts";
import {
  containsName,
  type ExpandedName,
  hasWildcard,
  listedNames,
  type NameClass,
  nameKey,
  NameMap,
} from "./names.ts";
import {
  type ElementPattern,
  isUsable,
  type Leaf,
  leavesOf,
  type Pattern,
  reachableElements,
} from "./pattern.ts";
import { TagState } from "./tag-state.ts";

/**
 * One way to read an element: a definition of its name, and what that definition still expects. The
 * document itself has no definition.
 */
export interface Branch {
  readonly definition: ElementPattern | undefined;
  readonly rest: Pattern;
}

/** Interns the states of one grammar, and holds what they share. */
export class StateTable {
  readonly derivatives: Derivatives;
  readonly vocabulary: Vocabulary;
  readonly fillers: Fillers;
  private readonly contentStates = new Map<string, ContentState>();
  private readonly tagStates = new Map<string, TagState>();
  private unknownContent: ContentState | undefined;

  constructor(readonly schema: CompiledSchema) {
    this.derivatives = new Derivatives(schema.builder, { url: schema.url, line: 1, column: 1 });
    this.vocabulary = new Vocabulary(schema);
    this.fillers = new Fillers(this.vocabulary);
  }

  /** The inside of an element that the grammar does not know. */
  get unknown(): ContentState {
    if (!this.unknownContent) {
      const { builder } = this.schema;
      const named = this.vocabulary.definitions.filter((definition) => !hasWildcard(definition.names));
      const rest = builder.zeroOrMore(builder.choice([builder.text, ...named]));
      this.unknownContent = new ContentState(this, [{ definition: undefined, rest }], true);
    }
    return this.unknownContent;
  }

  /** `undefined` where no branch is left. */
  content(branches: readonly Branch[]): ContentState | undefined {
    return intern(this.contentStates, branches, (open) => new ContentState(this, open, false));
  }

  tag(branches: readonly Branch[]): TagState | undefined {
    return intern(this.tagStates, branches, (open) => new TagState(this, open));
  }

  /** Whether the element that `state` is in takes this child at some point. */
  mayContain(state: ContentState, child: XmlName): boolean {
    const name = this.vocabulary.expand(child);
    return state.branches
      .flatMap(({ definition }) => (definition ? leavesOf(definition.content) : []))
      .some((leaf) => leaf.kind === "element" && containsName(leaf.names, name) && isUsable(leaf));
  }

  /** Each branch after an item that matches these leaves. */
  advance(branches: readonly Branch[], leaves: readonly Leaf[]): Branch[] {
    return branches.map(({ definition, rest }) => ({
      definition,
      rest: this.derivatives.after(rest, leaves, definition?.place),
    }));
  }
}

function intern<State>(
  states: Map<string, State>,
  branches: readonly Branch[],
  create: (open: readonly Branch[]) => State,
): State | undefined {
  const open = branches.filter(({ rest }) => rest.kind !== "notAllowed");
  if (open.length === 0) return undefined;
  const key = open.map(({ definition, rest }) => `${definition?.id}:${rest.id}`).join();
  return cached(states, key, () => create(open));
}

/** A grammar's elements by name, and the translation between its names and a document's. */
export class Vocabulary {
  private reachable: readonly ElementPattern[] | undefined;
  private byName: NameMap<ElementPattern[]> | undefined;
  private readonly namesAsWritten: boolean;

  constructor(private readonly schema: CompiledSchema) {
    this.namesAsWritten = schema.language === "dtd";
  }

  /** The definitions that something can match, nearest to the root first. It takes the whole grammar to tell. */
  get definitions(): readonly ElementPattern[] {
    const { start, otherElements = [] } = this.schema;
    return (this.reachable ??= reachableElements([start, ...otherElements]).filter(isUsable));
  }

  /** The definitions that spell this name out. Wildcards do not count. */
  definitionsOf(name: XmlName): readonly ElementPattern[] {
    if (!this.byName) {
      const byName = (this.byName = new NameMap<ElementPattern[]>());
      for (const definition of this.definitions)
        for (const listed of listedNames(definition.names))
          (byName.get(listed) ?? byName.set(listed, [])).push(definition);
    }
    return this.byName.get(this.expand(name)) ?? [];
  }

  expand(name: XmlName): ExpandedName {
    return this.namesAsWritten && (name.prefix !== "" || name.namespace !== "")
      ? { namespace: "", localName: name.name }
      : name;
  }

  /** The distinct names that these patterns spell out, in order. */
  namesOf(patterns: readonly { readonly names: NameClass }[]): XmlName[] {
    const names = patterns.flatMap((pattern) => listedNames(pattern.names));
    return [...new Map(names.map((name) => [nameKey(name), name])).values()].map((name) => this.spell(name));
  }

  /** With the prefix that the grammar suggests. A document may need another. */
  spell({ namespace, localName, prefix = "" }: ExpandedName): XmlName {
    if (this.namesAsWritten) return this.split(localName);
    if (namespace === XML_NAMESPACE) prefix = "xml";
    return { name: prefix ? `${prefix}:${localName}` : localName, prefix, localName, namespace };
  }

  /** Whether the grammar has no say in this attribute. */
  ignores(attribute: XmlName): boolean {
    const { namespace } = attribute;
    if (isOfTemplate(attribute)) return true;
    if (namespace === "" || this.namesAsWritten) return false;
    return namespace === XMLNS_NAMESPACE || !!this.schema.ignoredAttributeNamespaces?.includes(namespace);
  }

  private split(name: string): XmlName {
    const colon = name.indexOf(":");
    const prefix = name.slice(0, Math.max(colon, 0));
    const localName = name.slice(colon + 1);
    if (name === "xmlns" || prefix === "xmlns")
      return { name, prefix, localName, namespace: XMLNS_NAMESPACE };
    if (prefix === "xml") return { name, prefix, localName, namespace: XML_NAMESPACE };
    return { name, prefix, localName, namespace: (prefix && this.schema.namespaces?.[prefix]) ?? "" };
  }
}
