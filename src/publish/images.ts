/** The images that a publication shows. */
import { isWebImage } from "../assembly/index.ts";
import { isRemote, resolveUrl } from "../base/index.ts";
import type { ContentPart } from "../style/index.ts";
import type { Attachment } from "./attachments.ts";
import type { Part } from "./part.ts";

/** Undefined for one on the web, which is never fetched. */
export function imageUrlOf(
  part: Part,
  { href, base }: Extract<ContentPart, { kind: "image" }>,
): string | undefined {
  const from = base ?? part.composed.source?.base;
  return isRemote(href) || !from ? undefined : resolveUrl(href, from);
}

/** The URLs of the files that a part shows, itself or through its stylesheet. */
export function imagesOf(part: Part): string[] {
  const { image } = part.composed;
  const keyed = image && !image.isExternal ? [image.url] : [];
  if (!part.cascade.generatesContent(part.style)) return keyed;
  const { outerBefore, before, content, after, outerAfter } = part.cascade.generated(part, part.style);
  const parts = [
    ...(image ? [] : content),
    ...[...outerBefore, before, after, ...outerAfter].flatMap((box) => box?.parts ?? []),
  ];
  return [...keyed, ...parts.flatMap((each) => (each.kind === "image" && imageUrlOf(part, each)) || [])];
}

export const isShowable = ({ name }: Attachment): boolean => isWebImage(name);
