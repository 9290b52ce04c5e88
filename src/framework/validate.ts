import {
  type Converted,
  problemsInSource,
  type ReferenceProblem,
  type Vocabulary,
} from "../assembly/index.ts";
import { canonicalUrl, LineIndex } from "../base/index.ts";
import { wrongRoot } from "../grammar/index.ts";
import { conflictProblems } from "../review/index.ts";
import {
  type Attribute,
  decodeXml,
  diagnosisOf,
  type Dtd,
  IGNORING_SINK,
  isInclude,
  type Problem,
  readDocument,
  readFragment,
  sniff,
  type StartTag,
  XmlError,
  type XmlSink,
} from "../xml/index.ts";
import { contentCheck } from "./content-check.ts";
import { holdersOf } from "./host.ts";
import { convertedSource } from "./other-syntax.ts";
import {
  locateMention,
  type Resolved,
  resolveDocument,
  type ResolveOptions,
  withoutDeclaration,
} from "./resolve.ts";

export interface FileProblems {
  /** In order, and none twice. One in another file stands where this file names that. */
  readonly problems: Problem[];
  /** Those that hold wherever its content is put: of its text, its DOCTYPE, and the schemas that it names. */
  readonly ofFile?: readonly Problem[];
  /** Those of `problems` that are in an entity's file, and the same at their own places. */
  readonly relocated?: readonly Problem[];
  readonly elsewhere?: readonly ReferenceProblem[];
}

export interface Inspection extends FileProblems {
  /** False if it surely holds nothing for the assembly to follow or judge, so that nobody need read it again. */
  readonly mayRefer: boolean;
  /** Whether it is of a kind that a book may pull in. */
  readonly mayBePart?: boolean;
}

export async function validateDocument(
  input: string | Uint8Array,
  options: ResolveOptions,
): Promise<Problem[]> {
  return (await inspectDocument(input, options)).problems;
}

/** For a text in another syntax: the problems of the XML that it stands for, at their places in the text. */
export async function inspectConverted(
  text: string,
  converted: Converted,
  options: ResolveOptions,
): Promise<Inspection> {
  const { problems, mayRefer } = await inspectDocument(converted.xml, options);
  return { problems: problemsInSource(converted, text, problems), mayRefer };
}

/** Checks a document as it is read, with no model. */
export async function inspectDocument(
  input: string | Uint8Array,
  options: ResolveOptions,
): Promise<Inspection> {
  const { url } = options;
  let text = "";
  let resolved: Resolved | undefined;
  let inspector: Inspector | undefined;
  try {
    text = typeof input === "string" ? input : decodeXml(input, { url }).text;
    const converted = await convertedSource(text, options);
    if (converted) return await inspectConverted(text, converted, options);
    if (await isPartOfDtd(text, options)) return { problems: [], mayRefer: false };
    resolved = await resolveDocument(text, options);
    const { dtd, namespaces, holder } = resolved;
    inspector = await inspectorOf(text, options, resolved);
    const { sink } = inspector;
    // An entity may have text around its elements, and a declaration with no version.
    const ofReading = holder
      ? readFragment(withoutDeclaration(text), sink, { dtd, scope: namespaces })
      : readDocument(text, sink, { url, dtd, namespaces });
    return await inspector.finish(ofReading);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return { ...illFormed(error, text, url, resolved), mayRefer: inspector?.mayRefer() ?? false };
  }
}

/** Checks the events of one reading of a document, which may well serve another purpose too. */
export interface Inspector {
  readonly sink: XmlSink;
  /** As in `Inspection`, of what has been read so far. */
  mayRefer(): boolean;
  /** Takes the problems that the reader found. */
  finish(ofReading: readonly Problem[]): Promise<Inspection>;
}

export async function inspectorOf(
  text: string,
  options: ResolveOptions,
  resolved: Resolved,
): Promise<Inspector> {
  const vocabulary = await resolved.association?.framework.references?.();
  const concernsAssembly = assemblyTest(vocabulary);
  let mayRefer = resolved.dtd.entityFiles.size > 0;
  const watcher: XmlSink = {
    ...IGNORING_SINK,
    startElement: (tag) => void (mayRefer ||= concernsAssembly(tag)),
  };
  const check = await contentCheck(resolved, options, [watcher]);
  async function finish(ofReading: readonly Problem[]): Promise<Inspection> {
    const { dtd, rootName, sniffed } = resolved;
    const lines = new LineIndex(text);
    const entityPlaces = ofReading.length > 0 ? placesOfEntityFiles(text, dtd, lines) : undefined;
    const isInEntity = (problem: Problem): boolean => entityPlaces!.has(placeKey(problem));
    const found = (await check.finish()).map((problem) => ({ ...problem, ...lines.locate(problem.at) }));
    const hasOwnRules = sniffed.instructions.some(({ target }) => target === "xml-model");
    const isOwn = ({ source }: Problem): boolean => hasOwnRules && source === "schematron";
    const { root, prologEnd } = sniffed;
    if (root && rootName !== undefined && root.name !== rootName)
      found.push({ at: prologEnd, ...lines.locate(prologEnd), ...wrongRoot(root.name, rootName) });
    const ofFile = [
      ...conflictProblems(text),
      ...ofSchemas(resolved),
      ...ofReading.filter((each) => !isInEntity(each)),
      ...found.filter(isOwn),
    ];
    const all = [...ofFile, ...ofReading.filter(isInEntity), ...found.filter((each) => !isOwn(each))];
    return { problems: inOrder(all, text), ofFile, mayRefer, mayBePart: isPartLike(resolved, vocabulary) };
  }
  return { sink: check.sink, mayRefer: () => mayRefer, finish };
}

const ofSchemas = ({ problems, dtd }: Resolved): Problem[] => [...problems, ...dtd.validityProblems];

function illFormed(error: XmlError, text: string, url: string, resolved: Resolved | undefined): FileProblems {
  // What is wrong with the schemas stands all the same, unless there is no root and so no known type.
  const standing = resolved?.sniffed.root ? ofSchemas(resolved) : [];
  const fault = error.url === url || !error.url ? error.problem : inOtherFile(text, error);
  const problems = inOrder([...standing, fault], text);
  const entityFiles = [...(resolved?.dtd.entityFiles.values() ?? [])];
  if (!entityFiles.some((file) => "url" in file && file.url === error.url)) return { problems };
  return {
    problems,
    ofFile: standing,
    relocated: problems.filter(({ message }) => message === fault.message),
    elsewhere: [{ ...error.problem, url: canonicalUrl(error.url) }],
  };
}

const inOrder = (problems: readonly Problem[], text: string): Problem[] =>
  distinct(problems, text)
    .map((problem) => ({ line: problem.line, column: problem.column, ...diagnosisOf(problem) }))
    .sort((a, b) => a.line - b.line || a.column - b.column || isOfRules(a) - isOfRules(b));

/** At one place, what the grammar says comes first. */
const isOfRules = ({ source }: Problem): number => Number(source === "schematron");

/** For the tags of one file. Where ids are not the grammar's business, the assembly judges them, and the conditions. */
function assemblyTest(vocabulary: Vocabulary | undefined): (tag: StartTag) => boolean {
  const ids = new Set<string>();
  const isRepeated = (id: string): boolean => ids.size === ids.add(id).size;
  const isJudged = ({ name, value }: Attribute): boolean =>
    name === "id" ? isRepeated(value) : vocabulary!.profiling.attributes.includes(name);
  const judgesAttributes = vocabulary?.rootNames !== undefined;
  return (tag) =>
    isInclude(tag) || !!vocabulary?.refers(tag) || (judgesAttributes && tag.attributes.some(isJudged));
}

/** Declarations that a DOCTYPE reads are no document, whatever their file is called. They are checked with that DOCTYPE. */
async function isPartOfDtd(text: string, { url, load }: ResolveOptions): Promise<boolean> {
  const { doctype, prologEnd } = sniff(text);
  const declares =
    !doctype && /^<!(ENTITY|ELEMENT|ATTLIST|NOTATION)\s/.test(text.slice(prologEnd, prologEnd + 12));
  return declares && (await holdersOf(url, load)).length > 0;
}

function isPartLike({ holder, sniffed }: Resolved, vocabulary: Vocabulary | undefined): boolean {
  const outermost = vocabulary?.outermostElements;
  return holder !== undefined || (!!outermost && !outermost.includes(sniffed.root?.localName ?? ""));
}

/** Equal faults in the content of one entity share its reference's place, and yet are not the same. */
function distinct(problems: readonly (Problem & { at?: number })[], text: string): Problem[] {
  const keyed = problems.map((each, index) => {
    const isInEntity = each.at !== undefined && text[each.at] === "&";
    return [isInEntity ? index : `${each.line} ${each.column} ${each.message}`, each] as const;
  });
  return [...new Map(keyed).values()];
}

/** Where a text refers to entities whose files hold markup. The reader places their problems there. */
function placesOfEntityFiles(text: string, { entityFiles }: Dtd, lines: LineIndex): Set<string> {
  const places = new Set<string>();
  for (const { 1: name, index } of entityFiles.size > 0 ? text.matchAll(/&([^#;&\s]+);/g) : []) {
    const file = entityFiles.get(name!);
    if (file && "text" in file && file.text.includes("<", file.start))
      places.add(placeKey(lines.locate(index)));
  }
  return places;
}

const placeKey = ({ line, column }: Pick<Problem, "line" | "column">): string => `${line}:${column}`;

/** An ill-formed entity is reported where the document names its file. */
function inOtherFile(text: string, { url, problem }: XmlError): Problem {
  const name = url.replace(/.*\//, "");
  const message = `${name}:${problem.line}:${problem.column}: ${problem.message}`;
  return { ...problem, ...locateMention(text, name), message };
}
