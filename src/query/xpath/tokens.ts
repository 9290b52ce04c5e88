import { isNCName, XML_NAMESPACE } from "../../xml/index.ts";
import { type NamespaceOf, normalizeSpace } from "./cast.ts";
import { Fault } from "./fault.ts";
import { FUNCTIONS_NAMESPACE, SCHEMA_NAMESPACE } from "./syntax.ts";
import { QName } from "./values.ts";

export interface Token {
  /** A name may have a wildcard for one of its halves. */
  readonly kind: "number" | "string" | "name" | "symbol" | "end";
  readonly text: string;
  readonly offset: number;
}

/** Wider than a name, so that a pasted no-break space or curly quote is named in the message. */
const NAME = String.raw`[A-Za-z_\x80-\uFFFF][\w.\x80-\uFFFF-]*`;
const TOKEN = new RegExp(
  [
    String.raw`((?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)`,
    `((?:"[^"]*")+|(?:'[^']*')+)`,
    String.raw`(Q\{[^{}]*\}(?:${NAME}|\*)|\*:${NAME}|${NAME}(?::(?:${NAME}|\*))?)`,
    String.raw`::|:=|=>|!=|<[=<]|>[=>]|\|\||//|\.\.|[^]`,
  ].join("|"),
  "y",
);

const USUAL_PREFIXES = new Map([
  ["xml", XML_NAMESPACE],
  ["xs", SCHEMA_NAMESPACE],
  ["xsi", `${SCHEMA_NAMESPACE}-instance`],
  ["fn", FUNCTIONS_NAMESPACE],
  ["err", "http://www.w3.org/2005/xqt-errors"],
  ...["map", "array", "math"].map((prefix) => [prefix, `${FUNCTIONS_NAMESPACE}/${prefix}`] as const),
]);

export const isUsualPrefix = (prefix: string): boolean => USUAL_PREFIXES.has(prefix);

export const withUsualPrefixes =
  (namespaceOf: NamespaceOf | undefined): NamespaceOf =>
  (prefix) =>
    namespaceOf?.(prefix) ?? USUAL_PREFIXES.get(prefix);

/** How a variable, a key or a format is named to the caller. */
export const expandedName = ({ namespace, localName }: Pick<QName, "namespace" | "localName">): string =>
  namespace ? `Q{${namespace}}${localName}` : localName;

const unreadable = (why: string, offset: number): Fault =>
  new Fault("XPST0003", `it cannot be parsed: ${why}`, offset);

function* tokenize(text: string): Generator<Token> {
  for (let offset = afterSpace(text, 0); offset < text.length;) {
    TOKEN.lastIndex = offset;
    const [whole, number, string, name] = TOKEN.exec(text)!;
    if (whole === '"' || whole === "'") throw unreadable("a string has no end", offset);
    const parts = name?.replace(/^Q\{.*\}/s, "").split(":") ?? [];
    if (parts.some((part) => part !== "*" && !isNCName(part)))
      throw unreadable(`"${name}" is not a name`, offset);
    yield { kind: number ? "number" : string ? "string" : name ? "name" : "symbol", text: whole, offset };
    offset = afterSpace(text, offset + whole.length);
  }
  yield { kind: "end", text: "", offset: text.length };
}

/** Comments count as space, and they nest. */
function afterSpace(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const step = text.startsWith("(:", at) ? 1 : depth > 0 && text.startsWith(":)", at) ? -1 : 0;
    if (depth === 0 && step === 0 && !" \t\n\r".includes(text[at]!)) return at;
    depth += step;
    at += Math.abs(step);
  }
  if (depth > 0) throw unreadable("a comment has no end", start);
  return text.length;
}

/** What the parsers of types and of expressions read from. */
export class Tokens {
  private readonly all: readonly Token[];
  private index = 0;

  constructor(
    private readonly source: string,
    readonly namespaceOf: NamespaceOf,
  ) {
    this.all = [...tokenize(source)];
  }

  peek(ahead = 0): Token {
    return this.all[this.index + ahead] ?? this.all.at(-1)!;
  }

  next(): Token {
    return this.all[this.index++] ?? this.all.at(-1)!;
  }

  sees(...texts: string[]): boolean {
    return texts.every((text, ahead) => this.peek(ahead).text === text);
  }

  /** Moves past these tokens if they come next. */
  take(...texts: string[]): boolean {
    if (!this.sees(...texts)) return false;
    this.index += texts.length;
    return true;
  }

  takeOneOf<Text extends string>(texts: readonly Text[]): Text | undefined {
    return texts.find((text) => this.take(text));
  }

  expect(text: string): void {
    if (!this.take(text)) this.unexpected(text ? `"${text}"` : "the end");
  }

  unexpected(wanted: string): never {
    const { text, offset } = this.peek();
    throw unreadable(`${wanted} is expected${text ? `, not "${text}"` : " at the end"}`, offset);
  }

  /** Items with commas between them, up to and past `end`. */
  list<Each>(end: string, read: () => Each): Each[] {
    const items: Each[] = [];
    if (this.take(end)) return items;
    do items.push(read());
    while (this.take(","));
    this.expect(end);
    return items;
  }

  /** The source from a token up to the next one to be read. */
  since({ offset }: Token): string {
    return this.source.slice(offset, this.peek().offset).trim();
  }

  string(): string {
    const { text } = this.next();
    return text.slice(1, -1).replaceAll(text[0]!.repeat(2), text[0]!);
  }

  name(defaultNamespace: string): QName {
    if (/^\*|\*$/.test(this.peek().text)) this.unexpected("a name");
    return this.nameOrWildcard(defaultNamespace);
  }

  /** Either half may be "*". */
  nameOrWildcard(defaultNamespace: string): QName {
    if (this.take("*")) return new QName("*", "*");
    if (this.peek().kind !== "name") this.unexpected("a name");
    const { text, offset } = this.next();
    const braced = /^Q\{(.*)\}(.*)/s.exec(text);
    if (braced) return new QName(normalizeSpace(braced[1]!), braced[2]!);
    const [localName, prefix = ""] = text.split(":").reverse() as [string, string?];
    const namespace = prefix === "*" ? prefix : prefix ? this.namespaceOf(prefix) : defaultNamespace;
    if (namespace === undefined) throw new Fault("XPST0081", `the prefix ${prefix} is not declared`, offset);
    return new QName(namespace, localName, prefix);
  }
}
