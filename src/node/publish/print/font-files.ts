/** The font files that there are to choose from: our own, a stylesheet's, and the machine's. */
import { closeSync, existsSync, openSync, readdirSync, readFileSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import fontverter from "fontverter";
import * as hb from "harfbuzzjs";
import { cached, cachedLoad } from "../../../base/index.ts";
import { familiesIn, ShapedFace } from "./face.ts";

export interface Description {
  /** In lower case. */
  readonly families: readonly string[];
  readonly weights: readonly [least: number, most: number];
  readonly isItalic: boolean;
  /** 5 is normal. */
  readonly stretch?: number;
}

/** A font in a file, which is read whole only once it is used. */
export class Typeface {
  private readonly faces = new Map<number, ShapedFace>();
  private source: ConstructorParameters<typeof ShapedFace>[0] | undefined;

  constructor(
    readonly description: Description,
    /** It need have only the character map. */
    private readonly characters: hb.Font,
    private readonly open: () => ConstructorParameters<typeof ShapedFace>[0],
  ) {}

  has(character: string): boolean {
    return !!this.characters.nominalGlyph(character.codePointAt(0)!);
  }

  /** At the nearest weight that it has. */
  at(weight: number): ShapedFace {
    const { weights, isItalic } = this.description;
    const nearest = Math.min(Math.max(weight, weights[0]), weights[1]);
    return cached(
      this.faces,
      nearest,
      () => new ShapedFace((this.source ??= this.open()), nearest, isItalic),
    );
  }
}

/** The decoder of WOFF2 has one buffer for all its results. */
let decoding: Promise<unknown> = Promise.resolve();

/** Rejects if the bytes are no font with outlines. */
export async function typefaceIn(file: Uint8Array, description: Description): Promise<Typeface> {
  const decode = (): Promise<Buffer> => fontverter.convert(Buffer.from(file), "sfnt");
  const bytes = (await (decoding = decoding.then(decode, decode))) as Buffer;
  const face = new hb.Face(new hb.Blob(bytes));
  if (!OUTLINES.some((table) => face.referenceTable(table))) throw new Error("It has no outlines.");
  return new Typeface(description, new hb.Font(face), () => ({ bytes, index: 0, face }));
}

const OUTLINES = ["glyf", "CFF ", "CFF2"];

const require = createRequire(import.meta.url);
const OWN = { inter: "inter", "source serif 4": "source-serif-4", "jetbrains mono": "jetbrains-mono" };
export const SYMBOLS = "stix two math";
const loaded = new Map<string, Promise<Typeface>>();

/** Each comes as a file for each alphabet, and only those that the text needs are decoded. */
export function ownTypefaces(characters: readonly string[]): Promise<Typeface[]> {
  const codes = ["a", ...characters]
    .flatMap((each) => [...each, ...each.toUpperCase()])
    .map((each) => each.codePointAt(0)!);
  const load = (path: string, description: Description): Promise<Typeface> =>
    cachedLoad(loaded, path, () => typefaceIn(readFileSync(require.resolve(path)), description));
  const files = Object.entries(OWN).flatMap(([family, name]) => {
    const css = readFileSync(require.resolve(`@fontsource-variable/${name}/index.css`), "utf8");
    const alphabets = Array.from(
      css.matchAll(/files\/([\w-]+)-wght-normal[^}]*unicode-range:([^;]*)/g),
      ([, file, ranges]) => [file!, ranges!] as const,
    );
    const isNeeded = (ranges: string): boolean =>
      [...ranges.matchAll(/U\+(\w+)(?:-(\w+))?/g)].some(([, from, to = from]) =>
        codes.some((code) => code >= parseInt(from!, 16) && code <= parseInt(to!, 16)),
      );
    const weights = family === "jetbrains mono" ? ([100, 800] as const) : ([200, 900] as const);
    return alphabets
      .reverse()
      .filter(([, ranges]) => isNeeded(ranges))
      .flatMap(([alphabet]) =>
        ["normal", "italic"].map((slant) =>
          load(`@fontsource-variable/${name}/files/${alphabet}-wght-${slant}.woff2`, {
            families: [family],
            weights,
            isItalic: slant === "italic",
          }),
        ),
      );
  });
  if (codes.some((code) => code > 0x206f || (code > 0x36f && code < 0x400)))
    files.push(
      load("@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2", {
        families: [SYMBOLS],
        weights: [400, 400],
        isItalic: false,
      }),
    );
  return Promise.all(files);
}

function fontFolders(): string[] {
  const { WINDIR, LOCALAPPDATA, TAGWRIGHT_FONTS } = process.env;
  if (TAGWRIGHT_FONTS !== undefined) return TAGWRIGHT_FONTS.split(delimiter);
  if (process.platform === "win32")
    return [join(WINDIR ?? "C:\\Windows", "Fonts"), join(LOCALAPPDATA ?? "", "Microsoft/Windows/Fonts")];
  if (process.platform === "darwin")
    return ["/System/Library/Fonts", "/Library/Fonts", join(homedir(), "Library/Fonts")];
  return [
    "/usr/share/fonts",
    "/usr/local/share/fonts",
    join(homedir(), ".local/share/fonts"),
    join(homedir(), ".fonts"),
  ];
}

const installed = new Map<string, Typeface[]>();

/** In the order of their paths. They are looked for once, and only when our own will not do. */
export function installedTypefaces(): Typeface[] {
  return fontFolders().flatMap((folder) =>
    cached(installed, folder, () =>
      (existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [])
        .filter((name) => /\.(ttf|otf|ttc|otc)$/i.test(name))
        .sort()
        .flatMap((name) => typefacesAt(join(folder, name))),
    ),
  );
}

/** A file that cannot be read, or is no font, has none. */
function typefacesAt(path: string): Typeface[] {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const read = (offset: number, length: number): Buffer => {
      const bytes = Buffer.alloc(Math.min(length, 2 ** 22));
      readSync(descriptor!, bytes, 0, bytes.length, offset);
      return bytes;
    };
    const header = read(0, 1024);
    const isCollection = header.toString("latin1", 0, 4) === "ttcf";
    const offsets = isCollection
      ? Array.from({ length: Math.min(header.readUInt32BE(8), 200) }, (_, index) =>
          header.readUInt32BE(12 + 4 * index),
        )
      : [0];
    return offsets.flatMap((offset, index) => described(read(offset, 12 + 16 * 64), read, path, index) ?? []);
  } catch {
    return [];
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A machine may have a gigabyte of fonts, so a small file is made of only the tables that tell what a font is. */
function described(
  directory: Buffer,
  read: (offset: number, length: number) => Buffer,
  path: string,
  index: number,
): Typeface | undefined {
  const records = Array.from({ length: Math.min(directory.readUInt16BE(4), 64) }, (_, at) =>
    directory.subarray(12 + 16 * at, 28 + 16 * at),
  );
  const nameOf = (record: Buffer): string => record.toString("latin1", 0, 4);
  const names = records.map(nameOf);
  // The outlines of a font that has bitmaps or layers of colour are empty.
  if (!OUTLINES.some((table) => names.includes(table)) || names.includes("sbix") || names.includes("CBDT"))
    return undefined;
  const kept = records.filter((record) => /^(OS\/2|cmap|fvar|name)$/.test(nameOf(record)));
  const tables = kept.map((record) => read(record.readUInt32BE(8), record.readUInt32BE(12)));
  let offset = 12 + 16 * kept.length;
  for (const [at, record] of kept.entries())
    offset = (record.writeUInt32BE(offset, 8), offset + tables[at]!.length);
  directory.writeUInt16BE(kept.length, 4);
  const face = new hb.Face(new hb.Blob(Buffer.concat([directory.subarray(0, 12), ...kept, ...tables])));
  const metrics = tables[kept.findIndex((record) => nameOf(record) === "OS/2")];
  // Its licence says that it must not be embedded.
  if (metrics && (metrics.readUInt16BE(8) & 0xf) === 2) return undefined;
  const { min = metrics?.readUInt16BE(4) ?? 400, max = min } = face.getAxisInfos().wght ?? {};
  const families = familiesIn(face).map((family) => family.toLowerCase());
  if (families.some((family) => /last ?resort/.test(family))) return undefined;
  const description = {
    families,
    weights: [min, max] as const,
    isItalic: !!((metrics?.readUInt16BE(62) ?? 0) & 1),
    stretch: metrics?.readUInt16BE(6),
  };
  return new Typeface(description, new hb.Font(face), () => {
    const bytes = readFileSync(path);
    return { bytes, index, face: new hb.Face(new hb.Blob(bytes), index) };
  });
}
