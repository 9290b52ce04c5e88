import { asGrammarError, GrammarError, isSchematron, readSource } from "../grammar/index.ts";
import { type LoadResource, parseTree, type TreeElement } from "../xml/index.ts";
import { childrenWithSettings, type Content, type Faults, isXslt, optional } from "./source.ts";

/** Files that each bring in the next twice would otherwise never finish loading. */
const MAX_FILES = 1000;

const isLink = (element: TreeElement): boolean =>
  (isXslt(element) ? /^(include|import)$/ : /^(include|extends)$/).test(element.tag.localName) &&
  (isXslt(element) || isSchematron(element));

/** By the declarations of imported stylesheets. An import ends after those in it and those before it, and outranks them. */
const precedences = new WeakMap<TreeElement, number>();

export const importPrecedenceOf = (declaration: TreeElement): number =>
  precedences.get(declaration) ?? Infinity;

/** Puts what `include`, `extends`, `xsl:include` and `xsl:import` refer to in their place. One that fails brings nothing. */
export async function withIncludes(
  elements: readonly TreeElement[],
  load: LoadResource,
  faults: Faults,
): Promise<Content> {
  const stylesheets = new Set<string>();
  let [fileCount, importCount] = [0, 0];

  async function expandAll(items: Content, trail: readonly string[]): Promise<Content> {
    const expanded: Content[number][] = [];
    for (const item of items)
      expanded.push(...(typeof item === "string" ? [item] : await expand(item, trail)));
    return expanded;
  }

  async function expand(element: TreeElement, trail: readonly string[]): Promise<Content> {
    const href = isLink(element) ? optional(element, "href") : undefined;
    if (href === undefined)
      return [{ ...element, children: await expandAll(childrenWithSettings(element), trail) }];
    if (++fileCount > MAX_FILES)
      throw new GrammarError(`The rules bring in more than ${MAX_FILES} files.`, element);
    let found;
    try {
      found = await follow(element, href, trail);
    } catch (error) {
      const fault = asGrammarError(error);
      if (!(fault instanceof GrammarError)) throw fault;
      faults.add(fault.message.replace("The grammar", "The file"), fault);
      return [];
    }
    const content = await expandAll(found.content, [...trail, found.key]);
    if (element.tag.localName !== "import") return content;
    importCount++;
    for (const each of content)
      if (typeof each !== "string" && !precedences.has(each)) precedences.set(each, importCount);
    return content;
  }

  async function follow(
    link: TreeElement,
    href: string,
    trail: readonly string[],
  ): Promise<{ key: string; content: Content }> {
    const [path, id = ""] = href.split("#");
    const { url, text } = await readSource({ href: path || link.url, base: link.url }, load, link);
    const key = `${url}#${id}`;
    if (trail.includes(key))
      throw new GrammarError(`"${href}" includes itself, directly or through others.`, link);
    if (isXslt(link) && stylesheets.size === stylesheets.add(key).size) return { key, content: [] };
    const root = await parseTree(text, { url, load });
    const target = id ? findById(root, id) : root;
    if (!target) throw new GrammarError(`"${path}" has no element with the id "${id}".`, link);
    const givesChildren =
      isXslt(link) || link.tag.localName === "extends" || target.tag.localName === "schema";
    return { key, content: givesChildren ? childrenWithSettings(target) : [target] };
  }

  return expandAll(
    elements,
    elements.map(({ url }) => `${url}#`),
  );
}

function findById(tree: Content[number], id: string): TreeElement | undefined {
  if (typeof tree === "string") return undefined;
  if ((optional(tree, "id") ?? optional(tree, "xml:id")) === id) return tree;
  return tree.children.map((child) => findById(child, id)).find(Boolean);
}
