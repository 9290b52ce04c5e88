import {
  loadExternalDtd,
  type LoadResource,
  parseTree,
  type ResourceRequest,
  type TreeElement,
} from "../xml/index.ts";
import { grammarFromDtd } from "./dtd.ts";
import { Grammar } from "./grammar.ts";
import { loadRelaxNg } from "./relax-ng/index.ts";
import { asGrammarError, GrammarError, isSchematron, readSource } from "./source.ts";
import { compileXsd, isXsd } from "./xsd/index.ts";
import type { CompileTest } from "./xsd/xpath.ts";

/** What a schema file holds: a grammar, Schematron rules, or a grammar with rules in it. */
export interface Schema {
  readonly grammar: Grammar | undefined;
  readonly schematron: readonly TreeElement[];
  /** The root of an NVDL script, which hands the parts of a document to other schemas. */
  readonly nvdl?: TreeElement;
}

export const NVDL_NAMESPACE = "http://purl.oclc.org/dsdl/nvdl/ns/structure/1.0";

/** Reads a schema of any language, which its extension or content tells. Rejects with a `GrammarError`. */
export async function loadSchema(
  request: ResourceRequest,
  load: LoadResource,
  compileTest?: CompileTest,
): Promise<Schema> {
  try {
    const source = await readSource(request, load, { url: request.base, line: 1, column: 1 });
    const { url, text, syntax } = source;
    if (syntax === "dtd") return { grammar: await loadDtdGrammar(request, url, load), schematron: [] };
    const root = syntax === "xml" ? await parseTree(text, { url, load }) : undefined;
    if (root && isSchematron(root)) return { grammar: undefined, schematron: [root] };
    if (root?.tag.namespace === NVDL_NAMESPACE) return { grammar: undefined, schematron: [], nvdl: root };
    if (root?.tag.localName === "schema" && !isXsd(root))
      throw new GrammarError(
        `\`${root.tag.name}\` is in the namespace of neither Schematron, "http://purl.oclc.org/dsdl/schematron", nor XML Schema, "http://www.w3.org/2001/XMLSchema".`,
        root,
      );
    const grammar = new Grammar(
      await (root && isXsd(root) ? compileXsd([root], load, compileTest) : loadRelaxNg(source, root, load)),
    );
    return { grammar, schematron: grammar.schematron };
  } catch (error) {
    throw asGrammarError(error);
  }
}

/** As `loadSchema`, for a file that must be a grammar. */
export async function loadGrammar(request: ResourceRequest, load: LoadResource): Promise<Grammar> {
  const { grammar, schematron, nvdl } = await loadSchema(request, load);
  if (!grammar)
    throw new GrammarError(
      `These are ${nvdl ? "NVDL" : "Schematron"} rules, not a grammar.`,
      nvdl ?? schematron[0]!,
    );
  return grammar;
}

async function loadDtdGrammar(request: ResourceRequest, url: string, load: LoadResource): Promise<Grammar> {
  const dtd = await loadExternalDtd(request, load);
  const [unread] = dtd.problems;
  if (unread) throw new GrammarError(unread.message, { ...unread, url });
  if (dtd.elements.size === 0)
    throw new GrammarError("This DTD declares no elements.", { url, line: 1, column: 1 });
  return grammarFromDtd(dtd);
}
