import { isNCName, isNmtoken, skipSpace } from "../characters.ts";
import { type Diagnosis, type Place, type Problem, Source, XmlError } from "../errors.ts";
import { scanComment, scanInstruction } from "../markup.ts";
import { readXmlDeclaration, type XmlDeclaration } from "../prolog.ts";
import { type AttributeDeclaration, type Doctype, type Dtd, EMPTY_DTD } from "./declarations.ts";
import { DtdParser, type Finding, type Parsing } from "./parser.ts";
import { readExternalId } from "./syntax.ts";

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
  let pause = parsing.next();
  while (!pause.done) pause = parsing.next({ problem: "No files are being read." });
  const doctype = pause.value;
  const externalSubset = doctype.systemId === undefined ? "none" : "missing";
  const declared = finishParsing(parser, externalSubset, declaration.standalone);
  return { ...assembleDtd(declared, source.place(start)), doctype, externalSubset };
}

/** What a DOCTYPE on its own declares, with no file read. Throws an `XmlError` if it is ill-formed. */
export function parseInternalSubset(doctype: string, url: string): Dtd {
  const source = new Source(doctype, url);
  return readInternalSubset(source, readXmlDeclaration(doctype, source.fail));
}

type Declarations = Pick<Dtd, "elements" | "attributes" | "entities" | "notations">;

/** The validity constraints of XML 1.0 that declarations can break with no document at hand. */
function* invalidDeclarations(dtd: Declarations): Generator<Finding> {
  for (const element of dtd.elements.values()) {
    const repeated = element.content.kind === "mixed" ? firstRepeated(element.content.names) : undefined;
    if (repeated)
      yield { place: element, message: `The content of \`${element.name}\` lists \`${repeated}\` twice.` };
  }
  for (const entity of dtd.entities.values()) {
    if (entity.notation !== undefined && !dtd.notations.has(entity.notation)) {
      yield { place: entity, message: `The notation \`${entity.notation}\` is not declared.` };
    }
  }
  for (const [element, list] of dtd.attributes) {
    const types = new Set<string>();
    for (const attribute of list.values()) {
      const { name, type } = attribute;
      const isSecond = (type === "ID" || type === "NOTATION") && types.has(type);
      types.add(type);
      const fault = isSecond ? `is its second of type ${type}` : attributeFault(attribute, element, dtd);
      if (fault) yield { place: attribute, message: `The attribute \`${name}\` of \`${element}\` ${fault}.` };
    }
  }
}

function attributeFault(
  attribute: AttributeDeclaration,
  element: string,
  dtd: Declarations,
): string | undefined {
  const { name, type, enumeration, defaultValue } = attribute;
  const repeated = enumeration && firstRepeated(enumeration);
  if (repeated) return `lists \`${repeated}\` twice`;
  if (type === "NOTATION") {
    if (dtd.elements.get(element)?.content.kind === "empty")
      return "names a notation, but the element is EMPTY";
    const unknown = enumeration?.find((notation) => !dtd.notations.has(notation));
    if (unknown) return `lists the notation \`${unknown}\`, which is not declared`;
  }
  if (name === "xml:space" && !enumeration?.every((value) => value === "default" || value === "preserve")) {
    return "must be a choice of `default` and `preserve`";
  }
  if (defaultValue === undefined) return undefined;
  if (type === "ID") return "is an ID, which cannot have a default";
  return suitsType(defaultValue, attribute)
    ? undefined
    : `has the default "${defaultValue}", which its type does not allow`;
}

function suitsType(value: string, { type, enumeration }: AttributeDeclaration): boolean {
  if (enumeration) return enumeration.includes(value);
  if (type === "CDATA") return true;
  const isList = type === "IDREFS" || type === "ENTITIES" || type === "NMTOKENS";
  return (isList ? value.split(" ") : [value]).every(type.startsWith("NMTOKEN") ? isNmtoken : isNCName);
}

function firstRepeated(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name).size);
}
