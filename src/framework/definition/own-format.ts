/** `framework.json`. */
import { asUrlReference } from "../../base/index.ts";
import { keyName, parseKey } from "../../edit/index.ts";
import { scenarioOf, type WrittenScenario } from "../../features/transform/index.ts";
import type { Place } from "../../xml/index.ts";
import { replaceVariables } from "../actions/variables.ts";
import {
  type ActionDefinition,
  type ActionMode,
  type DocumentType,
  type Draft,
  type FolderOf,
  type FrameworkDefinition,
  type Item,
  mergeActions,
  type StylesheetLink,
} from "./definition.ts";

type WrittenMode = Omit<ActionMode, "place" | "arguments"> & {
  readonly arguments?: Readonly<Record<string, string | boolean | number>>;
};

/** One with a single mode may state it in place. */
type WrittenAction = Omit<ActionDefinition, "modes"> &
  Partial<WrittenMode> & { modes?: readonly WrittenMode[] };

type Reshaped =
  "stylesheets" | "actions" | "extensions" | "translations" | "needsOwnRule" | "transformations";

/** The file's content, once the schema has passed it. */
export interface FrameworkFile extends Partial<Omit<FrameworkDefinition, Reshaped>> {
  readonly name: string;
  readonly extends?: string;
  /** The lists that start empty, and not with the base's entries. */
  readonly replaces?: readonly string[];
  readonly stylesheets?: readonly (string | StylesheetLink)[];
  readonly actions?: readonly WrittenAction[];
  readonly transformations?: readonly WrittenScenario[];
  readonly extensions?: string;
}

/** Where a value is in the file. */
export type Locate = (...path: (string | number)[]) => Place;

export function draftOfFile(file: FrameworkFile, url: string, locate: Locate): Draft {
  const resolve = (path: string): string => resolvePath(path, url);
  const icon = (name: string | undefined): string | undefined => (name?.includes(".") ? resolve(name) : name);
  const withGrammar = (type: DocumentType): DocumentType => ({
    ...type,
    grammar: type.grammar && resolve(type.grammar),
  });
  const item = (each: Item): Item =>
    typeof each === "string" ? each : { ...each, icon: icon(each.icon), items: each.items.map(item) };
  const link = (each: string | StylesheetLink): StylesheetLink =>
    typeof each === "string" ? { href: resolve(each) } : { ...each, href: resolve(each.href) };
  const mode = ({ when, operation, arguments: args = {} }: WrittenMode, place: Place): ActionMode => {
    const folder = new URL(".", url).href.slice(0, -1);
    const texts = Object.entries(args).map(([name, value]) => [
      name,
      `${value}`.replaceAll("${framework}", folder),
    ]);
    return { when, operation, arguments: Object.fromEntries(texts), place };
  };
  const action = (each: WrittenAction, index: number): ActionDefinition => ({
    id: each.id,
    label: each.label,
    description: each.description,
    group: each.group,
    icon: icon(each.icon),
    shortcut: each.shortcut && keyName(parseKey(each.shortcut)),
    modes: each.modes?.map((one, at) => mode(one, locate("actions", index, "modes", at))) ?? [
      mode(each as WrittenMode, locate("actions", index)),
    ],
  });

  function apply(base: FrameworkDefinition): FrameworkDefinition {
    const isReplaced = (key: string): boolean => file.replaces?.includes(key) ?? false;
    const list = <Key extends keyof FrameworkDefinition>(
      key: Key,
      own: (FrameworkDefinition[Key] & readonly unknown[]) | undefined,
    ): FrameworkDefinition[Key] =>
      [...(isReplaced(key) ? [] : (base[key] as readonly unknown[])), ...(own ?? [])] as never;
    return {
      ...base,
      name: file.name,
      description: file.description ?? "",
      priority: file.priority ?? "normal",
      rules: list("rules", file.rules),
      needsOwnRule: isReplaced("documentTypes") ? false : base.needsOwnRule || isReplaced("rules"),
      documentTypes: [...(file.documentTypes ?? []).map(withGrammar), ...list("documentTypes", [])],
      grammar: file.grammar ? resolve(file.grammar) : base.grammar,
      standsInFor: file.standsInFor ?? base.standsInFor,
      schematron: list("schematron", file.schematron?.map(resolve)),
      attributeHooks: file.attributeHooks ?? base.attributeHooks,
      namespaces: file.namespaces ? { ...base.namespaces, ...file.namespaces } : base.namespaces,
      catalogs: list("catalogs", file.catalogs?.map(resolve)),
      stylesheets: list("stylesheets", file.stylesheets?.map(link)),
      mergesStylesheets: file.mergesStylesheets ?? base.mergesStylesheets,
      fileExtensions: list("fileExtensions", file.fileExtensions),
      templates: list("templates", file.templates?.map(resolve)),
      editing: mergeEditing(base.editing, file.editing),
      actions: mergeActions(list("actions", file.actions?.map(action))),
      toolbar: list("toolbar", file.toolbar?.map(item)),
      menu: list("menu", file.menu?.map(item)),
      contextMenu: list("contextMenu", file.contextMenu?.map(item)),
      completion: list("completion", file.completion),
      hiddenElements: list("hiddenElements", file.hiddenElements),
      removedActions: list("removedActions", file.removedActions),
      transformations: list(
        "transformations",
        file.transformations?.map((each) => scenarioOf(each, resolve)),
      ),
      extensions: list("extensions", file.extensions ? [resolve(file.extensions)] : []),
    };
  }

  const base = file.extends === undefined ? undefined : { name: file.extends, place: locate("extends") };
  return { name: file.name, base, apply };
}

type Editing = FrameworkDefinition["editing"];

/** A list replaces the base's, and a table adds to it. */
export function mergeEditing(base: Editing, own: Editing = {}): Editing {
  return {
    ...base,
    ...own,
    templates: { ...base.templates, ...own.templates },
    sublists: { ...base.sublists, ...own.sublists },
  };
}

/** Takes paths as people write them: with backslashes, spaces and a bare `%`. A bad one stays, to be missed later. */
export function resolvePath(path: string, base: string): string {
  const reference = asUrlReference(path.trim());
  return URL.parse(reference, base)?.href ?? reference;
}

/** The variables whose values are known as soon as the frameworks are: folders and translations. */
export class FixedVariables {
  constructor(
    private readonly url: string,
    readonly translations: ReadonlyMap<string, string>,
    private readonly folderOf: FolderOf = () => undefined,
    private readonly baseName = "",
  ) {}

  expand(text: string, escape = (value: string): string => value): string {
    return replaceVariables(text, (name, parameter) => {
      if (name === "i18n") return escape(this.translations.get(parameter.trim()) ?? parameter);
      return this.folder(name.replace(/Dir$/, ""), parameter.trim())?.slice(0, -1);
    });
  }

  /** As an absolute URL. */
  path(written: string): string {
    return resolvePath(this.expand(written), this.url);
  }

  private folder(name: string, parameter: string): string | undefined {
    if (name === "framework") return parameter ? this.folderOf(parameter) : new URL(".", this.url).href;
    if (name === "frameworks") return new URL("..", this.url).href;
    return name === "baseFramework" ? this.folderOf(this.baseName) : undefined;
  }
}
