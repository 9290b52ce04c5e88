/** A book that has no map gets its tree from its own parts, chapters and sections. */
import type { ExpandedElement, OutlineEntry, Publication, SourceElement } from "../../assembly/index.ts";
import { isInclude } from "../../xml/index.ts";
import { titleOf } from "../linking/wording.ts";

type Part = SourceElement | ExpandedElement;

export async function bookOutline(publication: Publication): Promise<OutlineEntry[]> {
  const isDivision = publication.vocabulary.markup.titles?.isDivision;
  if (!isDivision) return [];

  async function entriesIn(children: readonly (Part | string)[]): Promise<OutlineEntry[]> {
    const entries: OutlineEntry[] = [];
    for (const child of children) if (typeof child !== "string") entries.push(...(await entriesFor(child)));
    return entries;
  }

  async function entriesFor(part: Part): Promise<OutlineEntry[]> {
    const element = "source" in part ? part.source : part;
    const entry = { element, scope: "", url: element.origin.url, label: element.name };
    if (isInclude(element.tag)) {
      const content = "source" in part ? [part] : await publication.expandElement(element);
      const isBroken = content.some((node) => typeof node !== "string" && node.source === element);
      if (!isBroken) return entriesIn(content);
      const label = element.attribute("href") ?? element.name;
      const problem = async (): Promise<string> => `“${label}” could not be included.`;
      return [{ ...entry, label, kind: "topic", children: [], title: async () => undefined, problem }];
    }
    if (!isDivision!(element)) return [];
    const title = (): Promise<string | undefined> => titleOf(element, publication);
    return [
      {
        ...entry,
        kind: "topic",
        children: await entriesIn(part.children),
        title,
        problem: async () => undefined,
      },
    ];
  }

  return entriesIn(publication.root.root.children);
}
