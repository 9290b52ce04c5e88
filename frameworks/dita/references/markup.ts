/** How DITA writes references. */
import {
  canonicalUrl,
  type Destination,
  isNmtoken,
  type MapMarkup,
  type Markup,
  type NewElement,
  relativeUrl,
  type SourceElement,
} from "tagwright/framework";
import { attributesOnRename, entryNamesIn } from "../divisions.ts";
import { is, isMap, titleIn, topicOf } from "./classes.ts";

const IMAGE = /\.(png|jpe?g|gif|svg|webp|avif|bmp|tiff?)$/i;

function addressOf(
  element: SourceElement,
  from: string,
  needsFragment = !!element.parent,
  id = element.id,
): string {
  const path = element.file.url === canonicalUrl(from) ? "" : relativeUrl(element.file.url, from);
  const topic = topicOf(element);
  const fragment = topic && topic !== element ? `${topic.id ?? "."}/${id}` : id;
  return id && (needsFragment || !path) ? `${path}#${fragment}` : path;
}

function pointingAt(
  { key, url = "", isExternal, element, id }: Destination,
  from: string,
): NewElement["attributes"] {
  if (key) return { keyref: key };
  if (element)
    return {
      href: addressOf(element, from, undefined, id),
      format: isMap(element.file) ? "ditamap" : element.file.converted && "markdown",
    };
  if (!isExternal) return { href: relativeUrl(url, from), format: /\.(\w+)$/.exec(url)?.[1]?.toLowerCase() };
  return { href: url, format: /\.pdf$/i.test(url) ? "pdf" : "html", scope: "external" };
}

const each = (names: string, attributes: NewElement["attributes"], children?: NewElement[]): NewElement[] =>
  names.split(" ").map((name) => ({ name, attributes, children }));

const holding = (name: string, ...children: (NewElement | string)[]): NewElement => ({ name, children });

const isOfVersion1 = ({ file }: SourceElement): boolean =>
  file.root.attribute("specializations") === undefined;

/** What a standard DOCTYPE is of, such as "2" or "Learning". Empty for the usual types of 1.3, and undefined for a team's own. */
const familyOf = (text: string): string | undefined =>
  /"-\/\/OASIS\/\/DTD (LIGHTWEIGHT )?DITA (?:1\.. )?(2|Learning|Machinery)?/.exec(text)?.slice(1).join("");

/** A lesson is made of the usual topics too. */
const suits = (topic: string | undefined, map = ""): boolean =>
  topic === undefined || topic === map || (topic === "" && map === "Learning");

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
  keyDefinition(keys, text, to, from) {
    const attributes = { keys, ...(to && pointingAt(to, from)) };
    const texts = text ? [holding("keytext", text), holding("keywords", holding("keyword", text))] : [];
    if (texts.length === 0) return [{ name: "keydef", attributes }];
    return texts.map((each) => ({ name: "keydef", attributes, children: [holding("topicmeta", each)] }));
  },
  keys: {
    attribute: "keys",
    scopeAttribute: "keyscope",
    holder: "frontmatter",
    faultOf: (name) =>
      isNmtoken(name)
        ? undefined
        : `“${name}” cannot be a key. A key is made of letters, digits, "-", "_" and ".".`,
  },
  levels: { namesIn: entryNamesIn, attributesOnRename },
  isTopicTemplate: (extension, text, mapText) =>
    (extension === ".dita" || (extension === ".xml" && /<!DOCTYPE[^>]*\bDITA\b(?![^>]*map)/i.test(text))) &&
    suits(familyOf(text), familyOf(mapText)),
  relationshipTable: holding(
    "reltable",
    holding("relheader", ...COLUMNS.map((type) => ({ name: "relcolspec", attributes: { type } }))),
    holding("relrow", ...COLUMNS.map(() => holding("relcell"))),
  ),
  properties: [
    { name: "href", label: "Target" },
    { name: "keyref", label: "Key reference" },
    { name: "navtitle", label: "Navigation title", isFor: isOfVersion1 },
    { name: "locktitle", label: "Prefer the navigation title", choices: ["yes", "no"], isFor: isOfVersion1 },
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
  titles: {
    of: (element) => titleIn(element, "topic/title"),
    idAttribute: () => "id",
  },
  keyAttributes: ["keyref"],
  map,
};
