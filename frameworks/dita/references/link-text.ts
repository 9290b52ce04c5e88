/** The words of a link or key reference that has none of its own. */
import {
  formatCounter,
  type Referent,
  type SourceElement,
  type SourceNode,
  textOf,
} from "tagwright/framework";
import { childOf, is, typeOf, valueOf } from "./classes.ts";
import type { Contents, Located } from "./contents.ts";
import type { Environment } from "./environment.ts";
import type { MapNode } from "./map-node.ts";
import { titleFor } from "./titles.ts";

export type Label = Pick<Referent, "label" | "laterLabel" | "isExcerpt">;

const KINDS = [
  ["topic/table", "Table"],
  ["topic/simpletable", "Table"],
  ["topic/fig", "Figure"],
  ["topic/example", "Example"],
] as const;

const hasText = (element: Located | undefined): element is Located =>
  !!element &&
  (textOf([element.node]).trim() !== "" || element.descendants().length > 0 || !!element.attribute("keyref"));

/** For a link to `target` from a text in `language`. */
export function labelFor(target: Located, language: string): Label {
  const title =
    titleFor("linktext", target.child("topic/prolog")?.children ?? []) ??
    target.child("topic/title", "topic/dt");
  if (hasText(title)) return { label: [title.source] };
  if (target.is("topic/title") || target.is("topic/dt")) return { label: [target.source] };
  if (target.is("topic/fn")) return { label: [target.attribute("callout") ?? footnoteNumber(target)] };
  if (target.is("topic/note")) return { label: [noteWord(target, language)] };
  if (isNumbered(target)) return { label: [itemNumber(target)] };
  const kind = KINDS.find(([type]) => target.is(type));
  if (kind) return { label: [target.source.file.words.say(kind[1], language)] };
  const opening = target.child("task/cmd") ?? target;
  if (textOf([opening.node]).trim()) return { label: [opening.source], isExcerpt: true };
  return target.parent ? labelFor(target.parent, language) : {};
}

const isNumbered = (item: Located): boolean =>
  item.is("topic/li") && !item.is("task/stepsection") && !!item.parent?.is("topic/ol");

/** Such as "2", or "2.b" for a substep. */
function itemNumber(item: Located): string {
  const numbers: number[] = [];
  for (let each: Located | undefined = item; each; each = each.parent)
    if (isNumbered(each)) numbers.unshift(each.parent!.children.filter(isNumbered).indexOf(each) + 1);
  return numbers
    .map((number, level) => formatCounter(number, ["decimal", "lower-alpha", "lower-roman"][level % 3]!))
    .join(".");
}

/** As the editor counts. In the output a link to a footnote is its mark. */
const footnoteNumber = ({ source }: Located): string =>
  String(
    source.file.root
      .subtree()
      .filter((each) => is(each, "topic/fn"))
      .indexOf(source) + 1,
  );

function noteWord(note: Located, language: string): string {
  const { words } = note.source.file;
  const type = note.attribute("type") ?? "note";
  if (type === "other") return note.attribute("othertype") ?? words.say("Note", language);
  return words.say(
    type === "fastpath" ? "Fast path" : type.replace(/^./, (initial) => initial.toUpperCase()),
    language,
  );
}

/** The long form of a glossary entry's term, and the short one for its later uses. */
export function abbreviationFor(entry: Located): Label {
  const form = (...types: string[]): SourceNode[] | undefined => {
    const found = entry.descendants().find((each) => types.some((type) => each.is(type)) && hasText(each));
    return found && [found.source];
  };
  const term = form("topic/title");
  return {
    label: form("glossentry/glossSurfaceForm") ?? term,
    laterLabel: form("glossentry/glossAcronym") ?? form("glossentry/glossAbbreviation") ?? term,
  };
}

/** The text that a key's `topicmeta` has for `user`. Only an image prefers the link text to the keyword. */
export function keyText(
  metadata: Located,
  user: SourceElement,
  environment: Environment,
): SourceNode[] | undefined {
  const kept = (parent: Located): Located[] =>
    parent.children.filter((child) => !environment.excludes(child));
  const among = (elements: Located[], ...types: string[]): Located | undefined =>
    elements.find((each) => types.some((type) => each.is(type)));
  const children = kept(metadata);
  const lists = [...children, ...children.filter((each) => each.is("topic/metadata")).flatMap(kept)];
  const keyword = among(
    lists.filter((each) => each.is("topic/keywords")).flatMap(kept),
    "topic/keyword",
    "topic/term",
  );
  const linktext = titleFor("linktext", children);
  const text =
    among(children, "map/keytext") ??
    among(children, typeOf(user) ?? "") ??
    (is(user, "topic/image") ? (linktext ?? keyword) : (keyword ?? linktext));
  return text && [text.source];
}

/** The words that a map's entry has in its `topicmeta`. */

export type EntryText = Required<Pick<Referent, "label" | "scope">>;

/** `reader` is the environment in which the words are shown, whose filter applies too. */
export async function metadataOf(
  node: MapNode,
  reader: Environment,
  contents: Contents,
): Promise<Located | undefined> {
  const written = childOf(node.element, "map/topicmeta");
  const metadata = written && (await contents.of(written, node.environment));
  return metadata && !reader.excludes(metadata) ? metadata : undefined;
}

/** That of the first of `nodes` to have one. */
export async function entryText(
  kind: "navtitle" | "linktext",
  nodes: readonly MapNode[],
  reader: Environment,
  contents: Contents,
): Promise<EntryText | undefined> {
  for (const node of nodes) {
    const { children = [] } = (await metadataOf(node, reader, contents)) ?? {};
    const element = titleFor(
      kind,
      children.filter((each) => !reader.excludes(each)),
    );
    const text = element?.source ?? valueOf(node.element, kind);
    if (text) return { label: [text], scope: node.environment.id };
  }
  return undefined;
}
