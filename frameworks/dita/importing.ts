/** An import is a map with a topic for each heading, or else one file in which the topics nest. */
import { type ImportedDivision, type ImportVocabulary, relativeUrl } from "tagwright/framework";
import { element } from "../common/markup.ts";

const isMap = (url: string): boolean => /\.ditamap$/i.test(url);

const documentOf = (type: "Topic" | "Map", xml: string): string =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE ${type.toLowerCase()} PUBLIC "-//OASIS//DTD DITA ${type}//EN" "${type.toLowerCase()}.dtd">\n${xml}\n`;

function topicOf(
  { id, title, content, attributes }: ImportedDivision,
  nested: string,
  language?: string,
): string {
  const parts = element("title", title) + (content && element("body", content)) + nested;
  return element("topic", parts, { id, "xml:lang": language, ...attributes });
}

const nestedIn = ({ children }: ImportedDivision): string =>
  children.map((child) => topicOf(child, nestedIn(child))).join("");

const withAllBelow = (division: ImportedDivision): ImportedDivision[] => [
  division,
  ...division.children.flatMap(withAllBelow),
];

export const importing: ImportVocabulary = {
  blank: documentOf("Topic", '<topic id="blank"><title/></topic>'),
  extension: ".ditamap",
  urlOf: (id, mainUrl) => (isMap(mainUrl) ? new URL(`topics/${id}.dita`, mainUrl).href : mainUrl),
  link({ url, division, id }, from, content) {
    const path = url === from.url ? "" : relativeUrl(url, from.url);
    return element("xref", content, {
      href: path && !id ? path : `${path}#${division}${id ? `/${id}` : ""}`,
    });
  },
  codeLanguage: (language) => ["outputclass", `language-${language}`],
  files({ url, language, title, root, needsRoot }) {
    if (!isMap(url)) return [{ url, xml: documentOf("Topic", topicOf(root, nestedIn(root), language)) }];
    const tops = needsRoot ? [{ ...root, children: [] }, ...root.children] : root.children;
    const entry = (topic: ImportedDivision): string =>
      element("topicref", topic.children.map(entry).join(""), {
        href: relativeUrl(topic.url, url),
        ...topic.attributes,
      });
    const map = element("map", element("title", title) + tops.map(entry).join(""), { "xml:lang": language });
    const topics = tops
      .flatMap(withAllBelow)
      .map((topic) => ({ url: topic.url, xml: documentOf("Topic", topicOf(topic, "", language)) }));
    return [{ url, xml: documentOf("Map", map) }, ...topics];
  },
};
