import type { Mapping } from "prosemirror-transform";
import { TYPING_PAUSE_MS } from "../../base/index.ts";
import {
  atRootTag,
  type Editor,
  type Fault,
  inDocumentOrder,
  locate,
  type LocatedProblem,
  MovingProblems,
  type Sliced,
} from "../../edit/index.ts";
import { type Grammar, Validator, wrongRoot } from "../../grammar/index.ts";
import { type Cursor, placeAt, rootElement, toPos } from "../../model/index.ts";
import { type Checking, DocumentCheck, type Rules } from "../../rules/index.ts";
import type { Problem } from "../../xml/index.ts";
import type { DocumentReferences } from "../links/index.ts";
import { AssemblyCheck } from "./assembly-check.ts";
import { BackgroundCheck } from "./background-check.ts";
import { EntityProblems } from "./entity-problems.ts";
import { grammarProblems } from "./grammar-problems.ts";
import { ReferenceCheck } from "./reference-check.ts";
import { replay } from "./replay.ts";

/** What a document is checked against, besides its grammar. */
export interface ValidationRules {
  /** Those that no edit can mend, such as a grammar that could not be loaded. */
  readonly standingProblems: readonly Fault[];
  /** False if the editor's grammar only resembles the document's own, which is unusable. */
  readonly trustsGrammar: boolean;
  /** The name that the root must have, where the grammar does not know it. */
  readonly rootName: string | undefined;
  /** The document is the text of another's entity, and so may have any root. */
  readonly isEntity?: boolean;
  readonly furtherGrammars: readonly Grammar[];
  readonly schematron: readonly Rules[];
  /** Checks a text from scratch, with the schemas that it names. */
  readonly validateText: (xml: string) => Promise<Problem[]>;
}

/** These checks cannot tell what an edit affects, so they wait for a longer pause in the writing. */
const WHOLE_DOCUMENT_DELAY_MS = 700;

/** Validates the model in the background, for as long as anyone listens. */
export class LiveValidation {
  /** @internal */
  readonly references: ReferenceCheck;
  private readonly listeners = new Set<() => void>();
  private readonly checks: (BackgroundCheck | ReferenceCheck)[] = [];
  private readonly entities: EntityProblems;
  private readonly ofFeatures: readonly ((root: Cursor) => Sliced<LocatedProblem[]>)[];
  private merged = new MovingProblems();
  /** @internal Counts the results that the checks have given. */
  results = 0;

  /** @internal */
  constructor(
    private readonly editor: Editor,
    private readonly rules: ValidationRules,
    references: DocumentReferences,
  ) {
    const { standingProblems, trustsGrammar, schematron, isEntity = false } = rules;
    const grammar = trustsGrammar ? editor.context.grammar : undefined;
    const assembly = new AssemblyCheck({ grammar, schematron, standingProblems, isEntity });
    this.references = new ReferenceCheck(editor, references, assembly, () => this.onResult());
    if (references.canRead) this.checks.push(this.references);
    this.entities = new EntityProblems(editor.context.dtd);
    this.ofFeatures = editor.context.features.flatMap((feature) => feature.check?.(editor.context) ?? []);
    this.addCheck(() => this.localProblems(), TYPING_PAUSE_MS);
    const hasCheckers = editor.context.grammar?.schema.checkers !== undefined;
    if (hasCheckers || rules.furtherGrammars.length + rules.schematron.length > 0)
      this.addCheck(() => this.wholeDocumentProblems(), WHOLE_DOCUMENT_DELAY_MS);
    editor.subscribe(({ docChanged, mapping }) => {
      if (docChanged) this.outdate(mapping);
    });
  }

  /** In document order. Between results they move with the edits. The same array until something changes. */
  get problems(): readonly LocatedProblem[] {
    return this.merged.all;
  }

  /** Those that touch a range of offsets. After an edit this costs far less than `problems`. */
  problemsTouching(from: number, to: number): readonly LocatedProblem[] {
    return this.merged.touching(from, to);
  }

  /** Whether every check has seen the document as it is now. */
  get isCurrent(): boolean {
    return this.checks.every(({ isCurrent }) => isCurrent);
  }

  /** Calls the listener after `problems` or `isCurrent` changes, never during an edit. Returns a function that stops it. */
  subscribe(listener: () => void): () => void {
    if (this.listeners.size === 0) for (const check of this.checks) check.schedule();
    const entry = (): void => listener();
    this.listeners.add(entry);
    return () => {
      this.listeners.delete(entry);
      if (this.listeners.size === 0) for (const check of this.checks) check.stop();
    };
  }

  private addCheck(begin: () => Checking<LocatedProblem[]>, delayMs: number): void {
    this.checks.push(new BackgroundCheck(begin, delayMs, () => this.onResult()));
  }

  private onResult(): void {
    const { references } = this;
    const found = this.checks.flatMap((check) =>
      check === references
        ? check.problems
        : check.problems.filter((problem) => !references.overrules(problem)),
    );
    if (found.length > 0 || !this.merged.isEmpty) this.merged = new MovingProblems(inDocumentOrder(found));
    this.results++;
    this.notify();
  }

  private *localProblems(): Sliced<LocatedProblem[]> {
    const { root, states } = this.editor;
    const { standingProblems, trustsGrammar, rootName } = this.rules;
    const ofEntities = yield* this.entities.of(root);
    const placed = new Set(ofEntities.map(({ message }) => message));
    const ofDocument = standingProblems.filter(({ message }) => !placed.has(message));
    const { name } = rootElement(root).tag;
    if (rootName !== undefined && name !== rootName) ofDocument.push(wrongRoot(name, rootName));
    const ofFeatures: LocatedProblem[][] = [];
    for (const check of this.ofFeatures) ofFeatures.push(yield* check(root));
    // What stands in an element that reused content replaces is never shown.
    const holdsPlace = ({ from }: LocatedProblem): boolean =>
      placeAt(root, toPos(from)).parent.closest(({ isReplaced }) => isReplaced) !== undefined;
    return [
      ...ofDocument.map((fault) => atRootTag(root, fault)),
      ...ofEntities,
      ...ofFeatures.flat().filter((problem) => !holdsPlace(problem)),
      ...(states && trustsGrammar ? yield* grammarProblems(root, states) : []),
    ];
  }

  private *wholeDocumentProblems(): Checking<LocatedProblem[]> {
    const { root, context } = this.editor;
    const validators = this.rules.furtherGrammars.map((grammar) => new Validator(grammar));
    if (context.grammar?.schema.checkers && this.rules.trustsGrammar)
      validators.push(new Validator(context.grammar, "checkers"));
    const check = new DocumentCheck(validators, this.rules.schematron, {
      ...context,
      files: context.files?.afresh(),
    });
    yield* replay(root.node, 0, root.scope, check.sink);
    const problems: LocatedProblem[] = [];
    for (const problem of yield* check.finish()) {
      problems.push(locate(root.node, problem.at, problem));
      yield;
    }
    return problems;
  }

  private outdate(mapping: Mapping): void {
    const hasChanged = this.isCurrent || !this.merged.isEmpty;
    this.merged.follow(mapping);
    for (const check of this.checks) {
      check.outdate(mapping);
      if (this.listeners.size > 0) check.schedule();
    }
    if (hasChanged) queueMicrotask(() => this.notify());
  }

  private notify(): void {
    for (const listener of [...this.listeners]) listener();
  }
}
