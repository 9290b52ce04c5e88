/** The files that go along with a publication: its images, what it links to, and what its stylesheets name. */
import { lookup } from "mrmime";
import { isWebImage } from "../assembly/index.ts";
import { fileNameOf, isRemote, percentDecoded, resolveUrl, splitFragment } from "../base/index.ts";
import { decodeXml, LIMITS, type LoadResource, ResourceError, XmlError } from "../xml/index.ts";
import { withoutScript } from "./foreign.ts";
import type { Part } from "./part.ts";

export interface Attachment {
  readonly name: string;
  readonly type: string;
  readonly bytes: Uint8Array;
  /** A sentence for each thing that it names, and goes without. */
  readonly lacks?: readonly string[];
}

/** Gives the address at which the output has a file. */
export type PlaceAttachment = (attachment: Attachment) => string;

const SVG = "image/svg+xml";
const NAMES_LOCAL_FILE = /(\ssrc|<link\s[^<>]*?href)\s*=\s*["'](?![a-z][\w+.-]*:|\/\/)[^"']/i;
const LFS_POINTER = "version https://git-lfs";

export class Attachments {
  private readonly byUrl = new Map<string, Attachment | string>();

  constructor(private readonly load: LoadResource) {}

  /** One that has been read. */
  at(url: string): Attachment | undefined {
    const found = this.byUrl.get(url);
    return typeof found === "string" ? undefined : found;
  }

  /** Whether it has been asked for. */
  has(url: string): boolean {
    return this.byUrl.has(url);
  }

  /** Reads a file once. Gives a sentence if it cannot be published. */
  async read(href: string, base = href): Promise<Attachment | string> {
    const url = resolveUrl(href, base) ?? href;
    if (!this.byUrl.has(url)) {
      const name = fileNameOf(url.replace(/\?.*/, ""));
      // Stands until it is read, and so is what a drawing finds that shows itself.
      this.byUrl.set(url, `${name} is placed within itself.`);
      this.byUrl.set(url, await this.readAfresh(name, href, base));
    }
    return this.byUrl.get(url)!;
  }

  /** A drawing without script, and with its pictures inside it, since one that is shown as an image can fetch nothing. */
  async selfContained(svg: string, base: string): Promise<{ svg: string; lacks: string[] }> {
    const sources = new Map<string, string>();
    const plain = withoutScript(
      svg,
      (href) => (/^\s*(data:|#|$)/i.test(href) || sources.set(href, ""), href),
    );
    const lacks: string[] = [];
    let size = svg.length;
    for (const href of sources.keys()) {
      const image =
        isRemote(href) || !isWebImage(href)
          ? `"${href}" is no picture of the project that a browser can show.`
          : await this.read(href, base);
      if (typeof image === "string") lacks.push(`A picture in a drawing is left out. ${image}`);
      else if ((size += image.bytes.length * svg.split(href).length) > LIMITS.fileBytes)
        lacks.push(
          `"${href}" is left out: its drawing would pass the limit of ${LIMITS.fileBytes / 2 ** 20} MB.`,
        );
      else {
        sources.set(href, dataUrlOf(image));
        lacks.push(...(image.lacks ?? []));
      }
    }
    return { svg: sources.size > 0 ? withoutScript(svg, (href) => sources.get(href) ?? href) : plain, lacks };
  }

  private async readAfresh(name: string, href: string, base: string): Promise<Attachment | string> {
    const type = lookup(name.toLowerCase()) ?? "application/octet-stream";
    try {
      const { url, bytes } = await this.load({ href, base });
      if (String.fromCharCode(...bytes.subarray(0, LFS_POINTER.length)) === LFS_POINTER)
        return `${name} is only a pointer of Git LFS. Run \`git lfs pull\` to get the file.`;
      if (type === "text/html" && NAMES_LOCAL_FILE.test(new TextDecoder().decode(bytes)))
        return {
          name,
          type,
          bytes,
          lacks: [`${name} is published without the images, styles or scripts that it names.`],
        };
      if (type !== SVG) return { name, type, bytes };
      const { svg, lacks } = await this.selfContained(decodeXml(bytes).text, url);
      return { name, type, bytes: new TextEncoder().encode(svg), lacks };
    } catch (error) {
      if (error instanceof XmlError) return `${name} is not well-formed. ${error.message}`;
      if (!(error instanceof ResourceError)) throw error;
      return error.kind === "missing" ? `The file "${name}" was not found.` : error.message;
    }
  }
}

export function dataUrlOf({ bytes, type }: Attachment): string {
  let binary = "";
  for (let start = 0; start < bytes.length; start += 0x2000)
    binary += String.fromCharCode(...bytes.subarray(start, start + 0x2000));
  return `data:${type};base64,${btoa(binary)}`;
}

/** The file in a `data:` URL. Undefined if it holds none. */
export function attachmentIn(dataUrl: string): Attachment | undefined {
  const [head, type, isBase64] = /^data:([^;,]*)[^,]*?(;base64)?,/.exec(dataUrl) ?? [];
  const data = percentDecoded(dataUrl.slice(head?.length));
  try {
    const bytes = isBase64
      ? Uint8Array.from(atob(data), (byte) => byte.charCodeAt(0))
      : new TextEncoder().encode(data);
    return type ? { name: type.replace(/\+.*/, "").replace("/", "."), type, bytes } : undefined;
  } catch {
    return undefined;
  }
}

/** The addresses of what lies outside the text: images, linked files, and other sites. */
export interface Addresses {
  /** For a link with no target in the text. Undefined, and noted as an omission, if a reader could not follow it. */
  addressOf(link: Part): string | undefined;
  /** Undefined for an image that cannot be shown, which has been noted. */
  imageSource(url: string): string | undefined;
}

/** On paper nothing lies beside the output, so only a whole address leads anywhere. */
export function addresses(
  attachments: Attachments,
  place: PlaceAttachment,
  isOnPaper = false,
  name = "A PDF",
): Addresses {
  function outside(part: Part, href: string): string | void {
    const isWhole = URL.canParse(href);
    if (isWhole && /^(javascript|vbscript|data|blob):$/.test(new URL(href).protocol))
      return part.omit("A link that could run script is not published.");
    if (isWhole || !isOnPaper) return href;
    part.omit(`${name} cannot link to the relative address "${href}". Give the whole address.`);
  }

  function local(part: Part, url: string): string | void {
    const file = attachments.at(url);
    if (file && isOnPaper)
      return part.omit(
        `${name} cannot carry the linked file "${file.name}". Link to its address on the web.`,
      );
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
      return image && isWebImage(image.name) ? place(image) : undefined;
    },
  };
}
