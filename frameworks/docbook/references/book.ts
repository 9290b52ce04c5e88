/** A DocBook document with its includes done and its excluded elements left out. */
import {
  asksForNewIds,
  type Fault,
  type Files,
  Includes,
  isInclude,
  omissionAt,
  pauseIfDue,
  type SourceElement,
  type SourceFile,
  type SourceNode,
} from "tagwright/framework";
import { isDocBook } from "./links.ts";
import { type Numbers, numbersOf } from "./numbering.ts";

const ELEMENTS_BETWEEN_PAUSES = 4096;

/** Why an element will not be published as its writer meant: it asks for a step that we do not take. */
function whyUnprocessed(element: SourceElement): string | undefined {
  const { tag, parent } = element;
  if (tag.localName === "assembly" && !parent && isDocBook(tag))
    return "An assembly is not processed, so its modules are not published. Join them in a book with XInclude.";
  if (tag.attributes.length === 0) return undefined;
  if (tag.localName === "glossary" && element.attribute("role") === "auto")
    return "A glossary is not filled from a collection. Include its entries with XInclude.";
  return asksForNewIds(tag)
    ? "`idfixup` is not applied: the ids in this content stay as they are, and links to them lead to their first copy."
    : undefined;
}

export class Book {
  /** What it asks for in vain, each at its element. */
  readonly unprocessed: Fault[] = [];
  /** In document order. */
  readonly identified: SourceElement[] = [];
  /** The ids of what the filter excludes, and the URLs of the files of which it leaves something. */
  readonly excludedIds = new Set<string>();
  readonly keptFiles = new Set<string>();
  /** The files that it is made of, excluded or not, each with its first element. */
  readonly files = new Map<string, SourceElement>();
  /** For the elements that an include brought, the one that they now stand in. */
  private readonly hosts = new Map<SourceElement, SourceElement | undefined>();
  private readonly byId = new Map<string, SourceElement>();
  private counted: Numbers<SourceElement> | undefined;
  /** Titles, as they were found. */
  readonly titles = new Map<SourceElement, readonly SourceNode[] | undefined>();

  private constructor(
    private readonly root: SourceElement,
    /** Undefined if there is an `excess`. */
    private readonly includes: Includes | undefined,
    /** Why its includes are too many to follow. */
    readonly excess: string | undefined,
    readonly isExcluded: (element: SourceElement) => boolean,
  ) {}

  static async of(file: SourceFile, files: Files, isExcluded: Book["isExcluded"]): Promise<Book> {
    const includes = await Includes.of(files).load(file.root);
    const excess = includes.excessIn(file);
    const book = new Book(file.root, excess ? undefined : includes, excess, isExcluded);
    await book.survey();
    return book;
  }

  withId(id: string): SourceElement | undefined {
    return this.byId.get(id);
  }

  parentOf(element: SourceElement): SourceElement | undefined {
    return this.hosts.get(element) ?? element.parent;
  }

  elementsIn(element: SourceElement): SourceElement[] {
    const kept = (nodes: readonly SourceNode[]): SourceElement[] =>
      nodes.flatMap((node) => {
        if (typeof node === "string" || this.isExcluded(node)) return [];
        return isInclude(node.tag) ? kept(this.includes?.contentOf(node) ?? []) : node;
      });
    return kept(element.children);
  }

  languageOf(element: SourceElement | undefined): string | undefined {
    if (!element) return undefined;
    // An element of an open document is a copy, whose root stands for that of its file.
    const parent =
      this.parentOf(element) ?? this.hosts.get(element.file.root) ?? this.parentOfEntity(element);
    return element.attribute("xml:lang") || element.attribute("lang") || this.languageOf(parent);
  }

  get numbers(): Numbers<SourceElement> {
    return (this.counted ??= numbersOf(this.root, {
      nameOf: ({ name, tag }) => (isDocBook(tag) ? name : ""),
      attribute: (node, name) => node.attribute(name),
      elementsIn: (node) => this.elementsIn(node),
    }));
  }

  private parentOfEntity({ file }: SourceElement): SourceElement | undefined {
    return file !== this.root.file && this.files.has(file.url) ? this.root : undefined;
  }

  private async survey(): Promise<void> {
    type Waiting = { element: SourceElement; host?: SourceElement; isOut: boolean };
    const waiting: Waiting[] = [{ element: this.root, isOut: false }];
    for (let count = 1, next; (next = waiting.pop()); count++) {
      if (count % ELEMENTS_BETWEEN_PAUSES === 0) await pauseIfDue();
      const { element, host } = next;
      const isOut = next.isOut || this.isExcluded(element);
      if (!this.files.has(element.origin.url)) this.files.set(element.origin.url, element);
      if (host && host !== element.parent && !this.hosts.has(element)) this.hosts.set(element, host);
      const isReplaced = isInclude(element.tag);
      // An include's attributes are copied to what it brings, where they would be found again.
      const message = !isOut && (isReplaced || !host || host === element.parent) && whyUnprocessed(element);
      if (message) this.unprocessed.push(omissionAt(element, message));
      const { id } = element;
      if (!isOut) this.keptFiles.add(element.origin.url);
      else if (id) this.excludedIds.add(id);
      if (id && !isOut && !isReplaced) {
        this.identified.push(element);
        if (!this.byId.has(id)) this.byId.set(id, element);
      }
      const nodes = isReplaced ? (this.includes?.contentOf(element) ?? []) : element.children;
      for (let index = nodes.length - 1; index >= 0; index--) {
        const node = nodes[index]!;
        if (typeof node !== "string")
          waiting.push({ element: node, host: isReplaced ? host : element, isOut });
      }
    }
  }
}
