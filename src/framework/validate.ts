import { tableCheck } from "../editing/index.ts";
import { DocumentCheck, Validator, wrongRoot } from "../grammar/index.ts";
import { decodeXml, LineIndex, type Problem, readDocument, XmlError } from "../xml/index.ts";
import { attributeDefaults } from "./defaults.ts";
import { locateMention, type Resolved, resolveDocument, type ResolveOptions } from "./resolve.ts";

/** All the problems of a document, in order and none twice. It is checked as it is read, with no model. */
export async function validateDocument(
  input: string | Uint8Array,
  options: ResolveOptions,
): Promise<Problem[]> {
  const { url } = options;
  let text = "";
  let problems: Problem[] = [];
  try {
    text = typeof input === "string" ? input : decodeXml(input, { url }).text;
    const resolved = await resolveDocument(text, options);
    const ofSchemas = [...resolved.problems, ...resolved.dtd.validityProblems];
    // They stand even if the content is ill-formed, unless it has no root and so no known type.
    if (resolved.sniffed.root) problems = ofSchemas;
    problems = ofSchemas.concat(contentProblems(text, url, resolved));
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    problems.push(error.url === url ? error.problem : inOtherFile(text, error));
  }
  return distinct(problems, text)
    .map(({ line, column, severity, source, message }) => ({ line, column, severity, source, message }))
    .sort((a, b) => a.line - b.line || a.column - b.column);
}

/** Equal faults in the content of one entity share its reference's place, and yet are not the same. */
function distinct(problems: readonly (Problem & { at?: number })[], text: string): Problem[] {
  const keyed = problems.map((each, index) => {
    const isInEntity = each.at !== undefined && text[each.at] === "&";
    return [isInEntity ? index : `${each.line} ${each.column} ${each.message}`, each] as const;
  });
  return [...new Map(keyed).values()];
}

function contentProblems(text: string, url: string, resolved: Resolved): Problem[] {
  const { dtd, namespaces, grammar, furtherGrammars, rootName, sniffed } = resolved;
  const grammars = grammar && !resolved.lacksOwnGrammar ? [grammar, ...furtherGrammars] : [];
  const validators = grammars.map((each) => new Validator(each));
  const defaults = attributeDefaults(dtd, grammar);
  const tables = resolved.association?.framework.editingRules.tables;
  const ofTables: (Omit<Problem, "line" | "column"> & { at: number })[] = [];
  const others = tables ? [tableCheck(tables, defaults, (problem) => ofTables.push(problem))] : [];
  const check = new DocumentCheck(
    validators,
    resolved.schematron,
    { url, attributeDefaults: defaults },
    others,
  );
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
