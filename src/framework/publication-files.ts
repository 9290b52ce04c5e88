import { Includes, includesIn, isSourceElement, type Publication, SourceFile } from "../assembly/index.ts";
import { canonicalUrl } from "../base/index.ts";

/** The URLs of the XML files that a publication is written in, the root first: its members, includes and entities. */
export async function filesOf(publication: Publication): Promise<string[]> {
  const { files } = publication;
  const urls = new Set([publication.root.url, ...publication.members]);
  const entities = new Set<string>();
  const found: string[] = [];
  for (const url of urls) {
    const file = entities.has(url) ? undefined : await files.xml(url);
    if (!file || (file instanceof SourceFile && !file.converted)) found.push(url);
    if (!(file instanceof SourceFile)) continue;
    const includes = await Includes.of(files).load(file.root);
    for (const include of includesIn(file))
      for (const node of includes.contentOf(include)?.filter(isSourceElement) ?? []) urls.add(node.file.url);
    for (const entity of file.type.dtd.entityFiles.values()) {
      if (!("text" in entity)) continue;
      entities.add(canonicalUrl(entity.url));
      urls.add(canonicalUrl(entity.url));
    }
  }
  return found;
}
