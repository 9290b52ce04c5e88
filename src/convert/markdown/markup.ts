/** Markdown as a tree of elements, each of which knows where it is written. */

/**
 * What Markdown spells has its name in HTML. Besides those there are `note` with a `type`, `fn` and its later uses
 * `fnref` with a `label`, and `tex`. A tag that is written out has whatever name it was given.
 */
export interface MarkupElement {
  readonly name: string;
  readonly attributes: Map<string, string>;
  readonly children: MarkupNode[];
  /** Its offset in the text. */
  readonly at: number;
  /** By attribute, the offset from which its value is written. */
  readonly valuesAt: Map<string, number>;
}

export type MarkupNode = MarkupElement | string;

export interface MarkupProblem {
  readonly at: number;
  readonly severity: "error" | "warning";
  readonly message: string;
}

export interface Markdown {
  /** The front matter, with the keys of nested maps joined by dots. */
  readonly metadata: ReadonlyMap<string, readonly string[]>;
  readonly content: MarkupNode[];
  readonly problems: readonly MarkupProblem[];
  /** The id that DITA-OT makes of a heading's words. Ask in the order of the text, since twins are numbered. */
  idFor(heading: MarkupElement): string;
}

/** Deeper than this only the text is kept. */
export const MAX_DEPTH = 40;

export function markupElement(
  name: string,
  at: number,
  children: MarkupNode[] = [],
  attributes: Readonly<Record<string, string | null | undefined>> = {},
): MarkupElement {
  const given = Object.entries(attributes).filter(
    (entry): entry is [string, string] => typeof entry[1] === "string",
  );
  return { name, at, children, attributes: new Map(given), valuesAt: new Map() };
}

const textOf = (node: MarkupNode): string =>
  typeof node === "string" ? node : node.name === "fn" ? "" : node.children.map(textOf).join("");

export function headingIds(): Markdown["idFor"] {
  const counts = new Map<string, number>();
  return (heading) => {
    const words = textOf(heading).trim().toLowerCase();
    const stem = words.replace(/[^\p{L}\p{M}\p{Nd}\s_-]/gu, "").replace(/[\s_]/g, "-") || "topic";
    const count = counts.get(stem) ?? 0;
    counts.set(stem, count + 1);
    return count > 0 ? `${stem}-${count}` : stem;
  };
}
