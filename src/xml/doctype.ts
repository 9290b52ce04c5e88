import { skipSpace } from "./characters.ts";
import { readXmlDeclaration, type XmlDeclaration } from "./declaration.ts";
import { DtdParser, type Finding, type Parsing } from "./dtd-parser.ts";
import { readExternalId } from "./dtd-syntax.ts";
import { invalidDeclarations } from "./dtd-validity.ts";
import { type Doctype, type Dtd, EMPTY_DTD, type Place } from "./dtd.ts";
import { Source, XmlError } from "./errors.ts";
import { scanComment, scanInstruction } from "./markup.ts";
import type { Diagnosis, Problem } from "./problem.ts";

/** Where the DOCTYPE starts, if the prolog has one. */
export function findDoctype({ text, fail }: Source, { end, version }: XmlDeclaration): number | undefined {
  for (let offset = end; ;) {
    offset = skipSpace(text, offset, version);
    if (text.startsWith("<!--", offset)) offset = scanComment(text, offset, fail);
    else if (text.startsWith("<?", offset)) offset = scanInstruction(text, offset, version, fail).end;
    else return text.startsWith("<!DOCTYPE", offset) ? offset : undefined;
  }
}

/** Reads the DOCTYPE at `start` and its internal subset, and leaves the parser's input after it. */
export function* readDoctype(parser: DtdParser, source: Source, start: number): Parsing<Doctype> {
  const { input } = parser;
  input.open(source, start, false);
  input.expect("<!DOCTYPE");
  input.requireSpace();
  let doctype: Doctype = { name: input.name("the root element's name") };
  if (input.skipSpace() && !input.sees("[") && !input.sees(">"))
    doctype = { ...doctype, ...readExternalId(input) };
  input.skipSpace();
  if (input.accept("[")) {
    const subsetStart = input.offset;
    yield* parser.subset();
    doctype = { ...doctype, internalSubset: source.text.slice(subsetStart, input.offset) };
    input.expect("]");
    input.skipSpace();
  }
  input.expect(">");
  return doctype;
}

/** What a parser found, before it is tied to a document. */
export interface Declared extends Pick<
  Dtd,
  "entities" | "notations" | "elements" | "attributes" | "parameterEntities"
> {
  readonly missing: readonly Finding[];
  readonly invalid: readonly Finding[];
}

export function finishParsing(
  parser: DtdParser,
  externalSubset: Dtd["externalSubset"],
  standalone: boolean,
): Declared {
  const { entities, notations, elements, attributes, parameterEntities, missing, undeclared } = parser;
  const [first] = undeclared;
  if (first && (standalone || (externalSubset === "none" && parameterEntities === "none"))) {
    throw new XmlError(first.message, first.place);
  }
  // With part of the DTD unread, what seems to be lacking may be there.
  const isWhole =
    parameterEntities !== "missing" && (externalSubset === "none" || externalSubset === "loaded");
  const invalid = isWhole ? [...parser.invalid, ...undeclared, ...invalidDeclarations(parser)] : [];
  return { entities, notations, elements, attributes, parameterEntities, missing, invalid };
}

/** Findings in other files are reported at `anchor`, with their own place in the message. */
export function assembleDtd({ missing, invalid, ...declarations }: Declared, anchor: Place): Dtd {
  const report = (findings: readonly Finding[], kind: Omit<Diagnosis, "message">): Problem[] => {
    const problems = findings.map(({ place, message }) => {
      const isHere = place.url === anchor.url;
      const { line, column } = isHere ? place : anchor;
      const where = isHere ? "" : ` (${place.url.slice(place.url.lastIndexOf("/") + 1)}, line ${place.line})`;
      return { line, column, ...kind, message: message + where };
    });
    return [...new Map(problems.map((problem) => [`${problem.line} ${problem.message}`, problem])).values()];
  };
  return {
    ...EMPTY_DTD,
    ...declarations,
    problems: report(missing, { severity: "warning", source: "xml", code: "unavailable-dtd" }),
    validityProblems: report(invalid, { severity: "error", source: "grammar", code: "bad-declaration" }),
  };
}

/** The DTD as far as the document's own text gives it. */
export function readInternalSubset(source: Source, declaration: XmlDeclaration): Dtd {
  const start = findDoctype(source, declaration);
  if (start === undefined) return EMPTY_DTD;
  const parser = new DtdParser(declaration);
  const parsing = readDoctype(parser, source, start);
  let step = parsing.next();
  while (!step.done) step = parsing.next({ problem: "No files are being read." });
  const doctype = step.value;
  const externalSubset = doctype.systemId === undefined ? "none" : "missing";
  const declared = finishParsing(parser, externalSubset, declaration.standalone);
  return { ...assembleDtd(declared, source.place(start)), doctype, externalSubset };
}

/** What a DOCTYPE on its own declares, with no file read. Throws an `XmlError` if it is ill-formed. */
export function parseInternalSubset(doctype: string, url: string): Dtd {
  const source = new Source(doctype, url);
  return readInternalSubset(source, readXmlDeclaration(doctype, source.fail));
}
