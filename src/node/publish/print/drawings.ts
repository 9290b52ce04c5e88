/** SVG, resolved by resvg. That runs as WebAssembly, so it can reach neither files nor the network. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { initWasm, Resvg, type ResvgRenderOptions } from "@resvg/resvg-wasm";
import { cached } from "../../../base/index.ts";
import type { Picture } from "../../../publish/index.ts";
import { IGNORING_SINK, readDocument } from "../../../xml/index.ts";
import type { Fonts } from "./fonts.ts";

/** A drawing that must go as a bitmap gets so many pixels for each of its own, up to a size. */
const [SHARPNESS, MOST_PIXELS] = [4, 2400];

let starting: Promise<void> | undefined;

/** What a drawing says, and whether some of it is HTML with nothing to stand in for it. */
function textIn(svg: string): { text: string; hasHtml: boolean } {
  const names: string[] = [];
  let [text, hasHtml] = ["", false];
  const add = (characters: string): void => {
    if (names.includes("text")) text += characters;
    else hasHtml ||= names.includes("foreignObject") && !names.includes("switch") && !!characters.trim();
  };
  readDocument(svg, {
    ...IGNORING_SINK,
    startElement: (tag) => void names.push(tag.localName),
    endElement: () => void names.pop(),
    text: add,
    cdata: add,
    character: add,
  });
  return { text: text.replace(/\s+/g, " "), hasHtml };
}

const FAMILY_IN_TAG = /(font-family\s*(?::|="))((?:&\w+;|[^;"])*)/g;
const FAMILY_IN_SHEET = /(font-family\s*:)([^;}<]*)/g;

/**
 * Each list of families in the drawing is replaced by the family that we choose for it, and resvg gets a small file of
 * each face that the text may need. `missing` has the characters that no font has.
 */
function withFonts(
  written: string,
  text: string,
  fonts: Fonts,
): { svg: string; font: ResvgRenderOptions["font"]; missing: string } {
  if (!text.trim()) return { svg: written, font: { fontBuffers: [] }, missing: "" };
  const weights = /bold|font(-weight)?\W+[6-9]00/.test(written) ? [400, 700] : [400];
  const slants = /italic|oblique/.test(written) ? [false, true] : [false];
  const files = new Map<object, { bytes: Uint8Array; family: string }>();
  const chosen = new Map<string, string>();
  let missing = "";
  const familyFor = (list: string): string =>
    cached(chosen, list, () => {
      const families = list.split(",").map((each) => each.replace(/&\w+;|["']/g, "").trim());
      const all = weights.flatMap((weight) =>
        slants.map((isItalic) => fonts.of({ families, weight, isItalic, language: "en", features: [] })),
      );
      for (const [face] of all.flatMap((font) => font.stretchesOf(`x${text}`)))
        cached(files, face, () => face.fileFor(text));
      missing = all[0]!
        .shape(text, false)
        .map((word) => word.missing)
        .join("");
      return files.get(all[0]!.face)!.family.replace(/[<>&"';]/g, "");
    });
  const svg = written.replace(/<style\b[^]*?<\/style>|<[^>]*>/g, (markup) =>
    markup.replace(
      markup.startsWith("<style") ? FAMILY_IN_SHEET : FAMILY_IN_TAG,
      (_, lead: string, list: string) => (list.trim() === "inherit" ? lead + list : lead + familyFor(list)),
    ),
  );
  const defaultFontFamily = familyFor("sans-serif");
  return {
    svg,
    missing,
    font: {
      defaultFontFamily,
      defaultFontSize: 16,
      fontBuffers: [...files.values()].map(({ bytes }) => bytes),
    },
  };
}

/** Rejects if it cannot be drawn. */
export async function drawingPicture(written: string, fonts: Fonts): Promise<Picture> {
  await (starting ??= initWasm(
    readFileSync(createRequire(import.meta.url).resolve("@resvg/resvg-wasm/index_bg.wasm")),
  ));
  const { text, hasHtml } = textIn(written);
  await fonts.prepare(text);
  const { svg, font, missing } = withFonts(written, text, fonts);
  function using<Result>(
    options: ResvgRenderOptions,
    use: (drawing: InstanceType<typeof Resvg>) => Result,
  ): Result {
    const drawing = new Resvg(svg, { font, dpi: 96, languages: ["en"], ...options });
    try {
      return use(drawing);
    } finally {
      drawing.free();
    }
  }
  const outline = using({}, (drawing) => drawing.toString());
  const [width, height] = ["width", "height"].map((name) =>
    Number(new RegExp(` ${name}="([^"]*)"`).exec(outline)?.[1]),
  ) as [number, number];
  const png = (): Uint8Array =>
    using(
      { fitTo: { mode: "zoom", value: Math.min(SHARPNESS, MOST_PIXELS / Math.max(width, height)) } },
      (drawing) => {
        const image = drawing.render();
        const bytes = image.asPng();
        image.free();
        return bytes;
      },
    );
  const lacks = [
    hasHtml &&
      "Text that a drawing holds as HTML, in a foreignObject, is left out. Export the drawing with plain SVG text.",
    missing && `No font has ${[...new Set(missing)].slice(0, 10).join(" ")}, which a drawing shows.`,
    /href="data:image\/(?!png|jpe?g|gif|svg)/.test(svg) &&
      "A picture in a drawing is left out. Only PNG, JPEG, GIF and SVG can stand there.",
  ];
  return {
    width,
    height,
    outline,
    lacks: lacks.filter((each) => typeof each === "string" && each !== "") as string[],
    async bitmap() {
      const { bitmapPicture } = await import("./bitmaps.ts");
      return (await bitmapPicture({ name: "drawing.png", type: "image/png", bytes: png() })).bitmap();
    },
    file: async () => ({ extension: "png", bytes: png() }),
  };
}
