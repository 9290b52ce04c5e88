/**
 * Finds the sentences of an XML document and of its entities.
 *
 * Blocks cut an element's content into lines. In a line, an element that holds part of the sentence is a pair of codes.
 * Any other is one code, and the words inside it, such as a footnote's, are sentences of their own.
 */
import { nameEnd, referToUnencodable, writtenAttributes } from "../../model/index.ts";
import {
  collapseWhitespace,
  escapeAttribute,
  escapeText,
  expandCharacters,
  normalizeLineEnds,
  readDocument,
  readFragment,
} from "../../xml/index.ts";
import { type Dialect, type Mode, primaryOf } from "./dialect.ts";
import type { Original } from "./original.ts";
import { hasWords } from "./passage.ts";
import { type Atom, type Range, type Sentence, sentencesOf, type Setting } from "./sentences.ts";
import { Node, treeBuilder } from "./xml-tree.ts";

/** An entity that is declared with its text. Many documents may share it. */
export interface TextEntity {
  readonly name: string;
  readonly file: Original;
  readonly at: number;
  /** Undefined until a sentence uses it. */
  sentences?: Sentence[];
  /** It is also used where a translation would do harm, as in an address. */
  isKept?: boolean;
  /** Its text is not spelt plainly in its declaration. */
  isObscure?: boolean;
}

/** What the documents of one publication share. */
export interface Library {
  /** That of the documents that name none. */
  readonly language: string;
  /** Nothing for a file that is not the project's. */
  original(url: string): Original | undefined;
  /** The URL of the plain text with words in it that the element at an offset includes, if it does. */
  textIncludedAt(file: Original, at: number): string | undefined;
  readonly entities: Map<string, TextEntity>;
  /** The files that have been read as entities. */
  readonly entered: Set<Original>;
}

/** The file that some content is written in, and how text must be spelt there. */
interface Site {
  readonly file: Original;
  readonly sentences: Sentence[];
  /** Turns XML into what the file holds. In an entity's declaration, more must be escaped. */
  readonly quote: (xml: string) => string;
}

const LONGEST_LABEL = 80;
const CHANGE = /^oxy_(insert_|delete|attributes)/;

const siteOf = (file: Original): Site => ({ file, sentences: file.sentences, quote: (xml) => xml });

/** `&nbsp;` and `&eacute;` are only ways to spell a character. */
const isCharacter = (node: Node): boolean => !node.expandsToMarkup && /^[^]$/u.test(node.expansion);

export class XmlReader {
  private language: string;

  constructor(
    private readonly dialect: Dialect,
    private readonly library: Library,
  ) {
    this.language = library.language;
  }

  /** Throws an `XmlError` if it is ill-formed. */
  read(file: Original): void {
    const document = Node.document(this.dialect);
    const { dtd, namespaces } = this.dialect;
    readDocument(file.text, treeBuilder(document, 0), { url: file.url, dtd, namespaces });
    const root = document.children.find(({ kind }) => kind === "element") as Node;
    this.language = languageOf(root) ?? this.language;
    if (this.dialect.modeOf(root, "translated") !== "refused") this.declareLanguage(root, file);
    this.content(document, "translated", siteOf(file));
  }

  /** Gives the root the attributes that it lacks. */
  private declareLanguage(root: Node, file: Original): void {
    const written = writtenAttributes(root.tag.raw);
    const lacking = this.dialect
      .rootAttributes(root)
      .filter((name) => !written.some((each) => each.name === name));
    const hasLanguage = written.some(({ name }) => /^(xml:)?lang$/.test(name));
    const name = hasLanguage ? undefined : lacking.find((each) => each !== "dir");
    const { end = nameEnd(root.tag.raw), quote = '"' } = written.at(-1) ?? {};
    file.languageSlots.push({
      from: root.from + end,
      to: root.from + end,
      fill: ({ tag, direction }) =>
        (name ? ` ${name}=${quote}${tag}${quote}` : "") +
        (direction === "rtl" && lacking.includes("dir") ? ` dir=${quote}rtl${quote}` : ""),
    });
  }

  /** Reads a start tag, and gives the mode inside it. A passage in a third language is meant to stay in that. */
  private enter(element: Node, outer: Mode, site: Site): Mode {
    const isRoot = element.parent!.kind === "document";
    const language = languageOf(element);
    const isForeign = language !== undefined && primaryOf(language) !== primaryOf(this.language);
    const mode = isForeign ? "refused" : this.dialect.modeOf(element, outer);
    if (element.tag.attributes.length === 0) return mode;
    const url = outer === "translated" && this.library.textIncludedAt(site.file, element.from);
    if (url) site.file.includedTexts.push({ at: element.from, url });
    const followsTarget = isRoot ? mode !== "refused" : mode === "translated" && language !== undefined;
    const worded = mode === "refused" ? [] : this.dialect.attributesOf(element);
    for (const { name, quote, valueStart, end } of writtenAttributes(element.tag.raw)) {
      const value = { from: element.from + valueStart, to: element.from + end - 1 };
      const raw = site.file.text.slice(value.from, value.to);
      if (followsTarget && /^(xml:)?lang$/.test(name))
        site.file.languageSlots.push({ ...value, fill: ({ tag }) => tag });
      else if (followsTarget && name === "dir")
        site.file.languageSlots.push({ ...value, fill: ({ direction }) => direction });
      else if (!worded.includes(name) || raw.includes("]]>")) this.keepEntitiesIn(raw);
      else this.attribute(element, name, value, quote, site);
    }
    return mode;
  }

  private attribute(element: Node, name: string, value: Range, quote: string, site: Site): void {
    const hasFields = this.dialect.hasFields(element);
    const raw = site.file.text.slice(value.from, value.to);
    let to = value.from;
    const atoms = (hasFields ? raw.split(/(\{\{|\}\}|\{[^}]*\})/) : [raw]).flatMap((text, index): Atom[] => {
      const range = { from: to, to: (to += text.length) };
      if (index % 2 === 1) return [{ kind: "object", ...range, text, name: "field" }];
      return this.fragment(site.file, range, element).children.flatMap((child) =>
        this.atoms(child, "translated", site),
      );
    });
    const escape = (text: string): string =>
      this.spell(escapeAttribute(hasFields ? text.replace(/[{}]/g, "$&$&") : text, quote), site);
    this.cut(atoms, { name: `@${name}`, keepsSpace: false, escape }, site);
  }

  private content(parent: Node, mode: Mode, site: Site): void {
    const name = parent.kind === "element" ? parent.tag.localName : "text";
    const setting: Setting = {
      name,
      keepsSpace: parent.style.preservesSpace,
      escape: (text) => {
        const lines = (xml: string): string => xml.replaceAll("\n", site.file.lineEnd);
        if (parent.kind !== "cdata") return this.spell(lines(escapeText(text)), site);
        const inside = lines(text).replaceAll("]]>", "]]]]><![CDATA[>");
        return site.quote(
          referToUnencodable(inside, site.file.codec, (reference) => `]]>${reference}<![CDATA[`),
        );
      },
    };
    const holdsLines =
      mode === "translated" && (parent.kind === "element" ? this.dialect.holdsText(parent) : parent.hasText);
    let line: Atom[] = [];
    for (const child of parent.children) {
      const isAlone = !holdsLines || this.breaksLine(child);
      for (const atom of this.atoms(child, mode, site, isAlone)) if (!isAlone) line.push(atom);
      if (!isAlone) continue;
      this.cut(line, setting, site);
      line = [];
    }
    this.cut(line, setting, site);
  }

  private breaksLine(node: Node | Atom): boolean {
    return (
      node instanceof Node &&
      node.kind === "element" &&
      !this.dialect.isAside(node) &&
      this.dialect.isBlock(node)
    );
  }

  private cut(line: readonly Atom[], setting: Setting, { file, sentences }: Site): void {
    if (line.length > 0)
      for (const sentence of sentencesOf(line, setting, file.text)) sentences.push(sentence);
  }

  /** What a node is in its line. All that it holds besides is read on the way. One that `isAlone` is in no line. */
  private atoms(node: Node | Atom, outer: Mode, site: Site, isAlone = false): Atom[] {
    if (!(node instanceof Node)) return [node];
    const { from, to, tag } = node;
    const name = tag.localName;
    if (node.kind === "comment" || node.kind === "instruction") {
      if (CHANGE.test(name)) site.file.pendingChanges.push({ from, to });
      const isMark = node.kind === "comment" || name.startsWith("oxy_");
      return [
        { kind: isMark ? "mark" : "aside", from, to, text: "", name, isStart: name.endsWith("_start") },
      ];
    }
    if (node.kind === "reference") {
      if (isCharacter(node)) return [{ kind: "word", from, to, text: node.expansion }];
      this.entity(node, outer);
      return [{ kind: "object", from, to, name: "entity", key: name, text: this.labelOf(node) }];
    }
    const mode = node.kind === "cdata" ? outer : this.enter(node, outer, site);
    const isAside = node.kind === "element" && this.dialect.isAside(node);
    if (!isAlone && !isAside && mode === "translated" && this.isPair(node)) {
      return [
        {
          kind: "open",
          from,
          to: from + tag.raw.length,
          text: "",
          name,
          conditions: this.dialect.conditionsOf(node),
        },
        ...node.children.flatMap((child) => this.atoms(child, mode, site)),
        { kind: "close", from: node.contentEnd, to, text: "", name },
      ];
    }
    this.content(node, mode, site);
    if (isAlone) return [];
    if (isAside) return [{ kind: "aside", from, to, text: "", name }];
    const key = tag.attributes.find((each) => each.name.endsWith("keyref"))?.value;
    return [
      {
        kind: "object",
        from,
        to,
        name,
        key,
        text: this.labelOf(node),
        conditions: this.dialect.conditionsOf(node),
      },
    ];
  }

  private isPair(node: Node): boolean {
    const { kind, children, style, parent } = node;
    return (
      kind === "element" &&
      children.some((child) => child.kind === "word" || child.kind === "element") &&
      this.dialect.holdsText(node) &&
      style.preservesSpace === parent!.style.preservesSpace &&
      !children.some((child) => this.breaksLine(child))
    );
  }

  /** What the reader sees of something that the translator cannot change. */
  private labelOf(node: Node): string {
    const textOf = (each: Node | Atom): string => {
      if (!(each instanceof Node)) return each.text;
      if (each.kind === "element" && this.dialect.isAside(each)) return "";
      return each.expansion + each.children.map(textOf).join(each.hasText ? "" : " ");
    };
    const label =
      node.expandsToMarkup && node.expansion.length > LONGEST_LABEL ? "" : collapseWhitespace(textOf(node));
    return [...label.slice(0, 2 * LONGEST_LABEL)].slice(0, LONGEST_LABEL).join("");
  }

  private spell(xml: string, { file, quote }: Site): string {
    return quote(referToUnencodable(xml, file.codec));
  }

  private fragment(file: Original, { from, to }: Range, place: Node): Node {
    const top = place.annex();
    readFragment(file.text.slice(from, to), treeBuilder(top, from), {
      dtd: this.dialect.dtd,
      scope: place.scope,
    });
    return top;
  }

  /** An entity is translated once, where its text is written. */
  private entity(reference: Node, mode: Mode): void {
    const { name } = reference.tag;
    const external = this.dialect.dtd.entityFiles.get(name);
    if (external) {
      const file = "text" in external && mode === "translated" && this.library.original(external.url);
      if (!file || this.library.entered.has(file)) return;
      this.library.entered.add(file);
      return this.content(
        this.fragment(file, { from: external.start, to: file.text.length }, reference),
        mode,
        siteOf(file),
      );
    }
    if (mode !== "translated") return this.keepEntitiesIn(`&${name};`);
    const entity = this.textEntity(name);
    if (!entity || entity.sentences) return;
    const { file, at } = entity;
    entity.sentences = [];
    const [head = "", quote = '"', raw = ""] =
      /<!ENTITY\s+[^\s%]+\s+(["'])([^]*?)\1/.exec(file.text.slice(at)) ?? [];
    // A reference to a parameter entity, or to `<` or `&`, makes the text differ from its spelling.
    const plain = normalizeLineEnds(raw).replace(/&#\w+;/g, (each) =>
      expandCharacters(each).replace(/[<&]/, each),
    );
    const { value } = this.dialect.dtd.entities.get(name)!;
    if (plain !== value || !file.text.startsWith(head, at)) return void (entity.isObscure = hasWords(value!));
    const to = at + head.length - 1;
    const special = new RegExp(`[%${quote}]`, "g");
    const site = {
      file,
      sentences: entity.sentences,
      quote: (xml: string) => xml.replace(special, (each) => `&#${each.charCodeAt(0)};`),
    };
    this.content(this.fragment(file, { from: to - raw.length, to }, reference), mode, site);
  }

  private keepEntitiesIn(xml: string): void {
    for (const [, name] of xml.matchAll(/&([^#;\s]+);/g)) {
      const entity = this.textEntity(name!);
      if (!entity || entity.isKept) continue;
      entity.isKept = true;
      this.keepEntitiesIn(this.dialect.dtd.entities.get(name!)!.value!);
    }
  }

  private textEntity(name: string): TextEntity | undefined {
    const declaration = this.dialect.dtd.entities.get(name);
    const file = declaration?.value === undefined ? undefined : this.library.original(declaration.url);
    if (!file) return undefined;
    const key = `${file.url} ${declaration!.line} ${declaration!.column} ${name}`;
    if (!this.library.entities.has(key))
      this.library.entities.set(key, { name, file, at: file.lines.offsetOf(declaration!) });
    return this.library.entities.get(key);
  }
}

export const languageOf = (element: Pick<Node, "attribute">): string | undefined =>
  (element.attribute("xml:lang") ?? element.attribute("lang"))?.trim() || undefined;
