import { type Key, keyName } from "../edit/index.ts";
import { toOffset } from "../model/index.ts";
import { caretRect, runsRightToLeft } from "./caret-geometry.ts";
import { selectionAround } from "./dom.ts";
import { enterText, followingFocus, holdIfBusy } from "./held-input.ts";
import { type Hit, hitTest } from "./hit-test.ts";
import { textKeyOf } from "./keys.ts";
import { FILLER } from "./node-views.ts";
import type { Stage } from "./stage.ts";

/** What the browser asks for when it is not through a key: a menu, a touch keyboard, dictation. */
const INPUT_ACTIONS: Record<string, string> = {
  insertParagraph: "enter",
  insertLineBreak: "enter.paragraph",
  deleteContentBackward: "delete.backward",
  deleteContentForward: "delete.forward",
  deleteWordBackward: "delete.wordBackward",
  deleteWordForward: "delete.wordForward",
  historyUndo: "undo",
  historyRedo: "redo",
  formatBold: "bold",
  formatItalic: "italic",
  formatUnderline: "underline",
};

const LINE_DELETIONS: Record<string, -1 | 1> = { DeleteToStart: -1, DeleteToEnd: 1 };

const type = (stage: Stage, text: string): void =>
  stage.report(stage.doc.pacing("Type", () => stage.doc.type(text)));

/** Sends keys and text to the document. Moves that depend on the layout are worked out here. */
export class Keyboard {
  /** The column that a run of vertical moves keeps to, and where the last of them ended. */
  private goal: { readonly x: number; readonly pos: number } | undefined;

  constructor(private readonly stage: Stage) {
    stage.listen("keydown", (event) => this.keyDown(event));
    stage.listen("beforeinput", (event) => this.beforeInput(event));
  }

  private keyDown(event: KeyboardEvent): void {
    const { stage } = this;
    // Safari sends the key that ends a composition after it, marked only by this code.
    if (event.defaultPrevented || event.isComposing || event.keyCode === 229 || stage.isComposing) return;
    const key = this.mirrored(textKeyOf(event));
    if (key.name in LINE_DELETIONS) {
      event.preventDefault();
      return this.deleteToLineEdge(LINE_DELETIONS[key.name]!);
    }
    const move = key.mod || key.alt ? undefined : this.layoutMove(key.name);
    const action = stage.doc.actionForKey(keyName(key));
    if (!move && !action) return;
    event.preventDefault();
    // Down and Up have actions only for leaving a code block that ends the document, and for going back.
    const { doc } = stage.doc.editor;
    if (move && action && key.name.startsWith("Arrow") && !stage.doc.readOnly) this.run(action.id);
    if (stage.doc.version !== doc) return;
    if (move) {
      stage.showCaret();
      const hit = move();
      if (hit) stage.select(key.shift ? stage.doc.selection.anchor : toOffset(hit.pos), hit);
    } else if (action!.id === "enter" && stage.options.enterOpensCompletion?.()) {
      stage.options.onCompletionRequest();
    } else {
      this.run(action!.id);
    }
  }

  /** In text that runs right to left, Left goes forward. */
  private mirrored(key: Key): Key {
    const other = { ArrowLeft: "ArrowRight", ArrowRight: "ArrowLeft" }[key.name];
    if (!other) return key;
    const { surface, doc } = this.stage;
    this.stage.flush();
    const box = surface.box(doc.caret.parent);
    return box && runsRightToLeft(box.dom) ? { ...key, name: other } : key;
  }

  private beforeInput(event: InputEvent): void {
    if (!event.cancelable || this.stage.isComposing) return;
    event.preventDefault();
    const text = event.data ?? event.dataTransfer?.getData("text/plain");
    if (event.inputType in INPUT_ACTIONS) this.run(INPUT_ACTIONS[event.inputType]!);
    // WebKitGTK ends a composition before it sends the result.
    else if (text && /^insert(Text|ReplacementText|FromYank|FromComposition)$/.test(event.inputType))
      type(this.stage, text);
  }

  private run(id: string): void {
    const { doc, options } = this.stage;
    const action = doc.actions.get(id);
    const outcome = action && doc.start(action);
    if (typeof outcome === "string" && id === "enter") options.onCompletionRequest();
    else this.stage.report(outcome);
  }

  private deleteToLineEdge(side: -1 | 1): void {
    const { stage } = this;
    stage.showCaret();
    const edge = stage.doc.hasSelection ? undefined : this.lineEdge(side);
    if (edge) stage.select(stage.doc.selection.anchor, edge);
    this.run(side < 0 ? "delete.backward" : "delete.forward");
  }

  private layoutMove(name: string): (() => Hit | undefined) | undefined {
    const page = (): number => this.stage.scroller.clientHeight * 0.85;
    return {
      ArrowUp: () => this.vertical(-1, 0),
      ArrowDown: () => this.vertical(1, 0),
      PageUp: () => this.vertical(-1, page()),
      PageDown: () => this.vertical(1, page()),
      Home: () => this.lineEdge(-1),
      End: () => this.lineEdge(1),
    }[name];
  }

  private vertical(direction: -1 | 1, distance: number): Hit | undefined {
    const { stage } = this;
    const { head } = stage.doc.editor;
    const start = caretRect(stage.surface, head, stage.affinity);
    if (!start) return undefined;
    const x = this.goal?.pos === head ? this.goal.x : start.left;
    const scrolled = stage.scrollBy(direction * distance);
    const middle = start.top + start.height / 2 - scrolled;
    const edge = middle + (direction * start.height) / 4;
    const hit = this.hitBeyond(edge, direction, x, middle + direction * distance) ?? this.lineEdge(direction);
    this.goal = hit && { x, pos: hit.pos };
    return hit;
  }

  /** The position nearest a point whose caret lies wholly past an edge. An image's may not, though the image does. */
  private hitBeyond(edge: number, direction: -1 | 1, x: number, y: number): Hit | undefined {
    const { surface } = this.stage;
    const isPast = (rect: DOMRect, limit: number): boolean =>
      direction > 0 ? rect.top > limit : rect.bottom < limit;
    for (let limit = edge; ;) {
      const hit = hitTest(surface, x, y, { accepts: (rect) => isPast(rect, limit) });
      const caret = hit && caretRect(surface, hit.pos, hit.affinity);
      if (!hit || !caret || isPast(caret, edge)) return hit;
      limit = direction > 0 ? hit.line.top : hit.line.bottom;
    }
  }

  private lineEdge(side: -1 | 1): Hit | undefined {
    const { surface, doc, affinity } = this.stage;
    const caret = caretRect(surface, doc.editor.head, affinity);
    const within = surface.box(doc.caret.parent.closest(({ isBlock }) => isBlock)!);
    if (!caret || !within) return undefined;
    const { left, right } = within.dom.getBoundingClientRect();
    const x = side > 0 === runsRightToLeft(within.dom) ? left - 1 : right + 1;
    const y = caret.top + caret.height / 2;
    return hitTest(surface, x, y, { within, accepts: ({ top, bottom }) => top <= y && y <= bottom });
  }
}

/**
 * Input methods and dead keys. Their edits to the DOM cannot be cancelled, so they are given an
 * element of their own at the caret, with a filler selected for them to replace. Nothing is redrawn
 * while they write. The model hears only of the result, as one piece of typing.
 */
export function handleComposition(stage: Stage): void {
  stage.listen("compositionstart", () => {
    if (stage.isComposing) return;
    const text = stage.startComposing()?.firstChild;
    if (text) selectionAround(text).setBaseAndExtent(text, FILLER.length, text, 2 * FILLER.length);
  });
  stage.listen("compositionend", (event) => {
    if (!stage.isComposing) return;
    stage.stopComposing();
    const text = event.data.replaceAll(FILLER, "");
    const enter = (): void => type(stage, text);
    const replay = followingFocus(enter, () => enterText(text));
    if (text && !holdIfBusy(event, replay, text)) enter();
  });
}
