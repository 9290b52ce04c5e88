import { tableCheck } from "../editing/index.ts";
import { DocumentCheck, Validator, wrongRoot } from "../grammar/index.ts";
import { isInclude } from "../references/index.ts";
import {
  decodeXml,
  IGNORING_SINK,
  LineIndex,
  type Problem,
  readDocument,
  XmlError,
  type XmlSink,
} from "../xml/index.ts";
import { attributeDefaults } from "./defaults.ts";
import { locateMention, type Resolved, resolveDocument, type ResolveOptions } from "./resolve.ts";

export interface Inspection {
  /** In order, and none twice. */
  readonly problems: Problem[];
  /** False if it surely holds no link, reuse or include, so that nobody need read it again to follow them. */
  readonly mayRefer: boolean;
}

export async function validateDocument(
  input: string | Uint8Array,
  options: ResolveOptions,
): Promise<Problem[]> {
  return (await inspectDocument(input, options)).problems;
}

/** Checks a document as it is read, with no model. */
export async function inspectDocument(
  input: string | Uint8Array,
  options: ResolveOptions,
): Promise<Inspection> {
  const { url } = options;
  let text = "";
  let problems: Problem[] = [];
  let mayRefer = false;
  try {
    text = typeof input === "string" ? input : decodeXml(input, { url }).text;
    const resolved = await resolveDocument(text, options);
    const ofSchemas = [...resolved.problems, ...resolved.dtd.validityProblems];
    // They stand even if the content is ill-formed, unless it has no root and so no known type.
    if (resolved.sniffed.root) problems = ofSchemas;
    const vocabulary = await resolved.association?.framework.references?.();
    const watcher: XmlSink = {
      ...IGNORING_SINK,
      startElement: (tag) => void (mayRefer ||= isInclude(tag) || vocabulary?.refers(tag) === true),
    };
    problems = ofSchemas.concat(contentProblems(text, url, resolved, watcher));
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    problems.push(error.url === url ? error.problem : inOtherFile(text, error));
  }
  problems = distinct(problems, text)
    .map(({ line, column, severity, source, message }) => ({ line, column, severity, source, message }))
    .sort((a, b) => a.line - b.line || a.column - b.column);
  return { problems, mayRefer };
}

/** Equal faults in the content of one entity share its reference's place, and yet are not the same. */
function distinct(problems: readonly (Problem & { at?: number })[], text: string): Problem[] {
  const keyed = problems.map((each, index) => {
    const isInEntity = each.at !== undefined && text[each.at] === "&";
    return [isInEntity ? index : `${each.line} ${each.column} ${each.message}`, each] as const;
  });
  return [...new Map(keyed).values()];
}

function contentProblems(text: string, url: string, resolved: Resolved, watcher: XmlSink): Problem[] {
  const { dtd, namespaces, grammar, furtherGrammars, rootName, sniffed } = resolved;
  const grammars = grammar && !resolved.lacksOwnGrammar ? [grammar, ...furtherGrammars] : [];
  const validators = grammars.map((each) => new Validator(each));
  const defaults = attributeDefaults(dtd, grammar);
  const tables = resolved.association?.framework.editingRules.tables;
  const ofTables: (Omit<Problem, "line" | "column"> & { at: number })[] = [];
  const others = tables ? [tableCheck(tables, defaults, (problem) => ofTables.push(problem))] : [];
  const check = new DocumentCheck(validators, resolved.schematron, { url, attributeDefaults: defaults }, [
    ...others,
    watcher,
  ]);
  const problems = readDocument(text, check.sink, { url, dtd, namespaces });

  const lines = new LineIndex(text);
  const { root, prologEnd } = sniffed;
  if (root && rootName !== undefined && root.name !== rootName)
    problems.push({ ...lines.locate(prologEnd), ...wrongRoot(root.name, rootName) });
  const work = check.finish();
  let step = work.next();
  while (!step.done) step = work.next();
  return problems.concat(
    [...step.value, ...ofTables].map((problem) => ({ ...problem, ...lines.locate(problem.at) })),
  );
}

/** An ill-formed entity is reported where the document names its file. */
function inOtherFile(text: string, { url, problem }: XmlError): Problem {
  const name = url.replace(/.*\//, "");
  const message = `${name}:${problem.line}:${problem.column}: ${problem.message}`;
  return { ...problem, ...locateMention(text, name), message };
}
