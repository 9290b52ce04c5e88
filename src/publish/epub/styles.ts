/**
 * The document's styles for a reading system, which may know neither layers nor `light-dark()`, and whose reader
 * chooses the size of the type and the colour of the page.
 */
import { fontVariables, legible, type Theme } from "../theme.ts";
import BOOK_CSS from "./book.css?raw";

/** These suit a page of any colour. */
const FOR_ANY_PAGE = {
  "--tw-sans": "sans-serif",
  "--tw-serif": "serif",
  "--tw-mono": "monospace",
  "--doc-ink": "currentColor",
  "--doc-heading": "currentColor",
  "--doc-soft": "currentColor",
  "--doc-tint": "rgba(127,127,127,.08)",
  "--doc-chip": "rgba(127,127,127,.14)",
  "--doc-rule": "rgba(127,127,127,.35)",
};

/** EPUB asks for the `dir` attribute in their place. */
const FORBIDDEN = /(^|;)\s*(direction|unicode-bidi)\s*:[^;]*/g;
const VARIABLE = /(?:^|;)\s*(--[\w-]+)\s*:([^;]*)/g;
/** Arguments may have one level of brackets of their own. */
const LIGHT_DARK = /light-dark\(((?:[^(),]|\([^()]*\))*),(?:[^()]|\([^()]*\))*\)/g;

export class BookStyles {
  private readonly variables: Map<string, string>;

  /** `rootCss` has the variables that hold for the whole document. */
  constructor(rootCss: string, theme: Theme) {
    const own = Array.from(rootCss.matchAll(VARIABLE), ([, name, value]) => [name!, value!.trim()] as const);
    const link = theme.color && { "--doc-link": legible(theme.color) };
    this.variables = new Map([
      ...own,
      ...Object.entries({ ...FOR_ANY_PAGE, ...fontVariables(theme), ...link }),
    ]);
  }

  /** Declarations with those variables filled in, light colours, and type whose size follows the reader's. */
  plain(css: string): string {
    return this.filled(css.replace(FORBIDDEN, ""), 0)
      .replace(LIGHT_DARK, "$1")
      .replace(/(?<=^|[;{\s])font(-size)?\s*:[^;}]*/g, scalable)
      .replace(/^;+/, "");
  }

  /** With no layers, the user's rules win only where they are as specific as ours, which have one class. */
  sheet(classes: ReadonlyMap<string, string>, userCss: string): string {
    const generated = Array.from(classes, ([css, name]) => `.${name}{${this.plain(css)}}`);
    const [base, frame] = this.plain(BOOK_CSS).split("/* document */");
    return [
      base,
      ...generated,
      frame,
      userCss.replace(/([;{])\s*(direction|unicode-bidi)\s*:[^;}]*/g, "$1"),
    ].join("\n");
  }

  private filled(css: string, depth: number): string {
    return css.replace(/var\(\s*(--[\w-]+)\s*\)/g, (whole, name: string) => {
      const value = this.variables.get(name);
      return value === undefined || depth > 4 ? whole : this.filled(value, depth + 1);
    });
  }
}

/** epubcheck 4 knows no `rem` in the shorthand, so the size follows by itself. */
function scalable(declaration: string): string {
  const inRem = declaration.replace(
    /([\d.]+)px/g,
    (_, pixels: string) => `${Number((Number(pixels) / 16).toFixed(3))}rem`,
  );
  const size = /[\d.]+rem/.exec(inRem)?.[0];
  return size && !inRem.startsWith("font-size") ? `${inRem.replace(size, "1em")};font-size:${size}` : inRem;
}
