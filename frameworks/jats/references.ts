/** What an article refers to: its own parts by `rid`, and pictures, files and the web by `xlink:href`. */
import {
  type Files,
  idDefinition,
  isRemote,
  type Markup,
  type Mention,
  omissionAt,
  PLAIN_VOCABULARY,
  type Referent,
  relativeUrl,
  resolveUrl,
  type SourceElement,
  type StartTag,
  type Vocabulary,
} from "tagwright/framework";
import { arranged } from "./arrange.ts";
import { withTexSet } from "./formulas.ts";
import { XLINK } from "./media.ts";

const PICTURE = /^(inline-)?graphic$/;
const FILE = /^((inline-)?(graphic|media|supplementary-material))$/;
const WEB_LINK = /^(ext-link|uri|related-article|related-object)$/;
/** Publishers often leave the extension off, for the format to be chosen later. */
const PICTURE_EXTENSIONS = [".png", ".jpg", ".jpeg", ".gif", ".svg"];
/** The stylesheet passes over these, where there is another picture to show. */
const FOR_PRINT = /\.(tiff?|eps|pdf)$/;

/** What a link calls a target that has neither a label nor a title. */
// prettier-ignore
const KINDS: Readonly<Record<string, string>> = {
  fig: "Figure", "table-wrap": "Table", "disp-formula": "Equation", sec: "Section", app: "Appendix", fn: "Note",
};

/** The `ref-type` of a link to each element. */
// prettier-ignore
const LINK_TYPES: Readonly<Record<string, string>> = {
  ref: "bibr", "table-wrap": "table", "chem-struct-wrap": "chem", "award-group": "award",
  ...Object.fromEntries(
    "aff app bio boxed-text corresp disp-formula fig fn list sec statement supplementary-material".split(" ").map((name) => [name, name]),
  ),
};

const childNamed = (element: SourceElement | undefined, name: string): SourceElement | undefined =>
  element?.elements.find((child) => child.name === name);

const addressIn = ({ attributes }: StartTag): StartTag["attributes"][number] | undefined =>
  attributes.find(({ namespace, localName }) => namespace === XLINK && localName === "href");

const isFile = (href: string): boolean => href !== "" && !URL.canParse(href) && !isRemote(href);

const isForPrint = ({ tag }: SourceElement): boolean => FOR_PRINT.test(addressIn(tag)?.value ?? "");

function titleOf(element: SourceElement): SourceElement | undefined {
  if (element.name === "ref") return element.elements.find(({ name }) => name.endsWith("-citation"));
  if (element.name === "caption") return undefined;
  return childNamed(element, "title") ?? childNamed(childNamed(element, "caption"), "title");
}

/** A reference with no label is cited by its place in the list, as the stylesheet numbers it. */
function labelFor(target: SourceElement): Referent["label"] {
  const label = childNamed(target, "label");
  if (label?.children.length) return [label];
  const language = target.closest((each) => !!each.attribute("xml:lang"))?.attribute("xml:lang");
  const kind = KINDS[target.name];
  if (target.name !== "ref")
    return [titleOf(target) ?? (kind ? target.file.words.say(kind, language) : target.id!)];
  return [String(target.parent!.elements.filter(({ name }) => name === "ref").indexOf(target) + 1)];
}

function idsNamedBy(element: SourceElement): Mention[] {
  const ids = [...(element.attribute("rid") ?? "").matchAll(/\S+/g)];
  return ids.map(({ 0: text, index: start }) => ({
    kind: "id",
    attribute: "rid",
    start,
    text,
    referents: async () => element.file.elementsWithId(text),
  }));
}

function followId(element: SourceElement): Referent {
  const ids = idsNamedBy(element).map(({ text }) => text);
  const targets = ids.flatMap((id) => element.file.elementsWithId(id)[0] ?? []);
  const faults = ids
    .filter((id) => element.file.elementsWithId(id).length === 0)
    .map((id) => ({
      element,
      code: "missing-id" as const,
      message: `There is no id "${id}" in this article.`,
    }));
  // A contributor's link to a grant or a note with no label is a fact for machines, and has nothing to show.
  const isBareCredit = element.parent?.name === "contrib" && element.children.length === 0;
  const shown = isBareCredit ? targets.filter((target) => childNamed(target, "label")) : targets;
  if (!shown[0]) return { faults };
  const label = shown.flatMap((target, index) => [...(index > 0 ? [", "] : []), ...labelFor(target)!]);
  return { link: { url: element.file.url, element: shown[0] }, label, faults };
}

async function followFile(element: SourceElement, href: string, files: Files): Promise<Referent> {
  const kind = PICTURE.test(element.name) ? "image" : "link";
  if (/^(https?|ftp):|^\/\//i.test(href)) return { [kind]: { url: href, isExternal: true } };
  if (!isFile(href))
    return {
      faults: [omissionAt(element, `"${href}" is neither a file nor a web address, so it is not published.`)],
    };
  const failure = await files.probe(href, element.base);
  if (!failure) return { [kind]: { url: resolveUrl(href, element.base)! } };
  for (const extension of kind === "image" ? PICTURE_EXTENSIONS : [])
    if (!(await files.probe(href + extension, element.base)))
      return { image: { url: resolveUrl(href + extension, element.base)! } };
  return failure.faultAt(element, href);
}

/** An accession number or the like names a record, and no place to go. */
function webAddressOf(element: SourceElement): string | undefined {
  const written = (
    addressIn(element.tag)?.value ?? element.children.filter((child) => typeof child === "string").join("")
  ).trim();
  if (element.name === "email" && written.includes("@")) return `mailto:${written.replace(/^mailto:/i, "")}`;
  const doi = /^(?:info:doi\/|doi:)?(10\.\d{4,}\/\S+)$/i.exec(written)?.[1];
  if (doi) return `https://doi.org/${encodeURI(doi).replace(/[#?]/g, encodeURIComponent)}`;
  if (/^www\.\S+$/i.test(written)) return `http://${written}`;
  return /^(https?|ftp|mailto):/i.test(written) ? written : undefined;
}

async function follow(element: SourceElement, files: Files): Promise<Referent> {
  if (element.name === "xref") return followId(element);
  if (FILE.test(element.name)) {
    const referent = await followFile(element, addressIn(element.tag)!.value.trim(), files);
    const forms = element.parent?.name === "alternatives" ? element.parent.elements : undefined;
    // The stylesheet shows a formula or a table in a picture's place.
    if (forms?.some(({ tag }) => tag.localName === "math" || tag.name === "table")) return {};
    if (isForPrint(element) && forms?.some((each) => PICTURE.test(each.name) && !isForPrint(each))) return {};
    // An element of an open document comes without its siblings, so whether it is needed is left to the whole check.
    return forms?.length === 0 ? { ...referent, faults: [] } : referent;
  }
  const url = webAddressOf(element);
  if (url) return { link: { url, isExternal: true }, label: [url] };
  const record = element.name === "ext-link" && addressIn(element.tag)?.value;
  return record ? { label: [record] } : {};
}

const markup: Markup = {
  ...PLAIN_VOCABULARY.markup,
  link({ url, isExternal, element, id = element?.id }, from) {
    if (id) return [{ name: "xref", attributes: { "ref-type": LINK_TYPES[element?.name ?? ""], rid: id } }];
    if (!url) return [];
    return isExternal
      ? [{ name: "ext-link", attributes: { "ext-link-type": "uri", "xlink:href": url } }]
      : [{ name: "inline-supplementary-material", attributes: { "xlink:href": relativeUrl(url, from) } }];
  },
  addresses(tag) {
    const address = FILE.test(tag.name) && addressIn(tag);
    return address && isFile(address.value) ? [address] : [];
  },
  titles: {
    of: titleOf,
    idAttribute: () => "id",
    isDivision: ({ name }) => /^(sec|app|ack|ref-list)$/.test(name),
  },
};

export const vocabulary: Vocabulary = {
  ...PLAIN_VOCABULARY,
  refers: (tag) =>
    /^(xref|email)$/.test(tag.name) ||
    WEB_LINK.test(tag.name) ||
    (FILE.test(tag.name) && !!addressIn(tag)?.value),
  defines: ({ name }) => name === "ref" || name === "label",
  outermostElements: ["article"],
  markup,
  isPublication: ({ root }) => root.name === "article",
  isAside: ({ name }) => /^(fn|index-term|xref)$/.test(name),
  async open(root, files, ...rest) {
    const plain = await PLAIN_VOCABULARY.open(root, files, ...rest);
    return {
      ...plain,
      follow: (element) => follow(element, files),
      async assemble(publication, { url = root.url, isSkeleton }) {
        const { content, problems } = await publication.expand(url);
        const top = content.find((node) => typeof node !== "string");
        return { root: top && arranged(isSkeleton ? top : await withTexSet(top)), problems };
      },
      ids: (file, from) =>
        plain.ids(file, from).map((each) => ({
          ...each,
          follow: async () => ({
            link: { url: file.url, element: each.element },
            label: [titleOf(each.element) ?? childNamed(each.element, "label") ?? []].flat(),
          }),
        })),
      mentions: (element) => [
        ...idDefinition(element),
        ...idsNamedBy(element),
        ...markup
          .addresses(element.tag)
          .map(({ name, value }): Mention => ({ kind: "file", attribute: name, start: 0, text: value })),
      ],
    };
  },
};
