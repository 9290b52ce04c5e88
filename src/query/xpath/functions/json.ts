/** Reading JSON. `JSON.parse` would lose keys that come twice, and how a number is spelt. */
import { applyEdits, format, type Node as JsonNode, type ParseError, parseTree } from "jsonc-parser";
import { escapeAttribute, escapeText } from "../../../xml/index.ts";
import type { XPathNode } from "../../node.ts";
import { stringOf } from "../cast.ts";
import { mapKey } from "../compare.ts";
import { fail } from "../fault.ts";
import type { FunctionTable } from "../library.ts";
import { spend } from "../limits.ts";
import { FUNCTIONS_NAMESPACE } from "../syntax.ts";
import { callItem, signatureOf } from "../types.ts";
import { ArrayItem, EMPTY, isCallable, MapItem, type Sequence } from "../values.ts";
import { duplicatesOption, option, optionValue } from "./options.ts";
import { jsonEscape, xmlToJson } from "./write-json.ts";
import { parseXml, readText } from "./xml.ts";

const NOT_IN_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
const SPECIAL = /[\\\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

class JsonReader {
  readonly root: JsonNode;
  private readonly text: string;
  private readonly duplicates: string;
  private readonly escapes: boolean;
  private readonly substitute: (character: string) => string;

  constructor(text: string, options: MapItem | undefined, duplicates: readonly string[]) {
    const isLiberal = option(options, "liberal", "boolean");
    this.duplicates = duplicatesOption(options, duplicates);
    this.escapes = option(options, "escape", "boolean") ?? false;
    const given = optionValue(options, "fallback");
    const fallback =
      given?.length === 1 && isCallable(given[0]!) && signatureOf(given[0]).parameters.length === 1
        ? given[0]
        : undefined;
    if (given && !fallback) fail("XPTY0004", 'the option "fallback" must be a function of one string');
    if (fallback && this.escapes) fail("FOJS0005", 'the options "escape" and "fallback" exclude each other');
    this.substitute = (character) =>
      fallback
        ? callItem(fallback, [[jsonEscape(character)]])
            .map(stringOf)
            .join("")
        : "\uFFFD";

    const errors: ParseError[] = [];
    this.text = text.replace(/^\uFEFF/, "");
    this.root = parseTree(this.text, errors, {
      disallowComments: !isLiberal,
      allowTrailingComma: isLiberal,
    })!;
    if (errors[0]) fail("FOJS0001", `the text is not JSON, at character ${errors[0].offset + 1}`);
  }

  value(node: JsonNode): Sequence {
    spend();
    if (node.type === "array") return [new ArrayItem(node.children!.map((child) => this.value(child)))];
    if (node.type === "object")
      return [
        new MapItem(
          new Map(this.entries(node).map(([key, value]) => [mapKey(key), [key, this.value(value)]])),
        ),
      ];
    return node.type === "null" ? EMPTY : [node.type === "string" ? this.string(node) : node.value];
  }

  xml(node: JsonNode, attributes: string): string {
    spend();
    const flag = (name: string, text: string): string =>
      this.escapes && text.includes("\\") ? ` ${name}="true"` : "";
    const element = (name: string, content: string, more = ""): string =>
      `<${name}${attributes}${more}>${content}</${name}>`;
    switch (node.type) {
      case "array":
        return element("array", node.children!.map((child) => this.xml(child, "")).join(""));
      case "object":
        return element(
          "map",
          this.entries(node)
            .map(([key, value]) =>
              this.xml(value, ` key="${escapeAttribute(key)}"${flag("escaped-key", key)}`),
            )
            .join(""),
        );
      case "string": {
        const text = this.string(node);
        return element("string", escapeText(text), flag("escaped", text));
      }
      default:
        return element(
          node.type,
          node.type === "null" ? "" : this.text.slice(node.offset, node.offset + node.length),
        );
    }
  }

  private string({ value }: JsonNode): string {
    return this.escapes ? value.replace(SPECIAL, jsonEscape) : value.replace(NOT_IN_XML, this.substitute);
  }

  private entries({ children }: JsonNode): (readonly [string, JsonNode])[] {
    const seen = new Set<string>();
    return children!
      .map((property) => [this.string(property.children![0]!), property.children![1]!] as const)
      .filter(([key]) => {
        const isRepeated = seen.size === seen.add(key).size;
        if (isRepeated && this.duplicates === "reject") fail("FOJS0003", `the key "${key}" comes twice`);
        return !isRepeated || this.duplicates !== "use-first";
      });
  }
}

function parseJson(text: string | undefined, options?: MapItem): Sequence {
  if (text === undefined) return EMPTY;
  const reader = new JsonReader(text, options, ["use-first", "use-last", "reject"]);
  return reader.value(reader.root);
}

export const JSON_FUNCTIONS: FunctionTable = {
  "parse-json(string?, [map(*)]): item()?": parseJson,
  "json-doc(string?, [map(*)]): item()?"(href?: string, options?: MapItem) {
    return parseJson(href === undefined ? href : readText(this, href), options);
  },
  "json-to-xml(string?, [map(*)]): document-node()?"(text?: string, options?: MapItem) {
    if (text === undefined) return undefined;
    if (option(options, "validate", "boolean")) fail("FOJS0004", "the result cannot be validated");
    const reader = new JsonReader(text, options, ["retain", "use-first", "reject"]);
    return parseXml(
      reader.xml(reader.root, ` xmlns="${FUNCTIONS_NAMESPACE}"`),
      this.evaluation.statics.baseUrl,
    );
  },
  "xml-to-json(node()?, [map(*)]): string?"(node?: XPathNode, options?: MapItem) {
    const isIndented = option(options, "indent", "boolean");
    const json = node && xmlToJson(node);
    return json && isIndented
      ? applyEdits(json, format(json, undefined, { insertSpaces: true, tabSize: 2 }))
      : json;
  },
};
