/**
 * Makes valid XHTML of the renderer's HTML. A document may nest what HTML may not, such as a list in a phrase, and a
 * browser forgives that where a validator does not. An element's look is all in its class, so one that may not stand
 * where it does can take a plainer name, and look the same.
 */

interface Element {
  name: string;
  /** Values stay escaped. */
  readonly attributes: Map<string, string>;
  children: Node[];
}

type Node = Element | string;

const namesIn = (list: string): Set<string> => new Set(list.split(" "));

const VOID = namesIn("area br col img source track");
const BLOCKS = namesIn(
  "address aside blockquote caption colgroup dd div dl dt figcaption figure h1 h2 h3 h4 h5 h6 header li nav ol p pre section table tbody td tfoot th thead tr ul",
);
/** They may hold whatever their parent may. */
const TRANSPARENT = namesIn("a del ins map audio video");
const HOLDS_PHRASES = /^(p|pre|h\d|dt|address)$/;
/** The parents that each of these needs. */
const PARENTS: Readonly<Record<string, RegExp>> = {
  li: /^[ou]l$/,
  figcaption: /^figure$/,
  caption: /^table$/,
  colgroup: /^table$/,
  thead: /^table$/,
  tbody: /^table$/,
  tfoot: /^table$/,
  tr: /^t(head|body|foot)$/,
  td: /^tr$/,
  th: /^tr$/,
};
const TABLE_ORDER = ["caption", "colgroup", "thead", "tbody", "tfoot"];

/** `plainCss` gives the declarations to write for those of a `style` attribute. */
export function xhtmlOf(html: string, plainCss: (css: string) => string): string {
  const top = parse(html);
  mend(top, false);
  return top.children.map((child) => spell(child, plainCss)).join("");
}

/** As BCP 47 spells it, if it is a tag at all. */
export function languageTag(written: string): string | undefined {
  const tag = written.trim().replaceAll("_", "-");
  return /^[a-z]{1,8}(-[a-z\d]{1,8})*$/i.test(tag) ? tag : undefined;
}

/** The renderer closes all that it opens, and escapes all text. An HTML parser would move what stands amiss. */
function parse(html: string): Element {
  const open: Element[] = [made("body", [])];
  for (const [, end, name, rest, text] of html.matchAll(/<(\/?)([\w-]+)([^>]*)>|([^<]+)/g)) {
    if (text !== undefined) open.at(-1)!.children.push(text);
    else if (end) void (VOID.has(name!) || open.pop());
    else {
      const pairs = Array.from(
        rest!.matchAll(/ ([^=]+)="([^"]*)"/g),
        ([, key, value]) => [key!, value!] as const,
      );
      const element = { name: name!, attributes: new Map(pairs), children: [] };
      open.at(-1)!.children.push(element);
      if (!VOID.has(name!)) open.push(element);
    }
  }
  return open[0]!;
}

function made(name: string, children: Node[], className?: string): Element {
  return { name, attributes: new Map(className ? [["class", className]] : []), children };
}

const nameOf = (node: Node | undefined): string => (typeof node === "object" ? node.name : "");
const isContent = (node: Node): boolean => typeof node !== "string" || /[^ \t\r\n]/.test(node);
const holdsBlock = ({ children }: Element): boolean =>
  children.some((child) => typeof child !== "string" && (BLOCKS.has(child.name) || holdsBlock(child)));

function rename(element: Element, name: "div" | "span", display?: string): void {
  if (element.name === "colgroup") element.children = [];
  element.name = name;
  for (const key of ["colspan", "rowspan", "scope", "value", "aria-label"]) element.attributes.delete(key);
  if (display)
    element.attributes.set("class", `tw-${display} ${element.attributes.get("class") ?? ""}`.trim());
}

/** `inGroup`: its terms and definitions stand as a list of them needs. */
function mend(parent: Element, inPhrase: boolean, inGroup = false): void {
  if (parent.name === "math") return;
  arrange(parent);
  const content = parent.children.filter(isContent);
  let hasCaption = false;
  for (const child of parent.children) {
    if (typeof child === "string") continue;
    const { name } = child;
    const isAtEdge = child === content[0] || child === content.at(-1);
    if (inPhrase && BLOCKS.has(name)) rename(child, "span", "block");
    else if (!inPhrase && name === "span" && holdsBlock(child)) rename(child, "div", "inline");
    else if (Object.hasOwn(PARENTS, name) && !PARENTS[name]!.test(parent.name)) rename(child, "div");
    else if (name === "figcaption" && (hasCaption || !isAtEdge)) rename(child, "div");
    else if (name === "dl" ? !isDefinitionList(child) : /^d[td]$/.test(name) && !inGroup)
      rename(child, "div");
    hasCaption ||= child.name === "figcaption";
    if (child.name === "li" && parent.name === "ul") child.attributes.delete("value");
    const holdsPhrases = TRANSPARENT.has(child.name)
      ? inPhrase
      : !BLOCKS.has(child.name) || HOLDS_PHRASES.test(child.name);
    mend(child, holdsPhrases, child.name === "dl" || (parent.name === "dl" && child.name === "div"));
  }
}

function isDefinitionList({ children }: Element): boolean {
  const namesOf = (nodes: readonly Node[]): string =>
    nodes
      .filter(isContent)
      .map((node) => `${nameOf(node)} `)
      .join("");
  const isGroup = (node: Node): boolean =>
    nameOf(node) === "div" && /^(dt )+(dd )+$/.test(namesOf((node as Element).children));
  return /^((dt )+(dd )+)*$/.test(namesOf(children)) || children.filter(isContent).every(isGroup);
}

/** Lists and the parts of tables take only their own kinds of child, so any other gets one of those around it. */
function arrange(parent: Element): void {
  const wrap = (fits: RegExp, around: (run: Node[]) => Element): void => {
    const children: Node[] = [];
    let run: Node[] | undefined;
    for (const child of parent.children) {
      if (fits.test(nameOf(child))) children.push(((run = undefined), child));
      else if (run) run.push(child);
      else if (isContent(child)) children.push(around((run = [child])));
    }
    parent.children = children;
  };
  if (/^[ou]l$/.test(parent.name)) wrap(/^li$/, (run) => made("li", run, "tw-block"));
  else if (parent.name === "tr") wrap(/^t[dh]$/, (run) => made("td", run));
  else if (/^t(head|body|foot)$/.test(parent.name)) wrap(/^tr$/, (run) => made("tr", run));
  else if (parent.name === "table") {
    // Only the first caption, head and foot can be one.
    const isRepeated = (child: Node, index: number): boolean =>
      /^(caption|thead|tfoot)$/.test(nameOf(child)) &&
      parent.children.findIndex((each) => nameOf(each) === nameOf(child)) < index;
    for (const child of parent.children.filter(isRepeated) as Element[])
      child.name = child.name === "caption" ? "div" : "tbody";
    wrap(/^(caption|colgroup|thead|tbody|tfoot)$/, (run) => made("tbody", run));
    parent.children.sort((a, b) => TABLE_ORDER.indexOf(nameOf(a)) - TABLE_ORDER.indexOf(nameOf(b)));
  }
}

function spell(node: Node, plainCss: (css: string) => string): string {
  if (typeof node === "string") return node;
  const { name, attributes, children } = node;
  const [lang, style, href] = ["lang", "style", "href"].map((key) => attributes.get(key));
  const tag = lang && languageTag(lang);
  if (tag) attributes.set("lang", tag).set("xml:lang", tag);
  else attributes.delete("lang");
  // The semicolon of an escape ends no declaration.
  if (style && !style.includes("&")) attributes.set("style", plainCss(style));
  if (href) attributes.set("href", strictUrl(href));
  if (name === "math") attributes.set("xmlns", "http://www.w3.org/1998/Math/MathML");
  if (attributes.get("role") === "doc-noteref") attributes.set("epub:type", "noteref");
  const start = name + Array.from(attributes, ([key, value]) => ` ${key}="${value}"`).join("");
  return VOID.has(name)
    ? `<${start}/>`
    : `<${start}>${children.map((child) => spell(child, plainCss)).join("")}</${name}>`;
}

/** A browser takes spaces and the like in an address, and a validator does not. */
function strictUrl(escaped: string): string {
  const [address, ...fragments] = escaped
    .trim()
    .replace(/&(quot|lt|gt);/g, (_, name: string) => ({ quot: "%22", lt: "%3C", gt: "%3E" })[name]!)
    .replace(/[\s\\^`{|}]|%(?![\da-f]{2})/gi, encodeURIComponent)
    .split("#");
  return fragments.length > 0 ? `${address}#${fragments.join("%23")}` : address!;
}
