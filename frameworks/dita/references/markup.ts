/** How DITA writes references. */
import {
  canonicalUrl,
  type Destination,
  type MapMarkup,
  type Markup,
  type NewElement,
  relativeUrl,
  type SourceElement,
} from "../../../src/references/index.ts";
import { is, isMap } from "./classes.ts";
import { fragmentFor } from "./mentions.ts";

const IMAGE = /\.(png|jpe?g|gif|svg|webp|avif|bmp|tiff?)$/i;

function addressOf(element: SourceElement, from: string, needsFragment = !!element.parent): string {
  const path = element.file.url === canonicalUrl(from) ? "" : relativeUrl(element.file.url, from);
  return element.id && (needsFragment || !path) ? `${path}#${fragmentFor(element)}` : path;
}

function pointingAt(
  { key, url = "", isExternal, element }: Destination,
  from: string,
): NewElement["attributes"] {
  if (key) return { keyref: key };
  if (element) return { href: addressOf(element, from), format: isMap(element.file) ? "ditamap" : undefined };
  if (!isExternal) return { href: relativeUrl(url, from), format: /\.(\w+)$/.exec(url)?.[1]?.toLowerCase() };
  return { href: url, format: /\.pdf$/i.test(url) ? "pdf" : "html", scope: "external" };
}

const each = (names: string, attributes: NewElement["attributes"], children?: NewElement[]): NewElement[] =>
  names.split(" ").map((name) => ({ name, attributes, children }));

const holding = (name: string, ...children: (NewElement | string)[]): NewElement => ({ name, children });

const COLUMNS = ["concept", "task", "reference"];

const map: MapMarkup = {
  isMap: (root) => is(root, "map/map"),
  isEntry: (element) => is(element, "map/topicref") || is(element, "map/relcell"),
  entry(to, from) {
    const isSubmap = to.element !== undefined && isMap(to.element.file);
    return each(`chapter ${isSubmap ? "mapref " : ""}topicref appendix`, pointingAt(to, from));
  },
  heading: (title) =>
    each("topichead chapter topicref", {}, [holding("topicmeta", holding("navtitle", title))]),
  keyDefinition: (keys, text, to, from) => ({
    name: "keydef",
    attributes: { keys, ...(to && pointingAt(to, from)) },
    children: text ? [holding("topicmeta", holding("keywords", holding("keyword", text)))] : [],
  }),
  relationshipTable: holding(
    "reltable",
    holding("relheader", ...COLUMNS.map((type) => ({ name: "relcolspec", attributes: { type } }))),
    holding("relrow", ...COLUMNS.map(() => holding("relcell"))),
  ),
  properties: [
    { name: "href", label: "Target" },
    { name: "keyref", label: "Key reference" },
    { name: "navtitle", label: "Navigation title" },
    { name: "locktitle", label: "Prefer the navigation title", choices: ["yes", "no"] },
    { name: "keys", label: "Keys" },
    { name: "keyscope", label: "Key scope" },
    { name: "format", label: "Format" },
    { name: "scope", label: "Scope", choices: ["local", "peer", "external"] },
    { name: "processing-role", label: "Processing role", choices: ["normal", "resource-only"] },
    { name: "toc", label: "In the contents", choices: ["yes", "no"] },
    { name: "linking", label: "Linking", choices: ["normal", "sourceonly", "targetonly", "none"] },
    {
      name: "collection-type",
      label: "Collection type",
      choices: ["unordered", "sequence", "choice", "family"],
    },
  ],
};

export const markup: Markup = {
  link: (to, from, { hasText }) => each(hasText ? "xref" : "xref link topicref", pointingAt(to, from)),
  key({ key: keyref, url }) {
    const names = url === undefined ? "keyword ph" : IMAGE.test(url) ? "image" : "xref link keyword topicref";
    return each(names, { keyref });
  },
  reuse({ element, last, key }, from) {
    if (!element.id && !key) return "Give the element an id first: a content reference needs one.";
    const start = key ? { conkeyref: key } : { conref: addressOf(element, from, true) };
    return { name: element.tag.name, attributes: { ...start, conrefend: last && addressOf(last, from) } };
  },
  // "#./id" means the topic that it stands in, wherever that is.
  addresses: ({ attributes }) =>
    attributes.filter(
      ({ name, value }) => /^(href|conref|conrefend)$/.test(name) && !/^(#\.\/|-dita-|$)/.test(value),
    ),
  keyAttributes: ["keyref"],
  map,
};
