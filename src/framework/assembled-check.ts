/** Validates a document that is put together from several files, by XInclude or by entities, as the one that it then is. */
import {
  Includes,
  includesIn,
  type Publication,
  type ReferenceProblem,
  Replay,
  type SourceElement,
  type SourceFile,
} from "../assembly/index.ts";
import { inSlices } from "../base/index.ts";
import { wrongRoot } from "../grammar/index.ts";
import { contentCheck } from "./content-check.ts";
import { resolveDocument, type ResolveOptions } from "./resolve.ts";

/** The page checks a book again while its writer types. */
const SLICE_MS = 20;

/** Whether some of its content is written in other files. */
export const hasParts = (file: SourceFile): boolean =>
  includesIn(file).length > 0 || [...file.type.dtd.entityFiles.values()].some((each) => "text" in each);

/** The files of which `top` takes the whole, each with the file that pulls it in. */
export async function partsOf(top: SourceFile, publication: Publication): Promise<Map<string, string>> {
  const includes = await Includes.of(publication.files).load(top.root);
  const parts = new Map<string, string>();
  const files = new Set([top]);
  const note = ({ origin }: SourceElement, holder: SourceElement): void => {
    if (origin.url !== holder.origin.url && origin.url !== top.url && !parts.has(origin.url))
      parts.set(origin.url, holder.origin.url);
  };
  for (const file of files) {
    if (file.type.dtd.entityFiles.size > 0)
      for (const element of file.root.subtree()) if (element.parent) note(element, element.parent);
    for (const include of includesIn(file)) {
      for (const node of includes.contentOf(include) ?? []) {
        // A drawing or a formula stays the business of its own grammar.
        if (typeof node === "string" || node.parent || node.tag.namespace !== top.root.tag.namespace)
          continue;
        note(node, include);
        files.add(node.file);
      }
    }
  }
  return parts;
}

/** What its schemas say of it, each problem in the file where it is written. Undefined if it has no grammar. */
export async function assembledProblems(
  top: SourceFile,
  publication: Publication,
  options: Omit<ResolveOptions, "url">,
): Promise<ReferenceProblem[] | undefined> {
  const resolved = await resolveDocument(top.xml, { ...options, url: top.url });
  const includes = await Includes.of(publication.files).load(top.root);
  const excess = includes.excessIn(top);
  if (excess)
    return [
      { ...top.root.place, severity: "error", source: "reference", code: "too-large", message: excess },
    ];
  const check = await contentCheck(resolved, { ...options, url: top.url });
  if (!check.hasSchemas) return undefined;

  const omits = (element: SourceElement): boolean => publication.judge(element).isExcluded;
  const replay = new Replay({ sink: check.sink, includes, omits, onGap: check.noteGap });
  await inSlices(replay.send(top.root), SLICE_MS);
  const { profiling } = publication.vocabulary;
  const found = (await check.finish()).map(({ at, ...problem }) => ({
    ...replay.placeOf(at),
    ...replay.explained(problem, at, profiling),
  }));
  const { rootName } = resolved;
  const { tag, place } = top.root;
  return rootName === undefined || tag.name === rootName
    ? found
    : [{ ...place, ...wrongRoot(tag.name, rootName) }, ...found];
}
