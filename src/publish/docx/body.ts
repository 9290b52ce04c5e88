/** The main story, cut into sections: one for each chapter, and wherever the pages change their shape, headers or numbers. */
import { atOnce, cached } from "../../base/index.ts";
import {
  type Box,
  type BoxTree,
  contentOf,
  isOnPage,
  type Item,
  type Master,
  type Paragraph,
} from "../boxes/index.ts";
import { labelOf } from "../navigation.ts";
import { attribute, root, twips, val, w } from "./markup.ts";
import { numberFormatOf } from "./numbering.ts";
import { type Package, Relationships } from "./package.ts";
import type { Shared } from "./shared.ts";
import { Story } from "./story.ts";

interface Setup {
  readonly owner?: Box;
  readonly name: string;
  readonly running: readonly Box[];
  readonly columns: number;
}

interface Section extends Setup {
  /** Word's name for how it starts. */
  readonly start: string;
  readonly numbering: Box["traits"]["numbering"];
  readonly numberStyle: string;
  readonly strings: ReadonlyMap<string, string>;
  /** It opens a chapter or the whole, and so gives the strings their values. */
  readonly isOpening: boolean;
  readonly isFirst: boolean;
}

const STARTS: Readonly<Record<string, string>> = {
  left: "evenPage",
  verso: "evenPage",
  right: "oddPage",
  recto: "oddPage",
};

const roomOf = ({ width, height, margin }: Master, columns = 1): Story["room"] => ({
  width: (width - margin[1] - margin[3]) / columns,
  height: height - margin[0] - margin[2],
});

export class Body extends Story {
  /** Whether left and right pages differ. */
  hasEvenPages = false;
  private readonly setups: Setup[] = [{ name: "", running: [], columns: 1 }];
  private section: Section;
  /** The index in `content` at which the section starts. */
  private sectionStart = 0;
  private readonly sections: [Section, end: { ending: string } | undefined][] = [];
  private readonly margins = new Map<string, string>();
  private isDue = false;

  constructor(
    shared: Shared,
    private readonly tree: BoxTree,
    private readonly parts: Package,
    strings: Readonly<Record<string, string>>,
    private readonly watermark: string | undefined,
  ) {
    super(shared, parts.relationships, roomOf(tree.masters.of({ name: "" })));
    this.section = {
      ...this.setups[0]!,
      start: "nextPage",
      numbering: undefined,
      numberStyle: "decimal",
      strings: new Map(Object.entries(strings)),
      isOpening: true,
      isFirst: true,
    };
  }

  protected override enter(box: Box): void {
    const { style, traits } = box;
    const outer = this.setups.at(-1)!;
    const [name = "", before = "", columns = outer.columns] = [
      style.word("page"),
      style.word("break-before"),
      style.columnCount,
    ];
    const isForced = /^(page|always|left|right|recto|verso)$/.test(before);
    const isNew = traits.running ?? (name !== outer.name || columns !== outer.columns);
    const kept = outer.running.filter(
      (each) => !traits.running?.some((own) => own.traits.slot === each.traits.slot),
    );
    if (isNew) this.setups.push({ owner: box, name, columns, running: [...kept, ...(traits.running ?? [])] });
    const chapter = box.is("tw-made")
      ? box.firstChild!.text
      : box.is("tw-major")
        ? labelOf(traits.division!)
        : undefined;
    if (isNew || traits.numbering || STARTS[before] || (chapter !== undefined && isForced) || this.isDue) {
      const isContinuous =
        columns !== this.section.columns && name === this.section.name && !isForced && !traits.running;
      this.startSection(
        STARTS[before] ?? (isContinuous ? "continuous" : "nextPage"),
        traits.numbering,
        chapter,
      );
    } else if (isForced) this.startsPage = this.content.length > this.sectionStart;
  }

  protected override leave(box: Box): void {
    if (/^(page|always|left|right|recto|verso)$/.test(box.style.word("break-after") ?? ""))
      this.startsPage = true;
    if (this.setups.at(-1)!.owner !== box) return;
    // Word cannot tell its last page, so what is for that page ends the text.
    for (const each of box.traits.running ?? []) if (each.traits.pages === "last") atOnce(this.block(each));
    this.setups.pop();
    this.isDue = true;
  }

  private startSection(start: string, numbering: Section["numbering"], chapter: string | undefined): void {
    const earlier = this.section;
    const setup = this.setups.at(-1)!;
    // A heading goes along to a page of another shape.
    const isKept = (each: Story["content"][number]): boolean =>
      typeof each === "object" && each.format.keepNext === val("keepNext", 1);
    const end =
      chapter === undefined && setup.name
        ? this.content.findLastIndex((each) => !isKept(each)) + 1
        : this.content.length;
    const moved = this.content.splice(Math.max(end, this.sectionStart));
    const isEmpty = this.content.length === this.sectionStart;
    if (!isEmpty) this.sections.push([earlier, this.last()]);
    this.section = {
      ...setup,
      start: isEmpty && earlier.start !== "continuous" && !/odd|even/.test(start) ? earlier.start : start,
      numbering: numbering ?? (isEmpty ? earlier.numbering : undefined),
      numberStyle: numbering?.style ?? earlier.numberStyle,
      strings: chapter === undefined ? earlier.strings : new Map(earlier.strings).set("chapter", chapter),
      isOpening: chapter !== undefined || (isEmpty && earlier.isOpening),
      isFirst: isEmpty && earlier.isFirst,
    };
    [this.sectionStart, this.isDue, this.startsPage, this.gap] = [this.content.length, false, false, 0];
    this.content.push(...moved);
    this.room = roomOf(this.tree.masters.of({ name: setup.name }), setup.columns);
  }

  /** Writes the headers and footers. Gives what spells the whole, once the styles are known. */
  complete(): () => string {
    this.finish();
    const all = [...this.sections, [this.section, undefined] as const];
    if (all.filter(([{ numbering }]) => numbering?.style === "decimal").length > 1)
      this.shared.pageCount = "SECTIONPAGES";
    const spellers = all.map(([section], index) => this.propertiesOf(section, all[index - 1]?.[0]));
    return () => {
      for (const [index, [, end]] of all.entries()) if (end) end.ending += spellers[index]!();
      return root("document", w("body", {}, this.toString() + spellers.at(-1)!()));
    };
  }

  private propertiesOf(section: Section, earlier: Section | undefined): () => string {
    const { name, start, numbering, numberStyle, columns, isFirst, running } = section;
    const { masters } = this.tree;
    const master = masters.of({ name });
    const opens = !running.some((box) => earlier?.running.includes(box));
    const kinds = {
      default: master,
      even: masters.of({ name, isLeft: true }),
      first: masters.of({ name, isFirst }),
    };
    const stories = (["header", "footer"] as const).flatMap((slot) =>
      Object.entries(kinds).map(([type, each]) => ({
        slot,
        type,
        story: this.marginStory(
          section,
          each,
          slot,
          type === "first" && section.isOpening,
          type === "first" && opens,
        ),
      })),
    );
    const [top, right, bottom, left] = master.margin.map(twips) as [number, number, number, number];
    return () => {
      const references = stories.map(({ slot, type, story }) => {
        const xml = root(slot === "header" ? "hdr" : "ftr", story.toString());
        const key = xml.replace(/ id="\d+"/g, "") + story.relationships.toString();
        return {
          slot,
          type,
          id: cached(this.margins, key, () =>
            this.parts.attach(`${slot}${this.margins.size + 1}`, slot, xml, story.relationships),
          ),
        };
      });
      const differs = (type: string): boolean =>
        references.some(
          (each) =>
            each.type === type && !references.some(({ type, id }) => type === "default" && id === each.id),
        );
      this.hasEvenPages ||= differs("even");
      const properties = [
        ...references.map(({ slot, type, id }) => w(`${slot}Reference`, { type, "r:id": id })),
        val("type", start),
        w("pgSz", {
          w: twips(master.width),
          h: twips(master.height),
          orient: master.width > master.height ? "landscape" : undefined,
        }),
        w("pgMar", {
          top,
          right,
          bottom,
          left,
          header: Math.round(top * 0.43),
          footer: Math.round(bottom * 0.43),
          gutter: 0,
        }),
        w("pgNumType", { fmt: numberFormatOf(numberStyle), start: numbering?.start }),
        w("cols", { num: columns, space: 300 }),
        differs("first") && w("titlePg"),
        this.tree.root.style.isRtl && w("bidi"),
      ];
      return w("sectPr", {}, properties.filter(Boolean).join(""));
    };
  }

  private marginStory(
    { running, strings }: Section,
    master: Master,
    slot: string,
    isOpening: boolean,
    isFirst: boolean,
  ): Story {
    const story = this.inner(roomOf(master), new Relationships());
    const own = running.filter(({ traits }) => traits.slot === slot);
    for (const box of own) if (isOnPage(box, isFirst, false)) atOnce(story.block(box));
    const valueOf = (name: string, policy: string): string =>
      isOpening && policy === "first-except" ? "" : (strings.get(name) ?? "");
    const places = this.tree.root.style.isRtl ? ["right", "center", "left"] : ["left", "center", "right"];
    const boxes =
      own.length > 0
        ? []
        : places.map((place) =>
            this.tree.masters.marginBox(master, `${slot === "header" ? "top" : "bottom"}-${place}`, valueOf),
          );
    const first = boxes.find(Boolean);
    if (first) {
      const block = Object.assign(this.tree.masters.loneBox("", ""), {
        style: first.style.child("display:block;text-align:start"),
      });
      const items = boxes
        .slice(0, boxes.findLastIndex(Boolean) + 1)
        .flatMap((box, index): Item[] => [
          { kind: "text", box: block, text: index > 0 ? "\t" : "" },
          ...((box && (contentOf(box, true)[0] as Paragraph | undefined)?.items) ?? []),
        ]);
      story.paragraph({ block, items, isEmpty: false }, { start: 0, end: 0 }, true, false, slot);
    }
    if (slot === "header" && this.watermark) story.waiting += watermarkOf(this.watermark, master);
    return story.finish();
  }
}

/** As Word's own command makes one, so that it can remove it again. */
function watermarkOf(text: string, { width, height }: Master): string {
  const across = Math.round(Math.min(width, height) * 0.7);
  const place = `position:absolute;margin-left:0;margin-top:0;width:${across}pt;height:${Math.round(Math.min((1.8 * across) / text.length, across / 3))}pt;rotation:315;z-index:-1;mso-position-horizontal:center;mso-position-horizontal-relative:margin;mso-position-vertical:center;mso-position-vertical-relative:margin`;
  const type =
    '<v:shapetype id="_x0000_t136" coordsize="21600,21600" o:spt="136" adj="10800" path="m0,0l21600,0m0,21600l21600,21600e"><v:path textpathok="t"/><v:textpath on="t" fitshape="t"/></v:shapetype>';
  const shape = `<v:shape id="PowerPlusWaterMarkObject" type="#_x0000_t136" style="${place}" o:allowincell="f" fillcolor="silver" stroked="f"><v:fill opacity=".5"/><v:textpath style="font-family:Arial;font-size:1pt" string="${attribute(text)}"/></v:shape>`;
  return w("r", {}, w("pict", {}, type + shape));
}
