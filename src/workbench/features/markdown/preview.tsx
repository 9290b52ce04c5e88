/** Shows the DITA that the Markdown is read as, in a page that cannot be edited, and checks it at each pause. */
import "./markdown.css";

import { type ReactNode, useEffect, useRef, useState } from "react";
import { type HeldFile, problemKey, type SourceFile } from "../../../assembly/index.ts";
import { canonicalUrl, Job } from "../../../base/index.ts";
import { positionAtOffset } from "../../../features/source/index.ts";
import { parseDocument, validateDocument } from "../../../framework/index.ts";
import { toOffset } from "../../../model/index.ts";
import { DocumentView } from "../../../view/index.ts";
import {
  contextStore,
  fileUrl,
  type OpenSource,
  placeInContext,
  useRevision,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import { messageOf, PushButton } from "../../ui/index.ts";
import { showProblems } from "../source/index.tsx";

const PAUSE_MS = 200;
/** A long text takes longer to read, and so waits for a longer pause. */
const CHARACTERS_PER_MS = 100;
const READ_ONLY = "This is the preview. Edit the Markdown beside it.";

/** Only a map says which dialect a topic is in, so the maps are read first. */
export async function mapsFor(wb: Workbench, url: string): Promise<string[]> {
  const file = await wb.references.read(url);
  const names = typeof file === "object" ? (await file.type.vocabulary?.())?.rootNames : undefined;
  return names ? wb.project.urls(names) : [];
}

class LivePage {
  private readonly held: HeldFile;
  private readonly job = new Job(() => this.inTurn());
  private readonly stops: (() => void)[];
  private turn = Promise.resolve();
  private view: DocumentView | undefined;
  private file: SourceFile | undefined;
  /** The text that was shown and checked last. */
  private text: OpenSource["text"] | undefined;
  private isClosed = false;

  constructor(
    private readonly wb: Workbench,
    private readonly url: string,
    private readonly source: OpenSource,
    private readonly host: HTMLElement,
  ) {
    this.held = wb.references.hold(url, () => source.source);
    const redo = (): void => ((this.text = undefined), this.job.schedule(0));
    this.stops = [contextStore(wb).subscribe(redo), () => this.job.cancel(), () => this.held.release()];
    redo();
  }

  /** After an edit, or a move of the caret. */
  follow(): void {
    this.job.schedule(this.view ? PAUSE_MS + this.source.text.length / CHARACTERS_PER_MS : 0);
  }

  close(): void {
    this.isClosed = true;
    for (const stop of this.stops) stop();
    this.replaceView(undefined);
  }

  private inTurn(): Promise<void> {
    return (this.turn = this.turn
      .then(() => this.update())
      .catch((error) => this.wb.notify(messageOf(error))));
  }

  private async update(): Promise<void> {
    const { wb, url, source } = this;
    const { text } = source;
    if (this.isClosed) return;
    if (text === this.text) return this.revealCaret();
    this.held.edited();
    wb.references.refresh();
    if (!this.view) await wb.references.roots(await mapsFor(wb, url));
    const file = await wb.references.read(url);
    if (typeof file === "object") await this.show(file);
    if (this.isClosed) return;
    const own = await validateDocument(source.source, { url, load: wb.project.load });
    const { problems = [] } =
      (await (await this.view?.doc.references.publication())?.expand(url).catch(() => undefined)) ?? {};
    if (source.text !== text || this.isClosed) return;
    this.text = text;
    const all = [...own.map((each) => ({ ...each, url })), ...problems.filter((each) => each.url === url)];
    showProblems(wb, source, [...new Map(all.map((each) => [problemKey(each), each])).values()]);
  }

  private async show(file: SourceFile): Promise<void> {
    const { wb, url } = this;
    let doc = this.view?.doc;
    if (doc) doc.editor.readOnlyReason = undefined;
    // It is refused when the topic has become of another type.
    const isNew = !doc || doc.replaceSource(file.xml) !== undefined;
    if (doc) doc.editor.readOnlyReason = READ_ONLY;
    if (isNew || !doc) {
      doc = await parseDocument(file.xml, { url, load: wb.project.load, references: wb.references });
      if (this.isClosed) return doc.close();
      doc.references.mirror();
      doc.editor.readOnlyReason = READ_ONLY;
      doc.tagMode = "none";
      this.replaceView(
        new DocumentView(doc, {
          imageUrl: wb.project.imageUrl,
          onRefusal: wb.notify,
          onCompletionRequest: () => {},
        }),
      );
    }
    this.file = file;
    await placeInContext(wb, doc);
    this.view?.references.showConditions(contextStore(wb).getState());
    this.revealCaret();
  }

  private replaceView(view: DocumentView | undefined): void {
    this.view?.destroy();
    this.view?.doc.close();
    this.view = view;
    if (!view) return;
    view.focusOnSelect = false;
    this.host.append(view.dom);
    view.shown();
  }

  /** Scrolls to the innermost element that starts last before the caret. */
  private revealCaret(): void {
    const { view, file, source } = this;
    if (!view || !file?.converted || view.dom.contains(document.activeElement)) return;
    const { caret } = source;
    const starts = file.converted.origins.filter(([inXml, at]) => at <= caret && file.xml[inXml + 1] !== "/");
    const [offset] = starts.reduce((best, each) => (each[1] > best[1] ? each : best), [0, 0]);
    view.doc.select(toOffset(positionAtOffset(view.doc.editor, offset + 1)));
    view.revealCaret();
  }
}

export function Preview({ path, source }: { readonly path: string; readonly source: OpenSource }): ReactNode {
  const wb = useWorkbench();
  const host = useRef<HTMLDivElement>(null);
  const page = useRef<LivePage>(undefined);
  const [isShown, setShown] = useState(true);
  useRevision();
  const { text, caret } = source;
  useEffect(() => {
    const live = (page.current = new LivePage(wb, canonicalUrl(fileUrl(path)), source, host.current!));
    return () => live.close();
  }, [wb, path, source]);
  useEffect(() => page.current!.follow(), [text, caret, isShown]);
  return (
    <section className="markdown-preview" aria-label="Preview" data-shown={isShown || undefined}>
      <div className="source-bar">
        <p>Markdown</p>
        <PushButton label="Convert to DITA" onClick={() => wb.run("markdown.convert")} />
        <PushButton
          label={isShown ? "Hide the preview" : "Show the preview"}
          onClick={() => setShown(!isShown)}
        />
      </div>
      <div ref={host} hidden={!isShown} />
    </section>
  );
}
