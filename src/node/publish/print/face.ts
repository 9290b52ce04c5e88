/** One weight of a font file, shaped and subset by HarfBuzz. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import * as hb from "harfbuzzjs";
import { cached } from "../../../base/index.ts";
import type { Face, Word } from "../../../publish/index.ts";
import { SetupError } from "../../errors.ts";

/** The flags of `hb_subset_input_set_flags`. */
const [NO_HINTING, RETAIN_GIDS, NOTDEF_OUTLINE, NO_LAYOUT_CLOSURE, DOWNGRADE_CFF2, CFF_IDENTITY_CHARSET] = [
  0x1, 0x2, 0x40, 0x200, 0x4000, 0x8000,
];
const [DROPPED_TABLES, WRITABLE] = [3, 2];
const [FAMILY_NAME, POSTSCRIPT_NAME, TYPOGRAPHIC_FAMILY] = [1, 6, 16];

const tagOf = (name: string): number => Buffer.from(name, "latin1").readUInt32BE();

type Subsetter = Record<
  `hb_${string}` | "malloc" | "free" | "_initialize",
  (...numbers: number[]) => number
> & { memory: WebAssembly.Memory };
let subsetter: Subsetter | undefined;

function loadSubsetter(): Subsetter {
  const code = readFileSync(createRequire(import.meta.url).resolve("harfbuzzjs/dist/harfbuzz-subset.wasm"));
  const loaded = new WebAssembly.Instance(new WebAssembly.Module(code)).exports as Subsetter;
  loaded._initialize();
  return loaded;
}

/** In any language, by the first of these names that it has. */
export function namesOf(face: hb.Face, ...ids: number[]): string[] {
  const entries = face.listNames().sort((a, b) => Number(b.language === "en") - Number(a.language === "en"));
  return ids.flatMap((id) =>
    entries.filter(({ nameId }) => nameId === id).map(({ language }) => face.getName(id, language)),
  );
}

export const familiesIn = (face: hb.Face): string[] => namesOf(face, TYPOGRAPHIC_FAMILY, FAMILY_NAME);

/** The bytes of a table in a font file. */
export function tableOf(font: Buffer, name: string): Buffer | undefined {
  for (let at = 12, left = font.readUInt16BE(4); left > 0; left--, at += 16)
    if (font.readUInt32BE(at) === tagOf(name))
      return font.subarray(font.readUInt32BE(at + 8)).subarray(0, font.readUInt32BE(at + 12));
  return undefined;
}

const INVISIBLE = /[\u00ad\u200b]/g;
const buffer = new hb.Buffer();

export class ShapedFace implements Face {
  readonly name: string;
  readonly ascent: number;
  readonly descent: number;
  readonly xHeight: number;
  private readonly font: hb.Font;
  private readonly em: number;
  private readonly isVariable: boolean;
  private readonly advances = new Map<number, number>();

  constructor(
    private readonly source: { readonly bytes: Uint8Array; readonly index: number; readonly face: hb.Face },
    readonly weight: number,
    readonly isItalic: boolean,
  ) {
    const { face } = source;
    this.font = new hb.Font(face);
    this.em = face.upem;
    this.isVariable = "wght" in face.getAxisInfos();
    if (this.isVariable) this.font.setVariations([new hb.Variation("wght", weight)]);
    this.name = (namesOf(face, POSTSCRIPT_NAME)[0] ?? "Font") + (this.isVariable ? `-${weight}` : "");
    const { ascender, descender } = this.font.hExtents();
    [this.ascent, this.descent] = [ascender / this.em, -descender / this.em];
    this.xHeight = this.font.getMetricPositionWithFallback(hb.MetricsTag.X_HEIGHT) / this.em || 0.5;
  }

  advanceOf(glyph: number): number {
    return cached(this.advances, glyph, () => this.font.glyphHAdvance(glyph) / this.em);
  }

  shape(text: string, isRtl: boolean, language: string, features: hb.Feature[]): Word {
    buffer.reset();
    buffer.addText(text);
    buffer.setDirection(isRtl ? hb.Direction.RTL : hb.Direction.LTR);
    buffer.setLanguage(language);
    buffer.setFlags(hb.BufferFlag.REMOVE_DEFAULT_IGNORABLES);
    buffer.guessSegmentProperties();
    hb.shape(this.font, buffer, features);
    const [infos, positions] = [buffer.getGlyphInfos(), buffer.getGlyphPositions()];
    const clusters: Word["clusters"][number][] = [];
    let [width, missing] = [0, ""];
    for (let first = 0, end = 0; first < infos.length; first = end) {
      const start = infos[first]!.cluster;
      while (infos[end]?.cluster === start) end++;
      const own = text.slice(start, infos[isRtl ? first - 1 : end]?.cluster).replace(INVISIBLE, "");
      const glyphs = positions.slice(first, end).map(({ xAdvance, xOffset, yOffset }, index) => {
        const id = infos[first + index]!.codepoint;
        width += xAdvance / this.em;
        if (id === 0) missing += own.replace(/\p{DI}/gu, "");
        return { id, advance: xAdvance / this.em, x: xOffset / this.em, y: yOffset / this.em };
      });
      clusters.push({ text: own, glyphs });
    }
    return { face: this, text, width, clusters, missing };
  }

  subset(glyphs: Iterable<number>): { isCff: boolean; bytes: Uint8Array } {
    const font = this.cutDown(
      RETAIN_GIDS | NOTDEF_OUTLINE | NO_LAYOUT_CLOSURE | CFF_IDENTITY_CHARSET,
      (wasm, input) => {
        for (const glyph of glyphs) wasm.hb_set_add!(wasm.hb_subset_input_glyph_set!(input), glyph);
        for (const table of ["GSUB", "GPOS", "GDEF", "MATH", "BASE", "STAT", "vhea", "vmtx", "VORG"])
          wasm.hb_set_add!(wasm.hb_subset_input_set!(input, DROPPED_TABLES), tagOf(table));
      },
    );
    const cff = tableOf(font, "CFF ");
    return { isCff: !!cff, bytes: cff ?? font };
  }

  /** A font file of this one weight that can shape a text, with the family's name in that file. */
  fileFor(text: string): { bytes: Uint8Array; family: string } {
    const bytes = this.cutDown(0, (wasm, input) => {
      for (const character of text)
        wasm.hb_set_add!(wasm.hb_subset_input_unicode_set!(input), character.codePointAt(0)!);
    });
    return { bytes, family: namesOf(this.source.face, FAMILY_NAME)[0] ?? "" };
  }

  private cutDown(flags: number, choose: (wasm: Subsetter, input: number) => void): Buffer {
    const wasm = (subsetter ??= loadSubsetter());
    const { bytes, index } = this.source;
    const data = wasm.malloc(bytes.length);
    new Uint8Array(wasm.memory.buffer).set(bytes, data);
    const blob = wasm.hb_blob_create!(data, bytes.length, WRITABLE, 0, 0);
    const [face, input] = [wasm.hb_face_create!(blob, index), wasm.hb_subset_input_create_or_fail!()];
    wasm.hb_subset_input_set_flags!(input, flags | NO_HINTING | DOWNGRADE_CFF2);
    wasm.hb_subset_input_pin_all_axes_to_default!(input, face);
    if (this.isVariable) wasm.hb_subset_input_pin_axis_location!(input, face, tagOf("wght"), this.weight);
    choose(wasm, input);
    const subset = wasm.hb_subset_or_fail!(face, input);
    const result = subset && wasm.hb_face_reference_blob!(subset);
    const copy =
      result &&
      Buffer.from(
        new Uint8Array(
          wasm.memory.buffer,
          wasm.hb_blob_get_data!(result, 0),
          wasm.hb_blob_get_length!(result),
        ),
      );
    for (const each of [result, blob]) wasm.hb_blob_destroy!(each);
    for (const each of [subset, face]) wasm.hb_face_destroy!(each);
    wasm.hb_subset_input_destroy!(input);
    wasm.free(data);
    if (!copy || copy.length === 0)
      throw new SetupError(`The font ${this.name} is damaged, and cannot be embedded.`);
    return copy;
  }
}
