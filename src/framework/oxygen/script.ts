/** `.exf` files: scripts of changes to a base framework, or to an empty one. */
import { attributeOf, childOf, childrenOf, type TreeElement, treeText } from "../../xml/index.ts";
import {
  type Draft,
  EMPTY_DEFINITION,
  type FrameworkDefinition,
  type Item,
  mergeActions,
  PRIORITIES,
  SEPARATOR,
} from "../definition/definition.ts";
import { FixedVariables } from "../definition/own-format.ts";
import { asStyles, externalAction, iconOf, placeOf, ruleOf } from "./conventions.ts";
import type { OxygenFile } from "./oxygen-file.ts";
import { scenariosOf, serializedScenarios } from "./scenarios.ts";

const XINCLUDE = "http://www.w3.org/2001/XInclude";

export async function readScript(file: OxygenFile): Promise<Draft | undefined> {
  const script = await withIncludes(file.root, file, [file.url]);
  if (script.tag.localName !== "script") {
    file.report("error", script, `The root must be \`script\`, not \`${script.tag.name}\`.`);
    return undefined;
  }
  const name = treeText(childOf(script, "name")).trim() || file.url.replace(/.*\/|\.\w+$/g, "");
  const baseName = attributeOf(script, "base");
  reportUnsupported(script, file);
  const list = childOf(script, "transformationScenarios");
  const exported = await Promise.all(
    childrenOf(list, "addScenarios").map((each) => file.read(attributeOf(each, "href") ?? "", each)),
  );
  const removed = childrenOf(list, "removeScenario").map((each) => attributeOf(each, "name"));
  return {
    name,
    base: baseName ? { name: baseName, place: placeOf(script) } : undefined,
    apply(base, folderOf) {
      const translations = new Map([...base.translations, ...file.translations]);
      const variables = new FixedVariables(file.url, translations, folderOf, baseName);
      const transformations = [
        ...(inherits(list) ? base.transformations : []).filter((each) => !removed.includes(each.name)),
        ...scenariosOf(exported.flatMap(serializedScenarios), variables, file.report),
      ];
      return { ...new Script(script, file, variables).applyTo(base), name, translations, transformations };
    },
  };
}

async function withIncludes(
  element: TreeElement,
  file: OxygenFile,
  chain: readonly string[],
): Promise<TreeElement> {
  const children = element.children.map(async (child) => {
    if (typeof child === "string") return child;
    if (child.tag.namespace !== XINCLUDE) return withIncludes(child, file, chain);
    const included = await file.read(attributeOf(child, "href") ?? "", child);
    if (included && !chain.includes(included.url))
      return withIncludes(included, file, [...chain, included.url]);
    if (included) file.report("error", child, "This file includes itself.");
    return "";
  });
  return { ...element, children: await Promise.all(children) };
}

const inherits = (list: TreeElement | undefined): boolean => attributeOf(list, "inherit") !== "none";

class Script {
  constructor(
    private readonly script: TreeElement,
    private readonly file: OxygenFile,
    private readonly variables: FixedVariables,
  ) {}

  applyTo(base: FrameworkDefinition): FrameworkDefinition {
    const { script, file, variables } = this;
    const [rules, author] = [childOf(script, "associationRules"), childOf(script, "author")];
    const ownRules = childrenOf(rules, "addRule").flatMap((rule) =>
      ruleOf(
        (name) => attributeOf(rule, name.replace("rootElem", "rootElementLocalName")),
        rule,
        file.report,
      ),
    );
    const priority = treeText(childOf(script, "priority")).trim().toLowerCase();
    const schema = attributeOf(childOf(script, "defaultSchema"), "href");
    const isRules = attributeOf(childOf(script, "defaultSchema"), "schemaType") === "sch";
    const toolbars = childOf(author, "toolbars");
    const external = file.externalActions.flatMap((root) => externalAction(root, variables, file.report));
    const removed = childrenOf(childOf(author, "authorActions"), "removeAction");
    return {
      ...base,
      description: variables.expand(treeText(childOf(script, "description"))).trim(),
      priority: PRIORITIES.find((each) => each === priority) ?? "normal",
      rules: [...(inherits(rules) ? base.rules : []), ...ownRules],
      needsOwnRule: base.needsOwnRule || !inherits(rules),
      grammar: schema && !isRules ? variables.path(schema) : base.grammar,
      schematron: schema && isRules ? [...base.schematron, variables.path(schema)] : base.schematron,
      catalogs: this.paths(base.catalogs, childOf(script, "xmlCatalogs")),
      templates: this.paths(base.templates, childOf(script, "documentTemplates")),
      ...this.stylesheets(base, childOf(author, "css")),
      actions: mergeActions(base.actions, external),
      removedActions: [...base.removedActions, ...removed.flatMap((each) => attributeOf(each, "id") ?? [])],
      toolbar: childrenOf(toolbars, "toolbar").reduce(
        (items, toolbar) => this.items(attributeOf(toolbar, "name") ? [...items, SEPARATOR] : items, toolbar),
        inherits(toolbars) ? base.toolbar : [],
      ),
      menu: this.items(base.menu, childOf(author, "menu")),
      contextMenu: this.items(base.contextMenu, childOf(author, "contextualMenu")),
      ...this.completion(base, childOf(author, "contentCompletion")),
    };
  }

  private paths(inherited: readonly string[], list: TreeElement | undefined): string[] {
    return this.edited(inherited, list, String, (url) => url);
  }

  /** Carries out a list's `add…` and `remove…` children, each of which has a `path`. */
  private edited<Entry>(
    inherited: readonly Entry[],
    list: TreeElement | undefined,
    urlOf: (entry: Entry) => string,
    make: (url: string, addition: TreeElement) => Entry,
  ): Entry[] {
    let entries = inherits(list) ? [...inherited] : [];
    for (const change of childrenOf(list)) {
      const path = attributeOf(change, "path") ?? "";
      // In a removal, `${framework}` is the base's folder, as the base wrote it.
      const urls = [path, path.replace("${framework", "${baseFramework")].map((each) =>
        this.variables.path(each),
      );
      if (change.tag.localName.startsWith("remove"))
        entries = entries.filter((each) => !urls.includes(urlOf(each)));
      else if (attributeOf(change, "position") === "before") entries.unshift(make(urls[0]!, change));
      else entries.push(make(urls[0]!, change));
    }
    return entries;
  }

  private stylesheets(
    base: FrameworkDefinition,
    css: TreeElement | undefined,
  ): Pick<FrameworkDefinition, "stylesheets" | "mergesStylesheets"> {
    const links = this.edited(
      base.stylesheets,
      css,
      ({ href }) => href,
      (href, addition) => ({
        href,
        title: this.variables.expand(attributeOf(addition, "title") ?? "") || undefined,
        alternate: attributeOf(addition, "alternate") === "true",
      }),
    );
    const flag = (name: string, inherited: boolean): boolean =>
      (attributeOf(css, name) ?? String(base !== EMPTY_DEFINITION && inherited)) === "true";
    return {
      stylesheets: asStyles(links, flag("selectMultipleAlternateCSS", true)),
      mergesStylesheets: flag("mergeDocumentCSS", base.mergesStylesheets),
    };
  }

  /** An anchor that the base does not have, as many of Oxygen's own are, leaves the addition at the end. */
  private items(inherited: readonly Item[], list: TreeElement | undefined): readonly Item[] {
    const nameOf = (item: Item): string => (typeof item === "string" ? item : item.label);
    let items = inherits(list) ? inherited : [];
    for (const change of childrenOf(list)) {
      const kind = change.tag.localName;
      const name = this.variables.expand(attributeOf(change, "id") ?? attributeOf(change, "name") ?? "");
      const existing = items.find((item) => typeof item !== "string" && item.label === name);
      if (kind.startsWith("remove")) {
        items = items.filter((item) => nameOf(item) !== name);
      } else if (typeof existing === "object" && kind !== "addAction") {
        items = items.with(items.indexOf(existing), {
          ...existing,
          items: this.items(existing.items, change),
        });
      } else {
        const anchorName = this.variables.expand(attributeOf(change, "anchor") ?? "");
        const anchor = items.findIndex((item) => nameOf(item) === anchorName);
        const isBefore = attributeOf(change, "position") === "before";
        const index = anchor >= 0 ? anchor + Number(!isBefore) : isBefore && !anchorName ? 0 : items.length;
        items = items.toSpliced(index, 0, this.newItem(change, name));
      }
    }
    return items;
  }

  private newItem(addition: TreeElement, name: string): Item {
    if (addition.tag.localName === "separator") return SEPARATOR;
    if (addition.tag.localName === "addAction") return name;
    const icon = iconOf(
      attributeOf(addition, "smallIconPath") ?? attributeOf(addition, "iconPath"),
      this.variables,
    );
    return { label: name, icon, items: this.items([], addition) };
  }

  private completion(
    base: FrameworkDefinition,
    completion: TreeElement | undefined,
  ): Pick<FrameworkDefinition, "completion" | "hiddenElements"> {
    const [actions, proposals] = [
      childOf(completion, "authorActions"),
      childOf(completion, "schemaProposals"),
    ];
    const values = (list: TreeElement | undefined, kind: string, attribute: string): string[] =>
      childrenOf(list, kind).flatMap((each) => attributeOf(each, attribute) ?? []);
    const removed = values(actions, "removeAction", "id");
    const restored = values(proposals, "addProposal", "renderName");
    const added = childrenOf(actions, "addAction")
      .filter((addition) => attributeOf(addition, "inCCWindow") !== "false")
      .map((addition) => ({
        action: attributeOf(addition, "id") ?? "",
        label: this.variables.expand(attributeOf(addition, "alias") ?? "") || undefined,
        replaces: attributeOf(addition, "replacedElement"),
      }));
    return {
      completion: [
        ...(inherits(actions) ? base.completion : []).filter(({ action }) => !removed.includes(action)),
        ...added,
      ],
      hiddenElements: [
        ...base.hiddenElements.filter((name) => !restored.includes(name)),
        ...values(proposals, "removeProposal", "renderName"),
      ],
    };
  }
}

const LEFT_OUT: Readonly<Record<string, string>> = {
  validationScenarios: "Validation scenarios are not supported.",
  webResources: "Scripts for Oxygen's Web Author do not run.",
};

function reportUnsupported(script: TreeElement, { report }: OxygenFile): void {
  for (const [name, message] of Object.entries(LEFT_OUT)) {
    for (const element of childrenOf(script, name)) report("unsupported", element, message);
  }
  for (const extension of childrenOf(childOf(script, "extensionPoints"), "extension")) {
    const [name, value] = [attributeOf(extension, "name"), attributeOf(extension, "value")];
    report("unsupported", extension, `\`${name}\` needs the Java class \`${value}\`.`);
  }
}
