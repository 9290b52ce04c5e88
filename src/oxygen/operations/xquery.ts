/** Runs XQuery on the model, and writes out the nodes that it constructs. */
import fontoxpath, { type IDocumentWriter, type INodesFactory } from "fontoxpath";
import { refuse } from "../../edit/index.ts";
import { type Cursor, type DocumentContext, rootElement, standaloneXml } from "../../model/index.ts";
import { evaluateLimited, ModelNode, XPathError } from "../../query/index.ts";
import {
  BASE_SCOPE,
  escapeAttribute,
  escapeText,
  parseStartTag,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
} from "../../xml/index.ts";
import { scriptParameters } from "./scripts.ts";
import type { Site } from "./site.ts";

/** An element, or with `xml` any other constructed node. */
class Made {
  readonly attributes = new Map<string, string>();
  readonly children: Made[] = [];

  constructor(
    readonly nodeType: number,
    private readonly xml: string,
    private readonly name = "",
    private readonly namespace = "",
  ) {}

  /** fontoxpath asks for text nodes to be merged, which writing them out does anyway. */
  normalize(): void {}

  setAttribute(namespace: string | null, name: string, value: string): void {
    if (namespace && namespace !== XML_NAMESPACE && namespace !== XMLNS_NAMESPACE)
      this.attributes.set(`xmlns:${name.split(":")[0]}`, namespace);
    this.attributes.set(name, value);
  }

  /**
   * Every element declares its namespace; insertion drops the declarations that are not needed. XPath sees
   * default attributes, so copies have them too, and they are left out again.
   */
  write(context: DocumentContext): string {
    if (!this.name) return this.xml;
    const spell = ([name, value]: readonly [string, string]): string =>
      ` ${name}="${escapeAttribute(value, '"')}"`;
    const prefix = this.name.includes(":") ? `:${this.name.split(":")[0]}` : "";
    const declaration = [`xmlns${prefix}`, this.namespace] as const;
    const defaults = context.attributeDefaults(
      parseStartTag(`<${this.name}${spell(declaration)}>`, BASE_SCOPE),
    );
    const own = [...this.attributes].filter(
      ([name, value]) => !defaults.some((each) => each.name === name && each.value === value),
    );
    const attributes = Array.from(new Map([declaration, ...own]), spell).join("");
    const content = this.children.map((child) => child.write(context)).join("");
    return `<${this.name}${attributes}${content ? `>${content}</${this.name}>` : "/>"}`;
  }
}

const nodesFactory = {
  createElementNS: (namespace: string | null, name: string) => new Made(1, "", name, namespace ?? ""),
  createTextNode: (text: string) => new Made(3, escapeText(text)),
  createCDATASection: (text: string) => new Made(3, escapeText(text)),
  createComment: (text: string) => new Made(8, `<!--${text}-->`),
  createProcessingInstruction: (target: string, text: string) => new Made(7, `<?${target} ${text}?>`),
} as unknown as INodesFactory;

const documentWriter = {
  insertBefore: (parent: Made, child: Made) => parent.children.push(child),
  setAttributeNS: (element: Made, namespace: string | null, name: string, value: string) =>
    element.setAttribute(namespace, name, value),
} as unknown as IDocumentWriter;

/** Returns the result as XML. */
export function runXQuery(site: Site, script: string, source: Cursor, parameters?: string): string {
  const variables = scriptParameters(site, parameters);
  const language = fontoxpath.evaluateXPath.XQUERY_3_1_LANGUAGE;
  const { scope } = rootElement(source.root);
  const namespaceResolver = (prefix: string): string | null =>
    (prefix ? source.scope : scope)[prefix] ?? null;
  const options = { language, nodesFactory, documentWriter, namespaceResolver };
  let items: unknown[];
  try {
    items = evaluateLimited(
      script,
      site.find(source),
      variables,
      fontoxpath.evaluateXPath.ALL_RESULTS_TYPE,
      options,
    ) as unknown[];
  } catch (error) {
    return refuse(new XPathError("script", /\b[A-Z]{4}\d{4}.*/.exec(String(error))?.[0] ?? error).message);
  }
  const isValue = (item: unknown): boolean => !(item instanceof Made || item instanceof ModelNode);
  return items
    .map(
      (item, index) =>
        (index > 0 && isValue(item) && isValue(items[index - 1]) ? " " : "") + xmlOf(item, source.context),
    )
    .join("");
}

function xmlOf(item: unknown, context: DocumentContext): string {
  if (item instanceof Made) return item.write(context);
  if (!(item instanceof ModelNode)) return escapeText(String(item));
  const { run, attribute, cursor, data } = item;
  if (run || attribute) return escapeText(data);
  return standaloneXml(cursor.kind === "document" ? cursor.node.content : cursor.node, context);
}
