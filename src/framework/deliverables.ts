/** What `tagwright.json` says about publishing. */

export interface ThemeSettings {
  /** The path of an image. */
  readonly logo?: string;
  /** As `#rrggbb`. */
  readonly color?: string;
  /** Lists of families, as CSS writes them. */
  readonly fonts?: { readonly text?: string; readonly heading?: string; readonly code?: string };
  /** Plain text. */
  readonly header?: string;
  readonly footer?: string;
  /** The paths of stylesheets. */
  readonly css?: readonly string[];
}
