/**
 * Chooses the face for each character: from the families that the style names, then from our own fonts, and then from
 * the machine's, with those for the text's language first. A word is shaped once, however often it is set.
 */
import * as hb from "harfbuzzjs";
import { cached } from "../../../base/index.ts";
import type { Font, FontFile, FontRequest, Word } from "../../../publish/index.ts";
import type { ShapedFace } from "./face.ts";
import { installedTypefaces, ownTypefaces, SYMBOLS, type Typeface, typefaceIn } from "./font-files.ts";

/** What stands for a family that is not there. */
const SUBSTITUTES: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^(sans-serif|system-ui|ui-sans-serif)$/, ["inter"]],
  [/^(serif|ui-serif)$/, ["source serif 4"]],
  [/^(monospace|ui-monospace)$/, ["jetbrains mono"]],
  [/^(arial|helvetica( neue)?)$/, ["arial", "helvetica", "liberation sans"]],
  [/^times( new roman)?$/, ["times new roman", "times", "liberation serif"]],
  [/^courier( new)?$/, ["courier new", "courier", "liberation mono"]],
];

/** Chinese, Japanese and Korean share characters, and draw them differently. */
const REGIONAL: readonly (readonly [language: RegExp, family: RegExp])[] = [
  [/^ja\b/i, /\bjp\b|hiragino (kaku|sans$|mincho)|yu (gothic|mincho)|meiryo|ipa/],
  [/^ko\b/i, /\bkr\b|malgun|gothic neo|nanum/],
  [/^zh.*\b(hant|tw|hk|mo)\b/i, /\b(tc|hk)\b|jhenghei/],
  [/(?:)/, /\bsc\b|yahei/],
];
const GENERAL = [
  /^noto (sans|serif|naskh)\b(?!.* (ui|mono|display)\b)/,
  /^(dejavu|segoe ui|arial|liberation)/,
];

const graphemes = new Intl.Segmenter("en");

/** The less, the better it fits the weight and the slant. As in CSS, a bold that is missing gives way to a bolder one. */
function misfitOf(
  { description: { weights, isItalic, stretch = 5 } }: Typeface,
  request: FontRequest,
): number {
  const [tooLight, tooHeavy] = [
    Math.max(request.weight - weights[1], 0),
    Math.max(weights[0] - request.weight, 0),
  ];
  const isBold = request.weight > 500;
  return (
    Math.abs(stretch - 5) * 10000 +
    Number(isItalic !== request.isItalic) * 5000 +
    tooLight * (isBold ? 3 : 1) +
    tooHeavy * (isBold ? 1 : 3)
  );
}

export class Fonts {
  /** The stylesheet's, and then ours. */
  private readonly typefaces: Typeface[] = [];
  private readonly fonts = new Map<string, ChosenFont>();

  async load(files: readonly FontFile[], characters: Iterable<string>): Promise<string[]> {
    const problems: string[] = [];
    for (const { family, file, weights, isItalic } of files)
      await typefaceIn(file.bytes, { families: [family.toLowerCase()], weights, isItalic }).then(
        (typeface) => this.typefaces.unshift(typeface),
        () => problems.push(`The font ${file.name} cannot be read. Use TrueType, OpenType, WOFF or WOFF2.`),
      );
    await this.prepare(characters);
    return problems;
  }

  /** Loads those of our own fonts that the characters need. */
  async prepare(characters: Iterable<string>): Promise<void> {
    const more = (await ownTypefaces([...new Set(characters)])).filter(
      (each) => !this.typefaces.includes(each),
    );
    if (more.length > 0) this.fonts.clear();
    this.typefaces.push(...more);
  }

  of(request: FontRequest): ChosenFont {
    return cached(this.fonts, JSON.stringify(request), () => new ChosenFont(request, this.typefaces));
  }
}

class ChosenFont implements Font {
  readonly face: ShapedFace;
  private readonly first: Typeface;
  private readonly features: hb.Feature[];
  private readonly words = [new Map<string, Word[]>(), new Map<string, Word[]>()] as const;
  private readonly byGrapheme = new Map<string, Typeface>();
  private readonly byFamily = new Map<string, Typeface[]>();
  private fallbacks: Typeface[] | undefined;

  constructor(
    private readonly request: FontRequest,
    private readonly typefaces: readonly Typeface[],
  ) {
    this.features = request.features.flatMap((feature) => hb.Feature.fromString(feature) ?? []);
    this.first = this.find("x")!;
    this.face = this.first.at(request.weight);
  }

  shape(text: string, isRtl: boolean): Word[] {
    const known = this.words[isRtl ? 1 : 0];
    let words = known.get(text);
    if (!words)
      known.set(
        text,
        (words = this.stretchesOf(text).map(([face, own]) =>
          face.shape(own, isRtl, this.request.language, this.features),
        )),
      );
    return words;
  }

  /** The text, parted where it needs another face. */
  stretchesOf(text: string): [ShapedFace, string][] {
    const stretches: [ShapedFace, string][] = [];
    for (const grapheme of /^[ -~]*$/.test(text)
      ? text
      : Array.from(graphemes.segment(text), ({ segment }) => segment)) {
      const last = stretches.at(-1);
      const face =
        /^\p{DI}+$/u.test(grapheme) && last
          ? last[0]
          : cached(this.byGrapheme, grapheme, () => this.typefaceFor(grapheme)).at(this.request.weight);
      if (last?.[0] === face) last[1] += grapheme;
      else stretches.push([face, grapheme]);
    }
    return stretches;
  }

  /** HarfBuzz makes any kind of space, and a hyphen that does not break, from the plain one. */
  private typefaceFor(grapheme: string): Typeface {
    const needed = grapheme
      .replace(/\p{DI}/gu, "")
      .replace(/\p{Zs}/gu, " ")
      .replace("\u2011", "\u2010");
    return (
      this.find(needed.normalize("NFC")) ?? this.find(needed) ?? this.find([...needed][0] ?? "") ?? this.first
    );
  }

  private find(characters: string): Typeface | undefined {
    const covers = (typeface: Typeface): boolean =>
      [...characters].every((character) => typeface.has(character));
    // The mathematical font has some Japanese and Arabic too, but not enough for a text.
    const symbols = /[\p{sc=Latin}\p{sc=Greek}\p{S}\p{N}]|[\u2000-\u2bff]/u.test(characters) ? [SYMBOLS] : [];
    for (const family of [...this.request.families, "inter", ...symbols]) {
      const found = this.family(family.toLowerCase()).find(covers);
      if (found) return found;
    }
    return (this.fallbacks ??= this.rankedFallbacks()).find(covers);
  }

  /** Best first. */
  private family(name: string): Typeface[] {
    return cached(this.byFamily, name, () => {
      for (const family of [name, ...(SUBSTITUTES.find(([pattern]) => pattern.test(name))?.[1] ?? [])]) {
        const isOfIt = ({ description }: Typeface): boolean => description.families.includes(family);
        const isGeneric = /^(ui-|system-ui|sans-serif|serif|monospace|stix two math)/.test(family);
        const members =
          this.typefaces.some(isOfIt) || isGeneric
            ? this.typefaces.filter(isOfIt)
            : installedTypefaces().filter(isOfIt);
        if (members.length > 0)
          return members.sort((a, b) => misfitOf(a, this.request) - misfitOf(b, this.request));
      }
      return [];
    });
  }

  private rankedFallbacks(): Typeface[] {
    const { language, families } = this.request;
    const regional = REGIONAL.find(([pattern]) => pattern.test(language))![1];
    const kind = families.includes("serif") ? /serif|mincho|song|naskh/ : /sans|gothic|hei/;
    const rankOf = (typeface: Typeface): number => {
      const [name = ""] = typeface.description.families;
      const general = GENERAL.findIndex((pattern) => pattern.test(name));
      const isForeign = /\bcjk\b/.test(name) && !regional.test(name);
      return (
        1e6 * (general < 0 ? GENERAL.length : general) +
        1e5 * Number(!kind.test(name)) +
        4e6 * Number(isForeign) -
        1e7 * Number(/^(ja|ko|zh)\b/i.test(language) && regional.test(name)) +
        misfitOf(typeface, this.request)
      );
    };
    return installedTypefaces()
      .map((typeface) => [rankOf(typeface), typeface] as const)
      .sort((a, b) => a[0] - b[0])
      .map(([, typeface]) => typeface);
  }
}
