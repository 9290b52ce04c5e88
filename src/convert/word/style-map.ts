/** Says what each of Word's styles becomes: a meaning that every vocabulary has an element for, or a named element. */
import { parse, type ParseError } from "jsonc-parser";
import { LineIndex } from "../../base/index.ts";
import { NOTE_TYPES, TEXT_STYLES } from "../../features/paste/index.ts";
import { decodeText, readTree, XmlError } from "../../xml/index.ts";
import { ImportError } from "../errors.ts";
import { paragraphsIn, type WordDocument, type WordStyle } from "./model.ts";

export type StyleKind = "paragraph" | "character";

/** For each kind, from the name of a style to a meaning, or to an element's name with any attributes. */
export type StyleMap = Readonly<Record<StyleKind, Readonly<Record<string, string>>>>;

export const NO_STYLES: StyleMap = { paragraph: {}, character: {} };
/** At a project's root. */
export const STYLE_MAP_FILE = "import-styles.json";

const HEADINGS = Array.from({ length: 9 }, (_, index) => `heading ${index + 1}`);

export const MEANINGS: Readonly<Record<StyleKind, readonly string[]>> = {
  paragraph: [
    "paragraph",
    "title",
    ...HEADINGS,
    "code",
    "quote",
    ...NOTE_TYPES,
    "caption",
    "term",
    "definition",
    "omit",
  ],
  character: ["text", ...TEXT_STYLES, "omit"],
};

/** The names that Word, LibreOffice and pandoc give, and those that people mostly choose. */
const USUAL: Readonly<Record<StyleKind, readonly (readonly [RegExp, string])[]>> = {
  paragraph: [
    [/^heading ?([1-9])$/, "heading $1"],
    [/^(title|caption|note|tip|important|caution|warning|danger)$/, "$1"],
    [/^(table|image|figure) ?caption$/, "caption"],
    [/^((intense |block ?)?quote|quotations?|block text)$/, "quote"],
    [/^((source )?code( ?block)?|(html )?preformatted( text)?|macro( text)?|(program )?listing)$/, "code"],
    [/^definition ?term$/, "term"],
    [/^definition$/, "definition"],
    [
      /^(subtitle|author|date|toc.*|list.*|(foot|end)note text|table (contents|heading)|first paragraph|compact)$/,
      "paragraph",
    ],
  ],
  character: [
    [/^(verbatim char|source text|(inline |html )?code( char)?|html typewriter)$/, "code"],
    [/^html keyboard$/, "input"],
    [/^html sample$/, "output"],
    [/^html variable$/, "variable"],
    [/^html definition$/, "term"],
    [/^(html cite|book title)$/, "cite"],
    [
      /^(strong|(subtle |intense |strong )?emphasis|(followed)?hyperlink|internet link|.*(note|annotation) (reference|anchor|characters))$/,
      "text",
    ],
  ],
};

/** These say nothing, so they do not decide for the styles that are based on them. */
const PLAIN = /^(normal( \(web\))?|standard|body text.*|text body|no spacing|default paragraph font)$/i;

/** What the map or the usual names say of a style, or else of the nearest that it is based on. */
export function targetOf(style: WordStyle | undefined, kind: StyleKind, map: StyleMap): string | undefined {
  const own = new Map(Object.entries(map[kind]).map(([name, target]) => [name.toLowerCase(), target]));
  for (const name of (style?.names ?? []).map((each) => each.toLowerCase())) {
    const [pattern, meaning = ""] = USUAL[kind].find(([each]) => each.test(name)) ?? [];
    const target = own.get(name) ?? (pattern && name.replace(pattern, meaning));
    if (target) return target;
  }
  return undefined;
}

export interface UsedStyle {
  readonly kind: StyleKind;
  readonly name: string;
  /** Undefined if nothing gives it a meaning. */
  readonly target: string | undefined;
}

/** In the order in which the text first has them. */
export function stylesIn({ body }: WordDocument, map: StyleMap): UsedStyle[] {
  const kinds = new Map<WordStyle, StyleKind>();
  for (const { style, inlines } of paragraphsIn(body)) {
    const texts = inlines.filter(({ kind }) => kind === "text");
    if (style && texts.length > 0) kinds.set(style, "paragraph");
    for (const text of texts) if (text.style) kinds.set(text.style, "character");
  }
  return [...kinds]
    .filter(([{ names }]) => !PLAIN.test(names[0]!))
    .map(([style, kind]) => ({ kind, name: style.names[0]!, target: targetOf(style, kind, map) }));
}

/** Throws an `ImportError` unless each target is a meaning, or what can stand in a start tag. */
export function checkStyleMap(map: StyleMap): void {
  for (const kind of ["paragraph", "character"] as const) {
    for (const [name, target] of Object.entries(map[kind])) {
      try {
        if (!MEANINGS[kind].includes(target))
          readTree(`<${typeof target === "string" && !/[<>]/.test(target) ? target : ""}/>`);
      } catch (error) {
        if (!(error instanceof XmlError)) throw error;
        throw new ImportError(
          `The style “${name}” is mapped to ${JSON.stringify(target)}. Give the name of an element, or one of: ${MEANINGS[kind].join(", ")}.`,
        );
      }
    }
  }
}

const isRecord = (value: unknown): value is Record<string, string> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Throws an `ImportError`. */
export function parseStyleMap(bytes: Uint8Array): StyleMap {
  let text: string;
  try {
    ({ text } = decodeText(bytes));
  } catch (error) {
    throw new ImportError(`The style map cannot be read. ${(error as Error).message}`);
  }
  const errors: ParseError[] = [];
  const file: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors[0])
    throw new ImportError(
      `The style map is not valid JSON at line ${new LineIndex(text).locate(errors[0].offset).line}.`,
    );
  const {
    version = 1,
    paragraph = {},
    character = {},
    ...others
  }: Record<string, unknown> = isRecord(file) ? file : { file };
  if (version !== 1)
    throw new ImportError(
      `The style map has version ${JSON.stringify(version)}, and this Tagwright reads version 1.`,
    );
  if (!isRecord(paragraph) || !isRecord(character) || Object.keys(others).length > 0)
    throw new ImportError(
      'A style map has "paragraph" and "character", which each lead from the names of styles to what they become.',
    );
  checkStyleMap({ paragraph, character });
  return { paragraph, character };
}

export const styleMapText = (map: StyleMap): string =>
  `${JSON.stringify({ version: 1, ...map }, undefined, 2)}\n`;
