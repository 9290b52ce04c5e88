/** The first stage of a paste, which may wait: reads the flavour that the document will convert. */
import { LONG } from "../../base/index.ts";
import { type Edit, nameLike } from "../../edit/index.ts";
import { siteOf } from "./addresses.ts";
import { type Copied, descriptionOf } from "./source.ts";
import { type Block, textOfBlocks } from "./tree.ts";

export interface Pasted extends Copied {
  /** What its HTML, or the markup of another vocabulary, says. */
  readonly blocks?: readonly Block[];
  /** Whether the blocks are words from within a line. Unknown for HTML from other programs. */
  readonly isWords?: boolean;
  /** What the source had, and the blocks have not. */
  readonly losses?: readonly string[];
}

/** Gets the address of each pasted image, and gives the one to write in its place. */
export type StoreImages = (addresses: readonly string[]) => Promise<readonly string[]>;

/** Gives a promise only where there is something to read. */
export function readClipboard(
  edit: Edit,
  content: Copied,
  storeImages?: StoreImages,
): Pasted | Promise<Pasted> {
  if (content.source && isForeign(edit, content)) return readForeign(edit, content);
  // Reading the description of so many cells would hold the page, and only serves where their XML cannot go.
  if (content.source && content.isCells)
    return content.source.description.length > LONG && content.xml ? content : readCells(edit, content);
  return content.html && (!content.xml || content.isCells) ? readPage(content, storeImages) : content;
}

/** Whether it is of another vocabulary, or has outermost elements that this document's grammar lacks and that cannot be renamed. */
function isForeign(edit: Edit, { source }: Copied): boolean {
  const { caret, context, guide } = edit;
  const own = context.rules.paste?.(caret.parent).name;
  if (own && source!.vocabulary && own !== source!.vocabulary) return true;
  if (own === source!.vocabulary && !(own && source!.reuses)) return false;
  const { prefix, namespace } = caret.parent.tag;
  const isUnknown = (localName: string): boolean =>
    !guide?.create(caret, { name: nameLike(caret.parent, localName), prefix, localName, namespace });
  if (!guide || caret.parent.kind !== "element") return false;
  return source!.names?.match(/\S+/g)?.some(isUnknown) ?? false;
}

async function readForeign(
  { caret, context }: Edit,
  { source, xml, expandedXml, isCells, text, conditions }: Copied,
): Promise<Pasted> {
  const vocabulary = context.rules.paste?.(caret.parent);
  const [{ readDescription }, description] = await Promise.all([
    import("../reading/index.ts"),
    descriptionOf(source!),
  ]);
  const read = readDescription(description, source!.url, siteOf(caret.parent, vocabulary).url);
  // The conditions of what was around it are only in the description.
  const respelt =
    xml && source!.vocabulary && !conditions?.length
      ? vocabulary?.respell?.(expandedXml ?? xml, source!.vocabulary)
      : undefined;
  const [before, after] = [/^[ \u00a0]/, /[ \u00a0]$/].map((edge) => (edge.test(text ?? "") ? " " : ""));
  const words = textOfBlocks(read.blocks);
  return { ...read, source, isCells, xml: respelt, text: words ? before + words + after : before };
}

/** Where their XML cannot go, copied cells are converted, and their description has the conditions that their HTML lacks. */
async function readCells(edit: Edit, content: Copied): Promise<Pasted> {
  const { blocks, losses } = await readForeign(edit, content);
  return { ...content, blocks, losses };
}

async function readPage(content: Copied, storeImages?: StoreImages): Promise<Pasted> {
  const { readHtml } = await import("../reading/index.ts");
  const { blocks, images } = readHtml(content.html!);
  const stored = images.length > 0 ? await storeImages?.(images.map(({ src }) => src)) : undefined;
  stored?.forEach((address, index) => (images[index]!.src = address));
  return { ...content, blocks, text: content.text || textOfBlocks(blocks) };
}
