/** Word's styles, which inherit from one another, and its numbering, which counts on through the document. */
import { cached } from "../../base/index.ts";
import { childOf, childrenOf, type TreeElement } from "../../xml/index.ts";
import { valueOf } from "../office/package.ts";
import type { ListPlace, Properties, WordStyle } from "./model.ts";

/** For a property such as `b`, which is on unless it says that it is not. */
export const isOn = (property: TreeElement | undefined): boolean =>
  property !== undefined && !/^(0|false|off|none)$/.test(valueOf(property) ?? "");

export const numberIn = (element: TreeElement | undefined, name?: string): number | undefined => {
  const number = parseFloat(valueOf(element, name) ?? "");
  return Number.isNaN(number) ? undefined : number;
};

/** `holder` is `pPr` or `rPr`. */
export function propertiesOf(
  own: TreeElement | undefined,
  style: WordStyle | undefined,
  holder: string,
): Properties {
  const sources = [own, ...(style?.definitions ?? []).map((each) => childOf(each, holder))].filter(Boolean);
  return (name) => {
    for (const source of sources) {
      const property = childOf(source, name);
      if (property) return property;
    }
    return undefined;
  };
}

const byAttribute = (elements: readonly TreeElement[], name: string): Map<string | undefined, TreeElement> =>
  new Map(elements.map((each) => [valueOf(each, name), each]));

export class Styles {
  private readonly definitions: ReadonlyMap<string | undefined, TreeElement>;
  private readonly known = new Map<string, WordStyle>();

  constructor(private readonly tree: TreeElement | undefined) {
    this.definitions = byAttribute(childrenOf(tree, "style"), "styleId");
  }

  get language(): string | undefined {
    return valueOf(["docDefaults", "rPrDefault", "rPr", "lang"].reduce(childOf, this.tree));
  }

  /** The one that an element such as `w:pStyle` names. One that is not defined goes by its id. */
  namedBy(reference: TreeElement | undefined): WordStyle | undefined {
    const id = valueOf(reference);
    if (id === undefined) return undefined;
    return cached(this.known, id, () => {
      const lineage = new Set([this.definitions.get(id)]);
      for (const each of lineage) lineage.add(this.definitions.get(valueOf(childOf(each, "basedOn")) ?? ""));
      const definitions = [...lineage].filter((each) => each !== undefined);
      // Other names for the style follow its own, after commas.
      const names = definitions.map(
        (each) => (valueOf(childOf(each, "name")) ?? valueOf(each, "styleId")!).split(",")[0]!,
      );
      return { names: names.length > 0 ? names : [id], definitions };
    });
  }
}

const LEVELS = 9;

export class Numbering {
  private readonly lists: ReadonlyMap<string | undefined, TreeElement>;
  private readonly abstracts: ReadonlyMap<string | undefined, TreeElement>;
  /** Lists of one abstract definition count together, unless one says that it starts again. */
  private readonly counters = new Map<TreeElement, (number | undefined)[]>();
  private readonly restarted = new Set<TreeElement>();

  constructor(tree: TreeElement | undefined) {
    this.lists = byAttribute(childrenOf(tree, "num"), "numId");
    this.abstracts = byAttribute(childrenOf(tree, "abstractNum"), "abstractNumId");
  }

  /** Counts a paragraph, if it is an item. `indent` is the `w:ind` of its level. */
  next(
    own: TreeElement | undefined,
    style: WordStyle | undefined,
  ): { place?: ListPlace; indent?: TreeElement } {
    const sources = [own, ...(style?.definitions ?? []).map((each) => childOf(each, "pPr"))];
    const said = (name: string): string | undefined =>
      sources
        .map((each) => valueOf(childOf(childOf(each, "numPr"), name)))
        .find((value) => value !== undefined);
    const id = said("numId");
    const list = id === undefined || id === "0" ? undefined : this.lists.get(id);
    const abstract = list && this.abstractOf(list);
    if (!abstract) return {};
    const levels = childrenOf(abstract, "lvl");
    const styleId = valueOf(style?.definitions[0], "styleId");
    const ofStyle = styleId && levels.find((each) => valueOf(childOf(each, "pStyle")) === styleId);
    const index = Math.min(
      Math.max(Number(said("ilvl") ?? valueOf(ofStyle || undefined, "ilvl")) || 0, 0),
      LEVELS - 1,
    );
    const isMeant = (each: TreeElement): boolean => numberIn(each, "ilvl") === index;
    const override = childrenOf(list, "lvlOverride").find(isMeant);
    const level = childOf(override, "lvl") ?? levels.find(isMeant);

    const counters = cached(this.counters, abstract, () => []);
    const restart =
      override && !this.restarted.has(override) ? numberIn(childOf(override, "startOverride")) : undefined;
    if (override) this.restarted.add(override);
    const number =
      restart ??
      (counters[index] === undefined ? (numberIn(childOf(level, "start")) ?? 1) : counters[index] + 1);
    counters.length = index;
    counters[index] = number;
    const pattern = valueOf(childOf(level, "lvlText")) ?? "•";
    const format = pattern.trim()
      ? (valueOf(childOf(level, "numFmt")) ?? (pattern.includes("%") ? "decimal" : "bullet"))
      : "none";
    return {
      place: { list: id!, level: index + 1, format, pattern, number },
      indent: childOf(childOf(level, "pPr"), "ind"),
    };
  }

  /** One that only names a list style stands for the one that defines that style. */
  private abstractOf(list: TreeElement): TreeElement | undefined {
    const abstract = this.abstracts.get(valueOf(childOf(list, "abstractNumId")));
    const link = valueOf(childOf(abstract, "numStyleLink"));
    const linked =
      link && [...this.abstracts.values()].find((each) => valueOf(childOf(each, "styleLink")) === link);
    return linked || abstract;
  }
}
