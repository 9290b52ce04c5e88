/** What finding asks of a styled page and of source text alike. */
import { asPart, cached, type Progressing, type Work } from "../../base/index.ts";
import { CHANGED_MEANWHILE, type Range, type TagwrightDocument } from "../../edit/index.ts";
import {
  endOf,
  type Match,
  MovingRanges,
  Pattern,
  PatternError,
  type Query,
  type Replaced,
  replaceInSlices,
  search,
  searchedTexts,
} from "../../features/find/index.ts";
import { markedText, MARKER, placeAt, toOffset } from "../../model/index.ts";
import type { DocumentView } from "../../view/index.ts";
import { breadcrumbOf } from "./nodes.ts";
import type { Tab } from "./tabs/tab.ts";

export interface Hit extends Range {
  readonly found: RegExpExecArray;
  readonly attribute?: { readonly name: string };
}

export interface Searchable {
  /** The same object for as long as the content is the same. */
  readonly version: object;
  /** Undefined for source text. */
  readonly doc?: TagwrightDocument;
  readonly selection: Range;
  textIn(range: Range): string;
  /** A few words on where a position is. */
  placeOf(pos: number): string;
  /** In order, in batches between which a caller may pause. Throws if the query is bad. */
  search(query: Query): Iterable<readonly Hit[]>;
  /** All the text that a query could be run on. */
  texts(): string[];
  /** Replaces the matches with the chosen indexes, as one undo step. */
  replace(query: Query, template: string, isChosen: (index: number) => boolean): Work<Replaced>;
  /** Scrolls to the range, and leaves the focus where it is. */
  select(range: Range): void;
  highlight(kind: "matches" | "current", ranges: readonly Range[]): void;
  /** Keeps the ranges in step with edits, until the signal. */
  follow(ranges: readonly Range[], signal: AbortSignal): MovingRanges;
}

/** Searches a text as it stands, markup and all. */
export function* searchSource(text: string, query: Query): Generator<Hit[]> {
  if (query.scope?.trim())
    throw new PatternError("An XPath scope needs the styled page, and this is source text.");
  for (const found of new Pattern(query.text, query).all(text))
    yield [{ from: found.index, to: endOf(found), found }];
}

export class SearchableDocument implements Searchable {
  /** A file that is not open has no view. */
  constructor(
    readonly doc: TagwrightDocument,
    private readonly view?: DocumentView,
  ) {}

  get version(): TagwrightDocument["version"] {
    return this.doc.version;
  }

  get selection(): Range {
    return this.doc.editor.draft().selection;
  }

  textIn({ from, to }: Range): string {
    return markedText(this.doc.version.content, from, to).replaceAll(MARKER, "");
  }

  placeOf(pos: number): string {
    return breadcrumbOf(placeAt(this.doc.root, pos).parent);
  }

  search(query: Query): Iterable<readonly Hit[]> {
    return search(this.doc.editor, query);
  }

  texts(): string[] {
    return searchedTexts(this.doc.editor);
  }

  *replace(query: Query, template: string, isChosen: (index: number) => boolean): Progressing<Replaced> {
    const searched = this.version;
    const found: Match[] = [];
    for (const batch of search(this.doc.editor, query)) {
      for (const match of batch) found.push(match);
      yield (0.3 * (found.at(-1)?.to ?? 0)) / searched.nodeSize;
    }
    if (this.version !== searched) return { count: 0, skipped: 0, refusal: CHANGED_MEANWHILE };
    const chosen = found.filter((_, index) => isChosen(index));
    return yield* asPart(replaceInSlices(this.doc, chosen, new Pattern(query.text, query), template), 0.3, 1);
  }

  select({ from, to }: Range): void {
    this.view?.withoutFocus(() => this.doc.select(toOffset(from), toOffset(to)));
  }

  highlight(kind: "matches" | "current", ranges: readonly Range[]): void {
    this.view?.highlights.show(`tw-find-${kind}`, ranges, kind === "current" ? 2 : 1);
  }

  follow(ranges: readonly Range[], signal: AbortSignal): MovingRanges {
    const moving = new MovingRanges(ranges);
    const stop = this.doc.onChange(({ docChanged, mapping }) => docChanged && moving.follow(mapping));
    signal.addEventListener("abort", stop);
    return moving;
  }
}

const searchables = new WeakMap<DocumentView, Searchable>();

/** The same object for as long as the tab shows the same editor. */
export function searchableOf(tab: Tab | undefined): Searchable | undefined {
  const content = tab?.content;
  if (content?.kind === "source") return content.searchable;
  if (content?.kind !== "document") return undefined;
  const { doc, view } = content;
  return cached(searchables, view, () => new SearchableDocument(doc, view));
}
