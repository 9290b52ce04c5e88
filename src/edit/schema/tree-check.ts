/** Runs the grammar's content check over the model, remembering each element's result. */
import type { Fragment, Node } from "prosemirror-model";
import { asPart, atOnce, type Progressing } from "../../base/index.ts";
import {
  type CheckListener,
  ContentCheck,
  type ContentState,
  type IdUse,
  type Violation,
} from "../../grammar/index.ts";
import { type Chunk, chunksOf, isElement, isWide, kindOf, tagOf } from "../../model/index.ts";
import { extendScope, isInclude, type NamespaceScope, type XmlName } from "../../xml/index.ts";

/** `pos` counts from the start of the content that was checked, so -1 is the element itself. */
export type Finding =
  | { readonly pos: number; readonly violation: Violation; readonly isValue: boolean }
  | { readonly pos: number; readonly id: IdUse };

/** What checking an element's content gave. It holds wherever the element stands, given `start`. */
export interface Checked {
  readonly start: ContentState;
  readonly final: ContentState;
  readonly findings: readonly Finding[];
  /** The children that have findings somewhere in them, by the position of their content. */
  readonly inner: readonly { readonly pos: number; readonly checked: Checked }[];
}

const isClean = ({ findings, inner }: Checked): boolean => findings.length === 0 && inner.length === 0;

/** Every finding in and under some content that starts at `pos`, with its real position. */
export function collectFindings(
  checked: Pick<Checked, "findings" | "inner">,
  pos: number,
  all: Finding[] = [],
): Finding[] {
  for (const finding of checked.findings) all.push({ ...finding, pos: pos + finding.pos });
  for (const child of checked.inner) collectFindings(child.checked, pos + child.pos, all);
  return all;
}

/** Checks children one after another, from any point in an element. */
export class ChildrenCheck implements CheckListener<number> {
  readonly findings: Finding[] = [];
  readonly inner: { pos: number; checked: Checked }[] = [];
  private check: ContentCheck<number>;
  private pos = 0;
  private isAtTag = false;

  constructor(
    private readonly tree: TreeCheck,
    state: ContentState,
    readonly name: XmlName | undefined,
    readonly scope: NamespaceScope,
  ) {
    this.check = new ContentCheck(state, name, scope, this);
  }

  get state(): ContentState {
    return this.check.state;
  }

  /** The state in which an element's content would start, were it the next child. */
  stateInside(element: Node): ContentState {
    return this.state.enter(tagOf(element), extendScope(this.scope, tagOf(element))).content;
  }

  problem(violation: Violation, pos: number): void {
    this.findings.push({ pos, violation, isValue: !this.isAtTag && this.check.state.hasTypedText });
  }

  id(id: IdUse, pos: number): void {
    this.findings.push({ pos, id });
  }

  /** With `isShallow`, only the child's own tag is checked, unless its content decides what may follow. */
  child(node: Node, isShallow = false): void {
    const { check, pos } = this;
    switch (kindOf(node)) {
      case "text":
        check.text(node.text!, pos);
        break;
      case "element": {
        const tag = tagOf(node);
        // A grammar that knows nothing of XInclude, as DocBook 4's, judges only what the include brings.
        if (isInclude(tag) && this.state.table.vocabulary.definitionsOf(tag).length === 0) break;
        const scope = extendScope(this.scope, tag);
        this.isAtTag = true;
        const start = check.startChild(tag, scope, pos);
        this.isAtTag = false;
        const checked =
          isShallow && !this.tree.isAmbiguous(tag) ? undefined : this.tree.element(node, start, scope);
        if (checked && !isShallow && !isClean(checked)) this.inner.push({ pos: pos + 1, checked });
        check.endChild(tag, checked?.final ?? start);
        break;
      }
      case "cdata":
        check.escapedText(node.textContent, pos);
        break;
      case "reference":
        check.markup(this.pos++);
        for (const child of node.children) this.child(child, isShallow);
        break;
      default:
        check.markup(pos);
    }
    this.pos = pos + node.nodeSize;
  }

  /** Those between two indexes. */
  *childrenInSlices(content: Fragment, first: number, end: number): Progressing<void> {
    for (let [index, pausedAt] = [first, this.pos]; index < end; index++) {
      const [child, done] = [content.child(index), (index - first) / (end - first)];
      if (isLarge(child)) yield* asPart(this.lookInto(child), done, done);
      this.child(child);
      if (this.pos - pausedAt < SLICE_SIZE) continue;
      yield done;
      pausedAt = this.pos;
    }
  }

  /** Checks the content of an element that is to come next, so that `child` finds the result. */
  lookInto(element: Node): Generator<void, Checked> {
    return this.tree.elementInSlices(
      element,
      this.stateInside(element),
      extendScope(this.scope, tagOf(element)),
    );
  }

  /** Takes over the result for a chunk of children. No text may be open on either side of it. */
  skip(chunk: Chunk, checked: Checked): void {
    if (!isClean(checked)) this.inner.push({ pos: this.pos, checked });
    if (checked.final !== this.state)
      this.check = new ContentCheck(checked.final, this.name, this.scope, this);
    this.pos += chunk.size;
  }

  end(): ContentState {
    return this.check.end(-1);
  }
}

export class TreeCheck {
  private readonly results = new WeakMap<Node, Checked>();
  private readonly chunkResults = new WeakMap<Chunk, Checked & { readonly parentName: string | undefined }>();
  /** Most elements have nothing to report, and share a result. */
  private readonly cleanResults = new Map<ContentState, Checked>();
  /** How many elements have been checked rather than remembered. */
  work = 0;

  constructor(readonly isAmbiguous: (name: XmlName) => boolean) {}

  known(node: Node, start: ContentState): Checked | undefined {
    const known = this.results.get(node);
    return known?.start === start ? known : undefined;
  }

  /** `scope` includes the element's own declarations. Also takes the document node. */
  element(node: Node, start: ContentState, scope: NamespaceScope): Checked {
    const known = this.known(node, start);
    if (known) return known;
    if (isWide(node.content)) return atOnce(this.elementInSlices(node, start, scope));
    const check = this.begin(node, start, scope);
    for (const child of node.children) check.child(child);
    return this.finish(node, start, check);
  }

  /** As `element`, in slices, so that a whole book can be checked between keystrokes. */
  *elementInSlices(node: Node, start: ContentState, scope: NamespaceScope): Generator<void, Checked> {
    const known = this.known(node, start);
    if (known) return known;
    const check = this.begin(node, start, scope);
    let followsElement = isWide(node.content);
    for (const chunk of chunksOf(node.content)) {
      const endsWithElement = isElement(chunk.content.at(-1));
      if (followsElement && endsWithElement)
        check.skip(chunk, this.knownChunk(chunk, check) ?? (yield* this.checkChunk(chunk, check)));
      else yield* this.checkEach(chunk, check);
      followsElement = endsWithElement;
    }
    return this.finish(node, start, check);
  }

  private knownChunk(chunk: Chunk, { state, name }: ChildrenCheck): Checked | undefined {
    const known = this.chunkResults.get(chunk);
    return known?.start === state && known.parentName === name?.name ? known : undefined;
  }

  private *checkChunk(chunk: Chunk, { state: start, name, scope }: ChildrenCheck): Generator<void, Checked> {
    const check = new ChildrenCheck(this, start, name, scope);
    yield* this.checkEach(chunk, check);
    const { state: final, findings, inner } = check;
    const checked = { start, final, findings, inner, parentName: name?.name };
    this.chunkResults.set(chunk, checked);
    return checked;
  }

  private *checkEach(chunk: Chunk, check: ChildrenCheck): Generator<void, void> {
    let pausedAt = this.work;
    for (const child of chunk.content) {
      if (isLarge(child)) yield* check.lookInto(child);
      check.child(child);
      if (this.work - pausedAt > SLICE_ELEMENTS) {
        yield;
        pausedAt = this.work;
      }
    }
    yield;
  }

  private begin(node: Node, start: ContentState, scope: NamespaceScope): ChildrenCheck {
    this.work++;
    return new ChildrenCheck(this, start, kindOf(node) === "document" ? undefined : tagOf(node), scope);
  }

  private finish(node: Node, start: ContentState, check: ChildrenCheck): Checked {
    let checked: Checked = { start, final: check.end(), findings: check.findings, inner: check.inner };
    if (isClean(checked)) {
      const shared = this.cleanResults.get(checked.final);
      if (shared?.start === start) checked = shared;
      else this.cleanResults.set(checked.final, checked);
    }
    this.results.set(node, checked);
    return checked;
  }
}

/** An element of up to this many characters is checked in one slice. */
const SLICE_SIZE = 20_000;
const SLICE_ELEMENTS = 300;

const isLarge = (node: Node): boolean => node.nodeSize > SLICE_SIZE && isElement(node);
