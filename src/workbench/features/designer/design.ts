/** What the designer knows of one open template: its sample, and what came of filling it last. */
import { createStore, type StoreApi, useStore } from "zustand";
import { cached, resolveUrl } from "../../../base/index.ts";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { type Cursor, rootElement } from "../../../model/index.ts";
import type { XPathNode } from "../../../query/index.ts";
import {
  type Context,
  contextIn,
  DataError,
  directivesOf,
  type Flag,
  type Parameter,
  prepared,
  previewOf,
  readData,
  type Shape,
  shapeOf,
  type Template,
  TemplateError,
} from "../../../template/index.ts";
import { ResourceError } from "../../../xml/index.ts";
import { displayUrl, loaderAsEdited, type Workbench } from "../../services/index.ts";
import { messageOf } from "../../ui/index.ts";
import { loadJobs } from "../transform/index.ts";

export interface Sample {
  readonly data: XPathNode;
  readonly shape: Shape;
}

interface DesignState {
  readonly sample?: Sample;
  /** Why there is none. */
  readonly lack?: string;
  readonly parameters: readonly Parameter[];
  readonly params: Readonly<Record<string, string>>;
  /** The last filling that worked. */
  readonly html?: string;
  readonly isCut?: boolean;
  readonly flags: readonly Flag[];
}

export async function readSample(wb: Workbench, url: string, locale?: string): Promise<XPathNode> {
  return readData(displayUrl(url), (await loaderAsEdited(wb)({ href: url, base: url })).bytes, { locale });
}

export const elementsUnder = (element: Cursor): Cursor[] => [
  element,
  ...[...element.childElements()].flatMap(elementsUnder),
];

/** Stylesheets match it as `:flagged`. */
const FLAGGED = "flagged";

export class Design {
  readonly store: StoreApi<DesignState> = createStore(() => ({ parameters: [], params: {}, flags: [] }));
  /** What the sample was read for, and what was filled last. */
  private sampleKey: string | undefined;
  private filledKey: string | undefined;
  private queue = Promise.resolve();
  private isDue = false;

  constructor(private readonly doc: TagwrightDocument) {}

  get elements(): Cursor[] {
    return elementsUnder(rootElement(this.doc.root));
  }

  /** For the expressions inside an element, or for those on each of some `records` there. */
  contextAt(element: Cursor, records?: string): Context | undefined {
    const { sample } = this.store.getState();
    const around = [...element.ancestry()].filter(({ kind }) => kind === "element").reverse();
    return sample && contextIn(sample.shape, [...around.map(directivesOf), { "for-each": records }]);
  }

  /** Other files may have changed. */
  forget(): void {
    this.sampleKey = this.filledKey = undefined;
  }

  /** One filling runs at a time, and keys that come meanwhile make only one more. */
  refresh(wb: Workbench): void {
    if (this.isDue) return;
    this.isDue = true;
    this.queue = this.queue.then(async () => {
      this.isDue = false;
      const text = this.doc.toXml();
      const key = JSON.stringify([text, this.store.getState().params]);
      if (key === this.filledKey) return;
      this.filledKey = key;
      const flags = await this.fill(wb, text).catch((error): Flag[] => [
        { message: messageOf(error), isError: true },
      ]);
      this.store.setState({ flags });
      if (this.doc.toXml() === text) this.mark(flags);
    });
  }

  private async fill(wb: Workbench, text: string): Promise<Flag[]> {
    const { doc, store } = this;
    const preview = await previewOf(doc.url, text, loaderAsEdited(wb), async (template) => {
      const { parameters } = template;
      const params = Object.fromEntries(
        Object.entries(store.getState().params).filter(([name]) =>
          parameters.some((each) => each.name === name),
        ),
      );
      const isSame = Object.keys(params).length === Object.keys(store.getState().params).length;
      store.setState(isSame ? { parameters } : { parameters, params });
      await this.readSample(wb, template);
      return { data: store.getState().sample?.data, params };
    });
    if (preview.html !== undefined) store.setState({ html: preview.html, isCut: preview.isCut });
    return preview.faults;
  }

  private async readSample(wb: Workbench, template: Template): Promise<void> {
    const { data: href, "data-locale": locale, prepare } = template.settings;
    const { params } = this.store.getState();
    const key = JSON.stringify([href, locale, prepare, prepare && params]);
    if (key === this.sampleKey) return;
    try {
      const url = href && resolveUrl(href, this.doc.url);
      let data = url ? await readSample(wb, url, locale) : undefined;
      if (data && prepare !== undefined)
        data = await prepared(data, template, params, async (job) => (await loadJobs()).runJob(wb, job));
      this.store.setState({
        sample: data && { data, shape: shapeOf(data) },
        lack: data ? undefined : "Choose a sample of the data.",
      });
    } catch (error) {
      if (!(error instanceof DataError || error instanceof ResourceError || error instanceof TemplateError))
        throw error;
      this.store.setState({ sample: undefined, lack: error.message });
    }
    this.sampleKey = key;
  }

  private mark(flags: readonly Flag[]): void {
    const { editor } = this.doc;
    this.elements.forEach(({ pos, tag }, index) => {
      const isFlagged = flags.some(({ element }) => element === index);
      if (isFlagged !== !!tag.pseudoClasses?.includes(FLAGGED))
        editor.setPseudoClass(editor.draft().nodeAt(pos), FLAGGED, isFlagged);
    });
  }
}

const designs = new WeakMap<TagwrightDocument, Design>();

export const designOf = (doc: TagwrightDocument): Design => cached(designs, doc, () => new Design(doc));

export const useDesign = (doc: TagwrightDocument): DesignState => useStore(designOf(doc).store);
