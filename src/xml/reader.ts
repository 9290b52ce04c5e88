import { atOnce, type Progressing } from "../base/index.ts";
import { findControlCharacters } from "./control-characters.ts";
import { afterBom, readXmlDeclaration } from "./declaration.ts";
import { findDoctype, readInternalSubset } from "./doctype.ts";
import { type Dtd, EMPTY_DTD } from "./dtd.ts";
import { Entities } from "./entities.ts";
import { Source } from "./errors.ts";
import type { NamespaceScope, XmlSink } from "./events.ts";
import { BASE_SCOPE, bind } from "./namespaces.ts";
import type { Problem } from "./problem.ts";
import { startReading } from "./reading.ts";
import { TextReader } from "./text-reader.ts";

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

/** As `readDocument`, about `stepLength` characters at a time. */
export function* readDocumentInSlices(
  text: string,
  sink: XmlSink,
  options: ReadOptions,
  stepLength = 16_384,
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
  yield* new TextReader(reading, "document", text, source.fail).readInSteps(
    declaration.end,
    stepLength,
    findDoctype(source, declaration),
  );
  const controls = findControlCharacters(text, declaration.version);
  if (controls) {
    const { line, column } = source.place(controls.offset);
    reading.problems.push({
      line,
      column,
      severity: "warning",
      source: "xml",
      code: "control-character",
      message: controls.message,
    });
  }
  return reading.problems;
}

/** Reads balanced content: text and any number of elements. */
export function readFragment(
  text: string,
  sink: XmlSink,
  { dtd = EMPTY_DTD, scope = BASE_SCOPE }: { dtd?: Dtd; scope?: NamespaceScope } = {},
): Problem[] {
  const source = new Source(text);
  const reading = startReading(source, sink, new Entities(dtd), scope);
  reading.entities.admit(text, 0, source.fail);
  new TextReader(reading, "fragment", text, source.fail).read(0);
  return reading.problems;
}
