import type { Node } from "prosemirror-model";
import { AttrStep } from "prosemirror-transform";
import {
  addressWithin,
  type ConditionSet,
  type HeldFile,
  idOfTag,
  PLAIN_VOCABULARY,
  type ProjectFiles,
  type Publication,
  type References,
  type Resolution,
  UnavailableFileError,
  type Verdict,
  type Vocabulary,
} from "../../assembly/index.ts";
import { Job } from "../../base/index.ts";
import type { Change, Editor } from "../../edit/index.ts";
import { childAtOffset, createNode, type Cursor, isElement, tagOf } from "../../model/index.ts";
import { isInclude, type StartTag } from "../../xml/index.ts";

export interface ReferenceOptions {
  readonly project: References;
  readonly files: ProjectFiles | undefined;
  readonly vocabulary: Vocabulary | undefined;
  /** False where no other file can be read, so that a target's absence says nothing. */
  readonly canRead: boolean;
  readonly text: () => string;
}

export interface ReferenceContext {
  /** The URL of the map or book that gives keys and ids their meaning. By default the document stands alone. */
  readonly root?: string;
  readonly conditions?: ConditionSet;
}

/** An edit that references depend on counts after this pause in the writing. */
const REFRESH_DELAY_MS = 350;
/** A long document costs more to read again, and waits longer. */
const POSITIONS_PER_MS = 4000;

/** The side table: what the references of an open document come to. Nothing in it is ever saved. */
export class DocumentReferences {
  readonly project: References;
  readonly vocabulary: Vocabulary;
  /** Resolves when the other files have followed the last rename, or its undoing. */
  settled: Promise<unknown> = Promise.resolve();
  /** @internal */
  readonly files: ProjectFiles | undefined;
  /** @internal */
  readonly canRead: boolean;
  /** @internal An edit that references depend on has yet to count. */
  isStale = false;
  /** @internal For an extension's own kind of reference, gives the include that means the same. */
  standInFor: (tag: StartTag) => StartTag | undefined = () => undefined;
  private readonly text: () => string;
  private readonly listeners = new Set<(isOutdated: boolean) => void>();
  private readonly resolved = new WeakMap<Promise<unknown>, Resolution | undefined>();
  /** By node id. What was last known is shown while it is resolved again, so that nothing flickers. */
  private readonly lastKnown = new Map<number, Resolution | undefined>();
  private chosen: ReferenceContext = {};
  private opening: Promise<Publication> | undefined;
  private opened: Publication | undefined;
  private judge: Publication["judge"] | undefined;
  private held: HeldFile | undefined;
  private unsubscribe: (() => void) | undefined;
  private isDetached = false;
  private isResting = false;
  private isBehind = false;
  private isMirror = false;
  private readonly refreshing = new Job(() => this.refresh());

  /** @internal */
  constructor(
    private readonly editor: Editor,
    { project, files, vocabulary = PLAIN_VOCABULARY, canRead, text }: ReferenceOptions,
  ) {
    this.project = project;
    this.files = files;
    this.vocabulary = vocabulary;
    this.canRead = canRead;
    this.text = text;
    editor.subscribe((change) => change.docChanged && this.noteEdit(change));
  }

  get context(): ReferenceContext {
    return this.chosen;
  }

  set context(context: ReferenceContext) {
    if (context.root === this.chosen.root && context.conditions === this.chosen.conditions) return;
    this.chosen = context;
    this.outdate();
  }

  /** From now on the project sees this document as it is being edited, and not as it is on disk. */
  attach(): void {
    const hasMissedNews = this.isDetached || this.isBehind;
    this.isDetached = this.isResting = this.isBehind = false;
    if (hasMissedNews) this.outdate();
    if (!this.isMirror) this.held ??= this.project.hold(this.editor.context.url, this.text);
    this.unsubscribe ??= this.project.subscribe(() => this.outdate());
  }

  /** @internal As `attach`, for a document that only shows what its file is read as. The project never takes its text. */
  mirror(): void {
    this.isMirror = true;
    this.attach();
  }

  /** While it is out of sight, changes to other files set no work going. `attach` catches up. */
  rest(): void {
    this.isResting = true;
  }

  detach(): void {
    this.isDetached = true;
    this.refreshing.cancel();
    this.unsubscribe?.();
    this.held?.release();
    this.held = this.unsubscribe = this.opening = this.opened = undefined;
    this.isStale = false;
  }

  /** The listener hears when something has been resolved, or when all must be resolved again. */
  subscribe(listener: (isOutdated: boolean) => void): () => void {
    this.listeners.add(listener);
    this.refreshSoon();
    return () => void this.listeners.delete(listener);
  }

  /** Up to date with every edit that references depend on. */
  publication(): Promise<Publication> {
    if (this.isStale) this.refresh();
    return this.open();
  }

  /** Brings in every unsaved edit of the project, whether or not anything is known to depend on it. */
  refresh(): void {
    this.refreshing.cancel();
    this.project.refresh();
    if (this.isStale) this.outdate();
  }

  /** @internal As `refresh`, but a long document waits, so that its saving is shown first. */
  saved(): void {
    if (this.rereadDelay < REFRESH_DELAY_MS) return this.refresh();
    this.refreshing.schedule(this.rereadDelay);
  }

  /** @internal Changes other files, after the changes that were asked for earlier. */
  inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
    const turn = this.settled.then(change);
    this.settled = turn.catch(() => undefined);
    return turn;
  }

  refers(tag: StartTag): boolean {
    return (
      tag.attributes.length > 0 && (isInclude(tag) || this.vocabulary.refers(tag) || !!this.standInFor(tag))
    );
  }

  async resolve(element: Cursor): Promise<Resolution | undefined> {
    return this.refers(element.tag)
      ? (await this.publication()).resolve(this.asResolved(element))
      : undefined;
  }

  /** What is known now, for drawing. If that is not the last word, the listeners will hear. */
  resolutionOf(element: Cursor): Resolution | undefined {
    if (!this.refers(element.tag)) return undefined;
    const { id } = element.node.attrs;
    const resolving = this.opened?.resolve(this.asResolved(element));
    if (!resolving) void this.open();
    else if (this.resolved.has(resolving)) this.lastKnown.set(id, this.resolved.get(resolving));
    else {
      this.resolved.set(resolving, this.lastKnown.get(id));
      void resolving.then((resolution) => {
        this.resolved.set(resolving, resolution);
        this.notify(false);
      });
    }
    return this.lastKnown.get(id);
  }

  /** What the condition set says of an element's own attributes; undefined while there is none. */
  get verdicts(): ((element: Pick<Cursor, "tag" | "attribute">) => Verdict) | undefined {
    if (!this.chosen.conditions) return undefined;
    void this.open();
    return this.judge;
  }

  private asResolved(element: Cursor): Cursor {
    const standIn = this.standInFor(element.tag);
    return standIn ? element.replacedBy(createNode("element", standIn)) : element;
  }

  private open(): Promise<Publication> {
    if (this.opening) return this.opening;
    if (!this.isDetached && !this.held) this.attach();
    const { url } = this.editor.context;
    const { root = url, conditions } = this.chosen;
    const opening = this.project.publication(root, conditions).catch((error) => {
      if (!(error instanceof UnavailableFileError)) throw error;
      return this.project.publication(url, conditions);
    });
    void opening.then((publication) => {
      if (this.opening !== opening) return;
      this.opened = publication;
      this.judge = publication.judge;
      this.notify(false);
    });
    return (this.opening = opening);
  }

  private noteEdit(change: Change): void {
    if (!this.held) return;
    this.held.edited();
    this.isStale ||= concernsReferences(change, this.held, this);
    this.refreshSoon();
  }

  private refreshSoon(): void {
    if (this.isStale && this.listeners.size > 0)
      this.refreshing.schedule(REFRESH_DELAY_MS + this.rereadDelay);
  }

  private get rereadDelay(): number {
    return this.editor.doc.nodeSize / POSITIONS_PER_MS;
  }

  private outdate(): void {
    this.opening = this.opened = undefined;
    this.isStale &&= this.held?.isEdited() ?? false;
    if (this.isResting) this.isBehind = true;
    else this.notify(true);
  }

  private notify(isOutdated: boolean): void {
    for (const listener of [...this.listeners]) listener(isOutdated);
  }
}

/**
 * Whether an edit can change what a reference comes to: it adds, removes or retags an id, a key or a
 * reference, or it falls within a title or reused content that is being shown. Typing elsewhere does not.
 */
export function concernsReferences(change: Change, file: HeldFile, references: DocumentReferences): boolean {
  /** `from` and `to` count from the start of the content. `outer` is the address of `parent`. */
  function touches(parent: Node, from: number, to: number, outer = ""): boolean {
    let { index, start } = childAtOffset(parent.content, Math.max(from, 0));
    for (; index < parent.childCount && start < to; start += parent.child(index++).nodeSize) {
      const node = parent.child(index);
      if (node.isText) continue;
      const tag = isElement(node) ? tagOf(node) : undefined;
      const address = tag ? addressWithin(outer, tag) : outer;
      if (tag && (file.isShown(address) || (start >= from && takesPart(tag)))) return true;
      if (touches(node, from - start - 1, to - start - 1, address)) return true;
    }
    return false;
  }
  const takesPart = (tag: StartTag): boolean =>
    idOfTag(tag) !== undefined || references.refers(tag) || references.vocabulary.defines(tag);

  if (change.isLong) return true;
  return [...change.replay()].some(({ step, before, after }) => {
    if (step instanceof AttrStep)
      return (
        step.attr === "tag" && [before, after].some((version) => touches(version, step.pos, step.pos + 1))
      );
    let found = false;
    step.getMap().forEach((oldFrom, oldTo, newFrom, newTo) => {
      found ||= touches(before, oldFrom, oldTo) || touches(after, newFrom, newTo);
    });
    return found;
  });
}
