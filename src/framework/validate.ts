import type { ReferenceProblem, Vocabulary } from "../assembly/index.ts";
import { canonicalUrl, LineIndex } from "../base/index.ts";
import { wrongRoot } from "../grammar/index.ts";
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
import {
  locateMention,
  type Resolved,
  resolveDocument,
  type ResolveOptions,
  withoutDeclaration,
} from "./resolve.ts";

export interface Inspection {
  /** In order, and none twice. One in another file stands where this file names that. */
  readonly problems: Problem[];
  /** Those that hold wherever its content is put: of its text, its DOCTYPE, and the schemas that it names. */
  readonly ofFile?: readonly Problem[];
  /** Those of `problems` that are in an entity's file, and the same at their own places. */
  readonly relocated?: readonly Problem[];
  readonly elsewhere?: readonly ReferenceProblem[];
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

/** Checks a document as it is read, with no model. `known` is what `options` resolve it to. */
export async function inspectDocument(
  input: string | Uint8Array,
  options: ResolveOptions,
  known?: Resolved,
): Promise<Inspection> {
  const { url } = options;
  let text = "";
  let [ofFile, ofContent]: [Problem[], Problem[]] = [[], []];
  let [inEntities, elsewhere]: [Problem[], ReferenceProblem[]] = [[], []];
  let [mayRefer, mayBePart] = [false, false];
  let dtd: Dtd | undefined;
  try {
    text = typeof input === "string" ? input : decodeXml(input, { url }).text;
    if (!known && (await isPartOfDtd(text, options))) return { problems: [], mayRefer };
    const resolved = known ?? (await resolveDocument(text, options));
    dtd = resolved.dtd;
    const ofSchemas = [...resolved.problems, ...dtd.validityProblems];
    // They stand even if the content is ill-formed, unless it has no root and so no known type.
    if (resolved.sniffed.root) ofFile = ofSchemas;
    const vocabulary = await resolved.association?.framework.references?.();
    mayRefer = dtd.entityFiles.size > 0;
    const concernsAssembly = assemblyTest(vocabulary);
    const watcher: XmlSink = {
      ...IGNORING_SINK,
      startElement: (tag) => void (mayRefer ||= concernsAssembly(tag)),
    };
    const read = await readAndCheck(text, options, resolved, watcher);
    ofFile = ofSchemas.concat(read.ofFile);
    ({ ofContent, inEntities } = read);
    mayBePart = isPartLike(resolved, vocabulary);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const isEntity = [...(dtd?.entityFiles.values() ?? [])].some(
      (file) => "url" in file && file.url === error.url,
    );
    if (isEntity) elsewhere = [{ ...error.problem, url: canonicalUrl(error.url) }];
    (isEntity ? inEntities : ofFile).push(
      error.url === url || !error.url ? error.problem : inOtherFile(text, error),
    );
  }
  const plain = new Map(
    distinct([...ofFile, ...inEntities, ...ofContent], text).map((problem) => {
      const { line, column } = problem;
      return [problem, { line, column, ...diagnosisOf(problem) }];
    }),
  );
  const problems = [...plain.values()].sort(
    (a, b) => a.line - b.line || a.column - b.column || isOfRules(a) - isOfRules(b),
  );
  const relocated = elsewhere.length > 0 ? inEntities.map((problem) => plain.get(problem)!) : [];
  return { problems, ofFile, relocated, elsewhere, mayRefer, mayBePart };
}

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

async function readAndCheck(
  text: string,
  options: ResolveOptions,
  resolved: Resolved,
  watcher: XmlSink,
): Promise<Record<"ofFile" | "inEntities" | "ofContent", Problem[]>> {
  const { dtd, namespaces, rootName, sniffed } = resolved;
  const check = await contentCheck(resolved, options, [watcher]);
  const lines = new LineIndex(text);
  // An entity may have text around its elements, and a declaration with no version.
  const ofReading = resolved.holder
    ? readFragment(withoutDeclaration(text), check.sink, { dtd, scope: namespaces })
    : readDocument(text, check.sink, { url: options.url, dtd, namespaces });
  const fileReferences = new Set<string>();
  for (const { 1: name, index } of ofReading.length > 0 && dtd.entityFiles.size > 0
    ? text.matchAll(/&([^#;&\s]+);/g)
    : []) {
    const file = dtd.entityFiles.get(name!);
    if (file && "text" in file && file.text.includes("<", file.start))
      fileReferences.add(placeKey(lines.locate(index)));
  }
  const isInEntity = (problem: Problem): boolean => fileReferences.has(placeKey(problem));

  const found = (await check.finish()).map((problem) => ({ ...problem, ...lines.locate(problem.at) }));
  const hasOwnRules = sniffed.instructions.some(({ target }) => target === "xml-model");
  const isOwn = ({ source }: Problem): boolean => hasOwnRules && source === "schematron";
  const ofFile = [...ofReading.filter((problem) => !isInEntity(problem)), ...found.filter(isOwn)];
  const { root, prologEnd } = sniffed;
  if (root && rootName !== undefined && root.name !== rootName)
    found.push({ at: prologEnd, ...lines.locate(prologEnd), ...wrongRoot(root.name, rootName) });
  return {
    ofFile,
    inEntities: ofReading.filter(isInEntity),
    ofContent: found.filter((problem) => !isOwn(problem)),
  };
}

const placeKey = ({ line, column }: Pick<Problem, "line" | "column">): string => `${line}:${column}`;

/** An ill-formed entity is reported where the document names its file. */
function inOtherFile(text: string, { url, problem }: XmlError): Problem {
  const name = url.replace(/.*\//, "");
  const message = `${name}:${problem.line}:${problem.column}: ${problem.message}`;
  return { ...problem, ...locateMention(text, name), message };
}
