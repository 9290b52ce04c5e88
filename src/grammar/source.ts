import {
  decodeXml,
  type LoadResource,
  type Place,
  ResourceError,
  type ResourceRequest,
  XmlError,
} from "../xml/index.ts";
import { GrammarError } from "./error.ts";

export interface GrammarSource {
  readonly url: string;
  readonly text: string;
  readonly syntax: "dtd" | "xml" | "compact";
}

const SYNTAX_BY_EXTENSION = new Map<string, GrammarSource["syntax"]>([
  ["dtd", "dtd"],
  ["rnc", "compact"],
]);

/** `from` is the reference to blame if the file cannot be had. */
export async function readSource(
  request: ResourceRequest,
  load: LoadResource,
  from: Place,
): Promise<GrammarSource> {
  try {
    const { url, bytes } = await load(request);
    const { text } = decodeXml(bytes, { url });
    const extension = /\.(\w+)(?:[?#].*)?$/.exec(url)?.[1]?.toLowerCase() ?? "";
    return { url, text, syntax: SYNTAX_BY_EXTENSION.get(extension) ?? syntaxOf(text) };
  } catch (error) {
    throw asUnreadGrammar(error, request.href, from);
  }
}

export function asUnreadGrammar(error: unknown, href: string, from: Place): unknown {
  if (!(error instanceof ResourceError)) return error;
  return new GrammarError(`The grammar "${href}" could not be read. ${error.message}`, from);
}

/** By the first thing that is not a comment or a processing instruction. */
function syntaxOf(text: string): GrammarSource["syntax"] {
  const prolog = /\s+|<!--[^]*?-->|<\?[^]*?\?>/y;
  let start = 0;
  while (prolog.test(text)) start = prolog.lastIndex;
  const opening = text.slice(start, start + 10);
  if (/^(%|<!(?!DOCTYPE))/.test(opening)) return "dtd";
  return opening.startsWith("<") ? "xml" : "compact";
}

/** An ill-formed schema file is a fault of the grammar, not of the document being checked. */
export function asGrammarError(error: unknown): unknown {
  if (!(error instanceof XmlError)) return error;
  return new GrammarError(error.problem.message, { ...error.problem, url: error.url });
}
