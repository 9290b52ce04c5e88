/** The container of an EPUB: its package document, and the ZIP file around all. */
import { strToU8, type Zippable, zipSync } from "fflate";
import { fileNameOf } from "../../base/index.ts";
import { directionOf } from "../../style/index.ts";
import type { Edition } from "../edition.ts";
import { element, escapeHtml } from "../html.ts";
import { hrefTo } from "../pages.ts";
import { nameIn } from "../titles.ts";
import { languageTag } from "./xhtml.ts";

export interface Item {
  /** From the package document's folder. */
  readonly path: string;
  readonly type: string;
  readonly content: string | Uint8Array;
  readonly properties?: string;
}

interface Book {
  readonly edition: Edition;
  readonly title: string;
  /** In reading order. */
  readonly spine: readonly Item[];
  readonly others: readonly Item[];
}

/** The property of the image that stands for the book. */
export const COVER = "cover-image";

const [FOLDER, PACKAGE] = ["EPUB/", "package.opf"];
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const CONTAINER = `${DECLARATION}<container version="1.0" xmlns="urn:oasis:names:tc:opendocument:xmlns:container"><rootfiles><rootfile full-path="${FOLDER}${PACKAGE}" media-type="application/oebps-package+xml"/></rootfiles></container>\n`;

export async function packaged(book: Book): Promise<Uint8Array> {
  // A reading system knows the file by its first entry, which must not be compressed.
  const files: Zippable = {
    mimetype: [strToU8("application/epub+zip"), { level: 0 }],
    "META-INF/container.xml": strToU8(CONTAINER),
    [FOLDER + PACKAGE]: strToU8(await packageDocument(book)),
  };
  for (const { path, type, content } of [...book.spine, ...book.others]) {
    const isPacked = /^(image\/(?!svg)|font\/woff|audio|video)/.test(type);
    files[FOLDER + path] = [
      typeof content === "string" ? strToU8(content) : content,
      { level: isPacked ? 0 : 6 },
    ];
  }
  // ZIP has local time, so this is the same in every zone.
  return zipSync(files, { mtime: new Date(2000, 0, 1, 12) });
}

async function packageDocument({ edition, title, spine, others }: Book): Promise<string> {
  const { structure, date } = edition;
  const language = languageTag(edition.language) ?? "en";
  const items = [...spine, ...others];
  const sources = structure.root.part.firstChild?.composed.source ?? structure.root.part.composed.source;
  const meta = (property: string, value: string): string => element("meta", { property }, value);
  const authors = structure.shown.filter((part) => part.setting("metadata") === "author");
  const cover = items.findIndex(({ properties }) => properties === COVER);
  const metadata = [
    element(
      "dc:identifier",
      { id: "id" },
      await uuidOf([title, language, fileNameOf(sources?.file.url ?? "")].join("\n")),
    ),
    element("dc:title", {}, escapeHtml(title)),
    element("dc:language", {}, language),
    ...authors
      .map(nameIn)
      .filter(Boolean)
      .map((name) => element("dc:creator", {}, escapeHtml(name))),
    meta("dcterms:modified", date.toISOString().replace(/\.\d+/, "")),
    // Older reading systems know only this way to name it.
    ...(cover < 0 ? [] : [element("meta", { name: "cover", content: `i${cover}` }, "")]),
    meta("schema:accessMode", "textual"),
    ...(items.some(({ type }) => type.startsWith("image/")) ? [meta("schema:accessMode", "visual")] : []),
    meta("schema:accessibilityFeature", "tableOfContents"),
    meta("schema:accessibilityFeature", "structuralNavigation"),
  ];
  const manifest = items.map(({ path, type, properties }, index) =>
    element(
      "item",
      { id: `i${index}`, href: hrefTo(path, ""), "media-type": type, properties: properties || undefined },
      "",
    ),
  );
  const order = spine.map((_, index) => element("itemref", { idref: `i${index}` }, ""));
  const lines = (list: readonly string[]): string => `\n${list.join("\n")}\n`;
  const parts = [
    element("metadata", { "xmlns:dc": "http://purl.org/dc/elements/1.1/" }, lines(metadata)),
    element("manifest", {}, lines(manifest)),
    element("spine", { "page-progression-direction": directionOf(language) }, lines(order)),
  ];
  const attributes = {
    xmlns: "http://www.idpf.org/2007/opf",
    version: "3.0",
    "unique-identifier": "id",
    "xml:lang": language,
  };
  return `${DECLARATION}${element("package", attributes, lines(parts))}\n`;
}

/** A new version of a book keeps its identifier, so that a reader keeps their place and notes. It is a UUID of version 8. */
async function uuidOf(name: string): Promise<string> {
  const bytes = new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(name)), 0, 16);
  bytes[6] = (bytes[6]! & 0x0f) | 0x80;
  bytes[8] = (bytes[8]! & 0x3f) | 0x80;
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return `urn:uuid:${hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-")}`;
}
