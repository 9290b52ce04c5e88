/** How DocBook writes references. */
import { includeMarkup, type Markup, relativeUrl, type SourceElement } from "tagwright/framework";
import { XLINK } from "../names.ts";

const DIVISION =
  /^(book|part|reference|chapter|appendix|article|preface|dedication|acknowledgements|colophon|glossary|bibliography|index|topic|refentry|section|sect[1-5]|simplesect)$/;
const TITLE_HOLDER = /info$|^refmeta$|^refnamediv$/;
/** A title comes before the content, so the search of a long section ends early. */
const NODES_BEFORE_A_TITLE = 60;

function titleOf({ name, children }: SourceElement): SourceElement | undefined {
  if (TITLE_HOLDER.test(name)) return undefined;
  return children
    .slice(0, NODES_BEFORE_A_TITLE)
    .flatMap((child) =>
      typeof child === "string" ? [] : TITLE_HOLDER.test(child.name) ? child.elements : child,
    )
    .find(
      (child) =>
        child.name === "title" || (name === "refentry" && /^(refentrytitle|refname)$/.test(child.name)),
    );
}

export const markup: Markup = {
  link({ url, isExternal, element, id = element?.id }, from, { namespace, hasText }) {
    if (id) return [{ name: hasText ? "link" : "xref", attributes: { linkend: id } }];
    if (!url) return [];
    const address = isExternal ? url : relativeUrl(url, from);
    return namespace
      ? [{ name: "link", attributes: { "xmlns:xlink": XLINK, "xlink:href": address } }]
      : [{ name: "ulink", attributes: { url: address } }];
  },
  reuse: includeMarkup,
  titles: {
    of: titleOf,
    idAttribute: ({ tag }) => (tag.namespace ? "xml:id" : "id"),
    isDivision: ({ name }) => DIVISION.test(name),
  },
  addresses: ({ attributes }) => attributes.filter(({ name, value }) => name === "fileref" && value),
};
