/** One object for each distinct result of the cascade. */
export interface ComputedStyle {
  /** The generated class that carries `css`. */
  readonly className: string;
  /** Declarations for the browser: safe to put between braces, and with no URL in them. */
  readonly css: string;
  /** One keyword, such as `inline`, `block`, `list-item`, `table-cell` or `none`. */
  readonly display: string;
  /** Starts a line of its own: every `display` but `none` and the `inline*` ones. */
  readonly isBlock: boolean;
  /** `white-space`, own or inherited, or `xml:space` keeps spaces and line breaks as they are. */
  readonly preservesSpace: boolean;
  /** False under `-oxy-display-tags: none`. */
  readonly showsTags: boolean;
  /** Set under `-oxy-foldable: true`. */
  readonly folding: Folding | undefined;
}

export interface Folding {
  /** The names of the children that stay in sight. */
  readonly heads: readonly string[];
  readonly startsFolded: boolean;
}

export type ContentPart =
  | { readonly kind: "text"; readonly text: string }
  /** `href` is as written. `base` is the stylesheet's URL, or undefined if the document gave it. */
  | {
      readonly kind: "image";
      readonly href: string;
      readonly base: string | undefined;
      /** A CSS length from `height: attr()` on the element. It sizes the image and leaves room for tags and children. */
      readonly height?: string;
    };

/** What `:before` or `:after` adds. */
export interface GeneratedBox {
  readonly style: ComputedStyle;
  readonly parts: readonly ContentPart[];
}

/** The part of a node's look that depends on its own attributes and on counters. */
export interface Generated {
  readonly before: GeneratedBox | undefined;
  readonly after: GeneratedBox | undefined;
  /** From `content` on the element itself, such as an image. Drawn before the element's children. */
  readonly content: readonly ContentPart[];
  /** Declarations that use `attr()`, and a list item's number, for a `style` attribute. */
  readonly inlineCss: string;
  /** What stands in the element while it is empty; undefined for nothing. */
  readonly placeholder: string | undefined;
}
