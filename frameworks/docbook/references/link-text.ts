/** What a cross-reference with no words of its own reads as. It is never the target's id. */
import type { SourceElement, SourceNode, Words as GeneratedWords } from "tagwright/framework";
import type { Book } from "./book.ts";
import { FORMAL_OBJECTS, SECTIONS } from "./numbering.ts";

/** An element in it stands for its content. */
type Words = readonly SourceNode[];

const TITLES = /^(title|refentrytitle|refdescriptor|refname|glossterm|term|bridgehead|lhs)$/;
const TITLE_HOLDERS = /info$|^(refmeta|refnamediv|biblioset|bibliomset|funcprototype|funcdef|question)$/;
/** The child that names an element which has no title. */
const NAMED_BY = new Map([
  ["table", /^caption$/],
  ["cmdsynopsis", /^command$/],
  ["funcsynopsis", /^function$/],
  ["biblioentry", /^citetitle$/],
  ["bibliomixed", /^citetitle$/],
  ["question", /^(sim)?para$/],
  ["qandaentry", /^(sim)?para$/],
]);
/** Those whose name is a word of the language, such as "Figure". */
const KINDS =
  /^(part|chapter|appendix|figure|table|example|equation|step|answer|note|tip|important|caution|warning|danger|preface|glossary|bibliography|index|dedication|acknowledgements|colophon|procedure)$/;
/** A link to one of these reads as one to the section around it. */
const PASSAGES = /para$|list$|^(anchor|listitem|entry|row|screen|programlisting|literallayout|blockquote)$/;
const LONGEST_PHRASE = 80;
/** Titles come before the content, so the search of a long section ends early. */
const NODES_OF_A_HEAD = 60;

export const isAside = ({ name }: SourceElement): boolean =>
  /^(indexterm|footnote|remark|annotation)$/.test(name);

/** The parts from which a style makes the text. */
interface Citation {
  readonly kind: string | undefined;
  readonly number: string | undefined;
  readonly title: Words | undefined;
  readonly language: string | undefined;
  readonly words: GeneratedWords;
}

export function linkText(target: SourceElement, book: Book, link?: SourceElement): Words {
  const own = target.attribute("xreflabel");
  const style = link?.attribute("xrefstyle")?.trim();
  const citation = citationOf(target, book, book.languageOf(link ?? target));
  const styled = style ? inStyle(style, own ? { ...citation, title: [own] } : citation) : [];
  if (styled.length > 0) return styled;
  if (own) return [own];
  const usual = usualText(target, citation, book);
  if (usual.length > 0) return usual;
  const parent = book.parentOf(target);
  const text = textIn(target, book);
  const isPhrase = !PASSAGES.test(target.name) && text !== "" && text.length <= LONGEST_PHRASE;
  return parent && !isPhrase
    ? linkText(parent, book, link)
    : [text.replace(/(?<=^.{30}\S*) .*/, isPhrase ? "$&" : "…")];
}

function citationOf(target: SourceElement, book: Book, language: string | undefined): Citation {
  const { name } = target;
  const kind = SECTIONS.test(name) ? "section" : KINDS.exec(name)?.[0];
  const isNumbered =
    kind !== undefined || /^(listitem|co|area|areaset|footnote|article|reference)$/.test(name);
  return {
    kind: kind && kind[0]!.toUpperCase() + kind.slice(1),
    number: isNumbered ? book.numbers.labels.get(target) : undefined,
    title: shortTitleOf(target, book) ?? titleOf(target, book),
    language,
    words: target.file.words,
  };
}

function shortTitleOf(element: SourceElement, book: Book): Words | undefined {
  const [title] = titleOf(element, book) ?? [];
  const siblings =
    typeof title === "object" && title.name === "title"
      ? (book.parentOf(title)?.children.slice(0, NODES_OF_A_HEAD) ?? [])
      : [];
  const short = siblings.find(
    (each) => typeof each !== "string" && each.name === "titleabbrev" && !book.isExcluded(each),
  );
  return short ? [short] : undefined;
}

export function titleOf(element: SourceElement, book: Book): Words | undefined {
  if (!book.titles.has(element)) book.titles.set(element, findTitle(element, book));
  return book.titles.get(element);
}

function findTitle(element: SourceElement, book: Book): Words | undefined {
  if (TITLES.test(element.name)) return [element];
  const find = (holder: SourceElement, names: RegExp): SourceElement | undefined => {
    for (const child of book.elementsIn(holder)) {
      const found = names.test(child.name) ? child : TITLE_HOLDERS.test(child.name) && find(child, names);
      if (found) return found;
    }
    return undefined;
  };
  const other = NAMED_BY.get(element.name);
  const title =
    (PASSAGES.test(element.name) ? find(element, /^title$/) : find(element, TITLES)) ??
    (other && find(element, other));
  if (!title || textIn(title, book, true) === "") return undefined;
  const volume = title.name === "refentrytitle" && find(title.parent!, /^manvolnum$/);
  return volume ? [title, "(", volume, ")"] : [title];
}

/** With `countsMarkup`, an empty element such as an include is taken to give some text. */
function textIn(element: SourceElement, book: Book, countsMarkup = false): string {
  if (countsMarkup && element.elements.some((child) => !isAside(child))) return "…";
  const kept = new Set(book.elementsIn(element).filter((child) => !isAside(child)));
  let text = "";
  for (const child of element.children) {
    text += typeof child === "string" ? child : kept.has(child) ? ` ${textIn(child, book)}` : "";
    if (text.trim().length > LONGEST_PHRASE * 2) break;
  }
  return text.replace(/\s+/g, " ").trim();
}

function label({ kind, number, language, words }: Citation): Words {
  return kind ? [words.say(kind, language, number ?? "")] : number ? [number] : [];
}

function quoted({ title, language, words }: Citation): Words {
  const [open, close] = words.quotes(language);
  return title ? [open!, ...title, close!] : [];
}

const joined = (first: Words, separator: string, second: Words): Words =>
  first.length > 0 && second.length > 0 ? [...first, separator, ...second] : [...first, ...second];

function usualText(target: SourceElement, citation: Citation, book: Book): Words {
  const { name } = target;
  const abbrev =
    /^biblio(entry|mixed)$/.test(name) && book.elementsIn(target).find((each) => each.name === "abbrev");
  if (abbrev) return ["[", abbrev, "]"];
  if (FORMAL_OBJECTS.test(name))
    return joined(label(citation), citation.words.comma(citation.language), quoted(citation));
  return (name === "step" && citation.number ? undefined : citation.title) ?? label(citation);
}

/** `select:` and `template:`, as the DocBook stylesheets define them. Pages are left out, as they are from HTML there. */
function inStyle(style: string, citation: Citation): Words {
  const { kind, number, title = [], language, words } = citation;
  if (style.startsWith("select:")) {
    const has = (keyword: string): boolean => style.split(/[\s:]+/).includes(keyword);
    let first: Words = [];
    if (has("label") && number) first = label(citation);
    else if (has("labelnumber") && number) first = [number];
    else if (has("labelname") && kind) first = [words.say(kind, language)];
    return joined(first, ": ", has("quotedtitle") ? quoted(citation) : has("title") ? title : []);
  }
  if (!style.startsWith("template:") && !style.includes("%")) return [];
  const fields: Readonly<Record<string, Words>> = {
    "%n": [number ?? ""],
    "%l": [number ?? ""],
    "%label": label(citation),
    "%t": title,
    "%c": title,
    "%%": ["%"],
  };
  return style
    .replace(/^template:/, "")
    .split(/(%label|%[a-z%])/)
    .flatMap((piece, index) => (index % 2 === 0 ? [piece] : (fields[piece] ?? [])))
    .filter(Boolean);
}
