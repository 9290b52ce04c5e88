/** XML Publisher's expressions as ours. Each is compiled, so that one which would not run is reported with its tag. */
import { XPath } from "../../query/index.ts";
import { templateFunctions } from "../language/functions.ts";

/** Word curls the quotation marks of what is typed. */
export const straightened = (text: string): string =>
  text.replace(/[‘’]/g, "'").replace(/[“”]/g, '"').replaceAll("\u00A0", " ");

const outsideStrings = (text: string, change: (code: string) => string): string =>
  text.replace(/('[^']*'|"[^"]*")|[^'"]+/g, (part, string?: string) => string ?? change(part));

/** The parts of a tag's argument, which has `;` between them. */
export const argumentsIn = (text: string): string[] =>
  outsideStrings(text, (code) => code.replaceAll(";", "\0"))
    .split("\0")
    .map((each) => each.trim());

export const unquoted = (text = ""): string => text.replace(/^['"]|['"]$/g, "");

const OPERAND = String.raw`[\w.]+|\([^()]*\)`;

/** What follows `xdofx:` is SQL. */
export function fromSql(sql: string): string {
  const xpath = outsideStrings(sql, (code) =>
    code
      .replace(/\b(\w+)(?=\s*\()|\b(if|then|else|end|and|or)\b/gi, (word) => word.toLowerCase())
      .replace(/\breplace(?=\s*\()/g, "replace-text")
      .replace(/\bsysdate\b(?!\s*\()/gi, "sysdate()")
      .replace(new RegExp(String.raw`(${OPERAND})\s*\*\*\s*(${OPERAND})`, "g"), "power($1, $2)")
      .replace(/(?<=[\w)])-(?!text\b)/g, " - ")
      .replaceAll("/", " div ")
      .replaceAll("<>", "!=")
      .replace(/\bend\s*if\b/g, "")
      .replace(/\bif\b/g, "if (")
      .replace(/\bthen\b/g, ") then"),
  );
  const count = (word: RegExp): number =>
    outsideStrings(xpath, (code) => code.replace(word, "\0")).split("\0").length - 1;
  return xpath + " else ()".repeat(Math.max(count(/\bthen\b/g) - count(/\belse\b/g), 0));
}

/** Throws an `XPathError`. */
export function expressionOf(source: string): string {
  const xpath = outsideStrings(source, (code) =>
    code
      .replace(/xdoxslt:(get|set)_variable\s*\(\s*\$_XDOCTX\s*,\s*/g, "$1-variable(")
      .replace(/\bxdoxslt:/g, ""),
  ).trim();
  new XPath(xpath, {
    namespaceOf: (prefix) => prefix || "*",
    hasVariable: (name) => !name.startsWith("_XDO"),
    functions: templateFunctions,
  });
  return xpath;
}
