/** What a copy says about where it comes from, so that it can be pasted in another place or vocabulary. */
import type { Resolution } from "../../assembly/index.ts";
import { resumable, waitFor } from "../../base/index.ts";
import {
  type ClipboardContent,
  copyRange,
  type Edit,
  isParagraph,
  isSameSetting,
  isTablePart,
  type Range,
  type Setting,
  type TagwrightDocument,
  tightened,
} from "../../edit/index.ts";
import { commonParent, type Cursor, plainText } from "../../model/index.ts";
import { closure, copyCells, isRectangle, selectedCells } from "../tables/index.ts";
import { type Site, siteOf } from "./addresses.ts";
import { Describer } from "./describe.ts";

export interface CopySource extends Site {
  readonly vocabulary?: string;
  /** The names of its outermost blocks, with spaces between. Paragraphs, cells and what its grammar lacks are left out. */
  readonly names?: string;
  /** Whether some of it stands for content that is written elsewhere. */
  readonly reuses?: boolean;
  /** See `describe.ts`. */
  readonly description: string;
}

export interface Copied extends ClipboardContent {
  readonly source?: CopySource;
  /** Whether the writer asked for the text as it is, so that no table or list is to be made of it. */
  readonly isPlainText?: boolean;
}

/** Copying cannot wait for other files. A paste in the same program can, and has the copy described again. */
const redescriptions = new WeakMap<CopySource, () => Promise<string>>();

export const descriptionOf = async (source: CopySource): Promise<string> =>
  (await redescriptions.get(source)?.()) ?? source.description;

export function copySelection(doc: TagwrightDocument): Copied {
  const edit = doc.editor.draft();
  if (!isRectangle(edit)) return copyRanges(doc, [edit.selection]);
  const cells = selectedCells(edit);
  const { grid, area } = cells;
  const source = sourceOf(doc, grid.table, (describer) => describer.cells(grid, closure(grid.cells, area)));
  return { ...copyCells(edit, cells, isUnseenIn(edit, grid.table)), source };
}

/** The `xml` of `copySelection`, without the cost of describing it. */
export const selectedXml = (edit: Edit): string | undefined =>
  (isRectangle(edit) ? copyCells(edit, selectedCells(edit)) : copyRange(edit.root, edit.selection)).xml;

/** The ranges need not be neighbours, but then each is whole nodes. */
export function copyRanges(doc: TagwrightDocument, ranges: readonly Range[]): Copied {
  const edit = doc.editor.draft();
  const parts = ranges.map((range) => {
    const inner = tightened(edit.root, range);
    return {
      ...inner,
      parent: commonParent(edit.root, inner.from, inner.to),
      copy: copyRange(edit.root, range),
    };
  });
  const [first, ...others] = parts;
  if (!first) return { text: "", xml: "" };
  const describe = (describer: Describer): string =>
    parts.map((part) => describer.range(part.parent, part)).join("");
  const source = sourceOf(
    doc,
    first.parent,
    describe,
    parts.flatMap((part) => knownNames(edit, part.parent, part)),
  );
  const hasUnseen = /data-is="(comment|index)"/.test(source.description);
  const text = parts
    .map(({ parent, from, to, copy }) =>
      hasUnseen ? plainText(parent, from, to, isUnseenIn(edit, parent)) : copy.text,
    )
    .join("\n");
  if (others.length === 0) return { ...first.copy, text, source };
  const copies = parts.map(({ copy }) => copy);
  const expandedXml =
    copies.some((each) => each.expandedXml) && copies.map((each) => each.expandedXml ?? each.xml).join("");
  const conditions = distinct(copies.flatMap((each) => each.conditions ?? []));
  return {
    text,
    xml: copies.map(({ xml }) => xml).join(""),
    ...(expandedXml && { expandedXml }),
    ...(conditions.length > 0 && { conditions }),
    source,
  };
}

const distinct = (settings: readonly Setting[]): Setting[] =>
  settings.filter((each, index) => settings.findIndex((other) => isSameSetting(each, other)) === index);

/** Comments and index terms are no part of a copy's plain text. */
function isUnseenIn({ context }: Edit, parent: Cursor): (node: Cursor) => boolean {
  const reading = context.rules.paste?.(parent).reading;
  return (node) => node.kind === "element" && /^(comment|index)$/.test(reading?.meaningOf(node) ?? "");
}

function knownNames(edit: Edit, parent: Cursor, { from, to }: Range): string[] {
  const tags = new Map<string, Cursor["tag"]>();
  for (const node of parent.holding(parent.contentBetween(from, to)).childElements())
    if (
      !isParagraph(node, edit.context.rules) &&
      !tags.has(node.tag.name) &&
      node.isBlock &&
      !isTablePart(node)
    )
      tags.set(node.tag.name, node.tag);
  const isKnown = (tag: Cursor["tag"]): boolean =>
    tag.namespace === parent.tag.namespace && edit.guide?.create(edit.at(from), tag) !== undefined;
  return [...tags.values()].filter(isKnown).map(({ localName }) => localName);
}

function sourceOf(
  { editor, references }: TagwrightDocument,
  parent: Cursor,
  describe: (describer: Describer) => string,
  names: readonly string[] = [],
): CopySource {
  const { rules } = editor.context;
  const vocabulary = rules.paste?.(parent);
  const site = siteOf(parent, vocabulary);
  const describerWith = (resolutionOf: (element: Cursor) => Resolution | undefined): Describer =>
    new Describer({ rules, vocabulary, url: site.url, resolutionOf });
  const { description, referring } = waitFor("description", parent.node.nodeSize, function* () {
    const met: Cursor[] = [];
    const describer = describerWith((element) => {
      if (references.refers(element.tag)) met.push(element);
      return references.resolutionOf(element);
    });
    return { description: yield* resumable(() => describe(describer)), referring: met };
  });
  const source = {
    ...site,
    vocabulary: vocabulary?.name,
    names: [...new Set(names)].join(" "),
    reuses: referring.some(({ isReplaced }) => isReplaced),
    description,
  };
  if (referring.length > 0) {
    redescriptions.set(source, async () => {
      const resolved = new Map<object, Resolution | undefined>();
      for (const element of referring) resolved.set(element.node, await references.resolve(element));
      return describe(describerWith(({ node }) => resolved.get(node)));
    });
  }
  return source;
}
