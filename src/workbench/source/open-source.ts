import {
  defaultKeymap,
  history,
  historyKeymap,
  redo,
  redoDepth,
  undo,
  undoDepth,
} from "@codemirror/commands";
import { xmlLanguage } from "@codemirror/lang-xml";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { ChangeSet, type Text } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { type Codec, codecForText, EncodingError } from "../../xml/index.ts";
import type { Editable, Fault, Snapshot } from "../tab.ts";
import { LineEnds } from "./line-ends.ts";
import { look } from "./look.ts";
import { SearchableSource } from "./searchable.ts";

/** Enough characters for an XML declaration, however it is spaced. */
const DECLARATION_LENGTH = 1024;

/** A file edited as plain text. Its encoding, byte-order mark and line ends stay as they were. */
export class OpenSource implements Editable {
  readonly kind = "source";
  readonly isXml: boolean;
  readonly searchable = new SearchableSource(() => this.view);
  private readonly view: EditorView;
  private readonly lineEnds: LineEnds;
  private readonly declaredAtFirst: string | undefined;
  private readonly listeners: (() => void)[] = [];
  private changes: ChangeSet;
  private saved: Text | undefined;
  private faultOffset: number | undefined;

  constructor(
    source: string,
    private readonly originalCodec: Codec,
    { isXml, label }: { isXml: boolean; label: string },
  ) {
    this.isXml = isXml;
    this.view = new EditorView({
      doc: source,
      extensions: [
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        lineNumbers(),
        lintGutter(),
        highlightActiveLine(),
        highlightActiveLineGutter(),
        highlightSpecialChars(),
        isXml ? xmlLanguage : [],
        look,
        this.searchable.extension,
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": label }),
        EditorView.updateListener.of(({ docChanged, changes }) => docChanged && this.record(changes)),
      ],
    });
    this.saved = this.text;
    this.changes = ChangeSet.empty(this.text.length);
    this.lineEnds = new LineEnds(source, this.text);
    this.declaredAtFirst = this.declaredCodec?.name;
  }

  get dom(): HTMLElement {
    return this.view.dom;
  }

  get text(): Text {
    return this.view.state.doc;
  }

  get typeName(): string {
    return this.isXml ? "XML source" : "Text";
  }

  get encoding(): string {
    return this.codec.name;
  }

  get isUnsaved(): boolean {
    return !this.saved?.eq(this.text);
  }

  get canUndo(): boolean {
    return undoDepth(this.view.state) > 0;
  }

  get canRedo(): boolean {
    return redoDepth(this.view.state) > 0;
  }

  undo(): void {
    undo(this.view);
  }

  redo(): void {
    redo(this.view);
  }

  snapshot(): Snapshot {
    const { text } = this;
    const bytes = this.codec.encode(this.lineEnds.restore(text, this.changes));
    return { bytes, markSaved: () => (this.saved = text) };
  }

  markUnsaved(): void {
    this.saved = undefined;
  }

  markFault(fault: Fault | undefined): void {
    const { state } = this.view;
    this.faultOffset = undefined;
    if (!fault || fault.file) return this.view.dispatch(setDiagnostics(state, []));
    const line = state.doc.line(Math.min(fault.line, state.doc.lines));
    const from = Math.min(line.from + fault.column - 1, line.to);
    const to = Math.min(from + 1, line.to);
    this.faultOffset = from;
    this.view.dispatch(setDiagnostics(state, [{ from, to, severity: "error", message: fault.message }]));
  }

  goToFault(): void {
    if (this.faultOffset === undefined) return;
    const anchor = this.faultOffset;
    this.view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: "center" }),
    });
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

  private record(changes: ChangeSet): void {
    this.changes = this.changes.compose(changes);
    this.faultOffset &&= changes.mapPos(this.faultOffset);
    for (const listener of this.listeners) listener();
  }

  /** A writer who changes the encoding declaration gets the file in that encoding. */
  private get codec(): Codec {
    const declared = this.declaredCodec;
    const isChanged = declared && ![this.declaredAtFirst, this.originalCodec.name].includes(declared.name);
    return isChanged ? declared : this.originalCodec;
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
