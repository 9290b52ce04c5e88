/**
 * XInclude over one state of a project's files.
 *
 * It works in two phases. First the files that an include can lead to are read. After that everything is
 * synchronous and remembered for each include, so the assembled document can be walked through
 * `childrenOf` without being built, and its size is known before anything that multiplies is entered.
 */
import { isRemote, LimitError, resolveUrl } from "../../base/index.ts";
import { isInclude, LIMITS } from "../../xml/index.ts";
import { ANY_FILE } from "../derived.ts";
import { type Files, Unavailable } from "../files.ts";
import { DEPTH_LIMIT, faultAt } from "../problems.ts";
import { isSourceElement, type SourceElement, SourceFile, type SourceNode } from "../source.ts";
import type { Mention, Referent } from "../vocabulary.ts";
import { fixedUp, flawIn, includesIn, includesUnder, requestOf } from "./include.ts";
import { textFragment } from "./text.ts";
import { evaluatePointer, PointerSource } from "./xpointer.ts";

/** What an include comes to. With neither `content` nor `fault` it is text, which is read only to be shown. */
export interface Inclusion {
  /** It may hold further includes. */
  readonly content?: readonly SourceNode[];
  readonly fault?: string;
  /** The fault is that its file cannot be read or is ill-formed. */
  readonly isUnread?: boolean;
}

/** Of some content with all that it includes. */
interface Extent {
  includes: number;
  elements: number;
  height: number;
}

const MOST_INCLUDES = 100_000;
const MOST_ELEMENTS = 10_000_000;

function excessOf({ includes, elements, height }: Extent): string | undefined {
  if (height > LIMITS.nesting) return `goes deeper than the nesting limit of ${LIMITS.nesting} levels`;
  if (includes > MOST_INCLUDES) return `grows past the limit of ${MOST_INCLUDES} references`;
  return elements > MOST_ELEMENTS ? `grows past the limit of ${MOST_ELEMENTS} elements` : undefined;
}

const depthOf = ({ parent }: SourceElement): number => (parent ? depthOf(parent) + 1 : 0);

const states = new WeakMap<Files, { version: number; includes: Includes }>();

export class Includes {
  /** Undefined for text that can be read. */
  private readonly resources = new WeakMap<SourceElement, SourceFile | Unavailable | undefined>();
  private readonly loaded = new WeakSet<SourceFile>();
  private readonly selections = new WeakMap<SourceElement, Inclusion>();
  private readonly inclusions = new WeakMap<SourceElement, Inclusion>();
  private readonly extents = new WeakMap<SourceElement, Extent>();
  private readonly sources = new WeakMap<SourceFile, PointerSource>();
  private readonly selecting = new Set<SourceElement>();
  private readonly measuring: SourceElement[] = [];
  /** Those that close a cycle, or lie too many includes deep. The walk does not enter them. */
  private readonly cut = new WeakSet<SourceElement>();

  private constructor(private readonly files: Files) {}

  /** The same object until a file changes. */
  static of(files: Files): Includes {
    // What it remembers is not traced to single files.
    files.tracer.noteRead(ANY_FILE);
    if (states.get(files)?.version !== files.version)
      states.set(files, { version: files.version, includes: new Includes(files) });
    return states.get(files)!.includes;
  }

  /** Reads all that the includes at and under an element can lead to. The other methods need that. */
  async load(top: SourceElement): Promise<this> {
    const seen = new Set<SourceFile>();
    let waiting = top === top.file.root ? includesIn(top.file) : includesUnder(top);
    while (waiting.length > 0) {
      const found = await Promise.all(waiting.map((include) => this.read(include)));
      waiting = found.flatMap((file) => {
        if (!(file instanceof SourceFile) || this.loaded.has(file) || seen.has(file)) return [];
        seen.add(file);
        return includesIn(file);
      });
    }
    for (const file of seen) this.loaded.add(file);
    return this;
  }

  inclusionOf(include: SourceElement): Inclusion {
    let inclusion = this.inclusions.get(include);
    if (inclusion) return inclusion;
    const extent = this.extentOf(include);
    const excess = excessOf({ ...extent, height: extent.height + depthOf(include) });
    inclusion = this.selectionOf(include);
    if (excess) inclusion = { fault: `With all that it includes, "${requestOf(include).name}" ${excess}.` };
    else if (inclusion.content && !this.cut.has(include))
      inclusion = {
        content: inclusion.content.map((node) => (isSourceElement(node) ? fixedUp(node, include) : node)),
      };
    if (!this.selecting.has(include)) this.inclusions.set(include, inclusion);
    return inclusion;
  }

  /** Why a file's includes are too much between them, if they are. It must not then be walked. */
  excessIn(file: SourceFile): string | undefined {
    const excess = includesIn(file).length > 0 && excessOf({ ...this.measure([file.root], true), height: 0 });
    return excess ? `With all that it includes, the document ${excess}.` : undefined;
  }

  /** An element's children in the assembled document. An include of text stays, and so does one that failed. */
  readonly childrenOf = ({ children, tag }: SourceElement): readonly SourceNode[] =>
    isInclude(tag) ? [] : this.assembled(children);

  /** What stands in an include's place in the assembled document, unless it is text or has failed. */
  contentOf(include: SourceElement): readonly SourceNode[] | undefined {
    const { content } = this.inclusionOf(include);
    return this.cut.has(include) ? undefined : content;
  }

  isText(include: SourceElement): boolean {
    const { content, fault } = this.inclusionOf(include);
    return !content && fault === undefined;
  }

  private assembled(nodes: readonly SourceNode[]): readonly SourceNode[] {
    const isReplaced = (node: SourceNode): node is SourceElement =>
      isSourceElement(node) && isInclude(node.tag);
    if (!nodes.some(isReplaced)) return nodes;
    return nodes.flatMap((node) => {
      const content = isReplaced(node) && this.contentOf(node);
      return content ? this.assembled(content) : node;
    });
  }

  private async read(include: SourceElement): Promise<SourceFile | Unavailable | undefined> {
    if (this.resources.has(include)) return this.resources.get(include);
    const request = requestOf(include);
    const { href, parse } = request;
    let resource;
    if (!href) resource = include.file;
    else if (parse === "xml") resource = await this.files.xml(href, include.base);
    else if (parse === "text") resource = await this.files.probe(href, include.base);
    this.resources.set(include, resource);
    return resource;
  }

  /** Two files may point into each other. While one pointer is evaluated, it selects nothing for the other. */
  private selectionOf(include: SourceElement): Inclusion {
    if (this.selecting.has(include)) return { content: [] };
    if (!this.selections.has(include)) {
      this.selecting.add(include);
      try {
        this.selections.set(include, this.select(include));
      } catch (error) {
        if (!(error instanceof LimitError)) throw error;
        this.selections.set(include, { fault: `The pointer was given up: ${error.message}.` });
      } finally {
        this.selecting.delete(include);
      }
    }
    return this.selections.get(include)!;
  }

  private select(include: SourceElement): Inclusion {
    const request = requestOf(include);
    const { name, parse, pointer, fallbacks } = request;
    const flaw = flawIn(request);
    if (flaw) return { fault: flaw };
    const failure = (fault: string, isUnread = false): Inclusion =>
      fallbacks[0] ? { content: fallbacks[0].children } : { fault, isUnread };
    if (!parse)
      return failure(
        `Cannot include "${name}": parse is "${include.attribute("parse")}", and must be "xml" or "text".`,
      );
    const file = this.resources.get(include);
    if (file instanceof Unavailable) {
      // A fallback is for a file that is absent; it must not hide one that is damaged.
      return file.isIllFormed
        ? { fault: file.describe(name), isUnread: true }
        : failure(file.describe(name), true);
    }
    if (parse === "text" || !file) return {};
    const content = pointer ? evaluatePointer(pointer, this.sourceFor(file, include)) : [file.root];
    return content.length > 0 ? { content } : failure(`"${pointer}" selects nothing in "${name}".`);
  }

  /** A pointer sees another file with its includes done, and its own file as that is written. */
  private sourceFor(file: SourceFile, include: SourceElement): PointerSource {
    if (file === include.file || includesIn(file).length === 0) return PointerSource.written(file);
    if (this.sources.has(file)) return this.sources.get(file)!;
    const source = new PointerSource(file, () => {
      if (this.selecting.size > DEPTH_LIMIT || this.excessIn(file))
        throw new LimitError("its file goes past the limit on includes");
      return this.childrenOf;
    });
    if (this.selecting.size === 1) this.sources.set(file, source);
    return source;
  }

  private extentOf(include: SourceElement): Extent {
    const { measuring } = this;
    const known = this.extents.get(include);
    if (known) return known;
    const isTooDeep = measuring.length > DEPTH_LIMIT;
    if (isTooDeep || measuring.includes(include) || this.selecting.has(include)) {
      if (!this.selecting.has(include)) this.cut.add(measuring.at(-1)!);
      return { includes: 0, elements: 0, height: 0 };
    }
    measuring.push(include);
    const extent = this.measure(this.selectionOf(include).content ?? []);
    measuring.pop();
    this.extents.set(include, extent);
    return extent;
  }

  /** With `passesFaults`, an include that is too much by itself counts for nothing, as it is left out. */
  private measure(nodes: readonly SourceNode[], passesFaults = false): Extent {
    const extent = { includes: 0, elements: 0, height: 0 };
    const includes: [SourceElement, depth: number][] = [];
    const add = (level: readonly SourceNode[], depth: number): void => {
      for (const node of level) {
        if (!isSourceElement(node)) continue;
        if (isInclude(node.tag)) includes.push([node, depth]);
        else {
          extent.elements++;
          extent.height = Math.max(extent.height, depth + 1);
          add(node.children, depth + 1);
        }
      }
    };
    add(nodes, 0);
    for (const [include, depth] of includes) {
      const inner = this.extentOf(include);
      if (passesFaults && excessOf(inner)) continue;
      extent.includes += inner.includes + 1;
      extent.elements += inner.elements;
      extent.height = Math.max(extent.height, depth + inner.height);
    }
    return extent;
  }
}

export async function followInclude(include: SourceElement, files: Files): Promise<Referent> {
  const { content, fault, isUnread } = (await Includes.of(files).load(include)).inclusionOf(include);
  if (content) return { content };
  if (fault === undefined) return followText(include, files);
  const unread = isUnread ? resolveUrl(requestOf(include).href, include.base) : undefined;
  return { faults: [{ element: include, message: fault, ...(unread && { unread }) }] };
}

async function followText(include: SourceElement, files: Files): Promise<Referent> {
  const { href, name, pointer, fallbacks } = requestOf(include);
  const text = await files.text(href, include.base, include.attribute("encoding"));
  if (text instanceof Unavailable) return text.faultAt(include, name);
  const part = pointer ? textFragment(text, pointer) : text;
  if (part !== undefined) return { content: [part], textUrl: resolveUrl(href, include.base) };
  return fallbacks[0]
    ? { content: fallbacks[0].children }
    : faultAt(include, `"${pointer}" selects nothing in "${name}".`);
}

export function includeMentions(include: SourceElement, files: Files): Mention[] {
  const href = include.attribute("href") ?? "";
  const mentions: Mention[] = [];
  if (href && !isRemote(href)) mentions.push({ kind: "file", attribute: "href", start: 0, text: href });
  const attribute = include.attribute("xpointer") === undefined ? "fragid" : "xpointer";
  const ids = /^[^\s(=]+$|(?<=element\()[^/)]+|(?<=id\(['"]|@(?:xml:)?id ?= ?['"])[^'"]+/g;
  for (const { 0: text, index: start } of include.attribute(attribute)?.matchAll(ids) ?? []) {
    const referents = async (): Promise<readonly SourceElement[]> => {
      const file = href ? await files.xml(href, include.base) : include.file;
      if (file instanceof Unavailable) return [];
      const own = file.elementsWithId(text).slice(0, 1);
      if (own.length > 0) return own;
      const { content = [] } = await followInclude(include, files);
      return content.filter(isSourceElement).filter(({ id }) => id === text);
    };
    mentions.push({ kind: "id", attribute, start, text, referents });
  }
  return mentions;
}
