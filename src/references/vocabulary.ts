/** The extension point: what a framework says about the references of its vocabulary. */
import type { StartTag } from "../xml/index.ts";
import type { ConditionRule, ProfilingSyntax, ProfilingValue } from "./conditions.ts";
import type { Files } from "./files.ts";
import type { Markup } from "./markup.ts";
import type { SourceElement, SourceFile, SourceNode } from "./source.ts";

/** Includes and content references inside one another. */
export const DEPTH_LIMIT = 50;

export interface Vocabulary {
  /** A quick test of whether `follow` has anything to say about an element. */
  refers(tag: StartTag): boolean;
  /** Whether what it refers to takes the place of its own content. */
  replaces(tag: StartTag): boolean;
  /** Whether an element, apart from its id and its references, helps to give a publication its shape. */
  defines(tag: StartTag): boolean;
  /** Whether the files of a publication have one set of ids between them. */
  readonly sharesIds: boolean;
  /** The names that roots have, if they can be told from other files unread. */
  readonly rootNames?: RegExp;
  /** Otherwise, the root elements of files that are never part of another. */
  readonly outermostElements?: readonly string[];
  readonly markup: Markup;
  /** Whether the file is a whole in which every name must be defined, as a map or a book is. */
  isPublication(file: SourceFile): boolean;
  /** `root` may be any file. Unless it `isWhole`, a name that it does not define is no fault. */
  open(
    root: SourceFile,
    files: Files,
    isExcluded: (element: SourceElement) => boolean,
    isWhole: boolean,
  ): Promise<Resolver>;
  /** Whether an element's text is left out of a title, as a footnote's is. */
  isAside(element: SourceElement): boolean;
  readonly profiling: ProfilingSyntax;
  /** The names that filter files have. */
  readonly filterNames?: RegExp;
  /** The rules of a filter file; nothing for any other file. */
  filterRules?(file: SourceFile): ConditionRule[] | undefined;
}

/** Takes single steps within one publication. XInclude, chains, cycles and caching are done for it. */
export interface Resolver {
  /** The files that make up the publication, the root first. Listing them need not read them. */
  readonly members: readonly Member[];
  readonly outline: readonly OutlineSource[];
  /** The controlled values that the publication declares. */
  readonly profilingValues: readonly ProfilingValue[];
  follow(element: SourceElement, context: Context): Promise<Step>;
  /** What other files put in an element's place; this may include the element. */
  substitutes?(): Promise<ReadonlyMap<SourceElement, readonly Substitute[]>>;
  keys(scope: string): Definition[];
  /** `from` is the URL of the file that would refer to them. */
  ids(file: SourceFile, from: string): Definition[];
  /** Whether giving a definition in `file` this name would clash with another. */
  isTaken(
    definition: Pick<Definition, "kind" | "element">,
    name: string,
    file: SourceFile,
    scope: string,
  ): boolean;
  mentions(element: SourceElement, context: Context): Mention[];
}

export interface Substitute {
  readonly element: SourceElement;
  readonly attributes?: Step["attributes"];
}

export interface Member {
  readonly url: string;
  /** Names the key scope that the file is used in. A file used in two is a member twice. */
  readonly scope: string;
  /** It is checked through the reference that includes it, not on its own. */
  readonly isIncluded?: boolean;
}

export interface Context {
  readonly scope: string;
  /** The references through which the element was brought in, outermost first. */
  readonly via: readonly SourceElement[];
}

/** `element` is where the fault stands: for a key that leads nowhere, that is the key's definition. */
export interface Fault {
  readonly element: SourceElement;
  readonly message: string;
}

export interface Step {
  /** Stands in the place of the element. */
  readonly content?: readonly SourceNode[];
  /** Set on the first element of `content`; undefined removes one. */
  readonly attributes?: Readonly<Record<string, string | undefined>>;
  /** The file that `content` comes from, if that is plain text. */
  readonly textUrl?: string;
  /** What the element reads as if it is empty. */
  readonly label?: readonly SourceNode[];
  readonly link?: { readonly url: string; readonly isExternal?: boolean; readonly element?: SourceElement };
  /** The key scope of the label and of the link's target, where it is not the element's own. */
  readonly scope?: string;
  readonly image?: { readonly url: string; readonly isExternal?: boolean };
  readonly faults?: readonly Fault[];
}

export const faultAt = (element: SourceElement, message: string): Step => ({
  faults: [{ element, message }],
});

export interface OutlineSource {
  readonly element: SourceElement;
  readonly scope: string;
  readonly kind: "topic" | "map" | "heading" | "group" | "resource";
  readonly url: string | undefined;
  /** A name for it that takes no reading. */
  readonly label: string;
  /** The keys that it defines. */
  readonly keys?: string;
  readonly children: readonly OutlineSource[];
  /** Its `label` is the title. */
  follow(): Promise<Step>;
}

export interface Definition {
  readonly kind: "id" | "key";
  readonly name: string;
  /** What a reference writes to reach it. */
  readonly reference: string;
  readonly element: SourceElement;
  /** Its `label` is the title. */
  follow(): Promise<Step>;
}

/** A stretch of an attribute's value that spells a file's path, an id or a key. */
export interface Mention {
  readonly kind: "file" | "id" | "key";
  readonly attribute: string;
  readonly start: number;
  readonly text: string;
  readonly isDefinition?: boolean;
  /** For an id or key, the definitions that it can mean. */
  referents?(): Promise<readonly SourceElement[]>;
}
