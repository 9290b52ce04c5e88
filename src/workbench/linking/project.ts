/** The one set of references that the page's documents and panels share, kept in step with the files. */
import { canonicalUrl, resolveUrl } from "../../base/index.ts";
import { documentNames, projectReferences, sharingFrameworks } from "../../framework/index.ts";
import type { Growing } from "../controls/use-growing.ts";
import { fileUrl, listFiles, loadResource, onFileChange, pathOfUrl, readEtags } from "../files/project.ts";
import { reloadFile } from "../files/tabs.ts";
import { tabAt, useWorkbench } from "../store.ts";
import { holdsUnsavedWork } from "../tab.ts";
import { ReadAhead } from "./read-ahead.ts";

const BASELINE_DELAY_MS = 1000;

/** The version of each file that was read, by path. Undefined until it has been asked for. */
const versions = new Map<string, string | null | undefined>();
let baselineTimer: number | undefined;

const readAheads = new Set<ReadAhead>();

const loadNoting = sharingFrameworks(loadResource, async (request) => {
  const url = resolveUrl(request.href, request.base) ?? "";
  const path = pathOfUrl(url);
  if (path) {
    versions.set(path, undefined);
    clearTimeout(baselineTimer);
    baselineTimer = window.setTimeout(
      () => compareVersions((known) => known === undefined),
      BASELINE_DELAY_MS,
    );
  }
  const bytes = await [...readAheads].at(-1)?.take(url);
  return bytes ? { url, bytes } : loadResource(request);
});

export const references = projectReferences(loadNoting);

/** A list whose making reads these files. Those that are not yet known are fetched many at a time. */
export function readingFiles<Item>(urls: readonly string[], list: Growing<Item>): Growing<Item> {
  return (show, signal) => {
    const ahead = new ReadAhead(
      urls.map(canonicalUrl).filter((url) => !versions.has(pathOfUrl(url) ?? "") && pathOfUrl(url)),
    );
    readAheads.add(ahead);
    return list(show, signal).finally(() => readAheads.delete(ahead));
  };
}

async function compareVersions(isWanted: (known: string | null | undefined) => boolean): Promise<void> {
  const paths = [...versions].flatMap(([path, known]) => (isWanted(known) ? path : []));
  const etags = paths.length > 0 ? await readEtags(paths).catch(() => []) : [];
  for (const [index, etag] of etags.entries()) {
    const path = paths[index]!;
    const known = versions.get(path);
    versions.set(path, etag);
    if (known !== undefined && known !== etag) references.changed(fileUrl(path));
  }
}

/** Forgets what was read of the files that other programs have changed since. */
export const catchUpWithDisk = (): Promise<void> => compareVersions(() => true);

/** An entity's content is part of the model, so a document sees its new text by being read again. */
function reloadHoldersOf(path: string): void {
  for (const tab of useWorkbench.getState().tabs) {
    const entities =
      tab.content.kind === "document" ? tab.content.doc.editor.context.dtd.entityFiles.values() : [];
    const holds = [...entities].some((entity) => "text" in entity && pathOfUrl(entity.url) === path);
    if (holds && !holdsUnsavedWork(tab)) void reloadFile(tab);
  }
}

export function followFiles(): void {
  onFileChange((path) => {
    versions.delete(path);
    for (const ahead of readAheads) ahead.forget(canonicalUrl(fileUrl(path)));
    reloadHoldersOf(path);
    const tab = tabAt(path);
    if (tab?.content.kind === "document" && tab.isSaving) return tab.content.doc.references.saved();
    references.changed(fileUrl(path));
    references.changedUnder(`${fileUrl(path)}/`);
  });
  // Other programs change files while the writer is away from the page.
  window.addEventListener("focus", catchUpWithDisk);
}

/** The URLs of the project's files that have such a name: by default, of all its documents. */
export async function projectUrls(name?: RegExp): Promise<string[]> {
  const [paths, wanted] = await Promise.all([listFiles(), name ?? documentNames(loadResource)]);
  return paths.filter((path) => wanted.test(path)).map(fileUrl);
}
