import type { Atrule, CssNode, Declaration as DeclarationNode, List, Rule as RuleNode } from "css-tree";
import { ident } from "css-tree/utils";
import type { Place } from "../xml/index.ts";
import { compileSelectors, OXYGEN_NAMESPACE, type Selector } from "./selector.ts";
import { keywordOf, type Value } from "./terms.ts";
import { parseValue, type ValueScope } from "./value.ts";
import parse from "css-tree/parser";

export interface StyleProblem extends Place {
  readonly message: string;
  /** The file is there, but is not in its encoding. */
  readonly isUndecodable?: boolean;
}

export interface Declaration {
  readonly property: string;
  readonly value: Value;
  readonly important: boolean;
  /** The value as written. */
  readonly text: string;
}

export interface Rule {
  readonly selectors: readonly Selector[];
  readonly declarations: readonly Declaration[];
  readonly selectorText: string;
  readonly place: Place;
}

/** `@page`, a margin's box within it, or `@font-face`. */
export interface AtRule {
  readonly name: string;
  readonly prelude: string;
  readonly declarations: readonly Declaration[];
  readonly children: readonly AtRule[];
}

export type Medium = "screen" | "print";

export interface Stylesheet {
  readonly url: string;
  /** Those for its medium, in cascade order, imported ones first. */
  readonly rules: readonly Rule[];
  readonly atRules?: readonly AtRule[];
  readonly problems: readonly StyleProblem[];
}

export interface Import {
  readonly href: string;
  readonly place: Place;
}

/** One file, whose imports are still to follow. It is plain data, which JSON can carry. */
export interface SheetFile extends Stylesheet {
  readonly imports: readonly Import[];
}

/** The model acts on these properties, so a value that it cannot read must give way to a weaker one. */
const KEYWORDS = new Map([
  [
    "display",
    /^(none|-oxy-morph|block|list-item|flow-root|inline(-block)?|(inline-)?(table|flex|grid)|table-(row|cell|caption|column|(row|header|footer|column)-group)|inherit|initial|unset)$/,
  ],
  [
    "white-space",
    /^(normal|nowrap|pre|pre-wrap|pre-line|break-spaces|-oxy-trim-when-ws-only|inherit|initial|unset)$/,
  ],
]);

/** Older spellings, and the properties that our tags read as custom ones. */
const ALIASES = new Map([
  ...[
    "foldable",
    "folded",
    "not-foldable-child",
    "placeholder-content",
    "show-placeholder",
    "editable",
    "link",
  ].map((name): [string, string] => [name, `-oxy-${name}`]),
  ["-oxy-tags-color", "--tw-tag-color"],
  ["-oxy-tags-background-color", "--tw-tag-background"],
]);

/** Oxygen's `list! > title` means `list:has(> title)`. */
const SUBJECT_SELECTOR = /!\s*([^,]*?)((?:::?(?:before|after)(?:\(\d+\))?)?)\s*(?=,|$)/g;

const MEDIA_TYPES = { screen: ["all", "screen", "oxygen"], print: ["all", "print"] };

/** Only lists the imports; `loadStylesheet` follows them. */
export function parseStylesheet(text: string, url: string, medium: Medium = "screen"): SheetFile {
  const { rules, atRules, imports, problems } = new SheetReader(text, url, medium);
  return { url, rules, imports, problems, ...(atRules.length > 0 && { atRules }) };
}

/** Reads one file, keeping all that is sound in it. */
class SheetReader implements ValueScope {
  readonly rules: Rule[] = [];
  readonly atRules: AtRule[] = [];
  readonly imports: Import[] = [];
  readonly problems: StyleProblem[] = [];
  readonly namespaces = new Map([["oxy", OXYGEN_NAMESPACE]]);

  constructor(
    private readonly text: string,
    readonly url: string,
    private readonly medium: Medium,
  ) {
    const errors: [CssNode, string][] = [];
    const sheet = parse(text, {
      positions: true,
      parseAtrulePrelude: false,
      parseValue: false,
      onParseError: (error, skipped) => errors.push([skipped, error.message]),
    });
    // The parser cannot be called again while it runs.
    for (const [skipped, message] of errors)
      if (!withSubjectMarked(skipped)) this.report(skipped, `CSS syntax error: ${message}.`);
    if (sheet.type === "StyleSheet") this.readRules(sheet.children);
  }

  private readRules(nodes: List<CssNode>): void {
    for (const node of nodes) {
      if (node.type === "Rule") this.readRule(node);
      else if (node.type === "Atrule") this.readAtRule(node);
    }
  }

  private readRule(node: RuleNode): void {
    const selectors = compileSelectors(withSubjectMarked(node.prelude) ?? node.prelude, this.namespaces);
    const declarations = node.block.children
      .toArray()
      .flatMap((child) => (child.type === "Declaration" && this.readDeclaration(child)) || []);
    const selectorText = this.text.slice(node.prelude.loc?.start.offset, node.prelude.loc?.end.offset).trim();
    if (selectors.length > 0 && declarations.length > 0)
      this.rules.push({ selectors, declarations, selectorText, place: this.placeOf(node) });
  }

  private readDeclaration(node: DeclarationNode): Declaration | undefined {
    const name = ident.decode(node.property);
    const property = name.startsWith("--") ? name : (ALIASES.get(name.toLowerCase()) ?? name.toLowerCase());
    const text = node.value.type === "Raw" ? node.value.value.trim() : undefined;
    const value = text === undefined ? undefined : parseValue(text, this);
    if (!value) {
      this.report(node, `The value of "${property}" cannot be read.`);
      return undefined;
    }
    // css-tree gives any other word after `!`, and `important` in other letters, as it is written.
    if (typeof node.important === "string" && node.important.toLowerCase() !== "important") return undefined;
    if (property === "display" && keywordOf(value) === "morph")
      return this.readDeclaration({ ...node, value: { type: "Raw", value: "-oxy-morph" } });
    if (KEYWORDS.get(property)?.test(keywordOf(value) ?? "") === false) return undefined;
    return { property, value, important: node.important !== false, text: text! };
  }

  private readAtRule(node: Atrule): void {
    const name = node.name.toLowerCase();
    const prelude = node.prelude?.type === "Raw" ? node.prelude.value : "";
    if (name === "media") {
      if (node.block && mediaApplies(prelude, this.medium)) this.readRules(node.block.children);
    } else if (name === "layer") {
      if (node.block && this.medium === "print") this.readRules(node.block.children);
    } else if (name === "page" || name === "font-face") {
      this.atRules.push(this.readDescriptors(node));
    } else if (name === "namespace") {
      const terms = parseValue(prelude, this) ?? [];
      const uri = uriOf(terms.slice(-1));
      if (uri === undefined) this.report(node, "@namespace needs a URI in quotes or in url().");
      else this.namespaces.set(terms[0]?.kind === "keyword" ? terms[0].text : "", uri);
    } else if (name === "import") {
      const [, target = "", media = ""] =
        /^\s*("[^"]*"|'[^']*'|url\(\s*(?:"[^"]*"|'[^']*'|[^)]*)\s*\))(.*)$/is.exec(prelude) ?? [];
      const href = uriOf(parseValue(target, this) ?? []);
      if (href === undefined) this.report(node, "@import needs a file name in quotes or in url().");
      else if (mediaApplies(media, this.medium)) this.imports.push({ href, place: this.placeOf(node) });
    }
  }

  private readDescriptors({ name, prelude, block }: Atrule): AtRule {
    const inner = block?.children.toArray() ?? [];
    return {
      name: name.toLowerCase(),
      prelude: prelude?.type === "Raw" ? prelude.value : "",
      declarations: inner.flatMap(
        (node) =>
          (node.type === "Declaration" && node.property !== "unicode-range" && this.readDeclaration(node)) ||
          [],
      ),
      children: inner.flatMap((node) => (node.type === "Atrule" ? this.readDescriptors(node) : [])),
    };
  }

  private placeOf(node: CssNode): Place {
    return { url: this.url, line: node.loc?.start.line ?? 1, column: node.loc?.start.column ?? 1 };
  }

  private report(node: CssNode, message: string): void {
    this.problems.push({ ...this.placeOf(node), message });
  }
}

/** The selectors of a rule that css-tree could not read for the `!` in them. */
function withSubjectMarked(prelude: CssNode): CssNode | undefined {
  if (prelude.type !== "Raw" || !prelude.value.includes("!")) return undefined;
  const text = prelude.value.replace(
    SUBJECT_SELECTOR,
    (_, rest, pseudo) => (rest && `:has(${rest})`) + pseudo,
  );
  try {
    return parse(text, { context: "selectorList" });
  } catch {
    return undefined;
  }
}

function uriOf([term]: Value): string | undefined {
  return term?.kind === "url" ? term.href : term?.kind === "string" ? term.text : undefined;
}

/** The model has no viewport, so the only media feature that holds is Oxygen's name for a web editor. */
function mediaApplies(queries: string, medium: Medium): boolean {
  const text = queries.replace(/\/\*.*?\*\//gs, " ").toLowerCase();
  if (text.trim() === "") return true;
  return text.split(",").some((query) => {
    const [, modifier, condition = ""] = /^(?:(not|only)\s+)?(.*)$/s.exec(query.trim())!;
    const holds = condition
      .split(/\band\b/)
      .every(
        (part) =>
          MEDIA_TYPES[medium].includes(part.trim()) || /\(\s*platform\s*:\s*["']?webapp["']?\s*\)/.test(part),
      );
    return holds !== (modifier === "not");
  });
}
