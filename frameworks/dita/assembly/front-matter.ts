/** What a map gives besides its topics: the title page, and the lists of figures and tables. */
import { type Composed, elementsIn, type Publication } from "tagwright/framework";
import { childrenOfType, isOfType, made, madeFrom, subtitleIn } from "./elements.ts";

const allOf = (holder: Composed, ...types: string[]): Composed[] =>
  elementsIn(holder).filter((each) => types.some((type) => isOfType(each, type)));

/** The parts of a name or a date stand in elements of their own, with or without space between them. */
function wordsOf(node: Composed | string): string {
  if (typeof node === "string") return node;
  const words = node.children.map(wordsOf).join("").replace(/\s+/g, " ");
  return isOfType(node, "topic/data") ? ` ${words || (node.attributes.get("value") ?? "")} ` : words;
}

const lineOf = (node: Composed): string => wordsOf(node).replace(/\s+/g, " ").trim();

/** Without the addresses and telephone numbers that may stand beside them. */
function namesIn(credit: Composed): string {
  const names = allOf(
    credit,
    "xnal-d/personname",
    "xnal-d/organizationname",
    "bookmap/person",
    "bookmap/organization",
  );
  return (names.length > 0 ? names : [credit]).map(lineOf).join(", ");
}

function copyrightOf(rights: Composed): string {
  const years = [
    allOf(rights, "bookmap/copyrfirst", "bookmap/copyrlast").map(lineOf).join("–"),
    ...allOf(rights, "topic/copyryear").map(({ attributes }) => attributes.get("year")),
  ];
  const holders = allOf(rights, "bookmap/bookowner", "topic/copyrholder").map(namesIn);
  return ["©", years.filter(Boolean).join(", "), holders.join(", ")].filter(Boolean).join(" ");
}

/** Any map's copyright is published, and a bookmap's credits too. `title` is a `title` or a `booktitle`. */
export function titlePage(title: Composed | string, metadata: Composed | undefined): Composed[] {
  const ofBook = (type: string): Composed[] =>
    metadata && isOfType(metadata, "bookmap/bookmeta") ? childrenOfType(metadata, type) : [];
  const authors = ofBook("topic/author").map(namesIn).filter(Boolean);
  const lines = [
    ...ofBook("bookmap/bookid").flatMap((id) => allOf(id, "bookmap/edition").map(lineOf)),
    ...ofBook("topic/publisher").map(namesIn),
    ...(metadata ? allOf(metadata, "bookmap/bookrights", "topic/copyright") : []).flatMap((rights) => [
      copyrightOf(rights),
      ...childrenOfType(rights, "bookmap/summary").map(lineOf),
    ]),
  ];
  const subtitle = subtitleIn(metadata);
  return [
    ...titlesOf(title),
    ...(subtitle ? [madeFrom("shortdesc", subtitle)] : []),
    ...authors.map((names) => made("p", [names], { "published-from": "author" })),
    ...lines.filter(Boolean).map((line) => made("p", [line])),
  ];
}

function titlesOf(title: Composed | string): Composed[] {
  if (typeof title === "string") return [made("title", [title])];
  if (!isOfType(title, "bookmap/booktitle")) return [madeFrom("title", title)];
  const [main] = childrenOfType(title, "bookmap/mainbooktitle");
  const others = ["booktitlealt", "booklibrary"].flatMap((name) => childrenOfType(title, `bookmap/${name}`));
  return [
    main ? madeFrom("title", main) : made("title", []),
    ...others.map((each) => madeFrom("shortdesc", each)),
  ];
}

/** An item with a link for each element of a type that has a title. The tree must be complete, and still ours to mark. */
export async function listItems(root: Composed, type: string, publication: Publication): Promise<Composed[]> {
  const items: Composed[] = [];
  async function visit(node: Composed, outerScope: string): Promise<void> {
    const { source: element, scope = outerScope, children } = node;
    const [title] = isOfType(node, type) ? childrenOfType(node, "topic/title") : [];
    if (element && title?.source) {
      const link = { url: element.file.url, element, scope, target: Object.assign(node, { isTarget: true }) };
      const words = await publication.label({ label: [title.source] }, scope);
      items.push(made("sli", [{ ...made("xref", words), link }]));
    }
    if (UNPUBLISHED.some((each) => isOfType(node, each))) return;
    for (const child of children) if (typeof child !== "string") await visit(child, scope);
  }
  await visit(root, "");
  return items;
}

const UNPUBLISHED = ["topic/draft-comment", "topic/required-cleanup"];
