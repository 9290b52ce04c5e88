/** Alternative titles. DITA 1.3 has an element for each use, and 2.0 has one whose role names its uses. */
import type { SourceElement } from "tagwright/framework";
import { childOf, is } from "./classes.ts";

type Element = Pick<SourceElement, "tag" | "attribute">;

/** The roles that serve each use, best first. */
const ROLES = { navtitle: ["navigation", "linking"], linktext: ["linking"], subtitle: ["subtitle"] };

export type TitleUse = keyof typeof ROLES;

/** That of Lightweight DITA has a class and no role. */
const rolesOf = (title: Element): string[] =>
  title.attribute("title-role")?.split(/\s+/) ??
  (is(title, "alternativeTitles-d/navtitle") ? ["navigation"] : []);

/** Among the children of a `topicmeta`, a `titlealts` or a `prolog`. */
export function titleFor<Each extends Element>(use: TitleUse, children: readonly Each[]): Each | undefined {
  const titles = children.filter((each) => is(each, "topic/titlealt"));
  return (
    ROLES[use].flatMap((role) => titles.filter((each) => rolesOf(each).includes(role)))[0] ??
    children.find((each) => is(each, `topic/${use}`) || is(each, `map/${use}`))
  );
}

/** The navigation title of a map or an entry, as it is written. */
export const navigationTitleIn = (element: SourceElement): SourceElement | undefined =>
  titleFor("navtitle", childOf(element, "map/topicmeta")?.elements ?? []);
