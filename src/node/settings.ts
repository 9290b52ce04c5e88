import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { causeOf, isMissing, SetupError } from "./errors.ts";

export const SETTINGS_FILE = "tagwright.json";
const VERSION = 1;
const KEYS = ["version", "author", "catalogs", "frameworks"];

/** Paths are absolute. */
export interface Settings {
  readonly author?: string;
  readonly catalogs: readonly string[];
  readonly frameworks: readonly string[];
}

/** Reads the root's settings file, if it has one. A mistake is a `SetupError` with line and column. */
export async function readSettings(root: string): Promise<Settings> {
  const file = join(root, SETTINGS_FILE);
  const text = await readText(file);

  function fail(offset: number, message: string): never {
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    throw new SetupError(`${file}:${lines.length}:${lines.at(-1)!.length + 1}: ${message}`);
  }

  function string(node: Node, message: string): string {
    return node.type === "string" && node.value.trim() !== "" ? node.value : fail(node.offset, message);
  }

  function paths(key: string, node: Node): string[] {
    const message = `"${key}" must be a list of paths.`;
    if (node.type !== "array") fail(node.offset, message);
    return node.children!.map((item) => {
      const path = resolve(root, string(item, message).replaceAll("\\", "/"));
      return existsSync(path) ? path : fail(item.offset, `"${key}" names ${path}, which does not exist.`);
    });
  }

  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) fail(errors[0].offset, `This is not valid JSON: ${describeSyntaxError(errors[0])}.`);
  if (tree && tree.type !== "object") fail(tree.offset, "The settings must be a JSON object.");
  const properties = (tree?.children ?? []).map((property) => property.children as [Node, Node]);

  // The version comes first: a later format's keys should not be reported as typing mistakes.
  const version = properties.find(([key]) => key.value === "version")?.[1];
  if (version && getNodeValue(version) !== VERSION) {
    fail(version.offset, `"version" must be ${VERSION}; a later one needs a newer Tagwright.`);
  }

  let settings: Settings = { catalogs: [], frameworks: [] };
  for (const [{ value: key, offset }, value] of properties) {
    if (!KEYS.includes(key)) fail(offset, `"${key}" is not a setting. The settings are: ${KEYS.join(", ")}.`);
    if (key === "author") settings = { ...settings, author: string(value, '"author" must be a name.') };
    if (key === "catalogs" || key === "frameworks") settings = { ...settings, [key]: paths(key, value) };
  }
  return settings;
}

async function readText(file: string): Promise<string> {
  try {
    const bytes = await readFile(file);
    // Windows PowerShell writes UTF-16. The decoder drops either byte order mark.
    return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
  } catch (error) {
    if (isMissing(error)) return "";
    throw new SetupError(`Cannot read ${file}: ${causeOf(error)}.`);
  }
}

function describeSyntaxError({ error }: ParseError): string {
  return printParseErrorCode(error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
}
