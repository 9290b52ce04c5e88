/**
 * Paste's writer, with what only an import has: tracked changes, links between files, and the elements of a style map.
 *
 * A change is marked around the largest part that it covers whole: a list, an item, a row, a paragraph, or else words.
 * What must hold a block, and would hold none once a change was decided, keeps its elements, and only their words are
 * marked. So the document is valid however its changes are decided.
 */
import {
  asXml,
  type Block,
  BlockWriter,
  type Change,
  FIRST_TAG,
  type Image,
  type Inset,
  type List,
  partsOf,
  type PasteVocabulary,
  rebased,
  type Run,
  TEXT_STYLES,
  type Tracked,
  type Within,
  type Wrapper,
} from "../../features/paste/index.ts";
import { mapSheet, type Sheet } from "../../features/tables/index.ts";
import type { ImportPlace, ImportVocabulary } from "../../framework/index.ts";
import { withAttribute } from "../../model/index.ts";
import { formatPairs, INSERT_END } from "../../review/index.ts";
import { LOST_SPLIT } from "../word/paragraph-marks.ts";

export interface Target {
  readonly markup: PasteVocabulary;
  readonly table: (sheet: Sheet) => string;
  readonly files: ImportVocabulary;
}

export interface Addresses {
  /** The URL that the source's own addresses start from. */
  readonly source: string;
  readonly here: ImportPlace;
  /** Where a link within the text leads. */
  placeOf(id: string): ImportPlace | undefined;
  readonly missing: ReadonlySet<Image>;
}

type Kind = keyof Tracked;
const KINDS: readonly Kind[] = ["deleted", "inserted"];

const isMarker = ({ inset }: Run): boolean => inset?.kind === "marker";

function runsIn(blocks: readonly Block[]): readonly Run[] {
  return blocks.flatMap((block) => {
    if (block.kind === "code") return block.line ?? [{ text: block.text, styles: [] }];
    return "runs" in block ? block.runs : runsIn(partsOf(block));
  });
}

/** The kinds of change that cover all of these. */
function kindsOver(runs: readonly Run[]): Kind[] {
  const content = runs.filter((run) => !isMarker(run));
  return KINDS.filter((kind) => content.length > 0 && content.every((run) => run[kind]));
}

function marked(kind: Kind, change: Change, xml: string): string {
  if (kind === "deleted") return `<?oxy_delete${formatPairs({ ...change, content: xml })}?>`;
  return `<?oxy_insert_start${formatPairs({ ...change })}?>${xml}${INSERT_END.raw}`;
}

const inElement = (tag: string, content: string): string => `<${tag}>${content}</${tag.split(/\s/)[0]}>`;

export class ImportWriter extends BlockWriter {
  /** The kinds of change that what is being written is inside already. */
  private readonly open = new Set<Kind>();
  /** Those that may now be marked only around words. */
  private readonly onlyWords = new Set<Kind>();

  constructor(
    private readonly target: Target,
    private readonly addresses: Addresses,
    losses: Set<string>,
  ) {
    super(target.markup, target.table, new Set(), losses);
  }

  /** A split holds the end tag of one paragraph and the start tag of the next. */
  override blocks(blocks: readonly Block[], within: Within = {}): string {
    const written = blocks.map((block) => this.block(block, within));
    blocks.forEach((block, index) => {
      if (block.kind !== "paragraph" || !block.split) return;
      const [, text, end, name] = /^([^]*)(<\/([^>]+)>)$/.exec(written[index]!) ?? [];
      const start = FIRST_TAG.exec(written[index + 1] ?? "")?.[0];
      if (!start || /[^<\s>]+/.exec(start)![0] !== name || blocks[index + 1]!.kind !== "paragraph")
        return void this.without(LOST_SPLIT);
      written[index] = `${text}<?oxy_insert_start${formatPairs({ ...block.split, type: "split" })}?>${end}`;
      written[index + 1] = start + INSERT_END.raw + written[index + 1]!.slice(start.length);
    });
    return written.join("");
  }

  override items(list: List, within: Within = {}): string[] {
    return list.items.map((item) =>
      this.whole(runsIn(item.blocks), () => super.items({ ...list, items: [item] }, within)[0]!),
    );
  }

  /** A row of the body can come and go, if another stays and no cell reaches across rows. */
  override cells(sheet: Sheet<readonly Block[]>, within: Within = {}): Sheet {
    const runs = sheet.rows.map((cells) => runsIn(cells.flatMap(({ content }) => content)));
    const isFree =
      runs.slice(sheet.headerRows).some((row) => kindsOver(row).length === 0) &&
      sheet.rows.every((cells) => cells.every(({ rowspan }) => rowspan === 1));
    const changes = runs.map((row, index) =>
      isFree && index >= sheet.headerRows ? this.changesOver(row) : [],
    );
    const written = mapSheet(sheet, ({ row, content }) =>
      this.with(
        this.open,
        changes[row]!.map(([kind]) => kind),
        () => this.content(content, { ...within, cell: true }, true),
      ),
    );
    return {
      ...written,
      aroundRow: (xml, row) =>
        changes[row]!.reduceRight((inner, [kind, change]) => marked(kind, change, inner), xml),
    };
  }

  protected override content(blocks: readonly Block[], within: Within, mayBeBare?: boolean): string {
    return this.with(this.onlyWords, kindsOver(runsIn(blocks)), () =>
      super.content(blocks, within, mayBeBare),
    );
  }

  /** A heading that starts no division is a bold paragraph. */
  protected override block(block: Block, within: Within): string {
    if (block.kind === "paragraph" && block.split) return super.block(block, within);
    if (block.kind !== "heading") return this.whole(runsIn([block]), () => super.block(block, within));
    const bold = (run: Run): Run =>
      run.inset
        ? run
        : { ...run, styles: TEXT_STYLES.filter((each) => each === "bold" || run.styles.includes(each)) };
    return this.block({ kind: "paragraph", id: block.id, runs: block.runs.map(bold) }, within);
  }

  protected override element(block: Block, within: Within): string {
    const { vocabulary } = this;
    if (block.kind === "code") {
      const xml = vocabulary.code(block.line ? this.line(block.line, within) : asXml(block.text));
      const { language } = block;
      return language
        ? xml.replace(FIRST_TAG, (tag) => withAttribute(tag, ...this.target.files.codeLanguage(language)))
        : xml;
    }
    if (block.kind !== "paragraph") return super.element(block, within);
    if (block.element) return inElement(block.element, this.line(block.runs, within));
    // A picture or a formula that stands alone would be written as a block, with no mark.
    const needsLine = (run: Run): boolean =>
      this.isMissing(run) || KINDS.some((kind) => run[kind] && !this.open.has(kind));
    return block.runs.some(needsLine)
      ? vocabulary.paragraph(this.line(block.runs, within))
      : super.element(block, within);
  }

  protected override wrapped(
    wrapper: Wrapper,
    runs: readonly Run[],
    within: Within,
    open: readonly Wrapper[],
  ): string {
    const content = (): string => this.line(runs, within, [...open, wrapper]);
    if (wrapper === "deleted" || wrapper === "inserted")
      return this.open.has(wrapper)
        ? content()
        : marked(wrapper, runs[0]![wrapper]!, this.with(this.open, [wrapper], content));
    if (wrapper !== "link") return super.wrapped(wrapper, runs, within, open);
    const { vocabulary, addresses } = this;
    const { href, to } = runs[0]!.link!;
    if (!to)
      return vocabulary.link(
        rebased(href, addresses.source, addresses.here.url),
        content(),
        within.title ?? false,
      );
    const place = addresses.placeOf(to);
    if (!place) return this.without("links to places that the text does not have", content());
    const link = this.target.files.link(place, addresses.here, content());
    return within.title ? vocabulary.phrase(link) : link;
  }

  protected override leaf(run: Run, within: Within): string {
    const { inset, element } = run;
    if (inset?.kind === "footnote" && within.title && !within.footnote)
      return this.vocabulary.phrase(super.leaf(run, { ...within, title: false }));
    if (inset?.kind === "image" && this.isMissing(run)) {
      const { src, alt } = inset.image;
      return super.leaf(
        { ...run, inset: { kind: "comment", text: `The image ${src} is missing. ${alt}`.trim() } },
        within,
      );
    }
    return element ? inElement(element, super.leaf(run, within)) : super.leaf(run, within);
  }

  protected override image({ image }: Extract<Inset, { kind: "image" }>, isBlock: boolean): string {
    const src = rebased(image.src, this.addresses.source, this.addresses.here.url);
    return super.image({ kind: "image", image: { ...image, src } }, isBlock);
  }

  private isMissing({ inset }: Run): boolean {
    return inset?.kind === "image" && this.addresses.missing.has(inset.image);
  }

  /** The changes that can be marked once around all of these, outermost first. A deletion would take comments along. */
  private changesOver(runs: readonly Run[]): [Kind, Change][] {
    const content = runs.filter((run) => !isMarker(run));
    return kindsOver(runs)
      .filter((kind) => !this.open.has(kind) && !this.onlyWords.has(kind))
      .filter((kind) => content.every((run) => run[kind]!.author === content[0]![kind]!.author))
      .filter((kind) => kind === "inserted" || content.length === runs.length)
      .map((kind) => [kind, content[0]![kind]!]);
  }

  private whole(runs: readonly Run[], write: () => string): string {
    const changes = this.changesOver(runs);
    const xml = this.with(
      this.open,
      changes.map(([kind]) => kind),
      () => this.with(this.onlyWords, kindsOver(runs), write),
    );
    return changes.reduceRight((inner, [kind, change]) => marked(kind, change, inner), xml);
  }

  private with(state: Set<Kind>, kinds: readonly Kind[], write: () => string): string {
    const added = kinds.filter((kind) => !state.has(kind));
    for (const kind of added) state.add(kind);
    const xml = write();
    for (const kind of added) state.delete(kind);
    return xml;
  }
}
