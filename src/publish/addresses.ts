/** The addresses of what lies outside the text: images, linked files, and other sites. */
import { fileNameOf, splitFragment } from "../base/index.ts";
import type { Attachments, PlaceAttachment } from "./attachments.ts";
import { isShowable } from "./images.ts";
import type { Part } from "./part.ts";

export interface Addresses {
  /** For a link with no target in the text. Undefined, and noted as an omission, if a reader could not follow it. */
  addressOf(link: Part): string | undefined;
  /** Undefined for an image that cannot be shown, which has been noted. */
  imageSource(url: string): string | undefined;
}

/** On paper nothing lies beside the output, so only a whole address leads anywhere. */
export function addresses(attachments: Attachments, place: PlaceAttachment, isOnPaper = false): Addresses {
  function outside(part: Part, href: string): string | void {
    const isWhole = URL.canParse(href);
    if (isWhole && /^(javascript|vbscript|data|blob):$/.test(new URL(href).protocol))
      return part.omit("A link that could run script is not published.");
    if (isWhole || !isOnPaper) return href;
    part.omit(`A PDF cannot link to the relative address "${href}". Give the whole address.`);
  }

  function local(part: Part, url: string): string | void {
    const file = attachments.at(url);
    if (file && isOnPaper)
      return part.omit(`A PDF cannot carry the linked file "${file.name}". Link to its address on the web.`);
    const [, fragment] = splitFragment(part.attribute("href") ?? "");
    return file && place(file) + (fragment ? `#${fragment}` : "");
  }

  return {
    addressOf(part) {
      const { link } = part.composed;
      if (link?.element) part.omit(`The link's target, ${fileNameOf(link.url)}, is not in the publication.`);
      else if (link) return (link.isExternal ? outside : local)(part, link.url) ?? undefined;
      return undefined;
    },
    imageSource(url) {
      const image = attachments.at(url);
      return image && isShowable(image) ? place(image) : undefined;
    },
  };
}
