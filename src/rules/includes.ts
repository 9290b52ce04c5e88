import { isSchematron } from "../grammar/index.ts";
import { GrammarError } from "../grammar/index.ts";
import { asGrammarError, readSource } from "../grammar/index.ts";
import { attributeValue, type LoadResource, parseTree, type TreeElement } from "../xml/index.ts";

type Content = TreeElement | string;

/** Files that each bring in the next twice would otherwise never finish loading. */
const MAX_FILES = 1000;

/** Puts what `include` and `extends` refer to with an `href` in their place. */
export async function withIncludes(elements: readonly TreeElement[], load: LoadResource): Promise<Content[]> {
  let fileCount = 0;

  async function expandAll(items: readonly Content[], trail: readonly string[]): Promise<Content[]> {
    const expanded: Content[] = [];
    for (const item of items)
      expanded.push(...(typeof item === "string" ? [item] : await expand(item, trail)));
    return expanded;
  }

  async function expand(element: TreeElement, trail: readonly string[]): Promise<Content[]> {
    const { localName } = element.tag;
    const isLink = isSchematron(element) && (localName === "include" || localName === "extends");
    const href = isLink ? attributeValue(element.tag, "href") : undefined;
    if (href === undefined) return [{ ...element, children: await expandAll(element.children, trail) }];

    if (++fileCount > MAX_FILES)
      throw new GrammarError(`The rules bring in more than ${MAX_FILES} files.`, element);
    const [path, id = ""] = href.split("#");
    const { url, text } = await readSource({ href: path || element.url, base: element.url }, load, element);
    const key = `${url}#${id}`;
    if (trail.includes(key))
      throw new GrammarError(`"${href}" includes itself, directly or through others.`, element);
    const root = await parseTree(text, { url, load });
    const target = id ? findById(root, id) : root;
    if (!target) throw new GrammarError(`"${path}" has no element with the id "${id}".`, element);
    const givesChildren = localName === "extends" || target.tag.localName === "schema";
    return expandAll(givesChildren ? target.children : [target], [...trail, key]);
  }

  try {
    return await expandAll(
      elements,
      elements.map(({ url }) => `${url}#`),
    );
  } catch (error) {
    throw asGrammarError(error);
  }
}

function findById(tree: Content, id: string): TreeElement | undefined {
  if (typeof tree === "string") return undefined;
  if ((attributeValue(tree.tag, "id") ?? attributeValue(tree.tag, "xml:id")) === id) return tree;
  return tree.children.map((child) => findById(child, id)).find(Boolean);
}
