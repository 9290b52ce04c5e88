import type { Outcome, TagwrightDocument } from "../edit/index.ts";
import { type Markers, markersOf, toOffset } from "../model/index.ts";
import { customEntriesOf, type Entry, withEntryPairs, withoutEntries } from "../review/index.ts";
import { isQName } from "../xml/index.ts";
import { AuthorOperationException } from "./controller/errors.ts";

type Properties = Readonly<Record<string, string>>;

/** It follows edits. Once it is removed, its offsets are -1. */
export interface AuthorPersistentHighlight {
  readonly key: string;
  getStartOffset(): number;
  /** Inclusive. */
  getEndOffset(): number;
  getClonedProperties(): Record<string, string>;
}

/** Ranges with an extension's own properties, saved as `oxy_custom_start` and `oxy_custom_end`. One with a `color` is shown. */
export class AuthorPersistentHighlighter {
  /** @internal */
  constructor(private readonly doc: TagwrightDocument) {}

  /** The end is inclusive. */
  addHighlight(startOffset: number, endOffset: number, properties: Properties): AuthorPersistentHighlight {
    const known = new Set(this.entries.map(({ key }) => key));
    orThrow(
      this.doc.review.annotate("custom", { anchor: startOffset, head: endOffset + 1 }, checked(properties)),
    );
    return this.getHighlights().find(({ key }) => !known.has(key))!;
  }

  getHighlights(): AuthorPersistentHighlight[] {
    return this.entries.map(({ key }) => {
      const offsetOf = (end: "first" | "last"): number => {
        const entry = this.entryOf(key);
        return entry ? toOffset(this.markers.positions[entry[end]]!) - Number(end === "last") : -1;
      };
      return {
        key,
        getStartOffset: () => offsetOf("first"),
        getEndOffset: () => offsetOf("last"),
        getClonedProperties: () =>
          Object.fromEntries([...(this.entryOf(key)?.pairs ?? [])].filter(([name]) => isOwn(name))),
      };
    });
  }

  /** Replaces all of them. */
  setProperties(highlight: AuthorPersistentHighlight, properties: Properties): void {
    const entry = this.entryOf(highlight.key);
    const cleared = Object.fromEntries(
      Object.keys(highlight.getClonedProperties()).map((name) => [name, undefined]),
    );
    const pairs = { ...cleared, ...checked(properties) };
    if (entry) this.update((markers) => withEntryPairs(markers, entry, pairs, this.doc.editor.context.codec));
  }

  removeHighlight({ key }: AuthorPersistentHighlight): void {
    this.update((markers) =>
      withoutEntries(
        markers,
        this.entries.filter((entry) => entry.key === key),
      ),
    );
  }

  removeAllHighlights(): void {
    this.update((markers) => withoutEntries(markers, this.entries));
  }

  private get markers(): Markers {
    return markersOf(this.doc.editor.doc);
  }

  private get entries(): Entry[] {
    return customEntriesOf(this.markers);
  }

  private entryOf(key: string): Entry | undefined {
    return this.entries.find((entry) => entry.key === key);
  }

  private update(change: (markers: Markers) => Markers): void {
    orThrow(this.doc.review.change(({ recorder }) => void (recorder.markers = change(recorder.markers))));
  }
}

const isOwn = (name: string): boolean => name !== "mid" && !name.startsWith("tw_");

function checked(properties: Properties): Properties {
  const bad = Object.keys(properties).find((name) => !isQName(name) || !isOwn(name));
  orThrow(bad === undefined ? undefined : `\`${bad}\` cannot be the name of a highlight's property.`);
  return properties;
}

function orThrow(refusal: Outcome): void {
  if (refusal) throw new AuthorOperationException(refusal);
}
