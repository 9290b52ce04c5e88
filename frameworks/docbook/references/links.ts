/** What DocBook's attributes refer to, and what a link to an element reads as. */
import {
  isRemote,
  type Mention,
  type SourceElement,
  type SourceNode,
  splitFragment,
} from "../../../src/references/index.ts";
import type { StartTag } from "../../../src/xml/index.ts";

export const XLINK = "http://www.w3.org/1999/xlink";
const ID_REFERENCES = new Set([
  "linkend",
  "linkends",
  "endterm",
  "arearefs",
  "otherterm",
  "startref",
  "zone",
]);

const isDocBook = ({ namespace }: StartTag): boolean =>
  namespace === "" || namespace === "http://docbook.org/ns/docbook";

export const refers = (tag: StartTag): boolean =>
  isDocBook(tag) &&
  (!!addressOf({ tag }) || tag.attributes.some(({ name }) => name === "fileref" || ID_REFERENCES.has(name)));

/** The attribute that holds a link's address. */
export function addressOf({ tag }: Pick<SourceElement, "tag">): { name: string; value: string } | undefined {
  return tag.attributes.find(({ name, localName, namespace }) =>
    namespace === XLINK ? localName === "href" : name === "url" && tag.localName === "ulink",
  );
}

/** The ids and the paths of media that an element names. */
export function namesIn(element: SourceElement): Mention[] {
  if (!isDocBook(element.tag)) return [];
  const address = addressOf(element);
  return element.tag.attributes.flatMap(({ name: attribute, value }): Mention[] => {
    if (ID_REFERENCES.has(attribute)) {
      return [...value.matchAll(/\S+/g)].map(({ 0: text, index: start }) => ({
        kind: "id",
        attribute,
        start,
        text,
      }));
    }
    if (attribute === address?.name && /^#[^(]+$/.test(value)) {
      return [{ kind: "id", attribute, start: 1, text: value.slice(1) }];
    }
    const [path] = splitFragment(value);
    return attribute === "fileref" && path && !isRemote(path)
      ? [{ kind: "file", attribute, start: 0, text: path }]
      : [];
  });
}

const TITLES = ["title", "refentrytitle", "refname", "glossterm", "term", "abbrev"];
const NODES_BEFORE_A_TITLE = 60;
const TITLE_HOLDERS = /info$|^refmeta$|^refnamediv$/;

export function labelOf(element: SourceElement): readonly SourceNode[] | undefined {
  const label = element.attribute("xreflabel");
  if (label) return [label];
  if (TITLES.includes(element.name) || element.name === "bridgehead") return [element];
  const title = titleIn(element);
  return title && [title];
}

/** A title comes before the content, so the search of a long section ends early. */
function titleIn({ children }: SourceElement): SourceElement | undefined {
  for (const child of children.slice(0, NODES_BEFORE_A_TITLE)) {
    if (typeof child === "string") continue;
    const candidates = TITLE_HOLDERS.test(child.name) ? child.elements : [child];
    const title = candidates.find(({ name }) => TITLES.includes(name));
    if (title) return title;
  }
  return undefined;
}
