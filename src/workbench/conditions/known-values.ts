import type { TagwrightDocument } from "../../edit/index.ts";
import { publicationOf } from "../linking/context.ts";
import { references } from "../linking/project.ts";
import { filterUrls, profilingSettings } from "./sets.ts";

/** For each profiling attribute, the values that the project names or the document uses. Those with some come first. */
export async function knownValues(doc: TagwrightDocument): Promise<[attribute: string, values: string[]][]> {
  const publication = await publicationOf(doc);
  const { vocabulary } = publication;
  const { values } = await references.profiling(
    publication,
    await filterUrls(vocabulary),
    await profilingSettings(),
  );
  const known = new Map([...values].map(([attribute, named]) => [attribute, new Set(named)]));
  for (const { tag } of (await publication.file(doc.url)).root.subtree()) {
    for (const { name, value } of tag.attributes) {
      const used = known.has(name)
        ? vocabulary.profiling.groups(value).find((group) => !group.name)
        : undefined;
      for (const each of used?.values ?? []) known.get(name)!.add(each);
    }
  }
  return [...known]
    .map(([attribute, set]): [string, string[]] => [attribute, [...set]])
    .sort(([, a], [, b]) => Number(a.length === 0) - Number(b.length === 0));
}
