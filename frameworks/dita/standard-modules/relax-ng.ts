/** Writes a module in the compact syntax of RELAX NG, which a shell of either syntax can include. */
import type { Constraint, Version } from "./catalog.ts";
import {
  type Attribute,
  type Element,
  isExtensionName,
  leavesOf,
  type Model,
  type Module,
} from "./module.ts";

const OCCURRENCE = { optional: "?", zeroOrMore: "*", oneOrMore: "+" };

const NAMESPACES = `namespace a = "http://relaxng.org/ns/compatibility/annotations/1.0"
namespace ditaarch = "http://dita.oasis-open.org/architecture/2005/"
namespace local = ""
namespace m = "http://www.w3.org/1998/Math/MathML"
namespace svg = "http://www.w3.org/2000/svg"`;

/** What the common elements define for others, and have no use for here. */
const COMMON = `idElements |= notAllowed
date-format = text
yesorno = xsd:NMTOKEN`;

export function elements(module: Module): string {
  const identified = module.elements.filter(hasId).map(({ name }) => name);
  const foreign = module.elements
    .flatMap(({ content }) => leavesOf(content))
    .filter((leaf) => leaf.kind === "foreign");
  return [
    NAMESPACES,
    ...(module.names.has("univ-atts") ? [COMMON] : []),
    ...[...module.names.keys()].map((name) => definition(name, module)),
    ...[...module.extensions].map(([name, added]) => `\\${name} |= ${pattern(added)}`),
    ...module.elements.flatMap((element) => elementDefinitions(element, module)),
    ...identified.map((name) => `idElements |= ${name}.element`),
    ...foreign.map(({ name }) => {
      const content = uncheckedIn(name);
      return `${content} = attribute * { text }*, (any | element * - local:* { ${content} })*`;
    }),
    ...(module.start ? [`start |= ${pattern(module.start, true)}`, anything(identified)] : []),
  ].join("\n");
}

export function constraint(module: Module, { narrows }: Constraint, version: Version): string {
  const includes = Object.entries(narrows).map(([file, names]) => {
    const overrides = names.map((name) =>
      module.names.has(name) ? definition(name, module) : `\\${name} = notAllowed`,
    );
    const urn = `urn:${version === "2.0" ? "pubid:" : ""}oasis:names:tc:dita:rng:${file}.rng:${version}`;
    return `include "${urn}" { ${overrides.join("\n")} }`;
  });
  return includes.join("\n");
}

export const attributeDomain = (name: string): string => `${name}Att-d-attribute = attribute ${name} { text }?
props-attribute-extensions &= ${name}Att-d-attribute`;

const hasId = ({ attributes }: Element): boolean =>
  leavesOf(attributes).some((leaf) => leaf.kind === "attribute" && leaf.type === "ID");

const uncheckedIn = (root: string): string => `${root.replace(":", "-")}.unchecked`;

/** What each shell defines for foreign content. An element with an id cannot be left to a wildcard. */
const anything = (identified: readonly string[]): string =>
  `any = (text | idElements | element * - (${identified.join(" | ")}) { attribute * { text }*, any })*`;

function definition(name: string, { names }: Module): string {
  const operator = name.endsWith("info-types") ? "|=" : "=";
  return `${name} ${operator} ${pattern(names.get(name)!, isExtensionName(name))}`;
}

function elementDefinitions(element: Element, { names }: Module): string[] {
  const { name, description, content, attributes, architecture } = element;
  return [
    `\\${name} = ${name}.element`,
    ...(names.has(`${name}.content`) ? [] : [`${name}.content = ${pattern(content)}`]),
    `${name}.attributes = ${pattern(attributes)}`,
    `${name}.attlist &= ${name}.attributes, ${pattern(architecture)}`,
    `${name}.element =\n## ${description}\nelement ${name} { ${name}.attlist, ${name}.content }`,
  ];
}

/** With `isExact`, an element stands without its specialisations. */
function pattern(model: Model, isExact = false): string {
  switch (model.kind) {
    case "choice":
    case "group":
      return `(${model.parts.map((part) => pattern(part, isExact)).join(model.kind === "choice" ? " | " : ", ")})`;
    case "optional":
    case "zeroOrMore":
    case "oneOrMore":
      return `(${pattern(model.body, isExact)})${OCCURRENCE[model.kind]}`;
    case "element":
      return isExact ? `${model.name}.element` : `\\${model.name}`;
    case "name":
      return model.name;
    case "foreign":
      return `element ${model.name} { ${uncheckedIn(model.name)} }`;
    case "attribute":
      return attribute(model);
    default:
      return model.kind;
  }
}

function attribute({ name, type, defaultValue }: Attribute): string {
  const values =
    type === undefined
      ? "text"
      : typeof type === "string"
        ? `xsd:${type}`
        : type.map((each) => `"${each}"`).join(" | ");
  const annotation = defaultValue === undefined ? "" : `[a:defaultValue = "${defaultValue}"] `;
  return `${annotation}attribute ${name} { ${values} }`;
}
