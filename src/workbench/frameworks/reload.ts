/** Reads the open documents again when their framework or their stylesheets change. Nothing of them is lost. */
import type { TagwrightDocument } from "../../edit/index.ts";
import { succeed } from "../../features/source/index.ts";
import {
  forgetFrameworks,
  type Framework,
  frameworksOf,
  isDefinitionFile,
  presentationOf,
} from "../../framework/index.ts";
import type { DiskFile } from "../files/disk-file.ts";
import { loadResource, onFileChange, pathOfUrl, readEtags } from "../files/project.ts";
import { parse, readingOf } from "../files/read-content.ts";
import { show } from "../files/tabs.ts";
import { tabOf, useWorkbench } from "../store.ts";
import type { OpenDocument } from "../tab.ts";

const INTERVAL_MS = 2000;

function openDocuments(): { file: DiskFile; doc: TagwrightDocument }[] {
  const { tabs } = useWorkbench.getState();
  return tabs.flatMap(({ file, content }) => (content.kind === "document" ? { file, doc: content.doc } : []));
}

export function reloadFrameworks(): Promise<void> {
  forgetFrameworks();
  return restyle(() => true);
}

export async function restyle(affects: (doc: TagwrightDocument) => boolean): Promise<void> {
  for (const { file, doc } of openDocuments()) if (affects(doc)) await file.inTurn(() => reopen(file));
}

async function reopen(file: DiskFile): Promise<void> {
  const old = tabOf(file)?.content;
  if (old?.kind !== "document") return;
  const content = old.doc.editor.doc;
  const { doc } = await parse(file.path, old.doc.toBytes(), old.encoding);
  if (!doc || tabOf(file)?.content !== old) return;
  // The writer went on typing while it was being read.
  if (old.doc.editor.doc !== content) return reopen(file);

  // A stylesheet decides which whitespace is content. While it decides alike, the model and its history stay.
  const isAlike = doc.controller.getContentCharSequence() === old.doc.controller.getContentCharSequence();
  succeed(old.doc, doc, isAlike);
  const reading = readingOf(doc, !old.isUnsaved);
  if (isAlike) (reading.content as OpenDocument).saved = old.saved;
  show(file, reading);
}

const filesOf = (framework: Framework | undefined): string[] =>
  framework ? [framework.url, ...filesOf(framework.base)] : [];

function dependenciesOf(doc: TagwrightDocument): string[] {
  const { framework, styleFiles } = presentationOf(doc);
  return [...filesOf(framework), ...styleFiles].flatMap((url) => pathOfUrl(url) ?? []);
}

/** Follows what is saved in the page at once, and what other programs save after a moment. */
export function watchFrameworks(): void {
  const etags = new Map<string, string | null>();
  let isChecking = false;

  async function check(): Promise<void> {
    const { failures } = await frameworksOf(loadResource);
    const broken = failures.flatMap(({ url }) => pathOfUrl(url) ?? []);
    const paths = [...new Set([...broken, ...openDocuments().flatMap(({ doc }) => dependenciesOf(doc))])];
    const found = paths.length > 0 ? await readEtags(paths) : [];
    const changed = paths.filter((path, index) => etags.has(path) && etags.get(path) !== found[index]);
    etags.clear();
    paths.forEach((path, index) => etags.set(path, found[index]!));
    if (changed.length > 0) await follow(changed);
  }

  function follow(paths: readonly string[]): Promise<void> {
    if (paths.some(isDefinitionFile)) return reloadFrameworks();
    return restyle((doc) => dependenciesOf(doc).some((path) => paths.includes(path)));
  }

  function poll(): void {
    if (document.hidden || isChecking || openDocuments().length === 0) return;
    isChecking = true;
    // That the storage cannot be reached is shown elsewhere.
    void check()
      .catch(() => {})
      .finally(() => (isChecking = false));
  }

  setInterval(poll, INTERVAL_MS);
  // A newly opened document's files are noted before they can change.
  useWorkbench.subscribe(({ tabs }, previous) => {
    if (
      tabs !== previous.tabs &&
      tabs.some(({ content }, index) => content !== previous.tabs[index]?.content)
    )
      poll();
  });
  onFileChange((path) => {
    etags.delete(path);
    const isPartOfOne = /(^|\/)frameworks\//.test(path) && !/\.(css|less)$/i.test(path);
    void (isPartOfOne ? reloadFrameworks() : follow([path]));
  });
}
