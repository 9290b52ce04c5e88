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
  /** Set under `-oxy-editable: false`, own or inherited. */
  readonly isLocked: boolean;
  /** Set under `visibility: -oxy-collapse-text`: a form control shows the text instead. */
  readonly collapsesText: boolean;
}

export interface Folding {
  /** The names of the children that stay in sight. */
  readonly heads: readonly string[];
  readonly startsFolded: boolean;
}

export type ContentPart =
  /** `css` is set on a label, which has a box of its own. */
  | { readonly kind: "text"; readonly text: string; readonly css?: string }
  | { readonly kind: "control"; readonly control: FormControl }
  | { readonly kind: "embedding"; readonly embedding: Embedding }
  /** `href` is as written. `base` is the stylesheet's URL, or undefined if the document gave it. */
  | {
      readonly kind: "image";
      readonly href: string;
      readonly base: string | undefined;
      /** A CSS length from `height: attr()` on the element. It sizes the image and leaves room for tags and children. */
      readonly height?: string;
    };

/** A page, a film or a sound that is shown in the document, and is no part of it. */
export interface Embedding {
  readonly type: "html" | "video" | "audio";
  readonly address: Address | undefined;
  /** The element of the page to show, in place of all of it. */
  readonly id: string | undefined;
  /** The page itself, where there is no address. */
  readonly html: string | undefined;
  readonly css: string;
}

export type ControlType =
  "text" | "textArea" | "combo" | "check" | "popup" | "date" | "url" | "button" | "buttonGroup";

export interface FormControl {
  readonly type: ControlType;
  /** `@name` or `#text`. */
  readonly edit: string | undefined;
  /** Undefined where the grammar is to supply them. */
  readonly values: readonly string[] | undefined;
  readonly uncheckedValues: readonly string[] | undefined;
  readonly labels: readonly string[] | undefined;
  readonly label: string | undefined;
  readonly tooltip: string | undefined;
  readonly columns: number | undefined;
  readonly rows: number | undefined;
  /** Whether a combo box takes other values than its own. */
  readonly isEditable: boolean;
  readonly isMultiple: boolean;
  /** Stands between the values of several check boxes or choices. */
  readonly separator: string;
  /** A date pattern, as Java writes them. */
  readonly format: string | undefined;
  /** A string is the id of one of the framework's. A field runs its own after each change. */
  readonly actions: readonly (string | InlineAction)[];
  /** Whether they run at the caret, and not in the control's element. */
  readonly actsAtCaret: boolean;
  /** Undefined leaves it to whether the action has an icon. */
  readonly showsText: boolean | undefined;
  readonly showsIcon: boolean;
  readonly isTransparent: boolean;
  /** A button group's own. */
  readonly icon: Address | undefined;
  /** The extensions of the files that a URL chooser offers. */
  readonly fileFilter: readonly string[] | undefined;
  readonly css: string;
}

/** `base` is the stylesheet's URL, or undefined if the document gave `href`. */
export interface Address {
  readonly href: string;
  readonly base: string | undefined;
}

export interface InlineAction {
  readonly label: string;
  readonly icon?: Address;
  readonly steps: readonly { readonly operation: string; readonly args: Readonly<Record<string, string>> }[];
}

/** From `-oxy-link`. */
export interface Link {
  /** As written. */
  readonly href: string;
  /** `click`, `modifier-click` or `auto`. */
  readonly trigger: string;
}

/** What `:before` or `:after` adds. */
export interface GeneratedBox {
  readonly style: ComputedStyle;
  readonly parts: readonly ContentPart[];
  readonly link?: Link;
}

/** The part of a node's look that depends on its own attributes and on counters. */
export interface Generated {
  readonly before: GeneratedBox | undefined;
  readonly after: GeneratedBox | undefined;
  /** From `:before(2)` and so on, in the order of the page. They lie outside the plain ones. */
  readonly outerBefore: readonly GeneratedBox[];
  readonly outerAfter: readonly GeneratedBox[];
  readonly link?: Link;
  /** From `-oxy-floating-toolbar`. */
  readonly toolbar: readonly ContentPart[];
  /** From `content` on the element itself, such as an image. Drawn before the element's children. */
  readonly content: readonly ContentPart[];
  /** Declarations that use `attr()`, and a list item's number, for a `style` attribute. */
  readonly inlineCss: string;
  /** What stands in the element while it is empty; undefined for nothing. */
  readonly placeholder: string | undefined;
}
