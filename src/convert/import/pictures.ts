/** Gives each image of an import a file beside the result. One on the web stays there. */
import { isWebImage } from "../../assembly/index.ts";
import { fileNameOf, isRemote, relativeUrl } from "../../base/index.ts";
import type { Image } from "../../features/paste/index.ts";
import { type LoadResource, ResourceError } from "../../xml/index.ts";
import type { Report } from "../errors.ts";
import type { Content, Picture } from "./content.ts";
import { freeName } from "./names.ts";

export interface NewFile {
  readonly url: string;
  readonly bytes: Uint8Array;
}

interface Placing {
  readonly sourceUrl: string;
  readonly url: string;
  readonly load: LoadResource;
  exists(url: string): boolean;
}

/** A document must not bring another kind of file along by calling it an image. */
const EXTENSION = /\.(png|jpe?g|gif|svg|webp|avif|bmp|tiff?|[ew]mf|eps)$/i;

async function read(src: string, { sourceUrl, load }: Placing): Promise<Picture | undefined> {
  const [, type, data] = /^data:image\/(\w+)[^,]*;base64,(.*)/i.exec(src) ?? [];
  try {
    if (data)
      return {
        name: `image.${type}`,
        bytes: Uint8Array.from(atob(data.replaceAll("%20", "")), (each) => each.charCodeAt(0)),
      };
    const href = src.replace(/[?#].*/, "");
    return EXTENSION.test(href)
      ? { name: fileNameOf(href), bytes: (await load({ href, base: sourceUrl })).bytes }
      : undefined;
  } catch (error) {
    if (error instanceof ResourceError || error instanceof DOMException) return undefined;
    throw error;
  }
}

/** Changes each image's `src` to the address of its new file, as the source would write that. */
export async function placePictures(
  { pictures = new Map() }: Content,
  placing: Placing,
  report: Report,
): Promise<{ files: NewFile[]; missing: Set<Image> }> {
  const [files, missing] = [new Map<string, NewFile>(), new Set<Image>()];
  const urls = new Map<string, string | undefined>();

  async function place(src: string, held: Picture | undefined): Promise<string | undefined> {
    const picture = held ?? (await read(src, placing));
    if (!picture)
      return void report.add(
        "images that cannot be read, each of which is now a draft comment",
        src.slice(0, 80),
      );
    const [, stem = "", extension = ""] = /([^/]*?)(\.\w+)?$/.exec(picture.name)!;
    const urlOf = (name: string): string =>
      new URL(`images/${name}${extension.toLowerCase()}`, placing.url).href;
    const url = urlOf(freeName(stem, (name) => files.has(urlOf(name)) || placing.exists(urlOf(name))));
    if (!isWebImage(url))
      report.add("a form of these images that browsers can show. Save them as PNG or SVG", fileNameOf(url));
    files.set(url, { url, bytes: picture.bytes });
    return url;
  }

  for (const [image, held] of pictures) {
    if (!held && isRemote(image.src) && !image.src.startsWith("data:")) continue;
    if (!urls.has(image.src)) urls.set(image.src, await place(image.src, held));
    const url = urls.get(image.src);
    if (url) image.src = relativeUrl(url, placing.sourceUrl);
    else missing.add(image);
  }
  return { files: [...files.values()], missing };
}
