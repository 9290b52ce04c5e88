import { keyword, map, topic } from "../references/documents.ts";
import { pathOf, project, url } from "../references/support.ts";

export { keyword, map, topic };

export const refs = (...names) => names.map((name) => `<topicref href="${name}.dita"/>`).join("");
export const excluding = (attribute, value) =>
  `<val><prop att="${attribute}" val="${value}" action="exclude"/></val>`;
export const typed = (root, name, xml) =>
  `<!DOCTYPE ${root} PUBLIC "-//OASIS//DTD DITA ${name}//EN" "${root}.dtd">${xml}`;

const elementsOf = (node) => node.children.filter((child) => typeof child !== "string");
const nameOf = (node) => node.name ?? node.source.name;
const isPlaced = (node) => typeof node !== "string" && node.attributes.has("published-as");

/** Assembles the first file, under `f.ditaval` if `isFiltered`. */
export async function assembled(files, { isFiltered = false, medium = undefined } = {}) {
  const { references } = project(files);
  const [conditions] = isFiltered ? await references.filters([url("f.ditaval")]) : [];
  const publication = await references.publication(url(Object.keys(files)[0]), conditions, true);
  const assembly = await publication.assemble({ medium });
  const all = (node) => [node, ...elementsOf(node).flatMap(all)];
  const elements = all(assembly.root);
  const topics = elements.filter(isPlaced);

  /** A link reads `[words→2]`, with the number of the topic that holds its target. */
  function text(node) {
    if (typeof node === "string") return node;
    const inner = node.children
      .map((child) => (isPlaced(child) || child.name === "navtitle" ? "" : text(child)))
      .join("");
    const { link } = node;
    const target = link?.target
      ? topics.findLastIndex((topic) => all(topic).includes(link.target)) + 1
      : link?.url;
    return link ? `[${inner}→${target}]` : nameOf(node) === "title" ? `${inner}: ` : inner;
  }
  return {
    publication,
    topics,
    texts: topics.map((topic) => text(topic).trim()),
    text: text(assembly.root).trim(),
    named: (name) => elements.filter((element) => nameOf(element) === name),
    problems: (await publication.check(assembly)).map(
      ({ url, severity, message }) => `${severity} ${pathOf(url)}: ${message}`,
    ),
  };
}

export const plain = (...names) => Object.fromEntries(names.map((name) => [`${name}.dita`, topic(name)]));
export const attributes = (nodes, name) => nodes.map((node) => node.attributes.get(name));
export const ditavalref = (href, affixes = {}) =>
  `<ditavalref href="${href}"><ditavalmeta>${Object.entries(affixes)
    .map(([name, text]) => `<dvr${name}>${text}</dvr${name}>`)
    .join("")}</ditavalmeta></ditavalref>`;
export const SYSTEMS = {
  "mac.ditaval": excluding("platform", "win"),
  "win.ditaval": excluding("platform", "mac"),
};
export const EITHER = '<ph platform="mac">Mac</ph><ph platform="win">Win</ph>';
