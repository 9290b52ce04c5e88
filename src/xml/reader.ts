import { atOnce, type Progressing } from "../base/index.ts";
import { findControlCharacters, isPlainText } from "./characters.ts";
import { type Dtd, EMPTY_DTD } from "./dtd/declarations.ts";
import { findDoctype, readInternalSubset } from "./dtd/doctype.ts";
import { Entities } from "./entities.ts";
import { type Problem, Source } from "./errors.ts";
import { BASE_SCOPE, bind, type NamespaceScope, type XmlSink } from "./events.ts";
import { afterBom, readXmlDeclaration } from "./prolog.ts";
import { type Reading, TextReader } from "./text-reader.ts";

export interface ReadOptions {
  readonly url?: string;
  /** From `loadDtd`. Without it, only the internal subset counts. */
  readonly dtd?: Dtd;
  /** Bindings that count as declared around the root. */
  readonly namespaces?: NamespaceScope;
}

/** Throws an `XmlError` if the text is not well-formed. Returns the lesser problems, but not the DTD's. */
export function readDocument(text: string, sink: XmlSink, options: ReadOptions = {}): Problem[] {
  return atOnce(readDocumentInSlices(text, sink, options, Infinity));
}

/** As `readDocument`, about `sliceLength` characters at a time. */
export function* readDocumentInSlices(
  text: string,
  sink: XmlSink,
  options: ReadOptions,
  sliceLength = 16_384,
): Progressing<Problem[]> {
  const source = new Source(text, options.url);
  const declaration = readXmlDeclaration(text, source.fail);
  const dtd = options.dtd ?? readInternalSubset(source, declaration);
  const scope = bind(BASE_SCOPE, Object.entries(options.namespaces ?? {}));

  const reading = startReading(
    source,
    sink,
    new Entities(dtd, declaration.version, declaration.standalone),
    scope,
  );
  const start = afterBom(text);
  if (start > 0) sink.text(text.slice(0, start), 0);
  if (declaration.end > start) sink.declaration(text.slice(start, declaration.end));
  yield* new TextReader(reading, "document", text, source.fail).readInSlices(
    declaration.end,
    sliceLength,
    findDoctype(source, declaration),
  );
  const controls = reading.isPlain ? undefined : findControlCharacters(text, declaration.version);
  if (controls) reading.problems.push(source.problem(controls.offset, "control-character", controls.message));
  return reading.problems;
}

/** Reads balanced content: text and any number of elements. */
export const readFragment = (text: string, sink: XmlSink, options: FragmentOptions = {}): Problem[] =>
  atOnce(readFragmentInSlices(text, sink, options, Infinity));

type FragmentOptions = { readonly dtd?: Dtd; readonly scope?: NamespaceScope };

export function* readFragmentInSlices(
  text: string,
  sink: XmlSink,
  { dtd = EMPTY_DTD, scope = BASE_SCOPE }: FragmentOptions,
  sliceLength: number,
): Progressing<Problem[]> {
  const source = new Source(text);
  const reading = startReading(source, sink, new Entities(dtd), scope);
  reading.entities.admit(text, 0, source.fail);
  yield* new TextReader(reading, "fragment", text, source.fail).readInSlices(0, sliceLength);
  return reading.problems;
}

function startReading(source: Source, sink: XmlSink, entities: Entities, scope: NamespaceScope): Reading {
  return {
    source,
    isPlain: isPlainText(source.text),
    sink,
    entities,
    problems: [],
    outermost: { scope, tags: new Map() },
    open: [],
    openedAt: [],
  };
}
