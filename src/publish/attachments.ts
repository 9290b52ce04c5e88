/** The files that go along with a publication: its images, what it links to, and what its stylesheets name. */
import { lookup } from "mrmime";
import { fileNameOf, resolveUrl } from "../base/index.ts";
import { decodeXml, type LoadResource, ResourceError, XmlError } from "../xml/index.ts";
import { withoutScript } from "./svg.ts";

export interface Attachment {
  readonly name: string;
  readonly type: string;
  readonly bytes: Uint8Array;
}

/** Gives the address at which the output has a file. */
export type PlaceAttachment = (attachment: Attachment) => string;

const SVG = "image/svg+xml";
const LFS_POINTER = "version https://git-lfs";

export class Attachments {
  private readonly byUrl = new Map<string, Attachment | string>();

  constructor(private readonly load: LoadResource) {}

  /** One that has been read. */
  at(url: string): Attachment | undefined {
    const found = this.byUrl.get(url);
    return typeof found === "string" ? undefined : found;
  }

  /** Reads a file once. Gives a sentence if it cannot be published. */
  async read(href: string, base = href): Promise<Attachment | string> {
    const url = resolveUrl(href, base) ?? href;
    if (!this.byUrl.has(url))
      this.byUrl.set(url, await this.readAfresh(fileNameOf(url.replace(/\?.*/, "")), href, base));
    return this.byUrl.get(url)!;
  }

  private async readAfresh(name: string, href: string, base: string): Promise<Attachment | string> {
    const type = lookup(name.toLowerCase()) ?? "application/octet-stream";
    try {
      const { bytes } = await this.load({ href, base });
      if (String.fromCharCode(...bytes.subarray(0, LFS_POINTER.length)) === LFS_POINTER)
        return `${name} is only a pointer of Git LFS. Run \`git lfs pull\` to get the file.`;
      if (type !== SVG) return { name, type, bytes };
      return { name, type, bytes: new TextEncoder().encode(withoutScript(decodeXml(bytes).text)) };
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
