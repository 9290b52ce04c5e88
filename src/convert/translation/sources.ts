/** A publication in its source language: its files, and the sentences in them. */
import {
  inOrder,
  type OutlineEntry,
  type Publication,
  type ReferenceProblem,
  type SourceElement,
  type ExpandedNode,
  UnavailableFileError,
} from "../../assembly/index.ts";
import { cached, canonicalUrl, fileNameOf, pauseIfDue, percentDecoded } from "../../base/index.ts";
import { projectReferences, SchemaStore } from "../../framework/index.ts";
import { conflictProblems } from "../../review/index.ts";
import { collapseWhitespace, decodeText, decodeXml, type LoadResource } from "../../xml/index.ts";
import { type Cascades, Dialect, primaryOf } from "./dialect.ts";
import { Original, type TargetLanguage, type Translate } from "./original.ts";
import { languageOf, type Library, XmlReader } from "./read-xml.ts";
import type { Atom } from "./sentences.ts";
import { placeKey, problemIn, UsedFiles } from "./used-files.ts";

/** It cannot be done, and the message says why. Nothing has been written. */
export class TranslationError extends Error {
  override readonly name = "TranslationError";
}

export interface SourceOptions {
  readonly load: LoadResource;
  /** The URL of the project's folder, with a slash at its end. */
  readonly projectUrl: string;
  readonly onProgress?: (done: number, total: number) => void;
}

export class Sources {
  private references: Map<string, SourceElement> | undefined;
  /** The URL of the innermost folder that holds all the files. The translated tree is a copy of it. */
  private readonly folder: string;

  private constructor(
    private readonly publication: Publication,
    private readonly used: UsedFiles,
    private readonly urls: readonly string[],
    /** Those that have words or name their language, in the order of the publication. */
    readonly originals: readonly Original[],
    readonly language: string,
    readonly problems: readonly ReferenceProblem[],
  ) {
    this.folder = new URL(".", publication.root.url).href;
    for (const url of urls)
      while (!url.startsWith(this.folder)) this.folder = new URL("..", this.folder).href;
  }

  /** Rejects with a `TranslationError` if the root cannot be read. */
  static async read(rootUrl: string, { load, projectUrl, onProgress }: SourceOptions): Promise<Sources> {
    const used = new UsedFiles(load, canonicalUrl(projectUrl));
    const store = new SchemaStore(used.load);
    const publication = await projectReferences(used.load, store)
      .publication(rootUrl)
      .catch((error) =>
        Promise.reject(error instanceof UnavailableFileError ? new TranslationError(error.message) : error),
      );
    await used.gather(publication);

    const originals = new Map<string, Original>();
    const library: Library = {
      language: mainLanguageOf(used),
      textIncludedAt: ({ url }, at) => used.texts.get(placeKey(url, at)),
      entities: new Map(),
      entered: new Set(),
      original(address) {
        const [url, bytes] = [canonicalUrl(address), used.bytesOf(address)];
        const decode = (): Original => {
          const { text, codec } = (used.documents.get(url)?.converted ? decodeText : decodeXml)(bytes!, {
            url,
          });
          return new Original(url, text, codec);
        };
        return bytes && cached(originals, url, decode);
      },
    };
    const refused = refusedIn(publication.outline);
    const cascades: Cascades = new Map();
    const foreign: ReferenceProblem[] = [];
    for (const [index, [url, file]] of [...used.documents].entries()) {
      onProgress?.(index, used.documents.size);
      await pauseIfDue();
      const original = library.original(url)!;
      const [said, language = library.language] = [file.root.attribute("translate"), languageOf(file.root)];
      if (refused.has(url) && said !== "yes") continue;
      if (!said && primaryOf(language) !== primaryOf(library.language)) {
        const message = `This file says that it is in ${language}, and the publication is in ${library.language}. It is copied untranslated.`;
        foreign.push(problemIn(url, "warning", message));
        continue;
      }
      if (file.converted) (await import("./read-markdown.ts")).readConverted(original, file);
      else
        new XmlReader(
          await Dialect.of(original.text, { url, load: used.load, store }, cascades),
          library,
        ).read(original);
    }
    const ofEntities = settleEntities(library);
    const urls = await used.all();
    const isUsed = new Set(urls);
    const kept = [...originals.values()].filter(({ url }) => isUsed.has(url));
    for (const original of kept) original.sentences.sort((a, b) => a.from - b.from);
    const problems = [
      ...publication.refusals,
      ...used.problems,
      ...foreign,
      ...ofEntities,
      ...kept.flatMap(includedTextProblems),
      ...kept.flatMap(reviewProblems),
    ];
    return new Sources(publication, used, urls, kept, library.language, inOrder(problems));
  }

  get rootUrl(): string {
    return this.publication.root.url;
  }

  includes(url: string): boolean {
    return this.used.bytesOf(url) !== undefined;
  }

  /** In the translated tree. */
  pathOf(url: string): string {
    return percentDecoded(url.slice(this.folder.length));
  }

  /** Every file of the translated tree, by its path. */
  translated(translate: Translate, language: TargetLanguage): Map<string, Uint8Array> {
    const rewritten = new Map(this.originals.map((each) => [each.url, each.translated(translate, language)]));
    return new Map(this.urls.map((url) => [this.pathOf(url), rewritten.get(url) ?? this.used.bytesOf(url)!]));
  }

  /** What a code reads as. That of an empty reference, such as to a key, comes from the assembly. */
  async labelOf({ kind, text, from }: Atom, { url }: Original): Promise<string> {
    if (text || kind !== "object") return text;
    if (!this.references) {
      this.references = new Map();
      for (const file of this.used.documents.values())
        for (const element of file.root.subtree())
          if (this.publication.follower.refers(element))
            this.references.set(placeKey(element.origin.url, element.at), element);
    }
    const element = this.references.get(placeKey(url, from));
    if (!element) return "";
    const { isAside } = this.publication.vocabulary;
    const spoken = (nodes: readonly ExpandedNode[]): string =>
      nodes
        .map((node) => (typeof node === "string" ? node : isAside(node.source) ? "" : spoken(node.children)))
        .join("");
    return collapseWhitespace(spoken(await this.publication.expandElement(element)));
  }
}

/** The language of most of the text. A document that names none is in the root's, or else in English. */
function mainLanguageOf(used: UsedFiles): string {
  const named = [...used.documents].map(([url, { root }]) => ({ url, language: languageOf(root) }));
  const sizes = new Map<string, number>();
  for (const { url, language = named[0]!.language ?? "en" } of named)
    sizes.set(primaryOf(language), (sizes.get(primaryOf(language)) ?? 0) + (used.bytesOf(url)?.length ?? 0));
  const [main] = [...sizes].sort((a, b) => b[1] - a[1])[0] ?? [];
  return named.find(({ language }) => language && primaryOf(language) === main)?.language ?? "en";
}

/** The files that a map lists only under `translate="no"`. */
function refusedIn(outline: readonly OutlineEntry[]): Set<string> {
  const [refused, wanted] = [new Set<string>(), new Set<string>()];
  function visit({ element, url, children }: OutlineEntry, isOuterRefused: boolean): void {
    const said = element.closest((each) => each.attribute("translate") !== undefined)?.attribute("translate");
    const isRefused = said ? said === "no" : isOuterRefused;
    if (url) (isRefused ? refused : wanted).add(canonicalUrl(url));
    for (const child of children) visit(child, isRefused);
  }
  for (const entry of outline) visit(entry, false);
  return new Set([...refused].filter((url) => !wanted.has(url)));
}

/** Gives each entity's sentences to its file, or says why they stay as they are. */
function settleEntities({ entities }: Library): ReferenceProblem[] {
  return [...entities.values()].flatMap(({ name, file, at, sentences = [], isKept, isObscure }) => {
    if (!isKept) file.sentences.push(...sentences);
    if (!isObscure && !(isKept && sentences.length > 0)) return [];
    const cause = isObscure
      ? "its declaration uses parameter entities or escaped markup"
      : "code or an attribute uses it too";
    return {
      ...problemIn(file.url, "warning", `The entity \`&${name};\` stays untranslated, because ${cause}.`),
      ...file.place(at),
    };
  });
}

const includedTextProblems = (original: Original): ReferenceProblem[] =>
  original.includedTexts.map(({ at, url }) => ({
    ...problemIn(
      original.url,
      "warning",
      `${fileNameOf(url)} is included as plain text. It is copied untranslated.`,
    ),
    ...original.place(at),
  }));

function reviewProblems(original: Original): ReferenceProblem[] {
  const { url, text, pendingChanges } = original;
  const conflicts = conflictProblems(text).map((problem) => ({ ...problem, url }));
  if (pendingChanges.length === 0) return conflicts;
  const message =
    "This file has tracked changes that are not decided. It is translated as if they were accepted.";
  return [
    ...conflicts,
    { ...problemIn(url, "warning", message), ...original.place(pendingChanges[0]!.from) },
  ];
}
