/** How a vocabulary writes references. Where it gives a list, the first that the grammar allows is taken. */
import { canonicalUrl, relativeUrl } from "../base/index.ts";
import { type Attribute, isInclude, type StartTag } from "../xml/index.ts";
import type { Profiled } from "./conditions.ts";
import type { SourceElement } from "./source.ts";
import type { Vocabulary } from "./vocabulary.ts";

export interface NewElement {
  readonly name: string;
  /** Those that are undefined are left out. */
  readonly attributes?: Readonly<Record<string, string | undefined>>;
  readonly children?: readonly (NewElement | string)[];
}

/** What a new reference is to lead to. A key that only gives text has no `url`. */
export interface Destination {
  readonly url?: string;
  readonly isExternal?: boolean;
  readonly element?: SourceElement;
  /** The id that the element is about to be given. */
  readonly id?: string;
  /** Set if the reference should go by way of a key: `key`, or `key/id`. */
  readonly key?: string;
}

export interface Reused extends Destination {
  readonly element: SourceElement;
  /** The end of a range. */
  readonly last?: SourceElement;
}

/** `from` is always the URL of the file that the reference will stand in. */
export interface Markup {
  link(to: Destination, from: string, host: { namespace: string; hasText: boolean }): NewElement[];
  /** Gives the reason if it cannot be written. */
  reuse(what: Reused, from: string): NewElement | string;
  key?(to: Destination): NewElement[];
  /** The attributes that hold a relative address, which must change when the element moves to another file. */
  addresses(tag: StartTag): Attribute[];
  /** The attributes by which an element takes its text from a key. */
  readonly keyAttributes?: readonly string[];
  readonly titles?: TitleMarkup;
  readonly map?: MapMarkup;
}

/** Whatever has a title can be found by it, and linked to. */
export interface TitleMarkup {
  of(element: SourceElement): SourceElement | undefined;
  idAttribute(element: SourceElement): string;
  /** Where there are no maps: whether an element belongs in a book's table of contents. */
  isDivision?(element: SourceElement): boolean;
}

type Tagged = Profiled & { readonly tag: StartTag };

export interface MapMarkup {
  isMap(root: Tagged): boolean;
  isEntry(element: Tagged): boolean;
  entry(to: Destination, from: string): NewElement[];
  heading(title: string): NewElement[];
  keyDefinition(
    name: string,
    text: string | undefined,
    to: Destination | undefined,
    from: string,
  ): NewElement[];
  readonly keys: {
    readonly attribute: string;
    readonly scopeAttribute: string;
    /** The element that takes a definition where the map itself does not. */
    readonly holder: string;
    /** Why this cannot be the name of a key or a scope. */
    faultOf(name: string): string | undefined;
  };
  /** How an entry changes when it moves to another level. */
  readonly levels: {
    namesIn(parent: string, entry: string, beside?: string): readonly string[];
    attributesOnRename(entry: Tagged): Readonly<Record<string, string | null>>;
  };
  /** Whether a template makes a topic of the kind that a map with this text is for. */
  isTopicTemplate(extension: string, text: string, mapText: string): boolean;
  readonly relationshipTable: NewElement;
  /** The attributes of an entry that a writer most often sets. */
  readonly properties: readonly {
    name: string;
    label: string;
    choices?: readonly string[];
    isFor?: (entry: SourceElement) => boolean;
  }[];
}

export function addressAttributes(tag: StartTag, { markup }: Vocabulary): Attribute[] {
  return isInclude(tag) ? tag.attributes.filter(({ name }) => name === "href") : markup.addresses(tag);
}

export function includeMarkup({ element, last }: Reused, from: string): NewElement | string {
  if (last) return "An include takes one element, not a range.";
  if (element.file.url === canonicalUrl(from))
    return "Including an element of this same file would repeat its id.";
  const attributes = {
    "xmlns:xi": "http://www.w3.org/2001/XInclude",
    href: relativeUrl(element.file.url, from),
    xpointer: element.parent && element.id,
  };
  return { name: "xi:include", attributes };
}
