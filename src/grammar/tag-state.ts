import {
  type Attribute,
  type NamespaceScope,
  type StartTag,
  XML_NAMESPACE,
  type XmlName,
} from "../xml/index.ts";
import type { IdType } from "./datatypes/index.ts";
import type { ContentState } from "./matcher.ts";
import { badAttributeValue, missingAttributes, unexpectedAttribute, type Violation } from "./messages.ts";
import { containsName, nameKey, NameMap } from "./names.ts";
import {
  type AttributePattern,
  describeValues,
  idTypeOf,
  operandsOf,
  type Pattern,
  type ValueInfo,
} from "./pattern.ts";
import type { Branch, StateTable } from "./state-table.ts";

export interface AttributeInfo extends ValueInfo {
  readonly name: XmlName;
  /** Required whatever the other attributes are. */
  readonly required: boolean;
  readonly defaultValue: string | undefined;
  readonly documentation: string | undefined;
}

/** A value that is an id, or refers to one or several. */
export interface IdUse {
  readonly idType: IdType;
  readonly value: string;
}

/** The outcome of a start tag. */
export interface Entry {
  /** The state at the start of the element's content. */
  readonly content: ContentState;
  readonly errors: readonly Violation[];
  readonly ids: readonly IdUse[];
}

interface Transition {
  readonly candidates: readonly AttributePattern[];
  /** By the ids of the candidates that take the value. */
  readonly next: Map<number | string, TagState>;
}

const NONE: readonly never[] = [];

/** A point inside a start tag, between attributes. Interned like a `ContentState`. */
export class TagState {
  private readonly transitions = new NameMap<Transition>();
  /** The defaults that refer to ids, of the attributes not given so far. */
  private readonly impliedReferences: readonly IdUse[];
  private closed: Entry | null | undefined;
  private forgiven: ContentState | undefined;
  private described: readonly AttributeInfo[] | undefined;

  constructor(
    private readonly table: StateTable,
    readonly branches: readonly Branch[],
  ) {
    this.impliedReferences = this.leaves().flatMap(({ value, defaultValue }) => {
      const idType = idTypeOf(value);
      return idType && idType !== "ID" && defaultValue ? { idType, value: defaultValue } : [];
    });
  }

  /** Reads all the attributes. A wrong one is passed over, and a wrong or missing value forgiven. */
  static read(start: TagState, element: StartTag, scope: NamespaceScope): Entry {
    const { derivatives, vocabulary } = start.table;
    let state = start;
    let errors: readonly Violation[] = NONE;
    let ids: readonly IdUse[] = NONE;
    for (const attribute of element.attributes) {
      if (vocabulary.ignores(attribute)) continue;
      const transition = state.transitionFor(attribute);
      if (transition.candidates.length === 0) {
        errors = [...errors, start.explainUnexpected(element, attribute, scope)];
        continue;
      }
      let matched = transition.candidates.filter(({ value }) =>
        derivatives.matchesWhole(value, attribute.value, scope),
      );
      if (matched.length === 0) {
        matched = [...transition.candidates];
        const allowed = describeValues(matched.map(({ value }) => value));
        errors = [...errors, badAttributeValue(element, attribute, allowed)];
      }
      const idType = idTypeOf(matched[0]!.value) ?? (isXmlId(attribute) ? "ID" : undefined);
      if (idType) ids = [...ids, { idType, value: attribute.value }];
      state = state.advance(transition, matched);
    }
    if (state.impliedReferences.length > 0) ids = [...ids, ...state.impliedReferences];
    const entry = state.close();
    if (entry && errors === NONE && ids === NONE) return entry;
    if (entry) return { content: entry.content, errors, ids };
    return { content: state.forgive(), errors: [...errors, state.explainMissing(element, scope)], ids };
  }

  /** The attributes that may still come, wildcards aside, in the grammar's order. */
  describe(): readonly AttributeInfo[] {
    if (!this.described) {
      const { vocabulary, schema } = this.table;
      const required = this.requiredNames(
        schema.builder.choice(this.branches.map(({ rest }) => rest)),
        new Map(),
      );
      this.described = vocabulary.namesOf(this.leaves()).map((name) => {
        const { candidates } = this.transitionFor(name);
        return {
          name,
          required: required.has(nameKey(vocabulary.expand(name))),
          defaultValue: candidates.find((each) => each.defaultValue !== undefined)?.defaultValue,
          documentation: candidates.find((each) => each.documentation)?.documentation,
          ...describeValues(candidates.map(({ value }) => value)),
        };
      });
    }
    return this.described;
  }

  private leaves(): AttributePattern[] {
    return [...new Set(this.branches.flatMap(({ rest }) => [...this.table.derivatives.attributes(rest)]))];
  }

  private transitionFor(attribute: XmlName): Transition {
    const name = this.table.vocabulary.expand(attribute);
    return (
      this.transitions.get(name) ??
      this.transitions.set(name, {
        candidates: this.leaves().filter((leaf) => containsName(leaf.names, name)),
        next: new Map(),
      })
    );
  }

  private advance(transition: Transition, matched: readonly AttributePattern[]): TagState {
    const key = matched.length === 1 ? matched[0]!.id : matched.map(({ id }) => id).join();
    let next = transition.next.get(key);
    if (!next) transition.next.set(key, (next = this.table.tag(this.table.advance(this.branches, matched))!));
    return next;
  }

  private close(): Entry | null {
    if (this.closed === undefined) {
      const content = this.toContent((rest) => this.table.derivatives.closeStartTag(rest));
      this.closed = content ? { content, errors: NONE, ids: NONE } : null;
    }
    return this.closed;
  }

  private forgive(): ContentState {
    return (this.forgiven ??= this.toContent((rest) => this.table.derivatives.forgiveAttributes(rest))!);
  }

  private toContent(close: (rest: Pattern) => Pattern): ContentState | undefined {
    return this.table.content(
      this.branches.map(({ definition, rest }) => ({ definition, rest: close(rest) })),
    );
  }

  private explainUnexpected(element: XmlName, attribute: Attribute, scope: NamespaceScope): Violation {
    const clashes = this.transitionFor(attribute).candidates.length > 0;
    const allowed = this.describe().map(({ name }) => name);
    return unexpectedAttribute(element, attribute, clashes, allowed, scope);
  }

  private explainMissing(element: XmlName, scope: NamespaceScope): Violation {
    const required = this.describe().flatMap((info) => (info.required ? info.name : []));
    if (required.length > 0) return missingAttributes(element, required, "all", scope);
    const blocking = new Set(this.branches.map(({ rest }) => rest));
    for (const pattern of blocking) {
      for (const operand of operandsOf(pattern)) if (this.needsAttributes(operand)) blocking.add(operand);
    }
    const options = [...blocking].filter((pattern) => pattern.kind === "attribute");
    return missingAttributes(element, this.table.vocabulary.namesOf(options), "one", scope);
  }

  private needsAttributes(pattern: Pattern): boolean {
    return this.table.derivatives.closeStartTag(pattern).kind === "notAllowed";
  }

  private requiredNames(pattern: Pattern, known: Map<Pattern, ReadonlySet<string>>): ReadonlySet<string> {
    if (!this.needsAttributes(pattern)) return new Set();
    if (pattern.kind === "attribute") {
      return new Set(pattern.names.kind === "name" ? [nameKey(pattern.names)] : []);
    }
    let names = known.get(pattern);
    if (!names) {
      const sets = operandsOf(pattern).map((operand) => this.requiredNames(operand, known));
      const all = sets.flatMap((set) => [...set]);
      names = new Set(
        pattern.kind === "choice" ? all.filter((key) => sets.every((set) => set.has(key))) : all,
      );
      known.set(pattern, names);
    }
    return names;
  }
}

/** `xml:id` is an id whatever the grammar says. */
function isXmlId({ namespace, localName }: XmlName): boolean {
  return localName === "id" && namespace === XML_NAMESPACE;
}
