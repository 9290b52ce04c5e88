/** Reads the images that a publication shows, each once. */
import { lookup } from "mrmime";
import { fileNameOf, isRemote, resolveUrl } from "../references/index.ts";
import type { ContentPart } from "../style/index.ts";
import { type LoadResource, ResourceError } from "../xml/index.ts";
import type { Part } from "./part.ts";

export interface Image {
  readonly bytes: Uint8Array;
  readonly type: string;
  /** Unique in the publication. */
  readonly fileName: string;
}

/** Undefined for one on the web, which is never fetched. */
export function imageUrlOf(
  part: Part,
  { href, base }: Extract<ContentPart, { kind: "image" }>,
): string | undefined {
  const from = base ?? part.composed.source?.base;
  return isRemote(href) || !from ? undefined : resolveUrl(href, from);
}

/** By URL. One that is missing has been reported as a broken reference, and is left out. */
export async function readImages(urls: Iterable<string>, load: LoadResource): Promise<Map<string, Image>> {
  const images = new Map<string, Image>();
  for (const url of new Set(urls)) {
    const name = fileNameOf(url).toLowerCase();
    const type = lookup(name);
    try {
      if (!type?.startsWith("image/")) continue;
      const { bytes } = await load({ href: url, base: url });
      images.set(url, { bytes, type, fileName: `${images.size + 1}-${name.replace(/[^a-z\d.]+/g, "-")}` });
    } catch (error) {
      if (!(error instanceof ResourceError)) throw error;
    }
  }
  return images;
}

export function dataUrlOf({ bytes, type }: Image): string {
  let binary = "";
  for (let start = 0; start < bytes.length; start += 0x2000)
    binary += String.fromCharCode(...bytes.subarray(start, start + 0x2000));
  return `data:${type};base64,${btoa(binary)}`;
}
