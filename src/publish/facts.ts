/** Answers what a stylesheet's functions ask about a part, as the editor answers for the part's own file. */
import { XPathError, XPathTree } from "../query/index.ts";
import type { NodeFacts, Subject } from "../style/index.ts";
import type { Part } from "./part.ts";

const trees = new WeakMap<Part, XPathTree<Part>>();

const startsFile = ({ parent, composed: { source } }: Part): boolean =>
  parent?.kind !== "element" || (!!source && !source.parent);

const lineageOf = (part: Part): Part[] => (startsFile(part) ? [part] : [...lineageOf(part.parent!), part]);

const contentOf = ({ children }: Part): (Part | string)[] =>
  children.filter((child) => typeof child === "string" || !child.isReviewMark);

function xpath(part: Part, expression: string): string {
  const lineage = lineageOf(part);
  const root = lineage[0]!;
  if (!trees.has(root)) trees.set(root, new XPathTree(root, contentOf, root.composed.source?.base));
  const namespaceOf = (prefix: string): string | undefined =>
    prefix ? lineage.map((each) => each.attribute(`xmlns:${prefix}`)).findLast(Boolean) : root.tag.namespace;
  try {
    return trees.get(root)!.strings(expression, lineage, namespaceOf).join(" ");
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    part.omit(`The stylesheet's XPath \`${expression}\` gave no text: ${(error.cause as Error).message}.`);
    return "";
  }
}

export function factsOfPart(subject: Subject): NodeFacts {
  const part = subject as Part;
  const { source } = part.composed;
  return {
    baseUrl: source?.base ?? "",
    doctype: "",
    xpath: (expression) => xpath(part, expression),
    // A link with no words of its own has been given its target's already.
    linkText: () => "",
    unparsedEntityUri(name) {
      const { systemId, url } = source?.file.type.dtd.entities.get(name) ?? {};
      return (systemId && URL.parse(systemId, url)?.href) ?? "";
    },
    failed: (message) => (part.omit(message), ""),
  };
}
