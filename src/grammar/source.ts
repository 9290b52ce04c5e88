/** Reading a schema's files, and saying what is wrong in them. */

import { fileNameOf } from "../base/index.ts";
import {
  decodeXml,
  type Diagnosis,
  type LoadResource,
  type Place,
  ResourceError,
  type ResourceRequest,
  type TreeElement,
  XmlError,
} from "../xml/index.ts";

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
  return new GrammarError(error.problem.message, error.place);
}

/** A grammar is missing, broken, cyclic or too ambiguous to use. The message leaves the place out. */
export class GrammarError extends Error implements Place {
  override readonly name = "GrammarError";
  readonly url: string;
  readonly line: number;
  readonly column: number;

  constructor(message: string, place: Place) {
    super(message);
    this.url = place.url;
    this.line = place.line;
    this.column = place.column;
  }

  /** With the file's name, line and column, for a report that is placed in a document. */
  get placedMessage(): string {
    return `${fileNameOf(this.url)}:${this.line}:${this.column}: ${this.message}`;
  }

  asProblem(): Diagnosis {
    return {
      severity: "error",
      source: "grammar",
      code: "unusable-schema",
      message: `The schema cannot be used. ${this.placedMessage}`,
    };
  }
}

/** ISO Schematron's, and that of Schematron 1.5, which it grew from. */
const NAMESPACES = ["http://purl.oclc.org/dsdl/schematron", "http://www.ascc.net/xml/schematron"];

export function isSchematron(element: TreeElement): boolean {
  return NAMESPACES.includes(element.tag.namespace);
}

/** The outermost Schematron elements in a tree. */
export function schematronIn(tree: TreeElement | string): TreeElement[] {
  if (typeof tree === "string") return [];
  return isSchematron(tree) ? [tree] : tree.children.flatMap(schematronIn);
}
