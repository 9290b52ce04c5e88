/** The DITA for each element of Markdown's tree, and for the HTML and the DITA that are written out in it. */
import {
  isRemote,
  type MarkupElement,
  type MarkupNode,
  type MarkupProblem,
  splitFragment,
} from "tagwright/framework";
import { MARKDOWN_FILE } from "./names.ts";
import { tableOf } from "./tables.ts";
import { asBlocks, elementAt, holds, isBlank, isElement, LINE_BREAK, made, withLines } from "./tree.ts";

const NAMES = new Map(
  Object.entries({
    b: "strong",
    i: "em dfn",
    u: "ins",
    "line-through": "s del strike",
    codeph: "code",
    userinput: "kbd",
    systemoutput: "samp",
    varname: "var",
    ph: "span abbr mark small big font time label bdi picture",
    lq: "blockquote",
    fig: "figure",
    title: "figcaption",
    div: "article aside details center header footer main nav address",
  }).flatMap(([dita, names]) => names.split(" ").map((name) => [name, dita])),
);

const NOTE_TYPES =
  /^(note|tip|fastpath|restriction|important|remember|attention|caution|notice|danger|warning|trouble|other)$/;

function addressed(link: MarkupElement): MarkupElement {
  const { attributes } = link;
  const href = attributes.get("href");
  if (href === undefined || attributes.has("format")) return link;
  const [path, fragment] = splitFragment(href);
  const extension = /[^/]\.(\w+)$/.exec(path.replace(/^\w+:\/\/[^/]*|\?.*/g, ""))?.[1]?.toLowerCase();
  const isOutside = isRemote(href) || path.startsWith("/") || (path !== "" && !extension);
  if (isOutside && !attributes.has("scope")) attributes.set("scope", "external");
  if (isOutside)
    attributes.set("format", href.startsWith("mailto:") ? "email" : extension === "pdf" ? "pdf" : "html");
  else if (MARKDOWN_FILE.test(path)) attributes.set("format", "markdown");
  else if (extension && !/^(dita|xml)$/.test(extension)) attributes.set("format", extension);
  if (!isOutside && MARKDOWN_FILE.test(path) && /^[\d-]/.test(fragment ?? ""))
    attributes.set("href", `${path}#_${fragment}`);
  return link;
}

export class Elements {
  /** The labels of the footnotes that are used again. */
  private readonly repeated = new Set<string>();

  constructor(
    content: readonly MarkupNode[],
    private readonly isLightweight: boolean,
    private readonly problems: MarkupProblem[],
  ) {
    const note = ({ name, attributes }: MarkupElement): boolean =>
      name === "fnref" && !this.repeated.add(attributes.get("label")!);
    for (const node of content) holds(node, note);
  }

  of(nodes: readonly MarkupNode[], parent = ""): MarkupNode[] {
    return nodes.flatMap((node) => (isElement(node) ? this.element(node, parent) : node));
  }

  /** A heading where no topic or section can start. */
  label(heading: MarkupElement): MarkupElement {
    return made("p", heading, [made("b", elementAt("b", heading.at), this.of(heading.children))]);
  }

  private element(source: MarkupElement, parent: string): MarkupNode | MarkupNode[] {
    const { at, attributes } = source;
    const name = attributes.get("data-class")?.replace(/.*\//, "") ?? NAMES.get(source.name) ?? source.name;
    const content = (): MarkupNode[] => this.of(source.children, name);
    /** DITA lets some blocks into their like only within a division. */
    const apart = (block: MarkupElement, others: RegExp): MarkupElement =>
      others.test(parent) ? elementAt("div", at, [block]) : block;
    if (/^(h[1-6]|summary)$/.test(name)) return this.label(source);
    switch (name) {
      case "hr":
      case "wbr":
      case "source":
        return [];
      case "br":
        return elementAt(LINE_BREAK, at);
      case "p":
        return this.paragraph(made("p", source, content()));
      case "li":
      case "dd":
      case "entry":
      case "stentry":
        return withLines(made(name, source, this.isLightweight ? asBlocks(content(), at) : content()));
      case "pre": {
        const [only, ...others] = source.children;
        const code = isElement(only) && only.name === "code" && others.length === 0 ? only : source;
        const all = { ...source, attributes: new Map([...attributes, ...code.attributes]) };
        return made("codeblock", all, this.of(code.children));
      }
      case "a":
        return this.link(source, content());
      case "img":
      case "image":
        return this.image(source, content());
      case "video":
      case "audio":
      case "iframe": {
        const inner = source.children.filter(isElement).find((child) => child.name === "source");
        const href = attributes.get("src") ?? inner?.attributes.get("src");
        const kept = [...attributes].filter(
          ([key]) => !/^(src|controls|autoplay|loop|muted|poster|allow.*|frameborder)$/.test(key),
        );
        const link = { ...source, attributes: new Map([...kept, ["href", href ?? ""]]) };
        this.problems.push({ at, severity: "warning", message: `This <${name}> is published as a link.` });
        return this.link(link, [attributes.get("title") ?? href ?? name]);
      }
      case "ul":
      case "ol":
        if (attributes.has("start"))
          this.problems.push({
            at,
            severity: "warning",
            message: `In DITA this list counts from 1, and not from ${attributes.get("start")}.`,
          });
        return made(name, source, content());
      case "dl":
        return made("dl", source, entriesOf(content()));
      case "table":
        return apart(
          tableOf(source, this.isLightweight, (cell) => this.of([cell])[0] as MarkupElement),
          /^(entry|stentry|fn|fig)$/,
        );
      case "caption":
        return made("title", source, content());
      case "fig": {
        const parts = content().filter((node) => !isBlank(node));
        const isTitle = (node: MarkupNode): boolean => isElement(node) && node.name === "title";
        return apart(
          made("fig", source, [...parts.filter(isTitle), ...parts.filter((node) => !isTitle(node))]),
          /^fig$/,
        );
      }
      case "lq":
        return apart(made("lq", source, content()), /^lq$/);
      case "note": {
        const note = made("note", source, content());
        const type = note.attributes.get("type") ?? "note";
        if (!NOTE_TYPES.test(type)) note.attributes.set("type", "other").set("othertype", type);
        return apart(note, /^(note|fn)$/);
      }
      case "fn":
      case "fnref":
        return this.footnote(source, name === "fn" ? content() : undefined);
      default:
        return made(name, source, content());
    }
  }

  /** An image that stands alone is a block, unless the paragraph has attributes that it would lose. */
  private paragraph(paragraph: MarkupElement): MarkupElement {
    const [image, ...others] = paragraph.children.filter((node) => !isBlank(node));
    if (!isElement(image) || image.name !== "image" || others.length > 0) return withLines(paragraph);
    if (!image.attributes.has("placement")) image.attributes.set("placement", "break");
    return paragraph.attributes.size > 0 ? paragraph : image;
  }

  private link(source: MarkupElement, content: MarkupNode[]): MarkupElement {
    const { attributes, at } = source;
    if (!["href", "keyref", "data-keyref"].some((name) => attributes.get(name))) {
      const anchor = made("ph", source, content);
      if (attributes.has("name")) anchor.attributes.set("id", attributes.get("name")!);
      for (const name of ["name", "href"]) anchor.attributes.delete(name);
      return anchor;
    }
    const title = attributes.get("title");
    return addressed(
      made(
        "xref",
        source,
        title && content.length > 0 ? [...content, elementAt("desc", at, [title])] : content,
      ),
    );
  }

  private image(source: MarkupElement, content: MarkupNode[]): MarkupElement {
    const alt = source.attributes.get("alt") || source.attributes.get("title");
    const image = made("image", source, alt ? [elementAt("alt", source.at, [alt])] : content);
    image.attributes.delete("alt");
    if (/^(https?:|data:|\/)/i.test(image.attributes.get("href") ?? ""))
      image.attributes.set("scope", "external");
    return image;
  }

  /** A footnote that has an id shows only where a link leads to it. */
  private footnote(source: MarkupElement, content: MarkupNode[] | undefined): MarkupNode[] {
    const label = source.attributes.get("label");
    if (label === undefined) return [made("fn", source, content ?? [])];
    const id = `fn_${label.replace(/[^\p{L}\p{Nd}]/gu, "-")}`;
    const use = elementAt("xref", source.at, [], { href: `#${id}`, type: "fn" });
    if (!content) return [use];
    const [only, ...others] = content;
    const words =
      isElement(only) && only.name === "p" && only.attributes.size + others.length === 0
        ? only.children
        : content;
    const isRepeated = this.repeated.has(label);
    return [elementAt("fn", source.at, words, isRepeated ? { id } : {}), ...(isRepeated ? [use] : [])];
  }
}

/** A term's conditions hold for its definition too. */
function entriesOf(parts: readonly MarkupNode[]): MarkupNode[] {
  const entries: MarkupNode[] = [];
  let entry: MarkupElement | undefined;
  for (const part of parts.filter((node) => !isBlank(node))) {
    if (!isElement(part) || !/^d[td]$/.test(part.name)) entries.push(part);
    else if (entry && (part.name === "dd" || (entry.children.at(-1) as MarkupElement).name === "dt"))
      entry.children.push(part);
    else
      entries.push(
        (entry = { ...part, name: "dlentry", children: [elementAt(part.name, part.at, part.children)] }),
      );
  }
  return entries;
}
