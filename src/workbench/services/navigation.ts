/** Going to a place in any file, and the history of where the writer has been. */
import type { SourceElement } from "../../assembly/index.ts";
import type { Outcome, TagwrightDocument } from "../../edit/index.ts";
import { ElementFinder, elementOf, entityUrl } from "../../features/links/index.ts";
import { type Cursor, toOffset } from "../../model/index.ts";
import type { Position } from "../../oxygen/index.ts";
import type { Place } from "../../xml/index.ts";
import type { DiskFile } from "./files/disk-file.ts";
import { pathOfUrl } from "./storage/storage.ts";
import { openFile } from "./tabs/tabs.ts";
import { activeDocument, activeTab, perWorkbench, type Workbench } from "./workbench.ts";

/** A place in a file. It follows edits while the file is open, and keeps its offset while it is closed. */
export class FilePosition {
  private position: Position;
  private doc: WeakRef<TagwrightDocument>;

  constructor(
    private readonly wb: Workbench,
    private file: DiskFile,
    doc: TagwrightDocument,
    offset: number,
  ) {
    this.doc = new WeakRef(doc);
    this.position = doc.controller.createPositionInContent(offset);
  }

  get path(): string {
    return this.file.path;
  }

  get isInFront(): boolean {
    return this.wb.activeTab?.path === this.path && this.wb.activeDocument !== undefined;
  }

  /** A file that was read again has a new document, which the position then moves to. */
  get offset(): number {
    const doc = this.isInFront ? this.wb.activeDocument!.doc : undefined;
    if (doc && doc !== this.doc.deref()) {
      const offset = Math.min(this.position.getOffset(), doc.version.nodeSize - 1);
      this.file = this.wb.activeTab!.file;
      this.doc = new WeakRef(doc);
      this.position = doc.controller.createPositionInContent(offset);
    }
    return this.position.getOffset();
  }

  async visit(): Promise<void> {
    if (!this.isInFront) await openFile(this.wb, this.path);
    if (!this.isInFront) return;
    const { doc, view } = this.wb.activeDocument!;
    doc.select(this.offset);
    view.focus();
  }
}

/** A shorter move of the caret is reading or writing, and no jump to come back from. */
const SHORTEST_JUMP = 600;
const MOST_REMEMBERED = 50;

export function positionOfCaret(wb: Workbench): FilePosition | undefined {
  const doc = wb.activeDocument?.doc;
  return doc && new FilePosition(wb, wb.activeTab!.file, doc, doc.selection.head);
}

/** Back, forward and the last edit, across files. */
class PlaceHistory {
  private readonly behind: FilePosition[] = [];
  private readonly ahead: FilePosition[] = [];
  /** These make the position of the caret, or of the last edit, when one is needed. Most never are. */
  private here: (() => FilePosition) | undefined;
  private lastEdit: (() => FilePosition) | undefined;
  private isTravelling = false;

  constructor(private readonly wb: Workbench) {}

  /** Follows the caret from now on. */
  record(): void {
    let stop: (() => void) | undefined;
    this.wb.store.subscribe((state, previous) => {
      if (activeDocument(state) === activeDocument(previous)) return;
      if (activeTab(state)?.file !== activeTab(previous)?.file) this.remember(this.here?.());
      stop?.();
      stop = this.watchFrontDocument();
    });
  }

  /** Makes one step of the history of a journey, however short it is and however many moves it takes. */
  jump<Result>(go: () => Promise<Result>): Promise<Result> {
    this.remember(positionOfCaret(this.wb));
    return this.unrecorded(go);
  }

  back(): Promise<Outcome> {
    return this.travel(this.behind, this.ahead, "There is no earlier place to go back to.");
  }

  forward(): Promise<Outcome> {
    return this.travel(this.ahead, this.behind, "There is no later place to go forward to.");
  }

  async toLastEdit(): Promise<Outcome | void> {
    const position = this.lastEdit?.();
    return position ? this.jump(() => position.visit()) : "Nothing has been edited yet.";
  }

  private remember(position: FilePosition | undefined): void {
    if (!position || this.isTravelling) return;
    this.ahead.length = 0;
    if (this.behind.push(position) > MOST_REMEMBERED) this.behind.shift();
  }

  private unrecorded<Result>(go: () => Promise<Result>): Promise<Result> {
    this.isTravelling = true;
    return go().finally(() => (this.isTravelling = false));
  }

  private async travel(from: FilePosition[], to: FilePosition[], refusal: string): Promise<Outcome> {
    const current = positionOfCaret(this.wb);
    const isHere = (each: FilePosition): boolean => each.isInFront && each.offset === current?.offset;
    while (from.length > 0 && isHere(from.at(-1)!)) from.pop();
    const position = from.pop();
    if (!position) return refusal;
    if (current) to.push(current);
    return void (await this.unrecorded(() => position.visit()));
  }

  private watchFrontDocument(): (() => void) | undefined {
    const { doc } = this.wb.activeDocument ?? {};
    this.here = undefined;
    // Until it is made, the position holds on to its whole document.
    this.lastEdit &&= constant(this.lastEdit());
    if (!doc) return undefined;
    const { file } = this.wb.activeTab!;
    const at = (offset: number) => (): FilePosition =>
      new FilePosition(this.wb, file, doc, Math.min(offset, doc.version.nodeSize - 1));
    let last = doc.selection;
    this.here = at(last.head);
    return doc.onChange(({ docChanged }) => {
      const { anchor, head } = doc.selection;
      const isExtending = anchor === last.anchor && anchor !== head;
      if (docChanged) this.lastEdit = at(head);
      else if (!isExtending && Math.abs(head - last.head) > SHORTEST_JUMP) this.remember(this.here!());
      last = doc.selection;
      this.here = at(head);
    });
  }
}

const constant = (position: FilePosition) => (): FilePosition => position;

export const placeHistory = perWorkbench((wb) => new PlaceHistory(wb));

type Destination = Pick<Place, "url"> & Partial<Place>;

interface Arrival {
  readonly source?: SourceElement;
  /** False leaves the focus where it is, as in a tree that the writer is clicking through. */
  readonly focus?: boolean;
}

/** Opens a file and selects the element at a place in it. Gives the reason if it cannot. */
export const goTo = (
  wb: Workbench,
  destination: Destination,
  arrival: Arrival = {},
): Promise<string | undefined> => placeHistory(wb).jump(() => arriveAt(wb, destination, arrival));

async function arriveAt(
  wb: Workbench,
  { url, line, column = 1 }: Destination,
  { source, focus = true }: Arrival,
): Promise<string | undefined> {
  const path = pathOfUrl(url);
  if (path === undefined) return `${url} is outside the project.`;
  const opener = document.activeElement;
  const content = (await openFile(wb, path, { focus }))?.content;
  if (line === undefined) return undefined;
  if (content?.kind === "source") content.goToPlace({ line, column });
  if (content?.kind === "document") {
    const { editor } = content.doc;
    const element =
      (source && elementOf(editor, source)) ?? new ElementFinder(editor).atPlace({ line, column });
    // Backwards, so that it is the start of a long element that comes into view.
    if (element && !element.isRootElement) content.doc.select(toOffset(element.end), toOffset(element.pos));
  }
  if (!focus && opener instanceof HTMLElement) opener.focus();
  return undefined;
}

export const goToElement = (
  wb: Workbench,
  source: SourceElement,
  focus = true,
): Promise<string | undefined> => goTo(wb, source.place, { source, focus });

export async function openSource(
  wb: Workbench,
  doc: TagwrightDocument,
  reference: Cursor,
): Promise<string | undefined> {
  if (reference.root.node !== doc.version) return undefined;
  const url = entityUrl(reference);
  if (url) return goTo(wb, { url });
  wb.references.refresh();
  const { source, link, image, problems = [] } = (await doc.references.resolve(reference)) ?? {};
  if (link?.isExternal) return openOutside(link.url);
  if (link?.element) return goToElement(wb, link.element);
  const target = link ?? image ?? source;
  return target
    ? goTo(wb, target)
    : (problems[0]?.message ?? "This reference does not lead anywhere that is known.");
}

/** A document is untrusted, and `javascript:` is an address too. */
export function openOutside(url: string): string | undefined {
  if (!/^(https?:\/\/|mailto:)/i.test(url))
    return `Only web and mail addresses are opened, and this is \`${url}\`.`;
  window.open(url, "_blank", "noopener,noreferrer");
  return undefined;
}
