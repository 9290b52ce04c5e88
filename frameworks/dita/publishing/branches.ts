/** Branch filtering: a part of a map is published once for each `ditavalref` that it has. */
import { type Publication, resolveUrl, type SourceElement } from "../../../src/references/index.ts";
import { is } from "../references/classes.ts";

export type Omits = (element: SourceElement) => boolean;

/** One for each copy of the branch. Each also leaves out what `outer` does. */
export function branchFilters(
  branch: SourceElement,
  publication: Publication,
  outer: Omits,
): Promise<Omits[]> {
  const filters = branch.elements
    .filter((child) => is(child, "ditavalref-d/ditavalref"))
    .map(async (reference): Promise<Omits> => {
      const href = reference.attribute("href");
      const url = href && resolveUrl(href, reference.file.url);
      const own = url ? await publication.filterAt(url) : undefined;
      return (element) => outer(element) || !!own?.(element);
    });
  return Promise.all(filters.length > 0 ? filters : [outer]);
}
