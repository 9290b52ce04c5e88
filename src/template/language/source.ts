/** Reads a template's file, and those of the sub-templates that it calls. */
import { resolveUrl, splitFragment } from "../../base/index.ts";
import { conflictProblems } from "../../review/index.ts";
import {
  attributeOf,
  childrenOf,
  decodeXml,
  type LoadResource,
  readTree,
  ResourceError,
  type TreeElement,
  XmlError,
} from "../../xml/index.ts";
import { quoted, refuse, TemplateError } from "../errors.ts";
import { directivesOf, TEMPLATE_VERSION } from "./syntax.ts";

export const XHTML_NAMESPACE = "http://www.w3.org/1999/xhtml";

const PIECE_OF_HTML = /^(body|div|table|tbody|tr|p|ul|ol)$/;

export function* elementsIn(element: TreeElement): Generator<TreeElement> {
  yield element;
  for (const child of childrenOf(element)) yield* elementsIn(child);
}

/** Only the framework knows a built-in DTD, or an entity such as `&nbsp;` that none declares. */
const NEEDS_FRAMEWORK = /<!DOCTYPE\s+(?!html\s*>)|&(?!#|(?:lt|gt|amp|quot|apos);)/;

async function parse(url: string, text: string, load: LoadResource): Promise<TreeElement> {
  const [conflict] = conflictProblems(text);
  if (conflict) throw new TemplateError(conflict.message, { ...conflict, url });
  try {
    if (!NEEDS_FRAMEWORK.test(text)) return readTree(text, { url });
    const { sourceReader } = await import("../../framework/source-reader.ts");
    return readTree(text, await sourceReader(load)(url, text));
  } catch (error) {
    throw error instanceof XmlError
      ? new TemplateError(error.problem.message, { ...error.place, url: error.url || url })
      : error;
  }
}

export class Source {
  private constructor(
    readonly root: TreeElement,
    /** As written, or "". */
    readonly doctype: string,
    private readonly files: ReadonlyMap<string, TreeElement>,
  ) {}

  /** `text` stands in for what is saved. Rejects with a `TemplateError`, or a `ResourceError` for the file itself. */
  static async read(url: string, load: LoadResource, text?: string): Promise<Source> {
    const textAt = async (url: string): Promise<string> =>
      decodeXml((await load({ href: url, base: url })).bytes, { url }).text;
    const files = new Map<string, TreeElement>();
    async function add(url: string, text: string): Promise<TreeElement> {
      const root = await parse(url, text, load);
      const { version = TEMPLATE_VERSION } = directivesOf(root);
      if (version !== TEMPLATE_VERSION)
        throw new TemplateError(`The template is of version ${version}, and needs a later Tagwright`, root);
      files.set(url, root);
      for (const element of elementsIn(root)) {
        const [file] = targetOf(element);
        if (!file || files.has(file)) continue;
        const included = await textAt(file).catch((error) => {
          throw error instanceof ResourceError ? new TemplateError(error.message, element) : error;
        });
        await add(file, included);
      }
      return root;
    }
    const own = text ?? (await textAt(url));
    const doctype = /<!DOCTYPE(?:"[^"]*"|'[^']*'|\[[^]*?\]\s*(?=>)|[^>"'[])*>/.exec(own)?.[0] ?? "";
    return new Source(await add(url, own), doctype, files);
  }

  /** Those of the sub-templates' files, and then its own. */
  get roots(): TreeElement[] {
    return [...this.files.values()].reverse();
  }

  /** A mere piece of XHTML, such as a table, is not. */
  get isWhole(): boolean {
    return !this.isHtml || this.root.tag.localName === "html";
  }

  get isHtml(): boolean {
    const { namespace, localName } = this.root.tag;
    return (
      namespace === XHTML_NAMESPACE ||
      (namespace === "" && (localName === "html" || (!this.doctype && PIECE_OF_HTML.test(localName))))
    );
  }

  /** The element whose content a `t:include` stands for. */
  includedBy(element: TreeElement): TreeElement {
    const [file, name] = targetOf(element);
    const root = this.files.get(file ?? "") ?? refuse("t:include needs the address of a file");
    if (!name) return childrenOf(root, "body")[0] ?? root;
    const isNamed = (each: TreeElement): boolean =>
      [directivesOf(each).define, attributeOf(each, "id"), attributeOf(each, "xml:id")].includes(name);
    return (
      [...elementsIn(root)].find(isNamed) ?? refuse(`There is no sub-template ${quoted(name)} in that file`)
    );
  }
}

function targetOf(element: TreeElement): readonly [file?: string, name?: string] {
  const { include } = directivesOf(element);
  if (include === undefined) return [];
  const [path, name] = splitFragment(include);
  return [path ? resolveUrl(path, element.url) : element.url, name];
}
