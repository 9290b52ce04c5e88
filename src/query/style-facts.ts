/** Answers what a stylesheet's functions ask about a node. */
import { baseUrlOf, type Cursor, idOf, prologOf } from "../model/index.ts";
import type { NodeFacts } from "../style/index.ts";
import { NotReadYet } from "./files.ts";
import { ModelNode } from "./model-node.ts";
import { compileFor, shownText } from "./model-query.ts";
import { XPathError } from "./xpath/xpath.ts";

interface Answer {
  text: string;
  /** The version of the document that it holds for. */
  version: object;
}

/** Answers for nodes that have scrolled away are forgotten when there are this many. */
const MAX_ANSWERS = 20_000;

export class StyleFacts {
  /**
   * An XPath may read the whole document, so a page sets this, and gets outdated answers at once.
   * It is then to call `refresh` when the writer pauses.
   */
  onOutdated: (() => void) | undefined;
  linkText: (link: Cursor) => string = () => "";
  private readonly answers = new Map<string, Answer>();
  private readonly outdated = new Map<Answer, { expression: string; node: Cursor }>();

  about(node: Cursor): NodeFacts {
    return {
      get baseUrl(): string {
        return baseUrlOf(node);
      },
      get doctype(): string {
        return prologOf(node.root.node).doctype.trim();
      },
      xpath: (expression, isStatic) => this.xpath(node, expression, isStatic),
      linkText: () => this.linkText(node),
      unparsedEntityUri: (name) => unparsedEntityUri(node, name) ?? "",
    };
  }

  /** Brings the outdated answers up to date, one at each step, and says at each whether it changed. */
  *refresh(): Generator<boolean> {
    for (const [answer, { expression, node }] of this.outdated) {
      const { text } = answer;
      this.outdated.delete(answer);
      this.update(answer, expression, node);
      yield answer.text !== text;
    }
  }

  private xpath(node: Cursor, expression: string, isStatic: boolean): string {
    const key = `${idOf(node.node)} ${expression}`;
    const known = this.answers.get(key);
    if (known && (isStatic || known.version === node.root.node)) return known.text;
    if (known && this.onOutdated) {
      this.askAgain(known, expression, node);
      return known.text;
    }
    if (this.answers.size >= MAX_ANSWERS) this.answers.clear();
    const answer = { text: "", version: node.root.node };
    this.answers.set(key, answer);
    this.update(answer, expression, node);
    return answer.text;
  }

  /** A bad expression shows its error where its result would be. One that waits for a file is asked again later. */
  private update(answer: Answer, expression: string, node: Cursor): void {
    answer.version = node.root.node;
    try {
      const items = compileFor(node, expression).evaluate(ModelNode.at(node), { files: node.context.files });
      answer.text = items.map(shownText).join(" ");
    } catch (error) {
      if (error instanceof XPathError) answer.text = error.message;
      else if (error instanceof NotReadYet)
        void error.reading.then(() => this.askAgain(answer, expression, node));
      else throw error;
    }
  }

  private askAgain(answer: Answer, expression: string, node: Cursor): void {
    if (!this.onOutdated) return this.update(answer, expression, node);
    this.outdated.set(answer, { expression, node });
    this.onOutdated();
  }
}

export function unparsedEntityUri({ context }: Cursor, name: string): string | undefined {
  const { notation, systemId, url } = context.dtd.entities.get(name) ?? {};
  if (notation === undefined || systemId === undefined) return undefined;
  return URL.canParse(systemId, url) ? new URL(systemId, url).href : systemId;
}
