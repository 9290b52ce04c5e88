/** The extension point: what a framework says about the references of its vocabulary. */
import type { StartTag } from "../xml/index.ts";
import type { Assembly, AssemblyOptions, ExpandedElement, Link } from "./assembly.ts";
import type {
  ConditionRule,
  ConditionSet,
  Judge,
  Profiled,
  ProfilingSyntax,
  ProfilingValue,
} from "./conditions.ts";
import type { Files } from "./files.ts";
import type { Markup } from "./markup.ts";
import type { Fault, ReferenceProblem } from "./problems.ts";
import type { Publication } from "./publication.ts";
import type { SourceElement, SourceFile, SourceNode } from "./source.ts";
import type { TablePart } from "./tables.ts";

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
    isExcluded: (element: Profiled) => boolean,
    isWhole: boolean,
  ): Promise<Resolver>;
  /** Whether an element's text is left out of a title, as a footnote's is. */
  isAside(element: SourceElement): boolean;
  /** Without it, the names of CALS and HTML tables count. */
  tablePartOf?(element: SourceElement): TablePart | undefined;
  readonly profiling: ProfilingSyntax;
  /** The names that filter files have. */
  readonly filterNames?: RegExp;
  /** The rules of a filter file; nothing for any other file. */
  readFilter?(file: SourceFile): Pick<ConditionSet, "rules" | "faults"> | undefined;
}

/** Follows single references within one publication. XInclude, chains, cycles and caching are done for it. */
export interface Resolver {
  /** The files that make up the publication, the root first. Listing them need not read them. */
  readonly members: readonly Member[];
  outline(): readonly OutlineSource[];
  /** The controlled values that the publication declares. */
  readonly profilingValues: readonly ProfilingValue[];
  /** Why some of those could not be read. No filter can be trusted then. */
  readonly profilingFaults?: readonly ReferenceProblem[];
  /** Why nothing may be published: a filter that cannot be applied, or a limit that is passed. */
  readonly refusals?: readonly ReferenceProblem[];
  follow(element: SourceElement, context: Context): Promise<Referent>;
  /** The filter that the publication itself puts on what is used in a scope. */
  filterIn?(scope: string): Judge | undefined;
  /** The rules of each such filter. */
  readonly filters?: readonly (readonly ConditionRule[])[];
  substitutes?(): Promise<Substitutes>;
  /** Without it, a file is assembled by expanding it. */
  assemble?(publication: Publication, options: AssemblyOptions): Promise<Assembly>;
  /** Whether it still holds after a change to these files, which opening it did not read. Without it, it does not. */
  outlasts?(urls: readonly string[]): Promise<boolean>;
  /** Looks for the mistakes that do not keep anything from being published. */
  inspect?(publication: Publication, assembly: Assembly): Promise<Fault[]>;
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

/** What stands in an element's place, if that is not just the element. It may be among them. */
export type Substitutes = (element: SourceElement, scope: string) => readonly Substitute[] | undefined;

export interface Substitute {
  readonly element: SourceElement;
  readonly attributes?: AttributeChanges;
}

/** Undefined removes one. */
export type AttributeChanges = Readonly<Record<string, string | undefined>>;

export interface Member {
  readonly url: string;
  /** Names the keys and filters that the file is used with. A file used in two is a member twice. */
  readonly scope: string;
  /** It is checked through the reference that includes it, not on its own. */
  readonly isIncluded?: boolean;
}

export interface Context {
  readonly scope: string;
  /** The references through which the element was brought in, outermost first. */
  readonly via: readonly SourceElement[];
}

/** What one reference leads to, before any reference in that is followed. */
export interface Referent {
  /** Stands in the place of the element. */
  readonly content?: readonly SourceNode[];
  /** Set on the first element of `content`, or by a function on each. */
  readonly attributes?: AttributeChanges | ((element: SourceElement) => AttributeChanges);
  /** The filter takes `content` away where it is written. */
  readonly isExcluded?: boolean;
  /** The file that `content` comes from, if that is plain text. */
  readonly textUrl?: string;
  /** What the element reads as if it is empty: strings, and the content of elements. */
  readonly label?: readonly SourceNode[];
  /** `label` is published in `scope`, so it reads as it does there, whatever the filters of the reference. */
  readonly isLabelPublished?: boolean;
  /** Only the first words of `label` are meant. */
  readonly isExcerpt?: boolean;
  /** The label from the second reference to the same target on, as an acronym is. */
  readonly laterLabel?: readonly SourceNode[];
  readonly link?: Omit<Link, "scope" | "target"> & Partial<Pick<Link, "scope">>;
  /** The key scope of the label, and by default of the link's target, where it is not the element's own. */
  readonly scope?: string;
  readonly image?: ExpandedElement["image"];
  readonly faults?: readonly Fault[];
}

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
  follow(): Promise<Referent>;
}

export interface Definition {
  readonly kind: "id" | "key";
  readonly name: string;
  /** What a reference writes to reach it. */
  readonly reference: string;
  readonly element: SourceElement;
  /** Its `label` is the title. */
  follow(): Promise<Referent>;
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
