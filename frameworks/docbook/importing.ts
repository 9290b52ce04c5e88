/** An import is a book in one file. What stands before its first chapter is its preface. */
import type { ImportedDivision, ImportVocabulary } from "tagwright/framework";
import { element } from "../common/markup.ts";
import { XLINK } from "./names.ts";

function bookOf(content: string, language?: string): string {
  const attributes = {
    xmlns: "http://docbook.org/ns/docbook",
    "xmlns:xlink": XLINK,
    version: "5.1",
    "xml:lang": language,
  };
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("book", content, attributes)}\n`;
}

/** One that would be empty, however its tracked changes are decided, gets a paragraph. */
function divisionOf(name: string, { id, title, content, attributes, children }: ImportedDivision): string {
  const sections = children.map((child) => divisionOf("section", child)).join("");
  const lasting = content.replace(/<\?oxy_insert_start[^]*?<\?oxy_insert_end\?>|<\?[^]*?\?>/g, "");
  const rest = sections || (lasting ? "" : element("para"));
  return element(name, element("title", title) + content + rest, { "xml:id": id, ...attributes });
}

export const importing: ImportVocabulary = {
  blank: bookOf("<title/>"),
  extension: ".xml",
  urlOf: (_id, mainUrl) => mainUrl,
  link: ({ division, id }, _from, content) => element("link", content, { linkend: id ?? division }),
  codeLanguage: (language) => ["language", language],
  files({ url, language, title, root, needsRoot }) {
    const opening = needsRoot
      ? divisionOf(root.children.length > 0 ? "preface" : "chapter", { ...root, children: [] })
      : "";
    const chapters = root.children.map((each) => divisionOf("chapter", each)).join("");
    return [{ url, xml: bookOf(element("title", title) + opening + chapters, language) }];
  },
};
