/** Writes a module as declarations of a DTD, where each of the standard's names is a parameter entity. */
import type { Constraint, Version } from "./catalog.ts";
import {
  type Attribute,
  isAttributeName,
  isExtensionName,
  leavesOf,
  type Model,
  type Module,
} from "./module.ts";

const OCCURRENCE = { optional: "?", zeroOrMore: "*", oneOrMore: "+" };
/** The attributes in which a shell declares its modules, through the entity `included-domains`. */
const DECLARING = /^(domains|specializations)-att$/;

/** What the common elements define for others, and have no use for here. */
const COMMON = `<!ENTITY included-domains "">
<!ENTITY nbsp "&#xA0;">
<!ENTITY % date-format "CDATA">
<!ENTITY % yesorno "NMTOKEN">
<!ENTITY % DITAArchNSPrefix "ditaarch">`;

const entity = (name: string, text: string): string => `<!ENTITY % ${name} "${text}">`;
const generalEntity = (name: string, text: string): string => `<!ENTITY ${name} "${text}">`;

/** What a shell needs before it can say which elements its domains extend. */
export function entities(module: Module): string {
  if (module.names.has("univ-atts")) return plainElements(module).join("\n");
  const [, ...types] = classOf(module).split(" ");
  const owners = [...new Set(types.filter(Boolean).map((type) => type.split("/")[0]!))];
  return [
    ...extensionLists(module),
    ...(owners.length > 0 ? [generalEntity(`${owners.at(-1)}-att`, `(${owners.join(" ")})`)] : []),
  ].join("\n");
}

export function elements(module: Module): string {
  const foreign = new Map(
    modelsIn(module).flatMap((leaf) => (leaf.kind === "foreign" ? [[leaf.name, leaf.namespace]] : [])),
  );
  return [
    ...(module.start ? shell(module) : []),
    ...(module.names.has("univ-atts") ? [COMMON] : []),
    ...plainElements(module),
    ...inOrderOfUse(module).map((name) => definition(name, module)),
    ...module.elements.flatMap(({ name, content, attributes, architecture }) => [
      entity(`${name}.content`, contentModel(content, module)),
      entity(`${name}.attributes`, attributeList(attributes)),
      `<!ELEMENT ${name} %${name}.content;>`,
      `<!ATTLIST ${name} %${name}.attributes; ${attributeList(architecture)}>`,
    ]),
    ...[...foreign].flatMap(([name, namespace]) => [
      `<!ELEMENT ${name} (tagwright:unchecked)>`,
      `<!ATTLIST ${name} ${namespaceDeclaration(name, namespace)}>`,
    ]),
  ].join("\n");
}

export function constraint(module: Module, { narrows, declaration }: Constraint): string {
  const names = Object.values(narrows).flatMap((each) => each.filter((name) => module.names.has(name)));
  const used = names.flatMap((name) => (isExtensionName(name) ? [] : leavesOf(module.names.get(name)!)));
  return [
    generalEntity(...declaration),
    ...used.flatMap((leaf) => (leaf.kind === "element" ? entity(leaf.name, leaf.name) : [])),
    ...names.map((name) => definition(name, module)),
  ].join("\n");
}

export const attributeDomain = (name: string, version: Version): string =>
  entity(`${name}Att-d-attribute`, `${name} CDATA #IMPLIED`) +
  generalEntity(`${name}Att-d-att`, version === "2.0" ? `@props/${name}` : `a(props ${name})`);

const modelsIn = (module: Module): Model[] =>
  [...module.names.values(), ...module.elements.map(({ content }) => content)].flatMap(leavesOf);

/** That of its first element that is its own. */
function classOf({ elements: [first] }: Module): string {
  const attribute = first && leavesOf(first.architecture).find((leaf) => leaf.kind === "attribute");
  return attribute?.defaultValue ?? "";
}

/** Each element stands for itself alone, unless the shell has said otherwise: the first declaration counts. */
function plainElements(module: Module): string[] {
  const used = modelsIn(module).flatMap((leaf) => (leaf.kind === "element" ? leaf.name : []));
  return [...new Set([...module.elements.map(({ name }) => name), ...used])].map((name) =>
    entity(name, name),
  );
}

const extensionLists = (module: Module): string[] =>
  [...module.names.keys()].filter(isExtensionName).map((name) => definition(name, module));

function shell(module: Module): string[] {
  const declaring = [...module.names].find(([name]) => DECLARING.test(name))!;
  const { defaultValue = "" } = leavesOf(declaring[1])[0] as Attribute;
  const extended = [...module.extensions].map(([name, added]) => {
    const own = module.elements.some((element) => element.name === name) ? [name] : [];
    return entity(name, [...own, alternatives(added, module)].join(" | "));
  });
  return [generalEntity("included-domains", defaultValue), ...extensionLists(module), ...extended];
}

/** An entity's text is put together when it is declared, so it comes after those that it uses. */
function inOrderOfUse({ names, elements }: Module): string[] {
  const ordered = new Set<string>();
  function add(name: string): void {
    const model = names.get(name);
    if (!model || ordered.has(name) || DECLARING.test(name)) return;
    for (const leaf of leavesOf(model)) if (leaf.kind === "name") add(leaf.name);
    ordered.add(name);
  }
  if (elements.length > 0) [...names.keys()].forEach(add);
  return [...ordered];
}

function definition(name: string, module: Module): string {
  const model = module.names.get(name)!;
  if (isAttributeName(name)) return entity(name, attributeList(model));
  if (isExtensionName(name))
    return entity(
      name,
      leavesOf(model)
        .flatMap((leaf) => ("name" in leaf ? leaf.name : []))
        .join(" | "),
    );
  return entity(
    name,
    /\.(content|mdl)$/.test(name) ? contentModel(model, module) : alternatives(model, module),
  );
}

function contentModel(model: Model, module: Module): string {
  if (model.kind === "empty") return "EMPTY";
  if (leavesOf(model).some((leaf) => leaf.kind === "name" && leaf.name === "any")) return "ANY";
  if (model.kind === "name" && /\.(content|mdl)$/.test(model.name)) return `%${model.name};`;
  return particle(model, module);
}

/** In brackets, since an entity may stand for several alternatives. */
function particle(model: Model, module: Module): string {
  if (model.kind === "group") return `(${model.parts.map((part) => particle(part, module)).join(", ")})`;
  if (!("body" in model)) return `(${alternatives(model, module)})`;
  const body = particle(model.body, module);
  return ("body" in model.body ? `(${body})` : body) + OCCURRENCE[model.kind];
}

/** With no brackets around them. Text must come first. */
function alternatives(model: Model, module: Module): string {
  if (model.kind === "text") return "#PCDATA";
  if (model.kind === "foreign") return model.name;
  if (model.kind === "element" || model.kind === "name") return `%${model.name};`;
  if (model.kind !== "choice") return particle(model, module);
  const parts = model.parts.toSorted((a, b) => Number(module.hasText(b)) - Number(module.hasText(a)));
  return [...new Set(parts.map((part) => alternatives(part, module)))].join(" | ");
}

function attributeList(model: Model): string {
  if (model.kind === "group") return model.parts.map(attributeList).join(" ");
  if (model.kind === "attribute") return attribute(model, "#REQUIRED");
  if (model.kind === "optional") return attribute(model.body as Attribute, "#IMPLIED");
  if (model.kind !== "name") return "";
  const [, declaring] = DECLARING.exec(model.name) ?? [];
  return declaring ? `${declaring} CDATA '&included-domains;'` : `%${model.name};`;
}

function attribute({ name, namespace, type = "CDATA", defaultValue }: Attribute, presence: string): string {
  const declaration =
    namespace && !name.startsWith("xml:") ? `${namespaceDeclaration(name, namespace)} ` : "";
  const values = typeof type === "string" ? type : `(${type.join(" | ")})`;
  return `${declaration}${name} ${values} ${defaultValue === undefined ? presence : `'${defaultValue}'`}`;
}

const namespaceDeclaration = (name: string, namespace: string): string =>
  `xmlns:${name.split(":")[0]} CDATA #FIXED '${namespace}'`;
