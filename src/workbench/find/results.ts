/** What the Results panel shows, and the searches that fill it. */
import { create } from "zustand";
import { type MovingRanges, PatternError } from "../../features/find/index.ts";
import { XPathError } from "../../query/index.ts";
import { kindByName, kindOf } from "../files/file-kind.ts";
import { type FileVersion, listFiles, readFile } from "../files/project.ts";
import { messageOf, parse } from "../files/read-content.ts";
import { focusEditor, openFile } from "../files/tabs.ts";
import { revealPanel } from "../panel-registry.ts";
import { activeTab, tabAt } from "../store.ts";
import { fileFilter } from "./file-filter.ts";
import type { Finding, Inquiry } from "./inquiries.ts";
import { type Searchable, SearchableDocument, searchableOf } from "./searchable.ts";

export interface FileResult {
  readonly path: string;
  readonly findings: readonly Finding[];
  /** What was searched: the version of an open document, or the ETag of a file. */
  readonly version?: object | string;
  /** Why the file was not searched, or not changed. */
  readonly failure?: string;
}

export interface Progress {
  readonly label: string;
  readonly done: number;
  readonly total: number;
  cancel(): void;
}

export interface Results {
  readonly inquiry?: Inquiry;
  readonly files: readonly FileResult[];
  /** The matches that the writer has unticked. */
  readonly excluded: ReadonlySet<Finding>;
  readonly progress?: Progress;
  /** Takes the place of the count. */
  readonly report?: string;
  readonly isError?: boolean;
  /** Set if the search was cancelled. */
  readonly isPartial?: boolean;
  /** Takes back the last replacement. */
  readonly undo?: () => Promise<void>;
}

export const useResults = create<Results>(() => ({ files: [], excluded: new Set() }));

/** Ends when other results take the place of these. */
let lifetime = new AbortController();
const followed = new WeakMap<FileResult, { readonly target: Searchable; readonly ranges: MovingRanges }>();

export function showResults(results: Partial<Results>): AbortSignal {
  lifetime.abort();
  lifetime = new AbortController();
  useResults.setState({ files: [], excluded: new Set(), ...results }, true);
  revealPanel("results");
  return lifetime.signal;
}

const PROGRESS_INTERVAL_MS = 100;

/** Visits one item after another, under a progress bar. Resolves to whether it came to the end. */
export async function withProgress<Item>(
  label: string,
  items: readonly Item[],
  outer: AbortSignal,
  visit: (item: Item, signal: AbortSignal) => Promise<unknown>,
  partial: () => Partial<Results> = () => ({}),
): Promise<boolean> {
  const cancelling = new AbortController();
  const signal = AbortSignal.any([outer, cancelling.signal]);
  const cancel = (): void => cancelling.abort();
  let shownAt = -Infinity;
  try {
    for (const [done, item] of items.entries()) {
      if (signal.aborted) break;
      if (performance.now() - shownAt > PROGRESS_INTERVAL_MS) {
        useResults.setState({ ...partial(), progress: { label, done, total: items.length, cancel } });
        shownAt = performance.now();
      }
      await visit(item, signal);
    }
  } finally {
    if (!outer.aborted) useResults.setState({ ...partial(), progress: undefined });
  }
  return !signal.aborted;
}

export interface Subject {
  readonly target: Searchable;
  /** Undefined for a file that is open, whose tab may hold unsaved edits. */
  readonly onDisk?: FileVersion;
}

/** Undefined for a file that is not XML. */
export async function subjectAt(path: string): Promise<Subject | undefined> {
  const open = searchableOf(tabAt(path));
  if (open) return { target: open };
  const onDisk = await readFile(path);
  if (kindOf(path, onDisk.bytes) !== "xml") return undefined;
  const { doc, fault } = await parse(path, onDisk.bytes, undefined);
  if (!doc) throw new Error(`Line ${fault!.line}: ${fault!.message}`);
  return { target: new SearchableDocument(doc), onDisk };
}

function follow(file: FileResult, target: Searchable, findings: readonly Finding[]): void {
  const ranges = findings.map(({ range }) => range ?? { from: 0, to: 0 });
  followed.set(file, { target, ranges: target.follow(ranges, lifetime.signal) });
}

async function askFiles(inquiry: Inquiry, listPaths: () => Promise<readonly string[]>): Promise<void> {
  const outer = showResults({ inquiry, report: "Searching…" });
  const files: FileResult[] = [];
  const visit = async (path: string, signal: AbortSignal): Promise<void> => {
    try {
      const subject = await subjectAt(path);
      const findings = subject ? await inquiry.ask(subject.target, signal) : [];
      if (!subject || findings.length === 0) return;
      files.push({ path, findings, version: subject.onDisk?.etag ?? subject.target.version });
      if (!subject.onDisk) follow(files.at(-1)!, subject.target, findings);
    } catch (error) {
      if (isBadQuery(error)) throw error;
      if (!signal.aborted) files.push({ path, findings: [], failure: `Not searched. ${messageOf(error)}` });
    }
  };
  try {
    const partial = (): Partial<Results> => ({ files: [...files], report: undefined });
    const isWhole = await withProgress("Searching", await listPaths(), outer, visit, partial);
    if (!outer.aborted) useResults.setState({ isPartial: !isWhole });
  } catch (error) {
    if (!outer.aborted) showResults({ report: messageOf(error), isError: true });
  }
}

/** Other errors of XPath, such as an unknown prefix, can depend on the file. */
const isBadQuery = (error: unknown): boolean =>
  error instanceof PatternError || (error instanceof XPathError && /XPST00(03|17)/.test(error.message));

export function askActiveFile(inquiry: Inquiry): Promise<void> {
  const path = activeTab()?.path;
  return askFiles(inquiry, async () => (path === undefined ? [] : [path]));
}

export function askProject(inquiry: Inquiry, filter: string): Promise<void> {
  const mayBeXml = (path: string): boolean => (kindByName(path) ?? "xml") === "xml";
  return askFiles(inquiry, async () => (await listFiles()).filter(mayBeXml).filter(fileFilter(filter)));
}

/** Opens the file, and selects one of its findings where it now is. */
export async function goToFinding(
  file: FileResult,
  index: number,
  { focus }: { focus: boolean },
): Promise<void> {
  const { inquiry } = useResults.getState();
  const focused = document.activeElement as HTMLElement | null;
  const target = searchableOf(activeTab()?.path === file.path ? activeTab() : await openFile(file.path));
  if (focus) focusEditor();
  else focused?.focus();
  if (!target || !inquiry || !file.findings[index]?.range) return;
  if (followed.get(file)?.target !== target) {
    const findings = await inquiry.ask(target, lifetime.signal).catch(() => []);
    if (findings.length === 0) return;
    follow(
      file,
      target,
      file.findings.map((_, each) => findings[each] ?? findings.at(-1)!),
    );
  }
  target.select(followed.get(file)!.ranges.at(index));
}
