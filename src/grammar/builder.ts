import { cached } from "../base/index.ts";
import type { NamespaceScope, Place } from "../xml/index.ts";
import type { Datatype } from "./datatypes/datatype.ts";
import { type NameClass, nameClassKey } from "./names.ts";
import type { AttributeNotes, ElementNotes, ElementPattern, PairPattern, Pattern } from "./pattern.ts";

export const NO_NAMESPACES: NamespaceScope = Object.freeze(Object.create(null));

class DeferredElement implements ElementPattern {
  readonly kind = "element";
  readonly nullable = false;
  private made: Pattern | undefined;

  constructor(
    readonly id: number,
    readonly names: NameClass,
    readonly documentation: string | undefined,
    readonly place: Place | undefined,
    private readonly make: () => Pattern,
  ) {}

  get content(): Pattern {
    return (this.made ??= this.make());
  }
}

/** Makes the patterns of one grammar, simplified and interned. Patterns of two builders never mix. */
export class PatternBuilder {
  readonly empty: Pattern = { kind: "empty", id: 0, nullable: true };
  readonly notAllowed: Pattern = { kind: "notAllowed", id: 1, nullable: false };
  /** Any text, or none. */
  readonly text: Pattern = { kind: "text", id: 2, nullable: true };

  private nextId = 3;
  private readonly interned = new Map<string, Pattern>();
  private readonly scopeIds = new Map<NamespaceScope, number>();

  choice(alternatives: readonly Pattern[]): Pattern {
    if (alternatives.length === 1) return alternatives[0]!;
    const distinct = new Set<Pattern>();
    for (const alternative of alternatives) {
      if (alternative.kind === "choice") for (const member of alternative.members) distinct.add(member);
      else if (alternative !== this.notAllowed) distinct.add(alternative);
    }
    const members = [...distinct];
    if (members.length <= 1) return members[0] ?? this.notAllowed;
    return this.intern(`|${members.map((member) => member.id).join()}`, (id) => ({
      kind: "choice",
      id,
      nullable: members.some((member) => member.nullable),
      members,
    }));
  }

  group(parts: readonly Pattern[]): Pattern {
    return this.balanced("group", parts, 0, parts.length);
  }

  interleave(parts: readonly Pattern[]): Pattern {
    return this.balanced("interleave", parts, 0, parts.length);
  }

  pair(kind: PairPattern["kind"], left: Pattern, right: Pattern): Pattern {
    if (left === this.notAllowed || right === this.empty) return left;
    if (right === this.notAllowed || left === this.empty) return right;
    return this.intern(`${left.id}${kind === "group" ? "," : "&"}${right.id}`, (id) => ({
      kind,
      id,
      nullable: left.nullable && right.nullable,
      left,
      right,
    }));
  }

  /** From `min` to `max` times. Counts are never unrolled, so large ones cost nothing. */
  repeat(item: Pattern, min: number, max: number): Pattern {
    if (max === 0 || item === this.empty) return this.empty;
    if (item === this.notAllowed) return min === 0 ? this.empty : item;
    if (max === 1) return min === 0 ? this.optional(item) : item;
    const least = item.nullable ? 0 : min;
    return this.intern(`${item.id}{${least},${max}`, (id) => ({
      kind: "repeat",
      id,
      nullable: least === 0,
      item,
      min: least,
      max,
    }));
  }

  optional(item: Pattern): Pattern {
    return this.choice([item, this.empty]);
  }

  zeroOrMore(item: Pattern): Pattern {
    return this.repeat(item, 0, Infinity);
  }

  oneOrMore(item: Pattern): Pattern {
    return this.repeat(item, 1, Infinity);
  }

  mixed(content: Pattern): Pattern {
    return this.pair("interleave", this.text, content);
  }

  data(datatype: Datatype, excluded?: Pattern): Pattern {
    const except = excluded === this.notAllowed ? undefined : excluded;
    return this.intern(`d${except?.id} ${datatype.key}`, (id) => ({
      kind: "data",
      id,
      nullable: false,
      datatype,
      except,
    }));
  }

  value(datatype: Datatype, literal: string, context: NamespaceScope = NO_NAMESPACES): Pattern {
    const scope = datatype.needsScope ? context : NO_NAMESPACES;
    return this.intern(`v${this.idOf(scope)} ${datatype.key}\0${literal}`, (id) => ({
      kind: "value",
      id,
      nullable: false,
      datatype,
      literal,
      scope,
    }));
  }

  list(items: Pattern): Pattern {
    if (items === this.notAllowed) return items;
    return this.intern(`l${items.id}`, (id) => ({ kind: "list", id, nullable: false, items }));
  }

  /** A required attribute. One with a default is made `optional` by the caller. */
  attribute(names: NameClass, value: Pattern, { defaultValue, documentation }: AttributeNotes = {}): Pattern {
    if (value === this.notAllowed) return value;
    const notes = `${defaultValue === undefined ? "" : `=${defaultValue}`}\0${documentation ?? ""}`;
    return this.intern(`@${value.id} ${nameClassKey(names)}\0${notes}`, (id) => ({
      kind: "attribute",
      id,
      nullable: false,
      names,
      value,
      defaultValue,
      documentation,
    }));
  }

  /** A new definition, whose `content` is `notAllowed` until the caller sets it. */
  element(names: NameClass, notes: ElementNotes = {}): ElementPattern {
    return { kind: "element", id: this.nextId++, nullable: false, names, content: this.notAllowed, ...notes };
  }

  /** A new definition, whose `content` is made when it is first asked for. A document uses few of a grammar's. */
  deferredElement(
    names: NameClass,
    { documentation, place }: ElementNotes,
    make: () => Pattern,
  ): ElementPattern {
    return new DeferredElement(this.nextId++, names, documentation, place, make);
  }

  /** The same kind of pattern around other operands, given as `operandsOf` lists them. */
  withOperands(pattern: Pattern, operands: readonly Pattern[]): Pattern {
    switch (pattern.kind) {
      case "choice":
        return this.choice(operands);
      case "group":
      case "interleave":
        return this.pair(pattern.kind, operands[0]!, operands[1]!);
      case "repeat":
        return this.repeat(operands[0]!, pattern.min, pattern.max);
      default:
        return pattern;
    }
  }

  /** A balanced tree keeps recursion shallow, and lets a derivative share most of the original. */
  private balanced(kind: PairPattern["kind"], parts: readonly Pattern[], from: number, to: number): Pattern {
    if (to - from <= 1) return parts[from] ?? this.empty;
    const middle = (from + to) >> 1;
    return this.pair(kind, this.balanced(kind, parts, from, middle), this.balanced(kind, parts, middle, to));
  }

  private intern(key: string, create: (id: number) => Pattern): Pattern {
    let pattern = this.interned.get(key);
    if (!pattern) this.interned.set(key, (pattern = create(this.nextId++)));
    return pattern;
  }

  private idOf(scope: NamespaceScope): number {
    return cached(this.scopeIds, scope, () => this.scopeIds.size);
  }
}
