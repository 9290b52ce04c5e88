/** What an element or a file reads as in a list. */
import type {
  ExpandedNode,
  Publication,
  SourceElement,
  SourceNode,
  Vocabulary,
} from "../../../assembly/index.ts";
import { cached } from "../../../base/index.ts";
import type { Workbench } from "../workbench.ts";
import { contextStore } from "./context.ts";

const LONGEST = 120;

type AnyNode = SourceNode | ExpandedNode;

/** The first words of some content. `isPartial` if an ellipsis among them stands for what a reference brings in. */
function opening(nodes: readonly AnyNode[], vocabulary: Vocabulary): { text: string; isPartial: boolean } {
  let [text, isPartial] = ["", false];
  function gather(node: AnyNode, isTop: boolean): void {
    if (text.length >= LONGEST) return;
    if (typeof node === "string") return void (text = (text + node).replace(/\s+/g, " "));
    const source = "source" in node ? node.source : node;
    if (!isTop && vocabulary.isAside(source)) return;
    if (node.children.length === 0 && vocabulary.refers(source.tag)) [text, isPartial] = [`${text}…`, true];
    // Elements with no text between them are blocks, whose words must not run together.
    const holdsText = node.children.some((child) => typeof child === "string" && child.trim());
    for (const child of node.children) {
      gather(child, false);
      if (!holdsText) gather(" ", false);
    }
  }
  for (const node of nodes) gather(node, true);
  return { text: /^[… ]*$/.test(text) ? "" : text.trim().slice(0, LONGEST), isPartial };
}

/** With keys and reused content resolved, and without footnotes and the like. */
export async function wordingOf(element: SourceElement, publication: Publication): Promise<string> {
  const { vocabulary } = publication;
  const { text, isPartial } = opening([element], vocabulary);
  return (isPartial && opening(await publication.expandElement(element), vocabulary).text) || text;
}

export async function titleOf(element: SourceElement, publication: Publication): Promise<string | undefined> {
  const title = publication.vocabulary.markup.titles?.of(element);
  return (title && (await wordingOf(title, publication))) || undefined;
}

/**
 * Gives the titles of files. A title's keys mean what they do in a map that holds its file, and first of all in the
 * root map. It rejects if a file cannot be read.
 */
export function fileTitler(wb: Workbench): (url: string) => Promise<string | undefined> {
  const { root } = contextStore(wb).getState();
  const maps = new Map<Vocabulary, Promise<Publication[]>>();

  async function publicationFor(own: Publication): Promise<Publication> {
    const { vocabulary, root: file } = own;
    const chosen = root === undefined ? own : await wb.references.publication(root).catch(() => own);
    if (own.isWhole || (chosen !== own && chosen.has(file.url))) return chosen.has(file.url) ? chosen : own;
    const { rootNames } = vocabulary;
    const all = async (): Promise<Publication[]> =>
      rootNames ? wb.references.roots(await wb.project.urls(rootNames)) : [];
    const holding = (await cached(maps, vocabulary, all)).find((each) => each.has(file.url));
    return holding ?? (chosen.vocabulary === vocabulary ? chosen : own);
  }

  return async (url) => {
    const own = await wb.references.publication(url);
    const title = own.vocabulary.markup.titles?.of(own.root.root);
    if (!title) return undefined;
    const { text, isPartial } = opening([title], own.vocabulary);
    return (isPartial ? await wordingOf(title, await publicationFor(own)) : text) || undefined;
  };
}
