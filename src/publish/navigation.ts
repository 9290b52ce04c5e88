/** The contents and the index. */
import { element, escapeHtml } from "./html.ts";
import { IndexOrder } from "./index-order.ts";
import type { Part } from "./part.ts";
import type { Division, IndexedPlace } from "./structure.ts";
import { titleHtml, titleText } from "./titles.ts";

export interface Locator {
  hrefOf(target: Part): string;
}

/** A division with no title and no number goes by its first words. */
export const labelOf = ({ number, title, navigationTitle, part }: Division): string =>
  [number, part.setting("navigation-title") || (navigationTitle && titleText(navigationTitle)) || title]
    .filter(Boolean)
    .join(" ") || part.plainText.replace(/(?<=^.{30}\S*) .*/, "…");

function wordsFor(division: Division): string {
  const { part, titlePart, navigationTitle = titlePart, title, number } = division;
  const own = escapeHtml(part.setting("navigation-title") ?? "");
  return (
    own || (navigationTitle && titleHtml(navigationTitle)) || escapeHtml(number ? title : labelOf(division))
  );
}

export const listed = (divisions: readonly Division[]): Division[] =>
  divisions.flatMap((each) => (each.isListed && labelOf(each) ? each : listed(each.children)));

/** Its number and its words, as HTML. */
export const labelHtml = (division: Division): string =>
  (division.number && `${element("span", { class: "tw-number" }, escapeHtml(division.number))} `) +
  wordsFor(division);

/** Goes down `levels`. A part does not count as one. */
export function listOf(divisions: readonly Division[], locator: Locator, levels: number): string {
  const entries = levels === 0 ? [] : listed(divisions);
  if (entries.length === 0) return "";
  const item = (division: Division): string => {
    const isPart = division.part.role === "part";
    const attributes = { class: isPart ? "tw-of-part" : division.isMajor ? "tw-of-major" : undefined };
    return element(
      "li",
      attributes,
      element("a", { href: locator.hrefOf(division.part) }, element("span", {}, labelHtml(division))) +
        listOf(division.children, locator, isPart ? levels : levels - 1),
    );
  };
  return element("ol", {}, entries.map(item).join(""));
}

export interface Heading {
  readonly term: string;
  sortKey: string;
  readonly places: IndexedPlace[];
  readonly notes: Set<string>;
  readonly subheadings: Map<string, Heading>;
}

export function headingsOf(places: readonly IndexedPlace[], language: string): Map<string, Heading> {
  const top = new Map<string, Heading>();
  for (const place of places) {
    const { terms, sortAs, see, seeAlso } = place.entry;
    let heading: Heading | undefined;
    for (const term of terms.filter(Boolean)) {
      const level = heading?.subheadings ?? top;
      if (!level.has(term))
        level.set(term, { term, sortKey: term, places: [], notes: new Set(), subheadings: new Map() });
      heading = level.get(term)!;
    }
    if (!heading) continue;
    heading.sortKey = sortAs || heading.sortKey;
    if (see || seeAlso)
      heading.notes.add(
        `${place.part.cascade.words.say(see ? "See" : "See also", language)} ${see || seeAlso}`,
      );
    if (!see) heading.places.push(place);
  }
  return top;
}

/** Without its title; "" if nothing is indexed. */
export function indexOf(places: readonly IndexedPlace[], { hrefOf }: Locator, language: string): string {
  const order = new IndexOrder(language);
  const comma = places[0]?.part.cascade.words.comma(language);
  const keyOf = ({ sortKey }: Heading): string => sortKey;
  const sorted = (headings: Map<string, Heading>): Heading[] => order.sorted(headings.values(), keyOf);
  const item = ({ term, places: own, notes, subheadings }: Heading): string => {
    const firsts = new Map<Division, Part>();
    for (const { division, part } of own) if (!firsts.has(division)) firsts.set(division, part);
    const links = Array.from(firsts, ([division, part]) =>
      element("a", { href: hrefOf(part) }, escapeHtml(labelOf(division))),
    );
    const remarks = [...notes].map((note) => element("i", {}, escapeHtml(note)));
    const inner = subheadings.size > 0 ? element("ul", {}, sorted(subheadings).map(item).join("")) : "";
    return element("li", {}, [escapeHtml(term), ...links, ...remarks].join(comma) + inner);
  };
  return order
    .grouped(headingsOf(places, language).values(), keyOf)
    .map(
      ([initial, headings]) =>
        element("p", { class: "tw-initial" }, initial) + element("ul", {}, headings.map(item).join("")),
    )
    .join("");
}
