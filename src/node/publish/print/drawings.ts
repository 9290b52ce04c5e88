/** SVG, resolved by resvg. That runs as WebAssembly, so it can reach neither files nor the network. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { initWasm, Resvg, type ResvgRenderOptions } from "@resvg/resvg-wasm";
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

/** resvg gets a small file of each face that the text may need. The first family that the drawing names is its last resort. */
function fontsFor(svg: string, text: string, fonts: Fonts): [ResvgRenderOptions["font"], missing: string] {
  if (!text.trim()) return [{ fontBuffers: [] }, ""];
  const lists = [
    ...new Set(
      Array.from(
        svg.replaceAll("&quot;", "'").matchAll(/font-family\s*(?::|=")([^;"}<]*)/g),
        ([, list]) => list!,
      ),
    ),
  ].slice(0, 12);
  const styles = [400, ...(/bold|font(-weight)?\W+[6-9]00/.test(svg) ? [700] : [])].flatMap((weight) =>
    [false, ...(/italic|oblique/.test(svg) ? [true] : [])].map((isItalic) => ({ weight, isItalic })),
  );
  const files = new Map<object, { bytes: Uint8Array; family: string }>();
  let missing = "";
  const familyFor = (list: string): string => {
    const families = list.split(",").map((each) => each.trim().replace(/^'|'$/g, ""));
    const chosen = styles.map((style) => fonts.of({ ...style, families, language: "en", features: [] }));
    for (const [face] of chosen.flatMap((font) => font.stretchesOf(`x${text}`)))
      if (!files.has(face)) files.set(face, face.fileFor(text));
    missing ||= chosen[0]!
      .shape(text, false)
      .map((word) => word.missing)
      .join("");
    return files.get(chosen[0]!.face)!.family;
  };
  const [first] = lists.map(familyFor);
  const generic = (name: string): string | undefined =>
    new RegExp(`(?<!-)${name}`).test(svg) ? familyFor(name) : undefined;
  const usual = first ?? familyFor("sans-serif");
  const families = {
    defaultFontFamily: usual,
    serifFamily: generic("serif") ?? usual,
    sansSerifFamily: generic("sans-serif") ?? usual,
    monospaceFamily: generic("monospace") ?? usual,
  };
  return [
    { ...families, defaultFontSize: 16, fontBuffers: [...files.values()].map(({ bytes }) => bytes) },
    missing,
  ];
}

/** Rejects if it cannot be drawn. */
export async function drawingPicture(svg: string, fonts: Fonts): Promise<Picture> {
  await (starting ??= initWasm(
    readFileSync(createRequire(import.meta.url).resolve("@resvg/resvg-wasm/index_bg.wasm")),
  ));
  const { text, hasHtml } = textIn(svg);
  await fonts.prepare(text);
  const [font, missing] = fontsFor(svg, text, fonts);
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
