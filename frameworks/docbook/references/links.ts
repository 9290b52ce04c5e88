/** What DocBook's attributes refer to. */
import {
  isRemote,
  type Mention,
  type SourceElement,
  splitFragment,
  type StartTag,
} from "tagwright/framework";
import { XLINK } from "../names.ts";

const ID_REFERENCES = new Set([
  "linkend",
  "linkends",
  "endterm",
  "arearefs",
  "otherterm",
  "startref",
  "zone",
]);

/** In an address within the publication: `#id`, or `#xpointer(id('id'))`. */
const OWN_ID = /(?<=^#)[^(]+$|(?<=^#xpointer\(id\(['"])[^'"]+(?=['"]\)\)$)/;

export const isDocBook = ({ namespace }: StartTag): boolean =>
  namespace === "" || namespace === "http://docbook.org/ns/docbook";

const OTHER_REFERENCES = new Set(["fileref", "entityref", "targetptr", "targetdoc"]);

export const refers = (tag: StartTag): boolean =>
  tag.attributes.length > 0 &&
  isDocBook(tag) &&
  (tag.attributes.some(({ name }) => ID_REFERENCES.has(name) || OTHER_REFERENCES.has(name)) ||
    !!addressOf({ tag }));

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
    const id = attribute === address?.name && OWN_ID.exec(value);
    if (id) return [{ kind: "id", attribute, start: id.index, text: id[0] }];
    const [path] = splitFragment(value);
    return attribute === "fileref" && path && !isRemote(path)
      ? [{ kind: "file", attribute, start: 0, text: path }]
      : [];
  });
}
