/**
 * The matcher. A `ContentState` is a point between the children of one element (or of the document,
 * for `grammar.start`). States are immutable and interned: compare them with `===` and use them as
 * WeakMap keys. A state knows nothing of the element's ancestors, so a subtree's result depends only
 * on the subtree, its namespace scope and the state that `enter` gave for it.
 *
 * Walking down to a caret, forgiving errors on the way:
 *
 *     let state = grammar.start;
 *     state = state.enter(tag, scope).content;                  // into a child; never fails
 *     state = state.afterChild(sibling) ?? state.recover(sibling);
 *     state = state.afterText(text, scope) ?? state;            // a whole run, joined across comments
 *
 * Asking there:
 *
 *     state.allowedElements();  state.allowsText;  state.textValues;  state.canEnd;
 *     state.attributesOf(name)            // of a child: required or not, values, default, id type
 *     state.fill(name)                    // a new child, with its required attributes and children
 *     state.fillBefore(name);  state.fillToEnd()   // what must come first
 *
 * To try an edit, take strict transitions over the new children and the following siblings: it is valid if
 * no transition gives `undefined` and the last state `canEnd`. Stop early on meeting the state that the
 * old children had at the same sibling.
 *
 * `afterChild(name)` lets any definition of the name count. Where a grammar has several (DocBook's
 * `info`, `indexterm`, `table`), also pass the child's final state, and the transition is exact.
 *
 * A template is matched as it will be once it is filled: its declarations count for nothing, and the content of a
 * `t:group` goes on from the state before it and gives the state after it.
 *
 * To report problems, do not repeat this walk: `ContentCheck` does it, with recovery and messages.
 * A transition throws a `GrammarError` if the grammar turns out to be too ambiguous.
 */
import {
  isBlank,
  isTemplateDeclaration,
  isTemplateGroup,
  type NamespaceScope,
  type StartTag,
  type XmlName,
} from "../xml/index.ts";
import { NO_NAMESPACES } from "./builder.ts";
import type { IdType } from "./datatypes/index.ts";
import { isData, isTextLeaf } from "./derivatives.ts";
import type { Filler } from "./fillers.ts";
import { badType } from "./messages.ts";
import { containsName, hasWildcard, type NameClass, NameMap } from "./names.ts";
import {
  describeValues,
  type ElementPattern,
  idTypeOf,
  isUsable,
  type Leaf,
  type Pattern,
  type TextLeaf,
  type ValueInfo,
} from "./pattern.ts";
import type { Branch, StateTable } from "./state-table.ts";
import { type AttributeInfo, type Entry, TagState } from "./tag-state.ts";

/** All that a state knows about children of one name. */
interface Transition {
  readonly next: ContentState | undefined;
  /** Those that fit here; if none does, those that the name has elsewhere. */
  readonly definitions: readonly ElementPattern[];
  readonly opening: TagState | undefined;
  readonly selectsContent: boolean;
  readonly isTemplateGroup?: boolean;
  /** By the child's final state, where there are several definitions. */
  exact?: Map<ContentState, ContentState>;
  /** After the elements that would have to come first. */
  ready?: ContentState;
  /** The reader gives equal tags as one object, and the same one tends to come again. */
  last?: { readonly tag: StartTag; readonly scope: NamespaceScope; readonly entry: Entry };
}

export class ContentState {
  /** Whether any text may come next, or some typed value. Layout whitespace is always allowed. */
  readonly allowsText: boolean;
  /** Whether it matters what the text says, so that `afterText` needs the whole run at once. */
  readonly hasTypedText: boolean;
  /** Whether the element may end here. */
  readonly canEnd: boolean;
  /** Whether not even whitespace or a comment may stand here, as in a DTD's `EMPTY`. */
  readonly isStrictlyEmpty: boolean;

  private readonly rest: Pattern;
  /** Some may not be usable, which only their content tells. */
  private readonly elements: readonly ElementPattern[];
  private readonly textLeaves: readonly TextLeaf[];
  private readonly children = new NameMap<Transition>();
  private readonly textTransitions = new Map<string, ContentState | undefined>();
  private afterPlainText: ContentState | undefined;
  private lastChild: XmlName | undefined;
  private lastTransition: Transition | undefined;
  private names: readonly XmlName[] | undefined;

  /** @internal */
  constructor(
    readonly table: StateTable,
    readonly branches: readonly Branch[],
    /** Inside an element that the grammar does not know, where every transition succeeds. */
    readonly isUnknown: boolean,
  ) {
    this.rest = table.schema.builder.choice(branches.map(({ rest }) => rest));
    const first = [...table.derivatives.first(this.rest)];
    this.elements = first.filter((leaf) => leaf.kind === "element");
    this.textLeaves = first.filter(isTextLeaf);
    this.allowsText = this.textLeaves.length > 0;
    this.hasTypedText = this.textLeaves.some(isData);
    this.canEnd = branches.some((branch) => this.isComplete(branch));
    this.isStrictlyEmpty = branches.every(({ definition }) => definition?.strictlyEmpty);
  }

  /** The first of the definitions that the element can still have. */
  get definition(): ElementPattern | undefined {
    return this.branches[0]!.definition;
  }

  /**
   * Reads a child's start tag. A child that is not allowed here is read by the definitions that its
   * name has elsewhere; `afterChild` tells whether it is allowed.
   */
  enter(tag: StartTag, scope: NamespaceScope): Entry {
    const transition = this.transitionFor(tag);
    if (transition.last?.tag === tag && transition.last.scope === scope) return transition.last.entry;
    if (transition.isTemplateGroup) return { content: this, errors: [], ids: [] };
    const entry = transition.selectsContent
      ? this.enterSelected(transition.definitions, tag, scope)
      : this.readTag(transition.opening, tag, scope);
    transition.last = { tag, scope, entry };
    return entry;
  }

  /** `final` is the state at the end of the child's content. An incomplete child counts as complete. */
  afterChild(name: XmlName, final?: ContentState): ContentState | undefined {
    const transition = this.transitionFor(name);
    if (transition.isTemplateGroup) return final ?? this;
    if (!final || !transition.next || transition.definitions.length <= 1 || this.isUnknown)
      return transition.next;
    let next = (transition.exact ??= new Map()).get(final);
    if (!next) {
      const matched = final.branches.filter((branch) => !final.canEnd || final.isComplete(branch));
      next = this.advance(matched.flatMap(({ definition }) => definition ?? [])) ?? transition.next;
      transition.exact.set(final, next);
    }
    return next;
  }

  /** `text` is all that stands between two tags. */
  afterText(text: string, scope: NamespaceScope): ContentState | undefined {
    if (this.hasTypedText) return this.afterTypedText(text, scope);
    if (this.afterPlainText === this || isBlank(text)) return this;
    return this.afterAnyText();
  }

  /** The state after text that is right, whatever it has to be. */
  afterAnyText(): ContentState | undefined {
    if (!this.allowsText) return undefined;
    return (this.afterPlainText ??= this.isUnknown ? this : this.advance(this.textLeaves));
  }

  /**
   * The state after a child that is not allowed here: as if the required elements before it had been
   * given, or else as if it were not there.
   */
  recover(name: XmlName, final?: ContentState): ContentState {
    const transition = this.transitionFor(name);
    transition.ready ??= (this.leavesBefore(name) ?? []).reduce<ContentState>(
      (state, leaf) => state.advance([leaf]) ?? state,
      this,
    );
    return transition.ready.afterChild(name, final) ?? this;
  }

  /** In the grammar's order, with the grammar's prefixes. Wildcards are in `allowedWildcards`. */
  allowedElements(): readonly XmlName[] {
    return (this.names ??= this.table.vocabulary.namesOf(this.elements.filter(isUsable)));
  }

  allowedWildcards(): readonly NameClass[] {
    return this.elements
      .filter((each) => hasWildcard(each.names) && isUsable(each))
      .map(({ names }) => names);
  }

  get textValues(): ValueInfo {
    return describeValues(this.textLeaves);
  }

  /** Set where the text itself is an id or a reference, as XML Schema allows. */
  get textIdType(): IdType | undefined {
    return idTypeOf(this.rest);
  }

  /** The attributes that a child of this name may have here, wildcards aside. */
  attributesOf(name: XmlName): readonly AttributeInfo[] {
    return this.transitionFor(name).opening?.describe() ?? [];
  }

  /** The smallest valid child of this name. */
  fill(name: XmlName): Filler | undefined {
    return this.table.fillers.fillElement(name, this.transitionFor(name).definitions);
  }

  /** The cheapest elements after which `name` is allowed: none if it is now, `undefined` if it never is. */
  fillBefore(name: XmlName): Filler[] | undefined {
    return this.isUnknown ? [] : this.toFillers(this.leavesBefore(name));
  }

  /** The cheapest elements after which the content can end. A typed value that is due is not listed. */
  fillToEnd(): Filler[] | undefined {
    return this.toFillers(this.table.fillers.toEnd(this.rest));
  }

  private toFillers(leaves: readonly Leaf[] | undefined): Filler[] | undefined {
    return leaves && this.table.fillers.fill(leaves);
  }

  private leavesBefore(child: XmlName): Leaf[] | undefined {
    const name = this.table.vocabulary.expand(child);
    return this.table.fillers.toLeaf(
      this.rest,
      (leaf) => leaf.kind === "element" && isUsable(leaf) && containsName(leaf.names, name),
    );
  }

  /** An element with no children holds the empty string, which a datatype may allow. */
  private isComplete({ rest }: Branch): boolean {
    return (
      rest.nullable || (this.hasTypedText && this.table.derivatives.matchesWhole(rest, "", NO_NAMESPACES))
    );
  }

  private advance(leaves: readonly Leaf[]): ContentState | undefined {
    return this.table.content(this.table.advance(this.branches, leaves));
  }

  /** A child is asked about at its start and again at its end, with no other in between. */
  private transitionFor(child: XmlName): Transition {
    if (child !== this.lastChild) {
      this.lastTransition = this.findTransition(child);
      this.lastChild = child;
    }
    return this.lastTransition!;
  }

  private findTransition(child: XmlName): Transition {
    const name = this.table.vocabulary.expand(child);
    const known = this.children.get(name);
    if (known) return known;
    if (isTemplateGroup(child) || isTemplateDeclaration(child))
      return this.children.set(name, {
        next: this,
        definitions: [],
        opening: undefined,
        selectsContent: false,
        isTemplateGroup: isTemplateGroup(child),
      });
    const fitting = this.elements.filter((element) => containsName(element.names, name) && isUsable(element));
    const definitions = fitting.length > 0 ? fitting : this.table.vocabulary.definitionsOf(child);
    return this.children.set(name, {
      next: this.isUnknown ? this : this.advance(fitting),
      definitions,
      opening: this.table.tag(definitions.map((definition) => ({ definition, rest: definition.content }))),
      selectsContent: definitions.some((definition) => definition.selectContent),
    });
  }

  private readTag(opening: TagState | undefined, tag: StartTag, scope: NamespaceScope): Entry {
    return opening
      ? TagState.read(opening, tag, scope)
      : { content: this.table.unknown, errors: [], ids: [] };
  }

  private enterSelected(definitions: readonly ElementPattern[], tag: StartTag, scope: NamespaceScope): Entry {
    const messages: string[] = [];
    const branches = definitions.map((definition) => {
      const selected = definition.selectContent?.(tag, scope);
      if (selected?.errors) messages.push(...selected.errors);
      return { definition, rest: (selected ?? definition).content };
    });
    const opening = this.table.tag(branches);
    const errors = [...new Set(messages)].map((message) => badType(tag, message));
    if (!opening && errors.length === 0) errors.push(badType(tag));
    const entry = this.readTag(opening, tag, scope);
    return errors.length === 0 ? entry : { ...entry, errors: [...errors, ...entry.errors] };
  }

  /** Whitespace may be the value, or mere layout among the alternatives that take no value. */
  private afterTypedText(text: string, scope: NamespaceScope): ContentState | undefined {
    if (text === "") return this;
    const { derivatives, schema } = this.table;
    const matched = this.textLeaves.filter((leaf) => derivatives.matchesLeaf(leaf, text, scope));
    const mayBeLayout = isBlank(text);
    const key = `${mayBeLayout} ${matched.map(({ id }) => id).join()}`;
    if (!this.textTransitions.has(key)) {
      const branches = this.table.advance(this.branches, matched).map(({ definition, rest }, index) => ({
        definition,
        rest: mayBeLayout
          ? schema.builder.choice([rest, derivatives.withoutData(this.branches[index]!.rest)])
          : rest,
      }));
      this.textTransitions.set(key, this.table.content(branches));
    }
    return this.textTransitions.get(key);
  }
}
