import type { PublishingVocabulary } from "tagwright/framework";

export const publishing: PublishingVocabulary = {
  stylesheet: "xhtml/css/print.css",
  stylesheetsIn: (root) =>
    (root.elements.find(({ name }) => name === "head")?.elements ?? []).flatMap((element) => {
      const [href, rel, media = ""] = ["href", "rel", "media"].map((name) => element.attribute(name));
      if (element.name === "link" && href && rel?.toLowerCase() === "stylesheet")
        return `@import ${JSON.stringify(href)} ${media};`;
      const css =
        element.name === "style"
          ? element.children.filter((child) => typeof child === "string").join("")
          : "";
      return !css ? [] : media ? `@media ${media} {${css}}` : css;
    }),
  indexEntries: () => [],
};
