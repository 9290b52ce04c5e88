import { type LoadResource, loadExternalDtd, parseTree, type ResourceRequest } from "../xml/index.ts";
import { grammarFromDtd } from "./dtd.ts";
import { GrammarError } from "./error.ts";
import { Grammar } from "./grammar.ts";
import { loadRelaxNg } from "./relax-ng/index.ts";
import { asGrammarError, readSource } from "./source.ts";
import { compileXsd, isXsd } from "./xsd/index.ts";

/** Reads a schema of any language, which its extension or content tells. Rejects with a `GrammarError`. */
export async function loadGrammar(request: ResourceRequest, load: LoadResource): Promise<Grammar> {
  try {
    const source = await readSource(request, load, { url: request.base, line: 1, column: 1 });
    const { url, text, syntax } = source;
    if (syntax === "dtd") return await loadDtdGrammar(request, url, load);
    const root = syntax === "xml" ? await parseTree(text, { url, load }) : undefined;
    if (root && isXsd(root)) return new Grammar(await compileXsd([root], load));
    return new Grammar(await loadRelaxNg(source, root, load));
  } catch (error) {
    throw asGrammarError(error);
  }
}

async function loadDtdGrammar(request: ResourceRequest, url: string, load: LoadResource): Promise<Grammar> {
  const dtd = await loadExternalDtd(request, load);
  const [unread] = dtd.problems;
  if (unread) throw new GrammarError(unread.message, { ...unread, url });
  if (dtd.elements.size === 0)
    throw new GrammarError("This DTD declares no elements.", { url, line: 1, column: 1 });
  return grammarFromDtd(dtd);
}
