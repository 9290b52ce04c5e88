/** Writes the runs of a line in a vocabulary. */
import { MATHML } from "../../edit/index.ts";
import { withAttribute } from "../../model/index.ts";
import { escapeText, withoutIllegalCharacters } from "../../xml/index.ts";
import { ASIDE_NAMES } from "./losses.ts";
import {
  type Block,
  type Inset,
  type Marked,
  type Run,
  TEXT_STYLES,
  textOfRun,
  type TextStyle,
  type Tracked,
} from "./tree.ts";
import { conditionAttributes, type PasteVocabulary } from "./vocabulary.ts";

export const asXml = (text: string): string => escapeText(withoutIllegalCharacters(text));

export const FIRST_TAG = /^<[^!?](?:[^>"']|"[^"]*"|'[^']*')*>/;

/** What some content is inside. Vocabularies have no tables in cells, no notes in notes, and so on. */
export interface Within {
  readonly cell?: boolean;
  readonly quote?: boolean;
  readonly note?: boolean;
  readonly title?: boolean;
  readonly footnote?: boolean;
  /** How many of its conditions the elements around it have. */
  readonly conditions?: number;
}

export type Wrapper = TextStyle | keyof Tracked | "condition" | "link";

/** These hold one another in any order, so the one that reaches furthest goes outside. The rest nest in a fixed order. */
const OUTER: readonly Wrapper[] = [
  "deleted",
  "inserted",
  "condition",
  "quoted",
  "link",
  "bold",
  "italic",
  "underline",
  "strike",
];
const INNER = TEXT_STYLES.filter((style) => !OUTER.includes(style));

export abstract class LineWriter {
  constructor(
    protected readonly vocabulary: PasteVocabulary,
    /** Of all that is pasted, for links to lead to. */
    private readonly ids: ReadonlySet<string>,
    /** Gets the name of whatever the vocabulary cannot hold. */
    protected readonly losses: Set<string>,
  ) {}

  line(runs: readonly Run[], within: Within = {}, open: readonly Wrapper[] = []): string {
    const valueOf = (run: Run, wrapper: Wrapper): unknown => {
      if (wrapper === "condition") return run.conditions?.[within.conditions ?? 0];
      if (wrapper === "deleted" || wrapper === "inserted") return run[wrapper];
      return wrapper === "link" ? run.link?.href : run.styles.includes(wrapper);
    };
    let xml = "";
    for (let start = 0; start < runs.length;) {
      const first = runs[start]!;
      const endOf = (wrapper: Wrapper): number => {
        let end = start + 1;
        while (end < runs.length && valueOf(runs[end]!, wrapper) === valueOf(first, wrapper)) end++;
        return end;
      };
      const isWanted = (wrapper: Wrapper, run = first): boolean =>
        !open.includes(wrapper) && !!valueOf(run, wrapper);
      const outer = OUTER.filter((each) => isWanted(each)).sort((a, b) => endOf(b) - endOf(a))[0];
      const wrapper = outer ?? INNER.find((each) => isWanted(each));
      let stretch = runs.slice(start, wrapper ? endOf(wrapper) : start + 1);
      if (wrapper && !outer) {
        const above = [...OUTER, ...INNER.slice(0, INNER.indexOf(wrapper as TextStyle))];
        const end = stretch.findIndex((run) => above.some((each) => isWanted(each, run)));
        if (end > 0) stretch = stretch.slice(0, end);
      }
      xml += wrapper ? this.wrapped(wrapper, stretch, within, open) : this.leaf(first, within);
      start += stretch.length;
    }
    return xml;
  }

  protected abstract footnoteContent(blocks: readonly Block[], within: Within): string;

  /** Gives the first element its id, and the conditions that it is not yet under. */
  protected marked(xml: string, { id, conditions = [] }: Marked, within: Within): string {
    const attributes = conditionAttributes(conditions.slice(within.conditions), this.vocabulary, this.losses);
    if (id) attributes.unshift([this.vocabulary.idAttribute, id]);
    return xml.replace(FIRST_TAG, (tag) =>
      attributes.reduce(
        (raw, [name, value]) => withAttribute(raw, name, withoutIllegalCharacters(value)),
        tag,
      ),
    );
  }

  /** Undefined if the vocabulary has no formulas. */
  protected formula({ xml }: Extract<Inset, { kind: "formula" }>, isBlock: boolean): string | undefined {
    const { formulas } = this.vocabulary;
    const prefix = formulas?.prefix;
    const declared = xml.replace(/^<math/, `$& xmlns${prefix ? `:${prefix}` : ""}="${MATHML}"`);
    return formulas?.write(prefix ? declared.replace(/<\/?/g, `$&${prefix}:`) : declared, isBlock);
  }

  protected image({ image }: Extract<Inset, { kind: "image" }>, isBlock: boolean): string {
    const [src, alt] = [image.src, image.alt].map(withoutIllegalCharacters) as [string, string];
    return this.vocabulary.image({ ...image, src, alt }, isBlock);
  }

  protected without(what: string, instead = ""): string {
    this.losses.add(what);
    return instead;
  }

  protected wrapped(
    wrapper: Wrapper,
    runs: readonly Run[],
    within: Within,
    open: readonly Wrapper[],
  ): string {
    const { vocabulary } = this;
    const { conditions, link } = runs[0]!;
    if (wrapper === "condition") {
      const count = (within.conditions ?? 0) + 1;
      const content = this.line(runs, { ...within, conditions: count }, open);
      const phrase = vocabulary.phrase(content);
      const conditional = this.marked(phrase, { conditions: conditions!.slice(0, count) }, within);
      return content && conditional !== phrase ? conditional : content;
    }
    const content = this.line(runs, within, [...open, wrapper]);
    if (wrapper === "deleted" || wrapper === "inserted") return content;
    if (wrapper !== "link") return content && vocabulary.style(wrapper, content);
    const href = link!.to && this.ids.has(link!.to) ? `#${link!.to}` : withoutIllegalCharacters(link!.href);
    if (href.startsWith("#") && !this.ids.has(href.slice(1)))
      return this.without("a link within the text", content);
    return vocabulary.link(href, content, within.title ?? false);
  }

  protected leaf(run: Run, within: Within): string {
    const { vocabulary } = this;
    const { inset } = run;
    const spelt = (): string => asXml(textOfRun(run));
    switch (inset?.kind) {
      case undefined:
        return spelt();
      case "image":
        return this.image(inset, false);
      case "footnote":
        if (within.title || within.footnote) return this.without(ASIDE_NAMES.footnote, spelt());
        return vocabulary.footnote(
          this.footnoteContent(inset.blocks, {
            cell: true,
            note: true,
            footnote: true,
            conditions: within.conditions,
          }),
        );
      case "comment":
        return vocabulary.comment?.(asXml(inset.text)) ?? this.without(ASIDE_NAMES.comment);
      case "marker":
        return inset.xml;
      case "index":
        return (
          vocabulary.index?.(inset.terms.map(asXml), !!(within.title || within.footnote)) ??
          this.without(ASIDE_NAMES.index)
        );
      case "menu":
        return inset.items.length > 1 && vocabulary.menu
          ? vocabulary.menu(inset.items.map(asXml))
          : inset.items.map((item) => vocabulary.style("control", asXml(item))).join(" &gt; ");
      case "formula":
        return this.formula(inset, false) ?? this.without("the layout of a formula", spelt());
    }
  }
}
