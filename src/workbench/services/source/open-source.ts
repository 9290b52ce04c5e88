import { acceptCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, indentWithTab, isolateHistory } from "@codemirror/commands";
import { autoCloseTags, xmlLanguage } from "@codemirror/lang-xml";
import { bracketMatching, foldGutter, foldKeymap } from "@codemirror/language";
import { type Diagnostic, forEachDiagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { ChangeSet, EditorState, type Text, Transaction } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  type KeyBinding,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { sourceWithOffsets } from "../../../features/source/index.ts";
import { SourcePieces } from "../../../model/index.ts";
import { type Codec, codecForText, EncodingError, type Problem } from "../../../xml/index.ts";
import type { Host } from "../../ui/index.ts";
import { sharingOf } from "../tabs/sharing.ts";
import { type Editable, type Fault, Snapshot } from "../tabs/tab.ts";
import { schemaCompletion } from "./completion.ts";
import {
  changesIn,
  keepLineEnds,
  restartingFrom,
  sourceOf,
  toEditorOffset,
  toSourceOffset,
} from "./line-ends.ts";
import { look } from "./look.ts";
import { JointHistory, type Page, type Tracked, trackEdits } from "./page.ts";
import { SearchableSource } from "./searchable.ts";

/** Enough characters for an XML declaration, however it is spaced. */
const DECLARATION_LENGTH = 1024;

export interface SourceOptions {
  readonly host: Host;
  readonly isXml: boolean;
  readonly label: string;
  /** Opens the start of a text that has no page, for the sake of its grammar. */
  readonly grammarFor: (text: string) => Promise<TagwrightDocument | undefined>;
}

/** A text as a file holds it, or a styled page to show the source of. */
export type Origin = { readonly text: string; readonly codec: Codec } | Page;

/** In offsets of the text before any of them, with one character for each line end. */
export interface SourceChange {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** A file edited as plain text. Its encoding, byte-order mark and line ends stay as they were. */
export class OpenSource implements Editable {
  readonly kind = "source";
  readonly isXml: boolean;
  readonly page: Page | undefined;
  readonly searchable = new SearchableSource(() => this.view);
  /** Set for a shared page. It takes each edit that is complete, so undo is its own, and this is called after. */
  onPageTravel: (() => void) | undefined;
  private readonly view = new EditorView();
  private readonly pieces = new SourcePieces();
  private readonly history: JointHistory;
  private readonly listeners: (() => void)[] = [];
  /** The text and the selection before any edit or move here, and the encoding that went with them. */
  private start!: {
    readonly state: EditorState;
    readonly codec: Codec;
    readonly declared: string | undefined;
  };
  private saved: Text | undefined;

  constructor(
    origin: Origin,
    private readonly options: SourceOptions,
  ) {
    this.isXml = options.isXml;
    this.page = "doc" in origin ? origin : undefined;
    this.history = new JointHistory(this.view, this.page, () => this.showPage());
    if ("doc" in origin) {
      this.showPage();
    } else {
      this.show(origin.text, origin.codec);
      this.saved = this.text;
    }
  }

  get dom(): HTMLElement {
    return this.view.dom;
  }

  get text(): Text {
    return this.view.state.doc;
  }

  /** The text with the file's own line ends. */
  get source(): string {
    return sourceOf(this.view.state);
  }

  /** Whether the text is other than the page's. */
  get isEdited(): boolean {
    return !this.text.eq(this.start.state.doc);
  }

  /** The selection's anchor and head as offsets in `source`; undefined while it is still the page's. */
  get selection(): number[] | undefined {
    const { selection } = this.view.state;
    if (this.page && !this.isEdited && selection.eq(this.start.state.selection)) return undefined;
    const { source } = this;
    return [selection.main.anchor, selection.main.head].map((offset) => toSourceOffset(source, offset));
  }

  /** As an offset in `source`. */
  get caret(): number {
    return toSourceOffset(this.source, this.view.state.selection.main.head);
  }

  /** Where the last check left them, moved by the edits since. */
  get problems(): SourceProblem[] {
    return sourceProblemsOf(this.view.state);
  }

  get typeName(): string {
    return this.isXml ? "XML source" : "Text";
  }

  get encoding(): string {
    return this.codec.name;
  }

  get isUnsaved(): boolean {
    return sharingOf(this.page?.doc) ? this.isEdited : !this.saved?.eq(this.text);
  }

  get canUndo(): boolean {
    return this.history.canUndo;
  }

  get canRedo(): boolean {
    return this.history.canRedo;
  }

  undo(): void {
    if (this.onPageTravel && !this.isEdited) return void (this.page!.doc.undo() && this.onPageTravel());
    this.history.undo();
    this.changed();
  }

  redo(): void {
    if (this.onPageTravel && !this.isEdited && this.page!.doc.redo()) return this.onPageTravel();
    this.history.redo();
    this.changed();
  }

  /** Whether the text has edits that are to become tracked changes. */
  get awaitsTracking(): boolean {
    return this.page?.doc.review.tracking === true && this.isEdited;
  }

  /** Makes the edits tracked changes of the page, and shows their markup. */
  async track(mayBeIllFormed: boolean): Promise<Tracked> {
    const { text, source, page, caret } = this;
    const result = await trackEdits(this.options.host, page!.doc, source, caret, mayBeIllFormed);
    // What was typed meanwhile stays, and is compared with the page next time.
    if (result !== "tracked" || this.text !== text) return result;
    this.history.edited();
    this.showPage();
    this.changed();
    return result;
  }

  async beforeSave(): Promise<void> {
    while (this.awaitsTracking) {
      const result = await this.track(true);
      if (result === "cancelled") throw new Error("Its edits are not tracked yet.");
      if (result === "untracked") return;
    }
  }

  snapshot(): Snapshot {
    const { text, page } = this;
    const content = this.isEdited ? undefined : page?.doc.version;
    const markSaved = (): void => {
      this.saved = text;
      if (page) page.saved = content;
    };
    return new Snapshot([this.codec.encode(this.source)], markSaved);
  }

  sourcePieces(): Iterable<string> {
    return this.pieces.ofText(this.source);
  }

  pagePieces(): Iterable<string> | undefined {
    return this.awaitsTracking ? this.page!.doc.sourcePieces() : undefined;
  }

  /** For a new editor: goes on with edits that were made to its page's source on an earlier visit. */
  resume(source: string): void {
    const { start } = this;
    this.show(source, start.codec);
    this.start = start;
  }

  /** Brings in what has happened to the page, around the edits that it has not had. */
  followPage(compare: (old: string, current: string) => readonly SourceChange[]): void {
    const source = this.page!.doc.toXml();
    const old = this.start.state.doc;
    const theirs = ChangeSet.of(compare(old.toString(), source.replace(/\r\n?/g, "\n")), old.length);
    // Text that was typed and deleted again would otherwise stand in the way.
    const own = this.isEdited ? changesIn(this.view.state) : ChangeSet.empty(old.length);
    this.restart(source, theirs.apply(old), own.map(theirs, true), theirs.map(own));
  }

  /** The page has been given the text. */
  markTaken(): void {
    this.restart(this.source, this.text, ChangeSet.empty(this.text.length));
    this.changed();
  }

  private restart(source: string, original: Text, edits: ChangeSet, changes?: ChangeSet): void {
    // The selection is no longer the page's, so it counts as moved.
    this.start = { ...this.start, state: EditorState.create({ doc: original }) };
    const effects = restartingFrom(source, original, edits);
    this.view.dispatch({ changes, effects, annotations: Transaction.addToHistory.of(false) });
  }

  markUnsaved(): void {
    this.saved = undefined;
    if (this.page) this.page.saved = undefined;
  }

  /** One undo step. The offsets of the anchor and the head are in the new source. */
  replaceAll(source: string, offsets: readonly number[]): void {
    const [anchor = 0, head] = offsets.map((offset) => toEditorOffset(source, offset));
    this.view.dispatch({
      changes: { from: 0, to: this.text.length, insert: source },
      selection: { anchor, head },
      annotations: isolateHistory.of("full"),
    });
    this.revealCaret();
  }

  markProblems(problems: readonly Pick<Problem, "line" | "column" | "severity" | "message">[]): void {
    const { state } = this.view;
    const diagnostics = problems.map(({ line: number, column, severity, message }): Diagnostic => {
      const line = state.doc.line(Math.min(number, state.doc.lines));
      const from = Math.min(line.from + column - 1, line.to);
      const [token] = /^(?:<\/?|&)?[^\s<>=]{0,40}/.exec(state.sliceDoc(from, Math.min(from + 42, line.to)))!;
      return {
        from,
        to: Math.min(from + (token.length || 1), line.to),
        severity,
        message: message.replaceAll("`", ""),
      };
    });
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  markFault(fault: Fault): void {
    this.markProblems(fault.file ? [] : [{ ...fault, severity: "error" }]);
  }

  /** To the first problem or, with a direction, to the next from the caret. Says whether there is any. */
  goToProblem(direction?: -1 | 1): boolean {
    const { head } = this.view.state.selection.main;
    const problems = direction === -1 ? this.problems.reverse() : this.problems;
    const next = (direction && problems.find(({ from }) => (from - head) * direction > 0)) ?? problems[0];
    if (next) this.goTo(next.from);
    return next !== undefined;
  }

  goToPlace({ line, column }: Pick<Problem, "line" | "column">): void {
    const { from, to } = this.text.line(Math.min(line, this.text.lines));
    this.goTo(Math.min(from + column - 1, to));
  }

  goTo(anchor: number): void {
    this.view.dispatch({ selection: { anchor: Math.min(anchor, this.text.length) } });
    this.revealCaret();
  }

  subscribe(listener: () => void): void {
    this.listeners.push(listener);
  }

  shown(): void {
    this.view.requestMeasure();
  }

  focus(): void {
    this.view.focus();
  }

  destroy(): void {
    this.view.destroy();
  }

  private showPage(): void {
    const { doc, saved } = this.page!;
    const { editor } = doc;
    const { source, offsets } = sourceWithOffsets(editor, [editor.anchor, editor.head]);
    this.show(source, doc.codec, offsets);
    if (saved?.eq(doc.version)) this.saved = this.text;
  }

  private show(source: string, codec: Codec, offsets: readonly number[] = []): void {
    const [anchor = 0, head] = offsets.map((offset) => toEditorOffset(source, offset));
    const { isXml, label, grammarFor } = this.options;
    const bind = (key: string, command: () => void): KeyBinding => ({ key, run: () => (command(), true) });
    const state = EditorState.create({
      doc: source,
      selection: { anchor, head },
      extensions: [
        history(),
        keepLineEnds(source),
        keymap.of([
          bind("Mod-z", () => this.undo()),
          bind("Mod-y", () => this.redo()),
          bind("Mod-Shift-z", () => this.redo()),
          { key: "Tab", run: acceptCompletion },
          indentWithTab,
          ...defaultKeymap,
          ...foldKeymap,
        ]),
        lineNumbers(),
        lintGutter(),
        highlightActiveLine(),
        highlightActiveLineGutter(),
        highlightSpecialChars(),
        isXml
          ? [
              xmlLanguage,
              autoCloseTags,
              bracketMatching(),
              foldGutter(),
              schemaCompletion(async (text) => this.page?.doc ?? grammarFor(text)),
            ]
          : [],
        look,
        this.searchable.extension,
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": label }),
        EditorView.updateListener.of(({ docChanged, selectionSet }) => {
          if (docChanged) this.history.edited();
          if (docChanged || selectionSet) this.changed();
        }),
      ],
    });
    this.view.setState(state);
    this.start = { state, codec, declared: this.declaredCodec?.name };
    this.revealCaret();
  }

  private revealCaret(): void {
    this.view.dispatch({
      effects: EditorView.scrollIntoView(this.view.state.selection.main.head, { y: "center" }),
    });
  }

  private changed(): void {
    for (const listener of this.listeners) listener();
  }

  /** A writer who changes the encoding declaration gets the file in that encoding. */
  get codec(): Codec {
    const { declaredCodec, start } = this;
    const isChanged = declaredCodec && ![start.declared, start.codec.name].includes(declaredCodec.name);
    return isChanged ? declaredCodec : start.codec;
  }

  private get declaredCodec(): Codec | undefined {
    const head = this.text.sliceString(0, DECLARATION_LENGTH).trimStart();
    try {
      return /^<\?xml[^>]*\sencoding/.test(head) ? codecForText(head) : undefined;
    } catch (error) {
      if (error instanceof EncodingError) return undefined;
      throw error;
    }
  }
}

export interface SourceProblem extends Pick<Problem, "line" | "severity" | "message"> {
  readonly from: number;
}

export function sourceProblemsOf(state: EditorState): SourceProblem[] {
  const problems: SourceProblem[] = [];
  forEachDiagnostic(state, ({ severity, message }, from) => {
    problems.push({
      from,
      message,
      line: state.doc.lineAt(from).number,
      severity: severity === "error" ? severity : "warning",
    });
  });
  return problems;
}
