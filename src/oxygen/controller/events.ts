/** Tells listeners what a change did, in the terms of the Author API, and moves their positions with it. */
import { AttrStep, ReplaceAroundStep, ReplaceStep } from "prosemirror-transform";
import type { AppliedStep, Change, Editor } from "../../edit/index.ts";
import { type AuthorElement, type AuthorNode, Cursor, placeAt, tagOf, toOffset } from "../../model/index.ts";
import { attributeValue, type StartTag } from "../../xml/index.ts";

export class ContentEvent {
  /** @internal */
  constructor(
    readonly offset: number,
    readonly length: number,
    /** Without markers. */
    readonly text: string,
    readonly parentNode: AuthorNode,
  ) {}

  getOffset = (): number => this.offset;
  getLength = (): number => this.length;
  getText = (): string => this.text;
  getParentNode = (): AuthorNode => this.parentNode;
}

export class AttributeChangedEvent {
  /** @internal */
  constructor(
    readonly ownerAuthorNode: AuthorElement,
    readonly attributeName: string,
    readonly oldValue: string | null,
    readonly newValue: string | null,
  ) {}

  getOwnerAuthorNode = (): AuthorElement => this.ownerAuthorNode;
  getAttributeName = (): string => this.attributeName;
}

/** Each method is optional, and is called after the change. Undo and redo are changes too. */
export interface AuthorListener {
  contentInserted?(event: ContentEvent): void;
  contentDeleted?(event: ContentEvent): void;
  attributeChanged?(event: AttributeChangedEvent): void;
  authorNodeNameChanged?(element: AuthorElement): void;
  /** Elements were split, joined, wrapped or unwrapped inside `node`. */
  authorNodeStructureChanged?(node: AuthorNode): void;
  /** Once for each change, after the events above. */
  documentChanged?(): void;
}

export function notify(listener: AuthorListener, change: Change, editor: Editor): void {
  for (const applied of change.replay()) notifyOfStep(listener, applied, editor);
  listener.documentChanged?.();
}

function notifyOfStep(listener: AuthorListener, { step, before, after }: AppliedStep, editor: Editor): void {
  const root = Cursor.root(after, editor.context);
  if (step instanceof AttrStep) {
    if (step.attr !== "tag") return;
    const element = editor.nodes.nodeFor(placeAt(root, step.pos).after!) as AuthorElement;
    return notifyRetag(listener, element, tagOf(before.nodeAt(step.pos)!), step.value);
  }
  let outermost: Cursor | undefined;
  step.getMap().forEach((oldFrom, oldTo, from, to) => {
    const { parent } = placeAt(root, from);
    outermost ??= parent;
    const event = (text: string, length: number): ContentEvent =>
      new ContentEvent(toOffset(from), length, text, editor.nodes.nodeFor(parent));
    if (oldTo > oldFrom)
      listener.contentDeleted?.(event(before.textBetween(oldFrom, oldTo), oldTo - oldFrom));
    if (to > from) listener.contentInserted?.(event(after.textBetween(from, to), to - from));
  });
  const isSplitOrJoin =
    step instanceof ReplaceStep &&
    (step.slice.openStart > 0 || !before.resolve(step.from).sameParent(before.resolve(step.to)));
  if (outermost && (isSplitOrJoin || step instanceof ReplaceAroundStep)) {
    listener.authorNodeStructureChanged?.(
      editor.nodes.nodeFor((isSplitOrJoin && outermost.parent) || outermost),
    );
  }
}

function notifyRetag(
  listener: AuthorListener,
  element: AuthorElement,
  before: StartTag,
  after: StartTag,
): void {
  if (before.name !== after.name) listener.authorNodeNameChanged?.(element);
  for (const name of new Set(
    [...before.attributes, ...after.attributes].map((attribute) => attribute.name),
  )) {
    const [oldValue, newValue] = [attributeValue(before, name) ?? null, attributeValue(after, name) ?? null];
    if (oldValue !== newValue)
      listener.attributeChanged?.(new AttributeChangedEvent(element, name, oldValue, newValue));
  }
}

/** An offset that moves with the content around it. Text inserted at it goes before it. */
export class Position {
  /** @internal */
  constructor(public pos: number) {}

  getOffset(): number {
    return toOffset(this.pos);
  }
}

/** Keeps positions up to date for as long as someone holds them. */
export class PositionTracker {
  private readonly positions = new Set<WeakRef<Position>>();

  constructor(editor: Editor) {
    editor.subscribe(({ docChanged, mapping }) => {
      if (!docChanged) return;
      for (const reference of this.positions) {
        const position = reference.deref();
        if (position) position.pos = mapping.map(position.pos);
        else this.positions.delete(reference);
      }
    });
  }

  create(pos: number): Position {
    const position = new Position(pos);
    this.positions.add(new WeakRef(position));
    return position;
  }
}
