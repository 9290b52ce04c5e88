import { type Cursor, placeAt, rootElement, toOffset } from "../model/index.ts";
import { foldableRange, headOf } from "./folds.ts";
import type { Stage } from "./stage.ts";

/** The foldable elements in a node: the outermost, or those at every depth. */
function* foldablesIn(parent: Cursor, isDeep: boolean): Generator<Cursor> {
  for (const child of parent.childElements()) {
    if (!child.isBlock) continue;
    const isFoldable = foldableRange(child) !== undefined;
    if (isFoldable) yield child;
    if (isDeep || !isFoldable) yield* foldablesIn(child, isDeep);
  }
}

/** The writer's ways to fold and unfold. Each returns the reason if there is nothing to act on. */
export class Folding {
  constructor(private readonly stage: Stage) {}

  toggle(element = this.around()[0]): string | undefined {
    if (!element) return "Nothing around the caret can be folded.";
    return this.set([element], !this.stage.folds.hiddenIn(element), element);
  }

  /** Leaves open only the way to the caret. */
  collapseOthers(): string | undefined {
    const open = this.around();
    const others = [this.root, ...open].flatMap((parent) => [...foldablesIn(parent, false)]);
    return this.set(
      others.filter(({ pos }) => !open.some((each) => each.pos === pos)),
      true,
    );
  }

  setChildren(isFolded: boolean): string | undefined {
    const parent = this.around()[0] ?? this.root;
    this.stage.folds.set(parent, false);
    return this.set([...foldablesIn(parent, !isFolded)], isFolded);
  }

  collapseAll(): string | undefined {
    return this.set([...foldablesIn(this.root, false)], true);
  }

  expandAll(): string | undefined {
    return this.set([...foldablesIn(this.root, true)], false);
  }

  private get root(): Cursor {
    return rootElement(this.stage.doc.root);
  }

  /** Innermost first. An element that is selected whole counts. */
  private around(): Cursor[] {
    const { root, anchor, head } = this.stage.doc.editor;
    const { parent, after } = placeAt(root, Math.min(anchor, head));
    const innermost = after?.end === Math.max(anchor, head) ? after : parent;
    return [...innermost.ancestry()].filter(foldableRange);
  }

  private set(elements: readonly Cursor[], isFolded: boolean, steady?: Cursor): string | undefined {
    const { stage } = this;
    const { doc, folds } = stage;
    for (const element of elements) folds.set(element, isFolded);
    const hiding = folds.hiding(doc.editor.head).at(-1) ?? folds.hiding(doc.editor.anchor).at(-1);
    const head = hiding && headOf(hiding);
    if (head) doc.select(toOffset(head.contentEnd));
    else if (hiding) doc.select(toOffset(hiding.end), toOffset(hiding.pos));
    stage.refold(steady?.pos ?? doc.editor.head, hiding !== undefined || !steady);
    return elements.length === 0 ? "There is nothing here to fold or unfold." : undefined;
  }
}
