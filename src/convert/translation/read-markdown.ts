/**
 * Finds the sentences of a topic in Markdown or HTML. Two things in Markdown take their meaning from their words, and are spelt out when
 * those change: a heading's id, and the label of a link such as `[manual]`.
 */
import { characterEntities } from "character-entities";
import type { Heading, Nodes, Parent } from "mdast";
import { parseDocument, visit } from "yaml";
import type { SourceFile } from "../../assembly/index.ts";
import { escapeAttribute, escapeText, expandCharacters } from "../../xml/index.ts";
import { readFrontMatter } from "../markdown/front-matter.ts";
import { KEY } from "../markdown/parse.ts";
import { ADMONITION, matchAt, syntaxTreeOf } from "../markdown/syntax.ts";
import type { Original } from "./original.ts";
import { isText, type Passage } from "./passage.ts";
import { isMarkdown } from "./used-files.ts";
import { type Atom, atomsIn, type Range, sentencesOf, type Setting } from "./sentences.ts";

const WORDED_METADATA = /^(title|shortdesc|description|summary|keywords?|category)$/;
/** In a run of text: a line's end with the marks of its containers, an escape, a reference, an address, a bracket. */
const IN_TEXT =
  /([ \t]*[\r\n][\s>]*)|\\([!-/:-@[-`{-~])|(&#?\w+;)|(https?:\/\/[^\s<>"]*[^\s<>"'.,:;!?)\]])|^\[[ xX]\]|^\[!\w+\]|[[\]]/g;
const IN_HTML = /([ \t]*[\r\n][\s>]*)|()(&#?\w+;)/g;
const TAG = /<!--[^]*?-->|<[!?][^>]*>|<(\/?)([a-z][\w:.-]*)(?:[^<>"']|"[^"]*"|'[^']*')*>/gi;
const INLINE =
  /^(a|abbr|b|br|cite|code|del|em|i|img|image|kbd|keyword|mark|ph|q|s|samp|small|span|strong|sub|sup|term|u|uicontrol|var|xref|codeph|cmdname|filepath)$/;
const CODE =
  /^(pre|code|kbd|samp|script|style|math|svg|codeblock|codeph|cmdname|filepath|screen|draft-comment)$/;
const REFUSED = /\btranslate=["']?no\b|\b(data-)?con(key)?ref=/;

const rangeOf = ({ position }: Nodes): Range => ({
  from: position!.start.offset!,
  to: position!.end.offset!,
});

const escapeMarkdown = (text: string): string => text.replace(/[\\`*_[\]<|{^~]|&(?=#?\w+;)/g, "\\$&");

const asReference = (character: string): string => `&#x${character.codePointAt(0)!.toString(16)};`;

/** What text means beside markup, or at the start of a line, it must not mean here. Asterisks count only where they hug a word. */
function mend(pieces: string[], target: Passage): void {
  for (const [index, piece] of target.entries()) {
    if (isText(piece)) {
      if (index === 0) pieces[0] = pieces[0]!.replace(/^[#>+=:!?-]|(?<=^\d+)[.)](?=\s|$)/, "\\$&");
      if (pieces[index + 1]?.startsWith("[")) pieces[index] = pieces[index]!.replace(/!$/, "\\!");
      if (pieces[index - 1]?.endsWith("]")) pieces[index] = pieces[index]!.replace(/^[(:]/, "\\$&");
    }
    if (isText(piece) || !/^[*_~]+$/.test(pieces[index]!)) continue;
    const [inner, outer] = piece.kind === "open" ? [index + 1, index - 1] : [index - 1, index + 1];
    const [innerEdge, outerEdge] =
      piece.kind === "open" ? [/^./u, /[\p{L}\p{N}]$/u] : [/.$/u, /^[\p{L}\p{N}]/u];
    const edge = innerEdge.exec(pieces[inner] ?? "")?.[0] ?? "";
    if (edge === " ") {
      pieces[inner] = pieces[inner]!.replace(innerEdge, "");
      pieces[index] = piece.kind === "open" ? ` ${pieces[index]}` : `${pieces[index]} `;
    } else if (pieces[outer] && (pieces[index]!.includes("_") || /[\p{P}\p{S}]/u.test(edge)))
      pieces[outer] = pieces[outer].replace(outerEdge, asReference);
  }
}

/** A tag that is written out, before it is known whether it has a partner. */
interface WrittenTag extends Range {
  readonly kind: "tag";
  readonly name: string;
  readonly isEnd: boolean;
}

type Piece = Atom | WrittenTag;

class MarkdownReader {
  private readonly text: string;
  /** The labels that the file itself defines. Any other names a key. */
  private readonly labels = new Set<string>();

  constructor(
    private readonly file: Original,
    private readonly topic: SourceFile,
  ) {
    this.text = file.text;
  }

  readHtml(): void {
    const { text, file } = this;
    this.lines(this.html({ from: 0, to: text.length }), "html", escapeText);
    for (const { 0: whole, 2: value, index } of text.matchAll(
      /<(?:html|article)\b[^>]*?\slang=(["'])(.*?)\1/gi,
    )) {
      const to = index + whole.length - 1;
      file.languageSlots.push({ from: to - value!.length, to, fill: ({ tag }) => tag });
    }
  }

  readMarkdown(): void {
    const { text } = this;
    const { end } = readFrontMatter(text);
    this.frontMatter(text.slice(0, end).replace(/^(---|\.\.\.)/gm, "   "));
    // CommonMark knows a reference only by its definition, so each name that may be a key is given one.
    const keys = Array.from(text.matchAll(KEY), ([, key]) => `[${key}]: #\n`);
    const root = syntaxTreeOf(`${"\n".repeat(end)}${text.slice(end)}\n\n${keys.join("")}`, false);
    const blocks = root.children.filter((node) => rangeOf(node).from < text.length);
    for (const node of blocks) if (node.type === "definition") this.labels.add(node.identifier);
    for (const node of blocks) this.block(node);
  }

  private frontMatter(yaml: string): void {
    visit(parseDocument(yaml, { schema: "failsafe" }), {
      Scalar: (place, { value, range, type }, path) => {
        const key = path.flatMap((each) => ("key" in each ? String(each.key) : []))[0] ?? "";
        if (place === "key" || !range || !value) return;
        const whole = {
          from: range[0],
          to: type?.startsWith("BLOCK") ? yaml.slice(0, range[1]).trimEnd().length : range[1],
        };
        if (key === "lang") this.file.languageSlots.push({ ...whole, fill: ({ tag }) => tag });
        if (WORDED_METADATA.test(key))
          this.cut([{ kind: "word", ...whole, text: String(value) }], key, JSON.stringify);
      },
    });
  }

  private block(node: Nodes): void {
    const { from, to } = rangeOf(node);
    if (node.type === "html") return this.lines(this.html({ from, to }), "html", escapeText);
    if (node.type === "definition") return this.title(node);
    if (node.type === "heading") this.pinId(node);
    if (node.type === "paragraph" || node.type === "heading" || node.type === "tableCell") {
      const isRefused = node.children.some(
        (each) =>
          (each.type as string) === "attributeList" &&
          REFUSED.test(this.sourceOf(each)) &&
          /\s/.test(this.text[rangeOf(each).from - 1] ?? " "),
      );
      if (!isRefused && !this.text.startsWith("*[", from))
        this.lines(this.inlines(node), node.type, escapeMarkdown, mend);
      return;
    }
    const [marker = "", , title] = (node.type === "admonition" && matchAt(ADMONITION, this.text, from)) || [];
    if (title) this.cut(atomsIn(title, from + marker.indexOf('"') + 1), "title", (words) => words);
    if ("children" in node) for (const child of node.children) this.block(child);
  }

  private pinId(heading: Heading): void {
    const [last, { from }] = [heading.children.at(-1), rangeOf(heading)];
    const id = this.topic.root.subtree().find((each) => each.id && each.at === from)?.id;
    if (!id || !last) return;
    const { to } = rangeOf(last);
    const list = (last.type as string) === "attributeList" ? this.sourceOf(last) : undefined;
    if (!list) this.file.respellings.push({ from: to, to, text: ` {#${id}}` });
    else if (!/[{ :](#|id=)/.test(list)) this.file.respellings.push({ from: to - 1, to, text: ` #${id}}` });
  }

  private inlines({ children }: Parent): Piece[] {
    return children.flatMap((node, index): Piece[] => {
      const range = rangeOf(node);
      const whole = (kind: Atom["kind"], text = ""): Atom[] => [{ kind, ...range, text, name: node.type }];
      const next = children[index + 1];
      if (node.type === "text") return this.words(range, IN_TEXT);
      if (node.type === "html") return this.html(range);
      if (node.type === "footnoteReference" || node.type === "attributeList") return whole("aside");
      if (node.type === "link" || node.type === "image") this.title(node);
      if (node.type === "image" || (node.type === "imageReference" && node.referenceType === "full")) {
        const [alt = ""] = /^(?:\\.|\[[^\]]*\]|[^\]])*/.exec(this.text.slice(range.from + 2, range.to)) ?? [];
        this.cut(
          this.words({ from: range.from + 2, to: range.from + 2 + alt.length }, IN_TEXT),
          "@alt",
          escapeMarkdown,
        );
      }
      const isBare = node.type === "linkReference" && node.referenceType !== "full";
      const isKept =
        (isBare && !this.labels.has(node.identifier)) ||
        (node.type === "link" && this.text[range.from] !== "[") ||
        (next?.type === "attributeList" && REFUSED.test(next.value));
      if (!("children" in node) || node.children.length === 0 || isKept)
        return whole("object", "value" in node ? node.value : isKept ? this.sourceOf(node) : "");
      const close = { from: rangeOf(node.children.at(-1)!).to, to: range.to };
      if (isBare)
        this.file.respellings.push({ ...close, text: `][${this.text.slice(range.from + 1, close.from)}]` });
      return [
        { kind: "open", from: range.from, to: rangeOf(node.children[0]!).from, text: "", name: node.type },
        ...this.inlines(node),
        { kind: "close", ...close, text: "", name: node.type },
      ];
    });
  }

  private title(node: Nodes & { title?: string | null }): void {
    const at = node.title ? this.sourceOf(node).lastIndexOf(node.title) : -1;
    if (at >= 0)
      this.cut(atomsIn(node.title!, rangeOf(node).from + at), "@title", (text) =>
        text.replace(/["'()\\&]/g, "\\$&"),
      );
  }

  private words({ from, to }: Range, special: RegExp): Atom[] {
    const source = this.text.slice(from, to);
    const atoms: Atom[] = [];
    let done = 0;
    for (const { 0: raw, 1: space, 2: escaped, 3: reference, 4: address, index } of source.matchAll(
      special,
    )) {
      const range = { from: from + index, to: from + index + raw.length };
      const name = reference?.slice(1, -1) ?? "";
      const character =
        escaped ||
        (Object.hasOwn(characterEntities, name)
          ? characterEntities[name]
          : reference && expandCharacters(reference));
      const kind = space ? "space" : character ? "word" : address ? "object" : "aside";
      atoms.push(...atomsIn(source.slice(done, index), from + done), {
        kind,
        ...range,
        text: space ? " " : character || raw,
        name: "text",
      });
      done = index + raw.length;
    }
    return [...atoms, ...atomsIn(source.slice(done), from + done)];
  }

  private html({ from, to }: Range): Piece[] {
    const pieces: Piece[] = [];
    let done = from;
    for (const { 0: raw, 1: slash, 2: name, index } of this.text.slice(from, to).matchAll(TAG)) {
      const range = { from: from + index, to: from + index + raw.length };
      pieces.push(...this.words({ from: done, to: range.from }, IN_HTML));
      pieces.push(
        name
          ? { kind: "tag", ...range, name: name.toLowerCase(), isEnd: !!slash }
          : { kind: "mark", ...range, text: "" },
      );
      for (const { 0: attribute, 1: key, 2: quote, 3: value, index: at } of name
        ? raw.matchAll(/\s(alt|title)=(["'])(.*?)\2/g)
        : []) {
        const end = range.from + at + attribute.length - 1;
        this.cut(this.words({ from: end - value!.length, to: end }, IN_HTML), `@${key}`, (text) =>
          escapeAttribute(text, quote),
        );
      }
      done = range.to;
    }
    return [...pieces, ...this.words({ from: done, to }, IN_HTML)];
  }

  /** Pairs the written tags, and cuts at those of blocks. */
  private lines(
    pieces: readonly Piece[],
    name: string,
    escape: Setting["escape"],
    mends?: Setting["mend"],
  ): void {
    let line: Atom[] = [];
    const ends = new Set<number>();
    let depth = 0;
    for (let index = 0; index < pieces.length; index++) {
      const piece = pieces[index]!;
      const end = piece.kind === "tag" && !piece.isEnd ? partnerOf(pieces, index) : -1;
      let atom = piece as Atom;
      if (piece.kind === "tag") {
        const isKept =
          end > 0 && (CODE.test(piece.name) || REFUSED.test(this.text.slice(piece.from, piece.to)));
        if (isKept) index = end;
        if (depth === 0 && name === "html" && !INLINE.test(piece.name)) {
          this.cut(line, name, escape, mends);
          line = [];
          continue;
        }
        const kind = ends.has(index) && piece.isEnd ? "close" : end > 0 && !isKept ? "open" : "object";
        if (kind === "open") ends.add(end);
        const text =
          isKept && piece.name !== "draft-comment" ? this.text.slice(piece.to, pieces[end]!.from) : "";
        atom = { kind, from: piece.from, to: pieces[index]!.to, text, name: piece.name };
      }
      depth += atom.kind === "open" ? 1 : atom.kind === "close" ? -1 : 0;
      line.push(atom);
    }
    this.cut(line, name, escape, mends);
  }

  private cut(
    atoms: readonly Atom[],
    name: string,
    escape: Setting["escape"],
    mends?: Setting["mend"],
  ): void {
    this.file.sentences.push(
      ...sentencesOf(atoms, { name, keepsSpace: false, escape, mend: mends }, this.text),
    );
  }

  private sourceOf(node: Nodes): string {
    const { from, to } = rangeOf(node);
    return this.text.slice(from, to);
  }
}

/** The index of a start tag's end tag; -1 if it has none, or the two would cross other markup. */
function partnerOf(pieces: readonly Piece[], start: number): number {
  const { name } = pieces[start]!;
  for (let [index, depth] = [start + 1, 0]; index < pieces.length && depth >= 0; index++) {
    const piece = pieces[index]!;
    if (piece.kind === "tag" && piece.name === name && piece.isEnd && depth === 0) return index;
    if (piece.kind === "tag" && piece.name === name) depth += piece.isEnd ? -1 : 1;
    else depth += piece.kind === "open" ? 1 : piece.kind === "close" ? -1 : 0;
  }
  return -1;
}

/** `topic` is the file as the assembly reads it, which gives the headings their ids. */
export function readConverted(file: Original, topic: SourceFile): void {
  new MarkdownReader(file, topic)[isMarkdown(file.url) ? "readMarkdown" : "readHtml"]();
}
