import type { SourceElement } from "../../assembly/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import { ElementFinder, elementOf, entityUrl } from "../../features/links/index.ts";
import { type Cursor, toOffset } from "../../model/index.ts";
import type { Place } from "../../xml/index.ts";
import { pathOfUrl } from "../files/project.ts";
import { openFile } from "../files/tabs.ts";
import { leap } from "../navigation/history.ts";
import { references } from "./project.ts";

type Destination = Pick<Place, "url"> & Partial<Place>;

interface Arrival {
  readonly source?: SourceElement;
  /** False leaves the focus where it is, as in a tree that the writer is clicking through. */
  readonly focus?: boolean;
}

/** Opens a file and selects the element at a place in it. Gives the reason if it cannot. */
export const goTo = (destination: Destination, arrival: Arrival = {}): Promise<string | undefined> =>
  leap(() => arriveAt(destination, arrival));

async function arriveAt(
  { url, line, column = 1 }: Destination,
  { source, focus = true }: Arrival,
): Promise<string | undefined> {
  const path = pathOfUrl(url);
  if (path === undefined) return `${url} is outside the project.`;
  const opener = document.activeElement;
  const content = (await openFile(path, { focus }))?.content;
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

export const goToElement = (source: SourceElement, focus = true): Promise<string | undefined> =>
  goTo(source.place, { source, focus });

export async function openSource(doc: TagwrightDocument, reference: Cursor): Promise<string | undefined> {
  if (reference.root.node !== doc.editor.doc) return undefined;
  const url = entityUrl(reference);
  if (url) return goTo({ url });
  references.refresh();
  const { source, link, image, problems = [] } = (await doc.references.resolve(reference)) ?? {};
  if (link?.isExternal) return openOutside(link.url);
  if (link?.element) return goToElement(link.element);
  const target = link ?? image ?? source;
  return target
    ? goTo(target)
    : (problems[0]?.message ?? "This reference does not lead anywhere that is known.");
}

/** A document is untrusted, and `javascript:` is an address too. */
export function openOutside(url: string): string | undefined {
  if (!/^(https?:\/\/|mailto:)/i.test(url))
    return `Only web and mail addresses are opened, and this is \`${url}\`.`;
  window.open(url, "_blank", "noopener,noreferrer");
  return undefined;
}
