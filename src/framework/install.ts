/** Makes frameworks of drafts: each on top of the one that it extends, and with its extensions. */
import { type Action, DEFAULT_RULES, type EditingRules } from "../edit/index.ts";
import { OPERATIONS } from "../oxygen/index.ts";
import { declaredAction } from "./actions/declared-action.ts";
import {
  type Draft,
  EMPTY_DEFINITION,
  type FrameworkDefinition,
  type FrameworkProblem,
  mergeActions,
  PRIORITIES,
} from "./definition/definition.ts";
import { mergeEditing } from "./definition/own-format.ts";
import type { Framework, FrameworkExtensions } from "./framework.ts";

export interface ReadFramework {
  readonly url: string;
  readonly draft: Draft;
  /** Applying the draft may add to them. */
  readonly problems: FrameworkProblem[];
}

/** Gives the module at a URL, if it may run. */
export type ExtensionsAt = (url: string) => FrameworkExtensions | undefined;

const lineageOf = (framework: Framework | undefined): Framework[] =>
  framework ? [framework, ...lineageOf(framework.base)] : [];

/** In the order in which they are tried: by priority, then the new before `installed`, then extension before base. */
export function install(
  read: readonly ReadFramework[],
  installed: readonly Framework[],
  extensionsAt: ExtensionsAt,
): Framework[] {
  const made = new Map<ReadFramework, Framework | undefined>();
  const isNamed = (name: string, wanted: string): boolean => name.toLowerCase() === wanted.toLowerCase();
  const readNamed = (name: string, asker?: ReadFramework): ReadFramework | undefined =>
    read.find((each) => each !== asker && isNamed(each.draft.name, name));
  const installedNamed = (name: string): Framework | undefined =>
    installed.find(({ definition }) => isNamed(definition.name, name));

  function baseOf(each: ReadFramework): Framework | undefined {
    if (!each.draft.base) return undefined;
    const { name, place } = each.draft.base;
    const own = readNamed(name, each);
    const base = own ? make(own) : installedNamed(name);
    const cause = own ? "which in turn extends it" : "which is not installed";
    if (!base) each.problems.push({ kind: "error", ...place, message: `It extends “${name}”, ${cause}.` });
    return base;
  }

  function make(each: ReadFramework): Framework | undefined {
    if (made.has(each)) return made.get(each);
    made.set(each, undefined);
    const base = baseOf(each);
    const definition = each.draft.apply(base?.definition ?? EMPTY_DEFINITION, (name) => {
      const url = (readNamed(name, each) ?? installedNamed(name))?.url;
      return url && new URL(".", url).href;
    });
    made.set(each, assemble(each, definition, base, extensionsAt));
    return made.get(each);
  }

  const rank = ({ definition }: Framework): number => PRIORITIES.indexOf(definition.priority);
  const added = read.map((each) => make(each)!).sort((a, b) => lineageOf(b).length - lineageOf(a).length);
  return [...added, ...installed].sort((a, b) => rank(b) - rank(a));
}

/** The same framework again, once more of its modules are at hand. */
export const withModules = (framework: Framework, extensionsAt: ExtensionsAt): Framework =>
  assemble(framework, framework.definition, framework.base, extensionsAt);

function assemble(
  { url, problems }: Pick<Framework, "url" | "problems">,
  definition: FrameworkDefinition,
  base: Framework | undefined,
  extensionsAt: ExtensionsAt,
): Framework {
  const modules = definition.extensions.flatMap((module) => extensionsAt(module) ?? []);
  const operations = Object.assign({}, OPERATIONS, ...modules.map((module) => module.operations));
  const declared = definition.actions.map((action) => declaredAction(action, operations));
  const coded = modules.map((module): readonly Action[] => module.actions ?? []);
  const editing = modules.reduce<Partial<EditingRules>>(
    (rules, module) => mergeEditing(rules, module.editingRules),
    {},
  );
  return {
    ...Object.assign({}, ...modules),
    url,
    definition,
    base,
    operations,
    editingRules: { ...DEFAULT_RULES, ...mergeEditing(editing, definition.editing) },
    actions: mergeActions(...coded, declared).filter(({ id }) => !definition.removedActions.includes(id)),
    problems,
  };
}

/**
 * A framework that was written from nothing for a vocabulary that another one knows, as most of Oxygen's are,
 * takes from that one what it does not say itself: how tables, lists, paste and links work there.
 */
export function withKnowledgeOf(kin: Framework, framework: Framework): Framework {
  const { definition } = framework;
  return {
    ...kin,
    ...framework,
    definition: {
      ...definition,
      namespaces: definition.namespaces ?? kin.definition.namespaces,
      stylesheets: definition.stylesheets.length > 0 ? definition.stylesheets : kin.definition.stylesheets,
    },
    editingRules: { ...kin.editingRules, ...mergeEditing(kin.editingRules, definition.editing) },
    actions: mergeActions(kin.actions, framework.actions),
  };
}
