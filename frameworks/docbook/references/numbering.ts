/** The numbers of an assembled document. Links and the published headings both take theirs from here, and so agree. */
import { formatCounter } from "tagwright/framework";

/** How to read a tree of any kind. */
export interface Tree<Node> {
  nameOf(node: Node): string;
  attribute(node: Node, name: string): string | undefined;
  elementsIn(node: Node): readonly Node[];
}

export interface Numbers<Node> {
  /** As it is cited: `2.1`, `A`, `3.b`. */
  readonly labels: ReadonlyMap<Node, string>;
  /** For each ordered list, the number of its first item. */
  readonly starts: ReadonlyMap<Node, number>;
}

export const SECTIONS = /^(section|sect[1-5])$/;
export const FORMAL_OBJECTS = /^(figure|table|example|equation)$/;
const LISTINGS = /^(programlisting|screen|synopsis|literallayout|areaspec)$/;
/** Nothing in these is published, so nothing in them takes a number. */
const UNPUBLISHED = /^(remark|annotation|indexterm)$/;
/** Most of a book is these, which neither have a number nor change one. */
const PLAIN = new Set("para simpara title emphasis code literal xref link itemizedlist row entry".split(" "));
/** Deeper sections go without numbers. */
const NUMBERED_LEVELS = 3;

const BY_DEPTH = ["decimal", "lower-alpha", "lower-roman"];
const NUMERATIONS = new Map([
  ["arabic", "decimal"],
  ["loweralpha", "lower-alpha"],
  ["upperalpha", "upper-alpha"],
  ["lowerroman", "lower-roman"],
  ["upperroman", "upper-roman"],
]);

/** What a node's number depends on, of all that is around it. */
interface Around {
  /** The number of the division, with a dot after it; "" where sections count from 1; undefined where they do not count. */
  readonly sectionPrefix: string | undefined;
  readonly sections: { count: number };
  readonly listDepth: number;
  readonly item: string;
  /** The numbers of the steps, outermost first. */
  readonly steps: readonly string[];
}

export function numbersOf<Node>(root: Node, { nameOf, attribute, elementsIn }: Tree<Node>): Numbers<Node> {
  const labels = new Map<Node, string>();
  const starts = new Map<Node, number>();
  const counts = new Map<string, number>();
  /** By depth: the number that the last ordered list ended on. */
  const listEnds: number[] = [];

  const next = (counter: string): number => counts.set(counter, (counts.get(counter) ?? 0) + 1).get(counter)!;
  const childrenNamed = (node: Node, name: string): Node[] =>
    elementsIn(node).filter((each) => nameOf(each) === name);
  const integer = (node: Node, name: string): number | undefined =>
    /^\s*-?\d+\s*$/.test(attribute(node, name) ?? "") ? Number(attribute(node, name)) : undefined;

  /** One that has a label of its own still takes its turn. */
  function assign(node: Node, number: string): string {
    const label = attribute(node, "label") ?? number;
    if (label) labels.set(node, label);
    return label;
  }

  function divisionNumber(
    name: string,
    parent: string,
    { sectionPrefix, sections }: Around,
  ): string | undefined {
    if (name === "part" || (name === "reference" && parent !== "part"))
      return formatCounter(next("part"), "upper-roman");
    if (name === "appendix")
      return formatCounter(next(parent === "article" ? "article" : name), "upper-alpha");
    if (/^(chapter|article|reference|topic)$/.test(name) && /^(book|part)$/.test(parent))
      return String(next("chapter"));
    if (SECTIONS.test(name) || name === "topic")
      return sectionPrefix === undefined ? "" : sectionPrefix + ++sections.count;
    return /^(book|article|preface|refentry|partintro|glossary|bibliography)$/.test(name) ? "" : undefined;
  }

  function numberItems(list: Node, { listDepth, item: outer }: Around): void {
    const continued = attribute(list, "continuation") === "continues" ? (listEnds[listDepth] ?? 0) : 0;
    let number = integer(list, "startingnumber") ?? continued + 1;
    starts.set(list, number--);
    const style = NUMERATIONS.get(attribute(list, "numeration") ?? "") ?? BY_DEPTH[Math.min(listDepth, 2)];
    const prefix = attribute(list, "inheritnum") === "inherit" && outer ? `${outer}.` : "";
    for (const item of childrenNamed(list, "listitem")) {
      number = integer(item, "override") ?? number + 1;
      labels.set(item, prefix + formatCounter(number, style));
    }
    listEnds[listDepth] = number;
  }

  const hasTitle = (node: Node): boolean =>
    [node, ...childrenNamed(node, "info")].some((holder) => childrenNamed(holder, "title").length > 0);

  function visit(node: Node, parent: Node | undefined, outer: Around): void {
    const name = nameOf(node);
    if (PLAIN.has(name)) {
      for (const child of elementsIn(node)) visit(child, node, outer);
      return;
    }
    if (UNPUBLISHED.test(name)) return;
    let around = outer;
    if (name === "book") counts.clear();
    if (name === "article") counts.delete(name);
    if (LISTINGS.test(name)) counts.delete("callout");

    const division = parent && divisionNumber(name, nameOf(parent), outer);
    if (division !== undefined) {
      const label = assign(node, division);
      const hasRoom = label !== "" && name !== "part" && label.split(".").length < NUMBERED_LEVELS;
      around = { ...outer, sectionPrefix: hasRoom ? `${label}.` : undefined, sections: { count: 0 } };
    } else if (FORMAL_OBJECTS.test(name) && (name !== "equation" || hasTitle(node))) {
      assign(node, String(next(name)));
    } else if (name === "footnote") {
      assign(node, String(next(name)));
    } else if (name === "co" || name === "area" || name === "areaset") {
      assign(node, (name === "area" && labels.get(parent!)) || String(next("callout")));
    } else if (name === "orderedlist") {
      numberItems(node, outer);
      around = { ...outer, listDepth: outer.listDepth + 1 };
    } else if (name === "listitem") {
      around = { ...outer, item: labels.get(node) ?? outer.item };
    } else if (name === "procedure" || name === "substeps") {
      const steps = name === "procedure" ? [] : outer.steps;
      childrenNamed(node, "step").forEach((step, index) => {
        labels.set(step, [...steps, formatCounter(index + 1, BY_DEPTH[Math.min(steps.length, 2)])].join("."));
      });
    } else if (name === "step") {
      // An alternative has no number but that of the step which it is in.
      if (!labels.has(node) && outer.steps.length > 0) labels.set(node, outer.steps.join("."));
      around = { ...outer, steps: labels.get(node)?.split(".") ?? [] };
    }
    for (const child of elementsIn(node)) visit(child, node, around);
  }

  visit(root, undefined, { sectionPrefix: "", sections: { count: 0 }, listDepth: 0, item: "", steps: [] });
  return { labels, starts };
}
