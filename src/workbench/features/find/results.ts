/** What the Results panel shows, and the searches that fill it. */
import { type MovingRanges, neededTexts, Pattern, PatternError } from "../../../features/find/index.ts";
import { XPathError } from "../../../query/index.ts";
import {
  defineStore,
  type FileVersion,
  isMarkdown,
  kindByName,
  kindOf,
  openFile,
  parse,
  revealPanel,
  type Searchable,
  SearchableDocument,
  searchableOf,
  type Workbench,
} from "../../services/index.ts";
import { messageOf } from "../../ui/index.ts";
import { ClosedText } from "./closed-text.ts";
import type { Finding, Search } from "./search.ts";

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
  readonly search?: Search;
  readonly files: readonly FileResult[];
  /** The matches that the writer has unticked. */
  readonly excluded: ReadonlySet<Finding>;
  /** Ends when other results take the place of these. */
  readonly lifetime: AbortController;
  readonly progress?: Progress;
  /** Takes the place of the count. */
  readonly report?: string;
  readonly isError?: boolean;
  /** Set if the search was cancelled. */
  readonly isPartial?: boolean;
  /** Takes back the last replacement. */
  readonly undo?: () => Promise<void>;
}

export const resultStore = defineStore<Results>(() => noResults());

const noResults = (): Results => ({ files: [], excluded: new Set(), lifetime: new AbortController() });

const followed = new WeakMap<FileResult, { readonly target: Searchable; readonly ranges: MovingRanges }>();

export function showResults(wb: Workbench, results: Partial<Results>): AbortSignal {
  resultStore(wb).getState().lifetime.abort();
  resultStore(wb).setState({ ...noResults(), ...results }, true);
  revealPanel(wb, "results");
  return resultStore(wb).getState().lifetime.signal;
}

const PROGRESS_INTERVAL_MS = 100;

/** Visits one item after another, under a progress bar. Resolves to whether it came to the end. */
export async function withProgress<Item>(
  wb: Workbench,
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
        resultStore(wb).setState({ ...partial(), progress: { label, done, total: items.length, cancel } });
        shownAt = performance.now();
      }
      await visit(item, signal);
    }
  } finally {
    if (!outer.aborted) resultStore(wb).setState({ ...partial(), progress: undefined });
  }
  return !signal.aborted;
}

export interface Subject {
  readonly target: Searchable;
  /** Undefined for a file that is open, whose tab may hold unsaved edits. */
  readonly onDisk?: FileVersion & { bytesNow(): Uint8Array };
}

/** Undefined for a file that is neither XML nor Markdown. */
export async function subjectAt(wb: Workbench, path: string): Promise<Subject | undefined> {
  const open = searchableOf(wb.tabAt(path));
  if (open) return { target: open };
  const onDisk = await wb.project.readFile(path);
  if (isMarkdown(path)) {
    const target = new ClosedText(onDisk.bytes);
    return { target, onDisk: { ...onDisk, bytesNow: () => target.toBytes() } };
  }
  if (kindOf(path, onDisk.bytes) !== "xml") return undefined;
  const { doc, fault } = await parse(wb, path, onDisk.bytes, undefined);
  if (!doc) throw new Error(`Line ${fault!.line}: ${fault!.message}`);
  return { target: new SearchableDocument(doc), onDisk: { ...onDisk, bytesNow: () => doc.toBytes() } };
}

function follow(wb: Workbench, file: FileResult, target: Searchable, findings: readonly Finding[]): void {
  const ranges = findings.map(({ range }) => range ?? { from: 0, to: 0 });
  followed.set(file, { target, ranges: target.follow(ranges, resultStore(wb).getState().lifetime.signal) });
}

async function searchFiles(
  wb: Workbench,
  search: Search,
  listPaths: () => Promise<readonly string[]>,
): Promise<void> {
  const outer = showResults(wb, { search, report: "Searching…" });
  const files: FileResult[] = [];
  const visit = async (path: string, signal: AbortSignal): Promise<void> => {
    try {
      const subject = await subjectAt(wb, path);
      const findings = subject ? await search.ask(subject.target, signal) : [];
      if (!subject || findings.length === 0) return;
      files.push({ path, findings, version: subject.onDisk?.etag ?? subject.target.version });
      if (!subject.onDisk) follow(wb, files.at(-1)!, subject.target, findings);
    } catch (error) {
      if (isBadQuery(error)) throw error;
      if (!signal.aborted) files.push({ path, findings: [], failure: `Not searched. ${messageOf(error)}` });
    }
  };
  try {
    const partial = (): Partial<Results> => ({ files: [...files], report: undefined });
    const isWhole = await withProgress(wb, "Searching", await listPaths(), outer, visit, partial);
    if (!outer.aborted) resultStore(wb).setState({ isPartial: !isWhole });
  } catch (error) {
    if (!outer.aborted) showResults(wb, { report: messageOf(error), isError: true });
  }
}

/** Other errors of XPath, such as an unknown prefix, can depend on the file. */
const isBadQuery = (error: unknown): boolean =>
  error instanceof PatternError || (error instanceof XPathError && /^XPST00(03|17)$/.test(error.code));

export function searchActiveFile(wb: Workbench, search: Search): Promise<void> {
  const path = wb.activeTab?.path;
  return searchFiles(wb, search, async () => (path === undefined ? [] : [path]));
}

/** The index knows the files as they are saved, so it has no say in those that are open. */
async function pathsToSearch(wb: Workbench, { query }: Search): Promise<string[]> {
  if (!query) return wb.project.listFiles();
  const ways = neededTexts(new Pattern(query.text, query));
  const mayMatch = await wb.project.askIndex({ kind: "text", ways });
  return [...mayMatch].flatMap(([path, may]) => (may !== false || searchableOf(wb.tabAt(path)) ? path : []));
}

export function searchProject(wb: Workbench, search: Search, filter: string): Promise<void> {
  // Markdown is searched as text, to which XPath does not apply.
  const takesText = !!search.query && !search.query.scope?.trim();
  const isSearched = (path: string): boolean =>
    isMarkdown(path) ? takesText : (kindByName(path) ?? "xml") === "xml";
  return searchFiles(wb, search, async () =>
    (await pathsToSearch(wb, search)).filter(isSearched).filter(fileFilter(filter)),
  );
}

/** Opens the file, and selects one of its findings where it now is. */
export async function goToFinding(
  wb: Workbench,
  file: FileResult,
  index: number,
  { focus }: { focus: boolean },
): Promise<void> {
  const { search } = resultStore(wb).getState();
  const focused = document.activeElement as HTMLElement | null;
  const target = searchableOf(
    wb.activeTab?.path === file.path ? wb.activeTab : await openFile(wb, file.path),
  );
  if (focus) wb.focusEditor();
  else focused?.focus();
  if (!target || !search || !file.findings[index]?.range) return;
  if (followed.get(file)?.target !== target) {
    const findings = await search.ask(target, resultStore(wb).getState().lifetime.signal).catch(() => []);
    if (findings.length === 0) return;
    follow(
      wb,
      file,
      target,
      file.findings.map((_, each) => findings[each] ?? findings.at(-1)!),
    );
  }
  target.select(followed.get(file)!.ranges.at(index));
}

/**
 * Reads a list such as `*.dita, guide/, !drafts/`. A pattern matches a file or a folder by its name or
 * its path; `*` stays within a name and `**` does not; `!` leaves files out.
 */
export function fileFilter(list: string): (path: string) => boolean {
  const patterns = list.split(",").flatMap((pattern) => pattern.trim() || []);
  const wanted = patterns.filter((pattern) => pattern[0] !== "!").map(expressionFor);
  const unwanted = patterns.flatMap((pattern) => (pattern[0] === "!" ? expressionFor(pattern.slice(1)) : []));
  return (path) =>
    (wanted.length === 0 || wanted.some((each) => each.test(path))) &&
    !unwanted.some((each) => each.test(path));
}

const WILDCARDS: Readonly<Record<string, string>> = {
  "**/": "(?:.*/)?",
  "**": ".*",
  "*": "[^/]*",
  "?": "[^/]",
};

function expressionFor(pattern: string): RegExp {
  const source = pattern
    .replace(/^\.?\/|\/$/g, "")
    .replace(/\*\*\/?|[*?\\^$.+()[\]{}|]/g, (sign) => WILDCARDS[sign] ?? `\\${sign}`);
  return new RegExp(`(?:^|/)${source}(?:/|$)`, "i");
}
