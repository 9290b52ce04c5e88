import type { XmlName } from "../xml/index.ts";
import { Derivatives } from "./derivatives.ts";
import { Fillers } from "./fillers.ts";
import { ContentState } from "./matcher.ts";
import { containsName, hasWildcard } from "./name-class.ts";
import { type ElementPattern, type Leaf, leavesOf, type Pattern } from "./pattern.ts";
import type { CompiledSchema } from "./schema.ts";
import { TagState } from "./tag-state.ts";
import { isUsable, Vocabulary } from "./vocabulary.ts";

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
      .some((leaf) => leaf.kind === "element" && isUsable(leaf) && containsName(leaf.names, name));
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
  let state = states.get(key);
  if (!state) states.set(key, (state = create(open)));
  return state;
}
