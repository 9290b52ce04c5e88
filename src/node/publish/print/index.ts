/**
 * What the writers of PDF and Word need of the machine: fonts, the decoders of pictures, and patterns for hyphens. Each
 * library is loaded when a document first needs it, and serves every later document of the process.
 */
import { createRequire } from "node:module";
import { deflateSync } from "node:zlib";
import type { Edition, Font, PaperJob, Picture, Press } from "../../../publish/index.ts";
import { causeOf } from "../../errors.ts";
import { Fonts } from "./fonts.ts";

const require = createRequire(import.meta.url);

/** The names of patterns, where they are not a language's own. */
const PATTERNS: Readonly<Record<string, string>> = {
  en: "en-us",
  de: "de-1996",
  el: "el-monoton",
  no: "nb",
  sr: "sr-cyrl",
  mn: "mn-cyrl",
};

function hyphenatorFor(tag: string): ((word: string) => string[]) | undefined {
  const language = /^[a-z]{2,3}\b/.exec(tag.toLowerCase())?.[0];
  if (!language || /^(zh|th)$/.test(language)) return undefined;
  const name = /^en-(gb|ie|au|nz|in|za)\b/i.test(tag) ? "en-gb" : (PATTERNS[language] ?? language);
  try {
    const { hyphenateSync } = require(`hyphen/${name}/index.js`) as { hyphenateSync(word: string): string };
    return (word) => hyphenateSync(word).split("\u00ad");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    return undefined;
  }
}

function newPress(): Press {
  const fonts = new Fonts();
  const orReason = (what: string, picture: Promise<Picture>): Promise<Picture | string> =>
    picture.catch((error) => `${what} is left out: ${causeOf(error).split("\n")[0]!.replace(/\.?$/, ".")}`);
  return {
    loadFonts: (files, characters) => fonts.load(files, characters),
    font: (request) => fonts.of(request),
    hyphenator: hyphenatorFor,
    image: async (file) =>
      orReason(
        `The image "${file.name}"`,
        file.type === "image/svg+xml"
          ? (await import("./drawings.ts")).drawingPicture(new TextDecoder().decode(file.bytes), fonts)
          : (await import("./bitmaps.ts")).bitmapPicture(file),
      ),
    formula: async (mathMl) =>
      orReason("The formula", (await import("./formulas.ts")).formulaPicture(mathMl, fonts)),
    deflate: (bytes) => deflateSync(bytes, { level: 2 }),
  };
}

export async function makePdf(edition: Edition, job: PaperJob): Promise<Uint8Array> {
  return (await import("../../../publish/pdf/index.ts")).pdfOf(edition, newPress(), job);
}

export async function makeDocx(edition: Edition, job: PaperJob): Promise<Uint8Array> {
  return (await import("../../../publish/docx/index.ts")).docxOf(edition, newPress(), job);
}

/** A plain font that has a text's letters, as far as any here does. */
export async function fontFor(text: string): Promise<Font> {
  const fonts = new Fonts();
  await fonts.prepare(text);
  return fonts.of({ families: ["helvetica"], weight: 400, isItalic: false, language: "en", features: [] });
}
