/** `.framework` files. */
import { childrenOf } from "../../xml/index.ts";
import {
  type ActionDefinition,
  type Draft,
  EMPTY_DEFINITION,
  type FrameworkDefinition,
  type Item,
  mergeActions,
  PRIORITIES,
  type ReportProblem,
  SEPARATOR,
} from "../definition/definition.ts";
import { FixedVariables } from "../definition/own-format.ts";
import { actionOf, asStyles, externalAction, iconOf, ruleOf } from "./conventions.ts";
import type { OxygenFile } from "./oxygen-file.ts";
import { scenariosOf } from "./scenarios.ts";
import { applyPatch, deserialize, SerializedObject } from "./serialized.ts";

/** A file may hold several frameworks. */
export function readDescriptors(file: OxygenFile): Draft[] {
  const read = (): SerializedObject[] => {
    const top = deserialize(childrenOf(file.root)[0]);
    return top instanceof SerializedObject ? top.objects("document.types") : [];
  };
  const [originals, descriptors] = [read(), read()];
  if (descriptors.length === 0) file.report("error", file.root, "This file describes no document type.");
  return descriptors.map((descriptor, index) => draftOf(file, descriptor, originals[index]!));
}

function draftOf(file: OxygenFile, descriptor: SerializedObject, original: SerializedObject): Draft {
  const extension = descriptor.object("extensionPatch");
  const baseName = extension?.text("extendedPersistentObjectKey");
  for (const patch of extension?.objects("patchList") ?? []) applyPatch(descriptor, patch, file.report);
  const name = descriptor.text("name") || file.url.replace(/.*\/|\.\w+$/g, "");
  reportUnsupported(descriptor, file.report);
  return {
    name,
    base: baseName ? { name: baseName, place: extension!.place } : undefined,
    apply(base, folderOf) {
      const translations = new Map([...base.translations, ...file.translations]);
      const variables = new FixedVariables(file.url, translations, folderOf, baseName);
      const own = definitionOf(descriptor, variables, file.report);
      const whole =
        base === EMPTY_DEFINITION
          ? own
          : rebased(
              own,
              definitionOf(original, variables, () => {}),
              base,
            );
      const external = file.externalActions.flatMap((root) => externalAction(root, variables, file.report));
      return { ...whole, name, translations, actions: mergeActions(whole.actions, external) };
    },
  };
}

function definitionOf(
  descriptor: SerializedObject,
  variables: FixedVariables,
  report: ReportProblem,
): FrameworkDefinition {
  const author = descriptor.object("authorExtensionDescriptor");
  const schema = descriptor.object("schemaDescriptor")?.text("uri")?.trim();
  const paths = (name: string): string[] => descriptor.texts(name).map((path) => variables.path(path));
  const links = (author?.objects("cssDescriptors") ?? []).map((css) => ({
    href: variables.path(css.text("href") ?? ""),
    title: variables.expand(css.text("title") ?? "") || undefined,
    alternate: css.text("alternate") === "true",
  }));
  const items = (holder: SerializedObject | undefined): Item[] =>
    [
      ...(holder?.objects("toolbarEntriesDescriptorList") ?? []),
      ...(holder?.objects("menuEntriesDescriptorList") ?? []),
    ].map((entry) =>
      entry.type.endsWith("Separator")
        ? SEPARATOR
        : (entry.text("actionID") ?? {
            label: variables.expand(entry.text("label") ?? entry.text("id") ?? ""),
            icon: iconOf(entry.text("smallIconPath") ?? entry.text("iconPath"), variables),
            items: items(entry),
          }),
    );
  const toolbars = [
    author?.object("toolbarDescriptor"),
    ...(author?.objects("additionalToolbarsDescriptors") ?? []),
  ];
  const proposals = author?.object("contextualItems");
  const removed = proposals?.list("removeItems") ?? [];
  return {
    ...EMPTY_DEFINITION,
    description: variables.expand(descriptor.text("description") ?? "").trim(),
    priority: PRIORITIES[Number(descriptor.text("priority")) - 1] ?? "normal",
    rules: descriptor
      .objects("doctypeRules")
      .flatMap((rule) => ruleOf((name) => rule.text(name), rule.place, report)),
    grammar: schema ? variables.path(schema) : undefined,
    schematron: defaultRules(descriptor).map((path) => variables.path(path)),
    transformations: scenariosOf(descriptor.objects("scenarios"), variables, report),
    catalogs: paths("xmlCatalogs"),
    templates: paths("templatesLocations"),
    stylesheets: asStyles(links, author?.text("multipleAlternateSelectionEnabled") === "true"),
    mergesStylesheets: author?.text("mergeCSSsFromDocument") === "true",
    actions: (author?.objects("actionDescriptors") ?? []).map((action) => readAction(action, variables)),
    toolbar: toolbars.flatMap((toolbar, index) => [...(index > 0 ? [SEPARATOR] : []), ...items(toolbar)]),
    menu: items(author?.object("menubarDescriptor")),
    contextMenu: items(author?.object("popupMenuDescriptor")),
    completion: (proposals?.objects("items") ?? []).map((item) => ({
      action: item.text("actionID") ?? "",
      label: variables.expand(item.text("alias") ?? "") || undefined,
      replaces: item.text("replacementFor") || undefined,
    })),
    hiddenElements: removed.flatMap(
      (item) =>
        (item instanceof SerializedObject ? (item.text("name") ?? item.text("itemName")) : item) ?? [],
    ) as string[],
  };
}

/** The Schematron files that the default validation scenarios check the document itself with. */
function defaultRules(descriptor: SerializedObject): string[] {
  const names = descriptor.texts("defaultValidationScenarios");
  return descriptor
    .objects("validationScenarios")
    .filter((scenario) => names.includes(scenario.text("name") ?? ""))
    .flatMap((scenario) => scenario.objects("pairs"))
    .filter((unit) => unit.text("url") === "${currentFileURL}")
    .map((unit) => unit.object("validationSchema")?.text("uri") ?? "")
    .filter((uri) => /\.sch$/i.test(uri));
}

function readAction(action: SerializedObject, variables: FixedVariables): ActionDefinition {
  const text = (name: string): string => action.text(name) ?? "";
  const modes = action.objects("actionModes").map((mode) => {
    const values = mode.object("argValues");
    return {
      condition: mode.text("xpathCondition") ?? "",
      operation: mode.text("operationID")?.trim() ?? "",
      args: [...(values?.fields.keys() ?? [])].map((name) => [name, values!.text(name) ?? ""] as const),
      place: mode.place,
    };
  });
  return actionOf(
    {
      id: text("id"),
      name: text("name"),
      description: text("description"),
      icon: text("smallIconPath") || text("largeIconPath"),
      accelerator: text("accelerator"),
      modes,
    },
    variables,
  );
}

/**
 * An extension's file holds a copy of its base as Oxygen had it, and patches to that. The base that is
 * installed here has other files, so only what the patches changed is carried over to it.
 */
function rebased(
  patched: FrameworkDefinition,
  copy: FrameworkDefinition,
  base: FrameworkDefinition,
): FrameworkDefinition {
  const keyOf = (value: unknown): string => JSON.stringify(value);
  const without = <Each>(list: readonly Each[], others: readonly Each[]): Each[] => {
    const keys = new Set(others.map(keyOf));
    return list.filter((each) => !keys.has(keyOf(each)));
  };
  const carried = <Each>(listOf: (definition: FrameworkDefinition) => readonly Each[]): Each[] => [
    ...without(listOf(base), without(listOf(copy), listOf(patched))),
    ...without(listOf(patched), listOf(copy)),
  ];
  const dropsRules = copy.rules.length > 0 && without(copy.rules, patched.rules).length === copy.rules.length;
  const gone = copy.actions.filter(({ id }) => !patched.actions.some((action) => action.id === id));
  const changed = without(patched.actions, copy.actions);
  const unchanged = without(patched.actions, changed).filter(
    ({ id }) => !/^(bold|italic|underline)$/.test(id),
  );
  return {
    ...base,
    description: patched.description,
    priority: patched.priority,
    rules: dropsRules ? patched.rules : carried(({ rules }) => rules),
    needsOwnRule: dropsRules || base.needsOwnRule,
    grammar: patched.grammar === copy.grammar ? base.grammar : patched.grammar,
    schematron: carried(({ schematron }) => schematron),
    transformations: carried(({ transformations }) => transformations),
    catalogs: carried(({ catalogs }) => catalogs),
    templates: carried(({ templates }) => templates),
    stylesheets: carried(({ stylesheets }) => stylesheets),
    actions: mergeActions(unchanged, base.actions, changed),
    removedActions: [...base.removedActions, ...gone.map(({ id }) => id)],
    toolbar: carried(({ toolbar }) => toolbar),
    menu: carried(({ menu }) => menu),
    contextMenu: carried(({ contextMenu }) => contextMenu),
    completion: carried(({ completion }) => completion),
    hiddenElements: carried(({ hiddenElements }) => hiddenElements),
  };
}

function reportUnsupported(descriptor: SerializedObject, report: ReportProblem): void {
  for (const holder of [descriptor, descriptor.object("authorExtensionDescriptor")]) {
    for (const value of holder?.fields.keys() ?? []) {
      const className = /^(name|description|imposedInitialPage)$/.test(value)
        ? undefined
        : holder!.text(value);
      if (className && /^\w+(\.\w+){2,}$/.test(className))
        report("unsupported", holder!.place, `\`${value}\` needs the Java class \`${className}\`.`);
    }
  }
  const scenarios = descriptor.objects("validationScenarios");
  const names = scenarios.map((scenario) => scenario.text("name")).join(", ");
  if (scenarios[0])
    report(
      "unsupported",
      scenarios[0].place,
      `Of validation scenarios, only the default ones' Schematron files are used: ${names}.`,
    );
}
