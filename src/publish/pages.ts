/**
 * A publication as separate pages, for a site or an e-book. A page's anchors come from its own content alone, so
 * neither a link to it nor an edit elsewhere changes an address.
 */
import { anchorName } from "../assembly/index.ts";
import { cached } from "../base/index.ts";
import { isFootnote, type Part } from "./part.ts";
import { type Division, isShownInParent, type Structure } from "./structure.ts";
import { titleText } from "./titles.ts";

export interface Page {
  readonly division: Division;
  /** With forward slashes, and not escaped. */
  readonly path: string;
  readonly parent: Page | undefined;
  readonly children: Page[];
  readonly contents: PageContents;
}

/** What is on one page, without the pages under it. Lists are in document order. */
export interface PageContents {
  readonly shown: readonly Part[];
  /** Those that are not shown, with the nearest one that is. */
  readonly hidden: readonly (readonly [part: Part, holder: Part])[];
  readonly anchors: ReadonlyMap<Part, string>;
  readonly codeBlocks: readonly Part[];
}

export class Pages {
  /** In reading order. */
  readonly all: Page[] = [];
  private readonly byDivision = new Map<Division, Page>();

  /** `pathsOf` gives a path for each of the divisions that are pages. */
  constructor(
    private readonly structure: Structure,
    pathsOf: (divisions: readonly Division[]) => readonly string[],
  ) {
    const divisions = [...structure.divisions.values()].filter(({ isSplit }) => isSplit);
    for (const [index, path] of pathsOf(divisions).entries()) {
      const division = divisions[index]!;
      const parent = division.parent && this.around(division.parent);
      const contents = cached(known, division.part.identity, () => contentsOf(division.part, structure));
      const page = { division, path, parent, children: [], contents };
      parent?.children.push(page);
      this.all.push(page);
      this.byDivision.set(division, page);
    }
  }

  /** The page that a division is, or is on. */
  around(division: Division): Page {
    return this.byDivision.get(division) ?? this.around(division.parent!);
  }

  /** The address of a part, from the file at `from`. */
  hrefOf(target: Part, from: string): string {
    const { path, division, contents } = this.around(this.structure.divisionOf(target));
    let part = target;
    while (part !== division.part && !contents.anchors.has(part) && part.parent) part = part.parent;
    const anchor = part === division.part ? undefined : contents.anchors.get(part);
    return hrefTo(path, from) + (anchor ? `#${encodeURI(anchor)}` : "");
  }
}

/** The shortest address of one file from another. Both are paths from the same folder. */
export function hrefTo(path: string, from: string): string {
  let folder = from.slice(0, from.lastIndexOf("/") + 1);
  let up = "";
  for (; !path.startsWith(folder); up += "../") folder = folder.replace(/[^/]*\/$/, "");
  return up + encodeURI(path.slice(folder.length));
}

/** By the identity of the page's part. */
const known = new WeakMap<object, PageContents>();

/** As it is published. Its source may have one that a filter took away. */
export const ownIdOf = (part: Part): string | undefined =>
  part.composed.isCopy ? undefined : (part.attribute("xml:id") ?? part.attribute("id"));

function contentsOf(top: Part, { divisions }: Structure): PageContents {
  const [shown, codeBlocks, hidden]: [Part[], Part[], [Part, Part][]] = [[], [], []];
  // Those that have an id choose first, so that no heading takes the name of one.
  const [named, nameless] = [new Map<Part, string>(), new Map<Part, string>()];

  function visit(part: Part, holder: Part): void {
    const id = ownIdOf(part);
    if (holder !== part) {
      hidden.push([part, holder]);
      if (!nameless.has(holder) && (id || part.role === "index-term")) nameless.set(holder, "");
    } else {
      shown.push(part);
      const title = part.role === "heading" ? titleText(part) : divisions.get(part)?.title;
      if (id) named.set(part, id);
      else if (title !== undefined || isFootnote(part) || part.composed.isTarget)
        nameless.set(part, title ?? "");
      if (part.style.preservesSpace && part.setting("code-language")) codeBlocks.push(part);
    }
    for (let child = part.firstChild; child; child = child.nextSibling)
      if (!divisions.get(child)?.isSplit)
        visit(child, holder === part && isShownInParent(child) ? child : holder);
  }

  visit(top, top);
  const anchors = new Map<Part, string>();
  const counts = new Map<string, number>();
  for (const [part, name] of [...named, ...nameless]) {
    if (anchors.has(part)) continue;
    const stem = slugOf(name);
    const count = (counts.get(stem) ?? 0) + 1;
    counts.set(stem, count);
    anchors.set(part, count > 1 ? `${stem}_${count}` : stem);
  }
  return { shown, hidden, anchors, codeBlocks };
}

/** As `anchorName`, but a name with no Latin letter or figure in it keeps its own. */
export function slugOf(name: string): string {
  if (/[a-z\d]/i.test(name)) return anchorName(name);
  const words = name
    .normalize()
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  return words ? [...words.join("-")].slice(0, 60).join("") : anchorName(name);
}
