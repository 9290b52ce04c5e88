/** Reads the open documents again when their framework, their stylesheets or a schema change. Nothing of them is lost. */
import type { TagwrightDocument } from "../../../edit/index.ts";
import { inheritHistory } from "../../../features/source/index.ts";
import {
  forgetFrameworks,
  type Framework,
  frameworksOf,
  isDefinitionFile,
  presentationOf,
  SETTINGS_FILE,
  wordsFor,
} from "../../../framework/index.ts";
import {
  type DiskFile,
  fileUrl,
  type OpenDocument,
  parse,
  pathOfUrl,
  poll,
  readingOf,
  show,
  type Workbench,
} from "../../services/index.ts";

const SCHEMA_FILE = /\.(sch|rn[cg]|xsd|nvdl)$/i;

function openDocuments(wb: Workbench): { file: DiskFile; doc: TagwrightDocument }[] {
  const { tabs } = wb.state;
  return tabs.flatMap(({ file, content }) => (content.kind === "document" ? { file, doc: content.doc } : []));
}

export function reloadFrameworks(wb: Workbench): Promise<void> {
  forgetFrameworks();
  return restyle(wb, () => true);
}

export async function restyle(wb: Workbench, affects: (doc: TagwrightDocument) => boolean): Promise<void> {
  for (const { file, doc } of openDocuments(wb)) if (affects(doc)) await file.inTurn(() => reopen(wb, file));
}

async function reopen(wb: Workbench, file: DiskFile): Promise<void> {
  const old = wb.tabOf(file)?.content;
  if (old?.kind !== "document") return;
  const content = old.doc.version;
  const { doc } = await parse(wb, file.path, old.doc.toBytes(), old.encoding);
  if (!doc || wb.tabOf(file)?.content !== old) return;
  // The writer went on typing while it was being read.
  if (old.doc.version !== content) return reopen(wb, file);

  // A stylesheet decides which whitespace is content. While it decides alike, the model and its history stay.
  const isAlike = doc.controller.getContentCharSequence() === old.doc.controller.getContentCharSequence();
  inheritHistory(old.doc, doc, isAlike);
  const reading = readingOf(wb, doc, !old.isUnsaved);
  if (isAlike) (reading.content as OpenDocument).saved = old.saved;
  show(wb, file, reading);
}

const filesOf = (framework: Framework | undefined): string[] =>
  framework ? [framework.url, ...filesOf(framework.base)] : [];

function dependenciesOf(doc: TagwrightDocument): string[] {
  const { framework, styleFiles } = presentationOf(doc);
  return [...filesOf(framework), ...styleFiles].flatMap((url) => pathOfUrl(url) ?? []);
}

/** Follows what is saved in the page at once, and what other programs save after a moment. */
export function watchFrameworks(wb: Workbench): void {
  const etags = new Map<string, string | null>();

  async function check(): Promise<void> {
    const { failures } = await frameworksOf(wb.project.load);
    const broken = failures.flatMap(({ url }) => pathOfUrl(url) ?? []);
    const paths = [...new Set([...broken, ...openDocuments(wb).flatMap(({ doc }) => dependenciesOf(doc))])];
    const found = await wb.project.readEtags(paths);
    const changed = paths.filter((path, index) => etags.has(path) && etags.get(path) !== found[index]);
    etags.clear();
    paths.forEach((path, index) => etags.set(path, found[index]!));
    if (changed.length > 0) await follow(changed);
  }

  function follow(paths: readonly string[]): Promise<void> {
    if (paths.some(isDefinitionFile)) return reloadFrameworks(wb);
    // A schema may bring in any other, so there is no telling whose it is.
    if (paths.some((path) => SCHEMA_FILE.test(path)))
      return restyle(wb, ({ editor }) => !SCHEMA_FILE.test(editor.context.url ?? ""));
    return restyle(wb, (doc) => dependenciesOf(doc).some((path) => paths.includes(path)));
  }

  async function followWords(): Promise<void> {
    const [before, settings] = await Promise.all([
      wordsFor("", wb.project.load),
      wb.project.settings().catch(() => undefined),
    ]);
    if (!settings || before.areGivenBy(settings.words)) return;
    wb.references.changedUnder(fileUrl(""));
    await reloadFrameworks(wb);
  }

  // That the storage cannot be reached is shown elsewhere.
  const checkNow = poll(async () => openDocuments(wb).length > 0 && check().catch(() => undefined));
  // A newly opened document's files are noted before they can change.
  wb.store.subscribe(({ tabs }, previous) => {
    if (
      tabs !== previous.tabs &&
      tabs.some(({ content }, index) => content !== previous.tabs[index]?.content)
    )
      checkNow();
  });
  wb.project.onChange((path) => {
    etags.delete(path);
    const isPartOfOne = /(^|\/)frameworks\//.test(path) && !/\.(css|less)$/i.test(path);
    if (path === SETTINGS_FILE) void followWords();
    void (isPartOfOne ? reloadFrameworks(wb) : follow([path]));
  });
}
