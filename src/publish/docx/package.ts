/** The ZIP file of parts, with their types and the relationships between them. */
import { strToU8, zipSync } from "fflate";
import { cached } from "../../base/index.ts";
import { attribute, OFFICE } from "./markup.ts";

const PACKAGE = "http://schemas.openxmlformats.org/package/2006";
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const MEDIA = {
  rels: "application/vnd.openxmlformats-package.relationships+xml",
  xml: "application/xml",
  png: "image/png",
  jpeg: "image/jpeg",
  svg: "image/svg+xml",
};

/** Those of one part. */
export class Relationships {
  private readonly ids = new Map<string, string>();

  /** Gives its id. `type` is a whole URI, or the end of one of Office's. */
  to(type: string, target: string): string {
    const entry = `Type="${type.includes(":") ? type : `${OFFICE}/relationships/${type}`}" Target="${attribute(target)}"${type === "hyperlink" ? ' TargetMode="External"' : ""}`;
    return cached(this.ids, entry, () => `rId${this.ids.size + 1}`);
  }

  toString(): string {
    const entries = [...this.ids].map(([entry, id]) => `<Relationship Id="${id}" ${entry}/>`).join("");
    return entries && `<Relationships xmlns="${PACKAGE}/relationships">${entries}</Relationships>`;
  }
}

export class Package {
  /** Those of the main document. */
  readonly relationships = new Relationships();
  private readonly files = new Map<string, Uint8Array>();
  private readonly types: string[] = [];

  addFile(path: string, content: string | Uint8Array, type?: string): void {
    this.files.set(path, typeof content === "string" ? strToU8(DECLARATION + content) : content);
    if (type) this.types.push(`<Override PartName="/${path}" ContentType="${type}"/>`);
  }

  /** One of Word's own, such as `header3` of the kind `header`. */
  addPart(name: string, kind: string, xml: string, own?: Relationships): void {
    this.addFile(
      `word/${name}.xml`,
      xml,
      `application/vnd.openxmlformats-officedocument.wordprocessingml.${kind}+xml`,
    );
    if (own?.toString()) this.addFile(`word/_rels/${name}.xml.rels`, own.toString());
  }

  /** One that the main document refers to. Gives the id by which it does. */
  attach(name: string, kind: string, xml: string, own?: Relationships, type = kind): string {
    this.addPart(name, kind, xml, own);
    return this.relationships.to(type, `${name}.xml`);
  }

  /** `properties` are elements of Dublin Core. */
  zipped(properties: string): Uint8Array {
    const top = new Relationships();
    top.to("officeDocument", "word/document.xml");
    top.to(`${PACKAGE}/relationships/metadata/core-properties`, "docProps/core.xml");
    this.addFile("_rels/.rels", top.toString());
    const core = `<cp:coreProperties xmlns:cp="${PACKAGE}/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">${properties}</cp:coreProperties>`;
    this.addFile("docProps/core.xml", core, "application/vnd.openxmlformats-package.core-properties+xml");
    const defaults = Object.entries(MEDIA).map(
      ([extension, type]) => `<Default Extension="${extension}" ContentType="${type}"/>`,
    );
    const types = strToU8(
      `${DECLARATION}<Types xmlns="${PACKAGE}/content-types">${defaults.join("")}${this.types.join("")}</Types>`,
    );
    const entries = [...this.files].map(([path, bytes]) => [
      path,
      [bytes, { level: /\.(png|jpeg)$/.test(path) ? 0 : 4 }],
    ]);
    // A ZIP file keeps local times, so this one is the same in every zone.
    return zipSync(
      { "[Content_Types].xml": types, ...Object.fromEntries(entries) },
      { mtime: new Date(2000, 0) },
    );
  }
}
