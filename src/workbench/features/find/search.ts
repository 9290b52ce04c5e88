/** What the writer is looking for, and the two kinds of search that can be put to a file: for text and by XPath. */
import { Job, pauseIfDue } from "../../../base/index.ts";
import type { Range } from "../../../edit/index.ts";
import { Pattern, PatternError, type Query, rangeOfNode } from "../../../features/find/index.ts";
import { AuthorAttribute, AuthorNode, AuthorTextNode, markedText } from "../../../model/index.ts";
import { evaluateXPathAsync, formatXPathItem, type XPathItem } from "../../../query/index.ts";
import { defineStore, type Hit, type Searchable, type Workbench } from "../../services/index.ts";

/** What the writer has entered in the find bar and the XPath bar. It outlasts their closing. */
export interface FindState {
  readonly bar: "find" | "xpath" | undefined;
  readonly query: Query;
  readonly replacement: string;
  readonly xpath: string;
  readonly showsReplace: boolean;
  readonly showsScope: boolean;
  readonly inProject: boolean;
  /** Which of the project's files to search, as `fileFilter` reads it. */
  readonly files: string;
}

export const findStore = defineStore<FindState>(() => ({
  bar: undefined,
  query: { text: "" },
  replacement: "",
  xpath: "",
  showsReplace: false,
  showsScope: false,
  inProject: false,
  files: "",
}));

export function setQuery(wb: Workbench, changes: Partial<Query>): void {
  findStore(wb).setState(({ query }) => ({ query: { ...query, ...changes } }));
}

/** A scope that is out of sight does not count. */
export function activeQuery({ query, showsScope }: FindState): Query {
  return showsScope ? query : { ...query, scope: undefined };
}

/** All that decides what a search finds. Two searches are the same if this is. */
export function searchKey(state: FindState): string {
  const options = Object.entries(activeQuery(state)).filter(([, value]) => value);
  return JSON.stringify([options.sort(), state.inProject && state.files]);
}

/** A row of the results. */
export interface Finding {
  /** Undefined for a value that XPath computed. */
  readonly range: Range | undefined;
  readonly place: string;
  readonly found?: RegExpExecArray;
  readonly markup?: string;
  readonly text?: string;
}

export interface Search {
  /** As it follows "for" in a sentence. */
  readonly subject: string;
  /** Set if what it finds can be replaced. */
  readonly query?: Query;
  /** The `searchKey` of the bar when it was made. */
  readonly key?: string;
  ask(target: Searchable, signal: AbortSignal): Promise<Finding[]>;
}

export function textSearch(query: Query, key: string): Search {
  return {
    subject: `“${query.text}”`,
    query,
    key,
    async ask(target, signal) {
      const { version } = target;
      const findings: Finding[] = [];
      await runSearch(target, query, signal, ({ from, to, found, attribute }) => {
        if (target.version !== version) return;
        const place = attribute ? `${target.placeOf(from + 1)} › @${attribute.name}` : target.placeOf(from);
        findings.push({ range: { from, to }, found, place });
      });
      return target.version === version ? findings : this.ask(target, signal);
    },
  };
}

/** A relative expression starts from the element at the caret or, if not `fromCaret`, from the document. */
export function xpathSearch(expression: string, fromCaret: boolean): Search {
  return {
    subject: `\`${expression}\``,
    async ask(target) {
      if (!target.doc) throw new Error("XPath needs the styled page, and this file is shown as source text.");
      const { editor, structure } = target.doc;
      const context = fromCaret ? structure.current().cursor : editor.root;
      return (await evaluateXPathAsync(expression, context, editor.nodes)).map((item) =>
        findingFor(item, target),
      );
    },
  };
}

/** More than a row can show. */
const EXCERPT_LENGTH = 300;

function findingFor(item: XPathItem, target: Searchable): Finding {
  if (!(item instanceof AuthorNode || item instanceof AuthorAttribute))
    return { range: undefined, place: "", text: formatXPathItem(item) };
  const range = rangeOfNode(item);
  if (item instanceof AuthorAttribute)
    return { range, place: target.placeOf(range.from + 1), markup: `@${item.getName()}`, text: String(item) };
  const place = target.placeOf(range.from);
  if (item instanceof AuthorTextNode) return { range, place, text: item.getTextContent() };
  const { tag, node } = item.cursor;
  const text = markedText(node.content, 0, EXCERPT_LENGTH)
    .replace(/\0{2,}/g, " ")
    .replaceAll("\0", "");
  return { range, place, markup: tag.raw || tag.name, text };
}

/** Reading the clock costs as much as searching a paragraph. */
const BATCHES_PER_LOOK = 64;
/** For one paragraph. */
const PATIENCE_MS = 3000;

/** Searches without ever holding up the page. Gives the matches of the content as it is on the call. Rejects if the query is bad, or on the signal. */
export async function runSearch(
  target: Searchable,
  query: Query,
  signal: AbortSignal,
  onHit: (hit: Hit) => void,
): Promise<void> {
  const batches = target.search(query);
  if (query.regex) await tryInWorker(new Pattern(query.text, query).expression, target.texts(), signal);
  let count = 0;

  for (const batch of batches) {
    for (const hit of batch) onHit(hit);
    const pause = ++count % BATCHES_PER_LOOK === 0 && pauseIfDue();
    if (!pause) continue;
    await pause;
    signal.throwIfAborted();
  }
}

let idleWorker: Worker | undefined;

/** An expression such as `(\w+ ?)+:` can backtrack for years, and on the page's thread nothing could stop it. */
async function tryInWorker(expression: RegExp, texts: string[], signal: AbortSignal): Promise<void> {
  const worker = idleWorker ?? new Worker(new URL("./regex.worker.ts", import.meta.url), { type: "module" });
  idleWorker = undefined;

  try {
    await new Promise<void>((resolve, reject) => {
      const giveUp = new Job(() =>
        reject(
          new PatternError(
            "This expression takes too long. Look for a repeat inside a repeat, as in `(a+)+`.",
          ),
        ),
      );
      worker.onerror = () =>
        reject(new Error("Regular expressions cannot be run: their worker did not load."));
      worker.onmessage = ({ data: isDone }) => {
        if (!isDone) return giveUp.schedule(PATIENCE_MS);
        giveUp.cancel();
        resolve();
      };
      worker.postMessage({ expression, texts });
    });
  } catch (error) {
    worker.terminate();
    throw error;
  }
  if (idleWorker) worker.terminate();
  idleWorker ??= worker;
  signal.throwIfAborted();
}
