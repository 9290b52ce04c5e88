import { AttrStep, ReplaceAroundStep, ReplaceStep, type Step } from "prosemirror-transform";
import {
  type AppliedStep,
  type Edit,
  type Editor,
  type Gate,
  InvalidEditException,
  refuse,
} from "../../edit/index.ts";
import {
  type AuthorDocumentFragment,
  type AuthorElement,
  type AuthorNode,
  Cursor,
  isElement,
  placeAt,
  toOffset,
} from "../../model/index.ts";
import { type AuthorListener, notify, type Position, PositionTracker } from "./events.ts";
import { type Answer, ask, type AuthorDocumentFilter, isPassed } from "./filter.ts";
import { ControllerReader } from "./reader.ts";

export interface UniqueAttributesProcessor {
  /** Called after elements were inserted between the two offsets, both inclusive. Its edits join that undo step. */
  assignUniqueIDs?(startOffset: number, endOffset: number, forceGeneration: boolean): void;
  /** Whether the second half of a split gets the attribute. Ids never go along. */
  copyAttributeOnSplit?(attributeName: string, element: AuthorElement): boolean;
}

export interface ClipboardFragmentProcessor {
  /** Returns what to paste in place of the fragment, or nothing to keep it. */
  process(information: { getFragment(): AuthorDocumentFragment }): AuthorDocumentFragment | string | void;
}

export interface RenderingInfoChangedListener {
  /** Another attribute, name or pseudo-class has given the element another style. */
  renderingChanged(element: AuthorElement): void;
}

/** The controller's methods through which a program hears of edits, or has a say in them. */
export class ControllerHooks extends ControllerReader {
  /** @internal */
  readonly clipboardProcessors = new Set<ClipboardFragmentProcessor>();
  /** @internal */
  rereadReferences = (): void => {};
  private readonly listeners = new Set<AuthorListener>();
  private readonly attributeProcessors = new Set<UniqueAttributesProcessor>();
  private readonly positions: PositionTracker;
  private filter: AuthorDocumentFilter | null = null;
  private renderingListener: RenderingInfoChangedListener | null = null;
  private isInGate = false;

  /** @internal */
  constructor(editor: Editor) {
    super(editor);
    this.positions = new PositionTracker(editor);
    editor.gate = (edit, commit, rebuild) => this.gate(edit, commit, rebuild);
    editor.context.copiesOnSplit = (name, element) =>
      this.getUniqueAttributesProcessor().copyAttributeOnSplit(name, this.handle(element) as AuthorElement);
    editor.subscribe((change) => {
      if (!change.docChanged) return;
      for (const listener of [...this.listeners]) {
        try {
          notify(listener, change, editor);
        } catch (error) {
          editor.warn(`A document listener failed: ${error}`);
        }
      }
      if (this.renderingListener) this.tellOfRestyling(change.replay());
    });
  }

  createPositionInContent(offset: number): Position {
    return this.positions.create(this.position(offset));
  }

  addAuthorListener(listener: AuthorListener): void {
    this.listeners.add(listener);
  }

  removeAuthorListener(listener: AuthorListener): void {
    this.listeners.delete(listener);
  }

  /** There is one filter at most. Null removes it. */
  setDocumentFilter(filter: AuthorDocumentFilter | null): void {
    this.filter = filter;
  }

  getDocumentFilter(): AuthorDocumentFilter | null {
    return this.filter;
  }

  addClipboardFragmentProcessor(processor: ClipboardFragmentProcessor): void {
    this.clipboardProcessors.add(processor);
  }

  removeClipboardFragmentProcessor(processor: ClipboardFragmentProcessor): void {
    this.clipboardProcessors.delete(processor);
  }

  addUniqueAttributesProcessor(processor: UniqueAttributesProcessor): void {
    this.attributeProcessors.add(processor);
  }

  removeUniqueAttributesProcessor(processor: UniqueAttributesProcessor): void {
    this.attributeProcessors.delete(processor);
  }

  /** All of them as one. An attribute is copied unless one of them says no. */
  getUniqueAttributesProcessor(): Required<UniqueAttributesProcessor> {
    const all = [...this.attributeProcessors];
    return {
      assignUniqueIDs: (...args) => all.forEach((each) => each.assignUniqueIDs?.(...args)),
      copyAttributeOnSplit: (...args) => all.every((each) => each.copyAttributeOnSplit?.(...args) ?? true),
    };
  }

  setRenderingInfoChangedListener(listener: RenderingInfoChangedListener | null): void {
    this.renderingListener = listener;
  }

  /** Reads again the files that references show, those of other nodes too. */
  refreshNodeReferences(node: AuthorNode): void {
    if (node.locate()) this.rereadReferences();
  }

  /** What filters and processors do meanwhile is not put to them again. */
  private gate(...[edit, commit, rebuild]: Parameters<Gate>): void {
    if (this.isInGate || (!this.filter && this.attributeProcessors.size === 0)) return commit(edit);
    const { editor } = this;
    const { doc } = editor;
    this.isInGate = true;
    try {
      const answers = this.filter ? ask(this.filter, edit, editor) : [];
      if (editor.doc !== doc) return;
      if (answers.some(({ calls }) => calls.length === 0))
        refuse("This kind of document does not allow that edit.");
      const altered = answers.filter((answer) => !isPassed(answer));
      if (!altered.every(isRewording)) return editor.atomically(() => this.replay(answers));
      const words = new Map(
        altered.map(({ asked, calls }) => [asked.args[1] as string, calls[0]!.args[1] as string]),
      );
      this.commitWithIds(altered.length > 0 ? rebuild(words) : edit, commit);
    } catch (error) {
      if (error instanceof InvalidEditException) throw error;
      refuse(`The document filter failed: ${error}`);
    } finally {
      this.isInGate = false;
    }
  }

  /** From the last to the first, so that the offsets hold. An insertion still follows the deletion that made room for it. */
  private replay(answers: readonly Answer[]): void {
    const offsetOf = ({ asked }: Answer): number =>
      asked.args.find((arg) => typeof arg === "number") ?? Infinity;
    const controller = this as unknown as Record<string, (...args: unknown[]) => unknown>;
    for (const { calls } of answers.toSorted((a, b) => offsetOf(b) - offsetOf(a) || 0))
      for (const { name, args } of calls) controller[name]!(...args);
  }

  private commitWithIds(edit: Edit, commit: (edit: Edit) => void): void {
    const range = this.attributeProcessors.size > 0 ? newElementsRange(edit.steps) : undefined;
    if (!range) return commit(edit);
    this.editor.atomically(() => {
      commit(edit);
      this.getUniqueAttributesProcessor().assignUniqueIDs(toOffset(range[0]), toOffset(range[1]) - 1, false);
    });
  }

  private tellOfRestyling(steps: Iterable<AppliedStep>): void {
    for (const { step, before, after } of steps) {
      if (!(step instanceof AttrStep) || step.attr !== "tag") continue;
      const [old, current] = [before, after].map(
        (doc) => placeAt(Cursor.root(doc, this.editor.context), step.pos).after!,
      );
      if (old!.style !== current!.style)
        this.renderingListener?.renderingChanged(this.handle(current!) as AuthorElement);
    }
  }
}

/** Other text at the same place: the edit can be made again with that, wrappers and all. */
const isRewording = ({ asked, calls: [call, another] }: Answer): boolean =>
  asked.name === "insertText" && call?.name === asked.name && !another && call.args[0] === asked.args[0];

/** The positions, after all the steps, between which they made new start tags. */
function newElementsRange(steps: readonly Step[]): [from: number, to: number] | undefined {
  let ends: number[] = [];
  for (const step of steps) {
    const map = step.getMap();
    ends = ends.map((pos, index) => map.map(pos, index === 0 ? 1 : -1));
    const isReplacement = step instanceof ReplaceStep || step instanceof ReplaceAroundStep;
    if (!isReplacement || !step.slice.content.content.some(isElement)) continue;
    ends.push(step.from, map.map(step.to));
    ends = [Math.min(...ends), Math.max(...ends)];
  }
  return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : undefined;
}
