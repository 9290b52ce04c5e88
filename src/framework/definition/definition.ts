/** What a framework's files say, whichever format they are in. `framework.schema.json` describes our own. */
import { cached } from "../../base/index.ts";
import type { EditingRules } from "../../edit/index.ts";
import type { Scenario } from "../../features/transform/index.ts";
import type { Place } from "../../xml/index.ts";

/** All of a rule's fields must match. */
export interface AssociationRule {
  /** The root's local name. */
  readonly root?: Pattern;
  readonly namespace?: Pattern;
  readonly publicId?: Pattern;
  /** The file name of the DTD, or of a schema that the document names. */
  readonly schema?: Pattern;
  /** The document's own name or, with a slash in the pattern, its path. */
  readonly fileName?: Pattern;
  /** An attribute of the root, as written or as its DTD or grammar gives it. */
  readonly attribute?: { readonly name: Pattern; readonly namespace?: Pattern; readonly value?: Pattern };
  /** Other vocabularies could match too, so the start of the document must also resemble the grammar. */
  readonly guess?: boolean;
}

export interface DocumentType {
  readonly name: string;
  /** One must match. */
  readonly rules: readonly AssociationRule[];
  /** Serves when the document's own schema or DTD cannot be had. */
  readonly grammar?: string;
  /** The file names of the schemas that `grammar` restates. Their absence is no problem. */
  readonly standsInFor?: Pattern;
}

/** One with no title always applies. Of the titled ones, one main style does, and any number of alternates. */
export interface StylesheetLink {
  readonly href: string;
  readonly title?: string;
  readonly alternate?: boolean;
}

export interface ActionMode {
  /** An XPath. Only the first mode whose condition holds runs. */
  readonly when?: string;
  readonly operation: string;
  readonly arguments?: Readonly<Record<string, string>>;
  readonly place: Place;
}

export interface ActionDefinition {
  readonly id: string;
  readonly label: string;
  readonly description?: string;
  readonly icon?: string;
  readonly shortcut?: string;
  /** Its place in the main toolbar, as `Action.group`. */
  readonly group?: string;
  readonly modes: readonly ActionMode[];
}

export const SEPARATOR = "-";

export interface ItemGroup {
  readonly label: string;
  readonly icon?: string;
  readonly items: readonly Item[];
}

/** An entry of a toolbar or a menu: an action's id, `SEPARATOR`, or a group. */
export type Item = string | ItemGroup;

export interface CompletionEntry {
  readonly action: string;
  readonly label?: string;
  /** The name of the element whose own entry it takes the place of. */
  readonly replaces?: string;
}

export const PRIORITIES = ["lowest", "low", "normal", "high", "highest"] as const;
export type Priority = (typeof PRIORITIES)[number];

/** Inheritance is applied, and every path is an absolute URL. The framework is a document type itself. */
export interface FrameworkDefinition extends DocumentType {
  readonly description: string;
  readonly priority: Priority;
  /** Narrower kinds of document, each with a grammar of its own. The first that matches applies. */
  readonly documentTypes: readonly DocumentType[];
  /** The types only choose the grammar: a document must match `rules` as well. */
  readonly needsOwnRule: boolean;
  readonly schematron: readonly string[];
  /** The names of the parameter entities through which a document adds attributes to its DTD. */
  readonly attributeHooks?: Pattern;
  /** The prefixes that its DTD would declare. */
  readonly namespaces?: Readonly<Record<string, string>>;
  readonly catalogs: readonly string[];
  readonly stylesheets: readonly StylesheetLink[];
  /** Whether a document's own stylesheet is added to these, or replaces them. */
  readonly mergesStylesheets: boolean;
  /** What `${…}` stands for in the stylesheets, beyond the editor's own variables. */
  readonly translations: ReadonlyMap<string, string>;
  /** Besides `xml`, and without the dot. Work on a whole folder takes in the files that have them. */
  readonly fileExtensions: readonly string[];
  /** Files for new documents, and folders of them. */
  readonly templates: readonly string[];
  readonly editing: Partial<EditingRules>;
  readonly actions: readonly ActionDefinition[];
  readonly toolbar: readonly Item[];
  readonly menu: readonly Item[];
  readonly contextMenu: readonly Item[];
  readonly completion: readonly CompletionEntry[];
  /** The elements that completion does not offer. */
  readonly hiddenElements: readonly string[];
  /** The ids of inherited actions that are gone, also those that a module supplies. */
  readonly removedActions: readonly string[];
  readonly transformations: readonly Scenario[];
  /** ES modules, the base's first. */
  readonly extensions: readonly string[];
}

/** What a framework that extends no other starts from. */
export const EMPTY_DEFINITION: FrameworkDefinition = {
  name: "",
  description: "",
  priority: "normal",
  rules: [],
  documentTypes: [],
  needsOwnRule: false,
  schematron: [],
  catalogs: [],
  stylesheets: [],
  mergesStylesheets: true,
  translations: new Map(),
  fileExtensions: [],
  templates: [],
  editing: {},
  actions: [],
  toolbar: [],
  menu: [],
  contextMenu: [],
  completion: [],
  hiddenElements: [],
  removedActions: [],
  transformations: [],
  extensions: [],
};

/** A later action takes the place of an earlier one with its id. */
export function mergeActions<Each extends { readonly id: string }>(...lists: (readonly Each[])[]): Each[] {
  return [...new Map(lists.flat().map((action) => [action.id, action])).values()];
}

/** `error`: a mistake in the framework. `unsupported`: something that is left out, and the rest works. */
export interface FrameworkProblem extends Place {
  readonly kind: "error" | "unsupported";
  readonly message: string;
}

export type ReportProblem = (kind: FrameworkProblem["kind"], place: Place, message: string) => void;

/** The folder of the framework with a name, if there is one. */
export type FolderOf = (name: string) => string | undefined;

/** A framework as one file states it, before the one that it extends is known. */
export interface Draft {
  readonly name: string;
  readonly base?: { readonly name: string; readonly place: Place };
  /** `base` is `EMPTY_DEFINITION` if there is none, or if it is not installed. */
  apply(base: FrameworkDefinition, folderOf: FolderOf): FrameworkDefinition;
}

/**
 * Text in which `*` is any text, `?` any character and `{a,b}` one of several. Of a list, one must match.
 * It is no glob of paths, which picomatch would read: in a namespace or a public id, `/` and `[` are plain.
 */
export type Pattern = string | readonly string[];

/** By flags, then by pattern. */
const compiled = { s: new Map<string, RegExp>(), si: new Map<string, RegExp>() };

const WILDCARD = /[*?]|\{[^{}]*\}/;

function compile(glob: string, flags: string): RegExp {
  const literal = (text: string): string =>
    text.replace(/\*+|[^\w\s]/g, (sign) => (sign[0] === "*" ? ".*" : sign === "?" ? "." : `\\${sign}`));
  const source = glob
    .split(/\{([^{}]*)\}/)
    .map((part, index) => (index % 2 ? `(?:${part.split(",").map(literal).join("|")})` : literal(part)));
  return new RegExp(`^${source.join("")}$`, flags);
}

/** No pattern matches anything. */
export function matches(pattern: Pattern | undefined, text: string, { anyCase = false } = {}): boolean {
  if (pattern === undefined) return true;
  const flags = anyCase ? "si" : "s";
  const folded = (part: string): string => (anyCase ? part.toUpperCase() : part);
  // Every start tries hundreds of patterns, and compiling one takes far longer than seeing that it lacks a part.
  const mayMatch = (glob: string): boolean =>
    folded(glob)
      .split(WILDCARD)
      .every((part) => folded(text).includes(part));
  return (typeof pattern === "string" ? [pattern] : pattern).some(
    (glob) => mayMatch(glob) && cached(compiled[flags], glob, () => compile(glob, flags)).test(text),
  );
}

/** Tests the last part of a schema's path or URN, without the version that a URN may end in, and a whole URN too. */
export function matchesSchema(pattern: Pattern, href: string): boolean {
  const name = href.replace(/:[\d.x]+$/, "").replace(/.*[/:\\]/, "");
  return [name, ...(href.startsWith("urn:") ? [href] : [])].some((each) =>
    matches(pattern, each, { anyCase: true }),
  );
}
