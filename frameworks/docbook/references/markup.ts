/** How DocBook writes references. */
import { includeMarkup, type Markup, relativeUrl } from "../../../src/references/index.ts";
import { XLINK } from "./links.ts";

export const markup: Markup = {
  link({ url, isExternal, element }, from, { namespace, hasText }) {
    if (element?.id) return [{ name: hasText ? "link" : "xref", attributes: { linkend: element.id } }];
    if (!url) return [];
    const address = isExternal ? url : relativeUrl(url, from);
    return namespace
      ? [{ name: "link", attributes: { "xmlns:xlink": XLINK, "xlink:href": address } }]
      : [{ name: "ulink", attributes: { url: address } }];
  },
  reuse: includeMarkup,
  addresses: ({ attributes }) => attributes.filter(({ name, value }) => name === "fileref" && value),
};
