/** The links that relationship tables give to topics. */
import type { Composed } from "../../../src/framework/index.ts";
import {
  type ExpandedElement,
  type Publication,
  type SourceElement,
  textOf,
} from "../../../src/references/index.ts";
import { cascaded, is, titleOf } from "../references/classes.ts";
import { made } from "./made.ts";

function within({ children }: Pick<ExpandedElement, "children">, type: string): ExpandedElement[] {
  return children.flatMap((child) =>
    typeof child === "string" ? [] : [...(is(child.source, type) ? [child] : []), ...within(child, type)],
  );
}

interface Member {
  readonly topicref: ExpandedElement;
  readonly column: number;
  readonly linking: string;
  readonly isFamily: boolean;
}

/** By the topic that gets them. In a row, each cell's topics link to those of the other cells. */
export async function relatedLinks(publication: Publication): Promise<Map<SourceElement, Composed[]>> {
  const links = new Map<SourceElement, Map<unknown, Composed>>();
  for (const url of publication.members.filter((each) => /\.(ditamap|bookmap)$/i.test(each))) {
    const { content } = await publication.expand(url).catch(() => ({ content: [] }));
    for (const table of within({ children: content }, "map/reltable")) {
      for (const members of rowsOf(table)) {
        for (const from of members.filter(
          ({ linking }) => linking === "normal" || linking === "sourceonly",
        )) {
          const topic = from.topicref.link!.element;
          const targets = members.filter(
            (to) =>
              (to.column !== from.column || from.isFamily) &&
              to.topicref.link!.element !== topic &&
              (to.linking === "normal" || to.linking === "targetonly"),
          );
          if (topic && !links.has(topic)) links.set(topic, new Map());
          for (const { topicref } of topic ? targets : [])
            links
              .get(topic!)!
              .set(topicref.link!.element ?? topicref.link!.url, await linkTo(topicref, publication));
        }
      }
    }
  }
  return new Map([...links].map(([topic, each]) => [topic, [...each.values()]]));
}

function rowsOf(table: ExpandedElement): Member[][] {
  const columns = within(table, "map/relcolspec");
  return within(table, "map/relrow").map((row) =>
    within(row, "map/relcell").flatMap((cell, column) =>
      within(cell, "map/topicref")
        .filter(({ link }) => link)
        .map((topicref) => ({
          topicref,
          column,
          linking:
            cascaded(topicref.source, "linking") ?? columns[column]?.attributes.get("linking") ?? "normal",
          isFamily: cell.attributes.get("collection-type") === "family",
        })),
    ),
  );
}

async function linkTo(topicref: ExpandedElement, publication: Publication): Promise<Composed> {
  const { link, source } = topicref;
  const [title] = (link!.element && titleOf(link!.element)) ?? [];
  const expanded = typeof title === "object" ? await publication.expandElement(title, link!.scope) : [];
  const own =
    [...within(topicref, "map/linktext"), ...within(topicref, "topic/navtitle")][0]?.children ??
    topicref.children.filter((child) => typeof child === "string");
  const isAside = publication.vocabulary.isAside;
  const words = expanded.flatMap((node) =>
    typeof node === "string"
      ? node
      : node.children.filter((child) => typeof child === "string" || !isAside(child.source)),
  );
  const text = textOf(words).trim() || textOf(own).trim() || source.attribute("navtitle") || link!.url;
  return { ...made("link", [text]), link };
}
