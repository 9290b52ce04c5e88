/** Shows an element of any file, styled and with its references resolved. */
import { type ReactNode, useEffect, useRef } from "react";
import type { ExpandedElement, Publication, SourceElement, SourceFile } from "../../assembly/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import { parseDocument } from "../../framework/index.ts";
import { drawExcerpt } from "../../view/index.ts";
import { imageUrl, loadResource } from "../files/project.ts";
import { messageOf } from "../files/read-content.ts";

const hosts = new Map<string, Promise<TagwrightDocument>>();

/** An empty document of the file's kind. */
function hostFor({ url, text, root, type }: SourceFile): Promise<TagwrightDocument> {
  const { name, namespace, raw } = root.tag;
  const key = [name, namespace, type.dtd.doctype?.publicId].join();
  const xml = text.slice(0, root.at) + raw.replace(/\/?>$/, "/>");
  if (!hosts.has(key)) hosts.set(key, parseDocument(xml, { url, load: loadResource }));
  return hosts.get(key)!;
}

export async function drawExpanded(element: ExpandedElement, { judge }: Publication): Promise<HTMLElement> {
  return drawExcerpt(element, await hostFor(element.source.file), { imageUrl, judge });
}

export function Excerpt({
  element,
  publication,
}: {
  element: SourceElement;
  publication: Publication;
}): ReactNode {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    let isWanted = true;
    const draw = async (): Promise<HTMLElement | string> => {
      const [expanded] = await publication.expandElement(element);
      return typeof expanded === "object"
        ? drawExpanded(expanded, publication)
        : "The condition set excludes it.";
    };
    void draw()
      .catch(messageOf)
      .then((content) => isWanted && holder.current!.replaceChildren(content));
    return () => void (isWanted = false);
  }, [element, publication]);
  return <div ref={holder} className="reference-excerpt" />;
}
