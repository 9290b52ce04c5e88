import {
  findControlCharacters,
  findIllegalCharacter,
  illegalCharacterCause,
  type XmlVersion,
} from "../characters.ts";
import { decodeXml } from "../encoding/codec.ts";
import { collapseSpaces } from "../entities.ts";
import { LIMITS, type Problem, REFUSALS, Source, XmlError } from "../errors.ts";
import { attributeValue, IGNORING_SINK, type StartTag } from "../events.ts";
import { entityReferences } from "../markup.ts";
import { readXmlDeclaration, skipTextDeclaration } from "../prolog.ts";
import { readDocument } from "../reader.ts";
import { type LoadResource, ResourceError, type ResourceRequest } from "../resources.ts";
import { type Dtd, EMPTY_DTD, type EntityFile } from "./declarations.ts";
import { assembleDtd, type Declared, findDoctype, finishParsing, readDoctype } from "./doctype.ts";
import { DtdParser, type FileOrProblem, type Parsing, requestFor } from "./parser.ts";

export interface DtdOptions {
  readonly url: string;
  readonly load: LoadResource;
  /** The literal text of entities that nothing declares. */
  readonly fallbackEntities?: (name: string) => string | undefined;
  readonly skipExternalSubset?: boolean;
}

/**
 * Reads a document's DOCTYPE and all that it brings in, so that the document can then be read
 * without waiting. A missing file is a warning; an ill-formed one throws an `XmlError` with its URL.
 */
export async function loadDtd(text: string, options: DtdOptions): Promise<Dtd> {
  const { url, fallbackEntities } = options;
  const source = new Source(text, url);
  const declaration = readXmlDeclaration(text, source.fail);
  const start = findDoctype(source, declaration);
  if (start === undefined) return fallbackEntities ? { ...EMPTY_DTD, fallbackEntities } : EMPTY_DTD;

  const files = new Files(options.load, declaration.version);
  const parser = new DtdParser(declaration, fallbackEntities);
  const doctype = await files.drive(readDoctype(parser, source, start));
  const contentStart = parser.input.offset;
  const anchor = new Source(text.slice(0, start), url).place(start);

  const { systemId: href, publicId } = doctype;
  let externalSubset: Dtd["externalSubset"] = href === undefined ? "none" : "skipped";
  let declared: Declared | undefined;
  const missingInternally = parser.missing.length;
  if (href !== undefined && !options.skipExternalSubset) {
    const file = await files.tryRead({ href, base: url, publicId });
    externalSubset = "text" in file ? "loaded" : "missing";
    if ("problem" in file) {
      parser.missing.push({ place: anchor, message: `The DTD ${href} could not be read: ${file.problem}` });
    } else if (doctype.internalSubset?.trim()) {
      await files.parseExternalSubset(parser, file);
    } else {
      declared = await files.sharedSubset(file);
    }
  }
  declared ??= finishParsing(parser, externalSubset, declaration.standalone);

  const missing = declared.missing.slice(missingInternally);
  const [subsetProblem] = assembleDtd({ ...declared, missing, invalid: [] }, anchor).problems;
  const base = { ...assembleDtd(declared, anchor), doctype, externalSubset, subsetProblem, fallbackEntities };
  const dtd = await withEntityFiles(base, source, contentStart, files);
  if (!declaration.standalone) return dtd;
  return { ...dtd, validityProblems: [...dtd.validityProblems, ...standaloneViolations(source, dtd)] };
}

/** A DTD on its own. Rejects with a `ResourceError` if the file itself cannot be read. */
export async function loadExternalDtd(request: ResourceRequest, load: LoadResource): Promise<Dtd> {
  const files = new Files(load, "1.0");
  const file = await files.read(request);
  const dtd = assembleDtd(await files.sharedSubset(file), { url: file.url, line: 1, column: 1 });
  return { ...dtd, externalSubset: "loaded" };
}

/** Adds the external entities that the content refers to, directly or through other entities. */
async function withEntityFiles(dtd: Dtd, source: Source, start: number, files: Files): Promise<Dtd> {
  if (dtd.entities.size === 0) return dtd;
  const entityFiles = new Map<string, FileOrProblem>();
  const problems: Problem[] = [...dtd.problems];
  /** Each entity to visit, with the document's reference that leads to it. Grows while it is walked. */
  const reached = new Map<string, number>();
  for (const { name, offset } of entityReferences(source.text, start))
    if (!reached.has(name)) reached.set(name, offset);

  let size = 0;
  for (const [name, offset] of reached) {
    const entity = dtd.entities.get(name);
    if (!entity || entity.notation !== undefined) continue;
    const file = entity.value === undefined ? await files.tryRead(requestFor(entity)) : undefined;
    if (file && "problem" in file) {
      const message = `The entity \`&${name};\` (${entity.systemId}) could not be read: ${file.problem}`;
      entityFiles.set(name, { problem: message });
      problems.push(source.problem(offset, "unavailable-entity", message));
      continue;
    }
    if (file) entityFiles.set(name, file);
    const controls = file && findControlCharacters(file.text, files.version);
    if (controls) {
      const inner = new Source(file.text).place(controls.offset);
      const message = `${entity.systemId}:${inner.line}:${inner.column}: ${controls.message}`;
      problems.push(source.problem(offset, "control-character", message));
    }
    const text = file?.text ?? entity.value ?? "";
    size += text.length;
    if (size > LIMITS.entityExpansion) source.fail(REFUSALS.entityExpansion, offset);
    for (const inner of entityReferences(text)) if (!reached.has(inner.name)) reached.set(inner.name, offset);
  }
  return { ...dtd, entityFiles, problems };
}

const sharedSubsets = new WeakMap<LoadResource, Map<string, { text: string; declared: Promise<Declared> }>>();

/** The external files of one DTD. */
class Files {
  constructor(
    private readonly load: LoadResource,
    readonly version: XmlVersion,
  ) {}

  async read(request: ResourceRequest): Promise<EntityFile> {
    const { url, bytes } = await this.load(request);
    const { text } = decodeXml(bytes, { url });
    const { fail } = new Source(text, url);
    const illegal = findIllegalCharacter(text, this.version);
    if (illegal >= 0) fail(illegalCharacterCause(text, illegal), illegal);
    return { url, text, start: skipTextDeclaration(text, this.version, fail) };
  }

  async tryRead(request: ResourceRequest): Promise<FileOrProblem> {
    try {
      return await this.read(request);
    } catch (error) {
      if (error instanceof ResourceError) return { problem: error.message };
      throw error;
    }
  }

  async drive<Result>(parsing: Parsing<Result>): Promise<Result> {
    let pause = parsing.next();
    while (!pause.done) pause = parsing.next(await this.tryRead(pause.value));
    return pause.value;
  }

  parseExternalSubset(parser: DtdParser, { text, url, start }: EntityFile): Promise<void> {
    parser.input.open(new Source(text, url), start, true);
    return this.drive(parser.subset());
  }

  /** With no internal subset to alter it, an external subset means the same in every document. */
  sharedSubset(file: EntityFile): Promise<Declared> {
    const cache = sharedSubsets.get(this.load) ?? new Map();
    sharedSubsets.set(this.load, cache);
    const key = `${this.version} ${file.url}`;
    const cached = cache.get(key);
    if (cached?.text === file.text) return cached.declared;

    const parser = new DtdParser({ version: this.version, standalone: false });
    const declared = this.parseExternalSubset(parser, file).then(() =>
      finishParsing(parser, "loaded", false),
    );
    cache.set(key, { text: file.text, declared });
    // A broken or missing module may be put right, so such a result is not kept.
    declared.then(
      ({ missing }) => missing.length > 0 && cache.delete(key),
      () => cache.delete(key),
    );
    return declared;
  }
}

/** The ways in which a document that says `standalone="yes"` depends on external declarations; each once. */
function standaloneViolations(source: Source, dtd: Dtd): Problem[] {
  if (dtd.externalSubset !== "loaded" && dtd.parameterEntities === "none") return [];
  const found = new Map<string, number>();
  const note = (reliance: string, at: number): void => void (found.has(reliance) || found.set(reliance, at));
  const open: string[] = [];

  function startElement(tag: StartTag, _scope: unknown, at: number): void {
    open.push(tag.name);
    for (const { name, type, defaultValue, isExternalMarkup } of dtd.attributes.get(tag.name)?.values() ??
      []) {
      if (!isExternalMarkup) continue;
      const value = attributeValue(tag, name);
      if (value === undefined) {
        if (defaultValue !== undefined) note(`the default of \`${name}\` on \`${tag.name}\``, at);
      } else if (type !== "CDATA" && collapseSpaces(value) !== value) {
        note(`the trimming of spaces in \`${name}\` on \`${tag.name}\``, at);
      }
    }
  }

  function text(_raw: string, at: number): void {
    const element = dtd.elements.get(open.at(-1) ?? "");
    if (element?.isExternalMarkup && element.content.kind === "children") {
      note(`the ignoring of whitespace in \`${element.name}\``, at);
    }
  }

  // Without their types, values arrive as a processor that skips the declarations would see them.
  const attributes = new Map(
    [...dtd.attributes].map(([element, list]) => [
      element,
      new Map([...list].filter(([name]) => name.startsWith("xmlns"))),
    ]),
  );
  try {
    const sink = { ...IGNORING_SINK, startElement, text, endElement: () => void open.pop() };
    readDocument(source.text, sink, { dtd: { ...dtd, attributes } });
  } catch (error) {
    // Whoever reads the document will be told that it is ill-formed.
    if (!(error instanceof XmlError)) throw error;
  }
  return [...found].map(([reliance, at]) => {
    const message = `The document says \`standalone="yes"\`, but ${reliance} comes from a declaration outside it.`;
    return { ...source.problem(at, "not-standalone", message, "error"), source: "grammar" };
  });
}
