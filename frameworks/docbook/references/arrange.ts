/** The last pass over a document that is to be published: what its stylesheet cannot work out from one element. */
import { addTo, type Composed, elementsIn, isWebImage, type SourceElement } from "tagwright/framework";
import { isDocBook } from "./links.ts";
import { folderOf, pageAttributes } from "./pages.ts";
import { FORMAL_OBJECTS, type Numbers, numbersOf } from "./numbering.ts";

type Content = Composed["children"];

/** The print stylesheet reads it. */
const NUMBER = "published-number";
const DIVISIONS = /^(part|reference|chapter|appendix|article|topic|section|sect[1-5])$/;
/** DocBook 4 has one for each kind of division. */
const METADATA =
  /^(|appendix|article|bibliography|block|book|chapter|glossary|(set)?index|object|part|preface|refentry|reference|(ref)?section|refsect[1-3]|refsynopsisdiv|sect[1-5]|set|sidebar)info$/;
/** Their children are words of one line, with or without space between them in the source. */
const SPACED =
  /^(personname|author|editor|othercredit|person|affiliation|copyright|publisher|revision|refnamediv|methodparam|oo(class|interface|exception)|(cmd|field|method|constructor|destructor)synopsis)$/;

const nameOf = (node: Composed | string): string =>
  typeof node === "string" ? "" : (node.name ?? (isDocBook(node.source!.tag) ? node.source!.name : ""));

const childElements = ({ children }: Composed): Composed[] =>
  children.filter((child) => typeof child !== "string");

const childrenNamed = (node: Composed, name: string): Composed[] =>
  childElements(node).filter((child) => nameOf(child) === name);

const textOf = (content: Content): string =>
  content.map((node) => (typeof node === "string" ? node : textOf(node.children))).join("");

const withAttribute = (node: Composed, name: string, value: string): Composed => ({
  ...node,
  attributes: new Map(node.attributes).set(name, value),
});

const made = (name: string, children: Content): Composed => ({ name, attributes: new Map(), children });

const copyOf = (node: Composed | string): Composed | string =>
  typeof node === "string" ? node : { ...node, isCopy: true, children: node.children.map(copyOf) };

/** `ofBook` is given for a part that is published alone, and keeps the numbers that it has in its book. */
export function arrange(root: Composed, ofBook?: Numbers<SourceElement>): Composed {
  return new Arrangement(root, ofBook).arranged(root);
}

class Arrangement {
  private readonly numbers: Numbers<Composed>;
  /** The marks that callouts can name. */
  private readonly marks = new Map<string, Composed>();

  constructor(
    root: Composed,
    private readonly ofBook: Numbers<SourceElement> | undefined,
  ) {
    this.numbers = numbersOf<Composed>(root, {
      nameOf,
      attribute: ({ attributes }, name) => attributes.get(name),
      elementsIn: childElements,
    });
    for (const node of this.numbers.labels.keys()) {
      const id = (node.attributes.get("xml:id") ?? node.attributes.get("id"))?.trim();
      if (id && /^(co|area|areaset)$/.test(nameOf(node))) this.marks.set(id, node);
    }
  }

  /** What it leaves alone is shared with the tree that it was given. */
  arranged(node: Composed, outerFolder = ""): Composed {
    const folder = outerFolder + folderOf(node);
    const children = node.children.map((child) =>
      typeof child === "string" ? child : this.arranged(child, folder),
    );
    const isSame = children.every((child, index) => child === node.children[index]);
    const own = this.own(isSame ? node : { ...node, children }, node);
    const added = pageAttributes(node, folder);
    return added ? { ...own, attributes: new Map([...own.attributes, ...added]) } : own;
  }

  /** `node` is `original` with its content arranged. */
  private own(node: Composed, original: Composed): Composed {
    const name = nameOf(node);
    const number = this.ofBook?.labels.get(node.source!) ?? this.numbers.labels.get(original) ?? "";
    if (METADATA.test(name)) return withAttribute(node, "published-info", "");
    if (DIVISIONS.test(name) || name === "co" || name === "area") return withAttribute(node, NUMBER, number);
    if (FORMAL_OBJECTS.test(name)) return withCaptionNumber(node, number);
    if (SPACED.test(name)) return joinedBy(" ", node);
    switch (name) {
      case "keycombo":
        return joinedBy(node.attributes.get("action") === "seq" ? " " : "+", node);
      case "simplelist":
        return node.attributes.get("type") === "inline" ? joinedBy(" ", node) : node;
      case "orderedlist":
        return withAttribute(
          node,
          "startingnumber",
          String(this.ofBook?.starts.get(node.source!) ?? this.numbers.starts.get(original) ?? 1),
        );
      case "listitem":
        return number.includes(".") ? withAttribute(node, NUMBER, `${number}. `) : node;
      case "callout":
        return this.withMarks(node);
      case "programlistingco":
      case "screenco":
        return withAreasInListing(node);
      case "segmentedlist":
        return withLabelledSegments(node);
      case "mediaobject":
      case "inlinemediaobject":
        return withOneVersion(node);
      case "blockquote":
      case "epigraph":
        return { ...node, children: node.children.toSorted((a, b) => +isAttribution(a) - +isAttribution(b)) };
      case "email":
        return {
          ...node,
          link: node.link ?? { url: `mailto:${textOf(node.children).trim()}`, isExternal: true, scope: "" },
        };
      default:
        return node;
    }
  }

  /** A callout has the numbers of the marks that it explains, whatever its place in the list. */
  private withMarks(callout: Composed): Composed {
    const named = (callout.attributes.get("arearefs")?.match(/\S+/g) ?? []).flatMap(
      (id) => this.marks.get(id) ?? [],
    );
    const byNumber = new Map(named.map((mark) => [this.numbers.labels.get(mark)!, mark.source!]));
    const marks = [...byNumber].map(([number, element]) => ({
      ...made("calloutmark", [number]),
      link: { url: element.file.url, element, scope: "" },
    }));
    return {
      ...callout,
      link: undefined,
      children: [
        made(
          "calloutmarks",
          marks.flatMap((mark) => [mark, " "]),
        ),
        ...callout.children,
      ],
    };
  }
}

const isAttribution = (node: Composed | string): boolean => nameOf(node) === "attribution";

function joinedBy(separator: string, node: Composed): Composed {
  if (node.children.some((child) => typeof child === "string" && child.trim())) return node;
  return {
    ...node,
    children: childElements(node).flatMap((child, index) => (index > 0 ? [separator, child] : child)),
  };
}

function withCaptionNumber(holder: Composed, number: string): Composed {
  const children = holder.children.map((child) => {
    if (typeof child === "string") return child;
    if (/^(block)?info$/.test(nameOf(child))) return withCaptionNumber(child, number);
    const isCaption =
      nameOf(child) === "title" ||
      (nameOf(child) === "caption" && !childrenNamed(holder, "tgroup")[0] && nameOf(holder) === "table");
    return isCaption ? withAttribute(child, NUMBER, number) : child;
  });
  return { ...holder, children };
}

/** Each segment gets the title of its column. */
function withLabelledSegments(list: Composed): Composed {
  const titles = childrenNamed(list, "segtitle");
  const labelled = (item: Composed): Composed => {
    const children = childrenNamed(item, "seg").map((seg, column) => {
      const title = titles[column];
      return title
        ? { ...seg, children: [made("seglabel", title.children.map(copyOf)), ...seg.children] }
        : seg;
    });
    return { ...item, children };
  };
  const children = list.children.map((child) =>
    nameOf(child) === "seglistitem" ? labelled(child as Composed) : child,
  );
  return { ...list, children };
}

/** The objects in a media object are versions of one thing. The first that is meant for HTML, or that it can show, is kept. */
function withOneVersion(media: Composed): Composed {
  const versions = childElements(media).filter((child) =>
    /^(image|video|audio)object(co)?$/.test(nameOf(child)),
  );
  const isShowable = (version: Composed): boolean =>
    !/^(fo|print|latex|pdf)/.test(version.attributes.get("role") ?? "") &&
    elementsIn(version).every(({ image }) => !image || image.isExternal || isWebImage(image.url));
  const kept =
    versions.find(({ attributes }) => /^x?html$/.test(attributes.get("role") ?? "")) ??
    versions.find(isShowable) ??
    versions[0];
  return {
    ...media,
    children: media.children.filter((child) => child === kept || !versions.includes(child as Composed)),
  };
}

/** An area's mark goes at the end of the line that its coordinates name. */
function withAreasInListing(holder: Composed): Composed {
  const byLine = new Map<number, Composed[]>();
  for (const area of childrenNamed(holder, "areaspec").flatMap((spec) => elementsIn(spec))) {
    const line = nameOf(area) === "area" ? parseInt(area.attributes.get("coords") ?? "") : NaN;
    if (line > 0) addTo(byLine, line, { ...area, children: [] });
  }
  const take = (line: number): Content => {
    const marks = byLine.get(line) ?? [];
    byLine.delete(line);
    return marks.flatMap((mark) => [" ", mark]);
  };
  let line = 1;
  const marked = (content: Content): Content =>
    content.flatMap((node) =>
      typeof node === "string"
        ? node.split(/(?=\n)/).flatMap((piece) => (piece.startsWith("\n") ? [...take(line++), piece] : piece))
        : { ...node, children: marked(node.children) },
    );
  const children = holder.children.map((child) => {
    if (!/^(programlisting|screen)$/.test(nameOf(child))) return child;
    const listing = child as Composed;
    return { ...listing, children: [...marked(listing.children), ...[...byLine.keys()].flatMap(take)] };
  });
  return { ...holder, children };
}
