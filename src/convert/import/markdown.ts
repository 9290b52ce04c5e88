/** Markdown that stands alone is read as the web page that it stands for. */
import { defaultTreeAdapter as html, html as names, parseFragment } from "parse5";
import { LineIndex } from "../../base/index.ts";
import { textOfBlocks } from "../../features/paste/index.ts";
import type { HtmlElement } from "../../features/reading/index.ts";
import { ImportError, type Report } from "../errors.ts";
import type { Markdown, MarkupElement, MarkupNode } from "../markdown/markup.ts";
import { parseMarkdown } from "../markdown/parse.ts";
import { mathmlOfTex } from "../tex.ts";
import type { Content } from "./content.ts";
import { CONDITION, contentOfPage } from "./page.ts";

const TAGS =
  /^(a|b|i|u|em|strong|span|div|center|details|summary|section|figure|blockquote|pre|code|font|[uod]l|table|h[1-6])$/;
/** The DITA that is written out, where HTML has another name for it, or would hide it. */
const OF_DITA = new Map(
  Object.entries({
    title: "p",
    desc: "p",
    image: "img",
    xref: "a",
    codeblock: "pre",
    codeph: "code",
    sli: "li",
  }),
);
/** Copies of footnotes that are used again, in characters. */
const MOST_REPEATED = 1_000_000;

const levelOf = (node: MarkupNode): number =>
  (typeof node !== "string" && Number(/^h([1-6])$/.exec(node.name)?.[1])) || 0;

function pageOf({ content, idFor }: Markdown, report: Report): HtmlElement {
  const notes = new Map<string | undefined, MarkupElement>();
  let repeated = 0;
  const create = (name: string, attributes: Iterable<[string, string]>): HtmlElement =>
    html.createElement(
      name,
      names.NS.HTML,
      Array.from(attributes, ([name, value]) => ({ name, value })),
    );

  function addFormula({ attributes, children }: MarkupElement, parent: HtmlElement): void {
    const tex = String(children[0]);
    const math = mathmlOfTex(tex, attributes.has("display"));
    if (math) return html.appendChild(parent, parseFragment(math).childNodes[0]!);
    report.add("the layout of formulas whose TeX cannot be read", tex.trim().slice(0, 40));
    html.insertText(parent, `$${tex}$`);
  }

  function add(node: MarkupNode, parent: HtmlElement): void {
    if (typeof node === "string") return html.insertText(parent, node);
    if (node.name === "tex") return addFormula(node, parent);
    const label = node.attributes.get("label");
    if (node.name === "fnref") {
      const note = notes.get(label);
      const isSmall =
        note && repeated < MOST_REPEATED && (repeated += JSON.stringify(note).length) < MOST_REPEATED;
      return isSmall ? add(note, parent) : html.insertText(parent, `[^${label}]`);
    }
    if (levelOf(node)) {
      const id = idFor(node);
      if (!node.attributes.has("id")) node.attributes.set("id", id);
    }
    const element = create(
      OF_DITA.get(node.name) ?? node.name.replace(/^(m|mml):/, ""),
      Array.from(node.attributes, ([name, value]) => [
        node.name === "image" && name === "href" ? "src" : name,
        value,
      ]),
    );
    if (element.tagName === "math" || parent.namespaceURI === names.NS.MATHML)
      element.namespaceURI = names.NS.MATHML;
    html.appendChild(parent, element);
    // HTML's parser puts rows in a group, and its reader looks for them there.
    const hasLooseRows =
      node.name === "table" &&
      node.children.some((child) => typeof child !== "string" && child.name === "tr");
    const rows = hasLooseRows ? create("tbody", []) : undefined;
    if (rows) html.appendChild(element, rows);
    if (node.name === "fn") notes.delete(label);
    for (const child of node.children)
      add(child, rows && typeof child !== "string" && child.name === "tr" ? rows : element);
    if (node.name === "fn") notes.set(label, node);
  }

  // A heading's conditions hold for all that it heads.
  const open = [{ level: 0, element: create("html", []) }];
  html.appendChild(html.createDocument(), open[0]!.element);
  for (const node of content) {
    const level = levelOf(node);
    while (level > 0 && open.at(-1)!.level >= level) open.pop();
    if (level > 0) {
      const element = create(
        "div",
        [...(node as MarkupElement).attributes].filter(([name]) => CONDITION.test(name)),
      );
      html.appendChild(open.at(-1)!.element, element);
      open.push({ level, element });
    }
    add(node, open.at(-1)!.element);
  }
  return open[0]!.element;
}

export function contentOfMarkdown(text: string, report: Report): Content {
  const isAttribute = (name: string): boolean =>
    CONDITION.test(name) || /^(id|class|width|height|lang|(con)?(key)?ref)$/.test(name);
  const markdown = parseMarkdown(text, { standsAlone: { isTag: (name) => TAGS.test(name), isAttribute } });
  const lines = new LineIndex(text);
  for (const { at, severity, message } of markdown.problems) {
    if (severity === "error") throw new ImportError(`Line ${lines.locate(at).line}: ${message}`);
    report.add(message.replace(/\.$/, ""), `line ${lines.locate(at).line}`);
  }
  const { metadata } = markdown;
  for (const key of metadata.keys())
    if (key !== "title" && key !== "lang") report.add("front matter", `“${key}”`);
  const page = contentOfPage(pageOf(markdown, report), report, true);
  const title = metadata.get("title")?.[0];
  const hasTitle = !title || textOfBlocks(page.blocks.slice(0, 1)) === title;
  const blocks = hasTitle
    ? page.blocks
    : [{ kind: "heading", level: 0, runs: [{ text: title, styles: [] }] } as const, ...page.blocks];
  return { ...page, blocks, title, language: metadata.get("lang")?.[0] };
}
